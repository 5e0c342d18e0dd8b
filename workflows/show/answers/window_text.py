"""What `panebench window` prints."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from correlations.solar import STANDARDS as OPTICAL_STANDARDS
from glazing.optics.weightings import WEIGHTINGS
from workflows.judge.layers import all_coatings
from workflows.judge.window_tables import WindowRows
from workflows.show.answers import text
from workflows.show.answers.advice import Advice
from workflows.show.console import number, safe, table_lines
from workflows.show.units import Units
from workflows.study.cases import WindowCase
from workflows.tables.rows import SolverRow, WindowRow
from workflows.tables.vocabulary import EDITIONS, STANDARDS, Adequacy, RefereeKind, WindowModel

ADEQUACY_WORDS = {Adequacy.HOLDS: "holds to", Adequacy.FAILS: "fails at", Adequacy.UNDECIDED: "is undecided at"}


@dataclass
class WindowText:
    case: WindowCase
    rows: WindowRows
    solvers: list[SolverRow]
    advice: list[Advice]
    tolerance_pct: float
    units: Units

    @property
    def _standard(self) -> WindowRow:
        return self.rows.models[WindowModel.ISO].row

    @property
    def _every_model(self) -> list[WindowRow]:
        return [solved.row for solved in self.rows.models.values()]

    def _heading(self) -> Iterator[str]:
        row, units = self._standard, self.units
        yield (
            f"{safe(self.case.id)}: {units.temperature.text(row.outdoor_c)} outdoors,"
            f" {units.temperature.text(row.indoor_c)} indoors, wind {units.speed.text(row.wind_m_s)},"
            f" {units.height.text(row.height_m)} high, tilt {row.tilt_deg:g}°"
        )
        yield from (f"Warning: {safe(warning)}" for warning in self.case.warnings)
        yield from (f"Assumed: {safe(note)}" for note in self.case.assumptions)
        yield f"Coatings: {'; '.join(all_coatings(self.case.window)) or 'none'}\n"

    def _adequacy(self) -> Iterator[str]:
        for error in self.rows.errors:
            if error.model in STANDARDS:
                line = f"{STANDARDS[error.model]}'s U {ADEQUACY_WORDS[error.adequacy]} {self.tolerance_pct:g} %"
                if error.referee:
                    referee = "map" if error.referee == RefereeKind.MAP else "simulation"
                    line += (
                        f": it is {text.with_margin(error.referee_error_pct, error.margin_pct)} % from the {referee}"
                    )
                yield f"{line}."
                if reason := error.adequacy_reason:
                    yield f"  {reason[0].upper()}{reason[1:]}."

    def _remark(self, row: WindowRow) -> str:
        remark = ""
        if row.model == WindowModel.CFD and row.u_value:
            remark = f"± {self.units.u_value.number(row.u_value_uncertainty, '.2g')}; {row.evidence}"
        elif row.model == WindowModel.EN and row.u_value:
            remark = f"its own conditions; declared {row.u_value_declared} W/(m² K)"
        elif row.model == WindowModel.KROL and row.u_value:
            remark = "as printed: no radiation across gaps"
        return "; ".join(filter(None, [remark, row.reason]))

    def _models(self) -> Iterator[str]:
        units = self.units
        errors = {error.model: error for error in self.rows.errors}
        header = (
            "model",
            f"U, {units.u_value.name}",
            "error, %",
            "adequacy",
            f"R, {units.resistance.name}",
            f"flux, {units.heat_flux.name}",
            f"indoor face, {units.temperature.name}",
            "status",
            "",
        )
        lines = [
            (
                row.model,
                units.u_value.number(row.u_value, ".3f"),
                text.with_margin(error.referee_error_pct, error.margin_pct)
                if (error := errors.get(row.model))
                else "-",
                error.adequacy if error else "-",
                units.resistance.number(row.resistance, ".3f"),
                units.heat_flux.number(row.heat_flux, ".1f"),
                units.temperature.number(row.indoor_surface_c, ".1f"),
                row.status,
                self._remark(row),
            )
            for row in self._every_model
        ]
        yield ""
        yield from table_lines(header, lines)
        yield f"  {EDITIONS}"
        if number := self._standard.shutter_class:
            total = f", for a U of {units.u_value.text(u, '.3f')}" if (u := self._standard.u_with_shutter) else ""
            yield (
                f"By ISO 10077-1 the shutter is of class {number}, and adds"
                f" {units.resistance.text(self._standard.shutter_resistance, '.3f')}{total}."
            )
            if number > 1:
                yield "  That formula is recalled, and unconfirmed."
        faces = ", ".join(units.temperature.number(value, ".1f") for value in self._standard.surfaces_c)
        yield f"\nFaces by ISO 15099, from outdoors, {units.temperature.name}: {faces}"
        if humidity := self._standard.fog_humidity_pct:
            place = "edge" if self.rows.edges else "middle"
            yield f"By that model the {place} of the glass fogs at {humidity:.0f} % indoor humidity."

    def _simulation(self) -> Iterator[str]:
        cfd = self.rows.models[WindowModel.CFD].row if self.solvers else None
        if not cfd or not cfd.u_value:
            return
        u_value, temperature = self.units.u_value, self.units.temperature
        yield (
            f"CFD ({self.solvers[0].model}): centre-of-glass U {u_value.of(cfd.u_centre):.3f} ±"
            f" {u_value.of(cfd.u_centre_uncertainty):.2g}; evidence:"
            f" {text.describe_evidence(cfd.evidence, cfd.model_error_pct)}."
        )
        coldest = f"{temperature.of(cfd.coldest_c):z.1f} ± {temperature.factor * cfd.coldest_uncertainty_k:.1g}"
        fog = f", which fogs at {cfd.fog_humidity_pct:.0f} % indoor humidity" if cfd.fog_humidity_pct else ""
        edges = "" if self.rows.edges else " The edges are adiabatic."
        yield f"Coldest indoor point {coldest} {temperature.name}{fog}.{edges}"
        yield from text.other_solvers(self.solvers, u_value.factor)

    def _sun(self) -> Iterator[str]:
        units = self.units
        if self._standard.shgc is None:
            yield f"No SHGC: {self.rows.optics.reason}. In a study, a layer can have a glass file or averages."
            return
        yield ""
        yield from table_lines(
            ("rating", f"U, {units.u_value.name}", "SHGC or g", "solar transmittance", "visible", "spectrum"),
            [
                (
                    name,
                    units.u_value.number(row.u_value, ".3f"),
                    *(number(value, ".3f") for value in (row.shgc, row.solar_transmittance, row.visible_transmittance)),
                    WEIGHTINGS[f"{OPTICAL_STANDARDS[row.model]}-solar"],
                )
                for name, row in (("NFRC", self._standard), ("EN", self.rows.models[WindowModel.EN].row))
            ],
        )
        if sun := self._standard.solar_w_m2:
            yield f"The fluxes and faces are in {units.heat_flux.text(sun)} of sun; U is without it."
        for row in self.rows.sun:
            unit = units.temperature if row.unit == "°C" else units.heat_flux
            yield (
                f"{row.quantity.capitalize()}: {unit.text(row.iso15099, '.1f')} by ISO 15099, and"
                f" {unit.of(row.cfd):.1f} ± {unit.factor * row.cfd_uncertainty:.2g} by CFD; {row.verdict}."
            )

    def _edges(self) -> Iterator[str]:
        units = self.units
        first = self.rows.edges[0]
        psi, temperature = units.psi, units.temperature
        header = ["edge", "model", f"ψ, {psi.name}", f"coldest, {temperature.name}", "factor"]
        lines = [
            (
                "all" if row.model != WindowModel.CFD else row.edge,
                row.model,
                f"{psi.of(row.psi):.4f} ± {max(psi.of(row.psi_uncertainty), 1e-4):.4f}",
                f"{temperature.of(row.coldest_c):z.1f} ± {temperature.factor * row.coldest_uncertainty_k:.1f}",
                f"{row.temperature_factor:.3f}",
                "" if row.wet_height_mm is None else f"{float(units.thickness.number(row.wet_height_mm, '.3g')):g}",
            )
            for row in self.rows.edges
            if row.psi is not None and (row.edge == "sill" or row.model == WindowModel.CFD)
        ]
        yield ""
        yield from table_lines([*header, "" if first.dew_point_c is None else f"wet, {units.thickness.name}"], lines)
        default = (
            "" if first.psi_default is None else f" ISO 10077-1's default ψ is {psi.number(first.psi_default, '.2g')}."
        )
        yield f"The frame's U is {units.u_value.text(first.u_frame, '.3f')}.{default}"
        rated = [row for row in self._every_model if row.u_window and row.model != WindowModel.KROL]
        whole = ", ".join(f"{units.u_value.number(row.u_window, '.3f')} by {row.model}" for row in rated)
        yield f"Whole-window U: {whole}."
        ratings = ", ".join(f"{row.condensation_resistance:.0f} by {row.model}" for row in rated)
        yield f"Condensation resistance, the worst of centre, edge and frame: {ratings}."
        coldest = ", ".join(f"{temperature.text(row.coldest_c, '.1f')} by {row.model}" for row in rated)
        yield f"Coldest glass, with each model's own gaps: {coldest}."

    def _dew(self) -> Iterator[str]:
        standard, temperature = self._standard, self.units.temperature
        real = [row for row in self._every_model if row.model not in (WindowModel.EN, WindowModel.KROL)]
        if standard.dew_point_c is not None:
            fogs = " and ".join(row.model for row in real if row.fogs)
            line = f"Dew point {temperature.text(standard.dew_point_c, '.1f')}: the glass "
            line += f"fogs by {fogs}." if fogs else "stays dry."
            if standard.fog_outdoor_c is not None:
                line += f" By iso15099, fog begins at {temperature.text(standard.fog_outdoor_c, '.0f')} outdoors."
            yield line
        if standard.outdoor_dew_point_c is not None:
            fogs = " and ".join(row.model for row in real if row.fogs_outside)
            yield (
                f"Outdoor dew point {temperature.text(standard.outdoor_dew_point_c, '.1f')}: the outdoor face, at"
                f" {temperature.text(standard.outdoor_surface_c, '.1f')}, "
                + (f"fogs by {fogs}." if fogs else "stays dry.")
            )

    def _gaps(self) -> Iterator[str]:
        for gap, advice in zip(self.rows.models[WindowModel.ISO].gaps, self.advice, strict=True):
            name = f"\nGap {gap.gap}, {self.units.thickness.text(gap.width_mm)}"
            resistance = f"R {self.units.resistance.text(gap.resistance, '.3f')}"
            if self.case.window.gaps[gap.gap - 1].is_still:
                yield f"{name}, evacuated: {resistance}"
                continue
            yield f"{name} of {gap.gas}: {text.describe_groups(gap)}"
            if gap.air_speed_m_s is not None:
                yield f"It is open, and its gas moves at {self.units.speed.text(gap.air_speed_m_s, '.2g')}."
                continue
            yield (
                f"Nu {gap.nusselt:.3f}, {resistance}; conduction {gap.conduction_share:.0%}, convection"
                f" {gap.convection_share:.0%}, radiation {gap.radiation_share:.0%}"
            )
            yield text.describe_map(advice)
            yield from text.correlation_lines(advice.correlations, self.tolerance_pct, in_range_only=True)

    def lines(self) -> Iterator[str]:
        for part in (self._heading, self._adequacy, self._models, self._simulation, self._sun):
            yield from part()
        if self.rows.edges:
            yield from self._edges()
        yield from self._dew()
        yield from self._gaps()

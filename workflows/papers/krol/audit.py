"""The inputs, the cases that they give, and the claims."""

from __future__ import annotations

from typing import Annotated, Any

import numpy as np
from pydantic import Field

from glazing import parse_build_up, solar_optics
from workflows.inputs.validation import Celsius, GapMm, HeightM, Listed, Number, Speed, ThicknessMm
from workflows.papers.claims import Claims, Entry, Paper, at_least, at_most, between, pick, within
from workflows.tables.columns import Row, Tables
from workflows.tables.vocabulary import Status

#: For each setting, the 1-D model that speaks for it.
SETTINGS = {"printed": "krol", "real": "iso15099"}
POSITIONS = [round(0.05 * step, 2) for step in range(2, 19)]


class Inputs(Paper):
    outdoor_c: Celsius = -20.0
    indoor_c: Celsius = 20.0
    height_m: HeightM = 1.0
    wind_m_s: Speed = 5.5
    pane_mm: ThicknessMm = 4.0
    correlation: str = "elsherbiny"
    foil_emissivity: Number = 0.12
    foil_ir_transmittance: Number = 0.8
    cfd_spacings_mm: Annotated[list[GapMm], Listed, Field(min_length=1)] = [16.0, 22.0, 28.0]
    cfd_foil_positions: Annotated[list[Number], Listed] = [0.35, 0.65]
    widest_mm: Annotated[GapMm, Field(ge=30, le=200)] = 50.0
    #: For the cases with radiation. None: as `cfd_spacings_mm`.
    cfd_real_spacings_mm: Annotated[list[GapMm], Listed, Field(min_length=1)] | None = None

    def _window(self, setting: str, foil: Entry | None) -> Entry:
        solids = [{"thickness_mm": self.pane_mm}, *([foil] if foil else []), {"thickness_mm": self.pane_mm}]
        entry = self.model_dump(include={"outdoor_c", "indoor_c", "height_m", "wind_m_s"})
        entry |= {
            "solids": solids,
            "gaps": [{"width_mm": 10}] * (len(solids) - 1),
            "krol_correlation": self.correlation,
        }
        return entry | ({"radiation": False, "films": "iso6946"} if setting == "printed" else {})

    def windows(self) -> list[Entry]:
        foil = {"material": "foil", "emissivity": self.foil_emissivity, "ir_transmittance": self.foil_ir_transmittance}
        real = self.cfd_real_spacings_mm or self.cfd_spacings_mm
        spacings, entries = {*np.arange(6.0, self.widest_mm + 0.5).tolist(), *self.cfd_spacings_mm, *real}, []
        for setting, simulated in zip(SETTINGS, (self.cfd_spacings_mm, real), strict=True):
            for kind, layer in (("plain", None), ("foil", foil)):
                entry = self._window(setting, layer) | {"id": f"{setting}-{kind}"}
                entries += [
                    entry | {"spacing_mm": simulated},
                    entry | {"spacing_mm": sorted(spacings - {*simulated}), "cfd": False},
                ]
        opaque = self._window("real", {"material": "foil", "emissivity": 0.84, "ir_transmittance": 0})
        entries.append(opaque | {"id": "real-opaque", "spacing_mm": sorted(spacings), "cfd": False})
        shifted = self._window("real", foil) | {"id": "real-shifted", "spacing_mm": max(real)}
        entries.append(shifted | {"foil_position": sorted({*POSITIONS} - {*self.cfd_foil_positions}), "cfd": False})
        return entries + [shifted | {"foil_position": self.cfd_foil_positions}] * bool(self.cfd_foil_positions)

    def assumptions(self) -> list[str]:
        return [
            (
                f"The paper gives no temperatures, height or pane thickness: {self.outdoor_c:g} and {self.indoor_c:g}"
                f" °C, {self.height_m:g} m and {self.pane_mm:g} mm of glass with conductivity 1 W/(m K) are assumed."
            ),
            (
                f"It cites a textbook for its gap correlation and prints none: {self.correlation} is used, with ISO"
                " 15099's air."
            ),
            "It cites ISO 6946 for the films without values: 0.04 and 0.13 m² K/W are used.",
            (
                "Its equations have no radiation across the gap. The 'printed' cases follow that, in the CFD too; the"
                " paper does not describe its FLUENT set-up."
            ),
            (
                f"The 'real' cases add radiation, with ISO 15099's films at {self.wind_m_s:g} m/s, glass of emissivity"
                f" 0.84, and a 0.05 mm foil of emissivity {self.foil_emissivity:g} and transmittance"
                f" {self.foil_ir_transmittance:g}."
            ),
            (
                "It gives no optical data: glass has index 1.526 and extinction 29 /m, and the foil index 1.51 and no"
                " absorption."
            ),
        ]

    def _savings(self, tables: Tables) -> list[Row]:
        """Heat flux without and with the foil, at each spacing."""
        swept = {
            (row["series"], row["model"], row["value"]): row for row in tables["sweeps"] if row["key"] == "spacing_mm"
        }
        difference, rows = self.indoor_c - self.outdoor_c, []
        for (series, model, spacing), foil in sorted(swept.items()):
            setting, _, kind = series.partition("-")
            plain = swept.get((f"{setting}-plain", model, spacing))
            if kind in ("foil", "opaque") and plain and model in (SETTINGS.get(setting), "cfd"):
                ratio = foil["u_value"] / plain["u_value"]
                row = {"setting": setting if kind == "foil" else kind, "model": model, "spacing_mm": spacing}
                row |= {"plain_flux": plain["u_value"] * difference, "foil_flux": foil["u_value"] * difference}
                row["saving_pct"] = 100 * (1 - ratio)
                if model == "cfd":
                    errors = [case["u_value_uncertainty"] / case["u_value"] for case in (plain, foil)]
                    row |= {
                        "plain_flux_uncertainty": abs(row["plain_flux"]) * errors[0],
                        "plain_evidence": plain["evidence"],
                    }
                    row |= {
                        "foil_flux_uncertainty": abs(row["foil_flux"]) * errors[1],
                        "foil_evidence": foil["evidence"],
                    }
                    row["saving_pct_uncertainty"] = 100 * ratio * float(np.hypot(*errors))
                rows.append(row)
        return rows

    def _optics(self) -> list[Row]:
        pane, angles = f"{self.pane_mm:g}mm", np.arange(91.0)
        plain, foil = (
            solar_optics(parse_build_up(f"{pane}-10-{inner}{pane}").solids, angles).transmittance
            for inner in ("", "foil-10-")
        )
        return [
            {"angle_deg": a, "plain": p, "foil": f}
            for a, p, f in zip(angles.tolist(), plain.tolist(), foil.tolist(), strict=True)
        ]

    def _heat_claims(self, claims: Claims, savings: list[Row], tables: Tables) -> None:
        printed, real = (
            [row for row in savings if (row["setting"], row["model"]) == pair] for pair in SETTINGS.items()
        )
        no_radiation = "the gaps exchange no radiation"
        at_26 = [pick(rows, spacing_mm=26.0)["saving_pct"] for rows in (printed, real)]
        claims.check(
            "Heat saved by the foil at 26 mm, %",
            "almost 50",
            at_26[0],
            within(50, 5),
            "That is for real polyethylene, by ISO 15099.",
            otherwise=(at_26[1], no_radiation),
        )
        best, real_best = (max(rows, key=lambda row: row["saving_pct"]) for rows in (printed, real))
        flat = [row["spacing_mm"] for row in printed if row["saving_pct"] > best["saving_pct"] - 1]
        note = (
            f"The saving peaks at {best['saving_pct']:.1f} % and is within a point of that from {flat[0]:g} to"
            f" {flat[-1]:g} mm. With radiation it peaks at {real_best['saving_pct']:.1f} %."
        )
        claims.check(
            "Spacing with the greatest saving, mm",
            29,
            best["spacing_mm"],
            within(29, 3),
            note,
            otherwise=(real_best["spacing_mm"], no_radiation),
        )

        errors: dict[str, list[float]] = {"plain": [], "foil": []}
        allowances: list[Any] = []
        for kind, found in errors.items():
            for spacing in self.cfd_spacings_mm:
                case = f"printed-{kind}-spacing_mm{spacing:.10g}"
                row, cfd = (
                    pick(tables["window_errors"], id=case, model="krol"),
                    pick(tables["windows"], id=case, model="cfd"),
                )
                if row.get("error_pct") is not None:
                    found.append(abs(row["error_pct"]))
                allowance = cfd and 100 * cfd["u_value_uncertainty"] / cfd["u_value"] + (cfd["model_error_pct"] or 0)
                allowances += [allowance] if cfd else []
                note = f"The CFD is {cfd.get('evidence')}; the uncertainty here includes its model error."
                claims.check(
                    f"Her model against CFD, {kind}, {spacing:g} mm, %",
                    "adequate",
                    row.get("error_pct"),
                    within(0, 10),
                    note,
                    uncertainty=allowance or None,
                )
        quantity = "Her model's mean error with the foil, less that without, points"
        difference, note = None, ""
        if all(errors.values()):
            foil, plain = (float(np.mean(errors[kind])) for kind in ("foil", "plain"))
            difference = foil - plain
            note = (
                f"Against our CFD it is {foil:.1f} % with the foil and {plain:.1f} % without. Hers was FLUENT in 2-D."
            )
        margin = 2 * float(np.mean(allowances)) if allowances else None
        claims.check(quantity, "bigger consistency without foil", difference, at_least(0), note, uncertainty=margin)

    def _flow_claims(self, claims: Claims, tables: Tables) -> None:
        def case(kind: str, spacing: int, table: str, model: str = "cfd") -> list[Row]:
            return [
                r
                for r in tables[table]
                if r["id"] == f"printed-{kind}-spacing_mm{spacing}"
                and r["model"] == model
                and r.get("status", Status.OK) == Status.OK
            ]

        for kind, printed in (("plain", 0.18), ("foil", 0.02)):
            gaps = case(kind, 16, "gaps")
            note = (
                f"In the mean flow on the finest grid; the CFD is {gaps[0]['evidence'] if gaps else ''}. Speed"
                " goes as the temperature difference, which she does not give."
            )
            peak = max((gap["peak_speed_m_s"] for gap in gaps), default=None)
            claims.near(f"Peak speed at 16 mm, {kind}, m/s", printed, peak, 25, note)
        worst = max(case("foil", 22, "gaps"), key=lambda gap: gap["nusselt"], default={})
        claims.check(
            "Nu in the 11 mm cells",
            "convection is not significant",
            worst.get("nusselt"),
            at_most(1.1),
            "By CFD, in the livelier cell.",
            uncertainty=worst.get("nusselt_uncertainty"),
        )
        plain = pick(case("plain", 22, "gaps"))
        claims.check(
            "Nu in the plain 22 mm gap",
            "obvious convection",
            plain.get("nusselt"),
            at_least(1.5),
            f"By CFD, which is {plain.get('evidence')} here.",
            uncertainty=plain.get("nusselt_uncertainty"),
        )
        foil, bare = (case(kind, 22, "windows", "krol")[0] for kind in ("foil", "plain"))
        claims.check(
            "Warming of the inner pane by the foil at 22 mm, K",
            "above 0",
            foil["indoor_surface_c"] - bare["indoor_surface_c"],
            at_least(0),
            "By her model.",
        )
        faces = case("foil", 22, "windows", "iso15099")[0]["surfaces_c"]
        claims.check(
            "Temperature drop through the foil, K",
            "negligible",
            abs(faces[3] - faces[2]),
            at_most(0.1),
            "With the foil's own resistance in the balance.",
        )
        claims.near(
            "Width of the cells at 30 mm spacing, mm",
            14,
            case("foil", 30, "gaps", "krol")[0]["width_mm"],
            10,
            "She says 'about 30 mm'.",
        )

    def audit(self, tables: Tables) -> Tables:
        claims, savings, optics = Claims("Król 2009"), self._savings(tables), self._optics()
        self._heat_claims(claims, savings, tables)
        self._flow_claims(claims, tables)
        note = (
            f"Head-on it falls from {optics[0]['plain']:.3f} to {optics[0]['foil']:.3f}; at 60°, from"
            f" {optics[60]['plain']:.3f} to {optics[60]['foil']:.3f}."
        )
        claims.check(
            "Solar transmittance lost to the foil, points",
            "several",
            100 * (optics[0]["plain"] - optics[0]["foil"]),
            between(2, 9),
            note,
        )
        plain, foil = (
            pick(tables["windows"], id=f"real-{kind}-spacing_mm26", model="iso15099").get("shgc")
            for kind in ("plain", "foil")
        )
        if plain and foil:
            note = (
                f"She gives the transmittance alone. By ISO 15099 at 26 mm, SHGC falls from {plain:.3f} to {foil:.3f}."
            )
            claims.check(
                "Solar heat gain lost to the foil, points", "several", 100 * (plain - foil), between(2, 9), note
            )
        claims.untestable("Share of a building's heat loss through its windows, %", 30, "It depends on the building.")
        claims.untestable("Change of the foil with age", "none", "It rests on makers' tests, which are not given.")
        return {"claims": claims.rows, "krol_saving": savings, "krol_optics": optics}

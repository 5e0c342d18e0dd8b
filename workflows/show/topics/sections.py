"""Frames: each rule's L2D and U, how far they are from the flow, and which chamber is to blame."""

from collections.abc import Iterator

from correlations.frame_cavities import RULES
from workflows.show.console import count, number, span, table_lines, with_margin
from workflows.show.topics.topic import MOST_LISTED, Shown, Topic
from workflows.tables.table import Row
from workflows.tables.vocabulary import CFD, Status


class Sections(Topic):
    figures = ("sections",)

    def _values(self, row: Row) -> str:
        units = self.units
        edge = f", that of the edge of the glass {units.u_value.number(row.u_edge, '.3f')}" if row.u_edge else ""
        return (
            f"By ISO 10077-2's rule, L2D is {units.psi.text(row.l2d_w_mk, '.4f')}, the frame's U"
            f" {units.u_value.text(row.u_frame, '.3f')}{edge}, and the coldest inside point"
            f" {units.temperature.text(row.coldest_inside_c, '.1f')}."
        )

    def _errors(self, name: str, rows: list[Row]) -> str:
        worst = max(rows, key=lambda row: abs(row.u_frame_error_pct))
        airs, celsius = [self.stored.sections.one(id=row.id) for row in rows], self.units.temperature
        outdoor, indoor = (
            span([celsius.of(getattr(r, key)) for r in airs], ".3g") for key in ("outdoor_c", "indoor_c")
        )
        start = f"At {outdoor} / {indoor} {celsius.name}, {RULES[name].title}'s rule is"
        in_u = with_margin(worst.u_frame_error_pct, max(worst.u_frame_margin_pct, 0.1))
        if len(rows) == 1:
            subject = "" if self.is_one_case else f" for {worst.id}"
            in_l2d = with_margin(worst.error_pct, max(worst.margin_pct, 0.1))
            return f"{start} {in_l2d} % from flow and radiation in L2D{subject}, and {in_u} % in the frame's U."
        l2d, u_frame = (span([getattr(r, key) for r in rows], "+z.1f") for key in ("error_pct", "u_frame_error_pct"))
        return (
            f"{start} {l2d} % from flow and radiation in the L2D of {count(len(rows), 'section')}, and {u_frame} % in"
            f" the frame's U. It is furthest off for {worst.id}, by {in_u} %."
        )

    def answer(self) -> Iterator[str]:
        refereed = self.stored.section_errors.having("error_pct")
        yield from (self._errors(name, rows) for name in RULES if (rows := refereed.rows(model=name)))
        if len(refereed):
            yield (
                "No measurement backs the simulation of frames, so its margin is numerical, and whether a rule holds to"
                f" {self.stored.manifest.tolerance_pct:g} % is undecided."
            )
        else:
            yield from self.about(self.stored.sections.rows(model="iso10077", status=Status.OK), self._values)

    def _blame(self, error: Row) -> str:
        row = self.stored.section_cavities.one(id=error.id, model=error.model, cavity=error.worst_cavity)
        size, psi = self.units.thickness, self.units.psi
        return (
            f"The largest part of {RULES[row.model].title}'s error lies in chamber {row.cavity}, of"
            f" {size.number(row.width_mm, '.3g')} × {size.text(row.height_mm, '.3g')}: the rule gives it"
            f" {psi.text(row.conductivity, '.3f')} and the flow {psi.number(row.cfd_conductivity, '.3f')}, which is"
            f" {row.l2d_share_pct:+z.1f} % of L2D."
        )

    def findings(self) -> Iterator[str]:
        sections, errors = self.stored.sections, self.stored.section_errors.having("worst_cavity")
        if len(errors) and not self.is_one_case:
            yield from self.about(sections.rows(model="iso10077", status=Status.OK), self._values)
        for name in RULES:
            ranked = sorted(errors.rows(model=name), key=lambda row: -abs(row.error_pct))
            yield from self.about(ranked[:MOST_LISTED], self._blame)
        for name, rule in RULES.items():
            chambers = self.stored.section_cavities.where(model=name)
            if outside := chambers.rows(in_range=False):
                reasons = "; ".join(dict.fromkeys(part for row in outside for part in row.reason.split("; ")))
                share = f"{len(outside)} of {count(len(chambers), 'chamber')}"
                yield f"{rule.title}'s rule is out of its range for {share}: {reasons}."
        unsolved = [row for row in sections.rows() if row.status != Status.OK]
        yield from self.about(unsolved, lambda row: f"{row.model} is {row.status}: {row.reason}.")
        if len(errors) and len(self.stored.section_cavities.where(kind="slightly-ventilated")):
            yield "Slightly ventilated cavities are not refereed: the simulation gives them ISO 10077-2's conductivity."
        if len(sections) and not len(sections.where(model=CFD)) and self.is_one_case:
            yield "The rules are not refereed without the flow: --cfd, or cfd: true in a study, simulates it."

    def tables(self) -> Iterator[Shown]:
        yield Shown(self.stored.sections, "Frame sections")
        yield Shown(self.stored.section_errors, "Errors of the rules for frames")
        yield Shown(self.stored.section_cavities, "The frames' chambers")

    def _chambers(self) -> Iterator[str]:
        chambers, psi, size = self.stored.section_cavities, self.units.psi, self.units.thickness
        if not (rows := chambers.rows(model="iso10077")):
            return
        blame = ", with what it adds to the error in L2D" * bool(len(chambers.having("l2d_share_pct")))
        yield f"\nEach chamber's equivalent conductivity in {psi.name}{blame}:"
        columns = {
            "chamber": [f"{row.cavity}{'' if row.kind == 'sealed' else ', ventilated'}" for row in rows],
            f"size, {size.name}": [f"{size.of(row.width_mm):.3g} × {size.of(row.height_mm):.3g}" for row in rows],
        }
        for model in dict.fromkeys(chambers["model"]):
            its = [chambers.first(model=model, cavity=row.cavity) for row in rows]
            columns[model] = [psi.number(one.conductivity if one else None, ".4f") for one in its]
            if model == CFD:
                columns["Ra"] = [number(one and one.rayleigh, ".0f") for one in its]
                columns["Nu"] = [number(one and one.nusselt, ".2f") for one in its]
            else:
                shares = [f" ({one.l2d_share_pct:+z.1f} %)" if one and one.cfd_conductivity else "" for one in its]
                columns[model] = [value + share for value, share in zip(columns[model], shares, strict=True)]
        yield from table_lines(columns)

    def terminal_table(self) -> Iterator[str]:
        if not (rows := self.stored.sections.having("l2d_w_mk").rows()):
            return
        units, columns = self.units, {"model": [row.model for row in rows]}
        for heading, name, error, unit, digits in (
            ("L2D", "l2d_w_mk", "l2d_w_mk_uncertainty", units.psi, 4),
            ("frame's U", "u_frame", "u_frame_uncertainty", units.u_value, 3),
            ("edge's U", "u_edge", "u_edge_uncertainty", units.u_value, 3),
            ("coldest", "coldest_inside_c", "coldest_uncertainty_k", units.temperature, 2),
        ):
            if getattr(rows[0], name) is not None:
                errors = [max(unit.factor * getattr(row, error), 10**-digits) for row in rows]
                columns[f"{heading}, {unit.name}"] = [
                    f"{unit.of(getattr(row, name)):z.{digits}f} ± {error:.{digits}f}"
                    for row, error in zip(rows, errors, strict=True)
                ]
        yield from table_lines(columns | {"factor": [number(row.temperature_factor, ".3f") for row in rows]})
        yield from (*self._chambers(), "")

"""The edge of the glass, and the whole window with its frame."""

import math
from collections.abc import Iterator

from correlations.models import KROL
from workflows.show.console import span, table_lines
from workflows.show.topics.topic import Shown, Topic
from workflows.tables.table import Row
from workflows.tables.vocabulary import CFD, Status


class Edges(Topic):
    figures = ("edges",)

    def answer(self) -> Iterator[str]:
        edges, psi, kelvin = self.stored.edges, self.units.psi, self.units.temperature.difference
        standard = {row.id: row for row in edges.rows(model="conduction", edge="sill")}
        if sills := edges.rows(model=CFD, edge="sill", status=Status.OK):
            heads = edges.rows(model=CFD, edge="head", status=Status.OK)
            colder = span([kelvin.of(standard[row.id].coldest_c - row.coldest_c) for row in sills], "z.1f")
            sill, head = (span([psi.of(r.psi - standard[r.id].psi) for r in rows], "+z.3f") for rows in (sills, heads))
            yield (
                f"With the flow, the sill is {colder} {kelvin.name} colder than by ISO 10077-2. Its ψ changes by {sill}"
                f" {psi.name}, and the head's by {head}. No measurement backs this."
            )
        elif standard:
            yield f"By ISO 10077-2, ψ is {span([psi.of(row.psi) for row in standard.values()], '.3f')} {psi.name}."

    def _margin(self, row: Row) -> str:
        if row.model != CFD:
            return ""
        # The glass's model error is taken for the whole window, whose edges have none that is known.
        margin = math.hypot(row.u_window_uncertainty, row.u_value * (row.model_error_pct or 0) / 100)
        return f" ± {self.units.u_value.number(margin, '.2g')} (untested)"

    def _whole_window(self, sill: Row) -> str:
        units = self.units
        rated = [row for row in self.stored.windows.rows(id=sill.id) if row.u_window and row.model != KROL.name]
        default = (
            f" ISO 10077-1's default ψ is {units.psi.number(sill.psi_default, '.2g')}." if sill.psi_default else ""
        )
        whole = ", ".join(
            f"{units.u_value.number(row.u_window, '.3f')}{self._margin(row)} by {row.model}" for row in rated
        )
        ratings = ", ".join(f"{row.condensation_resistance:.0f} by {row.model}" for row in rated)
        coldest = ", ".join(f"{units.temperature.text(row.coldest_c, '.1f')} by {row.model}" for row in rated)
        return (
            f"The frame's U is {units.u_value.text(sill.u_frame, '.3f')}.{default}\nWhole-window U: {whole}.\n"
            f"Condensation resistance, the worst of centre, edge and frame: {ratings}.\n"
            f"Coldest glass, with each model's own gaps: {coldest}."
        )

    def findings(self) -> Iterator[str]:
        return self.about(self.stored.edges.rows(model="conduction", edge="sill"), self._whole_window)

    def tables(self) -> Iterator[Shown]:
        yield Shown(self.stored.edges, "Edges")

    def terminal_table(self) -> Iterator[str]:
        psi, celsius, length = self.units.psi, self.units.temperature, self.units.thickness
        if not (rows := [r for r in self.stored.edges.having("psi").rows() if r.edge == "sill" or r.model == CFD]):
            return
        columns = {
            "edge": [row.edge if row.model == CFD else "all" for row in rows],
            "model": [row.model for row in rows],
            f"ψ, {psi.name}": [f"{psi.of(row.psi):.4f} ± {max(psi.of(row.psi_uncertainty), 1e-4):.4f}" for row in rows],
            f"coldest, {celsius.name}": [
                f"{celsius.of(row.coldest_c):z.1f} ± {celsius.factor * row.coldest_uncertainty_k:.1f}" for row in rows
            ],
            "factor": [f"{row.temperature_factor:.3f}" for row in rows],
        }
        if rows[0].wet_height_mm is not None:
            columns[f"wet, {length.name}"] = [f"{float(length.number(row.wet_height_mm, '.3g')):g}" for row in rows]
        yield from table_lines(columns)

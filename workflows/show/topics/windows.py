"""Windows by every model, ISO 10077-1's rule for shutters, and the lowest U of a sweep."""

from __future__ import annotations

from collections.abc import Iterator

from correlations.models import MODELS
from workflows.show.console import count, span, table_lines, with_margin
from workflows.show.names import quantity_words
from workflows.show.topics.topic import MOST_LISTED, Shown, Topic
from workflows.tables.table import Row
from workflows.tables.vocabulary import CFD, EDITIONS, ISO, Judged, Status


def _adequacy(error: Row | None) -> str:
    if error is None or error.judged == Judged.NOTHING:
        return "-"
    return f"{error.judged} {error.adequacy}{' in its own conditions' if error.own_conditions else ''}"


class Windows(Topic):
    figures = ("windows",)

    def findings(self) -> Iterator[str]:
        values = self.stored.windows.where(model=ISO, status=Status.OK)["u_value"]
        if len(values) and not self.is_one_case:
            between = span(map(self.units.u_value.of, values), ".3g")
            yield f"By ISO 15099, U is {between} {self.units.u_value.name} for {count(len(values), 'window')}."

    def tables(self) -> Iterator[Shown]:
        yield Shown(self.stored.windows, "Windows")
        yield Shown(self.stored.gaps, "Their gaps")
        yield Shown(self.stored.layers, "The layers as they were read, from outdoors")

    def _remark(self, row: Row) -> str:
        remarks = []
        if row.u_value and row.model == CFD:
            remarks = [f"± {self.units.u_value.number(row.u_value_uncertainty, '.2g')}", row.evidence]
        elif row.u_value:
            inputs = row.u_value_input_uncertainty
            remarks = [inputs and f"± {self.units.u_value.number(inputs, '.2g')} from the inputs"]
            remarks += [MODELS[row.model].remark, row.u_value_declared and f"declared {row.u_value_declared} W/(m² K)"]
        return "; ".join(filter(None, [*remarks, row.reason]))

    def terminal_table(self) -> Iterator[str]:
        units, rows = self.units, self.stored.windows.rows()
        errors = [self.stored.window_errors.first(model=row.model) for row in rows]
        yield from table_lines(
            {
                "model": [row.model for row in rows],
                f"U, {units.u_value.name}": [units.u_value.number(row.u_value, ".3f") for row in rows],
                "error here, %": [
                    with_margin(row.error_here_pct, row.margin_here_pct) if row else "-" for row in errors
                ],
                "adequacy": list(map(_adequacy, errors)),
                f"R, {units.resistance.name}": [units.resistance.number(row.resistance, ".3f") for row in rows],
                f"flux, {units.heat_flux.name}": [units.heat_flux.number(row.heat_flux, ".1f") for row in rows],
                f"indoor face, {units.temperature.name}": [
                    units.temperature.number(row.indoor_surface_c, ".1f") for row in rows
                ],
                "status": [row.status for row in rows],
                "": list(map(self._remark, rows)),
            }
        )
        yield f"  {EDITIONS}"
        faces = ", ".join(units.temperature.number(value, ".1f") for value in rows[0].surfaces_c)
        yield f"Faces by ISO 15099, from outdoors, {units.temperature.name}: {faces}"


class Shutters(Topic):
    def _rule(self, row: Row) -> str:
        total = f", for a U of {self.units.u_value.text(row.u_with_shutter, '.3f')}" if row.u_with_shutter else ""
        added = self.units.resistance.text(row.shutter_resistance, ".3f")
        doubt = " That formula is recalled, and unconfirmed." if row.shutter_class > 1 else ""
        return f"By ISO 10077-1 the shutter is of class {row.shutter_class}, and adds {added}{total}.{doubt}"

    def findings(self) -> Iterator[str]:
        return self.about(self.stored.windows.having("shutter_class").rows(), self._rule)


class Sweeps(Topic):
    figures = ("sweeps",)

    def findings(self) -> Iterator[str]:
        optima = self.stored.optima.rows(model=ISO, at_end_of_sweep=False)
        for row in optima[:MOST_LISTED]:
            held = f" ({row.held})" if row.held else ""
            yield (
                f"For {row.series}{held}, ISO 15099's U is lowest at {quantity_words(row.key)} {row.best:g}, and within"
                f" 1 % of that from {row.near_from:g} to {row.near_to:g}."
            )
        if len(optima) > MOST_LISTED:
            yield f"The table optima.csv has {count(len(optima) - MOST_LISTED, 'more sweep')} with a lowest U."

    def tables(self) -> Iterator[Shown]:
        yield Shown(self.stored.optima, "Lowest U in each sweep")

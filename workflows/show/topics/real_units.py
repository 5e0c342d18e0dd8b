"""Real units: uncertain inputs, panes that bulge, and whether a measurement is explained."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from workflows.show.console import count, span, table_lines
from workflows.show.names import input_words
from workflows.show.topics.topic import MOST_LISTED, Shown, Topic
from workflows.tables.table import Row
from workflows.tables.vocabulary import ISO, MODEL_TITLES


class Budget(Topic):
    figures = ("budget",)

    def _sentence(self, row: Row) -> str:
        unit = self.units.u_value
        text = f"The inputs make {MODEL_TITLES[row.model]}'s U of {unit.text(row.u_value, '.3f')} uncertain by"
        text += f" ± {100 * row.u_value_input_uncertainty / row.u_value:.1f} %"
        if row.propagation != "linear":
            low, high = (unit.number(end, ".3f") for end in (row.u_value_input_low, row.u_value_input_high))
            text += f", from {low} to {high} by Monte Carlo"
        if (first := self.stored.budget.first(id=row.id, model=row.model)) and first.share_pct:
            text += f"; {first.share_pct:.0f} % of the variance is from {input_words(first)}"
        return f"{text}. That is no part of the verdict."

    def findings(self) -> Iterator[str]:
        rows = self.stored.windows.having("u_value_input_uncertainty").where(model=self.stored.manifest.about)
        widest_first = (-rows["u_value_input_uncertainty"] / rows["u_value"]).argsort(kind="stable")
        return self.about(rows.take(widest_first).rows(), self._sentence)

    def tables(self) -> Iterator[Shown]:
        yield Shown(self.stored.budget, "What each uncertain input does to U")

    def terminal_table(self) -> Iterator[str]:
        if rows := self.stored.budget.rows(model=ISO):
            yield from table_lines(
                {
                    "input": list(map(input_words, rows)),
                    "half-width, in SI": [f"{row.half_width:g} ({row.input})" for row in rows],
                    "ISO 15099's U with it lower, %": [f"{row.change_down_pct:+z.2f}" for row in rows],
                    "higher, %": [f"{row.change_up_pct:+z.2f}" for row in rows],
                    "share, %": [f"{row.share_pct:.0f}" for row in rows],
                }
            )


class Bulging(Topic):
    figures = ("bows",)

    def _sentence(self, row: Row) -> str:
        size, celsius = self.units.thickness, self.units.temperature
        gaps = "; ".join(
            f"gap {gap.gap} from {size.text(gap.width_mm)} to {size.number(gap.mean_width_mm, '.3g')} on average and"
            f" {size.number(gap.centre_width_mm, '.3g')} at its centre"
            for gap in self.stored.gaps.rows(id=row.id, model=ISO)
        )
        return (
            f"By ISO 15099 the panes bulge, which takes {gaps}. The indoor face is at"
            f" {celsius.text(row.centre_surface_c, '.1f')} at its centre, and"
            f" {celsius.number(row.indoor_surface_c, '.1f')} on average."
        )

    def answer(self) -> Iterator[str]:
        if len(bows := self.stored.bows):
            worst = bows.take([abs(bows["error_pct"]).argmax()]).one()
            yield (
                f"In {count(len(bows), 'upright gap')} with bows of {span(bows['bow'], '+.2f')} of the width, the flat"
                f" gap of the same mean width has a Nu that is {span(bows['error_pct'], '+z.1f')} % from the bowed"
                f" one's, in 2-D. It is furthest off, by {worst.error_pct:+.1f} ± {worst.error_uncertainty_pct:.2f} %,"
                f" at Ra {worst.rayleigh:g}, A {worst.aspect_ratio:g} and a bow of {worst.bow:+.2f}."
            )

    def findings(self) -> Iterator[str]:
        rows = self.stored.windows.having("centre_surface_c").where(model=ISO)
        coldest_first = (rows["centre_surface_c"] - rows["indoor_surface_c"]).argsort(kind="stable")
        return self.about(rows.take(coldest_first).rows(), self._sentence)

    def tables(self) -> Iterator[Shown]:
        yield Shown(self.stored.bows, "Bowed gaps against flat ones")


class Measurements(Topic):
    def _sentence(self, row: Row) -> str:
        unit, window = self.units.u_value, self.stored.windows.one(id=row.id, model=ISO)
        airs = " / ".join(self.units.temperature.number(air, ".3g") for air in (window.outdoor_c, window.indoor_c))
        weather = f"at {airs} {self.units.temperature.name}" + (", which was assumed," if row.weather_assumed else "")
        given = f"{row.reference}'s U of {unit.text(row.reference_value, '.4g')}"
        if row.explained is None:
            return f"Whether {given} {weather} is explained cannot be told: {row.explanation}."
        exact = "" if window.u_value_input_uncertainty is not None else ", with the inputs taken as exact"
        distance = (
            f"it is {row.difference_pct:+z.1f} % from the referee's {unit.number(row.referee_u_value, '.3f')}, and"
            f" their joint uncertainty is {row.joint_uncertainty_pct:.1f} %{exact}"
        )
        if row.explained:
            return f"{given} {weather} is explained: {distance}."
        return f"{given} {weather} is not explained: {distance}. What would explain it: {row.explanation}."

    def _sentences(self) -> Iterator[str]:
        rows = [row for row in self.stored.references.rows(model=ISO) if row.explained or row.explanation]
        if len(rows) > MOST_LISTED:
            yes, no, unknown = (sum(row.explained is answer for row in rows) for answer in (True, False, None))
            yield f"Of {len(rows)} reference U-values, {yes} are explained, {no} are not and {unknown} are undecided."
        yield from self.about(sorted(rows, key=lambda row: row.explained is not False), self._sentence)

    def answer(self) -> Iterable[str]:
        # A study that gives its inputs an uncertainty is asking this, so it leads with it.
        return self._sentences() if len(self.stored.budget) else ()

    def findings(self) -> Iterable[str]:
        return () if len(self.stored.budget) else self._sentences()

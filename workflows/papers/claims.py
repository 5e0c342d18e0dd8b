"""The rule that turns a comparison with a paper's claim into a verdict."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from workflows.judge.adequacy import Referee
from workflows.tables.kinds import CLAIMS
from workflows.tables.table import Row
from workflows.tables.vocabulary import Finding


def margin_of(row: Row, quantity: str = "nusselt", model_error: str = "model_error_pct") -> float:
    """Return a simulated value's margin. An unknown one is infinite, so that no claim is decided by it."""
    margin = float(Referee.simulated(row.of_kind.table([row]), quantity, model_error).margin[0])
    return math.inf if math.isnan(margin) else margin


def relative_margin(row: Row, quantity: str = "nusselt") -> float:
    return margin_of(row, quantity) / abs(float(getattr(row, quantity) or 1))


class Tolerance(NamedTuple):
    low: float
    high: float
    text: str

    def contains(self, value: float) -> bool:
        return self.low <= value <= self.high

    def verdict(self, value: float, uncertainty: float) -> Finding:
        """Return the verdict on a value. A wider uncertainty makes either decision harder to reach."""
        if uncertainty == math.inf:
            return Finding.INCONCLUSIVE
        if self.contains(value - uncertainty) and self.contains(value + uncertainty):
            return Finding.REPRODUCED
        is_outside = value + uncertainty < self.low or value - uncertainty > self.high
        return Finding.CONTRADICTED if is_outside else Finding.INCONCLUSIVE


def within(printed: float, margin: float) -> Tolerance:
    return Tolerance(printed - margin, printed + margin, f"within {margin:g}")


def within_pct(printed: float, percent: float) -> Tolerance:
    margin = abs(printed) * percent / 100
    return Tolerance(printed - margin, printed + margin, f"within {percent:g} %")


def between(low: float, high: float) -> Tolerance:
    text = (
        f"at least {low:g}"
        if high == float("inf")
        else f"at most {high:g}"
        if low == float("-inf")
        else f"{low:g} to {high:g}"
    )
    return Tolerance(low, high, text)


def at_least(low: float) -> Tolerance:
    return between(low, float("inf"))


def at_most(high: float) -> Tolerance:
    return between(float("-inf"), high)


@dataclass
class Claims:
    source: str
    rows: list[Row] = field(default_factory=list)

    def check(
        self,
        quantity: str,
        printed: float | str,
        computed: float | None,
        tolerance: Tolerance,
        note: str = "",
        *,
        uncertainty: float | None = None,
        otherwise: tuple[float, str] | None = None,
        corrected: tuple[Tolerance, str] | None = None,
    ) -> None:
        """Judge `computed`, give or take its uncertainty. `printed` is what the paper prints: its number, or its words.

        `otherwise` is the value without one of the paper's premises, and that premise: if it fails, the claim
        holds only with the premise. `corrected` is a slip of the pen: if it explains a failure, that is a misprint.
        """
        if computed is None:
            self.untestable(quantity, printed, "The simulation that it needs was not run, or did not converge.")
            return
        verdict = tolerance.verdict(computed, uncertainty or 0)
        if verdict == Finding.REPRODUCED and otherwise and not tolerance.contains(otherwise[0]):
            verdict = Finding.HOLDS_ONLY_IF
            note = f"Only if {otherwise[1]}; otherwise it is {otherwise[0]:.3g}. {note}"
        if verdict == Finding.CONTRADICTED and corrected and corrected[0].contains(computed):
            verdict = Finding.MISPRINT
            note = f"{corrected[1]} {note}"
        outcome = {Finding.REPRODUCED: "meets", Finding.INCONCLUSIVE: "straddles"}.get(verdict, "misses")
        note = note.strip() or f"The computed value {outcome} the tolerance."
        if uncertainty == math.inf:
            note = f"{note} The simulation's own error is unknown here."
            uncertainty = None
        self.rows.append(
            CLAIMS.row(self.source, quantity, printed, computed, verdict, note, tolerance.text, uncertainty)
        )

    def near(
        self, quantity: str, printed: float, computed: float | None, percent: float, note: str = "", **more: Any
    ) -> None:
        self.check(quantity, printed, computed, within_pct(printed, percent), note, **more)

    def formula(
        self,
        quantity: str,
        name: str,
        value: float,
        computed: float | None,
        percent: float,
        note: str = "",
        **more: Any,
    ) -> None:
        """Judge a claim for which the paper prints a formula, which gives `value` here."""
        self.check(quantity, name, computed, within_pct(value, percent), f"It gives {value:.4g}. {note}", **more)

    def untestable(self, quantity: str, printed: float | str, note: str, computed: float | None = None) -> None:
        self.rows.append(CLAIMS.row(self.source, quantity, printed, computed, Finding.UNTESTABLE, note))

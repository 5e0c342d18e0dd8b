"""What the papers share: their inputs' base class, and the rule that turns a comparison into a verdict."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from workflows.inputs.validation import Keys
from workflows.tables.columns import Row, Tables
from workflows.tables.vocabulary import Finding, Status

Entry = dict[str, Any]


class Paper(Keys):
    """A paper's inputs, as a study's `paper:` key gives them."""

    name: str

    def cavities(self) -> list[Entry]:
        return []

    def windows(self) -> list[Entry]:
        return []

    def assumptions(self) -> list[str]:
        """Every input that the paper leaves out."""
        raise NotImplementedError

    def audit(self, tables: Tables) -> Tables:
        """The claims, and any tables of the paper's own."""
        raise NotImplementedError


def pick(rows: list[Row], **equal: Any) -> Row:
    """The first row with these values whose case converged; else an empty row."""
    usable = (row for row in rows if row.get("status", Status.OK) == Status.OK)
    return next((row for row in usable if all(row.get(key) == value for key, value in equal.items())), {})


class Tolerance(NamedTuple):
    low: float
    high: float
    text: str

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high

    def verdict(self, value: float, uncertainty: float) -> str:
        """A wider uncertainty makes either verdict harder to reach."""
        if self.holds(value - uncertainty) and self.holds(value + uncertainty):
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
        if verdict == Finding.REPRODUCED and otherwise and not tolerance.holds(otherwise[0]):
            verdict, note = Finding.HOLDS_ONLY_IF, f"Only if {otherwise[1]}; otherwise it is {otherwise[0]:.3g}. {note}"
        if verdict == Finding.CONTRADICTED and corrected and corrected[0].holds(computed):
            verdict, note = Finding.MISPRINT, f"{corrected[1]} {note}"
        row = {
            "source": self.source,
            "quantity": quantity,
            "printed": printed,
            "computed": computed,
            "verdict": verdict,
        }
        outcome = {Finding.REPRODUCED: "meets", Finding.INCONCLUSIVE: "straddles"}.get(verdict, "misses")
        reason = note.strip() or f"The computed value {outcome} the tolerance."
        self.rows.append(row | {"note": reason, "tolerance": tolerance.text, "computed_uncertainty": uncertainty})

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
        """The paper prints a formula, which gives `value` here."""
        self.check(quantity, name, computed, within_pct(value, percent), f"It gives {value:.4g}. {note}", **more)

    def untestable(self, quantity: str, printed: float | str, note: str, computed: float | None = None) -> None:
        row = {"source": self.source, "quantity": quantity, "printed": printed, "computed": computed}
        self.rows.append(row | {"verdict": Finding.UNTESTABLE, "note": note})

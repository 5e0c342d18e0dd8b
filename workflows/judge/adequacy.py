"""Is a model good to the tolerance? The margin of every comparison is computed here, and nowhere else."""

from __future__ import annotations

import math
from typing import NamedTuple

from cfd import Evidence
from workflows.tables.vocabulary import Adequacy, RefereeKind, Verdict

ONLY_SEALED = "the map holds sealed gaps only"


class Judgement(NamedTuple):
    #: 100 × (model - referee) / referee.
    error_pct: float | None
    margin_pct: float | None
    adequacy: Adequacy
    #: For `undecided`: why, and what would decide it.
    reason: str | None = None


class Referee(NamedTuple):
    """A value that a model is set against. Both errors are 95 % half-widths in its own unit, or None if unknown."""

    kind: RefereeKind
    value: float | None
    uncertainty: float | None = None
    model_error: float | None = None
    evidence: Evidence | None = None
    #: Why it has no value.
    absence: str | None = None

    @classmethod
    def simulated(
        cls,
        value: float | None,
        uncertainty: float | None,
        evidence: Evidence | None,
        model_error_pct: float | None,
        kind: RefereeKind = RefereeKind.CFD,
    ) -> Referee:
        """Return the referee for a value that was simulated, or interpolated between simulations."""
        model_error = None if model_error_pct is None or value is None else abs(value) * model_error_pct / 100
        return cls(kind, value, uncertainty, model_error, evidence)

    @classmethod
    def given(cls, value: float, uncertainty: float | None) -> Referee:
        """Return the referee for a user's own value, which is taken at its stated uncertainty."""
        return cls(RefereeKind.REFERENCE, value, uncertainty, 0.0, Evidence.VALIDATED)

    @classmethod
    def absent(cls, reason: str) -> Referee:
        """Return the referee for a case that was not simulated, and that the map cannot answer."""
        return cls(RefereeKind.MAP, None, absence=reason)

    @property
    def margin(self) -> float | None:
        """How far the truth may lie from the value: the two independent errors in quadrature. None: unknown."""
        if self.uncertainty is None or self.model_error is None:
            return None
        return math.hypot(self.uncertainty, self.model_error)

    @property
    def margin_pct(self) -> float | None:
        return self.in_pct(self.margin)

    def in_pct(self, error: float | None) -> float | None:
        """Return an error in per cent of the value."""
        return None if error is None or not self.value else 100 * error / abs(self.value)

    def verdict(self, value: float) -> tuple[bool | None, Verdict]:
        """Return whether a difference from the referee can be seen at all, as a flag and as a word."""
        margin = self.margin
        significant = None if margin is None or self.value is None else abs(value - self.value) > margin
        if self.evidence == Evidence.VALIDATED:
            return significant, Verdict.DIFFERS if significant else Verdict.WITHIN_ERROR
        return significant, Verdict.CFD_WEAKER if self.evidence == Evidence.LIMITED else Verdict.CFD_UNTESTED

    def judge(self, value: float, tolerance_pct: float) -> Judgement:
        """Return whether `value` is within the tolerance of the truth, wherever in the margin the truth lies."""
        if not self.value:
            remedy = "a measurement" if self.absence == ONLY_SEALED else "a simulation"
            return Judgement(None, None, Adequacy.UNDECIDED, f"{self.absence}; {remedy} could decide it")
        if not math.isfinite(value):
            return Judgement(None, self.margin_pct, Adequacy.UNDECIDED, "the model gives no number here")
        error = 100 * (value / self.value - 1)
        margin = self.margin_pct
        if margin is not None and self.evidence == Evidence.VALIDATED:
            if abs(error) + margin <= tolerance_pct:
                return Judgement(error, margin, Adequacy.HOLDS)
            if abs(error) - margin > tolerance_pct:
                return Judgement(error, margin, Adequacy.FAILS)
        return Judgement(error, margin, Adequacy.UNDECIDED, self._remedy(abs(abs(error) - tolerance_pct)))

    def _remedy(self, room_pct: float) -> str:
        """Return why nothing is decided, and what would do it. A margin under `room_pct` would have."""
        name = "map" if self.kind == RefereeKind.MAP else "simulation"
        if self.evidence == Evidence.LIMITED:
            return f"the {name} is 2-D where the real flow is not; a 3-D simulation or a measurement could decide it"
        if self.evidence != Evidence.VALIDATED or self.model_error is None:
            return f"the {name} is untested here; a measurement could decide it"
        if self.uncertainty is None:
            return "the reference states no uncertainty; give it one"
        if self.kind == RefereeKind.REFERENCE:
            return "the reference's uncertainty reaches across the tolerance; a more precise one could decide it"
        least_margin = self._replace(uncertainty=0.0).margin_pct or 0
        if least_margin >= room_pct:
            return f"the {name}'s model error reaches across the tolerance; a measurement could decide it"
        if self.kind == RefereeKind.MAP:
            return "the map's uncertainty reaches across the tolerance; a simulation could decide it"
        return "the numerical uncertainty reaches across the tolerance; a finer run could decide it"

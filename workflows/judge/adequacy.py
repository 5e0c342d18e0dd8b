"""Is a model good to the tolerance? Every comparison and its margin is computed here, for whole arrays of cases."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cfd import Evidence
from glazing import Array
from workflows.tables.table import Table
from workflows.tables.vocabulary import Adequacy, RefereeKind, Verdict

ONLY_SEALED = "the map holds sealed gaps only"
NO_CONVECTION = "there is no convection to judge"
#: What could narrow a referee's uncertainty, or give one where there is none.
SIMULATION, FINER_RUN, MEASUREMENT = "a simulation", "a finer run", "a measurement"
Objects = NDArray[Any]


def _first_of(*rules: tuple[Any, Any], otherwise: Any = None) -> Objects:
    """Return for each case the answer of the first rule whose condition it meets."""
    answers = np.full(np.shape(rules[0][0]), otherwise, dtype=object)
    for condition, answer in reversed(rules):
        answers[condition] = answer[condition] if isinstance(answer, np.ndarray) else answer
    return answers


class Comparison(NamedTuple):
    """Models against their referees. The names are those of the tables' columns."""

    referee: Objects
    referee_value: Array
    #: 100 × (model - referee) / referee.
    referee_error_pct: Array
    margin_pct: Array
    adequacy: Objects
    adequacy_reason: Objects
    #: Whether the difference can be seen at all, whatever its size: as a flag and as a word.
    significant: Objects
    verdict: Objects
    confirmed_to_pct: Array

    def columns(self, names: str, **renamed: str) -> dict[str, Objects]:
        """Return the fields with these names, and others under the names that a released table gives them."""
        return {column: getattr(self, name) for column, name in ({n: n for n in names.split()} | renamed).items()}


class Referee(NamedTuple):
    """The values that models are set against. Both errors are 95 % half-widths in their unit. NaN is unknown."""

    kind: Objects
    value: Array
    uncertainty: Array
    model_error: Array
    evidence: Objects
    #: Why there is no value.
    absence: Objects
    #: What the user could do for a surer value. None: nothing.
    remedy: Objects
    #: How closely measurements confirm the value, in per cent. It is no part of the margin.
    confirmed_pct: Array

    @classmethod
    def of(
        cls, kind: RefereeKind, value: Any, uncertainty: Any, model_error: Any, evidence: Any, absence: Any = None
    ) -> Referee:
        """Return referees from arrays, or from single values that stand for all."""
        numbers = (np.array(part, dtype=float) for part in (value, uncertainty, model_error))
        words = [np.array(part, dtype=object) for part in (kind, evidence, absence)]
        remedy = np.array(SIMULATION if kind == RefereeKind.MAP else FINER_RUN, dtype=object)
        parts = np.broadcast_arrays(words[0], *numbers, *words[1:], remedy, np.nan)
        return cls(*(np.array(part, ndmin=1) for part in parts))

    def but(self, **fields: Any) -> Referee:
        """Return these referees with other values in these fields: arrays, or single values that stand for all."""
        return self._replace(**{n: np.full_like(getattr(self, n), values) for n, values in fields.items()})

    @classmethod
    def simulated(cls, table: Table, quantity: str, error_pct: str = "model_error_pct") -> Referee:
        """Return the simulations in a table as the referees of their Nu or their U."""
        value, uncertainty = table[quantity], table[f"{quantity}_uncertainty"]
        model_error = abs(value) * table[error_pct] / 100
        return cls.of(RefereeKind.CFD, value, uncertainty, model_error, table["evidence"])

    @classmethod
    def given(cls, value: ArrayLike, uncertainty: ArrayLike) -> Referee:
        """Return a user's own values as referees. They are taken at their stated uncertainty."""
        return cls.of(RefereeKind.REFERENCE, value, uncertainty, 0.0, Evidence.VALIDATED)

    def take(self, which: Any) -> Referee:
        return Referee(*(part[which] for part in self))

    def unless(self, condition: Any, other: Referee) -> Referee:
        """Return these referees, but the other ones where the condition holds."""
        return Referee(*(np.where(condition, *pair) for pair in zip(other, self, strict=True)))

    def absent(self, condition: Any, reason: Any, remedy: str | None = SIMULATION) -> Referee:
        """Return these referees, without those that cannot be given for this reason."""
        return self.unless(condition, Referee.of(RefereeKind.MAP, None, None, None, None, reason).but(remedy=remedy))

    def or_surer(self, other: Referee) -> Referee:
        """Return for each case the referee that can decide more: a validated one, and then that of less margin."""
        ours, theirs = (
            np.nan_to_num(np.where(one.evidence == Evidence.VALIDATED, one.margin, np.nan), nan=np.inf)
            for one in (self, other)
        )
        return self.unless((theirs < ours) | np.isnan(self.value), other)

    @property
    def margin(self) -> Array:
        """The 95 % half-width of the value: its two independent errors in quadrature."""
        return np.hypot(self.uncertainty, self.model_error)

    def in_pct(self, error: Array) -> Array:
        """Return an error in per cent of the value."""
        return 100 * error / np.where(self.value == 0, np.nan, abs(self.value))

    def judge(self, value: ArrayLike, tolerance_pct: float) -> Comparison:
        """Return whether each value is within the tolerance of the truth, wherever in the margin the truth lies."""
        value = np.where(np.isfinite(value), value, np.nan)
        truth = np.where(self.value == 0, np.nan, self.value)
        error, margin = 100 * (value / truth - 1), self.in_pct(self.margin)
        is_validated = self.evidence == Evidence.VALIDATED
        holds = is_validated & (abs(error) + margin <= tolerance_pct)
        fails = is_validated & (abs(error) - margin > tolerance_pct)
        differs = abs(value - self.value) > self.margin
        return Comparison(
            _first_of((~np.isnan(truth), self.kind)),
            self.value,
            error,
            margin,
            _first_of((holds, Adequacy.HOLDS), (fails, Adequacy.FAILS), otherwise=Adequacy.UNDECIDED),
            _first_of((holds | fails, None), *self._remedies(np.isnan(value), abs(abs(error) - tolerance_pct))),
            _first_of((~np.isnan(self.margin + self.value), differs)),
            _first_of(
                (np.isnan(self.value), None),
                (is_validated & differs, Verdict.DIFFERS),
                (is_validated, Verdict.WITHIN_ERROR),
                (self.evidence == Evidence.LIMITED, Verdict.CFD_WEAKER),
                otherwise=Verdict.CFD_UNTESTED,
            ),
            np.where(is_validated, self.confirmed_pct, np.nan),
        )

    def _remedies(self, has_no_number: NDArray[np.bool_], room_pct: Array) -> list[tuple[Any, Any]]:
        """Return why nothing is decided, and what would do it. A margin under `room_pct` would have."""
        is_map = self.kind == RefereeKind.MAP
        name = _first_of((is_map, "the map"), otherwise="the simulation")
        is_absent = np.isnan(self.in_pct(self.value))
        has_remedy = self.remedy.astype(bool)
        advice = _first_of(
            (has_remedy, "; " + np.where(has_remedy, self.remedy, "") + " could decide it"), otherwise=""
        )
        by_measurement = f"; {MEASUREMENT} could decide it"
        across = "reaches across the tolerance"
        in_3d = _first_of(
            (self.remedy == FINER_RUN, "; a 3-D simulation or a measurement could decide it"), otherwise=advice
        )
        return [
            (is_absent, _first_of((self.absence.astype(bool), self.absence), otherwise="there is no referee") + advice),
            (has_no_number, "the model gives no number here"),
            (self.evidence == Evidence.LIMITED, name + " is 2-D where the real flow is not" + in_3d),
            (
                (self.evidence != Evidence.VALIDATED) | np.isnan(self.model_error),
                name + " is untested here" + by_measurement,
            ),
            (np.isnan(self.uncertainty), "the reference states no uncertainty; give it one"),
            (
                self.kind == RefereeKind.REFERENCE,
                f"the reference's uncertainty {across}; a more precise one could decide it",
            ),
            (self.in_pct(self.model_error) >= room_pct, name + f"'s model error {across}{by_measurement}"),
            (np.ones_like(is_map), name + f"'s uncertainty {across}" + advice),
        ]

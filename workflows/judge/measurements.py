"""Is a measured U explained? Its distance from the referee, against their joint uncertainty (ASME V&V 20)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from correlations.inputs import Input, inputs_of, u_values
from correlations.models import ISO_15099
from correlations.packing import Group
from workflows.judge.adequacy import Referee
from workflows.judge.map.u_values import TREND
from workflows.study.cases import WindowCase
from workflows.tables.table import Row, Tables
from workflows.tables.vocabulary import CFD, ISO, Judged

#: For each kind of input: its words, and how far it is searched for an explanation, in the unit of its key.
SEARCHED = {
    "fill_pct": ("a fill of {:.0f} % in {}", 100),
    "emissivity": ("an emissivity of {:.3f} on {}", 0.8),
    "gap_mm": ("a width of {:.1f} mm of {}", 12),
    "thickness_mm": ("a thickness of {:.1f} mm of {}", 4),
    "outdoor_c": ("{:z.1f} °C outdoors", 20),
    "indoor_c": ("{:z.1f} °C indoors", 20),
    "wind_m_s": ("a wind of {:.1f} m/s", 15),
    "outdoor_film_pct": ("an outdoor film changed by {:+.0f} %", 150),
    "indoor_film_pct": ("an indoor film changed by {:+.0f} %", 150),
}
#: On each side of the stated value.
STEPS = 100


def _nearest_root(changes: np.ndarray, misses: np.ndarray) -> float | None:
    """Return the smallest change at which the miss passes through 0."""
    before = np.flatnonzero(misses[:-1] * misses[1:] < 0)
    roots = changes[before] - misses[before] * np.diff(changes)[before] / np.diff(misses)[before]
    return float(roots[np.argmin(abs(roots))]) if len(roots) else None


def _changes(item: Input) -> np.ndarray:
    reach, value = SEARCHED[item.kind][1], item.value[0]
    return np.linspace(max(-reach, item.lowest[0] - value), min(reach, item.highest[0] - value), 2 * STEPS + 1)


def explanations(case: WindowCase, ratio: float) -> Iterator[str]:
    """Yield each single input that would change a window's true U by this ratio."""
    group = Group([case.window], [case.films])
    inputs = inputs_of(group, ISO_15099)
    order = list(SEARCHED)
    present = [row for row, item in enumerate(inputs) if not np.isnan(item.value[0])]
    for row in sorted(present, key=lambda row: order.index(inputs[row].kind)):
        # The last column is the window as it is stated.
        changes = np.zeros((len(inputs), 2 * STEPS + 2))
        changes[row, :-1] = _changes(item := inputs[row])
        u_value = u_values(group, ISO_15099, TREND, inputs, np.zeros(changes.shape[1], dtype=int), changes)
        if (change := _nearest_root(changes[row, :-1], u_value[:-1] / u_value[-1] - ratio)) is not None:
            yield SEARCHED[item.kind][0].format(item.value[0] + change, item.place)


def _referee(row: Row, tables: Tables) -> tuple[float | None, float | None, str | None]:
    """Return the true U for a row of the references, its margin in per cent, and why one of them is unknown."""
    if row.model == CFD:
        referee = Referee.simulated(tables.windows.where(id=row.id, model=CFD), "u_value")
        margin = float(referee.in_pct(referee.margin)[0])
        return row.value, None if math.isnan(margin) else margin, "the simulation's model error is unknown"
    if not (error := tables.window_errors.first(id=row.id, model=ISO, correlation=None)):
        return None, None, "ISO 15099 has no solution"
    if error.judged == Judged.NOTHING:
        return error.u_value, 0.0, None
    return error.referee_u_value, error.margin_pct, error.adequacy_reason


def explained(row: Row, case: WindowCase, tables: Tables) -> Row:
    """Return a row of the references with its answer: explained, not explained, or that it cannot be told."""
    if row.own_conditions:
        return replace(row, explanation="this model is not in the conditions of the reference")
    truth, margin_pct, doubt = _referee(row, tables)
    if truth is None:
        return replace(row, explanation=f"there is no referee: {doubt}")
    difference = 100 * (row.reference_value / truth - 1)
    stated = tables.windows.one(id=row.id, model=ISO)
    end = stated.u_value_input_high if difference > 0 else stated.u_value_input_low
    by_inputs = max(math.copysign(100, difference) * ((end or stated.u_value) / stated.u_value - 1), 0)
    joint = math.hypot(100 * (row.reference_uncertainty or 0) / truth, by_inputs, margin_pct or 0)
    row = replace(row, referee_u_value=truth, difference_pct=difference, joint_uncertainty_pct=joint)
    if abs(difference) <= joint:
        return replace(row, explained=True)
    if margin_pct is None or row.reference_uncertainty is None:
        unknown = doubt if margin_pct is None else "the reference states no uncertainty; give it one"
        return replace(row, joint_uncertainty_pct=None, explanation=unknown)
    causes = ", or ".join(explanations(case, row.reference_value / truth))
    return replace(row, explained=False, explanation=causes or "no single input")

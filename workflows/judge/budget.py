"""The uncertainty that a window's inputs give its U, and the budget table."""

from __future__ import annotations

import numpy as np

from correlations.budget import propagate
from workflows.judge.arrays import WindowArrays
from workflows.judge.windows import Solved
from workflows.tables.kinds import BUDGET
from workflows.tables.table import Table
from workflows.tables.vocabulary import Status


def budget_table(arrays: WindowArrays, solved: Solved) -> Table:
    """Fill in the input uncertainty of one model's windows, and return their budget."""
    chosen = np.zeros(len(arrays.ids), dtype=bool)
    chosen[solved.which] = solved.windows["status"] == Status.OK
    chosen &= [case.uncertainty is not None for case in arrays.cases]
    tables = []
    for places, group in arrays.batch.groups(chosen):
        half_widths = [arrays.cases[place].uncertainty or {} for place in places.tolist()]
        budget = propagate(group, solved.model, solved.correlation, half_widths)
        rows = np.searchsorted(solved.which, places)
        u_value = solved.windows["u_value"][rows]
        solved.windows.set(
            rows,
            u_value_input_uncertainty=budget.uncertainty,
            u_value_input_low=u_value + budget.low,
            u_value_input_high=u_value + budget.high,
            propagation=np.where(budget.is_sampled, "monte-carlo", "linear").tolist(),
        )
        listed = inputs, windows = np.nonzero(budget.half_width)
        changes = {"change_pct": budget.linear, "change_up_pct": budget.up, "change_down_pct": budget.down}
        table = Table(
            BUDGET,
            id=arrays.ids[places[windows]],
            model=solved.model.name,
            input=np.array([item.kind for item in budget.inputs], dtype=object)[inputs],
            place=np.array([item.place or None for item in budget.inputs], dtype=object)[inputs],
            half_width=budget.half_width[listed],
            share_pct=100 * budget.shares[listed],
            **{name: (100 * values / u_value)[listed] for name, values in changes.items()},
        )
        tables.append(table.take(np.argsort(-table["share_pct"], kind="stable")))
    return BUDGET.joined(tables)

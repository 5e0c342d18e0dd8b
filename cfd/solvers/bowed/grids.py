"""A bowed gap takes FiPy's grids for a flat one that is as wide as its widest part."""

import math
from dataclasses import replace

from cfd.solvers.fipy import grids as flat
from cfd.solvers.planning import GridPlan, Plan

BYTES_PER_CELL = flat.BYTES_PER_CELL
#: Implicit steps for a row of cells, on each grid. The second half of them is averaged.
ROW_STEPS = 40, 20, 20


def edge_width(bow: float) -> float:
    """Return the width at the gap's ends over its mean width. Between the ends it bows as half a sine wave."""
    return 1 / (1 + 2 * bow / math.pi)


def has_cells(plan: Plan) -> bool:
    """Return whether cells may form where the gap is widest."""
    bow = plan.bow or 0
    return plan.cell_forcing * (edge_width(bow) * max(1 + bow, 1)) ** 3 > 1


def grids(plan: Plan) -> list[GridPlan]:
    # The flat gap's grid is fine along its height from a little under the onset of cells.
    onset = plan.physics.rayleigh / max(plan.cell_forcing, 1e-9)
    rayleigh = max(plan.physics.rayleigh, onset) if has_cells(plan) else min(plan.physics.rayleigh, 0.79 * onset)
    return flat.grids(replace(plan, physics=replace(plan.physics, rayleigh=rayleigh)))


def seconds(plan: Plan) -> float:
    steps = ROW_STEPS if has_cells(plan) else (8, 4, 4)
    return sum(count * flat.seconds_a_solve(grid) for count, grid in zip(steps, grids(plan), strict=True))

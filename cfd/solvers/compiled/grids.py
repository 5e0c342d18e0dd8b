"""The laminar grids, and what solving on them costs. docs/method.md gives the reasons."""

import math

from cfd.numerics.spacing import Spacing
from cfd.solvers.planning import LEVELS, GridPlan, Plan

MAX_RAYLEIGH = 2e9
BYTES_PER_CELL = 10_000


def spacings(plan: Plan) -> tuple[Spacing, Spacing]:
    """Return the cell sizes of the finest standard grid, across the gap and along it."""
    layer, height = plan.boundary_layer, plan.aspect_ratio
    if height < 12:
        # Too coarse a core makes a fast flow oscillate where the true one is steady.
        step = min(1.0, max(0.5, (3e6 / max(plan.physics.rayleigh, 1.0)) ** 0.125))
        core = step * min(height, 1 + height / 40) / 16
        return Spacing(1, 0.18 * layer, 0.2 * step, step / 16), Spacing(height, 0.24 * layer, 0.2 * step, core)
    # The cells of a tall gap are a little over two widths long, and rolls one width, all the way up.
    along = height / 30
    if plan.may_have_cells:
        along = 0.09 if plan.roll_forcing < 1 else 0.075
        along *= min(1.0, 4 * math.sqrt(layer))
    return Spacing(1, 0.3 * layer, 0.25, 1 / 14), Spacing(height, 0.4 * layer, 0.25, along)


def grids(plan: Plan) -> list[GridPlan]:
    if plan.physics.rayleigh > MAX_RAYLEIGH:
        raise OverflowError(
            f"no grid here can resolve laminar flow at Ra {plan.physics.rayleigh:.3g}; the limit is {MAX_RAYLEIGH:g}"
        )
    return [GridPlan.at_level(*spacings(plan), level) for level in LEVELS[plan.resolution]]


def seconds(plan: Plan) -> float:
    finest = grids(plan)[-1]
    rayleigh = plan.physics.rayleigh
    steady = 3e-5 * finest.cells
    if not plan.may_have_cells:
        return steady
    if plan.aspect_ratio < 12:
        return steady + (finest.level / 6) ** 3 * min(rayleigh * plan.aspect_ratio**3 / 4e7, 30)
    return steady + 3e-5 * finest.cells * finest.level * max(0.3, min((rayleigh / 1e4) ** 1.5, 6))

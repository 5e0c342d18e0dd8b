"""FiPy takes the compiled solver's grids, or the next coarser three where a row of cells makes those large."""

from cfd.solvers.compiled import grids as compiled
from cfd.solvers.planning import LEVELS, GridPlan, Plan

MOST_CELLS = 4000
BYTES_PER_CELL = 20_000
#: The march's step in buoyancy times, times the grid's level. Its error then shows between the grids, like theirs.
STEP_TIMES_LEVEL = 0.9
#: The shortest march from a flow that has developed already, in buoyancy times.
LEAST_TIME = 100


def grids(plan: Plan) -> list[GridPlan]:
    usual = compiled.grids(plan)
    if usual[-1].cells <= MOST_CELLS:
        return usual
    coarser = LEVELS["standard" if plan.resolution == "fine" else "draft"]
    return [GridPlan.at_level(usual[0].across, usual[0].along, level) for level in coarser]


def seconds_a_solve(grid: GridPlan) -> float:
    return 0.03 + 4e-5 * grid.cells


def marching_seconds(grids: list[GridPlan], time: float = LEAST_TIME) -> float:
    return sum(time * grid.level / STEP_TIMES_LEVEL * seconds_a_solve(grid) for grid in grids)


def seconds(plan: Plan) -> float:
    """Return the forecast time on one core, if the flow turns out steady."""
    return compiled.seconds(plan) / 2 + 6 * sum(map(seconds_a_solve, grids(plan)))

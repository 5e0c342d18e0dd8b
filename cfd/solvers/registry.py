"""Every solver of a gap. A new one is a folder and a line here.

The folder's `grids.py` has `grids(plan)`, `seconds(plan)` and `BYTES_PER_CELL`, and imports nothing heavy.
Its `solver.py` has `Solver`, an `interface.GapSolver`, and is imported only when it runs.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from cfd.solvers.planning import Controls, GridPlan, Plan

if TYPE_CHECKING:
    from cfd.solvers.interface import GapSolver

SOLVERS = {
    "compiled": "cfd.solvers.compiled",
    "fipy": "cfd.solvers.fipy",
    "bowed": "cfd.solvers.bowed",
    "rans": "cfd.solvers.rans",
    "3d": "cfd.solvers.periodic3d",
}


def grids(plan: Plan) -> list[GridPlan]:
    """Return a plan's grids in the order of solving. Raises `OverflowError` if no grid would do."""
    return list(import_module(f"{SOLVERS[plan.solver]}.grids").grids(plan))


def seconds(plan: Plan) -> float:
    """Return a rough forecast for a cavity, on one core."""
    return float(import_module(f"{SOLVERS[plan.solver]}.grids").seconds(plan))


def megabytes(plan: Plan) -> float:
    """Return the memory for its finest grid."""
    return float(grids(plan)[-1].cells * import_module(f"{SOLVERS[plan.solver]}.grids").BYTES_PER_CELL / 1e6)


def create(plan: Plan, controls: Controls) -> GapSolver:
    solver: GapSolver = import_module(f"{SOLVERS[plan.solver]}.solver").Solver(plan, grids(plan), controls)
    return solver

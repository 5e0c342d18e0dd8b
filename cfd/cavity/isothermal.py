"""Solve a cavity with the solver that its plan names."""

from cfd.cavity.summary import summarise
from cfd.results import CavityResult
from cfd.solvers import registry
from cfd.solvers.interface import Controls, ReplanError
from cfd.solvers.planning import Plan


def solve(plan: Plan, fixed_lids: bool, controls: Controls) -> CavityResult:
    solver = registry.create(plan, controls)
    while True:
        try:
            return summarise(solver, solver.solve(fixed_lids))
        except ReplanError as error:
            solver = error.successor

"""The problem of one gap between isothermal walls."""

from cfd.cases import Cavity
from cfd.problem import Problem
from cfd.results import CavityResult
from cfd.solvers import registry
from cfd.solvers.planning import Controls, Physics, Plan
from cfd.solvers.selection import Request


class IsothermalCavity(Problem[Cavity, CavityResult]):
    result_type = CavityResult

    def plans(self, request: Request) -> list[Plan]:
        physics = Physics(float(self.case.rayleigh), float(self.case.prandtl), float(self.case.tilt_deg))
        return [request.plan(physics, float(self.case.aspect_ratio))]

    def solve_once(self, request: Request, controls: Controls) -> CavityResult:
        from cfd.cavity.summary import summarise
        from cfd.solvers.interface import ReplanError

        solver = registry.create(self.plans(request)[0], controls)
        while True:
            try:
                return summarise(solver, solver.solve(self.case.lids == "linear"))
            except ReplanError as error:
                solver = error.successor

"""The problem of one gap between isothermal walls."""

from dataclasses import replace

from cfd.cases import Cavity, Resolution
from cfd.problem import Problem
from cfd.results import CavityResult
from cfd.solvers import registry
from cfd.solvers.planning import Controls, Physics, Plan
from cfd.solvers.selection import Request


class IsothermalCavity(Problem[Cavity, CavityResult]):
    result_type = CavityResult

    def request(self, resolution: Resolution) -> Request:
        request = super().request(resolution)
        return request if self.case.bow is None else replace(request, solver="fipy")

    def plans(self, request: Request) -> list[Plan]:
        physics = Physics(float(self.case.rayleigh), float(self.case.prandtl), float(self.case.tilt_deg))
        if (bow := self.case.bow) is not None:
            return [
                Plan(physics, float(self.case.aspect_ratio), request.resolution, "bowed", seed=request.seed, bow=bow)
            ]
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

"""The laminar flow by the compiled kernels."""

from cfd.solvers.flow import Flow
from cfd.solvers.planar.bdf2 import March
from cfd.solvers.planar.equations import Equations
from cfd.solvers.planar.newton import Newton
from cfd.solvers.planar.search import LaminarSolver


class Solver(LaminarSolver):
    def steady_solver(self, flow: Flow) -> Newton:
        return Newton(Equations.of(flow))

    def stepper(self, flow: Flow) -> March:
        return March(flow)

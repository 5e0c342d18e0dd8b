"""Reynolds-averaged flow from grid to grid. If the turbulence decays, the laminar solver takes over."""

from __future__ import annotations

from dataclasses import replace

import scipy.sparse as sp

from cfd.solvers import registry
from cfd.solvers.flow import Flow, Walls
from cfd.solvers.interface import DivergedError, GapSolver, ReplanError, Solution
from cfd.solvers.planar.equations import Equations
from cfd.solvers.planning import Physics
from cfd.solvers.rans.pseudo_time import Rans


class Solver(GapSolver):
    model = "rans"

    def _enter(self, stage: int, fixed_lids: bool, previous: Flow | None) -> None:
        assert self.plan.closure is not None
        conduction = self.at_rest(stage, fixed_lids)
        self._rans = Rans(Equations.of(conduction), self.plan.closure)
        self.flow = previous.on(conduction.grid, conduction.walls) if previous else conduction

    def _require_turbulence(self) -> None:
        # These grids are too coarse for laminar cells, and pseudo-time would hide an instability.
        if not self.flow.is_turbulent:
            raise ReplanError(self, registry.create(replace(self.plan, solver="compiled"), self.controls))

    def solve(self, fixed_lids: bool) -> list[Solution]:
        solutions: list[Solution] = []
        for stage in range(len(self.grid_plans)):
            self._enter(stage, fixed_lids, solutions[-1].last if solutions else None)
            solutions.append(self._rans.solve(self.flow, self.tolerance))
            self.flow = solutions[-1].last
            self._require_turbulence()
            self.confirm(stage)
        return solutions

    def start(self, stage: int, fixed_lids: bool, previous: Flow | None) -> None:
        self._enter(stage, fixed_lids, previous)
        if previous is None:
            self.flow = self._rans.solve(self.flow, 0.1).last

    def advance(self, physics: Physics, walls: Walls) -> Flow:
        self.flow = self._rans.iterate(replace(self.flow, walls=walls, physics=physics))
        self._require_turbulence()
        return self.flow.balanced()

    def heat_transport(self, flow: Flow) -> sp.csr_array:
        return self._rans.equations.heat_transport(flow)

    def is_settled(self) -> bool:
        return self._rans.change < 0.05 * self.tolerance

    def confirm(self, stage: int) -> None:
        """Raise if the eddy viscosity has run away, as it can when heated from below. The grid alone then sets Nu."""
        assert self.flow.turbulence is not None
        at_walls = self.flow.turbulence.viscosity[:, [0, -1]].max()
        if stage == len(self.grid_plans) - 1 and at_walls > self.flow.physics.prandtl:
            raise DivergedError("the turbulence reaches the wall cells, so this model has no valid solution here")

    def solution(self) -> Solution:
        return Solution.of_steady(self.flow)

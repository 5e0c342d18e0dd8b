"""A bowed gap, on a grid that follows its walls. Lengths are in its mean width, and x in the local one.

The walls' slope is a few per cent at most, so the terms in that slope are left out.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cfd.solvers.bowed import grids
from cfd.solvers.fipy import solver as flat
from cfd.solvers.fipy.newton import Newton
from cfd.solvers.flow import Flow
from cfd.solvers.interface import ACCEPTABLE_ERROR, DivergedError, Solution
from cfd.solvers.planar import bdf2, starts
from cfd.solvers.time_averaging import STEADY_UNSTEADINESS
from glazing import Array


@dataclass(frozen=True, eq=False)
class BowedFlow(Flow):
    bow: float = 0.0

    def width(self, y: Array) -> Array:
        return grids.edge_width(self.bow) * (1 + self.bow * np.sin(np.pi * y / self.grid.y.length))

    def wall_flux(self) -> tuple[Array, Array]:
        hot, cold = np.array(super().wall_flux()) / self.width(self.grid.y.centres)
        return hot, cold

    def velocity(self) -> tuple[Array, Array]:
        across, along = super().velocity()
        return across, along / self.width(self.grid.y.centres)[:, None]


class Solver(flat.Solver):
    def _bowed(self, flow: Flow) -> BowedFlow:
        return BowedFlow(flow.grid, flow.physics, flow.walls, flow.psi, flow.theta, bow=self.plan.bow or 0.0)

    def _row(self, flow: Flow, steps: int) -> Solution:
        """Let a row of cells settle. It may never stop, as cells drift from the wide parts to the narrow ones."""
        newton, nusselts = Newton(flow), []
        for _ in range(steps):
            flow = self._relax(newton, flow)
            nusselts.append(flow.balanced().nusselt)
        recent = np.array(nusselts[steps // 2 :])
        mean, error = float(recent.mean()), float(np.ptp(recent))
        is_steady = self._change < STEADY_UNSTEADINESS
        return Solution(flow, flow, mean, error, error < ACCEPTABLE_ERROR * mean, is_steady, float(recent.std()) / mean)

    def solve(self, fixed_lids: bool) -> list[Solution]:
        solutions: list[Solution] = []
        for stage, steps in enumerate(grids.ROW_STEPS):
            self.controls.progress(f"FiPy solves the bowed gap on grid {stage + 1} of {len(grids.ROW_STEPS)}")
            start = self.at_rest(stage, fixed_lids)
            if solutions:
                start = solutions[-1].last.on(start.grid, start.walls)
            elif grids.has_cells(self.plan):
                # The flat gap's flow, with its cells still seeded, is a good start.
                (march := bdf2.March(starts.regular_start(start, self.plan))).run(60 * start.physics.buoyancy_time)
                start = starts.with_rolls(march.flow, 2.7) if self.plan.cell_forcing < 1.1 else march.flow
            flow = self._bowed(start)
            if grids.has_cells(self.plan):
                solutions.append(self._row(flow, steps))
            elif steady := Newton(flow).solve(flow):
                solutions.append(Solution.of_steady(steady))
            else:
                raise DivergedError("FiPy found no steady flow in the bowed gap")
        return solutions

"""The laminar flow by FiPy. Every number that it gives solves FiPy's equations.

The search for the flow that would really form is shared. The compiled march, a thousand times quicker, tests the
stability of a steady state and lets a row of cells develop, which FiPy then takes over. It does not know a user's own
terms, so with those FiPy does that too.
"""

from __future__ import annotations

from dataclasses import replace

from cfd.solvers.fipy import grids
from cfd.solvers.fipy.bdf2 import March
from cfd.solvers.fipy.newton import Newton
from cfd.solvers.flow import Flow, Walls
from cfd.solvers.interface import ACCEPTABLE_ERROR, CYCLES, Solution
from cfd.solvers.planar import bdf2
from cfd.solvers.planar.equations import Equations
from cfd.solvers.planar.newton import Newton as CompiledNewton
from cfd.solvers.planar.search import LaminarSolver
from cfd.solvers.planning import Physics
from cfd.solvers.steady import step_size
from cfd.solvers.time_averaging import STEADY_UNSTEADINESS, TimeStepper, settle, settling_time

#: Cells slide along a row almost freely, which leaves Newton's matrix nearly singular. Implicit steps of this many
#: buoyancy times do not.
ROW_STEP, FEWEST_ROW_STEPS, MOST_ROW_STEPS = 5.0, 3, 12
#: A step is linearised, so one that changes θ by more than this is halved: a cell is forming, or two are merging.
MOST_ROW_CHANGE, SHORTEST_ROW_STEP = 0.1, 0.2


def _implicit_steps(newton: Newton, flow: Flow, buoyancy_times: float) -> Flow:
    stepped = newton.step(flow, flow, buoyancy_times * flow.physics.buoyancy_time)
    if abs(stepped.theta - flow.theta).max() <= MOST_ROW_CHANGE or buoyancy_times < SHORTEST_ROW_STEP:
        return stepped
    return _implicit_steps(newton, _implicit_steps(newton, flow, buoyancy_times / 2), buoyancy_times / 2)


class Solver(LaminarSolver):
    name = "fipy"
    #: In a window: True once FiPy has taken over a flow that the compiled march developed on this grid.
    _taken_over = False
    _change = 0.0

    def steady_solver(self, flow: Flow) -> Newton:
        return Newton(flow, self.controls.extra_terms)

    def _fipy_march(self, flow: Flow) -> March:
        level = next(grid.level for grid in self.grid_plans if grid.cells == flow.grid.size)
        return March(flow, self.steady_solver(flow), grids.STEP_TIMES_LEVEL / level)

    def stepper(self, flow: Flow) -> TimeStepper:
        return self._fipy_march(flow) if self.controls.extra_terms or self._taken_over else bdf2.March(flow)

    def is_stable(self, steady: Flow) -> bool:
        if self.plan.known_steady:
            return True
        # The compiled march would take what is left of FiPy's iteration error for a growing disturbance.
        exact = steady if self.controls.extra_terms else CompiledNewton(Equations.of(steady)).solve(steady)
        return exact is not None and super().is_stable(exact)

    def _announce_march(self, time: float) -> None:
        minutes = max(1, round(grids.marching_seconds(self.grid_plans, time) / 60))
        self.controls.progress(
            f"The flow is unsteady, so FiPy marches in time: about {minutes} min, or more if the mean is slow to"
            " settle. The compiled solver takes seconds."
        )

    def develop(self, start: Flow, from_scratch: bool) -> Solution:
        if self.controls.extra_terms and from_scratch:
            self._announce_march(settling_time(start, False) / start.physics.buoyancy_time)
        return super().develop(start, from_scratch)

    def _relax(self, newton: Newton, flow: Flow) -> Flow:
        relaxed = _implicit_steps(newton, flow, ROW_STEP)
        self._change = flow.grid.mean((relaxed.theta - flow.theta) ** 2) ** 0.5 / ROW_STEP
        return relaxed

    def _steady_row(self, flow: Flow) -> Solution:
        newton = self.steady_solver(flow)
        error = 0.0
        for count in range(1, MOST_ROW_STEPS + 1):
            before = flow.nusselt
            flow = self._relax(newton, flow)
            error = 3 * abs(flow.nusselt - before)
            if (
                count >= FEWEST_ROW_STEPS
                and self._change < STEADY_UNSTEADINESS
                and error < self.tolerance * flow.nusselt
            ):
                break
        return Solution(flow, flow, flow.nusselt, error, error < ACCEPTABLE_ERROR * flow.nusselt)

    def after_march(self, solutions: list[Solution]) -> list[Solution]:
        if self.controls.extra_terms:
            return solutions
        if solutions[-1].steady or self.plan.known_steady:
            return [self._steady_row(solution.last) for solution in solutions]
        self._announce_march(grids.LEAST_TIME)
        least_time = grids.LEAST_TIME * self.plan.physics.buoyancy_time
        return [settle(self._fipy_march(solution.last), self.plan.resolution, least_time) for solution in solutions]

    def start(self, stage: int, fixed_lids: bool, previous: Flow | None) -> None:
        if self._taken_over:
            self._taken_over, self.marches = False, True
        super().start(stage, fixed_lids, previous)

    def take_over(self) -> bool:
        if self._taken_over or not self.marches:
            return False
        self._taken_over, self.marches = True, not (self.plan.known_steady or self.solution().steady)
        self._march = None
        self._intervals = []
        self._duration = grids.LEAST_TIME * self.plan.physics.buoyancy_time / CYCLES
        if self.marches:
            self._announce_march(grids.LEAST_TIME)
        return True

    def advance(self, physics: Physics, walls: Walls) -> Flow:
        if self.marches:
            return super().advance(physics, walls)
        # The walls move on in any case, so one iteration for each cycle is enough once it is near.
        flow = replace(self.flow, walls=walls, physics=physics)
        assert isinstance(self._newton, Newton)
        if self._taken_over:
            self.flow = self._relax(self._newton, flow)
        else:
            self.flow = self._steady_state(flow, 0.05)
            self._change = step_size(flow, self.flow.vector - flow.vector)
        return self.flow

    def is_settled(self) -> bool:
        if self.marches:
            return super().is_settled()
        return self._change < (STEADY_UNSTEADINESS if self._taken_over else 0.5 * self.tolerance)

    def confirm(self, stage: int) -> None:
        if not self._taken_over:
            super().confirm(stage)

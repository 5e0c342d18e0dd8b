"""Find the laminar flow that would really form: a stable steady state if there is one, and else a time march."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from cfd.solvers import time_averaging
from cfd.solvers.flow import Flow, Walls
from cfd.solvers.interface import CYCLES, GapSolver, ReplanError, Solution
from cfd.solvers.patterns import count_cells, regime
from cfd.solvers.planar import stability, starts
from cfd.solvers.planar.equations import Equations
from cfd.solvers.planning import Controls, GridPlan, Physics, Plan
from cfd.solvers.regime import Regime
from cfd.solvers.steady import SteadySolver
from cfd.solvers.time_averaging import Interval, TimeStepper, settling_time


def _is_row(solution: Solution) -> bool:
    return count_cells(solution.last) >= 3 and regime(solution) != Regime.UNSTEADY


def _one_cell_share(cells: int) -> float:
    """Return the share of Nu - 1 that one cell more or less may change: a third of a cell's share."""
    return 1 / (3 * max(cells, 10)) if cells >= 3 else 0.0


class LaminarSolver(GapSolver):
    """The search for the flow. A subclass brings the two methods that it takes: Newton's, and a march in time."""

    model = "laminar"

    def __init__(self, plan: Plan, grid_plans: list[GridPlan], controls: Controls) -> None:
        super().__init__(plan, grid_plans, controls)
        self.marches = plan.surely_has_cells
        self._surely_stable = False
        #: What a second start changed in Nu, on the coarsest grid.
        self._start_effect = 0.0

    @abstractmethod
    def steady_solver(self, flow: Flow) -> SteadySolver:
        """Return Newton's method on this flow's grid."""

    @abstractmethod
    def stepper(self, flow: Flow) -> TimeStepper:
        """Return a march in time that starts from this flow."""

    def _first_steady_state(self, conduction: Flow, tolerance: float = 1e-8) -> Flow | None:
        if self.plan.surely_has_cells:
            return None
        return starts.first_steady_state(conduction, self.plan, self.steady_solver(conduction), tolerance)

    def is_stable(self, steady: Flow) -> bool:
        if self._surely_stable:
            return True
        rate = stability.decay_rate(steady, self.stepper)
        self._surely_stable = stability.holds_on_finer_grids(steady, rate)
        return rate > 0

    def _stable_steady_states(self, first: Flow, finer: list[Flow]) -> list[Solution] | None:
        """Return the steady state on every grid, or None if Newton fails or the finest grid finds it unstable."""
        flows = [first]
        for conduction in finer:
            flow = self.steady_solver(conduction).solve(flows[-1].on(conduction.grid, conduction.walls))
            if flow is None or (not self.is_stable(flow) and conduction is finer[-1]):
                return None
            flows.append(flow)
        return [Solution.of_steady(flow) for flow in flows]

    def develop(self, start: Flow, from_scratch: bool) -> Solution:
        return time_averaging.settle(self.stepper(start), self.plan.resolution, settling_time(start, from_scratch))

    def after_march(self, solutions: list[Solution]) -> list[Solution]:
        """Return the answers to give, from those that the march found."""
        return solutions

    def solve(self, fixed_lids: bool) -> list[Solution]:
        plan = self.plan
        coarsest, *finer = (self.at_rest(stage, fixed_lids) for stage in range(len(self.grid_plans)))
        steady = self._first_steady_state(coarsest)
        other = None
        solutions = steady and self._stable_steady_states(steady, finer)
        if not solutions:
            first = self.develop(starts.noisy_start(coarsest, plan, steady), from_scratch=True)
            if _is_row(first) and not first.steady:
                # A row that keeps changing can still lock into a steady one. A steady row never leaves its state.
                other = self.develop(starts.regular_start(coarsest, plan), from_scratch=True)
                first, other = (other, first) if other.steady else (first, other)
            solutions = [first]
            for conduction in finer:
                start = starts.disturbed(solutions[-1].last.on(conduction.grid, conduction.walls), 0.01, 2 * plan.seed)
                solutions.append(self.develop(start, from_scratch=False))
            solutions = self.after_march(solutions)
        if other is None and _is_row(solutions[-1]):
            other = self.develop(starts.regular_start(coarsest, plan), from_scratch=True)
        self._start_effect = abs(other.nusselt - solutions[0].nusselt) if other else 0.0
        return solutions

    def start(self, stage: int, fixed_lids: bool, previous: Flow | None) -> None:
        conduction = self.at_rest(stage, fixed_lids)
        plan = self.plan
        self._newton = self.steady_solver(conduction)
        self._march: TimeStepper | None = None
        self._intervals: list[Interval] = []
        if previous is not None:
            self.flow = previous.on(conduction.grid, conduction.walls)
            if self.marches:
                self.flow = starts.disturbed(self.flow, 0.01, 2 * plan.seed)
        elif plan.surely_has_cells and plan.roll_forcing <= 1:
            self.flow = starts.regular_start(conduction, plan)
        else:
            # The walls are about to change, so this need not be exact.
            steady = self._first_steady_state(conduction, 3e-2)
            self.marches = self.marches or steady is None
            self.flow = steady if steady and not self.marches else starts.noisy_start(conduction, plan, steady)
        self._duration = settling_time(self.flow, previous is None) / CYCLES

    def advance(self, physics: Physics, walls: Walls) -> Flow:
        flow = replace(self.flow, walls=walls, physics=physics)
        if self.marches:
            self._march = self._march or self.stepper(flow)
            self._march.resume_from(flow)
            self._intervals.append(self._march.run(self._duration))
            self.flow = self._march.flow
            return self._intervals[-1].mean.balanced()
        self.flow = self._steady_state(flow, 1e-6)
        return self.flow

    def _steady_state(self, guess: Flow, tolerance: float) -> Flow:
        if (solved := self._newton.solve(guess, tolerance)) is None:
            self.marches = True
            raise ReplanError(self, self)
        return solved

    def heat_transport(self, flow: Flow) -> sp.csr_array:
        return Equations.of(flow).heat_transport(flow)

    @property
    def _recent(self) -> list[Interval]:
        return self._intervals[len(self._intervals) // 2 :]

    def is_settled(self) -> bool:
        if not self.marches or self._recent[-1].unsteadiness < 10 * time_averaging.FINISHED_UNSTEADINESS:
            return True
        return time_averaging.trend(self._recent) < 1.2

    def is_exhausted(self) -> bool:
        return sum(len(part.times) for part in self._intervals) * self.flow.grid.size > time_averaging.WORK_LIMIT

    def confirm(self, stage: int) -> None:
        if stage and not self.marches and not self.is_stable(self.flow):
            self.marches = True
            raise ReplanError(self, self)

    def solution(self) -> Solution:
        if not (recent := self._recent) or time_averaging.is_steady(recent):
            return Solution.of_steady(self.flow)
        mean = time_averaging.mean_flow(recent)
        signal = np.concatenate([part.nusselt for part in recent])
        return Solution(mean, self.flow, mean.nusselt, steady=False, fluctuation=float(signal.std() / signal.mean()))

    def pattern_error(self, solution: Solution, nusselt: float) -> float:
        return max(_one_cell_share(count_cells(solution.last)) * (nusselt - 1), self._start_effect)

    def is_smooth(self, solutions: Sequence[Solution]) -> bool:
        return len({(max(count_cells(s.last), 3) if s.steady else 0, s.steady) for s in solutions}) == 1

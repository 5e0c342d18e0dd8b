"""A 3-D answer: three runs, each averaged until its mean is known, and the uncertainty from their differences."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np
import scipy.sparse as sp

from cfd.fields import Snapshot
from cfd.numerics.grid import at_middle
from cfd.numerics.richardson import FLOOR, Estimate
from cfd.numerics.time_series import batch_mean, ensemble_mean
from cfd.solvers.flow import Flow, Turbulence, Walls
from cfd.solvers.interface import ACCEPTABLE_ERROR, CYCLES, GapSolver, Solution
from cfd.solvers.periodic3d import grids, transfer
from cfd.solvers.periodic3d.checkpoint import Journal
from cfd.solvers.periodic3d.layout import THETA, W
from cfd.solvers.periodic3d.mesh import Box
from cfd.solvers.periodic3d.runge_kutta import Record, Simulation
from cfd.solvers.planar.equations import Equations
from cfd.solvers.planar.kernels import TURBULENT_PRANDTL
from cfd.solvers.planning import Controls, GridPlan, Physics, Plan
from cfd.solvers.regime import Regime
from cfd.solvers.selection import may_have_two_flows
from cfd.solvers.time_averaging import STEADY_UNSTEADINESS
from glazing import Array

#: Of the first noise in θ. Weak noise lets 2-D cells form first, which are slow to break up.
NOISE = 0.15
#: A cavity's least averaging time is cut into this many intervals.
INTERVALS = 12
#: Beyond so many times that time, a flow in bursts may stop at this relative error.
PATIENCE = ((4, 0.015), (12, 0.04))
#: The longest average in those times: of the first two runs, and of the last, whose error decides the status.
LONGEST, LONGEST_LAST = 12, 36
#: Above this spanwise speed, in units of sqrt(g β ΔT W), a steady flow has rolls.
ROLL_SPEED = 1e-3
#: Root mean square change in θ over an interval. Calm flows stay under 0.02, and chaotic ones pass 0.03.
LEAST_CHAOTIC_CHANGE = 0.025
#: Chaos is made at this many times the Ra, in this many buoyancy times.
STIRRING, STIRRING_TIME = 3, 80


def _disturb(simulation: Simulation, seed: list[int]) -> None:
    box = simulation.box
    noise = np.random.default_rng(seed).standard_normal((*box.grid.shape, box.cells_span), np.float32)
    noise *= NOISE * np.sin(np.pi * box.grid.x.centres)[:, None]
    simulation.set_field(THETA, simulation.field(THETA)[1:-1, 1:-1] + noise)


def stir(simulation: Simulation) -> None:
    """Run a disturbed flow at a higher Ra for a while. Noise alone can die away where chaos, once made, would last."""
    physics = simulation.physics
    simulation.set_conditions(replace(physics, rayleigh=STIRRING * physics.rayleigh), simulation.walls)
    simulation.run(STIRRING_TIME)
    simulation.set_conditions(physics, simulation.walls)


class Solver(GapSolver):
    model, marches, is_chaotic = "3d", True, True
    _journal: Journal

    def __init__(self, plan: Plan, grid_plans: list[GridPlan], controls: Controls) -> None:
        super().__init__(plan, grid_plans, controls)
        self._effort = grids.EFFORTS[plan.resolution]
        # In a window the flow is only a part of U.
        self.tolerance = 2 * self._effort.tolerance
        #: In a window: how far one lasting pattern's Nu may lie from the mean of all, relative to it.
        self._pattern_spread = 0.0

    def _at_rest(self, stage: int, fixed_lids: bool) -> Simulation:
        conduction = self.at_rest(stage, fixed_lids)
        grid = self.grid_plans[stage]
        box = Box(conduction.grid, grid.span, grid.cells_span, fixed_lids, has_sides=self.plan.has_sides)
        return Simulation(box, self.plan.physics, conduction.walls, self.controls.threads)

    def _kept(self, simulation: Simulation, run: str) -> Journal:
        name = hashlib.sha256(repr((self.plan, simulation.box.fixed_lids)).encode()).hexdigest()[:16]
        return Journal(simulation, self.controls.checkpoint and self.controls.checkpoint / f"{name}-{run}.npz")

    def start(self, stage: int, fixed_lids: bool, previous: Flow | None) -> None:
        self._start(stage, fixed_lids, previous, is_stirred=bool(stage) and self._has_lost_chaos)

    def _start(self, stage: int, fixed_lids: bool, previous: Flow | None, is_stirred: bool) -> None:
        self.flow = self.at_rest(stage, fixed_lids)
        self._stage = stage
        simulation = self._at_rest(stage, fixed_lids)
        is_wider = not stage or self.grid_plans[stage].span > self.grid_plans[stage - 1].span
        # Chaos can be one of two lasting states, and is the one that real gaps show, so it is handed on.
        # Where it may last but has died away, it is made anew. After any other steady run the wider one starts
        # afresh, and may form another pattern.
        is_fresh = previous is None or is_stirred or (is_wider and self._is_steady)
        if previous is not None and not is_fresh:
            self.flow = previous.on(self.flow.grid, self.flow.walls)
            transfer.interpolate(self._journal.simulation, simulation)
        if is_wider or is_fresh:
            _disturb(simulation, [self.plan.seed, stage])
        if is_stirred:
            stir(simulation)
        self._journal = self._kept(simulation, f"{stage}-stirred" if is_stirred else str(stage))
        self._settling, self._averaging = grids.durations(self.plan, 0 if is_fresh else stage)
        settling, averaging = grids.durations(self.plan, 0 if is_fresh else stage, in_window=True)
        # The panes need four cycles to settle, and the mean's error needs six samples.
        settling_cycles = min(max(round(CYCLES * settling / (settling + averaging)), 4), CYCLES - 6)
        self.settling_share = settling_cycles / CYCLES
        #: Of one interval.
        self._duration = max(settling / settling_cycles, averaging / (CYCLES - settling_cycles))
        self._skipped = 0

    @property
    def _is_steady(self) -> bool:
        return self._journal.records[-1].unsteadiness < STEADY_UNSTEADINESS

    def _is_calm(self, records: Sequence[Record]) -> bool:
        return max(record.unsteadiness for record in records) * self._duration < LEAST_CHAOTIC_CHANGE

    @property
    def _has_lost_chaos(self) -> bool:
        return may_have_two_flows(self.plan) and self._is_calm(self._journal.records[-3:])

    def _run(self) -> Record:
        record = self._journal.run(self._duration)
        seconds = [grids.stage_seconds(self.plan, stage) for stage in range(len(self.grid_plans))]
        least = (self._settling + self._averaging) / self._duration
        share = len(self._journal.records) / max(1.25 * least, len(self._journal.records) + 1)
        done = (sum(seconds[: self._stage]) + share * seconds[self._stage]) / sum(seconds)
        self.controls.progress(f"3-D run {self._stage + 1} of {len(seconds)}: about {done:.0%} of the work is done")
        return record

    def _average(self) -> None:
        """Run on between isothermal walls until the mean Nu is known well enough."""
        self._duration, records = self._averaging / INTERVALS, self._journal.records
        settling = math.ceil(self._settling / self._duration)
        longest = LONGEST_LAST if self._stage == len(self.grid_plans) - 1 else LONGEST
        while len(records) < settling + longest * INTERVALS:
            self._run()
            # A long run drops more of its start, in case that was the reason for its length.
            self._skipped = max(settling, len(records) // 5)
            if (length := (len(records) - settling) / INTERVALS) >= 1:
                nusselt, error = self._mean_nusselt(records[self._skipped :])
                eased = [allowed for after, allowed in PATIENCE if length >= after]
                if error < max([self._effort.tolerance, *eased]) * nusselt:
                    return

    def solve(self, fixed_lids: bool) -> list[Solution]:
        solutions: list[Solution] = []
        for stage in range(len(self.grid_plans)):
            self.start(stage, fixed_lids, solutions[-1].flow if solutions else None)
            self._average()
            # Else the distance between two flows would pass for an effect of the span.
            if not stage and self._has_lost_chaos:
                self._start(stage, fixed_lids, None, is_stirred=True)
                self._average()
            solutions.append(self.solution())
        if not (others := self._fresh_starts(fixed_lids)):
            return solutions
        # The answer is the mean over patterns, with what the finer grid changed in one of them.
        narrow, coarse, fine = solutions
        mean, error = ensemble_mean(np.array([coarse.nusselt, *others]))
        fine = replace(fine, nusselt=fine.nusselt + mean - coarse.nusselt, error=math.hypot(fine.error, error))
        return [narrow, replace(coarse, nusselt=mean, error=error), fine]

    def _fresh_starts(self, fixed_lids: bool) -> list[float]:
        """Return Nu between isothermal walls on the second grid, from each of several other starts."""
        count = grids.fresh_starts(self.plan)
        settling = grids.durations(self.plan, 0)[0]
        nusselts = []
        for member in range(count):
            self.controls.progress(f"3-D start {member + 1} of {count}, for the spread between patterns of rolls")
            simulation = self._at_rest(1, fixed_lids)
            _disturb(simulation, [self.plan.seed, 1, member + 1])
            journal = self._kept(simulation, f"start-{member}")
            journal.run(settling)
            nusselts.append(journal.run(grids.FRESH_AVERAGING * settling).mean.balanced().nusselt)
        return nusselts

    def confirm(self, stage: int) -> None:
        # A window keeps its one pattern, so its uncertainty takes in the others.
        if stage == 1 and (others := self._fresh_starts(False)):
            self._pattern_spread = ensemble_mean(np.array(others)).uncertainty * len(others) ** 0.5 / fmean(others)

    @staticmethod
    def _mean_nusselt(records: Sequence[Record]) -> Estimate:
        return batch_mean(np.array([record.mean.balanced().nusselt for record in records]))

    def advance(self, physics: Physics, walls: Walls) -> Flow:
        self._journal.simulation.set_conditions(physics, walls)
        self.flow = self._run().mean
        self._skipped = int(self.settling_share * len(self._journal.records))
        return self.flow.balanced()

    def shift_temperature(self, change: Array) -> None:
        # A stored state has had every shift but the one after its last interval.
        if not self._journal.is_replaying:
            self._journal.simulation.add_theta(change)

    def heat_transport(self, flow: Flow) -> sp.csr_array:
        """Return ∂(∂θ/∂t)/∂θ, with the eddies as the diffusivity that carries the mean flux down the mean gradient."""
        grid = flow.grid
        gradient = np.abs(grid.y.widths @ grid.slope_x(flow.theta_with_walls())) / grid.y.length
        eddy = np.clip(flow.nusselt / (gradient + 1e-9) - 1, 0, 10 * abs(flow.nusselt))
        viscosity = np.tile(TURBULENT_PRANDTL * eddy, (grid.y.n, 1))
        return Equations.of(flow).heat_transport(replace(flow, turbulence=Turbulence(viscosity, viscosity, viscosity)))

    def is_settled(self) -> bool:
        return True  # its time average has an error, which says all

    def solution(self) -> Solution:
        records = self._journal.records[self._skipped :]
        mean = records[-1].mean.with_vector(np.mean([record.mean.vector for record in records], axis=0))
        nusselt, error = self._mean_nusselt(records)
        # Each wall is the other turned upside down, so at mid-height both give the same.
        middle = [np.mean([at_middle(flux, mean.grid.y.centres) for flux in r.mean.wall_flux()]) for r in records]
        steady = self._is_steady
        has_rolls = np.abs(self._journal.simulation.field(W)).max() > ROLL_SPEED
        return Solution(
            mean,
            mean,
            nusselt,
            error,
            # The error of an earlier run shows in its difference from the last.
            converged=error < ACCEPTABLE_ERROR * nusselt or self._stage < len(self.grid_plans) - 1,
            steady=steady,
            regime=Regime.UNSTEADY if not steady else Regime.MULTICELLULAR if has_rolls else None,
            storage=float(np.mean([record.storage for record in records])),
            mid_height=batch_mean(np.array(middle)),
            is_nearly_steady=self._is_calm(records),
        )

    def snapshot(self) -> Snapshot:
        return transfer.snapshot(self._journal.simulation)

    def estimate(self, values: Sequence[float], errors: Sequence[float], smooth: bool) -> Estimate:
        """Return the last run's value. Only a steady flow between side walls is calm enough to be extrapolated."""
        narrow, coarse, fine = values
        if smooth:
            correction = (fine - coarse) / (grids.REFINEMENT**2 - 1)
            return Estimate(fine + correction, math.hypot(errors[-1], 1.25 * correction) + FLOOR * abs(fine))
        # At second order, 1.25 times the fine grid's error is the difference between the grids.
        grid_error = 1.25 * (fine - coarse) / (grids.REFINEMENT**2 - 1)
        # Doubling the span is taken to remove two thirds of its error.
        span_error = 0.0 if self.plan.has_sides else (coarse - narrow) / 2
        return Estimate(fine, math.hypot(errors[-1], grid_error, span_error) + FLOOR * abs(fine))

    def is_smooth(self, solutions: Sequence[Solution]) -> bool:
        return self.plan.has_sides and all(solution.steady for solution in solutions[1:])

    def pattern_error(self, solution: Solution, nusselt: float) -> float:
        return max(self._effort.floor * abs(nusselt - 1), self._pattern_spread * nusselt)

"""A 3-D answer: three runs, each averaged until its mean is known, and the uncertainty from their differences."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from cfd.fields import Snapshot
from cfd.numerics.grid import at_middle
from cfd.numerics.richardson import FLOOR, Estimate
from cfd.numerics.time_series import batch_mean
from cfd.results import Regime
from cfd.solvers.compiled.equations import Equations
from cfd.solvers.compiled.kernels import TURBULENT_PRANDTL
from cfd.solvers.flow import Flow, Turbulence, Walls
from cfd.solvers.interface import ACCEPTABLE_ERROR, CYCLES, Controls, GapSolver, Solution
from cfd.solvers.periodic3d import grids, transfer
from cfd.solvers.periodic3d.checkpoint import Journal
from cfd.solvers.periodic3d.layout import THETA, W
from cfd.solvers.periodic3d.mesh import Box
from cfd.solvers.periodic3d.runge_kutta import Record, Simulation
from cfd.solvers.planning import GridPlan, Physics, Plan
from cfd.solvers.time_averaging import STEADY_UNSTEADINESS
from glazing import Array

#: Of the first noise in θ. Weak noise lets 2-D cells form first, which are slow to break up.
NOISE = 0.15
#: A cavity's least averaging time is cut into this many intervals, and may grow to this many times its length.
INTERVALS, LONGEST = 12, 4
#: Above this spanwise speed, in units of sqrt(g β ΔT W), a steady flow has rolls.
ROLL_SPEED = 1e-3


class Solver(GapSolver):
    model, marches = "3d", True
    _journal: Journal

    def __init__(self, plan: Plan, grid_plans: list[GridPlan], controls: Controls) -> None:
        super().__init__(plan, grid_plans, controls)
        self._effort = grids.EFFORTS[plan.resolution]
        # A window's estimate of its error rests on fewer samples, and is wider for the same run.
        self.tolerance = 1.5 * self._effort.tolerance

    def start(self, stage: int, fixed_lids: bool, previous: Flow | None) -> None:
        self.flow, self._stage, grid = self.at_rest(stage, fixed_lids), stage, self.grid_plans[stage]
        conduction, box = self.flow, Box(self.flow.grid, grid.span, grid.cells_span, fixed_lids)
        simulation = Simulation(box, self.plan.physics, conduction.walls, self.controls.threads)
        is_wider = not stage or grid.span > self.grid_plans[stage - 1].span
        # Chaos can be one of two lasting states, and is the one that real gaps show, so it is handed on.
        # After a steady run the wider one starts afresh, and may form another pattern.
        if previous is not None and not (is_wider and self._is_steady):
            self.flow = previous.on(conduction.grid, conduction.walls)
            transfer.interpolate(self._journal.simulation, simulation)
        if is_wider:
            shape = *conduction.grid.shape, grid.cells_span
            noise = np.random.default_rng([self.plan.seed, stage]).standard_normal(shape, np.float32)
            noise *= NOISE * np.sin(np.pi * conduction.grid.x.centres)[:, None]
            simulation.set_field(THETA, simulation.field(THETA)[1:-1, 1:-1] + noise)
        folder, name = self.controls.checkpoint, hashlib.sha256(repr((self.plan, fixed_lids)).encode()).hexdigest()[:16]
        self._journal = Journal(simulation, folder and folder / f"{name}-{stage}.npz")
        self._settling, self._averaging = grids.durations(self.plan, stage)
        #: Of one interval. A window averages over the second half of its cycles.
        self._duration = 2 * max(self._settling, self._averaging) / CYCLES
        self._skipped = 0

    @property
    def _is_steady(self) -> bool:
        return self._journal.records[-1].unsteadiness < STEADY_UNSTEADINESS

    def _run(self) -> Record:
        record = self._journal.run(self._duration)
        seconds = [grids.stage_seconds(self.plan, stage) for stage in range(len(self.grid_plans))]
        least = (self._settling + self._averaging) / self._duration
        share = len(self._journal.records) / max(1.25 * least, len(self._journal.records) + 1)
        done = (sum(seconds[: self._stage]) + share * seconds[self._stage]) / sum(seconds)
        self.controls.progress(f"3-D run {self._stage + 1} of {len(seconds)}: about {done:.0%} of the work is done")
        return record

    def solve(self, fixed_lids: bool) -> list[Solution]:
        solutions: list[Solution] = []
        for stage in range(len(self.grid_plans)):
            self.start(stage, fixed_lids, solutions[-1].flow if solutions else None)
            self._duration, records = self._averaging / INTERVALS, self._journal.records
            settling = math.ceil(self._settling / self._duration)
            while len(records) < settling + LONGEST * INTERVALS:
                self._run()
                # A long run drops more of its start, in case that was the reason for its length.
                self._skipped = max(settling, len(records) // 5)
                if len(records) >= settling + INTERVALS:
                    nusselt, error = self._mean_nusselt(records[self._skipped :])
                    if error < self._effort.tolerance * nusselt:
                        break
            solutions.append(self.solution())
        return solutions

    @staticmethod
    def _mean_nusselt(records: Sequence[Record]) -> Estimate:
        return batch_mean(np.array([record.mean.balanced().nusselt for record in records]))

    def advance(self, physics: Physics, walls: Walls) -> Flow:
        self._journal.simulation.set_conditions(physics, walls)
        self.flow = self._run().mean
        self._skipped = len(self._journal.records) // 2
        return self.flow.balanced()

    def shift_temperature(self, change: Array) -> None:
        # A stored state has had every shift but the one after its last interval.
        if not self._journal.is_replaying:
            self._journal.simulation.add_theta(change)

    def heat_transport(self, flow: Flow) -> sp.csr_array:
        """The eddies count as the diffusivity that carries the mean heat flux down the mean gradient."""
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
        )

    def snapshot(self) -> Snapshot:
        return transfer.snapshot(self._journal.simulation)

    def estimate(self, values: Sequence[float], errors: Sequence[float], smooth: bool) -> Estimate:
        """The last run's value. The runs' noise would make an extrapolation worse than none."""
        narrow, coarse, fine = values
        # At second order, 1.25 times the fine grid's error is the difference between the grids.
        grid_error = 1.25 * (fine - coarse) / (grids.REFINEMENT**2 - 1)
        # Doubling the span is taken to remove two thirds of its error.
        return Estimate(fine, math.hypot(errors[-1], grid_error, (coarse - narrow) / 2) + FLOOR * abs(fine))

    def pattern_error(self, solution: Solution, nusselt: float) -> float:
        return self._effort.floor * abs(nusselt - 1)

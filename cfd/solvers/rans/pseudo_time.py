"""Steady Reynolds-averaged flow: implicit pseudo-time steps of (ψ, θ) together, then of k and ε̃."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cfd.numerics.frontal import Factors
from cfd.solvers.flow import Flow
from cfd.solvers.interface import ACCEPTABLE_ERROR, DivergedError, Solution
from cfd.solvers.planar.equations import Equations
from cfd.solvers.rans import k_epsilon
from cfd.solvers.steady import step_size
from glazing import Array

BATCH = 20
#: Pseudo-time steps, in buoyancy times.
FIRST_STEP, LONGEST_STEP = 1.25, 5.0


class Rans:
    """Iterates on one grid, and keeps its LU factors while the flow stays near the one they were made for."""

    def __init__(self, equations: Equations, closure: str) -> None:
        self.equations = equations
        self.closure = k_epsilon.CLOSURES[closure]
        self._step, self._longest = FIRST_STEP, LONGEST_STEP
        self._factored: tuple[Factors, Array, Array] | None = None
        self._last_change = np.inf
        self.change = np.inf

    def _factors(self, flow: Flow, viscosity: Array, inverse_step: float) -> Factors:
        if self._factored is not None:
            factors, old_viscosity, old_psi = self._factored
            near = np.abs(flow.psi - old_psi).max() < 0.05 * np.abs(old_psi).max()
            if near and np.abs(np.log(viscosity / old_viscosity)).max() < 0.25:
                return factors
        self._factored = Factors(self.equations.jacobian(flow, inverse_step)), viscosity, flow.psi
        return self._factored[0]

    def _iterate_once(self, flow: Flow) -> Flow:
        assert flow.turbulence is not None
        inverse_step = 1 / (self._step * flow.physics.buoyancy_time)
        viscosity = flow.turbulence.viscosity + flow.physics.prandtl
        step = self._factors(flow, viscosity, inverse_step).solve(self.equations.residual(flow))
        size = step_size(flow, step)
        if not np.isfinite(size):
            raise DivergedError("the turbulence iteration blew up")
        flow = flow.with_vector(flow.vector - step * (0.3 / size if size > 0.3 and flow.psi.any() else 1.0))
        updated = k_epsilon.update(flow, inverse_step, self.closure)
        eddy_change = np.abs(np.log((updated.viscosity + flow.physics.prandtl) / viscosity)).max()
        self.change = max(size, eddy_change / 10)
        return replace(flow, turbulence=updated)

    def iterate(self, flow: Flow) -> Flow:
        """Take a batch of steps. If it oscillates, which could kill the turbulence, repeat it with a shorter step."""
        if flow.turbulence is None:
            flow = replace(flow, turbulence=k_epsilon.turbulent_start(flow, self.closure))
        for _ in range(5):
            trial = flow
            for _ in range(BATCH):
                trial = self._iterate_once(trial)
            settling = self.change < self._last_change
            if self.change < 0.2 and (settling or self.change < 0.02 or self._step < FIRST_STEP):
                if settling and self._step < self._longest:
                    self._step = min(2 * self._step, self._longest)
                    self._factored = None
                self._last_change = self.change
                return trial
            self._longest = self._step = self._step / 2
            self._factored = None
        raise DivergedError("the turbulence iteration did not settle, even with a far shorter step")

    def solve(self, flow: Flow, tolerance: float) -> Solution:
        """Iterate until Nu holds still. What still moves at the end is counted as error."""
        history: list[float] = []
        for _ in range(40):
            flow = self.iterate(flow)
            history.append(flow.nusselt)
            if len(history) > 1 and self.change < 0.05 * tolerance:
                moved = np.abs(np.diff(history[-3:]))
                if moved[-1] < 0.02 * tolerance * history[-1]:
                    return Solution(flow, flow, history[-1], 3 * float(moved[-1]))
        recent = np.array(history[-15:])
        error = float(np.ptp(recent))
        return Solution(flow, flow, float(recent.mean()), error, error < ACCEPTABLE_ERROR * history[-1])

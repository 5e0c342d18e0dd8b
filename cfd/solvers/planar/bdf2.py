"""Laminar time marching: second-order backward differences with implicit diffusion.

Each step extrapolates the state, evaluates the exact residual there and solves for a correction
with the matrices of `diagonalisation`, which are factored once for each step size.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cfd.solvers.flow import Flow, zero_padded
from cfd.solvers.interface import DivergedError
from cfd.solvers.planar import kernels
from cfd.solvers.planar.diagonalisation import Implicit
from cfd.solvers.planar.equations import kernel_problem, kernel_state
from cfd.solvers.time_averaging import Interval
from glazing import Array

#: By von Neumann's analysis the scheme is stable to this Courant number, at cell Péclet numbers up to the second.
#: Beyond it the limit falls no faster than their eighth root.
COURANT, SAFE_PECLET = 0.75, 10.0
STEPS_BETWEEN_CHECKS = 60


class March:
    """A running simulation on one grid. The step follows the Courant number."""

    def __init__(self, flow: Flow, courant: float = COURANT) -> None:
        self.time = 0.0
        self.step = math.inf
        self._courant = courant
        self._change = np.zeros_like(kernel_state(flow))
        self._curvature = self._change.astype(np.float32)
        self._implicit = Implicit(flow.grid, flow.walls.lids is not None)
        self._factored: tuple[float, float] | None = None
        self.resume_from(flow)

    def resume_from(self, flow: Flow) -> None:
        """Carry on from a slightly different state, walls or physics on the same grid."""
        self.flow = flow
        self._problem = kernel_problem(flow)
        self._limit = self._stable_step()

    def _stable_step(self) -> float:
        physics = self.flow.physics
        psi = zero_padded(self.flow.psi.T)
        rate = kernels.courant_rate(psi, self._problem.x, self._problem.y, SAFE_PECLET * min(1.0, physics.prandtl))
        # The second limit resolves internal waves, and covers the start from rest.
        return self._courant / max(rate, 3 / physics.buoyancy_time)

    def _set_step(self, step: float) -> None:
        if step != self.step:
            self._change *= step / self.step
            self._curvature *= (step / self.step) ** 2
            self.step = step
        if (key := (step, self._problem.prandtl)) != self._factored:
            self._factored, self._matrices = key, self._implicit.factors(*key)

    def take_steps(self, count: int, step: float) -> tuple[Array, Array]:
        """Take `count` equal steps with no checks. Returns Nu at each, and the sum of the kernels' states."""
        self._set_step(step)
        guessed = kernels.CURVATURE_SHARE * self._curvature.astype(float)
        extrapolated = kernel_state(self.flow) + self._change + guessed
        backward = self._change + 1.5 * guessed
        total = np.zeros_like(extrapolated)
        heat_flow = np.empty(count)
        kernels.advance(extrapolated, backward, self._curvature, total, self._problem, step, self._matrices, heat_flow)
        guessed = kernels.CURVATURE_SHARE * self._curvature.astype(float)
        self._change = backward - 1.5 * guessed
        self.flow = self._flow_of(extrapolated - self._change - guessed)
        self.time += count * step
        return heat_flow / self.flow.grid.y.length, total

    def _flow_of(self, state: Array) -> Flow:
        return replace(self.flow, psi=state[0, 1:-1, 1:-1].T, theta=state[1, 1:-1, 1:-1].T)

    def _checked_steps(self, duration: float) -> tuple[Array, Array]:
        """Take a few steps, repeated with a shorter step if they break the Courant limit or blow up."""
        flow, time, limit = self.flow, self.time, self._limit
        step = self.step if 0.8 * limit <= self.step <= limit else 0.95 * limit
        bound = 1 + 2 * np.abs(flow.theta_with_walls()).max()
        for _ in range(8):
            self._set_step(step)
            change = self._change
            curvature = self._curvature.copy()
            result = self.take_steps(min(STEPS_BETWEEN_CHECKS, math.ceil(duration / step)), step)
            if not np.abs(self.flow.theta).max() < bound:
                self._courant *= 0.9
            elif step < 1.3 * (limit := self._stable_step()):
                self._limit = limit
                return result
            self.flow, self.time, self._change, self._curvature = flow, time, change, curvature
            step /= 2
        raise DivergedError("the time march blew up, even with a far shorter step")

    def run(self, duration: float) -> Interval:
        """March on for `duration`, to the next whole step."""
        start = self.time
        times = []
        nusselt = []
        integral = np.zeros_like(self._change)
        unsteadiness = []
        while self.time < start + duration:
            values, total = self._checked_steps(start + duration - self.time)
            times.append(self.time - self.step * np.arange(len(values))[::-1])
            nusselt.append(values)
            integral += self.step * total
            unsteadiness.append(self.flow.grid.mean(self._change[1, 1:-1, 1:-1].T ** 2) / self.step**2)
        return Interval(
            np.concatenate(times),
            np.concatenate(nusselt),
            self._flow_of(integral / (self.time - start)),
            math.sqrt(np.mean(unsteadiness)) * self.flow.physics.buoyancy_time,
        )

"""Laminar time marching: second-order backward differences with implicit diffusion.

Each step extrapolates the state, evaluates the exact residual there and solves for a correction
with a matrix that is factored once for each step size. That matrix is separable, so it is
diagonalised across the gap and banded along it. For ψ it differs from the true one by terms of
the order of the step; they multiply a second-order correction and vanish in a steady state.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
import scipy.sparse as sp

from cfd import kernels
from cfd.flow import Flow
from cfd.grid import Axis
from glazing import Array

COURANT = 0.8
SAFE_PECLET = 10.0
STEPS_BETWEEN_CHECKS = 60


class DivergedError(ArithmeticError):
    """The solution left the physical range, and a smaller step did not cure it."""


@dataclass(frozen=True, eq=False)
class Stretch:
    """What one stretch of a march recorded."""

    times: Array
    nusselt: Array
    mean: Flow
    #: Root mean square of ∂θ/∂t, per buoyancy time.
    activity: float


def _separable(across: Array, weight: Array, along: sp.csr_array) -> kernels.Separable:
    """Factor across ⊗ I + weight ⊗ along."""
    # The grid is symmetric. Solved together, the two walls' twin modes could turn complex by round-off.
    identity, operator = np.eye(len(across)), np.linalg.solve(weight, across)
    bases = [(identity + sign * identity[::-1])[:, : (len(across) + (sign > 0)) // 2] for sign in (1, -1)]
    halves = [np.linalg.eig(basis.T @ operator @ basis / (basis**2).sum(axis=0)[:, None]) for basis in bases]
    shifts = np.concatenate([half.eigenvalues for half in halves])
    modes = np.hstack([basis @ half.eigenvectors for basis, half in zip(bases, halves, strict=True)])
    if shifts.imag.any():
        raise DivergedError("the implicit matrix has no real modes on this grid")
    # Newer NumPy returns a complex type even for real eigenvalues.
    shifts, modes = shifts.real.copy(), modes.real
    bands = np.zeros((5, along.shape[0]))
    for offset in range(-2, 3):
        bands[offset + 2, max(-offset, 0) : along.shape[0] - max(offset, 0)] = along.diagonal(offset)
    parts = np.linalg.inv(weight @ modes).T, kernels.factor_pentadiagonal(bands, shifts), modes.T
    return kernels.Separable(*(np.ascontiguousarray(part, dtype=np.float32) for part in parts))


def _clamped_fourth_derivative(axis: Axis) -> sp.csr_array:
    return axis.fixed_laplacian @ axis.laplacian + sp.diags_array(axis.wall_gain * axis.no_slip)


class March:
    """A running simulation on one grid. The step follows the Courant number."""

    def __init__(self, flow: Flow, courant: float = COURANT) -> None:
        self.time = 0.0
        self.step = math.inf
        self._courant = courant
        self._change = np.zeros((2, *flow.grid.shape))
        self._metrics = [kernels.Metrics(1 / a.widths, 1 / a.distances, a.weights) for a in (flow.grid.x, flow.grid.y)]
        self.resume_from(flow)

    def resume_from(self, flow: Flow) -> None:
        """Carry on from a slightly different state, walls or physics on the same grid."""
        self.flow = flow
        self._factored_step = math.nan

    def _stable_step(self) -> float:
        x, y = self.flow.grid.x, self.flow.grid.y
        psi = self.flow.vertex_psi()
        diffusivity, rate = min(1.0, self.flow.physics.prandtl), np.zeros(self.flow.grid.shape)
        for flux, step, area in (
            (np.diff(psi, axis=0)[:, 1:], x.widths, y.widths[:, None]),
            (np.diff(psi, axis=1)[1:], y.widths[:, None], x.widths),
        ):
            speed = np.abs(flux) / area
            # Extrapolated convection grows as the fourth power of the Courant number. Diffusion must outweigh that.
            rate += speed / step * np.cbrt(np.maximum(speed * step / (SAFE_PECLET * diffusivity), 1))
        # The second limit resolves internal waves, and covers the start from rest.
        return self._courant / max(float(np.max(rate)), 3 / self.flow.physics.buoyancy_time)

    def _set_step(self, step: float) -> None:
        if step == self._factored_step:
            return
        self._change *= step / self.step
        self.step = self._factored_step = step
        x, y, prandtl = self.flow.grid.x, self.flow.grid.y, self.flow.physics.prandtl
        inertia, identity = 1.5 / step, np.eye(x.n)
        free, fixed = x.laplacian.toarray(), x.fixed_laplacian.toarray()
        self._momentum = _separable(
            prandtl * _clamped_fourth_derivative(x).toarray() - inertia * free,
            inertia * identity - prandtl * (free + fixed),
            prandtl / inertia * _clamped_fourth_derivative(y) - y.laplacian,
        )
        lids = y.laplacian if self.flow.walls.lids is None else y.fixed_laplacian
        self._energy = _separable(inertia * identity - fixed, identity, -lids)

    def take_steps(self, count: int, step: float) -> tuple[Array, Array]:
        """Take `count` equal steps with no checks. Returns Nu at each, and the sum of the states."""
        self._set_step(step)
        flow, physics = self.flow, self.flow.physics
        state = np.stack([flow.psi, flow.theta])
        total, heat_flow = np.zeros_like(state), np.empty(count)
        kernels.advance(
            state,
            self._change,
            total,
            flow.theta_with_walls(),
            flow.walls.lids is not None,
            self._metrics[0],
            self._metrics[1],
            float(physics.prandtl),
            physics.rayleigh * physics.prandtl * np.array(physics.up, dtype=float),
            step,
            self._momentum,
            self._energy,
            heat_flow,
        )
        self.flow = replace(flow, psi=state[0], theta=state[1])
        self.time += count * step
        return heat_flow / flow.grid.y.length, total

    def _checked_steps(self, duration: float) -> tuple[Array, Array]:
        """A few steps, repeated with a shorter step if they break the Courant limit or blow up."""
        flow, time = self.flow, self.time
        limit = self._stable_step()
        step = self.step if 0.7 * limit <= self.step <= limit else 0.9 * limit
        bound = 1 + 2 * np.abs(flow.theta_with_walls()).max()
        for _ in range(8):
            self._set_step(step)
            change = self._change.copy()
            result = self.take_steps(min(STEPS_BETWEEN_CHECKS, math.ceil(duration / step)), step)
            if not np.abs(self.flow.theta).max() < bound:
                self._courant *= 0.9
            elif step < 1.3 * self._stable_step():
                return result
            self.flow, self.time, self._change = flow, time, change
            step /= 2
        raise DivergedError("the time march blew up, even with a far shorter step")

    def run(self, duration: float) -> Stretch:
        """March on for `duration`, to the next whole step."""
        start, times, nusselt = self.time, [], []
        integral, activity = np.zeros_like(self._change), []
        while self.time < start + duration:
            values, total = self._checked_steps(start + duration - self.time)
            times.append(self.time - self.step * np.arange(len(values))[::-1])
            nusselt.append(values)
            integral += self.step * total
            activity.append(self.flow.grid.mean(self._change[1] ** 2) / self.step**2)
        return Stretch(
            np.concatenate(times),
            np.concatenate(nusselt),
            self.flow.with_vector(integral / (self.time - start)),
            math.sqrt(np.mean(activity)) * self.flow.physics.buoyancy_time,
        )

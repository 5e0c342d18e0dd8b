"""The steady equations on one grid: their residual and its exact Jacobian, in the order of `Flow.vector`."""

from __future__ import annotations

from itertools import count

import numpy as np
import scipy.sparse as sp

from cfd.numerics.grid import Grid
from cfd.solvers.flow import Flow, zero_padded
from cfd.solvers.planar import kernels
from glazing import Array


def kernel_problem(flow: Flow) -> kernels.Problem:
    physics = flow.physics
    buoyancy = float(flow.physics.rayleigh * flow.physics.prandtl)
    x = flow.grid.x.stencil
    y = flow.grid.y.stencil
    up_x, up_y = physics.up
    return kernels.Problem(x, y, float(physics.prandtl), buoyancy * up_x, buoyancy * up_y, flow.walls.lids is not None)


def kernel_state(flow: Flow) -> Array:
    state = np.empty((2, flow.grid.x.n + 2, flow.grid.y.n + 2))
    state[0], state[1] = zero_padded(flow.psi).T, flow.theta_with_walls().T
    return state


def _coupled_offsets(nx: int) -> list[int]:
    """Return the offsets in the vector that an equation reaches. ψ has the even places and θ the odd ones."""
    steps = [(abs(i) + abs(j), max(abs(i), abs(j)), 2 * (i + nx * j)) for i in range(-2, 3) for j in range(-2, 3)]
    same_field = {offset for walk, _, offset in steps if walk <= 2}
    buoyancy = {offset + 1 for walk, _, offset in steps if walk <= 1}
    convection = {offset - 1 for _, reach, offset in steps if reach <= 1}
    return sorted(same_field | buoyancy | convection)


class Equations:
    def __init__(self, grid: Grid, fixed_lids: bool) -> None:
        self.grid, self.fixed_lids = grid, fixed_lids
        shape = (2, grid.x.n + 2, grid.y.n + 2)
        self._places = np.arange(np.prod(shape)).reshape(shape)[:, 1:-1, 1:-1].T.ravel()
        offsets = _coupled_offsets(grid.x.n)
        self._stride = next(n for n in count(len(offsets)) if len({offset % n for offset in offsets}) == len(offsets))
        self._offsets = np.array(offsets)

    @classmethod
    def of(cls, flow: Flow) -> Equations:
        return cls(flow.grid, flow.walls.lids is not None)

    def _rates(self, flow: Flow, inverse_step: float, stride: int) -> tuple[Array, Array]:
        eddy = np.zeros((0, 0)) if flow.turbulence is None else zero_padded(flow.turbulence.viscosity.T)
        problem = kernel_problem(flow)
        return kernels.rates(kernel_state(flow), eddy, problem, inverse_step, self._places, self._offsets, stride)

    def residual(self, flow: Flow) -> Array:
        """Return ∂ω/∂t and ∂θ/∂t, which are zero in a steady state."""
        return self._rates(flow, 0.0, 0)[0]

    def jacobian(self, flow: Flow, inverse_step: float = 0.0) -> sp.dia_array:
        """Return the residual's derivative, less the inertia of a backward Euler step. Eddy viscosity is frozen."""
        data = self._rates(flow, inverse_step, self._stride)[1]
        return sp.dia_array((data, self._offsets), shape=(len(self._places),) * 2)

    def heat_transport(self, flow: Flow) -> sp.csr_array:
        """Return ∂(∂θ/∂t)/∂θ with the flow frozen."""
        return self.jacobian(flow).tocsr()[1::2, 1::2]

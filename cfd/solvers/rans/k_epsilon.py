"""Low-Reynolds k-ε models, resolved to the wall, with their published constants.

Buoyancy terms follow Henkes et al. 1991. In the units of `flow`, the kinematic viscosity is Pr.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cfd.numerics.grid import Grid
from cfd.solvers.flow import Flow, Turbulence, zero_padded
from cfd.solvers.planar.kernels import TURBULENT_PRANDTL
from cfd.solvers.rans.line_sweeps import relax
from glazing import Array

C_MU, SIGMA_K, SIGMA_EPSILON = 0.09, 1.0, 1.3
FLOOR = 1e-30
#: Extra inertia, in units of ε/k, for where turbulence reacts far faster than the pseudo-time step.
LOCAL_INERTIA = 0.2


@dataclass(frozen=True)
class Closure:
    """The constants in which the two models differ."""

    c_1: float
    c_2: float
    damping_depth: float
    damping_power: int

    def viscosity_damping(self, reynolds: Array) -> Array:
        """Return the damping function f_μ, from the turbulence Reynolds number k²/(ν ε̃)."""
        return np.exp(-self.damping_depth / (1 + reynolds / 50) ** self.damping_power)

    def with_viscosity(self, energy: Array, dissipation: Array, viscosity: float) -> Turbulence:
        ratio = energy**2 / dissipation
        return Turbulence(energy, dissipation, C_MU * self.viscosity_damping(ratio / viscosity) * ratio)


CLOSURES = {
    "launder-sharma": Closure(1.44, 1.92, 3.4, 2),  # 1974, Lett. Heat Mass Transfer 1:131
    "jones-launder": Closure(1.55, 2.0, 2.5, 1),  # 1972, Int. J. Heat Mass Transfer 15:301
}


def decay_damping(reynolds: Array) -> Array:
    """Return the damping function f_2, from the turbulence Reynolds number."""
    return 1 - 0.3 * np.exp(-(np.minimum(reynolds, 30.0) ** 2))


def wall_distance(grid: Grid) -> Array:
    x, y = (np.minimum(axis.centres, axis.length - axis.centres) for axis in (grid.x, grid.y))
    return np.minimum.outer(y, x)


def turbulent_start(flow: Flow, closure: Closure) -> Turbulence:
    """Return a vigorous first guess: k = 0 always solves the model, so a weak one could decay wrongly."""
    distance = wall_distance(flow.grid)
    shape = np.tanh(distance * max(flow.physics.rayleigh, 1e3) ** 0.25 / 3)
    energy = 0.1 / flow.physics.buoyancy_time**2 * shape**2
    length = np.minimum(2.5 * distance, 0.5)
    return closure.with_viscosity(energy, energy**1.5 / length, flow.physics.prandtl)


def _second_derivatives(field: Array, grid: Grid) -> Array:
    """Return (∂xx)² + (∂yy)² of a field that is zero on the walls."""
    return np.asarray((grid.x.fixed_laplacian @ field.T).T ** 2 + (grid.y.fixed_laplacian @ field) ** 2)


def update(flow: Flow, inverse_step: float, closure: Closure) -> Turbulence:
    """Take one implicit pseudo-time step of k and ε̃ in a frozen mean flow. Every sink is implicit."""
    assert flow.turbulence is not None
    grid, nu = flow.grid, flow.physics.prandtl
    k, epsilon, eddy = flow.turbulence.energy, flow.turbulence.dissipation, flow.turbulence.viscosity
    u, v = flow.velocity()
    u_x, v_x = grid.slope_x(zero_padded(u)), grid.slope_x(zero_padded(v))
    shear = grid.y.laplacian @ flow.psi - (grid.x.laplacian @ flow.psi.T).T
    production = eddy * (4 * u_x**2 + shear**2)

    up_x, up_y = flow.physics.up
    theta = flow.theta_with_walls()
    rise = up_x * grid.slope_x(theta) + up_y * grid.slope_y(theta)
    buoyancy = -flow.physics.rayleigh * nu / TURBULENT_PRANDTL * eddy * rise
    c_3 = np.tanh(np.abs(u * up_x + v * up_y) / (np.abs(u * up_y - v * up_x) + FLOOR))
    gain, loss = np.maximum(buoyancy, 0), np.maximum(-buoyancy, 0)

    root = zero_padded(np.sqrt(k))
    wall_dissipation = 2 * nu * (grid.slope_x(root) ** 2 + grid.slope_y(root) ** 2)
    curvature = 2 * sum(np.gradient(slope, grid.y.centres, axis=0) ** 2 for slope in (u_x, v_x))
    curvature += _second_derivatives(u, grid) + _second_derivatives(v, grid)

    rate = epsilon / k
    source = closure.c_1 * rate * (production + c_3 * gain) + 2 * nu * eddy * curvature
    sink = closure.c_2 * decay_damping(k / (nu * rate)) * rate + closure.c_1 * c_3 * loss / k
    inertia = inverse_step + LOCAL_INERTIA * rate
    psi = flow.vertex_psi()

    def step(old: Array, sigma: float, sink: Array, source: Array) -> Array:
        field = zero_padded(old)
        diffusivity = nu + zero_padded(eddy / sigma)
        relax(field, psi, diffusivity, sink + inertia, source + inertia * old, grid.x.stencil, grid.y.stencil)
        return np.maximum(field[1:-1, 1:-1], FLOOR)

    new_k = step(k, SIGMA_K, rate + (wall_dissipation + loss) / k, production + gain)
    return closure.with_viscosity(new_k, step(epsilon, SIGMA_EPSILON, sink, source), nu)

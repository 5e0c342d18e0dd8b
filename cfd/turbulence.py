"""Low-Reynolds k-ε models, resolved to the wall, with their published constants.

Buoyancy terms follow Henkes et al. 1991. In the units of `flow`, the kinematic viscosity is Pr.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dgbsv

from cfd.equations import TURBULENT_PRANDTL, Equations
from cfd.flow import Flow, Turbulence
from cfd.grid import Grid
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
        """f_μ of the turbulence Reynolds number k²/(ν ε̃)."""
        return np.exp(-self.damping_depth / (1 + reynolds / 50) ** self.damping_power)

    def with_viscosity(self, energy: Array, dissipation: Array, viscosity: float) -> Turbulence:
        ratio = energy**2 / dissipation
        return Turbulence(energy, dissipation, C_MU * self.viscosity_damping(ratio / viscosity) * ratio)


CLOSURES = {
    "launder-sharma": Closure(1.44, 1.92, 3.4, 2),  # 1974, Lett. Heat Mass Transfer 1:131
    "jones-launder": Closure(1.55, 2.0, 2.5, 1),  # 1972, Int. J. Heat Mass Transfer 15:301
}


def decay_damping(reynolds: Array) -> Array:
    """f_2 of the turbulence Reynolds number."""
    return 1 - 0.3 * np.exp(-(np.minimum(reynolds, 30.0) ** 2))


def wall_distance(grid: Grid) -> Array:
    x, y = (np.minimum(axis.centres, axis.length - axis.centres) for axis in (grid.x, grid.y))
    return np.minimum.outer(y, x)


def turbulent_start(flow: Flow, closure: Closure) -> Turbulence:
    """A vigorous first guess: k = 0 always solves the model, so a weak one could decay wrongly."""
    distance = wall_distance(flow.grid)
    shape = np.tanh(distance * max(flow.physics.rayleigh, 1e3) ** 0.25 / 3)
    energy = 0.1 / flow.physics.buoyancy_time**2 * shape**2
    length = np.minimum(2.5 * distance, 0.5)
    return closure.with_viscosity(energy, energy**1.5 / length, flow.physics.prandtl)


def _slope(field: Array, grid: Grid, axis: int) -> Array:
    """Derivative of a field that is zero on the walls."""
    nodes = (grid.y, grid.x)[axis].nodes
    return np.asarray(np.gradient(np.pad(field, 1), nodes, axis=axis)[1:-1, 1:-1])


def _solve_transport(flow: Flow, diffusivity: Array, sink: Array, source: Array) -> Array:
    """Solve u·∇φ - ∇·((ν + diffusivity) ∇φ) + sink φ = source, with φ = 0 on the walls.

    The power-law scheme makes this an M-matrix, so that φ stays positive.
    """
    grid, psi = flow.grid, flow.vertex_psi()
    x, y, (ny, nx) = grid.x, grid.y, grid.shape

    def couplings(eddy: Array, area_over_distance: Array, flux: Array) -> tuple[Array, Array]:
        conductance = (flow.physics.prandtl + eddy) * area_over_distance
        conductance *= np.maximum(1 - 0.1 * np.abs(flux) / conductance, 0) ** 5
        return conductance + np.maximum(flux, 0), conductance + np.maximum(-flux, 0)

    eddy_x = np.pad(diffusivity @ x.interpolation.T, ((0, 0), (1, 1)))
    eddy_y = np.pad(y.interpolation @ diffusivity, ((1, 1), (0, 0)))
    west, east = couplings(eddy_x, np.outer(y.widths, 1 / x.distances), np.diff(psi, axis=0))
    south, north = couplings(eddy_y, np.outer(1 / y.distances, x.widths), -np.diff(psi, axis=1))
    volume = np.outer(y.widths, x.widths)
    diagonal = west[:, :-1] + east[:, 1:] + south[:-1] + north[1:] + sink * volume

    bands = np.zeros((ny, nx, 3 * nx + 1))
    bands[:, :, 2 * nx] = diagonal
    bands[:, :-1, 2 * nx + 1] = -west[:, 1:-1]
    bands[:, 1:, 2 * nx - 1] = -east[:, 1:-1]
    bands[:-1, :, 3 * nx] = -south[1:-1]
    bands[1:, :, nx] = -north[1:-1]
    solution = dgbsv(nx, nx, bands.reshape(grid.size, -1).T, (source * volume).ravel(), overwrite_ab=True)[2]
    return np.maximum(solution.reshape(grid.shape), FLOOR)


def update(flow: Flow, equations: Equations, inverse_step: float, closure: Closure) -> Turbulence:
    """One implicit pseudo-time step of k and ε̃ in a frozen mean flow. Every sink is implicit."""
    assert flow.turbulence is not None
    grid, nu = flow.grid, flow.physics.prandtl
    k, epsilon, eddy = flow.turbulence.energy, flow.turbulence.dissipation, flow.turbulence.viscosity
    u, v = flow.velocity()
    u_x, v_x = _slope(u, grid, 1), _slope(v, grid, 1)
    shear = (equations.shear @ flow.psi.ravel()).reshape(grid.shape)
    production = eddy * (4 * u_x**2 + shear**2)

    up_x, up_y = flow.physics.up
    theta = flow.theta_with_walls()
    rise = up_x * np.gradient(theta, grid.x.nodes, axis=1) + up_y * np.gradient(theta, grid.y.nodes, axis=0)
    buoyancy = -flow.physics.rayleigh * nu * eddy / TURBULENT_PRANDTL * rise[1:-1, 1:-1]
    c_3 = np.tanh(np.abs(u * up_x + v * up_y) / (np.abs(u * up_y - v * up_x) + FLOOR))
    gain, loss = np.maximum(buoyancy, 0), np.maximum(-buoyancy, 0)

    root = np.sqrt(k)
    wall_dissipation = 2 * nu * (_slope(root, grid, 0) ** 2 + _slope(root, grid, 1) ** 2)
    curvature = 2 * sum(np.gradient(slope, grid.y.centres, axis=0) ** 2 for slope in (u_x, v_x))
    for component in (u, v):
        curvature += (component @ grid.x.fixed_laplacian.T) ** 2 + (grid.y.fixed_laplacian @ component) ** 2

    rate = epsilon / k
    source = closure.c_1 * rate * (production + c_3 * gain) + 2 * nu * eddy * curvature
    sink = closure.c_2 * decay_damping(k / (nu * rate)) * rate + closure.c_1 * c_3 * loss / k
    inertia = inverse_step + LOCAL_INERTIA * rate
    new_k = _solve_transport(
        flow, eddy / SIGMA_K, inertia + rate + (wall_dissipation + loss) / k, production + gain + inertia * k
    )
    new_epsilon = _solve_transport(flow, eddy / SIGMA_EPSILON, inertia + sink, source + inertia * epsilon)
    return closure.with_viscosity(new_k, new_epsilon, nu)

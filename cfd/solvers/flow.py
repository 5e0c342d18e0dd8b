"""The state of one gap, and what can be read from it.

Lengths are in gap widths W, time in W²/α and temperature θ in units of the wall difference.
The velocity is (u, v) = (∂ψ/∂y, -∂ψ/∂x).
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from cfd.numerics.grid import Grid, interpolation_matrix
from cfd.solvers.planning import Physics
from glazing import Array

#: Below this peak ratio of eddy to molecular viscosity, the turbulence has decayed.
LAMINAR_VISCOSITY_RATIO = 0.05


def zero_padded(field: Array) -> Array:
    """Return the field with zeros on the walls. `np.pad` would take longer than a time step."""
    padded = np.zeros((field.shape[0] + 2, field.shape[1] + 2))
    padded[1:-1, 1:-1] = field
    return padded


@dataclass(frozen=True, eq=False)
class Walls:
    """Wall temperatures. `lids` holds the lower and the upper row; None is adiabatic."""

    hot: Array
    cold: Array
    lids: Array | None = None

    @classmethod
    def isothermal(cls, grid: Grid, linear_lids: bool) -> Walls:
        lids = np.tile(1 - grid.x.centres, (2, 1)) if linear_lids else None
        return cls(np.ones(grid.y.n), np.zeros(grid.y.n), lids)


@dataclass(frozen=True, eq=False)
class Turbulence:
    """Turbulent energy k, its dissipation ε̃ and the eddy viscosity."""

    energy: Array
    dissipation: Array
    viscosity: Array


@dataclass(frozen=True, eq=False)
class Flow:
    grid: Grid
    physics: Physics
    walls: Walls
    psi: Array
    theta: Array
    turbulence: Turbulence | None = None

    @classmethod
    def at_rest(cls, grid: Grid, physics: Physics, walls: Walls) -> Flow:
        theta = np.outer(walls.hot, 1 - grid.x.centres) + np.outer(walls.cold, grid.x.centres)
        return cls(grid, physics, walls, np.zeros(grid.shape), theta)

    def width(self, y: Array) -> Array:
        """Return the gap's width at these heights, over its mean width."""
        return np.ones_like(y)

    @property
    def is_turbulent(self) -> bool:
        """True for a Reynolds-averaged flow whose turbulence has not decayed."""
        threshold = LAMINAR_VISCOSITY_RATIO * self.physics.prandtl
        return self.turbulence is not None and not self.turbulence.viscosity.max() < threshold

    @property
    def vector(self) -> Array:
        """The unknowns as one vector: ψ and θ of the first cell, then of the next."""
        return np.stack([self.psi, self.theta], axis=-1).ravel()

    def with_vector(self, vector: Array) -> Flow:
        psi, theta = vector.reshape(-1, 2).T.copy().reshape(2, *self.grid.shape)
        return replace(self, psi=psi, theta=theta)

    def theta_with_walls(self) -> Array:
        """Return θ in the cells and on the walls, at `grid.y.nodes` × `grid.x.nodes`."""
        theta = zero_padded(self.theta)
        theta[1:-1, 0], theta[1:-1, -1] = self.walls.hot, self.walls.cold
        theta[0], theta[-1] = theta[1], theta[-2]
        if self.walls.lids is not None:
            theta[[0, -1], 1:-1] = self.walls.lids
        return theta

    def on(self, grid: Grid, walls: Walls) -> Flow:
        """Return this state interpolated to another grid, as a starting point there."""
        across = interpolation_matrix(self.grid.x.nodes, grid.x.centres)
        along = interpolation_matrix(self.grid.y.nodes, grid.y.centres)

        def move(padded: Array) -> Array:
            return np.ascontiguousarray(along @ padded @ across.T)

        def move_quadratic(field: Array) -> Array:
            # Dividing out the square of the wall distance keeps the no-slip wall value right.
            return move(np.pad(field / _wall_bubble(self.grid), 1, mode="edge")) * _wall_bubble(grid)

        turbulence = self.turbulence
        if turbulence is not None:
            fields = (turbulence.energy, turbulence.dissipation, turbulence.viscosity)
            turbulence = Turbulence(*(move(zero_padded(np.sqrt(f))) ** 2 for f in fields))
        return Flow(grid, self.physics, walls, move_quadratic(self.psi), move(self.theta_with_walls()), turbulence)

    def wall_flux(self) -> tuple[Array, Array]:
        """Return the local Nusselt numbers: into the gas at the hot wall, and out of it at the cold wall."""
        distances = self.grid.x.distances
        return (self.walls.hot - self.theta[:, 0]) / distances[0], (self.theta[:, -1] - self.walls.cold) / distances[-1]

    @property
    def nusselt(self) -> float:
        return self.grid.y.mean(self.wall_flux()[0])

    def _net_inflow(self) -> float:
        x, y = self.grid.x, self.grid.y
        hot, cold = self.wall_flux()
        net = (hot - cold) @ y.widths
        if self.walls.lids is not None:
            net += np.sum((self.walls.lids - self.theta[[0, -1]]) @ x.widths / y.distances[[0, -1]])
        return float(net)

    @property
    def heat_imbalance(self) -> float:
        """The net heat flow through all four walls, as a share of the hot wall's."""
        return float(self._net_inflow() / (self.wall_flux()[0] @ self.grid.y.widths))

    def balanced(self) -> Flow:
        """Return the flow with θ shifted evenly, so that the walls take out what they put in.

        Over a short time an unsteady gas stores some heat, or gives some back. In the long run it does neither.
        """
        net = self._net_inflow()
        return replace(self, theta=self.theta + net / (net - replace(self, theta=self.theta + 1)._net_inflow()))

    def vertex_psi(self) -> Array:
        return zero_padded(self.grid.y.interpolation @ (self.grid.x.interpolation @ self.psi.T).T)

    def velocity(self) -> tuple[Array, Array]:
        """Return the velocity (u, v) at the cell centres."""
        psi = zero_padded(self.psi)
        return self.grid.slope_y(psi), -self.grid.slope_x(psi)


def _wall_bubble(grid: Grid) -> Array:
    def factor(centres: Array, length: float) -> Array:
        return (np.tanh(10 * centres) * np.tanh(10 * (length - centres))) ** 2

    return np.outer(factor(grid.y.centres, grid.y.length), factor(grid.x.centres, grid.x.length))

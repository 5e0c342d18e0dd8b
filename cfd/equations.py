"""The discrete Boussinesq equations as sparse matrices, with their exact Jacobian.

The unknowns are ψ then θ, cell by cell. `plain_fipy` states the same equations as FiPy terms.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
import scipy.sparse as sp

from cfd.flow import Flow, Physics
from cfd.grid import Grid
from glazing import Array

TURBULENT_PRANDTL = 0.9


def scale_rows(matrix: sp.csr_array, factors: Array) -> sp.csr_array:
    data = matrix.data * np.repeat(factors, np.diff(matrix.indptr))
    return sp.csr_array((data, matrix.indices, matrix.indptr), shape=matrix.shape)


class Equations:
    """Everything about the equations that depends on the grid and the kind of lid alone."""

    def __init__(self, grid: Grid, fixed_lids: bool) -> None:
        x, y = grid.x, grid.y
        self.grid, self.fixed_lids = grid, fixed_lids
        # Inner faces are numbered x-faces first, then y-faces.
        self.divergence = sp.hstack([grid.along_x(x.divergence), grid.along_y(y.divergence)], format="csr")
        self.average = sp.vstack([grid.along_x(x.average), grid.along_y(y.average)], format="csr")
        slope_x, slope_y = x.divergence @ x.interpolation, y.divergence @ y.interpolation
        #: Face velocities as differences of ψ at the vertices: free of divergence to round-off.
        self.face_velocity = sp.vstack(
            [sp.kron(slope_y, x.interpolation, format="csr"), -sp.kron(y.interpolation, slope_x, format="csr")],
            format="csr",
        )
        self.vorticity = -(grid.along_x(x.laplacian) + grid.along_y(y.laplacian))
        self.face_vorticity = self.average @ self.vorticity

        fixed_laplacian = -self.vorticity - sp.diags_array(np.add.outer(y.wall_gain, x.wall_gain).ravel())
        no_slip = np.add.outer(y.wall_gain * y.no_slip, x.wall_gain * x.no_slip).ravel()
        self.viscous = fixed_laplacian @ self.vorticity - sp.diags_array(no_slip)
        if fixed_lids:
            self.conduction = fixed_laplacian
        else:
            self.conduction = -self.vorticity - sp.diags_array(np.tile(x.wall_gain, y.n))
            ends = np.zeros(y.n)
            ends[[0, -1]] = -1 / y.widths[0], 1 / y.widths[-1]
            slope_y = slope_y + sp.diags_array(ends)
        self.slope_x, self.slope_y = grid.along_x(slope_x), grid.along_y(slope_y)

    def _wall_terms(self, flow: Flow) -> tuple[Array, Array]:
        """What the wall temperatures add to the buoyant torque and to conduction."""
        x, y, walls = self.grid.x, self.grid.y, flow.walls
        up_x, up_y = flow.physics.up
        torque, heat = np.zeros((2, *self.grid.shape))
        for side, sign, wall in ((0, -1, walls.hot), (-1, 1, walls.cold)):
            torque[:, side] += sign * up_y * wall / x.widths[side]
            heat[:, side] += wall * x.wall_gain[side]
        if walls.lids is not None:
            for side, sign in ((0, -1), (-1, 1)):
                torque[side] -= sign * up_x * walls.lids[side] / y.widths[side]
                heat[side] += walls.lids[side] * y.wall_gain[side]
        return torque.ravel(), heat.ravel()

    def residual(self, flow: Flow) -> Array:
        """(∂ω/∂t, ∂θ/∂t): zero in a steady state."""
        psi, theta, physics = flow.psi.ravel(), flow.theta.ravel(), flow.physics
        up_x, up_y = physics.up
        torque, heat = self._wall_terms(flow)
        torque += up_y * (self.slope_x @ theta) - up_x * (self.slope_y @ theta)
        velocity = self.face_velocity @ psi
        spin = physics.prandtl * (self.viscous @ psi + physics.rayleigh * torque)
        spin -= self.divergence @ (velocity * (self.face_vorticity @ psi))
        heat_flux = velocity * (self.average @ theta)
        if flow.turbulence is not None:
            viscosity = flow.turbulence.viscosity.ravel()
            for outer, place, inner in self._stress_terms:
                spin += outer @ ((place @ viscosity) * (inner @ psi))
            heat_flux -= self._eddy_diffusivity(viscosity) * (self.gradient @ theta)
        heat += self.conduction @ theta - self.divergence @ heat_flux
        return np.concatenate([spin, heat])

    def heat_transport(self, flow: Flow) -> sp.csr_array:
        """∂(∂θ/∂t)/∂θ with the flow held fixed."""
        flux = scale_rows(self.average, self.face_velocity @ flow.psi.ravel())
        if flow.turbulence is not None:
            flux = flux - scale_rows(self.gradient, self._eddy_diffusivity(flow.turbulence.viscosity.ravel()))
        return self.conduction - self.divergence @ flux

    def jacobian(self, flow: Flow, inverse_step: float = 0.0) -> sp.csr_array:
        """Derivative of the residual, less the inertia of a backward Euler step. Eddy viscosity is held fixed."""
        psi, theta = flow.psi.ravel(), flow.theta.ravel()
        spin_flux = scale_rows(self.face_vorticity, self.face_velocity @ psi)
        spin_flux = spin_flux + scale_rows(self.face_velocity, self.face_vorticity @ psi)
        spin = flow.physics.prandtl * self.viscous - self.divergence @ spin_flux
        if flow.turbulence is not None:
            for outer, place, inner in self._stress_terms:
                spin = spin + outer @ scale_rows(inner, place @ flow.turbulence.viscosity.ravel())
        heat = self.heat_transport(flow)
        if inverse_step:
            spin = spin - inverse_step * self.vorticity
            heat = heat - inverse_step * sp.eye_array(self.grid.size, format="csr")
        carried = self.divergence @ scale_rows(self.face_velocity, -(self.average @ theta))
        return sp.block_array([[spin, self._buoyancy(flow.physics)], [carried, heat]], format="csr")

    def _buoyancy(self, physics: Physics) -> sp.csr_array:
        up_x, up_y = physics.up
        return physics.rayleigh * physics.prandtl * (up_y * self.slope_x - up_x * self.slope_y)

    def _eddy_diffusivity(self, viscosity: Array) -> Array:
        return np.asarray(self.interpolation @ viscosity / TURBULENT_PRANDTL)

    @cached_property
    def gradient(self) -> sp.csr_array:
        grid = self.grid
        return sp.vstack([grid.along_x(grid.x.gradient), grid.along_y(grid.y.gradient)], format="csr")

    @cached_property
    def interpolation(self) -> sp.csr_array:
        grid = self.grid
        return sp.vstack([grid.along_x(grid.x.interpolation), grid.along_y(grid.y.interpolation)], format="csr")

    @cached_property
    def shear(self) -> sp.csr_array:
        """∂u/∂y + ∂v/∂x from ψ."""
        return self.grid.along_y(self.grid.y.laplacian) - self.grid.along_x(self.grid.x.laplacian)

    @cached_property
    def _stress_terms(self) -> list[tuple[sp.csr_array, sp.csr_array, sp.csr_array]]:
        """Curl of the Reynolds stress: (∂xx - ∂yy)(νt (ψyy - ψxx)) - 4 ∂xy(νt ψxy), the last at the vertices."""
        grid, x, y = self.grid, self.grid.x, self.grid.y
        return [
            (
                grid.along_x(x.fixed_laplacian) - grid.along_y(y.fixed_laplacian),
                sp.eye_array(grid.size, format="csr"),
                self.shear,
            ),
            (
                -4 * sp.kron(y.divergence, x.divergence, format="csr"),
                sp.kron(y.interpolation, x.interpolation, format="csr"),
                sp.kron(y.gradient, x.gradient, format="csr"),
            ),
        ]

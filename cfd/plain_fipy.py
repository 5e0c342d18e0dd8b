"""The laminar equations as plain FiPy terms.

This is the readable statement of the model. Tests use it to certify the fast path, and benchmarks time it.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from cfd.flow import Flow
from cfd.grid import fipy
from glazing import Array


class PlainCavity:
    """∂ω/∂t + ∇·(u ω) = Pr ∇²ω + Ra Pr (∇θ × up),  ∇²ψ = -ω,  ∂θ/∂t + ∇·(u θ) = ∇²θ."""

    def __init__(self, start: Flow) -> None:
        self.grid, physics = start.grid, start.physics
        self.mesh = mesh = fipy.Grid2D(dx=self.grid.x.widths, dy=self.grid.y.widths)
        self.psi = psi = fipy.CellVariable(mesh=mesh, value=start.psi.ravel(), hasOld=True)
        self.theta = theta = fipy.CellVariable(mesh=mesh, value=start.theta.ravel(), hasOld=True)
        # ψ keeps FiPy's default boundary condition, no normal gradient.
        self.omega = omega = fipy.CellVariable(mesh=mesh, value=-psi.faceGrad.divergence.value, hasOld=True)
        self.velocity = fipy.FaceVariable(mesh=mesh, rank=1, value=0.0)
        theta.constrain(1.0, mesh.facesLeft)
        theta.constrain(0.0, mesh.facesRight)
        if start.walls.lids is not None:
            theta.constrain(1 - mesh.faceCenters[0], mesh.facesTop | mesh.facesBottom)

        # On a wall ω = -2 ψ / d², with ψ and d of the wall cell. Its diffusive flux enters as two sources.
        distance = np.where(mesh.facesLeft | mesh.facesRight, self.grid.x.distances[0], self.grid.y.distances[0])
        outward = mesh.exteriorFaces * mesh.faceNormals
        wall_gain, no_slip = (outward / distance).divergence, (2 * outward / distance**3).divergence
        up_x, up_y = physics.up
        torque = physics.rayleigh * physics.prandtl * (up_y * theta.grad[0] - up_x * theta.grad[1])

        self._spin = (
            fipy.DiffusionTerm(physics.prandtl, var=omega)
            - fipy.ImplicitSourceTerm(physics.prandtl * wall_gain, var=omega)
            - fipy.ImplicitSourceTerm(physics.prandtl * no_slip, var=psi)
            - fipy.CentralDifferenceConvectionTerm(self.velocity, var=omega)
            + torque
        )
        self._heat = fipy.DiffusionTerm(1.0, var=theta) - fipy.CentralDifferenceConvectionTerm(self.velocity, var=theta)
        self._stream = fipy.DiffusionTerm(1.0, var=psi) + fipy.ImplicitSourceTerm(1.0, var=omega)
        self._flow = (fipy.TransientTerm(var=omega) == self._spin) & self._stream
        self._energy = fipy.TransientTerm(var=theta) == self._heat
        self._update_velocity()

    def _update_velocity(self) -> None:
        """Differences of ψ between each face's two vertices, where ψ is interpolated, and zero on the walls."""
        x, y = self.grid.x, self.grid.y
        vertex = np.pad(y.interpolation @ self.psi.value.reshape(self.grid.shape) @ x.interpolation.T, 1)
        u, v = np.diff(vertex, axis=0) / y.widths[:, None], -np.diff(vertex, axis=1) / x.widths
        # FiPy numbers the horizontal faces first.
        self.velocity.value = [np.concatenate([0 * v.ravel(), u.ravel()]), np.concatenate([v.ravel(), 0 * u.ravel()])]

    @staticmethod
    def _solver() -> Any:
        # FiPy's default tolerance would freeze a slowly changing field.
        return fipy.LinearLUSolver(tolerance=1e-12, criterion="RHS", iterations=2)

    def step(self, duration: float) -> None:
        """One backward Euler step, with the velocity of the step before."""
        for variable in (self.psi, self.omega, self.theta):
            variable.updateOld()
        self._energy.solve(dt=duration, solver=self._solver())
        self._flow.solve(dt=duration, solver=self._solver())
        self._update_velocity()

    def rates(self) -> Array:
        """(∂ω/∂t, ∂θ/∂t) in every cell of the present state."""
        spin = self._flow.justResidualVector(dt=1e30).reshape(2, -1)[0]
        heat = self._energy.justResidualVector(dt=1e30)
        return np.asarray(-np.array([spin, heat]) / self.mesh.cellVolumes).T.ravel()

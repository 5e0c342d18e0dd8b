"""A gap's state as FiPy variables on a FiPy mesh."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cfd.numerics.fipy_setup import fipy
from cfd.numerics.grid import Grid, interpolation_matrix
from cfd.solvers.flow import Flow
from glazing import Array


def on_faces(horizontal: Array, vertical: Array) -> Array:
    """Return values on all of the mesh's faces in FiPy's order, which has the horizontal ones first."""
    return np.concatenate([horizontal.ravel(), vertical.ravel()])


class StreamMesh:
    """A FiPy mesh, with the operations that a stream function needs."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.mesh = fipy.Grid2D(dx=grid.x.widths, dy=grid.y.widths)
        self._to_faces = [interpolation_matrix(axis.centres, axis.faces) for axis in (grid.x, grid.y)]

    def curl(self, at_vertices: Array) -> Array:
        """Return the curl (∂/∂y, -∂/∂x) normal to each face, from its two vertices, so that it has no divergence."""
        across = np.diff(at_vertices, axis=0) / self.grid.y.widths[:, None]
        along = -np.diff(at_vertices, axis=1) / self.grid.x.widths
        return np.array([on_faces(0 * along, across), on_faces(along, 0 * across)])

    def at_vertices(self, values: Array) -> Array:
        return np.asarray(self._to_faces[1] @ values.reshape(self.grid.shape) @ self._to_faces[0].T)

    def outflow(self, coefficient: Array, values: Array) -> Array:
        """Return the value of FiPy's central convection term, with closed walls. Building the term takes far longer."""
        ny, nx = self.grid.shape
        field = values.reshape(self.grid.shape)
        along = coefficient[1, : (ny + 1) * nx].reshape(ny + 1, nx)[1:-1] * (field[1:] + field[:-1]) / 2
        across = coefficient[0, (ny + 1) * nx :].reshape(ny, nx + 1)[:, 1:-1] * (field[:, 1:] + field[:, :-1]) / 2
        rise = np.diff(along, axis=0, prepend=0, append=0) / self.grid.y.widths[:, None]
        return np.asarray(rise + np.diff(across, axis=1, prepend=0, append=0) / self.grid.x.widths).ravel()


class GasVariables(StreamMesh):
    """A gap's state in FiPy: the cell variables `psi`, `omega` and `theta`, and the face variable `velocity`.

    x runs from the hot wall at 0 to the cold one at 1. `buoyancy` is Ra Pr, and `up` the unit vector against gravity.
    """

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow.grid)
        grid, mesh = self.grid, self.mesh
        self.psi, self.omega, self.theta = (fipy.CellVariable(mesh=mesh, value=0.0, hasOld=True) for _ in range(3))
        self.velocity = fipy.FaceVariable(mesh=mesh, rank=1, value=0.0)
        self.prandtl = fipy.Variable(1.0)
        self.buoyancy = fipy.Variable(0.0)
        self.up = flow.physics.up
        sides = mesh.facesLeft | mesh.facesRight
        self.wall_distance = np.where(sides, grid.x.distances[0], grid.y.distances[0])
        # Where the gap's width varies, x is in the local one.
        nx = grid.x.n
        at_cells, at_faces = flow.width(grid.y.centres), flow.width(grid.y.faces)
        self.width = fipy.CellVariable(mesh=mesh, value=np.repeat(at_cells, nx))
        self.stretch = fipy.FaceVariable(
            mesh=mesh, value=on_faces(np.repeat(at_faces, nx), np.repeat(1 / at_cells, nx + 1))
        )
        self.true_wall_distance = self.wall_distance / np.where(sides, self.stretch.value, 1)
        self._wall_theta = fipy.FaceVariable(mesh=mesh, value=0.0)
        self.theta.constrain(self._wall_theta, sides if flow.walls.lids is None else mesh.exteriorFaces)
        self.load(flow)

    def load(self, flow: Flow) -> None:
        theta = flow.theta_with_walls()
        self._flow = flow
        self._wall_theta.value = on_faces(np.delete(theta, 1, axis=0)[:, 1:-1], np.delete(theta, 1, axis=1)[1:-1])
        self.prandtl.value = flow.physics.prandtl
        self.buoyancy.value = flow.physics.rayleigh * flow.physics.prandtl
        self.psi.value, self.theta.value = flow.psi.ravel(), flow.theta.ravel()
        y = self.grid.y
        at_cells, at_faces = flow.width(y.centres)[:, None], flow.width(y.faces[1:-1])
        slopes = np.diff(flow.psi, axis=0) * (at_faces / y.distances[1:-1])[:, None]
        along = np.diff(slopes, axis=0, prepend=0, append=0) / y.widths[:, None]
        self.omega.value = -((along + flow.psi @ self.grid.x.laplacian.T / at_cells) / at_cells).ravel()
        self.velocity.value = self.curl(flow.vertex_psi())

    def flow(self) -> Flow:
        psi, theta = (np.array(variable.value).reshape(self.grid.shape) for variable in (self.psi, self.theta))
        return replace(self._flow, psi=psi, theta=theta)

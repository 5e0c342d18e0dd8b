"""Stretched tensor grids. Each axis takes its diffusion matrix from FiPy, once."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from glazing import Array

os.environ.setdefault("FIPY_SOLVERS", "scipy")

import fipy


@dataclass(frozen=True)
class Spacing:
    """Cell sizes along one axis: `wall` at each end, growing by `growth` a cell towards `core`."""

    length: float
    wall: float
    growth: float
    core: float

    def _count_to(self, s: Array) -> Array:
        def from_end(distance: Array | float) -> Array:
            return np.asarray(np.log1p(self.growth * distance / self.wall) / self.growth)

        return s / self.core + from_end(s) + from_end(self.length) - from_end(self.length - s)

    @property
    def count(self) -> float:
        return float(self._count_to(np.array(self.length)))

    @cached_property
    def _mapping(self) -> tuple[Array, Array]:
        s = self.length * (1 - np.cos(np.linspace(0, np.pi, 20001))) / 2
        return self._count_to(s), s

    def faces(self, cells: int) -> Array:
        """Face positions. One smooth mapping serves every `cells`, as extrapolation requires."""
        return np.interp(np.linspace(0, self.count, cells + 1), *self._mapping)


class Stencil(NamedTuple):
    """An axis as the compiled loops take it."""

    #: Each cell's diffusive link to the node below it and the node above it, walls included.
    lower: Array
    upper: Array
    per_width: Array
    #: For each face: 1 / the distance across it, and the upper node's share in interpolation to it.
    per_distance: Array
    weight: Array


class Axis:
    """One direction of a grid, with its operators as small sparse matrices."""

    def __init__(self, faces: Array, laplacian: sp.csr_array) -> None:
        self.faces, self.widths, self.centres = faces, np.diff(faces), (faces[1:] + faces[:-1]) / 2
        self.n = len(self.widths)
        self.length = float(faces[-1] - faces[0])
        #: Cell centres with the two walls, and the distance across each face.
        self.nodes = np.concatenate([faces[:1], self.centres, faces[-1:]])
        self.distances = np.diff(self.nodes)
        #: Share of the upper node in linear interpolation to each face.
        self.weights = (faces - self.nodes[:-1]) / self.distances
        #: Second derivative with no flux through the walls.
        self.laplacian = laplacian
        #: What a fixed wall value adds to it: wall_gain * (wall value - cell value).
        self.wall_gain = np.zeros(self.n)
        self.wall_gain[0] += 1 / (self.distances[0] * self.widths[0])
        self.wall_gain[-1] += 1 / (self.distances[-1] * self.widths[-1])

    @cached_property
    def stencil(self) -> Stencil:
        lower = np.concatenate([self.wall_gain[:1], self.laplacian.diagonal(-1)])
        upper = np.concatenate([self.laplacian.diagonal(1), self.wall_gain[-1:]])
        return Stencil(lower, upper, 1 / self.widths, 1 / self.distances, self.weights)

    @cached_property
    def interpolation(self) -> sp.csr_array:
        """From cell centres to the inner faces."""
        return interpolation_matrix(self.centres, self.faces[1:-1])

    @cached_property
    def fixed_laplacian(self) -> sp.csr_array:
        """Second derivative of a field that is zero on the walls."""
        return sp.csr_array(self.laplacian - sp.diags_array(self.wall_gain))

    def slope(self, values: Array) -> Array:
        """Derivative at the cell centres, of the parabola through values on the nodes. They run along the last axis."""
        below, above = self.distances[:-1], self.distances[1:]
        rise = values[..., 1:] - values[..., :-1]
        return rise[..., :-1] * (above / below / (above + below)) + rise[..., 1:] * (below / above / (above + below))

    def mean(self, values: Array) -> float:
        return float(values @ self.widths / self.length)


def make_axes(*all_faces: Array) -> list[Axis]:
    """Axes with these faces. They lie end to end in one FiPy mesh, because each term has a high fixed cost."""
    mesh = fipy.Grid1D(dx=np.concatenate([np.diff(faces) for faces in all_faces]))
    joints = np.cumsum([0, *(len(faces) - 1 for faces in all_faces)])
    is_open = np.ones(mesh.numberOfFaces)
    is_open[joints] = 0
    term = fipy.DiffusionTerm(fipy.FaceVariable(mesh=mesh, value=is_open))
    term.cacheMatrix()
    term.justResidualVector(var=fipy.CellVariable(mesh=mesh, value=0.0))
    laplacian = sp.csr_array(sp.diags_array(1 / np.array(mesh.cellVolumes)) @ term.matrix.matrix)
    return [Axis(faces, laplacian[a:b, a:b]) for faces, a, b in zip(all_faces, joints, joints[1:], strict=False)]


@dataclass(frozen=True, eq=False)
class Grid:
    """x runs from the hot wall to the cold wall, y along them. Fields have shape (ny, nx)."""

    x: Axis
    y: Axis

    @property
    def shape(self) -> tuple[int, int]:
        return self.y.n, self.x.n

    @property
    def size(self) -> int:
        return self.y.n * self.x.n

    def mean(self, field: Array) -> float:
        return self.y.mean(field @ self.x.widths) / self.x.length

    def slope_x(self, with_walls: Array) -> Array:
        return self.x.slope(with_walls[1:-1])

    def slope_y(self, with_walls: Array) -> Array:
        return self.y.slope(with_walls[:, 1:-1].T).T


def interpolation_matrix(source: Array, target: Array) -> sp.csr_array:
    """Linear interpolation between two sorted sets of points, constant beyond the ends."""
    upper = np.clip(np.searchsorted(source, target), 1, len(source) - 1)
    share = np.clip((target - source[upper - 1]) / (source[upper] - source[upper - 1]), 0, 1)
    weights, columns = np.array([1 - share, share]).T.ravel(), np.array([upper - 1, upper]).T.ravel()
    return sp.csr_array((weights, columns, 2 * np.arange(len(target) + 1)), shape=(len(target), len(source)))


def overlap_matrix(source_faces: Array, target_faces: Array) -> sp.csr_array:
    """Mean over each target cell of a field that is constant in each source cell."""
    edges = np.union1d(source_faces, target_faces)
    middles = (edges[1:] + edges[:-1]) / 2
    rows = np.clip(np.searchsorted(target_faces, middles) - 1, 0, len(target_faces) - 2)
    columns = np.clip(np.searchsorted(source_faces, middles) - 1, 0, len(source_faces) - 2)
    return sp.csr_array(
        (np.diff(edges) / np.diff(target_faces)[rows], (rows, columns)),
        shape=(len(target_faces) - 1, len(source_faces) - 1),
    )

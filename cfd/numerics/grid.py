"""Stretched tensor grids, their finite-volume operators, and mappings between them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from glazing import Array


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

    def __init__(self, faces: Array) -> None:
        self.faces = faces
        self.widths = np.diff(faces)
        self.centres = (faces[1:] + faces[:-1]) / 2
        self.n = len(self.widths)
        self.length = float(faces[-1] - faces[0])
        #: Cell centres with the two walls, and the distance across each face.
        self.nodes = np.concatenate([faces[:1], self.centres, faces[-1:]])
        self.distances = np.diff(self.nodes)
        #: Share of the upper node in linear interpolation to each face.
        self.weights = (faces - self.nodes[:-1]) / self.distances
        #: What a fixed wall value adds to it: wall_gain * (wall value - cell value).
        self.wall_gain = np.zeros(self.n)
        self.wall_gain[0] += 1 / (self.distances[0] * self.widths[0])
        self.wall_gain[-1] += 1 / (self.distances[-1] * self.widths[-1])

    @cached_property
    def stencil(self) -> Stencil:
        lower, upper = 1 / (self.distances[:-1] * self.widths), 1 / (self.distances[1:] * self.widths)
        return Stencil(lower, upper, 1 / self.widths, 1 / self.distances, self.weights)

    @cached_property
    def laplacian(self) -> sp.csr_array:
        """The matrix of the second derivative, with no flux through the walls."""
        lower, upper = self.stencil.lower[1:], self.stencil.upper[:-1]
        diagonal = -np.append(upper, 0) - np.append(0, lower)
        return sp.diags_array([lower, diagonal, upper], offsets=[-1, 0, 1], format="csr")

    @cached_property
    def interpolation(self) -> sp.csr_array:
        """The matrix that interpolates from cell centres to the inner faces."""
        return interpolation_matrix(self.centres, self.faces[1:-1])

    @cached_property
    def fixed_laplacian(self) -> sp.csr_array:
        """The matrix of the second derivative, for a field that is zero on the walls."""
        return sp.csr_array(self.laplacian - sp.diags_array(self.wall_gain))

    def slope(self, values: Array) -> Array:
        """Return the derivative at the cell centres, by parabolas through values on the nodes of the last axis."""
        below, above = self.distances[:-1], self.distances[1:]
        rise = values[..., 1:] - values[..., :-1]
        return rise[..., :-1] * (above / below / (above + below)) + rise[..., 1:] * (below / above / (above + below))

    def mean(self, values: Array) -> float:
        return float(values @ self.widths / self.length)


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
    """Return the matrix that interpolates linearly between two sorted sets of points, constant beyond the ends."""
    upper = np.clip(np.searchsorted(source, target), 1, len(source) - 1)
    share = np.clip((target - source[upper - 1]) / (source[upper] - source[upper - 1]), 0, 1)
    weights, columns = np.array([1 - share, share]).T.ravel(), np.array([upper - 1, upper]).T.ravel()
    return sp.csr_array((weights, columns, 2 * np.arange(len(target) + 1)), shape=(len(target), len(source)))


def overlap_matrix(source_faces: Array, target_faces: Array) -> sp.csr_array:
    """Return the matrix that averages, over each target cell, a field that is constant in each source cell."""
    edges = np.union1d(source_faces, target_faces)
    middles = (edges[1:] + edges[:-1]) / 2
    rows = np.clip(np.searchsorted(target_faces, middles) - 1, 0, len(target_faces) - 2)
    columns = np.clip(np.searchsorted(source_faces, middles) - 1, 0, len(source_faces) - 2)
    return sp.csr_array(
        (np.diff(edges) / np.diff(target_faces)[rows], (rows, columns)),
        shape=(len(target_faces) - 1, len(source_faces) - 1),
    )


def at_middle(values: Array, positions: Array) -> Array:
    """Interpolate along the first axis to the middle of `positions`."""
    centre = (positions[0] + positions[-1]) / 2
    upper = max(int(np.searchsorted(positions, centre)), 1)
    share = (centre - positions[upper - 1]) / (positions[upper] - positions[upper - 1])
    return np.asarray((1 - share) * values[upper - 1] + share * values[upper])

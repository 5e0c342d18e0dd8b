"""The faces between a mesh's cells, and their conductances: what every conduction solver here starts from."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cfd.section.conduction.blocks import Mesh
from glazing import Array


class Faces(NamedTuple):
    """The horizontal faces row by row, then the vertical ones. In a pair, the lower or left one is first."""

    #: The pair of cells. A face on the mesh's outer edge has its one cell twice.
    cells: NDArray[np.intp]
    #: The pair of corners.
    corners: NDArray[np.intp]
    #: For each of the pair of cells: the distance to its centre, and its resistance. That of air is its surface's.
    distances: Array
    resistances: Array
    lengths: Array
    x: Array
    #: In W/(m K); 0 where no heat passes.
    conductances: Array

    @classmethod
    def of(cls, mesh: Mesh) -> Faces:
        dx, dy = np.diff(mesh.x), np.diff(mesh.y)
        nx, ny = len(dx), len(dy)
        index, corner = np.arange(nx * ny).reshape(ny, nx), np.arange((nx + 1) * (ny + 1)).reshape(ny + 1, nx + 1)
        tall = np.vstack([index[:1], index, index[-1:]])
        wide = np.hstack([index[:, :1], index, index[:, -1:]])
        horizontal, vertical = np.array([tall[:-1], tall[1:]]), np.array([wide[:, :-1], wide[:, 1:]])

        def joined(*parts: NDArray[np.generic]) -> NDArray:
            return np.hstack([part.reshape(2, -1) for part in parts])

        cells = joined(horizontal, vertical)
        corners = joined(np.array([corner[:, :-1], corner[:, 1:]]), np.array([corner[:-1], corner[1:]]))
        distances = joined(np.repeat(dy, nx)[horizontal], np.tile(dx, ny)[vertical]) / 2
        resistances = distances / mesh.conductivity[cells] + mesh.resistance[cells]
        lengths = np.concatenate([np.tile(dx, ny + 1), np.repeat(dy, nx + 1)])
        x = np.concatenate([np.tile(mesh.x[:-1] + dx / 2, ny + 1), np.tile(mesh.x, ny)])
        carries = (cells[0] != cells[1]) & (mesh.solid[cells[0]] | mesh.solid[cells[1]])
        conductances = np.divide(lengths, resistances[0] + resistances[1], out=np.zeros_like(lengths), where=carries)
        return cls(cells, corners, distances, resistances, lengths, x, conductances)

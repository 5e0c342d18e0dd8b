"""Fields on a tensor grid or on triangles, and their VTU files for ParaView."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from glazing import Array


@dataclass(frozen=True, eq=False)
class Fields:
    """Values at the points y × x, walls included. A vector has a last axis of length 2."""

    x: Array
    y: Array
    values: dict[str, Array]

    def write_vtu(self, path: str | Path) -> None:
        import meshio

        x, y = np.meshgrid(self.x, self.y)
        index = np.arange(x.size, dtype=np.int32).reshape(x.shape)
        corners = [index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]]
        data = {
            name: (np.pad(value.reshape(-1, 2), ((0, 0), (0, 1))) if value.ndim == 3 else value.ravel()).astype("f4")
            for name, value in self.values.items()
        }
        points = np.column_stack([x.ravel(), y.ravel(), np.zeros(x.size)])
        quads = np.column_stack([corner.ravel() for corner in corners])
        meshio.write(path, meshio.Mesh(points, [("quad", quads)], point_data=data), file_format="vtu")

    @classmethod
    def read_vtu(cls, path: str | Path) -> Fields:
        """Read a file that `write_vtu` wrote."""
        import meshio

        mesh = meshio.vtu.read(path)
        y = np.unique(mesh.points[:, 1])
        shape = (len(y), len(mesh.points) // len(y))
        values = {
            name: data[:, :2].reshape(*shape, 2) if data.ndim == 2 else data.reshape(shape)
            for name, data in mesh.point_data.items()
        }
        return cls(mesh.points[: shape[1], 0], y, values)


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One instant of a gap's 3-D flow at the points y × x × z, walls included. A vector has a last axis of length 3.

    Lengths are in gap widths W with the hot wall at x = 0, speeds in α/W, and the temperature runs from 1 to 0.
    """

    x: Array
    y: Array
    z: Array
    values: dict[str, NDArray[np.float32]]

    def write_vtu(self, path: str | Path) -> None:
        import meshio

        y, x, z = np.meshgrid(self.y, self.x, self.z, indexing="ij")
        index = np.arange(x.size, dtype=np.int32).reshape(x.shape)
        low = slice(-1)
        high = slice(1, None)
        square = (low, low), (low, high), (high, high), (high, low)
        cells = np.column_stack([index[j, i, k].ravel() for k in (low, high) for j, i in square])
        data = {name: value.reshape(x.size, *value.shape[3:]) for name, value in self.values.items()}
        points = np.column_stack([x.ravel(), y.ravel(), z.ravel()]).astype("f4")
        meshio.write(path, meshio.Mesh(points, [("hexahedron", cells)], point_data=data), file_format="vtu")

    @classmethod
    def read_vtu(cls, path: str | Path) -> Snapshot:
        """Read a file that `write_vtu` wrote."""
        import meshio

        mesh = meshio.vtu.read(path)
        x, y, z = (np.unique(column).astype(float) for column in mesh.points.T)
        shape = len(y), len(x), len(z)
        return cls(x, y, z, {name: data.reshape(*shape, *data.shape[1:]) for name, data in mesh.point_data.items()})


@dataclass(frozen=True, eq=False)
class TriangleFields:
    """Values at the corners and in the cells of a mesh of triangles, in m. A vector has a last axis of length 2."""

    points: Array
    triangles: NDArray[np.intp]
    at_points: dict[str, NDArray]
    in_cells: dict[str, NDArray]

    def write_vtu(self, path: str | Path) -> None:
        import meshio

        def stored(value: NDArray) -> NDArray:
            padded = np.pad(value, ((0, 0), (0, 1))) if value.ndim == 2 else value
            return padded.astype("f4" if value.dtype.kind == "f" else "i4")

        mesh = meshio.Mesh(
            np.pad(self.points, ((0, 0), (0, 1))),
            [("triangle", self.triangles.astype("i4"))],
            {name: stored(value) for name, value in self.at_points.items()},
            {name: [stored(value)] for name, value in self.in_cells.items()},
        )
        meshio.write(path, mesh, file_format="vtu")

    @classmethod
    def read_vtu(cls, path: str | Path) -> TriangleFields:
        """Read a file that `write_vtu` wrote."""
        import meshio

        mesh = meshio.vtu.read(path)
        at_points, in_cells = (
            {name: value[:, :2] if value.ndim == 2 else value for name, value in data.items()}
            for data in (mesh.point_data, {name: blocks[0] for name, blocks in mesh.cell_data.items()})
        )
        return cls(mesh.points[:, :2], mesh.cells[0].data, at_points, in_cells)

"""The unknown temperatures of a stack on one grid: how they are numbered, and the conduction between them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from cfd.numerics.grid import Axis, Grid, overlap_matrix
from cfd.section.conduction.blocks import cell_edges
from cfd.section.conduction.frames import CORNER, EdgeGeometry
from cfd.section.sealed.stack import Layer, Stack, mirrored
from glazing import Array
from glazing.layers import FOIL_THICKNESS

#: The smallest cell of a frame at level 1, in m. The levels of a window's grids start from 2.
SMALLEST = 0.012


def _refined_at_ends(geometry: EdgeGeometry, gas_faces: Array, level: int) -> Array:
    """Return the solids' cell faces: the gas's, but near each end faces that follow the sight line."""
    sight = geometry.frame.width - geometry.gas_from
    height = gas_faces[-1]
    near = cell_edges([0, max(sight, 0), sight + CORNER + (0 if geometry.frame.width else CORNER)], level, SMALLEST / 2)
    clear = near[-1] + (near[-1] - near[-2]) / 2
    return np.concatenate([near, gas_faces[(gas_faces > clear) & (gas_faces < height - clear)], height - near[::-1]])


class Unknowns:
    """The temperatures at the nodes of each solid, faces included, and then on the end walls of each gap.

    A solid has `level` elements across, or one if it is a foil. All solids share the cells of `y` along the height.
    """

    def __init__(self, stack: Stack, grids: Sequence[Grid], level: int) -> None:
        self._height = stack.height
        #: The cell faces of each gap in m: across it, and along it.
        self.gas_x = [grid.x.faces * width for grid, width in zip(grids, stack.widths, strict=True)]
        self.gas_y = [grid.y.faces * width for grid, width in zip(grids, stack.widths, strict=True)]
        finest = max(self.gas_y, key=len, default=np.linspace(0, stack.height, (30 if stack.edges else 4) * level + 1))
        self.y = Axis(_refined_at_ends(stack.edges, finest, level) if stack.edges else finest)
        self.size = 0
        #: For each solid: its nodes' numbers, indexed [x, y]; their widths in m; and the sun that each absorbs in W/m.
        self.nodes: list[NDArray[np.intp]] = []
        self.node_widths: list[Array] = []
        self.sun: list[Array] = []
        blocks = [self._add_solid(layer, level) for layer in stack.solids]
        #: For each gap: the numbers on its end walls, indexed [end, x]. Adiabatic ones without radiation have none.
        self.lids = [self._numbered(2, grid.x.n if stack.fixed_lids else 0) for grid in grids]
        #: The matrix from the unknowns to the heat that each conducts away, in W/m.
        self.conduction = sp.csr_array(sp.block_diag(blocks))
        self.conduction.resize((self.size, self.size))

    def _numbered(self, rows: int, columns: int) -> NDArray[np.intp]:
        numbers = self.size + np.arange(rows * columns).reshape(rows, columns)
        self.size += numbers.size
        return numbers

    def _add_solid(self, layer: Layer, level: int) -> sp.csr_array:
        """Number a solid's nodes, and return the conduction between them."""
        elements = 1 if layer.thickness <= FOIL_THICKNESS else level
        step = layer.thickness / elements
        jumps = sp.diags_array([-1.0, 1.0], offsets=[0, 1], shape=(elements, elements + 1))
        widths = abs(jumps).sum(axis=0) * step / 2
        self.nodes.append(self._numbered(elements + 1, self.y.n))
        self.node_widths.append(widths)
        self.sun.append(layer.absorbed / layer.thickness * np.outer(widths, self.y.widths))
        heights = sp.diags_array(self.y.widths)
        across = sp.kron(jumps.T @ jumps / step, heights)
        along = -sp.kron(sp.diags_array(widths), heights @ self.y.laplacian)
        return layer.conductivity * (across + along)

    @property
    def exposed(self) -> list[NDArray[np.intp]]:
        """The numbers along the two faces that meet the air: the hot side's, then the cold side's."""
        return [self.nodes[0][0], self.nodes[-1][-1]]

    def picking(self, numbers: NDArray[np.intp]) -> sp.csr_array:
        """Return the matrix that picks these unknowns out of all."""
        count = len(numbers)
        return sp.csr_array((np.ones(count), (np.arange(count), numbers)), shape=(count, self.size))

    def to_boundary(self, gap: int, y_faces: Array, is_turned: bool = False) -> sp.csr_array:
        """Return the matrix from the unknowns to a gap's boundary: its two walls, cut at `y_faces`, then its ends."""
        means = overlap_matrix(self.y.faces, y_faces)
        walls = [means @ self.picking(face) for face in (self.nodes[gap][-1], self.nodes[gap + 1][0])]
        if is_turned:
            walls.reverse()
        return sp.vstack([*walls, self.picking(mirrored(self.lids[gap], is_turned).ravel())], format="csr")

    def from_faces(self, faces: Array) -> Array:
        """Return the solids' unknowns from a temperature, or a profile along the height, for each of their faces."""
        temperature = np.empty(self.size)
        for s, nodes in enumerate(self.nodes):
            share = np.linspace(0, 1, len(nodes))[:, None]
            temperature[nodes] = (1 - share) * faces[2 * s] + share * faces[2 * s + 1]
        return temperature

    def faces(self, temperature: Array) -> Array:
        """Return the temperature along every face of every solid, indexed [face, y]."""
        return np.concatenate([temperature[nodes[[0, -1]]] for nodes in self.nodes])

    def mean_faces(self, temperature: Array) -> Array:
        """Return the mean temperature of every face of every solid."""
        return self.faces(temperature) @ self.y.widths / self._height

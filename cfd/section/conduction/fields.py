"""Rectangles as a frame's drawing on a graded mesh, and their steady temperatures, as in ISO 10211."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import scipy.sparse as sp
from skfem import LinearForm, MeshTri

from cfd.frame.conduction import Conduction, factored
from cfd.frame.mesh import Indices, Mesh
from cfd.section.conduction.blocks import Air, Block, cell_edges
from glazing import ZERO_CELSIUS, Array
from glazing.frames.drawing import Boundary, Fill, FrameDrawing, Region, as_path


def _drawing(solids: Sequence[Block], airs: Sequence[Air]) -> FrameDrawing:
    """Return these solids, of which later ones cover earlier ones, between these airs. The warmest is inside."""
    warmest = max(air.temperature for air in airs)
    corners = [1e3 * np.array([block.x, block.y])[[0, 1], [[0, 0], [1, 0], [1, 1], [0, 1]]] for block in solids]
    return FrameDrawing(
        tuple(Region(Fill("", b.fill), as_path(c)) for b, c in zip(solids, corners, strict=True)),  # type: ignore[arg-type]
        tuple(
            Boundary(
                "inside" if air.temperature == warmest else "outside", ZERO_CELSIUS + air.temperature, air.resistance
            )
            for air in airs
        ),
    )


def _triangles(x: Array, y: Array, cells: Indices) -> tuple[MeshTri, Indices]:
    """Return the lower halves of these cells and then the upper ones, with each corner's column and row."""
    first = cells[0] * len(y) + cells[1]
    halves = [first + np.array([[0], [side], [len(y) + 1]]) for side in (len(y), 1)]
    used, triangles = np.unique(np.hstack(halves), return_inverse=True)
    corners = np.array(np.divmod(used, len(y)))
    return MeshTri(np.array([x[corners[0]], y[corners[1]]]), triangles.reshape(3, -1)), corners


class Rectangles:
    """Blocks with cells in proportion to `level`, and with more `lines` along x and y. The outer edge is adiabatic."""

    def __init__(
        self, blocks: Sequence[Block], level: int = 4, smallest: float | None = None, lines: Sequence[Any] = ((), ())
    ) -> None:
        x, y = (cell_edges([end for b in blocks for end in getattr(b, axis)], level, smallest, 2) for axis in "xy")
        x, y = (
            np.union1d(old, [at for at in more if old[0] < at < old[-1] and abs(old - at).min() > 1e-8])
            for old, more in zip((x, y), lines, strict=True)
        )
        #: The lines of the quadratic elements' nodes: the cells' edges and their middles.
        self.x, self.y = (np.interp(np.arange(2 * len(edges) - 1) / 2, range(len(edges)), edges) for edges in (x, y))
        solids = [block for block in blocks if not isinstance(block.fill, Air)]
        airs = list(dict.fromkeys(b.fill for b in blocks if isinstance(b.fill, Air) and b.fill.resistance < math.inf))
        # For each cell the index of its solid and of its air. A rim of empty ones is reached from both sides.
        solid, air = np.full((2, len(x), len(y)), -1)
        for block in blocks:
            within = slice(*np.searchsorted(self.x[1::2], block.x)), slice(*np.searchsorted(self.y[1::2], block.y))
            solid[within] = solids.index(block) if block in solids else -1
            air[within] = airs.index(block.fill) if block.fill in airs else -1

        mesh, corners = _triangles(x, y, np.array(np.nonzero(solid >= 0)))
        cells = np.tile(np.nonzero(solid >= 0), 2)
        middles, ours = corners[:, mesh.facets].sum(axis=1), cells[:, mesh.f2t[0]]
        # Mirrored in its facet, a cell is its neighbour.
        boundary = air[tuple(middles - 1 - ours)]
        none = np.full_like(boundary, -1)
        self.conduction = Conduction(Mesh(_drawing(solids, airs), mesh, solid[tuple(cells)], boundary, none))
        self._places = tuple(np.hstack([2 * corners, middles])[::-1])
        #: Whether each facet faces the warmest air.
        self.is_indoors = (boundary >= 0) & (self.conduction.air == self.conduction.mesh.drawing.difference)

    @cached_property
    def _temperatures(self) -> Array:
        return self.conduction.solve() + (self.conduction.cold - ZERO_CELSIUS)

    def _on_grid(self, values: Array) -> Array:
        grid = np.full((len(self.y), len(self.x)), np.nan)
        grid[self._places] = values
        return grid

    @cached_property
    def temperature(self) -> Array:
        """On the lines `y` and `x`, surfaces included; NaN away from the solids."""
        return self._on_grid(self._temperatures)

    @property
    def heat_flow(self) -> float:
        """What the warmest air gives to the solids, in W/m."""
        rise = self._temperatures - (self.conduction.cold - ZERO_CELSIUS)
        return float(self.conduction.heat_from_air(rise)[self.is_indoors].sum())

    @property
    def coldest_indoor(self) -> float:
        return float(self._temperatures[self.conduction.facet_nodes[:, self.is_indoors]].min())

    @property
    def indoor_surface(self) -> Array:
        """For each facet of the indoor surface: its x, its length and its temperature."""
        conduction = self.conduction
        x, temperature = (conduction.means @ values for values in (conduction.basis.doflocs[0], self._temperatures))
        return np.array([x, conduction.mesh.lengths, temperature])[:, self.is_indoors]

    @cached_property
    def heat_function(self) -> Array:
        """On the grid: its contours are heat-flow lines, and its differences the flow."""
        basis, conductivity = self.conduction.basis, self.conduction.conductivity
        flux = -conductivity[:, None] * basis.interpolate(self._temperatures).grad
        turned = LinearForm(lambda v, _: flux[1] * v.grad[0] - flux[0] * v.grad[1]).assemble(basis)
        unit = self.conduction.stiffness(np.ones_like(conductivity))
        return self._on_grid(factored(unit + 1e-11 * sp.eye_array(basis.N)).solve(turned))

    def at(self, x: float, y: float) -> float:
        """Return the temperature at a point in or on a solid."""
        row = [np.interp(round(y, 12), self.y, column) for column in self.temperature.T]
        return float(np.interp(round(x, 12), self.x, row))

"""Steady 2-D conduction through rectangles of any material, as in ISO 10211."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.linalg import solveh_banded
from scipy.sparse.linalg import spsolve

from cfd.section.conduction.blocks import Air, Block, Mesh, paint
from cfd.section.conduction.faces import Faces
from glazing import Array


@dataclass(frozen=True, eq=False)
class Conduction:
    """A section's temperatures, and its heat flows in W/m. `x` and `y` are the cells' edges."""

    x: Array
    y: Array
    #: At the cells' corners, surfaces included; NaN away from the solids.
    temperature: Array
    #: What each air gives to the solids.
    heat_flows: dict[Air, float]
    #: Through each face of the mesh; NaN away from the solids.
    face_flows: Array
    #: The lowest temperature of the surface that faces the warmest air.
    coldest_indoor: float
    #: For each face of that surface: its x, its length and its temperature.
    indoor_surface: Array

    @cached_property
    def heat_function(self) -> Array:
        """The heat function at the corners: its contours are heat-flow lines, and its differences the flow."""
        return _heat_function(self.face_flows, np.isfinite(self.temperature), np.isfinite(self.face_flows))

    def at(self, x: float, y: float) -> float:
        """Return the temperature at a point in or on a solid."""
        row = [np.interp(round(y, 12), self.y, column) for column in self.temperature.T]
        return float(np.interp(round(x, 12), self.x, row))


def _cell_temperatures(mesh: Mesh, faces: Faces) -> Array:
    """Solve the solid cells' heat balances by a banded Cholesky factorisation, numbered along the shorter side."""
    shape = (len(mesh.y) - 1, len(mesh.x) - 1)
    count = int(mesh.solid.sum())
    order = np.arange(mesh.solid.size).reshape(shape).ravel("F" if shape[0] < shape[1] else "C")
    order = order[mesh.solid[order]]
    number = np.full(mesh.solid.size, count)
    number[order] = np.arange(count)
    low, high = number[faces.cells]
    conductance = faces.conductances
    inner = (low < count) & (high < count) & (low != high)
    bands = np.zeros(((high - low)[inner].max(initial=0) + 1, count), order="F")
    bands[(high - low)[inner], low[inner]] = -conductance[inner]
    ends = np.concatenate([low, high])
    bands[0] = np.bincount(ends, np.tile(conductance, 2))[:count]
    from_air = np.bincount(ends, (conductance * mesh.temperature[faces.cells[::-1]]).ravel())[:count]
    cells = mesh.temperature.copy()
    cells[order] = solveh_banded(bands, from_air, overwrite_ab=True, lower=True, check_finite=False)
    return cells


def _corner_temperatures(mesh: Mesh, faces: Faces, on_faces: Array) -> Array:
    """Return the mean of each corner's faces, weighted as a balance of the heat that reaches it."""
    solid = mesh.solid[faces.cells]
    weight = (faces.distances * np.where(solid, mesh.conductivity[faces.cells], 0)).sum(axis=0) / faces.lengths
    weight[faces.cells[0] == faces.cells[1]] /= 2
    # A face to the air knows the surface's temperature best, and an adiabatic one least.
    weight *= np.where(faces.conductances == 0, 1e-6, np.where(solid[0] & solid[1], 1, 1e6))
    total, weighted = (np.bincount(faces.corners.ravel(), np.tile(part, 2)) for part in (weight, weight * on_faces))
    return np.asarray(np.divide(weighted, total, out=np.full(len(total), np.nan), where=total > 0))


def solve_conduction(blocks: Sequence[Block], level: int = 4, smallest: float | None = None) -> Conduction:
    """Solve by finite volumes on the grid of `paint`. The outer edge is adiabatic."""
    mesh = paint(blocks, level, smallest)
    faces = Faces.of(mesh)
    sides, solid = _cell_temperatures(mesh, faces)[faces.cells], mesh.solid[faces.cells]
    flow = faces.conductances * (sides[0] - sides[1])
    given, taken = (np.bincount(mesh.owner[cells] + 1, flow, len(blocks) + 1)[1:] for cells in faces.cells)
    flows: dict[Air, float] = {}
    for block, heat in zip(blocks, (given - taken).tolist(), strict=True):
        if isinstance(block.fill, Air):
            flows[block.fill] = flows.get(block.fill, 0.0) + heat

    drops = flow / faces.lengths * np.where(solid, faces.resistances, 0)
    on_faces = np.where(solid[0], sides[0] - drops[0], sides[1] + drops[1])
    corners = _corner_temperatures(mesh, faces, on_faces)
    is_warmest_air = ~mesh.solid & (mesh.temperature == mesh.temperature.max())
    indoor = (faces.conductances > 0) & is_warmest_air[faces.cells].any(axis=0)
    return Conduction(
        mesh.x,
        mesh.y,
        corners.reshape(len(mesh.y), len(mesh.x)),
        flows,
        face_flows=np.where(solid[0] | solid[1], flow, np.nan),
        coldest_indoor=float(corners[faces.corners[:, indoor]].min()),
        indoor_surface=np.array([faces.x[indoor], faces.lengths[indoor], on_faces[indoor]]),
    )


def _heat_function(flow: Array, on_solid: NDArray[np.bool_], faces: NDArray[np.bool_]) -> Array:
    """Solve for the values whose difference along each face is the flow through it."""
    ny, nx = on_solid.shape
    along_x, along_y = (sp.diags_array([-1.0, 1.0], offsets=[0, 1], shape=(n - 1, n)) for n in (nx, ny))
    steps = sp.vstack([sp.kron(sp.eye_array(ny), along_x), -sp.kron(along_y, sp.eye_array(nx))], format="csr")[faces]
    values = spsolve(sp.csc_array(steps.T @ steps + 1e-11 * sp.eye_array(nx * ny)), steps.T @ flow[faces])
    return np.where(on_solid, values.reshape(ny, nx), np.nan)

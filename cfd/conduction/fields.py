"""Steady 2-D conduction through rectangles of any material, as in ISO 10211, solved by FiPy."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import spsolve

from cfd.conduction.blocks import Air, Block, paint
from cfd.numerics.fipy_setup import fipy
from glazing import Array


@dataclass(frozen=True, eq=False)
class Conduction:
    """`x` and `y` are the cell edges. Heat flows are in W/m."""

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

    @cached_property
    def heat_function(self) -> Array:
        """At the corners. Its contours are heat-flow lines, and its differences the flow between them."""
        return _heat_function(self.face_flows, np.isfinite(self.temperature), np.isfinite(self.face_flows))

    def at(self, x: float, y: float) -> float:
        """The temperature at a point in or on a solid."""
        row = [np.interp(round(y, 12), self.y, column) for column in self.temperature.T]
        return float(np.interp(round(x, 12), self.x, row))


def solve_conduction(blocks: Sequence[Block], level: int = 4, smallest: float | None = None) -> Conduction:
    """On the grid of `paint`. The outer edge is adiabatic."""
    x, y, owner, solid, conductivity, film, ambient = paint(blocks, level, smallest)
    mesh = fipy.Grid2D(dx=np.diff(x), dy=np.diff(y))

    # Each face has two half cells in series. An air cell's half is its surface resistance.
    sides = np.array(np.ma.filled(mesh.faceCellIDs, 0))
    halves = np.linalg.norm(mesh.faceCenters.value[:, None] - mesh.cellCenters.value[:, sides], axis=0)
    resistances = halves / conductivity[sides] + film[sides]
    carries = mesh.interiorFaces.value & solid[sides].any(axis=0)
    transfer = np.divide(1, resistances.sum(axis=0), out=np.zeros(mesh.numberOfFaces), where=carries)
    variable = fipy.CellVariable(mesh=mesh, value=ambient)
    held = fipy.CellVariable(mesh=mesh, value=1e14 * ~solid / mesh.cellVolumes)
    equation = (
        fipy.DiffusionTerm(fipy.FaceVariable(mesh=mesh, value=transfer * halves.sum(axis=0)))
        - fipy.ImplicitSourceTerm(held)
        + held * ambient
    )
    equation.solve(variable, solver=fipy.LinearLUSolver(tolerance=1e-30, iterations=3))
    cells = np.where(solid, variable.value, ambient)

    ny, nx = len(y) - 1, len(x) - 1
    flux = transfer * (cells[sides[0]] - cells[sides[1]])
    # FiPy numbers the horizontal faces first.
    areas = np.concatenate([np.tile(np.diff(x), ny + 1), np.repeat(np.diff(y), nx + 1)])
    flow = flux * areas
    given = np.bincount(owner[sides[0]] + 1, flow, len(blocks) + 1)
    given -= np.bincount(owner[sides[1]] + 1, flow, len(blocks) + 1)
    flows: dict[Air, float] = {}
    for block, heat in zip(blocks, given[1:].tolist(), strict=True):
        if isinstance(block.fill, Air):
            flows[block.fill] = flows.get(block.fill, 0.0) + heat

    # A corner takes the mean of its faces' temperatures, weighted as a balance of the heat that reaches it.
    inner = np.where(solid[sides[0]], 0, 1), np.arange(mesh.numberOfFaces)
    face = cells[sides[inner]] - np.where(inner[0], -1, 1) * flux * np.nan_to_num(resistances[inner], posinf=0)
    touching = solid[sides] & ~np.ma.getmaskarray(mesh.faceCellIDs)
    weight = np.where(touching, halves * np.where(solid, conductivity, 0)[sides], 0).sum(axis=0)
    # A face to the air knows the surface's temperature best, and an adiabatic one least.
    weight *= np.where(transfer == 0, 1e-6, np.where(touching.all(axis=0), 1, 1e6)) / areas
    ends = np.array(mesh.faceVertexIDs).ravel()
    total = np.bincount(ends, np.tile(weight, 2))
    corners = np.divide(
        np.bincount(ends, np.tile(weight * face, 2)), total, out=np.full(len(total), np.nan), where=total > 0
    )
    temperature = corners.reshape(ny + 1, nx + 1)
    indoor = carries & (~solid[sides] & (ambient[sides] == ambient.max())).any(axis=0)
    coldest = corners[ends[np.tile(indoor, 2)]].min()
    return Conduction(x, y, temperature, flows, np.where(weight > 0, flow, np.nan), float(coldest))


def _heat_function(flow: Array, on_solid: NDArray[np.bool_], faces: NDArray[np.bool_]) -> Array:
    """Solve for the values whose difference along each face is the flow through it."""
    ny, nx = on_solid.shape
    along_x, along_y = (sp.diags_array([-1.0, 1.0], offsets=[0, 1], shape=(n - 1, n)) for n in (nx, ny))
    steps = sp.vstack([sp.kron(sp.eye_array(ny), along_x), -sp.kron(along_y, sp.eye_array(nx))], format="csr")[faces]
    values = spsolve(sp.csc_array(steps.T @ steps + 1e-11 * sp.eye_array(nx * ny)), steps.T @ flow[faces])
    return np.where(on_solid, values.reshape(ny, nx), np.nan)

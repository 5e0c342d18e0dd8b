"""Steady 2-D conduction through rectangles of any material, as in ISO 10211, solved by FiPy."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import spsolve

from cfd.numerics.fipy_setup import fipy
from cfd.numerics.spacing import Spacing
from glazing import Array, InputError


@dataclass(frozen=True)
class Air:
    """A room or the outdoors, behind its surface resistance. A resistance of 0 fixes the surface's temperature."""

    temperature: float
    resistance: float


@dataclass(frozen=True)
class Block:
    """A rectangle in m, filled with air or with a solid of this conductivity. Later blocks cover earlier ones."""

    x: tuple[float, float]
    y: tuple[float, float]
    fill: float | Air

    def __post_init__(self) -> None:
        if not (self.x[0] < self.x[1] and self.y[0] < self.y[1] and (isinstance(self.fill, Air) or self.fill > 0)):
            raise InputError(f"a block needs rising coordinates and a positive conductivity: {self}")


@dataclass(frozen=True, eq=False)
class Conduction:
    """`x` and `y` are the cell edges. Heat flows are in W/m."""

    x: Array
    y: Array
    #: At the cells' corners, surfaces included; NaN away from the solids.
    temperature: Array
    #: The heat function there. Its contours are heat-flow lines, and its differences the flow between them.
    heat_function: Array
    #: What each air gives to the solids.
    heat_flows: dict[Air, float]

    def at(self, x: float, y: float) -> float:
        """The temperature at a point in or on a solid."""
        row = [np.interp(round(y, 12), self.y, column) for column in self.temperature.T]
        return float(np.interp(round(x, 12), self.x, row))


def _edges(bounds: list[float], level: int) -> Array:
    """Cells that shrink towards every edge of a block."""
    marks = sorted({round(value, 12) for value in bounds})
    smallest = min(min(np.diff(marks)), (marks[-1] - marks[0]) / 100) / 2
    parts = [np.array(marks[:1])]
    for start, end in itertools.pairwise(marks):
        spacing = Spacing(end - start, smallest, 0.9, (marks[-1] - marks[0]) / 4)
        parts += [start + spacing.faces(level * math.ceil(spacing.count))[1:-1], np.array([end])]
    return np.concatenate(parts)


def solve_conduction(blocks: Sequence[Block], level: int = 4) -> Conduction:
    """Cells along each side go as `level`. The outer edge, and whatever no block covers, is adiabatic."""
    x, y = (_edges([value for block in blocks for value in getattr(block, axis)], level) for axis in "xy")
    mesh = fipy.Grid2D(dx=np.diff(x), dy=np.diff(y))
    centre_x, centre_y = mesh.cellCenters.value + np.array([[x[0]], [y[0]]])
    owner = np.full(mesh.numberOfCells, -1)
    for index, block in enumerate(blocks):
        owner[(block.x[0] < centre_x) & (centre_x < block.x[1]) & (block.y[0] < centre_y) & (centre_y < block.y[1])] = (
            index
        )
    fills = [*(block.fill for block in blocks), Air(0.0, math.inf)]
    solid = np.array([not isinstance(fill, Air) for fill in fills])[owner]
    conductivity = np.array([math.inf if isinstance(fill, Air) else fill for fill in fills])[owner]
    film, ambient = np.array([(f.resistance, f.temperature) if isinstance(f, Air) else (0, 0) for f in fills])[owner].T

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
    given = np.bincount(owner[sides[0]] + 1, flow, len(fills)) - np.bincount(owner[sides[1]] + 1, flow, len(fills))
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
    return Conduction(x, y, temperature, _heat_function(flow, np.isfinite(temperature), weight > 0), flows)


def _heat_function(flow: Array, on_solid: NDArray[np.bool_], faces: NDArray[np.bool_]) -> Array:
    """Solve for the values whose difference along each face is the flow through it."""
    ny, nx = on_solid.shape
    along_x, along_y = (sp.diags_array([-1.0, 1.0], offsets=[0, 1], shape=(n - 1, n)) for n in (nx, ny))
    steps = sp.vstack([sp.kron(sp.eye_array(ny), along_x), -sp.kron(along_y, sp.eye_array(nx))], format="csr")[faces]
    values = spsolve(sp.csc_array(steps.T @ steps + 1e-11 * sp.eye_array(nx * ny)), steps.T @ flow[faces])
    return np.where(on_solid, values.reshape(ny, nx), np.nan)

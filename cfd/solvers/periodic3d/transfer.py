"""A 3-D state carried to another grid, or out of the solver as a snapshot."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
import scipy.sparse as sp

from cfd.fields import Snapshot
from cfd.numerics.compiling import Single
from cfd.numerics.grid import Axis, interpolation_matrix
from cfd.solvers.periodic3d.layout import THETA, U, V, W
from cfd.solvers.periodic3d.runge_kutta import Simulation
from glazing import Array

#: A snapshot is thinned along the gap and the span to about this many points.
MOST_POINTS = 250_000
Interpolation = Callable[[Array, Array], sp.csr_array]


def _quintic_matrix(source: Array, target: Array) -> sp.csr_array:
    """Return the matrix that interpolates by the polynomial through the six nearest points."""
    count = min(6, len(source))
    first = np.clip(np.searchsorted(source, target) - count // 2, 0, len(source) - count)
    columns = first[:, None] + np.arange(count)
    points, is_other = source[columns], ~np.eye(count, dtype=bool)
    apart = np.where(is_other, points[:, :, None] - points[:, None], 1)
    weights = np.where(is_other, (target[:, None] - points)[:, None] / apart, 1).prod(axis=2)
    starts = count * np.arange(len(target) + 1)
    return sp.csr_array((weights.ravel(), columns.ravel(), starts), shape=(len(target), len(source)))


def _sample(
    simulation: Simulation, field: int, x: Array, y: Array, z: Array, matrix: Interpolation = interpolation_matrix
) -> Single:
    """Return the field at these points, indexed [y, x, z]. z is a share of the span."""
    grid = simulation.box.grid
    cells = simulation.box.cells_span
    values = simulation.field(field)
    if field == THETA and simulation.walls.lids is None:
        values[[0, -1]] = values[[1, -2]]
    elif field == THETA:
        values[[0, -1], 0], values[[0, -1], -1] = values[[1, -2], 0], values[[1, -2], -1]
    before, beyond = values[..., -1:], values[..., :1]
    if simulation.box.has_sides and field != W:
        before, beyond = (np.float32(1 if field == THETA else -1) * side for side in (beyond, before))
    values = np.concatenate([before, values, beyond], axis=-1)
    positions = (
        _positions(grid.y, field == V),
        _positions(grid.x, field == U),
        (np.arange(cells + 2) - 0.5 * (field != W)) / cells,
    )
    for axis, (source, target) in enumerate(zip(positions, (y, x, z), strict=True)):
        rows = np.moveaxis(values, axis, 0)[: len(source)]
        moved = matrix(source, target).astype(np.float32) @ rows.reshape(len(source), -1)
        values = np.moveaxis(moved.reshape(len(target), *rows.shape[1:]), 0, axis)
    return values


def _positions(axis: Axis, on_faces: bool) -> Array:
    return axis.faces if on_faces else axis.nodes


def interpolate(source: Simulation, target: Simulation) -> None:
    """Copy a 3-D flow to another grid.

    A wider one gets copies side by side. Straight lines would flatten the eddies, which then take long to recover.
    """
    grid = target.box.grid
    cells = target.box.cells_span
    copies = round(target.box.span / source.box.span)
    for field in (U, V, W, THETA):
        x, y = (_positions(axis, field == normal)[1 : axis.n + 1] for axis, normal in ((grid.x, U), (grid.y, V)))
        z = copies * (np.arange(cells) + 1 - 0.5 * (field != W)) / cells % 1
        target.set_field(field, _sample(source, field, x, y, z, _quintic_matrix))
    # One short step takes out the divergence that is left, and the next finds the pressure.
    target.take_steps(1, 1e-3)
    target.pressure[:] = 0
    target.take_steps(1, 1e-2)


def snapshot(simulation: Simulation) -> Snapshot:
    box = simulation.box
    x, y = box.grid.x.nodes, box.grid.y.nodes
    stride = max(1.0, math.sqrt(len(x) * len(y) * box.cells_span / MOST_POINTS))
    y = np.interp(np.linspace(0, len(y) - 1, round(len(y) / stride)), range(len(y)), y)
    z = np.linspace(0, 1, max(round(box.cells_span / stride), 1) + 1)
    u, v, w, theta = (_sample(simulation, field, x, y, z) for field in (U, V, W, THETA))
    velocity = np.stack([u, v, w], axis=-1) / np.float32(simulation.physics.buoyancy_time)
    return Snapshot(x, y, box.span * z, {"temperature": theta + np.float32(0.5), "velocity": velocity})

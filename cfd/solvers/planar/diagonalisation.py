"""The implicit matrices of a time step. They are separable: diagonalised across the gap, and banded along it.

For ψ the matrix differs from the true one by terms of the order of the step. They multiply a second-order correction,
and vanish in a steady state.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from cfd.numerics.compiling import Indices, compiled
from cfd.numerics.grid import Axis, Grid
from cfd.solvers.planar.kernels import LANES, Separable, fold
from glazing import Array


class Modes(NamedTuple):
    """The eigenvectors of across v = λ weight v, as transforms for a folded field's even and odd half."""

    eigenvalues: Array
    to_modes: list[Array]
    from_modes: list[Array]


def _mirrors(size: int) -> Indices:
    return np.arange(size - 1, -1, -1)


def _modes(across: Array, weight: Array) -> Modes:
    # The grid is symmetric. Solved together, the two walls' twin modes could turn complex by round-off.
    size = len(across)
    folding = np.empty((size, size), np.float32)
    fold(np.eye(size, dtype=np.float32), _mirrors(size), folding)
    scale = 1 / (folding**2).sum(axis=0, dtype=float)
    across, weight = (folding @ matrix @ folding * scale for matrix in (across, weight))
    values, to_modes, from_modes = [], [], []
    for half in (slice((size + 1) // 2), slice((size + 1) // 2, size)):
        eigenvalues, vectors = np.linalg.eig(np.linalg.solve(weight[half, half], across[half, half]))
        if eigenvalues.imag.any():
            raise ArithmeticError("the implicit matrix has no real modes on this grid")
        # Newer NumPy returns a complex type even for real eigenvalues.
        values.append(eigenvalues.real)
        to_modes.append(np.linalg.inv(weight[half, half] @ vectors.real))
        from_modes.append(scale[half, None] * vectors.real)
    return Modes(np.concatenate(values), to_modes, from_modes)


@compiled
def _factor_pentadiagonal(bands: Array, shift: float, lu: Array) -> None:
    """Factor (pentadiagonal + shift) into `lu`, which has a column of zeros at each end."""
    for j in range(1, bands.shape[1] + 1):
        lu[0, j] = far = bands[0, j - 1] * lu[2, j - 2]
        lu[1, j] = near = (bands[1, j - 1] - far * lu[3, j - 2]) * lu[2, j - 1]
        lu[2, j] = 1 / (bands[2, j - 1] + shift - far * lu[4, j - 2] - near * lu[3, j - 1])
        lu[3, j] = bands[3, j - 1] - near * lu[4, j - 1]
        lu[4, j] = bands[4, j - 1]


def _separable(modes: list[Modes], bands: list[Array]) -> Separable:
    shifts = np.array([field.eigenvalues for field in modes])
    rows = bands[0].shape[1] + 2
    lu = np.zeros((5, math.ceil(shifts.size / LANES), rows, LANES))
    blocks, lanes = np.divmod(np.arange(shifts.size), LANES)
    for (field, mode), block, lane in zip(np.ndindex(shifts.shape), blocks, lanes, strict=True):
        _factor_pentadiagonal(bands[field], float(shifts[field, mode]), lu[:, block, :, lane])
    return Separable(
        _mirrors(shifts.shape[1]),
        (blocks * rows * LANES + lanes).reshape(shifts.shape),
        tuple(half.astype(np.float32, order="C") for field in modes for half in field.to_modes),
        lu.reshape(5, -1).astype(np.float32),
        tuple(half.astype(np.float32, order="C") for field in modes for half in field.from_modes),
    )


def _bands(matrix: sp.csr_array) -> Array:
    size = matrix.shape[0]
    bands = np.zeros((5, size))
    for offset in range(-2, 3):
        bands[offset + 2, max(-offset, 0) : size - max(offset, 0)] = matrix.diagonal(offset)
    return bands


def _no_slip(axis: Axis) -> Array:
    """Return what the wall vorticity, -2 ψ / d², adds to the diagonal of the fourth derivative."""
    return 2 * axis.wall_gain / axis.distances[0] ** 2


class Implicit:
    def __init__(self, grid: Grid, fixed_lids: bool) -> None:
        x, y = grid.x, grid.y
        self._free = x.laplacian.toarray()
        self._fixed = x.fixed_laplacian.toarray()
        self._fourth = self._fixed @ self._free + np.diag(_no_slip(x))
        self._conduction_modes = _modes(-self._fixed, np.eye(x.n))

        self._free_along = _bands(y.laplacian)
        self._fourth_along = _bands(y.laplacian @ y.laplacian) - y.wall_gain * self._free_along
        self._fourth_along[2] += _no_slip(y)
        self._conduction_along = -self._free_along
        self._conduction_along[2] += fixed_lids * y.wall_gain

    def factors(self, step: float, prandtl: float) -> Separable:
        inertia = 1.5 / step
        weight = inertia * np.eye(len(self._free)) - prandtl * (self._free + self._fixed)
        viscous_modes = _modes(prandtl * self._fourth - inertia * self._free, weight)
        conduction_modes = self._conduction_modes._replace(eigenvalues=self._conduction_modes.eigenvalues + inertia)
        return _separable(
            [viscous_modes, conduction_modes],
            [prandtl / inertia * self._fourth_along - self._free_along, self._conduction_along],
        )

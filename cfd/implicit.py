"""The implicit matrices of a time step. They are separable: diagonalised across the gap, and banded along it.

For ψ the matrix differs from the true one by terms of the order of the step. They multiply a second-order correction,
and vanish in a steady state.
"""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp

from cfd.grid import Axis, Grid
from cfd.kernels import LANES, Separable, factor_pentadiagonal
from glazing import Array

Modes = tuple[Array, Array, Array]


def _modes(across: Array, weight: Array) -> Modes:
    """The eigenvalues of across v = λ weight v, and the transforms to the modes and back, padded to whole lanes."""
    # The grid is symmetric. Solved together, the two walls' twin modes could turn complex by round-off.
    identity, operator = np.eye(len(across)), np.linalg.solve(weight, across)
    bases = [(identity + sign * identity[::-1])[:, : (len(across) + (sign > 0)) // 2] for sign in (1, -1)]
    halves = [np.linalg.eig(basis.T @ operator @ basis / (basis**2).sum(axis=0)[:, None]) for basis in bases]
    values = np.concatenate([half.eigenvalues for half in halves])
    if values.imag.any():
        raise ArithmeticError("the implicit matrix has no real modes on this grid")
    # Newer NumPy returns a complex type even for real eigenvalues.
    vectors = np.hstack([basis @ half.eigenvectors.real for basis, half in zip(bases, halves, strict=True)])
    padding = np.eye(len(values), len(values) + -len(values) % LANES)
    shifts = np.resize(values.real, padding.shape[1])
    return shifts, np.linalg.inv(weight @ vectors).T @ padding, vectors @ padding


def _separable(modes: Modes, bands: Array) -> Separable:
    shifts, to_modes, from_modes = modes
    blocks = to_modes.reshape(len(to_modes), -1, LANES).transpose(1, 0, 2)
    return Separable(blocks.astype("f4", order="C"), factor_pentadiagonal(bands, shifts), from_modes.astype("f4"))


def _bands(matrix: sp.csr_array) -> Array:
    size = matrix.shape[0]
    bands = np.zeros((5, size))
    for offset in range(-2, 3):
        bands[offset + 2, max(-offset, 0) : size - max(offset, 0)] = matrix.diagonal(offset)
    return bands


def _no_slip(axis: Axis) -> Array:
    """What the wall vorticity, -2 ψ / d² of the wall cell, adds to the diagonal of the fourth derivative."""
    return 2 * axis.wall_gain / axis.distances[0] ** 2


class Implicit:
    def __init__(self, grid: Grid, fixed_lids: bool) -> None:
        x, y = grid.x, grid.y
        self._free = x.laplacian.toarray()
        self._fixed = self._free - np.diag(x.wall_gain)
        self._fourth = self._fixed @ self._free + np.diag(_no_slip(x))
        self._conduction_modes = _modes(-self._fixed, np.eye(x.n))

        self._free_along = _bands(y.laplacian)
        self._fourth_along = _bands(y.laplacian @ y.laplacian) - y.wall_gain * self._free_along
        self._fourth_along[2] += _no_slip(y)
        self._conduction_along = -self._free_along
        self._conduction_along[2] += fixed_lids * y.wall_gain

    def factors(self, step: float, prandtl: float) -> tuple[Separable, Separable]:
        """For ψ and for θ."""
        inertia = 1.5 / step
        weight = inertia * np.eye(len(self._free)) - prandtl * (self._free + self._fixed)
        viscous_modes = _modes(prandtl * self._fourth - inertia * self._free, weight)
        shifts, to_modes, from_modes = self._conduction_modes
        return (
            _separable(viscous_modes, prandtl / inertia * self._fourth_along - self._free_along),
            _separable((shifts + inertia, to_modes, from_modes), self._conduction_along),
        )

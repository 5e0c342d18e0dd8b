"""A direct solver for coupled equations on a tall grid."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.linalg import lapack

from glazing import Array


class BandedFactors:
    """The LU factors of a matrix that has each variable's cells in turn, as FiPy's has.

    With each cell's unknowns side by side it is a narrow band, which LAPACK factors far sooner than SuperLU would.
    """

    def __init__(self, matrix: Any, shape: tuple[int, int]) -> None:
        cells = np.arange(shape[0] * shape[1])
        unknowns = matrix.shape[0] // (shape[0] * shape[1])
        cells = cells if shape[0] >= shape[1] else cells.reshape(shape[::-1]).T.ravel()
        self._places = places = (unknowns * cells + np.arange(unknowns)[:, None]).ravel()
        entries = matrix.tocoo()
        rows, columns = places[entries.row], places[entries.col]
        self._below, self._above = int((rows - columns).max()), int((columns - rows).max())
        # The equations differ in scale by many orders, which would mislead the pivoting.
        self._scale = 1 / np.bincount(rows, np.abs(entries.data))
        bands = np.zeros((2 * self._below + self._above + 1, len(places)), order="F")
        bands[self._below + self._above + rows - columns, columns] = self._scale[rows] * entries.data
        self._factors, self._pivots, fault = lapack.dgbtrf(bands, self._below, self._above, overwrite_ab=True)
        if fault:
            raise np.linalg.LinAlgError("the matrix is singular")

    def solve(self, known: Array) -> Array:
        ordered = np.empty(len(known))
        ordered[self._places] = known
        solved, _ = lapack.dgbtrs(self._factors, self._below, self._above, self._scale * ordered, self._pivots)
        return np.asarray(solved[self._places])

"""A direct solver for FiPy's coupled equations on a tall grid."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.linalg import solve_banded

from cfd.numerics.fipy_setup import fipy
from glazing import Array


class BandedSolver(fipy.LinearLUSolver):
    """With each cell's unknowns side by side the matrix is a narrow band, which LAPACK factors quickly."""

    def __init__(self, shape: tuple[int, int], unknowns: int) -> None:
        super().__init__()
        cells = np.arange(shape[0] * shape[1])
        cells = cells if shape[0] >= shape[1] else cells.reshape(shape[::-1]).T.ravel()
        #: The place in the band of each of FiPy's unknowns.
        self._places = (unknowns * cells + np.arange(unknowns)[:, None]).ravel()

    def _solve_(self, matrix: Any, values: Array, known: Array) -> Array:
        entries, places = matrix.tocoo(), self._places
        rows, columns = places[entries.row], places[entries.col]
        reach = int(np.abs(rows - columns).max())
        # The equations differ in scale by many orders, which would mislead the pivoting.
        scale = 1 / np.bincount(rows, np.abs(entries.data))
        bands = np.zeros((2 * reach + 1, len(places)), order="F")
        bands[reach + rows - columns, columns] = scale[rows] * entries.data
        residual = np.empty(len(places))
        residual[places] = known - matrix @ values
        values += solve_banded((reach, reach), bands, scale * residual, check_finite=False)[places]
        return values

"""LU factors of a grid's matrix by the frontal method (Irons 1970, Int. J. Numer. Methods Eng. 2:5), without pivoting.

The front is a small dense matrix of the unknowns that elimination has reached but not yet removed. An unknown keeps
one slot in it from first to last, so that every inner loop is long, dense and in the cache.
The factors are in single precision. They serve iterations that correct their error with the next residual.
"""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp

from cfd.numerics.compiling import Indices, Single, compiled, inner
from glazing import Array

#: Unknowns eliminated in each pass over the front. `_update` is written out for this number.
PANEL = 8
#: Smaller factors are dropped: their products would be subnormal numbers, which many processors are slow at.
NEGLIGIBLE = 1e-15


@compiled
def _assign_slots(diagonals: Array, offsets: Indices, slots: Indices, free: Indices) -> None:
    size = diagonals.shape[1]
    taken = 0
    for k in range(size):
        for d, offset in enumerate(offsets):
            other = k + abs(offset)
            if other < size and slots[other] < 0 and (offset == 0 or diagonals[d, other if offset > 0 else k] != 0):
                slots[other] = free[taken]
                taken += 1
        if k % PANEL == PANEL - 1:
            for done in range(k + 1 - PANEL, k + 1):
                taken -= 1
                free[taken] = slots[done]


@compiled
def _eliminate(
    diagonals: Array, offsets: Indices, slots: Indices, lower: Single, upper: Single, front: Single, pivots: Array
) -> None:
    """Fill in each unknown's pivot, and its column of L and row of U, by slot."""
    size = len(slots)
    width = lower.shape[1]
    for k in range(size):
        slot = slots[k]
        first = k - k % PANEL
        column, row = lower[k], upper[k]
        for s in range(width):
            column[s], row[s] = front[s, slot], front[slot, s]
        for d, offset in enumerate(offsets):
            if 0 <= offset < size - k and diagonals[d, k + offset] != 0:
                row[slots[k + offset]] += diagonals[d, k + offset]
            elif 0 < -offset < size - k and diagonals[d, k] != 0:
                column[slots[k - offset]] += diagonals[d, k]
        # The front still lacks the updates from this panel.
        for done in range(first, k):
            above, left = upper[done, slot], lower[done, slot]
            for s in range(width):
                column[s] -= lower[done, s] * above
                row[s] -= left * upper[done, s]
        pivots[k] = row[slot]
        scale = np.float32(1) / row[slot]
        for done in range(first, k + 1):
            column[slots[done]] = row[slots[done]] = 0
        for s in range(width):
            column[s] = 0 if abs(column[s] * scale) < NEGLIGIBLE else column[s] * scale
            row[s] = 0 if abs(row[s] * scale) < NEGLIGIBLE else row[s]
        if k == first + PANEL - 1:
            _update(front, lower[first : k + 1], upper[first : k + 1], slots[first : k + 1])


@inner
def _update(front: Single, columns: Single, rows: Single, slots: Indices) -> None:
    """Subtract a panel's product from the front, and clear its slots."""
    for r in range(len(front)):
        a, b, c, d = columns[0, r], columns[1, r], columns[2, r], columns[3, r]
        e, f, g, h = columns[4, r], columns[5, r], columns[6, r], columns[7, r]
        for s in range(len(front)):
            first = a * rows[0, s] + b * rows[1, s] + c * rows[2, s] + d * rows[3, s]
            front[r, s] -= first + e * rows[4, s] + f * rows[5, s] + g * rows[6, s] + h * rows[7, s]
    for slot in slots:
        for s in range(len(front)):
            front[slot, s] = front[s, slot] = 0


@compiled
def _substitute(lower: Single, upper: Single, pivots: Array, slots: Indices, values: Array, front: Array) -> None:
    for k, slot in enumerate(slots):
        value = values[k] = values[k] + front[slot]
        front[slot] = 0
        for s in range(len(front)):
            front[s] -= lower[k, s] * value
    for k in range(len(slots) - 1, -1, -1):
        value = values[k]
        for s in range(len(front)):
            value -= upper[k, s] * front[s]
        values[k] = front[slots[k]] = value / pivots[k]


class Factors:
    """A singular matrix gives solutions that are not finite."""

    def __init__(self, matrix: sp.dia_array) -> None:
        offsets = matrix.offsets.astype(np.intp)
        size = matrix.data.shape[1]
        self._slots, self._pivots = np.full(size, -1), np.zeros(size)
        _assign_slots(matrix.data, offsets, self._slots, np.arange(size))
        # Whole vector registers.
        width = 16 * (self._slots.max() // 16 + 1)
        self._lower, self._upper = np.empty((2, len(self._slots), width), np.float32)
        front = np.zeros((width, width), np.float32)
        _eliminate(matrix.data, offsets, self._slots, self._lower, self._upper, front, self._pivots)

    def solve(self, values: Array) -> Array:
        solution = values.copy()
        _substitute(self._lower, self._upper, self._pivots, self._slots, solution, np.zeros(self._lower.shape[1]))
        return solution

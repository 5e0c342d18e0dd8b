"""Hottel's crossed strings."""

import numpy as np

from glazing import Array


def view_factors(x: Array, y: Array) -> Array:
    """Return the view factors between a rectangle's patches, in the order left, right, bottom, top."""
    # Points are complex numbers, and every patch runs anticlockwise.
    left, right, bottom, top = x[0] + 1j * y, x[-1] + 1j * y, x + 1j * y[0], x + 1j * y[-1]
    start = np.concatenate([left[1:], right[:-1], bottom[:-1], top[1:]])
    end = np.concatenate([left[:-1], right[1:], bottom[1:], top[:-1]])

    def strings(a: Array, b: Array) -> Array:
        return np.abs(a[:, None] - b[None, :])

    factors = strings(start, start) + strings(end, end) - strings(start, end) - strings(end, start)
    factors /= 2 * np.abs(end - start)[:, None]
    np.fill_diagonal(factors, 0)
    return factors

"""The view factors of a rectangular gap."""

import numpy as np

from glazing import Array
from glazing.optics.crossed_strings import crossed_strings


def view_factors(x: Array, y: Array) -> Array:
    """Return the view factors between a rectangle's patches, in the order left, right, bottom, top."""
    # Points are complex numbers, and every patch runs anticlockwise.
    left = x[0] + 1j * y
    right = x[-1] + 1j * y
    bottom = x + 1j * y[0]
    top = x + 1j * y[-1]
    start = np.concatenate([left[1:], right[:-1], bottom[:-1], top[1:]])
    end = np.concatenate([left[:-1], right[1:], bottom[1:], top[:-1]])
    return crossed_strings(start, end)

"""Hottel's crossed strings."""

import numpy as np
from numpy.typing import NDArray

from glazing.basics import Array


def crossed_strings(start: NDArray[np.complexfloating], end: NDArray[np.complexfloating]) -> Array:
    """Return the view factors between a convex enclosure's patches. Each runs anticlockwise, between complex points."""
    crossed = abs(start[:, None] - start) + abs(end[:, None] - end)
    factors = (crossed - abs(start[:, None] - end) - abs(end[:, None] - start)) / (2 * abs(end - start)[:, None])
    np.fill_diagonal(factors, 0)
    return np.asarray(factors)

"""View factors in two dimensions: exactly in a rectangle, and along rays where walls hide each other."""

import numpy as np
from numpy.typing import NDArray

from glazing import Array
from glazing.optics.crossed_strings import crossed_strings

#: Of the rays, over half a turn. A patch's factors add up to 1 within 1e-5.
DIRECTIONS = 360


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


def shaded_view_factors(start: NDArray[np.complexfloating], end: NDArray[np.complexfloating]) -> Array:
    """Return the view factors between the patches of any outlines. Each faces left, between two complex points.

    By Crofton's formula, length times view factor is half the measure of the lines that join two patches. Across
    each direction that measure is exact. What a row lacks of 1 goes to the surroundings.
    """
    count = len(start)
    pairs, widths = [], []
    for angle in (np.arange(DIRECTIONS) + 0.5) * np.pi / DIRECTIONS:
        first, last = start * np.exp(-1j * angle), end * np.exp(-1j * angle)
        edges, places = np.unique(np.concatenate([first.imag, last.imag]), return_inverse=True)
        low, high = np.sort(places.reshape(2, count), axis=0)
        patch = np.repeat(np.arange(count), high - low)
        strip = np.arange(len(patch)) - (np.cumsum(high - low) - high)[patch]
        step = (last - first)[patch]
        depth = first.real[patch] + ((edges[strip] + edges[strip + 1]) / 2 - first.imag[patch]) * step.real / step.imag
        order = np.lexsort([depth, strip])
        patch, strip, faces_ahead = patch[order], strip[order], step.imag[order] < 0
        meet = (strip[:-1] == strip[1:]) & faces_ahead[:-1] & ~faces_ahead[1:]
        pairs.append(patch[:-1][meet] * count + patch[1:][meet])
        widths.append(np.diff(edges)[strip[:-1][meet]])
    shared = np.bincount(np.concatenate(pairs), np.concatenate(widths), count**2).reshape(count, count)
    return np.asarray((shared + shared.T) * np.pi / (2 * DIRECTIONS) / abs(end - start)[:, None])

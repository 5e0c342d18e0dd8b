"""Interpolation in a map of vertical gaps: linear on Delaunay triangles, and never across a change of model."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glazing import Array
from workflows.tables.columns import Row

#: Nu varies faster with Ra than with the aspect ratio, so neighbours in Ra count as further apart.
ASPECT_WEIGHT = 0.7


class Blend(NamedTuple):
    nusselt: float
    corners: list[Row]
    weights: list[float]

    def mean(self, column: str) -> float:
        return sum(weight * corner[column] for weight, corner in zip(self.weights, self.corners, strict=True))


@cache
def _triples(count: int) -> NDArray[np.intp]:
    return np.array(list(itertools.combinations(range(count), 3)), dtype=np.intp).reshape(-1, 3)


def _enclosing_triangle(offsets: Array) -> tuple[NDArray[np.intp], Array] | None:
    """Of the triangles round the origin, Delaunay's has the least weighted square distance to its corners."""
    squares = np.abs(offsets) ** 2
    for count in (14, 48):
        triples = np.argsort(squares, kind="stable")[_triples(min(count, len(squares)))]
        corners = offsets[triples]
        areas = (np.roll(corners, -1, axis=1).conj() * np.roll(corners, -2, axis=1)).imag
        total = areas.sum(axis=1, keepdims=True)
        weights = areas / np.where(np.abs(total) > 1e-9, total, np.nan)
        inside = np.flatnonzero((weights > -1e-9).all(axis=1))
        if len(inside):
            best = inside[np.argmin((weights[inside] * squares[triples[inside]]).sum(axis=1))]
            return triples[best], weights[best]
    return None


def interpolate(points: Sequence[Row], rayleigh: float, aspect_ratio: float) -> Blend | None:
    """None outside the points' hull. The logarithm of Nu - 1 is nearly a plane in every regime, so that is blended."""
    offsets = np.array(
        [
            complex(np.log(p["rayleigh"] / rayleigh), ASPECT_WEIGHT * np.log(p["aspect_ratio"] / aspect_ratio))
            for p in points
        ]
    )
    if (triangle := _enclosing_triangle(offsets)) is None:
        return None
    corners, weights = [points[index] for index in triangle[0]], triangle[1]
    excess = np.log([max(corner["nusselt"] - 1, 1e-9) for corner in corners])
    return Blend(float(1 + np.exp(weights @ excess)), corners, weights.tolist())

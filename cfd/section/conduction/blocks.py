"""A section drawn as rectangles, and the grid that follows their edges."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from cfd.numerics.spacing import Spacing
from glazing import Array, InputError


@dataclass(frozen=True)
class Air:
    """A room or the outdoors, behind its surface resistance. A resistance of 0 fixes the surface's temperature."""

    temperature: float
    resistance: float


@dataclass(frozen=True)
class Block:
    """A rectangle in m, filled with air or with a solid of this conductivity. Later blocks cover earlier ones."""

    x: tuple[float, float]
    y: tuple[float, float]
    fill: float | Air

    def __post_init__(self) -> None:
        if not (self.x[0] < self.x[1] and self.y[0] < self.y[1] and (isinstance(self.fill, Air) or self.fill > 0)):
            raise InputError(f"a block needs rising coordinates and a positive conductivity: {self}")


@lru_cache(maxsize=4096)
def _inner_edges(spacing: Spacing, level: int, order: int) -> Array:
    return spacing.faces(level * math.ceil(spacing.count / order))[1:-1]


def cell_edges(bounds: Iterable[float], level: int, smallest: float | None = None, order: int = 1) -> Array:
    """Return the edges of cells that shrink towards every bound.

    At level 1 they shrink to `smallest`, which by default resolves the thinnest block. Elements of `order` 2 have
    half as many cells, and so as many nodes.
    """
    marks = sorted({round(value, 9) for value in bounds})
    length = marks[-1] - marks[0]
    parts = [np.array(marks[:1])]
    for start, end in itertools.pairwise(marks):
        wall, core = (smallest, math.inf) if smallest else (min(min(np.diff(marks)), length / 100) / 2, length / 4)
        parts += [start + _inner_edges(Spacing(round(end - start, 9), wall, 0.9, core), level, order), np.array([end])]
    return np.concatenate(parts)

"""A section drawn as rectangles, and the grid that follows their edges."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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


class Mesh(NamedTuple):
    """A section's cells. `x` and `y` are their edges, and the other arrays have a value for each, row by row."""

    x: Array
    y: Array
    #: The index of its block, or -1.
    owner: NDArray[np.intp]
    solid: NDArray[np.bool_]
    #: Infinite in air, which has a surface resistance and a temperature instead.
    conductivity: Array
    resistance: Array
    temperature: Array


@lru_cache(maxsize=4096)
def _inner_edges(spacing: Spacing, level: int) -> Array:
    return spacing.faces(level * math.ceil(spacing.count))[1:-1]


def cell_edges(bounds: Iterable[float], level: int, smallest: float | None = None) -> Array:
    """Return the edges of cells that shrink towards every bound.

    At level 1 they shrink to `smallest`, which by default resolves the thinnest block.
    """
    marks = sorted({round(value, 9) for value in bounds})
    length = marks[-1] - marks[0]
    parts = [np.array(marks[:1])]
    for start, end in itertools.pairwise(marks):
        wall, core = (smallest, math.inf) if smallest else (min(min(np.diff(marks)), length / 100) / 2, length / 4)
        parts += [start + _inner_edges(Spacing(round(end - start, 9), wall, 0.9, core), level), np.array([end])]
    return np.concatenate(parts)


def paint(blocks: Sequence[Block], level: int, smallest: float | None = None) -> Mesh:
    """Return the mesh of these blocks, with cells in proportion to `level`. What no block covers is adiabatic."""
    x, y = (cell_edges([value for b in blocks for value in getattr(b, axis)], level, smallest) for axis in "xy")
    owners = np.full((len(y) - 1, len(x) - 1), -1)
    for index, block in enumerate(blocks):
        rows, columns = (
            slice(*np.searchsorted((e[1:] + e[:-1]) / 2, span)) for e, span in ((y, block.y), (x, block.x))
        )
        owners[rows, columns] = index
    fills = [*(block.fill for block in blocks), Air(0.0, math.inf)]
    owner = owners.ravel()
    table = np.array([(math.inf, f.resistance, f.temperature) if isinstance(f, Air) else (f, 0, 0) for f in fills])
    conductivity, resistance, temperature = table[owner].T
    return Mesh(x, y, owner, np.isfinite(conductivity), conductivity, resistance, temperature)

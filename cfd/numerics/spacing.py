"""Cell sizes along an axis. SciPy is not needed here, so grids can be counted at little cost."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from glazing import Array


@dataclass(frozen=True)
class Spacing:
    """Cell sizes along one axis: `wall` at each end, growing by `growth` a cell towards `core`."""

    length: float
    wall: float
    growth: float
    core: float

    def _count_to(self, s: Array) -> Array:
        def from_end(distance: Array | float) -> Array:
            return np.asarray(np.log1p(self.growth * distance / self.wall) / self.growth)

        return s / self.core + from_end(s) + from_end(self.length) - from_end(self.length - s)

    @property
    def count(self) -> float:
        return float(self._count_to(np.array(self.length)))

    @cached_property
    def _mapping(self) -> tuple[Array, Array]:
        s = self.length * (1 - np.cos(np.linspace(0, np.pi, 20001))) / 2
        return self._count_to(s), s

    def faces(self, cells: int) -> Array:
        """Return the positions of the cell faces. One smooth mapping serves every count, as extrapolation requires."""
        return np.interp(np.linspace(0, self.count, cells + 1), *self._mapping)

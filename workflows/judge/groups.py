"""The dimensionless groups of cavities and gaps, as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from glazing import Array


class HasGroups(Protocol):
    @property
    def rayleigh(self) -> float: ...
    @property
    def aspect_ratio(self) -> float: ...
    @property
    def prandtl(self) -> float: ...
    @property
    def tilt_deg(self) -> float: ...


class Groups(NamedTuple):
    """The dimensionless groups of several gaps, in the order of a correlation's arguments."""

    rayleigh: Array
    aspect_ratio: Array
    prandtl: Array
    tilt_deg: Array

    @classmethod
    def of(cls, cases: Sequence[HasGroups]) -> Groups:
        values = [(case.rayleigh, case.aspect_ratio, case.prandtl, case.tilt_deg) for case in cases]
        return cls(*np.array(values, dtype=float).reshape(-1, 4).T)


class Point(NamedTuple):
    """One cavity or gap, by its groups alone."""

    id: str
    rayleigh: float
    aspect_ratio: float
    prandtl: float
    tilt_deg: float

    @classmethod
    def of(cls, id_: str, case: HasGroups) -> Point:
        return cls(id_, case.rayleigh, case.aspect_ratio, case.prandtl, case.tilt_deg)

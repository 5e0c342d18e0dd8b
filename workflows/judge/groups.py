"""The dimensionless groups of cavities and gaps, as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from glazing import Array
from workflows.tables.table import Table


class Groups(NamedTuple):
    """The dimensionless groups of several gaps, in the order of a correlation's arguments."""

    rayleigh: Array
    aspect_ratio: Array
    prandtl: Array
    tilt_deg: Array

    @classmethod
    def of(cls, cases: Table | Sequence[Any]) -> Groups:
        if isinstance(cases, Table):
            return cls(*(cases[name] for name in cls._fields))
        return cls(*np.array(list(map(place, cases)), dtype=float).reshape(-1, 4).T)


def place(case: Any) -> tuple[float, float, float, float]:
    """Return the groups of one cavity, or of one row."""
    return case.rayleigh, case.aspect_ratio, case.prandtl, case.tilt_deg

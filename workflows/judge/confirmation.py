"""How closely measurements confirm a simulated Nu, by ASME V&V 20. docs/evidence.md has the method."""

from __future__ import annotations

import numpy as np

from cfd.evidence.left_out import Forcing
from glazing import Array
from workflows.judge.groups import Groups

#: For each kind of flow: the 95 % bound on the error of Nu in per cent, and the highest Ra that it is taken to.
#: A test holds the bounds to results/reference/three-d/benchmarks.csv.
KINDS = {
    "single cell": (8.9, 2e6),
    "upright": (5.8, 2e6),
    "sloped": (7.9, 1e5),
    "level": (7.7, 1e5),
    "heated from above": (13.3, 2.3e5),
}
#: The laboratories measured tall gaps of air.
LEAST_ASPECT_RATIO, PRANDTL_RANGE = 10, (0.6, 0.8)


def kind_of_flow(groups: Groups) -> Array:
    """Return each gap's place in `KINDS`."""
    forcing, tilt = Forcing(groups.rayleigh, groups.prandtl, groups.tilt_deg), groups.tilt_deg
    is_calm = np.logical_not(np.logical_or(forcing.has_cells, forcing.has_rolls))
    return np.select([is_calm, abs(tilt - 90) <= 8, tilt > 90, tilt < 10], [0, 1, 4, 3], 2)


def confirmed_to_pct(groups: Groups) -> Array:
    """Return the bound for each gap's Nu, or NaN where no measurement is near."""
    bound, highest = np.array(list(KINDS.values()))[kind_of_flow(groups).astype(int)].T
    is_gas = (groups.prandtl >= PRANDTL_RANGE[0]) & (groups.prandtl <= PRANDTL_RANGE[1])
    return np.where(is_gas & (groups.rayleigh <= highest) & (groups.aspect_ratio >= LEAST_ASPECT_RATIO), bound, np.nan)

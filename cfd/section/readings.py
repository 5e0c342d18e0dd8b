"""What every solver of a section reads from its grids, and the result that those readings give."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from cfd.numerics.richardson import Estimate
from cfd.results import SectionResult
from glazing import Array


def mean_between(flux: Array, edges: Array, low: float, high: float) -> float:
    """Return the mean between two heights of a flux that is given in the cells between `edges`."""
    below = np.cumsum([0, *(flux * np.diff(edges))])
    return float(np.diff(np.interp([low, high], edges, below))[0]) / (high - low)


def section_result(
    limits: Sequence[Estimate], besides: float, per_kelvin: float, heights: Array, face: Array, **rest: Any
) -> SectionResult:
    """Return a result from the limits of the mean flux, the middle third's flux and the coldest point.

    `besides` is the fluxes' uncertainty from all but the grids, in W/m². `face` is the indoor face's temperature at
    `heights`, which are shares of the height. `per_kelvin` turns a flux into a U.
    """
    flux, centre, coldest = limits[:3]
    flux_error = math.hypot(flux.uncertainty, besides)
    return SectionResult(
        u_value=flux.value * per_kelvin,
        u_value_uncertainty=flux_error * abs(per_kelvin),
        u_centre=centre.value * per_kelvin,
        u_centre_uncertainty=math.hypot(centre.uncertainty, besides) * abs(per_kelvin),
        heat_flux_uncertainty=flux_error,
        coldest=coldest.value,
        coldest_uncertainty=coldest.uncertainty,
        coldest_height=float(heights[face.argmin()]),
        heights=heights.tolist(),
        indoor_surface=face.tolist(),
        **rest,
    )

"""Richardson extrapolation from three grids, with its uncertainty as a 95 % half-width (Celik et al. 2008)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from glazing import Array

SAFETY, CAUTIOUS_SAFETY = 1.25, 3.0
#: Iteration and round-off error, relative to the value.
FLOOR = 2e-6


class Estimate(NamedTuple):
    value: float
    uncertainty: float


def observed_order(levels: Sequence[float], values: Sequence[float]) -> float | None:
    """Return the order p in value = limit + c / level^p on three grids; None unless they converge monotonically."""
    coarse, fine = values[1] - values[0], values[2] - values[1]
    if coarse * fine <= 0:
        return None
    orders = np.linspace(0.05, 8, 1591)
    errors = np.array(levels, dtype=float)[:, None] ** -orders
    ratios = (errors[0] - errors[1]) / (errors[1] - errors[2])
    return float(np.interp(coarse / fine, ratios, orders)) if coarse / fine > ratios[0] else None


def extrapolate(
    levels: Sequence[float], values: Sequence[float], errors: Sequence[float] = (0, 0, 0), *, smooth: bool
) -> Estimate:
    """Return the value on an infinitely fine grid. `levels` are proportional to the cells along a side, coarsest first.

    `errors` are the values' own uncertainties. `smooth` says that all grids hold the same flow pattern and
    that the scheme's error is a series in h², h³...; otherwise the grid convergence index is used.
    """
    spacing = levels[2] / np.array(levels, dtype=float)
    f = np.array(values)

    def richardson(order: float) -> Array:
        share = 1 / (spacing[1] ** order - 1)
        return np.array([0, -share, 1 + share])

    def estimate(weights: Array, grid_error: float) -> Estimate:
        noise = np.linalg.norm(weights * np.array(errors))
        return Estimate(float(weights @ f), math.hypot(grid_error, noise) + FLOOR * abs(float(f[2])))

    correction = abs(richardson(2) @ f - f[2])
    two_terms = np.linalg.inv(spacing[:, None] ** np.array([0, 2, 3]))[0]
    third_order = abs((two_terms - richardson(2)) @ f)
    order = observed_order(levels, values)
    # A tiny h² term can be smaller than the h³ term with no loss of convergence.
    converging = (order is not None and third_order <= correction) or third_order <= 2e-3 * abs(f[2])
    if smooth and converging and max(errors) <= 0.1 * correction + FLOOR:
        return estimate(two_terms, max(SAFETY * third_order, 0.35 * correction))

    if order is None:
        return estimate(np.array([0.0, 0.0, 1.0]), max(CAUTIOUS_SAFETY * correction, float(np.ptp(f))))
    weights = richardson(min(max(order, 1.0), 2.0))
    grid_error = (SAFETY if order >= 1 else CAUTIOUS_SAFETY) * abs(weights @ f - f[2])
    # An order far above the scheme's is a lucky cancellation on the two finest grids.
    return estimate(weights, max(grid_error, third_order if order > 2 else 0.0))

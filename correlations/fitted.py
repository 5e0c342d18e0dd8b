"""The project's own correlation. The workflow's rule `fit` finds its constants; docs/map.md says how good it is."""

from collections.abc import Sequence

import numpy as np

from correlations.definition import Limit, correlation
from glazing import Array

CONSTANTS = (326000.0, 128.0, 0.25, 0.448, 0.136, 0.273, 5110.0, 1.31, 0.425, 0.526, 0.81, 1.0, 0.625, 12.5)


def formula(constants: Sequence[float], rayleigh: Array, aspect_ratio: Array, tilt_deg: Array) -> Array:
    e1, e2, e3, g1, t1, t2, t3, t4, g2, r1, r2, r3, r4, n = constants
    Ra, A = rayleigh, aspect_ratio
    s, c = np.abs(np.sin(np.radians(tilt_deg))).round(14), np.cos(np.radians(tilt_deg))
    S = Ra * s
    Y = np.maximum(Ra * c / 1708, 1)
    E = (1 + S**2 / (A * (e1 + e2 * S))) ** e3
    E = 1 + (E - 1) * s ** (g1 * np.maximum(-c, 0) ** 2)
    T = t1 * S**t2 / (1 + (t3 / (S + 1e-9)) ** t4) * np.exp(g2 * np.minimum(c, 0))
    R = 1 + r1 * (1 - 1 / Y) ** r4 * (1 - r2 * s * c / Y**0.5) + r3 * (Y ** (1 / 3) - 1)
    return (E**n + T**n + R**n - 1) ** (1 / n)


@correlation(
    citation="This project: a fit to its map of 2-D and 3-D simulations, with adiabatic lids",
    limits={"rayleigh": (0, 2e6), "aspect_ratio": (5, 150), "prandtl": (0.64, 0.76)},
    tilt_limits=tuple(
        limit
        for tilts in ((0.0, 90 - 1e-9), (90 + 1e-9, 180.0))
        for limit in (Limit("rayleigh", 0, 6e5, tilts), Limit("aspect_ratio", 10, tilts=tilts))
    ),
    confirmed_by="The map",
)
def panebench(rayleigh: Array, aspect_ratio: Array, tilt_deg: Array) -> Array:
    """FORMULA"""
    return formula(CONSTANTS, rayleigh, aspect_ratio, tilt_deg)

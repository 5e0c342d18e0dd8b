"""The project's own correlation. The workflow's rule `fit` finds its constants; docs/map.md says how good it is."""

from collections.abc import Sequence

import numpy as np

from correlations.nusselt.definition import FITTED_HERE, Limit, correlation
from glazing import Array

CONSTANTS = (1.18e6, 727.0, 118.0, 1.18, 2.69, 0.683, 0.121, 0.282, 3610.0, 0.427, 0.77, 0.473, 0.865, 11.0)


def formula(constants: Sequence[float], rayleigh: Array, aspect_ratio: Array, tilt_deg: Array) -> Array:
    """Return Nu from three ways of carrying heat, blended so that the strongest prevails."""
    c1, c2, c3, c4, c5, c6, c7, c8, c9, c10, c11, c12, c13, c14 = constants
    # Rounded, so that a level layer has no buoyancy along it at all.
    sine = np.abs(np.sin(np.radians(tilt_deg))).round(14)
    cosine = np.cos(np.radians(tilt_deg))
    along = rayleigh * sine
    above = np.maximum(-cosine, 0)
    supercritical = np.maximum(rayleigh * cosine / 1708, 1)

    x_over_sine = rayleigh * along / (aspect_ratio * (c1 + c2 * along + c3 * rayleigh * above))
    ends = 1 + x_over_sine * sine / (1 + (c4 * sine + c5 * above / aspect_ratio) * x_over_sine) ** c6
    cells = c7 * along ** (1 + c8) / (along + c9) * np.exp(-c10 * above)
    onset = c11 * (1 - 1 / supercritical) * (1 - c12 * sine / np.sqrt(supercritical))
    rolls = 1 + onset + c13 * (np.cbrt(supercritical) - 1)
    return np.asarray((ends**c14 + cells**c14 + rolls**c14 - 1) ** (1 / c14))


@correlation(
    citation="This project: a fit to its map of 2-D and 3-D simulations, with adiabatic lids",
    limits={"rayleigh": (0, 2e6), "aspect_ratio": (5, 400), "prandtl": (0.64, 0.76)},
    tilt_limits=tuple(
        limit
        for tilts in ((0.0, 90 - 1e-9), (90 + 1e-9, 180.0))
        for limit in (Limit("rayleigh", 0, 6e5, tilts), Limit("aspect_ratio", 10, tilts=tilts))
    ),
    confirmed_by=FITTED_HERE,
)
def panebench(rayleigh: Array, aspect_ratio: Array, tilt_deg: Array) -> Array:
    """(E^n + C^n + R^n - 1)^(1/n), for the ends, the cells and the rolls. docs/map.md has it in full."""
    return formula(CONSTANTS, rayleigh, aspect_ratio, tilt_deg)

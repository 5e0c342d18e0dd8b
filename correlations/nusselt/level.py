"""Level layers that are heated from below. Hollands's of 1975 and Holman's are in `tilted`."""

from math import inf

import numpy as np

from correlations.nusselt.definition import correlation
from correlations.nusselt.vertical import CENGEL
from glazing import Array

LEVEL = (0, 0)
ONSET = 1708


@correlation(
    citation="Globe and Dropkin 1959, J. Heat Transfer 81:24 (measured on liquids)",
    limits={"rayleigh": (3e5, 7e9), "prandtl": (0.02, 8750), "tilt_deg": LEVEL},
    confirmed_by=CENGEL,
    range_confirmed_by="the same for Ra, where the source for Pr has 1.5e5 to 6.8e8",
)
def globe_dropkin(rayleigh: Array, prandtl: Array) -> Array:
    """max(1, 0.069 Ra^(1/3) Pr^0.074)"""
    return np.maximum(1, 0.069 * np.cbrt(rayleigh) * prandtl**0.074)


@correlation(
    citation="Jakob 1949",
    limits={"rayleigh": (1e4, 1e7), "prandtl": (0.5, 2), "tilt_deg": LEVEL},
    confirmed_by=f"{CENGEL}; the original may be on Gr",
    range_confirmed_by="the same",
)
def jakob_horizontal(rayleigh: Array) -> Array:
    """max(1, 0.195 Ra^(1/4)) to Ra 4e5; 0.068 Ra^(1/3) above"""
    return np.maximum(1, np.where(rayleigh <= 4e5, 0.195 * rayleigh**0.25, 0.068 * np.cbrt(rayleigh)))


@correlation(
    citation="Probert, Brooks and Dixon 1970",
    limits={"rayleigh": (ONSET, inf), "tilt_deg": LEVEL},
    confirmed_by="ht",
    range_confirmed_by="ht",
)
def probert(rayleigh: Array) -> Array:
    """1 below Ra 1708; 0.208 Ra^(1/4) to 2.2e4; 0.092 Ra^(1/3) above"""
    return np.select([rayleigh < ONSET, rayleigh < 2.2e4], [1, 0.208 * rayleigh**0.25], 0.092 * np.cbrt(rayleigh))


@correlation(
    citation="Hollands 1984", limits={"tilt_deg": LEVEL}, confirmed_by="ht", doi="10.1016/0017-9310(84)90295-3"
)
def hollands_any_fluid(rayleigh: Array, prandtl: Array) -> Array:
    """1 + [1 - 1708/Ra]+ (k1 + 2 y^(1 - ln y)) + [(Ra/5803)^(1/3) - 1]+, y = Ra^(1/3) / (75 exp(1.5 Pr^-0.5)),
    k1 = 1.44 / (1 + 0.018/Pr + 0.00136/Pr^2)"""
    rayleigh = np.maximum(rayleigh, ONSET)
    y = np.cbrt(rayleigh) / (75 * np.exp(1.5 * prandtl**-0.5))
    rolls = (1 - ONSET / rayleigh) * (1.44 / (1 + 0.018 / prandtl + 0.00136 / prandtl**2) + 2 * y ** (1 - np.log(y)))
    return np.asarray(1 + rolls + np.maximum(np.cbrt(rayleigh / 5803) - 1, 0))


@correlation(
    citation="Hölling and Herwig 2006",
    limits={"rayleigh": (1e5, 1e15), "tilt_deg": LEVEL},
    confirmed_by="ht",
    doi="10.1016/j.ijheatmasstransfer.2005.09.002",
    range_confirmed_by="ht",
)
def holling_herwig(rayleigh: Array) -> Array:
    """1 below Ra 1708; Ra^(1/3) / (0.05 ln(Ra Nu/16) + 2 D)^(4/3) above, D = 3.43 - 14.94 Ra^-0.25"""
    moving = np.maximum(rayleigh, ONSET)
    nusselt = np.cbrt(moving) / 10
    # Each pass gains more than a digit.
    for _ in range(8):
        nusselt = np.cbrt(moving) / (0.05 * np.log(moving * nusselt / 16) + 2 * (3.43 - 14.94 * moving**-0.25)) ** (
            4 / 3
        )
    return np.where(rayleigh < ONSET, 1.0, np.maximum(1, nusselt))

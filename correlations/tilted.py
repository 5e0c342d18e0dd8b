"""Tilted and horizontal layers, and the standards, which join several correlations over all tilts."""

from math import inf

import numpy as np

from correlations.definition import Limit, correlation
from correlations.vertical import GAS, WINDOW_ENGINE, end_term, wright
from glazing import Array


@correlation(
    citation="Hollands, Unny, Raithby and Konicek 1976, J. Heat Transfer 98:189",
    limits={"rayleigh": (0, 1e5), "aspect_ratio": (20, inf), "prandtl": GAS, "tilt_deg": (0, 60)},
    confirmed_by=WINDOW_ENGINE,
)
def hollands_inclined(rayleigh: Array, tilt_deg: Array) -> Array:
    """1 + 1.44 [1 - 1708/X]+ (1 - 1708 sin(1.8 t)^1.6 / X) + [(X/5830)^(1/3) - 1]+, X = Ra cos t"""
    tilt = np.radians(tilt_deg)
    x = np.maximum(rayleigh * np.cos(tilt), 1708)
    rolls = 1.44 * (1 - 1708 / x) * (1 - 1708 * np.abs(np.sin(1.8 * tilt)) ** 1.6 / x)
    return np.asarray(1 + rolls + np.maximum(np.cbrt(x / 5830) - 1, 0))


@correlation(
    citation="Hollands, Raithby and Konicek 1975, Int. J. Heat Mass Transfer 18:879",
    # Fitted to wide layers; the 1976 paper's least aspect ratio is used.
    limits={"rayleigh": (0, 1e8), "aspect_ratio": (20, inf), "prandtl": GAS, "tilt_deg": (0, 0)},
    confirmed_by=WINDOW_ENGINE,
)
def hollands_horizontal(rayleigh: Array) -> Array:
    """1 + 1.44 [1 - 1708/Ra]+ + [(Ra/5830)^(1/3) - 1]+"""
    return hollands_inclined.function(rayleigh, 0.0)


@correlation(
    citation="Holman, Heat Transfer, the enclosure table for gases",
    limits={"prandtl": (0.5, 2), "tilt_deg": (0, 0)},
    confirmed_by="TechThermo",
)
def holman_horizontal(rayleigh: Array) -> Array:
    """1 below Ra 1700; 0.059 Ra^0.4 to 7000; 0.212 Ra^(1/4) to 3.2e5; 0.061 Ra^(1/3) above"""
    rows = [np.ones_like(rayleigh), 0.059 * rayleigh**0.4, 0.212 * rayleigh**0.25]
    return np.select([rayleigh < 1700, rayleigh <= 7000, rayleigh <= 3.2e5], rows, 0.061 * np.cbrt(rayleigh))


@correlation(
    citation="ElSherbiny, Raithby and Hollands 1982, J. Heat Transfer 104:96",
    limits={"rayleigh": (1e2, 2e7), "aspect_ratio": (5, 100), "prandtl": GAS, "tilt_deg": (60, 60)},
    confirmed_by=WINDOW_ENGINE,
)
def elsherbiny_60(rayleigh: Array, aspect_ratio: Array) -> Array:
    """max((1 + (0.0936 Ra^0.314 / (1 + G))^7)^(1/7), (0.104 + 0.175/A) Ra^0.283), G = 0.5 / (1 + (Ra/3160)^20.6)^0.1"""
    g = 0.5 / (1 + (rayleigh / 3160) ** 20.6) ** 0.1
    layer = (1 + (0.0936 * rayleigh**0.314 / (1 + g)) ** 7) ** (1 / 7)
    return np.maximum(layer, (0.104 + 0.175 / aspect_ratio) * rayleigh**0.283)


def _vertical(rayleigh: Array, aspect_ratio: Array) -> Array:
    return np.maximum(wright.function(rayleigh), end_term(rayleigh, aspect_ratio))


@correlation(
    citation="Arnold, Catton and Edwards 1976, J. Heat Transfer 98:67",
    limits={"rayleigh": (0, 1e6), "aspect_ratio": (5, inf), "prandtl": GAS, "tilt_deg": (90, 180)},
    confirmed_by=WINDOW_ENGINE,
)
def arnold(rayleigh: Array, aspect_ratio: Array, tilt_deg: Array) -> Array:
    """1 + (Nu90 - 1) sin t, with the vertical Nu90 of iso15099"""
    return 1 + (_vertical(rayleigh, aspect_ratio) - 1) * np.sin(np.radians(tilt_deg))


_BELOW_60, _BELOW_90 = (0.0, 60 - 1e-9), (60.0, 90 - 1e-9)


@correlation(
    citation="ISO 15099:2003",
    limits={"prandtl": GAS},
    # Upright, Wright's fit covers A ≥ 40, and ElSherbiny's end term carries it down to his A = 5.
    tilt_limits=(
        Limit("rayleigh", 0, 1e5, _BELOW_60),
        Limit("aspect_ratio", 20, inf, _BELOW_60),
        Limit("rayleigh", 1e2, 2e7, _BELOW_90),
        Limit("aspect_ratio", 5, 100, _BELOW_90),
        Limit("rayleigh", 0, 1e6, (90, 180)),
        Limit("aspect_ratio", 5, inf, (90, 180)),
    ),
    confirmed_by=WINDOW_ENGINE,
)
def iso15099(rayleigh: Array, aspect_ratio: Array, tilt_deg: Array) -> Array:
    """hollands_inclined below 60°; Nu90 = max(wright, 0.242 (Ra/A)^0.272) at 90°;
    linear from elsherbiny_60 to Nu90 between; arnold above"""
    nusselt = np.array(arnold.function(rayleigh, aspect_ratio, np.maximum(tilt_deg, 90)))
    flat = tilt_deg < 60
    nusselt[flat] = hollands_inclined.function(rayleigh[flat], tilt_deg[flat])
    steep = ~flat & (tilt_deg < 90)
    share = (tilt_deg[steep] - 60) / 30
    nusselt[steep] = share * nusselt[steep] + (1 - share) * elsherbiny_60.function(rayleigh[steep], aspect_ratio[steep])
    return nusselt


@correlation(
    citation="EN 673:2011",
    # The standard states no range. This one is that of the measurements on glazing gaps.
    limits={"rayleigh": (0, 1e6), "aspect_ratio": (5, inf), "prandtl": GAS},
    confirmed_by="EnergyPlus",
)
def en673(rayleigh: Array, tilt_deg: Array) -> Array:
    """max(1, C Ra^n), with (C, n) = (0.16, 0.28), (0.10, 0.31), (0.035, 0.38) at 0°, 45°, 90° and linear between;
    1 above 90°, where heat flows down"""
    factor, exponent = (np.interp(tilt_deg, [0, 45, 90], row) for row in ([0.16, 0.10, 0.035], [0.28, 0.31, 0.38]))
    return np.where(tilt_deg > 90, 1.0, np.maximum(1, factor * rayleigh**exponent))

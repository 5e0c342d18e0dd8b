"""Tilted and horizontal layers, and the standards, which join several correlations over all tilts."""

from math import inf

import numpy as np

from correlations.nusselt.definition import GAS, Limit, correlation, critical_tilt_deg
from correlations.nusselt.vertical import (
    CENGEL,
    WINDOW_ENGINE,
    berkovsky_polevikov,
    berkovsky_polevikov_square,
    end_term,
    wright,
)
from glazing import Array


@correlation(
    citation="Hollands, Unny, Raithby and Konicek 1976, J. Heat Transfer 98:189",
    limits={"rayleigh": (0, 1e5), "aspect_ratio": (12, inf), "prandtl": GAS, "tilt_deg": (0, 70)},
    confirmed_by=WINDOW_ENGINE,
    doi="10.1115/1.3450517",
    range_confirmed_by=CENGEL,
)
def hollands_inclined(rayleigh: Array, tilt_deg: Array) -> Array:
    """1 + 1.44 [1 - 1708/X]+ (1 - 1708 sin(1.8 t)^1.6 / X) + [(X/5830)^(1/3) - 1]+, X = Ra cos t"""
    tilt = np.radians(tilt_deg)
    x = np.maximum(rayleigh * np.cos(tilt), 1708)
    rolls = 1.44 * (1 - 1708 / x) * (1 - 1708 * np.abs(np.sin(1.8 * tilt)) ** 1.6 / x)
    return np.asarray(1 + rolls + np.maximum(np.cbrt(x / 5830) - 1, 0))


@correlation(
    citation="Hollands, Raithby and Konicek 1975, Int. J. Heat Mass Transfer 18:879",
    limits={"rayleigh": (0, 1e8), "aspect_ratio": (20, inf), "prandtl": GAS, "tilt_deg": (0, 0)},
    confirmed_by=WINDOW_ENGINE,
    doi="10.1016/0017-9310(75)90179-9",
    range_confirmed_by="Çengel and Ghajar's textbook, for Ra",
    added_limits="A ≥ 20, for a wide layer",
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
    range_confirmed_by="Çengel and Ghajar's textbook, for the tilt",
    added_limits="Ra and A, which are those of its Nu90",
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
    added_limits="upright, A ≥ 5 from ElSherbiny's end term, with no upper limit although his data end at 110",
)
def iso15099(rayleigh: Array, aspect_ratio: Array, tilt_deg: Array) -> Array:
    """hollands_inclined below 60°; Nu90 = max(wright, 0.242 (Ra/A)^0.272) at 90°;
    linear from elsherbiny_60 to Nu90 between; arnold above"""
    nusselt = np.array(arnold.function(rayleigh, aspect_ratio, np.maximum(tilt_deg, 90)))
    is_shallow = tilt_deg < 60
    nusselt[is_shallow] = hollands_inclined.function(rayleigh[is_shallow], tilt_deg[is_shallow])
    steep = ~is_shallow & (tilt_deg < 90)
    share = (tilt_deg[steep] - 60) / 30
    nusselt[steep] = share * nusselt[steep] + (1 - share) * elsherbiny_60.function(rayleigh[steep], aspect_ratio[steep])
    return nusselt


@correlation(
    citation="EN 673:2011",
    limits={"rayleigh": (0, 1e6), "aspect_ratio": (5, inf), "prandtl": GAS},
    # Beyond upright the standard has a rule only for heat that flows straight down.
    tilt_limits=(Limit("tilt_deg", 0, 90, (0, 179)),),
    confirmed_by="EnergyPlus",
    added_limits="all of it, since the standard states none; it is that of the measurements on glazing gaps",
)
def en673(rayleigh: Array, tilt_deg: Array) -> Array:
    """max(1, C Ra^n), with (C, n) = (0.16, 0.28), (0.10, 0.31), (0.035, 0.38) at 0°, 45°, 90° and linear between;
    1 above 90°, where heat flows down"""
    factor, exponent = (np.interp(tilt_deg, [0, 45, 90], row) for row in ([0.16, 0.10, 0.035], [0.28, 0.31, 0.38]))
    return np.where(tilt_deg > 90, 1.0, np.maximum(1, factor * rayleigh**exponent))


@correlation(
    citation="Buchberg, Catton and Edwards (an attribution from memory; the programs that hold it name no source)",
    limits={"normal_rayleigh": (0, 1e6), "aspect_ratio": (12, inf), "prandtl": GAS, "tilt_deg": (0, 60)},
    confirmed_by="public programs",
    range_confirmed_by="the same, for Ra cos t",
    added_limits="A and the tilt",
)
def buchberg(rayleigh: Array, tilt_deg: Array) -> Array:
    """1 to X = 1708; 1 + 1.446 (1 - 1708/X) to 5900; 0.229 X^0.252 to 9.23e4; 0.157 X^0.285 above; X = Ra cos t"""
    x = np.maximum(rayleigh * np.cos(np.radians(tilt_deg)), 1708)
    return np.select([x <= 5900, x <= 9.23e4], [1 + 1.446 * (1 - 1708 / x), 0.229 * x**0.252], 0.157 * x**0.285)


def _upright(rayleigh: Array, aspect_ratio: Array, prandtl: Array) -> Array:
    """Return Nu90 at any aspect ratio: Berkovsky and Polevikov's up to 10, and ISO 15099's above."""
    short = (
        berkovsky_polevikov_square.function(rayleigh, prandtl),
        berkovsky_polevikov.function(rayleigh, aspect_ratio, prandtl),
    )
    return np.select([aspect_ratio <= 2, aspect_ratio <= 10], short, _vertical(rayleigh, aspect_ratio))


@correlation(
    citation="Ayyaswamy and Catton 1973",
    limits={
        "rayleigh": (0, 1e6),
        "aspect_ratio": (1, inf),
        "prandtl": GAS,
        "tilt_deg": (25, 90),
        "tilt_over_critical": (1, inf),
    },
    confirmed_by=CENGEL,
    range_confirmed_by="the same, for the tilt",
    added_limits="Ra and A, which are those of its Nu90",
)
def ayyaswamy_catton(rayleigh: Array, aspect_ratio: Array, prandtl: Array, tilt_deg: Array) -> Array:
    """max(1, Nu90 (sin t)^(1/4)), with Nu90 by berkovsky_polevikov to A = 10 and by iso15099 above"""
    return np.maximum(1, _upright(rayleigh, aspect_ratio, prandtl) * np.abs(np.sin(np.radians(tilt_deg))) ** 0.25)


@correlation(
    citation="Catton 1978, 6th Int. Heat Transfer Conf. 6:13",
    limits={
        "rayleigh": (0, 1e6),
        "aspect_ratio": (1, 12),
        "prandtl": GAS,
        "tilt_deg": (0, 67),
        "tilt_over_critical": (0, 1),
    },
    confirmed_by=CENGEL,
    range_confirmed_by="the same, for A and the tilt",
    added_limits="Ra, which is that of its Nu90",
)
def catton(rayleigh: Array, aspect_ratio: Array, prandtl: Array, tilt_deg: Array) -> Array:
    """max(1, Nu0 (Nu90/Nu0)^(t/t_c) (sin t_c)^(t/(4 t_c))), with Nu0 by hollands_horizontal and Nu90 as in
    ayyaswamy_catton; t_c is 25, 53, 60 and 67° at A = 1, 3, 6 and 12, and 70° above"""
    critical = critical_tilt_deg(aspect_ratio)
    level = hollands_inclined.function(rayleigh, 0.0)
    at_critical = _upright(rayleigh, aspect_ratio, prandtl) * np.sin(np.radians(critical)) ** 0.25
    return np.maximum(1, level * (at_critical / level) ** (tilt_deg / critical))

"""Vertical cavities. A power law that would fall below conduction is held at Nu = 1, and its formula says so."""

from math import inf

import numpy as np

from correlations.nusselt.definition import GAS, correlation
from glazing import Array

CENGEL = "Çengel and Ghajar's textbook"
WINDOW_ENGINE = "LBNL Windows-CalcEngine"


def end_term(rayleigh: Array, aspect_ratio: Array) -> Array:
    return 0.242 * (rayleigh / aspect_ratio) ** 0.272


@correlation(
    citation="Wright 1996, ASHRAE Trans. 102(1):940",
    limits={"rayleigh": (0, 1e6), "aspect_ratio": (40, inf), "prandtl": GAS},
    confirmed_by=WINDOW_ENGINE,
    range_confirmed_by="a public program, for Ra alone",
)
def wright(rayleigh: Array) -> Array:
    """1 + 1.7596678e-10 Ra^2.2984755 to Ra 1e4; 0.028154 Ra^0.4134 to 5e4; 0.0673838 Ra^(1/3) above"""
    upper = np.where(rayleigh <= 5e4, 0.028154 * rayleigh**0.4134, 0.0673838 * np.cbrt(rayleigh))
    return np.where(rayleigh <= 1e4, 1 + 1.7596678e-10 * rayleigh**2.2984755, upper)


@correlation(
    citation="ElSherbiny, Raithby and Hollands 1982, J. Heat Transfer 104:96",
    limits={"rayleigh": (0, 2e7), "aspect_ratio": (5, 110), "prandtl": GAS},
    confirmed_by=f"BRI-EES-House (which has 0.273 for the last exponent) and {WINDOW_ENGINE}",
    range_confirmed_by="Cianfrini et al. 2017, for A alone",
)
def elsherbiny(rayleigh: Array, aspect_ratio: Array) -> Array:
    """max(0.0605 Ra^(1/3), (1 + (0.104 Ra^0.293 / (1 + (6310/Ra)^1.36))^3)^(1/3), 0.242 (Ra/A)^0.272)"""
    transition = np.cbrt(1 + (0.104 * rayleigh**0.293 / (1 + (6310 / rayleigh) ** 1.36)) ** 3)
    return np.maximum(np.maximum(0.0605 * np.cbrt(rayleigh), transition), end_term(rayleigh, aspect_ratio))


@correlation(
    citation="Shewen, Hollands and Raithby 1996, J. Heat Transfer 118:993",
    limits={"rayleigh": (0, 1e6), "aspect_ratio": (40, inf), "prandtl": GAS},
    confirmed_by="ESP-r",
)
def shewen(rayleigh: Array) -> Array:
    """(1 + (0.0665 Ra^(1/3) / (1 + (9000/Ra)^1.4))^2)^(1/2)"""
    return np.hypot(1, 0.0665 * np.cbrt(rayleigh) / (1 + (9000 / rayleigh) ** 1.4))


@correlation(
    citation="Zhao, Curcija, Power and Goss 1998, Thermal Envelopes VII (laminar 2-D computations)",
    limits={"rayleigh": (0, 2e4), "aspect_ratio": (5, 110), "prandtl": GAS},
)
def zhao(rayleigh: Array, aspect_ratio: Array) -> Array:
    """To A = 30: (1 + (0.788335 X^0.881073 / (139.677 + X^0.724505))^2)^(1/2), X = max(0, 1.42227 - 1.41845/A) Ra/A.
    Above: (1 + 0.00044265 (Ra/A)^1.36869)^0.326071"""
    x = np.maximum(1.42227 - 1.41845 / aspect_ratio, 0) * rayleigh / aspect_ratio
    short = np.hypot(1, 0.788335 * x**0.881073 / (139.677 + x**0.724505))
    return np.where(aspect_ratio <= 30, short, (1 + 0.00044265 * (rayleigh / aspect_ratio) ** 1.36869) ** 0.326071)


_MACGREGOR = "MacGregor and Emery 1969, J. Heat Transfer 91:391"


@correlation(
    citation=_MACGREGOR,
    limits={"rayleigh": (1e4, 1e7), "aspect_ratio": (10, 40), "prandtl": (1, 2e4)},
    confirmed_by="python-hvac",
    doi="10.1115/1.3580194",
    range_confirmed_by=CENGEL,
)
def macgregor_emery(rayleigh: Array, aspect_ratio: Array, prandtl: Array) -> Array:
    """max(1, 0.42 Ra^(1/4) Pr^0.012 A^-0.3)"""
    return np.maximum(1, 0.42 * rayleigh**0.25 * prandtl**0.012 * aspect_ratio**-0.3)


@correlation(
    citation=_MACGREGOR,
    limits={"rayleigh": (1e6, 1e9), "aspect_ratio": (1, 40), "prandtl": (1, 20)},
    confirmed_by="python-hvac",
    doi="10.1115/1.3580194",
    range_confirmed_by=CENGEL,
)
def macgregor_emery_turbulent(rayleigh: Array) -> Array:
    """max(1, 0.046 Ra^(1/3))"""
    return np.maximum(1, 0.046 * np.cbrt(rayleigh))


_BERKOVSKY = "Berkovsky and Polevikov 1977, through Catton 1978, 6th Int. Heat Transfer Conf. 6:13"


@correlation(
    citation=_BERKOVSKY,
    limits={"modified_rayleigh": (1e3, inf), "aspect_ratio": (1, 2)},
    confirmed_by="DynTherM",
    range_confirmed_by=CENGEL,
)
def berkovsky_polevikov_square(rayleigh: Array, prandtl: Array) -> Array:
    """max(1, 0.18 (Ra Pr / (0.2 + Pr))^0.29)"""
    return np.maximum(1, 0.18 * (rayleigh * prandtl / (0.2 + prandtl)) ** 0.29)


@correlation(
    citation=_BERKOVSKY,
    limits={"rayleigh": (1e3, 1e10), "aspect_ratio": (2, 10)},
    confirmed_by="DynTherM",
    range_confirmed_by="Çengel and Ghajar's textbook, but for the lowest Ra",
)
def berkovsky_polevikov(rayleigh: Array, aspect_ratio: Array, prandtl: Array) -> Array:
    """max(1, 0.22 (Ra Pr / (0.2 + Pr))^0.28 A^(-1/4))"""
    return np.maximum(1, 0.22 * (rayleigh * prandtl / (0.2 + prandtl)) ** 0.28 * aspect_ratio**-0.25)


@correlation(
    citation="Holman, Heat Transfer, the enclosure table for gases",
    limits={"rayleigh": (0, 1.1e7), "aspect_ratio": (11, 42), "prandtl": (0.5, 2)},
    confirmed_by="TechThermo",
    range_confirmed_by="public programs, for the breaks in Ra alone",
)
def holman(rayleigh: Array, aspect_ratio: Array) -> Array:
    """1 below Ra 2000; max(1, 0.197 Ra^(1/4) A^(-1/9)) to 2e5; 0.073 Ra^(1/3) A^(-1/9) above.
    The table leaves Ra 2000 to 6000 open; the second row is used there."""
    law = np.where(rayleigh <= 2e5, 0.197 * rayleigh**0.25, 0.073 * np.cbrt(rayleigh)) * aspect_ratio ** (-1 / 9)
    return np.where(rayleigh < 2000, 1.0, np.maximum(1, law))


@correlation(
    citation="Yin, Wung and Chen 1978, Int. J. Heat Mass Transfer 21:307",
    limits={"grashof": (1.5e3, 7e6), "aspect_ratio": (4.9, 78.7), "prandtl": GAS},
)
def yin(rayleigh: Array, aspect_ratio: Array, prandtl: Array) -> Array:
    """max(1, 0.210 Gr^0.269 A^-0.131)"""
    return np.maximum(1, 0.210 * (rayleigh / prandtl) ** 0.269 * aspect_ratio**-0.131)


@correlation(
    citation="Jakob 1946, Trans. ASME 68:189",
    limits={"grashof": (2e4, 1.1e7), "aspect_ratio": (3, 42), "prandtl": GAS},
    confirmed_by="Holman's table, which has them converted to Ra",
)
def jakob(rayleigh: Array, aspect_ratio: Array, prandtl: Array) -> Array:
    """max(1, 0.18 Gr^(1/4) A^(-1/9)) to Gr 2e5; 0.065 Gr^(1/3) A^(-1/9) above"""
    grashof = rayleigh / prandtl
    law = np.where(grashof <= 2e5, 0.18 * grashof**0.25, 0.065 * np.cbrt(grashof))
    return np.maximum(1, law * aspect_ratio ** (-1 / 9))


# Eckert and Carlson mark their regimes on a chart. Batchelor's Ra/A = 500 stands in for that line.
_ECKERT = "Eckert and Carlson 1961, Int. J. Heat Mass Transfer 2:106"
_ECKERT_LIMITS = {"grashof": (0, 3e5), "aspect_ratio": (2.5, 47), "prandtl": GAS}


@correlation(
    citation=_ECKERT,
    limits={**_ECKERT_LIMITS, "rayleigh_per_aspect": (0, 500)},
    added_limits="Batchelor's Ra/A = 500 between the two regimes",
)
def eckert_carlson_conduction(rayleigh: Array, aspect_ratio: Array, prandtl: Array) -> Array:
    """1 + 0.00166 Gr^0.9 / A"""
    return 1 + 0.00166 * (rayleigh / prandtl) ** 0.9 / aspect_ratio


@correlation(
    citation=_ECKERT,
    limits={**_ECKERT_LIMITS, "rayleigh_per_aspect": (500, inf)},
    added_limits="Batchelor's Ra/A = 500 between the two regimes",
)
def eckert_carlson(rayleigh: Array, aspect_ratio: Array, prandtl: Array) -> Array:
    """max(1, 0.119 Gr^0.3 A^-0.1), for the boundary-layer regime"""
    return np.maximum(1, 0.119 * (rayleigh / prandtl) ** 0.3 * aspect_ratio**-0.1)


@correlation(
    citation="Batchelor 1954, Q. Appl. Math. 12:209",
    limits={"rayleigh_per_aspect": (0, 500), "aspect_ratio": (5, 200), "prandtl": GAS},
    doi="10.1090/qam/64563",
    range_confirmed_by="the paper's first page, for A alone",
)
def batchelor(rayleigh: Array, aspect_ratio: Array) -> Array:
    """1 + Ra / (720 A)"""
    return 1 + rayleigh / (720 * aspect_ratio)


# Stated for any closed layer that is not heated from above.
MIKHEEV = "Mikheev, Fundamentals of Heat Transfer"


@correlation(citation=MIKHEEV, limits={"rayleigh": (0, 1e10), "tilt_deg": (0, 90)})
def mikheev(rayleigh: Array) -> Array:
    """1 to Ra 1e3; 0.18 Ra^(1/4) above"""
    return np.where(rayleigh <= 1e3, 1.0, 0.18 * rayleigh**0.25)


@correlation(citation=MIKHEEV, limits={"rayleigh": (0, 1e10), "tilt_deg": (0, 90)})
def mikheev_two_piece(rayleigh: Array) -> Array:
    """max(1, 0.105 Ra^0.3) to Ra 1e6; 0.40 Ra^0.2 above"""
    return np.where(rayleigh <= 1e6, np.maximum(1, 0.105 * rayleigh**0.3), 0.40 * rayleigh**0.2)


@correlation(
    citation="VDI Heat Atlas 2010",
    limits={"rayleigh": (1e4, 1e9), "aspect_ratio": (0, 80)},
    confirmed_by="ht",
    range_confirmed_by="ht",
)
def vdi(rayleigh: Array, aspect_ratio: Array, prandtl: Array) -> Array:
    """max(1, 0.42 Pr^0.012 Ra^0.25 A^-0.25) below Ra 1e7; 0.049 Ra^0.33 above"""
    laminar = 0.42 * prandtl**0.012 * (rayleigh / aspect_ratio) ** 0.25
    return np.maximum(1, np.where(rayleigh < 1e7, laminar, 0.049 * rayleigh**0.33))

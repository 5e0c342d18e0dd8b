"""An open, isothermal, vertical plate. Ra and Nu are based on its height."""

import numpy as np

from correlations.nusselt.definition import correlation
from correlations.nusselt.vertical import MIKHEEV
from glazing import Array

_CHURCHILL = "Churchill and Chu 1975, Int. J. Heat Mass Transfer 18:1323"
_ECKERT = "Eckert and Jackson 1950, NACA TN 2207"


@correlation(
    citation=_CHURCHILL,
    limits={"rayleigh": (0.1, 1e12)},
    confirmed_by="ht",
    geometry="plate",
    doi="10.1016/0017-9310(75)90243-4",
)
def churchill_chu(rayleigh: Array, prandtl: Array) -> Array:
    """(0.825 + 0.387 Ra^(1/6) / f^(8/27))^2, f = 1 + (0.492/Pr)^(9/16)"""
    return (0.825 + 0.387 * rayleigh ** (1 / 6) / (1 + (0.492 / prandtl) ** (9 / 16)) ** (8 / 27)) ** 2


@correlation(
    citation=_CHURCHILL,
    limits={"rayleigh": (0, 1e9)},
    confirmed_by="FOSSEE's companions",
    geometry="plate",
    doi="10.1016/0017-9310(75)90243-4",
)
def churchill_chu_laminar(rayleigh: Array, prandtl: Array) -> Array:
    """0.68 + 0.670 Ra^(1/4) / f^(4/9), f = 1 + (0.492/Pr)^(9/16)"""
    return 0.68 + 0.670 * rayleigh**0.25 / (1 + (0.492 / prandtl) ** (9 / 16)) ** (4 / 9)


@correlation(
    citation="McAdams 1954, Heat Transmission", limits={"rayleigh": (1e4, 1e12)}, confirmed_by="ht", geometry="plate"
)
def mcadams(rayleigh: Array) -> Array:
    """0.59 Ra^(1/4) to Ra 1e9; 0.13 Ra^(1/3) above"""
    return np.where(rayleigh <= 1e9, 0.59 * rayleigh**0.25, 0.13 * np.cbrt(rayleigh))


@correlation(
    citation=MIKHEEV,
    limits={"rayleigh": (1e-3, 1e13)},
    confirmed_by="Table 2 of Kedys and Barkauskas 1999",
    geometry="plate",
    range_confirmed_by="the same table",
)
def mikheev_plate(rayleigh: Array) -> Array:
    """1.18 Ra^(1/8) to Ra 500; 0.54 Ra^(1/4) to 2e7; 0.135 Ra^(1/3) above"""
    rows = [1.18 * rayleigh**0.125, 0.54 * rayleigh**0.25]
    return np.select([rayleigh <= 500, rayleigh <= 2e7], rows, 0.135 * np.cbrt(rayleigh))


@correlation(citation=_ECKERT, limits={"rayleigh": (1e9, 1e12)}, confirmed_by="ht", geometry="plate")
def eckert_jackson(rayleigh: Array) -> Array:
    """0.021 Ra^0.4"""
    return 0.021 * rayleigh**0.4


@correlation(
    citation=_ECKERT,
    limits={"rayleigh": (1e9, 1e12)},
    geometry="plate",
    confirmed_by="a public program, but for the factor 0.0246, which it has as 0.0249",
)
def eckert_jackson_prandtl(rayleigh: Array, prandtl: Array) -> Array:
    """0.0246 Gr^0.4 Pr^(7/15) / (1 + 0.494 Pr^(2/3))^0.4"""
    return 0.0246 * (rayleigh / prandtl) ** 0.4 * prandtl ** (7 / 15) / (1 + 0.494 * prandtl ** (2 / 3)) ** 0.4

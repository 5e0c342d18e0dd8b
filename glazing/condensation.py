"""Dew and fog on the glass. Temperatures are in K."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from glazing.basics import ZERO_CELSIUS, Array

#: ISO 13788's constants for the saturation pressure: over water, and over ice below 0 °C.
_WATER, _ICE = (17.269, 237.3), (21.875, 265.5)
#: NFRC 500's air, and its dew points for 30, 50 and 70 % with their margin of 0.3 K, in °C.
NFRC_OUTDOOR_C, NFRC_INDOOR_C, NFRC_DEW_POINTS_C = -18.0, 21.0, (3.2, 10.6, 15.7)


def _log_pressure(temperature: ArrayLike, over_water: bool = False) -> Array:
    t = np.subtract(temperature, ZERO_CELSIUS)
    a, b = (np.where((t >= 0) | over_water, *pair) for pair in zip(_WATER, _ICE, strict=True))
    return np.asarray(a * t / (b + t))


def fogging_humidity_pct(surface: ArrayLike, air: ArrayLike) -> Array:
    """Return the relative humidity of this air that fogs this surface; NaN if none does."""
    return np.where(np.less(surface, air), 100 * np.exp(_log_pressure(surface) - _log_pressure(air)), np.nan)


def dew_point(air: ArrayLike, humidity_pct: ArrayLike, over_water: bool = False) -> Array:
    """Return the dew point in K of air at this temperature and humidity. Below 0 °C it is the frost point.

    Weather data give the humidity `over_water` even in frost (WMO-No. 8). ISO 13788 takes it over ice there.
    """
    log_pressure = _log_pressure(air, over_water) + np.log(np.divide(humidity_pct, 100))
    a, b = (np.where(log_pressure >= 0, *pair) for pair in zip(_WATER, _ICE, strict=True))
    return np.asarray(ZERO_CELSIUS + b * log_pressure / (a - log_pressure))


def dew_point_over_water(air: Array, humidity_pct: Array) -> Array:
    """Return the dew point as weather data give it: over water, even in frost."""
    log_pressure = _log_pressure(air, True) + np.log(humidity_pct / 100)
    return np.asarray(ZERO_CELSIUS + _WATER[1] * log_pressure / (_WATER[0] - log_pressure))


def humidity_over_water_pct(air: Array, dew: Array) -> Array:
    return np.asarray(100 * np.exp(_log_pressure(dew, True) - _log_pressure(air, True)))


def fogging_outdoor(factor: Array, air: Array, dew: Array) -> Array:
    """Return the outdoor temperature at which a surface with this temperature factor reaches the dew point, or NaN."""
    outdoor = air - (air - dew) / np.maximum(1 - factor, 1e-9)
    return np.where(outdoor > ZERO_CELSIUS - 100, outdoor, np.nan)


def condensation_resistance(factors: Array, areas: Array) -> float:
    """Return NFRC 500's condensation resistance of one region, from each part's temperature factor and area."""
    dew = (np.array(NFRC_DEW_POINTS_C)[:, None] - NFRC_OUTDOOR_C) / (NFRC_INDOOR_C - NFRC_OUTDOOR_C)
    shortfall = np.mean(np.maximum(1 - factors / dew, 0) @ areas) / areas.sum()
    return float(100 * (1 - np.cbrt(shortfall)))

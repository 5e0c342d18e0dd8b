"""Dew and fog on the indoor face. Temperatures are in K."""

from __future__ import annotations

import math

import numpy as np

from glazing.basics import ZERO_CELSIUS, Array

#: ISO 13788's constants for the saturation pressure: over water, and over ice below 0 °C.
_WATER, _ICE = (17.269, 237.3), (21.875, 265.5)
#: NFRC 500's air, and its dew points for 30, 50 and 70 % with their margin of 0.3 K, in °C.
NFRC_OUTDOOR_C, NFRC_INDOOR_C, NFRC_DEW_POINTS_C = -18.0, 21.0, (3.2, 10.6, 15.7)


def _log_pressure(temperature: float) -> float:
    t = temperature - ZERO_CELSIUS
    a, b = _WATER if t >= 0 else _ICE
    return a * t / (b + t)


def fogging_humidity_pct(surface: float, air: float) -> float | None:
    """Return the relative humidity of this air that fogs this surface; None if none does."""
    return 100 * math.exp(_log_pressure(surface) - _log_pressure(air)) if surface < air else None


def dew_point(air: float, humidity_pct: float) -> float:
    """Return the dew point in K of air at this temperature and humidity. Below 0 °C it is the frost point."""
    log_pressure = _log_pressure(air) + math.log(humidity_pct / 100)
    a, b = _WATER if log_pressure >= 0 else _ICE
    return ZERO_CELSIUS + b * log_pressure / (a - log_pressure)


def fogging_outdoor(factor: float, air: float, dew: float) -> float | None:
    """Return the outdoor temperature at which a surface with this temperature factor reaches the dew point."""
    outdoor = air - (air - dew) / max(1 - factor, 1e-9)
    return outdoor if outdoor > ZERO_CELSIUS - 100 else None


def condensation_resistance(factors: Array, areas: Array) -> float:
    """Return NFRC 500's condensation resistance of one region, from each part's temperature factor and area."""
    dew = (np.array(NFRC_DEW_POINTS_C)[:, None] - NFRC_OUTDOOR_C) / (NFRC_INDOOR_C - NFRC_OUTDOOR_C)
    shortfall = np.mean(np.maximum(1 - factors / dew, 0) @ areas) / areas.sum()
    return float(100 * (1 - np.cbrt(shortfall)))

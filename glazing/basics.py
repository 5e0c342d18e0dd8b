"""Constants, the array type and the error type that every package shares."""

import math

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

ZERO_CELSIUS = 273.15
# The values of ISO 15099, so that results can be compared digit for digit with other programs.
STEFAN_BOLTZMANN = 5.6697e-8
GRAVITY = 9.807


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause."""


def require_between(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    if not low <= value <= high:
        raise InputError(f"{name} is {value:g}{unit}, but must lie between {low:g} and {high:g}{unit}")


def fogging_humidity_pct(surface: float, air: float) -> float | None:
    """Relative humidity of air at `air` K that fogs a surface at `surface` K; None if none does.

    Saturation pressures follow ISO 13788: over water, and over ice below 0 °C.
    """

    def log_pressure(temperature: float) -> float:
        t = temperature - ZERO_CELSIUS
        return 17.269 * t / (237.3 + t) if t >= 0 else 21.875 * t / (265.5 + t)

    return 100 * math.exp(log_pressure(surface) - log_pressure(air)) if surface < air else None

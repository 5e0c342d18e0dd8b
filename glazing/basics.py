"""Constants, the array type and the error type that every package shares."""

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

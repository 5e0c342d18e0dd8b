"""The tables and closed formulas of EN 673:2011 and ISO 6946:2017."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from glazing import Array, Gas, GasProperties, Species
from glazing.basics import as_numbers
from glazing.gases import PRESSURE, SPECIES

EN673_MEAN_TEMPERATURE, EN673_DIFFERENCE, EN673_OUTDOOR_FILM = 283.0, 15.0, 25.0
EN673_STEFAN_BOLTZMANN, EN673_GRAVITY = 5.67e-8, 9.81
#: The standard's value for uncoated glass, which other sources round to 0.84.
EN673_GLASS_EMISSIVITY = 0.837
# At 10 °C. Rows: conductivity, viscosity, heat capacity, density. Columns: air, argon, krypton, xenon.
_EN673_GASES = np.array(
    [
        [0.02496, 0.01684, 0.00900, 0.00529],
        [1.761e-5, 2.164e-5, 2.400e-5, 2.226e-5],
        [1008, 519, 245, 161],
        [1.232, 1.699, 3.560, 5.689],
    ]
)
#: From its 1997 edition, second-hand.
_EN673_SF6 = (0.01275, 1.459e-5, 614, 6.360)


def en673_gas(species: Sequence[Species], fractions: Array, pressure: Array) -> GasProperties:
    """Return a mixture's properties by the standard's table. A gas that it lacks takes its own, at 10 °C."""
    mean = np.array(EN673_MEAN_TEMPERATURE)
    table = np.column_stack(
        [
            _EN673_GASES,
            *(_EN673_SF6 if other == SPECIES["sf6"] else Gas.of(other).at(mean)[:4] for other in species[4:]),
        ]
    )
    conductivity, viscosity, heat_capacity, density = np.tensordot(table, fractions, axes=1)
    return GasProperties(conductivity, viscosity, heat_capacity, density * (pressure / PRESSURE), mean)


def en673_indoor_film(emissivity: Array) -> Array:
    return 3.6 + 4.1 * emissivity / EN673_GLASS_EMISSIVITY


def en673_declared(u_value: ArrayLike) -> Array:
    """Return U as EN 673 declares it: to one decimal, with halves rounded upward."""
    return np.floor(np.asarray(u_value) * 10 + 0.5 + 1e-9) / 10


def iso6946_air_layer_resistance(
    width: ArrayLike, difference: ArrayLike, emissivity: tuple[float, float], mean: float = 283.15, tilt_deg: float = 90
) -> Array:
    """Return R of an unventilated air layer up to 0.3 m thick and over ten times as long. `mean` is in K."""
    width, difference = as_numbers("width", width), np.abs(as_numbers("difference", difference))
    large = difference > 5
    up, level = (np.where(large, a * np.cbrt(difference), b) for a, b in ((1.14, 1.95), (0.73, 1.25)))
    down = np.where(large, 0.09 * difference**0.187, 0.12) * width**-0.44
    level, other = np.maximum(level, 0.025 / width), np.maximum(up if tilt_deg < 90 else down, 0.025 / width)
    radiation = 4 * EN673_STEFAN_BOLTZMANN * mean**3 / (1 / emissivity[0] + 1 / emissivity[1] - 1)
    return np.asarray(1 / (level + (other - level) * abs(tilt_deg - 90) / 90 + radiation))

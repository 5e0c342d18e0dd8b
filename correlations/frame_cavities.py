"""The standards' rules for a frame's cavities. Each replaces a cavity by a solid."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glazing import STEFAN_BOLTZMANN, Array, Gas
from glazing.frames.drawing import Hollows

#: The height of a jamb, in m, as THERM takes it.
JAMB_HEIGHT = 1.0
#: Below this Ra the air is still by any account, so no range applies.
STILL_RAYLEIGH = 500


class Equivalent(NamedTuple):
    """Each cavity's solid. Ra and Nu are on its size along the heat flow."""

    conductivity: Array
    rayleigh: Array
    nusselt: Array
    #: horizontal, up or down.
    direction: NDArray[np.str_]
    #: Why the rule is out of its range; empty where it is not.
    violation: NDArray[np.str_]


@dataclass(frozen=True)
class CavityRule:
    name: str
    title: str
    solve: Callable[[Hollows], Equivalent]
    #: The widest throat at which it splits a cavity, in mm, and whether it splits off a dead end too.
    throat_mm: float
    splits_slots: bool
    citation: str
    range: str
    provenance: str


def _view_factor(depth: Array, breadth: Array) -> Array:
    return np.asarray((1 + np.hypot(1, depth / breadth) - depth / breadth) / 2)


def _resistance_to_radiation(emissivities: Array) -> Array:
    return np.asarray((1 / np.maximum(emissivities, 1e-6)).sum(axis=0) - 1)


def iso10077(cavities: Hollows) -> Equivalent:
    """Return ISO 10077-2:2012's conductivities. They hold the standard's 10 K and 283 K, whatever the walls have."""
    depth, breadth = cavities.width, cavities.height
    left, right, bottom, top = cavities.temperatures
    nusselt = np.where(breadth < 5e-3 - 1e-9, 1, np.maximum(1, 1.57 * depth / 0.025))
    exchange = (2 / 0.9 - 1) / _resistance_to_radiation(cavities.emissivities[:2])
    conductivity = 0.025 * nusselt + depth * 2.11 * 2 * _view_factor(depth, breadth) * exchange
    mean = (left + right) / 2
    violation = np.select(
        [abs(top - bottom) > abs(right - left), abs(mean - 283) > 15],
        ["the heat does not flow along x", "its mean temperature is over 15 K from 283 K"],
        "",
    )
    rayleigh = Gas().at(mean).rayleigh(right - left, depth)
    direction = np.full(len(depth), "horizontal")
    return Equivalent(conductivity * (1 + cavities.is_ventilated), rayleigh, nusselt, direction, violation)


def _tall(rayleigh: Array, ratio: Array | float) -> Array:
    first = (1 + (0.104 * rayleigh**0.293 / (1 + (6310 / rayleigh) ** 1.36)) ** 3) ** (1 / 3)
    return np.maximum.reduce([first, 0.242 * (rayleigh * ratio) ** 0.273, 0.0605 * rayleigh ** (1 / 3)])


def _shallow(rayleigh: Array, ratio: Array | float) -> Array:
    terms = (2.756e-6 * rayleigh**2 * ratio**-8.0) ** -0.386 + (0.623 * rayleigh**0.2 * ratio**0.4) ** -0.386
    return np.asarray(1 + terms**-2.59)


def sideways_nusselt(rayleigh: Array, ratio: Array) -> Array:
    """Return ISO 15099's Nu for horizontal heat flow. `ratio` is the width over the height."""
    tall, shallow = _tall(rayleigh, np.minimum(ratio, 0.2)), _shallow(rayleigh, np.maximum(ratio, 2.0))
    return np.asarray(tall + (shallow - tall) * np.clip((ratio - 0.2) / 1.8, 0, 1))


def upward_nusselt(rayleigh: Array, ratio: Array, prandtl: Array) -> Array:
    """Return ISO 15099's Nu for a cavity that is heated from below. Ra is on its height."""
    critical = np.exp(0.721 / np.maximum(ratio, 1) + 7.46)
    first = 1.44 / (1 + 0.018 / prandtl + 0.00136 / prandtl**2)
    second = rayleigh ** (1 / 3) / (75 * np.exp(1.5 / np.sqrt(prandtl)))
    plumes = np.maximum((rayleigh / 5830) ** (1 / 3) - 1, 0)
    rolls = np.maximum(1 - critical / rayleigh, 0) * (first + 2 * second ** (1 - np.log(second)))
    confined = 1 + rolls + plumes * (1 - np.exp(-0.95 * np.maximum((rayleigh / critical) ** (1 / 3) - 1, 0)))
    return np.select([ratio <= 1, ratio <= 5], [1, confined], 1 + 1.44 * np.maximum(1 - 1708 / rayleigh, 0) + plumes)


def iso15099(cavities: Hollows) -> Equivalent:
    """Return ISO 15099's conductivities at these wall temperatures. Heat flows between the sides that differ most."""
    left, right, bottom, top = cavities.temperatures
    along_x = abs(right - left) >= abs(top - bottom)
    one, other = np.where(along_x, cavities.temperatures[:2], cavities.temperatures[2:])
    emissivities = np.where(along_x, cavities.emissivities[:2], cavities.emissivities[2:])
    depth, breadth = np.where(along_x, (cavities.width, cavities.height), (cavities.height, cavities.width))
    air = Gas().at((one + other) / 2)
    rayleigh = np.maximum(air.rayleigh(one - other, depth), 1e-6)
    direction = np.select([along_x | cavities.is_jamb, bottom > top], ["horizontal", "up"], "down")
    ratio = depth / JAMB_HEIGHT if cavities.is_jamb else cavities.width / cavities.height
    nusselt = np.select(
        [direction == "horizontal", direction == "up"],
        [sideways_nusselt(rayleigh, ratio), upward_nusselt(rayleigh, ratio, air.prandtl)],
        1,
    )
    resistance = _resistance_to_radiation(emissivities) - 1 + 1 / _view_factor(depth, breadth)
    conductivity = nusselt * air.conductivity + depth * 4 * STEFAN_BOLTZMANN * air.temperature**3 / resistance
    is_between = (direction == "horizontal") & (ratio > 0.2) & (ratio < 2) & (rayleigh > STILL_RAYLEIGH)
    violation = np.select(
        [rayleigh > 1e6, is_between], ["Ra is above 1e6", "Nu is interpolated between tall and shallow cavities"], ""
    )
    return Equivalent(conductivity * (1 + cavities.is_ventilated), rayleigh, nusselt, direction, violation)


RULES = {
    rule.name: rule
    for rule in (
        CavityRule(
            "iso10077",
            "ISO 10077-2",
            iso10077,
            2 + 1e-6,
            True,
            "ISO 10077-2:2012, the single equivalent conductivity",
            "heat flow along x; mean temperature within 15 K of 283 K",
            "Constants and the 2 mm throat: recalled, and borne out by the standard's ten cases. Range: this project's"
            " own.",
        ),
        CavityRule(
            "iso15099",
            "ISO 15099",
            iso15099,
            5 - 1e-6,
            False,
            "ISO 15099:2003, frame cavities",
            f"Ra ≤ 1e6; for horizontal flow above Ra {STILL_RAYLEIGH}, height over width up to 0.5 or from 5",
            "Constants: confirmed second-hand, by LBNL's KeffCavity. The 5 mm throat: by Gustavsen et al. 2005. Range:"
            " this project's own.",
        ),
    )
}

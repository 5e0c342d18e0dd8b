"""ISO 15099's ventilated gap (section 7.4), for many stacks at once.

A gap trades gas with its partner: the next gap, or the air beyond the stack. That trade is a conductance between the
mean temperatures of their walls, so energy is conserved whatever the two gases' densities are.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from correlations.balance import Stacks
from glazing import GRAVITY, Array, GasProperties

DISCHARGE = 0.6


class Trade(NamedTuple):
    """The gas that each gap trades with its partner; 0 in a sealed one."""

    speed: Array
    #: In W/(m² K).
    conductance: Array


def _of_partner(stacks: Stacks, values: Array, outdoors: Array | float, indoors: Array | float) -> Array:
    """Return, for each gap, its partner's value."""
    assert stacks.opens_to is not None
    ends = np.ones((1, values.shape[1]))
    padded = np.concatenate([outdoors * ends, values, indoors * ends])
    return np.where(stacks.opens_to > 0, padded[2:], padded[:-2])


def gas_temperature(stacks: Stacks, walls: Array, across: Array, conductance: Array) -> Array:
    """Return each gap's mean gas temperature in K, from its walls' mean, its h between them, and its trade."""
    other = _of_partner(stacks, walls, stacks.outdoor, stacks.indoor)
    return np.asarray(walls + (other - walls) * np.minimum(conductance / (4 * across), 1))


def trade(stacks: Stacks, gas: GasProperties, temperature: Array, sealed: Array) -> Trade:
    """Return the flow that buoyancy drives at these gas temperatures. `sealed` is h between the walls without it."""
    assert stacks.opens_to is not None and stacks.passages is not None
    is_open = stacks.opens_to != 0
    width = stacks.width
    height = stacks.height
    ends = np.sum((width / (DISCHARGE * np.where(is_open, stacks.passages, 1)) - 1) ** 2, axis=0)
    # The losses go as the square of the volume flow, and as the flow itself. Two gaps have them in series.
    square, linear = (
        loss + _of_partner(stacks, loss, 0, 0)
        for loss in (gas.density * (1 + ends) / (2 * width**2), 12 * gas.viscosity * height / width**3)
    )
    lightness = np.abs(1 - temperature / _of_partner(stacks, temperature, stacks.outdoor, stacks.indoor))
    drive = gas.density * GRAVITY * height * np.sin(np.radians(stacks.tilt_deg)) * lightness * is_open
    flow = 2 * drive / (linear + np.sqrt(linear**2 + 4 * square * drive))
    capacity = gas.density * gas.heat_capacity * flow / height
    # The share of its first difference from the walls that the gas keeps to the outlet. The air beyond keeps none.
    kept = np.exp(-2 * (2 * sealed + 4 * flow / width) / np.maximum(capacity, 1e-300))
    other = _of_partner(stacks, kept, 0, 0)
    mean = (capacity + _of_partner(stacks, capacity, capacity[0], capacity[-1])) / 2
    return Trade(flow / width, is_open * mean * (1 - kept) * (1 - other) / (1 - kept * other))

"""Fill gases and their mixtures at atmospheric pressure, by ISO 15099."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from glazing.basics import GRAVITY, Array, InputError

GAS_NAMES = ("air", "argon", "krypton", "xenon")
NO_VACUUM = "vacuum gaps cannot be modelled"
GAS_CONSTANT = 8314.462  # J/(kmol K)
PRESSURE = 101325.0

# Each property is a + b T: one row for a and one for b, one column for each gas.
_CONDUCTIVITY = np.array([[2.8733e-3, 2.2848e-3, 9.443e-4, 4.538e-4], [7.76e-5, 5.1486e-5, 2.826e-5, 1.723e-5]])
_VISCOSITY = np.array([[3.7233e-6, 3.3786e-6, 2.213e-6, 1.069e-6], [4.94e-8, 6.4514e-8, 7.777e-8, 7.414e-8]])
_HEAT_CAPACITY = np.array([[1002.737, 521.929, 248.09, 158.34], [1.2324e-2, 0, 0, 0]])
_MOLAR_MASS = np.array([28.97, 39.948, 83.80, 131.30])


class GasProperties(NamedTuple):
    conductivity: Array
    viscosity: Array
    heat_capacity: Array
    density: Array
    temperature: Array

    @property
    def prandtl(self) -> Array:
        return self.viscosity * self.heat_capacity / self.conductivity

    @property
    def diffusivity(self) -> Array:
        return self.conductivity / (self.density * self.heat_capacity)

    def rayleigh(self, difference: ArrayLike, length: ArrayLike) -> Array:
        buoyancy = GRAVITY * np.abs(difference) / self.temperature * np.asarray(length, dtype=float) ** 3
        return np.asarray(buoyancy * self.density / (self.viscosity * self.diffusivity))


def mixture_properties(fractions: Array, temperature: ArrayLike) -> GasProperties:
    """Properties at `temperature` K. The first axis of `fractions` runs over `GAS_NAMES`."""
    t = np.asarray(temperature, dtype=float)
    present = [i for i in range(len(GAS_NAMES)) if np.any(fractions[i])]
    k = {i: _CONDUCTIVITY[0, i] + _CONDUCTIVITY[1, i] * t for i in present}
    mu = {i: _VISCOSITY[0, i] + _VISCOSITY[1, i] * t for i in present}
    mass = sum(fractions[i] * _MOLAR_MASS[i] for i in present)
    heat = sum(fractions[i] * _MOLAR_MASS[i] * (_HEAT_CAPACITY[0, i] + _HEAT_CAPACITY[1, i] * t) for i in present)

    root = {i: np.sqrt(mu[i]) for i in present}
    conductivity, viscosity = np.zeros((2, *np.broadcast_shapes(t.shape, fractions.shape[1:])))
    for i in present:
        # The standard's weights for viscosity and for internal conductivity are one and the same.
        weight = translational_weight = fractions[i]
        for j in set(present) - {i}:
            m = _MOLAR_MASS[i] / _MOLAR_MASS[j]
            share = (1 + root[i] / root[j] * m**-0.25) ** 2 * (fractions[j] / np.sqrt(8 * (1 + m)))
            weight = weight + share
            translational_weight = translational_weight + share * (1 + 2.41 * (m - 1) * (m - 0.142) / (m + 1) ** 2)
        translational = 3.75 * GAS_CONSTANT / _MOLAR_MASS[i] * mu[i]
        viscosity += fractions[i] * mu[i] / weight
        conductivity += fractions[i] * (translational / translational_weight + (k[i] - translational) / weight)
    return GasProperties(conductivity, viscosity, np.asarray(heat / mass), PRESSURE * mass / (GAS_CONSTANT * t), t)


@dataclass(frozen=True)
class Gas:
    """Volume fractions. Build one with `Gas.of("argon")` or `Gas.of({"argon": 0.9, "air": 0.1})`."""

    fractions: tuple[float, float, float, float] = (1.0, 0.0, 0.0, 0.0)

    def __post_init__(self) -> None:
        if not all(0 <= share <= 1 for share in self.fractions) or abs(sum(self.fractions) - 1) > 1e-6:
            raise InputError(
                f"gas fractions must lie between 0 and 1 and add up to 1, but {self} add up to {sum(self.fractions):g}"
            )

    @classmethod
    def of(cls, gas: str | Mapping[str, float]) -> Gas:
        shares = dict.fromkeys(GAS_NAMES, 0.0)
        for name, share in ({gas: 1.0} if isinstance(gas, str) else gas).items():
            if name.strip().lower() == "vacuum":
                raise InputError(NO_VACUUM)
            if name.strip().lower() not in shares:
                raise InputError(f"unknown gas {name!r}; choose from {', '.join(GAS_NAMES)}")
            shares[name.strip().lower()] += share
        air, argon, krypton, xenon = shares.values()
        return cls((air, argon, krypton, xenon))

    def at(self, temperature: ArrayLike) -> GasProperties:
        """Properties at `temperature` K."""
        return mixture_properties(np.array(self.fractions), temperature)

    def __str__(self) -> str:
        parts = sorted(zip(self.fractions, GAS_NAMES, strict=True), reverse=True)
        return " + ".join(name if share == 1 else f"{name} {share:g}" for share, name in parts if share) or "nothing"

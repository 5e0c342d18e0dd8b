"""Fill gases and their mixtures, by ISO 15099."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from glazing.basics import GRAVITY, Array, InputError, require_between

GAS_CONSTANT = 8314.462  # J/(kmol K)
PRESSURE = 101325.0
#: Of gas molecules on each face of a gap, as in LBNL's engine. Other programs take 0.5 to 0.89.
ACCOMMODATION = 0.79


@dataclass(frozen=True)
class Species:
    """A pure gas. Each property is a + b T + c T² in SI, with T in K; the molar mass is in kg/kmol."""

    name: str
    conductivity: tuple[float, float, float]
    viscosity: tuple[float, float, float]
    heat_capacity: tuple[float, float, float]
    molar_mass: float

    def __post_init__(self) -> None:
        require_between("the gas's molar mass", self.molar_mass, 1, 500, " kg/kmol")
        for kelvin in (240.0, 340.0):
            conductivity, viscosity, heat_capacity = self.at(np.array(kelvin))
            require_between(f"the gas's conductivity at {kelvin:g} K", float(conductivity), 1e-3, 1, " W/(m K)")
            require_between(f"the gas's viscosity at {kelvin:g} K", float(viscosity), 1e-6, 1, " Pa s")
            least = 2 * GAS_CONSTANT / self.molar_mass
            require_between(f"the gas's heat capacity at {kelvin:g} K", float(heat_capacity), least, 2e4, " J/(kg K)")

    def at(self, t: Array) -> list[Array]:
        rows = self.conductivity, self.viscosity, self.heat_capacity
        return [a + (b + c * t if c else b) * t for a, b, c in rows]


ISO_15099_GASES = (
    Species("air", (2.8733e-3, 7.76e-5, 0), (3.7233e-6, 4.94e-8, 0), (1002.737, 1.2324e-2, 0), 28.97),
    Species("argon", (2.2848e-3, 5.1486e-5, 0), (3.3786e-6, 6.4514e-8, 0), (521.929, 0, 0), 39.948),
    Species("krypton", (9.443e-4, 2.826e-5, 0), (2.213e-6, 7.777e-8, 0), (248.09, 0, 0), 83.80),
    Species("xenon", (4.538e-4, 1.723e-5, 0), (1.069e-6, 7.414e-8, 0), (158.34, 0, 0), 131.30),
)
#: Fitted from 230 to 360 K to the reference equations that docs/correlations.md cites.
OTHER_GASES = (
    Species(
        "sf6",
        (-7.2509e-3, 6.1476e-5, 2.1465e-8),
        (4.9885e-7, 5.3211e-8, -1.2878e-11),
        (-42.786, 3.2094, -2.7589e-3),
        146.055,
    ),
    Species(
        "co2",
        (-2.3921e-3, 5.1385e-5, 4.1649e-8),
        (-4.6608e-7, 5.5345e-8, -1.2608e-11),
        (574.36, 0.91734, 3.1407e-5),
        44.010,
    ),
)
SPECIES = {species.name: species for species in ISO_15099_GASES + OTHER_GASES}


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


def mixture_properties(
    species: Sequence[Species], fractions: Array, temperature: ArrayLike, pressure: ArrayLike = PRESSURE
) -> GasProperties:
    """Return a gas mixture's properties at `temperature` K. The first axis of `fractions` runs over the species."""
    t = np.asarray(temperature, dtype=float)
    masses = [gas.molar_mass for gas in species]
    present = [i for i in range(len(species)) if np.any(fractions[i])]
    pure = {i: species[i].at(t) for i in present}
    mass = sum(fractions[i] * masses[i] for i in present)
    heat = sum(fractions[i] * masses[i] * pure[i][2] for i in present)

    root = {i: np.sqrt(pure[i][1]) for i in present}
    conductivity, viscosity = np.zeros((2, *np.broadcast_shapes(t.shape, fractions.shape[1:])))
    for i, (k, mu, _) in pure.items():
        # The standard's weights for viscosity and for internal conductivity are one and the same.
        weight = translational_weight = fractions[i]
        for j in set(present) - {i}:
            m = masses[i] / masses[j]
            share = (1 + root[i] / root[j] * m**-0.25) ** 2 * (fractions[j] / np.sqrt(8 * (1 + m)))
            weight = weight + share
            translational_weight = translational_weight + share * (1 + 2.41 * (m - 1) * (m - 0.142) / (m + 1) ** 2)
        translational = 3.75 * GAS_CONSTANT / masses[i] * mu
        viscosity += fractions[i] * mu / weight
        conductivity += fractions[i] * (translational / translational_weight + (k - translational) / weight)
    density = np.asarray(pressure) * mass / (GAS_CONSTANT * t)
    return GasProperties(conductivity, viscosity, np.asarray(heat / mass), density, t)


def still_conductance(gas: GasProperties, width: ArrayLike, pressure: ArrayLike) -> Array:
    """Return the conductance of still gas in W/(m² K): free molecules and continuum in series (Sherman 1963).

    The molecules' resistance counts from its value at ordinary pressure, which the standards neglect.
    """
    pressure = np.asarray(pressure)
    conductance = gas.conductivity / np.asarray(width)
    if np.all(pressure >= PRESSURE):
        return conductance
    constant = pressure / (gas.density * gas.temperature)
    # (γ + 1) / (γ - 1) of an ideal gas.
    ratio = 2 * gas.heat_capacity / constant - 1
    per_pascal = ACCOMMODATION / (2 - ACCOMMODATION) * ratio * np.sqrt(constant / (8 * np.pi * gas.temperature))
    return np.asarray(1 / (1 / conductance + np.maximum(1 / pressure - 1 / PRESSURE, 0) / per_pascal))


@dataclass(frozen=True)
class Gas:
    """Volume fractions. Build one with `Gas.of("argon")` or `Gas.of({"argon": 0.9, "air": 0.1})`."""

    #: Of air, argon, krypton and xenon.
    fractions: tuple[float, float, float, float] = (1.0, 0.0, 0.0, 0.0)
    others: tuple[tuple[Species, float], ...] = ()

    def __post_init__(self) -> None:
        shares = self.parts.values()
        if not all(0 <= share <= 1 for share in shares) or abs(sum(shares) - 1) > 1e-6:
            raise InputError(
                f"gas fractions must lie between 0 and 1 and add up to 1, but {self} add up to {sum(shares):g}"
            )

    @classmethod
    def of(cls, gas: str | Species | Mapping[str, float] | Mapping[Species, float]) -> Gas:
        """Return a gas from a name (air, argon, krypton, xenon, sf6, co2), a `Species`, or their fractions."""
        shares = dict.fromkeys(ISO_15099_GASES, 0.0)
        for name, share in (gas if isinstance(gas, Mapping) else {gas: 1.0}).items():
            if (species := SPECIES.get(name.strip().lower()) if isinstance(name, str) else name) is None:
                raise InputError(f"unknown gas {name!r}; choose from {', '.join(SPECIES)}")
            shares[species] = shares.get(species, 0) + share
        air, argon, krypton, xenon, *_ = shares.values()
        return cls((air, argon, krypton, xenon), tuple(shares.items())[4:])

    @property
    def parts(self) -> dict[Species, float]:
        return dict((*zip(ISO_15099_GASES, self.fractions, strict=True), *self.others))

    def at(self, temperature: ArrayLike, pressure: float = PRESSURE) -> GasProperties:
        """Return the gas's properties at `temperature` K and `pressure` Pa."""
        return mixture_properties(list(self.parts), np.array(list(self.parts.values())), temperature, pressure)

    def __str__(self) -> str:
        parts = sorted(((share, species.name) for species, share in self.parts.items()), reverse=True)
        return " + ".join(name if share == 1 else f"{name} {share:g}" for share, name in parts if share) or "nothing"

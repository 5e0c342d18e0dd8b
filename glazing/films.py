"""ISO 15099's convective surface coefficients, in W/(m² K). The 1-D models and the simulation share them."""

from dataclasses import replace

import numpy as np

from glazing.basics import STEFAN_BOLTZMANN, Array
from glazing.gases import Gas
from glazing.layers import Window


def iso15099_outdoor(wind: Array) -> Array:
    return 4 + 4 * wind


def iso15099_indoor(air: Array, difference: Array, height: Array, tilt_deg: Array) -> Array:
    """Return the film of still air at `air` K, `difference` warmer than the surface, at the tilt of the heat flow."""
    gas = Gas().at(air - difference / 4)
    rayleigh = gas.rayleigh(difference, height)
    slope = np.clip(tilt_deg, 15, 179)
    sine = np.sin(np.radians(slope))
    critical = np.where(tilt_deg <= 90, 2.5e5 * np.exp(0.144 * slope) / sine**0.2, np.inf)
    laminar = np.minimum(rayleigh, critical)
    root = np.cbrt(rayleigh)
    nusselt = 0.56 * np.sqrt(np.sqrt(laminar * sine)) + 0.13 * (root - np.cbrt(laminar))
    nusselt = np.where(tilt_deg < 15, 0.13 * root, np.where(tilt_deg > 179, 0.58 * rayleigh**0.2, nusselt))
    return nusselt * gas.conductivity / height


def clear_sky(outdoor: float) -> float:
    """Return the radiant temperature of a clear sky from the outdoor air's, both in K, by Swinbank's formula."""
    return float((5.31e-13 * outdoor**6 / STEFAN_BOLTZMANN) ** 0.25)


def without_sky(window: Window, outdoor_film: float, includes_radiation: bool) -> Window:
    """Return the window under the outdoor air that alone takes as much heat from it as its air and its sky do.

    This is exact for an outer layer that is opaque to long-wave radiation, whatever its temperature.
    """
    if window.sky is None:
        return window
    emissivity = window.solids[0].emissivity[0]
    radiating = 0.0 if includes_radiation else emissivity * STEFAN_BOLTZMANN
    air = window.outdoor
    for _ in range(6):  # Newton's method
        loss = outdoor_film * (window.outdoor - air) + radiating * (window.outdoor**4 - air**4)
        air += (loss - emissivity * window.sky_deficit) / (outdoor_film + 4 * radiating * air**3 + 1e-12)
    return replace(window, outdoor=air, sky=None)

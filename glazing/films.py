"""ISO 15099's convective surface coefficients, in W/(m² K). The 1-D models and the simulation share them."""

import numpy as np

from glazing.basics import Array
from glazing.gases import Gas


def iso15099_outdoor(wind: Array) -> Array:
    return 4 + 4 * wind


def iso15099_indoor(air: Array, difference: Array, height: Array, tilt_deg: Array) -> Array:
    """Still air at `air` K, `difference` warmer than the surface. The tilt is that of the heat flow."""
    gas = Gas().at(air - difference / 4)
    rayleigh = gas.rayleigh(difference, height)
    slope = np.clip(tilt_deg, 15, 179)
    sine = np.sin(np.radians(slope))
    critical = np.where(tilt_deg <= 90, 2.5e5 * np.exp(0.144 * slope) / sine**0.2, np.inf)
    laminar, root = np.minimum(rayleigh, critical), np.cbrt(rayleigh)
    nusselt = 0.56 * np.sqrt(np.sqrt(laminar * sine)) + 0.13 * (root - np.cbrt(laminar))
    nusselt = np.where(tilt_deg < 15, 0.13 * root, np.where(tilt_deg > 179, 0.58 * rayleigh**0.2, nusselt))
    return nusselt * gas.conductivity / height

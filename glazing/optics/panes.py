"""One pane's transmittance and its two reflectances at an angle of incidence, given by its cosine."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polyval

from glazing.basics import Array

#: The angular shapes of a clear and a bronze pane, which coated panes borrow (Finlayson et al. 1993, LBL-33943):
#: polynomials in the cosine for the transmittance, and for transmittance plus reflectance.
CLEAR = (-0.0015, 3.355, -3.840, 1.460, 0.0288), (0.999, -0.563, 2.043, -2.532, 1.054)
BRONZE = (-0.002, 2.813, -2.341, -0.05725, 0.599), (0.997, -1.868, 6.513, -7.862, 3.225)
CLEAR_ABOVE = 0.645


class Pane(NamedTuple):
    transmittance: Array
    front: Array
    back: Array


def slab(index: Array | float, internal: Array | float, cosine: Array) -> Pane:
    """Return a slab's optics for each polarisation. `internal` is the transmittance of one normal pass."""
    inside = np.sqrt(1 - (1 - cosine**2) / index**2)
    passed = internal ** (1 / inside)
    pairs = ((cosine, index * inside), (index * cosine, inside))
    face = np.array([((a - b) / (a + b)) ** 2 for a, b in pairs])
    transmittance = passed * (1 - face) ** 2 / (1 - (face * passed) ** 2)
    reflectance = face * (1 + passed * transmittance)
    return Pane(transmittance, reflectance, reflectance)


def _equivalent_slab(transmittance: Array, reflectance: Array, cosine: Array) -> Pane:
    """Return the uncoated slab that has these values at normal incidence, in unpolarised light."""
    reflectance = np.clip(reflectance, 1e-6, 0.999)
    b = transmittance**2 - reflectance**2 + 2 * reflectance + 1
    face = (b - np.sqrt(b**2 - 4 * (2 - reflectance) * reflectance)) / (2 * (2 - reflectance))
    internal = np.clip(transmittance / ((1 - face) ** 2 + face * (reflectance - face)), 0, 1)
    index = (1 + np.sqrt(face)) / (1 - np.sqrt(face))
    return Pane(*(values.mean(axis=0) for values in slab(index, internal, cosine)))


def uncoated(normal: Pane, cosine: Array) -> Pane:
    front, back = (_equivalent_slab(normal.transmittance, face, cosine) for face in (normal.front, normal.back))
    # Light passes alike both ways. The lesser value leaves neither face a negative absorptance.
    return Pane(np.minimum(front.transmittance, back.transmittance), front.front, back.back)


def coated(normal: Pane, cosine: Array, solar_transmittance: float) -> Pane:
    """Return a coated pane's optics at these angles. Near the normal they are held to the measured values."""
    through, unabsorbed = (polyval(cosine, row) for row in (CLEAR if solar_transmittance > CLEAR_ABOVE else BRONZE))
    transmittance = normal.transmittance * np.clip(through, 0, 1)
    gain = np.clip(unabsorbed - through, 0, 1)
    front, back = (np.minimum(face + (1 - face) * gain, 1 - transmittance) for face in (normal.front, normal.back))
    return Pane(transmittance, front, back)

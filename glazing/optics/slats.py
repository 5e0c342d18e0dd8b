"""Flat, thin, diffuse slats as a sheet, by the radiosity of one cell between two of them (ISO 15099, section 7.3)."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from glazing.layers import Solid
from glazing.openings import Slats
from glazing.optics.crossed_strings import crossed_strings

#: Each slat is cut into this many.
STRIPS = 5


class Scattering(NamedTuple):
    """A layer that scatters. Each pair is for light from outdoors, and from indoors."""

    #: Of a beam at normal incidence: what passes straight, what passes scattered, and what is scattered back.
    beam: float
    scattered: tuple[float, float]
    reflected: tuple[float, float]
    diffuse_transmittance: float
    diffuse_reflected: tuple[float, float]


def _view_factors(slats: Slats) -> np.ndarray:
    """Return a cell's view factors: the lower slat's strips and the upper's, from outdoors, then its two ends."""
    # Closed slats would leave the cell no area. Points are complex numbers, and every patch runs anticlockwise.
    lower = np.linspace(0, slats.width, STRIPS + 1) * np.exp(-1j * np.radians(min(abs(slats.angle_deg), 89.9)))
    upper = lower + 1j * slats.pitch
    start = np.array([*lower[:-1], *upper[1:], upper[0], lower[-1]])
    end = np.array([*lower[1:], *upper[:-1], lower[0], upper[-1]])
    return crossed_strings(start, end)


@lru_cache(maxsize=4096)
def as_sheet(slats: Slats, transmittance: float, front: float, back: float) -> Scattering:
    """Return the layer's properties from a slat's transmittance, and its outdoor and indoor reflectance."""
    views = _view_factors(slats)
    strips = 2 * STRIPS
    # With the outdoor edge lifted, a cell's roof is a slat's outdoor face. The other way round is its mirror image.
    leaves = np.diag(np.repeat([back, front], STRIPS)) + transmittance * np.roll(np.eye(strips), STRIPS, axis=0)
    # A beam lights one face, from its edge to where the next slat's shadow begins.
    lit = np.clip(STRIPS * slats.pitch / max(slats.sin * slats.width, 1e-12) - np.arange(STRIPS), 0, 1) * slats.sin
    direct = np.column_stack([np.append(0 * lit, lit), np.append(lit[::-1], 0 * lit), views[:strips, strips:]])
    radiosity = np.linalg.solve(np.eye(strips) - leaves @ views[:strips, :strips], leaves @ direct)
    outdoors, indoors = (views[strips:, :strips] @ radiosity).tolist()
    beam = max(0.0, 1 - slats.width * slats.sin / slats.pitch)
    through = indoors[2] + float(views[-1, -2])
    return Scattering(beam, (indoors[0], outdoors[1]), (outdoors[0], indoors[1]), through, (outdoors[2], indoors[3]))


def with_edges(thin: Scattering, share: float, slat: tuple[float, float, float]) -> Scattering:
    """Return thin slats with edges that take this share of the face, and scatter back what they do not absorb."""
    back = slat[0] + (slat[1] + slat[2]) / 2
    kept = 1 - share

    def pair(values: tuple[float, float], added: float = 0.0) -> tuple[float, float]:
        return kept * values[0] + added, kept * values[1] + added

    passed = kept * thin.beam, pair(thin.scattered)
    return Scattering(
        *passed,
        pair(thin.reflected, share * back),
        kept * thin.diffuse_transmittance,
        pair(thin.diffuse_reflected, share * back),
    )


def long_wave(solid: Solid) -> tuple[float, float, float]:
    """Return a whole layer's two emissivities, and its transmittance."""
    if solid.slats is None:
        return *solid.emissivity, solid.ir_transmittance
    reflectances = (max(1 - value - solid.ir_transmittance, 0.0) for value in solid.emissivity)
    sheet = as_sheet(solid.slats, solid.ir_transmittance, *reflectances)
    front, back = (max(1 - sheet.diffuse_transmittance - value, 0.0) for value in sheet.diffuse_reflected)
    return front, back, sheet.diffuse_transmittance

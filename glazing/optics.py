"""Sunlight through a stack of uncoated slabs, by the net-radiation method (Król 2009, after Siegel and Howell).

The method's eight equations for a plate reduce to its transmittance and reflectance, and the plates'
equations to a recursion. Each polarisation passes through the whole stack before the two are averaged.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from glazing.basics import Array, InputError
from glazing.layers import Solid


class Optics(NamedTuple):
    transmittance: Array
    reflectance: Array
    #: The first axis runs over the solids, from the sunlit side.
    absorptance: Array


def solar_optics(solids: Sequence[Solid], angle_deg: ArrayLike = 0.0) -> Optics:
    """For unpolarised light at these angles from the normal. Raises `InputError` if a layer's optics are unknown."""
    angle = np.asarray(angle_deg, dtype=float)
    if not np.all((angle >= 0) & (angle <= 90)):
        raise InputError("the angle of incidence must lie between 0 and 90°")
    grazing = angle > 90 - 1e-6
    outside = np.cos(np.radians(np.where(grazing, 0.0, angle)))
    plates = []
    for number, solid in enumerate(solids, 1):
        if solid.slab is None:
            raise InputError(
                f"the solar optics of solid {number} are unknown: it has no refractive index and extinction"
            )
        index = solid.slab.refractive_index
        inside = np.sqrt(1 - (1 - outside**2) / index**2)
        passed = np.exp(-solid.slab.extinction * solid.thickness / inside)
        pairs = ((outside, index * inside), (index * outside, inside))
        face = np.array([((a - b) / (a + b)) ** 2 for a, b in pairs])
        transmittance = passed * (1 - face) ** 2 / (1 - (face * passed) ** 2)
        plates.append((transmittance, face * (1 + passed * transmittance)))

    behind = [np.zeros((2, *angle.shape))]
    for t, r in reversed(plates):
        behind.insert(0, r + t**2 * behind[0] / (1 - r * behind[0]))
    arriving, absorbed = np.ones_like(behind[0]), []
    for (t, r), rest in zip(plates, behind[1:], strict=True):
        leaving = t * arriving / (1 - r * rest)
        absorbed.append((1 - t - r) * (arriving + rest * leaving))
        arriving = leaving
    return Optics(
        np.where(grazing, 0.0, arriving.mean(axis=0)),
        np.where(grazing, 1.0, behind[0].mean(axis=0)),
        np.where(grazing, 0.0, np.mean(absorbed, axis=1)),
    )


@cache
def _gauss_rule() -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(32)


def hemispherical_optics(solids: Sequence[Solid]) -> Optics:
    """The mean for diffuse light."""
    points, weights = _gauss_rule()
    cosine = (points + 1) / 2
    return Optics(*(values @ (weights * cosine) for values in solar_optics(solids, np.degrees(np.arccos(cosine)))))

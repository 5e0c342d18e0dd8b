"""Panes that bulge because each sealed gap keeps its gas. docs/real-units.md has the assumptions.

A pane is a simply supported plate under an even load, by Navier's series (Timoshenko and Woinowsky-Krieger 1959,
Theory of Plates and Shells, section 28). The last axis of every array runs over the windows.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glazing.basics import Array
from glazing.layers import FOIL_THICKNESS, Solid, Window

#: Of soda-lime glass. The first is in Pa.
YOUNGS_MODULUS, POISSONS_RATIO = 72e9, 0.22
#: Glass and its laminates lie in this range, in W/(m K). Plastics, wood and metals do not.
GLASS_CONDUCTIVITY = 0.4, 2.0
_ODD = np.arange(1, 40, 2.0)


def holds_pressure(solid: Solid) -> bool:
    """Return whether a solid is a pane of glass. Any other stays flat, and has the same pressure on both sides."""
    low, high = GLASS_CONDUCTIVITY
    return solid.thickness > FOIL_THICKNESS and not solid.is_open and low <= solid.conductivity <= high


def plate_factors(width: Array, height: Array) -> Array:
    """Return a plate's mean and its centre deflection, times its stiffness over its load, in m⁴."""
    shorter = np.minimum(width, height)
    # Beyond this the series is slow, and the plate is a strip.
    ratios, places = np.unique(np.minimum(np.maximum(width, height) / shorter, 1e3), return_inverse=True)
    factors = np.empty((2, len(ratios)))
    for column, ratio in enumerate(ratios.tolist()):
        m, n = _ODD[:, None], np.arange(1, 40 * ratio, 2.0)
        terms = 16 / (np.pi**6 * m * n * (m**2 + (n / ratio) ** 2) ** 2)
        factors[:, column] = np.sum(terms * 4 / (np.pi**2 * m * n)), np.sum(terms * (-1) ** ((m + n) / 2 - 1))
    return np.asarray(factors[:, places] * shorter**4)


class Shape(NamedTuple):
    """Of each gap, in m and Pa; and each solid's deflection at its centre, towards indoors."""

    mean_width: Array
    centre_width: Array
    pressure: Array
    deflection: Array


def _runs(is_joined: Sequence[bool]) -> Array:
    """Return a matrix with 1 for each pair of items in one run. `is_joined` is of each item and the next."""
    labels = np.cumsum([0, *(not joined for joined in is_joined)])
    return np.asarray(labels[:, None] == labels, dtype=float)


def _structure(window: Window) -> tuple[Array, Array, Array, Array]:
    """Return a window's `leaves`, `bends`, `chambers` and `is_held`."""
    is_still = [gap.is_still for gap in window.gaps]
    leaves = _runs(is_still)
    bends = (leaves.sum(axis=1) > 1) | [holds_pressure(solid) for solid in window.solids]
    chambers = _runs(~bends[1:-1])
    is_vented = chambers[0] * ~bends[0] + chambers[-1] * ~bends[-1] > 0
    return leaves, bends, chambers, (is_vented | is_still)


@dataclass(frozen=True)
class Panes:
    """What the shape of several windows depends on, beside their gaps' temperatures."""

    #: Of each gap between flat panes.
    width: Array
    thickness: Array
    #: By `plate_factors`.
    factors: Array
    #: For each pair of solids: 1 if a vacuum holds them together, so that they bend as one.
    leaves: Array
    bends: Array
    #: For each pair of gaps: 1 if they share their pressure.
    chambers: Array
    #: True for a gap that keeps its pressure: a vacuum, or one that is open to the air.
    is_held: Array
    #: Of the gas when it was sealed, in Pa/K.
    pressure_per_kelvin: Array
    site_pressure: Array

    @classmethod
    def of(cls, windows: Sequence[Window]) -> Panes:
        """Return those of sealed windows that have as many solids as each other."""
        sealings = [window.sealing for window in windows if window.sealing]
        return cls(
            np.array([[gap.width for gap in window.gaps] for window in windows]).T,
            np.array([[solid.thickness for solid in window.solids] for window in windows]).T,
            plate_factors(*np.array([(window.width, window.height) for window in windows]).T),
            *(np.stack(parts, axis=-1) for parts in zip(*map(_structure, windows), strict=True)),
            np.array([sealing.pressure / sealing.temperature for sealing in sealings]),  # type: ignore[call-arg]
            np.array([sealing.site_pressure for sealing in sealings]),
        )

    def take(self, which: NDArray[np.intp]) -> Panes:
        return Panes(*(values[..., which] for values in vars(self).values()))

    def _deflections(self) -> Array:
        """Return the deflection for a unit of overpressure and of plate factor, indexed [window, solid, gap]."""
        thickness = np.einsum("stw,tw->sw", self.leaves, self.thickness)
        per_stiffness = self.bends * 12 * (1 - POISSONS_RATIO**2) / (YOUNGS_MODULUS * thickness**3)
        # A gap pushes the solid behind it towards indoors, and the one before it outwards.
        return np.asarray((per_stiffness[:, None] * np.diff(self.leaves, axis=1)).transpose(2, 0, 1))

    def shape(self, pressure: Array, temperature: Array) -> Shape:
        """Return the shape at which p V / T is as it was at sealing. A held gap keeps its `pressure`."""
        width = self.width
        deflections = self._deflections()
        widening = np.diff(deflections, axis=1) * self.factors[0][:, None, None]
        flat, kelvin, is_held = width.T, temperature.T, self.is_held.T
        chambers, same = self.chambers.transpose(2, 0, 1), np.eye(len(width))
        # A chamber's first gap has its balance of gas. Its others follow the gap before them.
        follows = np.einsum("wgh,gh->wg", chambers, np.eye(len(width), k=-1)) > 0
        summed = chambers * ~(follows | is_held)[..., None]
        tied = np.where(is_held[..., None], same, follows[..., None] * (same - np.eye(len(width), k=-1)))
        amount, site = flat * self.pressure_per_kelvin[:, None], self.site_pressure[:, None]
        over = np.zeros_like(flat)
        for _ in range(50):  # Newton's method
            mean = flat + np.einsum("wgh,wh->wg", widening, over)
            excess = np.einsum("wgh,wh->wg", summed, mean / kelvin - amount / (site + over))
            slopes = widening / kelvin[..., None] + same * (amount / (site + over) ** 2)[..., None]
            step = np.linalg.solve(summed @ slopes + tied, excess[..., None])[..., 0]
            over = np.maximum(over - step, (over - site) / 2)
            if not np.abs(step).max() > 1e-7:
                break
        bent = np.einsum("wsg,wg->sw", deflections, over)
        mean, centre = width + np.diff(bent, axis=0) * self.factors[:, None]
        return Shape(mean, centre, np.where(self.is_held, pressure, (site + over).T), bent * self.factors[1])

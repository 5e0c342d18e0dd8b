"""A pane's optical data at normal incidence: a measured spectrum, or its averages."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from glazing.basics import InputError

#: What a spectrum must cover, in m. Under a thousandth of the sun's weight lies outside, and takes the end values.
SHORTEST, LONGEST = 0.31e-6, 2.45e-6
#: No wider hole is bridged: up to the end of visible light, and beyond it.
WIDEST_STEPS = 0.055e-6, 0.21e-6
#: By measuring error, transmittance plus reflectance may pass 1, or a value fall below 0, by this much.
MEASURING_ERROR = 0.02


@dataclass(frozen=True)
class Spectrum:
    """Transmittance and the two faces' reflectances, at rising wavelengths in m."""

    wavelengths: tuple[float, ...]
    transmittance: tuple[float, ...]
    front: tuple[float, ...]
    back: tuple[float, ...]
    #: A coating, a film or an interlayer: then its angular behaviour is not that of one slab.
    coated: bool

    @classmethod
    def of(cls, rows: Sequence[Sequence[float]], metres: float, coated: bool) -> Self:
        """Return a spectrum from rows of wavelength, in units of `metres`, and three values; or raise `InputError`."""
        table = np.unique(np.array(rows, dtype=float), axis=0)
        wavelengths = metres * table[:, 0]
        values = table[:, 1:]
        if wavelengths[0] > SHORTEST * 1.0001 or wavelengths[-1] < LONGEST * 0.9999:
            span = f"{1e9 * wavelengths[0]:g} to {1e9 * wavelengths[-1]:g} nm"
            raise InputError(f"its spectrum covers {span}, and sunlight needs 300 to 2500")
        used = slice(np.searchsorted(wavelengths, 2.4999e-6) + 1)
        wavelengths, values, steps = wavelengths[used], values[used], np.diff(wavelengths[used])
        unabsorbed = values[:, 0] + values[:, 1:].max(axis=1)
        for faults, cause in (
            (steps == 0, "gives two sets of values at"),
            (
                (steps > np.where(wavelengths[:-1] < 0.75e-6, *WIDEST_STEPS)) & (wavelengths[1:] > 0.3e-6),
                "has a hole after",
            ),
            (unabsorbed > 1 + MEASURING_ERROR, "has transmittance plus reflectance above 1 at"),
            (values.min(axis=1) < -MEASURING_ERROR, "has a negative value at"),
        ):
            if faults.any():
                raise InputError(f"its spectrum {cause} {1e9 * wavelengths[faults.argmax()]:g} nm")
        transmittance, front, back = map(tuple, np.clip(values, 0, 1).T.tolist())
        return cls(tuple(wavelengths.tolist()), transmittance, front, back, coated)

    def flipped(self) -> Self:
        return replace(self, front=self.back, back=self.front)


@dataclass(frozen=True)
class Averages:
    """Transmittance, front reflectance and back reflectance; each band is taken as grey."""

    solar: tuple[float, float, float]
    visible: tuple[float, float, float] | None = None
    coated: bool = False

    def __post_init__(self) -> None:
        for band, values in (("solar", self.solar), ("visible", self.visible)):
            if values and (min(values) < 0 or values[0] + max(values[1:]) > 1 + 1e-9):
                raise InputError(
                    f"its {band} transmittance {values[0]:g} and reflectance {max(values[1:]):g} must be shares that"
                    " add up to at most 1"
                )

    @classmethod
    def of(cls, solar: Sequence[float], visible: Sequence[float] | None, low_e: bool) -> Self:
        """Return a pane's optics. It is coated if it has a low emissivity, or if its faces reflect differently."""
        a, b, c = solar
        light = (visible[0], visible[1], visible[2]) if visible else None
        return cls((a, b, c), light, low_e or abs(b - c) > 0.005)

    def flipped(self) -> Self:
        solar, visible = self.solar, self.visible
        return replace(
            self, solar=(solar[0], solar[2], solar[1]), visible=visible and (visible[0], visible[2], visible[1])
        )

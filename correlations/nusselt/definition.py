"""What a correlation is: a function of arrays, with its formula, citation and range as data."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from glazing import Array, InputError
from glazing.basics import as_numbers

ARGUMENTS = ("rayleigh", "aspect_ratio", "prandtl", "tilt_deg")


def critical_tilt_deg(aspect_ratio: Array) -> Array:
    """Return Catton's t_c, the tilt at which rolls give way to a single cell, linear between his tabulated values."""
    return np.where(aspect_ratio > 12, 70.0, np.interp(aspect_ratio, [1, 3, 6, 12], [25, 53, 60, 67]))


#: Each quantity that a range can limit: its symbol, and its value from (Ra, A, Pr, tilt).
QUANTITIES: dict[str, tuple[str, Callable[[Array, Array, Array, Array], Array]]] = {
    "rayleigh": ("Ra", lambda ra, a, pr, tilt: ra),
    "aspect_ratio": ("A", lambda ra, a, pr, tilt: a),
    "prandtl": ("Pr", lambda ra, a, pr, tilt: pr),
    "tilt_deg": ("tilt", lambda ra, a, pr, tilt: tilt),
    "grashof": ("Gr", lambda ra, a, pr, tilt: ra / pr),
    "rayleigh_per_aspect": ("Ra/A", lambda ra, a, pr, tilt: ra / a),
    "normal_rayleigh": ("Ra cos t", lambda ra, a, pr, tilt: np.maximum(ra * np.cos(np.radians(tilt)), 0)),
    "tilt_over_critical": ("t/t_c", lambda ra, a, pr, tilt: tilt / critical_tilt_deg(a)),
    "modified_rayleigh": ("Ra Pr/(0.2 + Pr)", lambda ra, a, pr, tilt: ra * pr / (0.2 + pr)),
}
FITTED_HERE = "The map"
#: Sources that say "air" or "gases" give no number. This span of Pr holds every fill gas.
GAS = (0.5, 1.0)
NOT_A_PLATE = "fitted to an open plate, not to a closed gap"


@dataclass(frozen=True)
class Limit:
    """low <= quantity <= high, required at the tilts in `tilts`."""

    quantity: str
    low: float = 0.0
    high: float = math.inf
    tilts: tuple[float, float] = (0.0, 180.0)

    def __str__(self) -> str:
        symbol = QUANTITIES[self.quantity][0]
        if self.low == self.high:
            text = f"{symbol} = {self.low:g}"
        else:
            text = (
                (f"{self.low:g} ≤ " if self.low else "")
                + symbol
                + (f" ≤ {self.high:g}" if self.high < math.inf else "")
            )
        first, last = (f"{tilt:.0f}" for tilt in self.tilts)
        return text if self.tilts == (0, 180) else f"{text} at tilt {first if first == last else f'{first} to {last}'}"


def _broadcast(*values: ArrayLike) -> tuple[Array, ...]:
    given = list(map(as_numbers, ARGUMENTS, values))
    try:
        arrays = tuple(np.broadcast_arrays(*given))
    except ValueError:
        raise InputError(
            f"a correlation's arguments have shapes that do not match: {[one.shape for one in given]}"
        ) from None
    rayleigh, aspect_ratio, prandtl, tilt = arrays
    if np.any(rayleigh < 0) or np.any(aspect_ratio <= 0) or np.any(prandtl <= 0) or np.any((tilt < 0) | (tilt > 180)):
        raise InputError("a correlation needs Ra ≥ 0, an aspect ratio and Pr above 0, and a tilt from 0 to 180°")
    return arrays


@dataclass(frozen=True)
class Range:
    """The closed gaps to which a correlation applies."""

    limits: tuple[Limit, ...]
    is_for_cavities: bool

    def _broken(self, *case: ArrayLike) -> list[tuple[Limit, Array, NDArray[np.bool_]]]:
        arrays = _broadcast(*case)
        checks = []
        for limit in self.limits:
            value = QUANTITIES[limit.quantity][1](*arrays)
            # The margin keeps 0.8 m / 20 mm from falling short of 40 by round-off.
            inside = (value >= limit.low * (1 - 1e-9)) & (value <= limit.high * (1 + 1e-9))
            checks.append((limit, value, ~inside & (arrays[3] >= limit.tilts[0]) & (arrays[3] <= limit.tilts[1])))
        return checks

    def contains(
        self, rayleigh: ArrayLike, aspect_ratio: ArrayLike, prandtl: ArrayLike = 0.71, tilt_deg: ArrayLike = 90
    ) -> NDArray[np.bool_]:
        inside = np.full(_broadcast(rayleigh, aspect_ratio, prandtl, tilt_deg)[0].shape, self.is_for_cavities)
        for _, _, broken in self._broken(rayleigh, aspect_ratio, prandtl, tilt_deg):
            inside &= ~broken
        return inside

    def violations(
        self, rayleigh: ArrayLike, aspect_ratio: ArrayLike, prandtl: ArrayLike = 0.71, tilt_deg: ArrayLike = 90
    ) -> list[str]:
        case = [array.ravel() for array in _broadcast(rayleigh, aspect_ratio, prandtl, tilt_deg)]
        if not self.is_for_cavities:
            return [NOT_A_PLATE] * len(case[0])
        reasons = np.full(len(case[0]), "", dtype=object)
        is_outside = np.zeros(len(reasons), dtype=bool)
        for limit, values, broken in self._broken(*case):
            symbol = QUANTITIES[limit.quantity][0]
            below = f"is below {limit.low:g}"
            above = f"is above {limit.high:g}"
            distinct, where = np.unique(values[broken], return_inverse=True)
            texts = [f"{symbol} {value:.4g} {below if value < limit.low else above}" for value in distinct.tolist()]
            reasons[broken & is_outside] += "; "
            reasons[broken] += np.array(texts, dtype=object)[where]
            is_outside |= broken
        return list(reasons.tolist())


@dataclass(frozen=True)
class Correlation:
    """Call it for Nu. Out of its range it is still evaluated: ask `in_range` or `violations`.

    For a cavity, Ra and Nu are based on the gap's width. For an open plate they are based on its height.
    """

    name: str
    function: Callable[..., Array]
    arguments: tuple[str, ...]
    formula: str
    citation: str
    limits: tuple[Limit, ...]
    #: What the constants were checked against. Empty: unconfirmed.
    confirmed_by: str = ""
    geometry: Literal["cavity", "plate"] = "cavity"
    #: Only one that was seen in print.
    doi: str = ""
    #: What the range was checked against, or which part of it. Empty: unconfirmed.
    range_confirmed_by: str = ""
    #: The limits that are this project's, where the source gives no number.
    added_limits: str = ""

    def __call__(
        self,
        rayleigh: ArrayLike,
        aspect_ratio: ArrayLike = math.nan,
        prandtl: ArrayLike = 0.71,
        tilt_deg: ArrayLike = 90,
    ) -> Array:
        given = dict(zip(ARGUMENTS, _broadcast(rayleigh, aspect_ratio, prandtl, tilt_deg), strict=True))
        if "aspect_ratio" in self.arguments and np.isnan(given["aspect_ratio"]).any():
            raise InputError(f"{self.name} needs the aspect ratio")
        # At Ra = 0 some terms pass through infinity on their way to a finite limit.
        with np.errstate(divide="ignore", over="ignore"):
            nusselt = self.function(**{name: given[name] for name in self.arguments})
        return np.asarray(nusselt, dtype=float) + np.zeros(given["rayleigh"].shape)

    def in_gap(self, rayleigh: ArrayLike, aspect_ratio: ArrayLike, prandtl: ArrayLike, tilt_deg: ArrayLike) -> Array:
        """Return Nu on the gap's width.

        A plate's formula is applied to each wall with half the difference, in series.
        """
        if self.geometry == "cavity":
            return self(rayleigh, aspect_ratio, prandtl, tilt_deg)
        height = np.asarray(aspect_ratio, dtype=float)
        return self(np.asarray(rayleigh) * height**3 / 2, height, prandtl, tilt_deg) / (2 * height)

    @property
    def validity(self) -> Range:
        return Range(self.limits, self.geometry == "cavity")

    def in_range(
        self, rayleigh: ArrayLike, aspect_ratio: ArrayLike, prandtl: ArrayLike = 0.71, tilt_deg: ArrayLike = 90
    ) -> NDArray[np.bool_]:
        """Return whether the correlation applies to these closed gaps. A plate's formula never does."""
        return self.validity.contains(rayleigh, aspect_ratio, prandtl, tilt_deg)

    def violations(
        self, rayleigh: ArrayLike, aspect_ratio: ArrayLike, prandtl: ArrayLike = 0.71, tilt_deg: ArrayLike = 90
    ) -> list[str]:
        """Return, for each closed gap, the limits that it breaks; empty text where it is in range."""
        return self.validity.violations(rayleigh, aspect_ratio, prandtl, tilt_deg)

    @property
    def provenance(self) -> str:
        """How firm its constants and its range are. No original paper was read beyond its first page."""
        constants = f"confirmed second-hand, by {self.confirmed_by}" if self.confirmed_by else "not confirmed"
        hand = "" if self.range_confirmed_by.startswith("the paper") else " second-hand,"
        limits = f"confirmed{hand} by {self.range_confirmed_by}" if self.range_confirmed_by else "not confirmed"
        is_for_gases = Limit("prandtl", *GAS) in self.limits
        added = ", and ".join(filter(None, [self.added_limits, "Pr 0.5 to 1 for gases" if is_for_gases else ""]))
        if self.confirmed_by == FITTED_HERE:
            return "Constants and range: this project's own."
        return f"Constants: {constants}. Range: {limits}." + (f" This project's own: {added}." if added else "")

    @property
    def range(self) -> str:
        return "; ".join(map(str, self.limits))


def correlation(
    *,
    citation: str,
    limits: Mapping[str, tuple[float, float]],
    tilt_limits: tuple[Limit, ...] = (),
    confirmed_by: str = "",
    geometry: Literal["cavity", "plate"] = "cavity",
    doi: str = "",
    range_confirmed_by: str = "",
    added_limits: str = "",
) -> Callable[[Callable[..., Array]], Correlation]:
    """Turn a function of any of rayleigh, aspect_ratio, prandtl and tilt_deg into a `Correlation`.

    Its name and docstring become the name and the formula. `limits` maps a quantity to its (low, high).
    Unless tilt_deg is limited or is an argument, the correlation is for vertical walls alone.
    """

    def wrap(function: Callable[..., Array]) -> Correlation:
        name = function.__name__
        arguments = tuple(inspect.signature(function).parameters)
        for given, known in ((arguments, ARGUMENTS), (limits, QUANTITIES)):
            if unknown := sorted(set(given) - set(known)):
                raise InputError(f"correlation {name}: unknown {', '.join(unknown)}; choose from {', '.join(known)}")
        stated = dict(limits) if "tilt_deg" in arguments else {**limits, "tilt_deg": limits.get("tilt_deg", (90, 90))}
        for quantity, (low, high) in stated.items():
            if not low <= high:
                raise InputError(f"correlation {name}: the range of {quantity} runs from {low} down to {high}")
        bounds = tuple(Limit(quantity, *pair) for quantity, pair in stated.items()) + tilt_limits
        formula = " ".join((function.__doc__ or "").split())
        return Correlation(
            name,
            function,
            arguments,
            formula,
            citation,
            bounds,
            confirmed_by,
            geometry,
            doi,
            range_confirmed_by,
            added_limits,
        )

    return wrap

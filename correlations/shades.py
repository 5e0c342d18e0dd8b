"""How each 1-D model sees an open layer, where it is weak, and ISO 10077-1's rule for shutters."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from glazing import Solid, Window
from glazing.optics.slats import long_wave

#: The models that have a rule for an open layer.
MODELS = ("iso15099", "hart", "reduced-slat")
AIR_CONDUCTIVITY = 0.025
#: ISO 15099 gives a closed top or bottom this area, in m², so that holes and side slots can act.
LEAST_AREA = 1e-6
#: Wright's share of the slats' width that narrows the gaps.
REDUCED_SLAT = 0.7
#: Beyond this angle, LBNL's fit for slats runs away.
STEEPEST_SLATS_DEG = 80


class EffectiveLayer(NamedTuple):
    """A layer as a 1-D model sees it."""

    conductance: float
    transmittance: float
    front: float
    back: float
    #: The share of its face that counts as holes.
    holes: float


@lru_cache(maxsize=4096)
def as_sheet(model: str, solid: Solid) -> EffectiveLayer:
    thickness, slats = solid.thickness, solid.slats
    fraction = holes = slats.open_fraction(thickness) if slats else solid.open_fraction
    if model == "hart" and slats:
        holes = 0.016 * (fraction * max(slats.cos, 1e-3) ** -0.63) ** 0.53
        thickness = 0.043 * slats.depth(thickness)
    elif model == "hart":
        holes = 0.078 * fraction**1.2
    front, back, transmittance = long_wave(solid)
    conductivity = fraction * AIR_CONDUCTIVITY + (1 - fraction) * solid.conductivity
    return EffectiveLayer(conductivity / thickness, transmittance, front, back, holes)


def passages(model: str, window: Window, layer: int) -> tuple[float, float]:
    """Return the inlet's and the outlet's area for each metre of the window's width, in m (ISO 15099, section 7.4)."""
    solid = window.solids[layer]
    width = window.width
    height = window.height
    widest = min(gap.width for gap in window.gaps_beside(layer))
    slots = solid.openings
    top, bottom = (min(slot, widest) * width or LEAST_AREA for slot in (slots.top, slots.bottom))
    sides = 0 if model == "hart" and solid.slats else (min(slots.left, widest) + min(slots.right, widest)) * height
    share = (sides + as_sheet(model, solid).holes * height * width) / (2 * (top + bottom))
    return (bottom + share * top) / width, (top + share * bottom) / width


def narrowing(solid: Solid) -> float:
    """Return what the reduced slat length takes from each gap beside a blind."""
    return (REDUCED_SLAT * solid.slats.width * solid.slats.cos - solid.thickness) / 2 if solid.slats else 0.0


def applies(model: str, window: Window) -> bool:
    if not window.open_layers:
        return True
    if model == "reduced-slat":
        return all(window.solids[layer].slats and len(window.gaps_beside(layer)) == 2 for layer in window.open_layers)
    return model in MODELS


def weak_points(model: str, window: Window) -> Iterator[str]:
    """Yield each way in which this window's open layers lie outside what the model was made for."""
    if window.tilt_deg != 90:
        is_level = abs(window.tilt_deg - 90) > 80 and model != "reduced-slat"
        yield "level, the model lets next to no gas through" if is_level else "the model was made for upright windows"
    for layer in window.open_layers:
        solid = window.solids[layer]
        name = f"solid {layer + 1}"
        slots = solid.openings
        gap = min(gap.width for gap in window.gaps_beside(layer))
        if model == "reduced-slat":
            if slots:
                yield f"the model leaves out the slots round {name}"
            continue
        has_others = bool(solid.slats or solid.open_fraction or slots.left or slots.right)
        if bool(slots.top) != bool(slots.bottom):
            effect = "chokes its other openings" if has_others else "passes nothing"
            yield f"{name} has a lone slot, which in this model {effect}"
        if min(passages(model, window, layer)) > gap / 0.6:
            yield f"{name} is so open that the model's losses grow again with the area"
        if 0 < min(slots.top, slots.bottom) < 1e-3:
            yield f"the slots of {name} are under 1 mm, and the model has no viscous loss in them"
        if model == "hart" and solid.slats and abs(solid.slats.angle_deg) > STEEPEST_SLATS_DEG:
            yield f"the slats of {name} are nearly closed, where the fit runs away"


def shutter_class(window: Window) -> tuple[int, float] | None:
    """Return EN 13125's class of an outdoor shutter, and ISO 10077-1's added resistance; None if they do not apply.

    The classes' limits were seen second-hand. The formulas are recalled, and only class 1's 0.08 was confirmed.
    """
    shutter = window.solids[0]
    resistance = shutter.thickness / shutter.conductivity
    slots = shutter.openings
    if window.open_layers != (0,) or shutter.slats or shutter.open_fraction:
        return None
    if resistance >= 0.3 or not 0.015 <= window.gaps[0].width <= 0.3:
        return None
    total_mm = round(1e3 * (slots.top + slots.bottom + (slots.left + slots.right) / 2), 6)
    is_tight = total_mm <= 3 and not (slots.left or slots.right) and not (slots.top and slots.bottom)
    number = 5 if is_tight else 1 + sum(total_mm <= limit for limit in (35, 15, 8))
    share, added = ((0, 0.08), (0.25, 0.09), (0.55, 0.11), (0.8, 0.14), (0.95, 0.17))[number - 1]
    return number, share * resistance + added

"""ISO 10077-1's rule for shutters."""

from dataclasses import replace
from typing import NamedTuple

from correlations.models import EN_673
from correlations.windows import solve_windows
from glazing import Window


class ShutterRule(NamedTuple):
    shutter_class: int
    shutter_resistance: float
    #: EN 673's U without the shutter, with that resistance added. NaN where that standard does not apply.
    u_with_shutter: float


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


def shutter_rule(window: Window) -> ShutterRule | None:
    if not (rule := shutter_class(window)):
        return None
    bare = solve_windows([replace(window, solids=window.solids[1:], gaps=window.gaps[1:])], EN_673.name)
    return ShutterRule(*rule, float(1 / (bare.resistance[0] + rule[1])))

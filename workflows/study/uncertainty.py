"""The key `uncertainty`: how far a window's inputs may be from their stated values."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from correlations import Films
from glazing import Window
from glazing.layers import FOIL_THICKNESS
from glazing.readers import units
from workflows.study import values as v
from workflows.study.keys import Keys, Value, key
from workflows.study.parts import parsed

TYPICAL = "typical"


class Typical(NamedTuple):
    half_width: float
    #: With a place for the number.
    words: str
    source: str


#: No source here could be read, so each is marked as recalled.
TYPICAL_VALUES = {
    "gap_mm": Typical(0.5, "gaps ± {:g} mm", "half of EN 1279-1's tolerance on a unit's thickness, recalled"),
    "thickness_mm": Typical(0.2, "panes ± {:g} mm", "EN 572-2 up to 6 mm, recalled"),
    "emissivity": Typical(0.01, "coatings' emissivity ± {:g}", "EN 1096-4, recalled"),
    "fill_pct": Typical(5.0, "fill ± {:g} points", "EN 1279-6's lower limit, recalled"),
    "indoor_film_pct": Typical(
        25.0, "indoor convection ± {:g} %", "from ISO 15099 to Churchill and Chu or to EN 673, both recalled"
    ),
}


def _half_width(ending: str, most: float) -> Value:
    """Return the kind of a difference in the unit of a key with this ending: 9F is 5 K."""

    def difference(given: Any) -> float:
        if not isinstance(given, str):
            return v.number(given)
        text = given.strip().removeprefix("±").removeprefix("+/-")
        zero = re.sub(r"[-+]?\s*[\d.]+(e[-+]?\d+)?", "0", text, count=1, flags=re.I) if ending == "_c" else "0"
        return units.convert(text, ending) - units.convert(zero, ending) if ending else v.fraction(text)

    return v.bounded(0, most, difference, ends=True)


class UncertaintyKeys(Keys):
    """Half-widths at 95 %. Each gap, pane and coating varies on its own."""

    gap_mm: float | None = key(_half_width("_mm", 50), "Of each gas gap's width")
    thickness_mm: float | None = key(_half_width("_mm", 20), "Of each pane")
    emissivity: float | None = key(_half_width("", 0.5), "Of each coated face")
    fill_pct: float | None = key(_half_width("_pct", 100), "Of each gap's fill, in points; air makes up the rest")
    outdoor_c: float | None = key(_half_width("_c", 30), "Of the outdoor air, in K")
    indoor_c: float | None = key(_half_width("_c", 30), "Of the indoor air, in K")
    wind_m_s: float | None = key(_half_width("_m_s", 30), "Of the wind")
    outdoor_film_pct: float | None = key(
        _half_width("_pct", 100), "Of ISO 15099's convection, or of a whole fixed film"
    )
    indoor_film_pct: float | None = key(_half_width("_pct", 100), "Of ISO 15099's convection, or of a whole fixed film")


def _read(given: Any) -> str | dict[str, float]:
    if isinstance(value := parsed(given), Mapping):
        return dict(vars(UncertaintyKeys.read(value)))
    if not isinstance(value, str) or v.word(value) not in (TYPICAL, "none"):
        raise v.refusal("typical, none, or half-widths such as {gap_mm: 0.5, emissivity: 0.01}", given)
    return TYPICAL if v.word(value) == TYPICAL else {}


UNCERTAINTY = Value(_read, "text", keys=UncertaintyKeys, pattern=rf"^\s*(\{{|({v.any_case('typical|none')})\s*$)")


def _lacking(window: Window, films: Films) -> dict[str, str]:
    """Return the kinds of input that a window has not, each with the reason."""
    sheets = [solid for solid in window.solids if not solid.is_open]
    gaps = [gap for gap in window.gaps if not gap.is_still]
    reasons = {
        "gap_mm": (gaps, "it has no gas gap"),
        "thickness_mm": (any(solid.thickness > FOIL_THICKNESS for solid in sheets), "it has no pane"),
        "emissivity": (any(solid.is_coated for solid in sheets), "it has no coated face"),
        "fill_pct": (any(gap.gas.fractions[0] < 1 for gap in gaps), "it has no fill"),
        "wind_m_s": (films.follow_the_wind, "its films do not follow the wind"),
    }
    return {kind: reason for kind, (has, reason) in reasons.items() if not has}


def half_widths(given: str | Mapping[str, float] | None, window: Window, films: Films) -> dict[str, float]:
    """Return a window's half-widths by the kind of input. Films that the user has chosen have no typical one."""
    if not isinstance(given, str):
        return dict(given or {})
    lacking = {*_lacking(window, films), *["indoor_film_pct"] * films.include_radiation}
    return {kind: typical.half_width for kind, typical in TYPICAL_VALUES.items() if kind not in lacking}


def notes(given: str | Mapping[str, float] | None, window: Window, films: Films) -> Iterator[str]:
    """Yield what `typical` stands for in this window, or which of the user's half-widths have no effect on it."""
    if isinstance(given, str):
        values = (TYPICAL_VALUES[kind] for kind in half_widths(given, window, films))
        listed = "; ".join(f"{item.words.format(item.half_width)} ({item.source})" for item in values)
        yield f"typical tolerances at 95 %: {listed or 'none applies'}"
    elif given:
        for kind, reason in _lacking(window, films).items():
            if given.get(kind):
                yield f"the uncertainty of {kind} has no effect, as {reason}"

"""A typed value in its key's unit. A bare number that is far more likely to be in another unit gets a question."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

from glazing import ZERO_CELSIUS, InputError
from glazing.readers import units

Reader = Callable[[Any], Any]


def reader(ending: str, question: Callable[[float], str | None] = lambda _: None) -> Reader:
    """Return a reader of values in the unit of this key ending. `question` gives any doubt about a bare number."""

    def read(given: Any) -> Any:
        value = units.convert(given, ending) if isinstance(given, str) else given
        if isinstance(value, float | int):
            if (units.is_bare(given) or not isinstance(given, str)) and (doubt := question(value)):
                raise InputError(doubt)
            if ending == "_c" and value < -100:
                raise InputError(f"{value:g} °C is below -100 °C, where the gas data do not hold")
            if not math.isfinite(value) or (ending in ("_mm", "_m") and value <= 0):
                raise InputError(f"{value:g} {ending[1:]} must be a finite number above 0")
        return value

    # A table's columns repeat their values.
    known = lru_cache(maxsize=8192)(read)
    return lambda given: known(given) if isinstance(given, str) else read(given)


def _kelvin(value: float) -> str | None:
    return f"{value:g} °C looks like kelvin; if so, write {value - ZERO_CELSIUS:.5g}" if value > 170 else None


def _fahrenheit(least: float) -> Callable[[float], str | None]:
    def question(value: float) -> str | None:
        doubt = f"{value:g} °C looks like Fahrenheit; write {value:g}F, or {value:g}C if it is meant"
        return _kelvin(value) or (doubt if value > least else None)

    return question


def _metres(least: float) -> Callable[[float], str | None]:
    return lambda value: f"{value:g} mm looks like metres; if so, write {value * 1e3:g}" if 0 < value < least else None


def _smaller_unit(value: float) -> str | None:
    return (
        f"{value:g} m is over 30 m; write its unit, as in {value:g}mm, {value:g}cm or {value:g}in"
        if value > 30
        else None
    )


def _share(value: float) -> str | None:
    return f"{value:g} % looks like a share of 1; if so, write {100 * value:g}" if 0 < value <= 1 else None


celsius, indoor_c, outdoor_c = reader("_c", _kelvin), reader("_c", _fahrenheit(50)), reader("_c", _fahrenheit(60))
gap_mm, thickness_mm = reader("_mm", _metres(0.1)), reader("_mm", _metres(0.0101))
height_m, length_m = reader("_m", _smaller_unit), reader("_m")
speed_m_s, film_w_m2k, tilt_deg = reader("_m_s"), reader("_w_m2k"), reader("_deg")
irradiance_w_m2, pressure_pa, humidity_pct = reader("_w_m2"), reader("_pa"), reader("_pct", _share)


def size_mm(given: Any) -> Any:
    """Read a size in mm; 0 is allowed."""
    return 0.0 if given in (0, "0", "0.0") else thickness_mm(given)


conductivity = reader("_w_mk")
_US_UNIT = re.compile(r"(?i)\d\s*(°?\s*f|ft|feet|foot|'|in|inch|inches|\"|mph|btu.*)\s*$")
_SI_NAMES = {"_c": "°C", "_m": "m", "_m_s": "m/s", "_w_m2": "W/m²", "_w_m2k": "W/(m² K)"}
_SI_ENDINGS = tuple(_SI_NAMES)


def bare_beside_us_units(entry: Mapping[str, Any], called: Callable[[str], str]) -> list[str]:
    """Return a warning for each bare number that stands beside a value in US units, and may be meant in those."""
    in_us_units = [name for name, value in entry.items() if isinstance(value, str) and _is_in_us_units(name, value)]
    return [
        f"{called(name)}: {value} is taken in {_SI_NAMES[ending]}, although {called(in_us_units[0])} is in US units."
        " Give it its unit, as in 0F, 4ft or 12mph"
        for name, value in (entry.items() if in_us_units else ())
        if (ending := units.unit_of(name)) in _SI_NAMES and (units.is_bare(value) or isinstance(value, int | float))
    ]


def _is_in_us_units(key: str, value: str) -> bool:
    return key.endswith(_SI_ENDINGS) and _US_UNIT.search(value) is not None


def pane_doubt(thickness_mm: float) -> str | None:
    """Return the question that a pane of glass this thick raises, if any."""
    if thickness_mm > 30:
        return (
            f"a pane of {thickness_mm:g} mm is taken as solid glass. It may be a laminate's code, such as 44.2, or in"
            " another unit, such as inches"
        )
    return f"a pane of {thickness_mm:g} mm looks like inches, or a film" if thickness_mm < 1.5 else None

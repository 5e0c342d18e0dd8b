"""The kinds of value that keys take, as people type them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from pathlib import PurePath
from typing import Any, get_args

import numpy as np

from correlations import Correlation
from glazing import InputError
from workflows.study import plausibility
from workflows.study.keys import ItemError, Keys, Value

#: As spreadsheets save them in other languages.
_TRUE = "wahr vrai verdadero verdadeiro vero waar prawda pravda sant sand tosi igaz истина ja oui"
_FALSE = "falsch faux falso onwaar fałsz nepravda falskt falsk epätosi hamis ложь nein non"
FLAGS = dict.fromkeys(_TRUE.split(), True) | dict.fromkeys(_FALSE.split(), False)
FLAGS |= dict.fromkeys(("true", "t", "yes", "y", "on", "1"), True)
FLAGS |= dict.fromkeys(("false", "f", "no", "n", "off", "0"), False)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put a place, if there is one, before the message of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}" if place else str(error)) from None


def refusal(expected: str, value: object) -> InputError:
    return InputError(f"input should be {expected} (found {'nothing' if value is None else repr(value)[:60]})")


def number(value: Any) -> float:
    if isinstance(value, bool | np.bool_):
        raise refusal("a number", value)
    if isinstance(value, str) and "," in value:
        raise InputError(f"{value!r} has a comma; write numbers with a decimal point and no thousands mark")
    try:
        result = float(value.replace("−", "-") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        raise refusal("a valid number", value) from None
    if not math.isfinite(result):
        raise refusal("a finite number", value)
    return result


def bounded(
    low: float, high: float = math.inf, read: Callable[[Any], Any] = number, ends: bool = False, whole: bool = False
) -> Value:
    """Return the kind of the numbers between two bounds. With `ends`, the bounds are among them."""

    def within(value: Any) -> float:
        if not (low < (result := read(value)) < high or (ends and result in (low, high))):
            above, below = ("at least", "at most") if ends else ("greater than", "less than")
            raise refusal(f"{above} {low:g}" if result <= low else f"{below} {high:g}", value)
        if whole and result % 1:
            raise refusal("a whole number", value)
        return int(result) if whole else float(result)

    return Value(within)


def measured(read: Callable[[Any], Any]) -> Value:
    """Return the kind of the numbers that one of `plausibility`'s readers takes, with or without their unit."""
    return Value(lambda value: number(read(value if isinstance(value, str) else number(value))))


def fraction(value: Any) -> float:
    """Read a share of 1, or the same in per cent."""
    is_per_cent = isinstance(value, str) and value.rstrip().endswith("%")
    return round(number(value.rstrip()[:-1]) / 100, 12) if is_per_cent else number(value)


def flag(value: Any) -> bool:
    if (result := FLAGS.get(str(value).strip().lower())) is None:
        raise refusal("true or false", value)
    return result


def text(value: Any) -> str:
    if not isinstance(value, str | Real | PurePath) or isinstance(value, bool):
        raise refusal("text", value)
    return str(value).strip()


def case_id(value: Any) -> str:
    if not re.fullmatch(r"[^\x00-\x1f]{1,200}", result := text(value)):
        raise refusal("one line of 1 to 200 characters", value)
    return result


def word(value: Any) -> str:
    return text(value).lower()


def any_case(pattern: str) -> str:
    """Return a pattern without escapes that matches in any letter case. A schema's patterns have no flag for that."""
    return "".join(f"[{letter}{letter.upper()}]" if letter.isalpha() else letter for letter in pattern)


def choice(*options: Any) -> Value:
    """Return the kind that is one of these words, or of a `Literal`'s, in any letter case."""
    words = tuple(item for option in options for item in get_args(option) or [option])

    def read(value: Any) -> str:
        if not isinstance(value, str) or word(value) not in words:
            raise refusal(f"one of {', '.join(words)}", value)
        return word(value)

    return Value(read, "text", words)


def _items(value: Any) -> list[Any]:
    """Return the items of a list, a tuple or an array, and none of anything else."""
    is_array = bool(getattr(value, "ndim", 0))
    return list(value) if isinstance(value, list | tuple) or is_array else []


def listed(item: Value, least: int = 0, most: float = math.inf) -> Value:
    """Return the kind that is a list of these. One alone needs no brackets."""

    def read(value: Any) -> list[Any]:
        items = _items(value) or ([] if isinstance(value, list | tuple) else [value])
        if not least <= len(items) <= most:
            raise refusal(f"at least {least} long" if len(items) < least else f"at most {most} long", value)
        checked = []
        for position, one in enumerate(items, 1):
            try:
                checked.append(item.read(one))
            except InputError as error:
                raise ItemError(f"{position}: {error}") from None
        return checked

    return item._replace(read=read, is_list=True)


def pair(item: Value) -> Value:
    """Return the kind that is two of these. One alone stands for both."""
    read = listed(item, 2, 2).read
    return Value(lambda value: tuple(read(_items(value) or [value] * 2)), "pair")


def nested(keys: type[Keys]) -> Value:
    return Value(keys.read, "mapping", keys=keys)


def mapping(item: Value) -> Value:
    """Return the kind that maps any names to these."""

    def read(value: Any) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            raise refusal("keys and values", value)
        checked = {}
        for name, one in value.items():
            with at(name):
                checked[name] = item.read(one)
        return checked

    return Value(read, "any")


def tolerance_pct(value: Any) -> float:
    try:
        return bounded(0, 100).read(value.strip().removesuffix("%") if isinstance(value, str) else value)
    except InputError:
        raise InputError(f"the tolerance is {value!r}, but must be a number of per cent between 0 and 100") from None


def require_known(name: str, catalogue: Mapping[str, Correlation]) -> Correlation:
    if name not in catalogue:
        raise InputError(f"unknown correlation {name!r}; `panebench list` shows them")
    return catalogue[name]


ANY, NUMBER, POSITIVE, NOT_NEGATIVE = (
    Value(lambda value: value, "any"),
    Value(number),
    bounded(0),
    bounded(0, ends=True),
)
TEXT, WORD, ID, FLAG = Value(text, "text"), Value(word, "text"), Value(case_id, "text"), Value(flag, "flag")
CELSIUS, ANGLE, SPEED = map(measured, (plausibility.celsius, plausibility.tilt_deg, plausibility.speed_m_s))
GAP_MM, THICKNESS_MM, SIZE_MM = map(measured, (plausibility.gap_mm, plausibility.thickness_mm, plausibility.size_mm))
HEIGHT_M, LENGTH_M = measured(plausibility.height_m), measured(plausibility.length_m)
PRESSURE, HUMIDITY = measured(plausibility.pressure_pa), measured(plausibility.humidity_pct)
CONDUCTIVITY, FILM = measured(plausibility.conductivity), bounded(0, read=measured(plausibility.film_w_m2k).read)
FRACTION = Value(fraction)

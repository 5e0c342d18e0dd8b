"""Plain values as people type them, and the message for a key that is unknown. Nothing here imports pydantic."""

from __future__ import annotations

import difflib
import math
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from typing import Any

from correlations import Correlation
from glazing import InputError
from glazing.readers.units import unit_of

#: As spreadsheets save them in other languages.
_TRUE = "wahr vrai verdadero verdadeiro vero waar prawda pravda sant sand tosi igaz истина ja oui"
_FALSE = "falsch faux falso onwaar fałsz nepravda falskt falsk epätosi hamis ложь nein non"
_FLAGS = dict.fromkeys(_TRUE.split(), True) | dict.fromkeys(_FALSE.split(), False)
_FLAGS |= dict.fromkeys(("true", "t", "yes", "y", "on", "1"), True)
_FLAGS |= dict.fromkeys(("false", "f", "no", "n", "off", "0"), False)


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
    if isinstance(value, str) and "," in value:
        raise InputError(f"{value!r} has a comma; write numbers with a decimal point and no thousands mark")
    try:
        result = float(value.replace("−", "-") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        raise refusal("a valid number", value) from None
    if not math.isfinite(result):
        raise refusal("a finite number", value)
    return result


def bounded(low: float, high: float = math.inf) -> Callable[[Any], float]:
    """Return a reader of numbers that lie strictly between two bounds."""

    def read(value: Any) -> float:
        if not low < (result := number(value)) < high:
            raise refusal(f"greater than {low:g}" if result <= low else f"less than {high:g}", value)
        return result

    return read


def whole_number(value: Any) -> int:
    if (result := number(value)) < 0 or result % 1:
        raise refusal("a whole number from 0", value)
    return int(result)


def flag(value: Any) -> bool:
    if (result := _FLAGS.get(str(value).strip().lower())) is None:
        raise refusal("true or false", value)
    return result


def text(value: Any) -> str:
    if not isinstance(value, str | Real) or isinstance(value, bool):
        raise refusal("text", value)
    return str(value).strip()


def case_id(value: Any) -> str:
    if not re.fullmatch(r"[^\x00-\x1f]{1,200}", result := text(value)):
        raise refusal("one line of 1 to 200 characters", value)
    return result


def word(value: Any) -> str:
    return text(value).lower()


def choice(*words: str) -> Callable[[Any], str]:
    """Return a reader of one of these words, in any letter case."""

    def read(value: Any) -> str:
        if not isinstance(value, str) or word(value) not in words:
            raise refusal(f"one of {', '.join(words)}", value)
        return word(value)

    return read


def tolerance_pct(value: Any) -> float:
    try:
        return bounded(0, 100)(value.strip().removesuffix("%") if isinstance(value, str) else value)
    except InputError:
        raise InputError(f"the tolerance is {value!r}, but must be a number of per cent between 0 and 100") from None


def _stem(key: str) -> str:
    """Return a key without the unit at its end."""
    return re.sub(
        r"_(m_s|km_h|mph|w_m2k|[cfk]|[cm]?m|in|inch|inches|ft|feet|deg|degrees|pct|w_m2|[hk]?pa|m?bar|torr)$",
        "",
        key.lower(),
    )


def unknown_key(key: str, known: list[str]) -> str:
    """Return the message for an unknown key. It guesses only where sure, or a value could land in another unit."""
    stems = {_stem(name): name for name in known}
    if not (close := difflib.get_close_matches(_stem(key), stems, 1, 0.78)):
        return f"unknown key {key!r}; choose from {', '.join(known)}"
    name = stems[close[0]]
    typed_unit = key.lower().removeprefix(_stem(key))
    if typed_unit and unit_of(name) not in (None, typed_unit):
        return f"unknown key {key!r}; there is {name!r}, in another unit. Its values may name theirs, as in 70F or 3ft"
    return f"unknown key {key!r}; did you mean {name!r}?"


def require_known(name: str, catalogue: Mapping[str, Correlation]) -> Correlation:
    if name not in catalogue:
        raise InputError(f"unknown correlation {name!r}; `panebench list` shows them")
    return catalogue[name]

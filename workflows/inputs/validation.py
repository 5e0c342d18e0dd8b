"""The kinds of value that keys take, and the messages for those that are wrong."""

from __future__ import annotations

import difflib
import re
from typing import Annotated, Any, TypeVar, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
)

from glazing import InputError
from glazing.readers.units import unit_of
from workflows.inputs import plausibility

#: As spreadsheets save them in other languages.
_TRUE = "wahr vrai verdadero verdadeiro vero waar prawda pravda sant sand tosi igaz истина ja oui"
_FALSE = "falsch faux falso onwaar fałsz nepravda falskt falsk epätosi hamis ложь nein non"
_FLAGS = dict.fromkeys(_TRUE.split(), True) | dict.fromkeys(_FALSE.split(), False)


def _number(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    value = value.strip().replace("−", "-")
    if "," in value:
        raise ValueError(f"{value!r} has a comma; write numbers with a decimal point and no thousands mark")
    return value


def _word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _pair(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value, value]


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Number = Annotated[float, BeforeValidator(_number), Field(allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
Celsius = Annotated[Number, BeforeValidator(plausibility.celsius)]
GapMm = Annotated[Number, BeforeValidator(plausibility.gap_mm)]
ThicknessMm = Annotated[Number, BeforeValidator(plausibility.thickness_mm)]
HeightM = Annotated[Number, BeforeValidator(plausibility.height_m)]
LengthM = Annotated[Number, BeforeValidator(plausibility.length_m)]
Speed = Annotated[Number, BeforeValidator(plausibility.speed_m_s)]
Film = Annotated[Positive, BeforeValidator(plausibility.film_w_m2k)]
Tilt = Annotated[Number, BeforeValidator(plausibility.tilt_deg)]
Pressure = Annotated[Number, BeforeValidator(plausibility.pressure_pa)]
Flag = Annotated[bool, BeforeValidator(lambda value: _FLAGS.get(str(value).strip().lower(), value))]
Pair = Annotated[tuple[Number, Number], BeforeValidator(_pair)]
Word = BeforeValidator(_word)
Listed = BeforeValidator(_listed)
Id = Annotated[str, Field(min_length=1, max_length=200, pattern=r"^[^\x00-\x1f]*$")]


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, str_strip_whitespace=True, defer_build=True)


K = TypeVar("K", bound=Keys)


def _stem(key: str) -> str:
    """Without the unit at its end."""
    return re.sub(
        r"_(m_s|km_h|mph|w_m2k|[cfk]|[cm]?m|in|inch|inches|ft|feet|deg|degrees|pct|w_m2|[hk]?pa|m?bar|torr)$",
        "",
        key.lower(),
    )


def unknown_key(key: str, known: list[str]) -> str:
    """A guess is offered only where it is sure: a wrong one would put the value under another quantity or unit."""
    stems = {_stem(name): name for name in known}
    if not (close := difflib.get_close_matches(_stem(key), stems, 1, 0.78)):
        return f"unknown key {key!r}; choose from {', '.join(known)}"
    name, own_unit = stems[close[0]], key.lower().removeprefix(_stem(key))
    if own_unit and unit_of(name) not in (None, own_unit):
        return f"unknown key {key!r}; there is {name!r}, in another unit. Its values may name theirs, as in 70F or 3ft"
    return f"unknown key {key!r}; did you mean {name!r}?"


def _keys_at(keys: type[BaseModel], path: tuple[int | str, ...]) -> list[str]:
    for step in path:
        pending = [keys.model_fields[step].annotation] if isinstance(step, str) and step in keys.model_fields else []
        while pending:
            kind = pending.pop()
            if isinstance(kind, type) and issubclass(kind, BaseModel):
                keys = kind
            pending += get_args(kind)
    return list(keys.model_fields)


def validate(keys: type[K], entry: Any) -> K:
    """Raises an `InputError` that names the key and the cause."""
    if not isinstance(entry, dict):
        raise InputError(f"expected keys and values, such as {{key: value}}, but found {str(entry)[:60]!r}")
    try:
        return keys.model_validate(entry)
    except ValidationError as error:
        # A misspelt key also makes the right one missing, and is the more useful news.
        problem = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
    path = problem["loc"]
    if problem["type"] == "extra_forbidden":
        path, cause = path[:-1], unknown_key(str(path[-1]), _keys_at(keys, path[:-1]))
    elif problem["type"] == "missing":
        cause = "this value is missing"
    elif problem["type"] == "value_error":
        cause = problem["msg"].removeprefix("Value error, ")
        path = path[:-1] if path and cause.startswith(f"{path[-1]} ") else path
    else:
        found = "nothing" if problem["input"] is None else repr(problem["input"])[:60]
        cause = f"{problem['msg'][0].lower()}{problem['msg'][1:]} (found {found})"
    where = " ".join(str(step + 1 if isinstance(step, int) else step) for step in path)
    raise InputError(f"{where}: {cause}" if where else cause)

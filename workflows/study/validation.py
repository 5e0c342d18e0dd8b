"""The kinds of value that keys take, and the messages for those that are wrong."""

from __future__ import annotations

from typing import Annotated, Any, TypeVar, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
)

from glazing import InputError
from workflows.study import plausibility, values


def _word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _pair(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value, value]


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Number = Annotated[float, BeforeValidator(values.number), Field(allow_inf_nan=False)]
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
Flag = Annotated[bool, BeforeValidator(values.flag)]
Pair = Annotated[tuple[Number, Number], BeforeValidator(_pair)]
Word = BeforeValidator(_word)
Listed = BeforeValidator(_listed)
Id = Annotated[str, BeforeValidator(values.case_id)]


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, str_strip_whitespace=True, defer_build=True)


K = TypeVar("K", bound=Keys)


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
    """Return an entry's checked keys, or raise an `InputError` that names the key and the cause."""
    if not isinstance(entry, dict):
        raise InputError(f"expected keys and values, such as {{key: value}}, but found {str(entry)[:60]!r}")
    try:
        return keys.model_validate(entry)
    except ValidationError as error:
        # A misspelt key also makes the right one missing, and is the more useful news.
        problem = min(error.errors(), key=lambda given: given["type"] != "extra_forbidden")
    path = problem["loc"]
    if problem["type"] == "extra_forbidden":
        path, cause = path[:-1], values.unknown_key(str(path[-1]), _keys_at(keys, path[:-1]))
    elif problem["type"] == "missing":
        cause = "this value is missing"
    elif problem["type"] == "value_error":
        cause = problem["msg"].removeprefix("Value error, ")
        path = path[:-1] if path and cause.startswith(f"{path[-1]} ") else path
    else:
        given = "nothing" if problem["input"] is None else repr(problem["input"])[:60]
        cause = f"{problem['msg'][0].lower()}{problem['msg'][1:]} (found {given})"
    where = " ".join(str(step + 1 if isinstance(step, int) else step) for step in path)
    raise InputError(f"{where}: {cause}" if where else cause)

"""Constants, the array type and the error type that every package shares."""

from collections.abc import Collection
from functools import cache
from numbers import Real
from types import UnionType
from typing import get_args, get_type_hints

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

ZERO_CELSIUS = 273.15
# The values of ISO 15099, so that results can be compared digit for digit with other programs.
STEFAN_BOLTZMANN = 5.6697e-8
GRAVITY = 9.807


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause."""


def require_between(name: str, value: float, low: float, high: float, unit: str = "") -> None:
    try:
        is_inside = low <= value <= high
    except TypeError:
        raise InputError(f"{name} is {repr(value)[:60]}, but must be a number") from None
    if not is_inside:
        raise InputError(f"{name} is {value:g}{unit}, but must lie between {low:g} and {high:g}{unit}")


def require_kind(name: str, value: object, *kinds: type) -> None:
    if not isinstance(value, kinds):
        wanted = " or a ".join(kind.__name__ for kind in kinds if kind is not type(None))
        raise InputError(f"{name} must be a {wanted}, but is {repr(value)[:60]}")


def require_each(name: str, values: object, kind: type) -> None:
    if isinstance(values, str) or not isinstance(values, Collection):
        raise InputError(f"{name} must be a list of {kind.__name__}, but is {repr(values)[:60]}")
    for value in values:
        if not isinstance(value, kind):
            require_kind(f"each of {name}", value, kind)


@cache
def _field_kinds(cls: type) -> dict[str, tuple[type, ...]]:
    kinds = {}
    for name, hint in get_type_hints(cls).items():
        options = get_args(hint) if isinstance(hint, UnionType) else (hint,)
        if hint is not bool and all(isinstance(option, type) for option in options):
            kinds[name] = options
    return kinds


def require_fields(instance: object) -> None:
    """Refuse a dataclass whose numbers, or parts, are not of their annotated class. Any real number is a float."""
    cls: type = type(instance)
    for name, kinds in _field_kinds(cls).items():
        value = getattr(instance, name)
        if not (isinstance(value, kinds) or (float in kinds and isinstance(value, Real | np.ndarray))):
            require_kind(name, value, *kinds)


def as_numbers(name: str, values: ArrayLike) -> Array:
    try:
        if values is not None:
            return np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name} is {repr(values)[:60]}, but must be one or several numbers")

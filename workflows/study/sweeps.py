"""A list or a range where one value belongs sweeps over its values."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from glazing import InputError
from glazing.readers import units
from workflows.study import values as v
from workflows.study.cases import Swept
from workflows.study.keys import REQUIRED, Keys, key
from workflows.study.parts import is_custom_gas

MAX_CASES = 100_000
Path = tuple[str | int, ...]


class RangeKeys(Keys):
    """A range, where one number belongs."""

    first: float = key(v.NUMBER, "The first value, written as `from`", REQUIRED, aliases=("from",))
    to: float = key(v.NUMBER, "The last", REQUIRED)
    step: float | None = key(v.POSITIVE, "From one to the next")
    count: int | None = key(v.bounded(2, MAX_CASES, ends=True, whole=True), "How many, in place of step")
    log: bool = key(v.FLAG, "true spaces them logarithmically", False)


def _in_unit_of_key(key: str, value: Any) -> Any:
    ending = units.unit_of(key)
    return units.convert(value, ending) if ending and isinstance(value, str) and not units.is_bare(value) else value


def range_values(key: str, entry: dict[str, Any]) -> list[Any]:
    marked = [name for name in ("from", "to", "step") if _in_unit_of_key(key, entry.get(name)) is not entry.get(name)]
    if marked:
        if len(marked) < len(entry.keys() & {"from", "to", "step"}):
            raise InputError(f"{key}: give a unit with all of from, to and step, or with none")
        # A step is a difference: 9F is 5 K.
        zero = (
            _in_unit_of_key(key, re.sub(r"[\d./ ]+", "0", entry["step"], count=1))
            if "step" in marked and key.endswith("_c")
            else 0
        )
        entry = entry | {name: _in_unit_of_key(key, entry[name]) - zero * (name == "step") for name in marked}
    keys = RangeKeys.read(entry)
    if (keys.step is None) == (keys.count is None) or keys.to < keys.first:
        raise InputError("a range needs `from`, a `to` that is not below it, and either `step` or `count`")
    if keys.log and (keys.count is None or keys.first <= 0):
        raise InputError("a logarithmic range needs `count`, and values above 0")
    if keys.step is not None:
        if not (keys.to - keys.first) / keys.step < MAX_CASES:
            raise InputError(f"this range has more than the limit of {MAX_CASES:,} values")
        values = keys.first + keys.step * np.arange(math.floor((keys.to - keys.first) / keys.step + 1e-9) + 1)
    else:
        values = (np.geomspace if keys.log else np.linspace)(keys.first, keys.to, keys.count or 2)
    # A value that came with its unit keeps one, so that it is not questioned.
    unit = "C" if marked and key.endswith("_c") else None
    return [f"{value:.10g}{unit}" if unit else float(f"{value:.10g}") for value in values]


def _axes(node: dict[str, Any], keys: type[Keys] | None, path: Path) -> Iterator[tuple[Path, list[Any]]]:
    for name, value in node.items():
        if isinstance(value, str) or (name == "gas" and is_custom_gas(value)):
            continue
        here = (*path, name)
        item = (keys and keys.KEYS.get(name)) or key(v.ANY)
        if not item.sweeps:
            continue
        if isinstance(value, dict):
            yield from [(here, range_values(name, value))] if "from" in value else _axes(value, item.value.keys, here)
        elif isinstance(value, list) and item.value.is_list:
            for index, layer in enumerate(value):
                yield from _axes(layer, item.value.keys, (*here, index)) if isinstance(layer, dict) else ()
        elif isinstance(value, list) and (item.value.form != "pair" or {type(one) for one in value} == {list}):
            if not value:
                raise InputError(f"{name}: an empty list gives no cases")
            yield here, value


def _with(node: Any, path: Path, value: Any) -> Any:
    copy = node.copy()
    copy[path[0]] = _with(node[path[0]], path[1:], value) if path[1:] else value
    return copy


def _label(value: Any) -> float | str:
    if isinstance(value, dict):
        return "+".join(f"{key}{share}" for key, share in value.items())
    if isinstance(value, list):
        return "+".join(map(str, value))
    try:
        return float(value)
    except (TypeError, ValueError):
        return str(value)


def _name(path: Path) -> str:
    """Return the name of a swept key: ("gaps", 0, "width_mm") becomes gap1_width_mm."""
    if len(path) > 2 and isinstance(path[1], int):
        path = (f"{re.sub('ies$', 'ys', str(path[0]))[:-1]}{path[1] + 1}", *path[2:])
    return "_".join(map(str, path))


def expand(entry: dict[str, Any], keys: type[Keys], room: int) -> list[tuple[dict[str, Any], Swept]]:
    """Return every combination of an entry's sweeps, with the values that make it. There may be at most `room`."""
    axes = list(_axes(entry, keys, ()))
    if (count := math.prod(len(values) for _, values in axes)) > room:
        raise InputError(f"{count:,} more cases would pass the limit of {MAX_CASES:,} in a study")
    if not axes:
        return [(entry, {})]
    cases = []
    for values in itertools.product(*(values for _, values in axes)):
        case = entry
        swept = {}
        for (path, _), value in zip(axes, values, strict=True):
            case = _with(case, path, value)
            # A word, such as clear, is left to the key's own reader.
            with suppress(InputError):
                value = _in_unit_of_key(str(path[-1]), value)
            swept[_name(path)] = _label(value)
        cases.append((case, swept))
    return cases


def suffix(swept: Swept) -> str:
    """Return what a sweep adds to an id, such as -gap_mm12-argon."""
    short = {"rayleigh": "ra", "aspect_ratio": "a", "prandtl": "pr"}
    return "".join(
        f"-{value}" if isinstance(value, str) else f"-{short.get(key, key)}{value:.10g}" for key, value in swept.items()
    )

"""An answer as plain data."""

from __future__ import annotations

import html
import json
import math
from dataclasses import fields, is_dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from workflows.tables.csv_files import joined
from workflows.tables.kinds import TABLES

_LISTS = {name: column for kind in TABLES.values() for name, column in kind.columns.items() if column.type is list}


class Record(dict[str, Any]):
    """A mapping whose keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no {name!r} here; choose from {', '.join(self)}")
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Answer(Record):
    """The keys of the command's `--json`, as attributes. It shows itself as the command's text."""

    def __init__(self, keys: Record | None = None, text: str = "") -> None:
        super().__init__(keys or {})
        self._text = text

    def __repr__(self) -> str:
        return self._text

    def _repr_pretty_(self, printer: Any, _: bool) -> None:
        printer.text(self._text)

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._text)}</pre>"


def _plain(value: Any) -> Any:
    if is_dataclass(value) or isinstance(value, dict):
        return record(value)
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value.value if isinstance(value, StrEnum) else value


def record(*parts: Any, **more: Any) -> Record:
    """Return rows, mappings and keywords joined into one record, with nothing but plain values inside."""
    items: dict[str, Any] = {}
    for part in (*parts, more):
        items |= part if isinstance(part, dict) else {item.name: getattr(part, item.name) for item in fields(part)}
    return Record({str(key): _plain(value) for key, value in items.items()})


def _as_in_tables(value: Any, key: str = "") -> Any:
    if key in _LISTS and value is not None:
        return joined(_LISTS[key], value)
    if isinstance(value, dict):
        return {key: _as_in_tables(item, key) for key, item in value.items()}
    return [_as_in_tables(item) for item in value] if isinstance(value, list) else value


def print_answer(answer: Answer, as_json: bool) -> None:
    print(json.dumps(_as_in_tables(answer), indent=1, allow_nan=False) if as_json else answer)

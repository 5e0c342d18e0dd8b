"""How tables are written as CSV, and read back."""

from __future__ import annotations

import csv
import re
from itertools import chain
from pathlib import Path
from typing import Any

from workflows.tables.columns import COLUMNS, LISTS, TEXT, Row, joined
from workflows.tables.files import write_text

#: A spreadsheet would run such text as a formula. It gets a leading apostrophe, and so does text that has one.
_FORMULA = re.compile(r"[=+\-@\t\r']")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def _numbers(values: list[float | None]) -> list[str]:
    return ["" if value is None or value != value else f"{value:.8g}" for value in values]


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return _numbers([value])[0]
    if not isinstance(value, str):
        return "" if value is None else str(value).lower()
    if _FORMULA.match(value):
        value = f"'{value}"
    return '"' + value.replace('"', '""') + '"' if _NEEDS_QUOTES.search(value) else value


def _cells(column: str, values: list[Any]) -> list[str]:
    if column in LISTS:
        return [joined(column, value or []) for value in values]
    kinds = set(map(type, values)) - {type(None)}
    if len(kinds) > 1:
        return [_cell(value) for value in values]
    if kinds == {float}:
        return _numbers(values)
    # Text repeats, and a table can have a million rows. Within one type, equal values are written alike.
    return list(map({value: _cell(value) for value in set(values)}.__getitem__, values))


def write_columns(path: Path, columns: dict[str, list[Any]]) -> None:
    """Each distinct text is quoted once. The csv module would scan every cell, several times slower."""
    rows = zip(*(_cells(name, values) for name, values in columns.items()), strict=True)
    write_text(path, "\n".join([",".join(columns), *map(",".join, rows), ""]))


def write_table(path: Path, rows: list[Row]) -> None:
    found = dict.fromkeys(chain.from_iterable(rows))
    names = COLUMNS.get(path.stem, tuple(found))
    if unlisted := [name for name in found if name not in names]:
        raise KeyError(f"{path.name} has no column {unlisted[0]!r}; add it to workflows/tables/columns.py")
    write_columns(path, {name: [row.get(name) for row in rows] for name in names})


def _value(column: str, cell: str) -> Any:
    if cell == "":
        return None
    if column in LISTS:
        return [float(value) for value in cell.split()]
    if column not in TEXT:
        try:
            return cell == "true" if cell in ("true", "false") else float(cell)
        except ValueError:
            pass
    return cell.removeprefix("'")


def read_table(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{column: _value(column, cell) for column, cell in row.items()} for row in csv.DictReader(file)]

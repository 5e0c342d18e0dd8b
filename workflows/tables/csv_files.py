"""How tables are written as CSV, and read back."""

from __future__ import annotations

import csv
from itertools import chain, islice, repeat
from pathlib import Path
from typing import Any

from workflows.tables.columns import COLUMNS, LISTS, TEXT, Row, joined
from workflows.tables.files import replacing

#: A spreadsheet would run such text as a formula. It gets a leading apostrophe, and so does text that has one.
_FORMULA_STARTS = tuple("=+-@\t\r'")


def _numbers(values: list[float | None]) -> list[str]:
    return ["" if value is None or value != value else "%.8g" % value for value in values]  # noqa: UP031 (faster)


def _cell(value: Any) -> str:
    if not isinstance(value, str):
        return _numbers([value])[0] if isinstance(value, float) else "" if value is None else str(value).lower()
    if value.startswith(_FORMULA_STARTS):
        value = f"'{value}"
    needs_quotes = "," in value or '"' in value or "\n" in value or "\r" in value
    return '"' + value.replace('"', '""') + '"' if needs_quotes else value


def _cells(column: str, values: list[Any]) -> list[str]:
    if column in LISTS:
        return [joined(column, value or []) for value in values]
    kinds = set(map(type, values)) - {type(None)}
    if len(kinds) > 1:
        return [_cell(value) for value in values]
    # Values repeat, and a table can have a million rows. Within one type, equal values are written alike.
    if kinds == {float} and 2 * len(set(values[:2000])) > len(values[:2000]):
        return _numbers(values)
    return list(map({value: _cell(value) for value in set(values)}.__getitem__, values))


def write_columns(path: Path, columns: dict[str, list[Any]]) -> None:
    """An empty column stays empty. The csv module would scan every cell, several times slower."""
    count = max(map(len, columns.values()), default=0)
    rows = zip(*(_cells(name, values) if values else [""] * count for name, values in columns.items()), strict=True)
    lines = chain([",".join(columns)], map(",".join, rows))
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        # In blocks, which stay in the processor's cache.
        while block := list(islice(lines, 1000)):
            file.write("\n".join(block) + "\n")


def write_table(path: Path, rows: list[Row]) -> None:
    found = dict.fromkeys(chain.from_iterable(dict.fromkeys(map(tuple, rows))))
    names = COLUMNS.get(path.stem, tuple(found))
    if unlisted := [name for name in found if name not in names]:
        raise KeyError(f"{path.name} has no column {unlisted[0]!r}; add it to workflows/tables/columns.py")
    write_columns(path, {name: list(map(dict.get, rows, repeat(name))) if name in found else [] for name in names})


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

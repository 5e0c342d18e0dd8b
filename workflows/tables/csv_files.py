"""How tables are written as CSV, and read back."""

from __future__ import annotations

import csv
from collections.abc import Callable, Mapping, Sequence
from itertools import chain, islice
from operator import attrgetter
from pathlib import Path
from typing import Any

from workflows.tables.files import replacing
from workflows.tables.row import LIST_DECIMALS, R, columns, joined

#: A spreadsheet would run such text as a formula. It gets a leading apostrophe, and so does text that has one.
_FORMULA_STARTS = tuple("=+-@\t\r'")


def _numbers(values: Sequence[float | None]) -> list[str]:
    return ["" if value is None or value != value else "%.8g" % value for value in values]  # noqa: UP031 (faster)


def _cell(value: Any) -> str:
    if not isinstance(value, str):
        return _numbers([value])[0] if isinstance(value, float) else "" if value is None else str(value).lower()
    if value.startswith(_FORMULA_STARTS):
        value = f"'{value}"
    needs_quotes = "," in value or '"' in value or "\n" in value or "\r" in value
    return '"' + value.replace('"', '""') + '"' if needs_quotes else value


def _needs_care(text: str) -> bool:
    """Return whether any of these cells, each after a NUL, needs more than quotes round its commas."""
    starts = {start for start in _FORMULA_STARTS if start in text}
    return any(mark in text for mark in '"\n\r') or any(f"\0{start}" in text for start in starts)


def _cells(column: str, values: Sequence[Any]) -> list[str]:
    if column in LIST_DECIMALS:
        return [joined(column, value or []) for value in values]
    kinds = set(map(type, values))
    if kinds == {str} and not _needs_care("\0" + "\0".join(values)):
        return [f'"{value}"' if "," in value else value for value in values]
    kinds.discard(type(None))
    if len(kinds) > 1:
        return [_cell(value) for value in values]
    # Values repeat, and a table can have a million rows. Within one type, equal values are written alike.
    if kinds == {float} and 2 * len(set(values[:2000])) > len(values[:2000]):
        return _numbers(values)
    return list(map({value: _cell(value) for value in set(values)}.__getitem__, values))


def write_columns(path: Path, values: Mapping[str, Sequence[Any]]) -> None:
    """Write a table from its columns. The csv module would scan every cell, several times slower."""
    rows = zip(*(_cells(name, column) for name, column in values.items()), strict=True)
    lines = chain([",".join(values)], map(",".join, rows))
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        # In blocks, which stay in the processor's cache.
        while block := list(islice(lines, 1000)):
            file.write("\n".join(block) + "\n")


def write_table(path: Path, kind: type[R], rows: Sequence[R]) -> None:
    """Write these rows. A table with none still has its header."""
    names = list(columns(kind))
    by_column = zip(*map(attrgetter(*names), rows), strict=True) if rows else [()] * len(names)
    write_columns(path, dict(zip(names, by_column, strict=True)))


def unescaped(cell: str) -> str:
    return cell.removeprefix("'")


def _number_or_text(cell: str) -> float | str:
    try:
        return float(cell)
    except ValueError:
        return unescaped(cell)


_PARSERS: dict[type, Callable[[str], Any]] = {
    str: unescaped,
    bool: lambda cell: cell == "true",
    int: lambda cell: int(float(cell)),
    list: lambda cell: [float(value) for value in cell.split()],
    object: _number_or_text,
}


def parsed(cells: Sequence[str], column_type: type) -> list[Any]:
    """Return a column's values from its cells. An empty one is None."""
    parse = _PARSERS.get(column_type, column_type)
    return list(map({cell: parse(cell) if cell else None for cell in set(cells)}.__getitem__, cells))


def read_table(path: Path, kind: type[R]) -> list[R]:
    """Return a table's rows. A column that an older release did not write is empty."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *lines = list(csv.reader(file)) or [[]]
    cells = dict(zip(header, zip(*lines, strict=True), strict=False))
    empty = [None] * len(lines)
    values = [parsed(cells[name], type_) if name in cells else empty for name, type_ in columns(kind).items()]
    return list(map(kind, *values))

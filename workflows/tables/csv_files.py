"""How tables are written as CSV, and read back."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from itertools import chain, groupby, islice, repeat
from operator import is_
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from glazing import Array, InputError
from workflows.tables.columns import Column
from workflows.tables.files import replacing
from workflows.tables.table import Kind, Table

#: A spreadsheet would run such text as a formula. It gets a leading apostrophe, and so does text that has one.
_FORMULA_STARTS = tuple("=+-@\t\r'")


def joined(column: Column, values: list[float]) -> str:
    """Return a list of numbers as one cell's text."""
    return (f"%.{column.decimals}f " * len(values) % tuple(values))[:-1]


def _numbers(values: Array) -> list[str]:
    # Values repeat, and a table can have a million rows.
    distinct, places = np.unique(values.view(np.int64), return_inverse=True)
    texts = ("%.8g," * len(distinct) % tuple(distinct.view(float).tolist())).replace("nan", "").split(",")
    return list(np.array(texts, dtype=object)[places].tolist())


def _cell(value: Any) -> str:
    if value is None or value != value:
        return ""
    if not isinstance(value, str):
        return f"{value:.8g}" if isinstance(value, float) else str(value).lower()
    if value.startswith(_FORMULA_STARTS):
        value = f"'{value}"
    needs_quotes = "," in value or '"' in value or "\n" in value or "\r" in value
    return '"' + value.replace('"', '""') + '"' if needs_quotes else value


def _cells(table: Table, column: Column) -> list[str]:
    if column.type is float:
        return _numbers(table[column.name])
    values = table[column.name].tolist()
    if column.type is list:
        return [joined(column, value) if value else "" for value in values]
    cells = {value: _cell(value) for value in set(values)}
    return values if all(map(is_, cells, cells.values())) else list(map(cells.__getitem__, values))


def write_table(path: Path, table: Table) -> None:
    """Write a table, with its header even if it has no rows. The csv module would be several times slower."""
    parts: list[Any] = []
    for is_filled, columns in groupby(table.kind.columns.values(), lambda column: column.name in table.filled):
        run = list(columns)
        parts += [_cells(table, column) for column in run] if is_filled else [repeat("," * (len(run) - 1), len(table))]
    lines = chain([",".join(table.kind.columns)], map(",".join, zip(*parts, strict=True)))
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        # In blocks, which stay in the processor's cache.
        while block := list(islice(lines, 1000)):
            file.write("\n".join(block) + "\n")


def _unescaped(cell: str) -> str:
    return cell.removeprefix("'")


def _number_or_text(cell: str) -> float | str:
    try:
        return float(cell)
    except ValueError:
        return _unescaped(cell)


_PARSERS: dict[type, Callable[[str], Any]] = {
    str: _unescaped,
    bool: lambda cell: {"true": True, "false": False}[cell.lower()],
    int: lambda cell: int(float(cell)),
    list: lambda cell: [float(value) for value in cell.split()],
    object: _number_or_text,
}


def _parsed(cells: NDArray[Any], column: Column) -> NDArray[Any]:
    if column.type is float:
        cells[cells == ""] = np.nan
        return cells.astype(float)
    parse, texts = _PARSERS.get(column.type, column.type), cells.tolist()
    values = {cell: parse(cell) if cell else None for cell in set(texts)}
    return np.fromiter(map(values.__getitem__, texts), object, len(texts))


def read_table(path: Path, kind: Kind) -> Table:
    """Return a table from its file. A column that an older release did not write is empty."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file, warnings.catch_warnings(action="ignore"):
            cells = np.loadtxt(file, object, comments=None, delimiter=",", quotechar='"', ndmin=2)
        if not cells.size or (first := next(iter(kind.columns))) not in cells[0].tolist():
            raise ValueError("its header is gone")
        columns = {name: values for name, values in zip(cells[0], cells[1:].T, strict=True) if name in kind.columns}
        used = (name for name, values in columns.items() if name == first or any(values))
        return Table(kind, **{name: _parsed(columns[name], kind.columns[name]) for name in used})
    except (FileNotFoundError, ValueError, KeyError) as error:
        cause = str(error).partition("; use `usecols`")[0]
        raise InputError(f"{path} is not as it was written ({cause}); run the study again") from None

"""Tables as pandas DataFrames, with true numbers, booleans and categories."""

from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from workflows.tables.csv_files import parsed, write_table
from workflows.tables.row import Row, columns

_DTYPES: dict[type, Any] = {float: "float64", int: "Int64", bool: "boolean"}


def _typed(cells: pd.Series[Any], column_type: type) -> pd.Series[Any]:
    if column_type in _DTYPES:
        # A column of flags with no empty cell can index a frame, and be negated, in every version of pandas.
        is_plain = column_type is bool and len(cells) and cells.notna().all()
        return cells.astype(bool if is_plain else _DTYPES[column_type])
    if issubclass(column_type, StrEnum):
        return cells.astype(pd.CategoricalDtype([word.value for word in column_type]))
    if column_type is str and not any(cell.startswith("'") for cell in cells.dropna().unique()):
        return cells.astype("string")
    values = parsed(cells.fillna("").tolist(), column_type)
    return pd.Series(values, dtype="string" if column_type is str else object)


def read_frame(path: Path | None, kind: type[Row]) -> pd.DataFrame:
    """Return a table with all of today's columns. With no file it has no rows."""
    types = columns(kind)
    frame = pd.DataFrame()
    if path:
        dtypes = {name: _DTYPES.get(type_, object) for name, type_ in types.items()}
        frame = pd.read_csv(path, dtype=dtypes, encoding="utf-8-sig", keep_default_na=False, na_values=[""])
    absent = pd.Series([None] * len(frame), dtype=object)
    return pd.DataFrame({name: _typed(frame.get(name, absent), type_) for name, type_ in types.items()})


def with_rows(rows: Sequence[Row], kind: type[Row]) -> pd.DataFrame:
    """Return these rows as the frame that their file would give."""
    with TemporaryDirectory() as folder:
        write_table(Path(folder, "rows.csv"), kind, rows)
        return read_frame(Path(folder, "rows.csv"), kind)


def as_cells(frame: pd.DataFrame, kind: type[Row]) -> NDArray[np.object_]:
    """Return a frame's values as a row holds them, indexed [row, column]. An empty cell is None."""
    cells = np.empty(frame.shape, dtype=object)
    for index, (name, column_type) in enumerate(columns(kind).items()):
        column = frame[name]
        if issubclass(column_type, StrEnum):
            cells[:, index] = np.array([*column_type, None], dtype=object)[column.cat.codes]
        elif (is_filled := column.notna().to_numpy()).any():
            cells[is_filled, index] = column[is_filled].to_numpy(dtype=object)
    return cells

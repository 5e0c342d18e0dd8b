"""An xlsx workbook's cells as they show: with merged cells filled in, and with a unit that stands in a format."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl
from openpyxl.utils import range_boundaries

from glazing import InputError
from glazing.readers.text import MAX_FILE_BYTES
from workflows.study.decimals import Exact
from workflows.study.sweeps import MAX_CASES

MAX_COLUMNS = 200


class Cell(NamedTuple):
    value: Any = None
    number_format: str = "General"
    #: True for a formula that has no saved value.
    is_unsaved: bool = False

    @property
    def text(self) -> str:
        return "" if self.value is None else str(self.value)

    def shown(self, column: str | None) -> str | float:
        """Return the value, with the unit that its format shows if it stands in this column of numbers."""
        if type(self.value) not in (int, float):
            return self.text
        code = re.sub(r"\[[^]]*]|[_*].", "", self.number_format.split(";")[0])
        unit = "".join(quoted or escaped or sign for quoted, escaped, sign in re.findall(r'"([^"]*)"|\\(.)|(°)', code))
        if column and "%" in re.sub(r'"[^"]*"|\\.', "", code) and column.endswith(("_pct", "uncertainty")):
            return Exact(f"{100 * self.value:.12g}%")
        if column and (unit := unit.replace("±", "").strip("()-+ ")):
            return Exact(f"{self.value:.15g} {unit}")
        return float(self.value)


@dataclass
class Sheet:
    title: str
    cells: list[list[Cell]]
    #: Each merged range, such as C2:C3.
    merged: list[str]

    def texts(self, most: int) -> list[list[str | float]]:
        return [[cell.text for cell in row] for row in self.cells[:most]]

    def _fill_merged(self, header: int, columns: list[str | None], path: Path) -> None:
        for name in self.merged:
            left, top, right, bottom = (bound or 1 for bound in range_boundaries(name))
            if top <= header + 1 or top > len(self.cells) or left > len(self.cells[top - 1]):
                continue
            cell = self.cells[top - 1][left - 1]
            if right > left and cell.text and any(columns[left - 1 : right]):
                raise InputError(f"{path}, line {top}: the cells {name} are merged across columns; give each its value")
            for row in self.cells[top:bottom]:
                if any(other.text for other in row):
                    row += [Cell()] * (left - len(row))
                    row[left - 1] = cell

    def rows(self, header: int, columns: list[str | None], path: Path) -> list[tuple[int, list[str | float]]]:
        """Return the rows with their numbers. `columns` has the name of each column of numbers, and None for others."""
        self._fill_merged(header, columns, path)
        names = columns + [None] * MAX_COLUMNS
        rows = []
        for number, cells in enumerate(self.cells, 1):
            if any(cell.is_unsaved for cell in cells):
                raise InputError(f"{path}, line {number}: a formula has no saved value; open and save the workbook")
            if number > header + 1 and (dates := [cell.value for cell in cells if hasattr(cell.value, "year")]):
                raise InputError(f"{path}, line {number}: a cell has become the date {dates[0]}; format it as text")
            rows.append((number, [cell.shown(name) for cell, name in zip(cells, names, strict=False)]))
        return rows


def _sheet(values: Any, formulas: Any, path: Path) -> Sheet:
    values.reset_dimensions()
    formulas.reset_dimensions()
    pairs = islice(zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True), 2 * MAX_CASES)
    cells = [
        [
            Cell(cell.value, cell.number_format or "General", cell.value is None and written is not None)
            for cell, written in zip(row[:MAX_COLUMNS], as_written, strict=False)
        ]
        for row, as_written in pairs
    ]
    if len(cells) == 2 * MAX_CASES and any(cell.text for cell in cells[-1]):
        raise InputError(f"{path}: more than the limit of {MAX_CASES:,} rows")
    # openpyxl's streaming reader, which a huge sheet cannot exhaust, does not give the merged ranges.
    with values._get_source() as source:
        merged = re.findall(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z\d:]+)""", source.read())
    return Sheet(values.title, cells, [name.decode() for name in merged])


def read_workbook(data: bytes, path: Path) -> list[Sheet]:
    try:
        if sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist()) > 4 * MAX_FILE_BYTES:
            raise InputError(f"{path}: unpacks to more than the limit of {4 * MAX_FILE_BYTES // 10**6} MB")
        with warnings.catch_warnings(action="ignore"):
            books = (openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False))
            values, formulas = (book.worksheets for book in books)
            return [_sheet(one, other, path) for one, other in zip(values, formulas, strict=True)]
    except InputError:
        raise
    except Exception as error:  # openpyxl reports a damaged file in many ways
        raise InputError(f"{path}: not a readable xlsx workbook ({error})") from None

"""The CSV tables: their fixed columns, and how values are written and read back."""

from __future__ import annotations

import csv
import re
from itertools import chain
from pathlib import Path
from typing import Any, TypeAlias

from workflows.results.files import write_text

Row: TypeAlias = dict[str, Any]
Tables: TypeAlias = dict[str, list[Row]]

#: The tables that every study writes, with their columns. Others are written only if they have rows.
COLUMNS = {
    "cavities": (
        "id rayleigh aspect_ratio prandtl tilt_deg nusselt nusselt_uncertainty regime model evidence status seconds "
        "reason lids closure model_error_pct steady cells nusselt_mid_height nusselt_mid_height_uncertainty "
        "nusselt_radiative nusselt_radiative_uncertainty period period_uncertainty peak_speed peak_speed_m_s "
        "peak_u_centreline peak_v_mid_height heat_imbalance_pct gap_mm height_m hot_c cold_c gas"
    ),
    "errors": "id correlation nusselt error_pct in_range significant verdict independent",
    "summary": (
        "correlation cases bias_pct scatter_pct worst_pct validated_cases validated_bias_pct validated_scatter_pct "
        "validated_worst_pct outside_cases outside_bias_pct outside_scatter_pct outside_worst_pct"
    ),
    "ranges": "id correlation in_range reason",
    "windows": (
        "id model u_value resistance heat_flux indoor_surface_c status reason in_range u_value_declared "
        "u_value_uncertainty u_centre u_centre_uncertainty evidence model_error_pct coldest_c coldest_uncertainty_k "
        "coldest_height_m fog_humidity_pct heat_imbalance_pct seconds surfaces_c"
    ),
    "claims": "source quantity printed computed verdict note tolerance computed_uncertainty",
}
TEXT = {
    *("id", "correlation", "reason", "gas", "source", "quantity", "note", "series", "reference", "model", "key"),
    *("surfaces_c", "tolerance", "absorptance", "held", "fields"),
}
#: A spreadsheet would run such text as a formula. It gets a leading apostrophe, and so does text that has one.
_FORMULA = re.compile(r"[=+\-@\t\r']")
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
_NUMBERS = re.compile(r"[-\d. ]+")


def _numbers(values: list[float | None]) -> list[str]:
    return ["" if value is None or value != value else f"{value:.8g}" for value in values]


def _cell(column: str, value: Any) -> str:
    if isinstance(value, float):
        return _numbers([value])[0]
    if not isinstance(value, str):
        return "" if value is None else str(value).lower()
    if _FORMULA.match(value) and not (column == "surfaces_c" and _NUMBERS.fullmatch(value)):
        value = f"'{value}"
    return '"' + value.replace('"', '""') + '"' if _NEEDS_QUOTES.search(value) else value


def _cells(column: str, values: list[Any]) -> list[str]:
    kinds = set(map(type, values)) - {type(None)}
    if len(kinds) > 1:
        return [_cell(column, value) for value in values]
    if kinds == {float}:
        return _numbers(values)
    # Text repeats, and a table can have a million rows. Within one type, equal values are written alike.
    return list(map({value: _cell(column, value) for value in set(values)}.__getitem__, values))


def complete(table: str, row: Row) -> Row:
    """The row with every column of its table, in order."""
    return dict.fromkeys(COLUMNS[table].split()) | row


def write_columns(path: Path, columns: dict[str, list[Any]]) -> None:
    """Each distinct text is quoted once. The csv module would scan every cell, several times slower."""
    rows = zip(*(_cells(name, values) for name, values in columns.items()), strict=True)
    write_text(path, "\n".join([",".join(columns), *map(",".join, rows), ""]))


def write_table(path: Path, rows: list[Row]) -> None:
    names = COLUMNS[path.stem].split() if path.stem in COLUMNS else dict.fromkeys(chain.from_iterable(rows))
    write_columns(path, {name: [row.get(name) for row in rows] for name in names})


def _value(column: str, cell: str) -> Any:
    if cell == "":
        return None
    if column not in TEXT:
        try:
            return cell == "true" if cell in ("true", "false") else float(cell)
        except ValueError:
            pass
    return cell.removeprefix("'")


def read_table(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [{column: _value(column, cell) for column, cell in row.items()} for row in csv.DictReader(file)]

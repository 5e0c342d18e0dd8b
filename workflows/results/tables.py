"""The CSV tables: their fixed columns, and how values are written and read back."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeAlias

from workflows.results.files import replacing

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
_NUMBERS = re.compile(r"[-\d. ]+")


def _cell(column: str, value: Any) -> Any:
    if isinstance(value, str):
        return (
            f"'{value}"
            if _FORMULA.match(value) and not (column == "surfaces_c" and _NUMBERS.fullmatch(value))
            else value
        )
    if isinstance(value, float):
        return f"{value:.8g}" if value == value else ""
    return "true" if value is True else "false" if value is False else value


def _cells(column: str, rows: list[Row]) -> list[Any]:
    values = [row.get(column) for row in rows]
    if set(map(type, values)) - {type(None)} in ({str}, {bool}, {float}, set()):
        # Values repeat, and a table can have a million rows. Within one type, equal values are written alike.
        written = {value: _cell(column, value) for value in set(values)}
        return [written[value] for value in values]
    return [_cell(column, value) for value in values]


def complete(table: str, row: Row) -> Row:
    """The row with every column of its table, in order."""
    return dict.fromkeys(COLUMNS[table].split()) | row


def write_table(path: Path, rows: Iterable[Row]) -> None:
    rows = list(rows)
    columns = COLUMNS[path.stem].split() if path.stem in COLUMNS else list({key: None for row in rows for key in row})
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows(zip(*(_cells(column, rows) for column in columns), strict=True))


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

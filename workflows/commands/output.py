"""What the direct commands share in their output."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from typing import Any

from correlations.definition import NOT_A_PLATE
from workflows.report.console import number, print_table
from workflows.tables.columns import LISTS, Row, joined


def _for_json(value: Any, key: str = "") -> Any:
    if key in LISTS and value is not None:
        return joined(key, value)
    if isinstance(value, dict):
        return {key: _for_json(item, key) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_for_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(answer: Row) -> None:
    print(json.dumps(_for_json(answer), indent=1, allow_nan=False))


def print_other_solvers(rows: Sequence[Row], factor: float = 1.0) -> None:
    for row in rows[1:]:
        name, value = f"2-D {row['model']}, {row['solver']}", row["nusselt"] or row["u_value"]
        if row["difference_pct"] is None:
            print(f"Beside it ({name}): {row['status']}; {row['reason']}")
        else:
            size = f"{factor * value:.5g} ± {factor * row['uncertainty']:.2g}"
            print(
                f"Beside it ({name}): {size}, {row['difference_pct']:+z.2f}"
                f" %{' in sunlit flux' * bool(row['heat_flux'])}"
            )


def describe_groups(row: Row) -> str:
    return (
        f"Ra {row['rayleigh']:.4g}, aspect ratio {row['aspect_ratio']:.4g}, Pr {row['prandtl']:.3g}, tilt"
        f" {row['tilt_deg']:g}°"
    )


def describe_evidence(row: Row) -> str:
    known = row["model_error_pct"] is not None
    return f"{row['evidence']}, model error " + (f"up to {row['model_error_pct']:.2g} %" if known else "unknown")


def describe_map(answer: Row) -> str:
    if answer["map_nusselt"] is None:
        return f"No value from the map: {answer['map_reason']}."
    value = f"Nu {answer['map_nusselt']:.3f} ± {answer['map_nusselt_uncertainty']:.3f}"
    return f"Interpolated from the CFD map: {value}, {answer['regime']}; evidence: {describe_evidence(answer)}."


def print_correlations(rows: Sequence[Row], in_range_only: bool = False) -> None:
    """Those in range first. The open-plate formulas never are, so they share one line."""
    shown = [row for row in rows if row["in_range"] or (not in_range_only and row["reason"] != NOT_A_PLATE)]
    print_table(
        ("correlation", "Nu", "vs CFD, %", "verdict", "range"),
        [
            (
                row["correlation"],
                number(row["nusselt"], ".3f"),
                number(row["error_pct"], "+z.1f"),
                row.get("verdict") or "-",
                f"OUT: {row['reason']}" if row["reason"] else "applies",
            )
            for row in sorted(shown, key=lambda row: not row["in_range"])
        ],
    )
    if not in_range_only:
        print(f"  OUT, {NOT_A_PLATE}: {', '.join(row['correlation'] for row in rows if row['reason'] == NOT_A_PLATE)}")

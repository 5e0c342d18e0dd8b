"""What the direct commands share in their output."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from typing import Any

from correlations.definition import NOT_A_PLATE
from workflows.report.console import number, print_table
from workflows.results.tables import Row


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def print_json(answer: Row) -> None:
    print(json.dumps(_finite(answer), indent=1, allow_nan=False))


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

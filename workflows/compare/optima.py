"""A sweep's lines, and the lowest U along each."""

from __future__ import annotations

from collections.abc import Sequence

from workflows.inputs.model import Swept, WindowCase
from workflows.tables.columns import Row
from workflows.tables.vocabulary import Status


def _held(swept: Swept, key: str) -> str:
    return ", ".join(v if isinstance(v, str) else f"{name} {v:g}" for name, v in swept.items() if name != key)


def sweep_rows(cases: Sequence[WindowCase], windows: Sequence[Row]) -> list[Row]:
    """U against each swept number, with the other swept values held."""
    swept = {case.id: case for case in cases if case.swept}
    return [
        {"series": case.series, "key": key, "held": _held(case.swept, key), "model": row["model"], "value": value}
        | {name: row.get(name) for name in ("id", "u_value", "u_value_uncertainty", "evidence", "in_range")}
        for row in windows
        if (case := swept.get(row["id"])) and row["status"] == Status.OK
        for key, value in case.swept.items()
        if isinstance(value, float)
    ]


def lines(sweeps: Sequence[Row]) -> dict[tuple[str, str, str, str], list[Row]]:
    """By series, key, held values and model; each in order of the swept value."""
    found: dict[tuple[str, str, str, str], list[Row]] = {}
    for row in sorted(sweeps, key=lambda row: row["value"]):
        found.setdefault((row["series"], row["key"], row["held"] or "", row["model"]), []).append(row)
    return {name: line for name, line in sorted(found.items()) if len(line) > 1}


def optimum_rows(sweeps: Sequence[Row]) -> list[Row]:
    """From `near_from` to `near_to`, U is within 1 % of the lowest, or within its uncertainty."""
    rows = []
    for (series, key, held, model), line in lines(sweeps).items():
        best = min(line, key=lambda row: row["u_value"])
        if max(row["u_value"] for row in line) - best["u_value"] < 1e-9:
            continue
        margin = max(0.01 * best["u_value"], best["u_value_uncertainty"] or 0)
        near = [row["value"] for row in line if row["u_value"] <= best["u_value"] + margin]
        rows.append(
            {"series": series, "key": key, "held": held, "model": model, "best": best["value"]}
            | {name: best[name] for name in ("u_value", "u_value_uncertainty", "evidence")}
            | {"at_end_of_sweep": best is line[0] or best is line[-1], "near_from": near[0], "near_to": near[-1]}
        )
    return rows

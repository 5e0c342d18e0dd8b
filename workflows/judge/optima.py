"""A sweep's lines, and the lowest U along each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from workflows.study.cases import Swept, WindowCase
from workflows.tables.rows import OptimumRow, SweepRow, WindowRow
from workflows.tables.vocabulary import Status


def _held(swept: Swept, key: str) -> str:
    return ", ".join(v if isinstance(v, str) else f"{name} {v:g}" for name, v in swept.items() if name != key)


def sweep_rows(cases: Sequence[WindowCase], windows: Sequence[WindowRow]) -> list[SweepRow]:
    """Return U against each swept number, with the other swept values held."""
    swept = {case.id: case for case in cases if case.swept}
    return [
        SweepRow(
            case.series,
            key,
            _held(case.swept, key),
            row.model,
            value,
            row.id,
            row.u_value,
            row.u_value_uncertainty,
            row.evidence,
            row.in_range,
        )
        for row in windows
        if (case := swept.get(row.id)) and row.status == Status.OK
        for key, value in case.swept.items()
        if isinstance(value, float)
    ]


def lines(sweeps: Sequence[SweepRow]) -> dict[tuple[str, str, str, str], list[SweepRow]]:
    """Return the sweeps' lines by series, key, held values and model, each in order of the swept value."""
    by_name: dict[tuple[str, str, str, str], list[SweepRow]] = {}
    for row in sorted(sweeps, key=lambda row: row.value):
        by_name.setdefault((row.series, row.key, row.held or "", row.model), []).append(row)
    return {name: line for name, line in sorted(by_name.items()) if len(line) > 1}


def optimum_rows(sweeps: Sequence[SweepRow]) -> Iterator[OptimumRow]:
    for line in lines(sweeps).values():
        best = min(line, key=lambda row: row.u_value)
        if max(row.u_value for row in line) - best.u_value < 1e-9:
            continue
        allowance = max(0.01 * best.u_value, best.u_value_uncertainty or 0)
        near = [row.value for row in line if row.u_value <= best.u_value + allowance]
        yield OptimumRow(
            best.series,
            best.key,
            best.held,
            best.model,
            best.value,
            best.u_value,
            best.u_value_uncertainty,
            best.evidence,
            at_end_of_sweep=best is line[0] or best is line[-1],
            near_from=near[0],
            near_to=near[-1],
        )

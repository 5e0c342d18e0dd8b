"""A sweep's lines, and the lowest U along each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from workflows.study.cases import Swept, WindowCase
from workflows.tables.kinds import OPTIMA, SWEEPS
from workflows.tables.table import Row, Table
from workflows.tables.vocabulary import Status


def _held(swept: Swept, key: str) -> str:
    return ", ".join(v if isinstance(v, str) else f"{name} {v:g}" for name, v in swept.items() if name != key)


def sweep_table(cases: Sequence[WindowCase], windows: Table) -> Table:
    """Return U against each swept number, with the other swept values held."""
    lines = {
        case.id: [
            (case.series, key, _held(case.swept, key), v) for key, v in case.swept.items() if isinstance(v, float)
        ]
        for case in cases
        if case.swept
    }
    solved = windows.where(status=Status.OK) if lines else Table(windows.kind)
    points = [(row, *line) for row, id_ in enumerate(solved["id"]) for line in lines.get(id_, ())]
    rows, series, key, held, value = zip(*points, strict=True) if points else [()] * 5
    shared = {name: solved[name][list(rows)] for name in SWEEPS.columns.keys() & windows.kind.columns.keys()}
    return Table(SWEEPS, series=series, key=key, held=held, value=value, **shared)


def lines(sweeps: Sequence[Row]) -> dict[tuple[str, str, str, str], list[Row]]:
    """Return the sweeps' lines by series, key, held values and model, each in order of the swept value."""
    by_name: dict[tuple[str, str, str, str], list[Row]] = {}
    for row in sorted(sweeps, key=lambda row: row.value):
        by_name.setdefault((row.series, row.key, row.held or "", row.model), []).append(row)
    return {name: line for name, line in sorted(by_name.items()) if len(line) > 1}


def optimum_rows(sweeps: Sequence[Row]) -> Iterator[Row]:
    for line in lines(sweeps).values():
        best = min(line, key=lambda row: row.u_value)
        if max(row.u_value for row in line) - best.u_value < 1e-9:
            continue
        allowance = max(0.01 * best.u_value, best.u_value_uncertainty or 0)
        near = [row.value for row in line if row.u_value <= best.u_value + allowance]
        yield OPTIMA.row(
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

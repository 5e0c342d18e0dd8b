"""The answers for one cavity and for ranges: each correlation's Nu, judged by a simulation or by the map."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from correlations import CATALOGUE
from correlations.nusselt.definition import NOT_A_PLATE
from workflows.judge.ranges import range_table
from workflows.show.answers.record import Answer, Record, record
from workflows.show.console import describe_evidence, number, safe, table_lines, with_margin
from workflows.show.topics.simulations import Simulations
from workflows.tables.stored import Stored
from workflows.tables.table import Row, Table


def describe_groups(gap: Row) -> str:
    return f"Ra {gap.rayleigh:.4g}, aspect ratio {gap.aspect_ratio:.4g}, Pr {gap.prandtl:.3g}, tilt {gap.tilt_deg:g}°"


def describe_map(point: Row) -> str:
    if point.map_nusselt is None:
        return f"No value from the map: {point.map_reason}."
    value = f"Nu {point.map_nusselt:.3f} ± {point.map_nusselt_uncertainty:.3f}"
    evidence = describe_evidence(point.evidence, point.model_error_pct)
    text = f"Interpolated from the CFD map: {value}, {point.regime}; evidence: {evidence}."
    text += f" Measurements confirm it to {bound:.1f} %." if (bound := point.confirmed_to_pct) else ""
    if point.two_flows_pct:
        text += f" Near here a calm flow and a chaotic one can both last, {point.two_flows_pct:.0f} % apart in Nu."
    return text


def correlation_table(rows: Sequence[Row | Record], tolerance_pct: float) -> list[str]:
    return table_lines(
        {
            "correlation": [row.correlation for row in rows],
            "Nu": [number(row.nusselt, ".3f") for row in rows],
            "error, %": [with_margin(row.error_pct, row.margin_pct) for row in rows],
            f"Nu to {tolerance_pct:g} %": [row.adequacy for row in rows],
            "range": [f"OUT: {row.reason}" if row.reason else "applies" for row in rows],
        }
    )


def _every_correlation(rows: Sequence[Row | Record], tolerance_pct: float) -> Iterator[str]:
    """Yield a table with those in range first. The open-plate formulas never are, so they share one line."""
    shown = sorted((row for row in rows if row.reason != NOT_A_PLATE), key=lambda row: not row.in_range)
    yield from correlation_table(shown, tolerance_pct)
    yield f"  OUT, {NOT_A_PLATE}: {', '.join(row.correlation for row in rows if row.reason == NOT_A_PLATE)}"
    inside = [row for row in rows if row.in_range and row.adequacy_reason]
    for reason in dict.fromkeys(row.adequacy_reason for row in inside):
        yield (
            f"  Undecided for {', '.join(row.correlation for row in inside if row.adequacy_reason == reason)}:"
            f" {reason}."
        )


def cavity_answer(stored: Stored) -> Answer:
    """Return the answer for a study of one simulated cavity."""
    row, tolerance_pct = stored.cavities.one(), stored.manifest.tolerance_pct
    reasons = range_table(stored.cavities, CATALOGUE)["reason"]
    correlations = [record(error, reason=reason) for error, reason in zip(stored.errors.rows(), reasons, strict=True)]
    lines = [describe_groups(row) + (f", bow {row.bow:g}" if row.bow else "")]
    if row.nusselt is not None:
        flow = f"{row.regime}, {row.closure or row.model}, by the {row.solver} solver"
        lines.append(f"Nu {row.nusselt:.5g} ± {row.nusselt_uncertainty:.2g}: {flow}")
        lines += [f"Evidence: {describe_evidence(row.evidence, row.model_error_pct)}", *Simulations(stored).findings()]
    lines.append(f"Status: {row.status}, after {row.seconds:.1f} s" + (f"; {row.reason}\n" if row.reason else "\n"))
    lines += _every_correlation([record(one, error_pct=one.referee_error_pct) for one in correlations], tolerance_pct)
    keys = record(row, correlations=correlations, solvers=stored.solvers.rows(), tolerance_pct=tolerance_pct)
    return Answer(keys, "\n".join(lines))


def ranges_answer(points: Table, advice: Table, warnings: Sequence[str]) -> Answer:
    lines = [f"Warning: {safe(warning)}" for warning in warnings]
    for point in (cases := points.rows()):
        lines += [f"{safe(point.id)}: {describe_groups(point)}", describe_map(point)]
        lines += [*_every_correlation(advice.rows(id=point.id), point.tolerance_pct), ""]
    keys = record(cases[0] if len(cases) == 1 else {}, cases=cases, ranges=advice.rows())
    return Answer(keys, "\n".join(lines).rstrip() or "There is no gap to check.")

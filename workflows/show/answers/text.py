"""The lines that the answers for a cavity, a window and their ranges share."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from correlations.nusselt.definition import NOT_A_PLATE
from workflows.judge.groups import HasGroups
from workflows.show.answers.advice import Advice, Judged
from workflows.show.console import number, table_lines
from workflows.tables.rows import SolverRow


def other_solvers(rows: Sequence[SolverRow], factor: float = 1.0) -> Iterator[str]:
    for row in rows[1:]:
        name = f"Beside it (2-D {row.model}, {row.solver})"
        if row.difference_pct is None:
            yield f"{name}: {row.status}; {row.reason}"
        else:
            size = f"{factor * (row.nusselt or row.u_value):.5g} ± {factor * row.uncertainty:.2g}"
            yield f"{name}: {size}, {row.difference_pct:+z.2f} %" + (" in sunlit flux" if row.heat_flux else "")


def describe_groups(case: HasGroups) -> str:
    return (
        f"Ra {case.rayleigh:.4g}, aspect ratio {case.aspect_ratio:.4g}, Pr {case.prandtl:.3g}, tilt {case.tilt_deg:g}°"
    )


def describe_evidence(evidence: str | None, model_error_pct: float | None) -> str:
    return f"{evidence}, model error " + ("unknown" if model_error_pct is None else f"up to {model_error_pct:.2g} %")


def describe_map(advice: Advice) -> str:
    if advice.map_nusselt is None:
        return f"No value from the map: {advice.map_reason}."
    value = f"Nu {advice.map_nusselt:.3f} ± {advice.map_nusselt_uncertainty:.3f}"
    evidence = describe_evidence(advice.evidence, advice.model_error_pct)
    text = f"Interpolated from the CFD map: {value}, {advice.regime}; evidence: {evidence}."
    if advice.two_flows_pct:
        text += f" Near here a calm flow and a chaotic one can both last, {advice.two_flows_pct:.0f} % apart in Nu."
    return text


def with_margin(error_pct: float | None, margin_pct: float | None) -> str:
    """Return an error and its margin, as in `+1.3 ± 2.0`."""
    return "-" if error_pct is None else f"{error_pct:+z.1f} ± {'?' if margin_pct is None else f'{margin_pct:.1f}'}"


def correlation_lines(rows: Sequence[Judged], tolerance_pct: float, in_range_only: bool = False) -> Iterator[str]:
    """Yield a table with those in range first. The open-plate formulas never are, so they share one line."""
    shown = [row for row in rows if row.in_range or (not in_range_only and row.reason != NOT_A_PLATE)]
    yield from table_lines(
        ("correlation", "Nu", "error, %", f"Nu to {tolerance_pct:g} %", "range"),
        [
            (
                row.correlation,
                number(row.nusselt, ".3f"),
                with_margin(row.error_pct, row.margin_pct),
                row.adequacy,
                f"OUT: {row.reason}" if row.reason else "applies",
            )
            for row in sorted(shown, key=lambda row: not row.in_range)
        ],
    )
    if in_range_only:
        return
    yield f"  OUT, {NOT_A_PLATE}: {', '.join(row.correlation for row in rows if row.reason == NOT_A_PLATE)}"
    undecided: dict[str, list[str]] = {}
    for row in shown:
        if row.in_range and row.adequacy_reason:
            undecided.setdefault(row.adequacy_reason, []).append(row.correlation)
    for reason, names in undecided.items():
        yield f"  Undecided for {', '.join(names)}: {reason}."

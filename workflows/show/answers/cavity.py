"""One cavity: its simulation, with every correlation judged by it."""

from __future__ import annotations

from collections.abc import Iterator

from cfd import CavityResult
from correlations import CATALOGUE
from workflows.judge.cavities import cavity_row, error_rows
from workflows.judge.groups import Point
from workflows.judge.solvers import solver_rows
from workflows.show.answers import text
from workflows.show.answers.advice import Judged
from workflows.show.answers.record import Answer, record
from workflows.study.cases import CavityCase
from workflows.tables.rows import CavityRow, SolverRow


def _lines(row: CavityRow, solvers: list[SolverRow], judged: list[Judged], tolerance_pct: float) -> Iterator[str]:
    yield text.describe_groups(row)
    if row.nusselt is not None:
        flow = f"{row.regime}, {row.closure or row.model}, by the {row.solver} solver"
        yield f"Nu {row.nusselt:.5g} ± {row.nusselt_uncertainty:.2g}: {flow}"
        yield f"Evidence: {text.describe_evidence(row.evidence, row.model_error_pct)}"
        yield from text.other_solvers(solvers)
    yield f"Status: {row.status}, after {row.seconds:.1f} s" + (f"; {row.reason}\n" if row.reason else "\n")
    yield from text.correlation_lines(judged, tolerance_pct)


def cavity_answer(case: CavityCase, result: CavityResult, tolerance_pct: float) -> Answer:
    row = cavity_row(case, result)
    solvers = solver_rows(case.id, result)
    errors = error_rows([case], [row], CATALOGUE, tolerance_pct)
    reasons = [item.violations(*Point.of(row.id, row)[1:])[0] for item in CATALOGUE.values()]
    pairs = list(zip(errors, reasons, strict=True))
    judged = [
        Judged(
            row.id,
            e.correlation,
            e.in_range,
            reason,
            e.nusselt,
            e.verdict,
            e.referee_error_pct,
            e.margin_pct,
            e.adequacy,
            e.adequacy_reason,
        )
        for e, reason in pairs
    ]
    correlations = [record(error, reason=reason) for error, reason in pairs]
    keys = record(row, correlations=correlations, solvers=solvers, tolerance_pct=tolerance_pct)
    return Answer(keys, "\n".join(_lines(row, solvers, judged, tolerance_pct)))

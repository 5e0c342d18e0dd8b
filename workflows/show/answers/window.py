"""One window by every model, each judged against the tolerance."""

from __future__ import annotations

from cfd import SectionResult
from cfd.cases import Resolution
from correlations import CATALOGUE
from workflows.judge.groups import Point
from workflows.judge.solvers import solver_rows
from workflows.judge.window_tables import WindowRows, window_rows
from workflows.show.answers.advice import advise
from workflows.show.answers.record import Answer, Record, record
from workflows.show.answers.window_text import WindowText
from workflows.show.units import SI, Units
from workflows.study.cases import WindowCase
from workflows.tables.rows import WindowErrorRow
from workflows.tables.vocabulary import WindowModel


def _simulate(case: WindowCase, resolution: Resolution) -> SectionResult:
    from workflows.run.direct import simulate
    from workflows.run.jobs import window_jobs

    result = simulate(window_jobs([case], resolution)[0])
    assert isinstance(result, SectionResult)
    return result


def _model_record(rows: WindowRows, model: WindowModel) -> Record:
    row, gaps = rows.models[model]
    error = next((error for error in rows.errors if error.model == model), WindowErrorRow())
    is_simulation = model == WindowModel.CFD
    return record(
        row,
        surface_c=row.surfaces_c or [],
        gaps=gaps,
        map_u_value=rows.by_map[WindowModel.ISO if is_simulation else model].value if row.u_value else None,
        referee=error.referee,
        error_pct=error.referee_error_pct,
        margin_pct=row.referee.margin_pct if is_simulation and row.u_value else error.margin_pct,
        adequacy=error.adequacy,
        adequacy_reason=error.adequacy_reason,
    )


def window_answer(case: WindowCase, resolution: Resolution | None, tolerance_pct: float, units: Units = SI) -> Answer:
    """Return a window's answer. With a resolution it is simulated too; without, the map is the referee."""
    results = {case.id: _simulate(case, resolution)} if resolution else {}
    (rows,) = window_rows([case], results, CATALOGUE, tolerance_pct)
    solvers = solver_rows(case.id, results[case.id]) if results else []
    gaps = rows.models[WindowModel.ISO].gaps
    advice = advise([Point.of(case.id, gap) for gap in gaps], CATALOGUE, tolerance_pct)
    models = {model: _model_record(rows, model) for model in rows.models}
    if results:
        models[WindowModel.CFD] = record(models[WindowModel.CFD], solvers=solvers)
    keys = record(
        models.pop(WindowModel.ISO),
        gaps=[record(*pair) for pair in zip(gaps, advice, strict=True)],
        models=models,
        layers=rows.layers,
        optics={key: value for key, value in record(rows.optics).items() if value is not None},
        edges=rows.edges,
        sun=rows.sun,
        assumptions=case.assumptions,
        warnings=case.warnings,
        tolerance_pct=tolerance_pct,
    )
    return Answer(keys, "\n".join(WindowText(case, rows, solvers, advice, tolerance_pct, units).lines()))

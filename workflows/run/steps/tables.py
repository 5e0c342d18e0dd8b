"""From a study and its simulations to its tables, in memory."""

from __future__ import annotations

from collections.abc import Mapping

from cfd import CavityResult, SectionResult
from correlations import Correlation
from workflows import papers
from workflows.judge import cavities, maps, optima, references, solvers
from workflows.judge.window_tables import window_rows
from workflows.study.cases import Study
from workflows.tables.row import Tables
from workflows.tables.rows import WindowRow

Results = Mapping[str, CavityResult | SectionResult]


def build_tables(study: Study, results: Results, catalogue: Mapping[str, Correlation]) -> Tables:
    """Return every table but the ranges, the profiles and the fit. `results` are the simulations, by id."""
    solved = {id_: result for id_, result in results.items() if isinstance(result, CavityResult)}
    rows = [cavities.cavity_row(case, solved.get(case.id)) for case in study.cavities]
    tables = Tables([*rows, *cavities.error_rows(study.cavities, rows, catalogue, study.tolerance_pct)])
    tables.add(list(cavities.summary_rows(tables, catalogue)))
    tables.add(cavities.benchmark_rows(study.cavities, rows))
    tables.add(cavities.curve_rows(rows, catalogue))

    sections = {id_: result for id_, result in results.items() if isinstance(result, SectionResult)}
    windows = window_rows(study.windows, sections, catalogue, study.tolerance_pct, study.gap_correlations)
    tables.add(row for window in windows for row in window.every_row())
    sweeps = optima.sweep_rows(study.windows, tables.rows(WindowRow))
    tables.add([*sweeps, *optima.optimum_rows(sweeps)])

    tables.add(list(references.reference_rows(study.references, tables, catalogue, study.tolerance_pct)))
    tables.add(row for id_, result in results.items() for row in solvers.solver_rows(id_, result))
    if study.map:
        tables.add(maps.map_rows(study, tables, catalogue))
    if study.paper:
        tables.add(papers.audit(study.paper, tables))
    return tables

"""From a study and its simulations to its tables, in memory."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from cfd import CavityResult, SectionResult
from cfd.results import FrameResult, Simulation
from correlations import Correlation
from workflows.judge import bows, cavities, maps, optima, references, solvers
from workflows.judge.even_gaps import even_gap_table
from workflows.judge.seasons import season_rows
from workflows.judge.window_tables import window_tables
from workflows.study.cases import SectionCase, Study, WindowCase
from workflows.tables.manifest import FORMAT_VERSION, Counts, DescribedCorrelation, Manifest, Problem
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import PROBLEMS

Results = Mapping[str, Simulation]
#: Is given what a case has beside its rows, by its id: a section's fields by a rule, or a window's hours.
Keeper = Callable[[str, Any], None]


def _manifest(study: Study, results: Results, catalogue: Mapping[str, Correlation]) -> Manifest:
    cases: list[WindowCase | SectionCase] = [*study.windows, *study.sections]
    # A field of the manifest that has the name of one of the study's is that.
    return Manifest(
        FORMAT_VERSION,
        **{name: value for name, value in vars(study).items() if name in Manifest.__dataclass_fields__},
        swept={case.id: case.swept for case in cases if case.swept},
        counts=Counts(len(study.cavities), len(study.windows), len(results), len(study.sections)),
        correlations=[DescribedCorrelation.of(item) for item in catalogue.values()],
    )


def build_tables(
    study: Study, results: Results, catalogue: Mapping[str, Correlation], keep: Keeper = lambda *_: None
) -> Stored:
    """Return every table but the ranges, the profiles, the fit and a paper's. `results` are the simulations, by id."""
    tables = Stored(_manifest(study, results, catalogue))
    solved = {id_: result for id_, result in results.items() if isinstance(result, CavityResult)}
    tables.add(rows := [cavities.cavity_row(case, solved.get(case.id)) for case in study.cavities])
    tables.add([cavities.error_table(tables.cavities, catalogue, study)])
    tables.add([bows.bow_table(tables.cavities)])
    tables.add(cavities.summary_rows(tables.cavities, tables.errors, catalogue))
    tables.add([*cavities.benchmark_rows(study.cavities, rows), *cavities.curve_rows(rows, catalogue)])

    sections = {id_: result for id_, result in results.items() if isinstance(result, SectionResult)}
    gaps = {id_: solved[id_] for id_ in solved.keys() - {case.id for case in study.cavities}}
    tables.add([even_gap_table(study, gaps)])
    tables.add(window_tables(study, sections, tables.even_gaps, catalogue))
    tables.add([optima.sweep_table(study.windows, tables.windows)])
    tables.add(optima.optimum_rows(tables.sweeps.rows()))

    tables.add([references.reference_table(study, tables, catalogue)])
    listed = ((id_, one) for id_, one in results.items() if id_ not in gaps and not isinstance(one, FrameResult))
    tables.add(row for id_, result in listed for row in solvers.solver_rows(id_, result))
    if study.sections:
        from workflows.judge.sections import section_rows  # late, as it brings the mesher

        tables.add(
            section_rows(study, {id_: one for id_, one in results.items() if isinstance(one, FrameResult)}, keep)
        )
    if any(case.season for case in study.windows):
        tables.add(season_rows(study, catalogue, keep))
    if study.map:
        tables.add(maps.map_tables(study, tables, catalogue))
    for table in (tables.cavities, tables.windows, tables.even_gaps, tables.sections, tables.seasons):
        broken = table.take([status in PROBLEMS for status in table["status"].tolist()]).rows()
        tables.manifest.problems += [Problem(row.id, row.model, row.status, row.reason) for row in broken]
    return tables

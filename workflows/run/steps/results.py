"""Write a study's folder: its tables, its fields and the manifest."""

from __future__ import annotations

import shutil
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from pathlib import Path

from cfd import Fields
from glazing import InputError
from workflows import papers
from workflows.judge import ranges, references
from workflows.run.execution import Cached, library_versions, read_result
from workflows.run.layout import Layout
from workflows.run.plans import StudyPlan
from workflows.run.steps.details import case_details
from workflows.run.steps.tables import build_tables
from workflows.study.extras import load_catalogue
from workflows.tables.csv_files import write_columns, write_table
from workflows.tables.files import MANIFEST, file_stem, replacing, write_text
from workflows.tables.manifest import FORMAT_VERSION, CaseDetails, Counts, DescribedCorrelation, Manifest, Problem
from workflows.tables.row import Tables
from workflows.tables.rows import FIT_TABLES, TABLES, CavityRow, RangeRow, WindowRow
from workflows.tables.vocabulary import Status


def _plan(folder: Path) -> tuple[StudyPlan, Layout]:
    layout = Layout(folder.parent)
    return StudyPlan.read(layout.plan(folder.name)), layout


def _field_files(plan: StudyPlan, layout: Layout) -> Iterator[tuple[str, str, Path, str]]:
    """Yield each VTU file's case, kind, place in the cache, and name in `fields/`."""
    for id_, job in plan.jobs.items() if plan.study.fields else ():
        # A file stem has no plus sign, so no id can take a snapshot's name.
        for kind, cached_as, tail in (("fields", "", ""), ("snapshot", ".3d", "+3d")):
            if (source := layout.fields(job.key, cached_as)).is_file():
                yield id_, kind, source, f"{file_stem(id_)}{tail}.vtu"


def _copy(source: Path, target: Path) -> None:
    with replacing(target) as temporary:
        shutil.copyfile(source, temporary)


def restore_fields(folder: Path, only: str | None) -> None:
    """Copy a study's fields from the cache into its `fields` folder: all of them, or the one with this name."""
    files = {name: source for *_, source, name in _field_files(*_plan(folder.parent))}
    if only and only not in files:
        raise InputError(f"{folder.parent.name} has no field {only!r}; it has {', '.join(list(files)[:10]) or 'none'}")
    folder.mkdir(exist_ok=True)
    for name in [only] if only else files:
        _copy(files[name], folder / name)


def _write_fields(plan: StudyPlan, layout: Layout, folder: Path, details: Mapping[str, CaseDetails]) -> None:
    written = folder / "fields" / ".written"
    for name in written.read_text().split() if written.is_file() else []:
        (folder / "fields" / Path(name).name).unlink(missing_ok=True)
    names = []
    for id_, kind, source, name in _field_files(plan, layout):
        names.append(name)
        setattr(details[id_], kind, f"fields/{name}")
        _copy(source, folder / "fields" / name)
    if names:
        write_text(written, "\n".join(names))


def _versions(cached: Mapping[str, Cached]) -> dict[str, str]:
    """Return each library's version: that of the simulations, or every one of them if they differ."""
    made_by = [one.versions for one in cached.values()] or [library_versions()]
    used = {name: " and ".join(sorted({versions[name] for versions in made_by})) for name in made_by[0]}
    return used | {"snakemake": version("snakemake")}


def _problems(tables: Tables) -> list[Problem]:
    rows: list[CavityRow | WindowRow] = [*tables.rows(CavityRow), *tables.rows(WindowRow)]
    return [Problem(row.id, row.model, row.status, row.reason) for row in rows if row.status.is_problem]


def write_results(folder: Path) -> None:
    """Carry out the plan of the study that has this folder, whose simulations are done."""
    plan, layout = _plan(folder)
    study = plan.study
    catalogue = load_catalogue(study.correlation_files, study.encoding)
    cached = {id_: read_result(job.key, layout) for id_, job in plan.jobs.items()}
    tables = build_tables(study, {id_: one.result for id_, one in cached.items()}, catalogue)

    def mean_fields(id_: str) -> Fields:
        mean = layout.fields(plan.jobs[id_].key, ".mean")
        return Fields.read_vtu(mean if mean.is_file() else layout.fields(plan.jobs[id_].key))

    for case in study.cavities:
        if case.profiles is not None and case.id in cached and cached[case.id].result.status == Status.OK:
            tables.add(references.profile_rows(case, mean_fields(case.id)))
    details = case_details(study, cached, mean_fields)
    _write_fields(plan, layout, folder, details)

    kinds = TABLES | papers.tables()
    for name, kind in kinds.items():
        if kind is RangeRow:
            write_columns(folder / "ranges.csv", ranges.range_columns(ranges.table_points(tables), catalogue))
        elif kind in FIT_TABLES and study.map:
            (folder / f"{name}.csv").unlink(missing_ok=True)
        else:
            write_table(folder / f"{name}.csv", kind, tables.rows(kind))
    Manifest(
        format_version=FORMAT_VERSION,
        name=study.name,
        title=study.title,
        resolution=study.resolution,
        paper=study.paper,
        assumptions=list(study.assumptions),
        text=study.text,
        files=study.files,
        versions=_versions(cached),
        solver=plan.solver,
        tables=[name for name, kind in kinds.items() if kind not in FIT_TABLES],
        counts=Counts(len(study.cavities), len(study.windows), len(cached)),
        problems=_problems(tables),
        correlations=[DescribedCorrelation.of(item) for item in catalogue.values()],
        cases=details,
        passed_over=list(study.passed_over),
        tolerance_pct=study.tolerance_pct,
        made_up=study.made_up,
        warnings=list(study.warnings),
        digest=plan.digest,
    ).write(folder / MANIFEST)

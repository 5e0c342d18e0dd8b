"""Write a study's folder: its tables, its fields and the manifest."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

from cfd.fields import Fields, TriangleFields
from glazing import InputError
from workflows import papers
from workflows.judge import ranges, references
from workflows.judge.study_tables import build_tables
from workflows.run.execution import Cached, library_versions, read_result
from workflows.run.layout import Layout
from workflows.run.plans import StudyPlan
from workflows.run.steps.details import case_details
from workflows.study.extras import load_catalogue
from workflows.tables.csv_files import write_table
from workflows.tables.files import MANIFEST, checksum, file_stem, replacing
from workflows.tables.kinds import FIT_TABLES, TABLES
from workflows.tables.manifest import CaseDetails
from workflows.tables.table import Table
from workflows.tables.vocabulary import Status


def _field_files(plan: StudyPlan, layout: Layout) -> Iterator[tuple[str, str, Path, str]]:
    """Yield each VTU file's case, kind, place in the cache, and name in `fields/`."""
    ids = [case.id for case in plan.study.cavities] + [case.id for case in plan.study.windows]
    for case in plan.study.sections if plan.study.fields else ():
        ids.append(case.id)
        if (source := layout.rule_fields(plan.study.name, stem := file_stem(case.id))).is_file():
            yield case.id, "rule_fields", source, f"{stem}+iso10077.vtu" if case.id in plan.jobs else source.name
    for id_ in ids if plan.study.fields else ():
        # A file stem has no plus sign, so no id can take a snapshot's name.
        for kind, cached_as, tail in (("fields", "", ""), ("snapshot", ".3d", "+3d")):
            if id_ in plan.jobs and (source := layout.fields(plan.jobs[id_].key, cached_as)).is_file():
                yield id_, kind, source, f"{file_stem(id_)}{tail}.vtu"


def _hours_stem(id_: str, taken: Iterable[str]) -> str:
    """Return the id itself where it is a safe name that no other has, whatever their letter case."""
    is_plain = re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._=+-]{0,99}", id_)
    return id_ if is_plain and f"hours/{id_}.csv".lower() not in map(str.lower, taken) else file_stem(f"{id_} ")


def _copy(source: Path, target: Path) -> None:
    with replacing(target) as temporary:
        shutil.copyfile(source, temporary)


def restore_fields(stored_plan: Path, only: str = "") -> None:
    """Copy a study's fields from the cache into its `fields` folder: all of them, or the one at this path."""
    plan, layout = StudyPlan.read(stored_plan)
    files = {name: source for *_, source, name in _field_files(plan, layout)}
    if (only := Path(only).name) and only not in files:
        raise InputError(f"{plan.study.name} has no field {only!r}; it has {', '.join(list(files)[:10]) or 'none'}")
    (folder := layout.root / plan.study.name / "fields").mkdir(exist_ok=True)
    for name in [only] if only else files:
        _copy(files[name], folder / name)


def paper_table(path: Path) -> None:
    """Write a paper's table empty, for a study of something else."""
    if not path.exists():
        write_table(path, Table(papers.tables()[path.stem]))


def _versions(cached: Mapping[str, Cached]) -> dict[str, str]:
    """Return each library's version: that of the simulations, or every one of them if they differ."""
    made_by = [one.versions for one in cached.values()] or [library_versions()]
    used = {name: " and ".join(sorted({versions[name] for versions in made_by})) for name in made_by[0]}
    return used | {"snakemake": version("snakemake")}


def write_results(stored_plan: Path) -> None:
    """Carry out a plan whose simulations are done."""
    plan, layout = StudyPlan.read(stored_plan)
    study, folder = plan.study, layout.root / plan.study.name
    catalogue = load_catalogue(study.correlation_files, study.encoding)
    cached = {id_: read_result(job.key, layout) for id_, job in plan.jobs.items()}
    shutil.rmtree(layout.rule_fields(study.name, "").parent, ignore_errors=True)

    hours: dict[str, str] = {}

    def keep(id_: str, part: TriangleFields | Table) -> None:
        if isinstance(part, Table):
            hours[id_] = f"hours/{_hours_stem(id_, hours.values())}.csv"
            rounded = {name: values.round(3) + 0 for name, values in part.filled.items() if values.dtype == float}
            write_table(folder / hours[id_], part.set(**rounded))
        elif study.fields:
            with replacing(layout.rule_fields(study.name, file_stem(id_))) as temporary:
                part.write_vtu(temporary)

    tables = build_tables(study, {id_: one.result for id_, one in cached.items()}, catalogue, keep)
    tables.add([ranges.range_table(ranges.points_of(tables.cavities, tables.gaps), catalogue)])
    tables.add(papers.audit(study.paper, tables) if study.paper else [])

    def mean_fields(id_: str) -> Fields:
        mean = layout.fields(plan.jobs[id_].key, ".mean")
        return Fields.read_vtu(mean if mean.is_file() else layout.fields(plan.jobs[id_].key))

    solved = set(tables.cavities.where(status=Status.OK)["id"])
    profiled = [case for case in study.cavities if case.profiles is not None and case.id in solved]
    tables.add(row for case in profiled for row in references.profile_rows(case, mean_fields(case.id)))
    details = case_details(study, cached, mean_fields)
    for id_, name in hours.items():
        details.setdefault(id_, CaseDetails()).hours = name
    for id_, detail, source, name in _field_files(plan, layout):
        setattr(details.setdefault(id_, CaseDetails()), detail, f"fields/{name}")
        _copy(source, folder / "fields" / name)

    kinds = TABLES | (papers.tables(study.paper["name"]) if study.paper else {})
    for name, kind in kinds.items():
        if not (kind in FIT_TABLES and study.map):
            write_table(folder / f"{name}.csv", getattr(tables, name))
    names = [name for name, kind in kinds.items() if kind not in FIT_TABLES]
    checksums = {f"{name}.csv": checksum(folder / f"{name}.csv") for name in names}
    checksums |= {name: checksum(folder / name) for name in hours.values()}
    made = {"versions": _versions(cached), "solver": plan.solver, "digest": plan.digest, "checksums": checksums}
    replace(tables.manifest, tables=names, cases=details, **made).write(folder / MANIFEST)  # type: ignore[arg-type]

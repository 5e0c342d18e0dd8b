"""What a run has to do. It is decided by content: no file's date makes a result current.

`stage` only reads, so that a dry run disturbs nothing. `Staged.commit` writes what the steps need.
"""

from __future__ import annotations

import hashlib
import json
import os
import pickle
import shutil
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

from glazing import InputError
from workflows import papers
from workflows.run.batches import make_batches
from workflows.run.jobs import Job
from workflows.run.layout import Layout
from workflows.run.plans import DRAWN, StudyPlan, drawing_digest
from workflows.study.cases import Study
from workflows.tables.files import MANIFEST, file_stem, replacing, write_text
from workflows.tables.rows import FIT_TABLES, TABLES

#: Through this environment variable `panebench run` tells the Snakefile where its staging lies.
STAGED_VARIABLE = "PANEBENCH_STAGED"


def table_names() -> list[str]:
    """Return the tables that the rule `tables` writes for every study."""
    return [name for name, kind in (TABLES | papers.tables()).items() if kind not in FIT_TABLES]


@dataclass
class Task:
    """The simulations that one process runs."""

    keys: list[str]
    ids: list[str]
    #: The forecast for each.
    seconds: list[float]
    mem_mb: int


@dataclass
class StagedStudy:
    digest: str = ""
    is_map: bool = False
    simulations: int = 0
    #: The study file and the files that it names, each with the hash of its content.
    sources: dict[str, str] = field(default_factory=dict)
    #: The markers that its tables wait for, by their path under the cache's `done/`.
    tasks: dict[str, Task] = field(default_factory=dict)
    #: The sources whose content has changed since its tables were made.
    changed: list[str] = field(default_factory=list)
    has_tables: bool = False
    has_report: bool = False

    @classmethod
    def from_json(cls, data: dict[str, object]) -> StagedStudy:
        study = cls(**data)  # type: ignore[arg-type]
        return replace(study, tasks={marker: Task(**task) for marker, task in study.tasks.items()})  # type: ignore[arg-type]


@dataclass
class Staged:
    studies: dict[str, StagedStudy] = field(default_factory=dict)

    @property
    def tasks(self) -> dict[str, Task]:
        return {marker: task for study in self.studies.values() for marker, task in study.tasks.items()}

    def task(self, marker: str) -> Task:
        return next(study.tasks[marker] for study in self.studies.values() if marker in study.tasks)

    def write(self, path: Path) -> None:
        write_text(path, json.dumps(asdict(self)["studies"]))

    @classmethod
    def read(cls, path: Path) -> Staged:
        return cls({name: StagedStudy.from_json(data) for name, data in json.loads(path.read_text()).items()})

    def commit(self, plans: Sequence[StudyPlan], layout: Layout) -> None:
        """Write these studies' plans and jobs. The caller holds the folder's lock."""
        self.write(layout.staged)
        # An earlier run's marker says nothing about results that are missing now.
        for leftovers in (layout.cache / "done", layout.progress):
            shutil.rmtree(leftovers, ignore_errors=True)
        for plan in plans:
            staged = self.studies[plan.study.name]
            _bring_dates_back(layout.root / plan.study.name, layout.staged.stat().st_mtime)
            plan.write(layout)
            Staged({plan.study.name: staged}).write(_record(layout, plan.study.name))
            waiting = {key for task in staged.tasks.values() for key in task.keys}
            for job in plan.jobs.values():
                if job.key in waiting and not (staged.has_tables and layout.job(job.key).is_file()):
                    with replacing(layout.job(job.key)) as temporary:
                        temporary.write_bytes(pickle.dumps(job))


def _bring_dates_back(folder: Path, now: float) -> None:
    """Redate files from the future to now, since Snakemake refuses an output that is older than an input."""
    for path in folder.rglob("*"):
        with suppress(OSError):
            if path.stat().st_mtime > now:
                os.utime(path)


def _record(layout: Layout, name: str) -> Path:
    """Return where a study's last staging is kept."""
    return layout.plan(name).with_suffix(".json")


def plan_studies(studies: Iterable[tuple[str, Study]]) -> list[StudyPlan]:
    """Return a plan for each study, given with its place. Raises `InputError` before anything is written."""
    from workflows.run.jobs import study_jobs
    from workflows.study.values import at

    plans = []
    places: dict[str, str] = {}
    for place, study in studies:
        if (other := places.setdefault(study.name.casefold(), place)) != place:
            raise InputError(
                f"{place} and {other} are both named {study.name!r}; their results would overwrite each other"
            )
        with at(place):
            plans.append(StudyPlan.of(study, study_jobs(study)))
    return plans


def _has_tables(folder: Path, digest: str) -> bool:
    """Return whether the folder holds every table and field of the plan with this digest."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        fields = [case[kind] for case in manifest["cases"].values() for kind in ("fields", "snapshot") if kind in case]
    except (OSError, ValueError, KeyError, TypeError):
        return False
    files = [*fields, *(f"{name}.csv" for name in table_names())]
    return manifest.get("digest") == digest and all((folder / name).is_file() for name in files)


def _last_staging(layout: Layout, name: str) -> StagedStudy:
    try:
        return Staged.read(_record(layout, name)).studies[name]
    except (OSError, ValueError, KeyError, TypeError):
        return StagedStudy()


def _tasks(jobs: dict[str, Job], ids: dict[str, str]) -> dict[str, Task]:
    """Return the tasks for these jobs. A marker's path holds the cases' names, for Snakemake to show."""
    tasks = {}
    for keys in make_batches(jobs):
        names = "+".join(file_stem(ids[key]) for key in keys)
        names = names if len(names) <= 160 else f"{file_stem(ids[keys[0]])}+{len(keys) - 1}-more"
        size = jobs[keys[0]].size if len(keys) == 1 else "batch"
        marker = f"{size}/{names}/{hashlib.sha256(' '.join(keys).encode()).hexdigest()[:16]}"
        mem_mb = 600 + round(max(jobs[key].megabytes for key in keys))
        tasks[marker] = Task(keys, [ids[key] for key in keys], [jobs[key].seconds for key in keys], mem_mb)
    return tasks


def stage(plans: Sequence[StudyPlan], layout: Layout, everything: bool = False, before: Staged | None = None) -> Staged:
    """Return what these studies need. With `everything`, also the simulations that the cache holds.

    `before` holds studies of the same run that were staged earlier. No simulation is in two tasks.
    """
    staged = Staged(dict(before.studies) if before else {})
    finished = layout.finished()
    for plan in plans:
        name = plan.study.name
        folder = layout.root / name
        last = _last_staging(layout, name)
        jobs = {job.key: job for job in plan.jobs.values()}
        sources = {path: hashlib.sha256(Path(path).read_bytes()).hexdigest() for path in plan.study.paths}
        study = StagedStudy(plan.digest, plan.study.map, len(jobs), sources)
        study.has_tables = last.digest == plan.digest and jobs.keys() <= finished and _has_tables(folder, plan.digest)
        if study.has_tables and not everything:
            # The same inputs as before, or Snakemake's own triggers would rerun it.
            study.tasks = last.tasks
        else:
            wanted = {key: job for key, job in jobs.items() if everything or key not in finished}
            study.tasks = {marker: task for marker, task in staged.tasks.items() if wanted.keys() & set(task.keys)}
            shared = {key for task in study.tasks.values() for key in task.keys}
            ids = {job.key: id_ for id_, job in plan.jobs.items()}
            study.tasks |= _tasks({key: job for key, job in wanted.items() if key not in shared}, ids)
        study.changed = [path for path, digest in sources.items() if last.sources.get(path) != digest]
        with suppress(OSError):
            study.has_report = study.has_tables and (folder / DRAWN).read_text() == drawing_digest(plan.digest)
        staged.studies[name] = study
    return staged

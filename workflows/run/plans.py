"""A study with its jobs, under a hash of all that its results depend on. Snakemake finds that hash in its paths."""

from __future__ import annotations

import hashlib
import json
import os
import pickle
import time
import uuid
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from glazing import InputError
from workflows.run.code import PACKAGES, ROOT, fingerprint
from workflows.run.execution import is_sound
from workflows.run.jobs import Job, study_jobs
from workflows.run.layout import Layout
from workflows.run.tasks import make_tasks
from workflows.show.console import say
from workflows.study.cases import Study
from workflows.study.values import at
from workflows.tables.files import CASE_FILES, MANIFEST, checksum, write_if_changed

#: Tells the processes that a run starts which studies it has planned: {results folder: {study: digest}}, as JSON.
PLANNED_VARIABLE = "PANEBENCH_PLANNED"


@cache
def _code_digest() -> str:
    files = (file for package in PACKAGES for file in sorted((ROOT / package).rglob("*")))
    code = (file.read_bytes() for file in files if file.suffix in (".py", ".html", ".css", ".js", ".csv"))
    return hashlib.sha256(b"".join(code)).hexdigest()


class Outline(NamedTuple):
    """What the rules need to know of a plan. It is read much faster than the cases."""

    digest: str
    is_map: bool = False
    #: The study file and the files that it names.
    sources: tuple[str, ...] = ()
    tasks: tuple[str, ...] = ()


def _damage(folder: Path) -> str | None:
    """Return the name of a file of these results that is no longer as it was written."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        fields = [case[kind] for case in manifest["cases"].values() for kind in CASE_FILES if kind in case]
        missing = [name for name in (*fields, *manifest["checksums"]) if not (folder / name).is_file()]
        changed = (name for name, written in manifest["checksums"].items() if checksum(folder / name) != written)
        return missing[0] if missing else next(changed, None)
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return MANIFEST


@dataclass(frozen=True)
class StudyPlan:
    study: Study
    #: By the id of the case.
    jobs: dict[str, Job]
    #: A hash of the code that the simulations run.
    solver: str
    digest: str

    @classmethod
    def of(cls, study: Study) -> StudyPlan:
        jobs = study_jobs(study)
        keys = {id_: job.key for id_, job in jobs.items()}
        content = [_code_digest(), study.name, study.text, study.files, study.tolerance_pct, keys]
        solver = fingerprint(*sorted({name for job in jobs.values() for name in job.modules})) if jobs else "not used"
        return cls(study, jobs, solver, hashlib.sha256(json.dumps(content).encode()).hexdigest()[:20])

    def _discard_damaged(self, layout: Layout) -> None:
        """Delete what Snakemake would take as done, though it cannot be used."""
        name = self.study.name
        for id_, job in self.jobs.items():
            if layout.result(job.key).exists() and not is_sound(job.key, layout):
                say(f"{name}, {id_}: the stored simulation is damaged or met a passing fault, and is run again.")
                layout.result(job.key).unlink()
        token, folder = layout.token(name, self.digest), layout.root / name
        if token.exists() and (damaged := _damage(folder)):
            if (folder / damaged).exists():
                say(f"{folder / damaged} is not as it was written, so the tables are made again.")
            token.unlink()

    def _request_token(self, layout: Layout) -> None:
        """Date the request after all results if the token is missing, and before them if it is there."""
        name = self.study.name
        # Its content is new each time, or Snakemake would know it by its checksum.
        write_if_changed(request := layout.request(name, self.digest), uuid.uuid4().hex)
        newest = max([time.time(), *(path.lstat().st_mtime for path in (layout.root / name).glob("*"))])
        os.utime(request, (0, 0) if layout.token(name, self.digest).exists() else (newest + 1, newest + 1))

    def prepare(self, layout: Layout) -> Outline:
        """Store the plan and its tasks for the steps."""
        self._discard_damaged(layout)
        self._request_token(layout)
        finished, tasks = layout.finished(), list(make_tasks(self.jobs))
        for task in tasks:
            write_if_changed(layout.task(task.name), pickle.dumps(task))
            # A batch is done if its simulations are, whichever batches ran them.
            if len(task.jobs) > 1 and all(job.key in finished for job in task.jobs.values()):
                write_if_changed(layout.result(task.name), "")
            elif len(task.jobs) > 1:
                layout.result(task.name).unlink(missing_ok=True)
        outline = Outline(self.digest, self.study.map, self.study.paths, tuple(task.name for task in tasks))
        write_if_changed(layout.outline(self.study.name, self.digest), json.dumps(outline))
        # Pickled, so that windows share their layers and spectra.
        write_if_changed(layout.plan(self.study.name, self.digest), pickle.dumps((self, layout)))
        return outline

    @staticmethod
    def read(path: Path) -> tuple[StudyPlan, Layout]:
        """Return a stored plan, with its results folder. Every run writes it anew before it is read."""
        plan, layout = pickle.loads(path.read_bytes())
        return plan, layout


def plan_studies(studies: Iterable[tuple[str, Study]]) -> list[StudyPlan]:
    """Return a plan for each study, given with its place. Raises `InputError` before anything is written."""
    plans = []
    places: dict[str, str] = {}
    for place, study in studies:
        if (other := places.setdefault(study.name.casefold(), place)) != place:
            raise InputError(
                f"{place} and {other} are both named {study.name!r}; their results would overwrite each other"
            )
        with at(place):
            plans.append(StudyPlan.of(study))
    return plans

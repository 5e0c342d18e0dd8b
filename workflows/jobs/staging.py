"""Turn study files into the small files that Snakemake's rules depend on.

Each is rewritten only when its content changes. So a step reruns exactly when its cases or its code have changed.
"""

from __future__ import annotations

import fcntl
import hashlib
import json
import pickle
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from pydantic import TypeAdapter

import correlations
import glazing
import workflows
from glazing import InputError
from workflows.inputs.model import Study
from workflows.jobs.batches import make_batches
from workflows.jobs.execution import PROGRESS
from workflows.jobs.keys import Job, solver_fingerprint
from workflows.studies.bundled import load_study, study_name, study_paths
from workflows.tables.files import CACHE, RESULTS, write_if_changed, write_text
from workflows.tables.stored import MANIFEST

DRAWING_CODE = {"figures", "report", "figures.py"}
#: What the Snakefile needs to know. Cluster jobs read it too.
STAGED = CACHE / "staged.json"


@dataclass(frozen=True)
class Plan:
    study: Study
    #: The key of each case's job.
    keys: dict[str, str]
    solver: str
    code: str


def plan_path(name: str) -> Path:
    return CACHE / "plans" / f"{name}.pickle"


def job_path(key: str) -> Path:
    return CACHE / "jobs" / f"{key}.json"


def read_plan(path: Path) -> Plan:
    """Pickled, so that windows share their layers and spectra. Every run writes it anew before it is read."""
    plan: Plan = pickle.loads(path.read_bytes())
    return plan


def read_job(path: Path) -> Job:
    return TypeAdapter(Job).validate_json(path.read_bytes())


def _code_digest(drawing: bool) -> str:
    digest = hashlib.sha256()
    for package in (workflows, correlations, glazing, sys.modules["cfd"]):
        root = Path(package.__file__ or "").parent
        for file in sorted(root.rglob("*")):
            if (
                file.suffix in (".py", ".html", ".css", ".js")
                and bool(DRAWING_CODE & {*file.relative_to(root).parts}) == drawing
            ):
                digest.update(file.read_bytes())
    return digest.hexdigest()[:16]


def prepare(paths: list[Path]) -> list[tuple[Study, dict[str, Job]]]:
    """Read and check every study. Nothing is written."""
    from workflows.inputs.load import at
    from workflows.jobs.planning import study_jobs

    prepared, seen = [], dict[str, Path]()
    for path in paths:
        study = load_study(path)
        if (other := seen.setdefault(study.name.casefold(), path)) != path:
            raise InputError(
                f"{path} and {other} are both named {study.name!r}; their results would overwrite each other"
            )
        with at(str(path)):
            prepared.append((study, study_jobs(study)))
    return prepared


def stored_names(paths: list[Path], every: bool) -> list[str]:
    """The studies to redraw. Only their names are read, so stored results outlive the files they came from."""
    found = sorted(path.parent.name for path in RESULTS.glob(f"*/{MANIFEST}"))
    return found if every and found else [study_name(path) for path in paths]


def stage(prepared: list[tuple[Study, dict[str, Job]]]) -> dict[str, Any]:
    """Write the plans and jobs. Returns each study's job keys, the batches, and each job's needs."""
    staged: dict[str, Any] = {"studies": {}, "jobs": {}, "maps": [study.name for study, _ in prepared if study.map]}
    jobs_adapter, code = TypeAdapter(Job), _code_digest(drawing=False)
    for study, jobs in prepared:
        keys = {id_: job.key for id_, job in jobs.items()}
        write_if_changed(
            plan_path(study.name), pickle.dumps(Plan(study, keys, solver_fingerprint() if jobs else "not used", code))
        )
        staged["studies"][study.name] = sorted(set(keys.values()))
        for id_, job in jobs.items():
            write_if_changed(job_path(job.key), jobs_adapter.dump_json(job).decode())
            staged["jobs"][job.key] = {"id": id_, "seconds": job.seconds, "mem_mb": 600 + round(job.megabytes)}
    staged["batches"] = make_batches(job for _, jobs in prepared for job in jobs.values())
    # The marker of an earlier batch says nothing about results that are missing now.
    shutil.rmtree(CACHE / "batches", ignore_errors=True)
    shutil.rmtree(PROGRESS, ignore_errors=True)
    write_if_changed(CACHE / "drawing-code.txt", _code_digest(drawing=True))
    write_text(STAGED, json.dumps(staged))
    return staged


def stage_drawing(names: list[str]) -> dict[str, Any]:
    """For redrawing alone, which needs no plans or jobs."""
    staged: dict[str, Any] = {"studies": {name: [] for name in names}, "jobs": {}, "batches": {}, "maps": []}
    write_text(STAGED, json.dumps(staged))
    return staged


def lock_folder() -> IO[str]:
    """Wait for any other run in this folder. The system drops the lock when its holder dies, however it dies."""
    CACHE.mkdir(parents=True, exist_ok=True)
    file = (CACHE / "lock").open("a")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        print(f"Another run is using {RESULTS}/. Waiting for it to finish.", file=sys.stderr, flush=True)
        fcntl.flock(file, fcntl.LOCK_EX)
    return file


_held: list[IO[str]] = []


def for_snakefile(config: dict[str, Any], remote: bool) -> dict[str, Any]:
    """What `panebench run` has staged; or, under bare Snakemake, the studies of `config`, staged now."""
    if remote or "staged" in config:
        return dict(json.loads(STAGED.read_text()))
    named = config.get("study", [])
    try:
        prepared = prepare(study_paths([str(name) for name in (named if isinstance(named, list) else [named])]))
    except InputError as error:
        print(f"panebench: {error}", file=sys.stderr)
        sys.exit(2)
    if not _held:
        _held.append(lock_folder())
    return stage(prepared)

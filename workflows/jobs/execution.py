"""Running one CFD job, and reading its small result file back."""

from __future__ import annotations

import json
import os
import shutil
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from cfd import CavityResult, SectionResult, solve_cavity, solve_window
from cfd.results import EdgeResult, GapResult, GridValue
from workflows.jobs.compiling import ensure_compiled
from workflows.jobs.keys import Job, snapshot_path
from workflows.tables.files import CACHE, replacing, write_text
from workflows.tables.vocabulary import Status

#: A long job keeps its latest word here, for `panebench run` to show.
PROGRESS = CACHE / "progress"


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def solve(
    job: Job, progress: Callable[[str], None], checkpoints: Path, threads: int = 1
) -> CavityResult | SectionResult:
    """A 3-D run is kept under `checkpoints` until it is finished."""
    ensure_compiled(job.solvers, progress)
    # The key takes a fingerprint of the code, which costs more than a steady cavity.
    checkpoint = checkpoints / job.key if "3d" in job.solvers else None
    settings: dict[str, Any] = {"progress": progress, "threads": threads, "checkpoint": checkpoint}
    result: CavityResult | SectionResult
    if job.cavity:
        result = solve_cavity(job.cavity, job.resolution, **settings)
    else:
        assert job.section is not None
        result = solve_window(job.section, job.resolution, **settings)
    if checkpoint:
        shutil.rmtree(checkpoint, ignore_errors=True)
    return result


def run(job: Job, path: Path) -> None:
    """Write the fields, then the result: the job is done once the result exists."""
    note = PROGRESS / f"{path.stem}.txt"
    result = solve(job, lambda sentence: write_text(note, sentence), CACHE / "checkpoints")
    note.unlink(missing_ok=True)
    try:
        text = json.dumps(asdict(replace(result, fields=None, snapshot=None)), allow_nan=False)
    except ValueError:
        result = type(result)(status=Status.FAILED, reason="the solution is not finite", seconds=result.seconds)
        text = json.dumps(asdict(result))
    if result.fields:
        with replacing(path.with_suffix(".vtu")) as temporary:
            result.fields.write_vtu(temporary)
    if result.snapshot:
        with replacing(snapshot_path(path.with_suffix(".vtu"))) as temporary:
            result.snapshot.write_vtu(temporary)
    write_text(path, text)


def _result(data: dict[str, Any]) -> CavityResult | SectionResult:
    data["others"] = [_result(other) for other in data["others"]]
    data["grids"] = [GridValue(**grid) for grid in data["grids"]]
    if "gaps" in data:
        for name, kind in (("gaps", GapResult), ("unlit_gaps", GapResult), ("edges", EdgeResult)):
            data[name] = [kind(**item) for item in data.get(name, [])]
        return SectionResult(**data)
    return CavityResult(**data)


def read_result(path: Path) -> CavityResult | SectionResult:
    return _result(json.loads(path.read_text()))

"""Running one CFD job, and reading its small result file back."""

from __future__ import annotations

import json
import os
import platform
import shutil
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from cfd import CavityResult, SectionResult
from cfd.results import (
    ChamberResult,
    EdgeResult,
    FlowRecord,
    FrameResult,
    GapResult,
    GridValue,
    Sensitivity,
    Simulation,
    Status,
)
from cfd.solve import problem_of
from cfd.solvers.planning import Controls, Physics, Plan
from workflows.run.compiling import ensure_compiled
from workflows.run.jobs import Job
from workflows.run.layout import Layout
from workflows.tables.files import replacing, write_text

LIBRARIES = ("panebench", "fipy", "numpy", "scipy", "numba", "scikit-fem")
#: A job that meets a passing fault is tried this often in one run.
ATTEMPTS = 2
#: The class of each part of a result. None: the result's own.
_PARTS: dict[str, Any] = {"others": None, "grids": GridValue, "gaps": GapResult, "unlit_gaps": GapResult}
_PARTS |= {"edges": EdgeResult, "record": FlowRecord, "plan": Plan, "physics": Physics, "sensitivity": Sensitivity}
_PARTS |= {"chambers": ChamberResult}


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def solve(job: Job, progress: Callable[[str], None], checkpoints: Path, threads: int = 1) -> Simulation:
    """Simulate a job, as yet without evidence. A 3-D run is kept under `checkpoints` until it is finished."""
    ensure_compiled(job.solvers, progress)
    # The key takes a fingerprint of the code, which costs more than a steady cavity.
    checkpoint = checkpoints / job.key if "3d" in job.solvers else None
    controls = Controls(progress, threads=threads, checkpoint=checkpoint)
    result: Simulation = problem_of(job.case).simulate(job.resolution, controls)
    if checkpoint and not result.may_pass:
        shutil.rmtree(checkpoint, ignore_errors=True)
    return result


@dataclass
class Cached:
    """A result without its fields, and the versions of the libraries that made it."""

    result: Simulation
    versions: dict[str, str]


def library_versions() -> dict[str, str]:
    from importlib.metadata import version

    return {"python": platform.python_version()} | {name: version(name) for name in LIBRARIES}


def _plain(result: Simulation) -> dict[str, Any]:
    """Return a result without its fields. Raises `ValueError` if a number of it is not finite."""
    plain = asdict(replace(result, fields=None, mean_fields=None, snapshot=None))
    json.dumps(plain, allow_nan=False)
    return plain


def run(job: Job, layout: Layout) -> None:
    """Simulate a job into the cache. The fields come first: the job is done once its result exists."""
    note = layout.progress / f"{job.key}.txt"
    for _ in range(ATTEMPTS):
        result = solve(job, lambda sentence: write_text(note, sentence), layout.cache / "checkpoints")
        if not result.may_pass:
            break
    note.unlink(missing_ok=True)
    try:
        plain = _plain(result)
    except ValueError:
        result = type(result)(status=Status.FAILED, reason="the solution is not finite", seconds=result.seconds)
        plain = _plain(result)
    sizes = {}
    for kind, fields in (("", result.fields), (".mean", result.mean_fields), (".3d", result.snapshot)):
        (path := layout.fields(job.key, kind)).unlink(missing_ok=True)
        if fields:
            with replacing(path) as temporary:
                fields.write_vtu(temporary)
            sizes[kind] = path.stat().st_size
    write_text(layout.result(job.key), json.dumps({"result": plain, "versions": library_versions(), "sizes": sizes}))


def is_sound(key: str, layout: Layout) -> bool:
    """Return whether the cache holds a job's result and fields whole, and no passing fault spoilt them."""
    try:
        data = json.loads(layout.result(key).read_bytes())
        is_whole = all(layout.fields(key, kind).stat().st_size == size for kind, size in data["sizes"].items())
        return is_whole and not data["result"]["may_pass"]
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _built(kind: Any, data: Any) -> Any:
    """Return a result, or a part of one, from its JSON."""
    if not isinstance(data, dict):
        return data and [_built(kind, item) for item in data]
    plain = {name: value for name, value in data.items() if not name.endswith("evidence")}
    return kind(**plain | {name: _built(part or kind, data[name]) for name, part in _PARTS.items() if name in data})


def read_result(key: str, layout: Layout) -> Cached:
    data = json.loads(layout.result(key).read_bytes())
    kind = SectionResult if "gaps" in data["result"] else FrameResult if "l2d" in data["result"] else CavityResult
    return Cached(_built(kind, data["result"]), data["versions"])

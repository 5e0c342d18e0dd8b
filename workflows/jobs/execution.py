"""Running one CFD job, and reading its small result file back."""

from __future__ import annotations

import json
from dataclasses import asdict, replace
from pathlib import Path

from cfd import CavityResult, SectionResult, solve_cavity, solve_window
from cfd.results import GapResult, GridValue
from workflows.jobs.keys import Job
from workflows.results.files import replacing, write_text


def solve(job: Job) -> CavityResult | SectionResult:
    if job.cavity:
        return solve_cavity(job.cavity, job.resolution)
    assert job.section is not None
    return solve_window(job.section, job.resolution)


def run(job: Job, path: Path) -> None:
    """Write the fields, then the result: the job is done once the result exists."""
    result = solve(job)
    try:
        text = json.dumps(asdict(replace(result, fields=None)), allow_nan=False)
    except ValueError:
        result = type(result)(status="failed", reason="the solution is not finite", seconds=result.seconds)
        text = json.dumps(asdict(result))
    if result.fields:
        with replacing(path.with_suffix(".vtu")) as temporary:
            result.fields.write_vtu(temporary)
    write_text(path, text)


def read_result(path: Path) -> CavityResult | SectionResult:
    data = json.loads(path.read_text())
    data["grids"] = [GridValue(**grid) for grid in data["grids"]]
    if "gaps" in data:
        return SectionResult(**data | {"gaps": [GapResult(**gap) for gap in data["gaps"]]})
    return CavityResult(**data)

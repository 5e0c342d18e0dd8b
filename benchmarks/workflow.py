"""The workflow's own cost: two cores, many small cases, a study with nothing to do, and the quick commands."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from pathlib import Path

import numpy as np

from benchmarks.measuring import PANEBENCH, command_time, report
from workflows.run import execution
from workflows.run.bundled import load_study
from workflows.run.jobs import study_jobs
from workflows.run.layout import Layout


@contextmanager
def _study(cavities: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        (Path(name) / "study.yaml").write_text(f"fields: false\ncavities: [{cavities}]\n")
        yield Path(name)


def cores() -> None:
    if (os.cpu_count() or 1) < 2:
        print("Two cores: skipped on this machine")
        return
    runs: dict[int, list[tuple[float, float]]] = {1: [], 2: []}
    # In this order, so that a steady drift of the machine's speed cancels.
    for count in (2, 1, 1, 2):
        with _study("{rayleigh: [7e3, 8e3, 9e3, 1e4, 1.1e4, 1.2e4], aspect_ratio: [40, 60, 80], model: 2d}") as folder:
            before = os.times()
            wall = command_time([*PANEBENCH, "run", "study.yaml", "--cores", str(count)], folder, 1)
            runs[count].append((wall, sum(os.times()[2:4]) - sum(before[2:4])))
    (one, work), (two, shared_work) = (np.mean(runs[count], axis=0) for count in (1, 2))
    report(f"18 tall cavities; {one:.0f} s on one core and {two:.0f} s on two", one / two, 1.8)
    print(f"    {shared_work / two:.2f} cores were busy, and needed {shared_work / work:.2f}× the processor time")


def sweep() -> None:
    with _study("{rayleigh: {from: 100, to: 1000, count: 200}, aspect_ratio: 5}") as folder:
        seconds = command_time([*PANEBENCH, "run", "study.yaml", "--until", "tables"], folder, 1)
    print(f"200 steady cavities on one core, from file to tables: {seconds:.3g} s")


def idle() -> None:
    seconds = []
    for count in (100, 1000):
        with _study(f"{{rayleigh: {{from: 100, to: 1000, count: {count}}}, aspect_ratio: 5}}") as folder, chdir(folder):
            # Only the check for work is timed, so one real result stands in for them all.
            first, *rest = study_jobs(load_study(Path("study.yaml"))).values()
            execution.run(first, Layout())
            for job in rest:
                shutil.copyfile(Layout().result(first.key), Layout().result(job.key))
                shutil.copyfile(Layout().fields(first.key), Layout().fields(job.key))
            command_time([*PANEBENCH, "run", "study.yaml"], folder, 1)
            seconds.append(command_time([*PANEBENCH, "run", "study.yaml"], folder, 2))
    report("1,000 cavities, nothing left to do", seconds[1], 20, " s", at_most=True)
    report("The same, over 100 cavities", seconds[1] / seconds[0], 10, at_most=True)


def start() -> None:
    for words in ("window 4-16-4", "ranges 4-16-4", "ranges --rayleigh 1e4 --aspect-ratio 40", "--help"):
        report(f"panebench {words}", command_time([*PANEBENCH, *words.split()], repeats=5), 0.7, " s", at_most=True)

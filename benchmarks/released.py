"""Whole commands beside the same ones of the released commit, whose Python `PANEBENCH_RELEASED` names."""

from __future__ import annotations

import csv
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path

from benchmarks.measuring import PANEBENCH, command_time, report
from benchmarks.stacks import HEADER, rows

WARM_UP = "cavity --rayleigh 1e4 --aspect-ratio 1 --resolution draft"
WIDTHS = "cfd: false\nwindows: [{build_up: 4-16Ar-4LE, spacer: warm-edge, gap_mm: {from: 6, to: 35, step: 1}}]\n"


@cache
def _folder(python: str) -> tempfile.TemporaryDirectory[str]:
    """Return one side's folder. It lasts, so that `drawing` finds the simulations that `default` has run."""
    return tempfile.TemporaryDirectory()


def _compare(work: str, target: float, *commands: str, files: dict[str, str] | None = None, keep: bool = False) -> None:
    """Time the last of these commands, by each side in a folder of its own. `keep` spares earlier results."""
    if not (released := os.environ.get("PANEBENCH_RELEASED")):
        print(f"{work}: skipped; set PANEBENCH_RELEASED to the Python of the released installation")
        return
    seconds = []
    for python in (released, sys.executable):
        folder = Path(_folder(python).name)
        if not keep:
            shutil.rmtree(folder / "results", ignore_errors=True)
        for file, text in (files or {}).items():
            (folder / file).write_text(text, encoding="utf-8")
        times = [command_time([python, *PANEBENCH[1:], *words.split()], folder, 1) for words in commands]
        seconds.append(times[-1])
    report(f"{work}; {seconds[0]:.3g} s against {seconds[1]:.3g} s", seconds[0] / seconds[1], target)


def _window(words: str, target: float) -> None:
    _compare(f"window {words}", target, WARM_UP, f"{WARM_UP} --model 3d --span 1", f"window {words} --cfd")


def upright() -> None:
    _window("4-16Ar-4LE", 3)


def skylight() -> None:
    _window("4-16Ar-4LE --tilt 30", 2)


def triple() -> None:
    _window("4LE-16Ar-4-16Ar-4LE", 2)


def default() -> None:
    _compare("The default run, on two cores", 1 / 0.6, WARM_UP, f"{WARM_UP} --model 3d --span 1", "run")


def widths() -> None:
    _compare("30 gap widths with a spacer", 4, "run s.yaml --until tables", files={"s.yaml": WIDTHS})


def _stacks() -> dict[str, str]:
    with tempfile.TemporaryFile("w+", newline="") as file:
        csv.writer(file).writerows([HEADER, *rows()])
        file.seek(0)
        return {"s.yaml": "cfd: false\nwindows: stacks.csv\n", "stacks.csv": file.read()}


def tables() -> None:
    _compare("10,000 stacks, to their tables", 2, "run s.yaml --until tables", files=_stacks())


def many() -> None:
    _compare("10,000 stacks, to the report", 2.5, "run s.yaml", files=_stacks())


def drawing() -> None:
    _compare("Drawing the study cavities", 2, "run cavities", "run figures cavities", keep=True)

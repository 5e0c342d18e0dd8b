"""Whole commands beside the same ones of another commit. Both sides use this Python and its libraries."""

from __future__ import annotations

import compileall
import csv
import io
import os
import shutil
import subprocess
import tarfile
import tempfile
import time
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from benchmarks.measuring import PANEBENCH, report
from benchmarks.stacks import HEADER, rows

ROOT = Path(__file__).parents[1]
#: Small cases that between them compile every loop.
COMPILING = (
    "cavity --rayleigh 1e4 --aspect-ratio 1 --resolution draft",
    "cavity --rayleigh 1e4 --aspect-ratio 1 --resolution draft --model 3d --span 1",
    "cavity --rayleigh 1e6 --aspect-ratio 10 --resolution draft --model rans",
)
MOST_MEMORY = 1.25


class Cost(NamedTuple):
    seconds: float
    #: Of the largest process.
    peak_memory: int


@dataclass
class Side:
    """One commit's code, and a folder with its results and its compiled loops."""

    code: Path
    folder: Path

    def run(self, words: str) -> Cost:
        cache = str(self.folder / "cache")
        environment = os.environ | {"PYTHONPATH": str(self.code), "NUMBA_CACHE_DIR": cache, "XDG_CACHE_HOME": cache}
        start = time.perf_counter()
        with tempfile.TemporaryFile() as log:
            process = subprocess.Popen(
                [*PANEBENCH, *words.split()], cwd=self.folder, env=environment, stdout=log, stderr=log
            )
            _, status, usage = os.wait4(process.pid, 0)
            if status:
                log.seek(0)
                raise RuntimeError(f"panebench {words} failed in {self.code}:\n{log.read().decode()[-2000:]}")
        return Cost(time.perf_counter() - start, usage.ru_maxrss)

    @cached_property
    def compiling_seconds(self) -> float:
        """How much longer the small cases take the first time."""
        return sum(self.run(words).seconds - self.run(words).seconds for words in COMPILING)


class Comparison:
    def __init__(self, commit: str, repeats: int, folder: Path) -> None:
        self._repeats = repeats
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder / "code", filter="data")
        compileall.compile_dir(folder / "code", quiet=1)
        self._sides = Side(folder / "code", folder / "theirs"), Side(ROOT, folder / "ours")
        with tempfile.TemporaryFile("w+", newline="") as file:
            csv.writer(file).writerows([HEADER, *rows()])
            file.seek(0)
            table = file.read()
        for side in self._sides:
            side.folder.mkdir()
            (side.folder / "stacks.csv").write_text(table, encoding="utf-8")
            (side.folder / "stacks.yaml").write_text("cfd: false\nwindows: stacks.csv\n", encoding="utf-8")

    def _compare(self, work: str, target: float, words: str, keep_results: bool = False) -> None:
        costs: list[list[Cost]] = [[], []]
        # In turn, because a shared machine's speed drifts.
        for _ in range(self._repeats):
            for side, its_costs in zip(self._sides, costs, strict=True):
                if not keep_results:
                    shutil.rmtree(side.folder / "results", ignore_errors=True)
                # An older commit would find its last redrawing done, and draw nothing.
                shutil.rmtree(side.folder / "results" / ".cache" / "redrawn", ignore_errors=True)
                its_costs.append(side.run(words))
        theirs, ours = map(min, costs)
        report(f"{work}; {theirs.seconds:.3g} s against {ours.seconds:.3g} s", theirs.seconds / ours.seconds, target)
        report("    Peak memory", ours.peak_memory / theirs.peak_memory, MOST_MEMORY, at_most=True)

    def _compiled(self) -> list[float]:
        return [side.compiling_seconds for side in self._sides]

    def compiling(self) -> None:
        theirs, ours = self._compiled()
        report(f"Compiling every solver; {theirs:.3g} s against {ours:.3g} s", theirs / ours, 2)

    def double(self) -> None:
        self._compiled()
        self._compare("window 4-16Ar-4LE --cfd", 2.5, "window 4-16Ar-4LE --cfd")

    def triple(self) -> None:
        self._compiled()
        self._compare("window 4LE-16Ar-4-16Ar-4LE --cfd", 3, "window 4LE-16Ar-4-16Ar-4LE --cfd")

    def tables(self) -> None:
        self._compare("10,000 stacks, to their tables", 2, "run stacks.yaml --until tables")

    def many(self) -> None:
        self._compare("10,000 stacks, to the report", 3, "run stacks.yaml")

    def default(self) -> None:
        self._compiled()
        self._compare("The default run, on two cores", 2, "run")

    def drawing(self) -> None:
        for side in self._sides:
            side.run("run cavities")
        self._compare("Drawing the study cavities", 2, "run figures cavities", keep_results=True)

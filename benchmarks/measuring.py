"""Timing, and the rule by which each program gets its cheapest accurate setting."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from glazing import Array

PANEBENCH = [sys.executable, "-P", "-m", "workflows.cli"]


class Run(NamedTuple):
    setting: str
    seconds: float
    value: float


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def command_time(words: list[str], folder: Path | None = None, repeats: int = 3) -> float:
    return best_time(lambda: subprocess.run(words, cwd=folder, capture_output=True, check=True), repeats)


def settled(setting: str, seconds: Array, values: Array, target: float, tolerance: float) -> Run:
    """Return the first sample from which the value stays within tolerance. No real run knows to stop so early."""
    outside = np.flatnonzero(~(np.abs(values / target - 1) <= tolerance))
    first = min(outside[-1] + 1, len(values) - 1) if len(outside) else 0
    return Run(setting, float(seconds[first]), float(values[-1]))


def cheapest(name: str, ladder: Iterable[Run], target: float, tolerance: float) -> Run | None:
    """Return the first setting that is accurate, and whose next finer one is too, so that luck does not count."""
    candidate = None
    for run in ladder:
        error = run.value / target - 1
        print(f"    {name}, {run.setting}: Nu {run.value:.4f} ({100 * error:+.3f} %), {run.seconds:.3g} s", flush=True)
        if not abs(error) <= tolerance:
            candidate = None
        elif candidate:
            return candidate
        else:
            candidate = run
    return None


def report(work: str, measured: float, target: float, unit: str = "×", at_most: bool = False) -> None:
    met = measured <= target if at_most else measured >= target
    print(
        f"{work}: {measured:.3g}{unit} (target {'≤' if at_most else '≥'} {target:g}{unit}:"
        f" {'met' if met else 'MISSED'})",
        flush=True,
    )


def report_ratio(work: str, peer: Run | None, ours: Run | None, target: float) -> None:
    if peer and ours:
        report(
            f"{work}; {peer.seconds:.3g} s ({peer.setting}) against {ours.seconds:.3g} s ({ours.setting})",
            peer.seconds / ours.seconds,
            target,
        )
    else:
        print(f"{work}: skipped; the peer is not installed, or one side never reached the accuracy")

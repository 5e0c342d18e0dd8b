"""The entry points. They import the solver late, time it, and turn a divergence into a result."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from cfd.cases import Cavity, Resolution, Section, require_choice
from cfd.results import CavityResult, Result, SectionResult

R = TypeVar("R", bound=Result)


def _timed(solve: Callable[[], R], kind: type[R]) -> R:
    start = time.perf_counter()
    try:
        # Trial steps may overflow; the solvers test their outcome.
        with np.errstate(all="ignore"):
            result = solve()
    except (ArithmeticError, np.linalg.LinAlgError, RuntimeError) as error:
        result = kind(status="failed", reason=str(error))
    return replace(result, seconds=time.perf_counter() - start)


def solve_cavity(cavity: Cavity, resolution: Resolution = "standard") -> CavityResult:
    """Simulate a cavity on three grids. Check the result's `status` before using its numbers."""
    require_choice("resolution", resolution, Resolution)
    if cavity.radiation:
        from cfd.section import solve_radiating_cavity as solve
    else:
        from cfd.cavity import solve
    return _timed(lambda: solve(cavity, resolution), CavityResult)


def solve_window(section: Section, resolution: Resolution = "standard") -> SectionResult:
    """Simulate a whole window's section on three grids. Check the result's `status` before using its numbers."""
    require_choice("resolution", resolution, Resolution)
    from cfd.section import solve_section

    return _timed(lambda: solve_section(section, resolution), SectionResult)

"""One time step: beside FiPy, on a larger grid, and against the memory's bandwidth."""

from __future__ import annotations

import tracemalloc

import numpy as np

from benchmarks.measuring import best_time, report
from cfd.numerics.grid import Axis, Grid
from cfd.solvers.fipy.newton import Newton
from cfd.solvers.flow import Flow, Walls
from cfd.solvers.planar.bdf2 import March
from cfd.solvers.planar.starts import disturbed
from cfd.solvers.planning import Physics

STEP = 1e-5
#: What one step reads and writes, in arrays of doubles, counted from `kernels.advance`.
SWEEPS = 56


def _flow(across: int, along: int) -> Flow:
    grid = Grid(Axis(np.linspace(0, 1, across + 1)), Axis(np.linspace(0, 10, along + 1)))
    return disturbed(Flow.at_rest(grid, Physics(1e4, 0.71, 90), Walls.isothermal(grid, False)), 0.01)


def _cost(flow: Flow) -> tuple[float, int]:
    """Return the seconds that a 2-D step takes, and the peak memory in bytes."""
    march = March(flow)
    march.take_steps(5, STEP)
    seconds = best_time(lambda: march.take_steps(200, STEP), 9) / 200
    tracemalloc.start()
    March(flow).take_steps(2, STEP)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak


def step() -> None:
    small, large, tall = _flow(24, 320), _flow(76, 1012), _flow(24, 3200)
    (seconds, memory), (more_seconds, more_memory) = _cost(small), _cost(large)
    plain = Newton(small)
    plain.step(small, small, STEP)
    theirs = best_time(lambda: plain.step(small, small, STEP))
    report(f"One step on 24×320; FiPy {1e3 * theirs:.3g} ms against {1e3 * seconds:.3g} ms", theirs / seconds, 100)
    for how, (other_seconds, other_memory) in (("finer", (more_seconds, more_memory)), ("taller", _cost(tall))):
        report(f"Ten times the cells, {how}, time for a step", other_seconds / seconds, 15, at_most=True)
        report(f"Ten times the cells, {how}, memory", other_memory / memory, 12, at_most=True)
    for flow, taken in ((small, seconds), (large, more_seconds)):
        source, target = np.ones((2, 12 * flow.grid.size))
        bandwidth = 2 * source.nbytes / best_time(lambda s=source, t=target: np.copyto(t, s), 200)  # type: ignore[misc]
        print(
            f"    {flow.grid.size} cells: {1e9 * taken / flow.grid.size:.1f} ns a cell and step; copying a working set"
            f" of that size at {bandwidth / 1e9:.0f} GB/s would allow {8e9 * SWEEPS / bandwidth:.1f} ns"
        )

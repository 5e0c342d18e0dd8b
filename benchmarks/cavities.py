"""Time to an accurate Nusselt number, beside OpenFOAM and FreeFem++."""

from __future__ import annotations

import shutil
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import openfoam
from benchmarks.measuring import PANEBENCH, Run, best_time, cheapest, command_time, report_ratio, settled
from cfd import Cavity, solve_cavity
from cfd.solvers import registry
from cfd.solvers.flow import Flow, Walls
from cfd.solvers.planar.bdf2 import March
from cfd.solvers.planar.equations import Equations
from cfd.solvers.planar.starts import noisy_start
from cfd.solvers.planning import Controls, GridPlan, Physics, Plan
from cfd.solvers.rans.pseudo_time import Rans

#: Le Quéré 1991; and Lartigue et al.'s 1.292 at Ra 10102, moved to Ra 1e4 along their curve.
SQUARE, TALL = 8.8252, 1.289
#: Short runs count with the best of this many, on both sides.
REPEATS = 3


def _ours(cavity: Cavity, *resolutions: str) -> Iterator[Run]:
    solve_cavity(Cavity(1e4, 1), "draft")  # loads the compiled kernels; `start` times that and the compilation
    for resolution in resolutions:
        results = [solve_cavity(cavity, resolution) for _ in range(REPEATS)]  # type: ignore[arg-type]
        yield Run(resolution, min(result.seconds for result in results), results[0].nusselt or np.nan)


def _freefem() -> Iterator[Run]:
    for cells in (8, 10, 12, 14, 16, 20, 24):
        words = ["FreeFem++-nw", "-v", "0", str(Path(__file__).with_name("square.edp")), str(cells)]
        output = subprocess.run(words, capture_output=True, text=True, check=True).stdout
        yield Run(f"FreeFem++ {cells}²", command_time(words, repeats=1), float(output.split()[-1]))


def square() -> None:
    peers = []
    if shutil.which("FreeFem++-nw"):
        peers.append(cheapest("FreeFem++", _freefem(), SQUARE, 1e-3))
    if openfoam.installed():
        cases = (openfoam.Case(1e6, 1, (n, n), (12, 12), 10 * n, 40) for n in (32, 40, 48, 64, 80, 96))
        ladder = (
            min(settled(f"OpenFOAM {c.cells[0]}²", *openfoam.history(c), SQUARE, 1e-3) for _ in range(REPEATS))
            for c in cases
        )
        peers.append(cheapest("OpenFOAM", ladder, SQUARE, 1e-3))
    peer = min(filter(None, peers), key=lambda run: run.seconds, default=None)
    ours = cheapest("panebench", _ours(Cavity(1e6, 1), "standard", "fine"), SQUARE, 1e-3)
    report_ratio("Square, Ra 1e6, Nu to 0.1 %, solver", peer, ours, 12)
    whole = command_time([*PANEBENCH, "cavity", "--rayleigh", "1e6", "--aspect-ratio", "1"])
    report_ratio("The same, whole command", peer, Run("standard", whole, 0), 1)


def _conduction(plan: Plan, level: int) -> Flow:
    """Return the gas at rest, on the plan's grid of any level."""
    solver = registry.create(plan, Controls())
    solver.grid_plans = [GridPlan.at_level(solver.grid_plans[0].across, solver.grid_plans[0].along, level)]
    return solver.at_rest(0, fixed_lids=False)


def _one_march(level: int) -> Run:
    start = time.perf_counter()
    seconds = []
    values = []
    plan = Plan(Physics(1e4, 0.71, 90), 40.0)
    march = March(noisy_start(_conduction(plan, level), plan, None))
    grid = march.flow.grid
    for _ in range(40):
        march.run(6 * plan.physics.buoyancy_time)
        seconds.append(time.perf_counter() - start)
        values.append(march.flow.nusselt)
    return settled(f"{grid.x.n}×{grid.y.n}", np.array(seconds), np.array(values), TALL, 0.01)


def tall() -> None:
    """Time a tall 2-D gap.

    The two sides may settle on different counts of cells, so OpenFOAM is held to its own extrapolated Nu.
    """
    peer = None
    if openfoam.installed():
        grids = ((16, 320), (20, 440), (24, 560))
        runs = [openfoam.history(openfoam.Case(1e4, 40, grid, (2, 1), 240, 40, step=48 / grid[1])) for grid in grids]
        coarser, finest = (values[-1] for _, values in runs[1:])
        limit = finest + (finest - coarser) / ((grids[2][1] / grids[1][1]) ** 2 - 1)
        print(f"    OpenFOAM extrapolates to Nu {limit:.4f}")
        ladder = (settled(f"OpenFOAM {x}×{y}", *run, limit, 0.01) for (x, y), run in zip(grids, runs, strict=True))
        peer = cheapest("OpenFOAM", ladder, limit, 0.01)
    ours = cheapest("panebench", _ours(Cavity(1e4, 40, model="2d"), "draft", "standard", "fine"), TALL, 0.01)
    report_ratio("A = 40, Ra 1e4, Nu to 1 %, with our three grids and uncertainty", peer, ours, 20)
    alone = cheapest("panebench", map(_one_march, (3, 4, 6, 9)), TALL, 0.01)
    report_ratio("The same on one grid, stopped as early as the peer", peer, alone, 20)


def turbulent() -> None:
    """Time Launder–Sharma on grids of one size, each until Nu stays within 1 % of its own final value."""
    cavity = Cavity(0.86e6, 28.6, model="launder-sharma")
    physics = Physics(0.86e6, 0.71, 90)
    whole = best_time(lambda: solve_cavity(cavity), 2)  # this loads the compiled kernels too
    start = time.perf_counter()
    seconds = []
    values = []
    flow, finer = (_conduction(Plan(physics, 28.6, solver="rans"), level) for level in (2, 4))
    coarse, grid = flow.grid, finer.grid
    # As in every run of ours, a coarser grid gives the start. Its time counts.
    flow = (
        Rans(Equations(coarse, False), "launder-sharma").solve(flow, 0.1).last.on(grid, Walls.isothermal(grid, False))
    )
    rans = Rans(Equations(grid, False), "launder-sharma")
    for _ in range(12):
        flow = rans.iterate(flow)
        seconds.append(time.perf_counter() - start)
        values.append(flow.nusselt)
    size = f"{grid.x.n}×{grid.y.n}"
    ours = settled(size, np.array(seconds), np.array(values), values[-1], 0.01)
    peer = None
    if openfoam.installed():
        runs = []
        for relaxation in ((0.15, 0.7, 0.9), (0.2, 0.7, 0.9)):
            case = openfoam.Case(
                0.86e6, 28.6, (grid.x.n, grid.y.n), (14, 30), 3000, 150, turbulent=True, relaxation=relaxation
            )
            try:
                times, nusselt = openfoam.history(case)
            except RuntimeError:
                continue  # too bold a relaxation
            if np.ptp(nusselt[-30:]) > 0.01 * nusselt[-1]:
                continue  # it never settled
            runs.append(settled(f"OpenFOAM {size}, relaxation {relaxation}", times, nusselt, nusselt[-1], 0.01))
            print(f"    {runs[-1].setting}: Nu {nusselt[-1]:.3f}, {runs[-1].seconds:.3g} s")
        peer = min(runs, key=lambda run: run.seconds, default=None)
    print(f"    panebench {size}: Nu {ours.value:.3f}; all three standard grids take {whole:.3g} s")
    report_ratio("Betts and Bokhari's cavity, Nu settled to 1 %", peer, ours, 10)

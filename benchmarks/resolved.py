"""The 3-D solver: its step beside OpenFOAM's and the machine's limits, and whole answers."""

from __future__ import annotations

import os
import tracemalloc

import numpy as np

from benchmarks import openfoam
from benchmarks.measuring import best_time, report
from cfd import Cavity, Section, solve_cavity, solve_window
from cfd.numerics.grid import Axis, Grid
from cfd.solvers.flow import Walls
from cfd.solvers.periodic3d.layout import THETA
from cfd.solvers.periodic3d.mesh import Box
from cfd.solvers.periodic3d.runge_kutta import Simulation
from cfd.solvers.planning import Physics
from correlations import solve_windows
from glazing import Spacer, Window, parse_build_up

RAYLEIGH, HEIGHT, CELLS, SPAN = 2e4, 40.0, (16, 320, 16), 4.0
#: The simulated time of one run by the peer, in buoyancy times.
PEER_RUN = 450
#: A flow in bursts takes ten times as long from one start as from another.
SEEDS = 7
#: Counted from `kernels`, for a cell and step: operations, and bytes to and from memory beyond the cache.
FLOPS, BYTES = 4 * 150 + 4 * (CELLS[0] + CELLS[2]) + 30, 100


def _simulation(cells: tuple[int, int, int], span: float = SPAN) -> Simulation:
    x = (1 + np.tanh(1.1 * np.linspace(-1, 1, cells[0] + 1)) / np.tanh(1.1)) / 2
    grid = Grid(Axis(x), Axis(np.linspace(0, HEIGHT, cells[1] + 1)))
    simulation = Simulation(Box(grid, span, cells[2]), Physics(RAYLEIGH, 0.71, 90), Walls.isothermal(grid, False))
    theta = simulation.field(THETA)[1:-1, 1:-1]
    noise = np.random.default_rng(0).standard_normal(theta.shape, np.float32)
    simulation.set_field(THETA, theta + 0.15 * np.sin(np.pi * grid.x.centres)[:, None].astype(np.float32) * noise)
    return simulation


def _peer_seconds_a_time(our_nusselt: float) -> float | None:
    """Return OpenFOAM's seconds for one buoyancy time, with the best setting whose Nu is within 2 % of ours."""
    if not openfoam.installed():
        return None
    paces = []
    for solver, correctors in (
        ("GAMG; smoother DIC; relTol 0.1", 2),
        ("GAMG; smoother GaussSeidel; relTol 0.2", 2),
        ("PCG; preconditioner DIC; relTol 0.2", 2),
    ):
        # Its convection is implicit, so it is given the same step as ours.
        case = openfoam.Case(
            RAYLEIGH,
            HEIGHT,
            CELLS[:2],
            (2.6, 1),
            6,
            6,
            0.125,
            pressure_solver=solver,
            correctors=correctors,
            span=(CELLS[2], SPAN),
        )
        try:
            seconds, nusselt = openfoam.history(case)
        except RuntimeError:
            continue
        pace = (seconds[-1] - seconds[2]) / 3
        print(f"    OpenFOAM, {solver}: {pace:.3g} s a buoyancy time; Nu {nusselt[-1]:.4f} at time 6", flush=True)
        if abs(nusselt[-1] / our_nusselt - 1) <= 0.02:
            paces.append(float(pace))
    return min(paces, default=None)


def _step_cost(cells: tuple[int, int, int]) -> tuple[float, int]:
    """Return the seconds that a 3-D step takes, and the peak memory in bytes."""
    tracemalloc.start()
    simulation = _simulation(cells)
    simulation.run(0.1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return best_time(lambda: simulation.take_steps(10, 0.01), 9) / 10, peak


def resolved() -> None:
    simulation = _simulation(CELLS)
    simulation.run(5.95)
    early = simulation.run(0.05).mean.nusselt
    peer = _peer_seconds_a_time(early)
    print(f"    panebench: Nu {early:.4f} at time 6")
    simulation.run(74)
    steps = simulation.steps
    values = list[float]()
    pace = best_time(lambda: values.append(simulation.run(50).mean.balanced().nusselt), 6) / 50
    each = 1e9 * pace * 300 / (simulation.steps - steps) / np.prod(CELLS)
    print(f"    panebench: {pace:.3g} s a buoyancy time, {each:.1f} ns a cell and step; Nu {np.mean(values):.3f}")
    square = np.ones((512, 512), np.float32)
    flops = 2 * 512**3 / best_time(lambda: square @ square, 20)
    source, target = np.ones((2, 2**25), np.float32)
    bandwidth = 2 * source.nbytes / best_time(lambda: np.copyto(target, source))
    print(
        f"    BLAS's {flops / 1e9:.0f} GFlop/s would allow {1e9 * FLOPS / flops:.1f} ns, and the memory's"
        f" {bandwidth / 1e9:.0f} GB/s {1e9 * BYTES / bandwidth:.1f} ns"
    )
    answers = [solve_cavity(Cavity(RAYLEIGH, HEIGHT, model="3d", seed=seed)) for seed in range(SEEDS)]
    for seed, one in enumerate(answers):
        print(f"    standard, seed {seed}: Nu {one.nusselt:.3f} ± {one.nusselt_uncertainty:.3f}, {one.seconds:.3g} s")
    standard = float(np.median([one.seconds for one in answers]))
    draft = solve_cavity(Cavity(RAYLEIGH, HEIGHT, model="3d"), "draft")
    if peer:
        report("Simulated time for a second, same grid", peer / pace, 150)
        report(f"The median standard answer against one run of {PEER_RUN} times", PEER_RUN * peer / standard, 100)
    report("draft's time over standard's", draft.seconds / standard, 0.2, at_most=True)
    (seconds, memory), (more_seconds, more_memory) = _step_cost(CELLS), _step_cost((32, 528, 48))
    report("Ten times the cells, time for a step", more_seconds / seconds, 12, at_most=True)
    report("Ten times the cells, memory", more_memory / memory, 11, at_most=True)


def threads() -> None:
    if (os.cpu_count() or 1) < 2:
        print("Two threads: skipped on this machine")
        return
    cavity = Cavity(RAYLEIGH, HEIGHT, model="3d")
    solve_cavity(Cavity(1e4, 1, model="3d", span=1), "draft")  # loads the compiled kernels
    one, two = (solve_cavity(cavity, threads=count).seconds for count in (1, 2))
    report(f"One case; {one:.3g} s on one thread and {two:.3g} s on two", one / two, 1.8)


def window() -> None:
    layers = parse_build_up("4-16Ar-4LE")
    unit = Window(layers.solids, layers.gaps)
    by_iso = solve_windows([unit])
    whole = solve_window(Section(unit, by_iso.outdoor_film[0], by_iso.indoor_film[0]))
    gap = solve_cavity(Cavity(whole.gaps[0].rayleigh, unit.height / layers.gaps[0].width, whole.gaps[0].prandtl))
    ours, alone = (sum(run.seconds for run in (result, *result.others)) for result in (whole, gap))
    report(f"4-16Ar-4LE, {ours:.3g} s, over its gap as a cavity, each with 2-D beside", ours / alone, 2, at_most=True)


def edges() -> None:
    solve_cavity(Cavity(1e4, 1), "draft")  # loads the compiled kernels
    for text in ("4-8-4", "4LE-12Ar-4-12Ar-4LE", "4-24-4"):
        layers = parse_build_up(text)
        units = (Window(layers.solids, layers.gaps, 0.6, spacer=spacer) for spacer in (None, Spacer.of("warm-edge")))
        plain, framed = (solve_window(Section(unit, 26, 3)).seconds for unit in units)
        report(f"{text} with its edges, {framed:.3g} s, over the same without", framed / plain, 1.5, at_most=True)

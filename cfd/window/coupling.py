"""Solve a stack on three grids: advance the flow in every gap, close the energy balance, and repeat.

Real panes hold so much heat that they do not follow the gas's fluctuations, so an unsteady gap
hands its time-mean heat flux to the solids.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cfd.cases import Resolution
from cfd.numerics.grid import interpolation_matrix
from cfd.numerics.time_series import time_average
from cfd.solvers import registry
from cfd.solvers.interface import ACCEPTABLE_ERROR, CYCLES, Controls, GapSolver, ReplanError, Solution
from cfd.solvers.planning import LEVELS, TIME_TOLERANCE
from cfd.solvers.selection import Request
from cfd.window.balance import Balance
from cfd.window.stack import Fluid, Scale, Stack, gap_fluids, gap_plans, gap_scales, rough_faces
from glazing import Array

MAX_CYCLES = 80
#: The heat flows of the two exposed faces must agree this closely.
HEAT_IMBALANCE_TOLERANCE = 5e-4


@dataclass(frozen=True, eq=False)
class StackSolution:
    """The answer on one grid, time-averaged where a gap is unsteady. Fluxes are in W/m²."""

    balance: Balance
    temperature: Array
    gaps: list[Solution]
    fluids: list[Fluid]
    #: The temperatures that were averaged; one set, if every gap is steady.
    samples: list[Array]
    #: For each gap, the mean convective and radiant flux that leaves its hot wall.
    convective: Array
    radiant: Array
    #: Relative errors from the time average or the iteration: of the heat flow, and of each gap's convection.
    error: float
    gap_errors: list[float]
    converged: bool


def _iterate(
    balance: Balance, solvers: list[GapSolver], temperature: Array, tolerance: float, first: bool
) -> StackSolution:
    stack, marching = balance.stack, any(solver.marches for solver in solvers)
    temperatures, flows = [], []
    # In the sun any one heat flow can vanish, so errors are judged against a share of what is absorbed too.
    least = 0.05 * balance.absorbed
    for cycle in range(MAX_CYCLES):
        fluids = gap_fluids(stack, balance.mean_faces(temperature))
        means = [
            solver.advance(fluid.physics(scale.difference, scale.tilt_deg(stack)), balance.walls(temperature, g))
            for g, (solver, fluid, scale) in enumerate(zip(solvers, fluids, balance.scales, strict=True))
        ]
        change, theta_changes = balance.correction(temperature, means, fluids, refresh=first and cycle in (1, 3))
        # Half steps keep the solids from following the gas's noise, and end any overshoot of the iteration.
        share = 0.5 if cycle >= (2 if marching else 8) else 1.0
        temperature = temperature + share * change
        for solver, theta_change in zip(solvers, theta_changes, strict=True):
            solver.shift_temperature(share * theta_change)
        convective = [
            mean.nusselt * fluid.conductivity * scale.difference / width
            for mean, fluid, scale, width in zip(means, fluids, balance.scales, stack.widths, strict=True)
        ]
        temperatures.append(temperature)
        flows.append([*balance.totals(temperature), *convective])

        if marching:
            if cycle + 1 < CYCLES:
                continue
            recent = slice((cycle + 1) // 2, None)
            values, errors = np.array([time_average(series) for series in np.array(flows[recent]).T]).T
            done = np.all(errors < tolerance * np.maximum(np.abs(values), least))
        else:
            recent, values = slice(cycle, None), np.array(flows[-1])
            errors = 3 * np.abs(values - flows[-2]) if cycle else np.abs(values)
            relative = errors / np.maximum(np.abs(values), least)
            done = max(np.abs(change).max() / stack.temperature_scale, relative.max()) < 0.05 * tolerance
        closed = abs(balance.imbalance(*values[:2])) < HEAT_IMBALANCE_TOLERANCE
        if any(s.is_exhausted() for s in solvers) or (done and closed and all(s.is_settled() for s in solvers)):
            break
    else:
        if not marching:
            errors = np.ptp(flows[-CYCLES:], axis=0)
    temperature = np.mean(temperatures[recent], axis=0)
    relative = errors / np.maximum(np.abs(values), least)
    converged = bool(
        relative.max() < ACCEPTABLE_ERROR and abs(balance.imbalance(*values[:2])) < 2 * HEAT_IMBALANCE_TOLERANCE
    )
    gaps = [solver.solution() for solver in solvers]
    return StackSolution(
        balance,
        temperature,
        gaps,
        fluids,
        temperatures[recent],
        values[2:],
        np.array(balance.fluxes(temperature)[2]),
        float(relative[0]),
        relative[2:].tolist(),
        converged,
    )


def _solve_on(
    stack: Stack,
    solvers: list[GapSolver],
    scales: list[Scale],
    start: list[StackSolution] | Array,
    resolution: Resolution,
) -> StackSolution:
    """On the next grid. `start` is the solutions on the grids before, or else the faces' temperatures."""
    stage, coarser = (len(start), start[-1]) if isinstance(start, list) else (0, None)
    for g, solver in enumerate(solvers):
        solver.start(stage, stack.fixed_lids, coarser.gaps[g].last if coarser else None)
    balance = Balance(stack, solvers, scales, LEVELS[resolution][stage])
    if coarser:
        along = interpolation_matrix(coarser.balance.y.centres, balance.y.centres)
        start = coarser.balance.faces(coarser.temperature) @ along.T
    temperature = balance.first_guess(np.asarray(start))
    for g, flow in enumerate(solver.flow for solver in solvers):
        if flow.walls.lids is not None:
            theta = flow.theta[[0, -1]]
            if coarser and (lids := coarser.gaps[g].last.walls.lids) is not None:
                theta = lids @ interpolation_matrix(coarser.gaps[g].last.grid.x.centres, flow.grid.x.centres).T
            balance.set_lids(temperature, g, theta)
    tolerance = max((solver.tolerance for solver in solvers), default=TIME_TOLERANCE[resolution])
    solution = _iterate(balance, solvers, temperature, tolerance, first=coarser is None)
    if [solver for solver in solvers if solver.take_over()]:
        solution = _iterate(balance, solvers, solution.temperature, tolerance, first=False)
    for solver in solvers:
        solver.confirm(stage)
    return solution


def solve(stack: Stack, request: Request, controls: Controls) -> tuple[list[GapSolver], list[StackSolution]]:
    """Each gap's solver, and the solution on each grid."""
    faces, reviewed, resolution = rough_faces(stack), False, request.resolution
    scales = gap_scales(stack, faces)
    solvers = [registry.create(plan, controls) for plan in gap_plans(stack, faces, request)]
    solutions: list[StackSolution] = []
    while len(solutions) < len(LEVELS[resolution]):
        try:
            solutions.append(_solve_on(stack, solvers, scales, solutions or faces, resolution))
        except ReplanError as error:
            solvers, solutions = [error.successor if solver is error.solver else solver for solver in solvers], []
            continue
        if not reviewed:
            # The first solution gives each gap's true Ra, which may call for another model or grid.
            reviewed, faces = True, solutions[0].balance.mean_faces(solutions[0].temperature)
            plans = gap_plans(stack, faces, request, [solver.plan for solver in solvers])
            turned = [new.sense != old.sense for new, old in zip(gap_scales(stack, faces), scales, strict=True)]
            if any(turned) or any(
                new.closure != old.plan.closure or new.may_have_cells > old.plan.may_have_cells
                for new, old in zip(plans, solvers, strict=True)
            ):
                solvers = [registry.create(plan, controls) for plan in plans]
                scales = gap_scales(stack, faces)
                solutions = []
    return solvers, solutions

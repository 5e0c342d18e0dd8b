"""Solve a stack on three grids: advance the flow in every gap, close the energy balance, and repeat.

Real panes hold so much heat that they do not follow the gas's fluctuations, so an unsteady gap
hands its time-mean heat flux to the solids.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cfd.cases import Resolution
from cfd.numerics.grid import interpolation_matrix
from cfd.numerics.time_series import Average, batch_mean, time_average
from cfd.section.exposure import Fluid
from cfd.section.sealed.balance import Balance
from cfd.section.sealed.stack import Scale, Stack, gap_fluids, gap_plans, gap_scales, rough_faces
from cfd.solvers import registry
from cfd.solvers.interface import ACCEPTABLE_ERROR, CYCLES, GapSolver, ReplanError, Solution
from cfd.solvers.planning import LEVELS, TIME_TOLERANCE, Controls
from cfd.solvers.selection import Request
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
    average: Average
    #: For each gap, the mean convective and radiant flux that leaves its hot wall.
    convective: Array
    radiant: Array
    #: Relative errors from the time average or the iteration: of the heat flow, and of each gap's convection.
    error: float
    gap_errors: list[float]
    converged: bool


class _Progress(NamedTuple):
    """What the cycles so far give: the heat that enters, the heat that leaves, then each gap's convection."""

    #: The cycles that count.
    recent: slice
    flows: Array
    errors: Array

    def relative_errors(self, balance: Balance) -> Array:
        # In the sun any one heat flow can vanish, so errors are judged against a share of what is absorbed too.
        return np.asarray(self.errors / np.maximum(np.abs(self.flows), 0.05 * balance.absorbed))

    def imbalance(self, balance: Balance) -> float:
        return abs(balance.imbalance(*self.flows[:2]))


def _averaged(history: list[list[float]], settling_share: float, average: Average) -> _Progress:
    recent = slice(int(settling_share * len(history)), None)
    return _Progress(recent, *np.array([average(series) for series in np.array(history[recent]).T]).T)


def _latest(history: list[list[float]]) -> _Progress:
    flows = np.array(history[-1])
    errors = 3 * np.abs(flows - history[-2]) if len(history) > 1 else np.abs(flows)
    return _Progress(slice(len(history) - 1, None), flows, errors)


class _Cycle(NamedTuple):
    #: What the next cycle starts from, and what this one counts as.
    temperature: Array
    sample: Array
    #: The largest correction, in K.
    change: float
    fluids: list[Fluid]
    flows: list[float]


def _is_chaotic(solvers: list[GapSolver]) -> bool:
    return {solver.is_chaotic for solver in solvers if solver.marches} == {True}


def _cycle(balance: Balance, solvers: list[GapSolver], temperature: Array, share: float, refresh: bool) -> _Cycle:
    """Advance the flow in every gap, then take this share of the correction that closes the balance."""
    stack = balance.stack
    fluids = gap_fluids(stack, balance.unknowns.mean_faces(temperature))
    means = [
        solver.advance(fluid.physics(scale.difference, scale.tilt_deg(stack)), balance.walls(temperature, g))
        for g, (solver, fluid, scale) in enumerate(zip(solvers, fluids, balance.scales, strict=True))
    ]
    change, theta_changes = balance.correction(temperature, means, fluids, refresh)
    # The damped temperatures lag behind the flow. The closed balance has the same mean, and reaches it sooner.
    sample = temperature + (1 if _is_chaotic(solvers) else share) * change
    temperature = temperature + share * change
    for solver, theta_change in zip(solvers, theta_changes, strict=True):
        solver.shift_temperature(share * theta_change)
    convective = [
        mean.nusselt * fluid.conductivity * scale.difference / width
        for mean, fluid, scale, width in zip(means, fluids, balance.scales, stack.widths, strict=True)
    ]
    return _Cycle(temperature, sample, float(np.abs(change).max()), fluids, [*balance.totals(sample), *convective])


def _iterate(
    balance: Balance, solvers: list[GapSolver], temperature: Array, tolerance: float, first: bool
) -> StackSolution:
    """Repeat the cycle until the heat flows, or their time averages, are known to this tolerance."""
    marching = any(solver.marches for solver in solvers)
    settling_share = max((solver.settling_share for solver in solvers if solver.marches), default=0.0)
    average = batch_mean if _is_chaotic(solvers) else time_average
    temperatures, history = [], []
    for count in range(MAX_CYCLES):
        # Half steps keep the solids from following the gas's noise, and end any overshoot of the iteration.
        share = 0.5 if count >= (2 if marching else 8) else 1.0
        cycle = _cycle(balance, solvers, temperature, share, refresh=first and count in (1, 3))
        temperature = cycle.temperature
        temperatures.append(cycle.sample)
        history.append(cycle.flows)
        if marching and len(history) < CYCLES:
            continue
        progress = _averaged(history, settling_share, average) if marching else _latest(history)
        error = progress.relative_errors(balance).max()
        if not marching:
            error = 20 * max(error, cycle.change / balance.stack.temperature_scale)
        is_done = error < tolerance and progress.imbalance(balance) < HEAT_IMBALANCE_TOLERANCE
        if any(s.is_exhausted() for s in solvers) or (is_done and all(s.is_settled() for s in solvers)):
            break
    else:
        if not marching:
            progress = progress._replace(errors=np.ptp(history[-CYCLES:], axis=0))
    samples = temperatures[progress.recent]
    relative = progress.relative_errors(balance)
    temperature = np.mean(samples, axis=0)
    return StackSolution(
        balance,
        temperature,
        gaps=[solver.solution() for solver in solvers],
        fluids=cycle.fluids,
        samples=samples,
        average=average,
        convective=progress.flows[2:],
        radiant=balance.radiant_fluxes(temperature),
        error=float(relative[0]),
        gap_errors=relative[2:].tolist(),
        converged=bool(
            relative.max() < ACCEPTABLE_ERROR and progress.imbalance(balance) < 2 * HEAT_IMBALANCE_TOLERANCE
        ),
    )


def _solve_on(
    stack: Stack,
    solvers: list[GapSolver],
    scales: list[Scale],
    start: list[StackSolution] | Array,
    resolution: Resolution,
) -> StackSolution:
    """Solve on the next grid. `start` is the solutions on the grids before, or else the faces' temperatures."""
    stage, coarser = (len(start), start[-1]) if isinstance(start, list) else (0, None)
    for g, solver in enumerate(solvers):
        solver.start(stage, stack.fixed_lids, coarser.gaps[g].last if coarser else None)
    balance = Balance(stack, solvers, scales, LEVELS[resolution][stage])
    if coarser:
        along = interpolation_matrix(coarser.balance.y.centres, balance.y.centres)
        start = coarser.balance.unknowns.faces(coarser.temperature) @ along.T
    temperature = balance.unknowns.from_faces(np.asarray(start))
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
    """Solve a stack on three grids. Return each gap's solver, and the solution on each grid."""
    faces = rough_faces(stack)
    reviewed = False
    resolution = request.resolution
    scales = gap_scales(stack, faces)
    solvers = [registry.create(plan, controls) for plan in gap_plans(stack, faces, request)]
    solutions: list[StackSolution] = []
    while len(solutions) < len(LEVELS[resolution]):
        try:
            solutions.append(_solve_on(stack, solvers, scales, solutions or faces, resolution))
        except ReplanError as error:
            solvers = [error.successor if solver is error.solver else solver for solver in solvers]
            solutions = []
            continue
        if not reviewed:
            # The first solution gives each gap's true Ra, which may call for another model or grid.
            reviewed = True
            faces = solutions[0].balance.unknowns.mean_faces(solutions[0].temperature)
            plans = gap_plans(stack, faces, request, [solver.plan for solver in solvers])
            turned = [new.is_turned != old.is_turned for new, old in zip(gap_scales(stack, faces), scales, strict=True)]
            if any(turned) or any(
                new.closure != old.plan.closure or new.may_have_cells > old.plan.may_have_cells
                for new, old in zip(plans, solvers, strict=True)
            ):
                solvers = [registry.create(plan, controls) for plan in plans]
                scales = gap_scales(stack, faces)
                solutions = []
    return solvers, solutions

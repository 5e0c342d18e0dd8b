"""Solve a stack on three grids: advance the flow in every gap, close the energy balance, and repeat.

Real panes hold so much heat that they do not follow the gas's fluctuations, so an unsteady gap
hands its time-mean heat flux to the solids.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from cfd import settling, stability
from cfd.cases import Model, Resolution
from cfd.conjugate import Balance, Fluid, Scale, Stack
from cfd.equations import Equations
from cfd.flow import Flow, Physics, Walls
from cfd.grid import interpolation_matrix
from cfd.march import March, Stretch
from cfd.newton import Newton
from cfd.planning import LEVELS, TIME_TOLERANCE, Plan
from cfd.rans import Rans, has_decayed, require_viscous_sublayer
from cfd.settling import ACCEPTABLE_ERROR, Solution
from cfd.uncertainty import time_average
from glazing import STEFAN_BOLTZMANN, Array

MARCH_CYCLES, MAX_CYCLES = 16, 80
#: The heat flows of the two exposed faces must agree this closely.
CLOSURE = 5e-4


class _ReplanError(Exception):
    """A gap needs another method than the one tried, and has changed its plan."""


class GapRun:
    """The flow in one gap, carried from cycle to cycle and from grid to grid."""

    def __init__(self, plan: Plan, scale: Scale) -> None:
        self.plan, self.scale = plan, scale
        self.marches = plan.closure is None and plan.surely_has_cells
        #: The closure whose turbulence decayed, after which the gap was solved as laminar.
        self.decayed: str | None = None
        self.surely_stable = False

    def enter(self, equations: Equations, previous: Flow | None) -> None:
        grid, plan = equations.grid, self.plan
        walls = Walls.isothermal(grid, equations.fixed_lids)
        self._newton = Newton(equations)
        self._rans = Rans(equations, plan.closure) if plan.closure else None
        self._march: March | None = None
        self.stretches: list[Stretch] = []
        self.work = 0
        if previous is not None:
            self.flow = previous.on(grid, walls)
            if self.marches:
                self.flow = stability.disturbed(self.flow, 0.01)
        else:
            self.flow = Flow.at_rest(grid, plan.physics, walls)
            if self._rans:
                self.flow = self._rans.solve(self.flow, 0.1).last
            elif plan.surely_has_cells and plan.roll_forcing <= 1:
                self.flow = stability.regular_start(self.flow, plan)
            else:
                steady = None if plan.surely_has_cells else stability.first_steady_state(self.flow, plan, equations)
                self.marches = self.marches or steady is None
                self.flow = steady if steady and not self.marches else stability.noisy_start(self.flow, plan, steady)
        self._span = settling.settling_time(self.flow, previous is None) / MARCH_CYCLES

    def advance(self, walls: Walls, fluid: Fluid) -> Flow:
        """Move on with these walls, and return the state whose heat flux the solids are to receive."""
        physics = Physics(fluid.rayleigh_per_kelvin * self.scale.difference, fluid.prandtl, self.plan.physics.tilt_deg)
        flow = replace(self.flow, walls=walls, physics=physics)
        if self._rans:
            self.flow = self._rans.iterate(flow)
            if has_decayed(self.flow):
                self.decayed, self.plan = self.plan.closure, replace(self.plan, closure=None)
                self.marches = self.plan.surely_has_cells
                raise _ReplanError
        elif self.marches:
            self._march = self._march or March(flow)
            self._march.resume_from(flow)
            self.stretches.append(self._march.run(self._span))
            self.work += len(self.stretches[-1].times) * flow.grid.size
            self.flow = self._march.flow
            return self.stretches[-1].mean
        else:
            solved = self._newton.solve(flow, 1e-6)
            if solved is None:
                self.marches = True
                raise _ReplanError
            self.flow = solved
        return self.flow

    def is_quiet(self, tolerance: float) -> bool:
        if self.marches:
            recent = self.stretches[len(self.stretches) // 2 :]
            return settling.trend(recent) < 1.2 or recent[-1].activity < 10 * settling.FINISHED_ACTIVITY
        return self._rans is None or self._rans.change < 0.05 * tolerance

    def require_stable(self) -> None:
        if self.marches or self._rans or self.surely_stable:
            return
        rate = stability.decay_rate(self.flow)
        self.surely_stable = stability.holds_on_finer_grids(self.flow, rate)
        if rate <= 0:
            self.marches = True
            raise _ReplanError

    def solution(self) -> Solution:
        recent = self.stretches[len(self.stretches) // 2 :]
        if not recent or settling.is_steady(recent):
            return Solution.of_steady(self.flow)
        mean, signal = settling.mean_flow(recent), np.concatenate([stretch.nusselt for stretch in recent])
        return Solution(mean, self.flow, mean.nusselt, steady=False, fluctuation=float(signal.std() / signal.mean()))


@dataclass(frozen=True, eq=False)
class StackSolution:
    """The answer on one grid, time-averaged where a gap is unsteady. Fluxes are in W/m²."""

    balance: Balance
    temperature: Array
    gaps: list[Solution]
    fluids: list[Fluid]
    hot_flux: Array
    cold_flux: Array
    #: For each gap, the mean convective and radiant flux that leaves its hot wall.
    convective: Array
    radiant: Array
    #: Relative errors from the time average or the iteration: of the heat flow, and of each gap's convection.
    error: float
    gap_errors: list[float]
    converged: bool


def _rough_faces(stack: Stack) -> Array:
    """Face temperatures from resistances in series, good enough to choose grids and methods."""
    faces = np.linspace(stack.hot.temperature, stack.cold.temperature, 2 * len(stack.solids))
    black = 4 * STEFAN_BOLTZMANN * float(faces.mean()) ** 3
    for _ in range(12):
        conductances = [stack.hot.film + black * stack.solids[0].sheet.front + 1e-3]
        for s, solid in enumerate(stack.solids):
            conductances.append(solid.conductivity / solid.thickness)
            if s < len(stack.widths):
                hot, cold = faces[2 * s + 1 : 2 * s + 3]
                fluid, left, right = stack.fluids[s]((hot + cold) / 2), solid.sheet, stack.solids[s + 1].sheet
                stirring = max(1.0, (fluid.rayleigh_per_kelvin * (hot - cold) / 5000) ** (1 / 3))
                a, b = left.back + left.transmittance / 2, right.front + right.transmittance / 2
                radiant = 0.0 if stack.lid_emissivity is None else black * a * b / (a + b - a * b + 1e-9)
                conductances.append(stirring * fluid.conductivity / stack.widths[s] + radiant)
        conductances.append(stack.cold.film + black * stack.solids[-1].sheet.back + 1e-3)
        resistances = np.cumsum(1 / np.array(conductances))
        faces = stack.hot.temperature - stack.difference * resistances[:-1] / resistances[-1]
    return faces


def _fluids(stack: Stack, faces: Array) -> list[Fluid]:
    return [fluid(float(faces[2 * g + 1 : 2 * g + 3].mean())) for g, fluid in enumerate(stack.fluids)]


def _plan(stack: Stack, faces: Array, model: Model) -> list[GapRun]:
    runs = []
    for g, fluid in enumerate(_fluids(stack, faces)):
        scale = Scale(faces[2 * g + 2], max(faces[2 * g + 1] - faces[2 * g + 2], 1e-3 * stack.difference))
        physics = Physics(fluid.rayleigh_per_kelvin * scale.difference, fluid.prandtl, stack.tilt_deg)
        runs.append(GapRun(Plan.of(physics, stack.height / stack.widths[g], model), scale))
    return runs


def _iterate(balance: Balance, runs: list[GapRun], temperature: Array, tolerance: float, first: bool) -> StackSolution:
    stack, marching = balance.stack, any(run.marches for run in runs)
    temperatures, flows = [], []
    for cycle in range(MAX_CYCLES):
        fluids = _fluids(stack, balance.faces(temperature) @ balance.y.widths / stack.height)
        means = [run.advance(balance.walls(temperature, g), fluids[g]) for g, run in enumerate(runs)]
        change, theta_changes = balance.correction(temperature, means, fluids, refresh=first and cycle in (1, 3))
        # Half steps keep the solids from following the gas's noise, and end any overshoot of the iteration.
        share = 0.5 if cycle >= (2 if marching else 8) else 1.0
        temperature = temperature + share * change
        for run, theta_change in zip(runs, theta_changes, strict=True):
            run.flow = replace(run.flow, theta=run.flow.theta + share * theta_change)
        hot, cold, _ = balance.fluxes(temperature)
        convective = [
            mean.nusselt * fluid.conductivity * run.scale.difference / width
            for mean, fluid, run, width in zip(means, fluids, runs, stack.widths, strict=True)
        ]
        temperatures.append(temperature)
        flows.append([balance.y.mean(hot), balance.y.mean(cold), *convective])

        if marching:
            if cycle + 1 < MARCH_CYCLES:
                continue
            recent = slice((cycle + 1) // 2, None)
            values, errors = np.array([time_average(series) for series in np.array(flows[recent]).T]).T
            done = np.all(errors < tolerance * np.abs(values))
        else:
            recent, values = slice(cycle, None), np.array(flows[-1])
            errors = 3 * np.abs(values - flows[-2]) if cycle else np.abs(values)
            done = max(np.abs(change).max() / stack.difference, np.abs(errors / values).max()) < 0.05 * tolerance
        closed = abs(values[1] / values[0] - 1) < CLOSURE
        if (done and closed and all(run.is_quiet(tolerance) for run in runs)) or any(
            run.work > settling.WORK_LIMIT for run in runs
        ):
            break
    else:
        if not marching:
            errors = np.ptp(flows[-MARCH_CYCLES:], axis=0)
    temperature = np.mean(temperatures[recent], axis=0)
    hot, cold, radiant = balance.fluxes(temperature)
    relative = errors / np.abs(values)
    converged = bool(relative.max() < ACCEPTABLE_ERROR and abs(values[1] / values[0] - 1) < 2 * CLOSURE)
    gaps = [run.solution() for run in runs]
    return StackSolution(
        balance,
        temperature,
        gaps,
        fluids,
        hot,
        cold,
        values[2:],
        np.array(radiant),
        relative[0],
        list(relative[2:]),
        converged,
    )


def _solve_on(
    stack: Stack, runs: list[GapRun], level: int, start: StackSolution | Array, tolerance: float
) -> StackSolution:
    grids = [run.plan.grids(level)[0] for run in runs]
    equations = [Equations(grid, stack.lid_emissivity is not None) for grid in grids]
    balance = Balance(stack, equations, [run.scale for run in runs], level)
    coarser = start if isinstance(start, StackSolution) else None
    if isinstance(start, StackSolution):
        along = interpolation_matrix(start.balance.y.centres, balance.y.centres)
        temperature = balance.first_guess(start.balance.faces(start.temperature) @ along.T)
    else:
        temperature = balance.first_guess(start)
    for g, run in enumerate(runs):
        run.enter(equations[g], coarser.gaps[g].last if coarser else None)
        if equations[g].fixed_lids:
            theta = run.flow.theta[[0, -1]]
            if coarser and (lids := coarser.gaps[g].last.walls.lids) is not None:
                theta = lids @ interpolation_matrix(coarser.gaps[g].last.grid.x.centres, grids[g].x.centres).T
            balance.set_lids(temperature, g, theta)
    solution = _iterate(balance, runs, temperature, tolerance, first=coarser is None)
    if coarser:
        for run in runs:
            run.require_stable()
    return solution


def solve(stack: Stack, model: Model, resolution: Resolution) -> tuple[list[GapRun], list[StackSolution]]:
    faces = _rough_faces(stack)
    runs, reviewed = _plan(stack, faces, model), False
    solutions: list[StackSolution] = []
    while len(solutions) < 3:
        level = LEVELS[resolution][len(solutions)]
        try:
            solutions.append(
                _solve_on(stack, runs, level, solutions[-1] if solutions else faces, TIME_TOLERANCE[resolution])
            )
        except _ReplanError:
            solutions = []
            continue
        if not reviewed:
            # The first solution gives each gap's true Ra, which may call for another model or grid.
            reviewed, balance = True, solutions[0].balance
            faces = balance.faces(solutions[0].temperature) @ balance.y.widths / stack.height
            better = _plan(stack, faces, model)
            if any(
                new.plan.closure != (old.plan.closure or old.decayed)
                or new.plan.may_have_cells > old.plan.may_have_cells
                for new, old in zip(better, runs, strict=True)
            ):
                runs, solutions = better, []
    for gap in solutions[-1].gaps:
        require_viscous_sublayer(gap.flow)
    return runs, solutions

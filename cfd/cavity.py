"""One cavity between isothermal walls: find the physical solution on three grids, and extrapolate."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cfd import diagnostics, stability
from cfd.cases import Cavity, Resolution
from cfd.equations import Equations
from cfd.fields import Fields
from cfd.flow import Flow, Physics, Walls
from cfd.newton import Newton
from cfd.planning import LEVELS, TIME_TOLERANCE, Plan
from cfd.rans import Rans, has_decayed
from cfd.results import CavityResult, GridValue
from cfd.settling import Solution, settle
from cfd.uncertainty import Estimate, extrapolate

#: A disturbance that decays more slowly than this, per buoyancy time, may grow on a finer grid.
SAFE_DECAY_RATE = 0.03
DECAYED_NOTE = "the turbulence decayed to laminar flow"


def _equations(flow: Flow) -> Equations:
    return Equations(flow.grid, flow.walls.lids is not None)


def _refined(flow: Flow, rest: Flow) -> Flow:
    return flow.on(rest.grid, rest.walls)


def _stable_steady_states(rests: list[Flow], first: Flow) -> list[Solution] | None:
    """The steady state on every grid, or None if Newton fails or the finest grid finds it unstable."""
    flows, safe = [first], False
    for rest in rests[1:]:
        flow = Newton(_equations(rest)).solve(_refined(flows[-1], rest))
        if flow is None:
            return None
        if not safe:
            rate = stability.decay_rate(flow)
            if rate <= 0 and rest is rests[-1]:
                return None
            safe = rate > SAFE_DECAY_RATE
        flows.append(flow)
    return [Solution.of_steady(flow) for flow in flows]


def march_start(rest: Flow, plan: Plan, steady: Flow | None) -> Flow:
    return stability.disturbed(steady or (stability.with_rolls(rest) if plan.starts_with_rolls else rest), 0.03)


def _solve_laminar(rests: list[Flow], plan: Plan, tolerance: float) -> list[Solution]:
    steady = None if plan.surely_has_cells else stability.first_steady_state(rests[0], plan, _equations(rests[0]))
    if steady is not None and (solutions := _stable_steady_states(rests, steady)):
        return solutions
    solutions = [settle(march_start(rests[0], plan, steady), tolerance, from_scratch=True)]
    for rest in rests[1:]:
        start = stability.disturbed(_refined(solutions[-1].last, rest), 0.01)
        solutions.append(settle(start, tolerance, from_scratch=False))
    return solutions


def _solve_rans(rests: list[Flow], closure: str, tolerance: float) -> list[Solution]:
    solutions: list[Solution] = []
    for rest in rests:
        start = _refined(solutions[-1].last, rest) if solutions else rest
        solutions.append(Rans(_equations(rest), closure).solve(start, tolerance))
        if has_decayed(solutions[-1].flow):
            return []
    return solutions


def one_cell_share(cells: int) -> float:
    """What one cell more or less may do to Nu - 1: about a third of a cell's share, as other starts show."""
    return 1 / (3 * max(cells, 10)) if cells >= 3 else 0.0


def _pattern_error(rest: Flow, plan: Plan, solutions: list[Solution], tolerance: float) -> float:
    """Several counts of cells can be stable. Try other starts on the coarsest grid, and see how far Nu moves."""
    cells = diagnostics.count_cells(solutions[-1].last)
    if plan.closure or cells < 3:
        return 0.0
    one_cell = one_cell_share(cells) * (solutions[-1].nusselt - 1)
    if diagnostics.regime(solutions[-1]) == "unsteady":
        return one_cell  # it wanders between patterns by itself, so a second start would add little
    wavelength = 2.5 if plan.roll_forcing > 1 else 2.7
    other = settle(stability.disturbed(stability.with_rolls(rest, wavelength), 0.01, 1), tolerance, from_scratch=True)
    return max(abs(other.nusselt - solutions[0].nusselt), one_cell)


def flow_fields(flow: Flow) -> Fields:
    values = {
        "temperature": flow.theta_with_walls(),
        "stream_function": np.pad(flow.psi, 1),
        "velocity": np.stack([np.pad(component, 1) for component in flow.velocity()], axis=-1),
    }
    if flow.turbulence is not None:
        values["eddy_viscosity_ratio"] = np.pad(flow.turbulence.viscosity, 1) / flow.physics.prandtl
    return Fields(flow.grid.x.nodes, flow.grid.y.nodes, values)


def is_smooth(solutions: list[Solution]) -> bool:
    """True if the grids differ by the laminar scheme's truncation error alone."""
    patterns = {(max(diagnostics.count_cells(s.last), 3) if s.steady else 0, s.steady) for s in solutions}
    return len(patterns) == 1 and solutions[-1].flow.turbulence is None


def summarise(solutions: list[Solution], levels: tuple[int, int, int], closure: str | None) -> CavityResult:
    finest, smooth = solutions[-1], is_smooth(solutions)

    def limit(values: list[float]) -> Estimate:
        return extrapolate(levels, values, [solution.error for solution in solutions], smooth=smooth)

    nusselt = limit([solution.nusselt for solution in solutions])
    middle = limit([diagnostics.mid_height_nusselt(solution.flow) for solution in solutions])
    coarser, speeds = (diagnostics.peak_speeds(solution.flow) for solution in solutions[1:])
    if smooth and finest.steady:
        speeds += (speeds - coarser) / ((levels[2] / levels[1]) ** 2 - 1)
    speed, u, v = np.maximum(speeds, 0).tolist()
    periods = [solution.period for solution in solutions if solution.period]
    period = extrapolate(levels, periods, smooth=False) if len(periods) == 3 else None
    if finest.period and (period is None or period.uncertainty > 0.1 * finest.period):
        # The coarsest grid is often still steady, or in another mode.
        period = None
        if (other := solutions[1].period) and abs(other / finest.period - 1) < 0.05:
            correction = (finest.period - other) / ((levels[2] / levels[1]) ** 2 - 1)
            period = Estimate(finest.period + correction, 3 * abs(correction))
    converged = all(solution.converged for solution in solutions)
    return CavityResult(
        status="ok" if converged else "unconverged",
        reason="" if converged else "Nu had not settled on every grid when the work limit was reached",
        nusselt=nusselt.value,
        nusselt_uncertainty=nusselt.uncertainty,
        nusselt_mid_height=middle.value,
        nusselt_mid_height_uncertainty=middle.uncertainty,
        regime=diagnostics.regime(finest),
        model="rans" if closure else "laminar",
        closure=closure,
        steady=finest.steady,
        cells=diagnostics.count_cells(finest.last),
        period=period.value if period else None,
        period_uncertainty=period.uncertainty if period else None,
        peak_speed=speed,
        peak_u_centreline=u,
        peak_v_mid_height=v,
        heat_imbalance_pct=100 * finest.flow.heat_imbalance,
        grids=[GridValue(s.flow.grid.x.n, s.flow.grid.y.n, s.nusselt, s.error) for s in solutions],
        heights=(finest.flow.grid.y.centres / finest.flow.grid.y.length).tolist(),
        local_nusselt=finest.flow.wall_flux()[0].tolist(),
        fields=flow_fields(finest.last),
    )


def solve(cavity: Cavity, resolution: Resolution) -> CavityResult:
    physics = Physics(float(cavity.rayleigh), float(cavity.prandtl), float(cavity.tilt_deg))
    plan = Plan.of(physics, float(cavity.aspect_ratio), cavity.model)
    levels, tolerance = LEVELS[resolution], TIME_TOLERANCE[resolution]
    rests = [
        Flow.at_rest(grid, physics, Walls.isothermal(grid, cavity.lids == "linear")) for grid in plan.grids(*levels)
    ]
    if plan.closure is None:
        solutions = _solve_laminar(rests, plan, tolerance)
    elif not (solutions := _solve_rans(rests, plan.closure, tolerance)):
        # The RANS grids are too coarse for laminar cells, and pseudo-time would hide an instability.
        laminar = solve(replace(cavity, model="laminar"), resolution)
        return replace(laminar, model="rans", closure=plan.closure, reason=laminar.reason or DECAYED_NOTE)
    result = summarise(solutions, levels, plan.closure)
    assert result.nusselt_uncertainty is not None
    pattern = _pattern_error(rests[0], plan, solutions, tolerance)
    return replace(result, nusselt_uncertainty=float(np.hypot(result.nusselt_uncertainty, pattern)))

"""One cavity between isothermal walls: find the physical solution on three grids, and extrapolate."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cfd import diagnostics, stability
from cfd.cases import Cavity, Resolution
from cfd.equations import Equations
from cfd.fields import Fields
from cfd.flow import Flow, Physics, Walls, with_rim
from cfd.newton import Newton
from cfd.planning import LEVELS, TIME_TOLERANCE, Plan
from cfd.rans import Rans, has_decayed, require_viscous_sublayer
from cfd.results import CavityResult, GridValue
from cfd.settling import Solution, settle
from cfd.uncertainty import Estimate, extrapolate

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
            safe = stability.holds_on_finer_grids(flow, rate)
        flows.append(flow)
    return [Solution.of_steady(flow) for flow in flows]


def _is_row(solution: Solution) -> bool:
    return diagnostics.count_cells(solution.last) >= 3 and diagnostics.regime(solution) != "unsteady"


def _solve_laminar(rests: list[Flow], plan: Plan, resolution: Resolution) -> tuple[list[Solution], float]:
    """The solution on each grid, and the uncertainty of Nu from the pattern of cells."""
    steady = None if plan.surely_has_cells else stability.first_steady_state(rests[0], plan, _equations(rests[0]))
    solutions, other = None if steady is None else _stable_steady_states(rests, steady), None
    if solutions is None:
        first = settle(stability.noisy_start(rests[0], plan, steady), resolution, from_scratch=True)
        if _is_row(first) and not first.steady:
            # A wandering row may yet fall into a steady one, but never the reverse.
            other = settle(stability.regular_start(rests[0], plan), resolution, from_scratch=True)
            first, other = (other, first) if other.steady else (first, other)
        solutions = [first]
        for rest in rests[1:]:
            start = stability.disturbed(_refined(solutions[-1].last, rest), 0.01)
            solutions.append(settle(start, resolution, from_scratch=False))
    if other is None and _is_row(solutions[-1]):
        other = settle(stability.regular_start(rests[0], plan), resolution, from_scratch=True)
    one_cell = one_cell_share(diagnostics.count_cells(solutions[-1].last)) * (solutions[-1].nusselt - 1)
    return solutions, max(one_cell, abs(other.nusselt - solutions[0].nusselt) if other else 0.0)


def _solve_rans(rests: list[Flow], closure: str, tolerance: float) -> list[Solution]:
    solutions: list[Solution] = []
    for rest in rests:
        start = _refined(solutions[-1].last, rest) if solutions else rest
        solutions.append(Rans(_equations(rest), closure).solve(start, tolerance))
        if has_decayed(solutions[-1].flow):
            return []
    require_viscous_sublayer(solutions[-1].flow)
    return solutions


def one_cell_share(cells: int) -> float:
    """What one cell more or less may do to Nu - 1: about a third of a cell's share, as other starts show."""
    return 1 / (3 * max(cells, 10)) if cells >= 3 else 0.0


def flow_fields(flow: Flow) -> Fields:
    values = {
        "temperature": flow.theta_with_walls(),
        "stream_function": with_rim(flow.psi),
        "velocity": np.stack([with_rim(component) for component in flow.velocity()], axis=-1),
    }
    if flow.turbulence is not None:
        values["eddy_viscosity_ratio"] = with_rim(flow.turbulence.viscosity) / flow.physics.prandtl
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
    periods = [solution.period for solution in solutions if solution.period and not finest.steady]
    period = extrapolate(levels, periods, smooth=False) if len(periods) == 3 else None
    if finest.period and not finest.steady and (period is None or period.uncertainty > 0.1 * finest.period):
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
    levels, pattern = LEVELS[resolution], 0.0
    rests = [
        Flow.at_rest(grid, physics, Walls.isothermal(grid, cavity.lids == "linear")) for grid in plan.grids(*levels)
    ]
    if plan.closure is None:
        solutions, pattern = _solve_laminar(rests, plan, resolution)
    elif not (solutions := _solve_rans(rests, plan.closure, TIME_TOLERANCE[resolution])):
        # The RANS grids are too coarse for laminar cells, and pseudo-time would hide an instability.
        laminar = solve(replace(cavity, model="laminar"), resolution)
        return replace(laminar, model="rans", closure=plan.closure, reason=laminar.reason or DECAYED_NOTE)
    result = summarise(solutions, levels, plan.closure)
    assert result.nusselt_uncertainty is not None
    return replace(result, nusselt_uncertainty=float(np.hypot(result.nusselt_uncertainty, pattern)))

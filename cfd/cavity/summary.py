"""From a gap's solutions on its grids to a cavity's result."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cfd.cavity import diagnostics
from cfd.numerics.richardson import Estimate, extrapolate
from cfd.results import CavityResult, FlowRecord, GridValue, Status
from cfd.solvers import patterns
from cfd.solvers.interface import GapSolver, Solution
from cfd.solvers.planning import Physics

DECAYED_NOTE = "the turbulence decayed to laminar flow"
UNSETTLED_NOTE = "the heat flow had not settled on every grid when the work limit was reached"


def has_decayed(solver: GapSolver) -> bool:
    return solver.plan.closure is not None and solver.model != "rans"


def ending_note(solver: GapSolver, converged: bool) -> str:
    """Return what a result's `reason` says of how the run ended."""
    if not converged:
        return UNSETTLED_NOTE
    return DECAYED_NOTE if has_decayed(solver) else ""


def flow_model(solver: GapSolver) -> str:
    """Return the model that was asked for, even if its turbulence decayed."""
    return "rans" if solver.plan.closure else solver.model


def flow_record(solver: GapSolver, solution: Solution, physics: Physics) -> FlowRecord:
    return FlowRecord(
        replace(solver.plan, physics=physics),
        is_turbulent=bool(solution.flow.is_turbulent),
        span=solver.span,
        is_calm=bool(solution.steady or solution.is_nearly_steady),
        is_simple=bool(solution.steady and not solution.flow.is_turbulent and solution.regime is None),
        has_extra_terms=bool(solver.controls.extra_terms),
    )


def speed_uncertainty(solver: GapSolver, solutions: list[Solution], reported: float) -> float:
    """Return the numerical uncertainty of a reported peak speed, from its values on the three grids."""
    speeds = [float(diagnostics.peak_speeds(solution.flow)[0]) for solution in solutions]
    limit = solver.estimate(speeds, [0.0] * len(speeds), solver.is_smooth(solutions))
    # The peak of a short time average is noisy, and only the runs' own spread shows how much.
    noise = 0.0 if solutions[-1].steady else float(np.ptp(speeds))
    return math.hypot(limit.uncertainty + abs(limit.value - reported), noise)


def summarise(solver: GapSolver, solutions: list[Solution]) -> CavityResult:
    finest = solutions[-1]
    smooth = solver.is_smooth(solutions)
    levels = [grid.level for grid in solver.grid_plans]

    def limit(values: list[float]) -> Estimate:
        return solver.estimate(values, [solution.error for solution in solutions], smooth)

    nusselt = limit([solution.nusselt for solution in solutions])
    middles = [s.mid_height or Estimate(diagnostics.mid_height_nusselt(s.flow), s.error) for s in solutions]
    middle = solver.estimate([value for value, _ in middles], [error for _, error in middles], smooth)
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
        peak_speed_uncertainty=speed_uncertainty(solver, solutions, speed),
        record=flow_record(solver, finest, solver.plan.physics),
        status=Status.OK if converged else Status.UNCONVERGED,
        reason=ending_note(solver, converged),
        nusselt=nusselt.value,
        nusselt_uncertainty=math.hypot(nusselt.uncertainty, solver.pattern_error(finest, finest.nusselt)),
        nusselt_mid_height=middle.value,
        nusselt_mid_height_uncertainty=middle.uncertainty,
        regime=patterns.regime(finest),
        model=flow_model(solver),
        closure=solver.plan.closure,
        solver=solver.name,
        span=solver.span,
        steady=finest.steady,
        cells=None if finest.regime else patterns.count_cells(finest.last),
        period=period.value if period else None,
        period_uncertainty=period.uncertainty if period else None,
        peak_speed=speed,
        peak_u_centreline=u,
        peak_v_mid_height=v,
        heat_imbalance_pct=100 * (finest.flow.heat_imbalance - finest.storage / finest.flow.nusselt),
        grids=[
            GridValue(grid.cells_across, grid.cells_along, s.nusselt, s.error, grid.cells_span, grid.span)
            for s, grid in zip(solutions, solver.grid_plans, strict=True)
        ],
        heights=(finest.flow.grid.y.centres / finest.flow.grid.y.length).tolist(),
        local_nusselt=finest.flow.wall_flux()[0].tolist(),
        fields=diagnostics.flow_fields(finest.last),
        mean_fields=None if finest.flow is finest.last else diagnostics.flow_fields(finest.flow),
        snapshot=solver.snapshot(),
    )

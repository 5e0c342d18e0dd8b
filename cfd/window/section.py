"""The results of whole windows and radiating cavities, read from the solutions of their stacks."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cfd.cases import Cavity, Section
from cfd.cavity import diagnostics, summary
from cfd.fields import Fields
from cfd.numerics.grid import interpolation_matrix, overlap_matrix
from cfd.numerics.richardson import Estimate, extrapolate
from cfd.results import CavityResult, GapResult, GridValue, SectionResult, Status
from cfd.solvers.interface import Controls, GapSolver
from cfd.solvers.patterns import regime
from cfd.solvers.planning import LEVELS
from cfd.solvers.selection import Request
from cfd.window import coupling
from cfd.window.coupling import StackSolution
from cfd.window.stack import cavity_stack, layer_order, window_stack
from glazing import Array


def _mean_faces(solution: StackSolution) -> Array:
    return solution.balance.mean_faces(solution.temperature)


def _gap_nusselt(solution: StackSolution, gap: int) -> float:
    hot, cold = _mean_faces(solution)[2 * gap + 1 : 2 * gap + 3]
    conduction = solution.fluids[gap].conductivity * (hot - cold) / solution.balance.stack.widths[gap]
    return float(solution.convective[gap] / conduction)


def _gap_result(solutions: list[StackSolution], solver: GapSolver, gap: int) -> GapResult:
    finest, fluid = solutions[-1], solutions[-1].fluids[gap]
    values = [_gap_nusselt(solution, gap) for solution in solutions]
    errors = [value * solution.gap_errors[gap] for value, solution in zip(values, solutions, strict=True)]
    own = [solution.gaps[gap] for solution in solutions]
    nusselt = solver.estimate(values, errors, solver.is_smooth(own))
    difference = -float(np.diff(_mean_faces(finest))[2 * gap + 1])
    flux = float(finest.convective[gap] + finest.radiant[gap])
    return GapResult(
        rayleigh=fluid.rayleigh_per_kelvin * abs(difference),
        prandtl=fluid.prandtl,
        nusselt=nusselt.value,
        nusselt_uncertainty=math.hypot(nusselt.uncertainty, solver.pattern_error(own[-1], nusselt.value)),
        resistance=difference / flux,
        radiant_share=float(finest.radiant[gap]) / flux,
        regime=regime(own[-1]),
        model=summary.flow_model(solver),
        closure=solver.plan.closure,
        peak_speed=float(diagnostics.peak_speeds(own[-1].flow)[0])
        * fluid.diffusivity
        / finest.balance.stack.widths[gap],
        steady=own[-1].steady,
        span=solver.span,
    )


def _section_fields(solution: StackSolution, order: int) -> Fields:
    """In metres, kelvin and m/s, with x running from outdoors to indoors."""
    balance, stack = solution.balance, solution.balance.stack
    extend = interpolation_matrix(balance.y.centres, balance.y.nodes)
    positions, columns, left = [], [], 0.0
    for s, (solid, nodes) in enumerate(zip(stack.solids, balance.nodes, strict=True)):
        positions.append(left + np.linspace(0, solid.thickness, len(nodes)))
        columns.append(np.pad((extend @ solution.temperature[nodes].T)[None], ((0, 3), (0, 0), (0, 0))))
        left += solid.thickness
        if s < len(stack.widths):
            flow, width, scale = solution.gaps[s].last, stack.widths[s], balance.scales[s]
            own, diffusivity = diagnostics.flow_fields(flow).values, solution.fluids[s].diffusivity
            parts = [
                scale.offset + scale.difference * own["temperature"],
                order * diffusivity * own["stream_function"],
                order * diffusivity / width * own["velocity"][..., 0],
                diffusivity / width * own["velocity"][..., 1],
            ]
            along = interpolation_matrix(flow.grid.y.nodes * width, balance.y.nodes)
            positions.append(left + width * flow.grid.x.centres)
            columns.append(np.array([along @ part[:, 1:-1] for part in parts]))
            left += width
    x = np.concatenate(positions)
    temperature, psi, u, v = np.concatenate(columns, axis=2)[..., ::order]
    values = {"temperature": temperature, "stream_function": psi, "velocity": np.stack([u, v], axis=-1)}
    return Fields(x if order > 0 else left - x[::-1], balance.y.nodes, values)


def _imbalance_pct(solution: StackSolution) -> float:
    y = solution.balance.y
    return 100 * (1 - y.mean(solution.cold_flux) / y.mean(solution.hot_flux))


def solve_section(section: Section, request: Request, controls: Controls) -> SectionResult:
    stack, order = window_stack(section), layer_order(section)
    solvers, solutions = coupling.solve(stack, request, controls)
    finest = solutions[-1]
    gaps = [_gap_result(solutions, solver, g) for g, solver in enumerate(solvers)]
    smooth = all(solver.is_smooth([solution.gaps[g] for solution in solutions]) for g, solver in enumerate(solvers))

    # The liveliest 3-D gap, if there is one, sets how the runs differ.
    resolved = max((s for s in solvers if s.model == "3d"), key=lambda s: s.plan.physics.rayleigh, default=None)
    spans = [(grid.cells_span, grid.span) for grid in resolved.grid_plans] if resolved else [(1, 0.0)] * len(solutions)

    def limit(values: list[float], scale: float) -> Estimate:
        errors = [scale * solution.error for solution in solutions]
        if resolved:
            return resolved.estimate(values, errors, smooth)
        return extrapolate(LEVELS[request.resolution], values, errors, smooth=smooth)

    def indoor_u(solution: StackSolution, low: float, high: float) -> float:
        flux = solution.hot_flux if order < 0 else solution.cold_flux
        means = overlap_matrix(solution.balance.y.faces, np.array([0, low, high, 1]) * stack.height) if low else None
        return (solution.balance.y.mean(flux) if means is None else float((means @ flux)[1])) / stack.difference

    u_values = [indoor_u(solution, 0, 1) for solution in solutions]
    mean = limit(u_values, u_values[-1])
    centre = limit([indoor_u(solution, 1 / 3, 2 / 3) for solution in solutions], u_values[-1])
    # Another count of cells would change a gap's convection, and U by that gap's share of the resistance.
    pattern = sum(
        solver.pattern_error(own, gap.nusselt) / gap.nusselt * (1 - gap.radiant_share) * gap.resistance * mean.value**2
        for own, gap, solver in zip(finest.gaps, gaps, solvers, strict=True)
    )
    indoor_faces = [solution.balance.faces(solution.temperature)[::order][-1] for solution in solutions]
    coldest = limit([float(face.min()) for face in indoor_faces], abs(indoor_faces[-1].min() - section.window.indoor))
    converged = all(solution.converged for solution in solutions)
    decayed = [str(number) for number, solver in enumerate(solvers[::order], 1) if summary.has_decayed(solver)]
    note = f"in gap {', '.join(decayed)} {summary.DECAYED_NOTE}" if decayed else ""
    heights = finest.balance.y.centres / stack.height
    return SectionResult(
        status=Status.OK if converged else Status.UNCONVERGED,
        reason=note if converged else summary.UNSETTLED_NOTE,
        u_value=mean.value,
        u_value_uncertainty=float(np.hypot(mean.uncertainty, pattern)),
        u_centre=centre.value,
        u_centre_uncertainty=float(np.hypot(centre.uncertainty, pattern)),
        coldest=coldest.value,
        coldest_uncertainty=coldest.uncertainty,
        coldest_height=float(heights[indoor_faces[-1].argmin()]),
        surfaces=_mean_faces(finest)[::order].tolist(),
        gaps=gaps[::order],
        heat_imbalance_pct=_imbalance_pct(finest),
        grids=[
            GridValue(sum(gap.flow.grid.x.n for gap in s.gaps), s.balance.y.n, value, value * s.error, *span)
            for s, value, span in zip(solutions, u_values, spans, strict=True)
        ],
        solver=request.solver,
        heights=heights.tolist(),
        indoor_surface=indoor_faces[-1].tolist(),
        fields=_section_fields(finest, order),
        snapshot=resolved.snapshot() if resolved else None,
    )


def solve_radiating_cavity(cavity: Cavity, request: Request, controls: Controls) -> CavityResult:
    stack = cavity_stack(cavity)
    (solver,), solutions = coupling.solve(stack, request, controls)
    gap, own = _gap_result(solutions, solver, 0), [solution.gaps[0] for solution in solutions]
    radiant = [
        float(solution.radiant[0]) / (solution.fluids[0].conductivity * stack.difference) for solution in solutions
    ]
    errors = [value * solution.error for value, solution in zip(radiant, solutions, strict=True)]
    radiative = solver.estimate(radiant, errors, solver.is_smooth(own))
    converged = all(solution.converged for solution in solutions)
    return replace(
        summary.summarise(solver, own),
        status=Status.OK if converged else Status.UNCONVERGED,
        reason=summary.DECAYED_NOTE * summary.has_decayed(solver) if converged else summary.UNSETTLED_NOTE,
        nusselt=gap.nusselt,
        nusselt_uncertainty=gap.nusselt_uncertainty,
        nusselt_radiative=radiative.value,
        nusselt_radiative_uncertainty=radiative.uncertainty,
        heat_imbalance_pct=_imbalance_pct(solutions[-1]),
    )

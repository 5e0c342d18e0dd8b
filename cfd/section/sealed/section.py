"""The results of whole windows and radiating cavities, read from the solutions of their stacks."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cfd.cases import Cavity, Section
from cfd.cavity import diagnostics, summary
from cfd.fields import Fields
from cfd.numerics.grid import interpolation_matrix
from cfd.numerics.richardson import Estimate, extrapolate
from cfd.results import CavityResult, EdgeResult, GapResult, GridValue, SectionResult, Sensitivity, Status
from cfd.section.conduction.frames import GLASS_LENGTH
from cfd.section.readings import section_result
from cfd.section.sealed import coupling, readings
from cfd.section.sealed.coupling import StackSolution
from cfd.section.sealed.readings import Readings
from cfd.section.sealed.stack import Stack, cavity_stack, mirrored, window_stack
from cfd.solvers.flow import Flow
from cfd.solvers.interface import GapSolver
from cfd.solvers.patterns import regime
from cfd.solvers.planning import LEVELS, Controls
from cfd.solvers.selection import Request
from glazing import Array
from glazing.sensitivity import effect_of_nusselt_error

#: Of the two surface films together, roughly, in m² K/W.
FILM_RESISTANCE = 0.17
#: EN 673's indoor film in W/(m² K), which turns an error in the flux into one in the indoor face's temperature.
INDOOR_FILM = 7.7


def _mean_faces(solution: StackSolution) -> Array:
    return solution.balance.unknowns.mean_faces(solution.temperature)


def _difference(solution: StackSolution, gap: int) -> float:
    """Return the temperature difference from a gap's hot wall to its cold one."""
    first, second = _mean_faces(solution)[2 * gap + 1 : 2 * gap + 3].tolist()
    return float(second - first if solution.balance.scales[gap].is_turned else first - second)


def _gap_nusselt(solution: StackSolution, gap: int) -> float:
    conduction = solution.fluids[gap].conductivity * _difference(solution, gap) / solution.balance.stack.widths[gap]
    return float(solution.convective[gap] / conduction)


def _gap_result(solutions: list[StackSolution], solver: GapSolver, gap: int) -> GapResult:
    finest, fluid = solutions[-1], solutions[-1].fluids[gap]
    values = [_gap_nusselt(solution, gap) for solution in solutions]
    errors = [value * solution.gap_errors[gap] for value, solution in zip(values, solutions, strict=True)]
    on_grids = [solution.gaps[gap] for solution in solutions]
    nusselt = solver.estimate(values, errors, solver.is_smooth(on_grids))
    difference = _difference(finest, gap)
    flux = float(finest.convective[gap] + finest.radiant[gap])
    physics = fluid.physics(abs(difference), solver.plan.physics.tilt_deg)
    speed = float(diagnostics.peak_speeds(on_grids[-1].flow)[0])
    speed_unit = fluid.diffusivity / finest.balance.stack.widths[gap]
    return GapResult(
        peak_speed_uncertainty=speed_unit * summary.speed_uncertainty(solver, on_grids, speed),
        aspect_ratio=solver.plan.aspect_ratio,
        record=summary.flow_record(solver, on_grids[-1], physics),
        has_sides=solver.plan.has_sides,
        rayleigh=physics.rayleigh,
        prandtl=fluid.prandtl,
        nusselt=nusselt.value,
        nusselt_uncertainty=math.hypot(nusselt.uncertainty, solver.pattern_error(on_grids[-1], nusselt.value)),
        resistance=difference / flux,
        radiant_share=float(finest.radiant[gap]) / flux,
        regime=regime(on_grids[-1]),
        model=summary.flow_model(solver),
        closure=solver.plan.closure,
        peak_speed=speed_unit * speed,
        steady=on_grids[-1].steady,
        span=solver.span,
        tilt_deg=solver.plan.physics.tilt_deg,
    )


def _section_fields(solution: StackSolution, flows: list[Flow]) -> Fields:
    """Return the fields with these flows in the gaps: in m, K and m/s, with x running from outdoors to indoors."""
    balance, stack = solution.balance, solution.balance.stack
    extend = interpolation_matrix(balance.y.centres, balance.y.nodes)
    positions, columns = [], []
    left = 0.0
    for s, (solid, nodes) in enumerate(zip(stack.solids, balance.unknowns.nodes, strict=True)):
        positions.append(left + np.linspace(0, solid.thickness, len(nodes)))
        columns.append(np.pad((extend @ solution.temperature[nodes].T)[None], ((0, 3), (0, 0), (0, 0))))
        left += solid.thickness
        if s < len(stack.widths):
            flow, width, scale = flows[s], stack.widths[s], balance.scales[s]
            scaled = diagnostics.flow_fields(flow).values
            diffusivity = solution.fluids[s].diffusivity
            # The gap's own x starts at its hot wall.
            inwards = 1 if stack.is_hot_indoors == scale.is_turned else -1
            parts = [
                scale.offset + scale.difference * scaled["temperature"],
                inwards * diffusivity * scaled["stream_function"],
                inwards * diffusivity / width * scaled["velocity"][..., 0],
                diffusivity / width * scaled["velocity"][..., 1],
            ]
            along = interpolation_matrix(flow.grid.y.nodes * width, balance.y.nodes)
            positions.append(left + width * flow.grid.x.centres)
            columns.append(np.array([along @ mirrored(part[:, 1:-1], scale.is_turned) for part in parts]))
            left += width
    x = np.concatenate(positions)
    temperature, psi, u, v = mirrored(np.concatenate(columns, axis=2), stack.is_hot_indoors)
    values = {"temperature": temperature, "stream_function": psi, "velocity": np.stack([u, v], axis=-1)}
    return Fields(left - np.flip(x) if stack.is_hot_indoors else x, balance.y.nodes, values)


def _imbalance_pct(solution: StackSolution) -> float:
    return 100 * solution.balance.imbalance(*solution.balance.totals(solution.temperature))


def _readings(solution: StackSolution) -> Readings[Estimate]:
    """Return one grid's readings, each with the error of its time average or of the iteration."""
    values = readings.read(solution.balance, solution.temperature)
    errors = np.zeros(len(values))
    if len(solution.samples) > 1:
        series = np.array([readings.read(solution.balance, sample) for sample in solution.samples])
        errors = np.array([solution.average(column).uncertainty for column in series.T])
    estimates: Readings[Estimate] = Readings._make(map(Estimate, values, errors.tolist()))
    flux_error = solution.error * abs(values.flux)

    def at_least(estimate: Estimate, error: float) -> Estimate:
        return Estimate(estimate.value, max(estimate.uncertainty, error))

    return estimates._replace(
        flux=at_least(estimates.flux, flux_error),
        centre_flux=at_least(estimates.centre_flux, flux_error),
        coldest=at_least(estimates.coldest, flux_error / INDOOR_FILM),
    )


def _edge_results(solution: StackSolution, limits: Readings[Estimate], pattern: float) -> list[EdgeResult]:
    """Return the sill and the head. `pattern` is the share by which another flow might change the heat."""
    stack = solution.balance.stack
    if not readings.has_edges(stack):
        return []
    u_glass = limits.flux.value / stack.difference
    heights, face = readings.indoor_face(solution.balance, solution.temperature)
    factors = readings.temperature_factor(stack, face)
    results = []
    for psi, u_edge, factor, distances, profile in (
        (limits.sill_psi, limits.sill_u_edge, limits.sill_factor, heights, factors),
        (limits.head_psi, limits.head_u_edge, limits.head_factor, heights[-1] - np.flip(heights), np.flip(factors)),
    ):
        half = distances <= heights[-1] / 2
        results.append(
            EdgeResult(
                psi.value,
                math.hypot(psi.uncertainty, pattern * u_glass * GLASS_LENGTH),
                factor.value,
                math.hypot(factor.uncertainty, pattern * (1 - factor.value)),
                u_edge.value,
                math.hypot(u_edge.uncertainty, pattern * u_edge.value),
                limits.u_frame.value,
                u_glass,
                distances[half].round(6).tolist(),
                profile[half].round(5).tolist(),
            )
        )
    return results


def _limits(
    solvers: list[GapSolver], solutions: list[StackSolution], on_grids: list[Readings[Estimate]], request: Request
) -> Readings[Estimate]:
    """Return each reading with its numerical uncertainty, from its values on the three grids."""
    smooth = all(solver.is_smooth([solution.gaps[g] for solution in solutions]) for g, solver in enumerate(solvers))
    # A frame's corners are singular, so the error is no series in the cell size.
    smooth = smooth and not solutions[-1].balance.stack.edges
    resolved = _liveliest_3d(solvers)
    limits = []
    for estimates in zip(*on_grids, strict=True):
        values, errors = zip(*estimates, strict=True)
        if resolved:
            limits.append(resolved.estimate(values, errors, smooth))
        else:
            limits.append(extrapolate(LEVELS[request.resolution], values, errors, smooth=smooth))
    return Readings._make(limits)


def _liveliest_3d(solvers: list[GapSolver]) -> GapSolver | None:
    """Return the 3-D solver with the highest Ra, which sets how a window's three runs differ."""
    return max((s for s in solvers if s.model == "3d"), key=lambda s: s.plan.physics.rayleigh, default=None)


def _with_sensitivities(solution: StackSolution, gaps: list[GapResult], flux: float) -> list[GapResult]:
    stack = solution.balance.stack
    per_kelvin = 1 / stack.difference if stack.difference else 0.0
    conductance = flux * per_kelvin
    if stack.absorbed:
        conductance = 1 / (sum(abs(gap.resistance) for gap in gaps) + FILM_RESISTANCE)
    shifts = (
        abs(effect_of_nusselt_error(1.0, gap.radiant_share, _difference(solution, g))) for g, gap in enumerate(gaps)
    )
    return [
        replace(gap, sensitivity=Sensitivity(kelvin, kelvin * conductance, kelvin * per_kelvin))
        for gap, kelvin in zip(gaps, shifts, strict=True)
    ]


def _grid_values(
    solvers: list[GapSolver], solutions: list[StackSolution], fluxes: list[Estimate], per_kelvin: float
) -> list[GridValue]:
    resolved = _liveliest_3d(solvers)
    spans = [(grid.cells_span, grid.span) for grid in resolved.grid_plans] if resolved else [(1, 0.0)] * len(solutions)
    return [
        GridValue(
            sum(gap.flow.grid.x.n for gap in solution.gaps),
            solution.balance.y.n,
            per_kelvin * flux.value,
            per_kelvin * flux.uncertainty,
            *span,
        )
        for solution, flux, span in zip(solutions, fluxes, spans, strict=True)
    ]


def _status(solvers: list[GapSolver], solutions: list[StackSolution]) -> tuple[Status, str]:
    """Return how the simulation ended, and the reason. `solvers` run from outdoors."""
    if not all(solution.converged for solution in solutions):
        return Status.UNCONVERGED, summary.UNSETTLED_NOTE
    decayed = [str(number) for number, solver in enumerate(solvers, 1) if summary.has_decayed(solver)]
    return Status.OK, f"in gap {', '.join(decayed)} {summary.DECAYED_NOTE}" if decayed else ""


def solve_stack(stack: Stack, request: Request, controls: Controls) -> SectionResult:
    """Solve one stack on three grids. With absorbed sun, ignore `u_value`: the flux includes the solar gain."""
    solvers, solutions = coupling.solve(stack, request, controls)
    finest = solutions[-1]
    on_grids = [_readings(solution) for solution in solutions]
    limits = _limits(solvers, solutions, on_grids, request)
    gaps = [_gap_result(solutions, solver, g) for g, solver in enumerate(solvers)]
    gaps = _with_sensitivities(finest, gaps, limits.flux.value)

    # Another count of cells might have formed, and would change each gap's Nu.
    pattern_kelvin = pattern_flux = 0.0
    for solution, gap, solver in zip(finest.gaps, gaps, solvers, strict=True):
        assert gap.sensitivity is not None
        error = abs(solver.pattern_error(solution, gap.nusselt) / gap.nusselt)
        pattern_kelvin += error * gap.sensitivity.temperature
        pattern_flux += error * gap.sensitivity.heat_flux

    per_kelvin = 1 / stack.difference if stack.difference else 0.0
    heights, face = readings.indoor_face(finest.balance, finest.temperature)
    status, reason = _status(stack.from_outdoors(solvers), solutions)
    resolved = _liveliest_3d(solvers)
    is_instant = any(gap.flow is not gap.last for gap in finest.gaps)
    return section_result(
        limits,
        pattern_flux,
        per_kelvin,
        heights / (heights[-1] if stack.edges else stack.height),
        face,
        status=status,
        reason=reason,
        heat_flux=limits.flux.value if stack.is_hot_indoors else -limits.flux.value,
        hottest=limits.hottest.value,
        hottest_uncertainty=math.hypot(limits.hottest.uncertainty, pattern_kelvin if stack.absorbed else 0),
        hottest_point=float(finest.balance.unknowns.faces(finest.temperature).max()),
        surfaces=stack.from_outdoors(_mean_faces(finest).tolist()),
        gaps=stack.from_outdoors(gaps),
        edges=_edge_results(finest, limits, pattern_kelvin * per_kelvin),
        heat_imbalance_pct=_imbalance_pct(finest),
        grids=_grid_values(solvers, solutions, [on_grid.flux for on_grid in on_grids], per_kelvin),
        solver=request.solver,
        fields=_section_fields(finest, [gap.last for gap in finest.gaps]),
        mean_fields=_section_fields(finest, [gap.flow for gap in finest.gaps]) if is_instant else None,
        snapshot=resolved.snapshot() if resolved else None,
    )


def solve_section(section: Section, request: Request, controls: Controls) -> SectionResult:
    dark = solve_stack(window_stack(section.in_the_dark()), request, controls)
    if not section.window.solar:
        return dark
    sunlit = solve_stack(window_stack(section), request, controls)
    kept = ["u_value", "u_value_uncertainty", "u_centre", "u_centre_uncertainty", "edges", "grids"]
    if dark.status != Status.OK:
        kept += ["status", "reason"]
    return replace(sunlit, unlit_gaps=dark.gaps, **{name: getattr(dark, name) for name in kept})


def solve_radiating_cavity(cavity: Cavity, request: Request, controls: Controls) -> CavityResult:
    stack = cavity_stack(cavity)
    (solver,), solutions = coupling.solve(stack, request, controls)
    gap = _gap_result(solutions, solver, 0)
    on_grids = [solution.gaps[0] for solution in solutions]
    radiant = [
        float(solution.radiant[0]) / (solution.fluids[0].conductivity * stack.difference) for solution in solutions
    ]
    errors = [value * solution.error for value, solution in zip(radiant, solutions, strict=True)]
    radiative = solver.estimate(radiant, errors, solver.is_smooth(on_grids))
    converged = all(solution.converged for solution in solutions)
    return replace(
        summary.summarise(solver, on_grids),
        status=Status.OK if converged else Status.UNCONVERGED,
        reason=summary.ending_note(solver, converged),
        nusselt=gap.nusselt,
        nusselt_uncertainty=gap.nusselt_uncertainty,
        nusselt_radiative=radiative.value,
        nusselt_radiative_uncertainty=radiative.uncertainty,
        heat_imbalance_pct=_imbalance_pct(solutions[-1]),
    )

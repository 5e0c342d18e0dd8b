"""Whole windows and radiating cavities: pose them as a stack, and read the results from its solutions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cfd import cavity as plain
from cfd import coupling, diagnostics
from cfd.cases import Cavity, Resolution, Section
from cfd.conjugate import Fluid, Layer, Side, Stack
from cfd.coupling import GapRun, StackSolution
from cfd.fields import Fields
from cfd.grid import interpolation_matrix, overlap_matrix
from cfd.planning import LEVELS
from cfd.radiation import Sheet
from cfd.results import CavityResult, GapResult, GridValue, SectionResult
from cfd.uncertainty import Estimate, extrapolate
from glazing import Array, Gap

#: The spacer's faces. They are adiabatic, so this value hardly matters.
EDGE_EMISSIVITY = 0.9
#: U at no temperature difference is taken at this one, in K.
LEAST_DIFFERENCE = 0.01
UNCONVERGED = "the heat flow had not settled on every grid when the work limit was reached"


def _fluid(gap: Gap) -> Callable[[float], Fluid]:
    def at(temperature: float) -> Fluid:
        gas = gap.gas.at(temperature)
        return Fluid(*map(float, (gas.conductivity, gas.diffusivity, gas.prandtl, gas.rayleigh(1, gap.width))))

    return at


def _window_stack(section: Section, order: int) -> Stack:
    window = section.window
    sheets = [Sheet(*solid.emissivity, solid.ir_transmittance) for solid in window.solids]
    if section.films_include_radiation:
        sheets[0] = sheets[0]._replace(front=0.0)
        sheets[-1] = sheets[-1]._replace(back=0.0)
    if order < 0:
        sheets = [Sheet(sheet.back, sheet.front, sheet.transmittance) for sheet in sheets]
    layers = [Layer(s.thickness, s.conductivity, sheet) for s, sheet in zip(window.solids, sheets, strict=True)]
    hot, cold = (Side(window.outdoor, section.outdoor_film), Side(window.indoor, section.indoor_film))[::order]
    hot = hot._replace(temperature=max(hot.temperature, cold.temperature + LEAST_DIFFERENCE))
    gaps = window.gaps[::order]
    return Stack(
        layers[::order],
        [gap.width for gap in gaps],
        [_fluid(gap) for gap in gaps],
        window.height,
        window.heat_flow_tilt_deg,
        hot,
        cold,
        EDGE_EMISSIVITY if window.gap_radiation else None,
    )


def _mean_faces(solution: StackSolution) -> Array:
    balance = solution.balance
    return balance.faces(solution.temperature) @ balance.y.widths / balance.y.length


def _gap_nusselt(solution: StackSolution, gap: int) -> float:
    hot, cold = _mean_faces(solution)[2 * gap + 1 : 2 * gap + 3]
    conduction = solution.fluids[gap].conductivity * (hot - cold) / solution.balance.stack.widths[gap]
    return float(solution.convective[gap] / conduction)


def _gap_result(solutions: list[StackSolution], run: GapRun, gap: int, resolution: Resolution) -> GapResult:
    finest, fluid = solutions[-1], solutions[-1].fluids[gap]
    values = [_gap_nusselt(solution, gap) for solution in solutions]
    errors = [value * solution.gap_errors[gap] for value, solution in zip(values, solutions, strict=True)]
    own = [solution.gaps[gap] for solution in solutions]
    nusselt = extrapolate(LEVELS[resolution], values, errors, smooth=plain.is_smooth(own))
    pattern = 0.0 if run.plan.closure else plain.one_cell_share(diagnostics.count_cells(own[-1].last))
    difference = -float(np.diff(_mean_faces(finest))[2 * gap + 1])
    flux = float(finest.convective[gap] + finest.radiant[gap])
    closure = run.plan.closure or run.decayed
    return GapResult(
        rayleigh=fluid.rayleigh_per_kelvin * abs(difference),
        prandtl=fluid.prandtl,
        nusselt=nusselt.value,
        nusselt_uncertainty=float(np.hypot(nusselt.uncertainty, pattern * (nusselt.value - 1))),
        resistance=difference / flux,
        radiant_share=float(finest.radiant[gap]) / flux,
        regime=diagnostics.regime(own[-1]),
        model="rans" if closure else "laminar",
        closure=closure,
        peak_speed=float(diagnostics.peak_speeds(own[-1].flow)[0])
        * fluid.diffusivity
        / finest.balance.stack.widths[gap],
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
            own, diffusivity = plain.flow_fields(flow).values, solution.fluids[s].diffusivity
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


def solve_section(section: Section, resolution: Resolution) -> SectionResult:
    # The stack runs from hot to cold, which in winter is the window's order reversed.
    order = -1 if section.window.indoor >= section.window.outdoor else 1
    stack = _window_stack(section, order)
    runs, solutions = coupling.solve(stack, section.model, resolution)
    finest = solutions[-1]
    gaps = [_gap_result(solutions, run, g, resolution) for g, run in enumerate(runs)]
    smooth = all(plain.is_smooth([solution.gaps[g] for solution in solutions]) for g in range(len(gaps)))

    def limit(values: list[float], scale: float) -> Estimate:
        return extrapolate(LEVELS[resolution], values, [scale * s.error for s in solutions], smooth=smooth)

    def indoor_u(solution: StackSolution, low: float, high: float) -> float:
        flux = solution.hot_flux if order < 0 else solution.cold_flux
        means = overlap_matrix(solution.balance.y.faces, np.array([0, low, high, 1]) * stack.height) if low else None
        return (solution.balance.y.mean(flux) if means is None else float((means @ flux)[1])) / stack.difference

    u_values = [indoor_u(solution, 0, 1) for solution in solutions]
    mean = limit(u_values, u_values[-1])
    centre = limit([indoor_u(solution, 1 / 3, 2 / 3) for solution in solutions], u_values[-1])
    # Another count of cells would change a gap's convection, and U by that gap's share of the resistance.
    pattern = sum(
        plain.one_cell_share(diagnostics.count_cells(own.last))
        * (1 - 1 / gap.nusselt)
        * (1 - gap.radiant_share)
        * gap.resistance
        * mean.value**2
        for own, gap, run in zip(finest.gaps, gaps, runs, strict=True)
        if run.plan.closure is None
    )
    indoor_faces = [solution.balance.faces(solution.temperature)[::order][-1] for solution in solutions]
    coldest = limit([float(face.min()) for face in indoor_faces], abs(indoor_faces[-1].min() - section.window.indoor))
    converged = all(solution.converged for solution in solutions)
    decayed = [str(number) for number, run in enumerate(runs[::order], 1) if run.decayed]
    note = f"in gap {', '.join(decayed)} {plain.DECAYED_NOTE}" if decayed else ""
    heights = finest.balance.y.centres / stack.height
    return SectionResult(
        status="ok" if converged else "unconverged",
        reason=note if converged else UNCONVERGED,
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
            GridValue(sum(gap.flow.grid.x.n for gap in s.gaps), s.balance.y.n, value, value * s.error)
            for s, value in zip(solutions, u_values, strict=True)
        ],
        heights=heights.tolist(),
        indoor_surface=indoor_faces[-1].tolist(),
        fields=_section_fields(finest, order),
    )


def solve_radiating_cavity(cavity: Cavity, resolution: Resolution) -> CavityResult:
    """A gap of unit width between two sheets that conduct so well that they are isothermal to a part in 10⁵."""
    assert cavity.radiation is not None
    hot, cold, conductance = cavity.radiation.hot, cavity.radiation.cold, cavity.radiation.conductance
    hot_wall, cold_wall, lids = cavity.radiation.emissivity
    stiff = 1e7 * (conductance + 10)
    fluid = Fluid(conductance, 1.0, cavity.prandtl, cavity.rayleigh / (hot - cold))
    solids = [Layer(1e-4, 1e-4 * stiff, sheet) for sheet in (Sheet(0, hot_wall, 0), Sheet(cold_wall, 0, 0))]
    stack = Stack(
        solids,
        [1.0],
        [lambda _: fluid],
        cavity.aspect_ratio,
        cavity.tilt_deg,
        Side(hot, stiff),
        Side(cold, stiff),
        lids,
    )
    (run,), solutions = coupling.solve(stack, cavity.model, resolution)
    gap, own = _gap_result(solutions, run, 0, resolution), [solution.gaps[0] for solution in solutions]
    radiant = [float(solution.radiant[0]) / (conductance * (hot - cold)) for solution in solutions]
    errors = [value * solution.error for value, solution in zip(radiant, solutions, strict=True)]
    radiative = extrapolate(LEVELS[resolution], radiant, errors, smooth=plain.is_smooth(own))
    converged = all(solution.converged for solution in solutions)
    return replace(
        plain.summarise(own, LEVELS[resolution], gap.closure),
        status="ok" if converged else "unconverged",
        reason=(plain.DECAYED_NOTE if run.decayed else "") if converged else UNCONVERGED,
        nusselt=gap.nusselt,
        nusselt_uncertainty=gap.nusselt_uncertainty,
        nusselt_radiative=radiative.value,
        nusselt_radiative_uncertainty=radiative.uncertainty,
        heat_imbalance_pct=_imbalance_pct(solutions[-1]),
    )

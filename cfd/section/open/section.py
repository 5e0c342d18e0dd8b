"""The result of a window with an open layer: its steady flow on three grids, and its stability."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cfd.cases import Cavity, Resolution, Section
from cfd.fields import Fields
from cfd.numerics.grid import interpolation_matrix
from cfd.numerics.richardson import Estimate, extrapolate
from cfd.results import CavityResult, GapResult, GridValue, SectionResult, Status
from cfd.section.exposure import LEAST_DIFFERENCE, Exposure, Fluid, fluid_of
from cfd.section.open.equations import OpenSection
from cfd.section.open.layout import AMBIENT, BETWEEN, INSULATION, SectionGrid
from cfd.section.open.surfaces import Surfaces
from cfd.section.readings import mean_between, section_result
from cfd.solvers.planning import LEVELS, Physics, Plan
from cfd.solvers.regime import Regime
from glazing import Array, Gap
from glazing.sensitivity import effect_of_nusselt_error

SolveCavity = Callable[[Cavity, Resolution], CavityResult]
#: A sealed gap's Nu goes at most as this power of its Ra.
STEEPEST_POWER = 0.5
#: A slat's staircase changes from grid to grid by steps, so three grids can agree by chance. This is the least error.
STAIRCASE = 0.01


class _Solved(NamedTuple):
    """One grid's steady state."""

    equations: OpenSection
    state: Array
    #: The last step's change of θ.
    change: float

    @property
    def kelvin(self) -> Array:
        return self.equations.kelvin(self.state)

    @property
    def faces(self) -> Array:
        """Each face's mean temperature."""
        surfaces = self.equations.surfaces
        weights = np.array([surfaces.heights @ means for means in surfaces.means])
        return np.asarray(weights @ self.kelvin / weights.sum(axis=1))

    def along(self, face: int) -> tuple[Array, Array]:
        """Return the heights of a face's bands in m, and their temperatures."""
        surfaces = self.equations.surfaces
        is_face = surfaces.means[face].sum(axis=1) > 0
        return (np.cumsum(surfaces.heights) - surfaces.heights / 2)[is_face], (surfaces.means[face] @ self.kelvin)[
            is_face
        ]

    def flux(self, side: int) -> Array:
        return self.equations.surfaces.exposed_flux(self.kelvin, side)

    def mean(self, by_band: Array) -> float:
        return float(np.average(by_band, weights=self.equations.surfaces.heights))


class _Setting:
    """A window's open gaps are simulated. Each sealed one conducts as the same gap does between isothermal walls."""

    def __init__(self, section: Section) -> None:
        self.section = section
        self.exposure = Exposure.of(section)
        self.window = window = self.exposure.window
        is_even = abs(window.indoor - window.outdoor) < LEAST_DIFFERENCE
        self.airs = window.indoor - LEAST_DIFFERENCE if is_even else window.outdoor, window.indoor
        self.layer = window.open_layers[0]
        self.open_gaps = [g for g in (self.layer - 1, self.layer) if 0 <= g < len(window.gaps)]
        self.length = sum(window.gaps[g].width for g in self.open_gaps) + window.solids[self.layer].thickness
        #: The side whose face is whole, so that all the heat passes it.
        self.whole_side = int(self.layer == 0)
        self.faces = np.linspace(*self.airs, 2 * len(window.solids) + 2)[1:-1]
        self.cavities: dict[int, tuple[Cavity, CavityResult]] = {}

    def fluid(self, g: int) -> Fluid:
        return self.exposure.fluid(g)(float(self.faces[2 * g + 1 : 2 * g + 3].mean()))

    def physics(self, g: int) -> Physics:
        difference = float(np.diff(self.faces)[2 * g + 1])
        return self.fluid(g).physics(
            abs(difference), self.window.tilt_deg if difference > 0 else 180 - self.window.tilt_deg
        )

    def simulate_sealed_gaps(self, solve_cavity: SolveCavity, resolution: Resolution) -> None:
        for g, gap in enumerate(self.window.gaps):
            if g not in self.open_gaps:
                physics = self.physics(g)
                section = self.section
                cavity = Cavity(
                    physics.rayleigh, min(self.window.height / gap.width, 2000), physics.prandtl, physics.tilt_deg
                )
                cavity = replace(cavity, model=section.model, seed=section.seed, span=section.span)
                result = solve_cavity(cavity, resolution)
                if result.status != Status.OK:
                    raise ArithmeticError(f"gap {g + 1}: {result.reason}")
                self.cavities[g] = cavity, result

    def _conductivity(self, layout: SectionGrid, gas: Fluid) -> Array:
        values = {INSULATION: 1e-9, AMBIENT: gas.conductivity, BETWEEN: gas.conductivity}
        values |= {2 * s: solid.conductivity for s, solid in enumerate(self.window.solids)}
        for g in range(len(self.window.gaps)):
            nusselt = self.cavities[g][1].nusselt if g in self.cavities else None
            values[2 * g + 1] = gas.conductivity if g in self.open_gaps else self.fluid(g).conductivity * (nusselt or 1)
        if slats := (solid := self.window.solids[self.layer]).slats:
            # The staircase is thicker than the slat, and must not conduct more along it.
            drawn = np.sum(np.outer(np.diff(layout.y), np.diff(layout.x)) * (layout.holds == 2 * self.layer))
            real = solid.thickness * slats.width * self.window.height / slats.pitch
            values[2 * self.layer] += (gas.conductivity - solid.conductivity) * max(1 - real / drawn, 0)
        return np.array([values[kind] for kind in sorted(values)])[layout.holds - BETWEEN]

    def solve(self, level: int, before: _Solved | None) -> _Solved:
        layout = SectionGrid.of(self.window, level)
        gap = self.window.gaps[self.open_gaps[0]]
        walls = self.faces[[2 * self.open_gaps[0] + 1, 2 * self.open_gaps[-1] + 2]]
        gas = fluid_of(Gap(self.length, gap.gas, gap.pressure), 0)(float(walls.mean()))
        surfaces = Surfaces(self.exposure, layout, self.airs)
        equations = OpenSection(layout, surfaces, self._conductivity(layout, gas), gas, self.length, self.airs)
        if before is None:
            state = np.zeros((3, *layout.holds.shape))
            state[2] = equations.step(state, is_frozen=True)[2]
            return _Solved(equations, *equations.steady(state, 1))
        old, new = before.equations.grid, equations.grid
        along, across = (interpolation_matrix(a.centres, b.centres) for a, b in ((old.y, new.y), (old.x, new.x)))
        state = np.array([along @ field @ across.T for field in before.state])
        # Interpolated, ω and ψ no longer fit each other or the solids, and Newton's method would leap.
        return _Solved(equations, *equations.steady(state + equations.step(state, is_frozen=True), 1e4))


def _readings(setting: _Setting, solved: _Solved) -> dict[str, float]:
    flux = solved.flux(setting.whole_side)
    edges, third = np.cumsum([0, *solved.equations.surfaces.heights]), setting.window.height / 3
    values = {"flux": solved.mean(flux), "centre": mean_between(flux, edges, third, 2 * third)}
    values["coldest"] = min(float(solved.along(face)[1].min()) for face in setting.window.faces_in_air(is_indoors=True))
    for g in range(len(setting.window.gaps)):
        # At the gap's whole wall, what does not radiate is the gas's.
        wall = 2 * g + 1 + (g == setting.layer)
        values[f"radiant{g}"] = solved.mean(solved.equations.surfaces.radiant_flux(solved.kelvin, wall))
        values[f"difference{g}"] = float(np.diff(solved.faces)[2 * g + 1])
        conducted = setting.fluid(g).conductivity * values[f"difference{g}"] / setting.window.gaps[g].width
        values[f"nusselt{g}"] = (values["flux"] - values[f"radiant{g}"]) / conducted
    return values


def _velocity(solved: _Solved) -> Array:
    """Return it at the cells' centres, in m/s."""
    equations, layout = solved.equations, solved.equations.layout
    psi = equations.fluid.diffusivity * equations.vertex_psi(solved.state[1])
    across = np.diff(psi, axis=0) / np.diff(layout.y)[:, None]
    along = -np.diff(psi, axis=1) / np.diff(layout.x)
    return np.stack([across[:, 1:] + across[:, :-1], along[1:] + along[:-1]], axis=-1) / 2


def _fields(solved: _Solved) -> Fields:
    layout = solved.equations.layout
    x, y = ((edges[1:] + edges[:-1]) / 2 for edges in (layout.x, layout.y))
    glazing = np.flatnonzero(layout.holds.max(axis=0) >= 0)
    outer, inner = layout.x[glazing[0]], layout.x[glazing[-1] + 1]
    shown = np.s_[1:-1, (layout.holds[1] != INSULATION) & (abs(x - (outer + inner) / 2) < inner - outer)]
    values = {
        "temperature": solved.kelvin.reshape(layout.holds.shape),
        "stream_function": solved.equations.fluid.diffusivity * solved.state[1],
        "velocity": _velocity(solved),
        "solid": 1.0 * ((layout.holds >= 0) & (layout.holds % 2 == 0)),
    }
    return Fields(x[shown[1]] - outer, y[1:-1], {name: field[shown] for name, field in values.items()})


def _doubts(setting: _Setting, is_stable: bool) -> list[str]:
    """Return each reason to expect a flow that no steady section holds."""
    doubts = [] if is_stable else ["this steady flow is unstable, so the real one is unsteady and likely 3-D"]
    if len(setting.open_gaps) == 1:
        doubts.append("a real slot's jet is unsteady, and the air beyond it stratified")
    for g in setting.open_gaps:
        plan = Plan(setting.physics(g), setting.window.height / setting.window.gaps[g].width)
        if plan.roll_forcing > 1 or (plan.cell_forcing > 1 and not setting.window.solids[setting.layer].slats):
            doubts.append(f"in gap {g + 1}, rolls or cells are to be expected, and with them 3-D flow")
    return doubts


def _gap_result(setting: _Setting, g: int, limits: dict[str, Estimate], finest: _Solved) -> GapResult:
    physics = setting.physics(g)
    gap = setting.window.gaps[g]
    flux = limits["flux"].value
    speeds = np.linalg.norm(_velocity(finest), axis=-1)[finest.equations.layout.holds == 2 * g + 1]
    result = GapResult(
        physics.rayleigh,
        physics.prandtl,
        *limits[f"nusselt{g}"],
        resistance=limits[f"difference{g}"].value / flux,
        radiant_share=limits[f"radiant{g}"].value / flux,
        regime=Regime.MULTICELLULAR if setting.window.solids[setting.layer].slats else Regime.SINGLE_CELL,
        model="laminar",
        closure=None,
        peak_speed=float(speeds.max()),
        tilt_deg=physics.tilt_deg,
        aspect_ratio=setting.window.height / gap.width,
    )
    if g not in setting.cavities:
        return result
    cavity, sealed = setting.cavities[g]
    assert sealed.nusselt and sealed.regime and sealed.model
    # The cavity was run at the Ra that a coarser grid gave.
    shift = STEEPEST_POWER * sealed.nusselt * abs(physics.rayleigh / cavity.rayleigh - 1) if cavity.rayleigh else 0.0
    return replace(
        result,
        nusselt=sealed.nusselt,
        nusselt_uncertainty=math.hypot(sealed.nusselt_uncertainty or 0, shift),
        regime=sealed.regime,
        model=sealed.model,
        closure=sealed.closure,
        steady=bool(sealed.steady),
        peak_speed=(sealed.peak_speed or 0) * setting.fluid(g).diffusivity / gap.width,
        record=sealed.record,
    )


def _imbalance_pct(setting: _Setting, solved: _Solved) -> float:
    outdoor, indoor = (solved.mean(solved.flux(side)) for side in (0, 1))
    entering = indoor + solved.equations.from_ambient(solved.state) / setting.window.height
    return 100 * (entering - outdoor) / (indoor if setting.whole_side else outdoor)


def _on_three_grids(
    setting: _Setting, resolution: Resolution, solve_cavity: SolveCavity, progress: Callable[[str], None]
) -> list[_Solved]:
    levels = LEVELS[resolution]
    solved = None
    # The coarsest grid settles the gases' temperatures and the sealed gaps' Ra.
    efforts: list[Resolution] = ["draft", "draft", resolution]
    for effort in efforts if len(setting.window.gaps) > len(setting.open_gaps) else efforts[:1]:
        solved = setting.solve(levels[0], solved)
        setting.faces = solved.faces
        setting.simulate_sealed_gaps(solve_cavity, effort)
    solutions = []
    for number, level in enumerate(levels, 1):
        progress(f"FiPy solves the flow round the open layer: grid {number} of {len(levels)}")
        solutions.append(solved := setting.solve(level, solved))
    setting.faces = solutions[-1].faces
    return solutions


def solve_open_section(
    section: Section, resolution: Resolution, solve_cavity: SolveCavity, progress: Callable[[str], None]
) -> SectionResult:
    setting = _Setting(section)
    levels = LEVELS[resolution]
    solutions = _on_three_grids(setting, resolution, solve_cavity, progress)
    finest = solutions[-1]
    on_grids = [_readings(setting, solved) for solved in solutions]
    limits = {name: extrapolate(levels, [on_grid[name] for on_grid in on_grids], smooth=False) for name in on_grids[0]}
    doubts = _doubts(setting, solutions[1].equations.is_stable(solutions[1].state))
    gaps = [_gap_result(setting, g, limits, finest) for g in range(len(setting.window.gaps))]

    flux = limits["flux"]
    difference = setting.airs[1] - setting.airs[0]
    of_sealed = sum(
        effect_of_nusselt_error(
            gap.nusselt_uncertainty / gap.nusselt, gap.radiant_share, gap.resistance * flux.value / difference
        )
        for gap in map(gaps.__getitem__, setting.cavities)
    )
    staircase = STAIRCASE if setting.window.solids[setting.layer].slats else 0.0
    besides = math.hypot(of_sealed, finest.change, staircase) * abs(flux.value)
    # Behind an open layer, the face that fogs first is the glass's.
    reached = map(finest.along, setting.window.faces_in_air(is_indoors=True))
    heights, face = min(reached, key=lambda profile: profile[1].min())
    return section_result(
        [flux, limits["centre"], limits["coldest"]],
        besides,
        1 / difference,
        heights / setting.window.height,
        face,
        status=Status.OK,
        reason="; ".join(doubts) or "no measurement or 3-D run stands behind the flow round an open layer",
        solver="fipy",
        doubts=doubts,
        heat_flux=flux.value,
        surfaces=setting.faces.tolist(),
        gaps=gaps,
        heat_imbalance_pct=_imbalance_pct(setting, finest),
        grids=[
            GridValue(
                solved.state.shape[2],
                solved.state.shape[1],
                on_grid["flux"] / difference,
                abs(solved.change * on_grid["flux"] / difference),
            )
            for solved, on_grid in zip(solutions, on_grids, strict=True)
        ],
        fields=_fields(finest),
    )

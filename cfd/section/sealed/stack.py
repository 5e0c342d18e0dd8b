"""A window or a radiating cavity as a stack of layers from the warmer air to the colder, and a plan for each gap."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from cfd.cases import Cavity, Section
from cfd.section.conduction.frames import EdgeGeometry, SurfaceResistances
from cfd.section.exposure import LEAST_DIFFERENCE, Exposure, Fluid, Sheet
from cfd.solvers.planning import Plan
from cfd.solvers.selection import Request
from glazing import STEFAN_BOLTZMANN, Array, solar_optics

T = TypeVar("T")

#: Of the spacer's face in the gap, and of the frame.
EDGE_EMISSIVITY = 0.9


def mirrored(values: NDArray[Any], is_mirrored: bool) -> NDArray[Any]:
    """Return the array with its last axis reversed if `is_mirrored`, and else as it is."""
    return np.flip(values, -1) if is_mirrored else values


class Layer(NamedTuple):
    thickness: float
    conductivity: float
    sheet: Sheet
    #: Of the sun, in W/m².
    absorbed: float = 0.0


class Side(NamedTuple):
    temperature: float
    film: float


@dataclass(frozen=True)
class Stack:
    solids: Sequence[Layer]
    widths: Sequence[float]
    #: Each gap's fluid, as a function of its mean temperature.
    fluids: Sequence[Callable[[float], Fluid]]
    height: float
    tilt_deg: float
    hot: Side
    cold: Side
    #: None: the gaps exchange no radiation.
    lid_emissivity: float | None
    #: The frame and the spacer at both ends. The height is then that of the gas.
    edges: EdgeGeometry | None = None
    #: True if the hot side is indoors, as in winter. The layers are then the window's in reverse.
    is_hot_indoors: bool = False

    @property
    def difference(self) -> float:
        return self.hot.temperature - self.cold.temperature

    @property
    def absorbed(self) -> float:
        return sum(solid.absorbed for solid in self.solids)

    @property
    def temperature_scale(self) -> float:
        """The size of the temperature differences in K. The sun leaves a pane through about 20 W/(m² K)."""
        return self.difference + self.absorbed / 20

    def from_outdoors(self, from_hot_side: Sequence[T]) -> list[T]:
        """Return items that run from the hot side to the cold one in the window's order, which starts outdoors."""
        return list(reversed(from_hot_side) if self.is_hot_indoors else from_hot_side)

    def from_hot_side(self, from_outdoors: Sequence[T]) -> list[T]:
        """Return items that run from outdoors to indoors in the stack's order, which starts at the hot side."""
        return self.from_outdoors(from_outdoors)

    def indoors(self, from_hot_side: Sequence[T]) -> T:
        """Return the item on the indoor side, of several that run from the hot side to the cold one."""
        return from_hot_side[0 if self.is_hot_indoors else -1]

    @property
    def fixed_lids(self) -> bool:
        """True if the gaps' ends have temperatures of their own."""
        return self.lid_emissivity is not None or self.edges is not None


class Scale(NamedTuple):
    """A gap's θ is (T - offset) / difference."""

    offset: float
    difference: float
    #: True if the sun has made its second wall the hot one, so that its x runs against the stack's.
    is_turned: bool = False

    def tilt_deg(self, stack: Stack) -> float:
        return 180 - stack.tilt_deg if self.is_turned else stack.tilt_deg


def _edges(section: Section, outdoor_film: float, indoor_film: float) -> EdgeGeometry:
    """Build the frame and spacer. Gap resistances are placeholders, and the films include linearised radiation."""
    window = section.window
    resistances = []
    bare = window.solids[0].emissivity[0], window.solids[-1].emissivity[1]
    for film, air, of_glass in zip((outdoor_film, indoor_film), (window.outdoor, window.indoor), bare, strict=True):
        emissivity = 0 if section.films_include_radiation else EDGE_EMISSIVITY if window.edge_frame.width else of_glass
        resistances.append(1 / (film + 4 * STEFAN_BOLTZMANN * emissivity * air**3 + 1e-6))
    return replace(EdgeGeometry.of(window, [1.0] * len(window.gaps)), films=SurfaceResistances(*resistances))


def window_stack(section: Section) -> Stack:
    exposure = Exposure.of(section)
    window, (outdoor_film, indoor_film), sheets = exposure
    absorbed = [0.0] * len(sheets)
    if window.solar:
        absorbed = (window.solar * solar_optics(window.solids, window.incidence_deg).absorptance).tolist()
    layers = [
        Layer(s.thickness, s.conductivity, sheet, sun)
        for s, sheet, sun in zip(window.solids, sheets, absorbed, strict=True)
    ]
    widths = [gap.width for gap in window.gaps]
    fluids = [exposure.fluid(g) for g in range(len(widths))]
    sides = [Side(window.outdoor, outdoor_film), Side(window.indoor, indoor_film)]
    if is_hot_indoors := window.indoor >= window.outdoor:
        layers = [layer._replace(sheet=layer.sheet.flipped()) for layer in layers]
        for from_outdoors in (layers, widths, fluids, sides):
            from_outdoors.reverse()
    hot, cold = sides
    if sum(absorbed) < 1:
        hot = hot._replace(temperature=max(hot.temperature, cold.temperature + LEAST_DIFFERENCE))
    edges = _edges(section, outdoor_film, indoor_film) if window.has_edges else None
    return Stack(
        layers,
        widths,
        fluids,
        window.height + (2 * (edges.frame.width - edges.gas_from) if edges else 0),
        window.heat_flow_tilt_deg,
        hot,
        cold,
        EDGE_EMISSIVITY if window.gap_radiation else None,
        edges,
        is_hot_indoors,
    )


def cavity_stack(cavity: Cavity) -> Stack:
    """Return a gap of unit width between two sheets that conduct so well that they are isothermal to a part in 10⁵."""
    assert cavity.radiation is not None
    hot, cold, conductance = cavity.radiation.hot, cavity.radiation.cold, cavity.radiation.conductance
    hot_wall, cold_wall, lids = cavity.radiation.emissivity
    stiff = 1e7 * (conductance + 10)
    fluid = Fluid(conductance, 1.0, cavity.prandtl, cavity.rayleigh / (hot - cold))
    solids = [Layer(1e-4, 1e-4 * stiff, sheet) for sheet in (Sheet(0, hot_wall, 0), Sheet(cold_wall, 0, 0))]
    return Stack(
        solids,
        [1.0],
        [lambda _: fluid],
        cavity.aspect_ratio,
        cavity.tilt_deg,
        Side(hot, stiff),
        Side(cold, stiff),
        lids,
    )


def rough_faces(stack: Stack) -> Array:
    """Return the faces' temperatures from resistances in series, good enough to choose grids and methods."""
    faces = np.linspace(stack.hot.temperature, stack.cold.temperature, 2 * len(stack.solids))
    black = 4 * STEFAN_BOLTZMANN * float(faces.mean()) ** 3
    for _ in range(12):
        conductances = [stack.hot.film + black * stack.solids[0].sheet.front + 1e-3]
        for s, solid in enumerate(stack.solids):
            conductances.append(solid.conductivity / solid.thickness)
            if s < len(stack.widths):
                hot, cold = faces[2 * s + 1 : 2 * s + 3]
                fluid = stack.fluids[s]((hot + cold) / 2)
                left = solid.sheet
                right = stack.solids[s + 1].sheet
                stirring = max(1.0, (fluid.rayleigh_per_kelvin * abs(hot - cold) / 5000) ** (1 / 3))
                a, b = left.back + left.transmittance / 2, right.front + right.transmittance / 2
                radiant = 0.0 if stack.lid_emissivity is None else black * a * b / (a + b - a * b + 1e-9)
                conductances.append(stirring * fluid.conductivity / stack.widths[s] + radiant)
        conductances.append(stack.cold.film + black * stack.solids[-1].sheet.back + 1e-3)
        resistances = np.cumsum(1 / np.array(conductances))
        before, total = resistances[:-1], resistances[-1]
        sources = np.repeat([solid.absorbed / 2 for solid in stack.solids], 2)
        rise = np.minimum.outer(before, before) * (1 - np.maximum.outer(before, before) / total) @ sources
        faces = stack.hot.temperature - stack.difference * before / total + rise
    return faces


def gap_fluids(stack: Stack, faces: Array) -> list[Fluid]:
    return [fluid(float(faces[2 * g + 1 : 2 * g + 3].mean())) for g, fluid in enumerate(stack.fluids)]


def gap_scales(stack: Stack, faces: Array) -> list[Scale]:
    # In the sun, a gap's mean difference can vanish while its walls' temperatures still vary along it.
    least = (0.02 if stack.absorbed else 1e-3) * stack.temperature_scale
    return [
        Scale(min(first, second), max(abs(first - second), least), bool(stack.absorbed and second > first))
        for first, second in faces[1:-1].reshape(-1, 2)
    ]


def gap_plans(stack: Stack, faces: Array, request: Request, earlier: Sequence[Plan] = ()) -> list[Plan]:
    """Return each gap's plan at these face temperatures. `earlier` are the plans from a rougher guess."""
    gaps = zip(gap_fluids(stack, faces), gap_scales(stack, faces), stack.widths, strict=True)
    return [
        (request if fluid.rayleigh_per_kelvin else replace(request, model="laminar")).plan(
            fluid.physics(scale.difference, scale.tilt_deg(stack)),
            stack.height / width,
            earlier[g] if earlier else None,
        )
        for g, (fluid, scale, width) in enumerate(gaps)
    ]

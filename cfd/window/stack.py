"""A window or a radiating cavity as a stack of layers from the hot side to the cold, and a plan for each gap."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cfd.cases import Cavity, Section
from cfd.solvers.planning import Physics, Plan
from cfd.solvers.selection import Request
from glazing import STEFAN_BOLTZMANN, Array, Gap

#: The spacer's faces. They are adiabatic, so this value hardly matters.
EDGE_EMISSIVITY = 0.9
#: U at no temperature difference is taken at this one, in K.
LEAST_DIFFERENCE = 0.01


class Sheet(NamedTuple):
    """A solid's long-wave properties: the face towards x = 0, the other face, and the transmittance."""

    front: float
    back: float
    transmittance: float


class Fluid(NamedTuple):
    conductivity: float
    diffusivity: float
    prandtl: float
    #: Ra for a difference of 1 K across the gap.
    rayleigh_per_kelvin: float

    def physics(self, difference: float, tilt_deg: float) -> Physics:
        return Physics(self.rayleigh_per_kelvin * difference, self.prandtl, tilt_deg)


class Layer(NamedTuple):
    thickness: float
    conductivity: float
    sheet: Sheet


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

    @property
    def difference(self) -> float:
        return self.hot.temperature - self.cold.temperature


class Scale(NamedTuple):
    """A gap's θ is (T - offset) / difference."""

    offset: float
    difference: float


def _fluid(gap: Gap) -> Callable[[float], Fluid]:
    def at(temperature: float) -> Fluid:
        gas = gap.gas.at(temperature)
        return Fluid(*map(float, (gas.conductivity, gas.diffusivity, gas.prandtl, gas.rayleigh(1, gap.width))))

    return at


def layer_order(section: Section) -> int:
    """-1 if the stack is the window's order reversed, as in winter; else 1."""
    return -1 if section.window.indoor >= section.window.outdoor else 1


def window_stack(section: Section) -> Stack:
    window, order = section.window, layer_order(section)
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


def cavity_stack(cavity: Cavity) -> Stack:
    """A gap of unit width between two sheets that conduct so well that they are isothermal to a part in 10⁵."""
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


def gap_fluids(stack: Stack, faces: Array) -> list[Fluid]:
    return [fluid(float(faces[2 * g + 1 : 2 * g + 3].mean())) for g, fluid in enumerate(stack.fluids)]


def gap_scales(stack: Stack, faces: Array) -> list[Scale]:
    return [Scale(cold, max(hot - cold, 1e-3 * stack.difference)) for hot, cold in faces[1:-1].reshape(-1, 2)]


def gap_plans(stack: Stack, faces: Array, request: Request, earlier: Sequence[Plan] = ()) -> list[Plan]:
    """For these temperatures of the solids' faces. `earlier` are the plans from a rougher guess at them."""
    gaps = zip(gap_fluids(stack, faces), gap_scales(stack, faces), stack.widths, strict=True)
    return [
        request.plan(
            fluid.physics(scale.difference, stack.tilt_deg), stack.height / width, earlier[g] if earlier else None
        )
        for g, (fluid, scale, width) in enumerate(gaps)
    ]

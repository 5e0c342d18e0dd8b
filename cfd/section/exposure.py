"""What every solver of a window's section starts from: its weather, its films, its sheets and its gases."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cfd.cases import Section
from cfd.solvers.planning import Physics
from glazing import Gap, Window
from glazing.films import iso15099_outdoor, without_sky
from glazing.gases import still_conductance
from glazing.optics.slats import long_wave

#: U at no temperature difference is taken at this one, in K.
LEAST_DIFFERENCE = 0.01
#: The convective coefficient that the search for ISO 15099's indoor film starts from, in W/(m² K).
TYPICAL_INDOOR_FILM = 2.5


class Sheet(NamedTuple):
    """A solid's long-wave properties: the face towards x = 0, the other face, and the transmittance."""

    front: float
    back: float
    transmittance: float

    def backed(self) -> Sheet:
        """Return it absorbing what it would pass, so that no radiation goes round a film that includes it."""
        return Sheet(self.front + self.transmittance, self.back + self.transmittance, 0.0)

    def flipped(self) -> Sheet:
        return Sheet(self.back, self.front, self.transmittance)


class Fluid(NamedTuple):
    conductivity: float
    diffusivity: float
    prandtl: float
    #: Ra for a difference of 1 K across the gap.
    rayleigh_per_kelvin: float

    def physics(self, difference: float, tilt_deg: float) -> Physics:
        return Physics(self.rayleigh_per_kelvin * difference, self.prandtl, tilt_deg)


def fluid_of(gap: Gap, pillar_conductance: float) -> Callable[[float], Fluid]:
    def at(temperature: float) -> Fluid:
        gas = gap.gas.at(temperature, gap.pressure)
        conductivity = gap.width * (still_conductance(gas, gap.width, gap.pressure) + pillar_conductance)
        rayleigh = 0.0 if gap.is_still else gas.rayleigh(1, gap.width)
        return Fluid(*map(float, (conductivity, gas.diffusivity, gas.prandtl, rayleigh)))

    return at


class Exposure(NamedTuple):
    #: Under the outdoor air that stands for its air and its sky.
    window: Window
    #: Outdoors and indoors, in W/(m² K).
    films: tuple[float, float]
    #: From outdoors. An exposed face emits nothing where its film includes the radiation.
    sheets: list[Sheet]

    @classmethod
    def of(cls, section: Section) -> Exposure:
        outdoor = section.outdoor_film
        if outdoor is None:
            outdoor = float(iso15099_outdoor(np.array(section.window.wind)))
        window = without_sky(section.window, outdoor, section.films_include_radiation)
        indoor = TYPICAL_INDOOR_FILM if section.indoor_film is None else section.indoor_film
        if window.solar:
            indoor = section.sunlit_indoor_film or indoor
        sheets = [Sheet(*long_wave(solid)) for solid in window.solids]
        if section.films_include_radiation:
            sheets[0] = sheets[0].backed()._replace(front=0.0)
            sheets[-1] = sheets[-1].backed()._replace(back=0.0)
        return cls(window, (outdoor, indoor), sheets)

    def fluid(self, g: int) -> Callable[[float], Fluid]:
        """Return a gap's fluid, pillars included, as a function of its mean temperature."""
        gap = self.window.gaps[g]
        return fluid_of(gap, gap.pillar_conductance(*self.window.solids[g : g + 2]))

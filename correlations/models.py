"""The 1-D window models. Each is the same layer balance, with its own gas data, films, conditions and open layers.

A new model is a subclass here, and an entry of `MODELS`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from correlations import balance, standards
from correlations.balance import Stacks
from correlations.films import Films
from correlations.packing import Group, with_combined_films
from glazing import GRAVITY, Array, GasProperties, Solid, Window
from glazing.gases import mixture_properties
from glazing.layers import FOIL_THICKNESS, GLASS_EMISSIVITY
from glazing.optics.slats import long_wave

AIR_CONDUCTIVITY = 0.025
#: ISO 15099 gives a closed top or bottom this area, in m², so that holes and side slots can act.
LEAST_AREA = 1e-6


class Model:
    """ISO 15099. The other models say where they depart from it."""

    name, title = "iso15099", "ISO 15099"
    #: Its own gap correlation, and the optical standard that goes with it.
    correlation, optics = "iso15099", "nfrc"
    #: What a reader must know beside its U.
    remark = ""
    #: A standard gets a verdict in every answer. A model for shades is shown only for windows with an open layer.
    is_standard, is_for_shades = True, False
    #: False if it prescribes its own temperatures, so that the sun and the weather do not reach its U.
    has_weather = True
    not_covered = ""
    radiation = staticmethod(balance.black_body)

    def has_rule_for(self, window: Window) -> bool:
        """Return whether it has a rule for this window's open layers."""
        return True

    def covers(self, stacks: Stacks) -> NDArray[np.bool_]:
        """Return which of these stacks it applies to. `not_covered` says why it does not to the others."""
        return np.ones(len(stacks.height), dtype=bool)

    def shares_conditions(self, window: Window, films: Films) -> bool:
        """Return whether it takes the window's own weather, films and radiation."""
        return self.has_weather

    def takes(self, films: Films) -> bool:
        """Return whether it solves a window with these films, and not with its own."""
        return self.has_weather

    def as_seen(self, group: Group) -> Stacks:
        """Return these windows as this model sees them."""
        stacks = self._with_open_layers(group) if group.windows[0].open_layers else group.as_built
        return group.in_weather(stacks, group.films, group.radiates)

    def gas(self, stacks: Stacks, temperature: Array, difference: Array, theta: Array) -> tuple[GasProperties, Array]:
        """Return each gap's gas and its Ra, from its mean temperature and its walls' difference."""
        gas = mixture_properties(stacks.species, stacks.fractions, temperature, stacks.pressure)
        return gas, gas.rayleigh(difference, stacks.width)

    def sheet(self, solid: Solid) -> tuple[float, float]:
        """Return the thickness that an open layer conducts through, and the share of its face that counts as holes."""
        return solid.thickness, solid.slats.open_fraction(solid.thickness) if solid.slats else solid.open_fraction

    def side_slots(self, solid: Solid) -> tuple[float, ...]:
        return solid.openings.left, solid.openings.right

    def passages(self, window: Window, layer: int) -> tuple[float, float]:
        """Return the inlet's and the outlet's area for each metre of the width, in m (ISO 15099, section 7.4)."""
        solid, width = window.solids[layer], window.width
        widest = min(gap.width for gap in window.gaps_beside(layer))
        top, bottom = (min(slot, widest) * width or LEAST_AREA for slot in (solid.openings.top, solid.openings.bottom))
        sides = sum(min(slot, widest) for slot in self.side_slots(solid)) * window.height
        share = (sides + self.sheet(solid)[1] * window.height * width) / (2 * (top + bottom))
        return (bottom + share * top) / width, (top + share * bottom) / width

    def _with_open_layers(self, group: Group) -> Stacks:
        stacks = group.as_built.take(np.arange(len(group.windows)))
        opens_to = np.zeros_like(stacks.width)
        passages = np.zeros((2, *stacks.width.shape))
        for column, window in enumerate(group.windows):
            for layer in window.open_layers:
                solid = window.solids[layer]
                fraction = Model.sheet(self, solid)[1]
                conductivity = fraction * AIR_CONDUCTIVITY + (1 - fraction) * solid.conductivity
                stacks.conductance[layer, column] = conductivity / self.sheet(solid)[0]
                front, back, stacks.transmittance[layer, column] = long_wave(solid)
                stacks.emissivity[2 * layer : 2 * layer + 2, column] = front, back
                for gap, side in ((layer - 1, 1), (layer, -1)):
                    if 0 <= gap < len(opens_to):
                        opens_to[gap, column], passages[:, gap, column] = side, self.passages(window, layer)
        return replace(stacks, opens_to=opens_to, passages=passages)

    def weak_points(self, window: Window) -> Iterator[str]:
        """Yield each way in which this window's open layers lie outside what the model was made for."""
        if window.tilt_deg != 90:
            is_level = abs(window.tilt_deg - 90) > 80
            yield (
                "level, the model lets next to no gas through" if is_level else "the model was made for upright windows"
            )
        for layer in window.open_layers:
            solid, name = window.solids[layer], f"solid {layer + 1}"
            slots = solid.openings
            has_others = bool(solid.slats or solid.open_fraction or slots.left or slots.right)
            if bool(slots.top) != bool(slots.bottom):
                effect = "chokes its other openings" if has_others else "passes nothing"
                yield f"{name} has a lone slot, which in this model {effect}"
            if min(self.passages(window, layer)) > min(gap.width for gap in window.gaps_beside(layer)) / 0.6:
                yield f"{name} is so open that the model's losses grow again with the area"
            if 0 < min(slots.top, slots.bottom) < 1e-3:
                yield f"the slots of {name} are under 1 mm, and the model has no viscous loss in them"


class En673(Model):
    name, title = "en673", "EN 673"
    correlation, optics = "en673", "en410"
    has_weather = False
    not_covered = "EN 673 does not cover layers that transmit long-wave radiation, or a vacuum"

    @staticmethod
    def radiation(first: Array, second: Array) -> Array:
        return np.full_like(first + second, 4 * standards.EN673_STEFAN_BOLTZMANN * standards.EN673_MEAN_TEMPERATURE**3)

    def has_rule_for(self, window: Window) -> bool:
        return False

    def covers(self, stacks: Stacks) -> NDArray[np.bool_]:
        return np.asarray(~stacks.transmittance.any(axis=0) & ~stacks.is_still.any(axis=0))

    def as_seen(self, group: Group) -> Stacks:
        stacks = replace(group.as_built, panes=None)
        is_glass = np.abs(stacks.emissivity - GLASS_EMISSIVITY) < 1e-6
        stacks = replace(stacks, emissivity=np.where(is_glass, standards.EN673_GLASS_EMISSIVITY, stacks.emissivity))
        indoor = standards.en673_indoor_film(stacks.emissivity[-1])
        films = np.stack([np.full_like(indoor, standards.EN673_OUTDOOR_FILM), indoor])
        return with_combined_films(stacks, np.ones(len(indoor), dtype=bool), films)

    def gas(self, stacks: Stacks, temperature: Array, difference: Array, theta: Array) -> tuple[GasProperties, Array]:
        gas = standards.en673_gas(stacks.species, stacks.fractions, stacks.pressure)
        shares = np.diff(theta, axis=0)[2:-1:2]
        # The standard spreads its 15 K over the gaps alone.
        difference = standards.EN673_DIFFERENCE * shares / np.sum(shares, axis=0)
        return gas, gas.rayleigh(difference, stacks.width) * standards.EN673_GRAVITY / GRAVITY


class Krol(Model):
    """Król 2009, as printed. She cites a textbook for her gap correlation, and does not print it."""

    name, title = "krol", "Król's model"
    correlation, optics = "elsherbiny", ""
    remark = "as printed: no radiation across gaps"
    is_standard = False

    def has_rule_for(self, window: Window) -> bool:
        return False

    def shares_conditions(self, window: Window, films: Films) -> bool:
        return films.include_radiation and not window.gap_radiation

    def takes(self, films: Films) -> bool:
        return films.include_radiation

    def as_seen(self, group: Group) -> Stacks:
        usual = Films("iso6946")
        conductance = np.where(group.thickness <= FOIL_THICKNESS, 1e9, group.as_built.conductance)
        films = [choice if self.takes(choice) else usual for choice in group.films]
        return group.in_weather(replace(group.as_built, conductance=conductance), films, radiates=False)


class Hart(Model):
    """ISO 15099 with the effective openings that LBNL fitted to measurements."""

    name, title = "hart", "LBNL's openings"
    is_standard, is_for_shades = False, True
    #: Beyond this angle, the fit for slats runs away.
    STEEPEST_SLATS_DEG = 80

    def sheet(self, solid: Solid) -> tuple[float, float]:
        thickness, fraction = super().sheet(solid)
        if slats := solid.slats:
            return 0.043 * slats.depth(thickness), 0.016 * (fraction * max(slats.cos, 1e-3) ** -0.63) ** 0.53
        return thickness, 0.078 * fraction**1.2

    def side_slots(self, solid: Solid) -> tuple[float, ...]:
        return () if solid.slats else super().side_slots(solid)

    def weak_points(self, window: Window) -> Iterator[str]:
        yield from super().weak_points(window)
        for number, solid in enumerate(window.solids, 1):
            if solid.slats and abs(solid.slats.angle_deg) > self.STEEPEST_SLATS_DEG:
                yield f"the slats of solid {number} are nearly closed, where the fit runs away"


class ReducedSlat(Model):
    """Wright's model of a blind between panes: two sealed gaps, which the slats narrow."""

    name, title = "reduced-slat", "Reduced slat"
    is_standard, is_for_shades = False, True
    #: The share of the slats' width that counts.
    SHARE = 0.7

    def has_rule_for(self, window: Window) -> bool:
        return all(window.solids[layer].slats and len(window.gaps_beside(layer)) == 2 for layer in window.open_layers)

    def _with_open_layers(self, group: Group) -> Stacks:
        stacks = super()._with_open_layers(group)
        for column, window in enumerate(group.windows):
            for layer, solid in enumerate(window.solids):
                if slats := solid.slats:
                    narrowing = (self.SHARE * slats.width * slats.cos - solid.thickness) / 2
                    stacks.width[layer - 1 : layer + 1, column] -= narrowing
        return replace(stacks, opens_to=None, passages=None)

    def weak_points(self, window: Window) -> Iterator[str]:
        if window.tilt_deg != 90:
            yield "the model was made for upright windows"
        for layer in window.open_layers:
            if window.solids[layer].openings:
                yield f"the model leaves out the slots round solid {layer + 1}"


ISO_15099, EN_673, KROL = Model(), En673(), Krol()
MODELS = {model.name: model for model in (ISO_15099, EN_673, KROL, Hart(), ReducedSlat())}

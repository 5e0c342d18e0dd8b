"""Bounds on what a resolved simulation leaves out, in per cent of Nu, at 95 %.

Each is read from results/reference/left-out/margin.csv, and a test holds it to that table. The parts are independent,
so they join in quadrature. docs/evidence.md has the method.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cfd.solvers.planning import CELL_ONSET_GRASHOF, ROLL_ONSET_RAYLEIGH
from glazing import Array
from glazing.layers import FOIL_THICKNESS

#: A cavity has no width of its own, and is taken as this many gaps wide.
CAVITY_WIDTH = 40.0
#: The loss to side walls, times the width in gaps: below this Ra, and from it.
THIN_LAYERS_RAYLEIGH, SIDE_WALLS = 1e5, (23.0, 20.5)
#: Properties that vary, over 60 K: without rolls, and with them.
PROPERTIES = 0.6, 1.0
#: Rolls print themselves on 3 mm of glass: up to this Ra, and above it. A foil takes the print almost in full.
WEAK_ROLLS_RAYLEIGH, ROLLS_ON_GLASS, ROLLS_ON_FOIL = 2.1e4, (1.5, 2.2), 15.2
#: Conductivity × thickness of that glass, in W/K.
GLASS_CONDUCTANCE = 3e-3
#: Cells and eddies move on before a pane's heat capacity lets it follow them.
EDDIES_ON_GLASS, EDDIES_ON_FOIL = 0.1, 1.7


class Forcing(NamedTuple):
    rayleigh: Array | float
    prandtl: Array | float
    tilt_deg: Array | float

    @property
    def has_rolls(self) -> Array:
        return np.asarray(np.cos(np.radians(self.tilt_deg)) * self.rayleigh > ROLL_ONSET_RAYLEIGH)

    @property
    def has_cells(self) -> Array:
        return np.asarray(np.sin(np.radians(self.tilt_deg)) * self.rayleigh / self.prandtl > CELL_ONSET_GRASHOF)


class Surroundings(NamedTuple):
    """What a window's gap has, and a cavity has not."""

    #: In gap widths.
    width: ArrayLike
    #: Of the wall that spreads heat along itself least, in W/K.
    conductance: Array
    has_foil: Array

    @classmethod
    def of(cls, thickness: ArrayLike, conductivity: ArrayLike, gap: Array | float, width: ArrayLike) -> Surroundings:
        """Return those of gaps whose two walls run along the first axis of `thickness` and `conductivity`."""
        # A pair of rolls is two gaps long, and reaches no deeper into a wall than that over 2π.
        conductance = np.min(np.minimum(thickness, gap / np.pi) * conductivity, axis=0)
        return cls(np.divide(width, gap), conductance, np.min(thickness, axis=0) <= FOIL_THICKNESS)


def side_walls_pct(rayleigh: ArrayLike, width: ArrayLike = CAVITY_WIDTH) -> Array:
    return np.asarray(np.where(np.less(rayleigh, THIN_LAYERS_RAYLEIGH), *SIDE_WALLS) / width)


def properties_pct(groups: Forcing) -> Array:
    return np.where(groups.has_rolls, PROPERTIES[1], PROPERTIES[0])


def panes_pct(groups: Forcing, conductance: ArrayLike, has_foil: ArrayLike) -> Array:
    """Return the bound for taking a pane's temperature as even over the span and in time."""
    on_glass = np.where(np.less_equal(groups.rayleigh, WEAK_ROLLS_RAYLEIGH), *ROLLS_ON_GLASS)
    rolls = np.minimum(on_glass * np.maximum(np.divide(GLASS_CONDUCTANCE, conductance), 1), ROLLS_ON_FOIL)
    return np.where(groups.has_rolls, rolls, groups.has_cells * np.where(has_foil, EDDIES_ON_FOIL, EDDIES_ON_GLASS))


def in_window_pct(
    in_cavity_pct: ArrayLike, groups: Forcing, width: ArrayLike, conductance: ArrayLike, has_foil: ArrayLike
) -> Array:
    """Return a gap's model error from that of the same gap as a cavity. The last three are its `Surroundings`."""
    sides = side_walls_pct(groups.rayleigh, width) ** 2 - side_walls_pct(groups.rayleigh) ** 2
    squares = np.square(in_cavity_pct) + sides + panes_pct(groups, conductance, has_foil) ** 2
    # Gas at rest conducts alike, whatever is round it.
    return np.where(np.equal(in_cavity_pct, 0), 0.0, np.sqrt(np.abs(squares)))

"""What a window is: gases, layers, edges, build-ups, glass files and solar optics. Only the names below are public."""

from glazing.basics import GRAVITY, STEFAN_BOLTZMANN, ZERO_CELSIUS, Array, InputError
from glazing.edges import Frame, Spacer
from glazing.gases import Gas, GasProperties, Species
from glazing.layers import Gap, Pillars, Sealing, Slab, Solid, Window
from glazing.openings import Openings, Slats
from glazing.optics.stack import hemispherical_optics, solar_optics
from glazing.readers.buildup import BuildUp, parse_build_up
from glazing.readers.energyplus import read_idf
from glazing.readers.glassfiles import read_glass
from glazing.spectra import Averages

__all__ = [
    "GRAVITY",
    "STEFAN_BOLTZMANN",
    "ZERO_CELSIUS",
    "Array",
    "Averages",
    "BuildUp",
    "Frame",
    "Gap",
    "Gas",
    "GasProperties",
    "InputError",
    "Openings",
    "Pillars",
    "Sealing",
    "Slab",
    "Slats",
    "Solid",
    "Spacer",
    "Species",
    "Window",
    "hemispherical_optics",
    "parse_build_up",
    "read_glass",
    "read_idf",
    "solar_optics",
]

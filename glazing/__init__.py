"""What a window is: gases, layers, build-ups, glass files and solar optics. Only the names below are public."""

from glazing.basics import GRAVITY, STEFAN_BOLTZMANN, ZERO_CELSIUS, Array, InputError
from glazing.gases import Gas, GasProperties
from glazing.layers import Gap, Slab, Solid, Window
from glazing.optics import hemispherical_optics, solar_optics
from glazing.readers.buildup import BuildUp, parse_build_up
from glazing.readers.energyplus import read_idf
from glazing.readers.glassfiles import read_glass

__all__ = [
    "GRAVITY",
    "STEFAN_BOLTZMANN",
    "ZERO_CELSIUS",
    "Array",
    "BuildUp",
    "Gap",
    "Gas",
    "GasProperties",
    "InputError",
    "Slab",
    "Solid",
    "Window",
    "hemispherical_optics",
    "parse_build_up",
    "read_glass",
    "read_idf",
    "solar_optics",
]

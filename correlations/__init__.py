"""The 1-D side: Nusselt correlations, surface films and the layer balance. Only the names below are public."""

from correlations.films import Films
from correlations.nusselt.catalogue import CATALOGUE
from correlations.nusselt.definition import Correlation, correlation
from correlations.solar import solar_ratings
from correlations.standards import iso6946_air_layer_resistance
from correlations.windows import WindowResults, solve_windows

__all__ = [
    "CATALOGUE",
    "Correlation",
    "Films",
    "WindowResults",
    "correlation",
    "iso6946_air_layer_resistance",
    "solar_ratings",
    "solve_windows",
]

"""Simulation of natural convection in cavities and whole windows. Only the names below are public."""

from cfd.cases import Cavity, Radiation, Section
from cfd.fields import Fields
from cfd.results import CavityResult, EdgeResult, SectionResult
from cfd.solve import solve_cavity, solve_edge, solve_window

__all__ = [
    "Cavity",
    "CavityResult",
    "EdgeResult",
    "Fields",
    "Radiation",
    "Section",
    "SectionResult",
    "solve_cavity",
    "solve_edge",
    "solve_window",
]

"""2-D simulation of natural convection in cavities and whole windows. Only the names below are public."""

from cfd.cases import Cavity, Radiation, Section
from cfd.fields import Fields
from cfd.results import CavityResult, SectionResult
from cfd.solve import solve_cavity, solve_window

__all__ = [
    "Cavity",
    "CavityResult",
    "Fields",
    "Radiation",
    "Section",
    "SectionResult",
    "solve_cavity",
    "solve_window",
]

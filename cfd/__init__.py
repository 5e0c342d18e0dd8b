"""Simulation of natural convection in cavities and whole windows. Only the names below are public."""

from cfd.cases import Cavity, Radiation, Section
from cfd.fields import Fields
from cfd.results import CavityResult, EdgeResult, Evidence, SectionResult
from cfd.section.conduction.whole_window import WholeWindow, whole_window
from cfd.solve import solve_cavity, solve_edge, solve_window

__all__ = [
    "Cavity",
    "CavityResult",
    "EdgeResult",
    "Evidence",
    "Fields",
    "Radiation",
    "Section",
    "SectionResult",
    "WholeWindow",
    "solve_cavity",
    "solve_edge",
    "solve_window",
    "whole_window",
]

"""Smirnov, Tyutikov and Zakharov: its own tables."""

from dataclasses import dataclass
from typing import Any

from cfd import Evidence
from workflows.tables.row import Count, Number, Row, Text


@dataclass
class ResistanceRow(Row):
    """The resistance of one arrangement of screens in one weather, in m² K/W."""

    table = "smirnov_resistance"

    id: Text = None  # The window
    series: Text = None  # How many screens, and where
    films: Text = None  # iso15099, or smirnov for their own
    difference_k: Number = None  # Between the two airs
    wind_m_s: Number = None  # Outdoors
    indoor_air_m_s: Number = None  # Empty for still air
    resistance: Number = None  # By ISO 15099's balance
    their_resistance: Number = None  # By their formulas
    cfd_resistance: Number = None  # The simulation's, in the central zone
    evidence: Evidence | Any = None  # For that
    cfd_resistance_uncertainty: Number = None
    mikheev_resistance: Number = None  # With Nu = 0.18 Ra^0.25 at every Ra, far below that formula's range


@dataclass
class FitRow(Row):
    """R = a + b / (ΔT + c), plus their film terms, fitted to ISO 15099 for one arrangement."""

    table = "smirnov_fits"
    heading = "Fitted formulas"

    series: Text = None  # How many screens, and where
    indoor_air: Text = None  # natural or forced
    a: Number = None  # m² K/W
    b: Number = None  # m² K²/W
    c: Number = None  # K
    rms_pct: Number = None  # Of the residuals
    worst_pct: Number = None  # The largest of them
    points: Count = None  # How many

"""Smirnov, Tyutikov and Zakharov: its own tables."""

from cfd import Evidence
from workflows.tables.columns import Column
from workflows.tables.table import Kind

RESISTANCES = Kind(
    "smirnov_resistance",
    "The resistance of one arrangement of screens in one weather, in m² K/W.",
    "id",
    Column("series", "How many screens, and where", str),
    Column("films", "iso15099, or smirnov for their own", str),
    Column("difference_k", "Between the two airs"),
    Column("wind_m_s", "Outdoors"),
    Column("indoor_air_m_s", "Empty for still air"),
    Column("resistance", "By ISO 15099's balance"),
    Column("their_resistance", "By their formulas"),
    Column("cfd_resistance", "The simulation's, in the central zone"),
    Column("evidence", "For that", Evidence),
    "cfd_resistance_uncertainty",
    Column("mikheev_resistance", "With Nu = 0.18 Ra^0.25 at every Ra, far below that formula's range"),
)
FITS = Kind(
    "smirnov_fits",
    "R = a + b / (ΔT + c), plus their film terms, fitted to ISO 15099 for one arrangement.",
    Column("series", "How many screens, and where", str),
    Column("indoor_air", "natural or forced", str),
    Column("a", "m² K/W"),
    Column("b", "m² K²/W"),
    Column("c", "K"),
    "rms_pct worst_pct points",
)
#: Those that the report shows, with their headings.
SHOWN = {FITS.name: "Fitted formulas"}

"""Król 2009: its own tables."""

from cfd import Evidence
from workflows.tables.columns import Column
from workflows.tables.table import Kind

SAVINGS = Kind(
    "krol_saving",
    "The heat flux without and with Król's foil, at one spacing of the panes.",
    Column("setting", "printed, real or opaque", str),
    Column("model", "A 1-D model, or cfd", str),
    Column("spacing_mm", "Between the panes"),
    Column("plain_flux", "W/m², without the foil"),
    Column("foil_flux", "W/m², with it"),
    Column("saving_pct", "What the foil saves"),
    "plain_flux_uncertainty",
    Column("plain_evidence", "For the CFD's flux without the foil", Evidence),
    "foil_flux_uncertainty",
    Column("foil_evidence", "For that with it", Evidence),
    "saving_pct_uncertainty",
)
TRANSMITTANCES = Kind(
    "krol_optics",
    "The solar transmittance of Król's unit at one angle.",
    Column("angle_deg", "From the normal"),
    Column("plain", "Without the foil"),
    Column("foil", "With it"),
)

"""Król 2009: its own tables."""

from dataclasses import dataclass
from typing import Any

from cfd import Evidence
from workflows.tables.row import Number, Row, Text


@dataclass
class SavingRow(Row):
    """The heat flux without and with Król's foil, at one spacing of the panes."""

    table = "krol_saving"

    setting: Text = None  # printed, real or opaque
    model: Text = None  # A 1-D model, or cfd
    spacing_mm: Number = None  # Between the panes
    plain_flux: Number = None  # W/m², without the foil
    foil_flux: Number = None  # W/m², with it
    saving_pct: Number = None  # What the foil saves
    plain_flux_uncertainty: Number = None
    plain_evidence: Evidence | Any = None  # For the CFD's flux without the foil
    foil_flux_uncertainty: Number = None
    foil_evidence: Evidence | Any = None  # For that with it
    saving_pct_uncertainty: Number = None


@dataclass
class TransmittanceRow(Row):
    """The solar transmittance of Król's unit at one angle."""

    table = "krol_optics"

    angle_deg: Number = None  # From the normal
    plain: Number = None  # Without the foil
    foil: Number = None  # With it

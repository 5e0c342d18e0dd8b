"""Ficker 2020: its own tables."""

from dataclasses import dataclass

from workflows.tables.row import Number, Row, Text


@dataclass
class TemperatureRow(Row):
    """Ficker's formulas for the shutter's cavity, at one pair of temperatures."""

    table = "ficker_temperature"

    series: Text = None  # Which walls are moved
    hot_c: Number = None  # The glass
    cold_c: Number = None  # The shutter
    h_convective: Number = None  # W/(m² K)
    h_radiant: Number = None  # W/(m² K)
    resistance: Number = None  # m² K/W

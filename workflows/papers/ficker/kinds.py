"""Ficker 2020: its own tables."""

from workflows.tables.columns import Column
from workflows.tables.table import Kind

TEMPERATURES = Kind(
    "ficker_temperature",
    "Ficker's formulas for the shutter's cavity, at one pair of temperatures.",
    Column("series", "Which walls are moved", str),
    Column("hot_c", "The glass"),
    Column("cold_c", "The shutter"),
    Column("h_convective", "W/(m² K)"),
    Column("h_radiant", "W/(m² K)"),
    Column("resistance", "m² K/W"),
)

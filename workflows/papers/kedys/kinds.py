"""Kedys and Barkauskas 1999: its own tables."""

from workflows.tables.columns import Column
from workflows.tables.table import Kind

JUNCTIONS = Kind(
    "junctions",
    "The junction of a wall and a window, by 2-D conduction.",
    Column("wall", "solid or insulated", str),
    Column("wall_resistance", "From air to air, in m² K/W"),
    Column("u_ratio", "The wall's U over the window's"),
    Column("wall_thickness_m", "Of all its layers"),
    "psi psi_uncertainty",
    Column("sum_ua_error_pct", "The error of Σ U·A"),
    Column("reach_m", "How far along the wall the window cools it by 0.1 K"),
    Column("near_flux_ratio", "The flux beside the window over that far from it"),
    Column("far_surface_c", "The wall's indoor face, far from the window"),
)
FIELD = Kind(
    "junction_field",
    "A point of a junction's field.",
    Column("wall", "solid or insulated", str),
    Column("x_m", "From the reveal"),
    Column("y_m", "From outdoors"),
    Column("temperature_c", "Empty in the air"),
    Column("heat_function", "Its differences are heat flows, in W/m"),
)
SURFACE = Kind(
    "junction_surface",
    "A point of a wall's indoor face.",
    Column("wall", "solid or insulated", str),
    Column("x_m", "From the reveal"),
    Column("temperature_c", "There"),
)
VERIFICATION = Kind(
    "iso10211",
    "One of ISO 10211's checks of a conduction solver.",
    Column("case", "Its number there", int),
    Column("quantity", "What is checked", str),
    "published computed",
    Column("within_tolerance", "Whether they are within 0.1", bool),
)
#: Those that the report shows, with their headings.
SHOWN = {JUNCTIONS.name: "Junctions", VERIFICATION.name: "ISO 10211 verification"}

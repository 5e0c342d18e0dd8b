"""Kedys and Barkauskas 1999: its own tables."""

from dataclasses import dataclass

from workflows.tables.row import Count, Flag, Number, Row, Text


@dataclass
class JunctionRow(Row):
    """The junction of a wall and a window, by 2-D conduction."""

    table = "junctions"
    heading = "Junctions"

    wall: Text = None  # solid or insulated
    wall_resistance: Number = None  # From air to air, in m² K/W
    u_ratio: Number = None  # The wall's U over the window's
    wall_thickness_m: Number = None  # Of all its layers
    psi: Number = None  # W/(m K)
    psi_uncertainty: Number = None
    sum_ua_error_pct: Number = None  # The error of Σ U·A
    reach_m: Number = None  # How far along the wall the window cools it by 0.1 K
    near_flux_ratio: Number = None  # The flux beside the window over that far from it
    far_surface_c: Number = None  # The wall's indoor face, far from the window


@dataclass
class FieldRow(Row):
    """A point of a junction's field."""

    table = "junction_field"

    wall: Text = None  # solid or insulated
    x_m: Number = None  # From the reveal
    y_m: Number = None  # From outdoors
    temperature_c: Number = None  # Empty in the air
    heat_function: Number = None  # Its differences are heat flows, in W/m


@dataclass
class SurfaceRow(Row):
    """A point of a wall's indoor face."""

    table = "junction_surface"

    wall: Text = None  # solid or insulated
    x_m: Number = None  # From the reveal
    temperature_c: Number = None  # There


@dataclass
class VerificationRow(Row):
    """One of ISO 10211's checks of a conduction solver."""

    table = "iso10211"
    heading = "ISO 10211 verification"

    case: Count = None  # Its number there
    quantity: Text = None  # What is checked
    published: Number = None  # The standard's value
    computed: Number = None  # Ours
    within_tolerance: Flag = None  # Whether they are within 0.1

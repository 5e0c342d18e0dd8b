"""What a column is, and those that several tables share. A column of one table alone is declared with that table."""

from __future__ import annotations

from typing import NamedTuple

from cfd.results import Evidence
from cfd.solvers.regime import Regime
from workflows.tables.vocabulary import Adequacy, Judged, RefereeKind, Status, Verdict


class Column(NamedTuple):
    name: str
    #: With its unit, unless the name has that or it has none.
    meaning: str
    #: float, int, bool, str, a `StrEnum`, list for several numbers, or object for numbers and text mixed.
    type: type = float
    #: Of each number of a list. In a file, spaces separate them.
    decimals: int = 0


_SHARED = (
    Column("id", "The case", str),
    Column("rayleigh", "g β ΔT W³ / (ν α), on the gap's width W"),
    Column("aspect_ratio", "Height over width"),
    Column("prandtl", "ν / α"),
    Column("tilt_deg", "From the horizontal. At 0 a gap's hot wall is below, and a window's indoor side"),
    Column("nusselt", "The hot wall's mean Nu, by conduction and convection, averaged over time"),
    Column("u_value", "W/(m² K), without sun. A simulation's is the mean over the height"),
    Column("correlation", "The correlation's name", str),
    Column("in_range", "Whether the correlation applies; in a window, to every gap", bool),
    Column("status", "How the model or the simulation ended", Status),
    Column("reason", "Why it failed or does not apply, or each limit of its range that is broken", str),
    Column("seconds", "The solver's wall time over all grids"),
    Column("solver", "compiled or fipy", str),
    Column("regime", "The kind of flow", Regime),
    Column("closure", "The turbulence model, for rans", str),
    Column("evidence", "How far the simulated Nu or U is known to describe real flow", Evidence),
    Column("model_error_pct", "What the equations leave out, in per cent of that Nu or U"),
    Column("speed_evidence", "The evidence for the peak speeds", Evidence),
    Column("speed_model_error_pct", "What the equations leave out, in per cent of the peak speeds"),
    Column("peak_speed_m_s", "The mean flow's highest speed, if the case has dimensions"),
    Column("heat_imbalance_pct", "The net heat flow through the boundary, over what enters"),
    Column("height_m", "Of the cavity, or of the visible glass"),
    Column("gas", "The gap's fill", str),
    Column("heat_flux", "W/m², positive outwards"),
    Column("dew_point_c", "Of the indoor air, by ISO 13788"),
    Column("fogs", "Whether the glass is colder than the dew point", bool),
    Column("fog_outdoor_c", "The outdoor temperature at which fog begins, if the temperature factor stays as it is"),
    Column("coldest_uncertainty_k", "The numerical 95 % half-width of `coldest_c`"),
    Column("visible_transmittance", "Head-on"),
    Column("referee", "What judged it: a simulation, or the map", RefereeKind),
    Column("referee_error_pct", "100 × (model − referee) / referee"),
    Column("margin_pct", "The 95 % half-width of the referee's value, with its model error"),
    Column("confirmed_to_pct", "How closely measurements confirm the referee, at 95 %. It is no part of the margin"),
    Column("error_here_pct", "The model's U against the referee in the window's own weather"),
    Column("margin_here_pct", "The margin of that referee"),
    Column("judged", "What the verdict is on", Judged),
    Column("own_conditions", "Whether the model brings conditions other than the window's", bool),
    Column("weather_assumed", "Whether the window's air temperatures were left at their defaults", bool),
    Column("map_nusselt", "The map's Nu"),
    Column("map_margin_pct", "The margin of the map's value"),
    Column("adequacy", "Whether the model is good to the tolerance", Adequacy),
    Column("adequacy_reason", "For undecided: why, and what would decide it", str),
    Column("significant", "Whether the difference from the simulation exceeds its margin", bool),
    Column("verdict", "`significant` as a word, with the simulation's evidence", Verdict),
    Column("cases", "How many cases count", int),
    Column("points", "How many points count", int),
    Column("bias_pct", "Their mean error"),
    Column("scatter_pct", "Their errors' sample standard deviation"),
    Column("rms_pct", "Their root mean square error"),
    Column("worst_pct", "Their largest error, without its sign"),
    Column("holds", "The cases in which it holds", int),
    Column("fails", "The cases in which it fails", int),
    Column("undecided", "The cases in which that is undecided", int),
    Column("series", "The entry that was swept", str),
    Column("key", "What varies along the sweep's line", str),
    Column("held", "The other swept values", str),
    Column("height", "As a share of the cavity's"),
    Column("published", "The source's value"),
    Column("computed", "Our value"),
    Column("psi", "ψ in W/(m K): the loss beyond that of the parts at their own U"),
)
SHARED = {column.name: column for column in _SHARED}


def shared(name: str) -> Column:
    """Return a shared column. One that is named `*_uncertainty` needs no declaration."""
    return Column(name, "") if name.endswith("_uncertainty") else SHARED[name]

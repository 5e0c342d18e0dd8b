"""Every table of a study. A paper's own are in its folder."""

from cfd.results import Evidence
from workflows.tables.columns import Column
from workflows.tables.table import Kind
from workflows.tables.vocabulary import Finding, WindowModel

GROUPS = "rayleigh aspect_ratio prandtl tilt_deg"
JUDGED = "referee referee_error_pct margin_pct adequacy adequacy_reason"
_MODEL = Column("model", "A 1-D model, or cfd for the simulation", WindowModel)
_FLOW_MODEL = Column("model", "The flow model: laminar, rans or 3d", str)
_UNCERTAINTY = Column("uncertainty", "The simulation's numerical 95 % half-width")


def _statistics(prefix: str, which: str) -> list[Column]:
    cases = Column(f"{prefix}_cases", f"The validated simulations {which}", int)
    return [
        cases,
        *(Column(f"{prefix}_{name}", f"Their `{name}`") for name in ("bias_pct", "scatter_pct", "worst_pct")),
    ]


CAVITIES = Kind(
    "cavities",
    "A cavity, with the one simulation to believe.",
    f"id {GROUPS} nusselt nusselt_uncertainty regime",
    _FLOW_MODEL,
    "evidence status seconds reason",
    Column("lids", "The end walls: adiabatic or linear", str),
    "closure model_error_pct",
    Column("steady", "Whether the flow came to a steady state", bool),
    Column("cells", "The rolls or cells of a 2-D flow", int),
    Column("nusselt_mid_height", "The local Nu half-way up"),
    "nusselt_mid_height_uncertainty",
    Column("nusselt_radiative", "The hot wall's net radiation, in the unit of Nu"),
    "nusselt_radiative_uncertainty",
    Column("period", "Of an oscillation, in W / √(g β ΔT W)"),
    "period_uncertainty",
    Column("peak_speed", "The mean flow's highest, in α / W"),
    "peak_speed_m_s",
    Column("peak_u_centreline", "The highest speed across the gap, on its centre line, in α / W"),
    Column("peak_v_mid_height", "The highest speed along the gap, half-way up, in α / W"),
    "heat_imbalance_pct",
    Column("gap_mm", "The width, if the cavity has dimensions"),
    "height_m",
    Column("hot_c", "The hot wall"),
    Column("cold_c", "The cold wall"),
    "gas solver peak_speed_uncertainty speed_evidence speed_model_error_pct map_nusselt map_margin_pct",
)
ERRORS = Kind(
    "errors",
    "A correlation's Nu for a cavity, and whether it is good to the tolerance.",
    "id correlation nusselt",
    Column("error_pct", "100 × (correlation − CFD) / CFD; empty unless the cavity was simulated"),
    "in_range significant verdict",
    Column("independent", "False if the correlation and the CFD share their source", bool),
    JUDGED,
    Column("referee_nusselt", "The referee's own value"),
    "confirmed_to_pct",
)
SUMMARY = Kind(
    "summary",
    "A correlation's errors over the simulated cavities in its range. The last three columns count the map's too.",
    "correlation cases bias_pct scatter_pct worst_pct",
    *_statistics("validated", "in its range"),
    *_statistics("outside", "out of its range"),
    "holds fails undecided",
)
RANGES = Kind(
    "ranges", "Whether a correlation applies to a cavity, or to `window/gap1`.", "id correlation in_range reason"
)
WINDOWS = Kind(
    "windows",
    "A window by one model.",
    "id",
    _MODEL,
    "u_value",
    Column("resistance", "1 / U, from air to air, in m² K/W"),
    "heat_flux",
    Column("indoor_surface_c", "The indoor face's mean"),
    "status reason in_range",
    Column("u_value_declared", "EN 673's U at sea level, rounded to one decimal"),
    "u_value_uncertainty",
    Column("u_centre", "The simulation's U over the middle third"),
    "u_centre_uncertainty evidence model_error_pct",
    Column("coldest_c", "The coldest point that room air reaches; a 1-D row without edges has mid-height"),
    "coldest_uncertainty_k",
    Column("coldest_height_m", "Where it lies, above the sill"),
    Column("fog_humidity_pct", "The indoor humidity that fogs it"),
    "heat_imbalance_pct seconds",
    Column("surfaces_c", "Every face's mean, from outdoors", list, decimals=4),
    "solver",
    Column("outdoor_c", "The outdoor air"),
    Column("indoor_c", "The indoor air"),
    Column("wind_m_s", "The wind"),
    "height_m tilt_deg",
    Column("shgc", "Solar heat gain by NFRC, or g by EN 410"),
    Column("solar_transmittance", "Head-on, by the same standard"),
    "visible_transmittance",
    Column("solar_w_m2", "The sun on the glass"),
    Column("incidence_deg", "Its angle from the normal"),
    "heat_flux_uncertainty",
    Column("hottest_c", "In sun, the hottest face's mean"),
    Column("hottest_uncertainty_k", "Its numerical 95 % half-width"),
    Column("width_m", "Of the visible glass, if it has edges"),
    Column("u_window", "ISO 10077-1's mean over glass, frame and edges"),
    "u_window_uncertainty",
    Column("indoor_humidity_pct", "As given"),
    "dew_point_c fogs fog_outdoor_c",
    Column("condensation_resistance", "By NFRC 500's formula: the worst of centre, edge and frame"),
    Column("overall_width_m", "With the frame"),
    Column("overall_height_m", "With the frame"),
    Column("sky_c", "The sky's radiant temperature, if it is not the air's"),
    Column("outdoor_surface_c", "The outdoor face's mean"),
    Column("outdoor_humidity_pct", "As given"),
    Column("outdoor_dew_point_c", "Of the outdoor air; below 0 °C, its frost point"),
    Column("fogs_outside", "Whether a face that the outdoor air reaches is colder than that", bool),
    Column("shutter_class", "EN 13125's, for an outdoor layer with slots; on ISO 15099's row", int),
    Column("shutter_resistance", "ISO 10077-1's ΔR, m² K/W. Its formulas are unconfirmed, but for class 1"),
    Column("u_with_shutter", "EN 673's U without the shutter, with that ΔR added"),
    Column("centre_pct", "The simulation's `u_centre` against the referee of the gap model"),
    Column("centre_margin_pct", "The two margins together"),
    Column("ends_pct", "The same for its U without a frame: what the ends and uneven panes add"),
    Column("ends_margin_pct", "The two margins together"),
    Column("u_value_rated", "U at sea level: by EN 673, or in NFRC's winter where there is a SHGC"),
)
SOLVERS = Kind(
    "solvers",
    "One simulation of a case. The one to believe comes first, then the 2-D run of a 3-D case, then FiPy's.",
    "id solver",
    _FLOW_MODEL,
    "nusselt u_value",
    _UNCERTAINTY,
    "status seconds",
    Column("difference_pct", "From the row before it; in sun, that of `heat_flux`"),
    Column("agrees", "Whether that is within their joint numerical uncertainty", bool),
    "reason heat_flux",
)
CLAIMS = Kind(
    "claims",
    "A number or statement that a paper prints, beside the computed one.",
    Column("source", "The paper", str),
    Column("quantity", "What is claimed", str),
    Column("printed", "Its number, or its words", object),
    "computed",
    Column("verdict", "What became of the claim", Finding),
    Column("note", "How it was computed", str),
    Column("tolerance", "What would count as agreement", str),
    Column("computed_uncertainty", "For a simulated value, its whole margin"),
)
BENCHMARKS = Kind(
    "benchmarks",
    "A published value beside the computed one.",
    "id",
    Column("quantity", "A column of `cavities.csv`", str),
    "published computed",
    _UNCERTAINTY,
    Column("error_pct", "100 × (computed − published) / published"),
    Column("tolerance_pct", "As the study states it"),
    Column("within_tolerance", "Whether the error is within that", bool),
    Column("covered", "Whether the two uncertainties cover the difference", bool),
    "status",
    Column("source", "Who published it", str),
    Column("joint_uncertainty_pct", "Our numerical and model errors and the source's own, in quadrature"),
    Column("explained", "Whether the error is within that, as in ASME V&V 20", bool),
)
LAYERS = Kind(
    "layers",
    "A solid or a gap, as it was read.",
    "id",
    Column("position", "From outdoors, starting at 1", int),
    Column("kind", "solid or gap", str),
    Column("thickness_mm", "Or the gap's width"),
    Column("conductivity", "W/(m K)"),
    Column("emissivity_out", "Of the face towards outdoors"),
    Column("emissivity_in", "Of the other face"),
    "gas",
    Column("source", "The text or the file that it came from", str),
    Column("ir_transmittance", "For long-wave radiation"),
    Column("coating", "Each low-emissivity face, numbered from outdoors", str),
    Column("pressure_pa", "A gap's"),
    Column("pillars", "What holds a vacuum open", str),
    Column("openings", "The slots round a solid", str),
    Column("open_fraction", "The share of its face that is holes"),
    Column("slats", "Their width, pitch and angle; the other columns are then one slat's", str),
)
EDGES = Kind(
    "edges",
    "One edge of the glass by one model.",
    "id",
    Column("model", "conduction, by ISO 10077-2; or cfd, with the flow", str),
    Column("edge", "sill, head or jamb", str),
    "psi",
    Column("coldest_c", "The coldest indoor point, frame included"),
    Column("temperature_factor", "Its (surface − outdoors) / (indoors − outdoors)"),
    "status psi_uncertainty coldest_uncertainty_k",
    Column("psi_default", "From ISO 10077-1's table, second-hand"),
    Column("u_edge", "U of the glass within 63.5 mm of the sight line; not NFRC's, which has no corner"),
    "u_edge_uncertainty",
    Column("u_glass", "The glass's U that ψ counts from"),
    Column("u_frame", "The frame's U"),
    "dew_point_c fogs",
    Column("wet_height_mm", "How far from the sight line the glass is wet"),
    "fog_outdoor_c evidence reason",
)
SUN = Kind(
    "sun",
    "A quantity in the sun, by ISO 15099 and by the simulation.",
    "id",
    Column("quantity", "The inward heat flux, or the hottest pane", str),
    Column("unit", "Of the five numbers that follow", str),
    Column("iso15099", "The standard's value"),
    Column("cfd", "The simulation's"),
    "cfd_uncertainty",
    Column("difference", "The standard's less the simulation's"),
    Column("model_error", "What the equations leave out"),
    "significant verdict",
)
CURVES = Kind(
    "curves",
    "A point on a correlation's curve, as the figures draw it.",
    "correlation tilt_deg aspect_ratio prandtl rayleigh nusselt in_range",
)
GAPS = Kind(
    "gaps",
    "A window's gap by one model, at the temperatures that this model found.",
    "id",
    _MODEL,
    Column("gap", "From outdoors, starting at 1", int),
    Column("width_mm", "Between its faces"),
    f"gas {GROUPS} nusselt",
    *(Column(f"{way}_share", "Of its heat flow") for way in ("conduction", "convection", "radiation")),
    Column("resistance", "m² K/W"),
    "correlation in_range reason nusselt_uncertainty regime",
    _FLOW_MODEL._replace(name="flow_model"),
    "closure evidence peak_speed_m_s status model_error_pct",
    "peak_speed_m_s_uncertainty speed_evidence speed_model_error_pct",
    Column("air_speed_m_s", "Beside an open layer: the 1-D model's mean speed. Such a gap has no shares"),
    Column("evacuated", "Whether it holds too little gas to flow", bool),
)
WINDOW_ERRORS = Kind(
    "window_errors",
    "A 1-D model's U for a window, and whether its gap model is good to the tolerance.",
    "id",
    _MODEL,
    Column("correlation", "If given, it replaces ISO 15099's own in the gaps", str),
    "u_value in_range",
    Column("change_from_iso15099_pct", "100 × (U / ISO 15099's − 1)"),
    Column("cfd_u_value", "The simulation's U, in the window's own weather"),
    "cfd_uncertainty",
    Column("error_pct", "100 × (U − CFD) / CFD, even where their conditions differ"),
    Column("error_centre_pct", "The same against the simulation's middle third"),
    f"significant verdict {JUDGED}",
    Column("referee_u_value", "The model's U, in its own conditions, with each gap's true mean Nu"),
    Column("map_u_value", "That U by the map"),
    "map_margin_pct confirmed_to_pct error_here_pct margin_here_pct judged own_conditions",
)
EVEN_GAPS = Kind(
    "even_gaps",
    "A window's gap, simulated between even walls as the referee of its gap model.",
    "id",
    Column("gap", "From outdoors, starting at 1", int),
    f"{GROUPS} nusselt nusselt_uncertainty regime",
    _FLOW_MODEL,
    "evidence model_error_pct status reason seconds",
)
OPTICS = Kind(
    "optics",
    "Sun and light through a window. Its status is unknown if a layer has no optical data.",
    "id status",
    Column("transmittance", "Solar, head-on"),
    Column("reflectance", "Solar, head-on, from outdoors"),
    Column("absorptance", "Of each solid, from outdoors", list, decimals=5),
    Column("diffuse_transmittance", "Solar, for diffuse light"),
    Column("diffuse_reflectance", "Solar, for diffuse light"),
    "reason",
    Column("back_reflectance", "Solar, head-on, from indoors"),
    "visible_transmittance",
    Column("visible_reflectance", "Head-on"),
    Column("weighting", "The solar spectrum", str),
)
SWEEPS = Kind(
    "sweeps",
    "A point on a sweep's line.",
    "series key held",
    _MODEL,
    Column("value", "Of the key"),
    "id u_value u_value_uncertainty evidence in_range",
)
OPTIMA = Kind(
    "optima",
    "The lowest U along a sweep's line.",
    "series key held",
    _MODEL,
    Column("best", "The key's value there"),
    "u_value u_value_uncertainty evidence",
    Column("at_end_of_sweep", "If true, a wider sweep may find a lower U", bool),
    Column("near_from", "From here, U is within 1 % of the lowest, or within its uncertainty"),
    Column("near_to", "Up to here"),
)
REFERENCES = Kind(
    "references",
    "A model beside one of your own values, which is the referee.",
    Column("reference", "The file that holds the value", str),
    "id",
    Column("quantity", "nusselt or u_value", str),
    Column("reference_value", "As given"),
    Column("reference_uncertainty", "As given; a 95 % half-width"),
    GROUPS,
    Column("model", "A correlation, a 1-D model, or cfd", str),
    Column("value", "By that model"),
    _UNCERTAINTY,
    Column("error_pct", "100 × (model − reference) / reference"),
    "in_range",
    Column("case", "The study's cavity or window that gave the value", str),
    "margin_pct adequacy adequacy_reason own_conditions weather_assumed",
)
PROFILES = Kind(
    "profiles",
    "A point of a mean profile across a cavity.",
    "id",
    Column("quantity", "temperature in °C, or upward velocity in m/s", str),
    "height",
    Column("source", "cfd or measured", str),
    Column("x_mm", "From the cold wall"),
    Column("value", "Of the quantity"),
)
PROFILE_ERRORS = Kind(
    "profile_errors",
    "A simulated profile's distance from the measured one.",
    "id",
    Column("quantity", "temperature or velocity", str),
    "height points",
    Column("rms_error", "Over the measured points"),
    Column("unit", "K or m/s", str),
)
MAP = Kind(
    "map",
    "A point of a map.",
    "id",
    Column("closure", "laminar, or the turbulence model", str),
    "rayleigh aspect_ratio prandtl nusselt nusselt_uncertainty regime evidence",
    Column("leave_one_out_pct", "How far the other points' prediction is from it"),
    "tilt_deg",
    _FLOW_MODEL,
    Column("held_out", "Whether the fit left it out", bool),
    "model_error_pct",
    Column("two_flows_pct", "Where a calm flow and a chaotic one were both seen to last: how far apart they are"),
)
FIT_CONSTANTS = Kind(
    "fit_constants",
    "A constant of the project's correlation, or of the interpolation.",
    Column("name", "Which one", str),
    Column("fitted", "To this map"),
    Column("in_use", "In the installed package"),
)
FIT_SCORES = Kind(
    "fit_scores",
    "A correlation's errors on a set of points.",
    "correlation",
    Column("against", "The set", str),
    "points bias_pct rms_pct worst_pct",
)
MAP_REGIONS = Kind(
    "map_regions",
    "A published correlation's errors in one region of a map's upright gaps.",
    *(Column(f"{name}_{end}", "Of its points") for name in ("rayleigh", "aspect_ratio") for end in ("from", "to")),
    Column("evidence", "That of most of them", Evidence),
    Column("validated_share", "Of them"),
    Column("rank", "By RMS error, from 1", int),
    "correlation rms_pct",
    Column("in_range_share", "Of the points"),
    "cases bias_pct scatter_pct worst_pct holds fails undecided",
)
MAP_UNITS = Kind(
    "map_units",
    "A standard's U for a common unit, judged by a map. Ra and the aspect ratio are the outer gap's.",
    "id",
    _MODEL,
    "u_value rayleigh aspect_ratio",
    Column("u_error_pct", "Against U with the map's Nu"),
    Column("u_error_uncertainty_pct", "The map's numerical part of the margin"),
    "evidence",
    Column("reason", "For undecided: why, and what would decide it", str),
    "tilt_deg model_error_pct margin_pct adequacy confirmed_to_pct",
)

#: Every study writes these, empty if need be.
TABLES = {kind.name: kind for kind in list(vars().values()) if isinstance(kind, Kind)}
#: The rule `fit` fills these, and the rule `tables` all others.
FIT_TABLES = FIT_CONSTANTS, FIT_SCORES

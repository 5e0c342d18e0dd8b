"""Every table's row. A column named `*_uncertainty` is the numerical 95 % half-width of the one that it is named for.

New columns go last. A paper's own tables are in its folder.
"""

from dataclasses import dataclass
from typing import Any

from cfd.results import Evidence, Regime
from workflows.judge.adequacy import Referee
from workflows.tables.row import Count, Flag, Number, NumberOrText, Numbers, Row, Text
from workflows.tables.vocabulary import Adequacy, Finding, RefereeKind, Status, Verdict, WindowModel


@dataclass
class CavityRow(Row):
    """A cavity, with the one simulation to believe."""

    table = "cavities"

    id: Text = None  # The case
    rayleigh: Number = None  # g β ΔT W³ / (ν α), on the gap's width W
    aspect_ratio: Number = None  # Height over width
    prandtl: Number = None  # ν / α
    tilt_deg: Number = None  # From the horizontal; at 0 the hot wall is below
    nusselt: Number = None  # The hot wall's mean, by conduction and convection, averaged over time
    nusselt_uncertainty: Number = None
    regime: Regime | Any = None  # The kind of flow
    model: Text = None  # The flow model: laminar, rans or 3d
    evidence: Evidence | Any = None  # For Nu
    status: Status | Any = None  # How the simulation ended
    seconds: Number = None  # The solver's wall time over all grids
    reason: Text = None  # Why it failed, or that its turbulence decayed
    lids: Text = None  # The end walls: adiabatic or linear
    closure: Text = None  # The turbulence model, for rans
    model_error_pct: Number = None  # What the equations leave out, in per cent of Nu
    steady: Flag = None  # Whether the flow came to a steady state
    cells: Count = None  # The rolls or cells of a 2-D flow
    nusselt_mid_height: Number = None  # The local Nu half-way up
    nusselt_mid_height_uncertainty: Number = None
    nusselt_radiative: Number = None  # The hot wall's net radiation, in the unit of Nu
    nusselt_radiative_uncertainty: Number = None
    period: Number = None  # Of an oscillation, in W / √(g β ΔT W)
    period_uncertainty: Number = None
    peak_speed: Number = None  # The mean flow's highest, in α / W
    peak_speed_m_s: Number = None  # The same, if the cavity has dimensions
    peak_u_centreline: Number = None  # The highest speed across the gap, on its centre line, in α / W
    peak_v_mid_height: Number = None  # The highest speed along the gap, half-way up, in α / W
    heat_imbalance_pct: Number = None  # The net heat flow through all walls, over the hot wall's
    gap_mm: Number = None  # The width, if the cavity has dimensions
    height_m: Number = None  # Its height
    hot_c: Number = None  # Its hot wall
    cold_c: Number = None  # Its cold wall
    gas: Text = None  # Its fill
    solver: Text = None  # compiled or fipy
    peak_speed_uncertainty: Number = None
    speed_evidence: Evidence | Any = None  # For the peak speeds
    speed_model_error_pct: Number = None  # What the equations leave out, in per cent of those

    @property
    def referee(self) -> Referee:
        return Referee.simulated(self.nusselt, self.nusselt_uncertainty, self.evidence, self.model_error_pct)


@dataclass
class ErrorRow(Row):
    """A correlation's Nu for a cavity, and whether it is good to the tolerance."""

    table = "errors"

    id: Text = None  # The cavity
    correlation: Text = None  # Its name
    nusselt: Number = None  # By the correlation
    error_pct: Number = None  # 100 × (correlation − CFD) / CFD; empty unless the cavity was simulated
    in_range: Flag = None  # Whether the correlation applies
    significant: Flag = None  # Whether the difference from the CFD exceeds the margin
    verdict: Verdict | Any = None  # The same as a word, with the CFD's evidence
    independent: Flag = None  # False if the correlation and the CFD share their source
    referee: RefereeKind | Any = None  # What judged it: the simulation, or else the map
    referee_error_pct: Number = None  # 100 × (model − referee) / referee
    margin_pct: Number = None  # How far the truth may lie from the referee
    adequacy: Adequacy | Any = None  # Whether the model is good to the tolerance
    adequacy_reason: Text = None  # For undecided: why, and what would decide it
    referee_nusselt: Number = None  # The referee's own value

    def judge(self, referee: Referee, tolerance_pct: float) -> None:
        self.referee = referee.kind if referee.value else None
        self.referee_nusselt = referee.value
        judgement = referee.judge(self.nusselt, tolerance_pct)
        self.referee_error_pct, self.margin_pct, self.adequacy, self.adequacy_reason = judgement


@dataclass
class SummaryRow(Row):
    """A correlation's errors over the simulated cavities."""

    table = "summary"

    correlation: Text = None  # Its name
    cases: Count = None  # Those in its range
    bias_pct: Number = None  # Their mean error
    scatter_pct: Number = None  # Their sample standard deviation
    worst_pct: Number = None  # Their largest magnitude
    validated_cases: Count = None  # Those in range where the CFD is validated
    validated_bias_pct: Number = None  # Their mean error
    validated_scatter_pct: Number = None  # Their sample standard deviation
    validated_worst_pct: Number = None  # Their largest magnitude
    outside_cases: Count = None  # Those out of range where the CFD is validated
    outside_bias_pct: Number = None  # Their mean error
    outside_scatter_pct: Number = None  # Their sample standard deviation
    outside_worst_pct: Number = None  # Their largest magnitude
    holds: Count = None  # The cavities in its range where it holds, by any referee
    fails: Count = None  # Where it fails
    undecided: Count = None  # Where that is undecided


@dataclass
class RangeRow(Row):
    """Whether a correlation applies to a cavity, or to a window's gap."""

    table = "ranges"

    id: Text = None  # The cavity, or `window/gap1`
    correlation: Text = None  # Its name
    in_range: Flag = None  # Whether it applies
    reason: Text = None  # Each limit that is broken


@dataclass
class WindowRow(Row):
    """A window by one model."""

    table = "windows"

    id: Text = None  # The case
    model: WindowModel | Any = None  # A 1-D model, or the simulation
    u_value: Number = None  # W/(m² K), without sun; the CFD's is the mean over the height
    resistance: Number = None  # 1 / U, from air to air, in m² K/W
    heat_flux: Number = None  # W/m², positive outwards
    indoor_surface_c: Number = None  # The indoor face's mean
    status: Status | Any = None  # How the model ended
    reason: Text = None  # Why it does not apply, or which range is broken
    in_range: Flag = None  # Whether every gap is in its correlation's range
    u_value_declared: Number = None  # EN 673's, rounded to one decimal
    u_value_uncertainty: Number = None
    u_centre: Number = None  # The CFD's U over the middle third
    u_centre_uncertainty: Number = None
    evidence: Evidence | Any = None  # For the CFD's U
    model_error_pct: Number = None  # What the equations leave out, in per cent of U
    # The indoor face's coldest point; without a spacer, a 1-D model has the middle of the glass
    coldest_c: Number = None  # The indoor face's coldest point; a 1-D row without edges has its middle
    coldest_uncertainty_k: Number = None
    coldest_height_m: Number = None  # Where it lies, above the sill
    fog_humidity_pct: Number = None  # The indoor humidity that fogs it
    heat_imbalance_pct: Number = None  # The net heat flow through the boundary, over what enters
    seconds: Number = None  # The solver's wall time
    surfaces_c: Numbers = None  # Every face's mean, from outdoors
    solver: Text = None  # compiled or fipy
    outdoor_c: Number = None  # The outdoor air
    indoor_c: Number = None  # The indoor air
    wind_m_s: Number = None  # The wind
    height_m: Number = None  # Of the visible glass
    tilt_deg: Number = None  # From the horizontal; at 0 the indoor side is below
    shgc: Number = None  # Solar heat gain by NFRC, or g by EN 410
    solar_transmittance: Number = None  # By the same standard
    visible_transmittance: Number = None  # By the same standard
    solar_w_m2: Number = None  # The sun on the glass
    incidence_deg: Number = None  # Its angle from the normal
    heat_flux_uncertainty: Number = None
    hottest_c: Number = None  # In sun, the hottest face's mean
    hottest_uncertainty_k: Number = None
    width_m: Number = None  # Of the visible glass, if it has edges
    u_window: Number = None  # ISO 10077-1's mean over glass, frame and edges
    u_window_uncertainty: Number = None
    indoor_humidity_pct: Number = None  # As given
    dew_point_c: Number = None  # Of the indoor air, by ISO 13788
    fogs: Flag = None  # Whether the indoor face is colder than that
    fog_outdoor_c: Number = None  # The outdoor temperature at which fog begins, without sun
    condensation_resistance: Number = None  # By NFRC 500's formula: the worst of centre, edge and frame
    overall_width_m: Number = None  # With the frame
    overall_height_m: Number = None  # With the frame
    sky_c: Number = None  # The sky's radiant temperature, if it is not the air's
    outdoor_surface_c: Number = None  # The outdoor face's mean
    outdoor_humidity_pct: Number = None  # As given
    outdoor_dew_point_c: Number = None  # Of the outdoor air; below 0 °C, its frost point
    fogs_outside: Flag = None  # Whether the outdoor face's mean is colder than that
    shutter_class: Count = None  # EN 13125's, for an outdoor layer with slots; on ISO 15099's row
    shutter_resistance: Number = None  # ISO 10077-1's ΔR, m² K/W. Its formulas are unconfirmed, but for class 1
    u_with_shutter: Number = None  # EN 673's U without the shutter, with that ΔR added

    @property
    def referee(self) -> Referee:
        return Referee.simulated(self.u_value, self.u_value_uncertainty, self.evidence, self.model_error_pct)


@dataclass
class SolverRow(Row):
    """One simulation of a case. The one to believe comes first, then the 2-D run of a 3-D case, then FiPy's."""

    table = "solvers"

    id: Text = None  # The case
    solver: Text = None  # compiled or fipy
    model: Text = None  # The flow model
    nusselt: Number = None  # For a cavity
    u_value: Number = None  # For a window
    uncertainty: Number = None  # Of either
    status: Status | Any = None  # How it ended
    seconds: Number = None  # Its wall time
    difference_pct: Number = None  # From the row before it
    agrees: Flag = None  # Whether that is within their joint numerical uncertainty
    reason: Text = None  # Why it failed
    heat_flux: Number = None  # In sun, what the difference is taken of


@dataclass
class ClaimRow(Row):
    """A number or statement that a paper prints, beside the computed one."""

    table = "claims"

    source: Text = None  # The paper
    quantity: Text = None  # What is claimed
    printed: NumberOrText = None  # Its number, or its words
    computed: Number = None  # Ours
    verdict: Finding | Any = None  # What became of the claim
    note: Text = None  # How it was computed
    tolerance: Text = None  # What would count as agreement
    computed_uncertainty: Number = None  # For a simulated value, its whole margin


@dataclass
class BenchmarkRow(Row):
    """A published value beside the computed one."""

    table = "benchmarks"

    id: Text = None  # The cavity
    quantity: Text = None  # A column of `cavities.csv`
    published: Number = None  # The source's value
    computed: Number = None  # Ours
    uncertainty: Number = None  # Our numerical one
    error_pct: Number = None  # 100 × (computed − published) / published
    tolerance_pct: Number = None  # As the study states it
    within_tolerance: Flag = None  # Whether the error is within that
    covered: Flag = None  # Whether the two uncertainties cover the difference
    status: Status | Any = None  # How the simulation ended
    source: Text = None  # Who published it
    joint_uncertainty_pct: Number = None  # Our numerical and model errors and the source's own, in quadrature
    explained: Flag = None  # Whether the error is within that, as in ASME V&V 20


@dataclass
class LayerRow(Row):
    """A solid or a gap, as it was read."""

    table = "layers"

    id: Text = None  # The window
    position: Count = None  # From outdoors, starting at 1
    kind: Text = None  # solid or gap
    thickness_mm: Number = None  # Or the gap's width
    conductivity: Number = None  # W/(m K)
    emissivity_out: Number = None  # Of the face towards outdoors
    emissivity_in: Number = None  # Of the other face
    gas: Text = None  # A gap's fill
    source: Text = None  # The text or the file that it came from
    ir_transmittance: Number = None  # For long-wave radiation
    coating: Text = None  # Each low-emissivity face, numbered from outdoors
    pressure_pa: Number = None  # A gap's
    pillars: Text = None  # What holds a vacuum open
    openings: Text = None  # The slots round a solid
    open_fraction: Number = None  # The share of its face that is holes
    slats: Text = None  # Their width, pitch and angle; the other columns are then one slat's


@dataclass
class EdgeRow(Row):
    """One edge of the glass by one model."""

    table = "edges"

    id: Text = None  # The window
    model: Text = None  # conduction, by ISO 10077-2; or cfd, with the flow
    edge: Text = None  # sill, head or jamb
    psi: Number = None  # W/(m K): the loss beyond that of frame and glass
    coldest_c: Number = None  # The coldest indoor point, frame included
    temperature_factor: Number = None  # Its (surface − outdoors) / (indoors − outdoors)
    status: Status | Any = None  # How the model ended
    psi_uncertainty: Number = None
    coldest_uncertainty_k: Number = None
    psi_default: Number = None  # From ISO 10077-1's table, second-hand
    u_edge: Number = None  # U of the glass within 63.5 mm of the sight line; not NFRC's, which has no corner
    u_edge_uncertainty: Number = None
    u_glass: Number = None  # The glass's U that ψ counts from
    u_frame: Number = None  # The frame's U
    dew_point_c: Number = None  # Of the indoor air
    fogs: Flag = None  # Whether the glass is colder than that
    wet_height_mm: Number = None  # How far from the sight line the glass is wet
    # The outdoor temperature at which fog begins, if the temperature factor stays as it is
    fog_outdoor_c: Number = (
        None  # The outdoor temperature at which fog begins, if the temperature factor stays as it is
    )
    evidence: Evidence | Any = None  # For the CFD's rows
    reason: Text = None  # Why it failed


@dataclass
class SunRow(Row):
    """A quantity in the sun, by ISO 15099 and by the simulation."""

    table = "sun"

    id: Text = None  # The window
    quantity: Text = None  # The inward heat flux, or the hottest pane
    unit: Text = None  # Of the five numbers that follow
    iso15099: Number = None  # The standard's value
    cfd: Number = None  # The simulation's
    cfd_uncertainty: Number = None
    difference: Number = None  # The standard's less the simulation's
    model_error: Number = None  # What the equations leave out
    significant: Flag = None  # Whether the difference exceeds the margin
    verdict: Verdict | Any = None  # The same as a word


@dataclass
class CurveRow(Row):
    """A point on a correlation's curve, as the figures draw it."""

    table = "curves"

    correlation: Text = None  # Its name
    tilt_deg: Number = None  # Of the curve
    aspect_ratio: Number = None  # Of the curve
    prandtl: Number = None  # Of the curve
    rayleigh: Number = None  # Of the point
    nusselt: Number = None  # By the correlation
    in_range: Flag = None  # Whether it applies there


@dataclass
class GapRow(Row):
    """A window's gap by one model."""

    table = "gaps"

    id: Text = None  # The window
    model: WindowModel | Any = None  # A 1-D model, or the simulation
    gap: Count = None  # From outdoors, starting at 1
    width_mm: Number = None  # Between its faces
    gas: Text = None  # Its fill
    rayleigh: Number = None  # On its width, at the temperatures that this model found
    aspect_ratio: Number = None  # Height over width
    prandtl: Number = None  # ν / α
    tilt_deg: Number = None  # Of its heat flow; at 0 the hot face is below
    nusselt: Number = None  # The mean over its warmer face
    conduction_share: Number = None  # Of its heat flow
    convection_share: Number = None  # Of its heat flow
    radiation_share: Number = None  # Of its heat flow
    resistance: Number = None  # m² K/W
    correlation: Text = None  # The 1-D model's
    in_range: Flag = None  # Whether that applies
    reason: Text = None  # Each limit that is broken
    nusselt_uncertainty: Number = None
    regime: Regime | Any = None  # The kind of flow
    flow_model: Text = None  # laminar, rans or 3d
    closure: Text = None  # The turbulence model, for rans
    evidence: Evidence | Any = None  # For the CFD's Nu
    peak_speed_m_s: Number = None  # The mean flow's highest
    status: Status | Any = None  # How the simulation ended
    model_error_pct: Number = None  # What the equations leave out, in per cent of Nu
    peak_speed_m_s_uncertainty: Number = None
    speed_evidence: Evidence | Any = None  # For the peak speed
    speed_model_error_pct: Number = None  # What the equations leave out, in per cent of that
    air_speed_m_s: Number = None  # Beside an open layer: the 1-D model's mean speed. Such a gap has no shares

    @property
    def speed_referee(self) -> Referee:
        speed = self.peak_speed_m_s, self.peak_speed_m_s_uncertainty
        return Referee.simulated(*speed, self.speed_evidence, self.speed_model_error_pct)

    @property
    def referee(self) -> Referee:
        return Referee.simulated(self.nusselt, self.nusselt_uncertainty, self.evidence, self.model_error_pct)


@dataclass
class WindowErrorRow(Row):
    """A 1-D model's U for a window, and whether it is good to the tolerance."""

    table = "window_errors"

    id: Text = None  # The window
    model: WindowModel | Any = None  # The 1-D model
    correlation: Text = None  # If given, it replaces ISO 15099's own in the gaps
    u_value: Number = None  # By that model
    in_range: Flag = None  # Whether every gap is in its correlation's range
    change_from_iso15099_pct: Number = None  # 100 × (U / ISO 15099's − 1)
    cfd_u_value: Number = None  # The simulation's, in the window's own weather
    cfd_uncertainty: Number = None
    error_pct: Number = None  # 100 × (U − CFD) / CFD, even where their conditions differ
    error_centre_pct: Number = None  # The same against the CFD's middle third
    significant: Flag = None  # Whether the difference from the CFD exceeds the margin
    verdict: Verdict | Any = None  # The same as a word, with the CFD's evidence
    referee: RefereeKind | Any = None  # What judged it: the simulation, or else the map
    referee_error_pct: Number = None  # 100 × (model − referee) / referee
    margin_pct: Number = None  # How far the truth may lie from the referee
    adequacy: Adequacy | Any = None  # Whether the model is good to the tolerance
    adequacy_reason: Text = None  # For undecided: why, and what would decide it
    referee_u_value: Number = None  # The referee's own value, in the model's conditions

    def judge(self, referee: Referee, tolerance_pct: float) -> None:
        self.referee = referee.kind if referee.value else None
        self.referee_u_value = referee.value
        judgement = referee.judge(self.u_value, tolerance_pct)
        self.referee_error_pct, self.margin_pct, self.adequacy, self.adequacy_reason = judgement


@dataclass
class OpticsRow(Row):
    """Sun and light through a window."""

    table = "optics"

    id: Text = None  # The window
    status: Status | Any = None  # unknown if a layer has no optical data
    transmittance: Number = None  # Solar, head-on
    reflectance: Number = None  # Solar, head-on, from outdoors
    absorptance: Numbers = None  # Of each solid, from outdoors
    diffuse_transmittance: Number = None  # Solar, for diffuse light
    diffuse_reflectance: Number = None  # Solar, for diffuse light
    reason: Text = None  # What is unknown
    back_reflectance: Number = None  # Solar, head-on, from indoors
    visible_transmittance: Number = None  # Head-on
    visible_reflectance: Number = None  # Head-on
    weighting: Text = None  # The solar spectrum


@dataclass
class SweepRow(Row):
    """A point on a sweep's line."""

    table = "sweeps"

    series: Text = None  # The entry that was swept
    key: Text = None  # What varies along the line
    held: Text = None  # The other swept values
    model: WindowModel | Any = None  # A 1-D model, or the simulation
    value: Number = None  # Of the key
    id: Text = None  # The window
    u_value: Number = None  # By that model
    u_value_uncertainty: Number = None
    evidence: Evidence | Any = None  # For the CFD's U
    in_range: Flag = None  # Whether every gap is in its correlation's range


@dataclass
class OptimumRow(Row):
    """The lowest U along a sweep's line."""

    table = "optima"

    series: Text = None  # The entry that was swept
    key: Text = None  # What varies along the line
    held: Text = None  # The other swept values
    model: WindowModel | Any = None  # A 1-D model, or the simulation
    best: Number = None  # The key's value there
    u_value: Number = None  # The lowest
    u_value_uncertainty: Number = None
    evidence: Evidence | Any = None  # For the CFD's U
    at_end_of_sweep: Flag = None  # If true, a wider sweep may find a lower one
    near_from: Number = None  # From here, U is within 1 % of the lowest, or within its uncertainty
    near_to: Number = None  # Up to here


@dataclass
class ReferenceRow(Row):
    """A model beside one of the user's own values."""

    table = "references"

    reference: Text = None  # The file that holds the value
    id: Text = None  # Its row
    quantity: Text = None  # nusselt or u_value
    reference_value: Number = None  # As given
    reference_uncertainty: Number = None  # As given; a 95 % half-width
    rayleigh: Number = None  # For a Nu
    aspect_ratio: Number = None  # For a Nu
    prandtl: Number = None  # For a Nu
    tilt_deg: Number = None  # For a Nu
    model: Text = None  # A correlation, a 1-D model, or cfd
    value: Number = None  # By that model
    uncertainty: Number = None  # The CFD's numerical one
    error_pct: Number = None  # 100 × (model − reference) / reference
    in_range: Flag = None  # Whether the model applies
    case: Text = None  # The study's cavity or window that gave the value
    margin_pct: Number = None  # The reference's uncertainty
    adequacy: Adequacy | Any = None  # Whether the model is good to the tolerance
    adequacy_reason: Text = None  # For undecided: why, and what would decide it

    def judge(self, tolerance_pct: float) -> None:
        referee = Referee.given(self.reference_value, self.reference_uncertainty)
        self.error_pct, self.margin_pct, self.adequacy, self.adequacy_reason = referee.judge(self.value, tolerance_pct)


@dataclass
class ProfileRow(Row):
    """A point of a mean profile across a cavity."""

    table = "profiles"

    id: Text = None  # The cavity
    quantity: Text = None  # temperature in °C, or upward velocity in m/s
    height: Number = None  # As a share of the cavity's
    source: Text = None  # cfd or measured
    x_mm: Number = None  # From the cold wall
    value: Number = None  # Of the quantity


@dataclass
class ProfileErrorRow(Row):
    """A simulated profile's distance from the measured one."""

    table = "profile_errors"

    id: Text = None  # The cavity
    quantity: Text = None  # temperature or velocity
    height: Number = None  # As a share of the cavity's
    points: Count = None  # That were measured
    rms_error: Number = None  # Over those
    unit: Text = None  # K or m/s


@dataclass
class MapRow(Row):
    """A point of a map."""

    table = "map"

    id: Text = None  # The cavity
    closure: Text = None  # laminar, or the turbulence model
    rayleigh: Number = None  # On the gap's width
    aspect_ratio: Number = None  # Height over width
    prandtl: Number = None  # ν / α
    nusselt: Number = None  # As simulated
    nusselt_uncertainty: Number = None
    regime: Regime | Any = None  # The kind of flow
    evidence: Evidence | Any = None  # For Nu
    leave_one_out_pct: Number = None  # How far the other points' prediction is from it
    tilt_deg: Number = None  # From the horizontal
    model: Text = None  # The flow model
    held_out: Flag = None  # Whether the fit left it out
    model_error_pct: Number = None  # What the equations leave out, in per cent of Nu
    two_flows_pct: Number = None  # Where a calm flow and a chaotic one were both seen to last: how far apart they are


@dataclass
class FitConstantRow(Row):
    """A constant of the project's correlation, or of the interpolation."""

    table = "fit_constants"

    name: Text = None  # Which one
    fitted: Number = None  # To this map
    in_use: Number = None  # In the installed package


@dataclass
class FitScoreRow(Row):
    """A correlation's errors on a set of points."""

    table = "fit_scores"

    correlation: Text = None  # Its name
    against: Text = None  # The set
    points: Count = None  # How many
    bias_pct: Number = None  # The mean error
    rms_pct: Number = None  # The root mean square
    worst_pct: Number = None  # The largest magnitude


@dataclass
class RegionRow(Row):
    """A published correlation's errors in one region of a map's upright gaps."""

    table = "map_regions"

    rayleigh_from: Number = None  # Of the region's points
    rayleigh_to: Number = None  # Of the region's points
    aspect_ratio_from: Number = None  # Of the region's points
    aspect_ratio_to: Number = None  # Of the region's points
    evidence: Evidence | Any = None  # That of most of them
    validated_share: Number = None  # Of them
    rank: Count = None  # By RMS error, from 1
    correlation: Text = None  # Its name
    rms_pct: Number = None  # The root mean square error
    in_range_share: Number = None  # Of the points
    cases: Count = None  # How many points
    bias_pct: Number = None  # The mean error
    scatter_pct: Number = None  # The sample standard deviation
    worst_pct: Number = None  # The largest magnitude
    holds: Count = None  # The points where it holds
    fails: Count = None  # Where it fails
    undecided: Count = None  # Where that is undecided


@dataclass
class UnitRow(Row):
    """A standard's U for a common unit, judged by a map."""

    table = "map_units"

    id: Text = None  # The build-up, and its tilt unless upright
    model: WindowModel | Any = None  # The standard
    u_value: Number = None  # In its own conditions
    rayleigh: Number = None  # Of the outer gap
    aspect_ratio: Number = None  # Of the outer gap
    u_error_pct: Number = None  # Against U with the map's Nu
    u_error_uncertainty_pct: Number = None  # The map's numerical part of the margin
    evidence: Evidence | Any = None  # That of the points nearby
    reason: Text = None  # For undecided: why, and what would decide it
    tilt_deg: Number = None  # From the horizontal
    model_error_pct: Number = None  # What the equations leave out, in per cent of U
    margin_pct: Number = None  # The whole margin
    adequacy: Adequacy | Any = None  # Whether the standard is good to the tolerance


TABLES = {kind.table: kind for kind in Row.__subclasses__() if kind.__module__ == __name__}
#: The rule `fit` writes these, and the rule `tables` all others.
FIT_TABLES = (FitConstantRow, FitScoreRow)

"""What the solver returns. Uncertainties are numerical 95 % half-widths; model error is not in them."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Self

from cfd.fields import Fields, Snapshot, TriangleFields
from cfd.solvers.planning import Plan
from cfd.solvers.regime import Regime


class Status(StrEnum):
    """How a simulation ended. A failed one has a reason and no numbers."""

    OK = "ok"
    UNCONVERGED = "unconverged"
    FAILED = "failed"
    NOT_APPLICABLE = "not-applicable"


class Evidence(StrEnum):
    """How far the simulated equations are known to describe real flow. docs/evidence.md gives the rules."""

    VALIDATED = "validated"
    LIMITED = "model-limited"
    UNTESTED = "untested"


@dataclass(frozen=True)
class GridValue:
    """The main quantity on one grid, before extrapolation."""

    cells_across: int
    cells_along: int
    value: float
    error: float
    cells_span: int = 1
    #: The period of a 3-D run, in gap widths; 0 in 2-D.
    span: float = 0.0


@dataclass(frozen=True)
class FlowRecord:
    """What a gap's solver was asked and what it found. The evidence is judged from this when the result is read."""

    #: With the Ra that a window's energy balance found.
    plan: Plan
    #: True for RANS whose turbulence has not decayed.
    is_turbulent: bool
    #: Of a 3-D run; 0 in 2-D.
    span: float
    #: Steady, or nearly so.
    is_calm: bool
    #: Steady, laminar and 2-D.
    is_simple: bool
    has_extra_terms: bool


@dataclass(frozen=True)
class Sensitivity:
    """What a relative error of 1 in a gap's Nu does to the panes in K, the heat flux in W/m², and U as a share."""

    temperature: float
    heat_flux: float
    u_value: float


@dataclass(frozen=True, kw_only=True)
class Result:
    #: One of `Status`.
    status: str
    reason: str = ""
    seconds: float = 0.0
    #: Net heat flow through the boundary, in per cent of what enters.
    heat_imbalance_pct: float | None = None
    grids: list[GridValue] = field(default_factory=list)
    #: Positions from the bottom, as a share of the height, for the profiles of the subclasses.
    heights: list[float] = field(default_factory=list)
    fields: Fields | None = field(default=None, repr=False, compare=False)
    #: `compiled` or `fipy`.
    solver: str = "compiled"
    #: The other simulations of the same case, which stand beside this one. They have no fields.
    others: list[Self] = field(default_factory=list)
    #: One instant of a 3-D flow; of a window, that of its liveliest gap. `fields` are the means over span and time.
    snapshot: Snapshot | None = field(default=None, repr=False, compare=False)
    #: The means over time, where `fields` are one instant of an unsteady 2-D flow.
    mean_fields: Fields | None = field(default=None, repr=False, compare=False)
    #: For Nu of a cavity, or U of a window. A failed simulation has none.
    evidence: Evidence | None = None
    #: The largest known distance between the equations and real flow, in per cent of that value. None: unknown.
    model_error_pct: float | None = None
    #: True if it, or one of its `others`, failed for a cause outside the case, such as a shortage of threads.
    may_pass: bool = False


@dataclass(frozen=True, kw_only=True)
class CavityResult(Result):
    """Speeds are in units of α/W, and the period in W / sqrt(g β ΔT W)."""

    nusselt: float | None = None
    nusselt_uncertainty: float | None = None
    nusselt_mid_height: float | None = None
    nusselt_mid_height_uncertainty: float | None = None
    nusselt_radiative: float | None = None
    nusselt_radiative_uncertainty: float | None = None
    regime: str | None = None
    model: str | None = None
    closure: str | None = None
    steady: bool | None = None
    cells: int | None = None
    period: float | None = None
    period_uncertainty: float | None = None
    peak_speed: float | None = None
    peak_u_centreline: float | None = None
    peak_v_mid_height: float | None = None
    local_nusselt: list[float] = field(default_factory=list)
    #: The period of a 3-D run, in gap widths; 0 for 2-D flow.
    span: float = 0.0
    #: Evidence for Nu is none for a speed, so the peak speeds have their own.
    peak_speed_uncertainty: float | None = None
    speed_evidence: Evidence | None = None
    speed_model_error_pct: float | None = None
    record: FlowRecord | None = field(default=None, repr=False)

    @property
    def is_steady_and_laminar(self) -> bool:
        return self.status == Status.OK and bool(self.steady) and self.regime != Regime.TURBULENT and self.model != "3d"


@dataclass(frozen=True)
class GapResult:
    """One gap of a section. Nu and the fluxes, in W/m², are means over its warmer wall; the speed is in m/s."""

    rayleigh: float
    prandtl: float
    nusselt: float
    nusselt_uncertainty: float
    resistance: float
    radiant_share: float
    regime: str
    model: str
    closure: str | None
    peak_speed: float
    steady: bool = True
    #: The period of a 3-D run, in gap widths; 0 for 2-D flow.
    span: float = 0.0
    #: As a cavity, whose hot wall is below at 0. The sun can turn one gap's heat flow round.
    tilt_deg: float = 90.0
    aspect_ratio: float = 1.0
    #: Both are for Nu.
    evidence: Evidence = Evidence.UNTESTED
    model_error_pct: float | None = None
    peak_speed_uncertainty: float | None = None
    speed_evidence: Evidence = Evidence.UNTESTED
    speed_model_error_pct: float | None = None
    #: The model error of the same gap as a cavity, which knows nothing of the window's width and panes.
    cavity_error_pct: float | None = None
    has_sides: bool = False
    #: A gap that is open to another has neither.
    record: FlowRecord | None = field(default=None, repr=False)
    sensitivity: Sensitivity | None = field(default=None, repr=False)


@dataclass(frozen=True)
class EdgeResult:
    """One edge of the glass. A temperature factor is (surface - outdoors) / (indoors - outdoors)."""

    #: In W/(m K): the loss beyond that of the frame and of the glass at their own U.
    psi: float
    psi_uncertainty: float
    #: The lowest on the indoor side, frame included.
    temperature_factor: float
    temperature_factor_uncertainty: float
    #: Over the glass within 63.5 mm of the sight line, in W/(m² K). It has ISO 10077-2's sheltered corner, so it is not
    #: NFRC's edge-of-glass U.
    u_edge: float
    u_edge_uncertainty: float
    u_frame: float
    u_glass: float
    #: The glass's indoor face: distances from the sight line in m, and the temperature factor at each.
    distances: list[float] = field(repr=False)
    factors: list[float] = field(repr=False)
    #: No edge has been compared with a measurement.
    evidence: Evidence = Evidence.UNTESTED
    #: The frame's indoor surface, by conduction: the length of each piece in m, and its temperature factor.
    frame_lengths: list[float] = field(default_factory=list, repr=False)
    frame_factors: list[float] = field(default_factory=list, repr=False)


@dataclass(frozen=True, kw_only=True)
class SectionResult(Result):
    """Temperatures are in K. Surfaces and gaps run from outdoors to indoors.

    U and the edges are those without the sun, and all else is with it. With edges, U is that of the glass beyond the
    190 mm that each ψ accounts for.
    """

    u_value: float | None = None
    u_value_uncertainty: float | None = None
    #: Over the middle third of the height.
    u_centre: float | None = None
    u_centre_uncertainty: float | None = None
    coldest: float | None = None
    coldest_uncertainty: float | None = None
    coldest_height: float | None = None
    surfaces: list[float] = field(default_factory=list)
    gaps: list[GapResult] = field(default_factory=list)
    indoor_surface: list[float] = field(default_factory=list)
    #: At the indoor face in W/m², positive outwards, without the sunlight that passes straight through.
    heat_flux: float | None = None
    heat_flux_uncertainty: float | None = None
    #: The hottest face's mean over the height, and the hottest point of any face on the finest grid.
    hottest: float | None = None
    hottest_uncertainty: float | None = None
    hottest_point: float | None = None
    #: The sill and the head, if the window has a spacer or a frame.
    edges: list[EdgeResult] = field(default_factory=list)
    #: The gaps behind U, if `gaps` are sunlit.
    unlit_gaps: list[GapResult] = field(default_factory=list)
    #: The evidence for the temperatures and `heat_flux`, and the model's error in each, in K and W/m². None: unknown.
    temperature_evidence: Evidence | None = None
    temperature_model_error: float | None = None
    heat_flux_model_error: float | None = None
    #: Round an open layer: each reason to expect a flow that no steady section holds.
    doubts: list[str] = field(default_factory=list)

    @property
    def model(self) -> str | None:
        """The flow model of its gaps; where they differ, `3d` before `rans`."""
        gaps = self.gaps + self.unlit_gaps
        return max(gaps, key=lambda gap: (gap.model == "3d", gap.model != "laminar")).model if gaps else None

    @property
    def is_steady_and_laminar(self) -> bool:
        calm = [
            gap.steady and gap.regime != Regime.TURBULENT and gap.model != "3d" for gap in self.gaps + self.unlit_gaps
        ]
        return self.status == Status.OK and bool(calm) and all(calm)


@dataclass(frozen=True)
class ChamberResult:
    """One chamber of a frame. Its size, in m, is that of the standards' rectangle, and Ra is on its width."""

    number: int
    width: float
    height: float
    rayleigh: float
    #: The change of L2D with the chamber's conductivity.
    weight: float
    #: Of the solid that could stand for it, in W/(m K).
    conductivity: float
    conductivity_uncertainty: float
    #: That conductivity without the radiation, over still air's.
    nusselt: float | None = None
    nusselt_uncertainty: float | None = None


@dataclass(frozen=True, kw_only=True)
class FrameResult(Result):
    """A frame's cross-section. L2D is in W/(m K), U in W/(m² K), and the coldest inside point in K."""

    l2d: float | None = None
    l2d_uncertainty: float | None = None
    u_frame: float | None = None
    u_frame_uncertainty: float | None = None
    u_edge: float | None = None
    u_edge_uncertainty: float | None = None
    coldest: float | None = None
    coldest_uncertainty: float | None = None
    chambers: list[ChamberResult] = field(default_factory=list)
    #: Whether a small disturbance of the flow dies away. None without flow.
    steady: bool | None = None
    peak_speed: float | None = None
    fields: TriangleFields | None = field(default=None, repr=False, compare=False)  # type: ignore[assignment]


#: What any job gives.
Simulation = CavityResult | SectionResult | FrameResult

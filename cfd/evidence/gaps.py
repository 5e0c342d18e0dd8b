"""The evidence and the model error of a simulated Nu. docs/evidence.md shows what stands behind each range."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from cfd.evidence import left_out
from cfd.results import Evidence, FlowRecord
from cfd.solvers import registry
from cfd.solvers.planning import ROLL_ONSET_RAYLEIGH, Plan
from cfd.solvers.selection import (
    CHAOS_FROM_CELL_FORCING,
    choose_closure,
    is_three_dimensional,
    may_have_two_flows,
)

#: The highest Ra that a measurement or a 3-D run stands behind.
HIGHEST_RAYLEIGH = 2e6
#: For an upright tall gap: how far laminar 2-D flow is from 3-D flow at most, up to each Ra. From the study `two-d`.
LAMINAR_ERRORS_PCT = ((5.7e3, 0.0), (1.06e4, 3.0), (1.3e4, 7.0), (2e4, 15.0), (3e4, 20.0), (5e4, 25.0))
#: Where a calm flow and a chaotic one both last, how far apart they are at most. From the map's two_flows.csv.
TWO_FLOWS_PCT = 11.0
#: In a level layer the rolls go on widening for longer than any run. No evidence has narrowed this allowance.
LEVEL_PCT = 5.0
#: For chaotic flow that is heated from above. It covers the distance from the nearer laboratory; the other is far off.
FROM_ABOVE_PCT = 6.0
#: At 15° and Ra 5e4 the flow lies this far from the one laboratory. Its region reaches half-way to cases that agree.
SHALLOW_PCT, SHALLOW_BELOW_DEG, SHALLOW_FROM_RAYLEIGH = 6.0, 22.5, 2.24e4
#: How far RANS is from 3-D flow: near the edge of decay, and above it.
RANS_FROM, RANS_ERRORS_PCT = 5e4, (20.0, 8.0)


class Assessment(NamedTuple):
    evidence: Evidence
    #: A 95 % bound on the model's error, apart from the numerical uncertainty. None: unknown.
    model_error_pct: float | None = None


def _laminar(plan: Plan) -> Assessment:
    rayleigh, tilt, height = plan.physics.rayleigh, plan.physics.tilt_deg, plan.aspect_ratio
    if plan.roll_forcing > 1:
        # Rolls run along the slope, which no 2-D section holds.
        return Assessment(
            Evidence.LIMITED if is_three_dimensional(plan) or (tilt == 0 and rayleigh >= 1e5) else Evidence.UNTESTED
        )
    if not plan.may_have_cells:
        return Assessment(Evidence.VALIDATED, 0.0)
    if not is_three_dimensional(plan):
        if tilt != 90 and plan.cell_forcing > CHAOS_FROM_CELL_FORCING:
            return Assessment(Evidence.UNTESTED)
        steady = plan.cell_forcing < 1 or (height <= 10 and rayleigh * height**3 <= 1e8)
        return Assessment(Evidence.VALIDATED, 0.0 if steady else LAMINAR_ERRORS_PCT[1][1])
    # The cells feel only the part of gravity along the gap, and set in at a fixed Ra / Pr.
    as_air = rayleigh * plan.physics.up[1] * 0.71 / plan.physics.prandtl
    return Assessment(
        Evidence.LIMITED, next((error for highest, error in LAMINAR_ERRORS_PCT if as_air <= highest), None)
    )


def _turbulent(plan: Plan) -> Assessment:
    if plan.roll_forcing > 1:
        return Assessment(Evidence.LIMITED)
    if plan.physics.tilt_deg != 90 or not 10 <= plan.aspect_ratio <= 110:
        return Assessment(Evidence.UNTESTED)
    return (
        Assessment(Evidence.LIMITED, RANS_ERRORS_PCT[0])
        if plan.physics.rayleigh < RANS_FROM
        else Assessment(Evidence.VALIDATED, RANS_ERRORS_PCT[1])
    )


def _flow_model(plan: Plan, turbulent: bool, span: float, calm: bool) -> Assessment:
    """Return the evidence for the flow model alone: how far it is from a resolved run."""
    rayleigh, tilt_deg = plan.physics.rayleigh, plan.physics.tilt_deg
    if not (0.6 <= plan.physics.prandtl <= 0.8 and plan.aspect_ratio >= 1 and rayleigh <= HIGHEST_RAYLEIGH):
        return Assessment(Evidence.UNTESTED)
    if not span:
        # The 2-D errors were measured with the closure that `model: 2d` takes, and say nothing of another.
        usual = choose_closure("2d", rayleigh, plan.aspect_ratio, plan.physics.prandtl, tilt_deg)
        solved_with = plan.closure if turbulent else None
        if plan.is_forced and usual not in (plan.closure, solved_with):
            return Assessment(Evidence.UNTESTED)
        return _turbulent(plan) if turbulent else _laminar(plan)
    usual_run = replace(plan, solver="3d", span=None, resolution="standard", has_sides=False)
    if plan.may_have_cells and not plan.has_sides and span < 0.7 * registry.grids(usual_run)[-1].span:
        return Assessment(Evidence.UNTESTED)  # too narrow a span hides the flow's own patterns
    if plan.starts_with_rolls:
        return Assessment(Evidence.VALIDATED, LEVEL_PCT)
    # In a short gap heated from above, the two flows take turns for longer than a run.
    if may_have_two_flows(plan) and (calm or not is_three_dimensional(plan)):
        return Assessment(Evidence.VALIDATED, TWO_FLOWS_PCT)
    if tilt_deg < SHALLOW_BELOW_DEG and rayleigh > SHALLOW_FROM_RAYLEIGH:
        return Assessment(Evidence.VALIDATED, SHALLOW_PCT)
    return Assessment(Evidence.VALIDATED, FROM_ABOVE_PCT if tilt_deg > 90 and is_three_dimensional(plan) else 0.0)


def assess(plan: Plan, *, turbulent: bool = False, span: float = 0.0, calm: bool = False) -> Assessment:
    """Return the evidence for the Nu that a solver found by this plan, between isothermal walls.

    `turbulent` is true for RANS whose turbulence has not decayed. `span` is that of a 3-D run, and 0 in 2-D.
    `calm` is true if its flow is steady, or nearly so.
    """
    rayleigh, tilt_deg = plan.physics.rayleigh, plan.physics.tilt_deg
    if not turbulent and (rayleigh == 0 or tilt_deg == 180 or (tilt_deg == 0 and rayleigh < ROLL_ONSET_RAYLEIGH)):
        return Assessment(Evidence.VALIDATED, 0.0)  # the gas is at rest, and Nu = 1 exactly
    evidence, of_flow_model = _flow_model(plan, turbulent, span, calm)
    if of_flow_model is None:
        return Assessment(evidence)
    sides = 0.0 if plan.has_sides else left_out.side_walls_pct(rayleigh)
    properties = left_out.properties_pct(left_out.Forcing(rayleigh, plan.physics.prandtl, tilt_deg))
    return Assessment(evidence, round(math.hypot(of_flow_model, sides, properties), 2))


def assess_record(record: FlowRecord) -> Assessment:
    """Return the evidence for a simulated gap's Nu."""
    if record.has_extra_terms or record.plan.bow:
        return Assessment(Evidence.UNTESTED)
    return assess(record.plan, turbulent=record.is_turbulent, span=record.span, calm=record.is_calm)


def weakest(labels: Iterable[Evidence]) -> Evidence:
    """Return the evidence of a whole that has parts with these labels."""
    present = set(labels)
    return next((label for label in (Evidence.LIMITED, Evidence.UNTESTED) if label in present), Evidence.VALIDATED)


def assess_speed(for_nusselt: Assessment, record: FlowRecord) -> Assessment:
    """Return the evidence for a peak speed, which that for Nu does not give.

    A steady single cell has the exact parallel flow and the square cavity's published speeds behind it. In chaotic flow
    the only measurement, Betts and Bokhari's, is missed by a quarter.
    """
    is_simple = record.is_simple and (for_nusselt.model_error_pct or 0) < LAMINAR_ERRORS_PCT[1][1]
    return for_nusselt if is_simple and for_nusselt.evidence == Evidence.VALIDATED else Assessment(Evidence.UNTESTED)

"""How far the CFD itself can be believed. docs/evidence.md shows what stands behind each range."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from cfd.results import Regime
from cfd.solvers import registry
from cfd.solvers.planning import ROLL_ONSET_RAYLEIGH, Physics, Plan
from cfd.solvers.selection import CHAOS_FROM_CELL_FORCING, is_three_dimensional
from workflows.tables.vocabulary import Verdict

VALIDATED, LIMITED, UNTESTED = "validated", "model-limited", "untested"
#: What a periodic Boussinesq flow leaves out: side walls, and properties that vary with temperature.
LEFT_OUT_PCT = 1.0
#: Chaotic flow is checked against Betts and Bokhari's measurement, and cannot be rated better than that is.
MEASUREMENT_PCT = 5.0
#: The highest Ra that a measurement or a 3-D run stands behind.
HIGHEST_RAYLEIGH = 2e6
#: For an upright tall gap: how far laminar 2-D flow is from 3-D flow at most, up to each Ra. From the study `two-d`.
LAMINAR_ERRORS_PCT = ((5.7e3, LEFT_OUT_PCT), (1.06e4, 3.0), (1.3e4, 7.0), (2e4, 15.0), (3e4, 20.0), (5e4, 25.0))
#: The same for RANS: near the edge of decay, and above it.
RANS_FROM, RANS_ERRORS_PCT = 5e4, (20.0, 8.0)
#: The closures were chosen by the measurements behind these; and this was fitted to 2-D laminar computations.
FITTED_TO_OUR_MEASUREMENTS = ("iso15099", "wright", "elsherbiny", "shewen")
FITTED_TO_LAMINAR_CFD = ("zhao",)
FITTED_TO_OUR_CFD = "panebench"


class Evidence(NamedTuple):
    label: str
    #: The model's largest known error there, apart from the numerical uncertainty. None: unknown.
    model_error_pct: float | None = None


def _laminar(plan: Plan) -> Evidence:
    rayleigh, tilt, height = plan.physics.rayleigh, plan.physics.tilt_deg, plan.aspect_ratio
    if plan.roll_forcing > 1:
        # Rolls run along the slope, which no 2-D section holds.
        return Evidence(LIMITED if is_three_dimensional(plan) or (tilt == 0 and rayleigh >= 1e5) else UNTESTED)
    if not plan.may_have_cells:
        return Evidence(VALIDATED, LEFT_OUT_PCT)
    if not is_three_dimensional(plan):
        if tilt != 90 and plan.cell_forcing > CHAOS_FROM_CELL_FORCING:
            return Evidence(UNTESTED)
        steady = plan.cell_forcing < 1 or (height <= 10 and rayleigh * height**3 <= 1e8)
        return Evidence(VALIDATED, LEFT_OUT_PCT if steady else LAMINAR_ERRORS_PCT[1][1])
    # The cells feel only the part of gravity along the gap, and set in at a fixed Ra / Pr.
    as_air = rayleigh * plan.physics.up[1] * 0.71 / plan.physics.prandtl
    return Evidence(LIMITED, next((error for highest, error in LAMINAR_ERRORS_PCT if as_air <= highest), None))


def _turbulent(plan: Plan) -> Evidence:
    if plan.roll_forcing > 1:
        return Evidence(LIMITED)
    if plan.physics.tilt_deg != 90 or not 10 <= plan.aspect_ratio <= 110:
        return Evidence(UNTESTED)
    return (
        Evidence(LIMITED, RANS_ERRORS_PCT[0])
        if plan.physics.rayleigh < RANS_FROM
        else Evidence(VALIDATED, RANS_ERRORS_PCT[1])
    )


def cavity_evidence(
    rayleigh: float,
    aspect_ratio: float,
    prandtl: float,
    tilt_deg: float,
    turbulent: bool,
    span: float = 0.0,
    steady: bool = False,
) -> Evidence:
    """`turbulent` is true for RANS whose turbulence has not decayed. `span` is that of a 3-D run, and 0 in 2-D."""
    if not turbulent and (rayleigh == 0 or tilt_deg == 180 or (tilt_deg == 0 and rayleigh < ROLL_ONSET_RAYLEIGH)):
        return Evidence(VALIDATED, 0.0)  # the gas is at rest, and Nu = 1 exactly
    plan = Plan(Physics(rayleigh, prandtl, tilt_deg), aspect_ratio)
    if not (0.6 <= prandtl <= 0.8 and aspect_ratio >= 1 and rayleigh <= HIGHEST_RAYLEIGH):
        return Evidence(UNTESTED)
    if not span:
        return _turbulent(plan) if turbulent else _laminar(plan)
    if plan.may_have_cells and span < 0.7 * registry.grids(replace(plan, solver="3d"))[-1].span:
        return Evidence(UNTESTED)  # too narrow a span hides the flow's own patterns
    return Evidence(VALIDATED, LEFT_OUT_PCT if steady and plan.roll_forcing <= 1 else MEASUREMENT_PCT)


def weakest(labels: list[str]) -> str:
    return next((label for label in (LIMITED, UNTESTED) if label in labels), VALIDATED)


def judge(difference: float, value: float, uncertainty: float, evidence: Evidence) -> tuple[bool | None, str]:
    """Whether a difference from the CFD is significant, and the verdict. It must pass both kinds of error."""
    margin = uncertainty + value * (evidence.model_error_pct or 0) / 100
    significant = None if evidence.model_error_pct is None else abs(difference) > margin
    if evidence.label == VALIDATED:
        return significant, Verdict.DIFFERS if significant else Verdict.WITHIN_ERROR
    return significant, Verdict.CFD_WEAKER if evidence.label == LIMITED else Verdict.CFD_UNTESTED


def is_independent(correlation: str, model: str, regime: str) -> bool:
    """Nothing in a 3-D run was fitted or chosen by any correlation."""
    shared = FITTED_TO_OUR_MEASUREMENTS if regime == Regime.TURBULENT else FITTED_TO_LAMINAR_CFD
    return correlation != FITTED_TO_OUR_CFD and (model == "3d" or correlation not in shared)

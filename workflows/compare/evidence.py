"""How far the CFD itself can be believed. docs/evidence.md shows the verification behind each range."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from workflows.tables.vocabulary import Verdict

VALIDATED, LIMITED, UNTESTED = "validated", "model-limited", "untested"
#: In a tall gap, laminar 2-D flow falls below the measurements from the first Ra; RANS meets them from the second.
LAMINAR_LIMIT, RANS_FROM = 1.2e4, 5e4
RANS_TO = 1.5e6
#: Fitted to the measurements that also judge the turbulence model, or to 2-D laminar computations like ours.
FITTED_TO_OUR_MEASUREMENTS = ("iso15099", "wright", "elsherbiny", "shewen")
FITTED_TO_LAMINAR_CFD = ("zhao",)


class Evidence(NamedTuple):
    label: str
    #: The model's largest known error there, apart from the numerical uncertainty. None: unknown.
    model_error_pct: float | None = None


def _vertical_laminar(rayleigh: float, aspect_ratio: float) -> Evidence:
    if aspect_ratio <= 10:
        checked = rayleigh <= 2e4 or (aspect_ratio <= 8 and rayleigh * aspect_ratio**3 <= 1.75e8)
        return Evidence(VALIDATED, 0.5) if aspect_ratio >= 1 and checked else Evidence(UNTESTED)
    if rayleigh <= 5700:
        return Evidence(VALIDATED, 0.5)
    if rayleigh <= LAMINAR_LIMIT:
        return Evidence(VALIDATED, 2.0 if aspect_ratio <= 40 else 10.0) if aspect_ratio <= 150 else Evidence(UNTESTED)
    error = np.interp(math.log(rayleigh), np.log([LAMINAR_LIMIT, 2e4, 3e4, 1e5]), [13, 24, 33, 40])
    return Evidence(LIMITED, round(float(error)) if rayleigh <= 1e5 else None)


def cavity_evidence(rayleigh: float, aspect_ratio: float, prandtl: float, tilt_deg: float, turbulent: bool) -> Evidence:
    """`turbulent` is true for a RANS solution whose turbulence has not decayed."""
    from_below = rayleigh * math.cos(math.radians(tilt_deg))
    if not turbulent and (rayleigh == 0 or tilt_deg == 180 or (tilt_deg == 0 and rayleigh < 1708)):
        return Evidence(VALIDATED, 0.0)  # the gas is at rest, and Nu = 1 exactly
    gas, tall = 0.6 <= prandtl <= 0.8, aspect_ratio > 10
    if tilt_deg == 90 and gas:
        if not turbulent:
            return _vertical_laminar(rayleigh, aspect_ratio)
        if tall and rayleigh < RANS_FROM:
            return Evidence(LIMITED, 33.0)
        return Evidence(VALIDATED, 15.0) if 20 <= aspect_ratio <= 110 and rayleigh <= RANS_TO else Evidence(UNTESTED)
    if gas and not turbulent and aspect_ratio == 1 and tilt_deg < 90 and rayleigh <= (1e6 if tilt_deg == 0 else 1e5):
        return Evidence(VALIDATED, 0.5)
    # Heated from below, a tilted layer forms rolls along its slope, which no 2-D section holds.
    if tall and (from_below > 1708 or (not turbulent and rayleigh > LAMINAR_LIMIT)):
        return Evidence(LIMITED)
    return Evidence(UNTESTED)


def weakest(labels: list[str]) -> str:
    return next((label for label in (LIMITED, UNTESTED) if label in labels), VALIDATED)


def judge(difference: float, value: float, uncertainty: float, evidence: Evidence) -> tuple[bool | None, str]:
    """Whether a difference from the CFD is significant, and the verdict. It must pass both kinds of error."""
    margin = uncertainty + value * (evidence.model_error_pct or 0) / 100
    significant = None if evidence.model_error_pct is None else abs(difference) > margin
    if evidence.label == VALIDATED:
        return significant, Verdict.DIFFERS if significant else Verdict.WITHIN_ERROR
    return significant, Verdict.CFD_WEAKER if evidence.label == LIMITED else Verdict.CFD_UNTESTED


def is_independent(correlation: str, turbulent: bool) -> bool:
    return correlation not in (FITTED_TO_OUR_MEASUREMENTS if turbulent else FITTED_TO_LAMINAR_CFD)

"""Instant answers from the map that ships with the package."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

from cfd.solvers.selection import choose_closure
from correlations import Correlation
from workflows.compare.cavities import GROUPS
from workflows.compare.evidence import Evidence, cavity_evidence, judge
from workflows.map.interpolation import interpolate
from workflows.tables.columns import Row
from workflows.tables.csv_files import read_table

SHIPPED = Path(__file__).with_name("map.csv")
#: The map is for air. It also answers for the noble gases, with a wider uncertainty.
PRANDTL_RANGE = (0.64, 0.76)


@cache
def shipped_points() -> list[Row]:
    return read_table(SHIPPED)


def _outside(case: Row, points: Sequence[Row]) -> str | None:
    if case["tilt_deg"] != 90:
        return "the map interpolates vertical gaps only"
    if not PRANDTL_RANGE[0] <= case["prandtl"] <= PRANDTL_RANGE[1]:
        return f"the map covers Pr {PRANDTL_RANGE[0]} to {PRANDTL_RANGE[1]} only"
    for name, symbol in (("rayleigh", "Ra"), ("aspect_ratio", "aspect ratio")):
        low, high = min(point[name] for point in points), max(point[name] for point in points)
        if not low <= case[name] <= high:
            return f"{symbol} {case[name]:.4g} is outside the map, which covers {low:g} to {high:g}"
    return None


def look_up(case: Row, points: Sequence[Row] | None = None) -> Row:
    """The CFD's likely Nu for a row with rayleigh, aspect_ratio, prandtl and tilt_deg. Nothing is extrapolated."""
    points = shipped_points() if points is None else points
    rayleigh, aspect_ratio, prandtl, tilt = (case[name] for name in GROUPS)
    closure = choose_closure("2d", rayleigh, aspect_ratio, prandtl, tilt)
    evidence = cavity_evidence(rayleigh, aspect_ratio, prandtl, tilt, closure is not None)
    answer: Row = dict.fromkeys(("map_nusselt", "map_nusselt_uncertainty", "map_method", "regime"))
    answer |= {
        "evidence": evidence.label,
        "model_error_pct": evidence.model_error_pct,
        "map_reason": _outside(case, points),
    }
    if answer["map_reason"]:
        return answer
    same = [point for point in points if point["closure"] == (closure or "laminar")]
    blend = interpolate(same, rayleigh, aspect_ratio)
    # Where the turbulence model decays at every neighbour, the answer is the laminar one.
    near = None if blend else interpolate(points, rayleigh, aspect_ratio)
    if near and all(corner["closure"] == "laminar" for corner in near.corners):
        blend, evidence = near, cavity_evidence(rayleigh, aspect_ratio, prandtl, tilt, turbulent=False)
        answer |= {"evidence": evidence.label, "model_error_pct": evidence.model_error_pct}
    if blend is None:
        return answer | {"map_reason": "this lies at a change of flow model, which the map does not interpolate across"}
    known = [abs(p["leave_one_out_pct"]) for p in blend.corners if p["leave_one_out_pct"] is not None]
    left_out = max(known or [abs(p["leave_one_out_pct"] or 0) for p in same]) / 100 * blend.nusselt
    # Cells start at a fixed Ra / Pr, so another Pr acts at most like that change of Ra; Nu - 1 goes about as Ra.
    other_gas = abs(math.log(prandtl / blend.mean("prandtl"))) * min(blend.nusselt - 1, 0.35 * blend.nusselt)
    return answer | {
        "map_nusselt": blend.nusselt,
        "map_nusselt_uncertainty": math.hypot(blend.mean("nusselt_uncertainty"), left_out, other_gas),
        "map_method": "interpolation",
        "regime": blend.corners[blend.weights.index(max(blend.weights))]["regime"],
    }


def advice(case: Row, catalogue: Mapping[str, Correlation]) -> Row:
    """The map's answer, with each correlation's range check and its likely difference from the CFD."""
    answer, groups = look_up(case), [case[name] for name in GROUPS]
    rows = []
    for name, item in catalogue.items():
        (reason,), nusselt = item.violations(*groups), float(item.in_gap(*groups))
        row = {"id": case["id"], "correlation": name, "in_range": not reason, "reason": reason, "nusselt": nusselt}
        row |= {"error_pct": None, "verdict": None}
        if mapped := answer["map_nusselt"]:
            evidence = Evidence(answer["evidence"], answer["model_error_pct"])
            row["error_pct"] = 100 * (nusselt / mapped - 1)
            row["verdict"] = judge(nusselt - mapped, mapped, answer["map_nusselt_uncertainty"], evidence)[1]
        rows.append(row)
    return {name: case[name] for name in ("id", *GROUPS)} | answer | {"correlations": rows}

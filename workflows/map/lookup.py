"""Instant answers from the map that ships with the package."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path

from cfd.solvers.selection import choose_closure
from correlations import Correlation
from workflows.compare.cavities import GROUPS
from workflows.compare.evidence import MEASUREMENT_PCT, UNTESTED, VALIDATED, Evidence, cavity_evidence, judge
from workflows.map.kriging import Kriging
from workflows.tables.columns import Row
from workflows.tables.csv_files import read_table

SHIPPED = Path(__file__).with_name("map.csv")
#: Of air and the noble gases, at any temperature that a window meets.
PRANDTL_RANGE = (0.64, 0.76)


class Map:
    """Nothing is extrapolated: upright gaps and tilted ones each have the range of their own points."""

    def __init__(self, points: Sequence[Row]) -> None:
        self.points = points
        self._ranges = {
            upright: {name: (min(row[name] for row in own), max(row[name] for row in own)) for name in GROUPS}
            for upright in (True, False)
            if (own := [row for row in points if (row["tilt_deg"] == 90) == upright])
        }

    @cached_property
    def kriging(self) -> Kriging:
        return Kriging(self.points)

    def _outside(self, case: Row) -> str | None:
        kind = "upright" if case["tilt_deg"] == 90 else "tilted"
        if not PRANDTL_RANGE[0] <= case["prandtl"] <= PRANDTL_RANGE[1]:
            return f"the map covers Pr {PRANDTL_RANGE[0]} to {PRANDTL_RANGE[1]} only"
        if (ranges := self._ranges.get(kind == "upright")) is None:
            return f"the map has no {kind} gaps"
        for name, symbol in (("rayleigh", "Ra"), ("aspect_ratio", "aspect ratio"), ("tilt_deg", "tilt")):
            low, high = ranges[name]
            if not low * (1 - 1e-9) <= case[name] <= high * (1 + 1e-9):
                return f"{symbol} {case[name]:.4g} is outside the map, which covers {low:g} to {high:g} for {kind} gaps"
        return None

    def look_up(self, case: Row) -> Row:
        """The CFD's likely Nu for a row with rayleigh, aspect_ratio, prandtl and tilt_deg."""
        evidence = _evidence(*(case[name] for name in GROUPS))
        answer: Row = dict.fromkeys(("map_nusselt", "map_nusselt_uncertainty", "map_method", "regime"))
        answer |= {"evidence": evidence.label, "model_error_pct": evidence.model_error_pct}
        if reason := self._outside(case):
            return answer | {"map_reason": reason, "evidence": UNTESTED, "model_error_pct": None}
        found = self.kriging.predict(case)
        return answer | {
            "map_nusselt": found.nusselt,
            "map_nusselt_uncertainty": found.uncertainty,
            "map_method": "interpolation",
            "regime": found.nearest["regime"],
            "map_reason": None,
        }


def _evidence(rayleigh: float, aspect_ratio: float, prandtl: float, tilt_deg: float) -> Evidence:
    """The map's points are laminar and 2-D where that is validated, and 3-D everywhere else."""
    flat = cavity_evidence(rayleigh, aspect_ratio, prandtl, tilt_deg, turbulent=False)
    if flat.label == VALIDATED and not choose_closure("2d", rayleigh, aspect_ratio, prandtl, tilt_deg):
        return flat
    return flat if flat.model_error_pct == 0 else Evidence(VALIDATED, MEASUREMENT_PCT)


@cache
def shipped() -> Map:
    return Map(read_table(SHIPPED))


def advice(case: Row, catalogue: Mapping[str, Correlation]) -> Row:
    """The map's answer, with each correlation's range check and its likely difference from the CFD."""
    answer, groups = shipped().look_up(case), [case[name] for name in GROUPS]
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

"""Instant answers from a map of simulations, such as the one that ships with the package."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cfd import Evidence
from glazing import Array
from workflows.judge.adequacy import Objects, Referee
from workflows.judge.groups import Groups
from workflows.judge.map.kriging import STILL_RAYLEIGH, Kriging
from workflows.tables.csv_files import read_table
from workflows.tables.kinds import MAP
from workflows.tables.table import Row
from workflows.tables.vocabulary import RefereeKind

SHIPPED = Path(__file__).with_name("map.csv")
#: Of air and the noble gases, at any temperature that a window meets.
PRANDTL_RANGE = (0.64, 0.76)
#: From the first aspect ratio the ends add a fixed heat flow, whose share falls as 1 / A. Runs check it to the second.
TALL, TALLEST = 150, 400
NOT_LIKE_THE_MAP = "the map holds only flat cavities with adiabatic ends and no radiation"
#: From the strongest to the weakest.
EVIDENCE_BY_RANK = (Evidence.VALIDATED, Evidence.UNTESTED, Evidence.LIMITED)


class MapValues(NamedTuple):
    """The map's answer for each of several gaps. Outside the map the numbers are NaN."""

    nusselt: Array
    uncertainty: Array
    #: The weakest evidence of the neighbouring points, as its place in `EVIDENCE_BY_RANK`.
    evidence_rank: Array
    #: The largest among them; infinite if one is unknown.
    model_error_pct: Array
    #: The index of the nearest point.
    nearest: Array
    #: The largest distance between two lasting flows that was seen at those points; 0 if none was.
    two_flows_pct: Array
    #: Why a gap is outside the map, or None.
    reasons: Objects

    def referee(self) -> Referee:
        return map_referee(self.nusselt, self.uncertainty, self.evidence_rank, self.model_error_pct, self.reasons)


def map_referee(value: Array, uncertainty: Array, rank: Array, model_error_pct: Array, reasons: Objects) -> Referee:
    """Return the map as the referee of a Nu or a U, from numbers like those of `MapValues`."""
    model_error = np.where(np.isinf(model_error_pct), np.nan, abs(value) * model_error_pct / 100)
    evidence = np.array(EVIDENCE_BY_RANK, dtype=object)[np.nan_to_num(rank).astype(int)]
    return Referee.of(RefereeKind.MAP, value, uncertainty, model_error, evidence).absent(reasons.astype(bool), reasons)


class Map:
    """Upright gaps and tilted ones each have the range of their own points, but for two limits that physics gives."""

    def __init__(self, points: Sequence[Row]) -> None:
        self.points = points
        self._groups = Groups.of(points)
        self._ratings = np.array(
            [
                [EVIDENCE_BY_RANK.index(point.evidence) for point in points],
                [np.inf if point.model_error_pct is None else point.model_error_pct for point in points],
                [point.two_flows_pct or 0 for point in points],
            ]
        )

    @cached_property
    def kriging(self) -> Kriging:
        return Kriging(self.points)

    def _reasons(self, groups: Groups) -> Objects:
        """Return why each gap is outside the map, or None where it is inside."""
        reasons = np.full(len(groups.rayleigh), None)
        for kind, is_upright in (("upright", True), ("tilted", False)):
            asked = (groups.tilt_deg == 90) == is_upright
            held = (self._groups.tilt_deg == 90) == is_upright
            if not held.any():
                reasons[asked] = f"the map has no {kind} gaps"
                continue
            for symbol, values, points in (
                ("tilt", groups.tilt_deg, self._groups.tilt_deg[held]),
                ("aspect ratio", groups.aspect_ratio, self._groups.aspect_ratio[held]),
                ("Ra", groups.rayleigh, self._groups.rayleigh[held]),
            ):
                low, high = points.min(), points.max()
                low = 0 if symbol == "Ra" and low <= STILL_RAYLEIGH else low
                high = max(high, TALLEST) if symbol == "aspect ratio" and high >= TALL else high
                outside = asked & ~((low * (1 - 1e-9) <= values) & (values <= high * (1 + 1e-9)))
                covers = f"is outside the map, which covers {low:g} to {high:g} for {kind} gaps"
                reasons[outside] = [f"{symbol} {value:.4g} {covers}" for value in values[outside].tolist()]
        low, high = PRANDTL_RANGE
        reasons[(groups.prandtl < low) | (groups.prandtl > high)] = f"the map covers Pr {low} to {high} only"
        return reasons

    def look_up(self, groups: Groups) -> MapValues:
        """Return the simulation's likely Nu for these gaps, with the evidence of the points round each."""
        reasons = self._reasons(groups)
        inside = ~reasons.astype(bool)
        distinct, copies = np.unique(np.array(groups)[:, inside], axis=1, return_inverse=True)
        predicted = self.kriging.predict(Groups(*distinct), self._ratings)
        rank, model_error, two_flows = predicted.ratings
        # Gas at rest has Nu = 1 exactly, whatever its neighbours do.
        model_error[(predicted.uncertainty == 0) & (rank == 0)] = 0
        values = np.full((6, len(reasons)), np.nan)
        answers = np.array([predicted.nusselt, predicted.uncertainty, rank, model_error, predicted.nearest, two_flows])
        values[:, inside] = answers[:, copies.ravel()]
        return MapValues._make([*values, reasons])


@cache
def shipped() -> Map:
    return Map(read_table(SHIPPED, MAP).rows())

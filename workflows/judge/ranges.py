"""Which correlations apply to each cavity and gap, and how far each is from the map's answer."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from cfd import Evidence
from correlations import CATALOGUE, Correlation
from correlations.models import ISO_15099
from workflows.judge.adequacy import MEASUREMENT, NO_CONVECTION, ONLY_SEALED
from workflows.judge.arrays import WindowArrays
from workflows.judge.cavities import cavity_row, judge_correlations
from workflows.judge.even_gaps import gap_id
from workflows.judge.groups import Groups
from workflows.judge.map.lookup import NOT_LIKE_THE_MAP, shipped
from workflows.judge.windows import solve_by
from workflows.study.cases import Study
from workflows.tables.columns import Column
from workflows.tables.kinds import CAVITIES, GROUPS, RANGES
from workflows.tables.table import Kind, Table
from workflows.tables.vocabulary import ISO

POINTS = Kind(
    "points",
    "A cavity or a gap, with the map's answer if that was asked for.",
    f"id {GROUPS}",
    Column("tolerance_pct", "That its correlations are judged by"),
    "map_nusselt map_nusselt_uncertainty",
    Column("map_method", "interpolation", str),
    Column("map_reason", "Why the map has no value", str),
    "regime evidence model_error_pct map_margin_pct",
    Column("two_flows_pct", "How far apart two flows are that were both seen to last nearby"),
    "confirmed_to_pct",
)
ADVICE = Kind(
    "advice",
    "One correlation's Nu for one gap, with its range check and its adequacy.",
    "id correlation in_range reason nusselt verdict",
    Column("error_pct", "100 × (correlation − referee) / referee"),
    "margin_pct adequacy adequacy_reason confirmed_to_pct",
)


def points_of(cavities: Table, gaps: Table) -> Table:
    """Return every cavity, and every gap at the Ra of its ISO 15099 solution."""
    gaps = gaps.where(model=ISO)
    ids = [*cavities["id"], *map(gap_id, gaps["id"], gaps["gap"])]
    points = Table(POINTS, id=ids, **{name: np.concatenate([cavities[name], gaps[name]]) for name in Groups._fields})
    points.set(len(cavities) + np.flatnonzero(gaps["evacuated"]), map_reason=NO_CONVECTION)
    return points.set(len(cavities) + np.flatnonzero(~np.isnan(gaps["air_speed_m_s"])), map_reason=ONLY_SEALED)


def study_points(study: Study) -> Table:
    """Return a study's points before it has tables."""
    gaps = solve_by(WindowArrays(study.windows), ISO_15099, CATALOGUE[ISO]).gaps
    return points_of(CAVITIES.table(cavity_row(case, None) for case in study.cavities), gaps)


def range_table(points: Table, catalogue: Mapping[str, Correlation]) -> Table:
    reasons = np.empty((len(points), len(catalogue)), dtype=object)
    for column, item in enumerate(catalogue.values()):
        reasons[:, column] = item.violations(*Groups.of(points))
    ids, names = np.repeat(points["id"], len(catalogue)), np.tile(np.array(list(catalogue), dtype=object), len(points))
    return Table(RANGES, id=ids, correlation=names, in_range=~reasons.ravel().astype(bool), reason=reasons.ravel())


def advise(
    points: Table, catalogue: Mapping[str, Correlation], tolerance_pct: float, unlike: ArrayLike = False
) -> Table:
    """Fill in the map's answer for these points, and return every correlation judged by it.

    `unlike` is true for those that the map does not describe.
    """
    values = shipped().look_up(Groups.of(points))
    referee = values.referee().absent(unlike, NOT_LIKE_THE_MAP)
    referee = referee.absent(points["map_reason"] == ONLY_SEALED, ONLY_SEALED, MEASUREMENT)
    referee = referee.absent(points["map_reason"] == NO_CONVECTION, NO_CONVECTION, None)
    points.set(tolerance_pct=tolerance_pct, map_reason=referee.absence, evidence=Evidence.UNTESTED)
    points.set(map_nusselt=referee.value, map_nusselt_uncertainty=referee.uncertainty)
    points.set(model_error_pct=referee.in_pct(referee.model_error), map_margin_pct=referee.in_pct(referee.margin))
    inside = referee.value > 0
    points.set(
        inside,
        map_method="interpolation",
        regime=[shipped().points[int(nearest)].regime for nearest in values.nearest[inside]],
        evidence=referee.evidence[inside],
        two_flows_pct=[distance or None for distance in values.two_flows_pct[inside]],
    )
    columns, comparison = judge_correlations(points, referee, catalogue, tolerance_pct)
    points.set(confirmed_to_pct=comparison.confirmed_to_pct[:: len(catalogue)])
    judged = comparison.columns(
        "verdict margin_pct adequacy adequacy_reason confirmed_to_pct", error_pct="referee_error_pct"
    )
    return Table(ADVICE, **columns, **judged, reason=range_table(points, catalogue)["reason"])

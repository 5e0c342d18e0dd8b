"""Which correlations apply to each cavity and gap."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from correlations import CATALOGUE, Correlation
from workflows.judge.groups import Groups, Point
from workflows.judge.windows import solve_by
from workflows.study.cases import Study
from workflows.tables.row import Tables, columns
from workflows.tables.rows import CavityRow, GapRow, RangeRow
from workflows.tables.vocabulary import WindowModel


def _gap_point(gap: GapRow) -> Point:
    return Point.of(f"{gap.id}/gap{gap.gap}", gap)


def table_points(tables: Tables) -> list[Point]:
    """Return every cavity, and every gap at the Ra of its ISO 15099 solution."""
    cavities = [Point.of(row.id, row) for row in tables.rows(CavityRow)]
    return cavities + [_gap_point(gap) for gap in tables.rows(GapRow, model=WindowModel.ISO)]


def study_points(study: Study) -> list[Point]:
    """Return what `table_points` would, before there are tables."""
    solved = solve_by(study.windows, WindowModel.ISO, CATALOGUE[WindowModel.ISO])
    cavities = [Point.of(case.id, case.cavity) for case in study.cavities]
    return cavities + [_gap_point(gap) for window in solved for gap in window.gaps]


def range_columns(points: Sequence[Point], catalogue: Mapping[str, Correlation]) -> dict[str, list[Any]]:
    """Return the ranges table by columns, since it has some forty rows for every gap."""
    groups = Groups.of(points)
    reasons = list(chain.from_iterable(zip(*(item.violations(*groups) for item in catalogue.values()), strict=True)))
    ids = [point.id for point in points for _ in catalogue]
    values: list[list[Any]] = [ids, list(catalogue) * len(points), [not reason for reason in reasons], reasons]
    return dict(zip(columns(RangeRow), values, strict=True))

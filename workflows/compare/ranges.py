"""Which correlations apply to each cavity and gap."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from correlations import CATALOGUE, Correlation
from workflows.compare.cavities import GROUPS, cavity_row, groups_of
from workflows.compare.windows import model_rows
from workflows.results.tables import Row
from workflows.study.model import Study


def gap_points(gaps: Sequence[Row]) -> list[Row]:
    """A window's gaps have the Ra of its ISO 15099 solution."""
    return [
        {"id": f"{gap['id']}/gap{gap['gap']:.0f}"} | {name: gap[name] for name in GROUPS}
        for gap in gaps
        if gap["model"] == "iso15099"
    ]


def study_points(study: Study) -> list[Row]:
    gaps = model_rows(study.windows, "iso15099", CATALOGUE["iso15099"])[1]
    cavities = [cavity_row(case, None) for case in study.cavities]
    return [{name: row[name] for name in ("id", *GROUPS)} for row in cavities] + gap_points(gaps)


def range_columns(points: Sequence[Row], catalogue: Mapping[str, Correlation]) -> dict[str, list[Any]]:
    """The ranges table by columns, since it has some thirty rows for every gap."""
    groups = groups_of(points)
    reasons = list(chain.from_iterable(zip(*(item.violations(*groups) for item in catalogue.values()), strict=True)))
    return {
        "id": [point["id"] for point in points for _ in catalogue],
        "correlation": list(catalogue) * len(points),
        "in_range": [not reason for reason in reasons],
        "reason": reasons,
    }

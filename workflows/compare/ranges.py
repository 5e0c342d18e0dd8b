"""Which correlations apply to each cavity and gap."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from correlations import CATALOGUE, Correlation
from workflows.compare.cavities import GROUPS, cavity_row, groups_of
from workflows.compare.windows import model_rows
from workflows.inputs.model import Study
from workflows.tables.columns import Row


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


def describe_catalogue(catalogue: Mapping[str, Correlation]) -> list[dict[str, Any]]:
    """As data, so that figures and reports need not run a user's code again."""
    return [
        {key: getattr(item, key) for key in ("name", "formula", "citation", "range", "confirmed_by", "geometry")}
        | {"users": item.name not in CATALOGUE}
        | {"limits": [[limit.quantity, limit.low, min(limit.high, 1e300), limit.tilts] for limit in item.limits]}
        for item in catalogue.values()
    ]

"""Which correlations apply to each cavity and gap."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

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


def range_rows(points: Sequence[Row], catalogue: Mapping[str, Correlation]) -> list[Row]:
    groups = groups_of(points)
    reasons = {name: item.violations(*groups) for name, item in catalogue.items()}
    return [
        {"id": point["id"], "correlation": name, "in_range": not found[index], "reason": found[index]}
        for index, point in enumerate(points)
        for name, found in reasons.items()
    ]

"""The places where a calm flow and a chaotic one were both seen to last. `scripts/two-flows` makes their table."""

import math
from functools import cache
from pathlib import Path
from typing import Any

from workflows.judge.groups import place
from workflows.tables.columns import Column
from workflows.tables.csv_files import read_table
from workflows.tables.kinds import GROUPS
from workflows.tables.table import Kind

STARTS = Kind(
    "two_flows",
    "One gap's Nu from a calm start and from a stirred one, each with the error of its time average.",
    GROUPS,
    Column("calm", "Nu from rest"),
    "calm_uncertainty",
    Column("stirred", "Nu from a chaotic flow"),
    "stirred_uncertainty",
)


@cache
def distances_pct() -> dict[tuple[float, ...], float]:
    """Return how far the chaotic flow's Nu is from the calm one's, wherever the two can be told apart."""
    return {
        place(row): 100 * abs(row.stirred / row.calm - 1)
        for row in read_table(Path(__file__).with_name("two_flows.csv"), STARTS).rows()
        if abs(row.stirred - row.calm) > math.hypot(row.calm_uncertainty, row.stirred_uncertainty)
    }


def two_flows_pct(gap: Any) -> float | None:
    return distances_pct().get(place(gap))

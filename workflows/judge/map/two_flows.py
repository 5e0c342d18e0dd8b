"""The places where a calm flow and a chaotic one were both seen to last. `scripts/two-flows` makes their table."""

import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from workflows.judge.groups import HasGroups, Point
from workflows.tables.csv_files import read_table
from workflows.tables.row import Number, Row


@dataclass
class Starts(Row):
    """One gap's Nu from a calm start and from a stirred one, each with the error of its time average."""

    rayleigh: Number
    aspect_ratio: Number
    prandtl: Number
    tilt_deg: Number
    calm: Number
    calm_uncertainty: Number
    stirred: Number
    stirred_uncertainty: Number


@cache
def distances_pct() -> dict[tuple[float, ...], float]:
    """Return how far the chaotic flow's Nu is from the calm one's, wherever the two can be told apart."""
    return {
        Point.of("", row)[1:]: 100 * abs(row.stirred / row.calm - 1)
        for row in read_table(Path(__file__).with_name("two_flows.csv"), Starts)
        if abs(row.stirred - row.calm) > math.hypot(row.calm_uncertainty, row.stirred_uncertainty)
    }


def two_flows_pct(gap: HasGroups) -> float | None:
    return distances_pct().get(Point.of("", gap)[1:])

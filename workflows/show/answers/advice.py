"""The map's answer for one gap, with every correlation judged by it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cfd import Evidence
from correlations import Correlation
from workflows.judge.adequacy import Referee
from workflows.judge.groups import Groups, Point
from workflows.judge.map.lookup import NOT_LIKE_THE_MAP, shipped
from workflows.tables.vocabulary import Adequacy, Verdict


@dataclass
class Judged:
    """One correlation's Nu for one gap, with its range check and its adequacy."""

    id: str
    correlation: str
    in_range: bool
    #: Each limit that is broken.
    reason: str
    nusselt: float
    verdict: Verdict | None
    error_pct: float | None
    margin_pct: float | None
    adequacy: Adequacy
    adequacy_reason: str | None


@dataclass
class Advice:
    id: str
    rayleigh: float
    aspect_ratio: float
    prandtl: float
    tilt_deg: float
    correlations: list[Judged]
    tolerance_pct: float
    map_nusselt: float | None = None
    map_nusselt_uncertainty: float | None = None
    map_method: str | None = None
    #: Why there is no value.
    map_reason: str | None = None
    regime: str | None = None
    evidence: Evidence | None = Evidence.UNTESTED
    model_error_pct: float | None = None
    map_margin_pct: float | None = None
    #: How far apart two flows are that were both seen to last nearby.
    two_flows_pct: float | None = None


def judge_correlations(
    point: Point, referee: Referee, catalogue: Mapping[str, Correlation], tolerance_pct: float
) -> list[Judged]:
    rows = []
    for name, item in catalogue.items():
        (reason,) = item.violations(*point[1:])
        nusselt = float(item.in_gap(*point[1:]))
        verdict = referee.verdict(nusselt)[1] if referee.value else None
        rows.append(
            Judged(point.id, name, not reason, reason, nusselt, verdict, *referee.judge(nusselt, tolerance_pct))
        )
    return rows


def advise(
    points: Sequence[Point], catalogue: Mapping[str, Correlation], tolerance_pct: float, unlike: Sequence[str] = ()
) -> list[Advice]:
    """Return the advice for each gap. `unlike` are the ids of cavities that the map does not describe."""
    values = shipped().look_up(Groups.of(points))
    answers = []
    for point, referee, nearest, two_flows in zip(
        points, values.referees(), values.nearest, values.two_flows_pct.tolist(), strict=True
    ):
        referee = Referee.absent(NOT_LIKE_THE_MAP) if point.id in unlike else referee
        advice = Advice(*point, judge_correlations(point, referee, catalogue, tolerance_pct), tolerance_pct)
        advice.map_reason = referee.absence
        if referee.value:
            advice.map_nusselt = referee.value
            advice.map_nusselt_uncertainty = referee.uncertainty
            advice.map_method = "interpolation"
            advice.regime = shipped().points[int(nearest)].regime
            advice.evidence = referee.evidence
            advice.model_error_pct = referee.in_pct(referee.model_error)
            advice.map_margin_pct = referee.margin_pct
            advice.two_flows_pct = two_flows or None
        answers.append(advice)
    return answers

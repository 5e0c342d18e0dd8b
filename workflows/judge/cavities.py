"""Cavities beside the correlations: the cavities, errors, summary, benchmarks and curves tables."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cfd import CavityResult, Evidence
from cfd.evidence.attach import with_evidence
from cfd.results import Regime
from correlations import Correlation
from glazing import GRAVITY, ZERO_CELSIUS
from workflows.judge.adequacy import Referee
from workflows.judge.groups import Groups
from workflows.judge.map.lookup import NOT_LIKE_THE_MAP, shipped
from workflows.study.cases import CavityCase
from workflows.tables.row import Tables, columns
from workflows.tables.rows import BenchmarkRow, CavityRow, CurveRow, ErrorRow, SummaryRow
from workflows.tables.vocabulary import Adequacy, Status

#: The turbulence closures were chosen by the measurements behind these.
FITTED_TO_OUR_MEASUREMENTS = ("iso15099", "wright", "elsherbiny", "shewen")
FITTED_TO_LAMINAR_CFD = ("zhao",)
FITTED_TO_OUR_CFD = "panebench"


def is_independent(correlation: str, model: str, regime: str) -> bool:
    """Return False if a correlation and a simulation share their source. Nothing in a 3-D run was fitted."""
    shared = FITTED_TO_OUR_MEASUREMENTS if regime == Regime.TURBULENT else FITTED_TO_LAMINAR_CFD
    return correlation != FITTED_TO_OUR_CFD and (model == "3d" or correlation not in shared)


def speed_unit(case: CavityCase) -> float | None:
    """Return α / W in m/s, or None for a cavity without dimensions."""
    if case.scales is None or case.cavity.rayleigh == 0:
        return None
    hot, cold = case.scales.hot, case.scales.cold
    buoyancy = GRAVITY * 2 * (hot - cold) / (hot + cold) * case.scales.width
    return math.sqrt(buoyancy / (case.cavity.rayleigh * case.cavity.prandtl))


def cavity_row(case: CavityCase, result: CavityResult | None) -> CavityRow:
    cavity = case.cavity
    row = CavityRow(case.id, cavity.rayleigh, cavity.aspect_ratio, cavity.prandtl, cavity.tilt_deg, lids=cavity.lids)
    if scales := case.scales:
        row.gap_mm = scales.width * 1e3
        row.height_m = scales.width * cavity.aspect_ratio
        row.hot_c = scales.hot - ZERO_CELSIUS
        row.cold_c = scales.cold - ZERO_CELSIUS
        row.gas = scales.gas
    if result is None:
        row.status = Status.NOT_RUN
        row.reason = "the study has cfd: false"
        return row
    result = with_evidence(result, cavity)
    for name in columns(CavityRow).keys() & vars(result).keys():
        setattr(row, name, getattr(result, name))
    row.status = Status(result.status)
    if result.peak_speed is not None and (unit := speed_unit(case)):
        row.peak_speed_m_s = unit * result.peak_speed
    return row


def _referees(cases: Sequence[CavityCase], cavities: Sequence[CavityRow]) -> Iterator[Referee]:
    """Yield each cavity's simulation; or, where it has none, the map's answer."""
    unsolved = [row for row in cavities if row.status != Status.OK]
    mapped = iter(shipped().look_up(Groups.of(unsolved)).referees() if unsolved else [])
    for case, row in zip(cases, cavities, strict=True):
        referee = row.referee if row.status == Status.OK else next(mapped)
        if row.status != Status.OK and not case.is_like_the_map:
            referee = Referee.absent(NOT_LIKE_THE_MAP)
        yield referee


def error_rows(
    cases: Sequence[CavityCase],
    cavities: Sequence[CavityRow],
    catalogue: Mapping[str, Correlation],
    tolerance_pct: float,
) -> list[ErrorRow]:
    """Return every correlation for every cavity, judged by its simulation or else by the map."""
    groups = Groups.of(cavities)
    values = {
        name: (item.in_gap(*groups).tolist(), item.in_range(*groups).tolist()) for name, item in catalogue.items()
    }
    rows = []
    for index, (cavity, referee) in enumerate(zip(cavities, _referees(cases, cavities), strict=True)):
        for name, (nusselt, in_range) in values.items():
            row = ErrorRow(cavity.id, name, nusselt[index], in_range=in_range[index])
            row.judge(referee, tolerance_pct)
            if cavity.status == Status.OK and math.isfinite(row.nusselt):
                row.error_pct = row.referee_error_pct
                row.significant, row.verdict = referee.verdict(row.nusselt)
                row.independent = is_independent(name, cavity.model, cavity.regime)
            rows.append(row)
    return rows


class Statistics(NamedTuple):
    cases: int
    mean: float | None
    sample_deviation: float | None
    largest_magnitude: float | None

    @classmethod
    def of(cls, rows: Iterable[ErrorRow]) -> Statistics:
        errors = [row.error_pct for row in rows if row.error_pct is not None]
        return cls(
            len(errors),
            float(np.mean(errors)) if errors else None,
            float(np.std(errors, ddof=1)) if len(errors) > 1 else None,
            max(map(abs, errors), default=None),
        )


def tally(rows: Iterable[ErrorRow]) -> tuple[int, int, int]:
    """Return how many rows hold, fail and are undecided."""
    counts = Counter(row.adequacy for row in rows)
    return counts[Adequacy.HOLDS], counts[Adequacy.FAILS], counts[Adequacy.UNDECIDED]


def summary_rows(tables: Tables, catalogue: Mapping[str, Correlation]) -> Iterator[SummaryRow]:
    validated = {row.id for row in tables.rows(CavityRow, evidence=Evidence.VALIDATED)}
    for name in catalogue:
        inside = tables.rows(ErrorRow, correlation=name, in_range=True)
        outside = tables.rows(ErrorRow, correlation=name, in_range=False)
        yield SummaryRow(
            name,
            *Statistics.of(inside),
            *Statistics.of(row for row in inside if row.id in validated),
            *Statistics.of(row for row in outside if row.id in validated),
            *tally(inside),
        )


def benchmark_rows(cases: Sequence[CavityCase], cavities: Sequence[CavityRow]) -> Iterator[BenchmarkRow]:
    for case, cavity in zip(cases, cavities, strict=True):
        for item in case.published:
            row = BenchmarkRow(case.id, item.quantity, item.value, getattr(cavity, item.quantity))
            row.uncertainty = getattr(cavity, f"{item.quantity}_uncertainty", None)
            row.tolerance_pct = item.tolerance_pct
            row.status = cavity.status
            row.source = item.source
            if cavity.status == Status.OK and row.computed is not None:
                row.error_pct = 100 * (row.computed / item.value - 1)
                row.within_tolerance = abs(row.error_pct) <= item.tolerance_pct
                if row.uncertainty is not None:
                    row.covered = abs(row.computed - item.value) <= row.uncertainty + item.precision
                # The model error is that of the wall's mean Nu, and of nothing else.
                if item.quantity == "nusselt" and cavity.model_error_pct is not None:
                    parts = cavity.nusselt_uncertainty, row.computed * cavity.model_error_pct / 100, item.precision
                    row.joint_uncertainty_pct = 100 * math.hypot(*parts) / item.value
                    row.explained = abs(row.error_pct) <= row.joint_uncertainty_pct
            elif cavity.status != Status.NOT_RUN:
                row.within_tolerance = False
            yield row


def curve_rows(cavities: Sequence[CavityRow], catalogue: Mapping[str, Correlation]) -> Iterator[CurveRow]:
    """Yield each correlation against Ra, for the figures: at the commonest tilts, and up to three aspect ratios."""
    heated = [row for row in cavities if row.rayleigh > 0]
    tilts = Counter(sorted(row.tilt_deg for row in heated))
    for tilt, _ in tilts.most_common(4):
        groups = Groups.of([row for row in heated if row.tilt_deg == tilt])
        span = np.geomspace(groups.rayleigh.min() / 1.5, groups.rayleigh.max() * 1.5, 80)
        prandtl = float(np.median(groups.prandtl))
        for aspect in sorted(set(np.quantile(groups.aspect_ratio, [0, 0.5, 1], method="nearest").tolist())):
            for name, item in catalogue.items():
                if item.geometry == "cavity":
                    curve = span, item(span, aspect, prandtl, tilt), item.in_range(span, aspect, prandtl, tilt)
                    for point in zip(*(values.tolist() for values in curve), strict=True):
                        yield CurveRow(name, tilt, aspect, prandtl, *point)

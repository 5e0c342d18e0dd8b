"""Cavities beside the correlations: the cavities, errors, summary, benchmarks and curves tables."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cfd import CavityResult, Evidence
from cfd.evidence.attach import with_evidence
from cfd.solvers.regime import Regime
from correlations import Correlation
from glazing import GRAVITY, ZERO_CELSIUS, Array
from workflows.judge.adequacy import MEASUREMENT, Comparison, Referee
from workflows.judge.confirmation import confirmed_to_pct
from workflows.judge.groups import Groups
from workflows.judge.map.lookup import NOT_LIKE_THE_MAP, shipped
from workflows.study.cases import CavityCase, Study
from workflows.tables.kinds import BENCHMARKS, CAVITIES, CURVES, ERRORS, JUDGED, SUMMARY
from workflows.tables.table import Row, Table, Tables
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


def cavity_row(case: CavityCase, result: CavityResult | None) -> Row:
    cavity = case.cavity
    row = CAVITIES.row(case.id, cavity.rayleigh, cavity.aspect_ratio, cavity.prandtl, cavity.tilt_deg, lids=cavity.lids)
    row.bow = cavity.bow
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
    for name in CAVITIES.columns.keys() & vars(result).keys():
        setattr(row, name, getattr(result, name))
    if result.peak_speed is not None and (unit := speed_unit(case)):
        row.peak_speed_m_s = unit * result.peak_speed
    return row


def map_referee_of(groups: Groups, is_like_the_map: ArrayLike) -> Referee:
    return shipped().look_up(groups).referee().absent(np.logical_not(is_like_the_map), NOT_LIKE_THE_MAP)


def judge_correlations(
    points: Table, referee: Referee, catalogue: Mapping[str, Correlation], tolerance_pct: float
) -> tuple[dict[str, Any], Comparison]:
    """Return every correlation for every gap: the columns up to its Nu, and its comparison with the gap's referee."""
    groups, which = Groups.of(points), np.repeat(np.arange(len(points)), len(catalogue))
    nusselt = np.transpose([item.in_gap(*groups) for item in catalogue.values()]).ravel()
    in_range = np.transpose([item.in_range(*groups) for item in catalogue.values()]).ravel()
    columns = {"id": points["id"][which], "correlation": list(catalogue) * len(points), "in_range": in_range}
    referee = referee.but(confirmed_pct=confirmed_to_pct(groups))
    return columns | {"nusselt": nusselt}, referee.take(which).judge(nusselt, tolerance_pct)


def error_table(cavities: Table, catalogue: Mapping[str, Correlation], study: Study) -> Table:
    """Return every correlation for every cavity, judged by its simulation or else by the map, whose Nu is filled in."""
    if not len(cavities):
        return Table(ERRORS)
    by_map = map_referee_of(Groups.of(cavities), [case.is_like_the_map for case in study.cavities])
    cavities.set(map_nusselt=by_map.value, map_margin_pct=by_map.in_pct(by_map.margin))
    referee = by_map.unless(is_solved := cavities["status"] == Status.OK, Referee.simulated(cavities, "nusselt"))
    referee.remedy[(cavities["model"] == "3d") & (study.resolution == "fine")] = None
    referee.remedy[~is_solved & (cavities["status"] != Status.NOT_RUN)] = MEASUREMENT
    columns, comparison = judge_correlations(cavities, referee, catalogue, study.tolerance_pct)
    table = Table(
        ERRORS, **columns, **comparison.columns(f"{JUDGED} confirmed_to_pct", referee_nusselt="referee_value")
    )
    by_cfd = np.repeat(is_solved, len(catalogue)) & np.isfinite(table["nusselt"])
    seen = comparison.columns("significant verdict", error_pct="referee_error_pct")
    flows = (np.repeat(cavities[name], len(catalogue))[by_cfd] for name in ("model", "regime"))
    table.set(by_cfd, independent=list(map(is_independent, table["correlation"][by_cfd], *flows)))
    return table.set(by_cfd, **{name: values[by_cfd] for name, values in seen.items()})


def statistics(errors_pct: Array) -> tuple[int, float | None, float | None, float | None]:
    """Return how many errors are known, their mean, their sample standard deviation and their largest magnitude."""
    if not len(known := errors_pct[~np.isnan(errors_pct)]):
        return 0, None, None, None
    return len(known), known.mean(), known.std(ddof=1) if len(known) > 1 else None, abs(known).max()


def tally(errors: Table) -> list[int]:
    """Return how many rows hold, fail and are undecided."""
    return [int(np.sum(errors["adequacy"] == adequacy)) for adequacy in Adequacy]


def summary_rows(cavities: Table, errors: Table, catalogue: Mapping[str, Correlation]) -> Iterator[Row]:
    is_validated = cavities["evidence"] == Evidence.VALIDATED
    for first, name in enumerate(catalogue):
        own = errors.take(slice(first, None, len(catalogue)))
        inside = own["in_range"].astype(bool)
        sets = inside, inside & is_validated, ~inside & is_validated
        figures = (figure for chosen in sets for figure in statistics(own["error_pct"][chosen]))
        yield SUMMARY.row(name, *figures, *tally(own.take(inside)))


def benchmark_rows(cases: Sequence[CavityCase], cavities: Sequence[Row]) -> Iterator[Row]:
    for case, cavity in zip(cases, cavities, strict=True):
        for item in case.published:
            row = BENCHMARKS.row(case.id, item.quantity, item.value, getattr(cavity, item.quantity))
            row.uncertainty = getattr(cavity, f"{item.quantity}_uncertainty", None)
            row.tolerance_pct = item.tolerance_pct
            row.status = cavity.status
            row.source = item.source
            if cavity.status == Status.OK and row.computed is not None:
                row.error_pct = 100 * (row.computed / item.value - 1)
                row.within_tolerance = abs(row.error_pct) <= item.tolerance_pct
                if row.uncertainty is not None:
                    row.covered = abs(row.computed - item.value) <= row.uncertainty + item.precision
                # The model error is that of the wall's mean Nu, so a local value is allowed none.
                model_error_pct = {"nusselt": cavity.model_error_pct, "nusselt_mid_height": 0.0}.get(item.quantity)
                if model_error_pct is not None:
                    parts = row.uncertainty, row.computed * model_error_pct / 100, item.precision
                    row.joint_uncertainty_pct = 100 * math.hypot(*parts) / item.value
                    row.explained = abs(row.error_pct) <= row.joint_uncertainty_pct
            elif cavity.status != Status.NOT_RUN:
                row.within_tolerance = False
            yield row


def curve_rows(cavities: Sequence[Row], catalogue: Mapping[str, Correlation]) -> Iterator[Row]:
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
                        yield CURVES.row(name, tilt, aspect, prandtl, *point)


def best_correlations(tables: Tables) -> list[Row]:
    """Return the published correlations that are in range for half of the validated cavities or more, nearest first."""
    validated = len(tables.cavities.rows(status=Status.OK, evidence=Evidence.VALIDATED))
    published = [row for row in tables.summary.rows() if row.correlation != FITTED_TO_OUR_CFD]
    judged = [row for row in published if 2 * row.validated_cases >= max(validated, 1)]
    return sorted(judged, key=lambda row: row.validated_bias_pct**2 + (row.validated_scatter_pct or 0) ** 2)

"""The tables of a map: its points with their leave-one-out errors, the best correlations, and what that means in U."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import mode

from cfd import Evidence
from cfd.results import Regime
from correlations import Correlation
from glazing import Window, parse_build_up
from workflows.judge.cavities import FITTED_TO_OUR_CFD, Statistics, tally
from workflows.judge.map.fitting import is_held_out
from workflows.judge.map.kriging import Kriging
from workflows.judge.map.lookup import Map
from workflows.judge.map.two_flows import two_flows_pct
from workflows.judge.map.u_values import map_referees
from workflows.judge.windows import solve_by
from workflows.study.cases import Study, WindowCase
from workflows.tables.row import Row, Tables
from workflows.tables.rows import CavityRow, ErrorRow, MapRow, RegionRow, UnitRow
from workflows.tables.vocabulary import STANDARDS, Status

RAYLEIGH_BANDS = (0, 5700, 1.2e4, 5e4, math.inf)
ASPECT_BANDS = (0, 10, 39.9, math.inf)
#: Marked on the map, 1 m high in NFRC 100's winter.
COMMON_UNITS = ("4-12-4", "4-16-4", "4-12Ar-4LE", "4-16Ar-4LE", "4-10Kr-4LE", "4LE-14Ar-4-14Ar-4LE", "4-24-4", "4-50-4")


def map_points(cavities: Sequence[CavityRow]) -> list[MapRow]:
    points = [
        MapRow(
            row.id,
            row.closure if row.regime == Regime.TURBULENT else "laminar",
            row.rayleigh,
            row.aspect_ratio,
            row.prandtl,
            row.nusselt,
            row.nusselt_uncertainty,
            row.regime,
            row.evidence,
            tilt_deg=row.tilt_deg,
            model=row.model,
            held_out=is_held_out(row),
            model_error_pct=row.model_error_pct,
            two_flows_pct=two_flows_pct(row),
        )
        for row in cavities
        if row.status == Status.OK and row.rayleigh > 0
    ]
    for point, error in zip(points, Kriging(points).leave_one_out_pct().tolist() if points else [], strict=True):
        point.leave_one_out_pct = error
    return points


def _ranking(points: Sequence[MapRow], tables: Tables) -> list[RegionRow]:
    """Return the published correlations that are in range at most of a region's points, nearest first."""
    rayleigh = [point.rayleigh for point in points]
    aspect_ratio = [point.aspect_ratio for point in points]
    labels = [point.evidence for point in points]
    rows = []
    for errors in zip(*(tables.rows(ErrorRow, id=point.id) for point in points), strict=True):
        share = sum(row.in_range for row in errors) / len(errors)
        statistics = Statistics.of(errors)
        if share < 0.7 or statistics.cases < len(errors) or errors[0].correlation == FITTED_TO_OUR_CFD:
            continue
        region = min(rayleigh), max(rayleigh), min(aspect_ratio), max(aspect_ratio)
        trust = mode(labels), labels.count(Evidence.VALIDATED) / len(labels)
        rms = math.sqrt(sum(row.error_pct**2 for row in errors) / len(errors))
        rows.append(RegionRow(*region, *trust, None, errors[0].correlation, rms, share, *statistics, *tally(errors)))
    rows.sort(key=lambda row: row.rms_pct)
    for rank, row in enumerate(rows, 1):
        row.rank = rank
    return rows


def region_rows(points: Sequence[MapRow], tables: Tables) -> Iterator[RegionRow]:
    upright = [point for point in points if point.tilt_deg == 90]
    for (low, high), (short, tall) in itertools.product(*map(itertools.pairwise, (RAYLEIGH_BANDS, ASPECT_BANDS))):
        yield from _ranking([p for p in upright if low < p.rayleigh <= high and short < p.aspect_ratio <= tall], tables)


def unit_rows(map_: Map, catalogue: Mapping[str, Correlation], tolerance_pct: float) -> Iterator[UnitRow]:
    """Yield each standard's U for the common units, judged by this map."""
    cases = []
    for tilt, text in itertools.product((90.0, 30.0), COMMON_UNITS):
        unit = parse_build_up(text)
        id_ = text if tilt == 90 else f"{text} at {tilt:g}°"
        cases.append(WindowCase(id_, Window(unit.solids, unit.gaps, tilt_deg=tilt)))
    for model in STANDARDS:
        solved = solve_by(cases, model, catalogue[model])
        for (window, (gap, *_)), referee in zip(solved, map_referees(map_, cases, model), strict=True):
            row = UnitRow(window.id, model, window.u_value, gap.rayleigh, gap.aspect_ratio, tilt_deg=gap.tilt_deg)
            row.u_error_pct, row.margin_pct, row.adequacy, row.reason = referee.judge(window.u_value, tolerance_pct)
            row.evidence = referee.evidence
            row.u_error_uncertainty_pct = referee.in_pct(referee.uncertainty)
            row.model_error_pct = referee.in_pct(referee.model_error)
            yield row


def map_rows(study: Study, tables: Tables, catalogue: Mapping[str, Correlation]) -> list[Row]:
    alike = [row for case, row in zip(study.cavities, tables.rows(CavityRow), strict=True) if case.is_like_the_map]
    if not (points := map_points(alike)):
        return []
    return [*points, *region_rows(points, tables), *unit_rows(Map(points), catalogue, study.tolerance_pct)]

"""The tables of a map: its points with their leave-one-out errors, the best correlations, and what that means in U."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from statistics import mode

import numpy as np

from cfd import Evidence
from cfd.solvers.regime import Regime
from correlations import Correlation
from correlations.models import MODELS
from glazing import Window, parse_build_up
from workflows.judge.arrays import WindowArrays
from workflows.judge.cavities import FITTED_TO_OUR_CFD, statistics, tally
from workflows.judge.map.fitting import is_held_out
from workflows.judge.map.kriging import Kriging
from workflows.judge.map.lookup import Map
from workflows.judge.map.two_flows import two_flows_pct
from workflows.judge.map.u_values import FromMap, u_referee
from workflows.judge.windows import solve_by
from workflows.study.cases import Study, WindowCase
from workflows.tables.kinds import MAP, MAP_REGIONS, MAP_UNITS
from workflows.tables.table import Row, Table, Tables
from workflows.tables.vocabulary import STANDARDS, Status

RAYLEIGH_BANDS = (0, 5700, 1.2e4, 5e4, math.inf)
ASPECT_BANDS = (0, 10, 39.9, math.inf)
#: Marked on the map, 1 m high in NFRC 100's winter.
COMMON_UNITS = ("4-12-4", "4-16-4", "4-12Ar-4LE", "4-16Ar-4LE", "4-10Kr-4LE", "4LE-14Ar-4-14Ar-4LE", "4-24-4", "4-50-4")


def map_points(cavities: Sequence[Row]) -> list[Row]:
    points = [
        MAP.row(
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


def _ranking(points: Sequence[Row], tables: Tables) -> list[Row]:
    """Return the published correlations that are in range at most of a region's points, nearest first."""
    rayleigh = [point.rayleigh for point in points]
    aspect_ratio = [point.aspect_ratio for point in points]
    labels = [point.evidence for point in points]
    rows = []
    is_here = np.isin(tables.errors["id"], [point.id for point in points])
    for name in dict.fromkeys(tables.errors["correlation"][is_here]):
        errors = tables.errors.take(is_here & (tables.errors["correlation"] == name))
        share, errors_pct = errors["in_range"].astype(bool).mean(), errors["error_pct"]
        if share < 0.7 or np.isnan(errors_pct).any() or name == FITTED_TO_OUR_CFD:
            continue
        region = min(rayleigh), max(rayleigh), min(aspect_ratio), max(aspect_ratio)
        trust = mode(labels), labels.count(Evidence.VALIDATED) / len(labels)
        rms = math.sqrt(np.mean(errors_pct**2))
        rows.append(MAP_REGIONS.row(*region, *trust, None, name, rms, share, *statistics(errors_pct), *tally(errors)))
    rows.sort(key=lambda row: row.rms_pct)
    for rank, row in enumerate(rows, 1):
        row.rank = rank
    return rows


def region_rows(points: Sequence[Row], tables: Tables) -> Iterator[Row]:
    upright = [point for point in points if point.tilt_deg == 90]
    for (low, high), (short, tall) in itertools.product(*map(itertools.pairwise, (RAYLEIGH_BANDS, ASPECT_BANDS))):
        yield from _ranking([p for p in upright if low < p.rayleigh <= high and short < p.aspect_ratio <= tall], tables)


def _unit_tables(map_: Map, catalogue: Mapping[str, Correlation], tolerance_pct: float) -> Iterator[Table]:
    """Yield each standard's U for the common units, judged by this map."""
    cases = []
    for tilt, text in itertools.product((90.0, 30.0), COMMON_UNITS):
        unit = parse_build_up(text)
        id_ = text if tilt == 90 else f"{text} at {tilt:g}°"
        cases.append(WindowCase(id_, Window(unit.solids, unit.gaps, tilt_deg=tilt)))
    arrays = WindowArrays(cases)
    for model in map(MODELS.__getitem__, STANDARDS):
        _, _, windows, gaps, _ = solve_by(arrays, model, catalogue[model.correlation])
        referee = u_referee(FromMap(map_), arrays, model)
        comparison = referee.judge(windows["u_value"], tolerance_pct)
        yield Table(
            MAP_UNITS,
            **{name: windows[name] for name in ("id", "model", "u_value")},
            **{name: gaps.where(gap=1)[name] for name in ("rayleigh", "aspect_ratio", "tilt_deg")},
            **comparison.columns(
                "margin_pct adequacy confirmed_to_pct", u_error_pct="referee_error_pct", reason="adequacy_reason"
            ),
            evidence=referee.evidence,
            u_error_uncertainty_pct=referee.in_pct(referee.uncertainty),
            model_error_pct=referee.in_pct(referee.model_error),
        )


def map_tables(study: Study, tables: Tables, catalogue: Mapping[str, Correlation]) -> list[Row | Table]:
    if not (points := map_points(tables.cavities.take([case.is_like_the_map for case in study.cavities]).rows())):
        return []
    units = MAP_UNITS.joined(_unit_tables(Map(points), catalogue, study.tolerance_pct))
    return [*points, *region_rows(points, tables), units]

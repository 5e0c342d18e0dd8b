"""The tables of a map: its points with their leave-one-out errors, the best correlations, and what that means in U."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from statistics import mode

from cfd.results import Regime
from correlations import Correlation
from glazing import Window, parse_build_up
from workflows.compare.cavities import GROUPS, statistics
from workflows.compare.evidence import FITTED_TO_OUR_CFD, VALIDATED, weakest
from workflows.compare.windows import model_rows
from workflows.inputs.model import WindowCase
from workflows.map.fitting import is_held_out
from workflows.map.kriging import Kriging
from workflows.map.lookup import Map
from workflows.tables.columns import Row, Tables
from workflows.tables.vocabulary import Status

RAYLEIGH_BANDS = (0, 5700, 1.2e4, 5e4, math.inf)
ASPECT_BANDS = (0, 10, 39.9, math.inf)
#: Marked on the map, 1 m high in NFRC 100's winter.
COMMON_UNITS = ("4-12-4", "4-16-4", "4-12Ar-4LE", "4-16Ar-4LE", "4-10Kr-4LE", "4LE-14Ar-4-14Ar-4LE", "4-24-4", "4-50-4")


def map_points(cavities: Sequence[Row]) -> list[Row]:
    columns = (*GROUPS, "id", "model", "nusselt", "nusselt_uncertainty", "regime", "evidence")
    points = [
        {name: row[name] for name in columns}
        | {"closure": row["closure"] if row["regime"] == Regime.TURBULENT else "laminar", "held_out": is_held_out(row)}
        for row in cavities
        if row["status"] == Status.OK and row["lids"] == "adiabatic" and row["rayleigh"] > 0
    ]
    for point, error in zip(points, Kriging(points).leave_one_out_pct().tolist() if points else [], strict=True):
        point["leave_one_out_pct"] = error
    return points


def region_rows(points: Sequence[Row], errors: Sequence[Row]) -> list[Row]:
    """For each region, the published correlations that are in range at most of its points, by their RMS error.

    `evidence` is that of most points.
    """
    by_case: dict[str, list[Row]] = {}
    for row in (row for row in errors if row["correlation"] != FITTED_TO_OUR_CFD):
        by_case.setdefault(row["id"], []).append(row)
    rows = []
    for (low, high), (short, tall) in itertools.product(*map(itertools.pairwise, (RAYLEIGH_BANDS, ASPECT_BANDS))):
        here = [p for p in points if low < p["rayleigh"] <= high and short < p["aspect_ratio"] <= tall]
        ranked = []
        for results in zip(*(by_case[point["id"]] for point in here), strict=True):
            values = [result["error_pct"] for result in results]
            if (share := sum(result["in_range"] for result in results) / len(results)) >= 0.7 and None not in values:
                rms = math.sqrt(sum(value**2 for value in values) / len(values))
                ranked.append(
                    {"correlation": results[0]["correlation"], "rms_pct": rms, "in_range_share": share}
                    | statistics(values)
                )
        for rank, row in enumerate(sorted(ranked, key=lambda row: row["rms_pct"]), 1):
            bounds = {
                f"{name}_{end}": pick(point[name] for point in here)
                for name in ("rayleigh", "aspect_ratio")
                for end, pick in (("from", min), ("to", max))
            }
            labels = [point["evidence"] for point in here]
            trust = {"evidence": mode(labels), "validated_share": labels.count(VALIDATED) / len(labels)}
            rows.append(bounds | trust | {"rank": rank} | row)
    return rows


def unit_rows(points: Sequence[Row], catalogue: Mapping[str, Correlation]) -> list[Row]:
    """The error in U that a standard's gap correlation makes, to first order, if the map is right."""
    layers, own_map = {text: parse_build_up(text) for text in COMMON_UNITS}, Map(points)
    cases = [
        WindowCase(text + f" at {tilt:g}°" * (tilt != 90), Window(unit.solids, unit.gaps, tilt_deg=tilt))
        for tilt in (90.0, 30.0)
        for text, unit in layers.items()
    ]
    rows = []
    for model in ("iso15099", "en673"):
        windows, gaps = model_rows(cases, model, catalogue[model])
        for window in windows:
            own = [gap for gap in gaps if gap["id"] == window["id"]]
            found = [own_map.look_up(gap) for gap in own]
            row = {"id": window["id"], "model": model, "u_value": window["u_value"]}
            row |= {name: own[0][name] for name in ("rayleigh", "aspect_ratio", "tilt_deg")}
            if all(answer["map_nusselt"] for answer in found):
                error, uncertainty, model_errors = 0.0, 0.0, []
                for gap, answer in zip(own, found, strict=True):
                    weight = 100 * (1 - gap["radiation_share"]) * gap["resistance"] * window["u_value"] / gap["nusselt"]
                    error += weight * (gap["nusselt"] - answer["map_nusselt"])
                    uncertainty += weight * answer["map_nusselt_uncertainty"]
                    stated = answer["model_error_pct"]
                    model_errors.append(stated and weight * answer["map_nusselt"] * stated / 100)
                row |= {"u_error_pct": error, "u_error_uncertainty_pct": uncertainty}
                row["evidence"] = weakest([answer["evidence"] for answer in found])
                row["model_error_pct"] = None if None in model_errors else sum(model_errors)
            rows.append(
                row | {"reason": next((answer["map_reason"] for answer in found if answer["map_reason"]), None)}
            )
    return rows


def map_tables(tables: Tables, catalogue: Mapping[str, Correlation]) -> Tables:
    if not (points := map_points(tables["cavities"])):
        return {}
    return {
        "map": points,
        "map_regions": region_rows([point for point in points if point["tilt_deg"] == 90], tables["errors"]),
        "map_units": unit_rows(points, catalogue),
    }

"""Windows by every model: the windows, gaps and window_errors tables."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields
from functools import lru_cache

import numpy as np

from cfd import SectionResult
from cfd.results import GapResult, Regime
from correlations import Correlation, solar_ratings, solve_windows
from correlations.solar import STANDARDS
from correlations.standards import en673_declared
from correlations.windows import MODELS
from glazing import ZERO_CELSIUS, Gap, Window
from glazing.condensation import dew_point, fogging_humidity_pct, fogging_outdoor
from workflows.compare.cavities import GROUPS
from workflows.compare.evidence import Evidence, cavity_evidence, judge, weakest
from workflows.compare.layers import gas_name
from workflows.inputs.model import WindowCase
from workflows.tables.columns import Row
from workflows.tables.vocabulary import Status, Verdict

NOT_COVERED = "EN 673 does not cover layers that transmit long-wave radiation, or a vacuum"
SHARES = ("conduction_share", "convection_share", "radiation_share")
GAP_COLUMNS: tuple[str, ...] = ("id", "model", "gap", "width_mm", "gas", "correlation", "in_range", "reason")
GAP_COLUMNS += (*GROUPS, "nusselt", *SHARES, "resistance")


@lru_cache(maxsize=8192)
def _celsius(kelvin: float) -> float:
    return round(kelvin - ZERO_CELSIUS, 9)


def _conditions(case: WindowCase, model: str) -> Row:
    window = case.window
    row = {
        "id": case.id,
        "model": model,
        "outdoor_c": _celsius(window.outdoor),
        "indoor_c": _celsius(window.indoor),
        "wind_m_s": float(window.wind),
        "height_m": float(window.height),
        "tilt_deg": float(window.tilt_deg),
    }
    if window.solar and model != "en673":
        row |= {"solar_w_m2": float(window.solar), "incidence_deg": float(window.incidence_deg)}
    return row


def fog_columns(window: Window, coldest: float) -> Row:
    """`coldest` is the coldest point of the glass's indoor face, in K."""
    is_winter = window.outdoor < window.indoor
    row: Row = {"coldest_c": coldest - ZERO_CELSIUS}
    row["fog_humidity_pct"] = fogging_humidity_pct(coldest, window.indoor) if is_winter else None
    if window.indoor_humidity_pct is not None:
        dew = dew_point(window.indoor, window.indoor_humidity_pct)
        row |= {
            "indoor_humidity_pct": window.indoor_humidity_pct,
            "dew_point_c": dew - ZERO_CELSIUS,
            "fogs": coldest < dew,
        }
        if is_winter and not window.solar:
            begins = fogging_outdoor((coldest - window.outdoor) / (window.indoor - window.outdoor), window.indoor, dew)
            row["fog_outdoor_c"] = begins and begins - ZERO_CELSIUS
    return row


def _surfaces(window: Window, kelvin: Sequence[float], coldest: float) -> Row:
    celsius = [value - ZERO_CELSIUS for value in kelvin]
    return {
        "indoor_surface_c": celsius[-1],
        "surfaces_c": celsius,
        "hottest_c": max(celsius) if window.solar else None,
    } | fog_columns(window, coldest)


def model_rows(cases: Sequence[WindowCase], model: str, correlation: Correlation) -> tuple[list[Row], list[Row]]:
    """One model's rows for the windows table, and for the gaps table."""
    solved = solve_windows([c.window for c in cases], model, correlation=correlation, films=[c.films for c in cases])
    columns = {field.name: getattr(solved, field.name).tolist() for field in fields(solved)}
    declared = en673_declared(solved.u_value).tolist()
    by_gap, solved_gaps = (
        [columns[name] for name in (*GROUPS, "nusselt", *SHARES, "gap_resistance")],
        ~np.isnan(solved.aspect_ratio),
    )
    violations = iter(correlation.violations(*(getattr(solved, name)[solved_gaps] for name in GROUPS)))
    windows, gaps = [], []
    for index, case in enumerate(cases):
        row = _conditions(case, model)
        windows.append(row)
        if not columns["applicable"][index]:
            row |= {"status": Status.NOT_APPLICABLE, "reason": NOT_COVERED}
            continue
        u_value = columns["u_value"][index]
        row |= {
            "u_value": u_value,
            "resistance": 1 / u_value,
            "heat_flux": columns["heat_flux"][index],
            "in_range": True,
        }
        faces = columns["surfaces"][index][: 2 * len(case.window.solids)]
        row |= _surfaces(case.window, faces, faces[-1])
        row["status"] = Status.OK if columns["converged"][index] else Status.UNCONVERGED
        if model == "en673":
            row["u_value_declared"] = declared[index]
        for number, (gap, *values) in enumerate(
            zip(case.window.gaps, *(own[index] for own in by_gap), strict=False), 1
        ):
            reason = "" if (violation := next(violations)) and gap.is_still else violation
            named = case.id, model, number, gap.width * 1e3, gas_name(gap.gas), correlation.name, not reason, reason
            gaps.append(dict(zip(GAP_COLUMNS, (*named, *values), strict=True)))
            if reason and row["in_range"]:
                row |= {"in_range": False, "reason": f"gap {number} is outside {correlation.name}'s range: {reason}"}
    return windows, gaps


def one_dimensional_rows(
    cases: Sequence[WindowCase], catalogue: Mapping[str, Correlation]
) -> tuple[list[Row], list[Row]]:
    windows, gaps = [], []
    for model, own in MODELS.items():
        chosen = [(case.krol_correlation if model == "krol" else None) or own for case in cases]
        for name in sorted(set(chosen)):
            group = [case for case, choice in zip(cases, chosen, strict=True) if choice == name]
            window_rows, gap_rows = model_rows(group, model, catalogue[name])
            windows += window_rows
            gaps += gap_rows
            if model in STANDARDS:
                ratings = solar_ratings([case.window for case in group], model)
                for row, *values in zip(window_rows, *(column.tolist() for column in ratings), strict=True):
                    row |= {key: value for key, value in zip(ratings._fields, values, strict=True) if value == value}
    return windows, gaps


def _groups(window: Window, gap: Gap, solved: GapResult) -> tuple[float, float, float, float]:
    return solved.rayleigh, window.height / gap.width, solved.prandtl, solved.tilt_deg


def gap_evidence(window: Window, gap: Gap, solved: GapResult) -> Evidence:
    return cavity_evidence(*_groups(window, gap, solved), solved.regime == Regime.TURBULENT, solved.span, solved.steady)


def cfd_rows(case: WindowCase, result: SectionResult) -> tuple[Row, list[Row]]:
    row = _conditions(case, "cfd") | {
        "status": result.status,
        "reason": result.reason,
        "seconds": result.seconds,
        "solver": result.solver,
    }
    if result.u_value is None or result.coldest is None:
        return row, []
    window, gaps, evidence, model_error = case.window, list[Row](), list[Evidence](), 0.0
    for number, (gap, solved, unlit) in enumerate(
        zip(window.gaps, result.gaps, result.unlit_gaps or result.gaps, strict=True), 1
    ):
        (own, dark), carried = (gap_evidence(window, gap, state) for state in (solved, unlit)), 1 - solved.radiant_share
        evidence += [own, dark]
        # An error in Nu reaches U through the gas's share of the gap, and the gap's share of the resistance.
        error = math.nan if dark.model_error_pct is None else dark.model_error_pct
        model_error += error * (1 - unlit.radiant_share) * unlit.resistance * result.u_value
        gaps.append(
            {"id": case.id, "model": "cfd", "gap": number, "width_mm": gap.width * 1e3, "gas": gas_name(gap.gas)}
            | dict(zip(GROUPS, _groups(window, gap, solved), strict=True))
            | {"nusselt": solved.nusselt, "nusselt_uncertainty": solved.nusselt_uncertainty}
            | dict(
                zip(SHARES, (carried / solved.nusselt, carried - carried / solved.nusselt, 1 - carried), strict=True)
            )
            | {"resistance": solved.resistance, "regime": solved.regime, "flow_model": solved.model}
            | {"closure": solved.closure, "evidence": own.label, "peak_speed_m_s": solved.peak_speed}
            | {"status": result.status}
        )
    copied: tuple[str, ...] = (
        "u_value",
        "u_value_uncertainty",
        "u_centre",
        "u_centre_uncertainty",
        "heat_imbalance_pct",
    )
    copied += ("heat_flux_uncertainty",)
    row |= {name: getattr(result, name) for name in copied} | _surfaces(window, result.surfaces, result.coldest)
    return row | {
        "resistance": 1 / result.u_value,
        "heat_flux": result.heat_flux if window.solar else result.u_value * (window.indoor - window.outdoor),
        "evidence": weakest([item.label for item in evidence]),
        "model_error_pct": None if math.isnan(model_error) else model_error,
        "coldest_uncertainty_k": result.coldest_uncertainty,
        "coldest_height_m": (result.coldest_height or 0) * window.height,
    } | (
        {"hottest_c": (result.hottest or 0) - ZERO_CELSIUS, "hottest_uncertainty_k": result.hottest_uncertainty}
        if window.solar
        else {}
    ), gaps


def error_rows(cases: Sequence[WindowCase], windows: Sequence[Row], variants: Sequence[Row]) -> list[Row]:
    """Each 1-D result against the CFD's mean U. `variants` are ISO 15099's balance with other gap correlations."""
    simulated = {row["id"]: row for row in windows if row["model"] == "cfd" and row["status"] == Status.OK}
    standard = {row["id"]: row["u_value"] for row in windows if row["model"] == "iso15099"}
    # EN 673 has its own weather, and Król's model its own films and no radiation: no verdict across those.
    as_krol = {case.id for case in cases if case.films.include_radiation and not case.window.gap_radiation}
    rows = []
    for row in [*(row for row in windows if row["id"] in simulated), *variants]:
        if row["model"] == "cfd" or row["status"] != Status.OK:
            continue
        new = {key: row.get(key) for key in ("id", "model", "correlation", "u_value", "in_range")}
        new["change_from_iso15099_pct"] = 100 * (row["u_value"] / standard[row["id"]] - 1)
        if cfd := simulated.get(row["id"]):
            difference, evidence = row["u_value"] - cfd["u_value"], Evidence(cfd["evidence"], cfd["model_error_pct"])
            new |= {"cfd_u_value": cfd["u_value"], "cfd_uncertainty": cfd["u_value_uncertainty"]}
            new |= {
                "error_pct": 100 * difference / cfd["u_value"],
                "error_centre_pct": 100 * (row["u_value"] / cfd["u_centre"] - 1),
            }
            new["significant"], new["verdict"] = judge(difference, cfd["u_value"], cfd["u_value_uncertainty"], evidence)
            if row["model"] == "en673" or (row["model"] == "krol" and row["id"] not in as_krol):
                new["significant"], new["verdict"] = None, Verdict.OTHER_CONDITIONS
        rows.append(new)
    return rows

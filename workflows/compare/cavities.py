"""Cavities beside the correlations: the cavities, errors, summary and benchmarks tables."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from cfd import CavityResult
from cfd.results import Regime
from correlations import Correlation
from glazing import GRAVITY, ZERO_CELSIUS, Array
from workflows.compare.evidence import VALIDATED, Evidence, cavity_evidence, is_independent, judge
from workflows.inputs.model import CavityCase
from workflows.tables.columns import COLUMNS, Row, complete
from workflows.tables.vocabulary import Status

GROUPS = ("rayleigh", "aspect_ratio", "prandtl", "tilt_deg")


def groups_of(rows: Sequence[Row]) -> list[Array]:
    return [np.array([row[name] for row in rows], dtype=float) for name in GROUPS]


def speed_unit(case: CavityCase) -> float | None:
    """α / W in m/s."""
    if case.scales is None or case.cavity.rayleigh == 0:
        return None
    hot, cold = case.scales.hot, case.scales.cold
    buoyancy = GRAVITY * 2 * (hot - cold) / (hot + cold) * case.scales.width
    return math.sqrt(buoyancy / (case.cavity.rayleigh * case.cavity.prandtl))


def cavity_row(case: CavityCase, result: CavityResult | None) -> Row:
    cavity, scales = case.cavity, case.scales
    row = complete("cavities", {"id": case.id, "lids": cavity.lids} | {name: getattr(cavity, name) for name in GROUPS})
    if scales:
        row |= {"gap_mm": scales.width * 1e3, "height_m": scales.width * cavity.aspect_ratio, "gas": scales.gas}
        row |= {"hot_c": scales.hot - ZERO_CELSIUS, "cold_c": scales.cold - ZERO_CELSIUS}
    if result is None:
        return row | {"status": Status.NOT_RUN, "reason": "the study has cfd: false"}
    row |= {name: getattr(result, name) for name in COLUMNS["cavities"] if hasattr(result, name)}
    if result.peak_speed is not None:
        turbulent = result.regime == Regime.TURBULENT
        evidence = cavity_evidence(
            cavity.rayleigh,
            cavity.aspect_ratio,
            cavity.prandtl,
            cavity.tilt_deg,
            turbulent,
            result.span,
            bool(result.steady),
        )
        unit = speed_unit(case)
        row |= {"evidence": evidence.label, "model_error_pct": evidence.model_error_pct}
        row["peak_speed_m_s"] = unit and unit * result.peak_speed
    return row


def error_rows(cavities: Sequence[Row], catalogue: Mapping[str, Correlation]) -> list[Row]:
    """A case that did not converge gets each correlation's value, but no error."""
    groups = groups_of(cavities)
    values = {
        name: (item.in_gap(*groups).tolist(), item.in_range(*groups).tolist()) for name, item in catalogue.items()
    }
    rows = []
    for index, cavity in enumerate(cavities):
        for name, (nusselt, in_range) in values.items():
            row = {"id": cavity["id"], "correlation": name, "nusselt": nusselt[index], "error_pct": None}
            row["in_range"] = in_range[index]
            if cavity["status"] == Status.OK and math.isfinite(nusselt[index]):
                difference, evidence = (
                    nusselt[index] - cavity["nusselt"],
                    Evidence(cavity["evidence"], cavity["model_error_pct"]),
                )
                row["error_pct"] = 100 * difference / cavity["nusselt"]
                row["significant"], row["verdict"] = judge(
                    difference, cavity["nusselt"], cavity["nusselt_uncertainty"], evidence
                )
                row["independent"] = is_independent(name, cavity["model"], cavity["regime"])
            rows.append(row)
    return rows


def statistics(errors: Sequence[float], prefix: str = "") -> Row:
    """The mean, the sample standard deviation and the largest magnitude."""
    return {
        f"{prefix}cases": len(errors),
        f"{prefix}bias_pct": float(np.mean(errors)) if errors else None,
        f"{prefix}scatter_pct": float(np.std(errors, ddof=1)) if len(errors) > 1 else None,
        f"{prefix}worst_pct": max(map(abs, errors), default=None),
    }


def summary_rows(cavities: Sequence[Row], errors: Sequence[Row], catalogue: Mapping[str, Correlation]) -> list[Row]:
    """The `validated_` columns keep the in-range cases where the CFD is validated; `outside_` those out of range."""
    validated = {row["id"] for row in cavities if row["evidence"] == VALIDATED}
    sets: dict[str, tuple[list[float], ...]] = {name: ([], [], []) for name in catalogue}
    for row in errors:
        if row["error_pct"] is not None:
            inside, trusted, outside = sets[row["correlation"]]
            if row["in_range"]:
                inside.append(row["error_pct"])
            if row["id"] in validated:
                (trusted if row["in_range"] else outside).append(row["error_pct"])
    return [
        {"correlation": name} | statistics(inside) | statistics(trusted, "validated_") | statistics(outside, "outside_")
        for name, (inside, trusted, outside) in sets.items()
    ]


def benchmark_rows(cases: Sequence[CavityCase], cavities: Sequence[Row]) -> list[Row]:
    rows = []
    for case, cavity in zip(cases, cavities, strict=True):
        for item in case.published:
            computed, uncertainty = cavity[item.quantity], cavity.get(f"{item.quantity}_uncertainty")
            usable = cavity["status"] == Status.OK and computed is not None
            error = computed - item.value if usable else math.nan
            rows.append(
                {
                    "id": case.id,
                    "quantity": item.quantity,
                    "published": item.value,
                    "computed": computed,
                    "uncertainty": uncertainty,
                    "error_pct": 100 * error / item.value,
                    "tolerance_pct": item.tolerance_pct,
                    "within_tolerance": abs(100 * error / item.value) <= item.tolerance_pct
                    if cavity["status"] != Status.NOT_RUN
                    else None,
                    "covered": abs(error) <= uncertainty + item.precision
                    if usable and uncertainty is not None
                    else None,
                    "status": cavity["status"],
                    "source": item.source,
                }
            )
    return rows


def curve_rows(cavities: Sequence[Row], catalogue: Mapping[str, Correlation]) -> list[Row]:
    """Each correlation against Ra, for the figures: at the commonest tilts, and up to three aspect ratios."""
    rows, tilts = [], [row["tilt_deg"] for row in cavities if row["rayleigh"] > 0]
    for tilt in sorted(set(tilts), key=lambda value: (-tilts.count(value), value))[:4]:
        rayleigh, aspects, prandtl, _ = groups_of([r for r in cavities if r["tilt_deg"] == tilt and r["rayleigh"] > 0])
        span = np.geomspace(rayleigh.min() / 1.5, rayleigh.max() * 1.5, 80)
        for aspect in sorted(set(np.quantile(aspects, [0, 0.5, 1], method="nearest").tolist())):
            case = span, aspect, float(np.median(prandtl)), tilt
            for name, item in catalogue.items():
                if item.geometry == "cavity":
                    rows += [
                        {"correlation": name, "tilt_deg": tilt, "aspect_ratio": aspect, "prandtl": case[2]}
                        | {"rayleigh": ra, "nusselt": nu, "in_range": inside}
                        for ra, nu, inside in zip(
                            span.tolist(), item(*case).tolist(), item.in_range(*case).tolist(), strict=True
                        )
                    ]
    return rows

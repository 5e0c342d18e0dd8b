"""The user's own evidence, and measured profiles, beside the correlations and the CFD."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from cfd import Fields
from correlations import Correlation
from glazing import ZERO_CELSIUS
from workflows.compare.cavities import GROUPS, speed_unit
from workflows.inputs.model import CavityCase, Reference
from workflows.tables.columns import Row
from workflows.tables.vocabulary import Status

#: Where profiles are drawn when there are no measurements.
PROFILE_HEIGHTS = (0.1, 0.3, 0.5, 0.7, 0.9)


def reference_rows(
    references: Sequence[Reference],
    cavities: Sequence[Row],
    windows: Sequence[Row],
    catalogue: Mapping[str, Correlation],
) -> list[Row]:
    """Here `error_pct` is 100 × (model - reference) / reference. The CFD joins where the study has the same case."""
    rows = []
    found: list[tuple[str, float, float | None, bool | None]]
    for item in references:
        row: Row = {"reference": item.source, "id": item.id, "quantity": "nusselt" if item.cavity else "u_value"}
        row |= {"reference_value": item.value, "reference_uncertainty": item.uncertainty}
        if item.cavity:
            row |= (groups := {name: getattr(item.cavity, name) for name in GROUPS})
            same = [c for c in cavities if all(math.isclose(c[name], groups[name], rel_tol=1e-3) for name in GROUPS)]
            same = [c for c in same if c["id"] == item.id] or same
            found = [
                ("cfd", c["nusselt"], c["nusselt_uncertainty"], None) for c in same[:1] if c["status"] == Status.OK
            ]
            found += [
                (name, float(c.in_gap(**groups)), None, bool(c.in_range(**groups))) for name, c in catalogue.items()
            ]
        else:
            same = [window for window in windows if window["id"] == item.id and window["status"] == Status.OK]
            found = [(w["model"], w["u_value"], w.get("u_value_uncertainty"), w.get("in_range")) for w in same]
        rows += [
            row
            | {
                "model": model,
                "value": value,
                "uncertainty": uncertainty,
                "error_pct": 100 * (value / item.value - 1),
                "in_range": inside,
            }
            for model, value, uncertainty, inside in found
        ]
    return rows


def profile_rows(case: CavityCase, fields: Fields) -> tuple[list[Row], list[Row]]:
    """Points of our profiles and the measured ones, in °C and m/s against mm from the cold wall; and the RMS errors."""
    assert case.scales is not None and case.profiles is not None
    scales, points, errors = case.scales, [], []
    values = {
        "temperature": scales.cold - ZERO_CELSIUS + (scales.hot - scales.cold) * fields.values["temperature"],
        "velocity": (speed_unit(case) or 0.0) * fields.values["velocity"][..., 1],
    }
    x_mm = 1e3 * scales.width * (1 - fields.x[::-1])
    measured = {(profile.quantity, profile.height): profile for profile in case.profiles}
    for quantity, height in sorted({*measured, *((name, height) for name in values for height in PROFILE_HEIGHTS)}):
        ours = np.array([np.interp(height * fields.y[-1], fields.y, column) for column in values[quantity].T])[::-1]
        row = {"id": case.id, "quantity": quantity, "height": height}
        points += [
            row | {"source": "cfd", "x_mm": x, "value": v} for x, v in zip(x_mm.tolist(), ours.tolist(), strict=True)
        ]
        if profile := measured.get((quantity, height)):
            at, theirs = (
                1e3 * np.array(profile.positions),
                np.array(profile.values) - ZERO_CELSIUS * (quantity == "temperature"),
            )
            points += [
                row | {"source": "measured", "x_mm": x, "value": v}
                for x, v in zip(at.tolist(), theirs.tolist(), strict=True)
            ]
            rms = float(np.sqrt(np.mean((np.interp(at, x_mm, ours) - theirs) ** 2)))
            errors.append(
                row | {"points": len(at), "rms_error": rms, "unit": "K" if quantity == "temperature" else "m/s"}
            )
    return points, errors

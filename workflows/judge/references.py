"""The user's own evidence, and measured profiles, beside the correlations and the CFD."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from cfd import Fields
from correlations import Correlation
from glazing import ZERO_CELSIUS
from workflows.judge.cavities import speed_unit
from workflows.judge.groups import Point
from workflows.study.cases import CavityCase, Reference
from workflows.tables.row import Tables
from workflows.tables.rows import CavityRow, ProfileErrorRow, ProfileRow, ReferenceRow, WindowRow
from workflows.tables.vocabulary import Status

#: Where profiles are drawn when there are no measurements.
PROFILE_HEIGHTS = (0.1, 0.3, 0.5, 0.7, 0.9)


def _matching_cavities(item: Reference, cavities: Sequence[CavityRow]) -> list[CavityRow]:
    """Return the cavity that a reference names; or else every one with its groups, and its ends if it states them."""
    assert item.cavity is not None
    wanted = Point.of("", item.cavity)[1:]
    alike = [
        row
        for row in cavities
        if np.allclose(Point.of("", row)[1:], wanted, rtol=1e-3, atol=0) and item.lids in (None, row.lids)
    ]
    return [row for row in alike if row.id == item.id] or alike


def _nusselt_rows(item: Reference, tables: Tables, catalogue: Mapping[str, Correlation]) -> Iterator[ReferenceRow]:
    assert item.cavity is not None
    groups = Point.of("", item.cavity)[1:]
    given = ReferenceRow(item.source, item.id, "nusselt", item.value, item.uncertainty, *groups)
    for row in _matching_cavities(item, tables.rows(CavityRow)):
        if row.status == Status.OK:
            yield replace(given, model="cfd", value=row.nusselt, uncertainty=row.nusselt_uncertainty, case=row.id)
    for name, correlation in catalogue.items():
        value = float(correlation.in_gap(*groups))
        yield replace(given, model=name, value=value, in_range=bool(correlation.in_range(*groups)))


def _u_value_rows(item: Reference, tables: Tables) -> Iterator[ReferenceRow]:
    given = ReferenceRow(item.source, item.id, "u_value", item.value, item.uncertainty, case=item.id)
    for row in tables.rows(WindowRow, id=item.id, status=Status.OK):
        yield replace(
            given, model=row.model, value=row.u_value, uncertainty=row.u_value_uncertainty, in_range=row.in_range
        )


def reference_rows(
    references: Sequence[Reference], tables: Tables, catalogue: Mapping[str, Correlation], tolerance_pct: float
) -> Iterator[ReferenceRow]:
    """Yield every model beside each reference, with a row for each simulation of the same case."""
    for item in references:
        for row in _nusselt_rows(item, tables, catalogue) if item.cavity else _u_value_rows(item, tables):
            row.judge(tolerance_pct)
            yield row


def profile_rows(case: CavityCase, mean: Fields) -> Iterator[ProfileRow | ProfileErrorRow]:
    """Yield the points of the simulated and the measured profiles, and the RMS error between the two."""
    assert case.scales is not None and case.profiles is not None
    scales = case.scales
    values = {
        "temperature": scales.cold - ZERO_CELSIUS + (scales.hot - scales.cold) * mean.values["temperature"],
        "velocity": (speed_unit(case) or 0.0) * mean.values["velocity"][..., 1],
    }
    x_mm = 1e3 * scales.width * (1 - mean.x[::-1])
    measured = {(profile.quantity, profile.height): profile for profile in case.profiles}
    for quantity, height in sorted({*measured, *((name, height) for name in values for height in PROFILE_HEIGHTS)}):
        ours = np.array([np.interp(height * mean.y[-1], mean.y, column) for column in values[quantity].T])[::-1]
        for point in zip(x_mm.tolist(), ours.tolist(), strict=True):
            yield ProfileRow(case.id, quantity, height, "cfd", *point)
        if profile := measured.get((quantity, height)):
            is_temperature = quantity == "temperature"
            at = 1e3 * np.array(profile.positions)
            theirs = np.array(profile.values) - (ZERO_CELSIUS if is_temperature else 0)
            for point in zip(at.tolist(), theirs.tolist(), strict=True):
                yield ProfileRow(case.id, quantity, height, "measured", *point)
            rms = float(np.sqrt(np.mean((np.interp(at, x_mm, ours) - theirs) ** 2)))
            yield ProfileErrorRow(case.id, quantity, height, len(at), rms, "K" if is_temperature else "m/s")

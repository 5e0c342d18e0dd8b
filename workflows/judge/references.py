"""The user's own evidence, and measured profiles, beside the correlations and the CFD."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from cfd import Fields
from correlations import Correlation
from correlations.models import MODELS
from glazing import ZERO_CELSIUS
from workflows.judge.adequacy import Referee
from workflows.judge.cavities import speed_unit
from workflows.judge.groups import place
from workflows.judge.measurements import explained
from workflows.study.cases import CavityCase, Reference, Study, WindowCase
from workflows.tables.kinds import PROFILE_ERRORS, PROFILES, REFERENCES
from workflows.tables.table import Row, Table, Tables
from workflows.tables.vocabulary import EN, Adequacy, Status

OTHER_CONDITIONS = "the model brings its own conditions, which are not those of the reference"
#: Where profiles are drawn when there are no measurements.
PROFILE_HEIGHTS = (0.1, 0.3, 0.5, 0.7, 0.9)


def _matching_cavities(item: Reference, cavities: Sequence[Row]) -> list[Row]:
    """Return the cavity that a reference names; or else every one with its groups, and its ends if it states them."""
    assert item.cavity is not None
    wanted = place(item.cavity)
    alike = [
        row for row in cavities if np.allclose(place(row), wanted, rtol=1e-3, atol=0) and item.lids in (None, row.lids)
    ]
    return [row for row in alike if row.id == item.id] or alike


def _nusselt_rows(item: Reference, tables: Tables, catalogue: Mapping[str, Correlation]) -> Iterator[Row]:
    assert item.cavity is not None
    groups = place(item.cavity)
    given = REFERENCES.row(item.source, item.id, "nusselt", item.value, item.uncertainty, *groups)
    for row in _matching_cavities(item, tables.cavities.rows()):
        if row.status == Status.OK:
            yield replace(given, model="cfd", value=row.nusselt, uncertainty=row.nusselt_uncertainty, case=row.id)
    for name, correlation in catalogue.items():
        value = float(correlation.in_gap(*groups))
        yield replace(given, model=name, value=value, in_range=bool(correlation.in_range(*groups)))


def _u_value_rows(item: Reference, case: WindowCase, tables: Tables) -> Iterator[Row]:
    given = REFERENCES.row(item.source, item.id, "u_value", item.value, item.uncertainty, case=item.id)
    given.weather_assumed = case.is_weather_assumed
    for row in tables.windows.rows(id=item.id, status=Status.OK):
        own = row.model in MODELS and not case.is_in_conditions_of(MODELS[row.model])
        beside = replace(given, model=row.model, value=row.u_value, uncertainty=row.u_value_uncertainty)
        yield explained(replace(beside, in_range=row.in_range, own_conditions=own), case, tables)


def judged(references: Table, tolerance_pct: float) -> Table:
    """Fill in each model's error from the user's value, and its adequacy."""
    referee = Referee.given(references["reference_value"], references["reference_uncertainty"])
    comparison = referee.judge(references["value"], tolerance_pct)
    references.set(**comparison.columns("margin_pct adequacy adequacy_reason", error_pct="referee_error_pct"))
    is_apart = references["own_conditions"].astype(bool)
    references.set(is_apart, adequacy=Adequacy.UNDECIDED, adequacy_reason=OTHER_CONDITIONS)
    advice = f"{OTHER_CONDITIONS}; a measurement with conditions: {EN} could decide it"
    return references.set(is_apart & (references["model"] == EN), adequacy_reason=advice)


def reference_table(study: Study, tables: Tables, catalogue: Mapping[str, Correlation]) -> Table:
    """Return every model beside each reference, with a row for each simulation of the same case."""
    windows = {case.id: case for case in study.windows}
    rows = (
        _nusselt_rows(r, tables, catalogue) if r.cavity else _u_value_rows(r, windows[r.id], tables)
        for r in study.references
    )
    return judged(REFERENCES.table(chain.from_iterable(rows)), study.tolerance_pct)


def profile_rows(case: CavityCase, mean: Fields) -> Iterator[Row]:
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
            yield PROFILES.row(case.id, quantity, height, "cfd", *point)
        if profile := measured.get((quantity, height)):
            is_temperature = quantity == "temperature"
            at = 1e3 * np.array(profile.positions)
            theirs = np.array(profile.values) - (ZERO_CELSIUS if is_temperature else 0)
            for point in zip(at.tolist(), theirs.tolist(), strict=True):
                yield PROFILES.row(case.id, quantity, height, "measured", *point)
            rms = float(np.sqrt(np.mean((np.interp(at, x_mm, ours) - theirs) ** 2)))
            yield PROFILE_ERRORS.row(case.id, quantity, height, len(at), rms, "K" if is_temperature else "m/s")

"""Fit the correlation `panebench`, and the interpolation's scales, to four fifths of a map; score them on the rest."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from correlations import CATALOGUE
from correlations.nusselt import fitted
from glazing import Array
from workflows.judge.groups import Groups, place
from workflows.judge.map.kriging import SCALE_NAMES, SCALES, Kriging
from workflows.tables.kinds import FIT_CONSTANTS, FIT_SCORES
from workflows.tables.table import Row, Tables

#: Fewer would not pin the constants down.
FEWEST_POINTS = 100
DIGITS = 3
#: These were fitted to measurements.
MEASURED = ("elsherbiny", "wright", "hollands_inclined", "elsherbiny_60")


def is_held_out(point: Any) -> bool:
    """Return a fifth of the points, picked by a checksum of their place, so that no one chooses them."""
    return zlib.crc32(" ".join(f"{value:.6g}" for value in place(point)).encode()) % 5 == 0


def _rounded(values: Array) -> list[float]:
    return [float(f"{value:.{DIGITS}g}") for value in values]


def fit_constants(points: Sequence[Row]) -> list[float]:
    """Fit the correlation's constants by least squares in ln Nu, weighted towards the largest errors."""
    from scipy.optimize import least_squares

    rayleigh, aspect_ratio, _, tilt = Groups.of(points)
    start = np.array(fitted.CONSTANTS)
    nusselt = np.array([point.nusselt for point in points])

    def errors(shares: Array) -> Array:
        error = np.log(fitted.formula((shares * start).tolist(), rayleigh, aspect_ratio, tilt) / nusselt)
        return np.asarray(error * np.hypot(1, error / 0.03))

    return _rounded(start * least_squares(errors, np.ones(len(start)), bounds=(0, np.inf)).x)


def fit_scales(points: Sequence[Row], constants: Sequence[float]) -> list[float]:
    """Fit the interpolation's scales by maximum likelihood. They are bounded: a short one acts as a jump."""
    from scipy.optimize import minimize

    def misfit(logarithms: Array) -> float:
        return Kriging(points, constants, np.exp(logarithms).tolist()).misfit()

    bounds = np.log([(1e-3, 1)] + [(0.1, 4)] * (len(SCALES) - 1))
    return _rounded(np.exp(minimize(misfit, np.log(SCALES), bounds=bounds, options={"eps": 1e-4}).x))


def _score(name: str, against: str, errors: Array) -> Row:
    rms = float(np.sqrt(np.mean(errors**2)))
    return FIT_SCORES.row(name, against, len(errors), float(errors.mean()), rms, float(np.abs(errors).max()))


def _scores(points: Sequence[Row], constants: Sequence[float], scales: Sequence[float]) -> list[Row]:
    groups = Groups.of(points)
    nusselt = np.array([point.nusselt for point in points])
    ours = fitted.formula(constants, groups[0], groups[1], groups[3])
    held = np.array(list(map(is_held_out, points)))
    errors = 100 * (ours / nusselt - 1)
    left_out = Kriging(points, constants, scales).leave_one_out_pct()
    rows = [
        _score(name, f"{words} points", values[chosen])
        for name, values in (("panebench", errors), ("the map, leaving one out", left_out))
        for words, chosen in (("held-out", held), ("fitted", ~held))
    ]
    for name, item in CATALOGUE.items():
        if name != "panebench" and (inside := item.in_range(*groups) & held).any():
            against = f"held-out points in the range of {name}"
            theirs = 100 * (item.in_gap(*groups) / nusselt - 1)
            rows += [_score(name, against, theirs[inside]), _score("panebench", against, errors[inside])]
    for name in MEASURED:
        # In tall gaps, where the experiments' conducting lids matter little.
        if (inside := CATALOGUE[name].in_range(*groups) & (groups[1] >= 20)).any():
            rows.append(_score("panebench", f"{name}, A ≥ 20", 100 * (ours / CATALOGUE[name](*groups) - 1)[inside]))
    return rows


def fit_tables(points: Sequence[Row]) -> Tables:
    if len(points) < FEWEST_POINTS:
        return Tables()
    used = [point for point in points if not is_held_out(point)]
    constants = fit_constants(used)
    scales = fit_scales(used, constants)
    names = [f"c{number}" for number in range(1, len(constants) + 1)] + [f"kriging: {name}" for name in SCALE_NAMES]
    values = zip(names, constants + scales, fitted.CONSTANTS + SCALES, strict=True)
    return Tables([*(FIT_CONSTANTS.row(*row) for row in values), *_scores(points, constants, scales)])

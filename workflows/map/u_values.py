"""The map as the referee of a window's U: a 1-D model solved again, in its own conditions, with the map's Nu."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cfd import left_out
from correlations import CATALOGUE, Correlation, WindowResults, solve_windows
from glazing import Array
from glazing.sensitivity import effect_of_nusselt_error
from workflows.adequacy import Referee
from workflows.groups import Groups
from workflows.inputs.cases import WindowCase
from workflows.map.lookup import Map, referee
from workflows.vocabulary import WindowModel

#: The map is this correlation times a factor that varies slowly with Ra.
TREND = CATALOGUE["panebench"]
#: A window is solved with the map itself if its U is further than this from the trend's, relative to it.
LONGEST_STEP = 0.01


def _as_correlation(map_: Map) -> Correlation:
    def nusselt(**groups: Array) -> Array:
        rayleigh, *others = (values.ravel() for values in groups.values())
        # The balance's first guess may lie outside the map.
        return map_.kriging.mean(Groups(rayleigh.clip(min=1), *others)).reshape(groups["rayleigh"].shape)

    return Correlation("map", nusselt, Groups._fields, "", "", ())


def _groups(solved: WindowResults, gaps: NDArray[np.bool_]) -> Groups:
    return Groups(solved.rayleigh[gaps], solved.aspect_ratio[gaps], solved.prandtl[gaps], solved.tilt_deg[gaps])


def map_referees(map_: Map, cases: Sequence[WindowCase], model: WindowModel) -> list[Referee]:
    """Return, for each window, the model's U with the map's Nu in every gap. An evacuated gap needs no map."""
    windows = [replace(case.window, solar=0.0) if case.window.solar else case.window for case in cases]
    solved = solve_windows(windows, model, correlation=TREND, films=[case.films for case in cases])
    flowing = ~np.isnan(solved.rayleigh)
    for index, window in enumerate(windows):
        for g, gap in enumerate(window.gaps):
            if gap.is_still:
                flowing[index, g] = False
    groups = _groups(solved, flowing)
    mapped = map_.look_up(groups)

    def by_window(values: Array) -> Array:
        table = np.zeros(flowing.shape)
        table[flowing] = values
        return table

    # The trend is mostly so near the map that a step of first order closes the rest.
    share = (solved.gap_resistance * solved.u_value[:, None])[flowing]
    effect = effect_of_nusselt_error(np.ones_like(share), solved.radiation_share[flowing], share)
    if model != WindowModel.EN:
        # A gap that carries more heat has a smaller temperature difference, and so a lower Ra and Nu.
        slope = np.log(TREND(1.01 * groups.rayleigh, *groups[1:]) / TREND(*groups)) / np.log(1.01)
        feedback = effect_of_nusselt_error(slope, solved.radiation_share[flowing], 1 - share)
    else:
        feedback = np.zeros_like(share)
    step = effect / (1 + feedback) * np.log(mapped.nusselt / solved.nusselt[flowing])
    u_values = solved.u_value * np.exp(by_window(step).sum(axis=1))
    if far := np.flatnonzero(by_window(np.abs(step)).sum(axis=1) > LONGEST_STEP).tolist():
        films = [cases[index].films for index in far]
        exact = solve_windows([windows[index] for index in far], model, correlation=_as_correlation(map_), films=films)
        u_values[far] = exact.u_value
        solved.converged[far] = exact.converged
    uncertainty = u_values * by_window(effect * mapped.uncertainty / mapped.nusselt).sum(axis=1)
    around = [
        left_out.Surroundings.of(windows[index].solids[g : g + 2], windows[index].gaps[g].width, windows[index].width)
        for index, g in np.argwhere(flowing).tolist()
    ]
    kind = left_out.Forcing(groups.rayleigh, groups.prandtl, groups.tilt_deg)
    gap_errors = left_out.in_window_pct(mapped.model_error_pct, kind, *np.reshape(around, (-1, 3)).T)
    # The gaps of one window share their causes of error, so theirs add up in full.
    model_error_pct = by_window(effect * gap_errors).sum(axis=1)
    rank = by_window(mapped.evidence_rank).max(axis=1, initial=0)

    reasons = dict.fromkeys(np.flatnonzero(~solved.converged).tolist(), "the model has no solution with the map's Nu")
    for (index, g), reason in zip(np.argwhere(flowing).tolist(), mapped.reasons, strict=True):
        if reason:
            reasons.setdefault(index, f"in gap {g + 1}, {reason}")
    rows = np.transpose([u_values, uncertainty, rank, model_error_pct]).tolist()
    return [Referee.absent(reasons[index]) if index in reasons else referee(*row) for index, row in enumerate(rows)]

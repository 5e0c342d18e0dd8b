"""The map as the referee of a window's U: a 1-D model solved again, in its own conditions, with the map's Nu."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cfd.evidence import left_out
from correlations import CATALOGUE, WindowResults
from correlations.windows import solve_scaled
from glazing import Array
from glazing.sensitivity import effect_of_nusselt_error
from workflows.judge.adequacy import Referee
from workflows.judge.groups import Groups
from workflows.judge.map.lookup import Map, referee
from workflows.study.cases import WindowCase
from workflows.tables.vocabulary import WindowModel

#: The map is this correlation times a factor that varies slowly with Ra.
TREND = CATALOGUE["panebench"]
#: A window is solved again if its U is further than this from the trend's, relative to it.
LONGEST_STEP = 0.01


def _groups(solved: WindowResults, gaps: NDArray[np.bool_]) -> Groups:
    return Groups(solved.rayleigh[gaps], solved.aspect_ratio[gaps], solved.prandtl[gaps], solved.tilt_deg[gaps])


def _by_window(values: Array, gaps: NDArray[np.bool_]) -> Array:
    """Return these gaps' values indexed [window, gap], with 0 for the others."""
    table = np.zeros(gaps.shape)
    table[gaps] = values
    return table


def _effects(solved: WindowResults, gaps: NDArray[np.bool_], model: WindowModel) -> tuple[Array, Array]:
    """Return ∂ log U / ∂ log Nu for these gaps: at a fixed Ra, and with Ra following."""
    share = (solved.gap_resistance * solved.u_value[:, None])[gaps]
    effect = effect_of_nusselt_error(np.ones_like(share), solved.radiation_share[gaps], share)
    if model == WindowModel.EN:
        return effect, effect
    # A gap that carries more heat has a smaller temperature difference, and so a lower Ra and Nu.
    groups = _groups(solved, gaps)
    slope = np.log(TREND(1.01 * groups.rayleigh, *groups[1:]) / TREND(*groups)) / np.log(1.01)
    return effect, effect / (1 + effect_of_nusselt_error(slope, solved.radiation_share[gaps], 1 - share))


def map_referees(map_: Map, cases: Sequence[WindowCase], model: WindowModel) -> list[Referee]:
    """Return, for each window, the model's U with the map's Nu in every gap. An evacuated gap needs no map."""
    windows = [replace(case.window, solar=0.0) if case.window.solar else case.window for case in cases]
    films = [case.films for case in cases]
    solved = solve_scaled(windows, model, TREND, films)
    flowing = ~np.isnan(solved.rayleigh)
    for index, window in enumerate(windows):
        for g, gap in enumerate(window.gaps):
            if gap.is_still:
                flowing[index, g] = False
    groups = _groups(solved, flowing)
    mapped = map_.look_up(groups)

    # The trend is mostly so near the map that a step of first order closes the rest.
    effect, damped = _effects(solved, flowing, model)
    shortfall = np.log(mapped.nusselt / solved.nusselt[flowing])
    steps = _by_window(damped * shortfall, flowing)
    u_values = solved.u_value * np.exp(steps.sum(axis=1))
    if far := np.flatnonzero(np.abs(steps).sum(axis=1) > LONGEST_STEP).tolist():
        factors = np.exp(_by_window(shortfall, flowing))[far]
        near = solve_scaled([windows[i] for i in far], model, TREND, [films[i] for i in far], factors)
        gaps = flowing[far, : near.nusselt.shape[1]]
        shortfall = np.log(map_.kriging.mean(_groups(near, gaps)) / near.nusselt[gaps])
        u_values[far] = near.u_value * np.exp(_by_window(_effects(near, gaps, model)[1] * shortfall, gaps).sum(axis=1))
        solved.converged[far] = near.converged
    uncertainty = u_values * _by_window(effect * mapped.uncertainty / mapped.nusselt, flowing).sum(axis=1)
    around = [
        left_out.Surroundings.of(windows[index].solids[g : g + 2], windows[index].gaps[g].width, windows[index].width)
        for index, g in np.argwhere(flowing).tolist()
    ]
    kind = left_out.Forcing(groups.rayleigh, groups.prandtl, groups.tilt_deg)
    gap_errors = left_out.in_window_pct(mapped.model_error_pct, kind, *np.reshape(around, (-1, 3)).T)
    # The gaps of one window share their causes of error, so theirs add up in full.
    model_error_pct = _by_window(effect * gap_errors, flowing).sum(axis=1)
    rank = _by_window(mapped.evidence_rank, flowing).max(axis=1, initial=0)

    reasons = dict.fromkeys(np.flatnonzero(~solved.converged).tolist(), "the model has no solution with the map's Nu")
    for (index, g), reason in zip(np.argwhere(flowing).tolist(), mapped.reasons, strict=True):
        if reason:
            reasons.setdefault(index, f"in gap {g + 1}, {reason}")
    rows = np.transpose([u_values, uncertainty, rank, model_error_pct]).tolist()
    return [Referee.absent(reasons[index]) if index in reasons else referee(*row) for index, row in enumerate(rows)]

"""The referee of a gap model: the 1-D model solved again, in its own conditions, with each gap's true mean Nu."""

from __future__ import annotations

from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from cfd.evidence import left_out
from cfd.evidence.gaps import HIGHEST_RAYLEIGH
from correlations import CATALOGUE, WindowResults
from correlations.models import Model
from glazing import Array
from glazing.sensitivity import effect_of_nusselt_error
from workflows.judge.adequacy import MEASUREMENT, NO_CONVECTION, ONLY_SEALED, SIMULATION, Referee
from workflows.judge.arrays import WindowArrays
from workflows.judge.bows import gap_errors_pct
from workflows.judge.confirmation import confirmed_to_pct
from workflows.judge.groups import Groups
from workflows.judge.map.lookup import Map, MapValues, map_referee, shipped

#: The map is this correlation times a factor that varies slowly with Ra.
TREND = CATALOGUE["panebench"]
#: A window is solved again if its U is further than this from the trend's, relative to it.
LONGEST_STEP = 0.01
TOO_BOWED = "the panes bulge by over a third of a gap, where the mean width is untested"


class Source(Protocol):
    """Where the true Nu comes from. `gaps` says which gaps the groups are of, and is indexed [window, gap]."""

    def look_up(self, groups: Groups, gaps: NDArray[np.bool_]) -> MapValues: ...
    def mean(self, groups: Groups, gaps: NDArray[np.bool_]) -> Array: ...


class FromMap:
    def __init__(self, map_: Map | None = None) -> None:
        self._map = map_ or shipped()

    def look_up(self, groups: Groups, gaps: NDArray[np.bool_]) -> MapValues:
        return self._map.look_up(groups)

    def mean(self, groups: Groups, gaps: NDArray[np.bool_]) -> Array:
        return self._map.kriging.mean(groups)


def _remedies(windows: WindowArrays, model: Model) -> list[str | None]:
    """Return what could give a surer referee than the map. A simulation has the window's own conditions."""
    otherwise = f"{SIMULATION} with conditions: {model.name}" if model.is_standard else None
    return [SIMULATION if case.is_in_conditions_of(model) else otherwise for case in windows.cases]


def _groups(solved: WindowResults, gaps: NDArray[np.bool_]) -> Groups:
    return Groups(solved.rayleigh[gaps], solved.aspect_ratio[gaps], solved.prandtl[gaps], solved.tilt_deg[gaps])


def _by_window(values: Array, gaps: NDArray[np.bool_]) -> Array:
    """Return these gaps' values indexed [window, gap], with 0 for the others."""
    table = np.zeros(gaps.shape)
    table[gaps] = values
    return table


def _effects(solved: WindowResults, gaps: NDArray[np.bool_], model: Model) -> tuple[Array, Array]:
    """Return ∂ log U / ∂ log Nu for these gaps: at a fixed Ra, and with Ra following."""
    share = (solved.gap_resistance * solved.u_value[:, None])[gaps]
    effect = effect_of_nusselt_error(np.ones_like(share), solved.radiation_share[gaps], share)
    if not model.has_weather:
        return effect, effect
    # A gap that carries more heat has a smaller temperature difference, and so a lower Ra and Nu.
    groups = _groups(solved, gaps)
    slope = np.log(TREND(1.01 * groups.rayleigh, *groups[1:]) / TREND(*groups)) / np.log(1.01)
    return effect, effect / (1 + effect_of_nusselt_error(slope, solved.radiation_share[gaps], 1 - share))


def u_referee(source: Source, windows: WindowArrays, model: Model) -> Referee:
    """Return, for each window, the model's U with the source's Nu in every gap that is not evacuated."""
    solved = windows.batch.solve(model, TREND, ~windows.is_open, has_sun=False)
    flowing = ~np.isnan(solved.rayleigh) & ~windows.is_still
    groups = _groups(solved, flowing)
    mapped = source.look_up(groups, flowing)

    # The trend is mostly so near the map that a step of first order closes the rest.
    effect, damped = _effects(solved, flowing, model)
    shortfall = np.log(mapped.nusselt / solved.nusselt[flowing])
    steps = _by_window(damped * shortfall, flowing)
    u_values = solved.u_value * np.exp(steps.sum(axis=1))
    if (far := np.abs(steps).sum(axis=1) > LONGEST_STEP).any():
        near = windows.batch.solve(model, TREND, far, np.exp(_by_window(shortfall, flowing)), has_sun=False)
        gaps = flowing & far[:, None]
        shortfall = np.log(source.mean(_groups(near, gaps), gaps) / near.nusselt[gaps])
        steps = _by_window(_effects(near, gaps, model)[1] * shortfall, gaps)
        u_values[far] = (near.u_value * np.exp(steps.sum(axis=1)))[far]
        solved.converged[far] = near.converged[far]
    uncertainty = u_values * _by_window(effect * mapped.uncertainty / mapped.nusselt, flowing).sum(axis=1)
    kind = left_out.Forcing(groups.rayleigh, groups.prandtl, groups.tilt_deg)
    gap_errors = left_out.in_window_pct(mapped.model_error_pct, kind, *windows.surroundings(flowing))
    bows = gap_errors_pct(solved, windows.gap_width, flowing)
    gap_errors = np.hypot(gap_errors, bows[flowing])
    # The gaps of one window share their causes of error, so theirs add up in full.
    model_error_pct = _by_window(effect * gap_errors, flowing).sum(axis=1)
    rank = _by_window(mapped.evidence_rank, flowing).max(axis=1, initial=0)

    reasons = np.full(len(u_values), None)
    is_outside = mapped.reasons.astype(bool)
    # The outermost gap that is off the map gives the reason.
    for (index, g), reason in zip(
        np.argwhere(flowing)[is_outside][::-1], mapped.reasons[is_outside][::-1], strict=True
    ):
        reasons[index] = f"in gap {g + 1}, {reason}"
    reasons[~solved.converged] = "the model has no solution with the true Nu"
    confirmed = _by_window(effect * confirmed_to_pct(groups), flowing).sum(axis=1)
    referee = map_referee(u_values, uncertainty, rank, model_error_pct, reasons)
    referee = referee.but(confirmed_pct=confirmed, remedy=_remedies(windows, model))
    # No simulation is validated there.
    is_beyond = (flowing & ((solved.rayleigh > HIGHEST_RAYLEIGH) | (solved.aspect_ratio < 1))).any(axis=1)
    referee.remedy[is_beyond] = MEASUREMENT
    referee = referee.absent(np.isinf(bows).any(axis=1), TOO_BOWED, MEASUREMENT)
    return referee.absent(~flowing.any(axis=1), NO_CONVECTION, None).absent(windows.is_open, ONLY_SEALED, MEASUREMENT)

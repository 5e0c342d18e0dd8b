"""A window through its season by one model: each hour's heat, sun and dew, and the map's referee of that hour."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cfd import Evidence
from correlations import Correlation
from correlations.hours import Hours
from correlations.models import Model
from glazing import ZERO_CELSIUS, Array, InputError, Window, hemispherical_optics, solar_optics
from glazing.condensation import dew_point
from glazing.weather import Sun
from workflows.judge.adequacy import NO_CONVECTION
from workflows.judge.arrays import WindowArrays
from workflows.judge.groups import Groups
from workflows.judge.map.lookup import MapValues
from workflows.judge.map.u_values import TREND, FromMap, u_referee
from workflows.judge.windows import NO_RULE, Index
from workflows.study.cases import WindowCase
from workflows.tables.kinds import HOURS
from workflows.tables.table import Table

#: The angles between which a beam's optics are interpolated.
_ANGLES_DEG = np.linspace(0, 90, 91)
#: Of the referee's iteration. Its U is then within 0.01 %, and its margin is a hundred times that.
_REFEREES_TOLERANCE = 3e-4


class _FromMapInBins(FromMap):
    """Hours within 1 % of each other's groups share one look at the map. Its ratio to the trend hardly varies there."""

    def look_up(self, groups: Groups, gaps: NDArray[np.bool_]) -> MapValues:
        bins = np.floor(100 * np.log(np.array(groups) + 1)).astype(np.int64)
        _, first, copies = np.unique(10_000 ** np.arange(4) @ bins, return_index=True, return_inverse=True)
        found = super().look_up(Groups(*(values[first] for values in groups)), gaps)
        found, trend = MapValues._make(values[copies] for values in found), TREND(*groups)
        return found._replace(nusselt=found.nusselt * trend / trend[first][copies])

    def mean(self, groups: Groups, gaps: NDArray[np.bool_]) -> Array:
        return self.look_up(groups, gaps).nusselt


class Light(NamedTuple):
    """Each hour's sun in W/m²: what passes, and what each solid absorbs. `reason` says why they are unknown."""

    passed: Array | None = None
    absorbed: Array | None = None
    reason: str | None = None

    @classmethod
    def through(cls, window: Window, sun: Sun, left_out: int) -> Light:
        """Return the light through a window that lacks so many of its case's outermost solids."""
        try:
            beam, diffuse = solar_optics(window.solids, _ANGLES_DEG), hemispherical_optics(window.solids)
        except InputError as error:
            return cls(reason=re.sub(r"(?<=solid )\d+", lambda number: str(int(number[0]) + left_out), str(error)))
        passed, *absorbed = (
            sun.beam * np.interp(sun.incidence_deg, _ANGLES_DEG, by_angle) + sun.diffuse * share
            for by_angle, share in zip(
                (beam.transmittance, *beam.absorptance), (diffuse.transmittance, *diffuse.absorptance), strict=True
            )
        )
        return cls(passed, np.array(absorbed))


def solve_hours(
    case: WindowCase, window: Window, which: Index, light: Light, model: Model, catalogue: Mapping[str, Correlation]
) -> Table:
    """Return these hours of a case's season for this window. Raises `InputError` where the model gives none."""
    assert case.season
    weather = case.season.weather
    air, humidity = weather.air[which], weather.humidity_pct[which]
    absorbed = None if light.absorbed is None else light.absorbed[:, which]
    batch = Hours(window, case.films, air, weather.sky[which], weather.wind[which], absorbed)
    correlation = catalogue[case.correlation_of(model)]
    solved = batch.solve(model, correlation)
    if not solved.applicable.all():
        raise InputError(NO_RULE if window.open_layers else model.not_covered)
    if touching := int((solved.centre_width <= 0).any(axis=1).sum()):
        raise InputError(f"the panes touch in {touching:,} hours, and no model here covers that")
    if not solved.converged.all():
        raise ArithmeticError(f"the heat balance of {(~solved.converged).sum():,} hours does not settle")
    if not model.has_weather:
        # Its gaps are the same in every hour, so one is refereed for all.
        batch = Hours(window, case.films, air[:1], weather.sky[which[:1]], weather.wind[which[:1]])
    batch.tolerance = _REFEREES_TOLERANCE
    arrays = WindowArrays([replace(case, window=window)], batch)
    is_inside = correlation.in_range(solved.rayleigh, solved.aspect_ratio, solved.prandtl, solved.tilt_deg)
    is_weak = bool(window.open_layers and any(model.weak_points(window)))
    least = np.fmin(solved.surfaces, solved.centre_surfaces)
    outer, inner = (least[:, window.faces_in_air(is_indoors)].min(axis=1) for is_indoors in (False, True))
    loss = solved.heat_flux + solved.solar_gain
    table = Table(
        HOURS,
        u_value=solved.u_value,
        heat_loss_w_m2=loss,
        outdoor_surface_c=outer - ZERO_CELSIUS,
        indoor_surface_c=inner - ZERO_CELSIUS,
        in_range=(is_inside | arrays.is_still).all(axis=1) & (not is_weak),
        fogs_outside=outer < dew_point(air, humidity, over_water=True),
        rayleigh=solved.rayleigh.tolist(),
    )
    if window.indoor_humidity_pct is not None:
        table.set(fogs=inner < dew_point(window.indoor, window.indoor_humidity_pct))
    if light.passed is not None and model.has_weather:
        table.set(solar_gain_w_m2=light.passed[which] + solved.solar_gain)

    referee = u_referee(_FromMapInBins(), arrays, model).take(np.arange(len(air)) % len(batch.windows))
    # Without a gas gap there is no correlation, and so no error of one.
    is_exact, is_covered = referee.absence == NO_CONVECTION, referee.evidence == Evidence.VALIDATED
    is_covered &= ~np.isnan(referee.margin)
    reasons = np.where(referee.absence.astype(bool), referee.absence, "the map is not validated there")
    # The sky's loss passes the same layers, so it is in proportion to U too.
    return table.set(
        referee_loss_w_m2=np.select([is_exact, is_covered], [loss, loss * referee.value / solved.u_value], np.nan),
        margin_w_m2=np.select([is_exact, is_covered], [0, abs(loss) * referee.margin / solved.u_value], np.nan),
        confirmed_to_pct=np.select([is_exact, is_covered], [0, referee.confirmed_pct], np.nan),
    ).set(~is_covered, reason=reasons[~is_covered])

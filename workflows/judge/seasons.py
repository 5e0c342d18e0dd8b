"""A season's sums by every model, each against the map; and what a window saves."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cfd import Evidence
from correlations import Correlation
from correlations.models import ISO_15099, MODELS, Model
from glazing import ZERO_CELSIUS, Array, InputError
from workflows.judge.adequacy import MEASUREMENT, NO_CONVECTION, Referee
from workflows.judge.hours import Light, solve_hours
from workflows.study.cases import Study, WindowCase
from workflows.study.seasons import by_day
from workflows.tables.kinds import HOURS, SEASON_MONTHS, SEASONS
from workflows.tables.table import Row, Table
from workflows.tables.vocabulary import Adequacy, RefereeKind, Status


class _Sums(NamedTuple):
    """Of some hours, in kWh/m². The referee's loss is the model's own in the hours that the map does not cover."""

    loss: float
    referee: float
    #: The hours' errors share their causes, so their margins add up in full.
    margin: float
    #: The loss in the hours that are not covered: with its sign, and without.
    uncovered: float
    unknown: float

    @classmethod
    def of(cls, hours: Table) -> _Sums:
        loss, referee = hours["heat_loss_w_m2"] / 1e3, hours["referee_loss_w_m2"] / 1e3
        is_off = np.isnan(referee)
        parts = loss, np.where(is_off, loss, referee), hours["margin_w_m2"][~is_off] / 1e3
        return cls(*(float(part.sum()) for part in (*parts, loss[is_off], abs(loss[is_off]))))

    def saving_against(self, other: _Sums, prefix: str) -> dict[str, float | None]:
        """Return the columns of what this saves. The margin takes an uncovered loss as wrong by up to 100 %."""
        saving = other.loss - self.loss
        margin = abs(other.referee - self.referee - saving) + self.margin + other.margin
        is_known = self.unknown + other.unknown <= abs(saving) / 2
        margin += self.unknown + other.unknown
        return {f"{prefix}saving_kwh_m2": saving, f"{prefix}saving_margin_kwh_m2": margin if is_known else None}


def _judge(row: Row, hours: Table, sums: _Sums, tolerance_pct: float) -> None:
    """Fill in the verdict on a model's gaps. It stands only if it would with the uncovered loss wrong by 100 %."""
    loss, is_off = abs(hours["heat_loss_w_m2"]), np.isnan(hours["referee_loss_w_m2"])
    row.uncovered_pct, row.adequacy = 100 * loss[is_off].sum() / (loss.sum() or 1), Adequacy.UNDECIDED
    if (hours["reason"] == NO_CONVECTION).all():
        row.uncovered_pct, row.adequacy_reason = None, NO_CONVECTION
        return
    why = f"the map does not cover {row.uncovered_pct:.3g} % of the loss"
    why += f": {hours['reason'][np.where(is_off, loss, -1).argmax()]}"
    if (is_off | (hours["reason"] == NO_CONVECTION)).all():
        row.adequacy_reason = why
        return
    covered, whole = (
        Referee.of(RefereeKind.MAP, sums.referee - off, sums.margin + doubt, 0, Evidence.VALIDATED)
        .but(remedy=MEASUREMENT)
        .judge([sums.loss - off], tolerance_pct)
        for off, doubt in ((sums.uncovered, 0), (0, sums.unknown))
    )
    row.error_pct, row.margin_pct = covered.referee_error_pct.item(), covered.margin_pct.item()
    row.adequacy, row.adequacy_reason = whole.adequacy.item(), whole.adequacy_reason.item()
    if row.adequacy == Adequacy.UNDECIDED and covered.adequacy.item() != row.adequacy:
        row.adequacy_reason = why
    row.confirmed_to_pct = np.average(hours["confirmed_to_pct"][~is_off], weights=loss[~is_off] + 1e-9)


class _Season:
    """One window's. With a layer that is closed at night it is two windows: that one, and the one by day."""

    def __init__(self, case: WindowCase, catalogue: Mapping[str, Correlation]) -> None:
        assert case.season
        self.case, self.catalogue, self.weather, self.at_night = (
            case,
            catalogue,
            case.season.weather,
            case.season.at_night,
        )
        self.sun = self.weather.sun_on(case.window.tilt_deg, case.season.azimuth_deg)
        self.open = by_day(case.window, self.at_night)
        self.light = Light.through(self.open, self.sun, 0 in self.at_night)
        self.is_closed = self.weather.is_night & bool(self.at_night)

    def hours(self, model: Model) -> tuple[Table, Table]:
        """Return the hours by a model, and those of the closed hours with the layer left open."""
        every, closed = np.arange(len(self.is_closed)), np.flatnonzero(self.is_closed)
        hours = solve_hours(self.case, self.open, every, self.light, model, self.catalogue)
        left_open = hours.take(closed)
        if self.at_night:
            before, after = ([np.nan] * (end in self.at_night) for end in (0, len(self.case.window.gaps)))
            hours.set(rayleigh=[[*before, *gaps, *after] for gaps in hours["rayleigh"].tolist()])
        if len(closed):
            shut = solve_hours(self.case, by_day(self.case.window, ()), closed, Light(), model, self.catalogue)
            hours.set(closed, **shut.filled)
        if "solar_gain_w_m2" in hours.filled:
            hours.set(closed, solar_gain_w_m2=0)
        return hours, left_open

    def row(self, model: Model) -> Row:
        row = SEASONS.row(self.case.id, model.name, len(self.is_closed), site=self.weather.site)
        row.season, row.indoor_c = self.weather.dates, round(self.case.window.indoor - ZERO_CELSIUS, 9)
        row.hours_closed = int(self.is_closed.sum()) if self.at_night else None
        return row

    def with_weather(self, hours: Table) -> Table:
        weather = self.weather
        return hours.set(
            **{name: getattr(weather, name).tolist() for name in ("month", "day", "hour")},
            outdoor_c=weather.air - ZERO_CELSIUS,
            sky_c=weather.sky - ZERO_CELSIUS,
            wind_m_s=weather.wind,
            outdoor_humidity_pct=weather.humidity_pct,
            solar_w_m2=self.sun.beam + self.sun.diffuse,
            closed=self.is_closed if self.at_night else None,
        )


def _kwh(watts: Array) -> float | None:
    return None if np.isnan(watts).any() else float(watts.sum() / 1e3)


def _fill(row: Row, hours: Table, left_open: Table, is_closed: NDArray[np.bool_]) -> None:
    row.status, row.heat_loss_kwh_m2 = Status.OK, _kwh(hours["heat_loss_w_m2"])
    row.solar_gain_kwh_m2 = _kwh(hours["solar_gain_w_m2"])
    row.hours_out_of_range, row.hours_dew_outside = len(hours) - sum(hours["in_range"]), sum(hours["fogs_outside"])
    row.hours_fog_inside = sum(hours["fogs"]) if "fogs" in hours.filled else None
    if len(left_open):
        for name, value in _Sums.of(hours.take(is_closed)).saving_against(_Sums.of(left_open), "night_").items():
            setattr(row, name, value)


def season_rows(
    study: Study, catalogue: Mapping[str, Correlation], keep: Callable[[str, Table], None]
) -> Iterator[Row]:
    """Yield the rows of the seasons and of their months. `keep` is given each window's hours."""
    firsts: dict[tuple[object, ...], tuple[str, dict[str, _Sums]]] = {}
    for case in (case for case in study.windows if case.season):
        season, kept, sums = _Season(case, catalogue), Table(HOURS), dict[str, _Sums]()
        first_id, first = firsts.setdefault((season.weather, case.window.indoor), (case.id, sums))
        for model in filter(case.is_solved_by, MODELS.values()):
            row = season.row(model)
            try:
                hours, left_open = season.hours(model)
            except (InputError, ArithmeticError) as error:
                row.status = Status.NOT_APPLICABLE if isinstance(error, InputError) else Status.UNCONVERGED
                row.reason, row.adequacy, row.adequacy_reason = str(error), Adequacy.UNDECIDED, str(error)
                yield row
                continue
            sums[model.name] = own = _Sums.of(hours)
            _fill(row, hours, left_open, season.is_closed)
            _judge(row, hours, own, study.tolerance_pct)
            row.reason = season.light.reason if model.has_weather else f"{model.title} has no sun"
            if (truth := sums.get(ISO_15099.name)) and truth.unknown < 1e-3 * abs(truth.loss):
                row.error_here_pct = 100 * (own.loss / truth.referee - 1)
            if first is not sums and model.name in first:
                row.against = first_id
                row.saving_kwh_m2, row.saving_margin_kwh_m2 = own.saving_against(first[model.name], "").values()
            yield row
            for month in dict.fromkeys(season.weather.month.tolist()):
                its = (hours[name][season.weather.month == month] for name in ("heat_loss_w_m2", "solar_gain_w_m2"))
                yield SEASON_MONTHS.row(case.id, model.name, month, *map(_kwh, its))
            if model is ISO_15099:
                kept = season.with_weather(hours)
            elif len(kept):
                kept.set(**{f"{model.name.replace('-', '_')}_loss_w_m2": hours["heat_loss_w_m2"]})
        if len(kept):
            keep(case.id, kept)

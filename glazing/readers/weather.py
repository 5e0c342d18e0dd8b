"""From a weather file's records to a season's hours. No gap or code becomes a number without a note."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from glazing.basics import STEFAN_BOLTZMANN, ZERO_CELSIUS, Array, InputError
from glazing.condensation import dew_point_over_water, humidity_over_water_pct
from glazing.readers.text import in_file
from glazing.readers.weather_files import Records
from glazing.weather import Weather, sky_infrared

#: Outside a quantity's limits, these stand for a missing value.
_CODES = (0, 99, 99.9, 999, 999.9, 9999, 99999, 999999, -99, -99.9, -999, -9900, -9999)
#: With the sun this far from the zenith in the middle of an hour, in degrees, all of that hour is dark.
_DARK_DEG = 99


class _Quantity(NamedTuple):
    title: str
    low: float
    high: float
    #: The longest gap that is filled, in hours.
    longest_gap: int = 6


_QUANTITIES = {
    "temp_air": _Quantity("air temperature", -90, 70),
    "temp_dew": _Quantity("dew point", -100, 70),
    "relative_humidity": _Quantity("humidity", 0.5, 110),
    "wind_speed": _Quantity("wind speed", 0, 60),
    "ghi_infrared": _Quantity("sky's infrared, and the cloud cover that could replace it,", 30, 700),
    "opaque_sky_cover": _Quantity("opaque cloud cover", 0, 10),
    "total_sky_cover": _Quantity("cloud cover", 0, 10),
    "ghi": _Quantity("global radiation", -10, 1600, 3),
    "dni": _Quantity("direct radiation", -10, 1500, 3),
    "dhi": _Quantity("diffuse radiation", -10, 1500, 3),
}


def _in_season(records: Records, season: str | None) -> pd.DatetimeIndex:
    """Return the season's hours from its first day. It may wrap round New Year, and so may the file."""
    first, last = records.table.index[[0, -1]]
    hours = pd.date_range(first, last, freq="h")
    if season is None:
        return hours
    start, end = (int(part.replace("-", "")) for part in re.findall(r"\d\d-\d\d", season))
    year = pd.date_range("2000-01-01 00:30", periods=8784, freq="h")
    days, all_days = (np.array(100 * one.month + one.day) for one in (hours, year))
    is_in, is_wanted = ((one - start) % 1300 <= (end - start) % 1300 for one in (days, all_days))
    if not is_in.any() or is_in.sum() < (is_wanted & ((all_days != 229) | (229 in days))).sum():
        raise InputError(f"it covers {first:%m-%d} to {last:%m-%d}, and so not all of the season {season}")
    return hours[is_in][np.argsort((days[is_in] - start) % 1300, kind="stable")]


def _numbers(table: pd.DataFrame, name: str) -> pd.Series:
    """Return a quantity with NaN where it is missing."""
    title, low, high, _ = _QUANTITIES[name]
    typed = table[name] if name in table else pd.Series(np.nan, table.index)
    values = pd.to_numeric(typed, errors="coerce").astype(float)
    is_good = values.between(low, high)
    if (is_wrong := (~is_good & ~values.isin(_CODES) & typed.notna()).to_numpy()).any():
        line, cell = table.line.iloc[is_wrong.argmax()], str(typed.iloc[is_wrong.argmax()])[:20]
        raise InputError(
            f"line {line}: the {title.partition(',')[0]} is {cell!r}, which is neither from {low:g} to {high:g} nor a"
            " code for a missing value"
        )
    return values.where(is_good)


class _Season:
    def __init__(self, records: Records, season: str | None) -> None:
        self.hours, self.notes = _in_season(records, season), list[str]()
        # A few hours beside the season can close a gap at its ends.
        near = np.unique(self.hours.to_numpy()[:, None] + np.arange(-7, 8) * np.timedelta64(1, "h"))
        self._every = pd.date_range(records.table.index[0], records.table.index[-1], freq="h")
        table = records.table[records.table.index.isin(near)]
        if table.index.has_duplicates:
            self.notes.append("the records of each hour are averaged, with their radiation taken in W/m²")
        numbers = pd.DataFrame({name: _numbers(table, name) for name in _QUANTITIES})
        self.table = numbers.groupby(level=0).mean().reindex(self._every)
        self._lines = records.table.line.groupby(level=0).min().reindex(self._every).bfill()

    def filled(self, name: str, otherwise: Array | None = None, source: str = "") -> Array:
        """Return a quantity for the file's every hour. Where it is missing it is `otherwise`, or else interpolated."""
        values, is_used = self.table[name].to_numpy(), self._every.isin(self.hours)
        title, _, _, longest = _QUANTITIES[name]
        if otherwise is not None:
            if source and (count := int((is_used & np.isnan(values) & ~np.isnan(otherwise)).sum())):
                self.notes.append(f"in {count:,} hours the {title.partition(',')[0]} is missing, and follows {source}")
            values = np.where(np.isnan(values), otherwise, values)
        is_missing = np.isnan(values)
        gap = np.cumsum(~is_missing)
        lengths = np.bincount(gap, is_missing).astype(int)[gap] * (is_missing & is_used)
        if (is_long := (lengths > longest) | is_missing.all()).any():
            at = is_long.argmax()
            raise InputError(
                f"line {self._lines.iloc[at]:.0f}: the {title} is missing for {lengths[at]:,} hours from"
                f" {self._every[at]:%m-%d}, and only {longest} are filled in; choose a season without them"
            )
        if lengths.any():
            self.notes.append(
                f"the {title.partition(',')[0]} is missing in {np.count_nonzero(lengths):,} h, first at line"
                f" {self._lines.iloc[(lengths > 0).argmax()]:.0f}, and is interpolated"
            )
        return np.interp(range(len(values)), np.flatnonzero(~is_missing), values[~is_missing])

    def weather(self, records: Records) -> Weather:
        from pvlib import irradiance, solarposition

        table, utc = self.table, (self._every - pd.Timedelta(hours=records.zone)).tz_localize("UTC")
        sun = solarposition.ephemeris(utc, records.latitude, records.longitude)
        zenith = sun.apparent_zenith.to_numpy()
        air, dew = self.filled("temp_air") + ZERO_CELSIUS, table.temp_dew.to_numpy() + ZERO_CELSIUS
        humidity = self.filled("relative_humidity", humidity_over_water_pct(air, dew), "its dew point").clip(max=100)
        dew = np.where(np.isnan(dew), dew_point_over_water(air, humidity), np.minimum(dew, air))
        by_cloud = sky_infrared(air, dew, table.opaque_sky_cover.fillna(table.total_sky_cover).to_numpy())
        infrared = self.filled("ghi_infrared", by_cloud, "the dew point and the cloud, as in EnergyPlus")
        dark = np.where(zenith > _DARK_DEG, 0, np.nan)
        level, diffuse, direct = (self.filled(name, dark, "the dark").clip(0) for name in ("ghi", "dhi", "dni"))
        sky, wind = (infrared / STEFAN_BOLTZMANN) ** 0.25, self.filled("wind_speed")
        columns = self._every.month, self._every.day, self._every.hour + 1, air, sky, wind, humidity, level, diffuse
        suns = direct, zenith, sun.azimuth, irradiance.get_extra_radiation(utc)
        places = self._every.get_indexer(self.hours)
        return Weather(records.site, *(np.asarray(column)[places] for column in (*columns, *suns)))


def season_of(records: Records, season: str | None, path: Path) -> tuple[Weather, list[str], list[str]]:
    """Return a season's weather, or the whole file's; with what was assumed, and what looks like a slip."""
    try:
        hours = _Season(records, season)
        weather = hours.weather(records)
    except InputError as error:
        raise in_file(path, error) from None
    doubts = []
    if weather.global_level[weather.zenith_deg > _DARK_DEG].sum() > 0.005 * weather.global_level.sum():
        doubts.append("it has sunshine at night, so its time zone or its longitude looks wrong")
    if weather.is_night[weather.zenith_deg < 80].sum() > 0.02 * len(weather.air):
        doubts.append("it has no radiation in many hours of daylight, which then count as night")
    notes, doubts = ([f"{path.name}: {text}" for text in texts] for texts in (hours.notes, doubts))
    return weather, notes, doubts

"""EPW and TMY3 files, through pvlib, as one record for each hour. What a file lacks is NaN."""

from __future__ import annotations

import csv
import io
import re
from datetime import date, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from glazing.basics import InputError, require_between
from glazing.readers import archives
from glazing.readers.text import decode, in_file, parse_number, read_bytes

if TYPE_CHECKING:
    import pandas as pd

#: An EPW record's fields, and how many reach to the last that is used.
_FIELDS, _NEEDED = 35, 24
_TIMES = "Date (MM/DD/YYYY)", "Time (HH:MM)"
_CLOUDS = {"TotCld (tenths)": "total_sky_cover", "OpqCld (tenths)": "opaque_sky_cover"}
Lines = list[tuple[int, list[str]]]


class Records(NamedTuple):
    site: str
    latitude: float
    longitude: float
    #: By pvlib's names, as typed, with the `line` of each. The index is the hour's middle in standard time.
    table: pd.DataFrame
    #: How far the clock that the radiation is timed by is ahead of UTC, in hours.
    zone: float


def _text(path: Path, notes: list[str]) -> str:
    if archives.is_zip(data := read_bytes(path)):
        found = archives.members(data, path, lambda name: name.endswith(".epw"))
        found = found or archives.members(data, path, lambda name: name.endswith(".csv"))
        if len(found) != 1:
            raise InputError(f"{path}: the archive must hold one EPW file, but has {', '.join(found) or 'none'}")
        (data,) = found.values()
    # Only names and comments can be outside ASCII.
    return decode(data, path, "latin-1", notes)


def _lines(text: str) -> Lines:
    """Return each line's number and cells. A spreadsheet may have saved them with semicolons or tabs."""
    rows = text.split("\n")
    delimiter = max(",;\t", key=rows[len(rows) // 2].count)
    lines = []
    for number, row in enumerate(rows, 1):
        cells = next(csv.reader([row], delimiter=delimiter)) if '"' in row else row.split(delimiter)
        if " " in row or '"' in row or delimiter != ",":
            cells = [cell.strip().replace(",", "." if delimiter != "," else " ") for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        lines += [(number, cells)] if cells else []
    return lines


def _stamps(records: Lines, is_epw: bool) -> np.ndarray:
    """Return each record's day in a leap year, counted from 0, its hour from 1 to 24, and its minute."""
    stamps = []
    for number, cells in records:
        try:
            if is_epw:
                month, day, hour, minute = (int(float(cell)) for cell in (*cells[1:4], cells[4] or 0))
            else:
                month, day, year, hour, minute = map(int, [*cells[0].split("/"), *cells[1].split(":")[:2]])
                if not (hour := hour + (minute > 0)):
                    # Some write midnight as the next day's 00:00.
                    _, month, day, hour = *(date(year, month, day) - timedelta(1)).timetuple()[:3], 24
            stamps.append(((date(2000, month, day) - date(2000, 1, 1)).days, hour, minute))
        except (ValueError, IndexError, OverflowError):
            raise InputError(f"line {number}: {','.join(cells[:5])[:40]!r} is no date and hour") from None
        if not 1 <= hour <= 24:
            raise InputError(f"line {number}: the hour is {hour}, but a weather file counts hours from 1 to 24")
    return np.array(stamps).T


def _padded(records: Lines, least: int, most: int, start: list[str]) -> str:
    """Return records as pvlib takes them: of one length, and with `start` in place of their own dates."""
    for number, cells in records:
        if not least <= len(cells) <= most:
            cause = "it is cut short" if len(cells) < least else "has it decimal commas?"
            raise InputError(f"line {number} has {len(cells)} fields, and not {most}; {cause}")
    rows = (",".join([*start, *cells[len(start) :]]) + "," * (most - len(cells)) for _, cells in records)
    return "\n".join(rows).replace('"', "")


def _hours(stamps: np.ndarray, records: Lines, has_parts: bool) -> pd.DatetimeIndex:
    """Return the middle of each record's hour, in years that have a 29 February only if the file has."""
    import pandas as pd

    day, hour, minute = stamps
    is_leap = bool((day == 59).any())
    hours, year = 24 * (day - (day > 59) * (not is_leap)) + hour - 1, 24 * (365 + is_leap)
    steps = np.diff(hours, prepend=hours[0]) % year
    is_twice = (steps == 0) & (np.diff(minute, prepend=-1) == 0) & (not has_parts)
    for faulty, cause in (
        (is_twice, "repeats the hour before it"),
        (steps.cumsum() >= year, "goes back in time, or begins a second year; give one year at most"),
    ):
        if faulty.any():
            raise InputError(f"line {records[faulty.argmax()][0]} {cause}")
    wraps = hours[0] + steps.cumsum().max() >= year and hours[0] > 24 * 59
    first = pd.Timestamp((2000 - wraps) if is_leap else 2001, 1, 1, 0, 30)
    # A year that wraps into a leap year starts in one that has no 29 February.
    return first + pd.to_timedelta(hours[0] - 24 * (is_leap and wraps) + steps.cumsum(), "h")


def read_records(path: Path, notes: list[str]) -> Records:
    from pvlib import iotools

    text = _text(path, notes)
    try:
        lines = _lines(text)
        names = [cells[0].upper() for _, cells in lines[:30]]
        if is_epw := "LOCATION" in names:
            place = lines[names.index("LOCATION")][1]
            site, numbers = " ".join(place[1:2]), place[-4:-1]
            first = next((k for k, (_, cells) in enumerate(lines) if "".join(cells[:4]).isdigit()), len(lines))
        elif any(name.startswith("DATE (MM") for name in names[1:]):
            first = 1 + next(k for k, name in enumerate(names) if k and name.startswith("DATE (MM"))
            place = lines[first - 2][1]
            site, numbers = " ".join(place[1:2]), [*place[4:6], *place[3:4]]
        else:
            raise InputError("it has neither an EPW's line LOCATION nor the two headings of TMY3")
        if len(place) < (10 if is_epw else 7) or not (records := lines[first:]):
            raise InputError("it lacks its records, or its site's latitude, longitude, time zone or elevation")
        latitude, longitude, zone = map(parse_number, numbers, ("the latitude", "the longitude", "the time zone"))
        for name, value, most in (("latitude", latitude, 90), ("longitude", longitude, 180), ("time zone", zone, 14)):
            require_between(f"the site's {name}", value, -most, most)
        periods = [cells for _, cells in lines[:first] if cells[0].upper() == "DATA PERIODS"]
        hours = _hours(_stamps(records, is_epw), records, any(cells[2:3] != ["1"] for cells in periods))
        if is_epw:
            heading = "LOCATION,,,,,,0,0,0,0\n" + (",".join(map(str, range(_FIELDS))) + "\n") * 7
            table = iotools.read_epw(io.StringIO(heading + _padded(records, _NEEDED, _FIELDS, ["2001", *"1110"])))[0]
        else:
            known = {name.lower(): name for name in (*iotools.tmy.VARIABLE_MAP, *_CLOUDS, *_TIMES)}
            columns = [known.get(name.lower().replace("))", ")"), name) for name in lines[first - 1][1]]
            body = _padded(records, min(47, len(columns)), len(columns), ["01/01/2001", "01:00"])
            table = iotools.read_tmy3(io.StringIO(f"0,,,0,0,0,0\n{','.join(columns)}\n{body}"))[0]
            table = table.rename(columns=_CLOUDS)
    except InputError as error:
        raise in_file(path, error) from None
    except (ValueError, LookupError, csv.Error) as error:
        raise InputError(f"{path}: cannot be read as a weather file ({error})") from None
    # PVGIS times its radiation in UTC, at this distance from the hour's end.
    if offset := re.search(r"Irradiance Time Offset \(h\): *(-?\d+\.?\d*)", text[:20_000]):
        zone = -0.5 - float(offset[1])
    table = table.set_axis(hours).assign(line=[number for number, _ in records])
    return Records(site.strip('"') or path.stem, latitude, longitude, table, zone)

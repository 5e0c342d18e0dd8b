"""The keys that take a window through a weather file's hours, and open a layer by day."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from correlations import Films
from glazing import BuildUp, Gas, InputError, Window
from glazing.bulging import holds_pressure
from glazing.weather import ALBEDO
from workflows.study.cases import Season
from workflows.study.files import Files
from workflows.study.values import at
from workflows.study.window_keys import WindowKeys


def night_layers(keys: WindowKeys, layers: BuildUp) -> tuple[int, ...]:
    """Return the solids that are there only at night."""
    ends = sorted({0, len(layers.solids) - 1})
    chosen = {index for index, solid in enumerate(keys.solids or []) if solid.closed == "night"}
    if keys.closed == "night":
        if not (covers := {index for index in ends if not holds_pressure(layers.solids[index])}):
            raise InputError("closed needs a shutter, screen or shade as the first or last layer, as in shutter-60-4")
        chosen |= covers
    if inner := chosen - set(ends):
        raise InputError(f"solids {min(inner) + 1}: only the outermost and the innermost solid can be closed at night")
    if len(chosen) == len(layers.solids):
        raise InputError("closed: night would leave no pane by day")
    return tuple(sorted(chosen))


def by_day(window: Window, at_night: tuple[int, ...]) -> Window:
    """Return the middle of a window without these solids and their gaps."""
    first, last = int(0 in at_night), len(window.solids) - (len(window.solids) - 1 in at_night)
    return replace(
        window, solids=window.solids[first:last], gaps=window.gaps[first : last - 1], spacer=None, frame=None
    )


def _notes(keys: WindowKeys, window: Window, films: Films, season: Season) -> Iterator[str]:
    if films.follow_the_wind:
        yield "a season's wind is the file's, which is a mast's at 10 m; a sheltered window has less, and loses less"
    else:
        yield "these films do not follow the wind, so a season leaves the file's out"
    facing = f"faces {season.azimuth_deg:g}° from north and" if window.tilt_deg % 180 else "is level and"
    yield f"in a season the window {facing} is unshaded, over ground that reflects {ALBEDO:g}"
    if "indoor_c" not in vars(keys):
        yield f"the room is at {keys.indoor_c:g} °C in every hour"
    for index in season.at_night:
        yield f"in a season solid {index + 1} and its gap are there only in hours with no global radiation"
    for index in {0, len(window.solids) - 1} - set(season.at_night) if window.gaps else ():
        if not holds_pressure(window.solids[index]):
            yield f"solid {index + 1} is there by day too; closed: night opens it"
    if window.has_edges:
        yield "a season is that of the centre of the glass; the edge loses more, and fogs sooner"
    if window.bulges:
        yield "in a season the panes bulge with each hour's temperatures, but at one air pressure"


def season_of(
    keys: WindowKeys, window: Window, films: Films, at_night: tuple[int, ...], files: Files
) -> tuple[Season | None, list[str], list[str]]:
    """Return a window's season if it has one, with what was assumed and what looks like a slip."""
    if keys.weather is None:
        if given := [name for name in ("season", "azimuth_deg") if name in vars(keys)]:
            raise InputError(f"{given[0]} needs weather, which names an EPW file")
        return None, ["closed: night counts only with weather, so the layer is taken as closed"] * bool(at_night), []
    for index in at_night:
        if (gap := window.gaps_beside(index)[0]).gas != Gas() or gap.is_still:
            raise InputError(f"solid {index + 1} opens by day, so its gap can hold only air")
    with at("weather"):
        weather, notes, doubts = files.weather(keys.weather, keys.season)
    season = Season(weather, keys.azimuth_deg % 360, at_night)
    return season, [*notes, *_notes(keys, window, films, season)], doubts

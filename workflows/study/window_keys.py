"""A window's keys, and those that say how any case is simulated."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from cfd.cases import Method, Model, Sides, Solver
from glazing import Frame, InputError, Spacer
from glazing.layers import AIR_PRESSURES
from workflows.study import parts, plausibility
from workflows.study import values as v
from workflows.study.keys import Keys, Value, key
from workflows.study.parts import GapKeys, SolidKeys
from workflows.study.uncertainty import UNCERTAINTY

_OUTDOOR, _INDOOR = v.measured(plausibility.outdoor_c), v.measured(plausibility.indoor_c)

_WEATHER = (
    "outdoor_c",
    "indoor_c",
    "wind_m_s",
    "sky_c",
    "films",
    "outdoor_film_w_m2k",
    "indoor_film_w_m2k",
    "indoor_air_m_s",
    "weather",
)


def _build_up(value: Any) -> str:
    """Return the text of a build-up, unless YAML has taken its end for a comment, as it does from ` #2` on."""
    text = v.text(value)
    if not (comment := getattr(value, "comment", "")):
        return text
    ends_coated = re.search(r"(?i)(le|low\W*e|[\d\s][kiки]|[-/+x][kiки]\d+|e\s*=?\s*[\d.]+\)?)$", text)
    is_face = re.match(r"#\d{1,2}(?![\d.])" if ends_coated else r"#\d{1,2}\s*([-+/x×]\s*\d|(?i:low|le\b)|$)", comment)
    if is_face or (ends_coated and re.match(r"#\s+\d{1,2}\s*([-+/x×]\s*\d|$)", comment)):
        raise InputError(
            f"YAML takes {comment[:40]!r} for a comment, which leaves {text!r}. Put the whole build-up in quotes; or,"
            " if that is a comment, the part before it"
        )
    return text


def _sky(value: Any) -> Any:
    return "clear" if str(value).strip().lower() == "clear" else _OUTDOOR.read(value)


def _season(value: Any) -> str:
    """Return a season in its one spelling, such as `10-01 to 04-30`."""
    match = re.fullmatch(r"(?i)\s*(\d\d?)-(\d\d?)(?:\s*(?:to|–|\.\.)\s*|\s+-\s+)(\d\d?)-(\d\d?)\s*", v.text(value))
    try:
        ends = [date(2000, int(match[k]), int(match[k + 1])) for k in (1, 3)] if match else []
    except ValueError:
        ends = []
    if not ends:
        raise InputError(f"{v.text(value)!r} is no season; write two days as month-day, such as 10-01 to 04-30")
    return " to ".join(f"{end:%m-%d}" for end in ends)


def _degrees(value: Any) -> float:
    return v.number(re.sub(r"(?i)\s*(°|deg)$", "", value) if isinstance(value, str) else value)


def _air_pressure(value: Any) -> float:
    if not AIR_PRESSURES[0] <= (pascals := float(v.PRESSURE.read(value))) <= AIR_PRESSURES[1]:
        raise InputError(f"{pascals:g} Pa is no pressure of the air; write it as 101325, 1013hPa or 101.3kPa")
    return pascals


class MethodKeys(Keys):
    """How to simulate. A study and each of its cases take these keys, and a case's own come first."""

    model: str | None = key(v.choice(Model, "both"), "The flow model, auto by default; both is laminar and rans")
    solver: str | None = key(v.choice(Solver), "Of 2-D laminar flow, compiled by default")
    seed: int | None = key(v.bounded(0, ends=True, whole=True), "Of the noise that a march starts from, 0 by default")
    span: float | None = key(v.POSITIVE, "The period of a 3-D run in gap widths; between walls, a cavity's real width")
    sides: str | None = key(v.choice(Sides), "Of a 3-D run, periodic by default")

    def alone(self) -> Method:
        """Return the method of a case that stands in no study."""
        if self.model == "both":
            raise InputError("model: both makes two cases, so it needs a study")
        return Method.of(self)


class WindowKeys(MethodKeys):
    """A stack of layers in its weather."""

    id: str | None = key(v.ID, "The window's name in tables and figures", flags=None, sweeps=False)
    build_up: str | None = key(Value(_build_up, "text"), "The layers from outdoors, such as 4-16Ar-4LE", flags=None)
    solids: list[SolidKeys] | None = key(v.listed(v.nested(SolidKeys)), "The panes, from outdoors", flags=None)
    gaps: list[GapKeys] | None = key(v.listed(v.nested(GapKeys)), "The gaps between the solids", flags=None)
    idf: str | None = key(v.TEXT, "An EnergyPlus model that holds the layers", flags=None)
    construction: str | None = key(v.TEXT, "The window's name in that model", flags=None)
    gap_mm: float | None = key(v.GAP_MM, "Gives every gas gap this width")
    spacing_mm: float | None = key(v.GAP_MM, "Scales the gaps so that they add up to this")
    foil_position: float | None = key(v.bounded(0, 1, v.FRACTION.read), "The foil's place in its gaps, from outdoors")
    height_m: float | None = key(v.HEIGHT_M, "Of the visible glass, 1 by default; or as 4ft", flags=("--height",))
    tilt_deg: float = key(v.ANGLE, "From the horizontal; at 0 the indoor side is below", 90.0, ("--tilt",))
    outdoor_c: float = key(_OUTDOOR, "The outdoor air; or as 0F", -18.0, ("--outdoor",))
    indoor_c: float = key(_INDOOR, "The indoor air; or as 70F", 21.0, ("--indoor",))
    wind_m_s: float = key(v.SPEED, "The wind; or as 12mph", 5.5, ("--wind",))
    films: Any = key(v.choice("iso15099", "iso6946", "smirnov", "fixed"), "The surface films, ISO 15099's by default")
    outdoor_film_w_m2k: float | None = key(v.FILM, "A fixed film, radiation included", flags=("--outdoor-film",))
    indoor_film_w_m2k: float | None = key(v.FILM, "A fixed film, radiation included", flags=("--indoor-film",))
    indoor_air_m_s: float | None = key(v.SPEED, "The indoor air's speed, for the smirnov films")
    radiation: bool = key(v.FLAG, "false removes the long-wave exchange across the gaps", True)
    krol_correlation: str | None = key(v.WORD, "The gap correlation of Król's model")
    cfd: bool = key(v.FLAG, "false leaves this window to the 1-D models and the map", True, flags=None)
    spacer: Spacer | None = key(parts.SPACER, "aluminium, stainless, warm-edge, foam, or {conductivity: 0.3}")
    frame: Frame | None = key(
        parts.FRAME, "wood (the default with a spacer), none, {u_value: 1.1, width_mm: 90} or {section: ID}"
    )
    width_m: float | None = key(v.HEIGHT_M, "Of the visible glass, 1 by default", flags=("--width",))
    indoor_humidity_pct: float | None = key(
        v.HUMIDITY, "Relative, for fog on the indoor face", flags=("--humidity", "--indoor-humidity")
    )
    solar_w_m2: float = key(v.measured(plausibility.irradiance_w_m2), "The sun on the glass", 0.0, ("--solar",))
    incidence_deg: float = key(v.ANGLE, "The sun's angle from the normal", 0.0, ("--incidence",))
    pressure_pa: float | None = key(
        v.PRESSURE, "In the gaps, or round a sealed unit; or as 80kPa", flags=("--pressure",)
    )
    sky_c: float | str | None = key(
        Value(_sky, pattern=v.any_case("clear")),
        "The sky's radiant temperature, or clear for Swinbank's; by default the air's",
        flags=("--sky",),
    )
    outdoor_humidity_pct: float | None = key(v.HUMIDITY, "Over water, for dew outdoors", flags=("--outdoor-humidity",))
    overall_width_m: float | None = key(v.HEIGHT_M, "With the frame, for width_m", flags=("--overall-width",))
    overall_height_m: float | None = key(v.HEIGHT_M, "With the frame, for height_m", flags=("--overall-height",))
    gas: Any = key(parts.GAS, "Fills every sealed gas gap with this, as a gap's own key does")
    conditions: str | None = key(v.choice("nfrc", "en673"), "Sets the weather and the films to a standard's")
    uncertainty: Any = key(
        UNCERTAINTY, "Of the inputs: typical, none, or half-widths such as {gap_mm: 0.5}", sweeps=False
    )
    sealed_at_c: float | None = key(
        v.bounded(-50, 100, _INDOOR.read, ends=True), "Lets the panes bulge; 20 by default", flags=("--sealed-at",)
    )
    sealed_at_pa: float | None = key(
        Value(_air_pressure), "Lets the panes bulge; 101325 by default", flags=("--sealed-pressure",)
    )
    weather: str | None = key(v.TEXT, "An EPW or TMY3 file, or its zip; the window is solved for each hour too")
    season: str | None = key(Value(_season, "text"), "Month and day, as 10-01 to 04-30; by default the whole file")
    azimuth_deg: float = key(
        v.bounded(0, 360, _degrees, ends=True), "Where it faces, clockwise from north", 180.0, ("--azimuth",)
    )
    closed: str | None = key(parts.CLOSED, "night opens the shutter, screen or shade on either face by day")

    def check(self, entry: Mapping[str, Any], called: Callable[[str], str]) -> None:
        if self.conditions and (given := [name for name in _WEATHER if entry.get(name) is not None]):
            raise InputError(f"{called('conditions')} sets the weather and the films; leave out {called(given[0])}")
        #: The questions that the values raise only side by side.
        self.doubts = plausibility.bare_beside_us_units(entry, called)

"""A window's keys. A study file, a table, the command's flags and `panebench.window` all go through this one list.

It needs no pydantic, whose import would double the time of `panebench window`. Only nested keys bring that in.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, NamedTuple, get_args

from cfd.cases import Model, Sides, Solver
from glazing import Frame, InputError, Spacer
from workflows.study import plausibility, values

if TYPE_CHECKING:
    from workflows.study.parts import GapKeys, SolidKeys

Reader = Callable[[Any], Any]


class Key(NamedTuple):
    read: Reader
    description: str
    default: Any
    #: Shorter flags of `panebench window`, beside the one that has the key's own name. None: it has no flag.
    flags: tuple[str, ...] | None


def _key(read: Reader, description: str, default: Any = None, flags: tuple[str, ...] | None = ()) -> Any:
    return field(default=default, metadata={Key: Key(read, description, default, flags)})


def _measured(read: Reader) -> Reader:
    return lambda value: values.number(read(value))


def _nested(name: str) -> Reader:
    def read(value: Any) -> Any:
        from workflows.study import parts

        return parts.read_nested(name, value)

    return read


def _is_name(value: Any) -> bool:
    return isinstance(value, str) and not value.lstrip().startswith("{")


def _spacer(value: Any) -> Spacer | None:
    if _is_name(value):
        return None if values.word(value) == "none" else Spacer.of(value)
    return value if isinstance(value, Spacer) else _nested("spacer")(value)


def _frame(value: Any) -> Frame:
    return Frame.of(value) if _is_name(value) else value if isinstance(value, Frame) else _nested("frame")(value)


def _build_up(value: Any) -> str:
    """Return the text of a build-up, unless YAML has taken its end for a comment, as it does from ` #2` on."""
    text = values.text(value)
    comment = getattr(value, "comment", "")
    ends_coated = re.search(r"(?i)(le|low\W*e|[\d\s][kiки]|[-/+x][kiки]\d+|e\s*=?\s*[\d.]+\)?)$", text)
    is_face = re.match(r"#\d{1,2}(?![\d.])" if ends_coated else r"#\d{1,2}\s*([-+/x×]\s*\d|(?i:low|le\b)|$)", comment)
    if is_face or (ends_coated and re.match(r"#\s+\d{1,2}\s*([-+/x×]\s*\d|$)", comment)):
        raise InputError(
            f"YAML takes {comment[:40]!r} for a comment, which leaves {text!r}. Put the whole build-up in quotes; or,"
            " if that is a comment, the part before it"
        )
    return text


def _sky(value: Any) -> float | str:
    return "clear" if str(value).strip().lower() == "clear" else values.number(plausibility.outdoor_c(value))


_gap_mm, _length_m = _measured(plausibility.gap_mm), _measured(plausibility.height_m)
_speed, _angle = _measured(plausibility.speed_m_s), _measured(plausibility.tilt_deg)
_film, _humidity = _measured(plausibility.film_w_m2k), _measured(plausibility.humidity_pct)


@dataclass
class WindowKeys:
    """The values are in the units that the keys name."""

    id: str | None = _key(values.case_id, "The window's name in tables and figures", flags=None)
    build_up: str | None = _key(_build_up, "The layers from outdoors, such as 4-16Ar-4LE", flags=None)
    solids: list[SolidKeys] | None = _key(_nested("solids"), "The panes and sheets, from outdoors", flags=None)
    gaps: list[GapKeys] | None = _key(_nested("gaps"), "The gaps between the solids", flags=None)
    idf: str | None = _key(values.text, "An EnergyPlus model that holds the layers", flags=None)
    construction: str | None = _key(values.text, "The window's name in that model", flags=None)
    gap_mm: float | None = _key(_gap_mm, "Gives every gas gap this width")
    spacing_mm: float | None = _key(_gap_mm, "Scales the gaps so that they add up to this")
    foil_position: float | None = _key(values.bounded(0, 1), "The foil's place in its two gaps, from outdoors")
    height_m: float | None = _key(_length_m, "Of the visible glass, 1 by default; or as 4ft", flags=("--height",))
    tilt_deg: float = _key(_angle, "From the horizontal", 90.0, ("--tilt",))
    outdoor_c: float = _key(_measured(plausibility.outdoor_c), "The outdoor air; or as 0F", -18.0, ("--outdoor",))
    indoor_c: float = _key(_measured(plausibility.indoor_c), "The indoor air; or as 70F", 21.0, ("--indoor",))
    wind_m_s: float = _key(_speed, "The wind; or as 12mph", 5.5, ("--wind",))
    films: Any = _key(
        values.choice("iso15099", "iso6946", "smirnov", "fixed"), "iso15099 (the default), iso6946, smirnov or fixed"
    )
    outdoor_film_w_m2k: float | None = _key(_film, "A fixed film, radiation included", flags=("--outdoor-film",))
    indoor_film_w_m2k: float | None = _key(_film, "A fixed film, radiation included", flags=("--indoor-film",))
    indoor_air_m_s: float | None = _key(_speed, "The indoor air's speed, for the smirnov films")
    radiation: bool = _key(values.flag, "false removes the long-wave exchange across the gaps", True)
    krol_correlation: str | None = _key(values.word, "The gap correlation of Król's model")
    cfd: bool = _key(values.flag, "false leaves this window to the 1-D models and the map", True, flags=None)
    spacer: Spacer | None = _key(_spacer, "aluminium, stainless, warm-edge, foam, or {conductivity: 0.3, height_mm: 7}")
    frame: Frame | None = _key(_frame, "wood (the default with a spacer), none, or {u_value: 1.1, width_mm: 90}")
    width_m: float | None = _key(_length_m, "Of the visible glass, 1 by default", flags=("--width",))
    indoor_humidity_pct: float | None = _key(
        _humidity, "Relative, for fog on the indoor face", flags=("--humidity", "--indoor-humidity")
    )
    solar_w_m2: float = _key(_measured(plausibility.irradiance_w_m2), "The sun on the glass", 0.0, ("--solar",))
    incidence_deg: float = _key(_angle, "The sun's angle from the normal", 0.0, ("--incidence",))
    pressure_pa: float | None = _key(
        _measured(plausibility.pressure_pa), "In the gaps; or as 80kPa", None, ("--pressure",)
    )
    sky_c: float | str | None = _key(
        _sky, "The sky's radiant temperature, or clear for Swinbank's; by default the outdoor air's", flags=("--sky",)
    )
    outdoor_humidity_pct: float | None = _key(
        _humidity, "Relative, for dew on the outdoor face", flags=("--outdoor-humidity",)
    )
    overall_width_m: float | None = _key(_length_m, "With the frame, in place of width_m", flags=("--overall-width",))
    overall_height_m: float | None = _key(
        _length_m, "With the frame, in place of height_m", flags=("--overall-height",)
    )
    model: Any = _key(values.choice(*get_args(Model), "both"), f"The flow model: {', '.join(get_args(Model))}")
    solver: Any = _key(values.choice(*get_args(Solver)), "Of 2-D laminar flow: compiled (the default), fipy or both")
    seed: int | None = _key(values.whole_number, "Of the noise that a transient run starts from, 0 by default")
    span: float | None = _key(values.bounded(0), "The period of a 3-D run, in gap widths")
    sides: Any = _key(
        values.choice(*get_args(Sides)), "Of a 3-D run: periodic (the default), or walls at width_m apart"
    )
    #: No key: the questions that the values raise only side by side.
    doubts: Sequence[str] = ()


KEYS: dict[str, Key] = {item.name: item.metadata[Key] for item in fields(WindowKeys) if item.metadata}


def read_window_keys(entry: Mapping[str, Any], called: Callable[[str], str] = str) -> WindowKeys:
    """Return a window's keys, checked and in their own units. `called` gives a key's name in an error message."""
    if unknown := [name for name in entry if name not in KEYS]:
        raise InputError(values.unknown_key(unknown[0], list(KEYS)))
    checked = {}
    for name, value in entry.items():
        if value is None and KEYS[name].default is None:
            continue
        try:
            checked[name] = KEYS[name].read(value)
        except InputError as error:
            # A nested error starts with its own place, as in "solids 2: ...".
            raise InputError(str(error) if str(error).startswith(name) else f"{called(name)}: {error}") from None
    return WindowKeys(**checked, doubts=plausibility.bare_beside_us_units(entry, called))

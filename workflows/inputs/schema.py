"""The keys of a study file, and their validation. Units are as the user writes them."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable
from typing import Annotated, Any, Literal, TypeVar, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
    ValidationError,
    WrapValidator,
)

from cfd.cases import Lids, Model, Resolution, Solver
from glazing import BuildUp, InputError
from glazing.gases import GAS_NAMES
from glazing.readers.units import unit_of
from workflows.inputs import plausibility

_GAS_SYMBOLS = {"ar": "argon", "kr": "krypton", "xe": "xenon"}
#: As spreadsheets save them in other languages.
_FLAGS = dict.fromkeys(
    [
        "wahr",
        "vrai",
        "verdadero",
        "verdadeiro",
        "vero",
        "waar",
        "prawda",
        "pravda",
        "sant",
        "sand",
        "tosi",
        "igaz",
        "истина",
        "ja",
        "oui",
    ],
    True,
)
_FLAGS |= dict.fromkeys(
    [
        "falsch",
        "faux",
        "falso",
        "onwaar",
        "fałsz",
        "nepravda",
        "falskt",
        "falsk",
        "epätosi",
        "hamis",
        "ложь",
        "nein",
        "non",
    ],
    False,
)


def _number(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    value = value.strip().replace("−", "-")
    if "," in value:
        raise ValueError(f"{value!r} has a comma; write numbers with a decimal point and no thousands mark")
    return value


def _word(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _pair(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value, value]


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _built(value: Any, validate_text: Callable[[Any], Any]) -> Any:
    return value if isinstance(value, BuildUp) else validate_text(value)


Number = Annotated[float, BeforeValidator(_number), Field(allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
Celsius = Annotated[Number, BeforeValidator(plausibility.celsius)]
GapMm = Annotated[Number, BeforeValidator(plausibility.gap_mm)]
ThicknessMm = Annotated[Number, BeforeValidator(plausibility.thickness_mm)]
HeightM = Annotated[Number, BeforeValidator(plausibility.height_m)]
LengthM = Annotated[Number, BeforeValidator(plausibility.length_m)]
Speed = Annotated[Number, BeforeValidator(plausibility.speed_m_s)]
Film = Annotated[Positive, BeforeValidator(plausibility.film_w_m2k)]
Tilt = Annotated[Number, BeforeValidator(plausibility.tilt_deg)]
Flag = Annotated[bool, BeforeValidator(lambda value: _FLAGS.get(str(value).strip().lower(), value))]
Pair = Annotated[tuple[Number, Number], BeforeValidator(_pair)]
Word = BeforeValidator(_word)
Listed = BeforeValidator(_listed)
Id = Annotated[str, Field(min_length=1, max_length=200, pattern=r"^[^\x00-\x1f]*$")]
ModelChoice = Annotated[Literal[Model, "both"], Word]
#: A name, a mixture as text ("argon 0.9 + air 0.1"), or a mapping of fractions.
GasSpec = Annotated[
    dict[str, Number], BeforeValidator(lambda value: _gas_fractions(value) if isinstance(value, str) else value)
]


def _gas_fractions(text: str) -> dict[str, float]:
    """argon; argon 0.9 + air 0.1; 90 % Ar + 10 % air. A name that is unknown is kept whole, for its message."""
    fractions: dict[str, float] = {}
    for part in text.lower().replace(",", ".").split("+"):
        number = r"(\d*\.?\d+)\s*(%?)"
        named = "|".join([*GAS_NAMES, *_GAS_SYMBOLS])
        if found := re.fullmatch(rf"\s*({named}|[a-z]\w*\b)[\s:=]*(?:{number})?\s*", part):
            name, share, percent = found.groups()
        elif found := re.fullmatch(rf"\s*{number}\s*([a-z]\w*)\s*", part):
            share, percent, name = found.groups()
        else:
            raise ValueError(f"{text!r} is not a gas; write argon, or argon 0.9 + air 0.1")
        name = _GAS_SYMBOLS.get(name, name)
        fractions[name] = fractions.get(name, 0) + float(share or 1) / (100 if percent else 1)
    return fractions


class Keys(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, str_strip_whitespace=True, defer_build=True)


class MethodKeys(Keys):
    """Where a case leaves one out, the study's holds."""

    model: ModelChoice | None = None
    solver: Annotated[Solver, Word] | None = None
    seed: Annotated[int, Field(ge=0)] | None = None
    span: Positive | None = None


class ScalesKeys(Keys):
    gap_mm: GapMm
    hot_c: Celsius
    cold_c: Celsius
    conductivity: Positive | None = None


class PublishedKeys(Keys):
    quantity: Literal[
        "nusselt", "nusselt_mid_height", "nusselt_radiative", "period", "peak_u_centreline", "peak_v_mid_height"
    ] = "nusselt"
    value: Positive | None = None
    correlation: str | None = None
    precision: Annotated[Number, Field(ge=0)] = 0.0
    tolerance_pct: Positive
    source: str = ""


class CavityKeys(MethodKeys):
    id: Id | None = None
    rayleigh: Number | None = None
    aspect_ratio: Number | None = None
    prandtl: Number | None = None
    gap_mm: GapMm | None = None
    height_m: HeightM | None = None
    hot_c: Celsius | None = None
    cold_c: Celsius | None = None
    gas: GasSpec | None = None
    tilt_deg: Tilt = 90.0
    lids: Annotated[Lids, Word] = "adiabatic"
    emissivity: Pair | None = None
    lid_emissivity: Number | None = None
    scales: ScalesKeys | None = None
    profiles: Annotated[str, Field(pattern=r"^\w+$")] | None = None
    published: Annotated[list[PublishedKeys], Listed] = []


class SolidKeys(Keys):
    material: Annotated[Literal["glass", "foil", "screen", "shutter"], Word] | None = None
    file: str | None = None
    flipped: Flag = False
    thickness_mm: ThicknessMm | None = None
    conductivity: Number | None = None
    emissivity: Pair | None = None
    ir_transmittance: Number | None = None
    refractive_index: Number | None = None
    extinction_per_m: Number | None = None


class GapKeys(Keys):
    width_mm: GapMm
    gas: GasSpec = {"air": 1.0}


class WindowKeys(MethodKeys):
    id: Id | None = None
    #: A paper's audit may give layers that it has built already.
    build_up: Annotated[Any, GetPydanticSchema(lambda _, schema: schema(str | None)), WrapValidator(_built)] = None
    solids: list[SolidKeys] | None = None
    gaps: list[GapKeys] | None = None
    idf: str | None = None
    construction: str | None = None
    gap_mm: GapMm | None = None
    spacing_mm: GapMm | None = None
    foil_position: Annotated[Number, Field(gt=0, lt=1)] | None = None
    height_m: HeightM = 1.0
    tilt_deg: Tilt = 90.0
    outdoor_c: Annotated[Number, BeforeValidator(plausibility.outdoor_c)] = -18.0
    indoor_c: Annotated[Number, BeforeValidator(plausibility.indoor_c)] = 21.0
    wind_m_s: Speed = 5.5
    films: Annotated[Literal["iso15099", "iso6946", "smirnov", "fixed"], Word] | None = None
    outdoor_film_w_m2k: Film | None = None
    indoor_film_w_m2k: Film | None = None
    indoor_air_m_s: Speed | None = None
    radiation: Flag = True
    krol_correlation: Annotated[str, Word] | None = None
    cfd: Flag = True


class ReferenceRowKeys(Keys):
    id: Id | None = None
    rayleigh: Number | None = None
    aspect_ratio: Number | None = None
    prandtl: Number = 0.71
    tilt_deg: Tilt = 90.0
    nusselt: Positive | None = None
    u_value: Positive | None = None
    uncertainty: Annotated[Number, Field(ge=0)] | None = None


class ProfileKeys(Keys):
    #: One folder must exist. Of several, the first that exists is used, and none need.
    folder: Annotated[list[str], Listed]
    leave_out_mm: dict[str, list[Number]] = {}


class StudyKeys(MethodKeys):
    name: str | None = None
    title: str = ""
    resolution: Annotated[Resolution, Word] = "standard"
    cfd: Flag = True
    fields: Flag = True
    map: Flag = False
    cavities: Any = None
    windows: Any = None
    gap_correlations: Annotated[list[Annotated[str, Word]], Listed] = []
    correlations: Annotated[list[str], Listed] = []
    references: Annotated[list[str], Listed] = []
    measured_profiles: (
        Annotated[ProfileKeys, BeforeValidator(lambda value: value if isinstance(value, dict) else {"folder": value})]
        | None
    ) = None
    paper: dict[str, Any] | None = None
    encoding: str | None = None
    decimal_mark: Literal[".", ","] | None = None


K = TypeVar("K", bound=Keys)


def _stem(key: str) -> str:
    """Without the unit at its end."""
    return re.sub(r"_(m_s|km_h|mph|w_m2k|[cfk]|[cm]?m|in|inch|inches|ft|feet|deg|degrees|pct)$", "", key.lower())


def unknown_key(key: str, known: list[str]) -> str:
    """A guess is offered only where it is sure: a wrong one would put the value under another quantity or unit."""
    stems = {_stem(name): name for name in known}
    if not (close := difflib.get_close_matches(_stem(key), stems, 1, 0.78)):
        return f"unknown key {key!r}; choose from {', '.join(known)}"
    name, own_unit = stems[close[0]], key.lower().removeprefix(_stem(key))
    if own_unit and unit_of(name) not in (None, own_unit):
        return f"unknown key {key!r}; there is {name!r}, in another unit. Its values may name theirs, as in 70F or 3ft"
    return f"unknown key {key!r}; did you mean {name!r}?"


def _keys_at(keys: type[BaseModel], path: tuple[int | str, ...]) -> list[str]:
    for step in path:
        pending = [keys.model_fields[step].annotation] if isinstance(step, str) and step in keys.model_fields else []
        while pending:
            kind = pending.pop()
            if isinstance(kind, type) and issubclass(kind, BaseModel):
                keys = kind
            pending += get_args(kind)
    return list(keys.model_fields)


def validate(keys: type[K], entry: Any) -> K:
    """Raises an `InputError` that names the key and the cause."""
    if not isinstance(entry, dict):
        raise InputError(f"expected keys and values, such as {{key: value}}, but found {str(entry)[:60]!r}")
    try:
        return keys.model_validate(entry)
    except ValidationError as error:
        # A misspelt key also makes the right one missing, and is the more useful news.
        problem = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
    path = problem["loc"]
    if problem["type"] == "extra_forbidden":
        path, cause = path[:-1], unknown_key(str(path[-1]), _keys_at(keys, path[:-1]))
    elif problem["type"] == "missing":
        cause = "this value is missing"
    elif problem["type"] == "value_error":
        cause = problem["msg"].removeprefix("Value error, ")
    else:
        found = "nothing" if problem["input"] is None else repr(problem["input"])[:60]
        cause = f"{problem['msg'][0].lower()}{problem['msg'][1:]} (found {found})"
    where = " ".join(str(step + 1 if isinstance(step, int) else step) for step in path)
    raise InputError(f"{where}: {cause}" if where else cause)

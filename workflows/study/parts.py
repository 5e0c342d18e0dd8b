"""The keys of a window's parts: solids, gaps, gases, spacers and frames."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from glazing import Frame, Gas, InputError, Openings, Pillars, Slats, Spacer, Species
from glazing.edges import FrameMaterial
from glazing.gases import SPECIES
from glazing.materials import MATERIALS
from workflows.study import plausibility
from workflows.study import values as v
from workflows.study.keys import REQUIRED, Keys, Value, key

VACUUM = "vacuum"
_GAS_SYMBOLS = {"ar": "argon", "kr": "krypton", "xe": "xenon"}
_COEFFICIENTS = v.listed(v.NUMBER, 1, 3)


class CustomGasKeys(Keys):
    """A gas of your own. Each property is a + b T + c T², in SI with T in K."""

    name: str = key(v.ID, "In tables and figures", "custom")
    conductivity: list[float] = key(_COEFFICIENTS, "One to three coefficients", REQUIRED)
    viscosity: list[float] = key(_COEFFICIENTS, "One to three coefficients", REQUIRED)
    heat_capacity: list[float] = key(_COEFFICIENTS, "One to three coefficients", REQUIRED, aliases=("specific_heat",))
    molar_mass: float = key(v.NUMBER, "In g/mol", REQUIRED, aliases=("molecular_weight",))

    def built(self) -> Gas:
        a, b, c = (tuple([*row, 0.0, 0.0][:3]) for row in (self.conductivity, self.viscosity, self.heat_capacity))
        return Gas.of(Species(self.name, a, b, c, self.molar_mass))  # type: ignore[arg-type]


class SpacerKeys(Keys):
    """A spacer of your own, as two boxes."""

    conductivity: float = key(v.CONDUCTIVITY, "Of the upper box, in W/(m K)", REQUIRED)
    height_mm: float = key(v.THICKNESS_MM, "Of that box", 7.0)
    sealant_mm: float = key(v.SIZE_MM, "The sealant under it", 3.0)

    def built(self) -> Spacer:
        return Spacer(self.conductivity, self.height_mm / 1e3, self.sealant_mm / 1e3)


class FrameKeys(Keys):
    """A frame of your own, as a block."""

    u_value: float = key(v.FILM, "The frame's own U, in W/(m² K)")
    width_mm: float = key(v.THICKNESS_MM, "From the wall to the sight line")
    material: Any = key(v.choice(FrameMaterial), "For ISO 10077-1's default ψ")
    section: str | None = key(v.ID, "A section of the study, which gives both")

    def check(self, entry: Mapping[str, Any], called: Callable[[str], str]) -> None:
        for name in ("u_value", "width_mm"):
            if (getattr(self, name) is None) != bool(self.section):
                raise InputError(f"{name}: " + ("the section gives this" if self.section else "this value is missing"))

    def built(self) -> Frame | FrameKeys:
        """Return the frame; or these keys, if it has to wait for its section."""
        return self if self.section else Frame(self.u_value, self.width_mm / 1e3, self.material)


class OpeningKeys(Keys):
    """The slots round a layer."""

    top: float = key(v.SIZE_MM, "The top slot's width", 0.0)
    bottom: float = key(v.SIZE_MM, "The bottom slot's width", 0.0)
    left: float = key(v.SIZE_MM, "The left slot's width", 0.0)
    right: float = key(v.SIZE_MM, "The right slot's width", 0.0)

    def built(self) -> Openings:
        return Openings(self.top / 1e3, self.bottom / 1e3, self.left / 1e3, self.right / 1e3)


class SlatKeys(Keys):
    """Flat, level slats."""

    width_mm: float = key(v.THICKNESS_MM, "Of one slat", REQUIRED)
    pitch_mm: float = key(v.THICKNESS_MM, "From one to the next", REQUIRED)
    angle_deg: float = key(v.ANGLE, "0 is open, and a positive angle lifts the outdoor edge", 0.0)

    def built(self) -> Slats:
        return Slats(self.width_mm / 1e3, self.pitch_mm / 1e3, self.angle_deg)


class PillarKeys(Keys):
    """What holds a vacuum open."""

    radius_mm: float = key(v.THICKNESS_MM, "Of one pillar", REQUIRED)
    pitch_mm: float = key(v.THICKNESS_MM, "From one to the next", REQUIRED)
    conductivity: float = key(v.CONDUCTIVITY, "In W/(m K)", REQUIRED)

    def built(self) -> Pillars:
        return Pillars(self.radius_mm / 1e3, self.pitch_mm / 1e3, self.conductivity)


def parsed(value: Any) -> Any:
    """Return {key: value} as a mapping, if it is the text of a table's cell or of a flag."""
    if not (isinstance(value, str) and value.lstrip().startswith(("{", "[{"))):
        return value
    from workflows.study.document import parse_yaml

    return parse_yaml(value, "this value")


def _named_or_built(keys: Any, kind: type, named: Callable[[str], Any], pattern: str) -> Value:
    """Return the kind of a part that is given by its name, by its keys, or from Python as it is."""

    def read(given: Any) -> Any:
        value = parsed(given)
        return (
            value if isinstance(value, kind) else named(value) if isinstance(value, str) else keys.read(value).built()
        )

    return Value(read, "text", keys=keys, pattern=rf"^\s*(\{{|({v.any_case(pattern)})\s*$)")


def _gas_fractions(text: str) -> dict[str, float]:
    """Return the fractions in `argon 0.9 + air 0.1` or `90 % Ar`. What per cents leave over is air."""
    fractions: dict[str, float] = {}
    for part in text.lower().replace(",", ".").split("+"):
        number = r"(\d*\.?\d+)\s*(%?)"
        named = "|".join([*SPECIES, *_GAS_SYMBOLS])
        if match := re.fullmatch(rf"\s*({named}|[a-z]\w*\b)[\s:=]*(?:{number})?\s*", part):
            name, share, percent = match.groups()
        elif match := re.fullmatch(rf"\s*{number}\s*([a-z]\w*)\s*", part):
            share, percent, name = match.groups()
        else:
            raise InputError(f"{text!r} is not a gas; write argon, or argon 0.9 + air 0.1")
        name = _GAS_SYMBOLS.get(name, name)
        fractions[name] = fractions.get(name, 0) + float(share or 1) / (100 if percent else 1)
    if "%" in text and "air" not in fractions and 0 < (rest := round(1 - sum(fractions.values()), 12)) < 1:
        fractions["air"] = rest
    return fractions


def is_custom_gas(value: Any) -> bool:
    return isinstance(value, dict) and bool({"conductivity", "viscosity", "molar_mass"} & value.keys())


def _gas(given: Any) -> Gas | str:
    if is_custom_gas(value := parsed(given)):
        return CustomGasKeys.read(value).built()
    if not isinstance(value, str):
        return value if isinstance(value, Gas) else Gas.of(v.mapping(v.FRACTION).read(value))
    return VACUUM if v.word(value) == VACUUM else Gas.of(_gas_fractions(value))


GAS = Value(_gas, "any")
GASES = "air, argon, krypton, xenon, sf6, co2, a mixture such as argon 0.9 + air 0.1, or a gas of your own"
SPACER = _named_or_built(
    SpacerKeys,
    Spacer,
    lambda name: None if v.word(name) == "none" else Spacer.of(name),
    ("none|alumini?um|stainless([ _-]steel)?|warm[ _-]edge|foam"),
)
FRAME = _named_or_built(FrameKeys, Frame, Frame.of, ("wood|none"))


CLOSED = v.choice("always", "night")


class SolidKeys(Keys):
    """A pane, foil, shade, blind or shutter."""

    material: str | None = key(v.choice(*MATERIALS), "Typical values, which the other keys change")
    file: str | None = key(v.TEXT, "An Optics, IGSDB or similar file of one pane")
    flipped: bool = key(v.FLAG, "true turns its back outdoors", False)
    thickness_mm: float | None = key(v.THICKNESS_MM, "Of the layer, or of one slat")
    conductivity: float | None = key(v.CONDUCTIVITY, "In W/(m K)")
    emissivity: tuple[float, float] | None = key(v.pair(v.FRACTION), "Of the outdoor and the indoor face")
    ir_transmittance: float | None = key(v.FRACTION, "For long-wave radiation")
    refractive_index: float | None = key(v.NUMBER, "For sunlight, with extinction_per_m")
    extinction_per_m: float | None = key(v.NUMBER, "For sunlight, with refractive_index")
    solar_transmittance: float | None = key(v.FRACTION, "At normal incidence")
    solar_reflectance: tuple[float, float] | None = key(v.pair(v.FRACTION), "Of the outdoor and the indoor face")
    visible_transmittance: float | None = key(v.FRACTION, "At normal incidence")
    visible_reflectance: tuple[float, float] | None = key(v.pair(v.FRACTION), "Of the outdoor and the indoor face")
    openings_mm: OpeningKeys | None = key(v.nested(OpeningKeys), "The slots round the layer")
    open_fraction: float | None = key(v.FRACTION, "The share of its face that is holes")
    slats: SlatKeys | None = key(v.nested(SlatKeys), "Makes it a blind")
    closed: str | None = key(CLOSED, "night: in a season, it and its gap are there only in hours without radiation")

    def check(self, entry: Mapping[str, Any], called: Callable[[str], str]) -> None:
        self._has_one_emissivity = isinstance(entry.get("emissivity"), str | float | int)

    def doubts(self) -> Iterator[str]:
        """Yield the questions that a build-up would ask of this solid."""
        if self.material or self.file or self.thickness_mm is None:
            return
        if self._has_one_emissivity and self.emissivity and self.emissivity[0] < 0.5 and self.thickness_mm >= 1.5:
            value = f"{self.emissivity[0]:g}"
            yield f"emissivity {value} coats both faces. For one, write [{value}, 0.84] or [0.84, {value}]"
        if self.conductivity is None and (doubt := plausibility.pane_doubt(self.thickness_mm)):
            yield f"{doubt}. If it is meant, give it a material or a conductivity"


class GapKeys(Keys):
    """The space between two solids."""

    width_mm: float = key(v.GAP_MM, "Between its faces", REQUIRED)
    gas: Any = key(GAS, f"{GASES}; or vacuum")
    pressure_pa: float | None = key(v.PRESSURE, "In place of the window's")
    pillars: PillarKeys | None = key(v.nested(PillarKeys), "What holds a vacuum open")

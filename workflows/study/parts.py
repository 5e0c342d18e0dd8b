"""The keys of a window's parts: solids, gaps, gases, spacers and frames."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AliasChoices, BeforeValidator, Field, model_validator

from glazing import Frame, Gas, InputError, Openings, Pillars, Slats, Spacer, Species
from glazing.edges import FrameMaterial
from glazing.gases import SPECIES
from workflows.study import plausibility
from workflows.study.document import parse_yaml
from workflows.study.validation import (
    Film,
    Flag,
    GapMm,
    Keys,
    Listed,
    Number,
    Pair,
    Pressure,
    ThicknessMm,
    Word,
    validate,
)

VACUUM = "vacuum"
#: A list under one of these is one value, and no sweep: a pair of faces.
PAIRS = ("emissivity", "solar_reflectance", "visible_reflectance")
_GAS_SYMBOLS = {"ar": "argon", "kr": "krypton", "xe": "xenon"}
Conductivity = Annotated[Number, BeforeValidator(plausibility.conductivity)]
SizeMm = Annotated[Number, BeforeValidator(plausibility.size_mm)]
Coefficients = Annotated[list[Number], Listed, Field(min_length=1, max_length=3)]


class CustomGasKeys(Keys):
    name: Annotated[str, Field(min_length=1, max_length=60)] = "custom"
    conductivity: Coefficients
    viscosity: Coefficients
    heat_capacity: Coefficients = Field(validation_alias=AliasChoices("heat_capacity", "specific_heat"))
    molar_mass: Number = Field(validation_alias=AliasChoices("molar_mass", "molecular_weight"))


class SpacerKeys(Keys):
    conductivity: Conductivity
    height_mm: ThicknessMm = 7.0
    sealant_mm: SizeMm = 3.0


class FrameKeys(Keys):
    u_value: Film
    width_mm: ThicknessMm
    material: Annotated[FrameMaterial, Word] | None = None


class OpeningKeys(Keys):
    top: SizeMm = 0.0
    bottom: SizeMm = 0.0
    left: SizeMm = 0.0
    right: SizeMm = 0.0

    def built(self) -> Openings:
        return Openings(self.top / 1e3, self.bottom / 1e3, self.left / 1e3, self.right / 1e3)


class SlatKeys(Keys):
    width_mm: ThicknessMm
    pitch_mm: ThicknessMm
    angle_deg: Number = 0.0

    def built(self) -> Slats:
        return Slats(self.width_mm / 1e3, self.pitch_mm / 1e3, self.angle_deg)


class PillarKeys(Keys):
    radius_mm: ThicknessMm
    pitch_mm: ThicknessMm
    conductivity: Number

    def built(self) -> Pillars:
        return Pillars(self.radius_mm / 1e3, self.pitch_mm / 1e3, self.conductivity)


def _reading(read: Callable[[Any], Any]) -> BeforeValidator:
    """Return a validator that also takes {key: value} as text, from a table's cell or a flag."""

    def parsed(value: Any) -> Any:
        is_mapping = isinstance(value, str) and value.lstrip().startswith("{")
        return None if value is None else read(parse_yaml(value, Path("this value")) if is_mapping else value)

    return BeforeValidator(parsed)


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


class _Fractions(Keys):
    fractions: dict[str, Number]


def _gas(value: Any) -> Gas | str:
    if is_custom_gas(value):
        keys = validate(CustomGasKeys, value)
        a, b, c = (tuple([*row, 0.0, 0.0][:3]) for row in (keys.conductivity, keys.viscosity, keys.heat_capacity))
        return Gas.of(Species(keys.name, a, b, c, keys.molar_mass))  # type: ignore[arg-type]
    if isinstance(value, str) and value.strip().lower() == VACUUM:
        return VACUUM
    return Gas.of(
        _gas_fractions(value) if isinstance(value, str) else validate(_Fractions, {"fractions": value}).fractions
    )


def _spacer(value: Any) -> Spacer:
    keys = validate(SpacerKeys, value)
    return Spacer(keys.conductivity, keys.height_mm / 1e3, keys.sealant_mm / 1e3)


def _frame(value: Any) -> Frame:
    keys = validate(FrameKeys, value)
    return Frame(keys.u_value, keys.width_mm / 1e3, keys.material)


#: It is built as it is read: a `Gas`, `VACUUM` or None.
GasSpec = Annotated[Any, _reading(_gas)]


class SolidKeys(Keys):
    material: Annotated[Literal["glass", "foil", "screen", "shutter", "acrylic", "shade", "blind"], Word] | None = None
    file: str | None = None
    flipped: Flag = False
    thickness_mm: ThicknessMm | None = None
    conductivity: Conductivity | None = None
    emissivity: Pair | None = None
    ir_transmittance: Number | None = None
    refractive_index: Number | None = None
    extinction_per_m: Number | None = None
    solar_transmittance: Number | None = None
    solar_reflectance: Pair | None = None
    visible_transmittance: Number | None = None
    visible_reflectance: Pair | None = None
    openings_mm: OpeningKeys | None = None
    open_fraction: Number | None = None
    slats: SlatKeys | None = None
    _has_one_emissivity: bool = False

    @model_validator(mode="wrap")
    @classmethod
    def _note_one_emissivity(cls, given: Any, validated: Callable[[Any], SolidKeys]) -> SolidKeys:
        keys = validated(given)
        keys._has_one_emissivity = isinstance(given, dict) and isinstance(given.get("emissivity"), str | float | int)
        return keys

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
    width_mm: GapMm
    gas: GasSpec = None
    pressure_pa: Pressure | None = None
    pillars: PillarKeys | None = None


class NestedKeys(Keys):
    """The keys of a window whose values have keys of their own."""

    solids: list[SolidKeys] | None = None
    gaps: list[GapKeys] | None = None
    spacer: Annotated[Any, _reading(_spacer)] = None
    frame: Annotated[Any, _reading(_frame)] = None


def read_nested(name: str, value: Any) -> Any:
    return getattr(validate(NestedKeys, {name: value}), name)

"""The keys of a study file. Units are as the user writes them."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from cfd.cases import Lids, Model, Resolution, Sides, Solver
from glazing import InputError
from glazing.readers.units import is_bare
from workflows.judge.adequacy import DEFAULT_TOLERANCE_PCT
from workflows.study import plausibility, values
from workflows.study.parts import GasSpec
from workflows.study.validation import (
    Celsius,
    Film,
    Flag,
    GapMm,
    HeightM,
    Id,
    Keys,
    Listed,
    Number,
    Pair,
    Positive,
    Pressure,
    Tilt,
    Word,
)

ModelChoice = Annotated[Literal[Model, "both"], Word]


class MethodKeys(Keys):
    """The keys that say how to simulate. Where a case leaves one out, the study's applies."""

    model: ModelChoice | None = None
    solver: Annotated[Solver, Word] | None = None
    seed: Annotated[int, Field(ge=0)] | None = None
    span: Positive | None = None
    sides: Annotated[Sides, Word] | None = None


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
    precision_pct: Annotated[Number, Field(ge=0)] = 0.0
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
    gas: GasSpec = None
    pressure_pa: Pressure | None = None
    tilt_deg: Tilt = 90.0
    lids: Annotated[Lids, Word] = "adiabatic"
    emissivity: Pair | None = None
    lid_emissivity: Number | None = None
    scales: ScalesKeys | None = None
    profiles: Annotated[str, Field(pattern=r"^\w+$")] | None = None
    published: Annotated[list[PublishedKeys], Listed] = []


class ReferenceRowKeys(Keys):
    id: Id | None = None
    rayleigh: Number | None = None
    aspect_ratio: Number | None = None
    prandtl: Number = 0.71
    tilt_deg: Tilt = 90.0
    lids: Annotated[Lids, Word] | None = None
    nusselt: Positive | None = None
    u_value: Film | None = None
    uncertainty: Annotated[Number, Field(ge=0)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _absolute_uncertainty(cls, row: Any) -> Any:
        """Read an uncertainty in per cent of the value, or with a U-value's unit."""
        given = row.get("uncertainty")
        if not isinstance(given, str):
            return row
        u_value = plausibility.film_w_m2k(row.get("u_value"))
        if given.strip().endswith("%"):
            value = values.number(row.get("nusselt") if u_value is None else u_value)
            return {**row, "uncertainty": value * values.number(given.strip()[:-1]) / 100}
        if is_bare(given) and "btu" in str(row.get("u_value")).lower():
            raise InputError(f"uncertainty {given} stands beside a U in Btu; give it its unit too, or write it in %")
        return row if u_value is None else {**row, "uncertainty": plausibility.film_w_m2k(given)}


class ProfileKeys(Keys):
    #: One folder must exist. Of several, the first that exists is used, and none need.
    folder: Annotated[list[str], Listed]
    leave_out_mm: dict[str, list[Number]] = {}


class StudyKeys(MethodKeys):
    name: str | None = None
    title: str = ""
    resolution: Annotated[Resolution, Word] = "standard"
    tolerance_pct: Annotated[float, BeforeValidator(values.tolerance_pct)] = DEFAULT_TOLERANCE_PCT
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


class PaperKeys(Keys):
    """The base of a paper's inputs, as a study's `paper` key gives them."""

    name: str

    def assumptions(self) -> list[str]:
        """Return a sentence for every input that the paper leaves out."""
        raise NotImplementedError

"""The keys of a study file. Units are as the user writes them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, GetPydanticSchema, WrapValidator

from cfd.cases import Lids, Model, Resolution, Solver
from glazing import BuildUp
from workflows.inputs import plausibility
from workflows.inputs.parts import FrameSpec, GapKeys, GasSpec, SolidKeys, SpacerSpec
from workflows.inputs.validation import (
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
    Speed,
    Tilt,
    Word,
)

ModelChoice = Annotated[Literal[Model, "both"], Word]


def _built(value: Any, validate_text: Callable[[Any], Any]) -> Any:
    return value if isinstance(value, BuildUp) else validate_text(value)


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
    gas: GasSpec = None
    pressure_pa: Pressure | None = None
    tilt_deg: Tilt = 90.0
    lids: Annotated[Lids, Word] = "adiabatic"
    emissivity: Pair | None = None
    lid_emissivity: Number | None = None
    scales: ScalesKeys | None = None
    profiles: Annotated[str, Field(pattern=r"^\w+$")] | None = None
    published: Annotated[list[PublishedKeys], Listed] = []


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
    spacer: SpacerSpec = None
    frame: FrameSpec = None
    width_m: HeightM | None = None
    indoor_humidity_pct: Annotated[Number, BeforeValidator(plausibility.humidity_pct)] | None = None
    solar_w_m2: Annotated[Number, BeforeValidator(plausibility.irradiance_w_m2)] = 0.0
    incidence_deg: Tilt = 0.0
    pressure_pa: Pressure | None = None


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

"""Król 2009: the inputs, and what the text leaves out."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from workflows.study.schema import PaperKeys
from workflows.study.validation import (
    Celsius,
    GapMm,
    HeightM,
    Listed,
    Number,
    Speed,
    ThicknessMm,
)


class Inputs(PaperKeys):
    outdoor_c: Celsius = -20.0
    indoor_c: Celsius = 20.0
    height_m: HeightM = 1.0
    wind_m_s: Speed = 5.5
    pane_mm: ThicknessMm = 4.0
    correlation: str = "elsherbiny"
    foil_emissivity: Number = 0.12
    foil_ir_transmittance: Number = 0.8
    cfd_spacings_mm: Annotated[list[GapMm], Listed, Field(min_length=1)] = [16.0, 22.0, 28.0]
    cfd_foil_positions: Annotated[list[Annotated[Number, Field(gt=0, lt=1)]], Listed] = [0.35, 0.65]
    widest_mm: Annotated[GapMm, Field(ge=30, le=200)] = 50.0
    #: For the cases with radiation. None: as `cfd_spacings_mm`.
    cfd_real_spacings_mm: Annotated[list[GapMm], Listed, Field(min_length=1)] | None = None

    def assumptions(self) -> list[str]:
        return [
            (
                f"The paper gives no temperatures, height or pane thickness: {self.outdoor_c:g} and {self.indoor_c:g}"
                f" °C, {self.height_m:g} m and {self.pane_mm:g} mm of glass with conductivity 1 W/(m K) are assumed."
            ),
            (
                f"It cites a textbook for its gap correlation and prints none: {self.correlation} is used, with ISO"
                " 15099's air."
            ),
            "It cites ISO 6946 for the films without values: 0.04 and 0.13 m² K/W are used.",
            (
                "Its equations have no radiation across the gap. The 'printed' cases follow that, in the CFD too; the"
                " paper does not describe its FLUENT set-up."
            ),
            (
                f"The 'real' cases add radiation, with ISO 15099's films at {self.wind_m_s:g} m/s, glass of emissivity"
                f" 0.84, and a 0.05 mm foil of emissivity {self.foil_emissivity:g} and transmittance"
                f" {self.foil_ir_transmittance:g}."
            ),
            (
                "It gives no optical data: glass has index 1.526 and extinction 29 /m, and the foil index 1.51 and no"
                " absorption."
            ),
        ]

"""Smirnov, Tyutikov and Zakharov: the inputs, and what the text leaves out."""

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
    Positive,
)

#: The wind of their measurements, and the temperature difference that is assumed where they give none.
CHAMBER_WIND, USUAL_DIFFERENCE = 3.0, 40.0


class Inputs(PaperKeys):
    build_up: str = "4M1x10x4M1x10x4M1"
    screen_emissivity: Annotated[Number, Field(ge=0, le=1)] = 0.05
    screen_gap_mm: GapMm = 10.0
    indoor_c: Celsius = 20.0
    height_m: HeightM = 1.0
    cfd_differences_k: Annotated[list[Positive], Listed, Field(min_length=1)] = [10.0, 20.0, 40.0, 60.0]

    def assumptions(self) -> list[str]:
        return [
            (
                "The paper gives no emissivity, thickness or height: the screens have emissivity"
                f" {self.screen_emissivity:g} and are 0.5 mm thick, the glass has 0.84, and the window is"
                f" {self.height_m:g} m high."
            ),
            "Every gap is sealed. Real screens may leak.",
            (
                "It does not print its gap or film correlations. ISO 15099's are used, and its own film terms where the"
                " id says indoor."
            ),
            (
                "It does not say where screens go between the panes: they are put in the outer gap, each with a gap of"
                " its own."
            ),
            (
                f"It gives no conditions for its gap resistances: {USUAL_DIFFERENCE:g} K and {CHAMBER_WIND:g} m/s are"
                " assumed."
            ),
        ]

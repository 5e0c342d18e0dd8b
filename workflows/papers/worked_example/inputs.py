"""The worked example: the inputs, and what the text leaves out."""

from __future__ import annotations

from glazing import ZERO_CELSIUS
from workflows.study.schema import PaperKeys
from workflows.study.validation import (
    Celsius,
    GapMm,
    HeightM,
    Number,
    Positive,
)

GRAVITY = 9.8


class Inputs(PaperKeys):
    gap_mm: GapMm = 1.0
    height_m: HeightM = 1.0
    area_m2: Positive = 1.0
    hot_c: Celsius = 20.0
    cold_c: Celsius = 0.0
    emissivity: Positive = 0.92
    transmittance: Number = 0.9
    reflectance: Number = 0.02
    conductivity: Positive = 0.0263
    kinematic_viscosity: Positive = 15.89e-6
    diffusivity: Positive = 22.5e-6

    @property
    def prandtl(self) -> float:
        return self.kinematic_viscosity / self.diffusivity

    def rayleigh(self, air_c: float, difference: float, length: float) -> float:
        return GRAVITY / (air_c + ZERO_CELSIUS) * difference * length**3 / (self.kinematic_viscosity * self.diffusivity)

    def assumptions(self) -> list[str]:
        return [
            f"The text gives an area but no height: {self.height_m:g} m is assumed, as its own h implies.",
            (
                "It does not say over what range it averages Nu: from the cold pane's temperature to the warm one's is"
                " assumed."
            ),
            (
                "Its air data are for 300 K. The cavity uses them; the 1-D window uses ISO 15099's at the gap's"
                " temperature."
            ),
        ]

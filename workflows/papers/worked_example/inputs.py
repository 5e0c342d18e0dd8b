"""The worked example: the inputs, and what the text leaves out."""

from __future__ import annotations

from glazing import ZERO_CELSIUS
from workflows.study import values as v
from workflows.study.keys import key
from workflows.study.study_keys import PaperKeys

GRAVITY = 9.8


class Inputs(PaperKeys):
    gap_mm: float = key(v.GAP_MM, default=1.0)
    height_m: float = key(v.HEIGHT_M, default=1.0)
    area_m2: float = key(v.POSITIVE, default=1.0)
    hot_c: float = key(v.CELSIUS, default=20.0)
    cold_c: float = key(v.CELSIUS, default=0.0)
    emissivity: float = key(v.POSITIVE, default=0.92)
    transmittance: float = key(v.FRACTION, default=0.9)
    reflectance: float = key(v.FRACTION, default=0.02)
    conductivity: float = key(v.POSITIVE, default=0.0263)
    kinematic_viscosity: float = key(v.POSITIVE, default=15.89e-6)
    diffusivity: float = key(v.POSITIVE, default=22.5e-6)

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

"""Ficker 2020: the inputs, and what the text leaves out."""

from __future__ import annotations

from glazing import ZERO_CELSIUS
from workflows.study import values as v
from workflows.study.keys import key
from workflows.study.study_keys import PaperKeys

GRAVITY = 9.81


class Inputs(PaperKeys):
    height_m: float = key(v.HEIGHT_M, default=1.2)
    gap_mm: float = key(v.GAP_MM, default=60.0)
    width_m: float = key(v.LENGTH_M, default=0.8)
    hot_c: float = key(v.CELSIUS, default=20.0)
    cold_c: float = key(v.CELSIUS, default=-10.0)
    glass_emissivity: float = key(v.POSITIVE, default=0.92)
    shutter_emissivity: float = key(v.POSITIVE, default=0.87)
    kinematic_viscosity: float = key(v.POSITIVE, default=13.932e-6)
    diffusivity: float = key(v.POSITIVE, default=19.596e-6)
    prandtl: float = key(v.POSITIVE, default=0.7127)
    conductivity: float = key(v.POSITIVE, default=0.02454)
    pane_mm: float = key(v.THICKNESS_MM, default=4.0)
    glazing_gap_mm: float = key(v.GAP_MM, default=12.0)
    shutter_mm: float = key(v.THICKNESS_MM, default=20.0)
    wind_m_s: float = key(v.SPEED, default=5.5)

    @property
    def aspect_ratio(self) -> float:
        return self.height_m * 1e3 / self.gap_mm

    @property
    def rayleigh(self) -> float:
        mean = round((self.hot_c + self.cold_c) / 2 + ZERO_CELSIUS)  # he rounds it to 278 K
        buoyancy = GRAVITY / mean * (self.hot_c - self.cold_c) * (self.gap_mm / 1e3) ** 3
        return buoyancy / (self.kinematic_viscosity * self.diffusivity)

    def assumptions(self) -> list[str]:
        return [
            (
                f"The paper does not describe the window or the shutter's board. Three {self.pane_mm:g} mm panes with "
                f"{self.glazing_gap_mm:g} mm of air, and {self.shutter_mm:g} mm of wood at 0.15 W/(m K), are assumed."
            ),
            (
                "For the whole assembly his two temperatures are taken as the air's, with ISO 15099's films at"
                f" {self.wind_m_s:g} m/s."
            ),
            "The cavity is sealed, and its top and bottom are adiabatic wood.",
            "He gives air's properties at 278 K alone. At other temperatures ISO 15099's are used.",
        ]

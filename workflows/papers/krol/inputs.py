"""Król 2009: the inputs, and what the text leaves out."""

from __future__ import annotations

from workflows.study import values as v
from workflows.study.keys import key
from workflows.study.study_keys import PaperKeys


class Inputs(PaperKeys):
    outdoor_c: float = key(v.CELSIUS, default=-20.0)
    indoor_c: float = key(v.CELSIUS, default=20.0)
    height_m: float = key(v.HEIGHT_M, default=1.0)
    wind_m_s: float = key(v.SPEED, default=5.5)
    pane_mm: float = key(v.THICKNESS_MM, default=4.0)
    correlation: str = key(v.TEXT, default="elsherbiny")
    foil_emissivity: float = key(v.FRACTION, default=0.12)
    foil_ir_transmittance: float = key(v.FRACTION, default=0.8)
    cfd_spacings_mm: list[float] = key(v.listed(v.GAP_MM, 1), default=(16.0, 22.0, 28.0))
    cfd_foil_positions: list[float] = key(v.listed(v.bounded(0, 1)), default=(0.35, 0.65))
    widest_mm: float = key(v.bounded(30, 200, v.GAP_MM.read, ends=True), default=50.0)
    cfd_real_spacings_mm: list[float] | None = key(v.listed(v.GAP_MM, 1), "With radiation; else cfd_spacings_mm")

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

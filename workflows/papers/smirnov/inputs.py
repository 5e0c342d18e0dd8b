"""Smirnov, Tyutikov and Zakharov: the inputs, and what the text leaves out."""

from __future__ import annotations

from workflows.study import values as v
from workflows.study.keys import key
from workflows.study.study_keys import PaperKeys

#: The wind of their measurements, and the temperature difference that is assumed where they give none.
CHAMBER_WIND, USUAL_DIFFERENCE = 3.0, 40.0


class Inputs(PaperKeys):
    build_up: str = key(v.TEXT, default="4M1x10x4M1x10x4M1")
    screen_emissivity: float = key(v.bounded(0, 1, v.FRACTION.read, ends=True), default=0.05)
    screen_gap_mm: float = key(v.GAP_MM, default=10.0)
    indoor_c: float = key(v.CELSIUS, default=20.0)
    height_m: float = key(v.HEIGHT_M, default=1.0)
    cfd_differences_k: list[float] = key(v.listed(v.POSITIVE, 1), default=(10.0, 20.0, 40.0, 60.0))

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

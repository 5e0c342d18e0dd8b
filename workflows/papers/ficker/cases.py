"""Ficker 2020: the cases that its audit needs."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from cfd import Cavity, Radiation
from glazing import ZERO_CELSIUS, Gap, Openings, Solid, Window
from glazing.materials import MATERIALS
from workflows.papers.ficker.inputs import Inputs
from workflows.study.cases import CavityCase, Scales, WindowCase

#: Round an ordinary wooden shutter. He gives none.
SLOT_MM = 4


def cases(inputs: Inputs) -> Iterator[CavityCase | WindowCase]:
    hot, cold = inputs.hot_c + ZERO_CELSIUS, inputs.cold_c + ZERO_CELSIUS
    scales = Scales(inputs.gap_mm / 1e3, hot, cold, inputs.conductivity, "air")
    cavity = Cavity(inputs.rayleigh, inputs.aspect_ratio, inputs.prandtl)
    emissivity = inputs.glass_emissivity, inputs.shutter_emissivity, inputs.shutter_emissivity
    radiation = Radiation(hot, cold, inputs.conductivity / scales.width, emissivity)
    yield CavityCase("shutter", replace(cavity, radiation=radiation), scales)
    yield CavityCase("shutter-no-radiation", cavity, scales)

    pane = Solid(inputs.pane_mm / 1e3, emissivity=(inputs.glass_emissivity,) * 2)
    gap = Gap(inputs.glazing_gap_mm / 1e3)
    bare = Window((pane,) * 3, (gap,) * 2, inputs.height_m, outdoor=cold, indoor=hot, wind=inputs.wind_m_s)
    shutter = Solid(inputs.shutter_mm / 1e3, MATERIALS["shutter"].conductivity, (inputs.shutter_emissivity,) * 2)
    yield WindowCase("shutter-open", bare)
    closed = replace(bare, solids=(shutter, *bare.solids), gaps=(Gap(scales.width), *bare.gaps))
    yield WindowCase("shutter-closed", closed)
    leaking = replace(shutter, openings=Openings(*(SLOT_MM / 1e3,) * 4))
    yield WindowCase(
        "shutter-leaking", replace(closed, solids=(leaking, *bare.solids), width=inputs.width_m), cfd=False
    )

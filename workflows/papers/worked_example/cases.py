"""The worked example: the cases that its audit needs."""

from __future__ import annotations

from collections.abc import Iterator

from cfd import Cavity, Radiation
from correlations import Films
from glazing import ZERO_CELSIUS, Gap, Solid, Window
from workflows.papers.worked_example.inputs import Inputs
from workflows.study.cases import CavityCase, Scales, WindowCase


def cases(inputs: Inputs) -> Iterator[CavityCase | WindowCase]:
    hot, cold = inputs.hot_c + ZERO_CELSIUS, inputs.cold_c + ZERO_CELSIUS
    width = inputs.gap_mm / 1e3
    rayleigh = inputs.rayleigh((inputs.hot_c + inputs.cold_c) / 2, hot - cold, width)
    radiation = Radiation(hot, cold, inputs.conductivity / width, (inputs.emissivity,) * 3)
    cavity = Cavity(rayleigh, inputs.height_m / width, inputs.prandtl, radiation=radiation)
    yield CavityCase("gap", cavity, Scales(width, hot, cold, inputs.conductivity, "air"))

    # Films and panes without resistance hold the faces at the given temperatures.
    pane = Solid(1e-3, 1e4, (inputs.emissivity,) * 2)
    window = Window((pane, pane), (Gap(width),), inputs.height_m, outdoor=cold, indoor=hot)
    yield WindowCase("panes", window, Films("fixed", 1e6, 1e6), cfd=False)

"""Król 2009: the cases that its audit needs."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from correlations import Films
from correlations.models import KROL
from glazing import ZERO_CELSIUS, Gap, Solid, Window
from glazing.materials import MATERIALS
from workflows.papers.krol.inputs import Inputs
from workflows.study.cases import WindowCase
from workflows.tables.vocabulary import ISO

#: For each setting, the 1-D model that speaks for it. `printed` has no radiation across the gaps, as in her equations.
SETTINGS = {"printed": KROL.name, "real": ISO}
POSITIONS = [round(0.05 * step, 2) for step in range(2, 19)]


def case_id(series: str, spacing_mm: float) -> str:
    return f"{series}-spacing_mm{spacing_mm:.10g}"


def _case(inputs: Inputs, series: str, foil: Solid | None, spacing_mm: float, position: float = 0.5) -> WindowCase:
    pane = replace(MATERIALS["glass"], thickness=inputs.pane_mm / 1e3)
    shares = (position, 1 - position) if foil else (1,)
    is_real = series.startswith("real")
    window = Window(
        (pane, foil, pane) if foil else (pane, pane),
        tuple(Gap(round(share * spacing_mm / 1e3, 12)) for share in shares),
        inputs.height_m,
        outdoor=inputs.outdoor_c + ZERO_CELSIUS,
        indoor=inputs.indoor_c + ZERO_CELSIUS,
        wind=inputs.wind_m_s,
        gap_radiation=is_real,
    )
    return WindowCase(
        case_id(series, spacing_mm),
        window,
        Films() if is_real else Films("iso6946"),
        cfd=False,
        krol_correlation=inputs.correlation.lower(),
        series=series,
        swept={"spacing_mm": spacing_mm},
    )


def _foil(emissivity: float, transmittance: float) -> Solid:
    """Return polyethylene with these long-wave properties. With other than its usual ones, its optics are unknown."""
    usual = MATERIALS["foil"]
    foil = replace(usual, emissivity=(emissivity, emissivity), ir_transmittance=transmittance)
    return foil if foil == usual else replace(foil, slab=None, visible_slab=None)


def cases(inputs: Inputs) -> Iterator[WindowCase]:
    foil = _foil(inputs.foil_emissivity, inputs.foil_ir_transmittance)
    real = inputs.cfd_real_spacings_mm or inputs.cfd_spacings_mm
    spacings = sorted({*np.arange(6.0, inputs.widest_mm + 0.5).tolist(), *inputs.cfd_spacings_mm, *real})
    for setting, simulated in zip(SETTINGS, (inputs.cfd_spacings_mm, real), strict=True):
        for (kind, layer), spacing in itertools.product((("plain", None), ("foil", foil)), spacings):
            yield replace(_case(inputs, f"{setting}-{kind}", layer, spacing), cfd=spacing in simulated)
    for spacing in spacings:
        yield _case(inputs, "real-opaque", _foil(0.84, 0), spacing)
    for position in sorted({*POSITIONS, *inputs.cfd_foil_positions}):
        yield replace(
            _case(inputs, "real-shifted", foil, max(real), position),
            id=f"real-shifted-foil_position{position:.10g}",
            cfd=position in inputs.cfd_foil_positions,
            swept={"foil_position": position},
        )

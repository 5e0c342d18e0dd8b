"""Each window's layers as they were read: the layers table."""

from __future__ import annotations

from functools import cache

import numpy as np

from glazing import ZERO_CELSIUS, Pillars, Window
from glazing.edges import SPACERS
from glazing.layers import COATED_BELOW
from workflows.judge.arrays import WindowArrays
from workflows.tables.kinds import LAYERS
from workflows.tables.table import Table


@cache
def _coating(emissivity: tuple[float, float], transmittance: float, index: int) -> str:
    """Return a solid's low-emissivity faces, numbered from outdoors. A transparent foil has none."""
    faces = enumerate(emissivity, 2 * index + 1)
    return "; ".join(
        f"face {face}, emissivity {value:.3g}" for face, value in faces if value + transmittance < COATED_BELOW
    )


def traits(window: Window) -> list[str]:
    """Return what sets a window apart that no table of layers or weather shows."""
    words = []
    if not window.gap_radiation:
        words.append("no radiation")
    for solid in map(window.solids.__getitem__, window.open_layers):
        if solid.openings:
            words.append(f"slots: {solid.openings}")
        if solid.open_fraction:
            words.append(f"{solid.open_fraction:.0%} holes")
        if solid.slats:
            words.append(f"slats at {solid.slats.angle_deg:g}°")
    if window.solar:
        words.append("in sun")
    if sealing := window.sealing:
        words.append(f"sealed at {sealing.temperature - ZERO_CELSIUS:g} °C and {sealing.pressure / 100:.0f} hPa")
    if spacer := window.spacer:
        typical = [name for name, known in SPACERS.items() if known == spacer]
        words.append(f"{typical[0]} spacer" if typical else f"{spacer.conductivity:g} W/(m K) spacer")
    return words


def _describe_pillars(pillars: Pillars) -> str:
    return f"radius {1e3 * pillars.radius:g} mm, pitch {1e3 * pillars.pitch:g} mm, {pillars.conductivity:g} W/(m K)"


def layer_table(arrays: WindowArrays) -> Table:
    present = np.zeros((len(arrays.ids), 2 * arrays.thickness.shape[1] - 1), dtype=bool)
    present[:, ::2], present[:, 1::2] = arrays.thickness > 0, arrays.gap_width > 0
    window, position = np.nonzero(present)
    sources = [
        source for case in arrays.cases for source in case.sources or ["built"] * (2 * len(case.window.gaps) + 1)
    ]
    table = Table(LAYERS, id=arrays.ids[window], position=position + 1, source=sources)
    gaps = [gap for case in arrays.cases for gap in case.window.gaps]
    table.set(
        position % 2 == 1,
        kind="gap",
        thickness_mm=1e3 * arrays.gap_width[present[:, 1::2]],
        gas=arrays.gas[present[:, 1::2]],
        pressure_pa=[gap.pressure for gap in gaps],
        pillars=[gap.pillars and _describe_pillars(gap.pillars) for gap in gaps],
    )
    solids = [solid for case in arrays.cases for solid in case.window.solids]
    rows = np.flatnonzero(position % 2 == 0)
    numbered = zip(solids, (position[rows] // 2).tolist(), strict=True)
    table.set(
        rows,
        kind="solid",
        thickness_mm=1e3 * arrays.thickness[present[:, ::2]],
        conductivity=[solid.conductivity for solid in solids],
        emissivity_out=[solid.emissivity[0] for solid in solids],
        emissivity_in=[solid.emissivity[1] for solid in solids],
        ir_transmittance=[solid.ir_transmittance for solid in solids],
        coating=[_coating(solid.emissivity, solid.ir_transmittance, index) for solid, index in numbered],
    )
    for number in np.flatnonzero(arrays.is_open[window[rows]]):
        if (solid := solids[number]).is_open:
            slats = solid.slats and str(solid.slats)
            table.set(rows[number], openings=str(solid.openings), open_fraction=solid.open_fraction, slats=slats)
    return table

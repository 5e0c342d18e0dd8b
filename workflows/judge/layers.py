"""Each window's layers as they were read: the layers table."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from glazing import Solid, Window
from glazing.edges import SPACERS
from glazing.layers import COATED_BELOW
from workflows.study.cases import WindowCase
from workflows.tables.rows import LayerRow

gas_name = cache(str)


def coatings(solid: Solid, index: int) -> list[str]:
    """Return a solid's low-emissivity faces, numbered from outdoors. A transparent foil has none."""
    faces = enumerate(solid.emissivity, 2 * index + 1)
    return [
        f"face {face}, emissivity {value:.3g}" for face, value in faces if value + solid.ir_transmittance < COATED_BELOW
    ]


def all_coatings(window: Window) -> list[str]:
    return [text for index, solid in enumerate(window.solids) for text in coatings(solid, index)]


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
    if spacer := window.spacer:
        typical = [name for name, known in SPACERS.items() if known == spacer]
        words.append(f"{typical[0]} spacer" if typical else f"{spacer.conductivity:g} W/(m K) spacer")
    return words


def layer_rows(case: WindowCase) -> Iterator[LayerRow]:
    solids, gaps = case.window.solids, case.window.gaps
    for position in range(len(solids) + len(gaps)):
        row = LayerRow(case.id, position + 1, source=case.sources[position] if case.sources else "built")
        if position % 2:
            gap = gaps[position // 2]
            row.kind = "gap"
            row.thickness_mm = gap.width * 1e3
            row.gas = gas_name(gap.gas)
            row.pressure_pa = float(gap.pressure)
            if pillars := gap.pillars:
                row.pillars = (
                    f"radius {1e3 * pillars.radius:g} mm, pitch {1e3 * pillars.pitch:g} mm,"
                    f" {pillars.conductivity:g} W/(m K)"
                )
        else:
            solid = solids[position // 2]
            row.kind = "solid"
            row.thickness_mm = solid.thickness * 1e3
            row.conductivity = solid.conductivity
            row.emissivity_out, row.emissivity_in = solid.emissivity
            row.ir_transmittance = solid.ir_transmittance
            row.coating = "; ".join(coatings(solid, position // 2))
            if solid.is_open:
                row.openings = str(solid.openings)
                row.open_fraction = solid.open_fraction
                row.slats = solid.slats and str(solid.slats)
        yield row

"""Each window's layers as they were read: the layers table."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from glazing import Solid, Window
from glazing.edges import SPACERS
from glazing.layers import COATED_BELOW
from workflows.inputs.model import WindowCase
from workflows.tables.columns import Row

gas_name = cache(str)


def coatings(solid: Solid, index: int) -> list[str]:
    """Its low-emissivity faces, numbered from outdoors. A foil that lets the radiation through has none."""
    faces = enumerate(solid.emissivity, 2 * index + 1)
    return [
        f"face {face}, emissivity {value:.3g}" for face, value in faces if value + solid.ir_transmittance < COATED_BELOW
    ]


def all_coatings(window: Window) -> list[str]:
    return [text for index, solid in enumerate(window.solids) for text in coatings(solid, index)]


def traits(window: Window) -> list[str]:
    """What sets it apart that no table of layers or weather shows."""
    found = ["no radiation"] * (not window.gap_radiation) + ["in sun"] * bool(window.solar)
    if spacer := window.spacer:
        name = next(
            (name for name, typical in SPACERS.items() if typical == spacer), f"{spacer.conductivity:g} W/(m K)"
        )
        found.append(f"{name} spacer")
    return found


def layer_rows(case: WindowCase) -> Iterator[Row]:
    solids, gaps = case.window.solids, case.window.gaps
    for position in range(len(solids) + len(gaps)):
        row: Row = {
            "id": case.id,
            "position": position + 1,
            "source": case.sources[position] if case.sources else "built",
        }
        if position % 2:
            gap = gaps[position // 2]
            row |= {"kind": "gap", "thickness_mm": gap.width * 1e3, "gas": gas_name(gap.gas)}
            row["pressure_pa"] = float(gap.pressure)
            if pillars := gap.pillars:
                row["pillars"] = (
                    f"radius {1e3 * pillars.radius:g} mm, pitch {1e3 * pillars.pitch:g} mm,"
                    f" {pillars.conductivity:g} W/(m K)"
                )
            yield row
        else:
            solid = solids[position // 2]
            yield row | {
                "kind": "solid",
                "thickness_mm": solid.thickness * 1e3,
                "conductivity": solid.conductivity,
                "emissivity_out": solid.emissivity[0],
                "emissivity_in": solid.emissivity[1],
                "ir_transmittance": solid.ir_transmittance,
                "coating": "; ".join(coatings(solid, position // 2)),
            }

"""EnergyPlus's Shade, Blind and Screen. Blank fields take the defaults of its data dictionary."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from glazing.basics import InputError
from glazing.layers import Gap, Solid
from glazing.openings import Openings, Slats
from glazing.readers.idf import Item
from glazing.spectra import Averages


class Shading(NamedTuple):
    solid: Solid
    #: To the glass, if it is the first or the last layer; a blind's is from its mid-plane.
    distance: float
    #: Of the top, bottom, left and right opening, each over the gap's width.
    multipliers: list[float]


def _multipliers(material: Item, defaults: Sequence[float], prefix: str = "") -> list[float]:
    sides = zip(("top", "bottom", "left_side", "right_side"), defaults, strict=True)
    return [material.number(f"{prefix}{side}_opening_multiplier", default) for side, default in sides]


def _shade(material: Item) -> Shading:
    number = material.number
    solar, visible = (
        (number(f"{band}_transmittance"), number(f"{band}_reflectance"), number(f"{band}_reflectance"))
        for band in ("solar", "visible")
    )
    solid = Solid(
        number("thickness"),
        number("conductivity"),
        (number("infrared_hemispherical_emissivity"),) * 2,
        number("infrared_transmittance"),
        optics=Averages(solar, visible),
        open_fraction=number("airflow_permeability", 0),
        scatters=True,
    )
    return Shading(solid, number("shade_to_glass_distance", 0.05), _multipliers(material, [0.5] * 4))


def _blind(material: Item) -> Shading:
    number = material.number
    if material.fields.get("slat_orientation", "horizontal").lower() != "horizontal":
        raise InputError("only level slats can be modelled")

    def band(name: str) -> tuple[float, float, float] | None:
        front, back = (f"{side}_side_slat_beam_{name}_reflectance" for side in ("front", "back"))
        is_given = {front, back} <= material.fields.keys()
        return (number(f"slat_beam_{name}_transmittance", 0), number(front), number(back)) if is_given else None

    front, back = (number(f"{side}_side_slat_infrared_hemispherical_emissivity", 0.9) for side in ("front", "back"))
    # Its angle is that of the front face's normal from the glazing's outward one: 90° is open, and under that the
    # front face looks up and out, so the outdoor edge is the lower.
    angle = number("slat_angle", 45)
    solar = band("solar")
    solid = Solid(
        number("slat_thickness", 0.00025),
        number("slat_conductivity", 221),
        (front, back),
        number("slat_infrared_hemispherical_transmittance", 0),
        optics=Averages(solar, band("visible")) if solar else "its slats have no solar reflectances",
    )
    solid = solid.flipped() if angle > 90 else solid  # the front face then looks indoors
    solid = replace(solid, slats=Slats(number("slat_width"), number("slat_separation"), angle - 90))
    return Shading(solid, number("blind_to_glass_distance", 0.05), _multipliers(material, [0.5, 0, 0.5, 0.5], "blind_"))


def _screen(material: Item) -> Shading:
    number = material.number
    spacing, diameter = number("screen_material_spacing"), number("screen_material_diameter")
    if not 0 < diameter < spacing:
        raise InputError("its wires' diameter must be above 0, and less than their spacing")
    holes = (1 - diameter / spacing) ** 2
    solar, visible = ((1 - holes) * number(f"diffuse_{band}_reflectance") for band in ("solar", "visible"))
    solid = Solid(
        diameter,
        number("conductivity", 221),
        ((1 - holes) * number("thermal_hemispherical_emissivity", 0.9),) * 2,
        holes,
        optics=Averages((holes, solar, solar), (holes, visible, visible)),
        open_fraction=holes,
    )
    return Shading(solid, number("screen_to_glass_distance", 0.025), _multipliers(material, [0] * 4))


READERS = {"shade": _shade, "blind": _blind, "screen": _screen}


def placed(layers: Sequence[tuple[Solid | Gap | Shading, str]]) -> list[tuple[Solid | Gap, str]]:
    """Return layers, each with its source, with the gaps and the openings that their shading layers imply."""
    completed: list[tuple[Solid | Gap, str]] = []
    for position, (layer, source) in enumerate(layers):
        if isinstance(layer, Gap):
            # Between panes, EnergyPlus measures a gap to a blind's mid-plane, but to a shade's face.
            near = (
                other.solid for other, _ in layers[max(position - 1, 0) : position + 2] if isinstance(other, Shading)
            )
            reach = sum(solid.thickness / 2 for solid in near if solid.slats)
            layer = replace(layer, width=layer.width - reach)
        if not isinstance(layer, Shading):
            completed.append((layer, source))
            continue
        is_outermost = position in (0, len(layers) - 1)
        beside = [near.width for near, _ in layers[max(position - 1, 0) : position + 2] if isinstance(near, Gap)]
        if is_outermost and beside:
            raise InputError(f"{source} has its own distance from the glass, and takes no gas layer")
        if not is_outermost and len(beside) < 2:
            raise InputError(f"{source} lies between panes, and needs a gas layer on each side")
        width = layer.distance if is_outermost else min(beside)
        solid = replace(layer.solid, openings=Openings(*(share * width for share in layer.multipliers)))
        implied: list[tuple[Solid | Gap, str]] = [(solid, source)]
        if is_outermost:
            implied.insert(
                1 if position == 0 else 0, (Gap(width - (solid.thickness / 2 if solid.slats else 0)), source)
            )
        completed += implied
    return completed

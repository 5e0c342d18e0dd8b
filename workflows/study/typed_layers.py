"""Solids and gaps that are given key by key, in place of a build-up."""

from __future__ import annotations

from dataclasses import replace

from glazing import Averages, BuildUp, Gap, Gas, InputError, Slab, Solid
from glazing.gases import PRESSURE
from glazing.materials import MATERIALS, USUAL_VACUUM, describe_material
from workflows.study.files import Files
from workflows.study.parts import VACUUM, GapKeys, SolidKeys

THINNEST_PANE = 2e-3
BANDS = ("solar", "visible")


def _solid(keys: SolidKeys, files: Files) -> Solid:
    if keys.file and keys.material:
        raise InputError("give either a file or a material")
    if keys.file:
        names = "thickness_mm", "conductivity", "emissivity", "ir_transmittance"
        given = {name: value for name, value in vars(keys).items() if name in names}
        solid = files.glass(keys.file, **given)
    elif keys.material:
        solid = MATERIALS[keys.material]
    elif keys.thickness_mm is None:
        raise InputError("thickness_mm is missing; give it, a material or a file")
    else:
        solid = MATERIALS["glass"]
    changed = Solid(
        solid.thickness if keys.thickness_mm is None else keys.thickness_mm / 1e3,
        solid.conductivity if keys.conductivity is None else keys.conductivity,
        keys.emissivity or solid.emissivity,
        solid.ir_transmittance if keys.ir_transmittance is None else keys.ir_transmittance,
    )
    for pair in (
        ("refractive_index", "extinction_per_m"),
        *((f"{b}_transmittance", f"{b}_reflectance") for b in BANDS),
    ):
        if (getattr(keys, pair[0]) is None) != (getattr(keys, pair[1]) is None):
            raise InputError(f"{pair[0]} and {pair[1]} go together")
    solar, visible = (
        faces and (getattr(keys, f"{band}_transmittance"), *faces)
        for band, faces in zip(BANDS, (keys.solar_reflectance, keys.visible_reflectance), strict=True)
    )
    if (solar and keys.refractive_index) or (visible and not solar):
        raise InputError("give its optics as solar averages, with or without visible ones; or as index and extinction")
    if solar:
        changed = replace(changed, optics=Averages.of(solar, visible, changed.is_coated))
    elif keys.refractive_index is not None and keys.extinction_per_m is not None:
        changed = replace(changed, slab=Slab(keys.refractive_index, keys.extinction_per_m))
    elif all(
        getattr(changed, name) == getattr(solid, name) for name in ("conductivity", "emissivity", "ir_transmittance")
    ):
        # Any change but that of thickness makes it another material, whose solar optics are unknown.
        changed = replace(solid, thickness=changed.thickness)
    changed = _opened(changed, keys, solid)
    return changed.flipped() if keys.flipped else changed


def _opened(solid: Solid, keys: SolidKeys, material: Solid) -> Solid:
    """Return the solid with the slots, holes and slats that its keys give, or else its material's."""
    openings = material.openings if keys.openings_mm is None else keys.openings_mm.built()
    slats = keys.slats.built() if keys.slats else material.slats
    # A thin sheet with slots is a shade. A pane with slots is secondary glazing, and stays clear.
    is_cloth = bool(openings and keys.solar_reflectance and not keys.material and solid.thickness < THINNEST_PANE)
    scatters = material.scatters or is_cloth
    return replace(solid, openings=openings, open_fraction=keys.open_fraction or 0.0, slats=slats, scatters=scatters)


def _gap(keys: GapKeys, pressure: float | None) -> Gap:
    """Return a gap from its keys. `pressure` is the window's, which the gap's own overrides."""
    usual = USUAL_VACUUM if keys.gas == VACUUM else PRESSURE if pressure is None else pressure
    gas = Gas() if keys.gas in (None, VACUUM) else keys.gas
    pascals = usual if keys.pressure_pa is None else keys.pressure_pa
    if keys.gas == VACUUM and pascals >= PRESSURE / 2:
        raise InputError(f"a vacuum cannot have a pressure of {pascals:g} Pa")
    return Gap(keys.width_mm / 1e3, gas, pascals, keys.pillars.built() if keys.pillars else None)


def typed_layers(solid_keys: list[SolidKeys], gap_keys: list[GapKeys], pressure: float | None, files: Files) -> BuildUp:
    solids, gaps, sources = [], [], []
    try:
        for number, solid in enumerate(solid_keys, 1):
            place = f"solids {number}"
            solids.append(_solid(solid, files))
            source = solid.file or solid.material or "typed"
            sources += [f"{source}, flipped" if solid.flipped else source, "typed"]
        for number, gap in enumerate(gap_keys, 1):
            place = f"gaps {number}"
            gaps.append(_gap(gap, pressure))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    notes = [
        f"solid {number} is taken as {describe_material(keys.material or 'shade', solid)}"
        for number, (solid, keys) in enumerate(zip(solids, solid_keys, strict=True), 1)
        if keys.material not in (None, "glass") or (solid.scatters and solid.optics)
    ]
    return BuildUp(tuple(solids), tuple(gaps), tuple(notes), tuple(sources[:-1]))

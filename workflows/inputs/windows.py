"""From a window's validated keys to its case in SI units."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from correlations import Correlation, Films
from glazing import ZERO_CELSIUS, Averages, BuildUp, Gap, Gas, InputError, Slab, Solid, Window, parse_build_up
from glazing.gases import PRESSURE
from glazing.layers import FOIL_THICKNESS
from glazing.materials import MATERIALS, USUAL_VACUUM
from workflows.inputs.assumptions import checked_notes
from workflows.inputs.cavities import require_known
from workflows.inputs.files import Files
from workflows.inputs.model import Method, WindowCase
from workflows.inputs.parts import VACUUM, GapKeys, SolidKeys
from workflows.inputs.schema import WindowKeys

BANDS = ("solar", "visible")


def _solid(keys: SolidKeys, files: Files) -> Solid:
    if keys.file and keys.material:
        raise InputError("give either a file or a material")
    if keys.file:
        given = keys.model_dump(
            include={"thickness_mm", "conductivity", "emissivity", "ir_transmittance"}, exclude_none=True
        )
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
    elif replace(changed, thickness=solid.thickness, slab=solid.slab) == solid:
        # Any change but that of thickness makes it another material, whose solar optics are unknown.
        changed = replace(solid, thickness=changed.thickness)
    return changed.flipped() if keys.flipped else changed


def _gap(keys: GapKeys, pressure: float | None) -> Gap:
    """`pressure` is the window's."""
    usual = USUAL_VACUUM if keys.gas == VACUUM else PRESSURE if pressure is None else pressure
    gas, own = (
        Gas() if keys.gas in (None, VACUUM) else keys.gas,
        usual if keys.pressure_pa is None else keys.pressure_pa,
    )
    if keys.gas == VACUUM and own >= PRESSURE / 2:
        raise InputError(f"a vacuum cannot have a pressure of {own:g} Pa")
    return Gap(keys.width_mm / 1e3, gas, own, keys.pillars.built() if keys.pillars else None)


def _layers(keys: WindowKeys, files: Files) -> BuildUp:
    if [keys.build_up, keys.solids, keys.idf].count(None) != 2 or (keys.gaps and keys.solids is None):
        raise InputError("give one of: build_up; solids and gaps; idf and construction")
    if (keys.idf is None) != (keys.construction is None):
        raise InputError("idf and construction go together")
    if keys.build_up is not None:
        layers = keys.build_up if isinstance(keys.build_up, BuildUp) else parse_build_up(keys.build_up)
        return layers.at_pressure(keys.pressure_pa)
    if keys.idf is not None and keys.construction is not None:
        return files.construction(keys.idf, keys.construction).at_pressure(keys.pressure_pa)
    solids, gaps, sources = [], [], []
    try:
        for number, solid in enumerate(keys.solids or [], 1):
            place = f"solids {number}"
            solids.append(_solid(solid, files))
            sources += [(solid.file or solid.material or "typed") + ", flipped" * solid.flipped, "typed"]
        for number, gap in enumerate(keys.gaps or [], 1):
            place = f"gaps {number}"
            gaps.append(_gap(gap, keys.pressure_pa))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return BuildUp(tuple(solids), tuple(gaps), (), tuple(sources[:-1]))


def _resized(keys: WindowKeys, layers: BuildUp) -> tuple[Gap, ...]:
    widths = [gap.width for gap in layers.gaps]
    if keys.gap_mm is None and keys.spacing_mm is None and keys.foil_position is None:
        return layers.gaps
    if not widths or (keys.gap_mm and keys.spacing_mm):
        raise InputError("gap_mm and spacing_mm need a window with gaps, and exclude each other")
    if keys.gap_mm:
        every = all(gap.is_still for gap in layers.gaps)
        widths = [gap.width if gap.is_still and not every else keys.gap_mm / 1e3 for gap in layers.gaps]
    if keys.spacing_mm:
        widths = [width / sum(widths) * keys.spacing_mm / 1e3 for width in widths]
    if keys.foil_position is not None:
        foils = [
            index for index, solid in enumerate(layers.solids[1 : len(widths)]) if solid.thickness <= FOIL_THICKNESS
        ]
        if len(foils) != 1:
            raise InputError(f"foil_position needs exactly one inner solid of at most {FOIL_THICKNESS * 1e3:g} mm")
        both = sum(widths[foils[0] : foils[0] + 2])
        widths[foils[0] : foils[0] + 2] = keys.foil_position * both, (1 - keys.foil_position) * both
    return tuple(replace(gap, width=round(width, 12)) for width, gap in zip(widths, layers.gaps, strict=True))


def window_case(
    id_: str, keys: WindowKeys, method: Method, catalogue: Mapping[str, Correlation], files: Files
) -> WindowCase:
    layers = _layers(keys, files)
    gaps = _resized(keys, layers)
    outdoor, indoor = keys.outdoor_c + ZERO_CELSIUS, keys.indoor_c + ZERO_CELSIUS
    window = Window(
        layers.solids,
        gaps,
        keys.height_m,
        keys.tilt_deg,
        outdoor,
        indoor,
        keys.wind_m_s,
        keys.radiation,
        keys.spacer,
        keys.frame,
        keys.width_m or Window.width,
        keys.indoor_humidity_pct,
        keys.solar_w_m2,
        keys.incidence_deg,
    )
    subject = keys.build_up if isinstance(keys.build_up, str) else keys.idf or keys.id or id_
    files.notes += [f"{subject}: {note}" for note in (*layers.assumptions, *checked_notes(window, keys.width_m))]
    fixed = keys.outdoor_film_w_m2k is not None or keys.indoor_film_w_m2k is not None
    kind = keys.films or ("fixed" if fixed else "iso15099")
    films = Films(kind, keys.outdoor_film_w_m2k, keys.indoor_film_w_m2k, keys.indoor_air_m_s)
    if keys.krol_correlation:
        require_known(keys.krol_correlation, catalogue)
    return WindowCase(id_, window, films, method, keys.cfd, keys.krol_correlation, sources=layers.sources)

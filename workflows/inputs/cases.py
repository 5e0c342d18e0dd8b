"""From validated keys to cases in SI units."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, replace

from cfd import Cavity, Radiation
from correlations import Correlation, Films
from glazing import (
    ZERO_CELSIUS,
    BuildUp,
    Gap,
    Gas,
    InputError,
    Slab,
    Solid,
    Window,
    parse_build_up,
)
from glazing.layers import FOIL_THICKNESS
from glazing.materials import MATERIALS
from glazing.readers.buildup import THINNEST_GAP_MM, thin_gap_note
from workflows.inputs.files import Files
from workflows.inputs.model import CavityCase, Method, Published, Scales, WindowCase
from workflows.inputs.schema import CavityKeys, PublishedKeys, ScalesKeys, SolidKeys, WindowKeys

DIMENSIONS = ("gap_mm", "height_m", "hot_c", "cold_c")


def _scales(keys: ScalesKeys, gas: Gas) -> Scales:
    if keys.hot_c < keys.cold_c:
        raise InputError(f"hot_c ({keys.hot_c:g}) is below cold_c ({keys.cold_c:g})")
    hot, cold = keys.hot_c + ZERO_CELSIUS, keys.cold_c + ZERO_CELSIUS
    conductivity = keys.conductivity or float(gas.at((hot + cold) / 2).conductivity)
    return Scales(keys.gap_mm / 1e3, hot, cold, conductivity, str(gas))


def _groups(keys: CavityKeys) -> tuple[float, float, float, Scales | None]:
    """Ra, the aspect ratio and Pr."""
    ways = "give either rayleigh and aspect_ratio, or gap_mm, height_m, hot_c and cold_c"
    if all(getattr(keys, name) is None for name in (*DIMENSIONS, "gas")):
        if keys.rayleigh is None or keys.aspect_ratio is None:
            raise InputError(f"{'rayleigh' if keys.rayleigh is None else 'aspect_ratio'} is missing; {ways}")
        scales = _scales(keys.scales, Gas()) if keys.scales else None
        return keys.rayleigh, keys.aspect_ratio, 0.71 if keys.prandtl is None else keys.prandtl, scales
    if mixed := [name for name in ("rayleigh", "aspect_ratio", "prandtl", "scales") if getattr(keys, name) is not None]:
        raise InputError(f"{mixed[0]} cannot stand beside dimensions or a gas; {ways}")
    if keys.gap_mm is None or keys.height_m is None or keys.hot_c is None or keys.cold_c is None:
        raise InputError(f"{next(name for name in DIMENSIONS if getattr(keys, name) is None)} is missing; {ways}")
    gas = Gas.of("air" if keys.gas is None else keys.gas)
    scales = _scales(ScalesKeys(gap_mm=keys.gap_mm, hot_c=keys.hot_c, cold_c=keys.cold_c), gas)
    properties = gas.at((scales.hot + scales.cold) / 2)
    rayleigh = float(properties.rayleigh(scales.hot - scales.cold, scales.width))
    return rayleigh, keys.height_m * 1e3 / keys.gap_mm, float(properties.prandtl), scales


def _require_known(name: str, catalogue: Mapping[str, Correlation]) -> Correlation:
    if name not in catalogue:
        raise InputError(f"unknown correlation {name!r}; `panebench list` shows them")
    return catalogue[name]


def _published(keys: PublishedKeys, cavity: Cavity, catalogue: Mapping[str, Correlation]) -> Published:
    if keys.correlation is not None and keys.value is None:
        fit = _require_known(keys.correlation, catalogue)
        value = float(fit.in_gap(cavity.rayleigh, cavity.aspect_ratio, cavity.prandtl, cavity.tilt_deg))
        return Published(keys.quantity, value, keys.precision, keys.tolerance_pct, keys.source or fit.citation)
    if keys.value is None or keys.correlation is not None:
        raise InputError("published: give either a value or a correlation")
    return Published(keys.quantity, keys.value, keys.precision, keys.tolerance_pct, keys.source)


def cavity_case(id_: str, keys: CavityKeys, method: Method, catalogue: Mapping[str, Correlation]) -> CavityCase:
    rayleigh, aspect_ratio, prandtl, scales = _groups(keys)
    if scales is None and (keys.emissivity or keys.profiles):
        raise InputError("emissivity and profiles need the cavity's dimensions, or its scales")
    radiation = None
    if keys.emissivity and scales:
        lids = sum(keys.emissivity) / 2 if keys.lid_emissivity is None else keys.lid_emissivity
        radiation = Radiation(scales.hot, scales.cold, scales.conductivity / scales.width, (*keys.emissivity, lids))
    elif keys.lid_emissivity is not None:
        raise InputError("lid_emissivity needs the walls' emissivity too")
    cavity = Cavity(rayleigh, aspect_ratio, prandtl, keys.tilt_deg, keys.lids, radiation=radiation, **asdict(method))
    return CavityCase(id_, cavity, scales, tuple(_published(item, cavity, catalogue) for item in keys.published))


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
    if (keys.refractive_index is None) != (keys.extinction_per_m is None):
        raise InputError("refractive_index and extinction_per_m go together")
    if keys.refractive_index is not None and keys.extinction_per_m is not None:
        changed = replace(changed, slab=Slab(keys.refractive_index, keys.extinction_per_m))
    elif replace(changed, thickness=solid.thickness, slab=solid.slab) == solid:
        # Any change but that of thickness makes it another material, whose solar optics are unknown.
        changed = replace(changed, slab=solid.slab)
    return replace(changed, emissivity=(changed.emissivity[1], changed.emissivity[0])) if keys.flipped else changed


def _layers(keys: WindowKeys, files: Files) -> BuildUp:
    if [keys.build_up, keys.solids, keys.idf].count(None) != 2 or (keys.gaps and keys.solids is None):
        raise InputError("give one of: build_up; solids and gaps; idf and construction")
    if (keys.idf is None) != (keys.construction is None):
        raise InputError("idf and construction go together")
    if keys.build_up is not None:
        return keys.build_up if isinstance(keys.build_up, BuildUp) else parse_build_up(keys.build_up)
    if keys.idf is not None and keys.construction is not None:
        return files.construction(keys.idf, keys.construction)
    solids, gaps, sources = [], [], []
    try:
        for number, solid in enumerate(keys.solids or [], 1):
            place = f"solids {number}"
            solids.append(_solid(solid, files))
            sources += [(solid.file or solid.material or "typed") + ", flipped" * solid.flipped, "typed"]
        for number, gap in enumerate(keys.gaps or [], 1):
            place = f"gaps {number}"
            gaps.append(Gap(gap.width_mm / 1e3, Gas.of(gap.gas)))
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
        widths = [keys.gap_mm / 1e3] * len(widths)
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
    return tuple(Gap(round(width, 12), gap.gas) for width, gap in zip(widths, layers.gaps, strict=True))


def window_case(
    id_: str, keys: WindowKeys, method: Method, catalogue: Mapping[str, Correlation], files: Files
) -> WindowCase:
    layers = _layers(keys, files)
    gaps = _resized(keys, layers)
    thin = [thin_gap_note(gap.width * 1e3) for gap in gaps if gap.width * 1e3 < THINNEST_GAP_MM]
    subject = keys.build_up if isinstance(keys.build_up, str) else keys.idf or keys.id or id_
    files.notes += [f"{subject}: {note}" for note in (*layers.assumptions, *thin)]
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
    )
    fixed = keys.outdoor_film_w_m2k is not None or keys.indoor_film_w_m2k is not None
    kind = keys.films or ("fixed" if fixed else "iso15099")
    films = Films(kind, keys.outdoor_film_w_m2k, keys.indoor_film_w_m2k, keys.indoor_air_m_s)
    if keys.krol_correlation:
        _require_known(keys.krol_correlation, catalogue)
    return WindowCase(id_, window, films, method, keys.cfd, keys.krol_correlation, sources=layers.sources)

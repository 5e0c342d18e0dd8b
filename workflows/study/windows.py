"""From a window's validated keys to its case in SI units."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from cfd.cases import Method
from correlations import CATALOGUE, Correlation, Films
from correlations.conditions import in_en673_conditions
from glazing import ZERO_CELSIUS, BuildUp, Frame, Gap, Gas, InputError, Window, parse_build_up
from glazing.films import clear_sky
from glazing.layers import FOIL_THICKNESS
from workflows.study import sealing, seasons, uncertainty
from workflows.study.assumptions import assumptions, doubts, film_doubts
from workflows.study.cases import WindowCase
from workflows.study.files import Files
from workflows.study.parts import FrameKeys
from workflows.study.typed_layers import typed_layers
from workflows.study.values import require_known
from workflows.study.window_keys import WindowKeys


def _layers(keys: WindowKeys, files: Files) -> BuildUp:
    if [keys.build_up, keys.solids, keys.idf].count(None) != 2 or (keys.gaps and keys.solids is None):
        raise InputError("give one of: build_up; solids and gaps; idf and construction")
    if (keys.idf is None) != (keys.construction is None):
        raise InputError("idf and construction go together")
    if keys.build_up is not None:
        return parse_build_up(keys.build_up).at_pressure(keys.pressure_pa)
    if keys.idf is not None and keys.construction is not None:
        return files.construction(keys.idf, keys.construction).at_pressure(keys.pressure_pa)
    return typed_layers(keys.solids or [], keys.gaps or [], keys.pressure_pa, files)


def _filled(layers: BuildUp, gas: Gas | str | None, at_night: tuple[int, ...]) -> BuildUp:
    """Return the layers with this gas in every gap that is neither evacuated nor open to the air."""
    if gas is None:
        return layers
    if isinstance(gas, str):
        raise InputError("gas: a vacuum belongs to one gap, as in 4-0.2V-4LE")
    ends = (0, 0), (len(layers.gaps) - 1, len(layers.gaps))
    vented = {g for g, index in ends if layers.solids[index].is_open or index in at_night}
    gaps = tuple(gap if gap.is_still or g in vented else replace(gap, gas=gas) for g, gap in enumerate(layers.gaps))
    notes = [note for note in layers.assumptions if "with air for the rest" not in note]
    return replace(layers, gaps=gaps, assumptions=(*notes, f"every sealed gas gap has {gas}"))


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


def _glass_size(keys: WindowKeys, name: str, glass: float | None, overall: float | None) -> float:
    """Return the visible glass's width or height, in m, from whichever size is given."""
    if overall is None:
        return glass or 1.0
    if glass is not None:
        raise InputError(f"give {name}_m for the glass, or overall_{name}_m with the frame, but not both")
    if not (keys.frame or keys.spacer):
        raise InputError(f"overall_{name}_m includes the frame, so it needs a frame or a spacer")
    frame = (keys.frame or Frame()).width
    if (size := round(overall - 2 * frame, 9)) < 0.2:
        raise InputError(
            f"overall_{name}_m is {overall:g} m, which leaves under 0.2 m of glass in a {1e3 * frame:g} mm frame"
        )
    return size


def _sky(keys: WindowKeys) -> float | None:
    if isinstance(keys.sky_c, str):
        return clear_sky(keys.outdoor_c + ZERO_CELSIUS)
    return None if keys.sky_c is None else keys.sky_c + ZERO_CELSIUS


def window_case(
    id_: str, keys: WindowKeys, method: Method, catalogue: Mapping[str, Correlation], files: Files
) -> WindowCase:
    if isinstance(keys.frame, FrameKeys):
        raise InputError("frame: a section can be named only in a study that has it")
    layers = _layers(keys, files)
    layers = _filled(layers, keys.gas, at_night := seasons.night_layers(keys, layers))
    window = Window(
        layers.solids,
        _resized(keys, layers),
        height=_glass_size(keys, "height", keys.height_m, keys.overall_height_m),
        tilt_deg=keys.tilt_deg,
        outdoor=keys.outdoor_c + ZERO_CELSIUS,
        indoor=keys.indoor_c + ZERO_CELSIUS,
        wind=keys.wind_m_s,
        gap_radiation=keys.radiation,
        spacer=keys.spacer,
        frame=keys.frame,
        width=_glass_size(keys, "width", keys.width_m, keys.overall_width_m),
        indoor_humidity_pct=keys.indoor_humidity_pct,
        solar=keys.solar_w_m2,
        incidence_deg=keys.incidence_deg,
        sky=_sky(keys),
        outdoor_humidity_pct=keys.outdoor_humidity_pct,
        sealing=sealing.sealing_of(keys),
    )
    is_fixed = keys.outdoor_film_w_m2k is not None or keys.indoor_film_w_m2k is not None
    kind: Any = keys.films or ("fixed" if is_fixed else "iso15099")
    if keys.krol_correlation:
        require_known(keys.krol_correlation, catalogue)
    films = Films(kind, keys.outdoor_film_w_m2k, keys.indoor_film_w_m2k, keys.indoor_air_m_s)
    if keys.conditions == "en673":
        window, films = in_en673_conditions(window)
    season, assumed, doubted = seasons.season_of(keys, window, films, at_night, files)
    assumed = [*layers.assumptions, *assumptions(window, keys), *sealing.notes(window), *assumed]
    case = WindowCase(
        id_,
        window,
        films,
        method,
        keys.cfd,
        keys.krol_correlation,
        sources=layers.sources,
        assumptions=tuple(dict.fromkeys(assumed)),
        warnings=(*doubts(window, keys), *film_doubts(window, films, keys), *doubted),
        conditions=keys.conditions,
        is_weather_assumed=not (keys.conditions or {"outdoor_c", "indoor_c"} & vars(keys).keys()),
        season=season,
    )
    return with_uncertainty(case, keys.uncertainty)


def with_uncertainty(case: WindowCase, given: Any) -> WindowCase:
    """Return the case with the value of a key `uncertainty`."""
    if not given:
        return case
    notes = (*case.assumptions, *uncertainty.notes(given, case.window, case.films))
    return replace(case, uncertainty=uncertainty.half_widths(given, case.window, case.films), assumptions=notes)


def window_from_keys(entry: Mapping[str, Any], called: Callable[[str], str] = str) -> WindowCase:
    """Return one window from a study's keys. Files that they name lie in the current folder."""
    keys = WindowKeys.read(entry, called)
    files = Files(Path(), None, [])
    id_ = keys.id or keys.build_up or keys.construction or "window"
    case = window_case(id_, keys, keys.alone(), CATALOGUE, files)
    for _, refusal, warnings in sealing.checked([case]):
        if refusal:
            raise InputError(refusal)
        case = replace(case, warnings=case.warnings + warnings)
    return replace(case, assumptions=(*files.notes, *case.assumptions))

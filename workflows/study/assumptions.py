"""What a window's keys leave open, and which of them look like slips. Both are found before any job starts."""

from __future__ import annotations

from collections.abc import Iterator

from correlations import Films
from glazing import ZERO_CELSIUS, InputError, Window, solar_optics
from glazing.gases import ACCOMMODATION
from glazing.layers import COATED_BELOW
from glazing.readers.buildup import LOWEST_SITE_PRESSURE, THINNEST_GAP_MM, thin_gap_note
from workflows.study.window_keys import WindowKeys

#: Ordinary pressures in kPa and hPa lie here.
DOUBTFUL_PASCALS = (50, 1200)
#: No glazing has a wider gap, in mm, and no surface a lower film, in W/(m² K).
WIDEST_GAP_MM, LOWEST_FILM = 350, 1.0


def _gap_notes(window: Window, keys: WindowKeys) -> Iterator[str]:
    for gap in window.gaps:
        if gap.pressure <= DOUBTFUL_PASCALS[1]:
            held = "" if gap.pillars else ", and no pillars"
            yield (
                f"the evacuated gap has {gap.gas} at {gap.pressure:g} Pa, with an accommodation coefficient of"
                f" {ACCOMMODATION:g}{held}"
            )
            if (keys.pressure_pa or 0) >= LOWEST_SITE_PRESSURE:
                yield "the pressure is taken as the site's, and does not reach the vacuum"
        elif gap.width * 1e3 < THINNEST_GAP_MM:
            yield thin_gap_note(gap.width * 1e3)
        if DOUBTFUL_PASCALS[0] <= gap.pressure <= DOUBTFUL_PASCALS[1]:
            yield f"{gap.pressure:g} is taken in Pa, which is nearly a vacuum; for altitude write 80kPa or 800hPa"


def _edge_notes(window: Window, keys: WindowKeys) -> Iterator[str]:
    if any(not gap.is_still for gap in window.gaps):
        yield f"the spacer is taken as {window.spacer}"
    if any(gap.is_still for gap in window.gaps):
        yield "the vacuum's edge is taken as sealed with glass"
    yield f"the frame is taken as {window.edge_frame}"
    size = (
        f"the size is taken as {window.width:.4g} × {window.height:.4g} m of visible glass, and"
        f" {window.overall_width:.4g} × {window.overall_height:.4g} m overall"
    )
    is_overall = keys.overall_width_m or keys.overall_height_m or not window.edge_frame.width
    yield (
        size
        if is_overall
        else f"{size}; for the trade's size, frame included, give overall_width_m and overall_height_m"
    )


def film_doubts(window: Window, films: Films, keys: WindowKeys) -> Iterator[str]:
    """Yield what films that include radiation leave out of this window, and the keys that they make idle."""
    if not films.include_radiation:
        return
    for number, face, side in ((1, 0, "outdoor"), (len(window.solids), 1, "indoor")):
        solid = window.solids[number - 1]
        if solid.ir_transmittance or solid.slats:
            yield f"the {side} film includes the radiation, so solid {number} is taken as opaque to it"
        elif solid.emissivity[face] < COATED_BELOW and not (keys.conditions and face):
            yield (
                f"the {side} film includes the radiation, so the {side} face's emissivity of {solid.emissivity[face]:g}"
                " does not lower it; it counts with films: iso15099"
            )
    if "wind_m_s" in vars(keys) and films.kind != "smirnov":
        yield "these films do not follow the wind, so wind_m_s has no effect"


def assumptions(window: Window, keys: WindowKeys) -> Iterator[str]:
    """Yield what was taken for all that the keys leave open. Raises `InputError` for sun without optics."""
    yield from _gap_notes(window, keys)
    if window.solar:
        try:
            solar_optics(window.solids)
        except InputError as error:
            raise InputError(
                f"sun needs every layer's optics, from a glass file or as typed averages; {error}"
            ) from None
    elif window.incidence_deg:
        yield "the angle of incidence counts only with sun"
    if window.sky is not None and keys.sky_c == "clear":
        yield f"a clear sky is taken at {window.sky - ZERO_CELSIUS:z.1f} °C, by Swinbank's formula"
    elif window.sky is None and window.outdoor_humidity_pct is not None:
        yield "the sky is taken at the air's temperature, as under cloud; for a clear night give sky_c: clear"
    if window.has_edges:
        yield from _edge_notes(window, keys)
    elif keys.width_m and not window.open_layers:
        yield "the width is that of the glass; without a spacer or a frame it bears only on the side walls' effect"


def doubts(window: Window, keys: WindowKeys) -> Iterator[str]:
    """Yield a warning for each input that is more likely a slip than meant. It is still taken as it stands."""
    yield from keys.doubts
    for number, solid in enumerate(keys.solids or [], 1):
        yield from (f"solids {number}: {doubt}" for doubt in solid.doubts())
    for number, layer in enumerate(window.solids if keys.idf else [], 1):
        if layer.thickness > 0.03:
            yield f"solid {number} is {layer.thickness:g} m thick, which looks like inches or mm; an IDF is in m"
    for number, gap in enumerate(window.gaps, 1):
        width_mm = gap.width * 1e3
        if width_mm > WIDEST_GAP_MM:
            yield f"gap {number} is {width_mm:g} mm wide, which looks like another unit"
        elif (
            width_mm < THINNEST_GAP_MM
            and not gap.is_still
            and (keys.gaps or keys.idf or keys.gap_mm or keys.spacing_mm)
        ):
            yield f"gap {number} is {width_mm:g} mm of gas, which looks like inches, a laminate's film or a vacuum"
    for side, film in (("outdoor", keys.outdoor_film_w_m2k), ("indoor", keys.indoor_film_w_m2k)):
        if film and 0 < film < LOWEST_FILM:
            yield f"an {side} film of {film:g} W/(m² K) looks like a resistance; if so, write {1 / film:.3g}"

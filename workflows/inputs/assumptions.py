"""What a window's edges, sun and special gaps rest on. They are checked here, before any job starts."""

from __future__ import annotations

from glazing import InputError, Window, solar_optics
from glazing.gases import ACCOMMODATION
from glazing.readers.buildup import THINNEST_GAP_MM, thin_gap_note

#: Ordinary pressures in kPa and hPa lie here.
DOUBTFUL_PASCALS = (50, 1200)


def checked_notes(window: Window, given_width: float | None) -> list[str]:
    notes = []
    for gap in window.gaps:
        is_thin = gap.width * 1e3 < THINNEST_GAP_MM
        if not is_thin and DOUBTFUL_PASCALS[0] <= gap.pressure <= DOUBTFUL_PASCALS[1]:
            notes.append(
                f"{gap.pressure:g} is taken in Pa, which is nearly a vacuum; for altitude write 80kPa or 800hPa"
            )
        if gap.pressure <= DOUBTFUL_PASCALS[1]:
            held = "" if gap.pillars else ", and no pillars"
            notes.append(
                f"the evacuated gap holds {gap.gas} at {gap.pressure:g} Pa, with an accommodation coefficient of"
                f" {ACCOMMODATION:g}{held}"
            )
        elif is_thin:
            notes.append(thin_gap_note(gap.width * 1e3))
    if window.solar:
        try:
            solar_optics(window.solids)
        except InputError as error:
            raise InputError(
                f"sun needs every layer's optics, from a glass file or as typed averages; {error}"
            ) from None
    notes += ["the angle of incidence counts only with sun"] * bool(window.incidence_deg and not window.solar)
    if given_width and not window.has_edges:
        notes.append("the width is that of the glass, and counts only with a spacer or a frame")
    if window.has_edges:
        notes += [f"the spacer is taken as {window.spacer}"] * bool(window.spacer)
        notes.append(f"the frame is taken as {window.edge_frame}")
        notes += [f"the glass is taken as {window.width:g} m wide"] * (given_width is None)
        notes += ["the vacuum's edge is taken as sealed with glass"] * any(gap.is_still for gap in window.gaps)
        if window.edge_frame.u_value:
            from cfd.conduction.frames import Drawing

            # No solid may give the frame that U.
            Drawing.of(window, [1.0] * len(window.gaps)).blocks()
    return notes

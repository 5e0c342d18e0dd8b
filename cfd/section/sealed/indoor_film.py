"""ISO 15099's indoor film for a section that was given none. It depends on the indoor face's own temperature."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cfd.cases import Section
from cfd.results import SectionResult
from cfd.section.exposure import LEAST_DIFFERENCE
from cfd.section.sealed.stack import rough_faces, window_stack
from glazing import Window
from glazing.films import iso15099_indoor


def _film_at(window: Window, face: float) -> float:
    difference = window.indoor - face or LEAST_DIFFERENCE
    tilt_deg = window.tilt_deg if difference > 0 else 180 - window.tilt_deg
    return float(iso15099_indoor(*np.array([window.indoor, difference, window.height, tilt_deg])))


def _indoor_film(section: Section, draft: Callable[[Section], SectionResult]) -> float:
    for _ in range(8):
        stack = window_stack(section)
        face = stack.from_outdoors(rough_faces(stack).tolist())[-1]
        section = replace(section, indoor_film=_film_at(section.window, face))
    # The film goes as the cube root of the face's temperature difference, so one correction is enough.
    return _film_at(section.window, (draft(section).surfaces or [face])[-1])


def with_indoor_film(section: Section, draft: Callable[[Section], SectionResult]) -> Section:
    """Return the section with its indoor films, in the dark and in the sun. `draft` simulates a section roughly."""
    sunlit = section.sunlit_indoor_film
    if section.window.solar and sunlit is None:
        sunlit = _indoor_film(section, draft)
    return replace(section, indoor_film=_indoor_film(section.in_the_dark(), draft), sunlit_indoor_film=sunlit)

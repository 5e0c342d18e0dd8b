"""The weather and the films in which a real window meets EN 673's own conditions."""

from dataclasses import replace

import numpy as np

from correlations import standards
from correlations.films import Films
from correlations.windows import solve_windows
from glazing import Window
from glazing.layers import GLASS_EMISSIVITY


def in_en673_conditions(window: Window) -> tuple[Window, Films]:
    """Return the window between the airs that put 15 K over its gaps, about 10 °C; and the standard's films."""
    emissivity = window.solids[-1].emissivity[1]
    emissivity = standards.EN673_GLASS_EMISSIVITY if emissivity == GLASS_EMISSIVITY else emissivity
    films = Films("fixed", standards.EN673_OUTDOOR_FILM, float(standards.en673_indoor_film(np.array(emissivity))))
    mean, difference = standards.EN673_MEAN_TEMPERATURE, standards.EN673_DIFFERENCE
    window = replace(window, outdoor=mean - difference / 2, indoor=mean + difference / 2)
    for _ in range(4 if window.gaps else 0):
        faces = solve_windows([replace(window, solar=0.0, sealing=None)], films=films).surfaces[0]
        scale = difference / np.sum(faces[2::2] - faces[1:-1:2])
        outdoor, indoor = (mean + scale * (air - (faces[1] + faces[-2]) / 2) for air in (window.outdoor, window.indoor))
        window = replace(window, outdoor=round(outdoor, 2), indoor=round(indoor, 2))
    return window, films

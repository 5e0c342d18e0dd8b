"""A window's ratings for sun and light, by NFRC or by EN 410."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from correlations.models import MODELS
from correlations.windows import solve_windows
from glazing import ZERO_CELSIUS, Array, Gap, InputError, Window, solar_optics
from glazing.basics import require_between, require_each
from glazing.gases import PRESSURE
from glazing.optics.stack import alike_in_optics
from glazing.readers.buildup import LOWEST_SITE_PRESSURE

#: NFRC 100's summer: outdoors and indoors in K, the wind in m/s and the sun in W/m².
NFRC_SUMMER = {"outdoor": ZERO_CELSIUS + 32, "indoor": ZERO_CELSIUS + 24, "wind": 2.75, "solar": 783.0}


class SolarRatings(NamedTuple):
    """Ratings of windows; NaN where a layer's optics are unknown, or the standard does not cover it."""

    shgc: Array
    solar_transmittance: Array
    visible_transmittance: Array


def as_rated(window: Window, **weather: Any) -> Window:
    """Return a window as it is rated: at sea level, and in NFRC's winter unless another weather is given."""
    gaps = tuple(replace(gap, pressure=PRESSURE) if is_at_altitude(gap) else gap for gap in window.gaps)
    return Window(window.solids, gaps, window.height, window.tilt_deg, width=window.width, **weather)


def is_at_altitude(gap: Gap) -> bool:
    return LOWEST_SITE_PRESSURE <= gap.pressure != PRESSURE


def _inward_shares(outside: Array) -> Array:
    """Return the share of each pane's heat that flows inwards, from the share of the resistance outside each face.

    EN 410 releases the outermost panes' heat at their exposed faces, and gives a single pane no resistance.
    """
    if len(outside) == 2:
        return np.array([outside[0] / (outside[0] + 1 - outside[1])])
    shares = outside.reshape(-1, 2).mean(axis=1)
    shares[[0, -1]] = outside[[0, -1]]
    return np.asarray(shares)


def solar_ratings(windows: Sequence[Window], model: str = "iso15099", angle_deg: float = 0.0) -> SolarRatings:
    """Rate any number of windows at the centre of the glass. Of their conditions, only height and tilt count.

    Parameters
    ----------
    windows
        Their weather and sun are replaced by the standard's.
    model
        `iso15099`: SHGC by that standard in NFRC's summer, with NFRC 300's spectra. `en673`: g by EN 410, with its own.
    angle_deg
        Of incidence, from the normal.

    References
    ----------
    ISO 15099:2003, NFRC 200 and 300; EN 410:2011, with the films of EN 673:2011.
    """
    require_each("windows", windows, Window)
    standards = {name: item.optics for name, item in MODELS.items() if item.optics}
    if model not in standards:
        raise InputError(f"unknown model {model!r}; choose from {', '.join(standards)}")
    require_between("the angle of incidence", angle_deg, 0, 90, "°")
    gain, solar, visible = np.full((3, len(windows)), np.nan)
    absorptances: dict[int, Array] = {}
    for solids, rows in alike_in_optics([window.solids for window in windows]):
        with suppress(InputError):
            solar[rows], _, absorbed = solar_optics(solids, angle_deg, f"{standards[model]}-solar")
            absorptances |= dict.fromkeys(rows, absorbed)
            visible[rows] = solar_optics(solids, angle_deg, f"{standards[model]}-visible").transmittance
    weather = NFRC_SUMMER if MODELS[model].has_weather else {}
    rated = [as_rated(windows[index], incidence_deg=angle_deg, **weather) for index in absorptances]
    if weather:
        solved = solve_windows(rated, model)
        gain[list(absorptances)] = np.where(solved.converged, solved.solar_gain / NFRC_SUMMER["solar"], np.nan)
    else:
        for (index, absorbed), window, faces in zip(
            absorptances.items(), rated, solve_windows(rated, model).surfaces, strict=True
        ):
            shares = (faces[: 2 * len(absorbed)] - window.outdoor) / (window.indoor - window.outdoor)
            gain[index] = absorbed @ _inward_shares(shares)
    return SolarRatings(solar + gain, solar, visible)

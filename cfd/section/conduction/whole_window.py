"""A whole window from its glass and its edges: ISO 10077-1's U-value and NFRC 500's condensation resistance."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from cfd.results import EdgeResult
from cfd.section.conduction.frames import EDGE_OF_GLASS
from glazing import Array, Window
from glazing.basics import require_kind
from glazing.condensation import condensation_resistance


class WholeWindow(NamedTuple):
    #: Over glass and frame, in W/(m² K).
    u_value: float
    u_value_uncertainty: float
    condensation_resistance: float


def kelvin(window: Window, factors: Sequence[float]) -> Array:
    """Return the temperatures that have these temperature factors in the window's weather."""
    return window.outdoor + (window.indoor - window.outdoor) * np.array(factors)


def no_surer_than(edge: EdgeResult, standard: EdgeResult) -> EdgeResult:
    """Widen a simulated edge's errors to the standard's: at the singular sight line three grids can agree by chance."""
    return replace(
        edge,
        psi_uncertainty=max(edge.psi_uncertainty, standard.psi_uncertainty),
        temperature_factor_uncertainty=max(
            edge.temperature_factor_uncertainty, standard.temperature_factor_uncertainty
        ),
    )


def with_temperatures_of(standard: EdgeResult, coated: EdgeResult) -> EdgeResult:
    """Return ISO 10077-2's edge with the temperatures that a coating on the room side gives. Its ψ ignores that."""
    kept = ("psi", "psi_uncertainty", "u_edge", "u_edge_uncertainty", "u_frame", "u_glass")
    return replace(coated, **{name: getattr(standard, name) for name in kept})


def wet_length(window: Window, edge: EdgeResult, dew_point: float, across: float) -> float:
    """Return how far from the sight line the glass is wet, in m. `across` is the distance to the opposite one."""
    above_dew = kelvin(window, edge.factors) - dew_point
    if not (dry := np.flatnonzero(above_dew >= 0)).size:
        return across
    last = slice(max(dry[0] - 1, 0), dry[0] + 1)
    return float(np.interp(0, above_dew[last], edge.distances[last]))


def _condensation_resistance(
    window: Window, sill: EdgeResult, head: EdgeResult, jamb: EdgeResult, centre_factor: float | None
) -> float:
    """Return NFRC 500's rating: the worst of the centre of the glass, its edge and the frame."""
    points = (np.arange(200) + 0.5) / 200
    band = EDGE_OF_GLASS * points
    centre = EDGE_OF_GLASS + (window.height / 2 - EDGE_OF_GLASS) * points
    lengths = (sill, window.width), (head, window.width), (jamb, window.height), (jamb, window.height)
    regions = [
        [(np.interp(band, edge.distances, edge.factors), length - 2 * band) for edge, length in lengths],
    ]
    if centre_factor is None:
        regions.append([(np.interp(centre, e.distances, e.factors), np.ones_like(centre)) for e in (sill, head)])
    else:
        regions.append([(np.array([centre_factor]), np.ones(1))])
    if jamb.frame_factors:
        regions.append([(np.array(jamb.frame_factors), np.array(jamb.frame_lengths))])
    return min(condensation_resistance(*map(np.concatenate, zip(*region, strict=True))) for region in regions)


def whole_window(
    window: Window,
    u_glass: float,
    jamb: EdgeResult,
    sill: EdgeResult | None = None,
    head: EdgeResult | None = None,
    u_glass_uncertainty: float = 0.0,
    centre_factor: float | None = None,
) -> WholeWindow:
    """Combine the glass, the frame and the edges of a rectangular window.

    Parameters
    ----------
    window
        With its spacer and frame. Its height and width are those of the visible glass, in m.
    u_glass, u_glass_uncertainty
        The glazing's own U-value and its numerical uncertainty, in W/(m² K).
    jamb, sill, head
        From `solve_edge`, or from `solve_window`'s `edges`. Sill and head are like the jamb unless given.
    centre_factor
        The temperature factor of the middle of the glass, by a 1-D model. None: as the sill and the head have it.

    References
    ----------
    ISO 10077-1's mean over areas and edge lengths; NFRC 500 as LBNL's Windows-CalcEngine has it.
    """
    require_kind("window", window, Window)
    require_kind("jamb", jamb, EdgeResult)
    sill = sill or jamb
    head = head or jamb
    u_frame = window.edge_frame.u_value or sill.u_frame
    glass_area = window.width * window.height
    area = window.overall_width * window.overall_height
    lengths = (sill, window.width), (head, window.width), (jamb, 2 * window.height)
    loss = glass_area * u_glass + (area - glass_area) * u_frame + sum(edge.psi * n for edge, n in lengths)
    error = math.hypot(glass_area * u_glass_uncertainty, sum(edge.psi_uncertainty * n for edge, n in lengths))
    return WholeWindow(loss / area, error / area, _condensation_resistance(window, sill, head, jamb, centre_factor))

"""ψ and the indoor face's temperature by ISO 10077-2, where the gas is a solid."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from cfd.numerics.richardson import extrapolate
from cfd.results import EdgeResult
from cfd.section.conduction.fields import Rectangles
from cfd.section.conduction.frames import CORNER, CORNER_FACTOR, EDGE_OF_GLASS, GLASS_LENGTH, EdgeGeometry
from glazing import Array

LEVELS, SMALLEST = (1, 2, 4), 4e-3


@lru_cache(maxsize=16)
def solutions(geometry: EdgeGeometry) -> list[Rectangles]:
    return [Rectangles(geometry.blocks(), level, SMALLEST) for level in LEVELS]


@lru_cache(maxsize=256)
def _frame_losses(panel: EdgeGeometry) -> list[float]:
    """Return the frame's U times its width, on each grid."""
    if not panel.frame.width:
        return [0.0] * len(LEVELS)
    return [solution.heat_flow - panel.u_glass * GLASS_LENGTH for solution in solutions(panel)]


def _glass_face(geometry: EdgeGeometry, solution: Rectangles) -> tuple[Array, Array]:
    """Return distances along the indoor face from the sight line, and the temperature factor at each."""
    distances = solution.x - geometry.frame.width
    row = np.abs(solution.y - geometry.faces[1]).argmin()
    return np.maximum(distances[distances > -1e-9], 0), solution.temperature[row, distances > -1e-9]


def _edge_of_glass_u(geometry: EdgeGeometry, solution: Rectangles) -> float:
    points = (np.arange(1270) + 0.5) * EDGE_OF_GLASS / 1270
    resistance = geometry.films.indoor * np.where((points < CORNER) & bool(geometry.frame.width), CORNER_FACTOR, 1)
    return float(np.mean((1 - np.interp(points, *_glass_face(geometry, solution))) / resistance))


@lru_cache(maxsize=4096)
def solve(geometry: EdgeGeometry) -> EdgeResult:
    solved = solutions(geometry)
    frames = _frame_losses(geometry.with_panel())
    losses = [s.heat_flow - frame - geometry.u_glass * GLASS_LENGTH for s, frame in zip(solved, frames, strict=True)]
    psi, factor, u_edge, frame = (
        extrapolate(LEVELS, values, smooth=False)
        for values in (
            losses,
            [solution.coldest_indoor for solution in solved],
            [_edge_of_glass_u(geometry, solution) for solution in solved],
            frames,
        )
    )
    distances, factors = _glass_face(geometry, solved[-1])
    x, lengths, surface = solved[-1].indoor_surface
    on_frame = x <= geometry.frame.width + 1e-9
    return EdgeResult(
        *psi,
        *factor,
        *u_edge,
        u_frame=geometry.frame.u_value or (frame.value / geometry.frame.width if geometry.frame.width else 0.0),
        u_glass=geometry.u_glass,
        distances=distances.tolist(),
        factors=factors.tolist(),
        frame_lengths=lengths[on_frame].tolist(),
        frame_factors=surface[on_frame].tolist(),
    )

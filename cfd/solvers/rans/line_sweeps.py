"""Convection and diffusion of a positive quantity that is zero on the walls, such as turbulent energy."""

from __future__ import annotations

import numpy as np

from cfd.numerics.compiling import compiled
from cfd.numerics.grid import Stencil
from glazing import Array


@compiled
def _set_links(psi: Array, diffusivity: Array, along: Stencil, across: Stencil, before: Array, after: Array) -> None:
    """Set each cell's links to its two neighbours in the last index, by Patankar's (1980) power law."""
    rows, columns = len(across.lower), len(along.lower)
    for j in range(rows):
        for i in range(columns + 1):
            low, high = diffusivity[j + 1, i], diffusivity[j + 1, i + 1]
            conductance = (low + along.weight[i] * (high - low)) * along.per_distance[i]
            speed = (psi[j + 1, i] - psi[j, i]) * across.per_width[j]
            conductance *= max(1 - 0.1 * abs(speed) / conductance, 0.0) ** 5
            before[j, i], after[j, i] = conductance + max(speed, 0.0), conductance + max(-speed, 0.0)
        for i in range(columns):
            before[j, i], after[j, i] = before[j, i] * along.per_width[i], after[j, i + 1] * along.per_width[i]


def _links(psi: Array, diffusivity: Array, along: Stencil, across: Stencil) -> Array:
    before, after = links = np.empty((2, len(across.lower), len(along.lower) + 1))
    _set_links(psi, diffusivity, along, across, before, after)
    return links[:, :, :-1]


@compiled
def _sweep(field: Array, links: Array, diagonal: Array, source: Array, ratio: Array) -> None:
    """Solve each row exactly with its neighbours as they stand, from the first row to the last and back."""
    rows, columns = diagonal.shape
    for visit in range(2 * rows):
        j = min(visit, 2 * rows - 1 - visit)
        for i in range(columns):
            known = source[j, i] + links[2, j, i] * field[j, i + 1] + links[3, j, i] * field[j + 2, i + 1]
            scale = 1 / (diagonal[j, i] - links[0, j, i] * ratio[i])
            ratio[i + 1] = links[1, j, i] * scale
            field[j + 1, i + 1] = (known + links[0, j, i] * field[j + 1, i]) * scale
        for i in range(columns, 0, -1):
            field[j + 1, i] += ratio[i] * field[j + 1, i + 1]


def relax(field: Array, psi: Array, diffusivity: Array, sink: Array, source: Array, x: Stencil, y: Stencil) -> None:
    """Move `field` towards the solution of u·∇φ - ∇·(diffusivity ∇φ) + sink φ = source.

    `field` and `diffusivity` include their wall values, and `psi` is at the vertices.
    No link is negative, so the field stays positive. What the sweeps leave undone falls to the next pseudo-time step.
    """
    west, east = _links(psi, diffusivity, x, y)
    south, north = (link.T for link in _links(-psi.T.copy(), diffusivity.T.copy(), y, x))
    links = np.array([west, east, south, north])
    diagonal = west + east + south + north + sink
    ratio = np.zeros(max(field.shape))
    # Copies, so that one compiled loop serves both directions.
    turned = [part.swapaxes(-1, -2).copy() for part in (field, links[[2, 3, 0, 1]], diagonal, source)]
    _sweep(*turned, ratio)
    field[:] = turned[0].T
    _sweep(field, links, diagonal, source, ratio)

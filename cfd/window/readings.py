"""What is read from a section's temperatures on one grid: heat flows, faces and edges."""

from __future__ import annotations

import numpy as np

from cfd.conduction.frames import EDGE_OF_GLASS, GLASS_LENGTH
from cfd.window.balance import Balance
from glazing import Array


def indoor_face(balance: Balance, temperature: Array) -> tuple[Array, Array]:
    """Return heights on the visible glass in m, and the indoor face's temperature at each."""
    if balance.ends:
        return balance.ends.glass_face(temperature)
    return balance.y.centres, balance.faces(temperature)[:: balance.stack.order][-1]


def temperature_factor(balance: Balance, kelvin: Array) -> Array:
    outdoor, indoor = (balance.stack.hot.temperature, balance.stack.cold.temperature)[:: balance.stack.order]
    return (kelvin - outdoor) / (indoor - outdoor)


def read(balance: Balance, temperature: Array) -> dict[str, float]:
    """Return one grid's readings by name. Fluxes run towards the cold side; the sill is 0 and the head 1."""
    stack, ends, y = balance.stack, balance.ends, balance.y
    flux, sight = balance.fluxes(temperature)[stack.order > 0], ends.sight if ends else 0.0
    height = y.length - 2 * sight
    sums = [np.concatenate([[0], np.cumsum((flux * y.widths)[::direction])]) for direction in (1, -1)]

    def below(distance: float, end: int = 0) -> float:
        """Return the heat flow from one end to this distance beyond its sight line. The grid is symmetric."""
        return float(np.interp(sight + distance, y.faces, sums[end]))

    def between(margin: float) -> float:
        return (below(height - margin) - below(margin)) / (height - 2 * margin)

    strip, (heights, face) = min(GLASS_LENGTH, height / 3) if ends else 0.0, indoor_face(balance, temperature)
    found = {"flux": between(strip), "centre_flux": between(height / 3), "coldest": float(face.min())}
    found["hottest"] = float(balance.mean_faces(temperature).max())
    if ends and not stack.absorbed:
        width, found["u_frame"] = ends.geometry.frame.width, ends.u_frame
        for end, (own, surface) in enumerate(
            zip(ends.flows(temperature)[int(stack.order > 0)], ends.surfaces(temperature), strict=True)
        ):
            loss = (own + below(strip, end) - found["flux"] * strip) / stack.difference
            found[f"psi{end}"] = loss - ends.u_frame * width
            found[f"u_edge{end}"] = (below(EDGE_OF_GLASS, end) + own * (not width)) / EDGE_OF_GLASS / stack.difference
            half = np.concatenate([surface, face[(heights > height / 2) == bool(end)]])
            found[f"factor{end}"] = float(temperature_factor(balance, half).min())
    return found

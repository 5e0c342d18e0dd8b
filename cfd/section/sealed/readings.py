"""What is read from a section's temperatures on one grid: heat flows, faces and edges."""

from __future__ import annotations

from typing import Generic, NamedTuple, TypeVar

import numpy as np

from cfd.section.conduction.frames import EDGE_OF_GLASS, GLASS_LENGTH
from cfd.section.readings import mean_between
from cfd.section.sealed.balance import Balance
from cfd.section.sealed.stack import Stack
from glazing import Array

T = TypeVar("T")


class Readings(NamedTuple, Generic[T]):
    """What one grid gives, as numbers or as estimates. Fluxes run towards the cold side, in W/m²."""

    flux: T
    #: Over the middle third of the height.
    centre_flux: T
    #: The coldest point of the indoor face, and the hottest face's mean, in K.
    coldest: T
    hottest: T
    #: The rest are 0 unless `has_edges`. ψ is in W/(m K), and a factor is the lowest temperature factor.
    u_frame: T
    sill_psi: T
    sill_u_edge: T
    sill_factor: T
    head_psi: T
    head_u_edge: T
    head_factor: T


def has_edges(stack: Stack) -> bool:
    """Return whether the sill and the head can be rated, which they cannot in the sun."""
    return bool(stack.edges) and not stack.absorbed


def indoor_face(balance: Balance, temperature: Array) -> tuple[Array, Array]:
    """Return heights on the visible glass in m, and the indoor face's temperature at each."""
    if balance.ends:
        return balance.ends.glass_face(temperature)
    return balance.y.centres, temperature[balance.stack.indoors(balance.unknowns.exposed)]


def temperature_factor(stack: Stack, kelvin: Array) -> Array:
    """Return temperatures as shares of the way from the outdoor air to the indoor air."""
    outdoor, indoor = stack.from_outdoors([stack.hot.temperature, stack.cold.temperature])
    return (kelvin - outdoor) / (indoor - outdoor)


def read(balance: Balance, temperature: Array) -> Readings[float]:
    """Return the heat flows and the temperatures that a window is rated by."""
    stack, ends, y = balance.stack, balance.ends, balance.y
    sight = ends.sight if ends else 0.0
    height = y.length - 2 * sight
    fluxes = stack.indoors(balance.face_fluxes(temperature))
    heat = fluxes * y.widths
    # The grid is symmetric, so the head is read as the sill is.
    from_sill, from_head = (np.concatenate([[0], np.cumsum(cells)]) for cells in (heat, np.flip(heat)))

    def up_to(distance: float, sums: Array) -> float:
        """Return the heat flow from one end to this distance beyond its sight line."""
        return float(np.interp(sight + distance, y.faces, sums))

    def mean_flux(margin: float) -> float:
        return mean_between(fluxes, y.faces, sight + margin, sight + height - margin)

    strip = min(GLASS_LENGTH, height / 3) if ends else 0.0
    flux = mean_flux(strip)
    heights, face = indoor_face(balance, temperature)
    values = [flux, mean_flux(height / 3), float(face.min()), float(balance.unknowns.mean_faces(temperature).max())]
    if not (ends and has_edges(stack)):
        return Readings._make(values + [0.0] * (len(Readings._fields) - len(values)))
    width = ends.geometry.frame.width
    values.append(ends.u_frame)
    for through_frame, frame_surface, sums, half in zip(
        stack.indoors(list(ends.flows(temperature))),
        ends.surfaces(temperature),
        (from_sill, from_head),
        (heights <= height / 2, heights > height / 2),
        strict=True,
    ):
        psi = (through_frame + up_to(strip, sums) - flux * strip) / stack.difference - ends.u_frame * width
        # With no frame, the network's indoor surface is the rim of the glass itself.
        u_edge = (up_to(EDGE_OF_GLASS, sums) + (0 if width else through_frame)) / EDGE_OF_GLASS / stack.difference
        values += [psi, u_edge, float(temperature_factor(stack, np.concatenate([frame_surface, face[half]])).min())]
    return Readings._make(values)

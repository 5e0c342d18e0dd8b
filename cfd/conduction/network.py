"""Blocks as a network of conductances, reduced to its ports.

The cells are those that FiPy solves in `fields.py`. A whole window needs the matrix itself, and no import of FiPy.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import splu

from cfd.conduction.blocks import Mesh
from glazing import Array


class Contact(NamedTuple):
    """A row of ports along a line of the mesh, at `x` or `y` = `position`. Each lies between two of `edges`."""

    axis: str
    position: float
    edges: Array
    #: Each port's own, in m² K/W.
    resistance: Array


class Network:
    """Its ports are those of the contacts, then the outdoor air (any at temperature 0), then the indoor air."""

    def __init__(self, mesh: Mesh, contacts: Sequence[Contact] = ()) -> None:
        shape, cells = (len(mesh.y) - 1, len(mesh.x) - 1), int(mesh.solid.sum())
        ports = sum(len(contact.resistance) for contact in contacts) + 2
        index, (dx, dy) = np.arange(mesh.owner.size).reshape(shape), map(np.ravel, np.meshgrid(*map(np.diff, mesh[:2])))
        node = np.where(mesh.solid, np.cumsum(mesh.solid) - 1, cells + ports - 2 + (mesh.temperature > 0))
        halves = {axis: size / 2 / mesh.conductivity + mesh.resistance for axis, size in (("x", dx), ("y", dy))}

        links: list[tuple[NDArray[np.intp], NDArray[np.intp], Array]] = []
        surface = []
        for axis, area, low, high in (("x", dy, index[:, :-1], index[:, 1:]), ("y", dx, index[:-1], index[1:])):
            half, touching = halves[axis], mesh.solid[low] | mesh.solid[high]
            low, high = low[touching], high[touching]
            links.append((node[low], node[high], area[low] / (half[low] + half[high])))
            own, air = np.where(mesh.solid[low], [low, high], [high, low])
            own, air = own[mesh.temperature[air] > 0], air[mesh.temperature[air] > 0]
            surface.append((own, half[own] / (half[own] + half[air])))
        a, b, conductance = map(np.concatenate, zip(*links, strict=True))
        joined = sp.csc_array((conductance, (a, b)), shape=(cells + ports,) * 2)
        matrix, first = sp.diags_array((joined + joined.T).sum(axis=0)) - joined - joined.T, cells
        for axis, position, edges, resistance in contacts:
            across, along, rows = (mesh.x, mesh.y, index.T) if axis == "x" else (mesh.y, mesh.x, index)
            line, cuts = int(np.abs(across - position).argmin()), np.union1d(along, edges)
            cuts = cuts[(cuts >= max(along[0], edges[0])) & (cuts <= min(along[-1], edges[-1]))]
            cell, port = (np.searchsorted(faces, cuts[:-1], "right") - 1 for faces in (along, edges))
            own = np.where(mesh.solid[rows[line - 1, cell]], rows[line - 1, cell], rows[line, cell])
            conductance = mesh.solid[own] * np.diff(cuts) / (halves[axis][own] + resistance[port])
            # A port meets the mean of its cells. Joined to each, it would short them, and a thin metal wall with them.
            total, every = np.bincount(port, conductance, len(resistance)), np.arange(len(resistance))
            weights = np.concatenate([conductance / np.maximum(total[port], 1e-300), -np.ones(len(every))])
            places = np.concatenate([port, every]), np.concatenate([node[own], first + every])
            jumps = sp.csc_array((weights, places), shape=(len(every), cells + ports))
            matrix, first = matrix + jumps.T @ sp.diags_array(total) @ jumps, first + len(every)

        matrix = sp.csc_array(matrix)
        factors = splu(matrix[:cells, :cells], "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        response = -factors.solve(matrix[:cells, cells:].toarray())
        #: From the ports' temperatures to the heat that each gives to the blocks, in W/m.
        self.conductance: Array = matrix[cells:, cells:].toarray() + matrix[cells:, :cells] @ response
        own, share = map(np.concatenate, zip(*surface, strict=True))
        order = np.argsort(own % shape[1], kind="stable")
        #: From them to the temperatures of the indoor surface, and the x of each.
        self.surface: Array = ((1 - share[:, None]) * response[node[own]] + np.outer(share, np.eye(ports)[-1]))[order]
        self.surface_x: Array = (mesh.x[1:] + mesh.x[:-1])[own % shape[1]][order] / 2

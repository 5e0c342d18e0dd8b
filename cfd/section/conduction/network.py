"""Blocks as a network of conductances, reduced to its ports, for the energy balance of a whole window."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import splu

from cfd.section.conduction.blocks import Mesh
from cfd.section.conduction.faces import Faces
from glazing import Array


class Contact(NamedTuple):
    """A row of ports along a line of the mesh, at `x` or `y` = `position`. Each lies between two of `edges`."""

    axis: str
    position: float
    edges: Array
    #: Each port's own, in m² K/W.
    resistance: Array


def _contact_matrix(mesh: Mesh, contact: Contact, node: NDArray[np.intp], first_port: int, size: int) -> sp.csc_array:
    """Return the conductances that join a contact's ports to the solid cells beside its line."""
    index = np.arange(mesh.owner.size).reshape(len(mesh.y) - 1, len(mesh.x) - 1)
    across, along, rows = (mesh.x, mesh.y, index.T) if contact.axis == "x" else (mesh.y, mesh.x, index)
    line = int(np.abs(across - contact.position).argmin())
    edges = contact.edges
    cuts = np.union1d(along, edges)
    cuts = cuts[(cuts >= max(along[0], edges[0])) & (cuts <= min(along[-1], edges[-1]))]
    cell, port = (np.searchsorted(faces, cuts[:-1], "right") - 1 for faces in (along, edges))
    row = np.where(mesh.solid[rows[line - 1, cell]], line - 1, line)
    touched = rows[row, cell]
    half = np.diff(across)[row] / 2 / mesh.conductivity[touched] + mesh.resistance[touched]
    conductance = mesh.solid[touched] * np.diff(cuts) / (half + contact.resistance[port])
    # A port meets the mean of its cells. Joined to each, it would short them, and a thin metal wall with them.
    every = np.arange(len(contact.resistance))
    total = np.bincount(port, conductance, len(every))
    weights = np.concatenate([conductance / np.maximum(total[port], 1e-300), -np.ones(len(every))])
    places = np.concatenate([port, every]), np.concatenate([node[touched], first_port + every])
    jumps = sp.csc_array((weights, places), shape=(len(every), size))
    return sp.csc_array(jumps.T @ sp.diags_array(total) @ jumps)


class Network:
    """A conductance matrix between ports: the contacts', the outdoor air (any at 0), then the indoor air."""

    def __init__(self, mesh: Mesh, contacts: Sequence[Contact] = ()) -> None:
        faces = Faces.of(mesh)
        cells = int(mesh.solid.sum())
        ports = sum(len(contact.resistance) for contact in contacts) + 2
        node = np.where(mesh.solid, np.cumsum(mesh.solid) - 1, cells + ports - 2 + (mesh.temperature > 0))
        carries = faces.conductances > 0
        joined = sp.csc_array((faces.conductances[carries], node[faces.cells[:, carries]]), shape=(cells + ports,) * 2)
        matrix = sp.diags_array((joined + joined.T).sum(axis=0)) - joined - joined.T
        first_port = cells
        for contact in contacts:
            matrix = matrix + _contact_matrix(mesh, contact, node, first_port, cells + ports)
            first_port += len(contact.resistance)

        matrix = sp.csc_array(matrix)
        factors = splu(matrix[:cells, :cells], "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
        response = -factors.solve(matrix[:cells, cells:].toarray())
        #: The Schur complement: from the ports' temperatures to the heat that each gives to the blocks, in W/m.
        self.conductance: Array = matrix[cells:, cells:].toarray() + matrix[cells:, :cells] @ response

        indoor = np.flatnonzero(carries & (mesh.temperature[faces.cells] > 0).any(axis=0))
        side = np.where(mesh.solid[faces.cells[0, indoor]], 0, 1)
        surface_cells = faces.cells[side, indoor]
        share = faces.resistances[side, indoor] / faces.resistances[:, indoor].sum(axis=0)
        column = surface_cells % (len(mesh.x) - 1)
        order = np.argsort(column, kind="stable")
        #: The matrix from the ports' temperatures to those of the indoor surface, and the x of each.
        self.surface: Array = (
            (1 - share[:, None]) * response[node[surface_cells]] + np.outer(share, np.eye(ports)[-1])
        )[order]
        self.surface_x: Array = (mesh.x[1:] + mesh.x[:-1])[column[order]] / 2

"""Blocks as a network of conductances, reduced to its ports, for the energy balance of a whole window."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from cfd.section.conduction.blocks import Block
from glazing import Array

#: Stands for a perfect contact, in m² K/W. A smaller one would cost digits.
_LEAST_RESISTANCE = 1e-7


class Contact(NamedTuple):
    """A row of ports where the coordinate `axis`, 0 for x, is `position`. Each lies between two of `edges`."""

    axis: int
    position: float
    edges: Array
    #: Each port's own, in m² K/W.
    resistance: Array


class Network:
    """A conductance matrix between ports: the contacts', the outdoor air, then the indoor air."""

    def __init__(self, blocks: Sequence[Block], level: int, smallest: float, contacts: Sequence[Contact]) -> None:
        from cfd.frame.conduction import factored
        from cfd.section.conduction.fields import Rectangles

        lines = [np.unique([at for one in contacts if one.axis != axis for at in one.edges]) for axis in (0, 1)]
        rectangles = Rectangles(blocks, level, smallest, lines)
        conduction, is_indoors = rectangles.conduction, rectangles.is_indoors
        mesh, means = conduction.mesh, conduction.means
        ends = mesh.triangles.p[:, mesh.triangles.facets]
        # Each port's conductance to each facet.
        rows = []
        for axis, position, edges, resistance in contacts:
            port = np.searchsorted(edges, ends[1 - axis].mean(axis=0)) - 1
            is_on_line = (abs(ends[axis] - position) < 1e-8).all(axis=0) & (mesh.triangles.f2t[1] < 0)
            touches = is_on_line & (port == np.arange(len(resistance))[:, None])
            rows.append(sp.csr_array(touches * mesh.lengths / (resistance[:, None] + _LEAST_RESISTANCE)))
        rows.append(sp.csr_array(conduction.film * np.array([~is_indoors, is_indoors])))
        to_nodes = sp.vstack(rows, format="csr") @ means
        total = to_nodes.sum(axis=1)
        # A port meets the mean of its facets. Joined to each, it would short them, and a thin metal wall with them.
        joined = to_nodes[:-2].T @ sp.diags_array(1 / np.maximum(total[:-2], 1e-300)) @ to_nodes[:-2]
        response = factored(conduction.matrix + joined).solve(to_nodes.T.toarray())
        #: The Schur complement: from the ports' temperatures to the heat that each gives to the blocks, in W/m.
        self.conductance: Array = np.diag(total) - to_nodes @ response

        nodes = np.unique(conduction.facet_nodes[:, is_indoors])
        nodes = nodes[np.argsort(conduction.basis.doflocs[0, nodes], kind="stable")]
        #: The matrix from the ports' temperatures to those of the indoor surface, and the x of each.
        self.surface: Array = response[nodes]
        self.surface_x: Array = conduction.basis.doflocs[0, nodes]

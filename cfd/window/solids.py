"""A stack's solids on one grid: their nodes, the conduction between them, and the sun that they absorb."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from cfd.numerics.grid import Axis
from cfd.window.stack import Layer
from glazing import Array
from glazing.layers import FOIL_THICKNESS


class Solids:
    """Each solid has `level` elements across, or one if it is a foil, with a node on each face."""

    def __init__(self, layers: Sequence[Layer], y: Axis, level: int) -> None:
        #: For each solid, the numbers of its nodes, indexed [x, y]; and the sun that each node absorbs, in W/m.
        self.nodes: list[NDArray[np.intp]] = []
        self.sun: list[Array] = []
        self.size = 0
        blocks, heights = [], sp.diags_array(y.widths)
        for layer in layers:
            elements = 1 if layer.thickness <= FOIL_THICKNESS else level
            step = layer.thickness / elements
            jumps = sp.diags_array([-1.0, 1.0], offsets=[0, 1], shape=(elements, elements + 1))
            widths = abs(jumps).sum(axis=0) * step / 2
            across = sp.kron(jumps.T @ jumps / step, heights)
            along = -sp.kron(sp.diags_array(widths), heights @ y.laplacian)
            blocks.append(layer.conductivity * (across + along))
            self.nodes.append(self.size + np.arange((elements + 1) * y.n).reshape(elements + 1, y.n))
            self.size += self.nodes[-1].size
            self.sun.append(layer.absorbed / layer.thickness * np.outer(widths, y.widths))
        #: From the nodes' temperatures to the heat that each conducts away, in W/m.
        self.conduction = sp.csr_array(sp.block_diag(blocks))

"""Long-wave radiation between a stack's surfaces, on patches that are coarser than its unknowns."""

from __future__ import annotations

import math

import numpy as np
import scipy.sparse as sp

from cfd.numerics.grid import overlap_matrix
from cfd.section.exposure import Sheet
from cfd.section.radiosity import CellRadiation, Enclosures
from cfd.section.sealed.stack import Stack
from cfd.section.sealed.unknowns import Unknowns
from glazing import Array

#: Patches along a wall, for each unit of grid level.
PATCHES_PER_LEVEL = 25


class SurfaceRadiation(CellRadiation):
    """The patches run over the hot exposed face, each gap's walls and ends, and the cold exposed face.

    `exposure` is the share of its radiation that each unknown has, where a frame covers or shelters it.
    """

    def __init__(self, stack: Stack, unknowns: Unknowns, exposure: Array, level: int) -> None:
        self._stack = stack
        self._unknowns = unknowns
        self._exposure = exposure
        y = unknowns.y
        stride = math.ceil(y.n / (level * PATCHES_PER_LEVEL))
        self._edges = np.interp(np.linspace(0, y.n, math.ceil(y.n / stride) + 1), range(y.n + 1), y.faces)
        sheets = [solid.sheet for solid in stack.solids]
        gaps = range(len(stack.widths))
        if stack.lid_emissivity is None:
            sheets = [Sheet(sheets[0].front, sheets[-1].back, 0.0)]
            gaps = range(0)
        enclosures = Enclosures(sheets, [unknowns.gas_x[g] for g in gaps], self._edges, stack.lid_emissivity or 0.0)
        hot, cold = (overlap_matrix(y.faces, self._edges) @ unknowns.picking(face) for face in unknowns.exposed)
        to_patches = sp.vstack([hot, *(unknowns.to_boundary(g, self._edges) for g in gaps), cold], "csr")
        super().__init__(enclosures, to_patches, (stack.hot.temperature, stack.cold.temperature), exposure)

    def exposed_gains(self, temperature: Array) -> list[Array]:
        """Return the net radiant flux into the hot and into the cold exposed face, along the height, in W/m²."""
        irradiation, radiosity = self.exchange(temperature)
        rows = self.enclosures.rows
        to_cells = overlap_matrix(self._edges, self._unknowns.y.faces)
        gains = []
        for face, patches in zip(self._unknowns.exposed, (slice(rows), slice(-rows, None)), strict=True):
            gain = to_cells @ (irradiation - radiosity)[patches]
            if self._stack.edges:
                # Near a frame the face's own radiation changes within a patch.
                by_cell = self._exposure[face] * (irradiation[patches][0] - self.emission(temperature[face]))
                by_patch = to_cells @ (irradiation - self.to_patches @ self.emission(temperature))[patches]
                gain += self.enclosures.emissivity[patches][0] * (by_cell - by_patch)
            gains.append(gain)
        return gains

    def wall_losses(self, temperature: Array) -> Array:
        """Return the mean radiant flux that leaves each wall of each gap in W/m², indexed [gap, wall]."""
        losses = np.zeros((len(self._stack.widths), 2))
        if self._stack.lid_emissivity is None:
            return losses
        irradiation, radiosity = self.exchange(temperature)
        heat = (radiosity - irradiation) * self.enclosures.areas
        first = rows = self.enclosures.rows
        for g, lids in enumerate(self._unknowns.lids):
            losses[g] = heat[first : first + 2 * rows].reshape(2, rows).sum(axis=1) / self._unknowns.y.length
            first += 2 * rows + lids.size
        return losses

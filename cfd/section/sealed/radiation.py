"""Long-wave radiation between a stack's surfaces, on patches that are coarser than its unknowns."""

from __future__ import annotations

import math

import numpy as np
import scipy.sparse as sp

from cfd.numerics.grid import overlap_matrix
from cfd.section.radiosity import Enclosures
from cfd.section.sealed.stack import Sheet, Stack
from cfd.section.sealed.unknowns import Unknowns
from glazing import STEFAN_BOLTZMANN, Array

#: Patches along a wall, for each unit of grid level.
PATCHES_PER_LEVEL = 25


class SurfaceRadiation:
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
        self._enclosures = Enclosures(
            sheets, [unknowns.gas_x[g] for g in gaps], self._edges, stack.lid_emissivity or 0.0
        )
        hot, cold = (overlap_matrix(y.faces, self._edges) @ unknowns.picking(face) for face in unknowns.exposed)
        self._to_patches = sp.vstack([hot, *(unknowns.to_boundary(g, self._edges) for g in gaps), cold], "csr")
        absorbing_areas = sp.diags_array(self._enclosures.emissivity * self._enclosures.areas)
        self._absorb = sp.csr_array(sp.diags_array(exposure) @ self._to_patches.T @ absorbing_areas)
        #: Each unknown's area times its emissivity, in m for each metre of width.
        self.emitting_area = self._absorb.sum(axis=1)

    def _emission(self, temperature: Array | float) -> Array:
        """Return the black-body emission above the cold side's, so that round-off spares a small difference."""
        t = np.asarray(temperature)
        cold = self._stack.cold.temperature
        return STEFAN_BOLTZMANN * (t - cold) * (t + cold) * (t**2 + cold**2)

    def _exchange(self, temperature: Array) -> tuple[Array, Array]:
        """Return each patch's irradiation and radiosity."""
        surroundings = float(self._emission(self._stack.hot.temperature)), 0.0
        return self._enclosures.exchange(self._to_patches @ self._emission(temperature), surroundings)

    def gain(self, temperature: Array) -> Array:
        """Return what each unknown absorbs less what it emits, in W/m."""
        irradiation, _ = self._exchange(temperature)
        return np.asarray(self._absorb @ irradiation - self.emitting_area * self._emission(temperature))

    def reabsorbed(self, emission: Array) -> Array:
        """Return how much more each unknown absorbs, in W/m, when their black-body emission rises by this much."""
        irradiation, _ = self._enclosures.exchange(self._to_patches @ emission, (0.0, 0.0))
        return np.asarray(self._absorb @ irradiation)

    def exposed_gains(self, temperature: Array) -> list[Array]:
        """Return the net radiant flux into the hot and into the cold exposed face, along the height, in W/m²."""
        irradiation, radiosity = self._exchange(temperature)
        rows = self._enclosures.rows
        to_cells = overlap_matrix(self._edges, self._unknowns.y.faces)
        gains = []
        for face, patches in zip(self._unknowns.exposed, (slice(rows), slice(-rows, None)), strict=True):
            gain = to_cells @ (irradiation - radiosity)[patches]
            if self._stack.edges:
                # Near a frame the face's own radiation changes within a patch.
                by_cell = self._exposure[face] * (irradiation[patches][0] - self._emission(temperature[face]))
                by_patch = to_cells @ (irradiation - self._to_patches @ self._emission(temperature))[patches]
                gain += self._enclosures.emissivity[patches][0] * (by_cell - by_patch)
            gains.append(gain)
        return gains

    def wall_losses(self, temperature: Array) -> Array:
        """Return the mean radiant flux that leaves each wall of each gap in W/m², indexed [gap, wall]."""
        losses = np.zeros((len(self._stack.widths), 2))
        if self._stack.lid_emissivity is None:
            return losses
        irradiation, radiosity = self._exchange(temperature)
        heat = (radiosity - irradiation) * self._enclosures.areas
        first = rows = self._enclosures.rows
        for g, lids in enumerate(self._unknowns.lids):
            losses[g] = heat[first : first + 2 * rows].reshape(2, rows).sum(axis=1) / self._unknowns.y.length
            first += 2 * rows + lids.size
        return losses

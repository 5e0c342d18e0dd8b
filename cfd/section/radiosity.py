"""Grey, diffuse long-wave exchange in a stack of rectangular gaps, with crossed-string view factors."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp

from cfd.numerics.radiosity import Radiosity
from cfd.numerics.view_factors import view_factors
from cfd.section.exposure import Sheet
from glazing import STEFAN_BOLTZMANN, Array


class Enclosures(Radiosity):
    """The radiosity system of all gaps, factored once.

    Patches are numbered: the first sheet's exposed face; then for each gap its left, right, bottom and top;
    then the last sheet's exposed face. Exposed faces see black surroundings.
    """

    def __init__(
        self,
        sheets: Sequence[Sheet],
        gap_edges: Sequence[Array],
        y: Array,
        lid_emissivity: float,
        cover: Array | None = None,
    ) -> None:
        """Factor the system. `cover` is the share of each row that each sheet fills; by default all."""
        rows = len(y) - 1
        emissivity, areas = [np.full(rows, sheets[0].front)], [np.diff(y)]
        fronts, backs, views = [0], [], []
        first = rows
        for left, right, x in zip(sheets[:-1], sheets[1:], gap_edges, strict=True):
            counts = [rows, rows, 2 * (len(x) - 1)]
            emissivity.append(np.repeat([left.back, right.front, lid_emissivity], counts))
            areas += [np.diff(y), np.diff(y), np.diff(x), np.diff(x)]
            backs.append(first)
            fronts.append(first + rows)
            views.append((slice(first, first + sum(counts)), view_factors(x, y)))
            first += sum(counts)
        backs.append(first)
        emitting = np.concatenate([*emissivity, np.full(rows, sheets[-1].back)])
        self.areas = np.concatenate([*areas, np.diff(y)])
        self.rows, size = rows, len(self.areas)
        #: The first patch of each face, sheet by sheet.
        self.faces = [first for pair in zip(fronts, backs, strict=True) for first in pair]

        transmittance, opposite = np.zeros(size), np.arange(size)
        shares = np.ones(len(sheets)) if cover is None else cover
        for sheet, share, front, back in zip(sheets, shares, fronts, backs, strict=True):
            for here, there in ((front, back), (back, front)):
                transmittance[here : here + rows] = 1 - share * (1 - sheet.transmittance)
                emitting[here : here + rows] *= share
                opposite[here : here + rows] = np.arange(there, there + rows)
        super().__init__(views, emitting, transmittance, opposite)

    def exchange(self, emission: Array, surroundings: tuple[float, float]) -> tuple[Array, Array]:
        """Return each patch's irradiation and radiosity, from their black-body emission and the surroundings'."""
        from_outside = np.zeros_like(emission)
        from_outside[: self.rows], from_outside[-self.rows :] = surroundings
        return self.solve(emission, from_outside)


class CellRadiation:
    """The exchange in `Enclosures` as heat, in W/m, for the cells of a solver. Temperatures are in K."""

    def __init__(
        self, enclosures: Enclosures, to_patches: sp.csr_array, airs: tuple[float, float], exposure: Array | float = 1.0
    ) -> None:
        """Join cells to patches. `airs` face the first sheet and the last; `exposure` is each cell's share."""
        self.enclosures, self.to_patches, self._airs = enclosures, to_patches, np.array(airs)
        absorbing = to_patches.T * (enclosures.emissivity * enclosures.areas)
        self._absorb = sp.csr_array(absorbing * np.reshape(exposure, (-1, 1)))
        #: Each cell's area times its emissivity, in m for each metre of width.
        self.emitting_area = self._absorb.sum(axis=1)

    def emission(self, kelvin: Array) -> Array:
        """Return the black-body emission above the colder air's, so that round-off spares a small difference."""
        cold = self._airs.min()
        return np.asarray(STEFAN_BOLTZMANN * (kelvin - cold) * (kelvin + cold) * (kelvin**2 + cold**2))

    def exchange(self, kelvin: Array) -> tuple[Array, Array]:
        """Return each patch's irradiation and radiosity."""
        return self.enclosures.exchange(self.to_patches @ self.emission(kelvin), tuple(self.emission(self._airs)))

    def gain(self, kelvin: Array) -> Array:
        """Return what each cell absorbs less what it emits."""
        return np.asarray(self._absorb @ self.exchange(kelvin)[0] - self.emitting_area * self.emission(kelvin))

    def reabsorbed(self, emission: Array) -> Array:
        """Return how much more each cell absorbs when their black-body emission rises by this much."""
        return np.asarray(self._absorb @ self.enclosures.exchange(self.to_patches @ emission, (0.0, 0.0))[0])

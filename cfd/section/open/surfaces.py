"""The radiation and the films of a section with an open layer, as sources in its cells. Heat is in W/m."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp

from cfd.section.exposure import Exposure, Sheet
from cfd.section.open.layout import SectionGrid
from cfd.section.radiosity import CellRadiation, Enclosures
from glazing import STEFAN_BOLTZMANN, Array


def _face_means(layout: SectionGrid, solid: int, side: int) -> sp.csr_array:
    """Return the matrix from cells to a face's mean in each band. Slats have one temperature for both faces."""
    cells = layout.holds == 2 * solid
    if not layout.window.solids[solid].slats:
        cells &= np.arange(cells.shape[1]) == np.flatnonzero(cells.any(axis=0))[-side]
    rows, columns = np.nonzero(cells)
    band = np.searchsorted(layout.bands, rows, "right") - 1
    areas = np.diff(layout.y)[rows] * np.diff(layout.x)[columns]
    shape = (len(layout.bands) - 1, cells.size)
    return sp.csr_array((areas / np.bincount(band, areas)[band], (band, rows * cells.shape[1] + columns)), shape=shape)


class Surfaces(CellRadiation):
    """A blind radiates as a sheet with its effective properties. The lids pass on all that falls on them."""

    def __init__(self, exposure: Exposure, layout: SectionGrid, airs: tuple[float, float]) -> None:
        window = layout.window
        y = layout.y[layout.bands]
        self.heights = np.diff(y)
        #: For each face from outdoors, the matrix from cells to its bands.
        self.means = [_face_means(layout, solid, side) for solid in range(len(window.solids)) for side in (0, 1)]
        cover = np.array([means.sum(axis=1) > 0 for means in self.means[::2]], dtype=float)
        sheets = exposure.sheets
        if not window.gap_radiation:
            emissivity = [sheets[0].front, *[0.0] * 2 * len(window.gaps), sheets[-1].back]
            sheets = [Sheet(front, back, 0.0) for front, back in np.reshape(emissivity, (-1, 2))]
        edges = [np.array([0, gap.width]) for gap in window.gaps]
        enclosures = Enclosures(sheets, edges, y, 0.0, cover if window.gap_radiation else None)
        rows, patches = len(self.heights), len(enclosures.areas)
        to_patches = sp.csr_array(
            sum(
                sp.eye_array(patches, rows, k=-first) @ means
                for first, means in zip(enclosures.faces, self.means, strict=True)
            )
        )
        super().__init__(enclosures, to_patches, airs)
        #: The conductance from each cell to the outdoor air, and to the indoor air.
        self._films = np.array(
            [
                film * (self.heights @ means)
                for film, means in zip(exposure.films, self.means[:: len(self.means) - 1], strict=True)
            ]
        )

    def gains(self, kelvin: Array) -> Array:
        """Return the heat that each cell gains from the films and by radiation."""
        return np.asarray(self.gain(kelvin) + np.sum(self._films * (self._airs[:, None] - kelvin), axis=0))

    def losses_per_kelvin(self, kelvin: Array) -> Array:
        """Return how fast each cell's own loss rises with its temperature."""
        return np.asarray(self._films.sum(axis=0) + self.emitting_area * 4 * STEFAN_BOLTZMANN * kelvin**3)

    def radiant_flux(self, kelvin: Array, face: int) -> Array:
        """Return the net radiation that runs outwards past a face, in each band, in W/m²."""
        irradiation, radiosity = self.exchange(kelvin)
        first = self.enclosures.faces[face]
        return np.asarray((radiosity - irradiation)[first : first + len(self.heights)] * (-1 if face % 2 else 1))

    def exposed_flux(self, kelvin: Array, side: int) -> Array:
        """Return the heat that runs outwards at the outdoor (0) or the indoor (1) face, in each band, in W/m²."""
        means = self.means[-side]
        film = (means > 0) @ (self._films[side] * (kelvin - self._airs[side])) / self.heights
        return np.asarray(film * (1 - 2 * side) + self.radiant_flux(kelvin, -side))

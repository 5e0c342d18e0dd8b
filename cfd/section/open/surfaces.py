"""The radiation and the films of a section with an open layer, as sources in its cells. Heat is in W/m."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp

from cfd.cases import Section
from cfd.section.open.layout import SectionGrid
from cfd.section.radiosity import Enclosures
from cfd.section.sealed.stack import Sheet, outdoor_film_of
from glazing import STEFAN_BOLTZMANN, Array
from glazing.optics.slats import long_wave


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


class Surfaces:
    """A blind radiates as a sheet with its effective properties. The lids pass on all that falls on them."""

    def __init__(self, section: Section, layout: SectionGrid, airs: tuple[float, float]) -> None:
        window = layout.window
        y = layout.y[layout.bands]
        self._airs = np.array(airs)
        self.heights = np.diff(y)
        #: For each face from outdoors, the matrix from cells to its bands.
        self.means = [_face_means(layout, solid, side) for solid in range(len(window.solids)) for side in (0, 1)]
        cover = np.array([means.sum(axis=1) > 0 for means in self.means[::2]], dtype=float)
        faces = np.array([long_wave(solid) for solid in window.solids])
        emissivity = faces[:, :2].ravel()
        emissivity[1:-1] *= window.gap_radiation
        emissivity[[0, -1]] *= not section.films_include_radiation
        sheets = [
            Sheet(pair[0], pair[1], transmittance * window.gap_radiation)
            for pair, transmittance in zip(emissivity.reshape(-1, 2), faces[:, 2], strict=True)
        ]
        edges = [np.array([0, gap.width]) for gap in window.gaps]
        self._enclosures = Enclosures(sheets, edges, y, 0.0, cover if window.gap_radiation else None)
        rows, patches = len(self.heights), len(self._enclosures.areas)
        self._to_patches = sp.csr_array(
            sum(
                sp.eye_array(patches, rows, k=-first) @ means
                for first, means in zip(self._enclosures.faces, self.means, strict=True)
            )
        )
        self._absorb = sp.csr_array(self._to_patches.T * (self._enclosures.emissivity * self._enclosures.areas))
        self._emitting = self._absorb.sum(axis=1)
        films = outdoor_film_of(section), section.indoor_film or 0.0
        #: The conductance from each cell to the outdoor air, and to the indoor air.
        self._films = np.array(
            [
                film * (self.heights @ means)
                for film, means in zip(films, self.means[:: len(self.means) - 1], strict=True)
            ]
        )

    def _emission(self, kelvin: Array) -> Array:
        """Return it above the outdoor air's, so that round-off does not swamp a small difference."""
        cold = self._airs[0]
        return np.asarray(STEFAN_BOLTZMANN * (kelvin - cold) * (kelvin + cold) * (kelvin**2 + cold**2))

    def _exchange(self, kelvin: Array) -> tuple[Array, Array]:
        return self._enclosures.exchange(
            self._to_patches @ self._emission(kelvin), (0.0, self._emission(self._airs)[1])
        )

    def gains(self, kelvin: Array) -> Array:
        """Return the heat that each cell gains from the films and by radiation."""
        radiant = self._absorb @ self._exchange(kelvin)[0] - self._emitting * self._emission(kelvin)
        return np.asarray(radiant + np.sum(self._films * (self._airs[:, None] - kelvin), axis=0))

    def losses_per_kelvin(self, kelvin: Array) -> Array:
        """Return how fast each cell's own loss rises with its temperature."""
        return np.asarray(self._films.sum(axis=0) + self._emitting * 4 * STEFAN_BOLTZMANN * kelvin**3)

    def reabsorbed(self, kelvin: Array, rise: Array) -> Array:
        """Return the radiation that a small rise of the temperatures brings to each cell."""
        emission = self._to_patches @ (4 * STEFAN_BOLTZMANN * kelvin**3 * rise)
        return np.asarray(self._absorb @ self._enclosures.exchange(emission, (0.0, 0.0))[0])

    def radiant_flux(self, kelvin: Array, face: int) -> Array:
        """Return the net radiation that runs outwards past a face, in each band, in W/m²."""
        irradiation, radiosity = self._exchange(kelvin)
        first = self._enclosures.faces[face]
        return np.asarray((radiosity - irradiation)[first : first + len(self.heights)] * (-1 if face % 2 else 1))

    def exposed_flux(self, kelvin: Array, side: int) -> Array:
        """Return the heat that runs outwards at the outdoor (0) or the indoor (1) face, in each band, in W/m²."""
        means = self.means[-side]
        film = (means > 0) @ (self._films[side] * (kelvin - self._airs[side])) / self.heights
        return np.asarray(film * (1 - 2 * side) + self.radiant_flux(kelvin, -side))

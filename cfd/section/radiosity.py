"""Grey, diffuse long-wave exchange in a stack of rectangular gaps, with crossed-string view factors."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from cfd.numerics.view_factors import view_factors
from cfd.section.sealed.stack import Sheet
from glazing import Array

#: Perfect mirrors all round would leave the radiosity undefined.
LEAST_ABSORPTANCE = 1e-6


class Enclosures:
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
        fronts, backs, self._views = [0], [], []
        first = rows
        for left, right, x in zip(sheets[:-1], sheets[1:], gap_edges, strict=True):
            counts = [rows, rows, 2 * (len(x) - 1)]
            emissivity.append(np.repeat([left.back, right.front, lid_emissivity], counts))
            areas += [np.diff(y), np.diff(y), np.diff(x), np.diff(x)]
            backs.append(first)
            fronts.append(first + rows)
            self._views.append((slice(first, first + sum(counts)), view_factors(x, y)))
            first += sum(counts)
        backs.append(first)
        self.emissivity = np.concatenate([*emissivity, np.full(rows, sheets[-1].back)])
        self.areas = np.concatenate([*areas, np.diff(y)])
        self.rows, size = rows, len(self.areas)
        #: The first patch of each face, sheet by sheet.
        self.faces = [first for pair in zip(fronts, backs, strict=True) for first in pair]

        self._transmittance = np.zeros(size)
        self._opposite = np.arange(size)
        shares = np.ones(len(sheets)) if cover is None else cover
        for sheet, share, front, back in zip(sheets, shares, fronts, backs, strict=True):
            for here, there in ((front, back), (back, front)):
                self._transmittance[here : here + rows] = 1 - share * (1 - sheet.transmittance)
                self.emissivity[here : here + rows] *= share
                self._opposite[here : here + rows] = np.arange(there, there + rows)
        self.emissivity = np.maximum(self.emissivity, LEAST_ABSORPTANCE * (1 - self._transmittance))
        self._reflectance = 1 - self.emissivity - self._transmittance

        system = np.eye(size)
        for span, views in self._views:
            system[span, span] -= self._reflectance[span, None] * views
            system[self._opposite[span], span] -= self._transmittance[span, None] * views
        self._factors = lu_factor(system, overwrite_a=True, check_finite=False)

    def exchange(self, emission: Array, surroundings: tuple[float, float]) -> tuple[Array, Array]:
        """Return each patch's irradiation and radiosity, from their black-body emission and the surroundings'."""
        irradiation = np.zeros_like(emission)
        irradiation[: self.rows], irradiation[-self.rows :] = surroundings
        direct = self._reflectance * irradiation + self._transmittance * irradiation[self._opposite]
        radiosity = lu_solve(self._factors, self.emissivity * emission + direct, check_finite=False)
        for span, views in self._views:
            irradiation[span] = views @ radiosity[span]
        return irradiation, radiosity

"""A study's windows as arrays, which every model and table of them starts from."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from cfd.evidence.left_out import Surroundings
from correlations.windows import Batch
from glazing import Array
from workflows.study.cases import WindowCase

gas_name = cache(str)


class WindowArrays:
    """Arrays are indexed [window] or [window, layer], in SI, and are NaN where a window has no such value.

    With a `batch` of hours there is one case, which stands for them all.
    """

    def __init__(self, cases: Sequence[WindowCase], batch: Batch | None = None) -> None:
        self.cases = cases
        self.ids = np.array([case.id for case in cases], dtype=object)
        self.batch = batch = batch or Batch([case.window for case in cases], [case.films for case in cases])
        self.is_open = np.array([bool(window.open_layers) for window in batch.windows], dtype=bool)
        self.thickness = batch.padded(lambda group: group.thickness, "solid")
        self.gap_width = batch.padded(lambda group: group.as_built.width, "gap")
        self.is_still = batch.padded(lambda group: group.as_built.is_still.astype(float), "gap") == 1
        self._known: dict[str, Array] = {}

    @cached_property
    def gas(self) -> NDArray:
        names = np.full(self.gap_width.shape, None)
        names[self.gap_width > 0] = [gas_name(gap.gas) for window in self.batch.windows for gap in window.gaps]
        return names

    def __getitem__(self, name: str) -> Array:
        """Return an attribute of every `Window`."""
        if name not in self._known:
            self._known[name] = np.array(list(map(attrgetter(name), self.batch.windows)), dtype=float)
        return self._known[name]

    def coldest_in_air(self, faces: Array, which: NDArray[np.intp], is_indoors: bool) -> Array:
        """Return the coldest of the faces that the indoor or the outdoor air reaches. `faces` are those of `which`."""
        coldest = faces[np.arange(len(faces)), (np.sum(~np.isnan(faces), axis=1) - 1) * is_indoors]
        for row in np.flatnonzero(self.is_open[which]).tolist():
            coldest[row] = faces[row, self.batch.windows[which[row]].faces_in_air(is_indoors)].min()
        return np.asarray(coldest)

    def surroundings(self, gaps: NDArray[np.bool_]) -> Surroundings:
        """Return what these gaps have round them."""
        conductivity = self.batch.padded(lambda group: group.as_built.conductance * group.thickness, "solid")
        walls = ([values[:, :-1][gaps], values[:, 1:][gaps]] for values in (self.thickness, conductivity))
        return Surroundings.of(next(walls), next(walls), self.gap_width[gaps], self["width"][np.nonzero(gaps)[0]])

"""One window in the weather of many hours, as a batch that any model solves."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from correlations.balance import Stacks
from correlations.films import Films, smirnov_outdoor
from correlations.models import Model
from correlations.packing import Group
from correlations.windows import Batch
from glazing import STEFAN_BOLTZMANN, Array, Window
from glazing.films import iso15099_outdoor


class Hours(Batch):
    """`absorbed` is each solid's sun in W/m², indexed [solid, hour]."""

    #: Of each hour's iteration. A tighter one would double the time, for digits that no weather file has.
    tolerance = 1e-5

    def __init__(
        self, window: Window, films: Films, air: Array, sky: Array, wind: Array, absorbed: Array | None = None
    ) -> None:
        # A model sees no more of the weather in a window's layers than which way the heat flows.
        seasons = [replace(window, outdoor=window.indoor + step, solar=0.0, sky=None) for step in (-1e-6, 1e-6)]
        self._both = Batch(seasons, [films] * 2)
        self.windows, self.films, self._longest = [window] * len(air), [films] * len(air), len(window.solids)
        self._air, self._wind, self._absorbed = air, wind, absorbed
        self._sky_deficit = window.sky_share * STEFAN_BOLTZMANN * (air**4 - sky**4)

    def padded(self, read: Callable[[Group], Array], per: Literal["solid", "gap"]) -> Array:
        return np.repeat(self._both.padded(read, per)[:1], len(self._air), axis=0)

    def _stacks(self, model: Model, chosen: NDArray[np.bool_]) -> Iterator[tuple[NDArray[np.intp], Stacks]]:
        rows, films = np.flatnonzero(chosen), self.films[0]
        for _, both in self._both._stacks(model, np.full(2, chosen.any())):
            stacks = both.take((self._air[rows] > self.windows[0].indoor).astype(np.intp))
            if model.takes(films) and films.follow_the_wind:
                by_wind = np.vectorize(smirnov_outdoor) if films.kind == "smirnov" else iso15099_outdoor
                stacks.films[0] = by_wind(self._wind[rows])
            absorbed = self._absorbed[:, rows] if self._absorbed is not None and model.has_weather else None
            stacks = replace(stacks, outdoor=self._air[rows], sky_deficit=self._sky_deficit[rows], absorbed=absorbed)
            yield rows, replace(stacks, tolerance=self.tolerance)

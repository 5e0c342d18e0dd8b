"""Windows as the arrays that the layer balance takes. They are packed once, for every model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from correlations.balance import Stacks
from correlations.films import Films
from glazing import Array, Species, Window, solar_optics
from glazing.bulging import Panes
from glazing.films import iso15099_outdoor
from glazing.gases import ISO_15099_GASES
from glazing.optics.stack import alike_in_optics


def _table(values: list[float], count: int, columns: int) -> Array:
    """Return values that run window by window and layer by layer, indexed [column, layer, window]."""
    return np.ascontiguousarray(np.array(values, dtype=float).reshape(count, -1, columns).T)


def _gas_fractions(windows: Sequence[Window]) -> tuple[tuple[Species, ...], Array]:
    """Return the species in these windows, and their fractions, indexed [species, gap, window]."""
    usual = _table([share for w in windows for gap in w.gaps for share in gap.gas.fractions], len(windows), 4)
    others = list(dict.fromkeys(species for w in windows for gap in w.gaps for species, _ in gap.gas.others))
    shares = [dict(gap.gas.others).get(species, 0) for species in others for w in windows for gap in w.gaps]
    rare = np.array(shares).reshape(len(others), len(windows), usual.shape[1]).transpose(0, 2, 1)
    return (*ISO_15099_GASES, *others), np.concatenate([usual, rare])


def _as_built(windows: Sequence[Window]) -> Stacks:
    """Return windows with the same number of solids as arrays, with ISO 15099's films and no sun."""
    count = len(windows)
    solids = [solid for window in windows for solid in window.solids]
    conductance, transmittance = _table(
        [value for s in solids for value in (s.conductivity / s.thickness, s.ir_transmittance)], count, 2
    )
    width, pressure, pillars = _table(
        [
            value
            for w in windows
            for g, gap in enumerate(w.gaps)
            for value in (gap.width, gap.pressure, gap.pillar_conductance(*w.solids[g : g + 2]) if gap.pillars else 0)
        ],
        count,
        3,
    )
    weather = [value for w in windows for value in (w.height, w.tilt_deg, w.outdoor, w.indoor, w.wind, w.sky_deficit)]
    height, tilt_deg, outdoor, indoor, wind, sky_deficit = _table(weather, count, 6)[:, 0]
    species, fractions = _gas_fractions(windows)
    return Stacks(
        conductance=conductance,
        emissivity=_table([value for solid in solids for value in solid.emissivity], count, 1)[0],
        transmittance=transmittance,
        width=width,
        fractions=fractions,
        species=species,
        pressure=pressure,
        pillars=pillars,
        height=height,
        tilt_deg=tilt_deg,
        outdoor=outdoor,
        indoor=indoor,
        films=np.stack([iso15099_outdoor(wind), np.zeros(count)]),
        has_still_air=np.ones(count, dtype=bool),
        sky_deficit=sky_deficit if sky_deficit.any() else None,
        filmed_emissivity=np.zeros(count),
        panes=Panes.of(windows) if windows[0].bulges else None,
    )


def with_combined_films(stacks: Stacks, chosen: NDArray[np.bool_], films: Array) -> Stacks:
    """Return the stacks with these films on the chosen ones. They include the radiation of the two exposed faces."""
    emissivity = stacks.emissivity.copy()
    emissivity[[0, -1]] *= ~chosen
    return replace(
        stacks,
        emissivity=emissivity,
        films=np.where(chosen, films, stacks.films),
        has_still_air=stacks.has_still_air & ~chosen,
        filmed_emissivity=stacks.emissivity[0] * chosen,
    )


def _backed(stacks: Stacks, chosen: NDArray[np.bool_]) -> Stacks:
    """Return the stacks with the chosen ones' exposed solids opaque: they absorb the radiation that they would pass.

    A film that includes the radiation carries all the heat, so none may go round it.
    """
    emissivity, transmittance = stacks.emissivity.copy(), stacks.transmittance.copy()
    for solid, faces in ((0, slice(2)), (-1, slice(-2, None))):
        emissivity[faces] += transmittance[solid] * chosen
        transmittance[solid] *= ~chosen
    return replace(stacks, emissivity=emissivity, transmittance=transmittance)


@dataclass
class Group:
    """Windows that are alike in their number of solids, in having an open layer and in bulging.

    Arrays end in their axis.
    """

    windows: Sequence[Window]
    films: Sequence[Films]

    @cached_property
    def as_built(self) -> Stacks:
        return _as_built(self.windows)

    @cached_property
    def thickness(self) -> Array:
        return np.asarray(_table([s.thickness for w in self.windows for s in w.solids], len(self.windows), 1)[0])

    @cached_property
    def wind(self) -> Array:
        return np.array([window.wind for window in self.windows], dtype=float)

    @cached_property
    def radiates(self) -> NDArray[np.bool_]:
        return np.array([window.gap_radiation for window in self.windows])

    @cached_property
    def absorbed(self) -> Array | None:
        """The sun that each solid absorbs, in W/m²."""
        windows = self.windows
        angles = {window.incidence_deg for window in windows if window.solar}
        shares = np.zeros((len(windows), len(windows[0].solids)))
        for angle in angles:
            lit = np.array([row for row, w in enumerate(windows) if w.solar and w.incidence_deg == angle])
            for solids, rows in alike_in_optics([windows[row].solids for row in lit]):
                shares[lit[rows]] = solar_optics(solids, angle).absorptance
        return shares.T * [window.solar for window in windows] if angles else None

    def variants(self, which: NDArray[np.intp], as_built: Stacks, thickness: Array, wind: Array) -> Group:
        """Return the windows at these places, in the dark, as if they had been built and placed with these values."""
        rows = which.tolist()
        group = Group([self.windows[row] for row in rows], [self.films[row] for row in rows])
        group.as_built = replace(as_built, films=np.stack([iso15099_outdoor(wind), as_built.films[1]]))
        group.thickness, group.wind, group.radiates, group.absorbed = thickness, wind, self.radiates[which], None
        return group

    def in_weather(self, stacks: Stacks, films: Sequence[Films], radiates: NDArray[np.bool_] | bool) -> Stacks:
        """Return these stacks in the windows' own weather and sun, with these films."""
        chosen = np.array([choice.include_radiation for choice in films])
        combined = np.zeros((2, len(chosen)))
        for row in np.flatnonzero(chosen).tolist():
            combined[:, row] = films[row].combined(self.windows[row], self.wind[row])
        stacks = with_combined_films(_backed(stacks, chosen), chosen, combined)
        stacks.emissivity[1:-1] *= radiates
        return replace(
            stacks,
            transmittance=stacks.transmittance * radiates,
            tilt_deg=np.where(stacks.indoor >= stacks.outdoor, stacks.tilt_deg, 180 - stacks.tilt_deg),
            absorbed=self.absorbed,
        )

"""A window's inputs that can be uncertain, and its U when they are other than stated."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from correlations.balance import Stacks
from correlations.models import Model
from correlations.nusselt.definition import Correlation
from correlations.packing import Group
from correlations.windows import solve_stacks
from glazing import ZERO_CELSIUS, Array
from glazing.layers import COATED_BELOW, FOIL_THICKNESS

#: Each kind of input, by its key, with the part of a window that has one of its own.
KINDS = {
    "gap_mm": "gap",
    "thickness_mm": "solid",
    "emissivity": "face",
    "fill_pct": "gap",
    "outdoor_c": "",
    "indoor_c": "",
    "wind_m_s": "",
    "outdoor_film_pct": "",
    "indoor_film_pct": "",
}
#: A size or a film stays above this share of its stated value.
LEAST_SHARE = 0.05
#: Ample for a change of U, and it takes half the steps.
TOLERANCE = 3e-5


class Input(NamedTuple):
    """One input of several windows, in the unit of its key."""

    kind: str
    #: Of its gap, solid or face, from outdoors and from 0.
    position: int
    #: NaN for a window that has no such input, or whose model does not take it.
    value: Array
    #: What physics allows.
    lowest: Array
    highest: Array

    @property
    def place(self) -> str:
        return KINDS[self.kind] and f"{KINDS[self.kind]} {self.position + 1}"


def inputs_of(group: Group, model: Model) -> list[Input]:
    """Return the inputs of a group's windows. Their number and order depend on the number of solids alone."""
    stacks = group.as_built
    is_sheet = np.array([[not solid.is_open for solid in window.solids] for window in group.windows]).T
    through = np.repeat(stacks.transmittance, 2, axis=0)
    is_coated = (stacks.emissivity + through < COATED_BELOW) & np.repeat(is_sheet, 2, axis=0)
    fill = 100 * (1 - stacks.fractions[0])
    takes_films = np.array([model.takes(films) for films in group.films])
    has_wind = takes_films & [films.follow_the_wind for films in group.films]
    size, thickness, none = 1e3 * stacks.width, 1e3 * group.thickness, np.zeros(len(group.windows))
    airs = stacks.outdoor - ZERO_CELSIUS, stacks.indoor - ZERO_CELSIUS
    kinds: tuple[tuple[ArrayLike, ...], ...] = (
        (size, ~stacks.is_still, LEAST_SHARE * size, np.inf),
        (thickness, is_sheet & (group.thickness > FOIL_THICKNESS), LEAST_SHARE * thickness, np.inf),
        (stacks.emissivity, is_coated, 0, 1 - through),
        (fill, (fill > 0) & ~stacks.is_still, 0, 100),
        *((air, model.has_weather, -100, 200) for air in airs),
        (group.wind, has_wind, 0, 60),
        *[(none, takes_films, 100 * (LEAST_SHARE - 1), np.inf)] * 2,
    )
    return [
        Input(kind, position, *parts)
        for kind, (value, applies, *bounds) in zip(KINDS, kinds, strict=True)
        for position, parts in enumerate(
            zip(*np.atleast_2d(*np.broadcast_arrays(np.where(applies, value, np.nan), *bounds)), strict=True)
        )
    ]


def _refilled(stacks: Stacks, points: Array) -> Array:
    """Return the fractions with these many more points of the fill, and as many fewer of air."""
    fill = 1 - stacks.fractions[0]
    fractions = stacks.fractions * (1 + np.divide(points / 100, fill, out=np.zeros_like(fill), where=fill > 0))
    fractions[0] = stacks.fractions[0] - points / 100
    return np.maximum(fractions, 0)


def _changed(group: Group, which: NDArray[np.intp], change: Mapping[str, Array]) -> Group:
    stacks = group.as_built.take(which)
    width = stacks.width + change["gap_mm"] / 1e3
    thickness = group.thickness[:, which] + change["thickness_mm"] / 1e3
    stacks = replace(
        stacks,
        width=width,
        conductance=stacks.conductance * group.thickness[:, which] / thickness,
        emissivity=stacks.emissivity + change["emissivity"],
        fractions=_refilled(stacks, change["fill_pct"]),
        outdoor=stacks.outdoor + change["outdoor_c"][0],
        indoor=stacks.indoor + change["indoor_c"][0],
        panes=stacks.panes and replace(stacks.panes, width=width, thickness=thickness),
    )
    return group.variants(which, stacks, thickness, group.wind[which] + change["wind_m_s"][0])


def u_values(
    group: Group, model: Model, correlation: Correlation, inputs: list[Input], which: NDArray[np.intp], changes: Array
) -> Array:
    """Return the U of the windows at `which`, each with a column of `changes` added to its inputs."""
    kinds = np.array([item.kind for item in inputs])
    change = {kind: changes[kinds == kind] for kind in KINDS}
    stacks = model.as_seen(_changed(group, which, change))
    outdoor, indoor = factors = 1 + np.concatenate([change["outdoor_film_pct"], change["indoor_film_pct"]]) / 100
    stacks = replace(stacks, films=stacks.films * factors, still_air_factor=indoor, tolerance=TOLERANCE)
    u_value, transmits = np.empty(len(outdoor)), stacks.transmittance.any(axis=0)
    for part in (np.flatnonzero(kind) for kind in (transmits, ~transmits) if kind.any()):
        u_value[part] = solve_stacks(model, correlation, stacks.take(part)).u_value
    return u_value

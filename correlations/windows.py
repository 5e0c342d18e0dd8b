"""Any number of windows, solved by a 1-D model."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from correlations import balance, ventilation
from correlations.balance import Stacks, State
from correlations.films import Films
from correlations.models import MODELS, Model
from correlations.nusselt.catalogue import CATALOGUE
from correlations.nusselt.definition import Correlation
from correlations.packing import Group
from glazing import Array, GasProperties, InputError, Window
from glazing.basics import require_each
from glazing.bulging import Shape
from glazing.films import iso15099_indoor
from glazing.gases import still_conductance

#: Of the widths and pressures of gaps whose panes bulge, relative to them.
BULGING_TOLERANCE, MOST_BULGING_STEPS = 1e-6, 12


@dataclass(frozen=True)
class WindowResults:
    """One row for each window, in SI. Surfaces and gaps run from outdoors, padded with NaN to the longest stack.

    Heat flux is that at the indoor face, positive outwards. It leaves out the sunlight that passes straight through.
    U is always that without the sun. Under a cold sky it is on the difference from the outdoor environment, air and sky
    together, as in ISO 15099. EN 673 has no sun, and covers neither a vacuum nor layers that transmit long-wave
    radiation. Neither it nor Król's model has a rule for an open layer. Such rows are NaN, and not `applicable`.
    """

    u_value: Array
    heat_flux: Array
    surfaces: Array
    outdoor_film: Array
    indoor_film: Array
    rayleigh: Array
    aspect_ratio: Array
    prandtl: Array
    tilt_deg: Array
    nusselt: Array
    gap_resistance: Array
    conduction_share: Array
    convection_share: Array
    radiation_share: Array
    converged: NDArray[np.bool_]
    applicable: NDArray[np.bool_]
    #: What the absorbed sun adds to the inward heat flux, in W/m².
    solar_gain: Array = field(default_factory=lambda: np.zeros(0))
    #: The mean speed of the gas through each gap beside an open layer, in m/s. Such a gap's heat has no shares.
    air_speed: Array = field(default_factory=lambda: np.zeros(0))
    #: Where the panes bulge, and else NaN: each gap's widths in m, and its pressure in Pa.
    mean_width: Array = field(default_factory=lambda: np.zeros(0))
    centre_width: Array = field(default_factory=lambda: np.zeros(0))
    gap_pressure: Array = field(default_factory=lambda: np.zeros(0))
    #: Likewise each solid's deflection at its centre, towards indoors, and the faces' temperatures there.
    deflection: Array = field(default_factory=lambda: np.zeros(0))
    centre_surfaces: Array = field(default_factory=lambda: np.zeros(0))

    @property
    def resistance(self) -> Array:
        """The resistance from air to air, 1 / U."""
        return 1 / self.u_value


class _Gaps(NamedTuple):
    rayleigh: Array
    prandtl: Array
    #: Of the gas at rest.
    conductance: Array
    tilt_deg: Array
    gas: GasProperties
    temperature: Array


def _tilt(stacks: Stacks, differences: Array) -> Array:
    """Return the tilt of the heat flow through links with these differences. The sun can turn it round."""
    if not stacks.has_sources:
        return stacks.tilt_deg
    is_turned = (differences >= 0) != (stacks.indoor >= stacks.outdoor)
    return np.where(is_turned, 180 - stacks.tilt_deg, stacks.tilt_deg)


def _gaps(model: Model, stacks: Stacks, theta: Array, excess: Array, last: Array | None) -> _Gaps:
    outer, inner = excess[2:-2:2], excess[3:-1:2]
    temperature = stacks.outdoor + (outer + inner) / 2
    count = len(outer)
    if stacks.opens_to is not None and last is not None:
        temperature = ventilation.gas_temperature(stacks, temperature, last[1 : count + 1], last[count + 2 :])
    gas, rayleigh = model.gas(stacks, temperature, inner - outer, theta)
    tilt_deg = _tilt(stacks, inner - outer) if model.has_weather else stacks.tilt_deg
    conductance = still_conductance(gas, stacks.width, stacks.pressure)
    return _Gaps(rayleigh, gas.prandtl, conductance, tilt_deg, gas, temperature)


def _sealed(correlation: Correlation, stacks: Stacks, gaps: _Gaps) -> Array:
    """Return each gap's convective coefficient, from wall to wall, as if it were sealed."""
    nusselt = correlation.in_gap(gaps.rayleigh, stacks.height / stacks.width, gaps.prandtl, gaps.tilt_deg)
    if stacks.nusselt_factor is not None:
        nusselt *= stacks.nusselt_factor
    return np.asarray(np.where(stacks.is_still, 1, nusselt) * gaps.conductance + stacks.pillars)


def _convection(
    model: Model, correlation: Correlation, stacks: Stacks, theta: Array, excess: Array, last: Array | None
) -> Array:
    coefficients = np.empty((len(stacks.width) + 2, len(stacks.height)))
    coefficients[[0, -1]] = stacks.films
    if len(stacks.width):
        gaps = _gaps(model, stacks, theta, excess, last)
        coefficients[1:-1] = _sealed(correlation, stacks, gaps)
    if stacks.has_still_air.any():
        difference = excess[-1] - excess[-2]
        film = iso15099_indoor(stacks.indoor, difference, stacks.height, _tilt(stacks, difference))
        film *= 1 if stacks.still_air_factor is None else stacks.still_air_factor
        coefficients[-1] = np.where(stacks.has_still_air, film, stacks.films[1])
    if stacks.opens_to is None:
        return coefficients
    trade = ventilation.trade(stacks, gaps.gas, gaps.temperature, coefficients[1:-1])
    coefficients[1:-1] += 2 * trade.speed
    return np.concatenate([coefficients, trade.conductance])


def _bulged(model: Model, correlation: Correlation, built: Stacks) -> tuple[Stacks, State, Shape | None]:
    """Return the stacks at their gaps' mean widths and own pressures, with their solution and their shape."""
    convection = partial(_convection, model, correlation)
    stacks = replace(built, panes=None)
    for _ in range(MOST_BULGING_STEPS):
        state = balance.solve(stacks, convection, model.radiation)
        if built.panes is None:
            return stacks, state, None
        gas = _gaps(model, stacks, state.theta, balance.excess(stacks, state.theta, state.sun), state.convection)
        shape = built.panes.shape(built.pressure, gas.temperature)
        width = _parted(shape.mean_width, built)
        change = np.abs(width / stacks.width - 1) + abs(shape.pressure / stacks.pressure - 1)
        if change.max() < max(BULGING_TOLERANCE, 10 * built.tolerance):
            break
        stacks, solved = replace(stacks, width=width, pressure=shape.pressure), stacks
    else:
        # Beside a correlation's jump the two may alternate, by far less than matters.
        stacks, state = solved, state._replace(converged=state.converged & (change.max(axis=0) < 1e-3))
    return stacks, state, shape


def _parted(width: Array, built: Stacks) -> Array:
    """Return these widths as the model sees them, which slats may narrow. Panes that would touch are kept apart."""
    assert built.panes
    return np.maximum(built.width + width - built.panes.width, 0.01 * built.width)


def solve_stacks(model: Model, correlation: Correlation, stacks: Stacks) -> State:
    return _bulged(model, correlation, stacks)[1]


def _solve_group(model: Model, correlation: Correlation, built: Stacks) -> dict[str, Array]:
    """Return the results' columns for stacks of one kind. U is that without the sun, and all else is with it."""
    stacks, dark, shape = _bulged(model, correlation, replace(built, absorbed=None))
    stacks, state, shape = (stacks, dark, shape) if built.absorbed is None else _bulged(model, correlation, built)
    excess = balance.excess(stacks, state.theta, state.sun)
    flux = state.u_value * excess[-1] - state.sun[-1]
    columns = {
        "u_value": dark.u_value,
        "heat_flux": flux,
        "surfaces": stacks.outdoor + excess[1:-1],
        "outdoor_film": state.convection[0],
        "indoor_film": state.convection[len(stacks.width) + 1],
        "converged": dark.converged & state.converged,
        "solar_gain": dark.u_value * excess[-1] - dark.sun[-1] - flux,
    }
    if shape:
        centre = solve_stacks(model, correlation, replace(stacks, width=_parted(shape.centre_width, built)))
        columns |= {"mean_width": shape.mean_width, "centre_width": shape.centre_width, "deflection": shape.deflection}
        columns["gap_pressure"] = shape.pressure
        columns["centre_surfaces"] = stacks.outdoor + balance.excess(stacks, centre.theta, centre.sun)[1:-1]
    if len(stacks.width):
        gaps = _gaps(model, stacks, state.theta, excess, state.convection)
        carried = state.convection[1 : len(stacks.width) + 1]
        resistance = np.diff(state.theta, axis=0)[2:-1:2] / state.u_value
        conduction = gaps.conductance + stacks.pillars
        columns |= {
            "rayleigh": gaps.rayleigh,
            "aspect_ratio": stacks.height / stacks.width,
            "prandtl": gaps.prandtl,
            "tilt_deg": gaps.tilt_deg + np.zeros_like(resistance),
            "nusselt": (carried - stacks.pillars) / gaps.conductance,
            "gap_resistance": resistance,
            "conduction_share": conduction * resistance,
            "convection_share": (carried - conduction) * resistance,
            "radiation_share": 1 - carried * resistance,
        }
        if stacks.opens_to is not None:
            sealed = _sealed(correlation, stacks, gaps)
            is_open = stacks.opens_to != 0
            columns["air_speed"] = np.where(is_open, (carried - sealed) / 2, np.nan)
            columns["nusselt"] = np.where(is_open, sealed / gaps.conductance, columns["nusselt"])
            for way in ("conduction", "convection", "radiation"):
                columns[f"{way}_share"][is_open] = np.nan
    return columns


class Batch:
    """Windows with their films, packed once for any model."""

    def __init__(self, windows: Sequence[Window], films: Sequence[Films]) -> None:
        self.windows, self.films = windows, films
        kinds: dict[tuple[int, bool, bool], list[int]] = {}
        for row, window in enumerate(windows):
            kinds.setdefault((len(window.solids), bool(window.open_layers), window.bulges), []).append(row)
        self._groups = [
            (np.array(rows), Group([windows[row] for row in rows], [films[row] for row in rows]))
            for rows in kinds.values()
        ]
        self._longest = max((count for count, *_ in kinds), default=1)
        self._seen: dict[tuple[str, int], Stacks] = {}

    def padded(self, read: Callable[[Group], Array], per: Literal["solid", "gap"]) -> Array:
        """Return a value of each solid or gap, indexed [window, layer] and padded with NaN."""
        table = np.full((len(self.windows), self._longest - (per == "gap")), np.nan)
        for rows, group in self._groups:
            values = read(group)
            table[rows, : len(values)] = values.T
        return table

    def groups(self, chosen: NDArray[np.bool_]) -> Iterator[tuple[NDArray[np.intp], Group]]:
        """Yield the chosen windows' places and those windows, in groups."""
        for rows in (rows[chosen[rows]] for rows, _ in self._groups):
            if len(rows):
                yield rows, Group([self.windows[row] for row in rows], [self.films[row] for row in rows])

    def _stacks(self, model: Model, chosen: NDArray[np.bool_]) -> Iterator[tuple[NDArray[np.intp], Stacks]]:
        """Yield the chosen windows that a model applies to, in parts that one solution can take."""
        for number, (rows, group) in enumerate(self._groups):
            wanted = chosen[rows]
            if group.windows[0].open_layers:
                wanted &= [model.has_rule_for(window) for window in group.windows]
            if wanted.any():
                stacks = self._seen[model.name, number] = self._seen.get((model.name, number)) or model.as_seen(group)
                transmits = stacks.transmittance.any(axis=0)
                for part in (np.flatnonzero(wanted & model.covers(stacks) & kind) for kind in (~transmits, transmits)):
                    if len(part):
                        yield rows[part], stacks.take(part)

    def solve(
        self,
        model: Model,
        correlation: Correlation,
        chosen: NDArray[np.bool_] | None = None,
        nusselt_factors: Array | None = None,
        has_sun: bool = True,
    ) -> WindowResults:
        """Solve the chosen windows, or all. Each gap's Nu is multiplied by its factor, indexed [window, gap]."""
        count = len(self.windows)
        widths: dict[str, tuple[int, ...]] = dict.fromkeys(["surfaces", "centre_surfaces"], (2 * self._longest,))
        widths["deflection"] = (self._longest,)
        widths |= dict.fromkeys(["u_value", "heat_flux", "outdoor_film", "indoor_film", "solar_gain"], ())
        columns = {
            item.name: np.full((count, *widths.get(item.name, (self._longest - 1,))), np.nan)
            for item in fields(WindowResults)
        } | {name: np.zeros(count, dtype=bool) for name in ("converged", "applicable")}
        for rows, stacks in self._stacks(model, np.ones(count, dtype=bool) if chosen is None else chosen):
            if nusselt_factors is not None:
                stacks = replace(stacks, nusselt_factor=nusselt_factors[rows, : len(stacks.width)].T)
            columns["applicable"][rows] = True
            solved = _solve_group(model, correlation, stacks if has_sun else replace(stacks, absorbed=None))
            for name, values in solved.items():
                columns[name][(rows, slice(len(values)))[: values.ndim]] = values.T
        return WindowResults(**columns)


def solve_windows(
    windows: Sequence[Window],
    model: str = "iso15099",
    *,
    correlation: Correlation | str | None = None,
    films: Films | Sequence[Films] | None = None,
) -> WindowResults:
    """Solve any number of windows by `iso15099`, `en673` or `krol`; with open layers, also `hart` or `reduced-slat`.

    `correlation` replaces the model's own in the gaps. `films`, one or one for each window, replaces
    ISO 15099's films, and Król's ISO 6946 ones. EN 673 always uses its own conditions.
    """
    require_each("windows", windows, Window)
    if model not in list(MODELS):
        raise InputError(f"unknown model {model!r}; choose from {', '.join(MODELS)}")
    if not isinstance(correlation, Correlation):
        if (name := correlation or MODELS[model].correlation) not in list(CATALOGUE):
            raise InputError(f"unknown correlation {name!r}; choose from {', '.join(CATALOGUE)}")
        correlation = CATALOGUE[name]
    choices = [films or Films()] * len(windows) if films is None or isinstance(films, Films) else films
    require_each("films", choices, Films)
    if len(choices) != len(windows):
        raise InputError(f"{len(windows)} windows need one Films, or as many, but not {len(choices)}")
    solved = Batch(windows, choices).solve(MODELS[model], correlation)
    for row in np.flatnonzero((solved.centre_width <= 0).any(axis=1)).tolist():
        raise InputError(f"window {row + 1}: {touching(solved, row)}")
    return solved


def touching(solved: WindowResults, row: int) -> str | None:
    """Return the refusal of a window whose panes would touch; None if they stay apart."""
    for gap in np.flatnonzero(solved.centre_width[row] <= 0).tolist():
        return (
            f"the panes of gap {gap + 1} touch: they would bulge {-1e3 * solved.centre_width[row, gap]:.2g} mm further"
            " than it is wide. No model here covers that; take a wider gap, or check the sealing's state"
        )
    return None


def as_bulged(window: Window, solved: WindowResults, row: int) -> Window:
    """Return a window with flat panes, at the mean widths and the pressures that a row of results has."""
    if not window.bulges:
        return replace(window, sealing=None)
    states = zip(window.gaps, solved.mean_width[row].tolist(), solved.gap_pressure[row].tolist(), strict=False)
    # Rounded, so that round-off makes no new simulation.
    gaps = tuple(
        replace(gap, width=round(width, 7), pressure=float(f"{pascals:.6g}")) for gap, width, pascals in states
    )
    return replace(window, gaps=gaps, sealing=None)

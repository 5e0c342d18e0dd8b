"""The 1-D window models. Each is the same layer balance with its own gas data, gap correlation and films."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from correlations import balance, shades, standards, ventilation
from correlations.balance import Stacks
from correlations.films import Films
from correlations.nusselt.catalogue import CATALOGUE
from correlations.nusselt.definition import Correlation
from glazing import GRAVITY, Array, GasProperties, InputError, Species, Window, solar_optics
from glazing.films import iso15099_indoor, iso15099_outdoor
from glazing.gases import ISO_15099_GASES, mixture_properties, still_conductance
from glazing.layers import FOIL_THICKNESS, GLASS_EMISSIVITY
from glazing.optics.stack import alike_in_optics

#: Each model's own gap correlation. Król cites a textbook for hers and does not print it.
MODELS = {
    "iso15099": "iso15099",
    "en673": "en673",
    "krol": "elsherbiny",
    "hart": "iso15099",
    "reduced-slat": "iso15099",
}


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


def _gaps(model: str, stacks: Stacks, theta: Array, excess: Array, last: Array | None) -> _Gaps:
    outer, inner = excess[2:-2:2], excess[3:-1:2]
    temperature = stacks.outdoor + (outer + inner) / 2
    count = len(outer)
    if stacks.opens_to is not None and last is not None:
        temperature = ventilation.gas_temperature(stacks, temperature, last[1 : count + 1], last[count + 2 :])
    if model == "en673":
        gas = standards.en673_gas(stacks.species, stacks.fractions, stacks.pressure)
        shares = np.diff(theta, axis=0)[2:-1:2]
        # The standard spreads its 15 K over the gaps alone.
        difference = standards.EN673_DIFFERENCE * shares / np.sum(shares, axis=0)
        rayleigh = gas.rayleigh(difference, stacks.width) * standards.EN673_GRAVITY / GRAVITY
    else:
        gas = mixture_properties(stacks.species, stacks.fractions, temperature, stacks.pressure)
        rayleigh = gas.rayleigh(inner - outer, stacks.width)
    return _Gaps(
        rayleigh,
        gas.prandtl,
        still_conductance(gas, stacks.width, stacks.pressure),
        stacks.tilt_deg if model == "en673" else _tilt(stacks, inner - outer),
        gas,
        temperature,
    )


def _sealed(correlation: Correlation, stacks: Stacks, gaps: _Gaps) -> Array:
    """Return each gap's convective coefficient, from wall to wall, as if it were sealed."""
    nusselt = correlation.in_gap(gaps.rayleigh, stacks.height / stacks.width, gaps.prandtl, gaps.tilt_deg)
    if stacks.nusselt_factor is not None:
        nusselt *= stacks.nusselt_factor
    return np.asarray(np.where(stacks.is_still, 1, nusselt) * gaps.conductance + stacks.pillars)


def _convection(
    model: str, correlation: Correlation, stacks: Stacks, theta: Array, excess: Array, last: Array | None
) -> Array:
    coefficients = np.empty((len(stacks.width) + 2, len(stacks.height)))
    coefficients[[0, -1]] = stacks.films
    if len(stacks.width):
        gaps = _gaps(model, stacks, theta, excess, last)
        coefficients[1:-1] = _sealed(correlation, stacks, gaps)
    if stacks.has_still_air.any():
        difference = excess[-1] - excess[-2]
        film = iso15099_indoor(stacks.indoor, difference, stacks.height, _tilt(stacks, difference))
        coefficients[-1] = np.where(stacks.has_still_air, film, stacks.films[1])
    if stacks.opens_to is None:
        return coefficients
    trade = ventilation.trade(stacks, gaps.gas, gaps.temperature, coefficients[1:-1])
    coefficients[1:-1] += 2 * trade.speed
    return np.concatenate([coefficients, trade.conductance])


def _en673_radiation(first: Array, second: Array) -> Array:
    return np.full_like(first + second, 4 * standards.EN673_STEFAN_BOLTZMANN * standards.EN673_MEAN_TEMPERATURE**3)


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
    )


def _with_open_layers(model: str, stacks: Stacks, windows: Sequence[Window]) -> Stacks:
    """Return the stacks, whose arrays are changed in place, with their open layers as this model sees them."""
    opens_to = np.zeros_like(stacks.width)
    passages = np.zeros((2, *stacks.width.shape))
    for column, window in enumerate(windows):
        for layer in window.open_layers:
            sheet = shades.as_sheet(model, window.solids[layer])
            stacks.conductance[layer, column], stacks.transmittance[layer, column] = sheet[:2]
            stacks.emissivity[2 * layer, column], stacks.emissivity[2 * layer + 1, column] = sheet.front, sheet.back
            inlet, outlet = shades.passages(model, window, layer)
            for gap, side in ((layer - 1, 1), (layer, -1)):
                if 0 <= gap < len(opens_to):
                    opens_to[gap, column], passages[0, gap, column], passages[1, gap, column] = side, inlet, outlet
                    if model == "reduced-slat":
                        stacks.width[gap, column] -= shades.narrowing(window.solids[layer])
    return stacks if model == "reduced-slat" else replace(stacks, opens_to=opens_to, passages=passages)


def _with_combined_films(stacks: Stacks, chosen: NDArray[np.bool_], films: Array) -> Stacks:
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


def _as_en673_sees(stacks: Stacks) -> Stacks:
    is_glass = np.abs(stacks.emissivity - GLASS_EMISSIVITY) < 1e-6
    stacks = replace(stacks, emissivity=np.where(is_glass, standards.EN673_GLASS_EMISSIVITY, stacks.emissivity))
    indoor = standards.en673_indoor_film(stacks.emissivity[-1])
    films = np.stack([np.full_like(indoor, standards.EN673_OUTDOOR_FILM), indoor])
    return _with_combined_films(stacks, np.ones(len(indoor), dtype=bool), films)


def _without_gap_radiation(stacks: Stacks, radiates: NDArray[np.bool_]) -> Stacks:
    emissivity = stacks.emissivity.copy()
    emissivity[1:-1] *= radiates
    return replace(stacks, emissivity=emissivity, transmittance=stacks.transmittance * radiates)


def _pack(model: str, windows: Sequence[Window], films: Sequence[Films]) -> Stacks:
    """Return windows with the same number of solids, as this model sees them."""
    stacks = _as_built(windows)
    if windows[0].open_layers:
        stacks = _with_open_layers(model, stacks, windows)
    if model == "en673":
        return _as_en673_sees(stacks)
    radiates = np.array([window.gap_radiation for window in windows])
    if model == "krol":
        usual = Films("iso6946")
        films = [choice if choice.include_radiation else usual for choice in films]
        is_foil = _table([s.thickness for w in windows for s in w.solids], len(windows), 1)[0] <= FOIL_THICKNESS
        stacks = replace(stacks, conductance=np.where(is_foil, 1e9, stacks.conductance))
        radiates[:] = False
    chosen = np.array([choice.include_radiation for choice in films])
    combined = [f.combined(w) if f.include_radiation else (0, 0) for f, w in zip(films, windows, strict=True)]
    return replace(
        _without_gap_radiation(_with_combined_films(stacks, chosen, np.transpose(combined)), radiates),
        tilt_deg=np.where(stacks.indoor >= stacks.outdoor, stacks.tilt_deg, 180 - stacks.tilt_deg),
        absorbed=_absorbed(windows) if any(window.solar for window in windows) else None,
    )


def _solve_group(model: str, correlation: Correlation, stacks: Stacks) -> dict[str, Array]:
    """Return the results' columns for stacks of one kind. U is that without the sun, and all else is with it."""
    radiation = _en673_radiation if model == "en673" else balance.black_body
    convection = partial(_convection, model, correlation)
    state = dark = balance.solve(replace(stacks, absorbed=None), convection, radiation)
    if stacks.absorbed is not None:
        state = balance.solve(stacks, convection, radiation)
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


def _absorbed(windows: Sequence[Window]) -> Array:
    absorbed = np.zeros((len(windows), len(windows[0].solids)))
    for angle in {window.incidence_deg for window in windows if window.solar}:
        lit = np.array([row for row, window in enumerate(windows) if window.solar and window.incidence_deg == angle])
        for solids, rows in alike_in_optics([windows[row].solids for row in lit]):
            absorbed[lit[rows]] = solar_optics(solids, angle).absorptance
    return absorbed.T * [window.solar for window in windows]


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
    if model not in MODELS:
        raise InputError(f"unknown model {model!r}; choose from {', '.join(MODELS)}")
    if not isinstance(correlation, Correlation):
        if (name := correlation or MODELS[model]) not in CATALOGUE:
            raise InputError(f"unknown correlation {name!r}; choose from {', '.join(CATALOGUE)}")
        correlation = CATALOGUE[name]
    choices = [films or Films()] * len(windows) if films is None or isinstance(films, Films) else films
    return solve_scaled(windows, model, correlation, choices)


def solve_scaled(
    windows: Sequence[Window],
    model: str,
    correlation: Correlation,
    films: Sequence[Films],
    nusselt_factors: Array | None = None,
) -> WindowResults:
    """Solve windows with each gap's Nu multiplied by its factor, indexed [window, gap]."""
    longest = max((len(window.solids) for window in windows), default=1)
    widths = dict.fromkeys(["u_value", "heat_flux", "outdoor_film", "indoor_film", "solar_gain"], ()) | {
        "surfaces": (2 * longest,)
    }
    columns = {
        item.name: np.full((len(windows), *widths.get(item.name, (longest - 1,))), np.nan)
        for item in fields(WindowResults)
    } | {name: np.zeros(len(windows), dtype=bool) for name in ("converged", "applicable")}
    kinds: dict[tuple[int, bool], list[int]] = {}
    for row, window in enumerate(windows):
        if shades.applies(model, window):
            kinds.setdefault((len(window.solids), bool(window.open_layers)), []).append(row)
    for rows in map(np.array, kinds.values()):
        stacks = _pack(model, [windows[row] for row in rows.tolist()], [films[row] for row in rows.tolist()])
        if nusselt_factors is not None:
            stacks = replace(stacks, nusselt_factor=nusselt_factors[rows, : len(stacks.width)].T)
        transmits = stacks.transmittance.any(axis=0)
        evacuated = stacks.is_still.any(axis=0)
        for group in map(np.flatnonzero, [~transmits & ~evacuated] if model == "en673" else [~transmits, transmits]):
            if len(group):
                columns["applicable"][rows[group]] = True
                for name, values in _solve_group(model, correlation, stacks.take(group)).items():
                    columns[name][(rows[group], slice(len(values)))[: values.ndim]] = values.T
    return WindowResults(**columns)

"""The layer balance of many stacks at once. The last axis of every array runs over the stacks.

A stack of n solids is a chain of 2n + 1 links: outdoor film, solid, gap, ..., solid, indoor film. Its nodes
are the outdoor air, the 2n faces and the indoor air. Temperatures are solved as shares of the overall
difference, so U is as well defined at no difference as at any other. Absorbed sun adds a rise to each, in K.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glazing import STEFAN_BOLTZMANN, Array, Species
from glazing.bulging import Panes
from glazing.layers import EVACUATED_BELOW

TOLERANCE = 1e-8
MAX_ITERATIONS = 10_000
#: Two perfect mirrors would leave the radiation between them undefined.
LEAST_ABSORPTANCE = 1e-9


@dataclass(frozen=True)
class Stacks:
    conductance: Array
    #: Of the 2n faces, from outdoors.
    emissivity: Array
    transmittance: Array
    width: Array
    #: By species, then by gap.
    fractions: Array
    species: tuple[Species, ...]
    pressure: Array
    #: Each gap's conductance through its pillars.
    pillars: Array
    height: Array
    tilt_deg: Array
    outdoor: Array
    indoor: Array
    #: The two films' coefficients; and where the indoor one is instead that of ISO 15099's still air.
    films: Array
    has_still_air: NDArray[np.bool_]
    #: The sun that each solid absorbs, in W/m².
    absorbed: Array | None = None
    #: The long-wave radiation that a cold sky withholds, in W/m²; and the outdoor face's emissivity if its film
    #: includes the radiation, else 0.
    sky_deficit: Array | None = None
    filmed_emissivity: Array | None = None
    #: For each gap: -1 if the layer on its outdoor side is open, 1 if that on its indoor side is, else 0. And the areas
    #: of that layer's inlet and outlet, in m for each metre of width.
    opens_to: Array | None = None
    passages: Array | None = None
    #: For each gap: what its correlation's Nu is multiplied by.
    nusselt_factor: Array | None = None
    #: What the indoor film of still air is multiplied by.
    still_air_factor: Array | None = None
    #: Given if the panes bulge.
    panes: Panes | None = None
    #: Of the iteration, relative to each value.
    tolerance: float = TOLERANCE

    @property
    def has_sources(self) -> bool:
        return self.absorbed is not None or self.sky_deficit is not None

    @property
    def is_still(self) -> NDArray[np.bool_]:
        return (self.pressure < EVACUATED_BELOW) | (self.pillars > 0)

    def take(self, which: NDArray[np.intp]) -> Stacks:
        arrays = {name: value[..., which] for name, value in vars(self).items() if isinstance(value, np.ndarray)}
        return replace(self, **arrays, panes=self.panes and self.panes.take(which))  # type: ignore[arg-type]


class State(NamedTuple):
    #: Each node's temperature, as a share of the way from outdoors to indoors.
    theta: Array
    u_value: Array
    #: What the sun adds: to each face's temperature in K; and, as the last node's, to the inward flux in W/m².
    sun: Array
    #: Convective coefficients: outdoor film, each gap, indoor film. With open layers, each gap's trade follows.
    convection: Array
    converged: NDArray[np.bool_]


#: The convective coefficients, from θ, the nodes' excess over outdoors, and the last ones; and the radiative ones.
Convection = Callable[[Stacks, Array, Array, Array | None], Array]
Radiation = Callable[[Array, Array], Array]


def black_body(first: Array, second: Array) -> Array:
    return STEFAN_BOLTZMANN * (first + second) * (first**2 + second**2)


def _facing_exchange(stacks: Stacks) -> Array:
    """Return the radiative exchange factors across each film and gap of opaque stacks."""
    resistance = np.pad(1 / np.maximum(stacks.emissivity, LEAST_ABSORPTANCE), ((1, 1), (0, 0)), constant_values=1)
    return 1 / (resistance[0::2] + resistance[1::2] - 1)


def _all_exchange(stacks: Stacks) -> Array:
    """Return the exchange factors between all pairs of nodes, through transmitting layers. The two airs are black."""
    through = np.pad(np.repeat(stacks.transmittance, 2, axis=0), ((1, 1), (0, 0))).T
    emissivity = np.pad(stacks.emissivity, ((1, 1), (0, 0)), constant_values=1).T
    emissivity = np.maximum(emissivity, LEAST_ABSORPTANCE * (1 - through))
    nodes = np.arange(emissivity.shape[1])
    facing = nodes ^ 1
    faces = nodes[1:-1]
    behind = ((faces - 1) ^ 1) + 1
    system = np.tile(np.eye(len(nodes)), (len(emissivity), 1, 1))
    system[:, nodes, facing] -= 1 - emissivity - through
    system[:, faces, facing[behind]] -= through[:, faces]
    exchange = emissivity[:, :, None] * np.linalg.inv(system)[:, facing] * emissivity[:, None, :]
    exchange[:, nodes, nodes] = 0
    return exchange.transpose(1, 2, 0)


def _sources(stacks: Stacks, exchange: Array) -> Array:
    """Return the heat that the sun and the sky bring to each node, in W/m²."""
    sources = np.zeros((len(stacks.emissivity) + 2, len(stacks.height)))
    if stacks.absorbed is not None:
        # Half to each face is exact for even absorption.
        sources[1:-1] = np.repeat(stacks.absorbed / 2, 2, axis=0)
    if stacks.sky_deficit is not None and stacks.filmed_emissivity is not None:
        seen = exchange[0, 1:] if exchange.ndim == 3 else exchange[:1]
        sources[1 : len(seen) + 1] -= seen * stacks.sky_deficit
        sources[1] -= stacks.filmed_emissivity * stacks.sky_deficit
    return sources


def _add_trades(network: Array, stacks: Stacks, trades: Array) -> None:
    """Join the mean of each open gap's walls to that of its partner's, as links between those walls."""
    assert stacks.opens_to is not None
    last = len(network) - 1
    for gap, (trade, side) in enumerate(zip(trades / 4, stacks.opens_to, strict=True)):
        walls = 2 * gap + 2, 2 * gap + 3
        links = [(*walls, -trade)]
        # Two gaps are joined once, from the outer one.
        partner = (last, last) if gap == len(trades) - 1 else (2 * gap + 4, 2 * gap + 5)
        links += [(wall, other, trade * (side > 0)) for wall in walls for other in partner]
        links += [(wall, 0, 2 * trade * (side < 0)) for wall in walls if gap == 0]
        for first, second, conductance in links:
            network[first, second] += conductance
            network[second, first] += conductance


def _running_sums(rows: Array) -> Array:
    """Return the cumulative sum over a few long rows, for which NumPy's own is five times slower."""
    return np.array(list(accumulate(rows)))


def _solve_linear(stacks: Stacks, convection: Array, radiant: Array, sources: Array) -> tuple[Array, Array, Array]:
    """Return θ, U and the sun's part of the temperatures, for fixed heat transfer coefficients.

    `radiant` holds a value for each film and gap, or for each pair of nodes.
    """
    convection, trades = np.split(convection, [len(stacks.width) + 2])
    if len(trades):
        _add_trades(radiant, stacks, trades)
    links = np.empty((2 * len(convection) - 1, convection.shape[1]))
    links[0::2] = convection
    links[1::2] = stacks.conductance
    theta, sun = np.zeros((2, len(links) + 1, links.shape[1]))
    if radiant.ndim == 2:
        links[0::2] += radiant
        for link in range(len(links)):
            theta[link + 1] = theta[link] + 1 / links[link]
        theta, u_value = theta / theta[-1], 1 / theta[-1]
        if stacks.has_sources:
            outward = np.sum(sources * (1 - theta), axis=0) - _running_sums(sources[:-1])
            sun[1:-1], sun[-1] = _running_sums(outward / links)[:-1], -outward[-1]
        return theta, u_value, sun

    network = radiant
    chain = np.arange(len(links))
    network[chain, chain + 1] += links
    network[chain + 1, chain] += links
    # Remove the faces one by one, joining their neighbours. No step subtracts, so no digits are lost.
    for node in range(1, len(links)):
        network[node, 1 : node + 1] = 0
        total = network[node].sum(axis=0)
        share, sun[node] = network[node] / total, sources[node] / total
        sources += share * sources[node]
        network[node + 1 :] += network[node + 1 :, node, None] * share
        network[0] += network[0, node] * share
        network[node] = share
    theta[-1] = 1
    for node in range(len(links) - 1, 0, -1):
        theta[node] = np.sum(network[node] * theta, axis=0)
        sun[node] += np.sum(network[node] * sun, axis=0)
    sun[-1] = sources[-1]
    return theta, network[0, -1], sun


def excess(stacks: Stacks, theta: Array, sun: Array) -> Array:
    """Return each node's temperature above the outdoor air's."""
    kelvin = (stacks.indoor - stacks.outdoor) * theta
    kelvin[:-1] += sun[:-1]
    return kelvin


def solve(stacks: Stacks, convection: Convection, radiation: Radiation = black_body) -> State:
    """Iterate on the coefficients until they agree with the temperatures that they give.

    A coefficient whose correction changes sign without shrinking has its step halved. Where a correlation
    jumps over the solution, that closes in on the jump, with a coefficient between its two branches.
    """
    opaque = not stacks.transmittance.any() and stacks.opens_to is None
    exchange = _facing_exchange(stacks) if opaque else _all_exchange(stacks)
    count = len(stacks.height)
    nodes = len(stacks.emissivity) + 2
    theta = np.repeat(np.linspace(0, 1, nodes // 2 + 1), 2)[1:-1, None] + np.zeros(count)
    above = (stacks.indoor - stacks.outdoor) * theta
    coefficients = convection(stacks, theta, above, None)
    relaxation = np.ones_like(coefficients)
    previous = np.zeros_like(coefficients)
    state = State(
        np.empty_like(theta),
        np.empty(count),
        np.empty_like(theta),
        np.empty_like(coefficients),
        np.zeros(count, dtype=bool),
    )
    active = np.arange(count)
    for iteration in range(MAX_ITERATIONS):
        kelvin = stacks.outdoor + above
        ends = (kelvin[0::2], kelvin[1::2]) if opaque else (kelvin[:, None], kelvin[None])
        new_theta, u_value, sun = _solve_linear(
            stacks, coefficients, exchange * radiation(*ends), _sources(stacks, exchange)
        )
        above = excess(stacks, new_theta, sun)
        correction = convection(stacks, new_theta, above, coefficients) - coefficients
        cycling = (correction * previous < 0) & (np.abs(correction) > 0.5 * np.abs(previous))
        lopsided = (correction * previous < 0) & (relaxation < 1)
        # Recovery fades, or a jump whose one branch is nearly the solution would be crossed for ever.
        recovery = 1 + 0.2 / (1 + iteration / 30)
        relaxation = np.where(cycling | lopsided, relaxation / 2, np.minimum(1.0, recovery * relaxation))
        step = relaxation * correction
        done = (
            np.maximum(np.abs(new_theta - theta).max(axis=0), np.abs(step / (coefficients + 1e-3)).max(axis=0))
            < stacks.tolerance
        )
        theta, previous = new_theta, correction
        if 2 * np.count_nonzero(done) >= len(active) or iteration == MAX_ITERATIONS - 1:
            for store, values in zip(state, (theta, u_value, sun, coefficients, done), strict=True):
                store[..., active] = values
            if done.all():
                break
            keep = np.flatnonzero(~done)
            stacks = stacks.take(keep)
            active = active[keep]
            theta, above, coefficients, step, relaxation, previous, exchange = (
                array[..., keep] for array in (theta, above, coefficients, step, relaxation, previous, exchange)
            )
        coefficients = coefficients + step
    return state

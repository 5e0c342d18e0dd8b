"""The layer balance of many stacks at once. The last axis of every array runs over the stacks.

A stack of n solids is a chain of 2n + 1 links: outdoor film, solid, gap, ..., solid, indoor film. Its nodes
are the outdoor air, the 2n faces and the indoor air. Temperatures are solved as shares of the overall
difference, so U is as well defined at no difference as at any other.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glazing import STEFAN_BOLTZMANN, Array

TOLERANCE = 1e-8
MAX_ITERATIONS = 2000
#: Two perfect mirrors would leave the radiation between them undefined.
LEAST_ABSORPTANCE = 1e-9


@dataclass(frozen=True)
class Stacks:
    conductance: Array
    #: Of the 2n faces, from outdoors.
    emissivity: Array
    transmittance: Array
    width: Array
    #: By gas, then by gap.
    fractions: Array
    height: Array
    tilt_deg: Array
    outdoor: Array
    indoor: Array
    #: The two films' coefficients. NaN is ISO 15099's still air.
    films: Array

    def take(self, which: NDArray[np.intp]) -> Stacks:
        return Stacks(*(getattr(self, field.name)[..., which] for field in fields(self)))


class State(NamedTuple):
    #: Each node's temperature, as a share of the way from outdoors to indoors.
    theta: Array
    u_value: Array
    #: Convective coefficients: outdoor film, each gap, indoor film.
    convection: Array
    converged: NDArray[np.bool_]


#: The convective and the black-body radiative coefficients at these node temperatures.
Convection = Callable[[Stacks, Array], Array]
Radiation = Callable[[Array, Array], Array]


def black_body(first: Array, second: Array) -> Array:
    return STEFAN_BOLTZMANN * (first + second) * (first**2 + second**2)


def _facing_exchange(stacks: Stacks) -> Array:
    """Exchange factors across each film and gap of opaque stacks."""
    resistance = np.pad(1 / np.maximum(stacks.emissivity, LEAST_ABSORPTANCE), ((1, 1), (0, 0)), constant_values=1)
    return 1 / (resistance[0::2] + resistance[1::2] - 1)


def _all_exchange(stacks: Stacks) -> Array:
    """Exchange factors between all pairs of nodes, through transmitting layers. The two airs are black."""
    through = np.pad(np.repeat(stacks.transmittance, 2, axis=0), ((1, 1), (0, 0))).T
    emissivity = np.pad(stacks.emissivity, ((1, 1), (0, 0)), constant_values=1).T
    emissivity = np.maximum(emissivity, LEAST_ABSORPTANCE * (1 - through))
    nodes = np.arange(emissivity.shape[1])
    facing, faces = nodes ^ 1, nodes[1:-1]
    behind = ((faces - 1) ^ 1) + 1
    system = np.tile(np.eye(len(nodes)), (len(emissivity), 1, 1))
    system[:, nodes, facing] -= 1 - emissivity - through
    system[:, faces, facing[behind]] -= through[:, faces]
    exchange = emissivity[:, :, None] * np.linalg.inv(system)[:, facing] * emissivity[:, None, :]
    exchange[:, nodes, nodes] = 0
    return exchange.transpose(1, 2, 0)


def _solve_linear(stacks: Stacks, convection: Array, radiant: Array) -> tuple[Array, Array]:
    """θ and U for fixed coefficients. `radiant` holds a value for each film and gap, or for each pair of nodes."""
    links = np.empty((2 * len(convection) - 1, convection.shape[1]))
    links[0::2], links[1::2] = convection, stacks.conductance
    theta = np.zeros((len(links) + 1, links.shape[1]))
    if radiant.ndim == 2:
        links[0::2] += radiant
        for link in range(len(links)):
            theta[link + 1] = theta[link] + 1 / links[link]
        return theta / theta[-1], 1 / theta[-1]

    network, chain = radiant, np.arange(len(links))
    network[chain, chain + 1] += links
    network[chain + 1, chain] += links
    # Remove the faces one by one, joining their neighbours. No step subtracts, so no digits are lost.
    for node in range(1, len(links)):
        network[node, 1 : node + 1] = 0
        share = network[node] / network[node].sum(axis=0)
        network[node + 1 :] += network[node + 1 :, node, None] * share
        network[0] += network[0, node] * share
        network[node] = share
    theta[-1] = 1
    for node in range(len(links) - 1, 0, -1):
        theta[node] = np.sum(network[node] * theta, axis=0)
    return theta, network[0, -1]


def solve(stacks: Stacks, convection: Convection, radiation: Radiation = black_body) -> State:
    """Iterate on the coefficients until they agree with the temperatures that they give.

    A coefficient whose correction changes sign without shrinking has its step halved. Where a correlation
    jumps over the solution, that closes in on the jump, with a coefficient between its two branches.
    """
    opaque = not stacks.transmittance.any()
    exchange = _facing_exchange(stacks) if opaque else _all_exchange(stacks)
    count, nodes = len(stacks.height), len(stacks.emissivity) + 2
    theta = np.repeat(np.linspace(0, 1, nodes // 2 + 1), 2)[1:-1, None] + np.zeros(count)
    coefficients = convection(stacks, theta)
    relaxation, previous = np.ones_like(coefficients), np.zeros_like(coefficients)
    state = State(np.empty_like(theta), np.empty(count), np.empty_like(coefficients), np.zeros(count, dtype=bool))
    active = np.arange(count)
    for iteration in range(MAX_ITERATIONS):
        kelvin = stacks.outdoor + (stacks.indoor - stacks.outdoor) * theta
        ends = (kelvin[0::2], kelvin[1::2]) if opaque else (kelvin[:, None], kelvin[None])
        new_theta, u_value = _solve_linear(stacks, coefficients, exchange * radiation(*ends))
        correction = convection(stacks, new_theta) - coefficients
        cycling = (correction * previous < 0) & (np.abs(correction) > 0.5 * np.abs(previous))
        lopsided = (correction * previous < 0) & (relaxation < 1)
        # Recovery fades, or a jump whose one branch is nearly the solution would be crossed for ever.
        recovery = 1 + 0.2 / (1 + iteration / 30)
        relaxation = np.where(cycling | lopsided, relaxation / 2, np.minimum(1.0, recovery * relaxation))
        step = relaxation * correction
        done = (
            np.maximum(np.abs(new_theta - theta).max(axis=0), np.abs(step / (coefficients + 1e-3)).max(axis=0))
            < TOLERANCE
        )
        theta, previous = new_theta, correction
        if 2 * np.count_nonzero(done) >= len(active) or iteration == MAX_ITERATIONS - 1:
            for store, values in zip(state, (theta, u_value, coefficients, done), strict=True):
                store[..., active] = values
            if done.all():
                break
            keep = np.flatnonzero(~done)
            stacks, active = stacks.take(keep), active[keep]
            theta, coefficients, step, relaxation, previous, exchange = (
                array[..., keep] for array in (theta, coefficients, step, relaxation, previous, exchange)
            )
        coefficients = coefficients + step
    return state

"""What uncertain inputs give in a model's U: by the GUM, and by Monte Carlo where U is not linear in them.

Each input is normal, independent of the others, and cut off where physics bounds it. All half-widths are at 95 %.
JCGM 100:2008, section 5.1, and its supplement JCGM 101:2008.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from correlations.inputs import Input, inputs_of, u_values
from correlations.models import Model
from correlations.nusselt.definition import Correlation
from correlations.packing import Group
from glazing import Array

COVERAGE, COVERAGE_FACTOR = 0.95, 1.96
#: Monte Carlo is run if the one-sided parts of the changes are more than this share of the linear result.
MOST_ONE_SIDED = 0.1
#: It is used if it differs from the linear result by more than this share.
MOST_DIFFERENCE = 0.05
DRAWS, SEED = 400, 20081
#: Stacks that are solved at once. More would leave the processor's cache.
BLOCK = 8192
Solve = Callable[[NDArray[np.intp], Array], Array]


class Budget(NamedTuple):
    """For several windows. The first four arrays are indexed [input, window], and all changes of U are in W/(m² K)."""

    inputs: list[Input]
    half_width: Array
    #: With the input a half-width higher and lower, or at its bound; and by the straight line between those two.
    up: Array
    down: Array
    linear: Array
    #: The half-width about the stated U, and the two ends of the 95 % interval.
    uncertainty: Array
    low: Array
    high: Array
    is_sampled: NDArray[np.bool_]

    @property
    def shares(self) -> Array:
        """Each input's share of the variance."""
        squares = np.where(self.is_sampled, (self.up**2 + self.down**2) / 2, self.linear**2)
        return np.asarray(squares / np.maximum(squares.sum(axis=0), 1e-300))


@cache
def _normal_table() -> tuple[Array, Array]:
    points = np.linspace(-6, 6, 2401)
    return points, np.array([NormalDist().cdf(point) for point in points])


@cache
def _quantiles(inputs: int) -> Array:
    """Return a Latin hypercube of mirrored pairs. Every window gets the same, so that none depends on its study."""
    half = np.tile((np.arange(DRAWS // 2) + 0.5) / DRAWS, (inputs, 1))
    random = np.random.default_rng(SEED)
    half = random.permuted(np.where(random.random(half.shape) < 0.5, half, 1 - half), axis=1)
    return np.hstack([half, 1 - half])


def _in_blocks(solve: Solve, which: NDArray[np.intp], changes: Array) -> Array:
    blocks = (slice(first, first + BLOCK) for first in range(0, len(which), BLOCK))
    return np.concatenate([np.empty(0), *(solve(which[block], changes[:, block]) for block in blocks)])


def one_at_a_time(solve: Solve, steps: Array, stated: Array) -> Array:
    """Return the change of U for each of these steps alone. Both are indexed [input, window]."""
    inputs, which = np.nonzero(steps)
    changes = np.zeros((len(steps), len(which)))
    changes[inputs, np.arange(len(which))] = steps[inputs, which]
    effects = np.zeros_like(steps)
    effects[inputs, which] = _in_blocks(solve, which, changes) - stated[which]
    return effects


def _sampled(solve: Solve, which: NDArray[np.intp], budget: Budget, room: Array, stated: Array) -> Array:
    """Return these windows' uncertainty, and the ends of their interval, by Monte Carlo."""
    points, probabilities = _normal_table()
    quantiles = _quantiles(len(budget.inputs))
    deviation = budget.half_width[:, which, None] / COVERAGE_FACTOR
    low, high = np.interp(room[:, :, which, None] / np.maximum(deviation, 1e-30), points, probabilities)
    changes = deviation * np.interp(low + (high - low) * quantiles[:, None], probabilities, points)
    effects = _in_blocks(solve, np.repeat(which, DRAWS), changes.reshape(len(changes), -1))
    effects = effects.reshape(len(which), DRAWS) - stated[which, None]
    # The linear model's result on the same draws is known exactly, so its miss takes out most of the sampling error.
    control = budget.linear[:, which].T @ np.interp(quantiles, probabilities, points) / COVERAGE_FACTOR
    found, exact = np.quantile(abs(control), COVERAGE, axis=1), budget.uncertainty[which]
    ends = np.quantile(effects, [(1 - COVERAGE) / 2, (1 + COVERAGE) / 2], axis=1)
    scale = np.divide(exact, found, out=np.ones_like(exact), where=found > 0)
    return np.asarray(scale * np.array([np.quantile(abs(effects), COVERAGE, axis=1), *ends]))


def propagate(
    group: Group, model: Model, correlation: Correlation, half_widths: Sequence[Mapping[str, float]]
) -> Budget:
    """Return the budget of each of a group's windows, from its half-widths by the kind of input."""
    inputs = inputs_of(group, model)
    solve = partial(u_values, group, model, correlation, inputs)
    value, lowest, highest = (np.array([getattr(item, name) for item in inputs]) for name in Input._fields[2:])
    half_width = np.array([[given.get(item.kind, 0.0) for given in half_widths] for item in inputs]) * ~np.isnan(value)
    room = np.nan_to_num([lowest - value, highest - value], posinf=1e9)
    stated = _in_blocks(solve, np.arange(len(half_widths)), np.zeros_like(value))
    below, above = np.maximum(-half_width, room[0]), np.minimum(half_width, room[1])
    down, up = (one_at_a_time(solve, steps, stated) for steps in (below, above))
    linear = (up - down) * half_width / np.maximum(above - below, 1e-300)
    total = np.linalg.norm(linear, axis=0)
    budget = Budget(inputs, half_width, up, down, linear, total, -total, total.copy(), np.zeros(len(total), dtype=bool))

    is_crooked = np.linalg.norm(up + down, axis=0) / 2 > MOST_ONE_SIDED * total
    # A bound a little beyond the half-width still cuts off a tail.
    is_bounded = np.linalg.norm(linear * (abs(room).min(axis=0) < 1.25 * half_width), axis=0) > 0.5 * total
    doubted = np.flatnonzero(is_crooked | is_bounded)
    for which in (doubted[first : first + BLOCK // DRAWS] for first in range(0, len(doubted), BLOCK // DRAWS)):
        sampled = _sampled(solve, which, budget, room, stated)
        differs = abs(abs(sampled) - total[which]).max(axis=0) > MOST_DIFFERENCE * total[which]
        for values, better in zip((budget.uncertainty, budget.low, budget.high), sampled, strict=True):
            values[which[differs]] = better[differs]
        budget.is_sampled[which[differs]] = True
    return budget

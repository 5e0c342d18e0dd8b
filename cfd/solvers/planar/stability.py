"""The test that tells a stable steady state from one that only solves the equations."""

from __future__ import annotations

import math
from collections.abc import Callable

from cfd.solvers.flow import Flow
from cfd.solvers.interface import DivergedError
from cfd.solvers.planar.bdf2 import March
from cfd.solvers.planar.starts import disturbed
from cfd.solvers.time_averaging import TimeStepper

#: A disturbance that has shrunk by this factor can no longer hide a growing mode.
DECAYED = 3e-4
#: A finer grid may hold a growing mode where the decay is slower than this, per buoyancy time, or where Pr is lower
#: than this: the grids follow the thermal layers, and the viscous ones are then thinner.
SAFE_DECAY_RATE, SAFE_PRANDTL = 0.03, 0.5


def decay_rate(steady: Flow, stepper: Callable[[Flow], TimeStepper] = March) -> float:
    """Return how fast a small disturbance dies away, per buoyancy time. Zero or less means that it does not."""
    span = 15 * steady.physics.buoyancy_time
    march = stepper(disturbed(steady, 1e-4))

    def distance() -> float:
        return math.sqrt(steady.grid.mean((march.flow.theta - steady.theta) ** 2)) + 1e-300

    history = [distance()]
    for _ in range(100):
        try:
            march.run(span)
        except DivergedError:
            return 0.0
        history.append(distance())
        recent = history[len(history) // 2 - 1 :]
        rate = math.log(recent[0] / recent[-1]) / (15 * (len(recent) - 1))
        if history[-1] < DECAYED * history[0]:
            return max(rate, 1e-9)
        if history[-1] > 30 * min(history):
            return min(rate, 0.0)
    return rate


def holds_on_finer_grids(steady: Flow, rate: float) -> bool:
    return rate > SAFE_DECAY_RATE and steady.physics.prandtl >= SAFE_PRANDTL

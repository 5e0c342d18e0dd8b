"""Starting states, and the test that tells a stable steady state from one that only solves the equations."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from cfd.equations import Equations
from cfd.flow import Flow
from cfd.march import DivergedError, March
from cfd.newton import Newton
from cfd.planning import Plan

#: A disturbance that has shrunk by this factor can no longer hide a growing mode.
DECAYED = 3e-4
#: A finer grid may hold a growing mode where the decay is slower than this, per buoyancy time, or where Pr is lower
#: than this: the grids follow the thermal layers, and the viscous ones are then thinner.
SAFE_DECAY_RATE, SAFE_PRANDTL = 0.03, 0.5


def disturbed(flow: Flow, amplitude: float, seed: int = 0) -> Flow:
    """Add reproducible noise to θ. It has no symmetry, so that it holds some of every mode."""
    noise = np.random.default_rng(seed).standard_normal(flow.grid.shape)
    return replace(flow, theta=flow.theta + amplitude * noise * np.sin(np.pi * flow.grid.x.centres))


def with_rolls(flow: Flow, wavelength: float = 2.016) -> Flow:
    """Seed rolls, by default of the wavelength that grows first. The lowest turns with the tilt."""
    x, y = flow.grid.x, flow.grid.y
    count = max(1, round(2 * y.length / wavelength))
    return replace(
        flow, theta=flow.theta - 0.1 * np.outer(np.cos(count * np.pi * y.centres / y.length), np.sin(np.pi * x.centres))
    )


def noisy_start(rest: Flow, plan: Plan, steady: Flow | None) -> Flow:
    return disturbed(steady or (with_rolls(rest) if plan.starts_with_rolls else rest), 0.03)


def regular_start(rest: Flow, plan: Plan) -> Flow:
    """An even row of cells. It finds a steady row where noise may end in a wandering one."""
    return disturbed(with_rolls(rest, 2.5 if plan.roll_forcing > 1 else 2.7), 0.01, 1)


def first_steady_state(rest: Flow, plan: Plan, equations: Equations) -> Flow | None:
    """Follow the steady state from weak heating up to the case's, as a slowly heated cavity would."""
    if not plan.starts_with_rolls:
        return Newton(equations).continue_from(rest, 1e3 if plan.roll_forcing > 1 else 1e4)
    gentle = replace(rest.physics, rayleigh=min(rest.physics.rayleigh, 1e4 / min(plan.aspect_ratio, 1) ** 3))
    march = March(with_rolls(replace(rest, physics=gentle)))
    march.run(150 * gentle.buoyancy_time)
    return Newton(equations).continue_from(replace(march.flow, physics=rest.physics), gentle.rayleigh)


def decay_rate(steady: Flow) -> float:
    """How fast a small disturbance dies away, per buoyancy time. Zero or less if it does not."""
    span = 15 * steady.physics.buoyancy_time
    march = March(disturbed(steady, 1e-4))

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

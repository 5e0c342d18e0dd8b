"""The states that Newton's method and the march start from."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cfd.solvers.flow import Flow
from cfd.solvers.planar.bdf2 import March
from cfd.solvers.planning import Plan
from cfd.solvers.steady import SteadySolver


def disturbed(flow: Flow, amplitude: float, seed: int = 0) -> Flow:
    """Add reproducible noise to θ. It has no symmetry, so that it holds some of every mode."""
    noise = np.random.default_rng(seed).standard_normal(flow.grid.shape)
    return replace(flow, theta=flow.theta + amplitude * noise * np.sin(np.pi * flow.grid.x.centres))


def with_rolls(flow: Flow, wavelength: float = 2.016) -> Flow:
    """Return the flow with rolls seeded, by default of the wavelength that grows first.

    The lowest roll turns with the tilt.
    """
    x, y = flow.grid.x, flow.grid.y
    count = max(1, round(2 * y.length / wavelength))
    return replace(
        flow, theta=flow.theta - 0.1 * np.outer(np.cos(count * np.pi * y.centres / y.length), np.sin(np.pi * x.centres))
    )


def noisy_start(rest: Flow, plan: Plan, steady: Flow | None) -> Flow:
    return disturbed(steady or (with_rolls(rest) if plan.starts_with_rolls else rest), 0.03, 2 * plan.seed)


def regular_start(rest: Flow, plan: Plan) -> Flow:
    """Return an even row of cells. It finds a steady row where noise may end in a wandering one."""
    return disturbed(with_rolls(rest, 2.5 if plan.roll_forcing > 1 else 2.7), 0.01, 2 * plan.seed + 1)


def first_steady_state(rest: Flow, plan: Plan, newton: SteadySolver, tolerance: float = 1e-8) -> Flow | None:
    """Follow the steady state from weak heating up to the case's, as a slowly heated cavity would."""
    if not plan.starts_with_rolls:
        return newton.continue_from(rest, 1e3 if plan.roll_forcing > 1 else 1e4, tolerance)
    gentle = replace(rest.physics, rayleigh=min(rest.physics.rayleigh, 1e4 / min(plan.aspect_ratio, 1) ** 3))
    march = March(with_rolls(replace(rest, physics=gentle)))
    march.run(150 * gentle.buoyancy_time)
    return newton.continue_from(replace(march.flow, physics=rest.physics), gentle.rayleigh, tolerance)

"""What the Newton solvers share: the measure of a step, its damping, and continuation in Ra."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np

from cfd.solvers.flow import Flow
from glazing import Array


def step_size(flow: Flow, step: Array) -> float:
    """Return the largest change, relative to the range of ψ and of θ."""
    psi, theta = np.abs(step[::2]).max(), np.abs(step[1::2]).max()
    return float(np.maximum(psi / max(np.abs(flow.psi).max(), 1.0), theta))


def damping(step: Array) -> float:
    """Return the share of a Newton step to take, so that θ changes by at most half the walls' difference."""
    return float(min(1.0, 0.5 / max(np.abs(step[1::2]).max(), 1e-30)))


class SteadySolver(ABC):
    """Finds steady states on one grid."""

    @abstractmethod
    def solve(self, flow: Flow, tolerance: float = 1e-8, max_factorisations: int = 10) -> Flow | None:
        """Return the steady state nearest to `flow`, or None if the iteration fails."""

    def continue_from(self, flow: Flow, rayleigh: float, tolerance: float = 1e-8) -> Flow | None:
        """Raise Ra in steps from `rayleigh`, where `flow` is a fair guess, to the flow's own."""
        target = flow.physics
        ratio = 10.0
        solved = None
        while ratio > 1.1:
            final = rayleigh >= target.rayleigh
            physics = target if final else replace(target, rayleigh=rayleigh)
            guess = replace(solved or flow, physics=physics)
            if solved:
                # ψ grows as Ra^(1/4) in boundary layers, and as Ra^(1/2) where inertia rules.
                guess = replace(guess, psi=solved.psi * (physics.rayleigh / solved.physics.rayleigh) ** 0.4)
            trial = self.solve(guess, tolerance if final else 3e-2, 8)
            if trial is None and solved is None:
                return None
            if trial is None:
                ratio **= 0.5
            elif final:
                return trial
            solved = trial or solved
            assert solved is not None
            rayleigh = solved.physics.rayleigh * ratio
        return None

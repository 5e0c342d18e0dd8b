"""Steady states by Newton's method. A steady state need not be stable: see `stability`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from cfd.equations import Equations
from cfd.flow import Flow
from cfd.frontal import Factors
from glazing import Array


def step_size(flow: Flow, step: Array) -> float:
    """The largest change, relative to the range of ψ and of θ."""
    psi, theta = np.abs(step[::2]).max(), np.abs(step[1::2]).max()
    return float(np.maximum(psi / max(np.abs(flow.psi).max(), 1.0), theta))


class Newton:
    """Solves on one grid, and keeps its LU factors for as long as they converge."""

    def __init__(self, equations: Equations) -> None:
        self.equations = equations
        self._factors: Factors | None = None

    def solve(self, flow: Flow, tolerance: float = 1e-8, max_factorisations: int = 10) -> Flow | None:
        """The steady state nearest to `flow`, or None if the iteration fails."""
        previous, factorisations = np.inf, 0
        while True:
            residual = self.equations.residual(flow)
            step = None if self._factors is None else self._factors.solve(residual)
            if step is None or not step_size(flow, step) < 0.5 * min(previous, 0.2):
                factorisations += 1
                self._factors = None
                if factorisations > max_factorisations:
                    return None
                self._factors = Factors(self.equations.jacobian(flow))
                step = self._factors.solve(residual)
            previous = step_size(flow, step)
            if not previous < 100:
                self._factors = None
                return None
            # No temperature can be wrong by more than the wall difference, so a longer step overshoots.
            damping = min(1.0, 0.5 / max(np.abs(step[1::2]).max(), 1e-30))
            flow = flow.with_vector(flow.vector - damping * step)
            if previous < tolerance:
                return flow

    def continue_from(self, flow: Flow, rayleigh: float) -> Flow | None:
        """Raise Ra in steps from `rayleigh`, where `flow` is a fair guess, to the flow's own."""
        target, ratio, solved = flow.physics, 10.0, None
        while ratio > 1.1:
            final = rayleigh >= target.rayleigh
            physics = target if final else replace(target, rayleigh=rayleigh)
            guess = replace(solved or flow, physics=physics)
            if solved:
                # ψ grows as Ra^(1/4) in boundary layers, and as Ra^(1/2) where inertia rules.
                guess = replace(guess, psi=solved.psi * (physics.rayleigh / solved.physics.rayleigh) ** 0.4)
            trial = self.solve(guess, 1e-8 if final else 3e-2, 8)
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

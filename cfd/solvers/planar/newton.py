"""Steady states by Newton's method. A steady state need not be stable: see `stability`."""

from __future__ import annotations

import numpy as np

from cfd.numerics.frontal import Factors
from cfd.solvers.flow import Flow
from cfd.solvers.planar.equations import Equations
from cfd.solvers.steady import SteadySolver, damping, step_size


class Newton(SteadySolver):
    """Solves on one grid, and keeps its LU factors for as long as they converge."""

    def __init__(self, equations: Equations) -> None:
        self.equations = equations
        self._factors: Factors | None = None

    def solve(self, flow: Flow, tolerance: float = 1e-8, max_factorisations: int = 10) -> Flow | None:
        previous = np.inf
        factorisations = 0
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
            flow = flow.with_vector(flow.vector - damping(step) * step)
            if previous < tolerance:
                return flow

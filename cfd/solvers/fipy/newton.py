"""Newton's method in FiPy's terms: one coupled linear solve for ψ, ω and θ takes a state towards the solution."""

from __future__ import annotations

import numpy as np

from cfd.cases import ExtraTerms
from cfd.numerics.banded import BandedFactors
from cfd.numerics.fipy_setup import fipy
from cfd.solvers.fipy import equations
from cfd.solvers.fipy.correcting import CorrectingSolver
from cfd.solvers.fipy.variables import GasVariables
from cfd.solvers.flow import Flow
from cfd.solvers.steady import SteadySolver, damping, step_size
from glazing import Array, InputError

#: A time step so long that it leaves the steady equations.
FOREVER = 1e30
#: The iteration gains more than a digit with each step, so this leaves less than round-off is allowed.
SMALLEST_STEP = 1e-5


class Newton(SteadySolver):
    def __init__(self, flow: Flow, extra_terms: ExtraTerms | None = None) -> None:
        self.gas = gas = GasVariables(flow)
        rates = equations.rates(gas)
        # With a user's terms FiPy also tests the stability, by far smaller disturbances.
        self._smallest_step = 0.0 if extra_terms else SMALLEST_STEP
        for name, term in (extra_terms(gas) if extra_terms else {}).items():
            if name not in rates:
                raise InputError(f"extra_terms: there is no equation {name!r}; choose from {', '.join(rates)}")
            rates[name] = rates[name] + term

        # The rates hold the velocity and the buoyancy at their last values. These terms add their change:
        # that of the velocity convects a field f as δu·∇f = -∇·(δψ curl f).
        self._curls = [fipy.FaceVariable(mesh=gas.mesh, rank=1, value=0.0) for _ in range(3)]
        self._responses = [
            fipy.CentralDifferenceConvectionTerm(curl, var=variable)
            for curl, variable in zip(self._curls, (gas.psi, gas.theta, gas.psi), strict=True)
        ]
        self._present = [fipy.CellVariable(mesh=gas.mesh, value=0.0) for _ in range(2)]
        vorticity = rates["vorticity"] + self._responses[0] + self._responses[1] - self._present[0]
        heat = rates["heat"] + self._responses[2] - self._present[1]
        # FiPy treats a source in another variable explicitly if its sign is negative, and does not say so.
        # Written this way round, the wall's source in ψ is positive.
        self._system = (
            (fipy.TransientTerm(gas.width, var=gas.omega) == vorticity)
            & equations.stream_function(gas)
            & (fipy.TransientTerm(gas.width, var=gas.theta) == heat)
        )

    def _linearise_at(self, flow: Flow, before: Flow) -> None:
        gas = self.gas
        gas.load(before)
        for variable in (gas.omega, gas.theta):
            variable.updateOld()
        gas.load(flow)
        torque = float(gas.buoyancy.value) * np.array([[gas.up[1]], [-gas.up[0]]])
        curls = gas.curl(gas.at_vertices(gas.omega.value)), torque, gas.curl(gas.at_vertices(gas.theta.value))
        for variable, curl in zip(self._curls, curls, strict=True):
            variable.value = curl * gas.mesh.interiorFaces.value
        present = [
            gas.outflow(curl.value, term.var.value) for curl, term in zip(self._curls, self._responses, strict=True)
        ]
        self._present[0].value = present[0] + present[1]
        self._present[1].value = present[2]

    def residual(self, flow: Flow) -> Array:
        """Return ∂ω/∂t and ∂θ/∂t, in the order of `Flow.vector`."""
        self._linearise_at(flow, flow)
        rows = self._system.justResidualVector(dt=FOREVER).reshape(3, -1)[[0, 2]]
        return np.asarray(-rows / self.gas.mesh.cellVolumes).T.ravel()

    def step(self, guess: Flow, before: Flow | None = None, duration: float = FOREVER) -> Flow:
        """Take one Newton iteration from `guess`: for the steady state, or for a backward Euler step from `before`."""
        self._linearise_at(guess, before or guess)
        solver = CorrectingSolver(lambda matrix, residual: BandedFactors(matrix, guess.grid.shape).solve(residual))
        self._system.solve(dt=duration, solver=solver)
        return self.gas.flow()

    def solve(self, flow: Flow, tolerance: float = 1e-8, max_factorisations: int = 10) -> Flow | None:
        for _ in range(3 * max_factorisations):
            change = self.step(flow).vector - flow.vector
            if not (size := step_size(flow, change)) < 100:
                return None
            flow = flow.with_vector(flow.vector + damping(change) * change)
            if size < max(tolerance, self._smallest_step):
                return flow
        return None

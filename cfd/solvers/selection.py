"""Which solver takes a gap. docs/method.md gives the reasons."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from cfd.cases import Model, Resolution
from cfd.solvers.planning import Physics, Plan
from glazing import InputError

RANS_FROM_RAYLEIGH = 3e4
RANS_FROM_HEIGHT_RAYLEIGH = 3e8
RANS_FROM_RAYLEIGH_HEATED_BELOW = 2e6
JONES_LAUNDER_FROM_RAYLEIGH = 1.7e5


def choose_closure(model: Model, rayleigh: float, aspect_ratio: float, prandtl: float, tilt_deg: float) -> str | None:
    """The turbulence closure for a case, or None for laminar flow."""
    if model == "laminar":
        return None
    if model not in ("auto", "rans"):
        return model
    # Shear turbulence follows the Grashof number, so a liquid is compared with air at equal Gr.
    forcing = rayleigh * min(1.0, 1 / prandtl)
    if tilt_deg > 90:
        forcing *= math.sin(math.radians(tilt_deg))
    onset = max(RANS_FROM_RAYLEIGH, RANS_FROM_HEIGHT_RAYLEIGH / max(aspect_ratio, 1) ** 3)
    if tilt_deg < 60:
        onset = max(onset, RANS_FROM_RAYLEIGH_HEATED_BELOW)
    if model == "auto" and forcing < onset:
        return None
    return "launder-sharma" if forcing < JONES_LAUNDER_FROM_RAYLEIGH else "jones-launder"


@dataclass(frozen=True)
class Request:
    """One simulation of a case: what decides the plan of each of its gaps."""

    resolution: Resolution
    model: Model
    #: `compiled` or `fipy`.
    solver: str = "compiled"
    seed: int = 0
    known_steady: bool = False

    def plan(self, physics: Physics, aspect_ratio: float, earlier: Plan | None = None) -> Plan:
        """`earlier` is the gap's plan from a rougher guess at its Ra."""
        closure = choose_closure(self.model, physics.rayleigh, aspect_ratio, physics.prandtl, physics.tilt_deg)
        plan = Plan(physics, aspect_ratio, self.resolution, self.solver, None, self.seed, self.known_steady)
        if closure is None or (earlier and self.solver == "fipy"):
            return plan
        if self.solver == "fipy":
            raise InputError(
                f"solver: fipy solves laminar flow only, and at Ra {physics.rayleigh:.3g} the 2-D model is turbulent"
                " (RANS). Use solver: compiled or both, or model: laminar"
            )
        return replace(plan, solver="rans", closure=closure)

"""Which solver takes a gap. docs/method.md gives the reasons."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from cfd.cases import Model, Resolution
from cfd.solvers import registry
from cfd.solvers.planning import Physics, Plan
from glazing import InputError

SHORTEST_WITH_ROLLS, CHAOS_FROM_CELL_FORCING = 5, 1.85
LONGEST_3D_SECONDS, MOST_3D_MEGABYTES = 600, 1400
RANS_FROM_RAYLEIGH = 3e4
RANS_FROM_HEIGHT_RAYLEIGH = 3e8
RANS_FROM_RAYLEIGH_HEATED_BELOW = 2e6
JONES_LAUNDER_FROM_RAYLEIGH = 1.7e5


def choose_closure(model: Model, rayleigh: float, aspect_ratio: float, prandtl: float, tilt_deg: float) -> str | None:
    """Return the turbulence closure for a case, or None for laminar flow."""
    if model == "laminar":
        return None
    if model not in ("auto", "2d", "rans"):
        return model
    # Shear turbulence follows the Grashof number, so a liquid is compared with air at equal Gr.
    forcing = rayleigh * min(1.0, 1 / prandtl)
    if tilt_deg > 90:
        forcing *= math.sin(math.radians(tilt_deg))
    onset = max(RANS_FROM_RAYLEIGH, RANS_FROM_HEIGHT_RAYLEIGH / max(aspect_ratio, 1) ** 3)
    if tilt_deg < 60:
        onset = max(onset, RANS_FROM_RAYLEIGH_HEATED_BELOW)
    if model != "rans" and forcing < onset:
        return None
    return "launder-sharma" if forcing < JONES_LAUNDER_FROM_RAYLEIGH else "jones-launder"


def _shear_breaks_up(plan: Plan) -> bool:
    height = plan.aspect_ratio
    # Stratification holds the flow in a short gap 2-D for longer.
    is_tall = height >= 16 or (height > 10 and plan.physics.rayleigh * height**3 > 1.5e8)
    return plan.cell_forcing > CHAOS_FROM_CELL_FORCING and is_tall


def is_three_dimensional(plan: Plan) -> bool:
    """Return whether the real flow is 3-D: where the study `two-d` finds 2-D results more than 2 % off."""
    if plan.aspect_ratio < SHORTEST_WITH_ROLLS:
        return False
    return plan.roll_forcing > 1 or _shear_breaks_up(plan)


def may_have_two_flows(plan: Plan) -> bool:
    """Return whether a chaotic flow may last beside a calm one. Heated from above, it can in a short gap too."""
    return _shear_breaks_up(plan) or (plan.physics.tilt_deg > 90 and plan.cell_forcing > CHAOS_FROM_CELL_FORCING)


def is_affordable(plan: Plan, longest_seconds: float = LONGEST_3D_SECONDS) -> bool:
    return registry.seconds(plan) < longest_seconds and registry.megabytes(plan) < MOST_3D_MEGABYTES


def _fits(plan: Plan) -> bool:
    return registry.seconds(plan) < 24 * 3600 and registry.megabytes(plan) < MOST_3D_MEGABYTES * (
        5 if plan.resolution == "fine" else 1
    )


@dataclass(frozen=True)
class Request:
    """One simulation of a case: what decides the plan of each of its gaps."""

    resolution: Resolution
    model: Model
    #: `compiled` or `fipy`.
    solver: str = "compiled"
    seed: int = 0
    span: float | None = None
    known_steady: bool = False
    has_sides: bool = False
    #: A window's real width over its height.
    width_per_height: float | None = None

    def plan(self, physics: Physics, aspect_ratio: float, earlier: Plan | None = None) -> Plan:
        """Choose a gap's solver. `earlier` is its plan from a rougher Ra, whose choice of 2-D or 3-D stands."""
        plan = Plan(physics, aspect_ratio, self.resolution, self.solver, None, self.seed, self.known_steady)
        span = self.width_per_height * aspect_ratio if self.has_sides and self.width_per_height else self.span
        resolved = replace(plan, solver="3d", span=span, has_sides=self.has_sides)
        # FiPy's check repeats a flow that was found laminar, and forces nothing.
        plan = replace(plan, is_forced=self.model not in ("auto", "2d") and not self.known_steady)
        if earlier and earlier.solver == "3d":
            return earlier
        if self.model == "3d" or self.has_sides:
            if not _fits(resolved):
                raise InputError(
                    f"3-D flow at Ra {physics.rayleigh:.3g} and aspect ratio {aspect_ratio:.4g} would need"
                    f" {registry.megabytes(resolved) / 1e3:.2g} GB and {registry.seconds(resolved) / 3600:.2g} hours."
                    " Use model: auto or 2d, a lower resolution, or a smaller span; and no side walls"
                )
            return resolved
        may_resolve = self.model == "auto" and self.solver != "fipy" and not earlier
        # The cost is judged at `standard`, so that the resolution does not change the model.
        if may_resolve and is_three_dimensional(plan) and is_affordable(replace(resolved, resolution="standard")):
            return resolved
        closure = choose_closure(self.model, physics.rayleigh, aspect_ratio, physics.prandtl, physics.tilt_deg)
        if closure is None or (earlier and self.solver == "fipy"):
            return plan
        if self.solver == "fipy":
            raise InputError(
                f"solver: fipy solves laminar flow only, and at Ra {physics.rayleigh:.3g} the 2-D model is turbulent"
                " (RANS). Use solver: compiled or both, or model: laminar"
            )
        return replace(plan, solver="rans", closure=closure)

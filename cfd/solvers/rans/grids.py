"""The grids for Reynolds-averaged flow, which resolve the viscous sublayer, and what solving on them costs."""

from cfd.numerics.spacing import Spacing
from cfd.solvers.planning import LEVELS, GridPlan, Plan

MAX_RAYLEIGH = 1e11
BYTES_PER_CELL = 10_000


def grids(plan: Plan) -> list[GridPlan]:
    if plan.physics.rayleigh > MAX_RAYLEIGH:
        raise OverflowError(
            f"no grid here can resolve turbulent flow at Ra {plan.physics.rayleigh:.3g}; the limit is {MAX_RAYLEIGH:g}"
        )
    layer, height = plan.boundary_layer, plan.aspect_ratio
    across, along = Spacing(1, 0.12 * layer, 0.16, 1 / 16), Spacing(height, 0.25 * layer, 0.14, height / 44)
    return [GridPlan.at_level(across, along, level) for level in LEVELS[plan.resolution]]


def seconds(plan: Plan) -> float:
    """Return the forecast time. Where turbulence barely lasts, the iteration is slow or hands over to a laminar run."""
    return (15.0 if plan.physics.rayleigh < 3.7e4 else 2.0) * (grids(plan)[-1].level / 6) ** 3

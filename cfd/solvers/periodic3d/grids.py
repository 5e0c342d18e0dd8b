"""The three runs behind a 3-D answer, and what they cost. docs/method.md gives the reasons.

The first two share a coarse grid and differ in their span. The last is as wide as the second, and finer.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from cfd.cases import Resolution
from cfd.numerics.spacing import Spacing
from cfd.solvers.planning import GridPlan, Plan

#: The cells along the span are a multiple of this, which fills the widest vector registers.
BLOCK = 16
REFINEMENT = 1.5
#: The time step is stable to 2.83 for convection, summed over the three directions, and to 2.78 for diffusion.
COURANT, DIFFUSION_NUMBER = 2.75, 2.5
#: With 8 cells across the gap, a flow that should be chaotic stays steady.
FEWEST_ACROSS = 12
#: Buoyancy times to settle: from rest, after the span is doubled, and on the finer grid.
SETTLING = 80, 80, 30
#: The flow is only a part of a window's U. So there it is averaged for this share of the time, and settles sooner
#: where the shear of a tall gap turns its eddies over.
WINDOW_AVERAGING, SETTLING_IN_SHEAR = 0.75, (80, 32, 20)
#: A fresh start is averaged for this share of the time that it is given to settle.
FRESH_AVERAGING = 0.5
BYTES_PER_CELL = 100
SECONDS_PER_CELL_AND_STEP = 28e-9
#: The shortest gap that is chaotic when upright. However tall a gap is, its average must outlast its eddies.
PATCH_HEIGHT, MOST_PATCHES = 16, 2.5


class Effort(NamedTuple):
    #: Cell sizes and the span, relative to `standard`'s.
    coarseness: float
    width: float
    #: The shortest time to average over, in buoyancy times, and the relative error at which averaging stops.
    averaging: float
    tolerance: float
    #: The least uncertainty, as a share of Nu - 1. Errors of opposite sign can cancel between two grids.
    floor: float
    fresh_starts: int


EFFORTS: dict[Resolution, Effort] = {
    "draft": Effort(1.5, 1.0, 60, 0.02, 0.05, 3),
    "standard": Effort(1.0, 1.0, 120, 0.009, 0.015, 7),
    "fine": Effort(1 / 1.3, 1.5, 180, 0.006, 0.01, 7),
}


def _standard_sizes(plan: Plan) -> tuple[float, float, float, float, float]:
    """Return the cells across the gap, their tanh stretching, the spacings in y and in z, and the span."""
    ratio = max(plan.physics.rayleigh * max(1.0, 0.67 / plan.physics.prandtl), 1e4) / 2e4
    stretching = 1.1 + 0.13 * math.log(max(ratio, 1))
    if plan.roll_forcing > 1:
        # Up to four pairs of the rolls that set in first, and half as many in the narrow run.
        dz = min(0.084, 0.11 * ratio**-0.3)
        return 20 * max(ratio, 1) ** 0.2, stretching, min(0.14, 0.13 * ratio**-0.3), dz, max(96 * dz, 4.0)
    # Two of the waves in which the cells bend. Above that the eddies shrink, and so may the span.
    dz = min(1 / 6, ratio**-0.2 / 6)
    dy = 0.12 * ratio**-0.2
    across = 20 * max(ratio, 1) ** 0.15
    if plan.may_have_cells and ratio < 1:
        # A coarse grid delays the onset of cells, so it is finer near that onset too.
        dy = 0.12 * ratio**0.35
        across = 24 if ratio < 0.7 else 20
    return across, stretching, dy, dz, max(48 * dz, 3.0)


def _cells_of_span(plan: Plan, span: float, dz: float) -> int:
    if span <= dz:
        return 1
    if not plan.may_have_cells:
        return BLOCK  # nothing varies along the span
    wanted = span / dz / BLOCK
    return BLOCK * (
        math.ceil(wanted - 0.01) if wanted <= 2 or plan.resolution == "draft" else 3 * math.ceil(wanted / 3 - 0.1)
    )


def _between_sides(plan: Plan, across: Spacing, along: Spacing, cells_across: float, dz: float) -> list[GridPlan]:
    """Return the grids between side walls. The first starts the flow, and the last is the second refined evenly."""
    assert plan.span
    coarse = EFFORTS[plan.resolution].coarseness * REFINEMENT
    nx, ny = 8 * max(round(cells_across / coarse / 8), 2), 2 * max(round(along.count / coarse / 2), 8)
    nz = 2 * BLOCK * max(round(plan.span / dz / coarse / (2 * BLOCK)), 1)
    return [
        GridPlan(across, along, nx, ny, 2, nz // 2, plan.span),
        GridPlan(across, along, nx, ny, 2, nz, plan.span),
        GridPlan(across, along, 3 * nx // 2, 3 * ny // 2, 3, 3 * nz // 2, plan.span),
    ]


def grids(plan: Plan) -> list[GridPlan]:
    effort = EFFORTS[plan.resolution]
    height = plan.aspect_ratio
    cells_across, stretching, dy, dz, span = _standard_sizes(plan)
    # Cell sizes that follow a parabola are those of the tanh mapping.
    across = Spacing(1, (1 / math.tanh(stretching) - 1) / 2, 1, math.inf)
    along = Spacing(height, plan.boundary_layer, 0.3, min(dy, height / 12))
    span = plan.span or span * effort.width
    if plan.has_sides:
        return _between_sides(plan, across, along, cells_across, min(dz, 0.1))
    cells = _cells_of_span(plan, span, dz * effort.coarseness)

    def grid(coarseness: float, level: int, cells_span: int, span: float) -> GridPlan:
        counts = max(4 * round(cells_across / coarseness / 4), FEWEST_ACROSS), max(round(along.count / coarseness), 8)
        return GridPlan(across, along, *counts, level, cells_span, span)

    fewer = round(cells / REFINEMENT) if cells % (3 * BLOCK) == 0 else cells
    fewest = BLOCK * (fewer // (2 * BLOCK)) or fewer
    coarse = effort.coarseness * REFINEMENT
    return [
        grid(coarse, 2, fewest, span * (fewest / fewer if fewest < fewer else 0.5)),
        grid(coarse, 2, fewer, span),
        grid(effort.coarseness, 3, cells, span),
    ]


def durations(plan: Plan, stage: int, in_window: bool = False) -> tuple[float, float]:
    """Return the least times to settle and to average, in buoyancy times."""
    scale = 1.0
    if not plan.may_have_cells:
        scale = min(1.0, 0.02 / plan.physics.buoyancy_time)  # a few diffusion times suffice
    elif max(plan.roll_forcing / 3, plan.cell_forcing / 2.1) < 1:
        scale = 2.0  # near their onset, patterns are slow to form
    # A tall gap holds many patches of flow that vary independently, so its mean is known sooner.
    patches = min(max(plan.aspect_ratio / PATCH_HEIGHT, 1), MOST_PATCHES)
    share = WINDOW_AVERAGING if in_window else 1
    is_stirred_by_shear = plan.cell_forcing > 1 and not plan.has_sides and plan.aspect_ratio >= PATCH_HEIGHT
    settling = SETTLING_IN_SHEAR if in_window and is_stirred_by_shear else SETTLING
    return scale * settling[stage], scale * EFFORTS[plan.resolution].averaging * share / patches


def fresh_starts(plan: Plan) -> int:
    """Return how many more runs the second grid gets. In a level layer the first pattern of rolls lasts."""
    return EFFORTS[plan.resolution].fresh_starts if plan.starts_with_rolls and plan.aspect_ratio >= 2 else 0


def stage_seconds(plan: Plan, stage: int) -> float:
    grid = grids(plan)[stage]
    physics = plan.physics
    dy = plan.aspect_ratio / grid.cells_along
    # The streams are fastest in a tall, upright gap.
    peak_speed = 0.7 + 0.25 * physics.up[1] * min(plan.aspect_ratio / 40, 1)
    smallest = min(dy, 0.5 * plan.boundary_layer * grid.along.count / grid.cells_along)
    decay_rate = 2 / smallest**2 + 4 * (grid.cells_span / grid.span) ** 2 * (grid.cells_span > 1)
    steps_a_time = max(peak_speed / dy, max(physics.prandtl, 1) * physics.buoyancy_time * decay_rate / DIFFUSION_NUMBER)
    settling, averaging = durations(plan, stage)
    time = 1.25 * (settling + averaging) + (stage == 1) * fresh_starts(plan) * (1 + FRESH_AVERAGING) * settling
    return SECONDS_PER_CELL_AND_STEP * grid.cells * steps_a_time * time


def seconds(plan: Plan) -> float:
    return sum(stage_seconds(plan, stage) for stage in range(3))

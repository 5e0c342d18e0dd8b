"""What every solver of a gas-filled gap offers, to cavities and to whole windows alike."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace

import scipy.sparse as sp

from cfd.fields import Snapshot
from cfd.numerics.grid import Axis, Grid
from cfd.numerics.richardson import Estimate, extrapolate
from cfd.solvers.flow import Flow, Walls
from cfd.solvers.planning import TIME_TOLERANCE, Controls, GridPlan, Physics, Plan
from glazing import Array

#: A time average or an iteration that is no better than this, relative to the value, is reported as unconverged.
#: It lies well above every error at which a run may stop, so that no status hangs on the noise in that error.
ACCEPTABLE_ERROR = 0.05
#: A window calls `advance` at least this often on each grid, if any of its gaps marches.
CYCLES = 16


class DivergedError(ArithmeticError):
    """The solution left the physical range, and a smaller step did not cure it."""


class ReplanError(Exception):
    """The method that was tried does not suit the flow. Begin again from the first grid, with the `successor`."""

    def __init__(self, solver: GapSolver, successor: GapSolver) -> None:
        self.solver, self.successor = solver, successor


@dataclass(frozen=True, eq=False)
class Solution:
    """The answer on one grid."""

    #: The time mean, where the flow is unsteady.
    flow: Flow
    last: Flow
    nusselt: float
    #: From the time average, or from an iteration that stopped short.
    error: float = 0.0
    converged: bool = True
    steady: bool = True
    #: Root mean square of Nu about its mean, relative to it.
    fluctuation: float = 0.0
    #: In units of W / sqrt(g β ΔT W). In a steady flow, that of the last oscillation to die away.
    period: float | None = None
    #: What the mean over the span cannot show: the regime, and Nu at mid-height with the error of its time average.
    regime: str | None = None
    mid_height: Estimate | None = None
    #: The heat that the gas stored while it was averaged, as a Nusselt number.
    storage: float = 0.0
    #: True if a 3-D flow sways too little to count as chaotic.
    is_nearly_steady: bool = False

    @classmethod
    def of_steady(cls, flow: Flow) -> Solution:
        return cls(flow, flow, flow.nusselt)


class GapSolver(ABC):
    """A solver of one gap: from the physics and the walls' temperatures to the mean flow on each grid.

    A cavity calls `solve`. A window, whose walls answer to the flow, calls `start` on each grid, then `advance` and
    `shift_temperature` in turn until its energy balance closes, then `solution`.
    """

    #: The `model` and the `solver` of its results.
    model: str
    name = "compiled"
    #: True while `advance` returns time means, which scatter.
    marches = False
    #: True if that scatter is taken as noise. Otherwise it may be a period, or a slow drift.
    is_chaotic = False
    #: The share of a window's cycles that its time average leaves out.
    settling_share = 0.5
    #: The latest state.
    flow: Flow

    def __init__(self, plan: Plan, grid_plans: list[GridPlan], controls: Controls) -> None:
        self.plan, self.grid_plans, self.controls = plan, grid_plans, controls
        #: The relative error at which an iteration or a time average may stop.
        self.tolerance = TIME_TOLERANCE[plan.resolution]

    @property
    def span(self) -> float:
        """The finest run's span in gap widths; 0 if nothing can vary along it."""
        return self.grid_plans[-1].span * (self.grid_plans[-1].cells_span > 1)

    def at_rest(self, stage: int, fixed_lids: bool) -> Flow:
        """Return the gas at rest between isothermal walls, on grid number `stage`."""
        across, along, cells_across, cells_along, *_ = self.grid_plans[stage]
        grid = Grid(Axis(across.faces(cells_across)), Axis(along.faces(cells_along)))
        return Flow.at_rest(grid, self.plan.physics, Walls.isothermal(grid, fixed_lids))

    @abstractmethod
    def solve(self, fixed_lids: bool) -> list[Solution]:
        """Return the flow between isothermal walls on every grid. Fixed lids have a linear temperature."""

    @abstractmethod
    def start(self, stage: int, fixed_lids: bool, previous: Flow | None) -> None:
        """Set `flow` on grid number `stage`, from the last state on the grid before if there is one."""

    @abstractmethod
    def advance(self, physics: Physics, walls: Walls) -> Flow:
        """Move on with these walls, and return the state whose heat flux they are to receive."""

    @abstractmethod
    def heat_transport(self, flow: Flow) -> sp.csr_array:
        """Return ∂(∂θ/∂t)/∂θ with this flow frozen. It only speeds the balance's iteration, so it may be rough."""

    @abstractmethod
    def is_settled(self) -> bool:
        """Return whether more calls of `advance` with the same walls would bring nothing new."""

    @abstractmethod
    def solution(self) -> Solution:
        """Return the answer on the present grid."""

    def shift_temperature(self, change: Array) -> None:
        """Add the change of θ that the walls' change will bring, rather than wait for it."""
        self.flow = replace(self.flow, theta=self.flow.theta + change)

    def is_exhausted(self) -> bool:
        """Return whether the work limit for one grid is reached."""
        return False

    def take_over(self) -> bool:
        """Return whether what `advance` gave so far was a first guess, and the balance is to be closed once more."""
        return False

    def confirm(self, stage: int) -> None:
        """Raise `ReplanError` or `DivergedError` unless the converged flow is one that can be believed."""
        return

    def snapshot(self) -> Snapshot | None:
        """Return the latest 3-D state, if the solver has one."""
        return None

    def pattern_error(self, solution: Solution, nusselt: float) -> float:
        """Return the uncertainty of this Nu because another pattern of cells might have formed."""
        return 0.0

    def is_smooth(self, solutions: Sequence[Solution]) -> bool:
        """Return whether the grids differ by a truncation error alone that is a series in h², h³..."""
        return False

    def estimate(self, values: Sequence[float], errors: Sequence[float], smooth: bool) -> Estimate:
        """Return a quantity and its uncertainty, from its value and its error on each grid."""
        return extrapolate([grid.level for grid in self.grid_plans], values, errors, smooth=smooth)

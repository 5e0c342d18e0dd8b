"""What every kind of case offers: a forecast, and a simulation with its checks. Nothing heavy is imported."""

from __future__ import annotations

import time
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from cfd.cases import Cavity, Resolution, Section, require_choice
from cfd.results import CavityResult, GapResult, SectionResult, Status
from cfd.solvers import registry
from cfd.solvers.planning import Controls, Plan
from cfd.solvers.selection import Request, is_affordable

C = TypeVar("C", Cavity, Section)
R = TypeVar("R", CavityResult, SectionResult)
#: Rerun at `fine` if a 3-D Nu's relative uncertainty at `standard` exceeds this.
WIDEST_3D_UNCERTAINTY = 0.03
#: No one asked for that rerun, so it is made only if it is forecast at less than this.
LONGEST_RERUN_SECONDS = 300
#: A time average that ends less sure than this is of a flow in bursts, whose rerun would take many times its forecast.
SLOW_AVERAGE_ERROR = 0.01


class Forecast(NamedTuple):
    """What a case will cost on one core, roughly."""

    seconds: float
    megabytes: float
    #: Those that it runs, in their order.
    solvers: tuple[str, ...]


def _fipy_check(request: Request) -> Request:
    return replace(request, model="laminar", solver="fipy", known_steady=True, has_sides=False)


@dataclass(frozen=True)
class Problem(ABC, Generic[C, R]):
    """A case, and how its kind is solved. A job's key covers all that the subclass's module imports."""

    case: C
    #: Its time over that of its gaps between isothermal walls.
    cost: ClassVar[float] = 1

    @abstractmethod
    def plans(self, request: Request) -> list[Plan]:
        """Return a plan for each gap that is solved."""

    @abstractmethod
    def solve_once(self, request: Request, controls: Controls) -> R:
        """Return one simulation on three grids. The solvers are imported here, and no sooner."""

    @property
    @abstractmethod
    def result_type(self) -> type[R]: ...

    def rough_gaps(self, result: R) -> Sequence[CavityResult | GapResult]:
        """Return the gaps whose Nu a finer run would be made for."""
        return [result] if isinstance(result, CavityResult) else []

    def request(self, resolution: Resolution) -> Request:
        require_choice("resolution", resolution, Resolution)
        case = self.case
        solver = "compiled" if case.solver == "both" else case.solver
        return Request(resolution, case.model, solver, case.seed, case.span, has_sides=case.sides == "walls")

    def _check_in_2d(self, request: Request) -> Request:
        """Return the 2-D run beside a 3-D one. It has only to show several per cent, so a slow march is coarser."""
        planar = replace(request, model="2d", has_sides=False)
        if any(plan.solver == "compiled" and plan.surely_has_cells for plan in self.plans(planar)):
            return replace(planar, resolution="standard" if request.resolution == "fine" else "draft")
        return planar

    def forecast(self, resolution: Resolution) -> Forecast:
        """Return the time and memory that it will take. Raises `InputError` if its solver cannot take it."""
        request = self.request(resolution)
        runs = [self.plans(request)]
        if self.case.model == "auto" and any(plan.solver == "3d" for plan in runs[0]):
            runs.append(self.plans(self._check_in_2d(request)))
        if self.case.solver == "both" and all(plan.solver == "compiled" for plan in runs[-1]):
            runs.append(self.plans(_fipy_check(request)))
        try:
            seconds = self.cost * sum(registry.seconds(plan) for run in runs for plan in run)
            megabytes = max(sum(map(registry.megabytes, run)) for run in runs)
        except OverflowError:
            return Forecast(0.0, 0, ())  # it fails at once
        return Forecast(seconds, megabytes, tuple(dict.fromkeys(plan.solver for run in runs for plan in run)))

    def possible_solvers(self, planned: Sequence[str]) -> set[str]:
        """Return every solver that it may come to run. Turbulence that decays is left to the laminar one."""
        checks: list[str] = ["fipy"] if self.case.solver == "both" else []
        return {*planned, *checks, *(["compiled"] if "rans" in planned else [])}

    def attempt(self, request: Request, controls: Controls) -> R:
        """Return one timed simulation. A divergence is a result too."""
        start = time.perf_counter()
        try:
            # Trial steps may overflow; the solvers test their outcome.
            with np.errstate(all="ignore"):
                result = self.solve_once(request, controls)
        except (ArithmeticError, np.linalg.LinAlgError, RuntimeError, MemoryError) as error:
            # SuperLU reports a singular matrix as a RuntimeError. Any other is the machine's fault, not the case's.
            may_pass = isinstance(error, RuntimeError | MemoryError) and "singular" not in str(error)
            reason = str(error) or type(error).__name__
            result = self.result_type(status=Status.FAILED, reason=reason, solver=request.solver, may_pass=may_pass)
        return replace(result, seconds=time.perf_counter() - start)

    def _needs_more_work(self, request: Request, result: R) -> bool:
        """Return whether to run again at `fine`. Near a change of regime the three runs of `standard` can disagree."""
        if request.resolution != "standard" or not any(
            gap.model == "3d" and (gap.nusselt_uncertainty or 0) > WIDEST_3D_UNCERTAINTY * (gap.nusselt or 0)
            for gap in self.rough_gaps(result)
        ):
            return False
        if result.grids[-1].error > SLOW_AVERAGE_ERROR * abs(result.grids[-1].value):
            return False
        finer = [replace(plan, resolution="fine") for plan in self.plans(request) if plan.solver == "3d"]
        return all(is_affordable(plan, LONGEST_RERUN_SECONDS) for plan in finer)

    def simulate(self, resolution: Resolution, controls: Controls) -> R:
        """Return the simulation with its checks in `others`, and as yet without evidence."""
        request = self.request(resolution)
        result = self.attempt(request, controls)
        if self._needs_more_work(request, result):
            controls.progress(
                f"Nu is over {100 * WIDEST_3D_UNCERTAINTY:g} % uncertain, so finer and wider runs follow: about"
                f" {self.forecast('fine').seconds / 60:.0f} min of one core."
            )
            better = self.attempt(replace(request, resolution="fine"), controls)
            kept = better if better.status == Status.OK else result
            result = replace(kept, seconds=result.seconds + better.seconds, may_pass=better.may_pass)
        others: list[R] = []
        if self.case.model == "auto" and result.model == "3d":
            others.append(self.attempt(self._check_in_2d(request), controls))
        planar = others[0] if others else result
        if self.case.solver == "both" and planar.is_steady_and_laminar and planar.solver != "fipy":
            others.append(self.attempt(_fipy_check(request), controls))
        return replace(
            result,
            others=[replace(other, fields=None, mean_fields=None) for other in others],
            may_pass=result.may_pass or any(other.may_pass for other in others),
        )

"""March a 2-D flow until it is steady, or until its time average is known well enough."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from cfd.cases import Resolution
from cfd.numerics import time_series
from cfd.solvers.flow import Flow
from cfd.solvers.interface import ACCEPTABLE_ERROR, Solution
from cfd.solvers.planning import TIME_TOLERANCE
from glazing import Array

#: Root mean square of ∂θ/∂t per buoyancy time: below the first a flow counts as steady, below the second as at rest.
STEADY_UNSTEADINESS, FINISHED_UNSTEADINESS = 1e-4, 2e-7
#: Cells × steps for one march: about four minutes.
WORK_LIMIT = 1.5e10
#: After five times its least length, a march stops at this relative error.
LONG_RUN_TOLERANCE = 0.02


@dataclass(frozen=True, eq=False)
class Interval:
    """What one interval of a march recorded."""

    times: Array
    nusselt: Array
    mean: Flow
    #: Root mean square of ∂θ/∂t, per buoyancy time.
    unsteadiness: float


class TimeStepper(Protocol):
    flow: Flow

    def resume_from(self, flow: Flow) -> None: ...

    def run(self, duration: float) -> Interval: ...


def settling_time(flow: Flow, from_scratch: bool) -> float:
    """Return the shortest transient run. Cells can rest for several diffusion times before they merge."""
    return min(1200 * flow.physics.buoyancy_time, 12.0) / (1 if from_scratch else 3.5)


def trend(intervals: list[Interval]) -> float:
    """Return the unsteadiness in the second half of these intervals, over that in the first."""
    first, second = np.array_split(np.array([interval.unsteadiness for interval in intervals]), 2)
    return float(second.mean() / max(first.mean(), 1e-300))


def is_steady(intervals: list[Interval]) -> bool:
    """Return whether the motion has died away, or is dying away without pause."""
    unsteadiness = [interval.unsteadiness for interval in intervals]
    return unsteadiness[-1] < STEADY_UNSTEADINESS or (
        trend(intervals) < 0.7 and bool(np.all(np.diff(unsteadiness) < 0))
    )


def _has_calmed(intervals: list[Interval]) -> bool:
    """Return whether the motion has only ever weakened, and is nearly steady. A draft then waits for no late merger."""
    unsteadiness = [interval.unsteadiness for interval in intervals]
    return unsteadiness[-1] < 2 * STEADY_UNSTEADINESS and bool(np.all(np.diff(unsteadiness) < 0))


def mean_flow(intervals: list[Interval]) -> Flow:
    return intervals[-1].mean.with_vector(np.mean([interval.mean.vector for interval in intervals], axis=0))


def settle(march: TimeStepper, resolution: Resolution, least_time: float) -> Solution:
    """Average over the second half of the run, and lengthen the run until that average holds still."""
    start = march.flow
    shortest = 12
    tolerance = TIME_TOLERANCE[resolution]
    span = least_time / shortest
    intervals: list[Interval] = []
    work = 0
    while True:
        intervals.append(march.run(span))
        work += len(intervals[-1].times) * start.grid.size
        if intervals[-1].unsteadiness < FINISHED_UNSTEADINESS:
            return Solution.of_steady(march.flow)
        exhausted = work > WORK_LIMIT or len(intervals) >= 15 * shortest
        calm = resolution == "draft" and 2 * len(intervals) >= shortest and _has_calmed(intervals)
        long_enough = calm or len(intervals) >= shortest
        if not long_enough and not (exhausted and len(intervals) >= 3):
            continue
        recent = intervals[len(intervals) // 2 :]
        times = np.concatenate([interval.times for interval in recent])
        even, step = np.linspace(times[0], times[-1], len(times), retstep=True)
        signal = np.interp(even, times, np.concatenate([interval.nusselt for interval in recent]))
        mean, error = time_series.time_average(signal)
        good_enough = len(intervals) >= 5 * shortest and error < LONG_RUN_TOLERANCE * mean
        if exhausted or good_enough or (error < tolerance * mean and trend(recent) < 1.2):
            break
    converged = error < ACCEPTABLE_ERROR * mean and long_enough
    step = float(step) / start.physics.buoyancy_time
    if calm or is_steady(recent):
        # Differences hide the slow approach to the steady state, and show the oscillation that is dying away.
        period = time_series.period(np.diff(signal), step)
        return Solution(march.flow, march.flow, march.flow.nusselt, error, converged, period=period)
    period = time_series.period(signal, step)
    return Solution(mean_flow(recent), march.flow, mean, error, converged, False, float(signal.std() / mean), period)

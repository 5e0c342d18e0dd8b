"""March until the flow is steady, or until its time average is known well enough."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cfd import uncertainty
from cfd.cases import Resolution
from cfd.flow import Flow
from cfd.march import March, Stretch
from cfd.planning import TIME_TOLERANCE

#: Root mean square of ∂θ/∂t per buoyancy time: below the first a flow counts as steady, below the second as at rest.
STEADY_ACTIVITY, FINISHED_ACTIVITY = 1e-4, 2e-7
#: Cells × steps for one march: about four minutes.
WORK_LIMIT = 1.5e10
#: A time average that is no better than this, relative to the mean, is reported as unconverged.
ACCEPTABLE_ERROR = 0.02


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

    @classmethod
    def of_steady(cls, flow: Flow) -> Solution:
        return cls(flow, flow, flow.nusselt)


def settling_time(flow: Flow, from_scratch: bool) -> float:
    """The shortest march. Cells can rest for several diffusion times before they merge."""
    return min(1200 * flow.physics.buoyancy_time, 12.0) / (1 if from_scratch else 3.5)


def trend(stretches: list[Stretch]) -> float:
    """Activity in the second half of these stretches, over that in the first."""
    first, second = np.array_split(np.array([stretch.activity for stretch in stretches]), 2)
    return float(second.mean() / max(first.mean(), 1e-300))


def is_steady(stretches: list[Stretch]) -> bool:
    """True if the motion has died away, or is dying away without pause."""
    activity = [stretch.activity for stretch in stretches]
    return activity[-1] < STEADY_ACTIVITY or (trend(stretches) < 0.7 and bool(np.all(np.diff(activity) < 0)))


def _has_calmed(stretches: list[Stretch]) -> bool:
    """True if the motion has only ever weakened, and is nearly steady. A draft does not wait for a late merger then."""
    activity = [stretch.activity for stretch in stretches]
    return activity[-1] < 2 * STEADY_ACTIVITY and bool(np.all(np.diff(activity) < 0))


def mean_flow(stretches: list[Stretch]) -> Flow:
    return stretches[-1].mean.with_vector(np.mean([stretch.mean.vector for stretch in stretches], axis=0))


def settle(start: Flow, resolution: Resolution, from_scratch: bool) -> Solution:
    """Average over the second half of the run, and lengthen the run until that average holds still."""
    march, shortest, tolerance = March(start), 12, TIME_TOLERANCE[resolution]
    span = settling_time(start, from_scratch) / shortest
    stretches: list[Stretch] = []
    work = 0
    while True:
        stretches.append(march.run(span))
        work += len(stretches[-1].times) * start.grid.size
        if stretches[-1].activity < FINISHED_ACTIVITY:
            return Solution.of_steady(march.flow)
        exhausted = work > WORK_LIMIT or len(stretches) >= 15 * shortest
        calm = resolution == "draft" and 2 * len(stretches) >= shortest and _has_calmed(stretches)
        long_enough = calm or len(stretches) >= shortest
        if not long_enough and not (exhausted and len(stretches) >= 3):
            continue
        recent = stretches[len(stretches) // 2 :]
        times = np.concatenate([stretch.times for stretch in recent])
        even, step = np.linspace(times[0], times[-1], len(times), retstep=True)
        signal = np.interp(even, times, np.concatenate([stretch.nusselt for stretch in recent]))
        mean, error = uncertainty.time_average(signal)
        good_enough = len(stretches) >= 5 * shortest and error < ACCEPTABLE_ERROR * mean
        if exhausted or good_enough or (error < tolerance * mean and trend(recent) < 1.2):
            break
    converged = error < ACCEPTABLE_ERROR * mean and long_enough
    step = float(step) / start.physics.buoyancy_time
    if calm or is_steady(recent):
        # Differences hide the slow approach to the steady state, and show the oscillation that is dying away.
        period = uncertainty.period(np.diff(signal), step)
        return Solution(march.flow, march.flow, march.flow.nusselt, error, converged, period=period)
    period = uncertainty.period(signal, step)
    return Solution(mean_flow(recent), march.flow, mean, error, converged, False, float(signal.std() / mean), period)

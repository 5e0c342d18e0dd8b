"""Time marching in FiPy: second-order backward differences, with one Newton iteration for each step."""

from __future__ import annotations

import math

import numpy as np

from cfd.solvers.fipy.newton import Newton
from cfd.solvers.flow import Flow
from cfd.solvers.interface import DivergedError
from cfd.solvers.time_averaging import Interval


class March:
    """The steps are implicit, so accuracy alone limits them: `longest_step`, in buoyancy times."""

    def __init__(self, flow: Flow, newton: Newton, longest_step: float) -> None:
        self.flow = flow
        self._newton = newton
        self._longest = longest_step
        self.time = 0.0
        #: The last step's change of state, over its duration.
        self._rate = np.zeros_like(flow.vector)

    def resume_from(self, flow: Flow) -> None:
        self.flow = flow

    def run(self, duration: float) -> Interval:
        unit = self.flow.physics.buoyancy_time
        count = math.ceil(duration / (self._longest * unit))
        step = duration / count
        nusselt = []
        total = np.zeros_like(self._rate)
        squares = []
        for _ in range(count):
            state = self.flow.vector
            # The formula is a backward Euler step of two thirds the length, from a third of the last change further on.
            guess, before = (self.flow.with_vector(state + share * step * self._rate) for share in (1, 1 / 3))
            self.flow = self._newton.step(guess, before, (2 / 3 if self._rate.any() else 1) * step)
            self._rate = (self.flow.vector - state) / step
            if not np.isfinite(self._rate).all():
                raise DivergedError("the time march in FiPy blew up")
            nusselt.append(self.flow.nusselt)
            total += self.flow.vector
            squares.append(self.flow.grid.mean(self._rate[1::2].reshape(self.flow.grid.shape) ** 2))
        times = self.time + step * np.arange(1, count + 1)
        self.time = self.time + duration
        return Interval(
            times, np.array(nusselt), self.flow.with_vector(total / count), math.sqrt(np.mean(squares)) * unit
        )

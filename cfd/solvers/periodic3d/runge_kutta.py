"""A running 3-D simulation: Runge–Kutta steps with one projection each.

The stages hold the old pressure, which keeps second order (Le and Moin 1991, J. Comput. Phys. 92:369).
Lengths are in gap widths, time is in `Physics.buoyancy_time`, and θ runs from 1/2 at the hot wall to -1/2.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from cfd.numerics.compiling import Single
from cfd.numerics.grid import Axis, Grid
from cfd.solvers.flow import Flow, Walls
from cfd.solvers.interface import DivergedError
from cfd.solvers.periodic3d import plain
from cfd.solvers.periodic3d.grids import COURANT, DIFFUSION_NUMBER
from cfd.solvers.periodic3d.layout import FIELDS, KEPT, LANES, STAGES, THETA, Step, V, W, blocked, unblocked
from cfd.solvers.periodic3d.mesh import Box, aligned_zeros
from cfd.solvers.planning import Physics
from glazing import Array

#: However slow the flow, a step is at most this many times the tallest cell. Its error then falls with the grid's.
STEP_PER_CELL = 1.5
STEPS_BETWEEN_SAMPLES = 5


class Record(NamedTuple):
    """What one interval of a 3-D run recorded."""

    #: Over the span and the interval.
    mean: Flow
    #: The heat that the gas stored, as a Nusselt number.
    storage: float
    #: Root mean square of the change in θ, over the duration.
    unsteadiness: float


@cache
def has_kernels() -> bool:
    """Return whether the vector kernels compile. They lean on Numba's internals, which a new version may change."""
    grid = Grid(Axis(np.linspace(0, 1, 5)), Axis(np.linspace(0, 1, 5)))
    try:
        Simulation(Box(grid, 1, 1), Physics(1, 1, 90), Walls.isothermal(grid, False), is_plain=False).run(0.1)
    except Exception as error:  # whatever those internals raise
        cause = f"{type(error).__name__}: {(str(error).splitlines() or [''])[0]}"
        warnings.warn(
            f"this Numba cannot compile the 3-D kernels ({cause}). Plain NumPy gives the same answers, but takes some"
            " fifty times as long. Install a Numba that pyproject.toml allows.",
            stacklevel=2,
        )
        return False
    return True


class Simulation:
    """A 3-D flow on one grid. It starts from conduction in gas at rest."""

    def __init__(
        self, box: Box, physics: Physics, walls: Walls, threads: int = 1, is_plain: bool | None = None
    ) -> None:
        self.box = box
        self.time = 0.0
        self.steps = 0
        self._is_plain = not has_kernels() if is_plain is None else is_plain
        #: The share of the stable step that is taken. It is below 1 only after a blow-up.
        self.cfl_factor = 1.0
        self._least_rate = 1 / (STEP_PER_CELL * box.grid.y.widths.max())
        (ny, nx), blocks = box.grid.shape, box.blocks
        slab = blocks, nx + 2, FIELDS, LANES
        self.state, self._predicted = aligned_zeros(ny + 2, *slab), aligned_zeros(ny + 2, *slab)
        self.pressure = aligned_zeros(ny + 2, blocks, nx + 2, LANES)
        self._modes = aligned_zeros(ny, nx * blocks * LANES)
        self._per_pivot = box.pressure_factors()
        self._sums, self._rates = aligned_zeros(ny + 2, nx + 2, FIELDS, LANES), aligned_zeros(ny + 2, LANES)
        #: For each thread: its first and last slab, and its own working space.
        self._shares = [
            (
                int(rows[0]),
                int(rows[-1]),
                aligned_zeros(KEPT * (len(STAGES) + 1), blocks + 2, *slab[1:]),
                (aligned_zeros(2 * nx + 1, blocks * LANES), aligned_zeros(2 * nx + 1, blocks * LANES)),
            )
            for rows in np.array_split(np.arange(1, ny + 1), min(threads, ny))
        ]
        self._pool = ThreadPoolExecutor(max(threads - 1, 1))
        self._step: Step | None = None
        self.set_conditions(physics, walls)
        self.add_theta(Flow.at_rest(box.grid, physics, walls).theta - 0.5)

    def set_conditions(self, physics: Physics, walls: Walls) -> None:
        self.physics, self.walls = physics, walls
        self._step = None
        for state in (self.state, self._predicted):
            theta = state[:, :, :, THETA]
            theta[1:-1, :, 0], theta[1:-1, :, -1] = walls.hot[:, None, None] - 0.5, walls.cold[:, None, None] - 0.5
            if walls.lids is not None:
                theta[[0, -1], :, 1:-1] = walls.lids[:, None, :, None] - 0.5

    def add_theta(self, change: Array) -> None:
        """Add a change of θ, indexed [y, x], all along the span."""
        self.state[1:-1, :, 1:-1, THETA] += change[:, None, :, None]

    def field(self, field: int) -> Single:
        """Return a copy of u, v, w or θ, indexed [y, x, z], with the wall nodes."""
        return unblocked(self.state[:, :, :, field])[..., : self.box.cells_span]

    def set_field(self, field: int, values: Array | Single) -> None:
        """Set a field from its values in the cells, indexed [y, x, z]. No gas may pass through a wall."""
        if field == W and self.box.has_sides:
            values = values * self.box.open_fronts
        self.state[1:-1, :, 1:-1, field] = blocked(values, self.box.blocks)

    def _in_parallel(self, work: Callable[..., None]) -> None:
        others = [self._pool.submit(work, thread, *share) for thread, share in enumerate(self._shares) if thread]
        work(0, *self._shares[0])
        for other in others:
            other.result()

    def take_steps(self, count: int, duration: float) -> None:
        """Take equal time steps, without checking that they are stable."""
        if self._step is None or self._step.duration != np.float32(duration):
            physics, unit = self.physics, self.physics.buoyancy_time
            diffusion = (physics.prandtl * unit, unit)
            buoyancy = physics.rayleigh * physics.prandtl * unit**2
            numbers = np.array([duration, *diffusion, *(buoyancy * part for part in physics.up)], np.float32)
            self._step = Step._make([*numbers, self.box.diffusion_factors(duration, *diffusion)])
        if self._is_plain:
            for _ in range(count):
                plain.take_step(self.box, self._step, self.state, self.pressure, self._per_pivot)
        elif self.box.mesh.endless:
            for _ in range(count):
                self._take_endless_step(self._step)
        else:
            self._take_compiled_steps(count, self._step)
        self.time += count * duration
        self.steps += count

    def _take_compiled_steps(self, count: int, step: Step) -> None:
        from cfd.solvers.periodic3d import kernels

        arrivals = np.zeros((len(self._shares), 16), np.int64)
        arrays = (self.state, self._predicted), self.pressure, self._modes, self._per_pivot

        def work(thread: int, first: int, last: int, *space: Any) -> None:
            try:
                kernels.take_steps(self.box.mesh, step, count, first, last, *arrays, *space, arrivals, thread)
            finally:
                arrivals[thread] = 3 * count

        try:
            self._in_parallel(work)
        finally:
            # After Ctrl-C no thread may wait for one that never started.
            arrivals[:] = 3 * count
        if count % 2:
            self.state, self._predicted = self._predicted, self.state

    def _take_endless_step(self, step: Step) -> None:
        """Take a step in a gap without ends, whose pressure needs a Fourier transform along it."""
        from cfd.solvers.periodic3d import kernels

        mesh, modes, pressure = self.box.mesh, self._modes, self.pressure
        _, _, ring, scratch = self._shares[0]
        kernels.predict(mesh, step, 1, len(modes), self.state, pressure, self._predicted, modes, ring, scratch)
        modes[:] = np.fft.irfft(
            np.fft.rfft(modes, axis=0) * self._per_pivot.reshape(-1, modes.shape[1]), len(modes), axis=0
        )
        self.state, self._predicted = self._predicted, self.state
        kernels.project(mesh, step, 1, len(modes), self.state, pressure, modes, scratch)

    def _survey(self, weight: float = 0.0) -> float:
        """Add the state to the sums with this weight, and return the longest safe step."""
        mesh, sums, rates = self.box.mesh, self._sums, self._rates
        if self._is_plain:
            sums[1:-1, 1:-1] += weight * self.state[1:-1, :, 1:-1].sum(axis=1)
            rates[:] = plain.courant_rate(self.box, self.state)
        else:
            from cfd.solvers.periodic3d.kernels import survey

            self._in_parallel(lambda _, first, last, *__: survey(mesh, first, last, self.state, weight, sums, rates))
        of_velocity, of_theta = self.box.decay_rates
        diffusion = self.physics.buoyancy_time * max(self.physics.prandtl * of_velocity, of_theta)
        speeds = max(float(rates.max()), COURANT * self._least_rate)
        return self.cfl_factor / max(speeds / COURANT, diffusion / DIFFUSION_NUMBER)

    def _mean_over(self, duration: float) -> Array | None:
        """Return the fields' means over the span and the time, indexed [y, x, field]; None if the run blows up."""
        limit = self._survey()
        self._sums[:] = 0
        remaining = duration
        while remaining > 0:
            steps_left = math.ceil(remaining / limit)
            steps = min(steps_left, STEPS_BETWEEN_SAMPLES)
            step = remaining / steps_left
            self.take_steps(steps, step)
            remaining = (steps_left - steps) * step
            # A sample is weighted by its time, or calm spells would count for less than stormy ones.
            before = limit
            limit = self._survey(steps * step / duration)
            if not (limit > 0.3 * before and np.isfinite(self.pressure[1]).all()):
                return None
        return np.asarray(self._sums.sum(axis=-1, dtype=float) / (self.box.blocks * LANES))

    def _flow(self, mean: Array) -> Flow:
        # ψ at the vertices is the flow that rises between the hot wall and each of them.
        psi = np.zeros((len(mean) - 1, mean.shape[1] - 1))
        psi[1:, 1:] = -np.cumsum(mean[1:-1, 1:-1, V] * self.box.grid.x.widths, axis=1) / self.physics.buoyancy_time
        psi[0] = psi[-1]
        centres = (psi[1:, 1:] + psi[1:, :-1] + psi[:-1, 1:] + psi[:-1, :-1]) / 4
        return Flow(self.box.grid, self.physics, self.walls, centres, mean[1:-1, 1:-1, THETA] + 0.5)

    def run(self, duration: float) -> Record:
        """March on for this long. A blow-up is done again with shorter steps."""
        state = self.state.copy()
        pressure = self.pressure.copy()
        time = self.time
        for _ in range(5):
            if (mean := self._mean_over(duration)) is not None:
                self.cfl_factor = min(1.0, 1.25 * self.cfl_factor)
                change = (self.state[1:-1, :, 1:-1, THETA] - state[1:-1, :, 1:-1, THETA]) / np.float32(duration)
                grid = self.box.grid
                warming, squares = (grid.mean(part.mean(axis=(1, 3), dtype=float)) for part in (change, change**2))
                return Record(self._flow(mean), warming / self.physics.buoyancy_time, math.sqrt(squares))
            self.state[:], self.pressure[:], self.time = state, pressure, time
            self.cfl_factor *= 0.7
            for _, _, _, scratch in self._shares:
                scratch[0][:] = 0
        raise DivergedError("the 3-D march blew up, even with a far shorter step")

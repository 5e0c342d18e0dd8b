"""A 2-D grid drawn out along a span, and the tables that the compiled loops need of it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal

from cfd.numerics.compiling import Single
from cfd.numerics.grid import Axis, Grid
from cfd.solvers.periodic3d.layout import FIELDS, LANES, METRIC, STAGES, THETA, Metrics, U, V, W, memory_order
from glazing import Array


def aligned_zeros(*shape: int) -> Single:
    """Return an array of zeros that starts at a cache line, so that no vector straddles two."""
    memory = np.zeros(np.prod(shape) + 16, np.float32)
    first = -memory.ctypes.data % 64 // 4
    return memory[first : first + np.prod(shape)].reshape(shape)


def _aligned(values: Array) -> Single:
    copy = aligned_zeros(*values.shape)
    copy[:] = values
    return copy


def _metric(axis: Axis, fixed_temperature: bool, endless: bool = False) -> Any:
    widths = np.append(axis.widths, axis.widths[0])
    distances = axis.distances.copy()
    if endless:
        distances[[0, -1]] *= 2
    table = np.zeros(axis.n + 2, METRIC)
    cells = table[1:-1]
    cells["per_width"] = 1 / widths[:-1]
    cells["half_per_width"] = 0.5 / widths[:-1]
    cells["growth"] = widths[1:] / widths[:-1]
    cells["per_distance"] = 1 / distances[1:]
    cells["is_open"] = 1
    cells["share"] = widths[:-1] / (widths[:-1] + widths[1:])
    cells["theta_lower"] = cells["lower"] = 1 / (widths[:-1] * distances[:-1])
    cells["theta_upper"] = cells["upper"] = 1 / (widths[:-1] * distances[1:])
    cells["face_lower"], cells["face_upper"] = 1 / (distances[1:] * widths[:-1]), 1 / (distances[1:] * widths[1:])
    if not endless:
        cells["is_open"][-1] = 0
        cells["theta_lower"][0] *= fixed_temperature
        cells["theta_upper"][-1] *= fixed_temperature
    return table


@dataclass(frozen=True, eq=False)
class Box:
    """The cells across the gap are a multiple of 4. Those along the span are a multiple of LANES, or just one.

    An `endless` box has no lids: it is periodic in y too, where its cells must be equal. Exact solutions are for these.
    """

    grid: Grid
    span: float
    cells_span: int
    fixed_lids: bool = False
    endless: bool = False
    #: Adiabatic no-slip sides, in place of a periodic span.
    has_sides: bool = False

    def __post_init__(self) -> None:
        if self.grid.x.n % 4 or (self.cells_span % LANES and self.cells_span != 1):
            raise ValueError(f"the 3-D solver cannot take {self.grid.x.n} cells across and {self.cells_span} of span")

    @property
    def blocks(self) -> int:
        """A single cell of span fills one block with copies of itself."""
        return max(self.cells_span // LANES, 1)

    @property
    def per_dz(self) -> float:
        return self.cells_span / self.span if self.cells_span > 1 else 0.0

    @property
    def open_fronts(self) -> Array:
        """A mask along the span: 1 where a cell's front face is open, and 0 at a side wall."""
        return np.append(np.ones(self.blocks * LANES - 1), not self.has_sides)

    @cached_property
    def _modes(self) -> tuple[Array, Array, Array]:
        """Each pair of modes' eigenvalue, and the orthonormal eigenvectors in x and in z. The last are constant."""
        root = np.sqrt(self.grid.x.widths)
        same = np.eye(self.blocks * LANES)
        x_values, x_vectors = np.linalg.eigh(root[:, None] * self.grid.x.laplacian.toarray() / root)
        jumps = self.open_fronts[:, None] * (np.roll(same, 1, 1) - same)
        z_values, z_vectors = np.linalg.eigh(-(self.per_dz**2) * jumps.T @ jumps)
        x_values[-1] = z_values[-1] = 0
        return np.add.outer(x_values, z_values), x_vectors, z_vectors

    @cached_property
    def mesh(self) -> Metrics:
        _, across, along = self._modes
        root = np.sqrt(self.grid.x.widths)
        order = memory_order(self.blocks)
        along = along[order]
        open_faces = np.concatenate([self.open_fronts[order], np.roll(self.open_fronts, 1)[order]])
        return Metrics(
            _metric(self.grid.x, True),
            _metric(self.grid.y, self.fixed_lids, self.endless),
            np.float32(self.per_dz),
            self.blocks,
            self.endless,
            *map(_aligned, (across.T * root, along, across / root[:, None], along.T, open_faces)),
        )

    @cached_property
    def decay_rates(self) -> tuple[float, float]:
        """The largest eigenvalue of diffusion along y and z, for a velocity and for θ, at unit diffusivity."""
        rates = []
        for kind in ("", "face_", "theta_"):
            cells = self.mesh.y[1:-1]
            if kind == "face_":
                cells = cells[cells["is_open"] > 0]
            lower, upper = (cells[kind + side].astype(float) for side in ("lower", "upper"))
            last = len(cells) - 1
            along = eigvalsh_tridiagonal(lower + upper, np.sqrt(upper[:-1] * lower[1:]), "i", (last, last))
            rates.append(float(along[0]) + 4 * self.per_dz**2)
        return max(rates[:2]), rates[2]

    def pressure_factors(self) -> Single:
        """Return 1 / pivot for the pressure's tridiagonal solve; in an endless box, 1 / each mode's eigenvalue."""
        eigenvalues = self._modes[0]
        y = self.grid.y
        if self.endless:
            along = (2 * np.cos(2 * np.pi * np.fft.rfftfreq(y.n)) - 2) / y.widths[0] ** 2
            total = along[:, None, None] + eigenvalues
            return _aligned(np.divide(1, total, out=np.zeros_like(total), where=total != 0))
        lower, diagonal, upper = (y.laplacian.diagonal(offset) for offset in (-1, 0, 1))
        factors = aligned_zeros(y.n, *eigenvalues.shape)
        pivot = diagonal[0] + eigenvalues
        for j in range(y.n - 1):
            factors[j] = 1 / pivot
            pivot = diagonal[j + 1] + eigenvalues - lower[j] * upper[j] / pivot
        # The mean pressure is free, and is held at the top.
        factors[-1] = 1 / np.where(eigenvalues == 0, np.inf, pivot)
        return factors

    def diffusion_factors(self, step: float, viscosity: float, diffusivity: float) -> Single:
        """Return the tridiagonal factors of `Step.factors`."""
        x = self.mesh.x
        links = np.empty((2, len(x), FIELDS))
        for side, name in enumerate(("lower", "upper")):
            links[side, :, U], links[side, :, THETA] = viscosity * x[f"face_{name}"], diffusivity * x[name]
            links[side, :, V] = links[side, :, W] = viscosity * x[name]
        lower, upper = 0.5 * step * np.array(STAGES)[:, None, None] * links[:, None]
        factors = np.zeros((3, *lower.shape))
        for i in range(1, len(x) - 1):
            per_pivot = 1 / (1 + upper[:, i] + lower[:, i] * (1 - factors[2, :, i - 1]))
            factors[:, :, i] = per_pivot, per_pivot * lower[:, i], per_pivot * upper[:, i]
        # The last face is the cold wall.
        factors[:, :, -2, U] = 0
        return _aligned(np.moveaxis(factors, 0, -1))

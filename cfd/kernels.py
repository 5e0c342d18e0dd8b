"""The compiled inner loop of the time march. `march` explains the scheme and builds the arguments."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from glazing import Array

#: A correction is solved in single precision. The residual that it corrects is summed in double, so nothing is lost.
Single = NDArray[np.float32]

# No "nnan" or "ninf": a run that blows up must show it.
compiled = njit(cache=True, fastmath={"contract", "reassoc", "arcp", "nsz"}, error_model="numpy")


class Metrics(NamedTuple):
    """One axis: 1 / cell width, 1 / distance across each face, and each face's interpolation weight."""

    per_width: Array
    per_distance: Array
    weight: Array


class Separable(NamedTuple):
    """A matrix that is diagonal across the gap in the basis `from_modes`, and pentadiagonal along it."""

    to_modes: Single
    factors: Single
    from_modes: Single


@compiled
def factor_pentadiagonal(bands: Array, shifts: Array) -> Array:
    """LU factors of (pentadiagonal + shift) for every shift: two lower bands, 1 / diagonal, two upper."""
    rows, modes = bands.shape[1], len(shifts)
    lu = np.zeros((5, rows + 2, modes))
    for j in range(2, rows + 2):
        for m in range(modes):
            far = bands[0, j - 2] * lu[2, j - 2, m]
            near = (bands[1, j - 2] - far * lu[3, j - 2, m]) * lu[2, j - 1, m]
            lu[0, j, m] = far
            lu[1, j, m] = near
            lu[2, j, m] = 1 / (bands[2, j - 2] + shifts[m] - far * lu[4, j - 2, m] - near * lu[3, j - 1, m])
            lu[3, j, m] = bands[3, j - 2] - near * lu[4, j - 1, m]
            lu[4, j, m] = bands[4, j - 2]
    return lu


@compiled
def _solve(matrix: Separable, values: Single, work: Single) -> None:
    """Solve in place. `work` has two rows of zeros at each end."""
    rows, modes = values.shape
    lu = matrix.factors
    np.dot(values, matrix.to_modes, work[2:-2])
    for j in range(2, rows + 2):
        row, near, far = work[j], work[j - 1], work[j - 2]
        for m in range(modes):
            row[m] -= lu[0, j, m] * far[m] + lu[1, j, m] * near[m]
    for j in range(rows + 1, 1, -1):
        row, near, far = work[j], work[j + 1], work[j + 2]
        for m in range(modes):
            row[m] = (row[m] - lu[3, j, m] * near[m] - lu[4, j, m] * far[m]) * lu[2, j, m]
    np.dot(work[2:-2], matrix.from_modes, values)


@compiled
def _vorticity(psi: Array, x: Metrics, y: Metrics, omega: Array) -> None:
    """ω = -∇²ψ with its wall values. Both arrays have a rim; ψ's is set here, to zero gradient."""
    ny, nx = psi.shape[0] - 2, psi.shape[1] - 2
    for i in range(1, nx + 1):
        psi[0, i] = psi[1, i]
        psi[ny + 1, i] = psi[ny, i]
        omega[0, i] = -2 * psi[1, i] * y.per_distance[0] ** 2
        omega[ny + 1, i] = -2 * psi[ny, i] * y.per_distance[ny] ** 2
    for j in range(ny):
        below, row, above, out = psi[j], psi[j + 1], psi[j + 2], omega[j + 1]
        row[0], row[nx + 1] = row[1], row[nx]
        out[0] = -2 * row[1] * x.per_distance[0] ** 2
        out[nx + 1] = -2 * row[nx] * x.per_distance[nx] ** 2
        south, north = y.per_distance[j] * y.per_width[j], y.per_distance[j + 1] * y.per_width[j]
        for i in range(nx):
            here = row[i + 1]
            across = (here - row[i]) * x.per_distance[i] + (here - row[i + 2]) * x.per_distance[i + 1]
            out[i + 1] = across * x.per_width[i] + (here - below[i + 1]) * south + (here - above[i + 1]) * north


@compiled
def _transport(
    field: Array, vertex: Array, diffusivity: float, x: Metrics, y: Metrics, source: Array, out: Single
) -> None:
    """The source plus diffusion and central convection of a field whose rim holds its wall values."""
    ny, nx = out.shape
    for j in range(ny):
        below, row, above, low, high = field[j], field[j + 1], field[j + 2], vertex[j], vertex[j + 1]
        given, rate = source[j], out[j]
        south = diffusivity * y.per_distance[j] * y.per_width[j]
        north = diffusivity * y.per_distance[j + 1] * y.per_width[j]
        half = 0.5 * y.per_width[j]
        for i in range(nx):
            here = row[i + 1]
            across = (row[i] - here) * x.per_distance[i] + (row[i + 2] - here) * x.per_distance[i + 1]
            outflow = (
                (high[i + 1] - low[i + 1]) * row[i + 2]
                - (high[i] - low[i]) * row[i]
                + (high[i] - high[i + 1]) * above[i + 1]
                - (low[i] - low[i + 1]) * below[i + 1]
            )
            rate[i] = given[i] + (
                (diffusivity * across - half * outflow) * x.per_width[i]
                + (below[i + 1] - here) * south
                + (above[i + 1] - here) * north
            )


@compiled
def advance(
    state: Array,
    change: Array,
    total: Array,
    theta: Array,
    fixed_lids: bool,
    x: Metrics,
    y: Metrics,
    prandtl: float,
    lift: Array,
    step: float,
    momentum: Separable,
    energy: Separable,
    nusselt: Array,
) -> None:
    """Take one step for each entry of `nusselt`, which receives the hot wall's heat flow.

    `state` is (ψ, θ), `change` its change over the last step and `total` its running sum.
    `theta` is scratch with the wall temperatures in its rim. `lift` is Ra Pr times the upward unit vector.
    """
    _, ny, nx = state.shape
    psi, omega = np.zeros((ny + 2, nx + 2)), np.zeros((ny + 2, nx + 2))
    inertia, vertex = np.zeros((ny + 2, nx + 2)), np.zeros((ny + 1, nx + 1))
    source, work = np.zeros((ny, nx)), np.zeros((ny + 4, nx), np.float32)
    spin, heat = np.zeros((ny, nx), np.float32), np.zeros((ny, nx), np.float32)
    per_step, lift_x, lift_y = 1 / step, lift[0], lift[1]
    for n in range(len(nusselt)):
        for j in range(ny):
            for i in range(nx):
                psi[j + 1, i + 1] = change[0, j, i]
        _vorticity(psi, x, y, inertia)
        for j in range(ny):
            for i in range(nx):
                psi[j + 1, i + 1] += state[0, j, i]
            for i in range(nx):
                theta[j + 1, i + 1] = state[1, j, i] + change[1, j, i]
                source[j, i] = -per_step * change[1, j, i]
        _vorticity(psi, x, y, omega)
        if not fixed_lids:
            for i in range(1, nx + 1):
                theta[0, i] = theta[1, i]
                theta[ny + 1, i] = theta[ny, i]

        for j in range(1, ny):
            low, high, up, out = psi[j], psi[j + 1], y.weight[j], vertex[j]
            for i in range(nx - 1):
                left = low[i + 1] + up * (high[i + 1] - low[i + 1])
                right = low[i + 2] + up * (high[i + 2] - low[i + 2])
                out[i + 1] = left + x.weight[i + 1] * (right - left)
        _transport(theta, vertex, 1.0, x, y, source, heat)
        for j in range(ny):
            below, row, above = theta[j], theta[j + 1], theta[j + 2]
            south = lift_x * (1 - y.weight[j]) * y.per_width[j]
            north = lift_x * y.weight[j + 1] * y.per_width[j]
            for i in range(nx):
                here = row[i + 1]
                across = x.weight[i + 1] * (row[i + 2] - here) + (1 - x.weight[i]) * (here - row[i])
                along = north * (above[i + 1] - here) + south * (here - below[i + 1])
                source[j, i] = lift_y * across * x.per_width[i] - along - per_step * inertia[j + 1, i + 1]
        _transport(omega, vertex, prandtl, x, y, source, spin)
        _solve(momentum, spin, work)
        _solve(energy, heat, work)

        flow = 0.0
        for j in range(ny):
            for field, correction in enumerate((spin, heat)):
                moved, value, summed = change[field, j], state[field, j], total[field, j]
                for i in range(nx):
                    moved[i] += correction[j, i]
                    value[i] += moved[i]
                    summed[i] += value[i]
            flow += (theta[j + 1, 0] - state[1, j, 0]) / y.per_width[j]
        nusselt[n] = flow * x.per_distance[0]

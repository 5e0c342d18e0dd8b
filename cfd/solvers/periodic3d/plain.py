"""One time step of the 3-D Boussinesq equations in plain NumPy: the twin of `kernels.py`, written to be read.

It also runs where the kernels cannot be compiled. Fields are indexed [y, x, z], with wall nodes at the ends of x and y.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from cfd.numerics.compiling import Single
from cfd.solvers.periodic3d.layout import FIELDS, STAGES, THETA, Step, U, V, W, blocked, memory_order, unblocked
from cfd.solvers.periodic3d.mesh import Box
from glazing import Array

CELLS = np.s_[1:-1, 1:-1]
#: The shift [y, x, z] to the next cell in the direction of u, of v and of w.
EAST, NORTH, FRONT = DIRECTIONS = np.array([[0, 1, 0], [1, 0, 0], [0, 0, 1]])
HERE = 0 * EAST


class _Sizes(NamedTuple):
    """Each cell's sizes in one direction: 1 / its width, 1 / the distance to the next, and its share of both."""

    per_width: Array
    per_distance: Array
    share: Array
    is_open: Array


def _table(box: Box, direction: int, name: str) -> Array:
    return np.asarray(box.mesh.x[name][1:-1, None] if direction == U else box.mesh.y[name][1:-1, None, None])


def _sizes(box: Box, direction: int) -> _Sizes:
    if direction == W:
        return _Sizes(np.array(box.per_dz), np.array(box.per_dz), np.array(0.5), box.open_fronts)
    return _Sizes(*(_table(box, direction, name) for name in _Sizes._fields))


def _at(box: Box, field: Array, shift: Array = HERE) -> Array:
    """Return, for each cell, the field's value in the cell that is `shift` away."""
    dy, dx, dz = shift
    ny, nx = box.grid.shape
    rows = np.roll(field[1:-1], -dy, axis=0) if box.endless else field[1 + dy : ny + 1 + dy]
    return np.roll(rows[:, 1 + dx : nx + 1 + dx], -dz, axis=2)


def _convection(box: Box, fields: list[Array], field: int) -> Array:
    """Return -u·∇f in the skew-symmetric form, which conserves energy; for θ, in the form that conserves heat."""
    rate = np.zeros_like(fields[field][CELLS])
    for direction, ahead in enumerate(DIRECTIONS):
        sizes = _sizes(box, direction)
        for sign, face in ((1, HERE), (-1, -ahead)):
            speed, carried = _at(box, fields[direction], face), _at(box, fields[field], sign * ahead)
            if field == THETA:
                flux = sizes.per_width * speed
                carried = carried + fields[field][CELLS]
            else:
                # A velocity's own volume lies half in the next cell.
                share = 0.5 if field == direction else _sizes(box, field).share
                speed = share * speed + (1 - share) * _at(box, fields[direction], face + DIRECTIONS[field])
                flux = (sizes.per_distance if field == direction else sizes.per_width) * speed
            rate -= sign * flux * carried / 2
    return rate


def _diffusion_along(box: Box, values: Array, field: int) -> Array:
    """Return the second derivatives along y and z."""
    centre = values[CELLS]
    kind = {V: "face_", THETA: "theta_"}.get(field, "")
    rate = _table(box, V, f"{kind}lower") * (_at(box, values, -NORTH) - centre)
    rate += _table(box, V, f"{kind}upper") * (_at(box, values, NORTH) - centre)
    front, back = _at(box, values, FRONT), _at(box, values, -FRONT)
    if box.has_sides and field != W:
        mirror = 1 if field == THETA else -1
        front[..., -1], back[..., 0] = mirror * centre[..., -1], mirror * centre[..., 0]
    return np.asarray(rate + box.per_dz**2 * (front - 2 * centre + back))


def _diffused_across(box: Box, start: Array, explicit: Array, field: int, diffusion: float) -> Array:
    """Return the mean of the old and the new value by Crank–Nicolson. `diffusion` is diffusivity × half the step."""
    links = ("face_lower", "face_upper") if field == U else ("lower", "upper")
    lower, upper = (diffusion * box.mesh.x[name][1:-1] for name in links)
    matrix = np.diag(1 + lower + upper) - np.diag(lower[1:], -1) - np.diag(upper[:-1], 1)
    known = start[CELLS] + explicit
    known[:, 0] += lower[0] * start[1:-1, 0]
    known[:, -1] += upper[-1] * start[1:-1, -1]
    if field == U:
        matrix[-1], known[:, -1] = np.eye(len(matrix))[-1], 0  # the last face is the cold wall
    return np.asarray(np.linalg.inv(matrix) @ known)


def _gradient(box: Box, values: Array, direction: int) -> Array:
    sizes = _sizes(box, direction)
    return np.asarray(sizes.is_open * sizes.per_distance * (_at(box, values, DIRECTIONS[direction]) - values[CELLS]))


def _stage(box: Box, step: Step, share: float, start: list[Array], source: list[Array], pressure: Array) -> list[Array]:
    """Return `start` moved on by this share of the step, at the rates of `source`."""
    moved = [values.copy() for values in start]
    half_step = 0.5 * share * float(step.duration)
    for field in range(FIELDS):
        diffusivity = float(step.diffusivity if field == THETA else step.viscosity)
        rate = _convection(box, source, field) + diffusivity * _diffusion_along(box, source[field], field)
        if field != THETA:
            theta = (source[THETA][CELLS] + _at(box, source[THETA], DIRECTIONS[field])) / 2
            rate += (step.buoyancy_x, step.buoyancy_y, 0)[field] * theta - _gradient(box, pressure, field)
            rate *= _sizes(box, field).is_open
        mean = _diffused_across(box, start[field], half_step * rate, field, half_step * diffusivity)
        moved[field][CELLS] = 2 * mean - start[field][CELLS]
    return moved


def _potential(box: Box, fields: list[Array], per_pivot: Single) -> Array:
    """Solve ∇²φ = ∇·u: in the eigenvectors of x and of z it is tridiagonal in y."""
    divergence = sum(
        _sizes(box, direction).per_width * (fields[direction][CELLS] - _at(box, fields[direction], -ahead))
        for direction, ahead in enumerate(DIRECTIONS)
    )
    mesh = box.mesh
    along = mesh.to_z_modes[np.argsort(memory_order(box.blocks))]
    modes = mesh.to_x_modes @ divergence @ along
    if box.endless:
        modes = np.fft.irfft(np.fft.rfft(modes, axis=0) * per_pivot, len(modes), axis=0)
    else:
        modes[0] *= per_pivot[0]
        for j in range(1, len(modes)):
            modes[j] = (modes[j] - mesh.y["lower"][j + 1] * modes[j - 1]) * per_pivot[j]
        for j in range(len(modes) - 2, -1, -1):
            modes[j] -= mesh.y["upper"][j + 1] * per_pivot[j] * modes[j + 1]
    return np.pad(mesh.from_x_modes @ modes @ along.T, ((1, 1), (1, 1), (0, 0)))


def take_step(box: Box, step: Step, state: Single, pressure: Single, per_pivot: Single) -> None:
    """Move `state` and `pressure` on in place: the stages with the old pressure, then one projection."""
    start: list[Array] = [unblocked(state[:, :, :, field]).astype(float) for field in range(FIELDS)]
    fields = start
    old_pressure = unblocked(pressure).astype(float)
    for share in STAGES:
        fields = _stage(box, step, share, start, fields, old_pressure)
    potential = _potential(box, fields, per_pivot)
    for direction in (U, V, W):
        fields[direction][CELLS] -= _gradient(box, potential, direction)
    for field, values in enumerate(fields):
        state[:, :, :, field] = blocked(values, box.blocks)
    pressure += blocked(potential / step.duration, box.blocks)


def courant_rate(box: Box, state: Single) -> float:
    """Return the largest Courant number of a unit step, summed over the three directions."""
    speeds = (abs(unblocked(state[:, :, :, field]))[CELLS] * _sizes(box, field).per_distance for field in (U, V, W))
    return float(np.max(sum(speeds)))

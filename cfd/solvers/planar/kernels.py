"""The discrete equations as compiled loops, with the two that call them many times: the Jacobian's and the march's.

A field here is indexed [x, y], so that the inner loops run along a tall gap, and has a node on each wall.
A state is the pair (ψ, θ). `solvers.fipy.equations` states the same equations as FiPy terms.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from cfd.numerics.compiling import Indices, Single, compiled, inner, inner_compiler
from cfd.numerics.grid import Stencil
from glazing import Array

TURBULENT_PRANDTL = 0.9
#: Modes that are solved side by side. The compiler vectorises a recurrence only if it knows this distance.
LANES = 16
#: Share of the second difference in the extrapolation of a state. Without it convection grows at any Courant number
#: unless diffusion outweighs it; from 0.5 on, the error of the approximate implicit matrix would grow.
CURVATURE_SHARE = 0.4


class Problem(NamedTuple):
    x: Stencil
    y: Stencil
    prandtl: float
    #: Ra Pr times the upward unit vector.
    buoyancy_x: float
    buoyancy_y: float
    fixed_lids: bool


class Separable(NamedTuple):
    """A matrix for ψ and θ that is diagonal across the gap in basis `from_modes`, and pentadiagonal along it."""

    mirrors: Indices
    #: Where each mode starts in `factors`. Its values along the gap then lie `LANES` apart.
    first_places: Indices
    #: For the even and the odd half of ψ, then of θ.
    to_modes: tuple[Single, ...]
    #: Two lower bands, 1 / diagonal and two upper bands of the LU factors.
    factors: Single
    from_modes: tuple[Single, ...]


@inner
def _laplacian(field: Array, x: Stencil, y: Stencil, along_x: float, along_y: float, out: Array) -> None:
    """Set `out` to along_x ∂xx + along_y ∂yy of the field."""
    for i in range(len(x.lower)):
        west, east = along_x * x.lower[i], along_x * x.upper[i]
        for j in range(len(y.lower)):
            here = field[i + 1, j + 1]
            along = y.lower[j] * (field[i + 1, j] - here) + y.upper[j] * (field[i + 1, j + 2] - here)
            out[i + 1, j + 1] = west * (field[i, j + 1] - here) + east * (field[i + 2, j + 1] - here) + along_y * along


@inner
def _vorticity(psi: Array, x: Stencil, y: Stencil, omega: Array) -> None:
    """Compute the vorticity ω = -∇²ψ with its wall values. ψ on the walls is set here, to zero gradient."""
    nx, ny = len(x.lower), len(y.lower)
    for wall, cell, face in ((0, 1, 0), (nx + 1, nx, nx)):
        for j in range(ny + 2):
            psi[wall, j] = psi[cell, j]
            omega[wall, j] = -2 * psi[cell, j] * x.per_distance[face] ** 2
    for wall, cell, face in ((0, 1, 0), (ny + 1, ny, ny)):
        for i in range(nx + 2):
            psi[i, wall] = psi[i, cell]
            omega[i, wall] = -2 * psi[i, cell] * y.per_distance[face] ** 2
    _laplacian(psi, x, y, -1.0, -1.0, omega)


@inner
def _to_vertices(field: Array, x: Stencil, y: Stencil, vertex: Array) -> None:
    """Interpolate to the inner vertices. Those on the walls stay zero."""
    for i in range(len(x.lower) - 1):
        right = x.weight[i + 1]
        for j in range(len(y.lower) - 1):
            low = field[i + 1, j + 1] + right * (field[i + 2, j + 1] - field[i + 1, j + 1])
            high = field[i + 1, j + 2] + right * (field[i + 2, j + 2] - field[i + 1, j + 2])
            vertex[i + 1, j + 1] = low + y.weight[j + 1] * (high - low)


@inner
def _transport(field: Array, vertex: Array, diffusivity: float, x: Stencil, y: Stencil, out: Array) -> None:
    """Compute diffusion and central convection. Face fluxes are differences of ψ, so they conserve mass."""
    for i in range(len(x.lower)):
        to_west = x.lower[i]
        to_east = x.upper[i]
        half = 0.5 * x.per_width[i]
        for j in range(len(y.lower)):
            here = field[i + 1, j + 1]
            west, east = field[i, j + 1] - here, field[i + 2, j + 1] - here
            south, north = field[i + 1, j] - here, field[i + 1, j + 2] - here
            sw, se, nw, ne = vertex[i, j], vertex[i + 1, j], vertex[i, j + 1], vertex[i + 1, j + 1]
            outflow = (sw - nw) * west + (ne - se) * east + (se - sw) * south + (nw - ne) * north
            diffusion = to_west * west + to_east * east + y.lower[j] * south + y.upper[j] * north
            out[i + 1, j + 1] = diffusivity * diffusion - half * y.per_width[j] * outflow


@inner
def _laminar_rates(state: Array, problem: Problem, scratch: Array, out: Array) -> None:
    """Set `out` to (∂ω/∂t, ∂θ/∂t). `scratch` starts as two fields of zeros; its first receives ω."""
    x, y = problem.x, problem.y
    psi, theta, omega, vertex, vorticity_rate = state[0], state[1], scratch[0], scratch[1], out[0]
    if not problem.fixed_lids:
        for i in range(len(theta)):
            theta[i, 0], theta[i, -1] = theta[i, 1], theta[i, -2]
    _vorticity(psi, x, y, omega)
    _to_vertices(psi, x, y, vertex)
    _transport(omega, vertex, problem.prandtl, x, y, vorticity_rate)
    _transport(theta, vertex, 1.0, x, y, out[1])
    for i in range(len(x.lower)):
        west = (1 - x.weight[i]) * x.per_width[i]
        east = x.weight[i + 1] * x.per_width[i]
        for j in range(len(y.lower)):
            here = theta[i + 1, j + 1]
            across = east * (theta[i + 2, j + 1] - here) + west * (here - theta[i, j + 1])
            along = y.weight[j + 1] * (theta[i + 1, j + 2] - here) + (1 - y.weight[j]) * (here - theta[i + 1, j])
            vorticity_rate[i + 1, j + 1] += problem.buoyancy_y * across - problem.buoyancy_x * y.per_width[j] * along


@inner
def _add_eddy_rates(
    state: Array, eddy: Array, x: Stencil, y: Stencil, shear: Array, curl: Array, normal_stress: Array, out: Array
) -> None:
    """Add the eddy heat flux, and the curl of the Reynolds stress: (∂xx - ∂yy)(νt (ψyy - ψxx)) - 4 ∂xy(νt ψxy)."""
    psi, theta = state[0], state[1]
    _laplacian(psi, x, y, -1.0, 1.0, shear)
    _to_vertices(eddy, x, y, normal_stress)
    for i in range(len(x.per_distance)):
        for j in range(len(y.per_distance)):
            shear[i, j] *= eddy[i, j]
            mixed = psi[i + 1, j + 1] - psi[i, j + 1] - psi[i + 1, j] + psi[i, j]
            normal_stress[i, j] *= mixed * x.per_distance[i] * y.per_distance[j]
    _laplacian(shear, x, y, 1.0, -1.0, curl)
    for i in range(len(x.lower)):
        for j in range(len(y.lower)):
            mixed = (
                normal_stress[i + 1, j + 1] - normal_stress[i, j + 1] - normal_stress[i + 1, j] + normal_stress[i, j]
            )
            out[0, i + 1, j + 1] += curl[i + 1, j + 1] - 4 * mixed * x.per_width[i] * y.per_width[j]
        for j in range(len(y.lower)):
            here, centre = theta[i + 1, j + 1], eddy[i + 1, j + 1]
            west = centre + (1 - x.weight[i]) * (eddy[i, j + 1] - centre)
            east = centre + x.weight[i + 1] * (eddy[i + 2, j + 1] - centre)
            south = centre + (1 - y.weight[j]) * (eddy[i + 1, j] - centre)
            north = centre + y.weight[j + 1] * (eddy[i + 1, j + 2] - centre)
            heat = west * x.lower[i] * (theta[i, j + 1] - here) + east * x.upper[i] * (theta[i + 2, j + 1] - here)
            heat += south * y.lower[j] * (theta[i + 1, j] - here) + north * y.upper[j] * (theta[i + 1, j + 2] - here)
            out[1, i + 1, j + 1] += heat / TURBULENT_PRANDTL


@compiled
def _rates_near(
    flat_state: Array,
    eddy: Array,
    problem: Problem,
    inverse_step: float,
    places: Indices,
    offsets: Indices,
    stride: int,
    work: Array,
    flat_work: Array,
    jacobian: Array,
) -> None:
    """Add the Jacobian's diagonals to `jacobian`, then leave the rates in `work[0]`. The rest of `work` is scratch.

    The rates are quadratic, so central differences are exact. Unknowns `stride` apart share no equation,
    and are disturbed together.
    """
    out, moved, scratch = work[0], work[1], work[2]
    flat_out, flat_moved, omega, cells = flat_work[0], flat_work[1], flat_work[2], len(flat_state) // 2
    for trial in range(2 * stride + 1):
        first, sign = trial // 2, 1 - 2 * (trial % 2)
        for k in range(2 * cells):
            flat_moved[k], flat_out[k] = flat_state[k], 0
        disturbed = range(first, len(places) if first < stride else 0, stride + (stride == 0))
        for k in disturbed:
            flat_moved[places[k]] += sign
        _laminar_rates(moved, problem, scratch, out)
        if len(eddy):
            _add_eddy_rates(moved, eddy, problem.x, problem.y, work[3, 0], work[3, 1], work[4, 0], out)
        for k in range(cells):
            flat_out[k] -= inverse_step * omega[k]
            flat_out[cells + k] -= inverse_step * flat_moved[cells + k]
        for k in disturbed:
            for d in range(len(offsets)):
                if 0 <= k - offsets[d] < len(places):
                    jacobian[d, k] += sign * flat_out[places[k - offsets[d]]] / 2


def rates(
    state: Array, eddy: Array, problem: Problem, inverse_step: float, places: Indices, offsets: Indices, stride: int
) -> tuple[Array, Array]:
    """Return (∂ω/∂t, ∂θ/∂t) less `inverse_step` times (ω, θ); and, unless `stride` is 0, their Jacobian's diagonals.

    `eddy` is the eddy viscosity, zero on the walls; or empty. Unknown k lies at `places[k]` in the flattened state.
    """
    work, jacobian = np.zeros((5, *state.shape)), np.zeros((len(offsets), len(places) if stride else 0))
    _rates_near(
        state.ravel(), eddy, problem, inverse_step, places, offsets, stride, work, work.reshape(5, -1), jacobian
    )
    return work[0].ravel()[places], jacobian


@compiled
def fold(values: Single, mirrors: Indices, out: Single) -> None:
    """Form the sums of mirrored rows, then their differences, which halves the work of a transform.

    `mirrors` counts down to 0. Computed in the loop, it would keep the loop scalar.
    """
    for i, mirror in enumerate(mirrors):
        sign = np.float32((mirror > i) - (mirror < i))
        for j in range(values.shape[1]):
            out[i, j] = values[mirror, j] + sign * values[i, j]


@inner_compiler(_nrt=True)  # np.dot needs it
def _transform(halves: tuple[Single, ...], field: int, values: Single, out: Single) -> None:
    even, odd = halves[2 * field], halves[2 * field + 1]
    np.dot(even, values[: len(even)], out[: len(even)])
    np.dot(odd, values[len(even) :], out[len(even) :])


@inner
def _solve(matrices: Separable, values: Single, folded: Single, lanes: Single) -> None:
    """Solve for both fields in place. The last two arguments are scratch."""
    lu = matrices.factors
    rows = folded.shape[1]
    for field in range(2):
        cells = values[field, 1:-1]
        fold(cells, matrices.mirrors, folded)
        _transform(matrices.to_modes, field, folded, cells)
        for m, first in enumerate(matrices.first_places[field]):
            for j in range(rows):
                lanes[np.uint64(first + j * LANES)] = cells[m, j]
    for k in range(lu.shape[1] - 2 * LANES):
        at = k + 2 * LANES
        lanes[at] -= lu[0, at] * lanes[k] + lu[1, at] * lanes[k + LANES]
    # An unsigned index spares the test for a negative one, which would keep the loop scalar.
    one, two = np.uint64(LANES), np.uint64(2 * LANES)
    for k in range(lu.shape[1]):
        back = np.uint64(lu.shape[1] - 1 - k)
        lanes[back] = (lanes[back] - lu[3, back] * lanes[back + one] - lu[4, back] * lanes[back + two]) * lu[2, back]
    for field in range(2):
        cells = values[field, 1:-1]
        for m, first in enumerate(matrices.first_places[field]):
            for j in range(rows):
                cells[m, j] = lanes[np.uint64(first + j * LANES)]
        _transform(matrices.from_modes, field, cells, folded)
        fold(folded, matrices.mirrors, cells)


@inner
def _apply(correction: Single, extrapolated: Array, backward: Array, curvature: Single, total: Array) -> None:
    for k in range(len(extrapolated)):
        state = extrapolated[k] + correction[k]
        change = backward[k] - 1.5 * CURVATURE_SHARE * curvature[k]
        curvature[k] = CURVATURE_SHARE * curvature[k] + correction[k]
        change += curvature[k]
        total[k] += state
        extrapolated[k] = state + change + CURVATURE_SHARE * curvature[k]
        backward[k] = change + 1.5 * CURVATURE_SHARE * curvature[k]


@compiled
def _advance(
    extrapolated: Array,
    backward: Array,
    flat: tuple[Single, Array, Array, Single, Array],
    problem: Problem,
    step: float,
    matrices: Separable,
    heat_flow: Array,
    work: Array,
    single_work: tuple[Single, Single, Single],
) -> None:
    x = problem.x
    y = problem.y
    rows = extrapolated.shape[2]
    scratch, residual, inertia = work[0], work[1], work[2, 0]
    correction, folded, lanes = single_work
    for n in range(len(heat_flow)):
        _laminar_rates(extrapolated, problem, scratch, residual)
        _vorticity(backward[0], x, y, inertia)
        for field in range(2):
            difference = backward[1] if field else inertia
            for i in range(len(difference)):
                for j in range(rows):
                    correction[field, i, j] = residual[field, i, j] - difference[i, j] / step
        _solve(matrices, correction, folded, lanes)
        flow = 0.0
        for j in range(rows - 2):
            flow += (extrapolated[1, 0, j + 1] - extrapolated[1, 1, j + 1] - correction[1, 1, j + 1]) / y.per_width[j]
        heat_flow[n] = flow * x.per_distance[0]
        _apply(*flat)


def advance(
    extrapolated: Array,
    backward: Array,
    curvature: Single,
    total: Array,
    problem: Problem,
    step: float,
    matrices: Separable,
    heat_flow: Array,
) -> None:
    """Take one step for each entry of `heat_flow`, which receives that of the hot wall.

    `backward` is the backward difference of the `extrapolated` state, `curvature` the state's last second difference
    and `total` the sum of the states. A correction is solved in single precision. The residual that it corrects is
    summed in double, so nothing is lost.
    """
    shape = extrapolated.shape
    correction, folded = np.zeros(shape, np.float32), np.zeros((shape[1] - 2, shape[2]), np.float32)
    single_work = correction, folded, np.zeros(matrices.factors.shape[1] + 2 * LANES, np.float32)
    work = np.zeros((3, *shape))
    flat = tuple(array.ravel() for array in (correction, extrapolated, backward, curvature, total))
    _advance(extrapolated, backward, flat, problem, step, matrices, heat_flow, work, single_work)


def courant_rate(psi: Array, x: Stencil, y: Stencil, safe_flux: float) -> float:
    """Return the largest Courant number of a unit step.

    It is raised by the eighth root of speed × cell size over `safe_flux`.
    """
    vertex, rate = np.zeros(psi.shape), np.zeros((len(x.lower), len(y.lower)))
    _courant_rates(psi, x, y, safe_flux, vertex, rate)
    return float(rate.max())


@compiled
def _courant_rates(psi: Array, x: Stencil, y: Stencil, safe_flux: float, vertex: Array, rate: Array) -> None:
    _to_vertices(psi, x, y, vertex)
    for i in range(len(x.lower)):
        for j in range(len(y.lower)):
            u = abs(vertex[i + 1, j + 1] - vertex[i + 1, j]) * y.per_width[j]
            v = abs(vertex[i + 1, j + 1] - vertex[i, j + 1]) * x.per_width[i]
            for speed, per_width in ((u, x.per_width[i]), (v, y.per_width[j])):
                excess = speed / (per_width * safe_flux)
                rate[i, j] += speed * per_width * math.sqrt(math.sqrt(math.sqrt(1.0 if excess < 1 else excess)))

"""One time step of the 3-D Boussinesq equations on a staggered grid, as compiled loops.

`plain.py` is the same step, written to be read, and `layout.py` has the arrays.
A slab is all that shares one y. Indices count vectors.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numba import njit

from cfd.numerics.compiling import Indices, Single, compiler
from cfd.solvers.periodic3d.layout import FIELDS, KEPT, LANES, STAGES, THETA, Metrics, Step, U, V, W
from cfd.solvers.periodic3d.simd import (
    Vector,
    align_stack,
    broadcast,
    load,
    maximum,
    observe,
    predecessors,
    publish,
    sleep_microseconds,
    spread,
    store,
    successors,
)

# Nothing is allocated here, and counting references would make threads wait for each other.
_OPTIONS: dict[str, Any] = {"_nrt": False}
kernel = compiler([Path(__file__).with_name(name) for name in ("simd.py", "layout.py")], nogil=True, **_OPTIONS)
inlined = njit(forceinline=True, error_model="numpy", **_OPTIONS)
#: A thread looks for another this often, for some 0.1 ms, before it sleeps between looks and so frees its core.
EAGER_LOOKS = 200_000


class Star(NamedTuple):
    """A value and its six neighbours."""

    centre: Vector
    east: Vector
    west: Vector
    north: Vector
    south: Vector
    front: Vector
    back: Vector


@inlined
def _star(source: Single, here: int, north: int, south: int, front: int, back: int) -> Star:
    """Load a value and its six neighbours. Four of their places are given, relative to `here`."""
    centre = load(source, here)
    return Star(
        centre,
        load(source, here + FIELDS),
        load(source, here - FIELDS),
        load(source, here + north),
        load(source, here + south),
        successors(centre, load(source, here + front)),
        predecessors(load(source, here + back), centre),
    )


@inlined
def _transport(value: Star, flux: tuple[Vector, ...], south: Vector, north: Vector, span: tuple[Vector, ...]) -> Vector:
    """Return the rate of change by convection, in the skew-symmetric form, and by diffusion along y and z.

    `flux` is half the volume flux over the volume, at the east, west, north, south, front and back faces.
    `span` is the links to the front and to the back, and what the cell itself loses by them.
    """
    rate = value.west * flux[1] - value.east * flux[0] - value.centre * (south + north + span[2])
    rate = rate + value.north * (north - flux[2]) + value.south * (south + flux[3])
    return rate + value.front * (span[0] - flux[4]) + value.back * (span[1] + flux[5])


@inlined
def _eliminate(factors: Single, row: int, known: Vector, before: Vector) -> Vector:
    return broadcast(factors, 3 * row) * known + broadcast(factors, 3 * row + 1) * before


@kernel
def _stage(
    mesh: Metrics,
    step: Step,
    stage: int,
    j: int,
    start: Single,
    pressure: Single,
    source: Single,
    slabs: tuple[int, int, int],
    target: Single,
    out: int,
) -> None:
    """Move slab `j` of `start` on at the rates of `source`, whose `slabs` are the one below, it and the one above.

    Diffusion across the gap is by Crank–Nicolson: the mean of the old and the new value solves a tridiagonal system.
    """
    align_stack()
    nx = len(mesh.x) - 2
    y = mesh.y[j]
    blocks = mesh.blocks
    factors = step.factors
    pencil = FIELDS * (nx + 2)
    slab, rows = blocks * pencil, stage * pencil
    south, north = slab * (slabs[0] - slabs[1]), slab * (slabs[2] - slabs[1])
    next_pressure = blocks * (nx + 2) * ((1 if mesh.endless and j == len(mesh.y) - 2 else j + 1) - j)

    half_step = spread(0.5 * STAGES[stage] * step.duration)
    nu = step.viscosity
    alpha = step.diffusivity
    per_dz, per_dy = spread(mesh.per_dz), spread(y.per_distance)
    half_y = spread(0.5 * y.per_width)
    half_z = 0.5 * per_dz
    face_y = 0.25 * per_dy
    quarter_y, quarter_z = 0.5 * half_y, 0.5 * half_z
    share_y, other_y = spread(y.share), spread(1 - y.share)
    below = spread(nu * y.lower)
    above = spread(nu * y.upper)
    link = nu * per_dz * per_dz
    face_below = spread(nu * y.face_lower)
    face_above = spread(nu * y.face_upper)
    face_step = y.is_open * half_step
    theta_below, theta_above = spread(alpha * y.theta_lower), spread(alpha * y.theta_upper)
    buoyancy_x, buoyancy_y = spread(0.5 * step.buoyancy_x), spread(0.5 * step.buoyancy_y)
    theta_link = alpha * per_dz * per_dz
    w_span = (link, link, link + link)

    for block in range(blocks):
        front, back = (block + 1) % blocks - block, (block - 1) % blocks - block
        next_block = front * (nx + 2)
        front = front * pencil
        back = back * pencil
        first = slab * slabs[1] + block * pencil
        old = slab * j + block * pencil
        new = slab * out + block * pencil
        # The last w is held at 0, so one face is both side walls. No heat passes there, and the gas sticks.
        ahead, behind = load(mesh.open_faces, block), load(mesh.open_faces, blocks + block)
        span = link * ahead, link * behind, link * (4 - ahead - behind)
        theta_span = (theta_link * ahead, theta_link * behind, theta_link * (ahead + behind))
        w_step = ahead * half_step
        mean_u = mean_v = mean_w = spread(0)
        mean_theta = load(start, old + THETA)
        for i in range(1, nx + 1):
            x = mesh.x[np.uint64(i)]
            cell = FIELDS * i
            place = old // FIELDS + i
            here = first + cell
            row = rows + cell
            p = load(pressure, place)
            u = _star(source, here + U, north, south, front, back)
            v = _star(source, here + V, north, south, front, back)
            w = _star(source, here + W, north, south, front, back)
            theta = _star(source, here + THETA, north, south, front, back)
            half_x = 0.5 * spread(x.per_width)
            per_dx = spread(x.per_distance)
            share_x = spread(x.share)
            face_x, quarter_x, other_x = 0.25 * per_dx, 0.5 * half_x, 1 - share_x

            flux = (
                half_x * u.centre,
                half_x * u.west,
                half_y * v.centre,
                half_y * v.south,
                half_z * w.centre,
                half_z * w.back,
            )
            rate = _transport(theta, flux, theta_below, theta_above, theta_span)
            # With this term heat is conserved exactly, although only the last stage is free of divergence.
            rate = rate - theta.centre * (flux[0] - flux[1] + flux[2] - flux[3] + flux[4] - flux[5])
            mean_theta = _eliminate(
                factors, row + THETA, load(start, old + cell + THETA) + half_step * rate, mean_theta
            )

            w_back_east = predecessors(load(source, here + back + FIELDS + W), w.east)
            flux = (
                face_x * (u.centre + u.east),
                face_x * (u.centre + u.west),
                half_y * (share_x * v.centre + other_x * v.east),
                half_y * (share_x * v.south + other_x * load(source, here + south + FIELDS + V)),
                half_z * (share_x * w.centre + other_x * w.east),
                half_z * (share_x * w.back + other_x * w_back_east),
            )
            rate = _transport(u, flux, below, above, span) + buoyancy_x * (theta.centre + theta.east)
            rate = rate - per_dx * (load(pressure, place + 1) - p)
            mean_u = _eliminate(factors, row + U, load(start, old + cell + U) + half_step * rate, mean_u)

            w_back_north = predecessors(load(source, here + north + back + W), w.north)
            flux = (
                half_x * (share_y * u.centre + other_y * u.north),
                half_x * (share_y * u.west + other_y * load(source, here + north - FIELDS + U)),
                face_y * (v.centre + v.north),
                face_y * (v.centre + v.south),
                half_z * (share_y * w.centre + other_y * w.north),
                half_z * (share_y * w.back + other_y * w_back_north),
            )
            rate = _transport(v, flux, face_below, face_above, span) + buoyancy_y * (theta.centre + theta.north)
            rate = rate - per_dy * (load(pressure, place + next_pressure) - p)
            mean_v = _eliminate(factors, row + V, load(start, old + cell + V) + face_step * rate, mean_v)

            flux = (
                quarter_x * (u.centre + u.front),
                quarter_x * (u.west + successors(u.west, load(source, here + front - FIELDS + U))),
                quarter_y * (v.centre + v.front),
                quarter_y * (v.south + successors(v.south, load(source, here + south + front + V))),
                quarter_z * (w.centre + w.front),
                quarter_z * (w.centre + w.back),
            )
            rate = _transport(w, flux, below, above, w_span)
            rate = rate - per_dz * (successors(p, load(pressure, place + next_block)) - p)
            mean_w = _eliminate(factors, row + W, load(start, old + cell + W) + w_step * rate, mean_w)

            for field, mean in enumerate((mean_u, mean_v, mean_w, mean_theta)):
                store(target, new + cell + field, mean)

        means = spread(0), spread(0), spread(0), load(start, old + pencil - FIELDS + THETA)
        for i in range(nx, 0, -1):
            row, here, place = rows + FIELDS * i, new + FIELDS * i, old + FIELDS * i
            means = (
                load(target, here + U) + broadcast(factors, 3 * (row + U) + 2) * means[U],
                load(target, here + V) + broadcast(factors, 3 * (row + V) + 2) * means[V],
                load(target, here + W) + broadcast(factors, 3 * (row + W) + 2) * means[W],
                load(target, here + THETA) + broadcast(factors, 3 * (row + THETA) + 2) * means[THETA],
            )
            for field, mean in enumerate(means):
                store(target, here + field, 2 * mean - load(start, place + field))


@kernel
def _multiply(left: Single, at: int, right: Single, out: Single, to: int, rows: int, inner: int, blocks: int) -> None:
    """Set out = left @ right, for a multiple of 4 rows. `left` starts at number `at`, and `out` at vector `to`."""
    for row in range(0, rows, 4):
        for block in range(blocks):
            # Eight sums at once hide the time that each addition takes.
            a = b = c = d = e = f = g = h = spread(0)
            for k in range(0, inner, 2):
                even, odd = load(right, k * blocks + block), load(right, (k + 1) * blocks + block)
                first = at + row * inner + k
                a, e = a + broadcast(left, first) * even, e + broadcast(left, first + 1) * odd
                first += inner
                b, f = b + broadcast(left, first) * even, f + broadcast(left, first + 1) * odd
                first += inner
                c, g = c + broadcast(left, first) * even, g + broadcast(left, first + 1) * odd
                first += inner
                d, h = d + broadcast(left, first) * even, h + broadcast(left, first + 1) * odd
            for offset, total in enumerate((a + e, b + f, c + g, d + h)):
                store(out, to + (row + offset) * blocks + block, total)


@inlined
def _wrapped(mesh: Metrics, j: int) -> int:
    return (j - 1) % (len(mesh.y) - 2) + 1 if mesh.endless else j


@kernel
def predict(
    mesh: Metrics,
    step: Step,
    first: int,
    last: int,
    state: Single,
    pressure: Single,
    predicted: Single,
    modes: Single,
    recent: Single,
    scratch: tuple[Single, Single],
) -> None:
    """Take slabs `first` to `last` through every stage with the old pressure, and transform their divergence.

    Each stage follows one slab behind the stage before, so that only the `recent` slabs are needed, and stay in the
    cache. The slabs beyond the range that this takes are computed too, so that threads need not wait for each other.
    """
    nx = len(mesh.x) - 2
    ny = len(mesh.y) - 2
    blocks = mesh.blocks
    count = len(STAGES)
    pencil = FIELDS * (nx + 2)
    slab = blocks * pencil
    for lead in range(first - count, last + count):
        for stage in range(count):
            at = lead - stage
            reach = count - 1 - stage
            j = _wrapped(mesh, at)
            out = KEPT * stage + at % KEPT
            if not (first - 1 - reach <= at <= last + reach and 0 <= j <= ny + 1):
                continue
            if j == 0 or j == ny + 1:
                for k in range(slab):
                    store(recent, slab * out + k, load(state, slab * j + k))
            elif stage == 0:
                slabs = _wrapped(mesh, j - 1), j, _wrapped(mesh, j + 1)
                _stage(mesh, step, stage, j, state, pressure, state, slabs, recent, out)
            else:
                before = KEPT * (stage - 1)
                slabs = before + (at - 1) % KEPT, before + at % KEPT, before + (at + 1) % KEPT
                _stage(mesh, step, stage, j, state, pressure, recent, slabs, recent, out)

        j = lead - (count - 1)
        if j >= first:
            middle = slab * (KEPT * (count - 1) + j % KEPT)
            south = slab * (KEPT * (count - 1) + (j - 1) % KEPT)
            per_dy, per_dz = spread(mesh.y[j].per_width), spread(mesh.per_dz)
            for block in range(blocks):
                back = ((block - 1) % blocks - block) * pencil
                for i in range(1, nx + 1):
                    cell = block * pencil + FIELDS * i
                    u = load(recent, middle + cell + U)
                    v = load(recent, middle + cell + V)
                    w = load(recent, middle + cell + W)
                    divergence = mesh.x[np.uint64(i)].per_width * (u - load(recent, middle + cell - FIELDS + U))
                    divergence += per_dy * (v - load(recent, south + cell + V))
                    divergence += per_dz * (w - predecessors(load(recent, middle + cell + back + W), w))
                    store(scratch[0], (i - 1) * blocks + block, divergence)
                    for field, value in enumerate((u, v, w, load(recent, middle + cell + THETA))):
                        store(predicted, slab * j + cell + field, value)
            _multiply(mesh.to_x_modes, 0, scratch[0], scratch[1], 0, nx, nx, blocks)
            _multiply(scratch[1], 0, mesh.to_z_modes, modes, (j - 1) * nx * blocks, nx, LANES * blocks, blocks)


@kernel
def solve_along(mesh: Metrics, per_pivot: Single, modes: Single, thread: int, threads: int) -> None:
    """Solve the pressure equations of one thread's modes, which are tridiagonal in y.

    Both arrays are indexed [y, x mode, z mode].
    """
    ny = len(mesh.y) - 2
    size = (len(mesh.x) - 2) * mesh.blocks
    low, high = size * thread // threads, size * (thread + 1) // threads
    for k in range(low, high):
        store(modes, k, load(modes, k) * load(per_pivot, k))
    for j in range(1, ny):
        lower = spread(mesh.y[j + 1].lower)
        for k in range(j * size + low, j * size + high):
            store(modes, k, (load(modes, k) - lower * load(modes, k - size)) * load(per_pivot, k))
    for j in range(ny - 2, -1, -1):
        upper = spread(mesh.y[j + 1].upper)
        for k in range(j * size + low, j * size + high):
            store(modes, k, load(modes, k) - upper * load(per_pivot, k) * load(modes, k + size))


@kernel
def project(
    mesh: Metrics,
    step: Step,
    first: int,
    last: int,
    state: Single,
    pressure: Single,
    modes: Single,
    scratch: tuple[Single, Single],
) -> None:
    """Take the gradient of the solved potential from slabs `first` to `last`, which leaves them free of divergence."""
    nx = len(mesh.x) - 2
    ny = len(mesh.y) - 2
    blocks = mesh.blocks
    potential = scratch[0]
    size = nx * blocks
    per_step = spread(1 / step.duration)
    per_dz = spread(mesh.per_dz)
    for j in range(first - 1, last + 1):
        middle = size * (j % 2)
        north = size * ((j + 1) % 2)
        row = min(_wrapped(mesh, j + 1), ny) - 1
        _multiply(modes, row * size * LANES, mesh.from_z_modes, scratch[1], 0, nx, LANES * blocks, blocks)
        _multiply(mesh.from_x_modes, 0, scratch[1], potential, north, nx, nx, blocks)
        if j < first:
            continue
        per_dy = spread(mesh.y[j].per_distance * mesh.y[j].is_open)
        for block in range(blocks):
            front = (block + 1) % blocks - block
            open_per_dz = per_dz * load(mesh.open_faces, block)
            for i in range(1, nx + 1):
                x = mesh.x[np.uint64(i)]
                k = (i - 1) * blocks + block
                place = (j * blocks + block) * (nx + 2) + i
                here = load(potential, middle + k)
                cell = FIELDS * place
                rises = (
                    x.per_distance * x.is_open * (load(potential, middle + k + blocks) - here),
                    per_dy * (load(potential, north + k) - here),
                    open_per_dz * (successors(here, load(potential, middle + k + front)) - here),
                )
                for field, rise in enumerate(rises):
                    store(state, cell + field, load(state, cell + field) - rise)
                store(pressure, place, load(pressure, place) + per_step * here)


@inlined
def _meet(arrivals: Indices, thread: int, meeting: int) -> None:
    """Wait until every thread has come to this meeting. Each has a row of `arrivals`, as wide as a cache line."""
    threads, width = arrivals.shape
    publish(arrivals, thread * width, meeting)
    for other in range(threads):
        looks = 0
        while observe(arrivals, other * width) < meeting:
            looks += 1
            if looks > EAGER_LOOKS:
                sleep_microseconds(30)


@kernel
def take_steps(
    mesh: Metrics,
    step: Step,
    count: int,
    first: int,
    last: int,
    states: tuple[Single, Single],
    pressure: Single,
    modes: Single,
    per_pivot: Single,
    recent: Single,
    scratch: tuple[Single, Single],
    arrivals: Indices,
    thread: int,
) -> None:
    """Do one thread's part of several steps, each from one of `states` into the other.

    The threads meet here, since waking one from Python takes a tenth as long as a step.
    """
    for index in range(count):
        state, predicted = states[index % 2], states[1 - index % 2]
        predict(mesh, step, first, last, state, pressure, predicted, modes, recent, scratch)
        _meet(arrivals, thread, 3 * index + 1)
        solve_along(mesh, per_pivot, modes, thread, len(arrivals))
        _meet(arrivals, thread, 3 * index + 2)
        project(mesh, step, first, last, predicted, pressure, modes, scratch)
        _meet(arrivals, thread, 3 * index + 3)


@kernel
def survey(mesh: Metrics, first: int, last: int, state: Single, weight: float, sums: Single, courant: Single) -> None:
    """Add `weight` × the fields to `sums`, indexed [y, x, field, lane].

    `courant` gets each slab's largest Courant number, for a unit step.
    """
    nx = len(mesh.x) - 2
    blocks = mesh.blocks
    per_dz = spread(mesh.per_dz)
    for j in range(first, last + 1):
        largest, per_dy = spread(0), spread(mesh.y[j].per_distance)
        for block in range(blocks):
            for i in range(1, nx + 1):
                cell = FIELDS * ((j * blocks + block) * (nx + 2) + i)
                total = FIELDS * (j * (nx + 2) + i)
                rate = spread(0)
                for field, per_length in enumerate((spread(mesh.x[np.uint64(i)].per_distance), per_dy, per_dz)):
                    speed = load(state, cell + field)
                    rate += per_length * maximum(speed, 0 - speed)
                largest = maximum(largest, rate)
                for field in range(FIELDS):
                    store(sums, total + field, load(sums, total + field) + weight * load(state, cell + field))
        store(courant, j, largest)

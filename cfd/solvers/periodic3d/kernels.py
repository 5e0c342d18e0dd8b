"""One time step of the 3-D Boussinesq equations on a staggered grid, as compiled loops.

`plain.py` is the same step, written to be read, and `layout.py` has the arrays.
A slab is all that shares one y. Indices count vectors.
"""

from __future__ import annotations

from pathlib import Path

import numpy as np

from cfd.numerics.compiling import Indices, Single, compiler, inner_compiler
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

kernel = compiler([Path(__file__).with_name(name) for name in ("simd.py", "layout.py")], nogil=True)
inner, inlined = inner_compiler(), inner_compiler(forceinline=True)
#: The start of an array. For a plain 0, Numba would compile a function once more.
ORIGIN = np.intp(0)
#: Where three slabs begin in the ring.
Slabs = tuple[int, int, int]
#: A thread looks for another this often, for some 0.1 ms, before it sleeps between looks and so frees its core.
EAGER_LOOKS = 200_000


@inlined
def _carried(
    rate: Vector,
    scale: Vector,
    ahead: tuple[Vector, Vector, Vector],
    behind: tuple[Vector, Vector, Vector],
) -> Vector:
    """Add what two opposite neighbours bring by diffusion, and by convection in the skew-symmetric form.

    Each is given as its value, its link, and the speed at the face between, which `scale` makes half a flux.
    """
    return rate + ahead[0] * (ahead[1] - scale * ahead[2]) + behind[0] * (behind[1] + scale * behind[2])


@inlined
def _blend(values: Single, at: int, onward: int, growth: Vector) -> Vector:
    """Return the mean of a value and its neighbour by their cells' widths, over the first cell's share of both."""
    return load(values, at) + growth * load(values, at + onward)


@inlined
def _in_front(values: Single, at: int, block: int, blocks: int, stride: int) -> Vector:
    """Return the next values along the span, in an array whose blocks lie `stride` apart."""
    return load(values, at + stride) if block + 1 < blocks else successors(load(values, at - block * stride))


@inlined
def _eliminate(factors: Single, row: int, known: Vector, before: Vector) -> Vector:
    return broadcast(factors, 3 * row) * known + broadcast(factors, 3 * row + 1) * before


@inner
def _stage(
    mesh: Metrics, step: Step, stage: int, j: int, start: Single, pressure: Single, ring: Single, slabs: Slabs, out: int
) -> None:
    """Move slab `j` of `start` on, into the ring's slab `out`, at the rates of its `slabs`: below, here and above.

    Diffusion across the gap is by Crank–Nicolson: the mean of the old and the new value solves a tridiagonal system.
    Each field has a loop of its own, so that its values fit the registers.
    """
    align_stack()
    nx, y, blocks, factors = len(mesh.x) - 2, mesh.y[j], mesh.blocks, step.factors
    pencil = front = FIELDS * (nx + 2)
    south, north, back = slabs[0] - slabs[1], slabs[2] - slabs[1], -front
    rows = stage * pencil
    p_north = blocks * (nx + 2) * ((1 if mesh.endless and j == len(mesh.y) - 2 else j + 1) - j)

    half_step = spread(0.5 * STAGES[stage] * step.duration)
    nu, alpha = step.viscosity, step.diffusivity
    per_dz, per_dy, half_y = spread(mesh.per_dz), spread(y.per_distance), spread(0.5 * y.per_width)
    half_z = 0.5 * per_dz
    share_y, growth_y = spread(y.share), spread(y.growth)
    below, above, link = spread(nu * y.lower), spread(nu * y.upper), nu * per_dz * per_dz
    face_below, face_above = spread(nu * y.face_lower), spread(nu * y.face_upper)
    theta_below, theta_above = spread(alpha * y.theta_lower), spread(alpha * y.theta_upper)
    buoyancy_x, buoyancy_y = spread(0.5 * step.buoyancy_x), spread(0.5 * step.buoyancy_y)

    for block in range(blocks):
        first, new, old = slabs[1] + block * pencil, out + block * pencil, (j * blocks + block) * pencil
        p_first = old // FIELDS
        # The last w is held at 0, so one face is both side walls. No heat passes there, and the gas sticks.
        is_open, is_open_behind = load(mesh.open_faces, block), load(mesh.open_faces, blocks + block)

        # θ is in the form that conserves heat exactly, although only the last stage is free of divergence.
        to_front, to_back = alpha * per_dz * per_dz * is_open, alpha * per_dz * per_dz * is_open_behind
        own = 0 - (theta_below + theta_above + to_front + to_back)
        mean, west = load(start, old + THETA), spread(0)
        for i in range(1, nx + 1):
            cell = FIELDS * i
            at = first + cell
            theta = load(ring, at + THETA)
            upper, lower = load(ring, at + north + THETA), load(ring, at + south + THETA)
            ahead, behind = load(ring, at + front + THETA), load(ring, at + back + THETA)
            east = load(ring, at + U) * (theta + load(ring, at + FIELDS + THETA))
            rate = own * theta + theta_above * upper + theta_below * lower + to_front * ahead + to_back * behind
            rate += mesh.x[np.uint64(i)].half_per_width * (west - east)
            rate += half_y * (load(ring, at + south + V) * (theta + lower) - load(ring, at + V) * (theta + upper))
            rate += half_z * (load(ring, at + back + W) * (theta + behind) - load(ring, at + W) * (theta + ahead))
            mean = _eliminate(factors, rows + cell + THETA, load(start, old + cell + THETA) + half_step * rate, mean)
            store(ring, new + cell + THETA, mean)
            west = east

        to_front, to_back, along_z = link * is_open, link * is_open_behind, link * (4 - is_open - is_open_behind)
        own = 0 - (below + above + along_z)
        mean, west = spread(0), load(ring, first + FIELDS + U)
        for i in range(1, nx + 1):
            x, cell = mesh.x[np.uint64(i)], FIELDS * i
            at, growth, share = first + cell, spread(x.growth), spread(x.share)
            u, beyond = load(ring, at + U), load(ring, at + FIELDS + U)
            east = u + beyond
            rate = 0.25 * (west * load(ring, at - FIELDS + U) - east * beyond)
            rate += load(pressure, p_first + i) - load(pressure, p_first + i + 1)
            rate = x.per_distance * rate + own * u
            rate += buoyancy_x * (load(ring, at + THETA) + load(ring, at + FIELDS + THETA))
            rate = _carried(
                rate,
                half_y * share,
                (load(ring, at + north + U), above, _blend(ring, at + V, FIELDS, growth)),
                (load(ring, at + south + U), below, _blend(ring, at + south + V, FIELDS, growth)),
            )
            rate = _carried(
                rate,
                half_z * share,
                (load(ring, at + front + U), to_front, _blend(ring, at + W, FIELDS, growth)),
                (load(ring, at + back + U), to_back, _blend(ring, at + back + W, FIELDS, growth)),
            )
            mean = _eliminate(factors, rows + cell + U, load(start, old + cell + U) + half_step * rate, mean)
            store(ring, new + cell + U, mean)
            west = east

        own, open_step = 0 - (face_below + face_above + along_z), y.is_open * half_step
        mean = west = spread(0)
        for i in range(1, nx + 1):
            cell = FIELDS * i
            at = first + cell
            v, upper, lower = load(ring, at + V), load(ring, at + north + V), load(ring, at + south + V)
            east = _blend(ring, at + U, north, growth_y)
            rate = west * load(ring, at - FIELDS + V) - east * load(ring, at + FIELDS + V)
            rate = mesh.x[np.uint64(i)].half_per_width * share_y * rate + own * v
            rate += per_dy * (load(pressure, p_first + i) - load(pressure, p_first + i + p_north))
            rate += buoyancy_y * (load(ring, at + THETA) + load(ring, at + north + THETA))
            rate = _carried(rate, 0.25 * per_dy, (upper, face_above, v + upper), (lower, face_below, v + lower))
            rate = _carried(
                rate,
                half_z * share_y,
                (load(ring, at + front + V), to_front, _blend(ring, at + W, north, growth_y)),
                (load(ring, at + back + V), to_back, _blend(ring, at + back + W, north, growth_y)),
            )
            mean = _eliminate(factors, rows + cell + V, load(start, old + cell + V) + open_step * rate, mean)
            store(ring, new + cell + V, mean)
            west = east

        own, open_step = 0 - (below + above + link + link), is_open * half_step
        mean = west = spread(0)
        for i in range(1, nx + 1):
            cell = FIELDS * i
            at = first + cell
            w, ahead, behind = load(ring, at + W), load(ring, at + front + W), load(ring, at + back + W)
            east = load(ring, at + U) + load(ring, at + front + U)
            rate = west * load(ring, at - FIELDS + W) - east * load(ring, at + FIELDS + W)
            rate = 0.5 * spread(mesh.x[np.uint64(i)].half_per_width) * rate + own * w
            rate += per_dz * (load(pressure, p_first + i) - _in_front(pressure, p_first + i, block, blocks, nx + 2))
            rate = _carried(
                rate,
                0.5 * half_y,
                (load(ring, at + north + W), above, load(ring, at + V) + load(ring, at + front + V)),
                (load(ring, at + south + W), below, load(ring, at + south + V) + load(ring, at + south + front + V)),
            )
            rate = _carried(rate, 0.5 * half_z, (ahead, link, w + ahead), (behind, link, w + behind))
            mean = _eliminate(factors, rows + cell + W, load(start, old + cell + W) + open_step * rate, mean)
            store(ring, new + cell + W, mean)
            west = east

        means = spread(0), spread(0), spread(0), load(start, old + pencil - FIELDS + THETA)
        for i in range(nx, 0, -1):
            row, at, place = rows + FIELDS * i, new + FIELDS * i, old + FIELDS * i
            means = (
                load(ring, at + U) + broadcast(factors, 3 * (row + U) + 2) * means[U],
                load(ring, at + V) + broadcast(factors, 3 * (row + V) + 2) * means[V],
                load(ring, at + W) + broadcast(factors, 3 * (row + W) + 2) * means[W],
                load(ring, at + THETA) + broadcast(factors, 3 * (row + THETA) + 2) * means[THETA],
            )
            store(ring, at + U, 2 * means[U] - load(start, place + U))
            store(ring, at + V, 2 * means[V] - load(start, place + V))
            store(ring, at + W, 2 * means[W] - load(start, place + W))
            store(ring, at + THETA, 2 * means[THETA] - load(start, place + THETA))


@inner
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
            first = to + row * blocks + block
            store(out, first, a + e)
            store(out, first + blocks, b + f)
            store(out, first + 2 * blocks, c + g)
            store(out, first + 3 * blocks, d + h)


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
    ring: Single,
    scratch: tuple[Single, Single],
) -> None:
    """Take slabs `first` to `last` through every stage with the old pressure, and transform their divergence.

    Each stage follows one slab behind the stage before, so that only the few slabs of the `ring` are needed, and stay
    in the cache. The slabs beyond the range that this takes are computed too, so that threads need not wait.
    """
    nx = len(mesh.x) - 2
    ny = len(mesh.y) - 2
    blocks = mesh.blocks
    count = len(STAGES)
    pencil = FIELDS * (nx + 2)
    slab, padded = blocks * pencil, (blocks + 2) * pencil
    for lead in range(first - count - 1, last + count + 1):
        # Level 0 is the state, and each stage makes the next.
        for level in range(count + 1):
            at = lead - level
            reach = count - level
            j = _wrapped(mesh, at)
            if not (first - 1 - reach <= at <= last + reach and 0 <= j <= ny + 1):
                continue
            here = padded * KEPT * level + pencil
            out = here + padded * (at % KEPT)
            if level == 0 or j == 0 or j == ny + 1:
                for k in range(slab):
                    store(ring, out + k, load(state, slab * j + k))
            else:
                before = here - padded * KEPT
                below, above = before + padded * ((at - 1) % KEPT), before + padded * ((at + 1) % KEPT)
                _stage(mesh, step, level - 1, j, state, pressure, ring, (below, out - padded * KEPT, above), out)
            for k in range(out, out + pencil):
                store(ring, k - pencil, predecessors(load(ring, k + slab - pencil)))
                store(ring, k + slab, successors(load(ring, k)))

        j = lead - count
        if j >= first:
            middle = padded * (KEPT * count + j % KEPT) + pencil
            south = padded * (KEPT * count + (j - 1) % KEPT) + pencil
            per_dy, per_dz = spread(mesh.y[j].per_width), spread(mesh.per_dz)
            for block in range(blocks):
                for i in range(1, nx + 1):
                    cell = block * pencil + FIELDS * i
                    at, to = middle + cell, slab * j + cell
                    u, v, w = load(ring, at + U), load(ring, at + V), load(ring, at + W)
                    divergence = mesh.x[np.uint64(i)].per_width * (u - load(ring, at - FIELDS + U))
                    divergence += per_dy * (v - load(ring, south + cell + V))
                    divergence += per_dz * (w - load(ring, at - pencil + W))
                    store(scratch[0], (i - 1) * blocks + block, divergence)
                    for field in range(FIELDS):
                        store(predicted, to + field, load(ring, at + field))
            _multiply(mesh.to_x_modes, ORIGIN, scratch[0], scratch[1], ORIGIN, nx, nx, blocks)
            _multiply(scratch[1], ORIGIN, mesh.to_z_modes, modes, (j - 1) * nx * blocks, nx, LANES * blocks, blocks)


@kernel
def solve_along(mesh: Metrics, per_pivot: Single, modes: Single, thread: int, threads: int) -> None:
    """Solve the pressure equations of one thread's modes, which are tridiagonal in y.

    Both arrays run over y, then the x modes, then the z modes.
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
        _multiply(modes, row * size * LANES, mesh.from_z_modes, scratch[1], ORIGIN, nx, LANES * blocks, blocks)
        _multiply(mesh.from_x_modes, ORIGIN, scratch[1], potential, north, nx, nx, blocks)
        if j < first:
            continue
        per_dy = spread(mesh.y[j].per_distance * mesh.y[j].is_open)
        for block in range(blocks):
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
                    open_per_dz * (_in_front(potential, middle + k, block, blocks, 1) - here),
                )
                store(state, cell + U, load(state, cell + U) - rises[U])
                store(state, cell + V, load(state, cell + V) - rises[V])
                store(state, cell + W, load(state, cell + W) - rises[W])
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
    ring: Single,
    scratch: tuple[Single, Single],
    arrivals: Indices,
    thread: int,
) -> None:
    """Do one thread's part of several steps, each from one of `states` into the other.

    The threads meet here, since waking one from Python takes a tenth as long as a step.
    """
    for index in range(count):
        state, predicted = states[index % 2], states[1 - index % 2]
        predict(mesh, step, first, last, state, pressure, predicted, modes, ring, scratch)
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
                u, v, w = load(state, cell + U), load(state, cell + V), load(state, cell + W)
                rate = mesh.x[np.uint64(i)].per_distance * maximum(u, 0 - u)
                rate += per_dy * maximum(v, 0 - v) + per_dz * maximum(w, 0 - w)
                largest = maximum(largest, rate)
                for field in range(FIELDS):
                    store(sums, total + field, load(sums, total + field) + weight * load(state, cell + field))
        store(courant, j, largest)

"""Steady flow in every sealed chamber, solved together with the solids and the radiation.

The air is a Boussinesq fluid on Taylor-Hood elements. A state is the temperatures, then u, v and the pressure.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from skfem import Basis, BilinearForm, ElementTriP1, ElementTriP2
from skfem.helpers import dot

from cfd.frame.conduction import TOLERANCE, Conduction, factored
from glazing import GRAVITY, Array, Gas

#: In the Jacobian alone, it stands on the pressure's empty diagonal. So it slows Newton's method, and moves no result.
PENALTY = 1e-7
MOST_FACTORISATIONS = 60
#: The march that tests a steady flow: its step and its length, in each chamber's buoyancy time.
TEST_STEP, TEST_TIME = 0.25, 90
#: No flow in a closed chamber is unstable below this Ra, on its longer side.
SURELY_STABLE = 500

_MASS = BilinearForm(lambda u, v, w: w.weight * u * v)
_CARRIED = BilinearForm(lambda u, v, w: dot(w.velocity, u.grad) * v)
_SLOPES = [BilinearForm(lambda u, v, _, axis=axis: u.grad[axis] * v) for axis in (0, 1)]


class Airs(NamedTuple):
    """Each chamber's air by its number: its mean rise and the span of its walls in K, and its size in m."""

    mean: Array
    span: Array
    size: Array

    @classmethod
    def of(cls, conduction: Conduction, rise: Array) -> Airs:
        mesh, area = conduction.mesh, conduction.basis.dx.sum(axis=1)
        airs = np.ones((3, mesh.chamber.max() + 1))
        for number in mesh.drawing.chambers:
            within = mesh.chamber == number
            values = rise[conduction.basis.element_dofs[:, within]]
            size = np.ptp(mesh.triangles.p[:, mesh.triangles.t[:, within].ravel()], axis=1).max()
            airs[:, number] = np.average(values[3:].mean(axis=0), weights=area[within]), np.ptp(values) + 1e-6, size
        return cls(*airs)


class Flow:
    def __init__(self, conduction: Conduction, airs: Airs) -> None:
        """Fill the conduction's sealed chambers with air that has its properties at each one's mean temperature."""
        self.conduction, self.airs = conduction, airs
        mesh, size = conduction.mesh, conduction.size
        self.gas = gas = Gas().at(conduction.cold + airs.mean)
        conduction.conductivity = np.where(mesh.is_air, gas.conductivity[mesh.chamber], conduction.conductivity)
        within = np.flatnonzero(mesh.is_air)
        self.basis = Basis(mesh.triangles, ElementTriP2(), intorder=5, elements=within)
        linear = Basis(mesh.triangles, ElementTriP1(), intorder=5, elements=within)
        self._chamber = chamber = mesh.chamber[within]
        of_node = np.zeros(size, dtype=np.intp)
        of_node[self.basis.element_dofs] = chamber
        of_node[conduction.facet_nodes[:, mesh.walls(mesh.is_air)[0]]] = 0
        #: The nodes off the walls, and the chamber of each.
        self.moving, self.chamber_of_moving = np.flatnonzero(of_node), of_node[of_node > 0]
        self.pick = sp.eye_array(size, format="csr")[self.moving]
        corners = np.unique(linear.element_dofs)
        self._parts = np.cumsum([size, len(self.moving), len(self.moving)])
        self.size = self._parts[-1] + len(corners)

        self._density, self._capacity = gas.density[chamber, None], (gas.density * gas.heat_capacity)[chamber, None]
        viscous = conduction.stiffness(gas.viscosity[mesh.chamber] * mesh.is_air)
        self._viscous = self.pick @ viscous @ self.pick.T
        self._lift = self.pick @ self._mass((gas.density * GRAVITY / gas.temperature)[chamber, None])
        self._neutral = self._lift.sum(axis=1) * airs.mean[self.chamber_of_moving]
        self._slopes = [sp.csr_array(form.assemble(self.basis, linear))[corners] @ self.pick.T for form in _SLOPES]
        areas = _MASS.assemble(linear, weight=np.ones_like(linear.dx) / gas.viscosity[chamber, None]).diagonal()
        self._penalty = sp.diags_array(-PENALTY * areas[corners])
        self.speed = np.sqrt(GRAVITY * airs.span / gas.temperature * airs.size)
        # Each chamber runs on its own clock. They meet only through the solids, so their steady flow is the same.
        rate = (self.speed / airs.size)[chamber, None]
        momentum = self.pick @ self._mass(self._density * rate) @ self.pick.T
        self.inertia = sp.block_diag([self._mass(self._capacity * rate), momentum, momentum, 0 * self._penalty], "csr")

    def _mass(self, weight: Array) -> sp.csr_array:
        return sp.csr_array(_MASS.assemble(self.basis, weight=weight * np.ones_like(self.basis.dx)))

    def split(self, state: Array) -> list[Array]:
        return np.split(state, self._parts)

    def fields(self, state: Array) -> Array:
        """Return the temperature, u and v at every node."""
        rise, u, v, _ = self.split(state)
        return np.array([rise, self.pick.T @ u, self.pick.T @ v])

    def state(self, fields: Array) -> Array:
        return np.concatenate([fields[0], *fields[1:, self.moving], np.zeros(self.size - self._parts[-1])])

    def _carried(self, state: Array) -> tuple[sp.csr_array, sp.csr_array]:
        """Return the matrices by which the flow carries heat, and momentum with its viscosity."""
        velocity = np.array([self.basis.interpolate(part) for part in self.fields(state)[1:]])
        heat, momentum = (
            sp.csr_array(_CARRIED.assemble(self.basis, velocity=velocity * factor))
            for factor in (self._capacity, self._density)
        )
        return heat, self.pick @ momentum @ self.pick.T + self._viscous

    def residual(self, state: Array) -> Array:
        (rise, u, v, pressure), (heat, momentum), (dx, dy) = self.split(state), self._carried(state), self._slopes
        return np.concatenate(
            [
                self.conduction.residual(rise) + heat @ rise,
                momentum @ u - dx.T @ pressure,
                momentum @ v - dy.T @ pressure - self._lift @ rise + self._neutral,
                -dx @ u - dy @ v,
            ]
        )

    def jacobian(self, state: Array) -> sp.csr_array:
        (heat, momentum), (dx, dy), fields = self._carried(state), self._slopes, self.fields(state)
        (tx, ty), *of_flow = (
            [self._mass(factor * slope) @ self.pick.T for slope in self.basis.interpolate(field).grad]
            for field, factor in zip(fields, (self._capacity, self._density, self._density), strict=True)
        )
        (ux, uy), (vx, vy) = ([self.pick @ part for part in pair] for pair in of_flow)
        rows = [
            [self.conduction.jacobian(fields[0]) + heat, tx, ty, None],
            [None, momentum + ux, uy, -dx.T],
            [-self._lift, vx, momentum + vy, -dy.T],
            [None, -dx, -dy, self._penalty],
        ]
        return sp.block_array(rows, format="csr")

    def _moved(self, step: Array) -> float:
        rise, u, v, _ = self.split(step)
        speeds = np.hypot(u, v) / self.speed[self.chamber_of_moving]
        return float(max(abs(rise / self.conduction.mesh.drawing.difference).max(), speeds.max(initial=0)))

    def steady(self, state: Array, time_step: float, marched: int = 0) -> Array:
        """Return the steady state that implicit steps lead to. After `marched` short ones, they grow to Newton's."""
        for count in range(MOST_FACTORISATIONS + 2 * marched):
            time_step = min(time_step, 1) if count < marched else time_step
            factors, before = factored(self.jacobian(state) + self.inertia / time_step), np.inf
            while (moved := self._moved(step := factors.solve(self.residual(state)))) < min(0.3, before / 3):
                state, before = state - step, moved
                if moved < TOLERANCE and time_step > 100:
                    return state
                if time_step <= 100 or moved > 0.02:
                    break
            is_stuck = before == np.inf
            time_step = (
                min(time_step, 16) / 4 if is_stuck else min(time_step * np.clip(0.2 / (before + 1e-9), 1, 10), 1e6)
            )
        raise ArithmeticError("no steady flow was found; it is likely to be unsteady")

    def convected(self, fields: Array, weight: Array) -> Array:
        """Return the heat that the flow takes from each triangle, weighted by a field."""
        rise, u, v, weight = map(self.basis.interpolate, (*fields, weight))
        taken = self._capacity * (u * rise.grad[0] + v * rise.grad[1]) * self.basis.dx
        # Each chamber's sum is 0 but for the mesh's error, which a constant in the weight would magnify.
        mean = np.bincount(self._chamber, weight.mean(axis=1)) / np.maximum(np.bincount(self._chamber), 1)
        weighted = (taken * (weight - mean[self._chamber, None])).sum(axis=1)
        return np.bincount(self.basis.tind, weighted, len(self.conduction.conductivity)).astype(float)

    def unstable_chambers(self, state: Array, seed: int = 0) -> list[int]:
        """Return the chambers in which a small random disturbance of the steady flow grows.

        It is marched by the trapezoidal rule, which at any step damps just what the equations damp.
        """
        inertia = 2 * self.inertia / TEST_STEP
        factors = factored(self.jacobian(state) + inertia)
        now = np.random.default_rng(seed).standard_normal(self.size) * (np.arange(self.size) < self._parts[0])
        may_grow = self.gas.rayleigh(self.airs.span, self.airs.size) > SURELY_STABLE
        sizes = []
        for count in range(round(TEST_TIME / TEST_STEP)):
            half_way = factors.solve(inertia @ now)
            # The first steps are Euler's, to kill the stiff modes, which that rule would keep for long.
            now = half_way if count < 6 else 2 * half_way - now
            _, u, v, _ = self.split(half_way)
            sizes.append(np.sqrt(np.bincount(self.chamber_of_moving, u * u + v * v, len(may_grow))) * may_grow)
            if len(sizes) > 30 and (not 1e-4 < sizes[-1].max() / (np.max(sizes[:30]) + 1e-300) < 1e4):
                break
        _, middle, last = (third.max(axis=0) for third in np.array_split(np.array(sizes), 3))
        # One chamber's growth reaches the others through the solids, but stays far smaller there.
        return np.flatnonzero((last > middle) & (last > 0.01 * last.max())).tolist()

    def stream_function(self, state: Array) -> Array:
        """Return the field, in m²/s, whose contours are the streamlines."""
        _, u, v = self.fields(state)
        dx, dy = (sp.csr_array(form.assemble(self.basis)) for form in _SLOPES)
        # Fitted to the velocity, since the walls of an island in a chamber have a value of their own.
        stiffness = self.conduction.stiffness(self.conduction.mesh.is_air + 1e-9)
        return np.asarray(factored(stiffness + 1e-12 * sp.eye_array(len(u))).solve(dy.T @ u - dx.T @ v))

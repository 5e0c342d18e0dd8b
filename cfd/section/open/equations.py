"""The steady flow and the temperatures of a section with an open layer, in FiPy's terms, by Newton's method.

∂ω/∂t + ∇·(u ω) = Pr ∇²ω + Ra Pr (∇θ × up) + ∇·(drag ∇ψ)
∂θ/∂t + ∇·(u θ) = ∇·(k ∇θ) + films and radiation
∇²ψ = -ω

The drag is vast on every face that touches a solid. ψ is then level on each body, at the value that makes the pressure
round it single-valued. Lengths are in widths of the open gap, and θ runs from 0 outdoors to 1 indoors.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import LinearOperator, gmres

from cfd.numerics.banded import BandedFactors
from cfd.numerics.fipy_setup import fipy
from cfd.numerics.grid import Axis, Grid
from cfd.section.exposure import Fluid
from cfd.section.open.layout import AMBIENT, INSULATION, STRIP, SectionGrid
from cfd.section.open.surfaces import Surfaces
from cfd.solvers.fipy.correcting import CorrectingSolver
from cfd.solvers.fipy.variables import StreamMesh, on_faces
from cfd.solvers.interface import DivergedError
from glazing import STEFAN_BOLTZMANN, Array

DRAG = 1e11
#: The strength of the source that holds the air beyond the window at its temperature.
HOLD = 1e8
#: The largest flow through a slot, in units of α, whose laminar jet comes to rest in the strip.
CALM_FLOW = 32.0
FOREVER, MOST_STEPS = 1e30, 80
#: A step that changes θ by more than this is taken again, shorter.
LARGEST_CHANGE = 0.4
#: For the test of stability: a step in buoyancy times, their number, and a solid's heat capacity over the gas's.
TEST_STEP, TEST_STEPS, SOLID_CAPACITY = 0.4, 250, 2000.0


def _pairs(values: NDArray[Any]) -> tuple[Array, Array]:
    """Return the values on the two sides of every face."""
    tall, wide = np.pad(values, ((1, 1), (0, 0)), "edge"), np.pad(values, ((0, 0), (1, 1)), "edge")
    return on_faces(tall[:-1], wide[:, :-1]), on_faces(tall[1:], wide[:, 1:])


class OpenSection(StreamMesh):
    """A state is ω, ψ and θ, indexed [variable, y, x]."""

    def __init__(
        self,
        layout: SectionGrid,
        surfaces: Surfaces,
        conductivity: Array,
        fluid: Fluid,
        length: float,
        airs: tuple[float, float],
    ) -> None:
        """Set up the equations. `length` is the open gap's width, and `airs` the outdoor and indoor kelvin."""
        super().__init__(Grid(Axis(layout.x / length), Axis((layout.y - layout.y[0]) / length)))
        self.layout, self.surfaces, self.fluid, self.length, self._airs = layout, surfaces, fluid, length, airs
        self._is_solid, mesh = ~layout.is_flowing, self.mesh
        self._volumes = np.outer(self.grid.y.widths, self.grid.x.widths).ravel()
        self._held = HOLD * (layout.holds == AMBIENT).ravel() * self._volumes
        self._forcing = fluid.rayleigh_per_kelvin * (airs[1] - airs[0]) * fluid.prandtl
        self.buoyancy_time = 1 / math.sqrt(max(abs(self._forcing), 100.0))
        self._variables = omega, psi, theta = [fipy.CellVariable(mesh=mesh, value=0.0, hasOld=True) for _ in range(3)]
        self._velocity, self._torque = (fipy.FaceVariable(mesh=mesh, rank=1, value=0.0) for _ in range(2))
        self._viscosity = fluid.prandtl * np.minimum(*_pairs(self._mixing()))
        self._to_vertices, self._to_flows, self._outflow = self._operators()

        # Central differences let Newton diverge in the jet from a slot into the room.
        central, diffusion = fipy.CentralDifferenceConvectionTerm, fipy.DiffusionTerm
        carried = (
            central(self._velocity, var=omega)
            if not self._held.any()
            else fipy.PowerLawConvectionTerm(self._velocity, var=omega)
        )
        drag = fipy.FaceVariable(mesh=mesh, value=DRAG * np.logical_or(*_pairs(self._is_solid)))
        pinned = fipy.CellVariable(mesh=mesh, value=DRAG * (layout.holds == INSULATION).ravel())
        vorticity = (
            diffusion(fipy.FaceVariable(mesh=mesh, value=self._viscosity), var=omega)
            - carried
            + central(self._torque, var=theta)
        )
        vorticity += diffusion(drag, var=psi) - fipy.ImplicitSourceTerm(pinned, var=psi)
        conduction = diffusion(fipy.FaceVariable(mesh=mesh, value=self._face_conductivity(conductivity)), var=theta)
        heat = conduction - central(self._velocity, var=theta)
        self._system = (
            (fipy.TransientTerm(var=omega) == vorticity)
            & (diffusion(1.0, var=psi) + fipy.ImplicitSourceTerm(1.0, var=omega))
            & (fipy.TransientTerm(var=theta) == heat)
        )

    def _mixing(self) -> Array:
        """Return each cell's viscosity over the gas's. A real jet mixes with the air beyond, where a laminar one would
        drive an eddy that never settles. Only the strip near its ends is changed, and only for a strong jet."""
        is_ambient = self.layout.holds == AMBIENT
        x, y = self.grid.x.centres, self.grid.y.centres[:, None]
        if not is_ambient.any():
            return np.ones(is_ambient.shape)
        slots, height = self.layout.window.solids[self.layout.layer].openings, self.grid.y.length
        slot = min(max(slots.top, slots.bottom) / self.length, 1)
        # Roughly the flow: by two orifices in series under half the buoyancy, or by the gap's friction alone.
        forcing = abs(self._forcing)
        flow = min(0.3 * slot * math.sqrt(forcing * height), forcing / self.fluid.prandtl / 12)
        distance = np.abs(x - x[(self.layout.holds == 2 * self.layout.layer).any(axis=0)].mean())
        near_ends = np.exp(-((np.minimum(y, height - y) / STRIP) ** 2) / 2)
        return 1 + max(flow / CALM_FLOW - 1, 0) * is_ambient * near_ends * distance / slot

    def _cell_sizes(self) -> list[Array]:
        """Return the sizes of the cells on the two sides of every face, across that face."""
        x = self.grid.x.widths
        y = self.grid.y.widths[:, None]
        horizontal = np.arange(self.mesh.numberOfFaces) < self.grid.size + len(x)
        return [np.where(horizontal, *pair) for pair in zip(_pairs(y + 0 * x), _pairs(x + 0 * y), strict=True)]

    def _face_conductivity(self, conductivity: Array) -> Array:
        """Return two half cells in series, over the gas's. A face with a film conducts nothing besides."""
        sizes = self._cell_sizes()
        holds = self.layout.holds
        low, high = _pairs(conductivity / self.fluid.conductivity)
        has_film = np.logical_or(*_pairs(holds == AMBIENT)) & np.logical_or(*_pairs(holds == 2 * self.layout.layer))
        return np.asarray(~has_film * (sizes[0] + sizes[1]) / (sizes[0] / low + sizes[1] / high))

    def kelvin(self, state: Array) -> Array:
        return np.asarray(self._airs[0] + (self._airs[1] - self._airs[0]) * state[2].ravel())

    def from_ambient(self, state: Array) -> float:
        """Return the heat that the gas takes from the strip of air, in W/m."""
        taken = self._held @ (float(self.layout.layer > 0) - state[2].ravel())
        return float(taken * self.fluid.conductivity * (self._airs[1] - self._airs[0]))

    def _operators(self) -> tuple[sp.csr_array, sp.csr_array, sp.csr_array]:
        """Return the matrices from ψ to its corners, from ψ to the faces' flows, and from those to a cell's outflow."""
        ny, nx = self.grid.shape
        jump_y, jump_x = (sp.diags_array([-1.0, 1.0], offsets=[0, 1], shape=(n, n + 1)) for n in (ny, nx))
        # A corner that touches a solid has the solid's ψ, so that no gas enters it.
        touching = sp.kron(abs(jump_y).T, abs(jump_x).T) @ sp.diags_array(1.0 * self._is_solid.ravel())
        count = touching.sum(axis=1)
        free = sp.diags_array(1.0 * (count == 0)) @ sp.kron(self._to_faces[1], self._to_faces[0])
        to_vertices = sp.csr_array(sp.diags_array(1 / np.maximum(count, 1)) @ touching + free)
        curl = sp.vstack([-sp.kron(sp.eye_array(ny + 1), jump_x), sp.kron(jump_y, sp.eye_array(nx + 1))])
        inside = sp.diags_array(1.0 * self.mesh.interiorFaces.value)
        outflow = sp.hstack([sp.kron(jump_y, sp.eye_array(nx)), sp.kron(sp.eye_array(ny), jump_x)], format="csr")
        return to_vertices, sp.csr_array(inside @ curl @ to_vertices), outflow

    def vertex_psi(self, psi: Array) -> Array:
        return np.asarray(self._to_vertices @ psi.ravel()).reshape(len(psi) + 1, -1)

    def _linearise_at(self, state: Array) -> None:
        for variable, values in zip(self._variables, state, strict=True):
            variable.value = values.ravel()
            variable.updateOld()
        inside = self.mesh.interiorFaces.value
        tilt = math.radians(self.layout.window.tilt_deg)
        self._velocity.value = inside * self.curl(self.vertex_psi(state[1]))
        self._torque.value = inside * self._forcing * np.array([[math.sin(tilt)], [math.cos(tilt)]])

    def _factors(self, matrix: Any, state: Array, on_heat: Array) -> BandedFactors:
        """Return the factors of Newton's matrix: FiPy's, which holds the velocity fixed, and that velocity's change."""
        low, high = _pairs(state[0])
        theta = np.mean(_pairs(state[2]), axis=0)
        omega = (low + high) / 2
        if self._held.any():
            speed = self._velocity.value.sum(axis=0)
            peclet = abs(speed) * np.mean(self._cell_sizes(), axis=0) / self._viscosity
            omega += np.sign(speed) * (low - high) / 2 * (1 - np.maximum(1 - 0.1 * peclet, 0) ** 4)
        of_omega, of_theta = (self._outflow @ sp.diags_array(carried) @ self._to_flows for carried in (omega, theta))
        # The insulation takes no part, and keeps its temperature.
        on_heat = on_heat + HOLD * (self.layout.holds == INSULATION).ravel() * self._volumes
        nothing = sp.csr_array(of_omega.shape)
        added = sp.block_array(
            [[nothing, of_omega, None], [None, nothing, None], [None, of_theta, sp.diags_array(on_heat)]]
        )
        return BandedFactors(matrix + added, self.grid.shape)

    def step(self, state: Array, duration: float = FOREVER, is_frozen: bool = False) -> Array:
        """Return the change by one linearised backward Euler step. A frozen one keeps the velocity that convects."""
        self._linearise_at(state)
        kelvin = self.kelvin(state)
        cells = state[2].size
        unit = self.fluid.conductivity

        def correction(matrix: Any, residual: Array) -> Array:
            residual[-cells:] += self.surfaces.gains(kelvin) / (unit * (self._airs[1] - self._airs[0]))
            residual[-cells:] += self._held * (float(self.layout.layer > 0) - state[2].ravel())
            factors = self._factors(
                matrix, state * (not is_frozen), self._held + self.surfaces.losses_per_kelvin(kelvin) / unit
            )

            def respond(rise: Array) -> Array:
                emission = 4 * STEFAN_BOLTZMANN * kelvin**3 * rise
                return factors.solve(np.pad(self.surfaces.reabsorbed(emission) / unit, (2 * cells, 0)))

            # The radiation that the cells pass to each other is too dense for the matrix.
            direct = factors.solve(residual)
            operator = LinearOperator((cells, cells), lambda rise: rise - respond(rise)[-cells:], dtype=float)
            return direct + respond(gmres(operator, direct[-cells:], rtol=1e-3, restart=30, maxiter=1)[0])

        self._system.solve(dt=duration, solver=CorrectingSolver(correction))
        return np.array([variable.value for variable in self._variables]).reshape(state.shape) - state

    def steady(self, state: Array, first_step: float) -> tuple[Array, float]:
        """Return the steady state, and the last change of θ. The steps lengthen from so many buoyancy times."""
        duration = first_step
        for _ in range(MOST_STEPS):
            change = self.step(state, duration * self.buoyancy_time)
            # The eddy in the strip of air is slow to settle, and carries no heat, so it counts for less.
            _, psi, theta = np.abs(change[:, ~np.isin(self.layout.holds, [INSULATION, AMBIENT])]).max(axis=1)
            size = float(max(theta, psi * self.buoyancy_time, 0.05 * abs(change[1]).max() * self.buoyancy_time))
            if not size < LARGEST_CHANGE:
                duration = min(duration, 100) / 4
                if duration < 1e-3:
                    break
                continue
            state = state + change
            state[2, [0, -1]] = state[2, [1, -2]]
            if size < 2e-3 and duration > 1e3:
                return state, size
            duration *= float(np.clip(0.2 / size, 0.7, 30))
        raise DivergedError(
            "no steady flow was found; it is likely to be unsteady, which is not simulated round an open layer"
        )

    def is_stable(self, state: Array) -> bool:
        """Return whether a small disturbance dies away, marched by the linearised equations at second order."""
        self._linearise_at(state)
        duration = TEST_STEP * self.buoyancy_time
        matrices = []

        def keep(matrix: Any, residual: Array) -> Array:
            matrices.append(matrix)
            return 0 * residual

        self._system.solve(dt=duration / 1.5, solver=CorrectingSolver(keep))
        stored = SOLID_CAPACITY * self._is_solid.ravel() * self._volumes / duration
        factors = self._factors(matrices[0], state, self._held + 1.5 * stored)
        masses = np.concatenate([self._volumes / duration, 0 * stored, self._volumes / duration + stored])
        noise = np.random.default_rng(0).standard_normal(self._volumes.size) * ~self._is_solid.ravel()
        before = now = np.concatenate([0 * noise, 0 * noise, noise])
        sizes = []
        for _ in range(TEST_STEPS):
            before, now = now, factors.solve(masses * (2 * now - 0.5 * before))
            sizes.append(float(self._volumes @ now[-len(noise) :] ** 2))
        middle, last = np.reshape(sizes, (5, -1))[[2, 4]].max(axis=1)
        return bool(last <= middle)

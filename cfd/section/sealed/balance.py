"""The energy balance of a whole section on one grid: solids, surface films, radiation and the gas in every gap.

Layers run from the hot side to the cold side. Each gap keeps its own grid along the height, and exchanges
heat with the solids through a conservative mapping. Heat flows are in W for each metre of the window's width.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import LinearOperator, SuperLU, gmres, splu

from cfd.section.exposure import Fluid
from cfd.section.sealed.ends import Ends
from cfd.section.sealed.radiation import SurfaceRadiation
from cfd.section.sealed.stack import Scale, Stack, mirrored
from cfd.section.sealed.unknowns import Unknowns
from cfd.solvers.flow import Flow, Walls
from cfd.solvers.interface import GapSolver
from glazing import STEFAN_BOLTZMANN, Array


class Balance:
    """The heat balance of every one of a stack's `Unknowns`, whose temperatures are in K."""

    def __init__(self, stack: Stack, solvers: Sequence[GapSolver], scales: Sequence[Scale], level: int) -> None:
        self.stack = stack
        self.scales = scales
        self._solvers = solvers
        self._grids = [solver.flow.grid for solver in solvers]
        self.unknowns = unknowns = Unknowns(stack, self._grids, level)
        self.y = unknowns.y
        #: For each gap, the matrix from the unknowns to its boundary faces: hot wall, cold wall, then end walls.
        self._to_gap = [unknowns.to_boundary(g, unknowns.gas_y[g], scale.is_turned) for g, scale in enumerate(scales)]
        self._conduction = unknowns.conduction
        self._film, self._air, self._sources = np.zeros((3, unknowns.size))
        exposure = np.ones(unknowns.size)
        lit = np.ones(self.y.n)
        self.ends = Ends(stack, unknowns, stack.edges, level) if stack.edges else None
        if self.ends:
            self._conduction = self._conduction + self.ends.conductance
            self._sources -= self.ends.from_hot_air * stack.difference
            exposure[np.array(unknowns.exposed)] = self.ends.exposure
            lit = self.ends.visible
        for nodes, source in zip(unknowns.nodes, unknowns.sun, strict=True):
            self._sources[nodes] += lit * source
        #: The sun that the solids absorb, in W for each m² of the stack.
        self.absorbed = stack.absorbed * self.y.mean(lit)
        for face, side in zip(unknowns.exposed, (stack.hot, stack.cold), strict=True):
            self._film[face] = side.film * self.y.widths * exposure[face]
            self._air[face] = side.temperature
        self._radiation = SurfaceRadiation(stack, unknowns, exposure, level)
        self._factors: SuperLU | None = None

    def set_lids(self, temperature: Array, gap: int, theta: Array) -> None:
        """Set the temperatures of a gap's end walls from their θ, indexed [end, x]."""
        offset, difference, is_turned = self.scales[gap]
        temperature[mirrored(self.unknowns.lids[gap], is_turned)] = offset + difference * theta

    def walls(self, temperature: Array, gap: int) -> Walls:
        """Return θ on the boundary of a gap, for its solver."""
        rows = self._grids[gap].y.n
        theta = (self._to_gap[gap] @ temperature - self.scales[gap].offset) / self.scales[gap].difference
        lids = theta[2 * rows :].reshape(2, -1) if self.stack.fixed_lids else None
        return Walls(theta[:rows], theta[rows : 2 * rows], lids)

    def _wall_cells(self, gap: int) -> tuple[NDArray[np.intp], Array]:
        """Return the cell beside each boundary face, and the face's area over their distance."""
        grid = self._grids[gap]
        index = np.arange(grid.size).reshape(grid.shape)
        cells = [index[:, 0], index[:, -1]]
        shapes = [grid.y.widths / grid.x.distances[side] for side in (0, -1)]
        if self.stack.fixed_lids:
            cells += [index[0], index[-1]]
            shapes += [grid.x.widths / grid.y.distances[side] for side in (0, -1)]
        return np.concatenate(cells), np.concatenate(shapes)

    def _stiffness(self, emission_slope: Array, flows: Sequence[Flow], fluids: Sequence[Fluid]) -> sp.csr_array:
        """Return the linearised balance over solids and gas, with the flow frozen and the irradiation left out."""
        count = len(flows) + 1
        blocks: list[list[sp.csr_array | None]] = [[None] * count for _ in range(count)]
        solids = self._conduction + sp.diags_array(self._film + self._radiation.emitting_area * emission_slope)
        for g, (flow, fluid) in enumerate(zip(flows, fluids, strict=True)):
            cells, shape = self._wall_cells(g)
            conductance = fluid.conductivity * shape
            link = sp.csr_array((conductance, (cells, np.arange(len(cells)))), shape=(flow.grid.size, len(cells)))
            volumes = np.outer(flow.grid.y.widths, flow.grid.x.widths).ravel()
            solids = solids + self._to_gap[g].T @ sp.diags_array(conductance) @ self._to_gap[g]
            coupling = -link @ self._to_gap[g]
            blocks[g + 1][0] = coupling
            blocks[0][g + 1] = coupling.T
            transport = self._solvers[g].heat_transport(flow)
            blocks[g + 1][g + 1] = sp.diags_array(-fluid.conductivity * volumes) @ transport
        blocks[0][0] = solids
        return sp.block_array(blocks, format="csr")

    def correction(
        self, temperature: Array, flows: Sequence[Flow], fluids: Sequence[Fluid], refresh: bool
    ) -> tuple[Array, list[Array]]:
        """Return the change of the unknowns, and of each gap's θ, that closes the balance with these flows frozen."""
        excess = temperature - self.stack.cold.temperature
        residual = self._sources + self._film * (self._air - temperature) - self._conduction @ excess
        residual += self._radiation.gain(temperature)
        for g, (flow, fluid, scale) in enumerate(zip(flows, fluids, self.scales, strict=True)):
            cells, shape = self._wall_cells(g)
            jump = self._to_gap[g] @ temperature - scale.offset - scale.difference * flow.theta.ravel()[cells]
            residual -= self._to_gap[g].T @ (fluid.conductivity * shape * jump)

        if refresh or self._factors is None:
            self._slope = 4 * STEFAN_BOLTZMANN * temperature**3
            # No pivoting, which keeps the fill of the symmetric ordering.
            self._factors = splu(
                self._stiffness(self._slope, flows, fluids).tocsc(),
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0.0,
                options={"SymmetricMode": True},
            )
        factors = self._factors
        size = self.unknowns.size

        def respond(heat: Array) -> Array:
            return np.asarray(factors.solve(np.pad(heat, (0, factors.shape[0] - size))))

        def less_reirradiation(heat: Array) -> Array:
            return heat - self._radiation.reabsorbed(self._slope * respond(heat)[:size])

        # The factors leave out the irradiation, which is dense, so GMRES adds it.
        operator = LinearOperator((size, size), less_reirradiation, dtype=float)
        change = respond(gmres(operator, residual, rtol=1e-4, restart=60, maxiter=2)[0])
        parts = np.split(change, np.cumsum([size, *(flow.grid.size for flow in flows)])[:-1])
        return parts[0], [
            part.reshape(flow.grid.shape) / scale.difference
            for part, flow, scale in zip(parts[1:], flows, self.scales, strict=True)
        ]

    def face_fluxes(self, temperature: Array) -> list[Array]:
        """Return the heat flux towards the cold side, in W/m², along the hot and along the cold exposed face."""
        by_films = (self._film * (self._air - temperature))[np.array(self.unknowns.exposed)] / self.y.widths
        into_hot, into_cold = by_films + self._radiation.exposed_gains(temperature)
        return [into_hot, -into_cold]

    def radiant_fluxes(self, temperature: Array) -> Array:
        """Return the mean radiant flux that leaves each gap's hot wall, in W/m²."""
        walls = zip(self._radiation.wall_losses(temperature), self.scales, strict=True)
        return np.array([second if scale.is_turned else first for (first, second), scale in walls])

    def totals(self, temperature: Array) -> Array:
        """Return the heat that enters from the hot side and that leaves to the cold, frames included, in W/m²."""
        glass = np.array([self.y.mean(flux) for flux in self.face_fluxes(temperature)])
        return glass + (self.ends.flows(temperature).sum(axis=1) / self.y.length if self.ends else 0)

    def imbalance(self, entering: float, leaving: float) -> float:
        """Return the heat that is unaccounted for, as a share of the heat that passes."""
        return (entering + self.absorbed - leaving) / max(abs(entering), self.absorbed)

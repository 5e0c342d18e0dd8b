"""The energy balance of a whole section on one grid: solids, surface films, radiation and the gas in every gap.

Layers run from the hot side to the cold side. Each gap keeps its own grid along the height, and exchanges
heat with the solids through a conservative mapping. Heat flows are in W for each metre of the window's width.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import LinearOperator, SuperLU, gmres, splu

from cfd.numerics.grid import Axis, overlap_matrix
from cfd.solvers.flow import Flow, Walls
from cfd.solvers.interface import GapSolver
from cfd.window.ends import Ends, solid_faces
from cfd.window.radiosity import Enclosures
from cfd.window.solids import Solids
from cfd.window.stack import Fluid, Scale, Sheet, Stack
from glazing import STEFAN_BOLTZMANN, Array

#: Radiation patches along a wall, for each unit of grid level.
PATCHES_PER_LEVEL = 25


class Balance:
    """Unknowns are temperatures in K: at the nodes of each solid, faces included, then on each gap's lids."""

    def __init__(self, stack: Stack, solvers: Sequence[GapSolver], scales: Sequence[Scale], level: int) -> None:
        self.stack, self.scales, self._solvers = stack, scales, solvers
        self._grids, self._fixed_lids = [solver.flow.grid for solver in solvers], stack.fixed_lids
        own_faces = [grid.y.faces * width for grid, width in zip(self._grids, stack.widths, strict=True)]
        finest = max(own_faces, key=len, default=np.linspace(0, stack.height, (30 if stack.edges else 4) * level + 1))
        self.y = Axis(solid_faces(stack.edges, finest, level) if stack.edges else finest)
        solids = Solids(stack.solids, self.y, level)
        self.nodes, self.size, self._conduction = solids.nodes, solids.size, solids.conduction
        self._lids = []
        for grid in self._grids:
            self._lids.append(self.size + np.arange(2 * grid.x.n if self._fixed_lids else 0))
            self.size += len(self._lids[-1])
        self._set_up_boundaries(solids, level)
        #: For each gap, the matrix from the unknowns to its boundary faces: hot wall, cold wall, then lids.
        self._to_gap = [self._to_boundary(g, faces, scales[g].sense) for g, faces in enumerate(own_faces)]
        self._set_up_radiation(level)
        self._factors: SuperLU | None = None

    def _set_up_boundaries(self, solids: Solids, level: int) -> None:
        """Add the films, the sun, and the frame and spacer at both ends."""
        stack, size = self.stack, self.size
        self._conduction.resize((size, size))
        self._film, self._air, self._sources = np.zeros((3, size))
        #: The share of its film and its radiation that each unknown has. A frame covers some, and shelters others.
        self._exposure, self.ends, lit = np.ones(size), None, np.ones(self.y.n)
        if stack.edges:
            across = [grid.x.faces * width for grid, width in zip(self._grids, stack.widths, strict=True)]
            self.ends = Ends(stack, self.y, self.nodes, self._lids, across, size, level)
            self._conduction += self.ends.conductance
            self._sources -= self.ends.from_hot_air * stack.difference
            self._exposure[self.nodes[0][0]], self._exposure[self.nodes[-1][-1]] = self.ends.exposure
            lit = self.ends.visible
        for nodes, source in zip(self.nodes, solids.sun, strict=True):
            self._sources[nodes] += lit * source
        #: The sun that the solids absorb, in W for each m² of the stack.
        self.absorbed = stack.absorbed * self.y.mean(lit)
        for face, side in ((self.nodes[0][0], stack.hot), (self.nodes[-1][-1], stack.cold)):
            self._film[face], self._air[face] = side.film * self.y.widths * self._exposure[face], side.temperature

    def _pick(self, nodes: NDArray[np.intp]) -> sp.csr_array:
        return sp.csr_array((np.ones(len(nodes)), (np.arange(len(nodes)), nodes)), shape=(len(nodes), self.size))

    def _lid_nodes(self, gap: int, sense: int) -> NDArray[np.intp]:
        return self._lids[gap].reshape(2, -1)[:, ::sense].ravel()

    def _to_boundary(self, gap: int, faces: Array, sense: int = 1) -> sp.csr_array:
        means = overlap_matrix(self.y.faces, faces)
        walls = [means @ self._pick(face) for face in (self.nodes[gap][-1], self.nodes[gap + 1][0])]
        return sp.vstack([*walls[::sense], self._pick(self._lid_nodes(gap, sense))], format="csr")

    def _set_up_radiation(self, level: int) -> None:
        stack = self.stack
        stride = math.ceil(self.y.n / (level * PATCHES_PER_LEVEL))
        edges = np.interp(np.linspace(0, self.y.n, math.ceil(self.y.n / stride) + 1), range(self.y.n + 1), self.y.faces)
        means = overlap_matrix(self.y.faces, edges)
        sheets, gaps = [solid.sheet for solid in stack.solids], list(range(len(stack.widths)))
        if stack.lid_emissivity is None:
            sheets, gaps = [Sheet(sheets[0].front, sheets[-1].back, 0.0)], []
        across = [self._grids[g].x.faces * stack.widths[g] for g in gaps]
        self.enclosures = Enclosures(sheets, across, edges, stack.lid_emissivity or 0.0)
        exposed = [means @ self._pick(face) for face in (self.nodes[0][0], self.nodes[-1][-1])]
        self._to_patches = sp.vstack([exposed[0], *(self._to_boundary(g, edges) for g in gaps), exposed[1]], "csr")
        self._absorb = sp.csr_array(
            sp.diags_array(self._exposure)
            @ self._to_patches.T
            @ sp.diags_array(self.enclosures.emissivity * self.enclosures.areas)
        )
        self._emitting_area = self._absorb.sum(axis=1)
        self._patch_edges = edges

    def _emission(self, temperature: Array | float) -> Array:
        """Return the black-body emission above the cold side's, so that round-off spares a small difference."""
        t, cold = np.asarray(temperature), self.stack.cold.temperature
        return STEFAN_BOLTZMANN * (t - cold) * (t + cold) * (t**2 + cold**2)

    def _exchange(self, temperature: Array) -> tuple[Array, Array]:
        surroundings = float(self._emission(self.stack.hot.temperature)), 0.0
        return self.enclosures.exchange(self._to_patches @ self._emission(temperature), surroundings)

    def first_guess(self, faces: Array) -> Array:
        """Return the unknowns from a temperature, or a profile along the height, for each solid's faces."""
        temperature = np.empty(self.size)
        for s, nodes in enumerate(self.nodes):
            share = np.linspace(0, 1, len(nodes))[:, None]
            temperature[nodes] = (1 - share) * faces[2 * s] + share * faces[2 * s + 1]
        return temperature

    def set_lids(self, temperature: Array, gap: int, theta: Array) -> None:
        offset, difference, sense = self.scales[gap]
        temperature[self._lid_nodes(gap, sense)] = offset + difference * theta.ravel()

    def faces(self, temperature: Array) -> Array:
        """Return the temperature along every face of every solid."""
        return np.concatenate([temperature[nodes[[0, -1]]] for nodes in self.nodes])

    def mean_faces(self, temperature: Array) -> Array:
        return self.faces(temperature) @ self.y.widths / self.stack.height

    def walls(self, temperature: Array, gap: int) -> Walls:
        rows = self._grids[gap].y.n
        theta = (self._to_gap[gap] @ temperature - self.scales[gap].offset) / self.scales[gap].difference
        lids = theta[2 * rows :].reshape(2, -1) if self._fixed_lids else None
        return Walls(theta[:rows], theta[rows : 2 * rows], lids)

    def _wall_cells(self, gap: int) -> tuple[NDArray[np.intp], Array]:
        """Return the cell beside each boundary face, and the face's area over their distance."""
        grid = self._grids[gap]
        index = np.arange(grid.size).reshape(grid.shape)
        cells = [index[:, 0], index[:, -1]]
        shapes = [grid.y.widths / grid.x.distances[side] for side in (0, -1)]
        if self._fixed_lids:
            cells += [index[0], index[-1]]
            shapes += [grid.x.widths / grid.y.distances[side] for side in (0, -1)]
        return np.concatenate(cells), np.concatenate(shapes)

    def _stiffness(self, emission_slope: Array, flows: Sequence[Flow], fluids: Sequence[Fluid]) -> sp.csr_array:
        """Return the linearised balance over solids and gas, with the flow frozen and the irradiation left out."""
        count = len(flows) + 1
        blocks: list[list[sp.csr_array | None]] = [[None] * count for _ in range(count)]
        solids = self._conduction + sp.diags_array(self._film + self._emitting_area * emission_slope)
        for g, (flow, fluid) in enumerate(zip(flows, fluids, strict=True)):
            cells, shape = self._wall_cells(g)
            conductance = fluid.conductivity * shape
            link = sp.csr_array((conductance, (cells, np.arange(len(cells)))), shape=(flow.grid.size, len(cells)))
            volumes = np.outer(flow.grid.y.widths, flow.grid.x.widths).ravel()
            solids = solids + self._to_gap[g].T @ sp.diags_array(conductance) @ self._to_gap[g]
            coupling = -link @ self._to_gap[g]
            blocks[g + 1][0], blocks[0][g + 1] = coupling, coupling.T
            transport = self._solvers[g].heat_transport(flow)
            blocks[g + 1][g + 1] = sp.diags_array(-fluid.conductivity * volumes) @ transport
        blocks[0][0] = solids
        return sp.block_array(blocks, format="csr")

    def correction(
        self, temperature: Array, flows: Sequence[Flow], fluids: Sequence[Fluid], refresh: bool
    ) -> tuple[Array, list[Array]]:
        """The change of the unknowns, and of each gap's θ, that closes the balance if the flows stay as they are."""
        excess = temperature - self.stack.cold.temperature
        residual = self._sources + self._film * (self._air - temperature) - self._conduction @ excess
        residual += self._absorb @ self._exchange(temperature)[0] - self._emitting_area * self._emission(temperature)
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
        factors, size = self._factors, self.size

        def respond(heat: Array) -> Array:
            return np.asarray(factors.solve(np.pad(heat, (0, factors.shape[0] - size))))

        def less_reirradiation(heat: Array) -> Array:
            emission = self._to_patches @ (self._slope * respond(heat)[:size])
            return np.asarray(heat - self._absorb @ self.enclosures.exchange(emission, (0.0, 0.0))[0])

        operator = LinearOperator((size, size), less_reirradiation, dtype=float)
        change = respond(gmres(operator, residual, rtol=1e-4, restart=60, maxiter=2)[0])
        parts = np.split(change, np.cumsum([size, *(flow.grid.size for flow in flows)])[:-1])
        return parts[0], [
            part.reshape(flow.grid.shape) / scale.difference
            for part, flow, scale in zip(parts[1:], flows, self.scales, strict=True)
        ]

    def fluxes(self, temperature: Array) -> tuple[Array, Array, list[float]]:
        """Return the flux along the hot and the cold exposed face, and each gap's mean radiant flux, in W/m²."""
        irradiation, radiosity = self._exchange(temperature)
        net, rows = radiosity - irradiation, self.enclosures.rows
        spread = overlap_matrix(self._patch_edges, self.y.faces)
        exposed = []
        for sign, face, patches in ((1, self.nodes[0][0], slice(rows)), (-1, self.nodes[-1][-1], slice(-rows, None))):
            film = self._film[face] * (self._air[face] - temperature[face]) / self.y.widths
            exposed.append(sign * (film - spread @ net[patches]))
            if self.ends:
                # Near a frame the face's own radiation changes within a patch.
                own = irradiation[patches][0] - self._emission(temperature[face])
                even = spread @ (irradiation[patches] - (self._to_patches @ self._emission(temperature))[patches])
                exposed[-1] += sign * self.enclosures.emissivity[patches][0] * (self._exposure[face] * own - even)
        radiant, first, radiates = [], rows, self.stack.lid_emissivity is not None
        for grid, scale in zip(self._grids, self.scales, strict=True):
            span = slice(first, first + rows) if scale.sense > 0 else slice(first + rows, first + 2 * rows)
            radiant.append(float(net[span] @ self.enclosures.areas[span]) / self.y.length if radiates else 0.0)
            first += 2 * rows + 2 * grid.x.n
        return exposed[0], exposed[1], radiant

    def totals(self, temperature: Array) -> Array:
        """Return the heat that enters from the hot side and that leaves to the cold, frames included, in W/m²."""
        glass = np.array([self.y.mean(flux) for flux in self.fluxes(temperature)[:2]])
        return glass + (self.ends.flows(temperature).sum(axis=1) / self.y.length if self.ends else 0)

    def imbalance(self, entering: float, leaving: float) -> float:
        """Return the heat that is unaccounted for, as a share of the heat that passes."""
        return (entering + self.absorbed - leaving) / max(abs(entering), self.absorbed)

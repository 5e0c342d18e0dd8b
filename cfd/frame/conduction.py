"""The heat balance of a mesh by quadratic finite elements: conduction, surface films and radiation.

Temperatures are rises above the outside air, in K. Heat flows are in W for each metre of the frame.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse.linalg import splu
from skfem import Basis, ElementTriP2
from skfem.models.poisson import laplace

from cfd.frame.mesh import Indices, Mesh
from cfd.numerics.radiosity import Radiosity
from cfd.numerics.view_factors import shaded_view_factors
from glazing import STEFAN_BOLTZMANN, Array

#: Stands for a resistance of 0, in m² K/W.
LEAST_RESISTANCE = 1e-9
#: The integrals over a unit facet of its two ends' and its middle's shape functions, and of their products.
_FACET_MEANS = np.array([1, 1, 4]) / 6
_FACET_PRODUCTS = np.array([[4, -1, 2], [-1, 4, 2], [2, 2, 16]]) / 30
#: A solution is settled when a step moves it by less than this share of the airs' difference.
TOLERANCE = 1e-7
MOST_STEPS, STEPS_OF_RULE = 60, 15


def factored(matrix: sp.sparray) -> Any:
    """Return the LU factors of a matrix of symmetric pattern. Without pivoting they have a fraction of the fill."""
    return splu(sp.csc_array(matrix), "MMD_AT_PLUS_A", 0.0, relax=1, panel_size=2, options={"SymmetricMode": True})


class Conduction:
    """With `has_radiating_chambers`, the walls of each sealed chamber exchange radiation through it."""

    def __init__(self, mesh: Mesh, has_radiating_chambers: bool = False) -> None:
        self.mesh, self._has_radiating_chambers = mesh, has_radiating_chambers
        self.basis = Basis(mesh.triangles, ElementTriP2(), intorder=2)
        self._unit = laplace.elemental(self.basis)
        # Right angles leave half of the couplings at round-off, and factors without them take a third of the time.
        self._unit.data[abs(self._unit.data) < 1e-11] = 0
        drawing, facets = mesh.drawing, mesh.triangles.facets
        self.cold, self.size = drawing.air("outside"), self.basis.N
        #: Of each facet: its two ends, then its middle.
        self.facet_nodes: Indices = np.vstack([facets, self.basis.facet_dofs])
        rows = np.tile(np.arange(facets.shape[1]), 3)
        #: From the nodes' values to the facets' means.
        self.means = sp.csr_array((np.repeat(_FACET_MEANS, facets.shape[1]), (rows, self.facet_nodes.ravel())))
        airs = [(1 / max(b.resistance, LEAST_RESISTANCE), b.temperature - self.cold) for b in drawing.boundaries]
        coefficient, self.air = np.array([*airs, (0, 0)])[mesh.boundary].T
        #: Each facet's conductance to its air.
        self.film = coefficient * mesh.lengths
        exposed = np.flatnonzero(mesh.boundary >= 0)
        nodes = self.facet_nodes[:, exposed]
        places = np.repeat(nodes, 3, axis=0).ravel(), np.tile(nodes, (3, 1)).ravel()
        products = np.outer(_FACET_PRODUCTS, self.film[exposed]).ravel()
        self._films = sp.csr_array((products, places), shape=(self.size, self.size))
        self._from_air = self.means.T @ (self.film * self.air)
        self.conductivity = mesh.by_triangle([region.fill.conductivity for region in drawing.regions])

    def stiffness(self, conductivity: NDArray) -> sp.csr_array:
        """Return the conduction matrix of triangles with these conductivities."""
        values = (self._unit.data.reshape(-1, len(conductivity)) * conductivity).ravel()
        return sp.csr_array((values, tuple(self._unit.indices)), shape=(self.size, self.size))

    @property
    def conductivity(self) -> Array:
        """Each triangle's, in W/(m K)."""
        return self._conductivity

    @conductivity.setter
    def conductivity(self, values: Array) -> None:
        self._conductivity = values
        #: Conduction and films, without radiation.
        self.matrix = self.stiffness(values) + self._films

    def gradient_products(self, one: Array, other: Array) -> Array:
        """Return the integral over each triangle of the product of two fields' gradients."""
        rows, columns = self._unit.indices
        # Differences from a corner keep their digits in a chamber that is nearly of one temperature.
        one, other = (v[at].reshape(36, -1) - v[self.mesh.triangles.t[0]] for v, at in ((one, rows), (other, columns)))
        return np.asarray((self._unit.data.reshape(36, -1) * one * other).sum(axis=0))

    def _radiators(self) -> Iterator[tuple[Indices, Array, Any, int]]:
        """Yield each enclosure's facets, its surroundings' rise, its matrix of net loss, and its chamber."""
        mesh = self.mesh
        kinds = np.array([*(boundary.radiation or "" for boundary in mesh.drawing.boundaries), ""])[mesh.boundary]
        facets = np.flatnonzero(kinds == "open")
        yield facets, self.air[facets], sp.diags_array(mesh.emissivity(facets, mesh.triangles.f2t[0, facets])), 0
        if "enclosure" in kinds:
            outline, (start, end), _ = mesh.walls(np.ones(len(mesh.region), dtype=bool))
            sees = kinds[outline] == "enclosure"
            facets, views = outline[sees], shaded_view_factors(end, start)[np.ix_(sees, sees)]
            # Across the outline the two airs' enclosures do not see each other.
            views *= self.air[facets] == self.air[facets, None]
            emissivity = mesh.emissivity(facets, mesh.triangles.f2t[0, facets])
            yield facets, self.air[facets], Radiosity([(slice(None), views)], emissivity).net_loss(), 0
        for number, fill in mesh.drawing.chambers.items() if self._has_radiating_chambers else ():
            if fill.cavity:
                facets, ends, emissivity = mesh.walls(mesh.chamber == number)
                views = shaded_view_factors(*ends)
                views[np.diag_indices_from(views)] += 1 - views.sum(axis=1)
                yield facets, np.zeros(len(facets)), Radiosity([(slice(None), views)], emissivity).net_loss(), number

    @cached_property
    def radiation(self) -> tuple[Indices, Array, sp.csr_array, Indices]:
        """Every radiating facet, the rise of its surroundings, the matrix from emission to heat, and its chamber."""
        facets, surroundings, losses, chambers = zip(*self._radiators(), strict=True)
        every = np.concatenate(facets)
        loss = sp.diags_array(self.mesh.lengths[every]) @ sp.block_diag([sp.coo_array(part) for part in losses], "csr")
        return every, np.concatenate(surroundings), sp.csr_array(loss), np.repeat(chambers, list(map(len, facets)))

    def radiated(self, rise: Array) -> Array:
        """Return what each facet of `radiation` loses."""
        facets, surroundings, loss, _ = self.radiation
        kelvin = self.cold + (self.means @ rise)[facets]
        return np.asarray(loss @ (STEFAN_BOLTZMANN * (kelvin**4 - (self.cold + surroundings) ** 4)))

    def residual(self, rise: Array) -> Array:
        radiated = np.bincount(self.radiation[0], self.radiated(rise), len(self.air))
        return np.asarray(self.matrix @ rise - self._from_air + self.means.T @ radiated)

    def jacobian(self, rise: Array) -> sp.csr_array:
        facets, _, loss, _ = self.radiation
        means = self.means[facets]
        slopes = sp.diags_array(4 * STEFAN_BOLTZMANN * (self.cold + means @ rise) ** 3)
        return sp.csr_array(self.matrix + means.T @ (loss @ (slopes @ means)))

    def heat_from_air(self, rise: Array) -> Array:
        """Return what each facet takes from its air and its surroundings."""
        facets, _, _, chambers = self.radiation
        radiated = np.bincount(facets, self.radiated(rise) * (chambers == 0), len(self.air))
        return np.asarray(self.film * (self.air - self.means @ rise) - radiated)

    def solve(self, start: Array | None = None, conductivity_at: Callable[[Array], Array] | None = None) -> Array:
        """Return the nodes' steady temperatures. `conductivity_at` lets the triangles' conductivity follow them."""
        difference = self.mesh.drawing.difference
        rise = np.full(self.size, difference / 2) if start is None else start
        factors, before = None, np.inf
        for count in range(MOST_STEPS):
            if conductivity_at and count <= STEPS_OF_RULE:
                # A rule can leap between two directions of flow for ever; it then ends half-way.
                wanted = conductivity_at(rise)
                self.conductivity = wanted if count < STEPS_OF_RULE else (wanted + self.conductivity) / 2
            factors = factors or factored(self.jacobian(rise))
            step = factors.solve(self.residual(rise))
            rise, moved = rise - step, abs(step / difference).max()
            if moved < TOLERANCE:
                return rise
            factors, before = factors if moved < before / 2 else None, moved
        raise ArithmeticError("the temperatures did not settle")

    def from_coarser(self, coarse: Conduction) -> sp.csr_array:
        """Return the matrix that carries a field over from the mesh that this one refines."""
        parent = np.empty(self.size, dtype=np.intp)
        parent[self.basis.element_dofs] = np.arange(len(self.conductivity)) % len(coarse.conductivity)
        local = coarse.basis.mapping.invF(self.basis.doflocs[:, :, None], parent)[:, :, 0]
        weights = np.concatenate([coarse.basis.elem.lbasis(local, index)[0] for index in range(6)])
        places = np.tile(np.arange(self.size), 6), coarse.basis.element_dofs[:, parent].ravel()
        return sp.csr_array((weights, places), shape=(self.size, coarse.size))

"""What is read off a solved mesh: its heat flows, its cavities' walls and each chamber's equivalent conductivity."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp

from cfd.fields import TriangleFields
from cfd.frame.conduction import Conduction
from cfd.frame.mesh import Indices, Mesh
from glazing import Array
from glazing.frames.drawing import Hollows
from glazing.frames.infill import EDGE_OF_GLASS_MM, Infill


class Walls:
    """The walls of some groups of triangles, each of which the standards take as one rectangle."""

    def __init__(self, conduction: Conduction, group: Indices, numbers: list[int]) -> None:
        mesh, area = conduction.mesh, conduction.basis.dx.sum(axis=1)
        self._cold, means, sizes, emissivities, vented = conduction.cold, [], [], [], []
        for number in numbers:
            facets, (start, end), emissivity = mesh.walls(within := group == number)
            # A slanted wall counts for two sides, each by its projection.
            step = end - start
            weights = np.maximum([-step.imag, step.imag, step.real, -step.real], 0)
            weights /= weights.sum(axis=1, keepdims=True)
            means.append(sp.csr_array(weights) @ conduction.means[facets])
            emissivities.append(weights @ emissivity)
            width = np.sqrt(area[within].sum() * np.ptp(start.real) / np.ptp(start.imag))
            sizes.append((width, area[within].sum() / width))
            vented.append(mesh.drawing.regions[mesh.region[within][0]].fill.cavity == "slightly-ventilated")
        self._means = sp.vstack(means or [sp.csr_array((0, conduction.size))], format="csr")
        width, height = np.reshape(sizes, (-1, 2)).T
        is_jamb = mesh.drawing.position == "jamb"
        self._hollows = Hollows(width, height, width, np.reshape(emissivities, (-1, 4)).T, np.array(vented), is_jamb)

    def at(self, rise: Array) -> Hollows:
        return self._hollows._replace(temperatures=self._cold + (self._means @ rise).reshape(-1, 4).T)


def _shares(mesh: Mesh, infill: Infill) -> tuple[Array, Array]:
    """Return the share of each facet that counts for the frame's U, and for that of the edge of the glass."""
    tags = np.array([*(boundary.tag or "" for boundary in mesh.drawing.boundaries), ""])[mesh.boundary]
    if "frame" in tags:
        return 1.0 * (tags == "frame"), 1.0 * (tags == "edge")
    low, high = np.sort(1e3 * mesh.points[mesh.triangles.facets].imag, axis=0) + np.array([[-1e-6], [1e-6]])
    frame, with_edge = (
        np.clip(
            (np.minimum(high, infill.sight_lines[1] + reach) - np.maximum(low, infill.sight_lines[0] - reach)), 0, None
        )
        / (high - low)
        for reach in (1e-5, EDGE_OF_GLASS_MM)
    )
    return frame, with_edge - frame


def whole_section(conduction: Conduction, rise: Array, infill: Infill) -> dict[str, float]:
    """Return L2D, the U-values, the coldest inside point's rise, and the heat that is not accounted for."""
    mesh, heat = conduction.mesh, conduction.heat_from_air(rise) / conduction.mesh.drawing.difference
    is_inside = np.array([*(b.side == "inside" for b in mesh.drawing.boundaries), False])[mesh.boundary]
    l2d = float(heat[is_inside].sum())
    values = {"l2d": l2d, "u_frame": 1e3 * (l2d - infill.panel_loss) / infill.frame_width}
    if infill.basis == "glazing":
        frame, edge = (1e3 * float((heat * share)[is_inside].sum()) for share in _shares(mesh, infill))
        values |= {"u_frame": frame / infill.frame_width} | ({"u_edge": edge / infill.edge_width} if edge else {})
    coldest = float(rise[conduction.facet_nodes[:, is_inside]].min())
    return values | {"coldest": coldest, "imbalance": abs(float(heat.sum()) / l2d)}


def chambers(conduction: Conduction, rise: Array, as_solids: Array, by_flow: Array | float = 0.0) -> Array:
    """Return by each chamber's number its equivalent conductivity, the part without radiation, and ∂L2D/∂conductivity.

    `as_solids` is the field with solids in the chambers. By reciprocity, the heat that a chamber takes from its walls,
    weighted by that field, is all that L2D feels of it; the equivalent solid takes the same. Between two even walls
    that is the usual heat flow times depth, over breadth and difference. `by_flow` is each triangle's convected part.
    """
    chamber, count = conduction.mesh.chamber, conduction.mesh.chamber.max() + 1
    products = conduction.gradient_products(rise, as_solids)
    carried, unit = np.bincount(chamber, conduction.conductivity * products + by_flow), np.bincount(chamber, products)
    facets, _, _, of_facet = conduction.radiation
    radiated = np.bincount(of_facet, conduction.radiated(rise) * (conduction.means @ as_solids)[facets], count)
    slope = np.bincount(chamber, conduction.gradient_products(as_solids, as_solids))
    return np.vstack([[carried + radiated, carried] / (unit + 1e-300), slope / conduction.mesh.drawing.difference**2])


def fields_of(conduction: Conduction, rise: Array, **more: Array) -> TriangleFields:
    """Return the temperature in K and these fields at the corners, and each triangle's conduction in W/m²."""
    mesh, corners = conduction.mesh, conduction.mesh.triangles.nvertices
    flux = -conduction.conductivity * conduction.basis.interpolate(rise).grad.mean(axis=2)
    at_corners = {name: values[:corners] for name, values in ({"temperature": conduction.cold + rise} | more).items()}
    in_cells = {"heat_flux": flux.T, "conductivity": conduction.conductivity, "region": mesh.region}
    return TriangleFields(mesh.triangles.p.T, mesh.triangles.t.T, at_corners, in_cells | {"chamber": mesh.chamber})

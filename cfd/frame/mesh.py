"""Triangles that follow a drawing, with what lies in each and along each edge."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from skfem import MeshTri

from cfd.cases import Resolution
from glazing import Array, InputError
from glazing.frames import shapes
from glazing.frames.drawing import USUAL_EMISSIVITY, FrameDrawing, Path

Indices = NDArray[np.intp]
#: The longest edge along a cavity's wall on the coarsest of the three meshes, in mm. The finest has a quarter of it.
#: At `standard` it is about one and a half boundary layers, whose thickness hardly changes with a chamber's size.
WALL_EDGE_MM: dict[Resolution, float] = {"draft": 6.0, "standard": 4.0, "fine": 2.5}
#: Of the coarsest mesh. The finest has 16 times as many.
MOST_TRIANGLES = 20_000
SMALLEST_ANGLE_DEG = 24


@dataclass(frozen=True, eq=False)
class Mesh:
    drawing: FrameDrawing
    #: In m.
    triangles: MeshTri
    #: For each triangle, the index of its region.
    region: Indices
    #: For each facet, the index of its boundary and of its finish; -1 where it has none.
    boundary: Indices
    finish: Indices

    def by_triangle(self, values: Sequence[float] | NDArray) -> NDArray:
        """Return for each triangle its region's value."""
        return np.asarray(values)[self.region]

    @cached_property
    def chamber(self) -> Indices:
        return self.by_triangle([region.chamber for region in self.drawing.regions])

    @cached_property
    def is_air(self) -> NDArray[np.bool_]:
        return self.by_triangle([bool(region.fill.cavity) for region in self.drawing.regions])

    @cached_property
    def points(self) -> NDArray[np.complex128]:
        return np.asarray([1, 1j] @ self.triangles.p)

    @cached_property
    def lengths(self) -> Array:
        return np.asarray(abs(np.diff(self.points[self.triangles.facets], axis=0)[0]))

    def walls(self, is_within: NDArray[np.bool_]) -> tuple[Indices, NDArray[np.complex128], Array]:
        """Return the facets round these triangles, their ends with the triangles on the left, and their emissivity."""
        sides = self.triangles.f2t
        within = np.append(is_within, False)[sides]
        facets = np.flatnonzero(within[0] != within[1])
        ours, behind = np.where(within[0, facets], sides[:, facets], sides[::-1, facets])
        ends = self.points[self.triangles.facets[:, facets]]
        centres = self.points[self.triangles.t[:, ours]].mean(axis=0)
        is_left = ((centres - ends[0]) / (ends[1] - ends[0])).imag > 0
        return facets, np.where(is_left, ends, ends[::-1]), self.emissivity(facets, behind)

    def emissivity(self, facets: Indices, behind: Indices) -> Array:
        """Return that of each facet: its finish's, or that of the triangle behind it. -1 is no triangle."""
        solids = np.append(self.by_triangle([r.fill.emissivity for r in self.drawing.regions]), USUAL_EMISSIVITY)
        finishes = np.array([*(emissivity for _, emissivity in self.drawing.finishes), np.nan])
        return np.where(self.finish[facets] < 0, solids[behind], finishes[self.finish[facets]])

    def refined(self) -> Mesh:
        """Return the mesh with each triangle cut in four. Its first points are these, then these facets' middles."""
        fine, corners = self.triangles.refined(), self.triangles.nvertices
        low, high = np.sort(fine.facets, axis=0)
        inherited = (np.where(low < corners, part[high - corners], -1) for part in (self.boundary, self.finish))
        return Mesh(self.drawing, fine, np.tile(self.region, 4), *inherited)


def _edges(drawing: FrameDrawing, wall_edge: float) -> tuple[Array, Indices]:
    """Return the points and the edges that the triangles must keep: short along cavities, and longer elsewhere."""
    rings = [(shapes.closed(ring), region) for region in drawing.regions for ring in region.rings]
    paths = [boundary.path for boundary in drawing.boundaries]
    longest: dict[tuple, float] = {}
    for line, (_, region) in zip(shapes.snapped([r for r, _ in rings] + paths, shapes.ROUND_OFF), rings, strict=False):
        size = wall_edge * (1 if region.fill.cavity else 2)
        for ends in itertools.pairwise(map(tuple, line.tolist())):
            edge = tuple(sorted(ends))
            longest[edge] = min(size, longest.get(edge, size))
    pieces = []
    for (start, end), size in longest.items():
        points = np.linspace(start, end, 1 + math.ceil(math.dist(start, end) / size - 1e-9))
        pieces.append(np.stack([points[:-1], points[1:]], axis=1))
    points, edges = np.unique(np.concatenate(pieces).reshape(-1, 2), axis=0, return_inverse=True)
    return points, edges.reshape(-1, 2)


def _triangulate(points: Array, edges: Indices, wall_edge: float) -> tuple[Array, Indices]:
    import pythoncdt as cdt

    mesh: Any = cdt.Triangulation(cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.TRY_RESOLVE, 0.0)
    mesh.insert_vertices(np.ascontiguousarray(points))
    mesh.insert_edges(np.ascontiguousarray(edges, dtype=np.uintc))
    beyond = mesh.collect_outer_triangles()
    # Triangles beside a very short edge stay slender, or a foil would be filled with tiny ones.
    for criterion, threshold in (
        (cdt.RefinementCriterion.LARGEST_AREA, 2 * wall_edge**2),
        (cdt.RefinementCriterion.SMALLEST_ANGLE, math.radians(SMALLEST_ANGLE_DEG)),
    ):
        mesh.refine_triangles(MOST_TRIANGLES, criterion, threshold, beyond, wall_edge / 8)
    mesh.finalize_triangulation(beyond)
    vertices = mesh.vertices_array()
    return np.array([vertices["x"], vertices["y"]]), mesh.triangles_array()["vertices"].T.astype(np.intp)


def _on_paths(middles: NDArray, paths: Sequence[Path]) -> Indices:
    found = np.full(len(middles), -1)
    tree = shapely.STRtree([shapely.LineString(path) for path in paths])
    facet, path = tree.query(middles, "dwithin", 10 * shapes.ROUND_OFF)
    found[facet] = path
    return found


def mesh_of(drawing: FrameDrawing, resolution: Resolution) -> Mesh:
    """Return the coarsest mesh of a cleaned drawing. Raises `InputError` if it would be too large."""
    wall_edge = WALL_EDGE_MM[resolution]
    regions = [shapes.shape(region) for region in drawing.regions]
    points, edges = _edges(drawing, wall_edge)
    count = max(len(points), sum(region.area for region in regions) / (2 * wall_edge**2))
    if count <= MOST_TRIANGLES:
        points, corners = _triangulate(points, edges, wall_edge)
        count = corners.shape[1]
    if count > MOST_TRIANGLES:
        raise InputError(
            f"the mesh would have over {16 * MOST_TRIANGLES:,} triangles, which is the limit; use resolution draft, or"
            " leave small details out of the drawing"
        )
    triangles = MeshTri(np.ascontiguousarray(points / 1e3), np.ascontiguousarray(corners))
    centres, middles = (shapely.points(points[:, part].mean(axis=1).T) for part in (triangles.t, triangles.facets))
    region = np.full(len(centres), -1)
    within, found = shapely.STRtree(centres).query(regions, "intersects")
    region[found] = within
    if (lost := region < 0).any():
        region[lost] = shapely.STRtree(regions).nearest(centres[lost])
    boundary = _on_paths(middles, [boundary.path for boundary in drawing.boundaries])
    boundary[triangles.f2t[1] >= 0] = -1
    return Mesh(drawing, triangles, region, boundary, _on_paths(middles, [path for path, _ in drawing.finishes]))

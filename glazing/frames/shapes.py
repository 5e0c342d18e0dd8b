"""Between regions and Shapely's polygons, and making lines that nearly meet do so."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from glazing.basics import Array
from glazing.frames.drawing import Region, as_path

#: Points that are nearer than this, in mm, differ by round-off.
ROUND_OFF = 1e-6


def shape(region: Region) -> shapely.Polygon:
    return shapely.Polygon(region.polygon, region.holes)


def closed(ring: ArrayLike) -> Array:
    points = np.asarray(ring, dtype=float)
    return np.vstack([points, points[:1]])


def polygons(geometry: Any) -> list[shapely.Polygon]:
    """Return the polygons in any geometry, without its points and lines."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if isinstance(part, shapely.Polygon) and part.area > 0]


def redrawn(region: Region, geometry: Any) -> list[Region]:
    """Return a region like this one for each polygon of the geometry."""
    return [
        replace(
            region,
            polygon=as_path(part.exterior.coords[:-1]),
            holes=tuple(as_path(hole.coords[:-1]) for hole in part.interiors),
        )
        for part in polygons(geometry)
    ]


def faces(lines: Iterable[ArrayLike]) -> list[shapely.Polygon]:
    """Return the areas that these lines enclose."""
    strings = [shapely.LineString(line) for line in map(np.asarray, lines) if len(line) > 1]
    return polygons(shapely.polygonize(shapely.get_parts(shapely.union_all(strings))))


def thickness(polygon: shapely.Polygon) -> float:
    """Return twice the area over the perimeter, which for a thin strip is its thickness."""
    return float(2 * polygon.area / polygon.length)


def snapped(lines: Sequence[ArrayLike], tolerance: float) -> list[Array]:
    """Return the lines with near points merged into the earlier one, and each point put into every edge it is on."""
    arrays = [np.asarray(line, dtype=float).reshape(-1, 2) for line in lines]
    points = np.concatenate(arrays)
    dots = shapely.points(points)
    leader = np.arange(len(points))
    first, second = shapely.STRtree(dots).query(dots, "dwithin", tolerance)
    for one, other in sorted(zip(first[first < second].tolist(), second[first < second].tolist(), strict=True)):
        if leader[one] == one and leader[other] == other:
            leader[other] = one
    kept = np.unique(leader)
    tree, result = shapely.STRtree(dots[kept]), []
    for line in np.split(leader, np.cumsum([len(array) for array in arrays])[:-1]):
        line = line[np.diff(line, prepend=-1) != 0]
        start, end = points[line[:-1]], points[line[1:]]
        edge, near = tree.query(shapely.linestrings(np.stack([start, end], axis=1)), "dwithin", tolerance)
        near, step = kept[near], (end - start)[edge]
        share = ((points[near] - start[edge]) * step).sum(axis=1) / (step * step).sum(axis=1)
        is_between = (share > 0) & (share < 1) & (near != line[edge]) & (near != line[edge + 1])
        order = np.argsort(np.concatenate([np.arange(len(line)), (edge + share)[is_between]]), kind="stable")
        result.append(points[np.concatenate([line, near[is_between]])[order]])
    return result

"""Splitting a cavity where it narrows, as the standards do."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import ArrayLike

from glazing.basics import Array
from glazing.frames import shapes
from glazing.frames.drawing import FrameDrawing

#: The cosine by which a cut may lean from the normal of a wall.
_LEAN = 0.02
#: A cut that ends this near to a corner, in mm, ends on it.
_CORNER = 0.1


def _cuts(cavity: shapely.Polygon, widest: float) -> list[Array]:
    """Return the lines across the cavity that start at a jutting corner, and are the shortest in their place."""
    oriented = shapely.orient_polygons(cavity)
    rings = [np.array(ring.coords[:-1]) @ [1, 1j] for ring in (oriented.exterior, *oriented.interiors)]
    corner = np.concatenate(rings)
    ahead, behind = (np.concatenate([np.roll(ring, shift) for ring in rings]) - corner for shift in (-1, 1))

    def is_square(index: ArrayLike, direction: Array) -> Array:
        """Return whether neither wall of a corner leans towards a cut that leaves it in this direction."""
        return np.maximum(*((direction / wall[index] * abs(wall[index])).real for wall in (ahead, behind))) <= _LEAN

    found = []
    inside = cavity.buffer(10 * shapes.ROUND_OFF)
    for index in np.flatnonzero((ahead / -behind).imag < -1e-6):
        length = abs(ahead)
        along = np.clip(((corner[index] - corner) / ahead).real, 0, 1) * length
        is_corner = along < _CORNER
        chord = corner + np.where(is_corner, 0, along / length) * ahead - corner[index]
        near = np.flatnonzero(
            (abs(chord) <= widest) & (abs(chord) > _CORNER / 10) & (is_corner | (along < length - _CORNER))
        )
        direction = chord[near] / abs(chord[near])
        near = near[is_square(index, direction) & (~is_corner[near] | is_square(near, -direction))]
        for end in corner[index] + chord[near]:
            line = np.array([[corner[index].real, corner[index].imag], [end.real, end.imag]])
            if inside.covers(shapely.LineString(line)) and cavity.contains(shapely.Point(line.mean(axis=0))):
                found.append(line)
    kept: list[shapely.LineString] = []
    for line in sorted(map(shapely.LineString, found), key=lambda line: line.length):
        if not shapely.dwithin(line.centroid, kept, _CORNER).any() and not shapely.crosses(line, kept).any():
            kept.append(line)
    return [np.array(line.coords) for line in kept]


def _parts(cavity: shapely.Polygon, widest: float, with_slots: bool) -> list[shapely.Polygon]:
    if not (cuts := _cuts(cavity, widest)):
        return [cavity]
    rings = [ring.coords for ring in (cavity.exterior, *cavity.interiors)]
    pieces = [
        piece
        for piece in shapes.faces(shapes.snapped([*rings, *cuts], shapes.ROUND_OFF))
        if cavity.contains(shapely.point_on_surface(piece))
    ]
    wide = [piece for piece in pieces if not piece.buffer(-widest / 2).is_empty]
    own = []
    for narrow in shapes.polygons(shapely.union_all([piece for piece in pieces if piece not in wide])):
        mouths = [(k, length) for k, piece in enumerate(wide) if (length := narrow.intersection(piece).length)]
        is_slot = with_slots and narrow.length > 6 * widest
        if len(mouths) == 1 and not is_slot:
            wide[mouths[0][0]] |= narrow
        else:
            own.append(narrow)
    return [*wide, *own]


def split(drawing: FrameDrawing, widest: float, with_slots: bool) -> FrameDrawing:
    """Return a drawing whose cavities are cut at every throat up to `widest` mm. A long throat is a cavity itself.

    With `with_slots`, so is a dead end that is as narrow, and about twice as long.
    """
    regions = [
        part
        for region in drawing.regions
        for part in (
            shapes.redrawn(region, _parts(shapes.shape(region), widest, with_slots)) if region.fill.cavity else [region]
        )
    ]
    return replace(drawing, regions=tuple(regions))

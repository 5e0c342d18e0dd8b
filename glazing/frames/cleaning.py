"""From a drawing as people make it to one whose regions fill its outline exactly; or to the place of its fault."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NoReturn

import numpy as np
import shapely
from numpy.typing import ArrayLike

from glazing.basics import InputError
from glazing.frames import shapes
from glazing.frames.drawing import (
    MOST_POINTS,
    MOST_REGIONS,
    SEALED,
    Boundary,
    DrawingError,
    FrameDrawing,
    Path,
    Region,
    Side,
    as_path,
    place,
)

#: In mm. Lines this near are taken to meet, unless a solid is nearly as thin.
SNAP = 0.05
#: In mm: a narrower slit in the outline is more likely a slip than meant; and no frame is outside these sizes.
CRACK, SIZES = 0.5, (2.0, 3000.0)


def _inner_point(geometry: shapely.Geometry) -> ArrayLike:
    return shapely.get_coordinates(shapely.point_on_surface(geometry))


class _Cleaning:
    def __init__(self, drawing: FrameDrawing) -> None:
        self.drawing = drawing
        self.rings = [shapes.closed(ring) for region in drawing.regions for ring in region.rings]
        self.paths = [boundary.path for boundary in drawing.boundaries if boundary.path]
        self.notes: list[str] = []

    def refuse(self, message: str, point: ArrayLike) -> NoReturn:
        raise DrawingError(message.replace("{here}", place(point)), point, [*self.rings, *self.paths])

    def called(self, index: int) -> str:
        return f"region {index + 1} ({self.drawing.regions[index].fill.name})"

    def tolerance(self) -> float:
        """Check each region on its own, and return how near lines must be to meet."""
        points = np.concatenate([*self.rings, *self.paths])
        if len(points) > MOST_POINTS or len(self.drawing.regions) > MOST_REGIONS:
            raise InputError(f"the drawing is over the limit of {MOST_POINTS:,} points and {MOST_REGIONS:,} regions")
        if not SIZES[0] <= (size := np.ptp(np.concatenate(self.rings), axis=0).max()) <= SIZES[1]:
            raise InputError(
                f"the drawing is {size:g} mm across, but must be {SIZES[0]:g} to {SIZES[1]:g}. Is it in mm?"
            )
        thinnest = np.inf
        for index, region in enumerate(self.drawing.regions):
            if min(len(set(ring)) for ring in region.rings) < 3:
                self.refuse(f"{self.called(index)} has a ring of under three points, at {{here}}", region.polygon[0])
            drawn = shapes.shape(region)
            parts = shapes.polygons(shapely.make_valid(drawn))
            # A ring that only touches itself, as where a hole is reached through a slit, keeps its area.
            if not parts or abs(sum(part.area for part in parts) - drawn.area) > 1e-3 * drawn.area:
                reason, *numbers = re.split(r"[\[\]]", shapely.is_valid_reason(drawn))
                point = [float(number) for number in numbers[0].split()] if numbers else region.polygon[0]
                self.refuse(f"{self.called(index)} is no simple area: {reason.lower()} at {{here}}", point)
            if not region.fill.cavity:
                thinnest = min(thinnest, shapes.thickness(drawn))
        return float(np.clip(0.4 * thinnest, 0.002, SNAP))

    def partition(self, rings: list[np.ndarray]) -> list[Region]:
        """Return regions that share the area out: a sliver goes to a neighbour, and a void becomes a cavity."""
        regions, its_rings = list(self.drawing.regions), iter(rings)
        drawn = []
        for region in regions:
            outer, *holes = (next(its_rings) for _ in region.rings)
            outline = shapely.Polygon(outer, [hole for hole in holes if len(hole) > 3]) if len(outer) > 3 else None
            drawn.append(shapely.make_valid(outline or shapely.Polygon()))
        faces, tree = shapes.faces(rings), shapely.STRtree(drawn)
        owned: dict[int, list[shapely.Polygon]] = {}
        voids = []
        for face in faces:
            owners = sorted(tree.query(shapely.point_on_surface(face), "within").tolist())
            is_sliver = shapes.thickness(face) < SNAP
            if len(owners) > 1 and not is_sliver:
                both = " and ".join(map(self.called, owners[:2]))
                self.refuse(f"{both} overlap by {face.area:.3g} mm² at {{here}}", _inner_point(face))
            if not owners and is_sliver:
                # The poorest conductor, so that it bridges no heat.
                owners = [min(tree.query(face, "intersects").tolist(), key=lambda k: regions[k].fill.conductivity)]
            elif not owners:
                voids.append(place(_inner_point(face)))
                owners, regions = [len(regions)], [*regions, Region(SEALED, ())]
            owned.setdefault(owners[0], []).append(face)
        if voids:
            more = f" and {len(voids) - 20} more" * (len(voids) > 20)
            self.notes.append(f"each enclosed void is taken as a sealed cavity: at {', '.join(voids[:20])}{more}")
        if lost := [index for index in range(len(drawn)) if index not in owned]:
            self.notes.append(f"{', '.join(map(self.called, lost))}: so thin that it is left out")
        return [new for k in sorted(owned) for new in shapes.redrawn(regions[k], shapely.union_all(owned[k]))]

    def outline(self, regions: list[Region]) -> shapely.Polygon:
        whole = shapely.union_all([shapes.shape(region) for region in regions])
        parts = sorted(shapes.polygons(whole), key=lambda part: -part.area)
        if len(parts) > 1:
            gap = shapely.shortest_line(parts[1], parts[0])
            self.refuse(f"the drawing is in {len(parts)} pieces, {gap.length:.3g} mm apart at {{here}}", gap.coords[0])
        return parts[0]

    def side(self, outline: shapely.Polygon, side: Side) -> Path:
        """Return the outline from its lowest point to its highest, on one side."""
        points = np.array(shapely.orient_polygons(outline, exterior_cw=side == "outside").exterior.coords[:-1])
        outwards = points[:, 0] * (-1 if side == "outside" else 1)
        low, high = (
            int(np.where(abs(points[:, 1] - y) < SNAP, outwards, -np.inf).argmax())
            for y in (outline.bounds[1], outline.bounds[3])
        )
        path = np.roll(points, -low, axis=0)[: (high - low) % len(points) + 1]
        self.notes.append(f"the {side} boundary is taken along the outline from {place(path[0])} to {place(path[-1])}")
        return as_path(path)

    def boundaries(self, outline: shapely.Polygon, paths: Iterator[np.ndarray]) -> Iterator[Boundary]:
        rim = outline.exterior.buffer(shapes.ROUND_OFF)
        taken: dict[frozenset, int] = {}
        shapely.prepare(rim)
        for number, boundary in enumerate(self.drawing.boundaries, 1):
            path = as_path(next(paths)) if boundary.path else self.side(outline, boundary.side)
            if len(path) < 2 and not boundary.radiation:
                self.refuse(f"boundary {number} has no length, at {{here}}", path[0])
            for ends in itertools.pairwise(path):
                middle = np.mean(ends, axis=0)
                if not rim.covers(shapely.LineString(ends)):
                    points = np.linspace(*ends, 33)
                    distances = shapely.distance(shapely.points(points), outline.exterior)
                    off = f"boundary {number} ({boundary.side}) is {distances.max():.3g} mm off the outline at {{here}}"
                    self.refuse(off, points[distances.argmax()])
                if (other := taken.setdefault(frozenset(ends), number)) != number:
                    self.refuse(f"boundaries {other} and {number} overlap at {{here}}", middle)
            if len(path) > 1:
                yield replace(boundary, path=path)


def _numbered(regions: list[Region]) -> tuple[Region, ...]:
    """Return the regions with the number of each cavity's chamber."""
    chambers = [
        (chamber, kind)
        for kind in {region.fill.cavity for region in regions} - {None}
        for chamber in shapes.polygons(shapely.union_all([shapes.shape(r) for r in regions if r.fill.cavity == kind]))
    ]
    chambers.sort(key=lambda pair: np.round(pair[0].centroid.coords[0], 3).tolist())
    tree = shapely.STRtree([chamber for chamber, _ in chambers])
    return tuple(
        replace(region, chamber=1 + int(tree.query(shapely.point_on_surface(shapes.shape(region)), "within")[0]))
        if region.fill.cavity
        else region
        for region in regions
    )


def _require_airs(drawing: FrameDrawing) -> None:
    for side in ("outside", "inside"):
        if len({boundary.temperature for boundary in drawing.boundaries if boundary.side == side}) != 1:
            raise InputError(
                f"L2D needs one air on each side: give the {side} a boundary, or several of one temperature"
            )
    if abs(drawing.difference) < 0.01:
        raise InputError("the inside and the outside have one temperature, so no heat flows")


def _doubts(drawing: FrameDrawing, outline: shapely.Polygon) -> Iterator[str]:
    mitre = {"join_style": "mitre", "mitre_limit": 10}
    cracks = shapes.polygons(outline.buffer(CRACK / 2, **mitre).buffer(-CRACK / 2, **mitre) - outline.buffer(1e-3))
    for crack in [crack for crack in cracks if crack.length > 8 * CRACK][:3]:
        yield f"the outline has a slit under {CRACK:g} mm wide at {place(_inner_point(crack))}; no heat crosses it"
    outside, inside = (
        np.array(shapely.MultiLineString([b.path for b in drawing.boundaries if b.side == side]).centroid.coords[0])
        for side in ("outside", "inside")
    )
    if abs(inside - outside)[1] > 2 * abs(inside - outside)[0]:
        yield "the inside lies above or below the outside, but the rules take heat along x and gravity along −y"


def cleaned(drawing: FrameDrawing) -> tuple[FrameDrawing, list[str], list[str]]:
    """Return a drawing that can be meshed, with what was assumed and what looks like a slip."""
    _require_airs(drawing)
    cleaning = _Cleaning(drawing)
    finishes = [path for path, _ in drawing.finishes]
    lines = shapes.snapped([*cleaning.rings, *finishes, *cleaning.paths], cleaning.tolerance())
    regions = cleaning.partition(lines[: len(cleaning.rings)])
    outline, rest = cleaning.outline(regions), iter(lines[len(cleaning.rings) :])
    moved = [(as_path(next(rest)), emissivity) for _, emissivity in drawing.finishes]
    drawing = replace(
        drawing,
        regions=_numbered(regions),
        finishes=tuple(finish for finish in moved if len(finish[0]) > 1),
        boundaries=tuple(cleaning.boundaries(outline, rest)),
    )
    _require_airs(drawing)
    return drawing, cleaning.notes, list(_doubts(drawing, outline))

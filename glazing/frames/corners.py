"""ISO 10077-2's larger surface resistance in a frame's inner corners."""

from __future__ import annotations

import itertools
from dataclasses import replace

import shapely

from glazing.frames import shapes
from glazing.frames.drawing import FrameDrawing, as_path

#: In m² K/W, and the farthest that it reaches from a corner, in mm.
CORNER_RESISTANCE, CORNER_MM = 0.20, 30.0


def with_corners(drawing: FrameDrawing) -> FrameDrawing:
    """Return a cleaned drawing with that resistance wherever a step shades the inside face, at 45° from its edge."""
    inside = [boundary for boundary in drawing.boundaries if boundary.side == "inside"]
    points = [point for boundary in inside for point in boundary.path]
    back = min(x for x, _ in points) - 2 * CORNER_MM
    # Just under 45°, so that a chamfer is not its own shade.
    slant = CORNER_MM * (1 + 1e-3)
    shade = shapely.union_all(
        [
            shapely.Polygon(
                [
                    (x, y),
                    (x - slant, y + CORNER_MM),
                    (back, y + CORNER_MM),
                    (back, y - CORNER_MM),
                    (x - slant, y - CORNER_MM),
                ]
            )
            for x, y in points
        ]
    )
    boundaries = [boundary for boundary in drawing.boundaries if boundary.side != "inside"]
    for boundary in inside:
        line = shapely.LineString(boundary.path)
        # An end next to a corner moves onto it, or the mesh would get a needless tiny edge.
        cuts = [part.coords for part in shapely.get_parts(line & shade) if part.length]
        path = shapes.snapped([boundary.path, *cuts], 0.05)[0] if cuts else boundary.path
        runs: list[tuple[bool, list]] = []
        for start, end in itertools.pairwise(as_path(path)):
            is_shaded = shade.contains(shapely.LineString([start, end]).centroid)
            if not runs or runs[-1][0] != is_shaded:
                runs.append((is_shaded, [start]))
            runs[-1][1].append(end)
        boundaries += [
            replace(boundary, path=tuple(run), resistance=CORNER_RESISTANCE if is_shaded else boundary.resistance)
            for is_shaded, run in runs
        ]
    return replace(drawing, boundaries=tuple(boundaries))

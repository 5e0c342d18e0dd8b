"""What stands in a frame, which decides what the frame's U means."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np
import shapely

from glazing.frames import shapes
from glazing.frames.drawing import FrameDrawing

#: NFRC 100's edge of glass, in mm.
EDGE_OF_GLASS_MM = 63.5
#: An end of the drawing is an infill if it stands out by this many mm, and is thinner than the frame.
SHORTEST_INFILL = 100.0
#: A panel is of one material that conducts no more than this, in W/(m K).
MOST_FOR_PANEL = 0.1


class Infill(NamedTuple):
    """A frame's share of its drawing. Lengths are in mm."""

    #: With a `panel`, U is ISO 10077-2's; with `glazing`, NFRC's; and of a `bare` profile, L2D over its width.
    basis: Literal["panel", "glazing", "bare"]
    frame_width: float
    #: The frame's ends along y.
    sight_lines: tuple[float, float]
    #: The visible panel's U times its length, in W/(m K).
    panel_loss: float = 0.0
    edge_width: float = 0.0


def _projected(drawing: FrameDrawing, tag: str) -> float:
    spans = [
        shapely.LineString([(0, y) for _, y in boundary.path]) for boundary in drawing.boundaries if boundary.tag == tag
    ]
    return float(shapely.union_all([span for span in spans if span.length]).length)


def infill_of(drawing: FrameDrawing) -> Infill:
    """Return the panel or the glazing at either end of a cleaned drawing."""
    if tagged := _projected(drawing, "frame"):
        heights = [y for boundary in drawing.boundaries if boundary.tag == "frame" for _, y in boundary.path]
        ends = min(heights), max(heights)
        return Infill("glazing", drawing.frame_width or tagged, ends, edge_width=_projected(drawing, "edge"))
    regions = [shapes.shape(region) for region in drawing.regions]
    outline = shapely.union_all(regions)
    left, bottom, right, top = outline.bounds
    corners = shapely.get_coordinates(outline.simplify(0.02))[:, 1]
    # From inside, since a flange that laps over the wall outside is no part of the width.
    exposed = [y for boundary in drawing.boundaries if boundary.side == "inside" for _, y in boundary.path]
    sight_lines, loss, kinds = [min(exposed), max(exposed)], 0.0, []
    for index, (end, inwards) in enumerate(((bottom, 1), (top, -1))):
        length = min(distance for distance in inwards * (corners - end) if distance > 0.1)
        cut = shapely.LineString([(left - 1, end + inwards), (right + 1, end + inwards)])
        widths = shapely.length(shapely.intersection(regions, cut))
        sides = {b.side: b.resistance for b in drawing.boundaries if cut.intersects(shapely.LineString(b.path))}
        if not SHORTEST_INFILL <= length < top - bottom - 1 or widths.sum() > right - left - 1 or len(sides) < 2:
            continue
        sight_lines[index] = end + inwards * length
        layers = {drawing.regions[k].fill.conductivity for k in np.flatnonzero(widths)}
        kinds.append("panel" if len(layers) == 1 and 0 < min(layers) <= MOST_FOR_PANEL else "glazing")
        if kinds[-1] == "panel":
            loss += length / 1e3 / (sum(sides.values()) + widths.sum() / 1e3 / min(layers))
    low, high = map(float, sight_lines)
    width = drawing.frame_width or high - low
    if "glazing" in kinds:
        return Infill("glazing", width, (low, high), edge_width=len(kinds) * EDGE_OF_GLASS_MM)
    return Infill("panel" if kinds else "bare", width, (low, high), float(loss))

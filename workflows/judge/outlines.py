"""A section's drawing as the manifest keeps it, for its figure."""

from __future__ import annotations

import numpy as np
import shapely

from glazing.frames import shapes
from glazing.frames.drawing import FrameDrawing
from glazing.frames.infill import infill_of
from workflows.tables.manifest import RegionOutline, SectionOutline

#: So much of a panel or a glazing is shown, in mm.
SHOWN_INFILL = 40


def outline_of(drawing: FrameDrawing) -> SectionOutline:
    polygons = [shapely.orient_polygons(shapes.shape(region)) for region in drawing.regions]
    regions = [
        RegionOutline(
            region.fill.cavity or region.fill.name,
            region.fill.conductivity,
            [np.round(ring.coords[:-1], 3).tolist() for ring in (polygon.exterior, *polygon.interiors)],
        )
        for region, polygon in zip(drawing.regions, polygons, strict=True)
    ]
    by_area = sorted(zip(drawing.regions, polygons, strict=True), key=lambda pair: pair[1].area)
    middles = {r.chamber: list(shapely.maximum_inscribed_circle(p).coords[0]) for r, p in by_area if r.chamber}
    left, bottom, right, top = shapely.total_bounds(polygons).tolist()
    if (infill := infill_of(drawing)).basis != "bare":
        reach = SHOWN_INFILL * (1 + (infill.basis == "glazing"))
        bottom, top = max(bottom, infill.sight_lines[0] - reach), min(top, infill.sight_lines[1] + reach)
    boundaries = [(str(boundary.side), np.round(boundary.path, 3).tolist()) for boundary in drawing.boundaries]
    return SectionOutline(regions, middles, boundaries, [left - 2, bottom - 2, right + 2, top + 2])

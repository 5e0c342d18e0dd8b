"""What the manifest holds of each case, for the figures: profiles, grids and the edges' drawings."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from cfd import CavityResult, EdgeResult, Fields, SectionResult
from glazing import Window
from workflows.judge.edges import Edges, gap_resistances
from workflows.judge.layers import traits
from workflows.run.execution import Cached
from workflows.study.cases import Study
from workflows.tables.manifest import CaseDetails, EdgeDrawing, EdgeProfiles

#: So many windows have their layers kept, so many their edge's profiles, and so many its drawing.
MOST_WINDOWS, MOST_EDGES, MOST_EDGE_DRAWINGS = 1000, 200, 8
MOST_SECTION_DRAWINGS = 12


def _rounded(values: list[float], decimals: int) -> list[float]:
    return [round(value, decimals) for value in values]


def _simulated(cached: Cached, mean: Callable[[], Fields]) -> CaseDetails:
    result = cached.result
    details = CaseDetails(result.grids, _rounded(result.heights, 6), versions=cached.versions)
    if isinstance(result, CavityResult):
        details.local_nusselt = _rounded(result.local_nusselt, 5)
    elif isinstance(result, SectionResult) and result.indoor_surface:
        details.indoor_surface_k = _rounded(result.indoor_surface, 5)
        fields = mean()
        heights = fields.y[-1] * np.linspace(1 / 3, 2 / 3, 200)
        middle = [np.interp(heights, fields.y, column).mean() for column in fields.values["temperature"].T]
        details.section_profile = np.round([fields.x, middle], 6).tolist()
    return details


def _profile(edge: EdgeResult) -> list[list[float]]:
    return list(np.round([edge.distances, edge.factors], 5).tolist())


def _drawing(window: Window) -> EdgeDrawing:
    from cfd.section.conduction.edge import solutions
    from cfd.section.conduction.frames import EdgeGeometry

    drawing = EdgeGeometry.of(window, gap_resistances(window))
    solution = solutions(drawing)[1]
    return EdgeDrawing(
        solution.x.round(6).tolist(),
        solution.y.round(6).tolist(),
        np.nan_to_num(solution.temperature, nan=-1).round(3).tolist(),
        [[*b.x, *b.y, b.fill if isinstance(b.fill, float | int) else None] for b in drawing.blocks()],
        drawing.frame.width,
    )


def case_details(
    study: Study, cached: Mapping[str, Cached], mean_fields: Callable[[str], Fields]
) -> dict[str, CaseDetails]:
    """Return the details of each case that has any, by its id."""
    details = {id_: _simulated(one, partial(mean_fields, id_)) for id_, one in cached.items()}
    for index, case in enumerate(study.windows):
        if case.id in details or index < MOST_WINDOWS:
            one = details.setdefault(case.id, CaseDetails())
            one.thicknesses = [solid.thickness for solid in case.window.solids]
            one.widths = [gap.width for gap in case.window.gaps]
            one.traits = traits(case.window)
    framed = sorted((case for case in study.windows if case.window.has_edges), key=lambda case: case.id not in cached)
    for index, case in enumerate(framed[:MOST_EDGES]):
        edges = EdgeProfiles(_profile(Edges(case).conduction))
        if case.id in cached and isinstance(result := cached[case.id].result, SectionResult) and result.edges:
            edges.sill, edges.head = map(_profile, result.edges)
        if index < MOST_EDGE_DRAWINGS:
            edges.drawing = _drawing(case.window)
        details.setdefault(case.id, CaseDetails()).edges = edges
    for section in study.sections[:MOST_SECTION_DRAWINGS]:
        from workflows.judge.outlines import outline_of

        details.setdefault(section.id, CaseDetails()).outline = outline_of(section.drawing)
    return details

"""Frame sections: how their time grows with the mesh, and what FiPy makes of the same triangles."""

from __future__ import annotations

import time
from functools import partial

import numpy as np

from benchmarks.measuring import best_time, report
from cfd.frame.mesh import Mesh, mesh_of
from cfd.frame.solve import hollows_of, with_flow
from correlations.frame_cavities import RULES, iso10077
from glazing.frames.drawing import FrameDrawing
from glazing.frames.throats import split
from workflows.cli.section import case_of
from workflows.judge.sections import for_flow
from workflows.study.sections import by_rule

RULE = RULES["iso10077"]


def _l2d_by_fipy(mesh: Mesh, conductivity: np.ndarray) -> float:
    import fipy
    from fipy.meshes.mesh2D import Mesh2D

    cells = Mesh2D(mesh.triangles.p, mesh.triangles.facets, mesh.triangles.t2f)
    resistance, air = np.array([*((b.resistance, b.side == "inside") for b in mesh.drawing.boundaries), (np.inf, 0)])[
        mesh.boundary
    ].T
    behind, areas = mesh.triangles.f2t[0], np.asarray(cells.cellVolumes)
    film = mesh.lengths / (resistance + 2 * areas[behind] / (3 * mesh.lengths * conductivity[behind]))
    k, sink, source = (
        fipy.CellVariable(mesh=cells, value=values)
        for values in (conductivity, *(np.bincount(behind, part, len(areas)) / areas for part in (film, film * air)))
    )
    rise = fipy.CellVariable(mesh=cells)
    equation = fipy.DiffusionTerm(k.harmonicFaceValue) - fipy.ImplicitSourceTerm(sink) + source
    equation.solve(rise, solver=fipy.LinearLUSolver())
    return float((film * air * (1 - rise.value[behind])).sum())


def fipy_errors_pct(drawing: FrameDrawing) -> list[float]:
    """Return the error in L2D of FiPy's two-point fluxes, on each of the three meshes, with ISO 10077-2's rule."""
    parted = split(drawing, RULE.throat_mm, RULE.splits_slots)
    cavities = iter(iso10077(hollows_of(parted)).conductivity)
    conductivity = [next(cavities) if region.fill.cavity else region.fill.conductivity for region in parted.regions]
    meshes = [mesh := mesh_of(parted, "standard"), mesh := mesh.refined(), mesh.refined()]
    ours = by_rule(drawing, RULE, "standard")[0].l2d or 0
    return [100 * (_l2d_by_fipy(mesh, mesh.by_triangle(conductivity)) / ours - 1) for mesh in meshes]


def frames() -> None:
    for id_ in ("pvc-steel", "aluminium"):
        drawing = case_of("frames", {"id": id_}, "standard").drawing
        print(f"{id_}: FiPy's L2D on the three meshes is off by", *(f"{e:+.1f} %" for e in fipy_errors_pct(drawing)))
    report("aluminium by a rule", best_time(partial(by_rule, drawing, RULE, "standard")), 5, " s", at_most=True)
    cells, seconds = [], []
    for resolution in ("draft", "standard", "fine"):
        start = time.perf_counter()
        cells.append(with_flow(for_flow(drawing), resolution, lambda _: None).grids[-1].cells_across)
        seconds.append(time.perf_counter() - start)
        print(f"    its flow on {cells[-1]:,} triangles: {seconds[-1]:.3g} s")
    power = np.polyfit(np.log(cells), np.log(seconds), 1)[0]
    report("the power of the triangles that time grows by", power, 1.5, "", at_most=True)

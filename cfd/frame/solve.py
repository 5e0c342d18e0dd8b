"""A frame on three meshes: with a rule for its cavities, or with their flow."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from cfd.cases import Resolution
from cfd.frame import readings
from cfd.frame.conduction import Conduction
from cfd.frame.flow import Airs, Flow
from cfd.frame.mesh import Mesh, mesh_of
from cfd.frame.readings import Walls
from cfd.numerics.richardson import extrapolate
from cfd.results import ChamberResult, FrameResult, GridValue, Status
from glazing import Array, Gas
from glazing.frames.drawing import FrameDrawing, Hollows
from glazing.frames.infill import infill_of

LEVELS = (1, 2, 4)
#: Still air with radiation, in W/(m K), from which the chambers' mean temperatures are first found.
_STILL_AIR = 0.025


class _Level(NamedTuple):
    conduction: Conduction
    rise: Array
    chambers: Array


def _meshes(drawing: FrameDrawing, resolution: Resolution) -> Iterator[Mesh]:
    yield (mesh := mesh_of(drawing, resolution))
    for _ in LEVELS[1:]:
        yield (mesh := mesh.refined())


def _result(levels: list[_Level], still_air: Array | None = None, **fields: Array) -> FrameResult:
    """Return the values on an infinitely fine mesh. `still_air` is its conductivity in each chamber, for Nu."""
    finest, rise, _ = levels[-1]
    drawing = finest.mesh.drawing
    infill = infill_of(drawing)
    read = [readings.whole_section(level.conduction, level.rise, infill) for level in levels]
    values: dict[str, Any] = {}
    for name in read[0].keys() - {"imbalance"}:
        values[name], values[f"{name}_uncertainty"] = extrapolate(LEVELS, [one[name] for one in read], smooth=False)
    values["coldest"] += finest.cold
    whole, carried, weights = np.transpose([level.chambers for level in levels], (1, 2, 0))
    walls = Walls(finest, finest.mesh.chamber, list(drawing.chambers)).at(rise)
    left, right = walls.temperatures[:2]
    rayleigh = Gas().at((left + right) / 2).rayleigh(right - left, walls.width)
    chambers = []
    for k, number in enumerate(drawing.chambers):
        sizes = float(walls.width[k]), float(walls.height[k]), float(rayleigh[k]), float(weights[number, -1])
        chamber = ChamberResult(number, *sizes, *extrapolate(LEVELS, whole[number], smooth=False))
        if still_air is not None and drawing.chambers[number].cavity:
            nusselt, uncertainty = extrapolate(LEVELS, carried[number] / still_air[number], smooth=False)
            chamber = replace(chamber, nusselt=nusselt, nusselt_uncertainty=uncertainty)
        chambers.append(chamber)
    return FrameResult(
        status=Status.OK,
        **values,
        chambers=chambers,
        heat_imbalance_pct=100 * read[-1]["imbalance"],
        grids=[GridValue(len(one.mesh.region), 1, r["l2d"], 0.0) for (one, *_), r in zip(levels, read, strict=True)],
        fields=readings.fields_of(finest, rise, **fields),
        solver="scikit-fem",
    )


def _cavity_walls(conduction: Conduction) -> tuple[list[int], Walls]:
    cavities = [index for index, region in enumerate(conduction.mesh.drawing.regions) if region.fill.cavity]
    return cavities, Walls(conduction, conduction.mesh.region, cavities)


def hollows_of(drawing: FrameDrawing) -> Hollows:
    """Return each of the drawing's cavities as a rectangle, at the outside air's temperature."""
    conduction = Conduction(mesh_of(drawing, "draft"))
    return _cavity_walls(conduction)[1].at(np.zeros(conduction.size))


def with_rule(
    drawing: FrameDrawing, rule: Callable[[Hollows], Array], resolution: Resolution
) -> tuple[FrameResult, Hollows]:
    """Solve a frame whose cavities are solids of the conductivity that `rule` gives. Return their last walls too."""
    levels: list[_Level] = []
    by_region = np.array([region.fill.conductivity for region in drawing.regions])
    for mesh in _meshes(drawing, resolution):
        conduction = Conduction(mesh)
        cavities, walls = _cavity_walls(conduction)

        def conductivity_at(rise: Array, mesh: Mesh = mesh, walls: Walls = walls, which: list[int] = cavities) -> Array:
            by_region[which] = rule(walls.at(rise))
            return mesh.by_triangle(by_region)

        start = conduction.from_coarser(levels[-1].conduction) @ levels[-1].rise if levels else None
        rise = conduction.solve(start, conductivity_at if cavities else None)
        levels.append(_Level(conduction, rise, readings.chambers(conduction, rise, rise)))
    return _result(levels), walls.at(levels[-1].rise)


def _equivalents(flow: Flow, fields: Array, coarser: Array | None) -> Array:
    """Return the chambers as the solids that give the flow's L2D. They are iterated on the first mesh only."""
    mesh, solids = flow.conduction.mesh, Conduction(flow.conduction.mesh)
    chambers = np.full((1, mesh.chamber.max() + 1), 0.1) if coarser is None else coarser
    for _ in range(6 if coarser is None else 1):
        # Bounded, since the ratio means little in a chamber that next to no heat crosses.
        solids.conductivity = np.where(mesh.is_air, chambers[0].clip(0.005, 10)[mesh.chamber], solids.conductivity)
        as_solids = solids.solve(fields[0])
        chambers = readings.chambers(flow.conduction, fields[0], as_solids, flow.convected(fields, as_solids))
    return chambers


def with_flow(drawing: FrameDrawing, resolution: Resolution, progress: Callable[[str], None] = print) -> FrameResult:
    """Solve a frame with flow and radiation in its chambers, all of which must be sealed."""
    with suppress(ArithmeticError):
        return _flowing(drawing, resolution, progress, 0)
    # Long steps can end on a flow that cannot last, such as still air that is heated from below.
    progress("Again, following the flow in time from rest.")
    return _flowing(drawing, resolution, progress, 100)


def _flowing(
    drawing: FrameDrawing, resolution: Resolution, progress: Callable[[str], None], marched: int
) -> FrameResult:
    levels: list[_Level] = []
    for mesh in _meshes(drawing, resolution):
        progress(f"Mesh {len(levels) + 1} of 3, with {len(mesh.region):,} triangles.")
        conduction = Conduction(mesh, has_radiating_chambers=True)
        if not levels:
            conduction.conductivity = np.where(mesh.is_air, _STILL_AIR, conduction.conductivity)
            fields = np.outer([1, 0, 0], conduction.solve())
            flow = Flow(conduction, Airs.of(conduction, fields[0]))
            fields = flow.fields(flow.steady(flow.state(fields), 0.5, marched))
            airs = Airs.of(conduction, fields[0])
        else:
            fields = (conduction.from_coarser(levels[-1].conduction) @ fields.T).T
        flow = Flow(conduction, airs)
        fields = flow.fields(state := flow.steady(flow.state(fields), 1e6))
        levels.append(
            _Level(conduction, fields[0], _equivalents(flow, fields, levels[-1].chambers if levels else None))
        )
        if len(levels) == 2 and (unstable := flow.unstable_chambers(state)) and not marched:
            raise ArithmeticError
    result = _result(levels, flow.gas.conductivity, velocity=fields[1:].T, stream_function=flow.stream_function(state))
    result = replace(result, steady=not unstable, peak_speed=float(np.hypot(*fields[1:]).max()))
    if not unstable:
        return result
    reason = f"a disturbance grows in chamber {', '.join(map(str, unstable))}, so the real flow is not this steady one"
    return replace(result, status=Status.UNCONVERGED, reason=reason)

"""A frame from a DXF drawing: each layer's closed outlines and hatches are the regions of one material."""

from __future__ import annotations

import io
import logging
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from glazing.basics import Array, InputError
from glazing.frames import shapes
from glazing.frames.cleaning import SNAP
from glazing.frames.drawing import MOST_POINTS, MOST_REGIONS, NAMED_FILLS, DrawingError, Fill, Region, as_path, place
from glazing.frames.drawing import Path as Line
from glazing.readers.text import decode, read_bytes

MOST_BYTES, MOST_ENTITIES, DEEPEST_BLOCKS = 20_000_000, 20_000, 16
#: The most by which a chord leaves its arc, in mm.
SAGITTA = 0.02
#: By the header's $INSUNITS: each unit's name, and its length in mm.
UNITS = {1: ("in", 25.4), 2: ("ft", 304.8), 4: ("mm", 1.0), 5: ("cm", 10.0), 6: ("m", 1e3), 9: ("mil", 0.0254)}
UNITS |= {8: ("microinch", 25.4e-6), 10: ("yd", 914.4), 13: ("um", 1e-3), 14: ("dm", 100.0)}
_CURVES = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "SOLID", "TRACE")
_UNREADABLE = ("REGION", "3DSOLID", "BODY", "MESH", "3DFACE", "ACAD_PROXY_ENTITY")


@dataclass
class _Layer:
    lines: list[Array] = field(default_factory=list)
    #: The rings of each hatch.
    hatches: list[list[Array]] = field(default_factory=list)


def _document(path: Path) -> Any:
    import ezdxf
    from ezdxf import recover

    if len(data := read_bytes(path)) > MOST_BYTES:
        raise InputError(f"larger than the limit of {MOST_BYTES // 10**6} MB for a drawing")
    if data.startswith(b"AutoCAD Binary DXF"):
        return ezdxf.readfile(path)
    if data.startswith(b"AC10"):
        raise InputError("this is a DWG file; export it as DXF")
    if data.startswith((b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf")) or b"\0" in data[:9] or b"\n" not in data[:99]:
        data = decode(data, path, "cp1252", []).encode()
    if not data.rstrip(b" \t\r\n\x1a\0").endswith(b"EOF"):
        raise InputError("it does not end with EOF, so it is cut short or is no DXF")
    document, auditor = recover.read(io.BytesIO(b"\n".join(line.rstrip() for line in data.splitlines())))
    if auditor.has_errors:
        raise InputError(f"it is damaged: {auditor.errors[0].message}")
    return document


def _entities(entities: Iterable[Any], matrix: Any, inherited: str = "0", depth: int = 0) -> Iterator[tuple]:
    """Yield each entity, those in blocks too, with its layer and its matrix. A block's layer 0 is its insert's."""
    for entity in entities:
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        yield entity, (layer := inherited if layer == "0" else layer), matrix
        if entity.dxftype() == "INSERT":
            if depth == DEEPEST_BLOCKS or entity.mcount > MOST_ENTITIES:
                raise InputError(f"the block {entity.dxf.name!r} holds itself, or is nested or repeated too often")
            if entity.block() is None or entity.block().block_record.is_xref:
                raise InputError(f"the block {entity.dxf.name!r} is not in this file; bind it before you export")
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _entities(insert.block(), insert.matrix44() @ matrix, layer, depth + 1)


def _layers(document: Any, scale: float, notes: list[str]) -> dict[str, _Layer]:
    from ezdxf import path as curves
    from ezdxf.math import Matrix44

    layers: dict[str, _Layer] = defaultdict(_Layer)
    hidden = {one.dxf.name.casefold() for one in document.layers if one.is_off() or one.is_frozen()} | {"defpoints"}
    room = 10 * MOST_POINTS

    def flat(curve: Any, matrix: Any) -> Array:
        nonlocal room
        curve = curve.transform(matrix)
        corners = np.array([(point.x, point.y) for point in curve.control_vertices()]).reshape(-1, 2)
        if not (abs(corners) < 1e9).all():
            raise InputError("it has a point that is not within 1000 km of the origin")
        # The far larger curve of a title block or a wrong unit need not be followed closely.
        sagitta = max(SAGITTA, 1e-5 * np.ptp(corners, axis=0).max())
        points = np.array([(point.x, point.y) for point in curve.flattening(sagitta, segments=1)])
        if (room := room - len(points)) < 0:
            raise InputError(f"it has more than the limit of {10 * MOST_POINTS:,} points")
        return points.round(7)

    for count, (entity, layer, matrix) in enumerate(_entities(document.modelspace(), Matrix44.scale(scale))):
        kind, layer = entity.dxftype(), layer.casefold()
        if count > MOST_ENTITIES:
            raise InputError(f"it has more than the limit of {MOST_ENTITIES:,} entities")
        if layer in hidden:
            notes += [f"the layer {layer!r} is switched off, and is left out"] * (layer != "defpoints")
        elif kind in ("HATCH", "MPOLYGON"):
            rings = [ring for curve in curves.from_hatch(entity) for ring in curve.sub_paths() if len(ring)]
            layers[layer].hatches.append([flat(ring, matrix) for ring in rings])
        elif kind in _UNREADABLE or (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
            raise InputError(f"the layer {layer!r} has a {kind}; explode it into polylines, or switch the layer off")
        elif kind in _CURVES and len(curve := curves.make_path(entity)):
            layers[layer].lines.append(flat(curve, matrix))
    return dict(layers)


def _even_odd(shells: list[shapely.Polygon]) -> list[shapely.Polygon]:
    """Return the areas of outlines among which one inside another is its hole. One that is drawn twice counts once."""
    if len(shells) > MOST_REGIONS:
        raise InputError(f"it has more than the limit of {MOST_REGIONS:,} outlines")
    shells = sorted((shell for shell in shells if shell.convex_hull.area), key=lambda shell: -shell.area)
    valid = shapely.make_valid(np.array(shells, dtype=object))
    tree = shapely.STRtree(valid)
    depth: dict[int, int] = {}
    holes: dict[int, list[int]] = defaultdict(list)
    for index, shell in enumerate(valid):
        near = [k for k in sorted(tree.query(shell).tolist()) if k in depth]
        around = [k for k in near if (shell - valid[k]).area < 1e-3 * shell.area]
        if not (around and (valid[around[-1]] - shell).area < SAGITTA * shell.length):
            depth[index] = depth[around[-1]] + 1 if around else 0
            holes[around[-1] if around else -1].append(index)
    areas = [
        shells[k] - shapely.union_all(valid[holes[k]]) if holes[k] and shells[k].is_valid else shells[k]
        for k in depth
        if depth[k] % 2 == 0
    ]
    return [part for area in areas for part in (shapes.polygons(area) or [area])]


def _areas(layer: _Layer) -> tuple[list[shapely.Polygon], Array]:
    """Return a layer's areas, and the loose ends of its lines that close none."""
    is_ring = [len(line) > 3 and math.dist(line[0], line[-1]) < SNAP for line in layer.lines]
    shells = [shapely.Polygon(line) for line, closes in zip(layer.lines, is_ring, strict=True) if closes]
    ends = np.zeros((0, 2))
    if loose := [line for line, closes in zip(layer.lines, is_ring, strict=True) if not closes]:
        joined = shapes.snapped(loose, SNAP)
        shells += [shapely.Polygon(face.exterior) for face in shapes.faces(joined)]
        network = shapely.union_all([shapely.LineString(line) for line in joined if len(line) > 1])
        tips = [shapely.get_coordinates(part)[[0, -1]] for part in shapely.get_parts(network)]
        points, counts = np.unique(np.reshape(tips, (-1, 2)), axis=0, return_counts=True)
        ends = points[counts == 1]
    hatched = [area for rings in layer.hatches for area in _even_odd([shapely.Polygon(r) for r in rings if len(r) > 3])]
    if not hatched:
        return _even_odd(shells), ends
    # A hatch is mostly drawn with its outline, and then says best which side is filled.
    rim = shapely.union_all([area.boundary for area in hatched]).buffer(SNAP)
    others = _even_odd([shell for shell in shells if not rim.covers(shell.exterior)])
    return [*hatched, *others], ends[~shapely.intersects(rim, shapely.points(ends))]


def _nested(areas: list[tuple[Fill, shapely.Polygon]]) -> Iterator[Region]:
    """Yield the regions, of which one that lies wholly in another layer's is cut out of that."""
    valid = shapely.make_valid(np.array([area for _, area in areas], dtype=object))
    tree = shapely.STRtree(valid)
    for (fill, area), whole in zip(areas, valid, strict=True):
        inner = [
            valid[k]
            for k in tree.query(whole)
            if valid[k].area < 0.99 * whole.area and (valid[k] - whole).area < 1e-3 * valid[k].area
        ]
        cut = area - shapely.union_all(inner) if inner and area.is_valid else area
        yield from shapes.redrawn(Region(fill, ()), cut) or [Region(fill, as_path(area.exterior.coords[:-1]))]


def _scale(document: Any, unit: str | None, notes: list[str]) -> float:
    code = document.header.get("$INSUNITS", 0)
    if unit is None and code and code not in UNITS:
        raise InputError(f"its unit, of code {code}, is none for a frame; name one with the key unit")
    if unit is None:
        notes.append(f"the unit is the drawing's: {UNITS[code][0]}" if code else "the drawing names no unit: mm")
    return dict(UNITS.values())[unit] if unit else UNITS.get(code, UNITS[4])[1]


def read_dxf(
    path: Path, materials: Mapping[str, Fill | None], unit: str | None, notes: list[str]
) -> tuple[list[Region], dict[str, list[Line]]]:
    """Return a drawing's regions, and the lines of its layers `outside` and `inside`. A material of None is ignored."""
    import ezdxf

    logging.getLogger("ezdxf").setLevel(logging.ERROR)
    try:
        document = _document(path)
        layers = _layers(document, _scale(document, unit, notes), notes)
    except (ezdxf.DXFError, ValueError, TypeError, LookupError, ArithmeticError) as error:
        cause = error if isinstance(error, InputError) else f"cannot be read as DXF ({error})"
        raise InputError(str(cause) if str(cause).startswith(str(path)) else f"{path}: {cause}") from None
    given = {name.casefold(): fill for name, fill in materials.items()}
    if absent := [name for name, fill in given.items() if fill and name not in layers]:
        raise InputError(f"{path}: nothing is drawn on a layer {absent[0]!r}; there are {', '.join(layers) or 'none'}")
    sides = {side: layers.pop(side) for side in ("outside", "inside") if side in layers and side not in given}
    areas = []
    for name, layer in layers.items():
        if (fill := given.get(name, NAMED_FILLS.get(name))) is None and name in given:
            continue
        found, ends = _areas(layer)
        if fill is None and found:
            raise InputError(
                f"{path}: the layer {name!r} has no material. Give it one under materials, or ignore. Its layers are"
                f" {', '.join(layers)}"
            )
        if fill and len(ends):
            lines = [line for one in layers.values() for line in one.lines]
            raise DrawingError(f"{path}: an outline on the layer {name!r} is open at {place(ends[0])}", ends[0], lines)
        notes += [f"the layer {name!r} has no material and closes no area, so it is left out"] * (fill is None)
        areas += [(fill, area) for area in found if fill]
    if not areas:
        raise InputError(f"{path}: it has no closed outline or hatch on a layer with a material")
    return list(_nested(areas)), {side: list(map(as_path, layer.lines)) for side, layer in sides.items()}

"""THERM's drawings, with their materials and boundaries: `.thmx`, which is XML, and `.thmz`, a zip of XML files."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from glazing.basics import ZERO_CELSIUS, InputError
from glazing.frames.drawing import MOST_REGIONS, SEALED, VENTILATED, Boundary, Fill, FrameDrawing, Point, Region, place
from glazing.readers import archives
from glazing.readers.text import decode, parse_number, read_bytes

T = TypeVar("T")
#: A `.thmx` file's numbers for a radiation model, and for the cavity models that are slightly ventilated.
_RADIATION, _VENTILATED_MODELS = {"0": None, "1": "open", "3": "enclosure"}, ("2", "5")
_IN_ARCHIVE = ("model.xml", "materials.xml", "steadystatebc.xml")


class _Air(NamedTuple):
    """A boundary condition, in °C and W/(m² K)."""

    temperature: float
    film: float
    radiation: Any = None


class _Segment(NamedTuple):
    ends: tuple[Point, ...]
    #: None on a cavity's wall, and where no heat passes.
    air: _Air | None
    tag: str
    emissivity: float


def _parse(data: bytes, path: Path, notes: list[str]) -> Element:
    named = re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!(?i:utf))([\w-]+)", data)
    text = re.sub(r"^\s*<\?xml[^>]*>", "", decode(data, path, named and named[1].decode(), notes))
    try:
        root: Element = ElementTree.fromstring(text, forbid_dtd=True)
    except DefusedXmlException:
        raise InputError(f"{path}: it declares a DTD or entities, which THERM never does; they are not read") from None
    except ElementTree.ParseError as error:
        raise InputError(f"{path}: this is not whole XML: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _text(element: Element, name: str) -> str:
    """Return an attribute, or the text of a child."""
    return (element.get(name) or element.findtext(name) or "").strip()


def _number(element: Element, name: str, default: float | None = None) -> float:
    if not (text := _text(element, name)) and default is not None:
        return default
    return parse_number(text, f"{name} of {element.tag} {_text(element, 'Name') or _text(element, 'ID')}".strip())


def _points(*elements: Element | None) -> tuple[Point, ...]:
    if len(points := [(_number(one, "x"), _number(one, "y")) for one in elements if one is not None]) < 2:
        raise InputError("a polygon or a boundary has under two points")
    return tuple(points)


def _named(known: Mapping[str, T], name: str, kind: str) -> T:
    # A `.thmz` file cuts a condition's name short where it defines it.
    starts = [other for other in known if len(other) >= 30 and name.startswith(other)]
    if name not in known and len(starts) != 1:
        raise InputError(f"the {kind} {name!r} is used, but not defined")
    return known[name if name in known else starts[0]]


def _air(name: str, convection: _Air, flux: float, radiant: tuple[float, float, float] | None) -> _Air | None:
    """Return a condition. `radiant` is the surroundings' temperature, emissivity and view factor."""
    if flux or (radiant and radiant != (convection.temperature, 1, 1)):
        raise InputError(f"the boundary {name!r} has a heat flux, or surroundings that are not black and as the air")
    if radiant and convection.film < 0.1:
        raise InputError(f"the boundary {name!r} has radiation without convection, which is not supported")
    return convection if convection.film > 0 else None


def _thmx_fill(material: Element) -> Fill:
    name, kind = _text(material, "Name"), _text(material, "Type")
    if kind == "1":
        is_vented = _text(material, "CavityModel") in _VENTILATED_MODELS or re.search(r"(?i)slightly.?vent", name)
        return (VENTILATED if is_vented else SEALED)._replace(name=name)
    if kind not in ("0", "2"):
        raise InputError(f"the material {name!r} is of type {kind}; only solids and cavities are read")
    return Fill(name, _number(material, "Conductivity"), _number(material, "EmissivityFront", 0.9))


def _thmx_air(condition: Element) -> _Air | None:
    name, model = _text(condition, "Name"), _text(condition, "RadiationModel") or "0"
    model = model if _text(condition, "RadiationFlag") != "0" else "0"
    if model not in _RADIATION or _text(condition, "ConstantTemperatureFlag") == "1":
        raise InputError(f"the boundary {name!r} has a fixed temperature or radiation model {model}, which is not read")
    radiant: Any = _RADIATION[model] and tuple(_number(condition, key) for key in ("Tr", "Ei", "Viewfactor"))
    convection = _Air(_number(condition, "Temperature"), _number(condition, "H"), _RADIATION[model])
    return _air(name, convection, _number(condition, "HeatFLux", 0), radiant)


def _choose_cma_run(root: Element, run: str) -> None:
    """Give a CMA file's glazing gap, spacer and inside film one run's values. As saved, they can be mixed."""
    options = {_text(one, "Case").lower(): one for one in root.iterfind("CMAGlazingSystemSettings/BestWorstOptions")}
    glazing, spacer = (_named(options, name, "CMA case") for name in run.split("-"))
    materials = {_text(one, "Name"): one for one in root.iterfind("Materials/Material")}
    for polygon in root.iterfind("Polygons/Polygon"):
        material = _named(materials, name := _text(polygon, "Material"), "material")
        if "_CMASpacer_" in name:
            material.set("Conductivity", _text(spacer, "SpacerConductance"))
        elif "CMAGlazing_Gap" in name:
            x = [x for x, _ in _points(*polygon.iterfind("Point"))]
            material.set("Conductivity", str(_number(glazing, "GlazingGapConductance") * (max(x) - min(x)) / 1e3))
    for condition in root.iterfind("BoundaryConditions/BoundaryCondition"):
        if re.search("CMAGlazing.*Inside Film", _text(condition, "Name")):
            condition.set("H", _text(glazing, "InsideEffectiveFilmCoefficient"))


def _thmx(root: Element) -> tuple[list[Region], list[_Segment], str]:
    materials = {_text(one, "Name"): one for one in root.iterfind("Materials/Material")}
    conditions = {_text(one, "Name"): one for one in root.iterfind("BoundaryConditions/BoundaryCondition")}
    if {_text(one, "units") for one in root.iterfind("Polygons/Polygon")} - {"mm", ""}:
        raise InputError("its polygons are not in mm")
    regions = [
        Region(_thmx_fill(_named(materials, _text(one, "Material"), "material")), _points(*one.iterfind("Point")))
        for one in root.iterfind("Polygons/Polygon")
    ]
    segments = [
        _Segment(
            _points(*one.iterfind("Point")),
            _thmx_air(_named(conditions, _text(one, "BC"), "boundary condition")),
            _text(one, "UFactorTag"),
            _number(one, "Emissivity", 0.9),
        )
        for one in root.iterfind("Boundaries/BCPolygon")
    ]
    return regions, segments, _text(root, "CrossSectionType")


def _thmz_fill(polygon: Element, model: Element, materials: Mapping[str, Element]) -> Fill:
    if _text(polygon, "MaterialUUID") in materials or polygon.find("GlazingSystem") is None:
        material = _named(materials, _text(polygon, "MaterialUUID"), "material")
        name = _text(material, "Name")
        if (cavity := material.find("Cavity")) is None:
            emissivity = _number(material, "Solid/Optical/Integrated/Infrared/Emissivity-Front", 0.9)
            return Fill(name, _number(material, "Solid/HygroThermal/ThermalConductivityDry"), emissivity)
        if _text(cavity, "Gas").lower() not in ("air", ""):
            raise InputError(f"the cavity {name!r} holds {_text(cavity, 'Gas')}; only air is supported")
        is_vented = "Ventilated" in _text(cavity, "CavityStandard") or _text(cavity, "Ventilated") == "true"
        return (VENTILATED if is_vented else SEALED)._replace(name=name)
    systems = {_text(one, "Index"): one for one in model.iterfind("GlazingSystems/GlazingSystem")}
    system = _named(systems, _text(polygon, "GlazingSystem/ID"), "glazing system")
    is_gap = _text(polygon, "Type") == "Gap"
    layers = {str(k): one for k, one in enumerate(system.iterfind("Gases/Gas" if is_gap else "Layers/Layer"))}
    layer = _named(layers, _text(polygon, "GlazingSystem/Index"), "layer of glazing")
    return Fill("glazing gap" if is_gap else "glass", _number(layer, "Conductivity"), 0.84)


def _thmz_air(condition: Element) -> _Air | None:
    name = _text(condition, "Name")
    if (simple := condition.find("Simplified")) is not None:
        return _air(name, _Air(_number(simple, "Temperature"), _number(simple, "FilmCoefficient")), 0, None)
    kinds = {"BlackBodyRadiation": "open", "AutomaticEnclosure": "enclosure"}
    radiation = next(iter(condition.iterfind("Comprehensive/Radiation/*")), None)
    convection = condition.find("Comprehensive/Convection")
    if convection is None or (radiation is not None and radiation.tag not in kinds):
        raise InputError(f"the boundary {name!r} is of a kind that is not read")
    air = _Air(_number(convection, "Temperature"), _number(convection, "FilmCoefficient"))
    flux = _number(condition, "Comprehensive/ConstantFlux/Flux", 0)
    if radiation is None:
        return _air(name, air, flux, None)
    radiant = (
        _number(radiation, "Temperature"),
        _number(radiation, "Emissivity", 1),
        _number(radiation, "ViewFactor", 1),
    )
    return _air(name, air._replace(radiation=kinds[radiation.tag]), flux, radiant)


def _thmz(model: Element, library: Element, airs: Element) -> tuple[list[Region], list[_Segment], str]:
    materials = {_text(one, "UUID"): one for one in library.iterfind("Material")}
    conditions = {_text(one, "Name"): one for one in airs.iterfind("BoundaryCondition")}
    regions = [
        Region(_thmz_fill(one, model, materials), _points(*one.iterfind("Points/Point")))
        for one in model.iterfind("Polygons/Polygon")
    ]
    segments = [
        _Segment(
            _points(one.find("StartPoint"), one.find("EndPoint")),
            None
            if _text(one, "Name").endswith("Cavity Surface")
            else _thmz_air(_named(conditions, _text(one, "Name"), "boundary condition")),
            _text(one, "FluxTag"),
            _number(one, "ThermalEmissionProperties/Emissivity", 0.9),
        )
        for one in model.iterfind("Boundaries/Boundary")
    ]
    gravity = _text(model, "Properties/ModelExposure/GravityOrientation") or "Down"
    if gravity != "Down" and "screen" not in gravity.lower():
        raise InputError(f"its gravity points {gravity.lower()}; only down, and along a jamb, are supported")
    return regions, segments, "jamb" if gravity != "Down" else _text(model, ".//WindowCrossSection")


def _boundaries(segments: list[_Segment]) -> Iterator[Boundary]:
    exposed = [(segment, segment.air) for segment in segments if segment.air]
    if len(temperatures := sorted({air.temperature for _, air in exposed})) != 2:
        found = ", ".join(f"{value:g} °C" for value in temperatures) or "none"
        raise InputError(f"L2D needs boundaries at two temperatures, but these are: {found}")
    tagged = {air.temperature for segment, air in exposed if segment.tag.lower() in ("frame", "edge")}
    inside = min(tagged) if len(tagged) == 1 else temperatures[1]
    for segment, air in exposed:
        tag: Any = segment.tag.lower() if segment.tag.lower() in ("frame", "edge") else None
        try:
            boundary = Boundary("outside", air.temperature + ZERO_CELSIUS, 1 / air.film, segment.ends, air.radiation)
        except InputError as error:
            raise InputError(f"at {place(segment.ends[0])}, {error}") from None
        yield replace(boundary, side="inside", tag=tag) if air.temperature == inside else boundary


def read_therm(path: Path, notes: list[str], cma: str | None = None) -> FrameDrawing:
    """Return a THERM file's drawing, as yet uncleaned. Its stored results, and its cavities' values, are not used."""
    if archives.is_zip(data := read_bytes(path)):
        files = archives.members(data, path, lambda name: name in _IN_ARCHIVE)
        if missing := [name for name in _IN_ARCHIVE if name not in files]:
            raise InputError(f"{path}: the archive has no {missing[0]}, so it is not THERM's")
        roots = [_parse(files[name], path / name, notes) for name in _IN_ARCHIVE]
    else:
        roots = [_parse(data, path, notes)]
    try:
        if any("CMAGlazing_Gap" in _text(one, "Material") for one in roots[0].iterfind("Polygons/Polygon")):
            _choose_cma_run(roots[0], cma or "low-low")
            notes += ["of this CMA file's four runs, low glazing with a low spacer is taken; cma picks one"] * (not cma)
        elif cma:
            raise InputError("cma applies only to a .thmx file that was drawn for CMA")
        regions, segments, kind = _thmz(*roots) if roots[1:] else _thmx(roots[0])
        if not 0 < len(regions) <= MOST_REGIONS:
            raise InputError(f"it has {len(regions):,} of THERM's polygons, but needs 1 to {MOST_REGIONS:,}")
        boundaries = tuple(_boundaries(segments))
        # An adiabatic segment has an emissivity of -1.
        finishes = tuple((one.ends, one.emissivity) for one in segments if one.air or one.emissivity != -1)
        if not all(0 <= emissivity <= 1 for _, emissivity in finishes):
            raise InputError("a boundary's emissivity is not between 0 and 1")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    position: Any = "jamb" if re.search("(?i)jamb|vertical", kind) else "head" if kind == "Head" else "sill"
    return FrameDrawing(tuple(regions), boundaries, position, finishes)

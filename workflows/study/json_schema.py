"""The study file's JSON Schema, for editors. It checks keys and kinds of value; a run also checks the values."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, get_args

from pydantic import BaseModel

from cfd.cases import Lids, Model, Resolution, Sides, Solver
from glazing.materials import MATERIALS
from workflows.study import parts, schema
from workflows.study.sweeps import RangeKeys
from workflows.study.window_keys import KEYS

Schema = dict[str, Any]

#: Of the keys that a window has not. Where two kinds of entry share a key, it means the same.
DESCRIPTIONS = {
    "name": "The results' folder; by default the file's name",
    "title": "The report's heading",
    "resolution": "draft to explore, standard to publish, or fine",
    "tolerance_pct": "A model holds if it is surely within this of the truth; 5 by default",
    "cfd": "false runs the 1-D models and the map alone",
    "fields": "false keeps no VTK files",
    "map": "true makes a map of the cavities, and fits a correlation to it",
    "cavities": "Gas between isothermal walls: entries, or the path of a CSV or xlsx table",
    "windows": "Whole stacks: entries, or the path of a table or of an EnergyPlus model",
    "gap_correlations": "Correlations to try in ISO 15099's balance, or all",
    "correlations": "Python files with your own correlations",
    "references": "Tables of your own measured or simulated values",
    "measured_profiles": "The folder of Betts and Bokhari's files",
    "paper": "The inputs of a bundled paper's audit",
    "encoding": "The code page of files that are not Unicode",
    "decimal_mark": "Of the tables' numbers, where that is ambiguous",
    "id": "The case's name in tables and figures",
    "rayleigh": "Ra on the gap's width",
    "aspect_ratio": "Height over width",
    "prandtl": "ν / α; 0.71 by default",
    "gap_mm": "The gap's width",
    "height_m": "The gap's height",
    "hot_c": "The hot wall's temperature",
    "cold_c": "The cold wall's temperature",
    "gas": "air, argon, krypton, xenon, sf6, co2, a mixture such as argon 0.9 + air 0.1, or vacuum",
    "lids": "The gap's ends: adiabatic, or linear in temperature",
    "emissivity": "Of the two faces or walls, the outdoor or the hot one first",
    "lid_emissivity": "Of the gap's ends",
    "scales": "The dimensions behind a given Ra",
    "profiles": "Draw mean profiles; the name picks the measured files",
    "published": "Values to check the result against",
    "quantity": "The column of cavities.csv to check",
    "value": "The published number",
    "correlation": "A correlation that gives it, or robinson for that measured curve",
    "precision": "Its own uncertainty, as a half-width",
    "precision_pct": "The same in per cent",
    "source": "Who published it",
    "material": "Typical values, which the other keys change",
    "file": "An Optics, IGSDB or similar file of one pane",
    "flipped": "true turns its back outdoors",
    "thickness_mm": "Of the layer, or of one slat",
    "conductivity": "In W/(m K)",
    "ir_transmittance": "For long-wave radiation",
    "refractive_index": "For sunlight, with extinction_per_m",
    "extinction_per_m": "For sunlight, with refractive_index",
    "solar_transmittance": "At normal incidence",
    "solar_reflectance": "Of the outdoor and the indoor face",
    "visible_transmittance": "At normal incidence",
    "visible_reflectance": "Of the outdoor and the indoor face",
    "openings_mm": "The slots round the layer",
    "open_fraction": "The share of its face that is holes",
    "slats": "Flat, level slats",
    "angle_deg": "0 is open, and a positive angle lifts the outdoor edge",
    "pitch_mm": "From one to the next",
    "width_mm": "Of the gap, the slat or the frame",
    "pillars": "What holds a vacuum open",
    "radius_mm": "Of one pillar",
    "height_mm": "Of the spacer",
    "sealant_mm": "The sealant under the spacer",
    "u_value": "The frame's own U, in W/(m² K)",
    **{side: f"The {side} slot's width" for side in ("top", "bottom", "left", "right")},
}
_CHOICES = {
    "resolution": get_args(Resolution),
    "model": (*get_args(Model), "both"),
    "solver": get_args(Solver),
    "sides": get_args(Sides),
    "lids": get_args(Lids),
}
_NESTED: dict[str, type[BaseModel]] = {
    "scales": schema.ScalesKeys,
    "published": schema.PublishedKeys,
    "solids": parts.SolidKeys,
    "gaps": parts.GapKeys,
    "spacer": parts.SpacerKeys,
    "frame": parts.FrameKeys,
    "pillars": parts.PillarKeys,
    "openings_mm": parts.OpeningKeys,
    "slats": parts.SlatKeys,
}
_FREE = ("gas", "paper", "measured_profiles")
#: A number may carry its unit, as in 4ft, and is then text.
_SCALAR: Schema = {"type": ["number", "string", "boolean", "null"]}


def _one_or_several(one: Schema) -> Schema:
    return {"anyOf": [one, {"type": "array", "items": one}]}


def _value(key: str, owner: object) -> Schema:
    if key in _FREE:
        return {}
    if key in ("cavities", "windows"):
        entry = _mapping(schema.CavityKeys if key == "cavities" else KEYS)
        return _one_or_several({"anyOf": [entry, {"type": ["string", "null"]}]})
    if key in _NESTED:
        is_named = key in ("spacer", "frame")
        return _one_or_several(
            {"anyOf": [_mapping(_NESTED[key]), {"type": ["string", "null"] if is_named else "null"}]}
        )
    if choices := tuple(MATERIALS) if key == "material" and owner is parts.SolidKeys else _CHOICES.get(key):
        return _one_or_several({"enum": [*choices, None]})
    swept: Schema = {"from": {}} | {name: {} for name in RangeKeys.model_fields if name != "first"}
    sweep = {"type": "object", "properties": swept, "required": ["from", "to"], "additionalProperties": False}
    return {"anyOf": [_SCALAR, {"type": "array", "items": _one_or_several(_SCALAR)}, sweep]}


def _mapping(keys: type[BaseModel] | Mapping[str, Any]) -> Schema:
    of_windows = {name: key.description for name, key in KEYS.items()}
    names, descriptions = (
        (keys, of_windows) if isinstance(keys, Mapping) else (keys.model_fields, of_windows | DESCRIPTIONS)
    )
    properties = {name: {"description": descriptions[name]} | _value(name, keys) for name in names}
    # An editor may not resolve YAML's merge key.
    return {"type": "object", "properties": properties | {"<<": {}}, "additionalProperties": False}


def study_schema() -> Schema:
    return {"$schema": "http://json-schema.org/draft-07/schema#", "title": "A panebench study"} | _mapping(
        schema.StudyKeys
    )

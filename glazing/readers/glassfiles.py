"""One pane from an Optics/IGDB text file or an IGSDB JSON file."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from glazing.basics import InputError, require_kind
from glazing.layers import Solid
from glazing.readers import glass_spectra
from glazing.readers.glass_spectra import part
from glazing.readers.text import parse_number, read_text
from glazing.spectra import Spectrum

GLASS_TYPES = ("glazing", "monolithic", "coated", "coated-glass", "laminate", "applied-film", "film")
#: Names, makers and remarks: Optics' { Key: value } lines, and JSON's strings.
_FREE_TEXT = rb'\{[^{}:"\r\n]*:[^\r\n]*|"[^"\r\n]*"'
#: A pane's nominal thickness lies within this share of its true one.
NOMINAL_THICKNESS = 0.07
#: What a file gives, by the names of a study's keys. None: it leaves that out.
Properties = dict[str, Any]


def _number(value: Any, what: str) -> float | None:
    """Return a value to seven digits. The databases hold single precision, in which 0.84 is 0.83999997."""
    return None if value is None or value == "" else float(f"{parse_number(value, what):.7g}")


def _pair(front: float | None, back: float | None) -> tuple[float, float] | None:
    return None if front is None or back is None else (front, back)


def _from_optics(text: str) -> Properties:
    header: dict[str, str] = {}
    for key, value in re.findall(r"^[ \t]*\{([^{}:\n]*)\}([^\n]*)", text, re.MULTILINE):
        name = " ".join(key.lower().replace(",", " ").split())
        if header.setdefault(name, value.strip()) != value.strip() and name:
            raise InputError(f"{{ {key.strip()} }} is given twice, with different values")
    units = next((value for name, value in header.items() if name.startswith("units")), "").split()
    if units and units[0].upper() != "SI":
        raise InputError(f"its units are {units[0]!r}, and only SI files are read; export it again in SI")

    def numbers(key: str, count: int) -> list[float | None]:
        values = header.get(key, "").split("=")[-1].split()
        if len(values) not in (0, count):
            wanted = "1 number" if count == 1 else f"{count} numbers"
            raise InputError(f"{{ {key.title()} }} needs {wanted}, not {header[key]!r}")
        return [_number(value, f"{{ {key.title()} }}") for value in values or [""] * count]

    if "emissivity back front" in header:
        back, front = numbers("emissivity back front", 2)
    else:
        front, back = numbers("emissivity front back", 2)
    names = {"thickness_mm": "thickness", "conductivity": "conductivity", "ir_transmittance": "ir transmittance"}
    properties: Properties = {name: numbers(key, 1)[0] for name, key in names.items()}
    return properties | {
        "emissivity": _pair(front, back),
        "optics": glass_spectra.from_optics_text(text, "".join(units[1:2])),
    }


def _calculated(product: dict[str, Any]) -> dict[str, Any]:
    """Return the long-wave values that IGSDB's version 2 integrates from the spectrum, preferring NFRC's standard."""
    summaries = product.get("integrated_spectral_averages_summaries")
    summaries = [item for item in summaries if isinstance(item, dict)] if isinstance(summaries, list) else []
    summaries.sort(key=lambda item: "NFRC" not in str(item.get("calculation_standard")).upper())
    candidates = (part(part(item, "summary_values") or item, "thermal_ir") for item in summaries)
    return next((values for values in candidates if values.get("emissivity_front_hemispheric") is not None), {})


def _require_glazing(product: dict[str, Any], data: dict[str, Any], notes: list[str]) -> None:
    kind, name = product.get("type") or product.get("product_type"), product.get("name") or product.get("product_name")
    if kind is None:
        notes.append("it names no type, and is taken as glazing")
    elif re.sub("[ _]", "-", str(kind).strip().lower()) not in GLASS_TYPES:
        raise InputError(f"{repr(name) if name else 'this product'} is of type {kind!r}; only glazing can be modelled")
    if any(_number(data.get(key), key) for key in ("permeability_factor", "optical_openness", "openness")):
        raise InputError("air passes through this product, and only sealed layers can be modelled")
    for node in (product, data):
        for key, known in (("unit_system", ("si",)), ("thickness_unit", ("mm", "millimeter", "millimeters"))):
            if node.get(key) and str(node[key]).lower() not in known:
                raise InputError(f"its {key} is {node[key]!r}, and only SI files in mm are read")


def _from_igsdb(text: str, notes: list[str]) -> Properties:
    try:
        product = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None
    if isinstance(product, list):
        raise InputError("it holds a list of products; save each as a file of its own, without the outer [ ]")
    if not (data := part(product, "physical_properties") or part(product, "measured_data")):
        raise InputError("not an IGSDB product: it has neither measured_data nor physical_properties")
    _require_glazing(product, data, notes)
    calculated = _calculated(product)
    override = part(data, "bulk_properties_override")

    def first(what: str, *values: Any) -> float | None:
        stated = [number for value in values if (number := _number(value, what)) is not None]
        if stated and abs(max(stated) - min(stated)) > 0.005:
            notes.append(f"it gives {what} as {' and '.join(f'{value:g}' for value in stated)}; the first is used")
        return stated[0] if stated else None

    def long_wave(key: str, integrated: str) -> float | None:
        # LBNL's own library prefers the calculated values too.
        return first(key, calculated.get(integrated), data.get(f"predefined_{key}"), data.get(key))

    names = "conductivity", "thermal_conductivity"
    through = (long_wave(f"tir_{side}", f"transmittance_{side}_diffuse_diffuse") for side in ("front", "back"))
    return {
        "thickness_mm": _number(data.get("thickness"), "thickness"),
        "conductivity": first("conductivity", *(node.get(name) for node in (override, data) for name in names)),
        "emissivity": _pair(*(long_wave(key, f"{key}_hemispheric") for key in ("emissivity_front", "emissivity_back"))),
        "ir_transmittance": first("the long-wave transmittance", *through),
        "optics": glass_spectra.from_igsdb(product, data),
    }


def _solid(in_file: Properties, given: Mapping[str, Any], notes: list[str]) -> Solid:
    properties = in_file | dict(given)
    optics = in_file["optics"]
    if properties["conductivity"] is None:
        notes.append("it gives no conductivity, so 1.0 W/(m K) is assumed")
        properties["conductivity"] = 1.0
    if missing := [name for name, value in properties.items() if value is None]:
        example = {"emissivity": "[0.84, 0.04]", "thickness_mm": "4", "ir_transmittance": "0"}[missing[0]]
        raise InputError(
            f"it gives no {missing[0]}; add that beside the file in the study, as in {missing[0]}: {example}"
        )
    if 0 < properties["thickness_mm"] <= 0.01:
        raise InputError(f"its thickness, {properties['thickness_mm']:g}, looks like metres, but the format has mm")
    solid = Solid(
        properties["thickness_mm"] / 1e3,
        properties["conductivity"],
        properties["emissivity"],
        properties["ir_transmittance"],
    )
    if isinstance(optics, Spectrum):
        optics = replace(optics, coated=optics.coated or solid.is_coated)
        if (
            in_file["thickness_mm"]
            and abs(properties["thickness_mm"] / in_file["thickness_mm"] - 1) > NOMINAL_THICKNESS
        ):
            optics = f"its spectrum is for {in_file['thickness_mm']:g} mm, not for {properties['thickness_mm']:g}"
    return replace(solid, optics=optics)


def read_glass(
    path: str | Path, flipped: bool = False, encoding: str | None = None, given: Mapping[str, Any] | None = None
) -> tuple[Solid, list[str]]:
    """Read a pane's thermal data and its spectrum from an Optics/IGDB text file or an IGSDB JSON file.

    Parameters
    ----------
    path
        The file. Its content shows its format.
    flipped
        If true, its back faces outdoors.
    encoding
        The code page, if the file is not Unicode.
    given
        Values that replace or complete the file's: `thickness_mm`, `conductivity` in W/(m K), `emissivity` as
        (front, back), and `ir_transmittance`.

    Returns
    -------
    tuple
        The pane in SI, and a sentence for everything that had to be assumed. If its spectrum cannot be used, the
        pane's `optics` say why.
    """
    require_kind("path", path, str, PathLike)
    notes: list[str] = []
    text = read_text(Path(path), encoding, [], _FREE_TEXT)
    try:
        if re.search(r'^[ \t\[]*\{\s*"', text, re.MULTILINE):
            properties = _from_igsdb(text, notes)
        elif re.search(r"^[ \t]*\{", text, re.MULTILINE):
            properties = _from_optics(text)
        else:
            raise InputError("neither an Optics/IGDB text file nor IGSDB JSON: both begin with '{'")
        solid = _solid(properties, given or {}, notes)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return solid.flipped() if flipped else solid, [f"{Path(path).name}: {note}" for note in notes]

"""One pane from an Optics/IGDB text file or an IGSDB JSON file. Only the thermal data are read."""

from __future__ import annotations

import json
import re
from dataclasses import replace
from pathlib import Path

from glazing.basics import InputError
from glazing.layers import Solid
from glazing.textfiles import parse_number, read_text

GLASS_TYPES = ("glazing", "monolithic", "coated", "laminate", "applied film", "applied_film", "film")


def _from_optics(text: str) -> Solid:
    header: dict[str, str] = {}
    for key, value in re.findall(r"^[ \t]*\{([^{}\n]*)\}([^\n]*)", text, re.MULTILINE):
        name = " ".join(key.lower().replace(",", " ").split())
        if header.setdefault(name, value.strip()) != value.strip() and name:
            raise InputError(f"{{ {key.strip()} }} is given twice, with different values")

    def numbers(key: str, count: int) -> list[float]:
        if key not in header:
            raise InputError(f"the header has no {{ {key.title()} }} line")
        values = header[key].split("=")[-1].split()
        if len(values) != count:
            raise InputError(f"{{ {key.title()} }} needs {count} number{'s' * (count > 1)}, not {header[key]!r}")
        return [parse_number(value, f"{{ {key.title()} }}") for value in values]

    if "emissivity back front" in header:
        back, front = numbers("emissivity back front", 2)
    else:
        front, back = numbers("emissivity front back", 2)
    (thickness_mm,), (conductivity,) = numbers("thickness", 1), numbers("conductivity", 1)
    return Solid(thickness_mm / 1e3, conductivity, (front, back), numbers("ir transmittance", 1)[0])


def _from_igsdb(text: str, notes: list[str]) -> Solid:
    try:
        product = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None
    version_2 = "physical_properties" in product
    data = product.get("physical_properties" if version_2 else "measured_data")
    if not isinstance(data, dict):
        raise InputError("not an IGSDB product: it has neither measured_data nor physical_properties")
    if (kind := str(product.get("type"))).strip().lower() not in GLASS_TYPES:
        raise InputError(f"{product.get('name')!r} is of type {kind!r}; only glazing can be modelled")

    def number(key: str) -> float:
        if data.get(key) is None:
            raise InputError(f"{key} is missing or null")
        return parse_number(data[key], key)

    prefix = "predefined_" if version_2 else ""
    if data.get("conductivity") is None:
        notes.append("it gives no conductivity, so 1.0 W/(m K) is assumed")
        data["conductivity"] = 1.0
    emissivity = number(f"{prefix}emissivity_front"), number(f"{prefix}emissivity_back")
    return Solid(number("thickness") / 1e3, number("conductivity"), emissivity, number(f"{prefix}tir_front"))


def read_glass(path: str | Path, flipped: bool = False) -> tuple[Solid, list[str]]:
    """The pane, with its front outdoors unless `flipped`, and what had to be assumed."""
    text, notes = read_text(Path(path)), list[str]()
    try:
        if re.match(r'\s*\{\s*"', text):
            solid = _from_igsdb(text, notes)
        elif re.search(r"^[ \t]*\{", text, re.MULTILINE):
            solid = _from_optics(text)
        else:
            raise InputError("neither an Optics/IGDB text file nor IGSDB JSON: both begin with '{'")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if flipped:
        solid = replace(solid, emissivity=(solid.emissivity[1], solid.emissivity[0]))
    return solid, [f"{Path(path).name}: {note}" for note in notes]

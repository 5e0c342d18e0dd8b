"""The spectra in glass files. One that cannot be used becomes the reason why, and the pane still has a U-value."""

from __future__ import annotations

import re
from typing import Any

from glazing.basics import InputError
from glazing.readers.text import parse_number
from glazing.spectra import Spectrum

SCATTERS = "it scatters light, and only specular panes can be combined"


def part(node: Any, key: str) -> dict[str, Any]:
    """Return a JSON object's inner object; empty if it has none."""
    child = node.get(key) if isinstance(node, dict) else None
    return child if isinstance(child, dict) else {}


def from_rows(rows: list[tuple[str, list[Any]]], unit: str, coated: bool) -> Spectrum | str:
    """Return a spectrum, or why it is unusable, from rows of wavelength, transmittance and reflectances."""
    if not rows:
        return "its file holds no spectrum"
    try:
        if short := next(((place, cells) for place, cells in rows if len(cells) != 4), None):
            raise InputError(f"{short[0]} of its spectrum has {len(short[1])} values, not 4")
        numbers = [[parse_number(cell, f"{place} of its spectrum") for cell in cells] for place, cells in rows]
        # With no unit named, no one could mean anything else.
        is_nano = unit.lower().startswith("n") if unit else min(row[0] for row in numbers) > 100
        return Spectrum.of(numbers, 1e-9 if is_nano else 1e-6, coated)
    except InputError as error:
        return str(error)


def _is_coated(kind: Any, side: Any) -> bool:
    return bool(re.search("coat|lamin|film|chromic", str(kind).lower())) or str(side).lower() in (
        "front",
        "back",
        "both",
    )


def from_optics_text(text: str, unit: str) -> Spectrum | str:
    lines = ((number, line.split()) for number, line in enumerate(text.split("\n"), 1))
    rows = [(f"line {number}", cells) for number, cells in lines if cells and re.match(r"[-+.\d]", cells[0])]
    if rows and all(len(cells) == 9 for _, cells in rows):
        return SCATTERS
    kind, side = (re.search(rf"(?i)\{{\s*{key}\s*:\s*([^}}]*?)\s*\}}", text) for key in ("type", "coated side"))
    return from_rows(rows, unit, _is_coated(kind and kind[1], side and side[1]))


def _listed(value: Any) -> list[Any]:
    return [item for item in value if isinstance(item, dict)] if isinstance(value, list) else []


def from_igsdb(product: dict[str, Any], data: dict[str, Any]) -> Spectrum | str:
    blocks = part(part(data, "optical_properties"), "optical_data") or part(data, "spectral_data")
    points = _listed(part(product, "spectral_data").get("spectral_data"))
    for block in _listed(blocks.get("angle_blocks") or blocks.get("angle_block")):
        if str(block.get("incidence_angle", 0)) in ("0", "0.0"):
            points = _listed(block.get("wavelength_data"))
    diffuse = (str(value) for point in points for value in part(point, "diffuse").values())
    if data.get("is_specular") is False or any(re.search("^[0.]*[1-9]", value) for value in diffuse):
        return SCATTERS
    rows = []
    for number, point in enumerate(points, 1):
        given = {key.lower(): value for key, value in (point | part(point, "specular")).items() if value is not None}
        names = ("w", "wavelength"), ("tf", "t"), ("rf",), ("rb",)
        rows.append(
            (
                f"point {number}",
                [next(given[n] for n in spellings if n in given) for spellings in names if given.keys() & spellings],
            )
        )
    kind = [product.get(key) for key in ("type", "subtype", "product_type")]
    side = product.get("coated_side") or part(product, "coating_properties").get("coated_side")
    return from_rows(rows, str(blocks.get("unit") or ""), _is_coated(kind, side))

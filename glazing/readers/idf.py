"""The objects of an EnergyPlus model that windows need, from an IDF or an epJSON file, by the names of their fields."""

from __future__ import annotations

import difflib
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from glazing.basics import InputError
from glazing.readers.text import decode, in_file, parse_number, read_bytes

SUFFIXES = (".idf", ".epjson", ".osm")
#: Objects that bear on a window and are not read, with what that leaves out.
UNREAD = {
    "windowshadingcontrol": "a shade counts only where a construction names it as a layer",
    "windowproperty:shadingcontrol": "a shade counts only where a construction names it as a layer",
    "windowproperty:frameanddivider": "give the study's window a spacer and a frame",
    "windowproperty:stormwindow": "a storm window counts only as a layer of a construction",
    "windowproperty:airflowcontrol": "no air is blown through a gap",
}
_WANTED = ("windowmaterial:", "material", "construction", *UNREAD)
SPECTRAL_DATA = "materialproperty:glazingspectraldata"
SOLAR, VISIBLE = (
    [
        f"{name}_at_normal_incidence"
        for name in (f"{band}_transmittance", *(f"{side}_side_{band}_reflectance" for side in ("front", "back")))
    ]
    for band in ("solar", "visible")
)
DIRT = "dirt_correction_factor_for_solar_and_visible_transmittance"
GAS_PROPERTIES = ("conductivity", "viscosity", "specific_heat")
#: In the order of an IDF, after the name.
FIELDS = {
    kind: names.split()
    for kind, names in {
        "windowmaterial:glazing": (
            f"optical_data_type window_glass_spectral_data_set_name thickness {' '.join(SOLAR + VISIBLE)} "
            "infrared_transmittance_at_normal_incidence front_side_infrared_hemispherical_emissivity "
            f"back_side_infrared_hemispherical_emissivity conductivity {DIRT} solar_diffusing"
        ),
        "windowmaterial:glazing:refractionextinctionmethod": (
            "thickness solar_index_of_refraction solar_extinction_coefficient visible_index_of_refraction "
            "visible_extinction_coefficient infrared_transmittance_at_normal_incidence "
            f"infrared_hemispherical_emissivity conductivity {DIRT} solar_diffusing"
        ),
        "windowmaterial:gas": "gas_type thickness "
        + " ".join(f"{name}_coefficient_{power}" for name in GAS_PROPERTIES for power in "abc")
        + " molecular_weight",
        "windowmaterial:gasmixture": "thickness number_of_gases_in_mixture "
        + " ".join(f"gas_{number}_type gas_{number}_fraction" for number in range(1, 5)),
        "windowmaterial:shade": (
            "solar_transmittance solar_reflectance visible_transmittance visible_reflectance "
            "infrared_hemispherical_emissivity infrared_transmittance thickness conductivity shade_to_glass_distance "
            "top_opening_multiplier bottom_opening_multiplier left_side_opening_multiplier "
            "right_side_opening_multiplier airflow_permeability"
        ),
        "windowmaterial:blind": (
            "slat_orientation slat_width slat_separation slat_thickness slat_angle slat_conductivity "
            + "".join(
                f"slat_{band}_transmittance front_side_slat_{band}_reflectance back_side_slat_{band}_reflectance "
                for band in ("beam_solar", "diffuse_solar", "beam_visible", "diffuse_visible")
            )
            + "slat_infrared_hemispherical_transmittance front_side_slat_infrared_hemispherical_emissivity "
            "back_side_slat_infrared_hemispherical_emissivity blind_to_glass_distance blind_top_opening_multiplier "
            "blind_bottom_opening_multiplier blind_left_side_opening_multiplier blind_right_side_opening_multiplier "
            "minimum_slat_angle maximum_slat_angle"
        ),
        "windowmaterial:screen": (
            "reflected_beam_transmittance_accounting_method diffuse_solar_reflectance diffuse_visible_reflectance "
            "thermal_hemispherical_emissivity conductivity screen_material_spacing screen_material_diameter "
            "screen_to_glass_distance top_opening_multiplier bottom_opening_multiplier left_side_opening_multiplier "
            "right_side_opening_multiplier angle_of_resolution_for_screen_transmittance_output_map"
        ),
        "construction": "outside_layer " + " ".join(f"layer_{number}" for number in range(2, 31)),
    }.items()
}
#: The only class names with a space in them; old files have these.
_SECTIONS = ("lead input", "end lead input", "simulation data", "end simulation data")


class Item(NamedTuple):
    kind: str
    name: str
    #: Those that are not blank.
    fields: dict[str, str]
    place: str
    #: Of a spectral data set: its values, four for each wavelength.
    spectrum: tuple[str, ...] = ()

    def number(self, field: str, blank: float | None = None) -> float:
        if field in self.fields:
            return parse_number(self.fields[field], f"its {field}")
        if blank is None:
            raise InputError(f"it has no {field}")
        return blank


def _from_idf(text: str, file: str) -> list[Item]:
    *statements, rest = re.sub(r"![^\n]*", "", text).split(";")
    items = []
    line = 1
    for statement in statements:
        body = statement.lstrip()
        first, line = line + statement.count("\n", 0, len(statement) - len(body)), line + statement.count("\n")
        kind, _, values = body.partition(",")
        if len(kind.split()) > 1 and " ".join(kind.lower().split()) not in _SECTIONS:
            raise InputError(f"line {first}: {kind.splitlines()[0][:60]!r} starts no object; a comment needs a '!'")
        if swallowed := re.search(r"(?i)\n[ \t]*(windowmaterial:[\w:]+|construction)\s*,", values):
            # A lone field can be named so too. An object's start follows a value with no comma after it.
            before = values[: swallowed.start()].rstrip()
            if not before.endswith(",") or (":" in swallowed[1] and kind.lower().startswith(_WANTED)):
                raise InputError(
                    f"line {first}: this {kind.strip()} runs into the next {swallowed[1]}; a ';' is missing"
                )
        if (kind := kind.strip()).lower().startswith(_WANTED):
            name, *cells = (" ".join(cell.split()) for cell in values.split(","))
            fields = {field: cell for field, cell in zip(FIELDS.get(kind.lower(), ()), cells, strict=False) if cell}
            spectrum = tuple(" ".join(cells).split()) if kind.lower() == SPECTRAL_DATA else ()
            items.append(Item(kind, name, fields, f"{file}, line {first}", spectrum))
    if rest.strip():
        raise InputError(f"the last object, after line {line}, does not end with ';'")
    return items


def _without_twins(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if members.setdefault(key, value) != value:
            raise InputError(f"{key!r} is given twice, with different values")
    return members


def _json_spectrum(given: dict[str, Any]) -> tuple[str, ...]:
    """Return a spectral data set's values: those in its numbered fields, then its `extensions`."""
    names = "wavelength", "transmittance", "front_reflectance", "back_reflectance"
    numbers = [key.removeprefix("wavelength") for key in given if re.fullmatch(r"wavelength_\d+", key)]
    points = [(given, number) for number in numbers]
    if isinstance(more := given.get("extensions"), list):
        points += [(point, "") for point in more if isinstance(point, dict)]
    return tuple(str(point.get(name + number)) for point, number in points for name in names)


def _from_epjson(text: str, file: str) -> list[Item]:
    try:
        model = json.loads(text, object_pairs_hook=_without_twins, parse_constant=str)
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None
    items = []
    for kind, group in ((kind, group) for kind, group in model.items() if kind.lower().startswith(_WANTED)):
        if not isinstance(group, dict) or not all(isinstance(given, dict) for given in group.values()):
            raise InputError(f"{kind} must hold objects by their names")
        known = FIELDS.get(kind.lower(), [])
        for name, given in group.items():
            fields = {key: " ".join(str(given[key]).split()) for key in known if given.get(key) not in (None, "")}
            for key, value in given.items():
                if value in ("NaN", "Infinity", "-Infinity") and not re.search("name|layer", key):
                    raise InputError(f"{kind} {name}: {key}: {value} is not a number")
            # A misspelt field would get its default without a word.
            for key in given.keys() - {*known}:
                if close := difflib.get_close_matches(key.lower(), {*known} - {*fields}, 1, 0.9):
                    raise InputError(f"{kind} {name!r} has no field {key!r}; did you mean {close[0]!r}?")
            items.append(Item(kind, " ".join(name.split()), fields, file, _json_spectrum(given)))
    return items


def read_items(path: Path, encoding: str | None, notes: list[str]) -> list[Item]:
    """Return a model file's materials, spectral data sets and constructions."""
    data = read_bytes(path)
    if path.suffix.lower() == ".osm":
        raise InputError(f"{path}: an OpenStudio model is not read; export it as an IDF")
    is_json = path.suffix.lower() == ".epjson"
    text = decode(data, path, encoding, notes, None if re.match(rb"(\xef\xbb\xbf)?\s*\{", data) else rb"![^\r\n]*")
    try:
        if is_json and (mark := re.match(r"\s*(//|/\*|#|!)(?=.*\{)", text, re.DOTALL)):
            raise InputError(f"JSON has no comments; delete the one at its top, which starts with {mark[1]}")
        items = (_from_epjson if text.lstrip().startswith("{") else _from_idf)(text, path.name)
    except InputError as error:
        raise in_file(path, error) from None
    return [
        item for item in items if item.kind.lower() in (SPECTRAL_DATA, *UNREAD) or "property" not in item.kind.lower()
    ]

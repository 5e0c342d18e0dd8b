"""The objects of an EnergyPlus model that windows need, from an IDF or an epJSON file, by the names of their fields."""

from __future__ import annotations

import difflib
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from glazing.basics import InputError
from glazing.readers.text import decode, parse_number, read_bytes

SUFFIXES = (".idf", ".epjson")
_WANTED = ("windowmaterial:", "material", "construction")
#: In the order of an IDF, after the name. A dash is a field that is not used here.
FIELDS = {
    kind: names.split()
    for kind, names in {
        "windowmaterial:glazing": (
            "- - thickness - - - - - - infrared_transmittance_at_normal_incidence "
            "front_side_infrared_hemispherical_emissivity back_side_infrared_hemispherical_emissivity conductivity"
        ),
        "windowmaterial:glazing:refractionextinctionmethod": (
            "thickness solar_index_of_refraction solar_extinction_coefficient - - "
            "infrared_transmittance_at_normal_incidence infrared_hemispherical_emissivity conductivity"
        ),
        "windowmaterial:gas": "gas_type thickness",
        "windowmaterial:gasmixture": "thickness number_of_gases_in_mixture "
        + " ".join(f"gas_{number}_type gas_{number}_fraction" for number in range(1, 5)),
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

    def number(self, field: str, blank: float | None = None) -> float:
        if field in self.fields:
            return parse_number(self.fields[field], f"its {field}")
        if blank is None:
            raise InputError(f"it has no {field}")
        return blank


def _from_idf(text: str, file: str) -> list[Item]:
    *statements, rest = re.sub(r"![^\n]*", "", text).split(";")
    items, line = [], 1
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
            fields.pop("-", None)
            items.append(Item(kind, name, fields, f"{file}, line {first}"))
    if rest.strip():
        raise InputError(f"the last object, after line {line}, does not end with ';'")
    return items


def _without_twins(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if found.setdefault(key, value) != value:
            raise InputError(f"{key!r} is given twice, with different values")
    return found


def _from_epjson(text: str, file: str) -> list[Item]:
    try:
        model = json.loads(text, object_pairs_hook=_without_twins)
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None
    items = []
    for kind, group in ((kind, group) for kind, group in model.items() if kind.lower().startswith(_WANTED)):
        if not isinstance(group, dict) or not all(isinstance(given, dict) for given in group.values()):
            raise InputError(f"{kind} must hold objects by their names")
        known = [field for field in FIELDS.get(kind.lower(), []) if field != "-"]
        for name, given in group.items():
            fields = {key: " ".join(str(given[key]).split()) for key in known if given.get(key) not in (None, "")}
            # A misspelt field would get its default without a word.
            for key in given.keys() - {*known}:
                if not key.startswith("visible") and (
                    close := difflib.get_close_matches(key.lower(), {*known} - {*fields}, 1, 0.9)
                ):
                    raise InputError(f"{kind} {name!r} has no field {key!r}; did you mean {close[0]!r}?")
            items.append(Item(kind, " ".join(name.split()), fields, file))
    return items


def read_items(path: Path, encoding: str | None, notes: list[str]) -> list[Item]:
    """Its materials and constructions."""
    data = read_bytes(path)
    text = decode(data, path, encoding, notes, None if re.match(rb"(\xef\xbb\xbf)?\s*\{", data) else rb"![^\r\n]*")
    try:
        items = (_from_epjson if text.lstrip().startswith("{") else _from_idf)(text, path.name)
    except InputError as error:
        raise InputError(f"{path}{', ' if str(error).startswith('line') else ': '}{error}") from None
    return [item for item in items if not item.kind.lower().startswith(("materialproperty", "constructionproperty"))]

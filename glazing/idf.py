"""Window constructions from an EnergyPlus IDF file."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from glazing.basics import InputError
from glazing.buildup import BuildUp
from glazing.gases import Gas
from glazing.layers import Gap, Solid
from glazing.textfiles import parse_number, read_text


class _Object(NamedTuple):
    kind: str
    fields: list[str]
    line: int

    def text(self, position: int) -> str:
        return self.fields[position - 1] if position <= len(self.fields) else ""

    def number(self, position: int, name: str, blank: float | None = None) -> float:
        return blank if blank is not None and not self.text(position) else parse_number(self.text(position), name)


def _objects(text: str) -> list[_Object]:
    *statements, rest = re.sub(r"![^\n]*", "", text).split(";")
    objects, line = [], 1
    for statement in statements:
        kind, *fields = (" ".join(field.split()) for field in statement.split(","))
        objects.append(_Object(kind, fields, line + statement[: -len(statement.lstrip())].count("\n")))
        line += statement.count("\n")
    if rest.strip():
        raise InputError(f"the last object, after line {line}, does not end with ';'")
    return objects


def _layer(material: _Object) -> Solid | Gap:
    kind = material.kind.lower()
    if kind == "windowmaterial:glazing":
        emissivity = material.number(12, "the front emissivity", 0.84), material.number(13, "the back emissivity", 0.84)
        conductivity, transmittance = (
            material.number(14, "the conductivity", 0.9),
            material.number(11, "the IR transmittance", 0),
        )
        return Solid(material.number(4, "the thickness"), conductivity, emissivity, transmittance)
    if kind == "windowmaterial:gas":
        return Gap(material.number(3, "the thickness"), Gas.of(material.text(2)))
    if kind == "windowmaterial:gasmixture":
        shares: dict[str, float] = {}
        if (count := material.number(3, "the number of gases")) not in (1, 2, 3, 4):
            raise InputError(f"the number of gases is {count:g}, but must be 1 to 4")
        for position in range(4, 4 + 2 * int(count), 2):
            name = material.text(position)
            shares[name] = shares.get(name, 0) + material.number(position + 1, f"the fraction of {name!r}")
        return Gap(material.number(2, "the thickness"), Gas.of(shares))
    raise InputError("only glazing and sealed gas gaps can be modelled")


def _construction(names: list[str], materials: dict[str, list[_Object]]) -> BuildUp:
    solids, gaps = [], []
    for position, name in enumerate(names):
        if len(found := materials.get(name.lower(), [])) != 1:
            raise InputError(f"layer {name!r} is {'defined more than once' if found else 'not defined'}")
        try:
            layer = _layer(found[0])
        except InputError as error:
            raise InputError(f"layer {name!r} ({found[0].kind}, line {found[0].line}): {error}") from None
        if isinstance(layer, Gap) != bool(position % 2) or (isinstance(layer, Gap) and position == len(names) - 1):
            raise InputError(f"layer {name!r} is out of turn: glazing and gas must alternate, with glazing outermost")
        if isinstance(layer, Gap):
            gaps.append(layer)
        else:
            solids.append(layer)
    return BuildUp(tuple(solids), tuple(gaps))


def read_idf(path: str | Path, names: list[str] | None = None) -> dict[str, BuildUp]:
    """The window constructions, or just those in `names`. Walls are passed over; a blind is refused by name."""
    text = read_text(Path(path))
    wanted = None if names is None else {name.lower() for name in names}
    windows: dict[str, BuildUp] = {}
    try:
        objects = _objects(text)
        materials: dict[str, list[_Object]] = {}
        for item in objects:
            if (
                item.kind.lower().startswith(("windowmaterial:", "material"))
                and item.kind.lower().split(":")[0] != "materialproperty"
            ):
                materials.setdefault(item.text(1).lower(), []).append(item)
        for item in objects:
            kind, name, layers = item.kind.lower(), item.text(1), [field for field in item.fields[1:] if field]
            if not kind.startswith("construction") or (wanted is not None and name.lower() not in wanted):
                continue
            try:
                if kind.startswith(("construction:window", "construction:complexfenestration")):
                    raise InputError(f"a {item.kind} cannot be modelled")
                kinds = [found.kind.lower() for layer in layers for found in materials.get(layer.lower(), [])]
                if kind != "construction" or (kinds and not any(k.startswith("window") for k in kinds)):
                    continue
                if name.lower() in map(str.lower, windows) or not layers:
                    raise InputError("the name is used twice" if layers else "it has no layers")
                windows[name] = _construction(layers, materials)
            except InputError as error:
                raise InputError(f"line {item.line}, construction {name!r}: {error}") from None
        if missing := [name for name in names or [] if name.lower() not in map(str.lower, windows)]:
            raise InputError(f"it has no window construction named {missing[0]!r}")
        if not windows:
            raise InputError("it has no window constructions")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return windows

"""What a reader sees in place of an id: authors and years, and plain descriptions of the cases."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any
from weakref import WeakKeyDictionary

from workflows.tables.columns import Row
from workflows.tables.stored import Stored

#: How a sweep or a missing id shows: gap_mm12, ra1000.
_MADE_UP = re.compile(r"_[a-z_0-9]*[a-z]-?\d|(^|-)(ra|a|pr)\d|^window(-|$)|-(aluminium|stainless|warm-edge|foam)$")
#: The conditions by which windows can differ.
_CONDITIONS = {
    "tilt_deg": "tilt {:g}°",
    "outdoor_c": "{:g} °C outdoors",
    "indoor_c": "{:g} °C indoors",
    "wind_m_s": "wind {:g} m/s",
    "height_m": "{:g} m high",
}


def scientific(value: float) -> str:
    """355, or 3.4·10⁵."""
    if value == 0 or 0.01 <= value < 1000:
        return f"{value:.3g}"
    mantissa, exponent = f"{value:.2e}".split("e")
    power = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{float(mantissa):g}·10{power}".removeprefix("1·")


def quantity_words(key: str) -> str:
    """gap_mm becomes gap (mm)."""
    units = {
        "mm": "mm",
        "m_s": "m/s",
        "m": "m",
        "c": "°C",
        "deg": "°",
        "w_m2k": "W/(m² K)",
        "w_m2": "W/m²",
        "pa": "Pa",
        "pct": "%",
    }
    ending = next((ending for ending in units if key.endswith(f"_{ending}")), None)
    return key.removesuffix(f"_{ending}").replace("_", " ") + (f" ({units[ending]})" if ending else "")


def correlation_name(described: dict[str, Any]) -> str:
    """MacGregor and Emery 1969, turbulent."""
    name, citation = described["name"], described["citation"]
    if described["users"] or name == "panebench":
        return str(name)
    if standard := re.match(r"(ISO|EN) \d+", citation):
        return standard[0]
    authors, year = found.groups() if (found := re.match(r"(.*?)( \d{4})", citation)) else (citation.split(",")[0], "")
    kind = " ".join(word + "°" * word.isdigit() for word in name.split("_") if word not in authors.lower())
    return f"{authors.split(',')[0]}{' et al.' * (',' in authors)}{year}" + f", {kind}" * bool(kind)


def _layer(row: Row) -> str:
    size = f"{row['thickness_mm']:.3g}"
    if row["kind"] == "gap":
        return f"{size} {'vacuum' if (row.get('pressure_pa') or 1e5) < 100 else row['gas'].split()[0]}"
    if row["thickness_mm"] <= 0.5:
        return "metal" if row["conductivity"] > 10 else "foil"
    return size + " low-e" * bool(row["coating"])


def _windows(stored: Stored) -> dict[str, str]:
    layers: dict[str, list[str]] = {}
    for row in stored.table("layers"):
        layers.setdefault(row["id"], []).append(_layer(row))
    rows = stored.table("windows", model="iso15099")
    usual = {key: Counter(row.get(key) for row in rows).most_common(1)[0][0] for key in _CONDITIONS if rows}
    return {
        row["id"]: ", ".join(
            [
                " / ".join(layers[row["id"]]),
                *(text.format(row[key]) for key, text in _CONDITIONS.items() if row[key] != usual[key]),
                *stored.details(row["id"]).get("traits", []),
            ]
        )
        for row in rows
        if row["id"] in layers
    }


def _cavity(row: Row) -> str:
    words = f"Ra {scientific(row['rayleigh'])}, A {row['aspect_ratio']:.4g}" + f", Pr {row['prandtl']:.3g}" * (
        row["prandtl"] != 0.71
    )
    if row["gap_mm"]:
        words = f"{row['gap_mm']:.4g} mm of {row['gas'].split()[0]}, {row['height_m']:.3g} m high"
    return words + f", tilt {row['tilt_deg']:g}°" * (row["tilt_deg"] != 90)


class Names:
    def __init__(self, stored: Stored) -> None:
        self._correlations = {item["name"]: correlation_name(item) for item in stored.manifest["correlations"]}
        self._described = _windows(stored) | {row["id"]: _cavity(row) for row in stored.table("cavities")}
        self._counts = Counter(text for id_, text in self._described.items() if _MADE_UP.search(id_))

    def correlation(self, name: str) -> str:
        return self._correlations.get(name, name)

    def description(self, id_: str) -> str:
        return self._described.get(id_, id_)

    def case(self, id_: str) -> str:
        """An id that someone chose stays. A made-up one gives way to its description, unless another shares that."""
        return self.description(id_) if _MADE_UP.search(id_) and self._counts[self.description(id_)] == 1 else id_


_KNOWN: WeakKeyDictionary[Stored, Names] = WeakKeyDictionary()


def names(stored: Stored) -> Names:
    return _KNOWN.get(stored) or _KNOWN.setdefault(stored, Names(stored))

"""What a reader sees in place of an id: authors and years, and plain descriptions of the cases."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache, cached_property
from statistics import mode
from weakref import WeakKeyDictionary

from workflows.show.font import can_draw
from workflows.tables.manifest import DescribedCorrelation
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import ISO

#: The conditions by which windows can differ.
_CONDITIONS = {
    "tilt_deg": "tilt {:zg}°",
    "outdoor_c": "{:zg} °C outdoors",
    "indoor_c": "{:zg} °C indoors",
    "wind_m_s": "wind {:zg} m/s",
    "height_m": "{:zg} m high",
    "sky_c": "sky {:z.3g} °C",
}


def scientific(value: float) -> str:
    """Return a number for a label, such as 355 or 3.4·10⁵."""
    if value == 0 or 0.01 <= value < 1000:
        return f"{value:.3g}"
    mantissa, exponent = f"{value:.2e}".split("e")
    power = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"{float(mantissa):g}·10{power}".removeprefix("1·")


def quantity_words(key: str) -> str:
    """Return a key as words with its unit: `gap_mm` becomes `gap (mm)`."""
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


def correlation_name(described: DescribedCorrelation) -> str:
    """Return a correlation's authors and year, such as `MacGregor and Emery 1969, turbulent`."""
    name, citation = described.name, described.citation
    if described.users or name == "panebench":
        return str(name)
    if standard := re.match(r"(ISO|EN) \d+", citation):
        return standard[0]
    dated = re.match(r"(.*?)( \d{4})", citation)
    authors, year = dated.groups() if dated else (citation.split(",")[0], "")
    first = f"{authors.split(',')[0]} et al." if "," in authors else authors
    kind = " ".join(
        f"{word}°" if word.isdigit() else word
        for word in name.split("_")
        if word not in authors.lower().replace("ö", "o")
    )
    return f"{first}{year}, {kind}" if kind else f"{first}{year}"


def input_words(row: Row) -> str:
    """Return a budget's input in words, such as `the fill of gap 1`."""
    words = {"gap_mm": "width", "outdoor_c": "outdoor air", "indoor_c": "indoor air", "wind_m_s": "wind"}
    name = words.get(row.input) or re.sub("_(mm|pct)$", "", row.input).replace("_", " ")
    return f"the {name} of {row.place}" if row.place else f"the {name}"


def _layer(row: Row) -> str:
    size = f"{row.thickness_mm:.3g}"
    if row.kind == "gap":
        return f"{size} {'vacuum' if (row.pressure_pa or 1e5) < 100 else row.gas.split()[0]}"
    if row.slats:
        return "slats"
    if row.thickness_mm <= 0.5:
        return "metal" if row.conductivity > 10 else "foil"
    return f"{size} low-e" if row.coating else size


def _cavity(row: Row) -> str:
    words = [f"Ra {scientific(row.rayleigh)}, A {row.aspect_ratio:.4g}"]
    if row.gap_mm:
        words = [f"{row.gap_mm:.4g} mm of {row.gas.split()[0]}, {row.height_m:.3g} m high"]
    elif row.prandtl != 0.71:
        words.append(f"Pr {row.prandtl:.3g}")
    if row.tilt_deg != 90:
        words.append(f"tilt {row.tilt_deg:g}°")
    if row.bow is not None:
        words.append(f"bow {row.bow:g}")
    return ", ".join(words)


class Names:
    def __init__(self, stored: Stored) -> None:
        self._correlations = {item.name: correlation_name(item) for item in stored.manifest.correlations}
        self._stored = stored
        self._describe = cache(self._description)

    @cached_property
    def _usual_conditions(self) -> dict[str, float | None]:
        windows = self._stored.windows
        return {key: mode(windows.cells(key, windows["model"] == ISO)) for key in _CONDITIONS}

    def _description(self, id_: str) -> str | None:
        """Return a cavity's size; or a window's layers, and the conditions in which it differs from most others."""
        if cavity := self._stored.cavities.first(id=id_):
            return _cavity(cavity)
        row = self._stored.windows.first(id=id_, model=ISO)
        if row is None or not (layers := self._stored.layers.rows(id=id_)):
            return None
        unusual = [
            text.format(value)
            for key, text in _CONDITIONS.items()
            if (value := getattr(row, key)) not in (self._usual_conditions[key], None)
        ]
        return ", ".join([" / ".join(map(_layer, layers)), *unusual, *self._stored.details(id_).traits])

    @cached_property
    def _labels(self) -> dict[str, str]:
        labels = {
            id_: f"{stem}: {description}" if stem and stem not in description else description
            for id_, stem in self._stored.manifest.made_up.items()
            if (description := self._describe(id_))
        }
        counts = Counter(labels.values())
        return {id_: label for id_, label in labels.items() if counts[label] == 1}

    def shared_conditions(self, ids: Iterable[str]) -> str:
        """Return the air temperatures and the tilt of some windows, as far as all have the same."""
        rows = [self._stored.windows.one(id=id_, model=ISO) for id_ in dict.fromkeys(ids)]
        values = {key: {getattr(row, key) for row in rows} for key in ("outdoor_c", "indoor_c", "tilt_deg")}
        return ", ".join(
            _CONDITIONS[key].format(*found) for key, found in values.items() if len(found) == 1 and None not in found
        )

    def correlation(self, name: str) -> str:
        return self._correlations.get(name, name)

    def description(self, id_: str) -> str:
        return self._describe(id_) or id_

    def case(self, id_: str) -> str:
        """Return a case's name. A user's id stays; what was made up gives way to a description, if that is unique."""
        return self._labels.get(id_, id_)

    def drawn(self, id_: str) -> str:
        """Return a case's name in a figure: its number, if the figures' font lacks a letter of its name."""
        return self.case(id_) if self.case(id_).isascii() else self._numbers.get(id_) or self.case(id_)

    @cached_property
    def _numbers(self) -> dict[str, str]:
        windows = self._stored.windows.rows(model=ISO)
        ids = enumerate([*(row.id for row in windows), *(row.id for row in self._stored.cavities.rows())], 1)
        return {id_: f"case {number}" for number, id_ in ids if not can_draw(self.case(id_))}

    def key(self, texts: str) -> str:
        """Return a sentence that names the numbered cases among a figure's texts; empty if there are none."""
        if not (shown := set(re.findall(r"case \d+", texts))):
            return ""
        listed = "; ".join(f"{number} is {self.case(id_)}" for id_, number in self._numbers.items() if number in shown)
        return f" Key: {listed}." if listed else ""


_KNOWN: WeakKeyDictionary[Stored, Names] = WeakKeyDictionary()


def names(stored: Stored) -> Names:
    return _KNOWN.get(stored) or _KNOWN.setdefault(stored, Names(stored))

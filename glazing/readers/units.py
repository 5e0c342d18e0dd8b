"""Values typed with a unit: 70F, 1/2", 3 ft 6 in, 12 mph."""

from __future__ import annotations

import re
import unicodedata

from glazing.basics import ZERO_CELSIUS, InputError

INCH, FOOT, MILE_PER_HOUR = 0.0254, 0.3048, 0.44704
#: One Btu/(h ft² °F) in W/(m² K).
BTU_COEFFICIENT = 5.678263

_LENGTHS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0} | dict.fromkeys(('"', "in", "inch", "inches"), INCH)
_LENGTHS |= dict.fromkeys(("'", "ft", "foot", "feet"), FOOT)
_PRESSURES = {"pa": 1.0, "hpa": 100.0, "kpa": 1e3, "mbar": 100.0, "bar": 1e5, "atm": 101325.0, "psi": 6894.757}
_PRESSURES |= {"torr": 133.3224, "mtorr": 0.1333224}
#: By the ending of a key: each unit that may be typed, with its factor and offset to the key's own unit.
UNITS: dict[str, dict[str, tuple[float, float]]] = {
    "_c": {"c": (1, 0), "f": (5 / 9, -160 / 9), "k": (1, -ZERO_CELSIUS)},
    "_mm": {name: (1e3 * metres, 0) for name, metres in _LENGTHS.items()},
    "_m": {name: (metres, 0) for name, metres in _LENGTHS.items()},
    "_m_s": {"m/s": (1, 0), "mph": (MILE_PER_HOUR, 0), "km/h": (1 / 3.6, 0), "fpm": (FOOT / 60, 0), "ft/s": (FOOT, 0)},
    "_w_m2k": {"w/m2k": (1, 0), "btu/hft2f": (BTU_COEFFICIENT, 0)},
    "_w_m2": {"w/m2": (1, 0), "btu/hft2": (BTU_COEFFICIENT / 1.8, 0)},
    "_w_mk": {"w/mk": (1, 0), "btu/hftf": (BTU_COEFFICIENT * FOOT, 0), "btuin/hft2f": (BTU_COEFFICIENT * INCH, 0)},
    "_pa": {name: (pascals, 0) for name, pascals in _PRESSURES.items()},
    "_pct": {"%": (1, 0)},
    "_deg": {"": (1, 0)},
}
_BARE = re.compile(r"\s*[-+−]?[\d.]+([eE][-+]?\d+)?\s*")
_AMOUNT = r"(?:(?:(\d+)[ -]+)?(\d+)/([1-9]\d*)|((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))"


def unit_of(key: str) -> str | None:
    """Return the ending of a key that names its unit."""
    return None if key.endswith("_per_m") else next((ending for ending in UNITS if key.endswith(ending)), None)


def is_bare(value: object) -> bool:
    """Return whether a number was typed with no unit."""
    return isinstance(value, str) and _BARE.fullmatch(value) is not None


def _unit_name(written: str) -> str:
    """Return a unit as `UNITS` spells it: Btu/(hr-ft²·°F) and Btu/h/ft2/F both become btu/hft2f."""
    top, slash, bottom = re.sub(r"deg(rees?)?|[\s°()·⋅.^*-]", "", written).replace("hr", "h").partition("/")
    return top + slash + bottom.replace("/", "").replace("sqft", "ft2")


def convert(text: str, ending: str) -> float:
    """Return a value in the unit of a key with this ending. A bare number is in that unit already."""
    written = text.translate(str.maketrans("″”′’−º", "\"\"''-°")).replace("''", '"')
    # A space keeps 1½ from becoming 11/2.
    written = re.sub("(?=[¼-¾⅐-⅞])", " ", written)
    written = unicodedata.normalize("NFKC", written).replace("\u2044", "/").lower().strip()
    if "," in written:
        raise InputError(f"{text!r} has a comma; write numbers with a decimal point and no thousands mark")
    if "'" in UNITS[ending] and (
        both := re.fullmatch(r"(\d+\s*(?:'|ft|feet|foot))[\s-]*(\d.*?)(\"|in|inch|inches)?", written)
    ):
        return convert(both[1], ending) + convert(f"{both[2]}in", ending)
    if match := re.fullmatch(rf"([-+]?)\s*{_AMOUNT}\s*(.*)", written):
        sign, whole, top, bottom, plain, unit = match.groups()
        amount = float(plain) if plain else float(whole or 0) + float(top) / float(bottom)
        amount *= -1 if sign == "-" else 1
        if plain and not unit:
            return amount
        if unit and (name := _unit_name(unit)) in UNITS[ending]:
            factor, offset = UNITS[ending][name]
            return round(factor * amount + offset, 10)
    examples = {"_c": "21, 21C or 70F", "_mm": "16, 16mm or 5/8in", "_m": "1.2, 1.2m or 4ft", "_m_s": "5.5 or 12mph"}
    raise InputError(f"{text!r} cannot be read; write it as {examples.get(ending, 'a number')}")

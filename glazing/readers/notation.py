"""The trade's spellings of a build-up, brought to one form and cut into parts. `buildup` reads the parts."""

from __future__ import annotations

import re
import unicodedata

from glazing.basics import InputError
from glazing.readers import laminates

NUMBER = r"(?:\d+(?:\.\d+)?|\.\d+)"
GASES = {
    "sulphur": "sf6",
    "carbon": "co2",
    "air": "air",
    "argon": "argon",
    "ar": "argon",
    "krypton": "krypton",
    "kr": "krypton",
    "xenon": "xenon",
    "xe": "xenon",
    "a": "air",
}
GAS = "|".join(GASES)
# Cyrillic letters that stand for Latin ones, and the signs that word processors put in.
_LOOKALIKES = str.maketrans("мкахеиг×–—−‐”", 'mkaxeirx----"')
_INCH = r'\s*(?:"|inch(?:es)?|in\b)'
# An x between parts, but not the first letter of xenon.
_SEPARATOR = r"[-/]|x(?!e(?!=))"
_PLUS = r"\+(?![^()]*\))"
_INCH_FRACTION = r"(?<![\d./])(?:1/2|[13]/4|[1357]/8|\d+/16)(?![\d./])"
#: Marks of strength or of clearness, which change nothing thermally.
_PLAIN_GLASS = (
    r"(?<![a-z])(?:glass|clear|float|toughened|tempered|annealed|heat\s*strengthened|esg|tvg|hs|ft|t)(?![a-z])"
    "|透明|钢化|白玻"
)
#: The spelling that all others are brought to. It skips their searches, as a table can have 100,000 rows.
PLAIN = re.compile(r"\d\d?(?:le|k)?(?:-\d\d?(?:ar|kr|xe)?-\d\d?(?:le|k)?)*", re.ASCII)


def _in_millimetres(text: str) -> str:
    if not re.search('"|in|mil', text):
        return text

    def converted(match: re.Match[str]) -> str:
        whole, top, bottom = (float(part or 0) for part in match.groups())
        return f"{25.4 * (whole + (top / bottom if bottom else 0)):.4f}mm"

    def convert_all(whole_and_fraction: str) -> str:
        fractions = re.sub(rf"(?:(?<![\d.])(\d+){whole_and_fraction})?(\d+)/([1-9]\d*){_INCH}", converted, text)
        plain = re.sub(rf"({NUMBER})()(){_INCH}", converted, fractions)
        return re.sub(rf"({NUMBER})\s*mils?\b", lambda match: f"{0.0254 * float(match[1]):.4f}mm", plain)

    # 3-1/2" is one size, unless the hyphen is the only separator and the other sizes are in mm.
    mixed = convert_all("(?: +|-)")
    has_bare_size = any(re.fullmatch(rf"\s*{NUMBER}(?!\s*mm)[a-z ]*", part) for part in mixed.split("-"))
    return convert_all(" +") if has_bare_size and not re.search(r"[+/]| - ", mixed) else mixed


def normalise(text: str) -> str:
    """Return a build-up in lower case and in mm, without the words that say nothing of its layers."""
    text = re.sub("(?=[¼-¾⅐-⅞])", " ", text.replace("″", '"').replace("''", '"'))
    text = unicodedata.normalize("NFKC", text).lower().replace("\u2044", "/").strip()
    text = re.sub(r"^сп[од]\s*|\s*гост\s*[\d-]+$", "", text)
    text = re.sub(r"low[\s-]*e", "lowe", text.replace("мм", "mm").translate(_LOOKALIKES).replace(",", "."))
    # A star beside a separator marks a coating, as a colon does. Any other is a separator.
    text = re.sub(r"(?<=[-/+])\s*\*|\*\s*(?=[-/+])", ":", text).replace("*", "x")
    # A trailing 1500x800x24 is the unit's size, and a letter after it the kind of unit.
    text = re.sub(r"[\s-]+\d{3,4}\s*x\s*\d{3,4}(\s*x\s*\d+)?(\s+[^\W\d]{1,3})?$", "", text)
    text = re.sub(r"(?<![a-z])(air\s*space|as)(?![a-z])", "air", text)
    text = re.sub(r"\(\s*(\d{1,2})\s*#\s*\)", r"#\1", text)
    text = re.sub(r"(?<![\d.])(\d{1,2})\.(\d{1,2})\.(\d)(?![\d.])", r"\1\2.\3", text)
    if (
        re.search(r"[-+x]", text)
        and text.count("/") == len(codes := re.findall(r"(?<![\d.])(\d)\1/[1-8](?![\d.])", text)) > 0
    ):
        text = re.sub(r"(?<![\d.])(\d\d)/(\d)", r"\1.\2", text, count=len(codes))
    return _in_millimetres(re.sub(_PLAIN_GLASS, " ", text)).strip()


def require_inch_marks(text: str) -> None:
    """Refuse 1/4-1/2-1/4, whose slashes would be taken for separators."""
    fractions = re.findall(_INCH_FRACTION, text)
    if fractions and len(fractions) == text.count("/") and re.search("[-+x]", text):
        raise InputError('write fractions of an inch with their unit, as in 1/4" - 1/2" air - 1/4"')


def _leading_size(part: str) -> float | None:
    size = re.match(rf"[:\s]*({NUMBER})", part)
    return float(size[1]) if size else None


def _are_plies(parts: list[str]) -> bool:
    """Return whether parts that a plus joins, among other separators, are the plies of one laminate."""
    sizes = [_leading_size(part) or 0 for part in parts]
    if len(parts) < 2 or any(
        re.search(rf"(?<![a-z])({GAS}|v)(?![a-z])", part) or laminates.film_mm(part) for part in parts
    ):
        return False
    return 2 <= min(sizes) <= max(sizes) <= min(19, (2 if len(parts) == 2 else 1.3) * min(sizes))


def _with_gas_joined(parts: list[str]) -> list[str]:
    """Return the parts with each lone gas joined to the width before it, as in 8+Ar."""
    joined: list[str] = []
    for part in parts:
        if joined and re.fullmatch(rf"({GAS}|sf6)\s*(\d+\s*%)?|\d+\s*%\s*({GAS})", part):
            joined[-1] += f" {part}"
        else:
            joined.append(part)
    return joined


def _with_trailing_gas(parts: list[str]) -> list[str]:
    """Return the parts with a gas that stands after the last pane moved into the gaps, as in 4/16/4 argon."""
    gas = re.search(r"(?<=\s)\(?(?:\d+\s*%\s*)?(argon|krypton|xenon|air)(?:\s*\d+\s*%)?\)?", parts[-1])
    if not gas or len(parts) % 2 == 0 or len(parts) == 1 or any(re.search(GAS, part) for part in parts[1::2]):
        return parts
    moved = [
        f"{part} {gas[0]}" if index % 2 and not laminates.film_mm(part) else part for index, part in enumerate(parts)
    ]
    return [*moved[:-1], parts[-1].replace(gas[0], "").strip()]


def split(text: str) -> list[str]:
    """Return a normalised build-up's parts: solids and gaps in turn, with a film between the plies of a laminate."""
    groups = [
        _with_gas_joined([part.strip() for part in re.split(_PLUS, group)]) for group in re.split(_SEPARATOR, text)
    ]
    parts: list[str] = []
    for group in groups:
        if len(groups) > 1 and len(parts) % 2 == 0 and _are_plies(group):
            group = " pvb ".join(part.replace(" ", "") for part in group).split()
        parts += group
    if len(parts) % 2 == 0 and len(plain := [part for group in groups for part in group]) % 2:
        parts = plain
    return _with_trailing_gas(parts)


def require_no_gap_as_pane(parts: list[str]) -> None:
    """Refuse 4-4-16-4-4, whose middle pane is more likely the gap between two laminates."""
    for index in range(2, len(parts) - 2, 2):
        near = [float(part) if part.isdecimal() else 0 for part in parts[index - 2 : index + 3]]
        if near[2] >= 12 and 0 < near[0] == near[1] <= 8 and 0 < near[3] == near[4] <= 8:
            raise InputError(
                f"a pane of {near[2]:g} mm between narrower gaps looks like a gap between laminates. Write those as"
                f" 44.1 or as 4+4/16/4+4, or the pane as {near[2]:g}mm"
            )

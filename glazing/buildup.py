"""Build-ups as the trade writes them: 4-16Ar-4, 4/16/4, 4M1x10x4M1, 44.2-16-4LE, 1/4" - 1/2" air - 1/4"."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from glazing.basics import InputError
from glazing.gases import Gas
from glazing.layers import GLASS_EMISSIVITY, MAX_SOLIDS, Gap, Solid
from glazing.materials import HARD_COATING, INTERLAYER, INTERLAYER_CONDUCTIVITY, MATERIALS, SOFT_COATING, USUAL_FILL

MAX_LENGTH = 1000
# Cyrillic letters that stand for Latin ones, and the signs that word processors put in.
_LOOKALIKES = str.maketrans("мкахеиг×*–—−‐”", 'mkaxeirxx----"')
_NUMBER = r"(?:\d+(?:\.\d+)?|\.\d+)"
_GASES = {
    "air": "air",
    "argon": "argon",
    "ar": "argon",
    "krypton": "krypton",
    "kr": "krypton",
    "xenon": "xenon",
    "xe": "xenon",
}
_GAS = "|".join(_GASES)
_MATERIALS = {"foil": "foil", "pe": "foil", "screen": "screen", "al": "screen", "shutter": "shutter", "wood": "shutter"}
_COATINGS = {"lowe": SOFT_COATING, "le": SOFT_COATING, "i": SOFT_COATING, "k": HARD_COATING}
# An x between parts, but not the first letter of xenon.
_SEPARATOR = re.compile(r"[-/]|x(?!e(?!=))|\+(?![^()]*\))")


@dataclass(frozen=True)
class BuildUp:
    solids: tuple[Solid, ...]
    gaps: tuple[Gap, ...]
    #: What the notation left open, and what was assumed for it.
    assumptions: tuple[str, ...] = ()


def _normalise(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("″", '"')).lower().replace("\u2044", "/").strip()
    text = re.sub(r"^сп[од]\s*", "", text)
    text = re.sub(r"low[\s-]*e", "lowe", text.replace("мм", "mm").translate(_LOOKALIKES).replace(",", "."))
    # A trailing 1500x800x24 is the unit's size.
    text = re.sub(r"[\s-]+\d{3,4}\s*x\s*\d{3,4}(\s*x\s*\d+)?$", "", text)

    def to_millimetres(match: re.Match[str]) -> str:
        whole, top, bottom = (float(part or 0) for part in match.groups())
        return f"{25.4 * (whole + (top / bottom if bottom else 0)):.4f}mm"

    text = re.sub(r'(?:(\d+) +)?(\d+)/([1-9]\d*)\s*(?:"|inch|in\b)', to_millimetres, text)
    return re.sub(rf'({_NUMBER})()()\s*(?:"|inch|in\b)', to_millimetres, text)


def _take(pattern: str, text: str) -> tuple[re.Match[str] | None, str]:
    match = re.search(pattern, text)
    return match, f"{text[: match.start()]} {text[match.end() :]}" if match else text


def _size(rest: str, what: str) -> float | None:
    """The one number, in mm, that is left of a part once its marks are taken out."""
    rest = re.sub(r"mm|[()]", " ", rest).strip()
    if rest and not re.fullmatch(_NUMBER, rest):
        raise InputError(f"cannot be read as {what}")
    return float(rest) if rest else None


def _gap(part: str, notes: list[str]) -> Gap:
    width_first = re.match(rf"\s*\(?{_NUMBER}(?![\d.]*\s*%)", part)
    shares: dict[str, float] = {}
    # In 16Ar90 the second number is the fill, and in Ar16 the only one is the width.
    patterns = [
        rf"(?P<gas>{_GAS})\s*\(?(?P<share>{_NUMBER})\s*" + ("%?" if width_first else "%"),
        rf"(?P<share>{_NUMBER})\s*%\s*(?P<gas>{_GAS})",
    ]
    for pattern in patterns:
        while (found := _take(pattern, part))[0]:
            match, part = found
            assert match is not None
            shares[_GASES[match["gas"]]] = shares.get(_GASES[match["gas"]], 0) + float(match["share"]) / 100
    if not shares and (found := _take(_GAS, part))[0]:
        match, part = found
        assert match is not None
        if (name := _GASES[match[0]]) != "air":
            shares[name] = USUAL_FILL
            notes.append(f"{name} is taken as {USUAL_FILL:.0%} of the gap, with air for the rest")
    width = _size(part.replace("+", " "), "a gap; write one as 16, 16Ar, Ar16 or 16Ar95")
    if width is None:
        raise InputError("a gap needs its width in mm")
    if any(share <= 0.01 for share in shares.values()):
        raise InputError("a fill is written in per cent, as in 16Ar90")
    if width < 0.1:
        raise InputError(f"a gap of {width:g} mm looks like metres; give it in mm")
    if "air" not in shares:
        shares["air"] = max(0.0, round(1 - sum(shares.values()), 12))
    return Gap(width / 1e3, Gas.of(shares))


def _glass(size: float, written: str, notes: list[str]) -> Solid:
    if laminate := re.search(r"(?<![\d.])([2-68])([2-68])\.([1-8])(?![\d.]|\s*mm)", written):
        plies, films = (int(laminate[1]) + int(laminate[2])) / 1e3, int(laminate[3]) * INTERLAYER
        notes.append(f"{laminate[0]} is taken as a laminate, {(plies + films) * 1e3:g} mm thick")
        return Solid(plies + films, (plies + films) / (plies + films / INTERLAYER_CONDUCTIVITY))
    if size > 30 and "mm" not in written:
        raise InputError(f"{size:g} mm is too thick for a pane; write a laminate as 44.2, or {size:g}mm if it is meant")
    if size < 0.1:
        raise InputError(f"a pane of {size:g} mm looks like metres; give it in mm")
    return replace(MATERIALS["glass"], thickness=size / 1e3)


def _solid(written: str, index: int, notes: list[str]) -> Solid:
    face, part = _take(r"#\s*(\d{1,2})", written)
    material, part = _take("|".join(_MATERIALS), part)
    _, part = _take(r"m[0-7](?![\d.])|glass|clear|float", re.sub(r"mm", " ", part))
    mark, part = _take(r"lowe|le|k|i", part)
    value, part = _take(rf"(?:e\s*=?|=|\()\s*({_NUMBER})", part)
    size = _size(
        part,
        "a solid; write one as 4, 4LE, K4, 4e0.1, 44.2, foil, screen or shutter (a maker's mark gives no emissivity)",
    )
    if material:
        if mark or face:
            raise InputError("only glass takes a coating; write another emissivity as in screen(e=0.1)")
        solid = MATERIALS[_MATERIALS[material[0]]]
        if size is not None:
            solid = replace(solid, thickness=size / 1e3)
        return replace(solid, emissivity=(float(value[1]),) * 2) if value else solid
    if size is None:
        raise InputError("a pane needs its thickness in mm")
    solid = _glass(size, written, notes)
    if not (mark or value):
        if face:
            raise InputError("a face is named, but no coating")
        return solid
    emissivity = float(value[1]) if value else _COATINGS[mark[0] if mark else ""]
    number = int(face[1]) if face else 2 if index == 0 else 2 * index + 1
    if number not in (2 * index + 1, 2 * index + 2):
        raise InputError(f"this pane has faces {2 * index + 1} and {2 * index + 2}, not {number}")
    if not (value and face):
        notes.append(f"the coating of solid {index + 1} is taken as emissivity {emissivity:g} on face {number}")
    return replace(solid, slab=None, emissivity=(emissivity, GLASS_EMISSIVITY)[:: 1 if number % 2 else -1])  # type: ignore[arg-type]


@lru_cache(maxsize=4096)
def _layer(part: str, position: int) -> tuple[Solid | Gap, tuple[str, ...]]:
    notes: list[str] = []
    return _gap(part, notes) if position % 2 else _solid(part, position // 2, notes), tuple(notes)


def parse_build_up(text: str) -> BuildUp:
    """Read a build-up, from outdoors to indoors. An `InputError` points at the part at fault."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"a build-up is at most {MAX_LENGTH} characters long")
    parts = [part.strip() for part in _SEPARATOR.split(_normalise(text))]
    if len(parts) > 2 * MAX_SOLIDS - 1:
        raise InputError(f"build-up {text!r} has more than {MAX_SOLIDS} solids")
    solids, gaps, notes = [], [], list[str]()
    for index, part in enumerate(parts):
        try:
            layer, assumed = _layer(part, index)
        except InputError as error:
            raise InputError(f"build-up {text!r}, part {index + 1} ({part!r}): {error}") from None
        notes += assumed
        if isinstance(layer, Gap):
            gaps.append(layer)
        else:
            solids.append(layer)
    if len(parts) % 2 == 0:
        raise InputError(f"build-up {text!r} ends with a gap ({parts[-1]!r}); solids and gaps alternate, as in 4-16-4")
    return BuildUp(tuple(solids), tuple(gaps), tuple(dict.fromkeys(notes)))

"""Build-ups as the trade writes them: 4-16Ar-4, 4/16/4, 4M1x10x4M1, 44.2-16-4LE, 1/4" - 1/2" air - 1/4"."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache

from glazing.basics import InputError, require_kind
from glazing.gases import Gas
from glazing.layers import GLASS_EMISSIVITY, MAX_SOLIDS, Gap, Solid
from glazing.materials import (
    HARD_COATING,
    MATERIALS,
    MESH_ADVICE,
    SOFT_COATING,
    USUAL_FILL,
    USUAL_PILLARS,
    USUAL_VACUUM,
    describe_material,
)
from glazing.readers import laminates, notation
from glazing.readers.notation import GAS, GASES, NUMBER

MAX_LENGTH = 1000
#: In Pa; lower than on any mountain.
LOWEST_SITE_PRESSURE = 30e3
#: A gap under this is more likely a laminate's film, a vacuum, or a size in another unit.
THINNEST_GAP_MM = 2.5
_MATERIALS = {"foil": "foil", "pe": "foil", "screen": "screen", "al": "screen", "shutter": "shutter", "wood": "shutter"}
_COATINGS = {"lowe": SOFT_COATING, "le": SOFT_COATING, "i": SOFT_COATING, "k": HARD_COATING}
_MATERIALS |= dict.fromkeys(("acrylic", "pmma", "plexiglas", "perspex"), "acrylic")
_MATERIALS |= {"shade": "shade", "blind": "blind"}
_MATERIAL = "|".join(sorted(_MATERIALS, key=len, reverse=True))
_WORDS = rf"{_MATERIAL}|{'|'.join(_COATINGS)}|laminated?|lam|vsg|mm|m|e"
#: A bare number in brackets after a coating is an emissivity up to this. Above, it may be the unit's U.
HIGHEST_COATING = 0.3


@dataclass(frozen=True)
class BuildUp:
    solids: tuple[Solid, ...]
    gaps: tuple[Gap, ...]
    #: What the notation left open, and what was assumed for it.
    assumptions: tuple[str, ...] = ()
    #: Where each solid and gap came from, from outdoors.
    sources: tuple[str, ...] = field(default=(), compare=False)

    def at_pressure(self, pressure: float | None) -> BuildUp:
        """Return the layers with their gaps at this many Pa.

        A vacuum keeps its own pressure, unless the unit has no other gap and this is too low to be a site's.
        """
        if pressure is None:
            return self
        every = all(gap.is_still for gap in self.gaps) and pressure < LOWEST_SITE_PRESSURE
        gaps = tuple(replace(gap, pressure=pressure) if every or not gap.is_still else gap for gap in self.gaps)
        return replace(self, gaps=gaps)


def thin_gap_note(width_mm: float) -> str:
    return f"a gap of {width_mm:g} mm is taken as gas at ordinary pressure, not as a film, a vacuum or another unit"


def _take(pattern: str, text: str) -> tuple[re.Match[str] | None, str]:
    match = re.search(pattern, text)
    return match, f"{text[: match.start()]} {text[match.end() :]}" if match else text


def _size(rest: str, what: str) -> float | None:
    """Return the one number, in mm, that is left of a part once its marks are taken out."""
    rest = re.sub(r"mm|[()]", " ", rest).strip()
    if rest and not re.fullmatch(NUMBER, rest):
        raise InputError(f"cannot be read as {what}")
    return float(rest) if rest else None


def _vacuum(width_mm: float | None, notes: list[str]) -> Gap:
    if width_mm is None:
        raise InputError("a vacuum needs its width in mm, as in 0.2V")
    pillars = USUAL_PILLARS
    notes.append(
        f"the vacuum is taken to have pillars of radius {1e3 * pillars.radius:g} mm and"
        f" {pillars.conductivity:g} W/(m K), {1e3 * pillars.pitch:g} mm apart"
    )
    return Gap(width_mm / 1e3, pressure=USUAL_VACUUM, pillars=pillars)


def _gap(part: str, notes: list[str]) -> Gap:
    vacuum, rest = _take(r"vacuum|vac|vig|(?<![a-z])v(?![a-z])", part)
    if vacuum:
        return _vacuum(_size(rest, "a vacuum; write one as 0.2V"), notes)
    # The digits of a formula are no size.
    written = part = part.replace("sf6", "sulphur").replace("co2", "carbon")
    width_first = re.match(rf"\s*\(?{NUMBER}(?![\d.]*\s*%)", part)
    shares: dict[str, float] = {}
    # In 16Ar90 the second number is the fill, and in Ar16 the only one is the width.
    patterns = [
        rf"(?P<gas>{GAS})\s*\(?(?P<share>{NUMBER})\s*" + ("%?" if width_first else "%"),
        rf"(?P<share>{NUMBER})\s*%\s*(?P<gas>{GAS})",
    ]
    for pattern in patterns:
        while (taken := _take(pattern, part))[0]:
            match, part = taken
            assert match is not None
            shares[GASES[match["gas"]]] = shares.get(GASES[match["gas"]], 0) + float(match["share"]) / 100
    if not shares and (taken := _take(GAS, part))[0]:
        match, part = taken
        assert match is not None
        if (name := GASES[match[0]]) != "air":
            shares[name] = USUAL_FILL
            notes.append(f"{name} is taken as {USUAL_FILL:.0%} of the gap, with air for the rest")
    width = _size(part.replace("+", " "), "a gap; write one as 16, 16Ar, Ar16 or 16Ar95")
    if width is None:
        raise InputError("a gap needs its width in mm")
    if any(share <= 0.01 for share in shares.values()):
        raise InputError("a fill is written in per cent, as in 16Ar90")
    if width < 0.1:
        raise InputError(f"a gap of {width:g} mm looks like metres; give it in mm")
    if width < THINNEST_GAP_MM:
        # No sealed unit has such a gap, so it must be spelt out.
        if not (re.search(GAS, written) and ("mm" in written or width > 1.5)):
            raise InputError(
                f"{width:g} mm is too thin for a gas gap. Write {width:g}PVB for a laminate's film, {width:g}in for"
                f" inches, or '{width:g}mm air' if it is meant. A vacuum is {width:g}V"
            )
        notes.append(thin_gap_note(width))
    if "air" not in shares:
        shares["air"] = max(0.0, round(1 - sum(shares.values()), 12))
    return Gap(width / 1e3, Gas.of(shares))


def _glass(size: float, written: str, notes: list[str]) -> Solid:
    # Said to be laminated, 6.4mm is no quarter of an inch of plain glass.
    if layers := laminates.from_size(size, written.replace("mm", "") if re.search("lam|vsg", written) else written):
        solid = laminates.bond([Solid(layers[0] / 1e3)], layers[1] / 1e3)
        notes.append(laminates.note(f"{size:g}", solid, layers[1]))
        return solid
    if re.search("lam|vsg", written):
        raise InputError("a laminate needs its films; write it as 44.2, 8.76 or 4+0.76+4")
    if size > 30 and "mm" not in written:
        raise InputError(f"{size:g} mm is too thick for a pane; write a laminate as 44.2, or {size:g}mm if it is meant")
    if size < 0.1:
        raise InputError(f"a pane of {size:g} mm looks like metres; give it in mm")
    return replace(MATERIALS["glass"], thickness=size / 1e3)


def _require_one_solid(written: str) -> None:
    """Refuse layers that have no typical values, and a pane that a word after it would turn into something else."""
    if kind := re.search("insect|mesh|fly", written):
        raise InputError(f"{kind[0]!r} has no typical values; {MESH_ADVICE}")
    if kind := re.search("curtain|drape|cellular|honeycomb|pleat", written):
        raise InputError(
            f"{kind[0]!r} has no typical values. Write shade for a thin cloth; or in a study, give the solid material:"
            " shade with its thickness_mm, conductivity and openings_mm"
        )
    last = re.fullmatch(rf"({NUMBER})\s*(?:mm)?\s*({_MATERIAL})", written)
    if last and _MATERIALS[last[2]] != "acrylic" and 2 <= float(last[1]) <= 12:
        size, word = last.groups()
        raise InputError(
            f"is it a pane of {size} mm with a {word} beside it, or a {word} {size} mm thick? Give it a place and a gap"
            f" of its own, as in 4-10-{word}-10-4; or write {word}{size}"
        )


def _solid(written: str, index: int, notes: list[str]) -> Solid:
    written = re.sub(r"venetian\s*(?:blind)?", "blind", re.sub(r"roller\s*(?:shade|blind)", "shade", written))
    _require_one_solid(written)
    if unknown := [word for word in re.findall(r"[^\W\d_]+", written) if not re.fullmatch(f"(?:{_WORDS})+", word)]:
        raise InputError(
            f"{unknown[0]!r} is no known mark of a solid, and a maker's mark gives no emissivity. Write a solid as 4,"
            " 4LE, K4, 4e0.1, 44.2, foil, screen, shutter, shade, blind or 3 acrylic"
        )
    if colon := re.fullmatch(r"(:?)([^:]+)(:?)", written) if written.count(":") == 1 else None:
        written = f"{colon[2]} le#{2 * index + (1 if colon[1] else 2)}"
    if re.search("le|lowe|k|i", written):
        written = re.sub(r"\(\s*([1-9]\d?)\s*\)", r"#\1", written)
    face, part = _take(r"#\s*(\d{1,2})", written)
    material, part = _take(_MATERIAL, part)
    _, part = _take(r"m[0-7](?![\d.])", re.sub(r"mm|laminated?|lam|vsg", " ", part))
    mark, part = _take(r"lowe|le|k|i", part)
    value, part = _take(rf"(?:e\s*=?|=|\()\s*({NUMBER})", part)
    is_apart = re.search(rf"\s\(\s*{NUMBER}\s*\)$", written) and not material
    if value and value[0].startswith("(") and (mark or is_apart) and float(value[1]) > HIGHEST_COATING:
        raise InputError(f"({value[1]}) could be the unit's U or an emissivity; leave it out, or write e={value[1]}")
    size = _size(
        part, "a solid; write one as 4, 4LE, K4, 4e0.1, 44.2, foil, screen, shutter, shade, blind or 3 acrylic"
    )
    if material:
        if mark or face:
            raise InputError("only glass takes a coating; write another emissivity as in screen(e=0.1)")
        solid = MATERIALS[_MATERIALS[material[0]]]
        if size is not None:
            solid = replace(solid, thickness=size / 1e3)
        solid = replace(solid, emissivity=(float(value[1]),) * 2) if value else solid
        notes.append(f"the {material[0]} is taken as {describe_material(_MATERIALS[material[0]], solid)}")
        return solid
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
    faces = (emissivity, GLASS_EMISSIVITY) if number % 2 else (GLASS_EMISSIVITY, emissivity)
    return replace(solid, slab=None, emissivity=faces)


@lru_cache(maxsize=4096)
def _layer(part: str, position: int) -> tuple[Solid | Gap, tuple[str, ...]]:
    notes: list[str] = []
    return _gap(part, notes) if position % 2 else _solid(part, position // 2, notes), tuple(notes)


@lru_cache(maxsize=4096)
def _require_millimetres(*outer_parts: str) -> None:
    for part in outer_parts:
        size = re.fullmatch(rf"({NUMBER})[^\d]*(e\s*=?\s*{NUMBER})?(#\d+)?", part)
        if size and 0.05 <= float(size[1]) < 1.5 and not re.search(f"mm|{_MATERIAL}", part):
            raise InputError(
                f"a pane of {size[1]} mm looks like inches. Write each size as {size[1]}in, or {size[1]}mm"
            )


@lru_cache(maxsize=4096)
def _film_mm(before: str, part: str, after: str) -> float | None:
    """Return the thickness of a part that is a laminate's film between two panes."""
    return None if re.search(_MATERIAL, before + after) else laminates.film_mm(part)


def _layers(parts: list[str], notes: list[str]) -> list[tuple[Solid | Gap, str]]:
    """Return the layers, each with the text that it came from. Plies and their films become one solid."""
    layers: list[tuple[Solid | Gap, str]] = []
    film_mm = None
    for index, part in enumerate(parts):
        try:
            if index % 2 and index < len(parts) - 1 and (film_mm := _film_mm(*parts[index - 1 : index + 2])):
                continue
            layer, assumed = _layer(part, len(layers) - bool(film_mm))
        except InputError as error:
            raise InputError(f"part {index + 1} ({part!r}): {error}") from None
        notes += assumed
        if film_mm:
            ply, written = layers.pop()
            assert isinstance(ply, Solid) and isinstance(layer, Solid)
            layer = laminates.bond([ply, layer], film_mm / 1e3)
            part = f"{written}+{parts[index - 1]}+{part}"
            notes.append(laminates.note(part, layer, film_mm))
        layers.append((layer, part))
        film_mm = None
    return layers


def _parts(text: str, notes: list[str]) -> tuple[list[str], re.Match[str] | None]:
    """Return the parts of a build-up in any spelling, and the overall thickness that it states."""
    rating, plain = _take(rf"\(?\s*(?<![a-z])ug?\s*=?\s*{NUMBER}\s*\)?$", notation.normalise(text))
    overall, plain = _take(rf"(?<=\s)\(\s*({NUMBER})\s*mm\s*\)\s*$", plain)
    if rating:
        notes.append(f"the U that it states, {rating[0].strip('() ')}, is not used")
    notation.require_inch_marks(plain)
    return notation.split(plain), overall


def parse_build_up(text: str) -> BuildUp:
    """Read a glazing unit as the trade writes it, such as `4-16Ar-4LE` or `6+1.52+6+12A+6`.

    Parameters
    ----------
    text
        Solids and gaps in turn from outdoors, in mm unless a size names inches. docs/windows.md has the notation.

    Returns
    -------
    BuildUp
        The layers in SI, and what had to be assumed. An `InputError` points at the part at fault.
    """
    require_kind("a build-up", text, str)
    if len(text) > MAX_LENGTH:
        raise InputError(f"a build-up is at most {MAX_LENGTH} characters long")
    notes: list[str] = []
    try:
        parts, overall = (
            (text.lower().split("-"), None) if notation.PLAIN.fullmatch(text.lower()) else _parts(text, notes)
        )
        notation.require_no_gap_as_pane(parts)
        _require_millimetres(parts[0], parts[-1])
        layers = _layers(parts, notes)
        thickness_mm = 1e3 * sum(layer.width if isinstance(layer, Gap) else layer.thickness for layer, _ in layers)
        if overall and abs(float(overall[1]) - thickness_mm) > 1:
            raise InputError(f"its layers add up to {thickness_mm:g} mm, not to the {overall[1]} mm in brackets")
    except InputError as error:
        raise InputError(f"build-up {text!r}, {error}") from None
    if len(layers) > 2 * MAX_SOLIDS - 1:
        raise InputError(f"build-up {text!r} has more than {MAX_SOLIDS} solids")
    if len(layers) % 2 == 0:
        raise InputError(f"build-up {text!r} ends with a gap ({parts[-1]!r}); solids and gaps alternate, as in 4-16-4")
    solids = tuple(layer for layer, _ in layers if isinstance(layer, Solid))
    gaps = tuple(layer for layer, _ in layers if isinstance(layer, Gap))
    return BuildUp(solids, gaps, tuple(dict.fromkeys(notes)), tuple(f"{written} in {text}" for _, written in layers))

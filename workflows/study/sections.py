"""From a section's validated keys to its cleaned drawing, and to its solution by a standard's rule."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from cfd.cases import Resolution
from cfd.frame.mesh import mesh_of
from cfd.frame.solve import with_rule
from cfd.results import FrameResult
from correlations.frame_cavities import RULES, CavityRule
from glazing import ZERO_CELSIUS, Frame, InputError
from glazing.frames.cleaning import cleaned
from glazing.frames.corners import CORNER_RESISTANCE, with_corners
from glazing.frames.drawing import FRAME_MATERIALS, STANDARD_AIR, FrameDrawing, Hollows
from glazing.frames.infill import infill_of
from glazing.frames.throats import split
from workflows.study.cases import SectionCase
from workflows.study.files import Files
from workflows.study.section_keys import BoundaryKeys, SectionKeys

THERM_SUFFIXES = ".thmx", ".thmz"
_BASES = {
    "panel": "is ISO 10077-2's: L2D less the panel's own loss, over",
    "glazing": "is NFRC's, with the glazing and its spacer in place: the heat through its inside face, over",
    "bare": "is L2D, as there is no panel, over",
}


def _refuse_unless(keys: SectionKeys, names: str, what: str) -> None:
    if given := [name for name in names.split() if getattr(keys, name) is not None]:
        raise InputError(f"{given[0]} does not apply to {what}")


def _drawing(keys: SectionKeys, files: Files, notes: list[str]) -> FrameDrawing:
    if (keys.file is None) == (keys.regions is None):
        raise InputError("give one of: regions; file")
    suffix = Path(keys.file or "").suffix.lower()
    if keys.file and suffix in THERM_SUFFIXES:
        from glazing.readers.therm import read_therm

        _refuse_unless(keys, "boundaries materials unit", "a THERM file, which has its own")
        return read_therm(files.locate(keys.file), notes, keys.cma)
    paths: Mapping[str, list] = {}
    if keys.regions is not None:
        _refuse_unless(keys, "materials unit cma", "regions that are typed")
        regions = [region.built() for region in keys.regions]
    elif keys.file and suffix == ".dxf":
        from glazing.readers.dxf import read_dxf

        _refuse_unless(keys, "cma", "a DXF drawing")
        materials = {name: fill.fill(name) if fill else None for name, fill in (keys.materials or {}).items()}
        regions, paths = read_dxf(files.locate(keys.file), materials, keys.unit, notes)
    else:
        advice = "; THERM saves its .thm as .thmx too" if suffix == ".thm" else ""
        raise InputError(f"file: {keys.file!r} is none of .dxf, .thmx and .thmz{advice}")
    given = keys.boundaries or [BoundaryKeys(side=side) for side in STANDARD_AIR]
    boundaries = [
        replace(one.built(), path=path)
        for one in given
        for path in ([one.path] if one.path else paths.get(one.side, [()]))
    ]
    for one in given:
        if None in (one.temperature, one.resistance):
            celsius, resistance = one.built().temperature - ZERO_CELSIUS, one.built().resistance
            notes.append(f"the {one.side} air is at {celsius:g} °C, behind {resistance:g} m² K/W")
    return FrameDrawing(tuple(regions), tuple(boundaries))


def _notes(drawing: FrameDrawing) -> Iterator[str]:
    named = dict.fromkeys(region.fill for region in drawing.regions if region.fill in FRAME_MATERIALS.values())
    if named:
        listed = ", ".join(f"{fill.name} {fill.conductivity:g} and {fill.emissivity:g}" for fill in named)
        yield f"conductivity in W/(m K) and emissivity: {listed}"
    infill = infill_of(drawing)
    yield f"the frame's U {_BASES[infill.basis]} a width of {infill.frame_width:.4g} mm"


def section_case(id_: str, keys: SectionKeys, files: Files, resolution: Resolution) -> SectionCase:
    notes: list[str] = []
    drawn = _drawing(keys, files, notes)
    drawn = replace(drawn, position=keys.position or drawn.position, frame_width=keys.frame_width_mm)
    drawing, assumed, warnings = cleaned(drawn)
    is_therm = Path(keys.file or "").suffix.lower() in THERM_SUFFIXES
    if not is_therm and all(one.resistance is None for one in keys.boundaries or () if one.side == "inside"):
        drawing = with_corners(drawing)
        if any(boundary.resistance == CORNER_RESISTANCE for boundary in drawing.boundaries):
            assumed.append(f"inner corners have ISO 10077-2's {CORNER_RESISTANCE:g} m² K/W")
    # Meshed now, so that one that is too large is refused before any job starts.
    mesh_of(drawing, resolution)
    if infill_of(drawing).frame_width < 1:
        raise InputError("the inside boundary has no extent along y; x must run from outdoors to indoors")
    return SectionCase(id_, drawing, keys.cfd, tuple(dict.fromkeys([*notes, *assumed, *_notes(drawing)])), (*warnings,))


def section_from_keys(
    entry: Mapping[str, Any], resolution: Resolution, called: Callable[[str], str] = str
) -> SectionCase:
    """Return one section from a study's keys. A file that they name lies in the current folder."""
    keys = SectionKeys.read(entry, called)
    return section_case(keys.id or Path(keys.file or "section").stem, keys, Files(Path(), None, []), resolution)


def by_rule(drawing: FrameDrawing, rule: CavityRule, resolution: Resolution) -> tuple[FrameResult, Hollows, list[int]]:
    """Return a drawing's solution by a rule; with each cavity that the rule sees, and the number of its chamber."""
    parted = split(drawing, rule.throat_mm, rule.splits_slots)
    result, cavities = with_rule(parted, lambda hollows: rule.solve(hollows).conductivity, resolution)
    return result, cavities, [region.chamber for region in parted.regions if region.chamber]


def frame_of(case: SectionCase, resolution: Resolution, material: Any) -> tuple[Frame, str]:
    """Return the block that stands for a section in a window, with a sentence that says so."""
    if (infill := infill_of(case.drawing)).basis == "glazing":
        raise InputError(
            f"the section {case.id!r} is glazed, so its U holds the spacer's loss, which the window adds again; draw it"
            " with a panel in place of the glazing"
        )
    u_value = float(f"{by_rule(case.drawing, RULES['iso10077'], resolution)[0].u_frame:.5g}")
    note = f"the frame has the U and the width of the section {case.id} by ISO 10077-2, and ψ is that beside a block"
    return Frame(u_value, round(infill.frame_width, 3) / 1e3, material), note

"""Laminated glass as people write it: 44.2, 8.76, 6+1.52+6, 6+0.76PVB+6."""

from __future__ import annotations

import re
from collections.abc import Sequence

from glazing.basics import InputError
from glazing.layers import Solid
from glazing.materials import INTERLAYER, INTERLAYER_CONDUCTIVITY

ONE_FILM_MM = round(INTERLAYER * 1e3, 2)
#: Whole numbers of films, as they are and as the trade rounds them; and ionoplast's own thickness.
USUAL_FILMS_MM = (*(round(count * ONE_FILM_MM, 2) for count in range(1, 9)), 0.4, 0.8, 1.5, 1.6, 2.3, 0.89)
THINNEST_FILM_MM, THICKEST_FILM_MM = 0.2, 10.0
_FILM = r"pvb|eva|sgp|sg|tpu|interlayer"


def film_mm(part: str) -> float | None:
    """Return the thickness if a part is a film, by its name or by a size that only films have; else None."""
    rest = re.sub(rf"{_FILM}|mm|[()\s]", "", part)
    if not re.fullmatch(r"\d+\.?\d*|\.\d+|", rest):
        return None
    if re.search(_FILM, part):
        size = float(rest or ONE_FILM_MM)
        if size > THICKEST_FILM_MM:
            raise InputError(f"a film of {size:g} mm is too thick; write it in mm, or as {size:g}mil")
        # .030 and .060 are inches, as American makers write them.
        return round(25.4 * size, 4) if size < THINNEST_FILM_MM and "mm" not in part else size
    return float(rest) if rest and float(rest) in USUAL_FILMS_MM else None


def from_size(size: float, written: str) -> tuple[float, float] | None:
    """Return the glass and the film in mm, if a pane's size is a laminate's code or its overall thickness."""
    if code := re.search(r"(?<![\d.])(1[02]|[2-68])(1[02]|[2-68])\.([1-8])(?![\d.]|\s*mm)", written):
        return int(code[1]) + int(code[2]), int(code[3]) * ONE_FILM_MM
    if 4 < size < 40 and not re.search(r"\.\d{3}", written):
        for film in USUAL_FILMS_MM[:4]:
            if round(size - film, 6) % 1 == 0 and size - film >= 4:
                return round(size - film), film
    # 6.4 and 8.8, as in Britain. With its unit, 6.4mm is a quarter of an inch of plain glass.
    if "mm" not in written and size in (6.4, 6.8, 8.4, 8.8, 10.4, 10.8, 12.8):
        return int(size), ONE_FILM_MM * round(size % 1 / ONE_FILM_MM)
    return None


def bond(plies: Sequence[Solid], film: float) -> Solid:
    """Return one solid with the resistance of these plies and a film this thick, in m. Coatings face outwards."""
    thickness = film + sum(ply.thickness for ply in plies)
    resistance = film / INTERLAYER_CONDUCTIVITY + sum(ply.thickness / ply.conductivity for ply in plies)
    outdoor, indoor = (min(ply.emissivity[face] for ply in plies) for face in (0, 1))
    return Solid(thickness, thickness / resistance, (outdoor, indoor))


def note(written: str, laminate: Solid, film_mm: float) -> str:
    return (
        f"{written} is taken as a laminate {laminate.thickness * 1e3:g} mm thick, with {film_mm:g} mm of film at"
        f" {INTERLAYER_CONDUCTIVITY:g} W/(m K)"
    )

"""The keys that let a unit's panes bulge: what they assume, and the units that they cannot describe."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from correlations import CATALOGUE
from correlations.models import ISO_15099
from correlations.windows import Batch, touching
from glazing import ZERO_CELSIUS, InputError, Sealing, Window
from glazing.bulging import YOUNGS_MODULUS, holds_pressure
from glazing.gases import PRESSURE
from glazing.layers import AIR_PRESSURES, EVACUATED_BELOW
from workflows.study.cases import WindowCase
from workflows.study.window_keys import WindowKeys


def sealing_of(keys: WindowKeys) -> Sealing | None:
    if keys.sealed_at_c is None and keys.sealed_at_pa is None:
        return None
    if not AIR_PRESSURES[0] <= (site := PRESSURE if keys.pressure_pa is None else keys.pressure_pa) <= AIR_PRESSURES[1]:
        raise InputError(f"pressure_pa is the air's round a sealed unit, and cannot be {site:g} Pa; write it as 80kPa")
    for number, gap in enumerate(keys.gaps or [], 1):
        if (gap.pressure_pa or 0) >= EVACUATED_BELOW and not gap.pillars:
            raise InputError(
                f"gaps {number}: a sealed gap's pressure follows from sealed_at_pa; leave out its pressure_pa"
            )
    temperature = Sealing.temperature if keys.sealed_at_c is None else keys.sealed_at_c + ZERO_CELSIUS
    return Sealing(temperature, keys.sealed_at_pa or Sealing.pressure, site)


def notes(window: Window) -> Iterator[str]:
    """Yield what is taken for granted in a window's bulging."""
    if not (sealing := window.sealing):
        return
    if not window.gaps:
        yield "one pane has no gap to seal, so it stays flat"
        return
    yield (
        f"the unit was sealed flat at {sealing.temperature - ZERO_CELSIUS:g} °C and {sealing.pressure:g} Pa, and stands"
        f" in air at {sealing.site_pressure:g} Pa. Each pane bends as a simply supported plate of {window.width:g} ×"
        f" {window.height:g} m and {YOUNGS_MODULUS / 1e9:g} GPa; EN 673 and the ratings keep them flat"
    )
    for index, solid in enumerate(window.solids):
        if any(gap.is_still for gap in window.gaps_beside(index)):
            yield "a vacuum keeps its width, and its two panes bend as one of their joint thickness, by pressure alone"
        elif not holds_pressure(solid):
            kind = "open" if solid.is_open else "no pane of glass"
            yield f"solid {index + 1} is {kind}, so it stays flat, with the same pressure on both sides"
        elif solid.conductivity < 0.99:
            yield f"solid {index + 1} bends as solid glass; if it is a laminate, it is less stiff than that"


def checked(cases: Sequence[WindowCase]) -> Iterator[tuple[int, str | None, tuple[str, ...]]]:
    """Yield each bulging window's place, its refusal if it has one, and its warnings."""
    if not (places := [place for place, case in enumerate(cases) if case.window.bulges]):
        return
    batch = Batch([cases[place].window for place in places], [cases[place].films for place in places])
    # U is found without the sun, and all else with it.
    solve = partial(batch.solve, ISO_15099, CATALOGUE[ISO_15099.correlation])
    dark = solve(has_sun=False)
    lit = solve() if any(window.solar for window in batch.windows) else dark
    deflections = np.fmax(abs(lit.deflection), abs(dark.deflection))
    for row, window in enumerate(batch.windows):
        warnings = tuple(
            f"solid {number} deflects by {1e3 * deflection:.1f} mm, which is more than its thickness; linear plates"
            " then overstate the bulging"
            for number, (solid, deflection) in enumerate(zip(window.solids, deflections[row], strict=False), 1)
            if deflection > solid.thickness
        )
        yield places[row], touching(lit, row) or touching(dark, row), warnings

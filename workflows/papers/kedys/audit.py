"""Kedys and Barkauskas 1999: its claims beside the computed values."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from correlations import CATALOGUE
from glazing import ZERO_CELSIUS, Gas
from workflows.papers.claims import Claims, at_least, at_most, within, within_pct
from workflows.papers.kedys import formulas
from workflows.papers.kedys.inputs import WALL_RESISTANCES, BlockKeys, Inputs
from workflows.papers.kedys.kinds import FIELD, SURFACE
from workflows.tables.table import Row, Table, Tables

if TYPE_CHECKING:
    from workflows.papers.kedys.junction import Junction

#: Their Table 1: the wall's R, its surface, that less the window's surface, and the ratio of U-values.
TABLE_1 = (
    (1, 15.4, 8.5, 0.350),
    (2, 17.7, 10.8, 0.175),
    (4, 18.9, 12.0, 0.008),
    (6, 19.2, 12.3, 0.058),
    (8, 19.3, 12.4, 0.044),
    (10, 19.4, 12.5, 0.035),
)
CRITERION, EXAMPLE_RESISTANCE = 0.1, 4.0
WALLS = ("solid", "insulated")


def _junction(inputs: Inputs, wall: str, resistance: float) -> Junction:
    from cfd.section.conduction.blocks import Air
    from workflows.papers.kedys.junction import Junction

    airs = Air(inputs.indoor_c, 1 / inputs.indoor_film_w_m2k), Air(inputs.outdoor_c, 1 / inputs.outdoor_film_w_m2k)
    of_layers = resistance - airs[0].resistance - airs[1].resistance
    layers = [(inputs.solid_wall_m, inputs.solid_wall_m / of_layers)]
    if wall == "insulated":
        insulation = (of_layers - inputs.masonry_m / inputs.masonry_conductivity) * inputs.insulation_conductivity
        layers = [(insulation, inputs.insulation_conductivity), (inputs.masonry_m, inputs.masonry_conductivity)]
    extras = [(block.x_m, block.depth_m, block.conductivity) for block in map(BlockKeys.read, inputs.blocks)]
    return Junction(
        layers, inputs.window_resistance, layers[-1][0] / 2, inputs.wall_length_m, inputs.window_length_m, *airs, extras
    )


def _junction_rows(inputs: Inputs) -> Iterator[Row]:
    from workflows.papers.kedys.junction import analyse, verification_rows

    yield from verification_rows()
    for wall, resistance in itertools.product(WALLS, WALL_RESISTANCES):
        junction = _junction(inputs, wall, resistance)
        row, solution = analyse(junction)
        yield replace(row, wall=wall, wall_resistance=float(resistance))
        if resistance == EXAMPLE_RESISTANCE:
            arrays = *np.meshgrid(solution.x, solution.y), solution.temperature, solution.heat_function
            yield from (FIELD.row(wall, *point) for point in zip(*(a.ravel().tolist() for a in arrays), strict=True))
            yield from (SURFACE.row(wall, *point) for point in np.transpose(junction.indoor_face(solution)).tolist())


def _surface(inputs: Inputs, resistance: float) -> float:
    return formulas.indoor_surface_temperature(resistance, inputs.indoor_film_w_m2k, inputs.indoor_c, inputs.outdoor_c)


def _table_claims(inputs: Inputs, claims: Claims) -> None:
    window = _surface(inputs, inputs.window_resistance)
    claims.check("Window's indoor surface, °C", 6.9, window, within(6.9, 0.15), "By the 1-D balance.")
    for resistance, surface, difference, ratio in TABLE_1:
        wall = f"R = {resistance}"
        claims.check(
            f"Wall's indoor surface at {wall}, °C",
            surface,
            _surface(inputs, resistance),
            within(surface, 0.15),
            "By the 1-D balance.",
        )
        claims.check(
            f"Wall's surface less the window's at {wall}, K",
            difference,
            _surface(inputs, resistance) - window,
            within(difference, 0.2),
            "By the 1-D balance.",
        )
        slip = within_pct(10 * ratio, 10), "A digit has slipped: the column runs 0.175, 0.088, 0.058."
        claims.near(f"Ratio of U-values at {wall}", ratio, inputs.window_resistance / resistance, 1.5, corrected=slip)
    claims.near(
        "Greatest U of the window in their example, W/(m² K)",
        2.5,
        1 / EXAMPLE_RESISTANCE / CRITERION,
        1,
        "The arithmetic follows from the criterion.",
    )


def _convection_claims(inputs: Inputs, claims: Claims, junction: Row) -> None:
    from scipy.optimize import brentq

    surface = _surface(inputs, EXAMPLE_RESISTANCE)
    air = Gas().at((surface + inputs.indoor_c) / 2 + ZERO_CELSIUS)
    rayleigh, prandtl = float(air.rayleigh(inputs.indoor_c - surface, inputs.room_height_m)), float(air.prandtl)
    # Formula 3 is local, and the local Nu of a 2/5 power law is 6/5 of the mean.
    local = 1.2 * float(CATALOGUE["eckert_jackson"](rayleigh, prandtl=prandtl))
    printed, corrected = (
        0.0295 * (rayleigh / prandtl) ** 0.4 * prandtl**power / (1 + 0.494 * prandtl ** (2 / 3)) ** 0.4
        for power in (7 / 5, 7 / 15)
    )
    slip = within_pct(corrected, 5), "With 7/15 for the exponent of Pr, in place of 7/5, it fits."
    note = "Against Eckert and Jackson's law for air."
    claims.formula("Local Nu at the top of the wall", "formula 3", printed, local, 5, note, corrected=slip)
    table_2, modern = (float(CATALOGUE[name](rayleigh, prandtl=prandtl)) for name in ("mikheev_plate", "churchill_chu"))
    note = f"Against Churchill and Chu, at Ra {rayleigh:.2g}."
    claims.formula("Mean Nu of the wall", "formula 4 and Table 2", table_2, modern, 15, note)
    slip = within_pct(1e-3, 10), "Table 2 reaches Nu = 0.5 at its lower end, Gr Pr = 0.001; at 1 it gives 1.18."
    lowest = brentq(lambda rayleigh: CATALOGUE["mikheev_plate"](rayleigh) - 0.5, 1e-6, 10)
    claims.near("Gr Pr below which Nu = 0.5", 1, lowest, 10, corrected=slip)

    film = table_2 * float(air.conductivity) / inputs.room_height_m
    length = formulas.conduction_length(float(air.conductivity), film)
    note = (
        f"Formula 8 gives {1e3 * length:.1f} mm with the wall's own film, as a lower bound. The computed length is"
        " the window's reach along the solid wall, which does not depend on the air's conductivity."
    )
    claims.check(
        "Length of the conduction zone by formula 8, m",
        "formula 8",
        junction.reach_m,
        at_least(round(length, 4)),
        note,
    )

    claims.near(
        "Flux beside the window over that far from it, by formula 7",
        0.5,
        junction.near_flux_ratio,
        20,
        "On the solid wall's indoor face, within half a thickness of the reveal.",
    )


def _junction_claims(claims: Claims, junctions: Table) -> None:
    solid, insulated = (junctions.rows(wall=wall)[::-1] for wall in WALLS)

    def error_at(rows: list[Row], ratio: float) -> float:
        return abs(float(np.interp(ratio, [row.u_ratio for row in rows], [row.sum_ua_error_pct for row in rows])))

    premise = "the wall is solid, with no masonry to bypass its insulation"
    claims.check(
        "Error of Σ U·A at their limiting ratio of 0.1, %",
        "small",
        error_at(solid, CRITERION),
        at_most(5),
        "By 2-D conduction.",
        otherwise=(error_at(insulated, CRITERION), premise),
    )
    note = (
        f"At half and at twice that ratio the error is {error_at(solid, 0.05):.1f} and {error_at(solid, 0.2):.1f} %"
        f" for the solid wall, and {error_at(insulated, 0.05):.1f} and {error_at(insulated, 0.2):.1f} % for the"
        " insulated one. Nothing happens at 0.1."
    )
    growth = max(error_at(rows, 0.05) / error_at(rows, CRITERION) for rows in (solid, insulated))
    claims.check(
        "Growth of that error as the ratio falls from 0.1 to 0.05",
        "in proportion",
        growth,
        within(2, 0.4),
        f"They say it grows in proportion. The larger of the two walls' figures. {note}",
    )
    example, other = (junctions.one(wall=wall, wall_resistance=EXAMPLE_RESISTANCE) for wall in WALLS)
    note = "To 0.1 K on the solid wall's indoor face, at R = 4."
    claims.near(
        "Reach of the window's influence, in wall thicknesses",
        0.5,
        example.reach_m / example.wall_thickness_m,
        30,
        note,
        otherwise=(other.reach_m / other.wall_thickness_m, "the wall is solid"),
    )


def audit(inputs: Inputs, _: Tables) -> list[Row]:
    claims = Claims("Kedys and Barkauskas 1999")
    rows = list(_junction_rows(inputs))
    junctions = Tables(rows).junctions
    _junction_claims(claims, junctions)
    _table_claims(inputs, claims)
    _convection_claims(inputs, claims, junctions.one(wall="solid", wall_resistance=EXAMPLE_RESISTANCE))
    return [*rows, *claims.rows]

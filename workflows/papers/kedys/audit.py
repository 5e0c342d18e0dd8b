"""The inputs, the cases that they give, and the claims."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from correlations import CATALOGUE
from glazing import ZERO_CELSIUS, Gas, InputError
from workflows.inputs.validation import Celsius, Film, Keys, LengthM, Listed, Number, Positive
from workflows.papers.claims import Claims, Paper, at_least, at_most, pick, within, within_pct
from workflows.papers.kedys import formulas
from workflows.tables.columns import Row, Tables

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
WALL_RESISTANCES = (0.7, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10)
WALLS = ("solid", "insulated")


class BlockKeys(Keys):
    x_m: tuple[Number, Number]
    depth_m: tuple[Number, Number]
    conductivity: Positive


class Inputs(Paper):
    indoor_c: Celsius = 20.0
    outdoor_c: Celsius = -20.0
    indoor_film_w_m2k: Film = 8.7
    outdoor_film_w_m2k: Film = 23.0
    window_resistance: Positive = 0.35
    solid_wall_m: LengthM = 0.4
    masonry_m: LengthM = 0.24
    masonry_conductivity: Positive = 0.7
    insulation_conductivity: Positive = 0.04
    wall_length_m: LengthM = 1.5
    window_length_m: LengthM = 0.75
    room_height_m: LengthM = 2.7
    blocks: Annotated[list[BlockKeys], Listed, Field(max_length=20)] = []

    @model_validator(mode="after")
    def _possible(self) -> Self:
        films = 1 / self.indoor_film_w_m2k + 1 / self.outdoor_film_w_m2k
        if self.window_resistance <= films or films + self.masonry_m / self.masonry_conductivity >= WALL_RESISTANCES[0]:
            raise InputError(
                f"the films must resist less than the window, and with the masonry less than {WALL_RESISTANCES[0]}"
                " m² K/W"
            )
        if self.indoor_c <= self.outdoor_c:
            raise InputError("indoor_c must be above outdoor_c")
        if any(block.x_m[0] >= block.x_m[1] or block.depth_m[0] >= block.depth_m[1] for block in self.blocks):
            raise InputError("a block's x_m and depth_m each run from the lower value to the higher")
        return self

    def assumptions(self) -> list[str]:
        return [
            (
                f"The paper gives no films: {self.indoor_film_w_m2k:g} W/(m² K) indoors, which its Table 1 implies, and"
                f" {self.outdoor_film_w_m2k:g} outdoors are assumed."
            ),
            (
                f"It gives no construction. Two are tried: a solid wall {self.solid_wall_m:g} m thick, and"
                f" {self.masonry_m:g} m of masonry ({self.masonry_conductivity:g} W/(m K)) insulated outside"
                f" ({self.insulation_conductivity:g}). The reveal is bare."
            ),
            "The window is a uniform 24 mm panel in the middle of the solid wall, or of the masonry.",
            (
                f"The section takes in {self.wall_length_m:g} m of wall and {self.window_length_m:g} m of window, and"
                f" the room is {self.room_height_m:g} m high."
            ),
            "It does not say what error its criterion allows, or where an influence ends: 5 % and 0.1 K are assumed.",
        ]

    def junction(self, wall: str, resistance: float) -> Junction:
        from cfd.conduction.blocks import Air
        from workflows.papers.kedys.junction import Junction

        airs = Air(self.indoor_c, 1 / self.indoor_film_w_m2k), Air(self.outdoor_c, 1 / self.outdoor_film_w_m2k)
        own = resistance - airs[0].resistance - airs[1].resistance
        layers = [(self.solid_wall_m, self.solid_wall_m / own)]
        if wall == "insulated":
            insulation = (own - self.masonry_m / self.masonry_conductivity) * self.insulation_conductivity
            layers = [(insulation, self.insulation_conductivity), (self.masonry_m, self.masonry_conductivity)]
        extras = [(block.x_m, block.depth_m, block.conductivity) for block in self.blocks]
        return Junction(
            layers, self.window_resistance, layers[-1][0] / 2, self.wall_length_m, self.window_length_m, *airs, extras
        )

    def _junction_tables(self) -> Tables:
        from workflows.papers.kedys.junction import analyse, verification_rows

        tables: Tables = {
            "junctions": [],
            "junction_field": [],
            "junction_surface": [],
            "iso10211": verification_rows(),
        }
        for wall in WALLS:
            for resistance in WALL_RESISTANCES:
                junction = self.junction(wall, resistance)
                row, solution = analyse(junction)
                tables["junctions"].append({"wall": wall} | row | {"wall_resistance": float(resistance)})
                if resistance == EXAMPLE_RESISTANCE:
                    x, y = np.meshgrid(solution.x, solution.y)
                    points = zip(
                        *(a.ravel().tolist() for a in (x, y, solution.temperature, solution.heat_function)), strict=True
                    )
                    tables["junction_field"] += [
                        {"wall": wall} | dict(zip(("x_m", "y_m", "temperature_c", "heat_function"), p, strict=True))
                        for p in points
                    ]
                    tables["junction_surface"] += [
                        {"wall": wall, "x_m": x, "temperature_c": t}
                        for x, t in np.transpose(junction.indoor_face(solution)).tolist()
                    ]
        return tables

    def _surface(self, resistance: float) -> float:
        return formulas.indoor_surface_temperature(resistance, self.indoor_film_w_m2k, self.indoor_c, self.outdoor_c)

    def _table_claims(self, claims: Claims) -> None:
        window = self._surface(self.window_resistance)
        claims.check("Window's indoor surface, °C", 6.9, window, within(6.9, 0.15), "By the 1-D balance.")
        for resistance, surface, difference, ratio in TABLE_1:
            wall = f"R = {resistance}"
            claims.check(
                f"Wall's indoor surface at {wall}, °C",
                surface,
                self._surface(resistance),
                within(surface, 0.15),
                "By the 1-D balance.",
            )
            claims.check(
                f"Wall's surface less the window's at {wall}, K",
                difference,
                self._surface(resistance) - window,
                within(difference, 0.2),
                "By the 1-D balance.",
            )
            slip = within_pct(10 * ratio, 10), "A digit has slipped: the column runs 0.175, 0.088, 0.058."
            claims.near(f"Ratio of U-values at {wall}", ratio, self.window_resistance / resistance, 1.5, corrected=slip)
        claims.near(
            "Greatest U of the window in their example, W/(m² K)",
            2.5,
            1 / EXAMPLE_RESISTANCE / CRITERION,
            1,
            "The arithmetic follows from the criterion.",
        )

    def _convection_claims(self, claims: Claims, junction: Row) -> None:
        from scipy.optimize import brentq

        surface = self._surface(EXAMPLE_RESISTANCE)
        air = Gas().at((surface + self.indoor_c) / 2 + ZERO_CELSIUS)
        rayleigh, prandtl = float(air.rayleigh(self.indoor_c - surface, self.room_height_m)), float(air.prandtl)
        # Formula 3 is local, and the local Nu of a 2/5 power law is 6/5 of the mean.
        local = 1.2 * float(CATALOGUE["eckert_jackson"](rayleigh, prandtl=prandtl))
        printed, corrected = (
            0.0295 * (rayleigh / prandtl) ** 0.4 * prandtl**power / (1 + 0.494 * prandtl ** (2 / 3)) ** 0.4
            for power in (7 / 5, 7 / 15)
        )
        slip = within_pct(corrected, 5), "With 7/15 for the exponent of Pr, in place of 7/5, it fits."
        note = "Against Eckert and Jackson's law for air."
        claims.formula("Local Nu at the top of the wall", "formula 3", printed, local, 5, note, corrected=slip)
        table_2, modern = (
            float(CATALOGUE[name](rayleigh, prandtl=prandtl)) for name in ("mikheev_plate", "churchill_chu")
        )
        note = f"Against Churchill and Chu, at Ra {rayleigh:.2g}."
        claims.formula("Mean Nu of the wall", "formula 4 and Table 2", table_2, modern, 15, note)
        slip = within_pct(1e-3, 10), "Table 2 reaches Nu = 0.5 at its lower end, Gr Pr = 0.001; at 1 it gives 1.18."
        lowest = brentq(lambda rayleigh: CATALOGUE["mikheev_plate"](rayleigh) - 0.5, 1e-6, 10)
        claims.near("Gr Pr below which Nu = 0.5", 1, lowest, 10, corrected=slip)

        film = table_2 * float(air.conductivity) / self.room_height_m
        length = formulas.conduction_length(float(air.conductivity), film)
        note = (
            f"Formula 8 gives {1e3 * length:.1f} mm with the wall's own film, as a lower bound. The computed length is"
            " the window's reach along the solid wall, which does not depend on the air's conductivity."
        )
        claims.check(
            "Length of the conduction zone by formula 8, m",
            "formula 8",
            junction["reach_m"],
            at_least(round(length, 4)),
            note,
        )

        claims.near(
            "Flux beside the window over that far from it, by formula 7",
            0.5,
            junction["near_flux_ratio"],
            20,
            "On the solid wall's indoor face, within half a thickness of the reveal.",
        )

    def _junction_claims(self, claims: Claims, junctions: list[Row]) -> None:
        solid, insulated = ([row for row in junctions if row["wall"] == wall][::-1] for wall in WALLS)

        def error_at(rows: list[Row], ratio: float) -> float:
            return abs(
                float(np.interp(ratio, [row["u_ratio"] for row in rows], [row["sum_ua_error_pct"] for row in rows]))
            )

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
        example, other = (pick(rows, wall_resistance=EXAMPLE_RESISTANCE) for rows in (solid, insulated))
        note = "To 0.1 K on the solid wall's indoor face, at R = 4."
        claims.near(
            "Reach of the window's influence, in wall thicknesses",
            0.5,
            example["reach_m"] / example["wall_thickness_m"],
            30,
            note,
            otherwise=(other["reach_m"] / other["wall_thickness_m"], "the wall is solid"),
        )

    def audit(self, tables: Tables) -> Tables:
        claims, own = Claims("Kedys and Barkauskas 1999"), self._junction_tables()
        self._junction_claims(claims, own["junctions"])
        self._table_claims(claims)
        self._convection_claims(claims, pick(own["junctions"], wall="solid", wall_resistance=EXAMPLE_RESISTANCE))
        return own | {"claims": claims.rows}

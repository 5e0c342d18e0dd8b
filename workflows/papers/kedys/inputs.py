"""Kedys and Barkauskas 1999: the inputs, and what the text leaves out."""

from __future__ import annotations

from typing import Annotated, Self

from pydantic import Field, model_validator

from glazing import InputError
from workflows.study.schema import PaperKeys
from workflows.study.validation import (
    Celsius,
    Film,
    Keys,
    LengthM,
    Listed,
    Number,
    Positive,
)

WALL_RESISTANCES = (0.7, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10)


class BlockKeys(Keys):
    x_m: tuple[Number, Number]
    depth_m: tuple[Number, Number]
    conductivity: Positive


class Inputs(PaperKeys):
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

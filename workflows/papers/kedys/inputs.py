"""Kedys and Barkauskas 1999: the inputs, and what the text leaves out."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from glazing import InputError
from workflows.study import values as v
from workflows.study.keys import REQUIRED, Keys, key
from workflows.study.study_keys import PaperKeys

WALL_RESISTANCES = (0.7, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10)


class BlockKeys(Keys):
    x_m: tuple[float, float] = key(v.pair(v.NUMBER), default=REQUIRED)
    depth_m: tuple[float, float] = key(v.pair(v.NUMBER), default=REQUIRED)
    conductivity: float = key(v.POSITIVE, default=REQUIRED)


class Inputs(PaperKeys):
    indoor_c: float = key(v.CELSIUS, default=20.0)
    outdoor_c: float = key(v.CELSIUS, default=-20.0)
    indoor_film_w_m2k: float = key(v.FILM, default=8.7)
    outdoor_film_w_m2k: float = key(v.FILM, default=23.0)
    window_resistance: float = key(v.POSITIVE, default=0.35)
    solid_wall_m: float = key(v.LENGTH_M, default=0.4)
    masonry_m: float = key(v.LENGTH_M, default=0.24)
    masonry_conductivity: float = key(v.POSITIVE, default=0.7)
    insulation_conductivity: float = key(v.POSITIVE, default=0.04)
    wall_length_m: float = key(v.LENGTH_M, default=1.5)
    window_length_m: float = key(v.LENGTH_M, default=0.75)
    room_height_m: float = key(v.LENGTH_M, default=2.7)
    blocks: list[BlockKeys] = key(v.listed(v.nested(BlockKeys), 0, 20), default=())

    def check(self, entry: Mapping[str, Any], called: Callable[[str], str]) -> None:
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

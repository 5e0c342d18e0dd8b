"""The edge of a unit in its frame, drawn as ISO 10077-2 draws it.

x runs from the wall along the glass, and y from outdoors to indoors. The outdoor air is at 0 and the indoor air at 1.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from cfd.section.conduction.blocks import Air, Block
from glazing import Frame, Spacer, Window
from glazing.edges import DESICCANT_CONDUCTIVITY, SEALANT_CONDUCTIVITY, VACUUM_SEAL

#: The visible glass that is drawn, and NFRC 100's edge of glass.
GLASS_LENGTH, EDGE_OF_GLASS = 0.19, 0.0635
#: Within this distance of an inner corner, the indoor resistance is larger by this factor.
CORNER, CORNER_FACTOR = 0.03, 0.20 / 0.13
#: The frame's depth outside the unit, and inside it.
OUTER_DEPTH, INNER_DEPTH = 0.018, 0.037
SOFTWOOD, EPDM, PANEL, SOLDER_GLASS = 0.13, 0.25, 0.035, 1.0


class SurfaceResistances(NamedTuple):
    """Surface resistances, radiation included. The defaults are ISO 10077-2's."""

    outdoor: float = 0.04
    indoor: float = 0.13


STANDARD_RESISTANCES = SurfaceResistances()


def cavity_conductivity(depth: float, breadth: float) -> float:
    """Return ISO 10077-2:2012's equivalent conductivity of a closed cavity, whose depth lies along the heat flow."""
    convection = 0.025 / depth if breadth < 5e-3 - 1e-9 else max(0.025 / depth, 1.57)
    return depth * (convection + 2.11 * (1 + math.hypot(1, depth / breadth) - depth / breadth))


@dataclass(frozen=True)
class EdgeGeometry:
    #: The thickness and the conductivity of each solid and gap, from outdoors.
    layers: tuple[tuple[float, float], ...]
    #: For each gap: true if a seal of glass stands in for the spacer.
    fused: tuple[bool, ...]
    spacer: Spacer | None
    frame: Frame
    films: SurfaceResistances = STANDARD_RESISTANCES
    #: The resistance of the glass's indoor face, where a coating makes it differ from the frame's.
    glass_film: float | None = None

    @classmethod
    def of(cls, window: Window, gap_resistances: list[float]) -> EdgeGeometry:
        layers = [(window.solids[0].thickness, window.solids[0].conductivity)]
        for gap, resistance, solid in zip(window.gaps, gap_resistances, window.solids[1:], strict=True):
            layers += [(gap.width, float(f"{gap.width / resistance:.6g}")), (solid.thickness, solid.conductivity)]
        spacer = window.spacer or (VACUUM_SEAL if window.gaps else None)
        return cls(tuple(layers), tuple(gap.is_still for gap in window.gaps), spacer, window.edge_frame)

    @property
    def faces(self) -> tuple[float, float]:
        """The y of the unit's outdoor and indoor face."""
        return OUTER_DEPTH, OUTER_DEPTH + sum(thickness for thickness, _ in self.layers)

    @property
    def gas_from(self) -> float:
        """The x of the spacer's top."""
        return self.frame.width - self.frame.bite + (self.spacer.sealant + self.spacer.height if self.spacer else 0)

    @property
    def u_glass(self) -> float:
        return 1 / (sum(self.films) + sum(thickness / conductivity for thickness, conductivity in self.layers))

    def with_panel(self) -> EdgeGeometry:
        """Return the same frame round the insulating panel by which its own U is found."""
        return EdgeGeometry(((round(self.faces[1] - self.faces[0], 9), PANEL),), (), None, self.frame, self.films)

    def _frame(self, conductivity: float) -> list[Block]:
        sight = self.frame.width
        outer, inner = self.faces
        gasket = 3e-3
        edge = sight - self.frame.bite
        top = inner + INNER_DEPTH
        corner = Air(1.0, self.films.indoor * CORNER_FACTOR)
        rebate = outer - gasket, inner + gasket
        blocks = [
            Block((sight, sight + CORNER), (inner, top), corner),
            Block((0, sight), (0, top), conductivity),
            Block((edge, sight), rebate, EPDM),
            Block((edge - 5e-3, edge), rebate, cavity_conductivity(rebate[1] - rebate[0], 5e-3)),
        ]
        if self.frame.u_value is not None:
            return blocks
        step = top - 0.017
        return [
            *blocks,
            Block((0, 0.026), (step, top), Air(1.0, self.films.indoor)),
            Block((0.009, 0.026), (step, top), corner),
            Block((0.026, 0.042), (step, step + gasket), EPDM),
            Block((0.048, 0.063), (0.015, 0.018), EPDM),
            Block((0.042, 0.048), (0.015, step + gasket), cavity_conductivity(step + gasket - 0.015, 6e-3)),
            # A slit to the outdoors makes this one slightly ventilated.
            Block((0.063, 0.068), (0, 0.018), 2 * cavity_conductivity(0.018, 5e-3)),
        ]

    def _seal(self, y: tuple[float, float], fused: bool) -> list[Block]:
        spacer = self.spacer
        edge = self.frame.width - self.frame.bite
        top = self.gas_from
        assert spacer is not None
        if fused:
            return [Block((edge, top), y, SOLDER_GLASS)]
        foot = top - spacer.height
        wall = spacer.wall
        blocks = [Block((edge, top), y, SEALANT_CONDUCTIVITY), Block((foot, top), y, spacer.conductivity)]
        if wall:
            blocks.append(Block((foot + wall, top - wall), (y[0] + wall, y[1] - wall), DESICCANT_CONDUCTIVITY))
        return blocks

    def blocks(self, length: float = GLASS_LENGTH, frame_conductivity: float | None = None) -> list[Block]:
        """Return the edge as rectangles, up to `length` beyond the sight line."""
        low, inner = self.faces
        end = self.frame.width + length
        air = 1e-3
        depths = (OUTER_DEPTH, INNER_DEPTH) if self.frame.width else (0, 0)
        blocks = [
            Block((0, end), (low - depths[0] - air, low), Air(0.0, self.films.outdoor)),
            Block((0, end), (inner, inner + depths[1] + air), Air(1.0, self.films.indoor)),
        ]
        if self.frame.width:
            blocks += self._frame(
                frame_conductivity or _conductivity(replace(self.with_panel(), films=STANDARD_RESISTANCES))
            )
        if self.glass_film:
            corner = self.frame.width + (CORNER if self.frame.width else 0)
            blocks.append(Block((self.frame.width, end), (inner, inner + air), Air(1.0, self.glass_film)))
            if self.frame.width:
                sheltered = Air(1.0, self.glass_film + self.films.indoor * (CORNER_FACTOR - 1))
                blocks.append(Block((self.frame.width, corner), (inner, inner + air), sheltered))
        for position, (thickness, conductivity) in enumerate(self.layers):
            y = (low, low + thickness)
            low = low + thickness
            blocks.append(Block((self.frame.width - self.frame.bite, end), y, conductivity))
            if position % 2:
                blocks += self._seal(y, self.fused[position // 2])
        return blocks


@lru_cache(maxsize=256)
def frame_u_value(panel: EdgeGeometry, level: int, smallest: float, conductivity: float | None = None) -> float:
    """Return a frame's U on one grid, from its geometry `with_panel`."""
    from cfd.section.conduction.fields import Rectangles

    if not panel.frame.width:
        return 0.0
    coupling = Rectangles(panel.blocks(frame_conductivity=conductivity), level, smallest).heat_flow
    return float((coupling - panel.u_glass * GLASS_LENGTH) / panel.frame.width)


@lru_cache(maxsize=256)
def _conductivity(panel: EdgeGeometry) -> float:
    """Return the conductivity of the frame's solid. A block has the one that brings it nearest to its U."""
    if (wanted := panel.frame.u_value) is None:
        return SOFTWOOD
    from scipy.optimize import brentq

    def u_value(exponent: float) -> float:
        coarse, fine = (frame_u_value(panel, level, 4e-3, 10**exponent) for level in (1, 2))
        return fine + (fine - coarse) / 2

    # A metal frame's fins can give it a higher U than any plain block has.
    if not u_value(-3) < wanted < u_value(3):
        return 1e-3 if wanted <= u_value(-3) else 1e3
    return float(10 ** brentq(lambda exponent: u_value(exponent) - wanted, -3, 3, xtol=1e-5))

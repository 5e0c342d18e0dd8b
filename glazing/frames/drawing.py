"""A frame's drawing. Coordinates are in mm: x runs from outdoors to indoors, and y upwards."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from glazing.basics import ZERO_CELSIUS, Array, InputError, require_between

Point = tuple[float, float]
Path = tuple[Point, ...]
CavityKind = Literal["sealed", "slightly-ventilated"]
Side = Literal["outside", "inside"]
Position = Literal["sill", "head", "jamb"]
#: Of a wall with no solid behind it, and of all but bare metals.
USUAL_EMISSIVITY = 0.9
MOST_POINTS, MOST_REGIONS = 20_000, 2_000
#: ISO 10077-2's air temperature in K and surface resistance in m² K/W.
STANDARD_AIR: dict[Side, tuple[float, float]] = {"outside": (ZERO_CELSIUS, 0.04), "inside": (ZERO_CELSIUS + 20, 0.13)}


class Fill(NamedTuple):
    """What a region is made of: a solid with its conductivity in W/(m K), or air."""

    name: str
    conductivity: float = 0.0
    emissivity: float = USUAL_EMISSIVITY
    cavity: CavityKind | None = None


SEALED, VENTILATED = Fill("cavity", cavity="sealed"), Fill("slightly-ventilated", cavity="slightly-ventilated")
#: ISO 10077-2's values, as recalled. Its metals are slightly oxidised, as inside a profile.
FRAME_MATERIALS = {
    fill.name: fill
    for fill in (
        Fill("aluminium", 160.0, 0.3),
        Fill("steel", 50.0, 0.3),
        Fill("stainless", 17.0, 0.3),
        Fill("pvc", 0.17),
        Fill("wood", 0.13),
        Fill("softwood", 0.13),
        Fill("hardwood", 0.18),
        Fill("fibreglass", 0.40),
        Fill("polyamide", 0.30),
        Fill("epdm", 0.25),
        Fill("silicone", 0.35),
        Fill("butyl", 0.24),
        Fill("polysulfide", 0.40),
        Fill("desiccant", 0.13),
        Fill("glass", 1.0),
        Fill("panel", 0.035),
    )
}
#: What a DXF layer of one of these names is, unless it is told otherwise.
NAMED_FILLS = FRAME_MATERIALS | {"aluminum": FRAME_MATERIALS["aluminium"], "sealed": SEALED}
NAMED_FILLS |= {fill.name: fill for fill in (SEALED, VENTILATED)}


def as_path(points: ArrayLike) -> Path:
    return tuple((x, y) for x, y in np.asarray(points, dtype=float).reshape(-1, 2).tolist())


@dataclass(frozen=True)
class Region:
    fill: Fill
    polygon: Path
    holes: tuple[Path, ...] = ()
    #: Connected air of one kind is one chamber. They are numbered from 1, from outdoors; a solid has 0.
    chamber: int = 0

    def __post_init__(self) -> None:
        if not self.fill.cavity:
            require_between(f"the conductivity of {self.fill.name}", self.fill.conductivity, 1e-9, 1e6, " W/(m K)")
        require_between(f"the emissivity of {self.fill.name}", self.fill.emissivity, 0, 1)

    @property
    def rings(self) -> tuple[Path, ...]:
        return (self.polygon, *self.holes)


@dataclass(frozen=True)
class Boundary:
    """A stretch of the outline that faces air of this temperature, in K. An empty path is that whole side."""

    side: Side
    temperature: float
    #: In m² K/W. Without `radiation` it includes that.
    resistance: float
    path: Path = ()
    #: To black surroundings at the air's temperature: `open` sees only those, and `enclosure` the section too.
    radiation: Literal["open", "enclosure"] | None = None
    #: The U-factor that its heat counts for, where the drawing says.
    tag: Literal["frame", "edge"] | None = None

    def __post_init__(self) -> None:
        require_between("a boundary's temperature", self.temperature - ZERO_CELSIUS, -100, 200, " °C")
        require_between("a boundary's resistance", self.resistance, 0, 10, " m² K/W")


@dataclass(frozen=True)
class FrameDrawing:
    """Regions that fill an outline, which is adiabatic where no boundary lies on it."""

    regions: tuple[Region, ...]
    boundaries: tuple[Boundary, ...]
    position: Position = "sill"
    #: Stretches of surface whose emissivity is not that of their solid.
    finishes: tuple[tuple[Path, float], ...] = ()
    #: The frame's projected width in mm. None: it is read off the drawing.
    frame_width: float | None = None

    def air(self, side: Side) -> float:
        """Return the temperature of the air on one side, in K."""
        return next(boundary.temperature for boundary in self.boundaries if boundary.side == side)

    @property
    def difference(self) -> float:
        return self.air("inside") - self.air("outside")

    @property
    def chambers(self) -> dict[int, Fill]:
        return dict(sorted({region.chamber: region.fill for region in self.regions if region.chamber}.items()))


class Hollows(NamedTuple):
    """Cavities as the standards see them: rectangles of their own area and of their bounding box's aspect."""

    #: Along x and along y, in m.
    width: Array
    height: Array
    #: The means over the walls on each side, in rows: left, right, bottom and top. Temperatures are in K.
    temperatures: Array
    emissivities: Array
    is_ventilated: NDArray[np.bool_]
    is_jamb: bool


class DrawingError(InputError):
    """A fault at one point of a drawing. It keeps the drawing's lines, so that the point can be shown."""

    def __init__(self, message: str, point: ArrayLike = (0, 0), lines: Iterable[ArrayLike] = ()) -> None:
        super().__init__(message)
        self.point, self.lines = as_path(point)[0], [as_path(line) for line in lines]


def place(point: ArrayLike) -> str:
    """Return a point as messages give it."""
    x, y = as_path(point)[0]
    return f"({round(x, 2):zg}, {round(y, 2):zg}) mm"

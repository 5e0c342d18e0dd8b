"""What makes a layer open: slots round it, and slats. Sizes are in m."""

from __future__ import annotations

import math
from dataclasses import dataclass

from glazing.basics import InputError, require_between, require_fields


@dataclass(frozen=True)
class Openings:
    """The widths of the slots between a layer and its surround."""

    top: float = 0.0
    bottom: float = 0.0
    left: float = 0.0
    right: float = 0.0

    def __post_init__(self) -> None:
        require_fields(self)
        for name, width in vars(self).items():
            require_between(f"the {name} opening", 1e3 * width, 0, 2000, " mm")
            if 0 < width < 5e-5:
                raise InputError(f"the {name} opening of {1e3 * width:g} mm looks like metres; give it in mm")

    def __bool__(self) -> bool:
        return bool(self.top or self.bottom or self.left or self.right)

    def __str__(self) -> str:
        return ", ".join(f"{name} {1e3 * width:g} mm" for name, width in vars(self).items() if width) or "none"


SEALED = Openings()


@dataclass(frozen=True)
class Slats:
    """Flat, level slats. At 0° they are open, and a positive angle lifts the outdoor edge."""

    width: float
    pitch: float
    angle_deg: float = 0.0

    def __post_init__(self) -> None:
        require_fields(self)
        require_between("the slats' width", 1e3 * self.width, 1, 500, " mm")
        require_between("the slats' pitch", 1e3 * self.pitch, 1, 500, " mm")
        require_between("the slats' angle", self.angle_deg, -90, 90, "°")

    def __str__(self) -> str:
        return f"slats {1e3 * self.width:g} mm wide and {1e3 * self.pitch:g} mm apart, at {self.angle_deg:g}°"

    @property
    def cos(self) -> float:
        return round(math.cos(math.radians(self.angle_deg)), 15)

    @property
    def sin(self) -> float:
        """The sine of the angle, without its sign."""
        return abs(math.sin(math.radians(self.angle_deg)))

    def depth(self, thickness: float) -> float:
        """Return how far slats of this thickness reach across the gap, from tip to tip."""
        return self.width * self.cos + thickness * self.sin

    def edge_share(self, thickness: float) -> float:
        """Return the share of the layer's face that the slats' edges cover, seen head-on."""
        return thickness * self.cos**2 / (self.pitch * self.cos + thickness)

    def open_fraction(self, thickness: float) -> float:
        """Return the share of the layer's volume that is gas."""
        return max(1 - thickness * self.width / (self.depth(thickness) * (self.pitch + thickness)), 0.0)

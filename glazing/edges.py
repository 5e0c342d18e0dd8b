"""Spacers and frames. docs/edges.md has their drawings, and says how firm the typical values are."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, get_args

from glazing.basics import InputError, require_between, require_fields

FrameMaterial = Literal["wood", "pvc", "thermal-break", "metal"]
#: How far the glass reaches into a frame, in m.
BITE = 0.015
SEALANT_CONDUCTIVITY, DESICCANT_CONDUCTIVITY = 0.40, 0.13
#: ISO 10077-1's default ψ in W/(m K): for a metal and an improved spacer, each with uncoated and with low-e glass.
_DEFAULT_PSI = {
    "wood": ((0.06, 0.08), (0.05, 0.06)),
    "pvc": ((0.06, 0.08), (0.05, 0.06)),
    "thermal-break": ((0.08, 0.11), (0.06, 0.08)),
    "metal": ((0.02, 0.05), (0.01, 0.04)),
}
#: A spacer is "improved" up to this sum of thickness times conductivity, in W/K.
IMPROVED_CONDUCTANCE = 0.007


@dataclass(frozen=True)
class Spacer:
    """Two boxes, each as wide as the gap: the sealant at the glass's edge, then the spacer.

    Parameters
    ----------
    conductivity
        The spacer box's equivalent one, or that of its walls, in W/(m K).
    height, sealant
        Of the two boxes, along the glass, in m.
    wall
        If above 0, the spacer is a tube with walls this thick, in m, round its desiccant.
    """

    conductivity: float
    height: float = 7e-3
    sealant: float = 3e-3
    wall: float = 0.0

    def __post_init__(self) -> None:
        require_fields(self)
        require_between("the spacer's conductivity", self.conductivity, 1e-3, 400, " W/(m K)")
        require_between("the spacer's height", self.height * 1e3, 0.5, 30, " mm")
        require_between("the spacer's sealant", self.sealant * 1e3, 0, 20, " mm")
        require_between("the spacer's wall", self.wall * 1e3, 0, 400 * self.height, " mm")

    @classmethod
    def of(cls, name: str) -> Spacer:
        """Return a typical spacer: `aluminium`, `stainless`, `warm-edge` or `foam`."""
        word = "-".join(name.lower().replace("_", " ").split()).replace("aluminum", "aluminium")
        if (spacer := SPACERS.get(word.removesuffix("-steel"))) is None:
            raise InputError(f"unknown spacer {name!r}; choose from {', '.join(SPACERS)}, or give its two boxes")
        return spacer

    def __str__(self) -> str:
        body = f"a tube with {1e3 * self.wall:g} mm walls" if self.wall else "a box"
        return (
            f"{body} of {self.conductivity:g} W/(m K), {1e3 * self.height:g} mm high, on {1e3 * self.sealant:g} mm of"
            f" sealant of {SEALANT_CONDUCTIVITY:g} W/(m K)"
        )


SPACERS = {
    "aluminium": Spacer(160.0, 6.5e-3, wall=0.4e-3),
    "stainless": Spacer(0.7),
    "warm-edge": Spacer(0.3),
    "foam": Spacer(0.16, 4.7e-3),
}
#: The band of glass that seals a vacuum unit which is given no spacer.
VACUUM_SEAL = Spacer(1.0)


@dataclass(frozen=True)
class Frame:
    """A window's frame. The default is ISO 10077-2's wood frame.

    Parameters
    ----------
    u_value
        If given, the frame is a solid block with this U in W/(m² K).
    width
        From the wall to the sight line, in m. At 0 there is no frame.
    material
        It only picks ISO 10077-1's default ψ. None: not known.
    """

    u_value: float | None = None
    width: float = 0.11
    material: FrameMaterial | None = "wood"

    def __post_init__(self) -> None:
        require_fields(self)
        if self.material not in (None, *get_args(FrameMaterial)):
            raise InputError(f"the frame's material is {self.material!r}; choose from {', '.join(_DEFAULT_PSI)}")
        if self.u_value is not None:
            require_between("the frame's u_value", self.u_value, 0.2, 25, " W/(m² K)")
            require_between("the frame's width", self.width * 1e3, 1e3 * BITE + 10, 500, " mm")
        elif self.width not in (0, Frame.width):
            raise InputError("a frame of another width needs its u_value")

    @classmethod
    def of(cls, name: str) -> Frame:
        """Return the frame of this name: `wood` or `none`."""
        if (word := name.strip().lower()) not in ("wood", "none"):
            raise InputError(f"unknown frame {name!r}; choose wood or none, or give its u_value and width_mm")
        return cls() if word == "wood" else cls(None, 0.0, None)

    @property
    def bite(self) -> float:
        """The distance from the glass's edge to the sight line, in m."""
        return BITE if self.width else 0.0

    def __str__(self) -> str:
        if self.u_value is None:
            return "ISO 10077-2's, of wood and 110 mm wide" if self.width else "none: the unit's edge is bare"
        return f"a solid block, {1e3 * self.width:g} mm wide, with U {self.u_value:g} W/(m² K)"


def default_psi(spacer: Spacer | None, frame: Frame, low_e: bool) -> float | None:
    """Return ISO 10077-1's default ψ in W/(m K), or None if the frame's material is not known."""
    if spacer is None or frame.material is None:
        return 0.0 if spacer is None else None
    conductance = spacer.conductivity * (2 * spacer.wall or spacer.height)
    return _DEFAULT_PSI[frame.material][conductance <= IMPROVED_CONDUCTANCE + 1e-12][low_e]

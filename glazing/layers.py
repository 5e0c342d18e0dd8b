"""Solids, gaps and whole windows, in SI units. Layers run from outdoors to indoors."""

from __future__ import annotations

from dataclasses import dataclass

from glazing.basics import ZERO_CELSIUS, InputError, require_between
from glazing.gases import Gas

MAX_SOLIDS = 12
GLASS_EMISSIVITY = 0.84
#: A solid up to this thick, in m, counts as a foil.
FOIL_THICKNESS = 5e-4


@dataclass(frozen=True)
class Slab:
    """Solar optics of an uncoated slab: its refractive index, and its extinction coefficient in 1/m."""

    refractive_index: float
    extinction: float

    def __post_init__(self) -> None:
        require_between("refractive_index", self.refractive_index, 1, 5)
        require_between("extinction", self.extinction, 0, 1e9, " /m")


@dataclass(frozen=True)
class Solid:
    """A pane, foil, screen or shutter. `emissivity` is (outdoor face, indoor face), hemispherical."""

    thickness: float
    conductivity: float = 1.0
    emissivity: tuple[float, float] = (GLASS_EMISSIVITY, GLASS_EMISSIVITY)
    ir_transmittance: float = 0.0
    #: None where the solar optics are unknown.
    slab: Slab | None = None

    def __post_init__(self) -> None:
        require_between("thickness", self.thickness * 1e3, 1e-3, 1000, " mm")
        require_between("conductivity", self.conductivity, 1e-3, 1e4, " W/(m K)")
        require_between("ir_transmittance", self.ir_transmittance, 0, 1)
        for face, value in zip(("outdoor", "indoor"), self.emissivity, strict=True):
            require_between(f"the {face} face's emissivity", value, 0, 1)
            if value + self.ir_transmittance > 1 + 1e-12:
                raise InputError(
                    f"the {face} face's emissivity {value:g} plus ir_transmittance {self.ir_transmittance:g} exceeds 1"
                )


@dataclass(frozen=True)
class Gap:
    width: float
    gas: Gas = Gas()

    def __post_init__(self) -> None:
        require_between("gap width", self.width * 1e3, 0.1, 2000, " mm")


@dataclass(frozen=True)
class Window:
    """A stack and its weather, with temperatures in kelvin. The defaults are NFRC 100's winter.

    At tilt 0 the indoor side is below. `gap_radiation=False` removes long-wave exchange across the gaps.
    """

    solids: tuple[Solid, ...]
    gaps: tuple[Gap, ...] = ()
    height: float = 1.0
    tilt_deg: float = 90.0
    outdoor: float = ZERO_CELSIUS - 18
    indoor: float = ZERO_CELSIUS + 21
    wind: float = 5.5
    gap_radiation: bool = True

    def __post_init__(self) -> None:
        require_between("the number of solids", len(self.solids), 1, MAX_SOLIDS)
        if len(self.gaps) != len(self.solids) - 1:
            raise InputError(f"{len(self.solids)} solids need {len(self.solids) - 1} gaps, not {len(self.gaps)}")
        require_between("height", self.height, 0.01, 30, " m")
        require_between("tilt", self.tilt_deg, 0, 180, "°")
        require_between("the outdoor temperature", self.outdoor - ZERO_CELSIUS, -100, 200, " °C")
        require_between("the indoor temperature", self.indoor - ZERO_CELSIUS, -100, 200, " °C")
        require_between("wind speed", self.wind, 0, 60, " m/s")

    @property
    def heat_flow_tilt_deg(self) -> float:
        """The gaps' tilt as cavities, whose hot wall is below at 0."""
        return self.tilt_deg if self.indoor >= self.outdoor else 180 - self.tilt_deg

"""What can be asked of the solver, and the rule that picks its model. Nothing heavy is imported here."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, get_args

from glazing import InputError, Window
from glazing.basics import require_between

Resolution = Literal["draft", "standard", "fine"]
Model = Literal["auto", "laminar", "rans", "launder-sharma", "jones-launder"]
Lids = Literal["adiabatic", "linear"]

RANS_FROM_RAYLEIGH = 3e4
RANS_FROM_HEIGHT_RAYLEIGH = 3e8
RANS_FROM_RAYLEIGH_HEATED_BELOW = 2e6
JONES_LAUNDER_FROM_RAYLEIGH = 1.7e5
#: The aspect ratios that the solver accepts.
ASPECT_RATIOS = (0.1, 2000.0)


def require_choice(name: str, value: str, choices: object) -> None:
    if value not in get_args(choices):
        raise InputError(f"{name} is {value!r}; choose from {', '.join(get_args(choices))}")


def choose_closure(model: Model, rayleigh: float, aspect_ratio: float, prandtl: float, tilt_deg: float) -> str | None:
    """The turbulence closure for a case, or None for laminar flow."""
    if model == "laminar":
        return None
    if model not in ("auto", "rans"):
        return model
    # Shear turbulence follows the Grashof number, so a liquid is compared with air at equal Gr.
    forcing = rayleigh * min(1.0, 1 / prandtl)
    if tilt_deg > 90:
        forcing *= math.sin(math.radians(tilt_deg))
    onset = max(RANS_FROM_RAYLEIGH, RANS_FROM_HEIGHT_RAYLEIGH / max(aspect_ratio, 1) ** 3)
    if tilt_deg < 60:
        onset = max(onset, RANS_FROM_RAYLEIGH_HEATED_BELOW)
    if model == "auto" and forcing < onset:
        return None
    return "launder-sharma" if forcing < JONES_LAUNDER_FROM_RAYLEIGH else "jones-launder"


@dataclass(frozen=True)
class Radiation:
    """Grey, diffuse walls round a transparent gas. `conductance` is the gas's k / W; temperatures are in K."""

    hot: float
    cold: float
    conductance: float
    #: Hot wall, cold wall, lids.
    emissivity: tuple[float, float, float]

    def __post_init__(self) -> None:
        if not (self.hot > self.cold > 0 and self.conductance > 0):
            raise InputError("radiation needs a hot wall warmer than the cold one, and a positive conductance")
        for value in self.emissivity:
            require_between("emissivity", value, 0, 1)


@dataclass(frozen=True)
class Cavity:
    """A rectangle between two isothermal walls. Ra is based on the width; at tilt 0 the hot wall is below."""

    rayleigh: float
    aspect_ratio: float
    prandtl: float = 0.71
    tilt_deg: float = 90.0
    lids: Lids = "adiabatic"
    model: Model = "auto"
    radiation: Radiation | None = None

    def __post_init__(self) -> None:
        require_between("rayleigh", self.rayleigh, 0, 1e30)
        require_between("aspect_ratio", self.aspect_ratio, *ASPECT_RATIOS)
        require_between("prandtl", self.prandtl, 0.1, 100)
        require_between("tilt_deg", self.tilt_deg, 0, 180)
        require_choice("lids", self.lids, Lids)
        require_choice("model", self.model, Model)
        if self.radiation and self.lids != "adiabatic":
            raise InputError("a cavity with radiation needs adiabatic lids")


@dataclass(frozen=True)
class Section:
    """A whole window's section, with its surface films in W/(m² K).

    With `films_include_radiation` the exposed faces exchange no further radiation with their surroundings.
    """

    window: Window
    outdoor_film: float
    indoor_film: float
    films_include_radiation: bool = False
    model: Model = "auto"

    def __post_init__(self) -> None:
        require_choice("model", self.model, Model)
        require_between("outdoor_film", self.outdoor_film, 0, 1e9)
        require_between("indoor_film", self.indoor_film, 0, 1e9)
        for number, gap in enumerate(self.window.gaps, 1):
            require_between(
                f"for CFD, height over width of gap {number}", self.window.height / gap.width, *ASPECT_RATIOS
            )

"""Surface film coefficients, in W/(m² K)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from glazing import InputError, Window
from glazing.basics import require_between

#: Smirnov's formulas 2 and 3 differ by this resistance, so it is what they give still indoor air.
SMIRNOV_STILL_AIR_RESISTANCE = 0.889 - 0.749


def smirnov_outdoor(wind: float) -> float:
    return float(7.34 * wind**0.656 + 3.78 * math.exp(-1.91 * wind))


def smirnov_indoor(air_speed: float | None) -> float:
    return 1 / SMIRNOV_STILL_AIR_RESISTANCE if air_speed is None else 9.6 + 3.8 * air_speed


@dataclass(frozen=True)
class Films:
    """A choice of films. ISO 15099's are convective, with radiation beside them; all others include radiation.

    `fixed` takes `outdoor` and `indoor`. `smirnov` takes `indoor_air_speed` in m/s, or None for still air.
    """

    kind: Literal["iso15099", "iso6946", "smirnov", "fixed"] = "iso15099"
    outdoor: float | None = None
    indoor: float | None = None
    indoor_air_speed: float | None = None

    def __post_init__(self) -> None:
        if self.kind not in ("iso15099", "iso6946", "smirnov", "fixed"):
            raise InputError(f"unknown films {self.kind!r}; choose from iso15099, iso6946, smirnov, or give two values")
        for name, value in (("outdoor", self.outdoor), ("indoor", self.indoor)):
            if (value is None) == (self.kind == "fixed"):
                raise InputError("fixed films, and no others, take both an outdoor and an indoor value")
            if value is not None:
                require_between(f"the {name} film", value, 0.01, 1e6, " W/(m² K)")
        if self.indoor_air_speed is not None:
            require_between("the indoor air speed", self.indoor_air_speed, 0, 30, " m/s")
            if self.kind != "smirnov":
                raise InputError("an indoor air speed needs the smirnov films; no others use it")

    @property
    def include_radiation(self) -> bool:
        return self.kind != "iso15099"

    @property
    def follow_the_wind(self) -> bool:
        return self.kind in ("iso15099", "smirnov")

    def combined(self, window: Window, wind: float | None = None) -> tuple[float, float]:
        """Return the outdoor and the indoor film in W/(m² K), for the kinds that include radiation.

        `wind` replaces the window's.
        """
        if self.outdoor is not None and self.indoor is not None:
            return self.outdoor, self.indoor
        if self.kind == "smirnov":
            return smirnov_outdoor(window.wind if wind is None else wind), smirnov_indoor(self.indoor_air_speed)
        # ISO 6946 counts heat flow within 30° of level as horizontal.
        tilt = window.heat_flow_tilt_deg
        return 1 / 0.04, 1 / (0.10 if tilt < 60 else 0.13 if tilt <= 120 else 0.17)

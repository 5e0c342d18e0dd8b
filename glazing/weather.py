"""A site's weather hour by hour, and the sun on a pane there."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glazing.basics import STEFAN_BOLTZMANN, Array

#: The share of the sun that the ground reflects. It is EnergyPlus's default.
ALBEDO = 0.2


def sky_infrared(air: Array, dew: Array, cloud_tenths: Array) -> Array:
    """Return the sky's long-wave radiation in W/m², by Clark and Allen with Walton's cloud, as EnergyPlus does."""
    cloud = np.polyval([0.00028, -0.0035, 0.0224, 1], cloud_tenths)
    return np.asarray((0.787 + 0.764 * np.log(dew / 273)) * cloud * STEFAN_BOLTZMANN * air**4)


class Sun(NamedTuple):
    """The irradiance on a pane in W/m², and the beam's angle from the normal."""

    beam: Array
    diffuse: Array
    incidence_deg: Array


@dataclass(frozen=True, eq=False)
class Weather:
    """Temperatures are in K. An hour is numbered by its end, from 1 to 24, in the site's standard time."""

    site: str
    month: Array
    day: Array
    hour: Array
    air: Array
    sky: Array
    #: A mast's, at 10 m.
    wind: Array
    #: Over water.
    humidity_pct: Array
    #: In W/m²: the global and the diffuse radiation on the level, and the beam's across itself.
    global_level: Array
    diffuse_level: Array
    direct: Array
    #: The sun's place in the middle of the hour, and its beam above the atmosphere.
    zenith_deg: Array
    azimuth_deg: Array
    unshaded: Array

    @property
    def is_night(self) -> NDArray[np.bool_]:
        return np.asarray(self.global_level == 0)

    @property
    def dates(self) -> str:
        return " to ".join(f"{self.month[k]:02}-{self.day[k]:02}" for k in (0, -1))

    def sun_on(self, tilt_deg: float, azimuth_deg: float) -> Sun:
        """Return the sun on an unshaded pane, under Perez's sky. With the sun below the horizon the sky is even."""
        from pvlib import irradiance

        angles = tilt_deg, azimuth_deg, self.zenith_deg, self.azimuth_deg
        measured = self.direct, self.global_level, self.diffuse_level
        with np.errstate(all="ignore"):
            even, perez = (
                irradiance.get_total_irradiance(*angles, *measured, self.unshaded, albedo=ALBEDO, model=model)
                for model in ("isotropic", "perez")
            )
        is_up = (self.zenith_deg < 90) & np.isfinite(perez["poa_diffuse"])
        diffuse = np.where(is_up, perez["poa_diffuse"], even["poa_diffuse"])
        return Sun(even["poa_direct"] * ~self.is_night, diffuse * ~self.is_night, irradiance.aoi(*angles))

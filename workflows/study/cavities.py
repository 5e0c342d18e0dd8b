"""From a cavity's validated keys to its case in SI units."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any

from cfd import Cavity, Radiation
from cfd.cases import Method
from correlations import CATALOGUE, Correlation
from glazing import (
    ZERO_CELSIUS,
    Gas,
    InputError,
)
from glazing.basics import require_between
from glazing.gases import PRESSURE
from glazing.layers import EVACUATED_BELOW
from workflows.study import robinson
from workflows.study.cases import CavityCase, Published, Scales
from workflows.study.parts import VACUUM
from workflows.study.study_keys import CavityKeys, PublishedKeys, ScalesKeys
from workflows.study.values import require_known

DIMENSIONS = ("gap_mm", "height_m", "hot_c", "cold_c")


def _scales(keys: ScalesKeys, gas: Gas) -> Scales:
    if keys.hot_c < keys.cold_c:
        raise InputError(f"hot_c ({keys.hot_c:g}) is below cold_c ({keys.cold_c:g})")
    hot, cold = keys.hot_c + ZERO_CELSIUS, keys.cold_c + ZERO_CELSIUS
    conductivity = keys.conductivity or float(gas.at((hot + cold) / 2).conductivity)
    return Scales(keys.gap_mm / 1e3, hot, cold, conductivity, str(gas))


def _groups(keys: CavityKeys) -> tuple[float, float, float, Scales | None]:
    """Return a cavity's Ra, aspect ratio and Pr."""
    ways = "give either rayleigh and aspect_ratio, or gap_mm, height_m, hot_c and cold_c"
    if all(getattr(keys, name) is None for name in (*DIMENSIONS, "gas", "pressure_pa")):
        if keys.rayleigh is None or keys.aspect_ratio is None:
            raise InputError(f"{'rayleigh' if keys.rayleigh is None else 'aspect_ratio'} is missing; {ways}")
        scales = _scales(keys.scales, Gas()) if keys.scales else None
        return keys.rayleigh, keys.aspect_ratio, 0.71 if keys.prandtl is None else keys.prandtl, scales
    if mixed := [name for name in ("rayleigh", "aspect_ratio", "prandtl", "scales") if getattr(keys, name) is not None]:
        raise InputError(f"{mixed[0]} cannot stand beside dimensions or a gas; {ways}")
    if keys.gap_mm is None or keys.height_m is None or keys.hot_c is None or keys.cold_c is None:
        raise InputError(f"{next(name for name in DIMENSIONS if getattr(keys, name) is None)} is missing; {ways}")
    gas = keys.gas or Gas()
    pressure = PRESSURE if keys.pressure_pa is None else keys.pressure_pa
    if gas == VACUUM or pressure < EVACUATED_BELOW:
        raise InputError("nothing flows in a vacuum, so it has no Nu; give it as a window's gap, as in 4-0.2V-4LE")
    require_between("pressure_pa", pressure, 0, 3e5)
    scales = _scales(ScalesKeys(gap_mm=keys.gap_mm, hot_c=keys.hot_c, cold_c=keys.cold_c), gas)
    properties = gas.at((scales.hot + scales.cold) / 2, pressure)
    rayleigh = float(properties.rayleigh(scales.hot - scales.cold, scales.width))
    return rayleigh, keys.height_m * 1e3 / keys.gap_mm, float(properties.prandtl), scales


def _published(keys: PublishedKeys, cavity: Cavity, catalogue: Mapping[str, Correlation]) -> Published:
    if (keys.value is None) == (keys.correlation is None):
        raise InputError("published: give either a value or a correlation")
    value = keys.value or 0.0
    source = keys.source
    if keys.correlation == "robinson" and "robinson" not in catalogue:
        value = robinson.nusselt(cavity.rayleigh, cavity.tilt_deg)
        source = source or "Robinson and Powlitch 1954"
    elif keys.correlation is not None:
        fit = require_known(keys.correlation, catalogue)
        value = float(fit.in_gap(cavity.rayleigh, cavity.aspect_ratio, cavity.prandtl, cavity.tilt_deg))
        source = source or fit.citation
    precision = math.hypot(keys.precision, value * keys.precision_pct / 100)
    return Published(keys.quantity, value, precision, keys.tolerance_pct, source)


def cavity_case(id_: str, keys: CavityKeys, method: Method, catalogue: Mapping[str, Correlation]) -> CavityCase:
    rayleigh, aspect_ratio, prandtl, scales = _groups(keys)
    if scales is None and (keys.emissivity or keys.profiles):
        raise InputError("emissivity and profiles need the cavity's dimensions, or its scales")
    radiation = None
    if keys.emissivity and scales:
        lids = sum(keys.emissivity) / 2 if keys.lid_emissivity is None else keys.lid_emissivity
        radiation = Radiation(scales.hot, scales.cold, scales.conductivity / scales.width, (*keys.emissivity, lids))
    elif keys.lid_emissivity is not None:
        raise InputError("lid_emissivity needs the walls' emissivity too")
    cavity = Cavity(
        rayleigh, aspect_ratio, prandtl, keys.tilt_deg, keys.lids, radiation=radiation, bow=keys.bow, **asdict(method)
    )
    published = tuple(_published(item, cavity, catalogue) for item in keys.published)
    return CavityCase(id_, cavity, scales, published, resolution=keys.resolution)


def cavity_from_keys(entry: Mapping[str, Any], called: Callable[[str], str] = str) -> CavityCase:
    """Return one cavity from a study's keys."""
    keys = CavityKeys.read(entry, called)
    return cavity_case("cavity", keys, keys.alone(), CATALOGUE)

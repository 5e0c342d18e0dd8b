"""Light through a stack, by the net-radiation method: at each wavelength first, and weighted last."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from glazing.basics import Array, InputError, as_numbers, require_each
from glazing.layers import Solid
from glazing.optics import panes
from glazing.optics.panes import Pane
from glazing.optics.scattering import shade_optics, through_shades
from glazing.optics.slats import Scattering
from glazing.optics.weightings import weights
from glazing.spectra import Averages, Spectrum


class Optics(NamedTuple):
    transmittance: Array
    reflectance: Array
    #: The first axis runs over the solids, from the sunlit side.
    absorptance: Array


@lru_cache(maxsize=1024)
def _at_normal(data: Spectrum | Averages, weighting: str) -> Pane | None:
    if isinstance(data, Spectrum):
        wanted = weights(weighting)[0]
        return Pane(*(np.interp(wanted, data.wavelengths, row) for row in (data.transmittance, data.front, data.back)))
    values = data.solar if weighting.endswith("solar") else data.visible
    return None if values is None else Pane(*np.array(values)[:, None])


@lru_cache(maxsize=1024)
def _slab(index: float, internal: float, cosines: bytes, shape: tuple[int, ...]) -> Pane:
    """Return a slab's optics. A catalogue has thousands of stacks, but only a few panes and angles."""
    return panes.slab(index, internal, np.frombuffer(cosines).reshape(shape))


def _pane(solid: Solid, cosine: Array, weighting: str) -> Pane:
    """Return a solid's optics, indexed [polarisation, angle, wavelength]. Each axis may have the length 1."""
    data = solid.optics
    is_solar = weighting.endswith("solar")
    if isinstance(data, str):
        raise InputError(data)
    if data is None:
        if solid.slab is None:
            raise InputError("it has no optical data")
        if (slab := solid.slab if is_solar else solid.visible_slab) is None:
            raise InputError("its refractive index and extinction are for sunlight, not for visible light")
        internal = math.exp(-slab.extinction * solid.thickness)
        return _slab(slab.refractive_index, internal, cosine.tobytes(), cosine.shape)
    if (normal := _at_normal(data, weighting)) is None or (solar := _at_normal(data, "nfrc-solar")) is None:
        raise InputError("it has no averages for visible light")
    oblique = normal
    if np.any(cosine < 1):
        mean = float(np.sum(solar.transmittance * weights("nfrc-solar")[1]))
        oblique = panes.coated(normal, cosine, mean) if data.coated else panes.uncoated(normal, cosine)
    return Pane(*(np.where(cosine < 1, *pair)[None] for pair in zip(oblique, normal, strict=True)))


def _combine(stack: Sequence[Pane]) -> Optics:
    behind = [np.zeros(np.broadcast_shapes(*(pane.transmittance.shape for pane in stack)))]
    for t, front, back in reversed(stack):
        behind.insert(0, front + t**2 * behind[0] / np.maximum(1 - back * behind[0], 1e-12))
    arriving = np.ones_like(behind[0])
    absorbed = []
    for (t, front, back), rest in zip(stack, behind[1:], strict=True):
        leaving = t * arriving / np.maximum(1 - back * rest, 1e-12)
        absorbed.append((1 - t - front) * arriving + (1 - t - back) * rest * leaving)
        arriving = leaving
    return Optics(arriving, behind[0], np.array(absorbed))


def _with_shades(solids: Sequence[Solid], weighting: str, is_diffuse: bool) -> Optics:
    points, gauss = _gauss_rule()
    shares = weights(weighting)[1]
    cosines = np.append(1, (points + 1) / 2)
    layers: list[Scattering | tuple[Pane, Pane]] = []
    for number, solid in enumerate(solids, 1):
        with _naming(number, weighting):
            if solid.is_scattering:
                layers.append(shade_optics(solid, weighting.endswith("solar")))
                continue
            by_angle = [values.mean(axis=0) for values in _pane(solid, cosines[:, None], weighting)]
            diffuse = Pane(*((gauss * cosines[1:]) @ values[1:] for values in by_angle))
            layers.append((Pane(*(values[0] for values in by_angle)), diffuse))
    return Optics(*(values @ shares for values in through_shades(layers, len(shares), is_diffuse)))


@contextmanager
def _naming(number: int, weighting: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"the {weighting.split('-')[1]} optics of solid {number} are unknown: {error}") from None


def solar_optics(solids: Sequence[Solid], angle_deg: ArrayLike = 0.0, weighting: str = "nfrc-solar") -> Optics:
    """Return transmittance, reflectance and each layer's absorptance, for unpolarised light from outdoors.

    Parameters
    ----------
    solids
        From outdoors. Raises `InputError` if the optics of one are unknown.
    angle_deg
        One or several angles from the normal, in degrees.
    weighting
        `nfrc-solar`, `nfrc-visible`, `en410-solar` or `en410-visible`.

    References
    ----------
    NFRC 300 and EN 410. Slabs follow Król 2009, after Siegel and Howell.
    """
    require_each("solids", solids, Solid)
    angle = as_numbers("the angle of incidence", angle_deg)
    shares = weights(weighting)[1]
    if not np.all((angle >= 0) & (angle <= 90)):
        raise InputError("the angle of incidence must lie between 0 and 90°")
    if any(solid.is_scattering for solid in solids):
        if angle.any():
            raise InputError("the optics of a shade or a blind are known at normal incidence only")
        return Optics(
            *(np.multiply.outer(part, np.ones(angle.shape)) for part in _with_shades(solids, weighting, False))
        )
    grazing = angle > 90 - 1e-6
    cosine = np.cos(np.radians(np.where(grazing, 0.0, angle)))[..., None]
    stack = []
    for number, solid in sorted(enumerate(solids, 1), key=lambda item: bool(item[1].slab or item[1].optics)):
        with _naming(number, weighting):
            stack.append(_pane(solid, cosine, weighting))
    if any(solid.optics for solid in solids):
        # Measured panes say nothing of polarisation. Slabs alone carry it through the whole stack.
        stack = [Pane(*(values.mean(axis=0, keepdims=True) for values in pane)) for pane in stack]
    through, back, absorbed = (np.sum(values * shares, axis=-1) for values in _combine(stack))
    return Optics(
        np.where(grazing, 0.0, through.mean(axis=0)),
        np.where(grazing, 1.0, back.mean(axis=0)),
        np.where(grazing, 0.0, absorbed.mean(axis=1)),
    )


def alike_in_optics(stacks: Sequence[Sequence[Solid]]) -> list[tuple[Sequence[Solid], list[int]]]:
    """Group stacks by their optics. Return one stack of each group, with the group's indices."""
    groups: dict[tuple[object, ...], tuple[Sequence[Solid], list[int]]] = {}
    for index, solids in enumerate(stacks):
        unknown = next((number for number, solid in enumerate(solids) if not (solid.slab or solid.optics)), None)
        key = [
            (s.thickness, s.slab, s.visible_slab, id(s.optics), s.slats, s.open_fraction, s.scatters) for s in solids
        ]
        groups.setdefault(tuple(key) if unknown is None else (unknown,), (solids, []))[1].append(index)
    return list(groups.values())


@cache
def _gauss_rule() -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(32)


def hemispherical_optics(solids: Sequence[Solid], weighting: str = "nfrc-solar") -> Optics:
    """Return transmittance, reflectance and absorptances for diffuse light. See `solar_optics`."""
    require_each("solids", solids, Solid)
    if any(solid.is_scattering for solid in solids):
        return _with_shades(solids, weighting, True)
    points, shares = _gauss_rule()
    cosine = (points + 1) / 2
    optics = solar_optics(solids, np.degrees(np.arccos(cosine)), weighting)
    return Optics(*(values @ (shares * cosine) for values in optics))

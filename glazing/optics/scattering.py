"""Light through a stack with shades: the beam is followed first, and then all that the shades scatter."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from glazing.basics import Array, InputError
from glazing.layers import Solid
from glazing.optics.panes import Pane
from glazing.optics.slats import Scattering, as_sheet, with_edges
from glazing.spectra import Averages


def shade_optics(solid: Solid, is_solar: bool) -> Scattering:
    """Return a scattering layer's properties. A sheet's holes pass the beam, and its material scatters evenly."""
    if not isinstance(solid.optics, Averages):
        raise InputError(solid.optics if isinstance(solid.optics, str) else "a shade needs its solar averages")
    if (values := solid.optics.solar if is_solar else solid.optics.visible) is None:
        raise InputError("it has no averages for visible light")
    if solid.slats:
        return with_edges(as_sheet(solid.slats, *values), solid.slats.edge_share(solid.thickness), values)
    transmittance, *reflected = values
    beam = min(solid.open_fraction, values[0])
    both = reflected[0], reflected[1]
    return Scattering(beam, (transmittance - beam,) * 2, both, transmittance, both)


def _arriving(panes: Sequence[Pane], outwards: Array, inwards: Array, entering: float) -> tuple[Array, Array]:
    """Return the light that runs inwards and outwards in each space, where the layers also send out these amounts."""
    count, bands = outwards.shape
    system = np.tile(np.eye(2 * count + 2), (bands, 1, 1))
    known = np.zeros((bands, 2 * count + 2))
    known[:, 0] = entering
    known[:, 2::2] = inwards.T
    known[:, 1:-1:2] = outwards.T
    for layer, (through, front, back) in enumerate(panes):
        on_front, off_front, off_back, on_back = range(2 * layer, 2 * layer + 4)
        # Two perfect mirrors would leave the light between them undefined.
        system[:, off_front, on_front], system[:, off_back, on_back] = -front * (1 - 1e-12), -back * (1 - 1e-12)
        system[:, off_front, on_back] = system[:, off_back, on_front] = -through
    light: Array = np.linalg.solve(system, known[..., None])[..., 0].T.astype(float)
    return light[0::2], light[1::2]


def through_shades(
    layers: Sequence[Scattering | tuple[Pane, Pane]], bands: int, is_diffuse: bool
) -> tuple[Array, Array, Array]:
    """Return transmittance, reflectance and absorptances by band. A clear pane is given head-on, then diffuse."""
    for_beam, for_diffuse = [], []
    for layer in layers:
        if isinstance(layer, Scattering):
            for_beam.append(Pane(*np.array([layer.beam, 0, 0])))
            for_diffuse.append(Pane(*np.array([layer.diffuse_transmittance, *layer.diffuse_reflected])))
        else:
            for_beam.append(layer[0])
            for_diffuse.append(layer[1])
    outwards, inwards = np.zeros((2, len(layers), bands))
    beam_in, beam_out = _arriving(for_beam, outwards, inwards, float(not is_diffuse))
    for index, layer in enumerate(layers):
        if isinstance(layer, Scattering):
            outwards[index] = layer.reflected[0] * beam_in[index] + layer.scattered[1] * beam_out[index + 1]
            inwards[index] = layer.scattered[0] * beam_in[index] + layer.reflected[1] * beam_out[index + 1]
    diffuse_in, diffuse_out = _arriving(for_diffuse, outwards, inwards, float(is_diffuse))
    net = beam_in + diffuse_in - beam_out - diffuse_out
    return net[-1], beam_out[0] + diffuse_out[0], -np.diff(net, axis=0)

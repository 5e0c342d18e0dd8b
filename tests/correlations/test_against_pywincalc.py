"""Cases that LBNL's engine makes afresh. They skip where pywincalc has no wheel."""

import numpy as np
import pytest

from correlations import solar_ratings, solve_windows
from glazing import ZERO_CELSIUS, Averages, Gap, Openings, Slats, Solid, Window, parse_build_up

peer = pytest.importorskip("pywincalc")


def test_u_of_varied_stacks(root, monkeypatch):
    monkeypatch.syspath_prepend(root)
    from benchmarks import stacks

    windows = [
        Window(parse_build_up(text).solids, parse_build_up(text).gaps, height, tilt, outdoor + ZERO_CELSIUS, wind=wind)
        for _, text, height, tilt, outdoor, wind in stacks.rows()[:40]
    ]
    assert solve_windows(windows).u_value == pytest.approx(np.array(stacks.by_pywincalc(windows)), rel=2e-5)


def grey(values, thickness, emissivity):
    spectrum = [peer.WavelengthData(microns, *values) for microns in np.linspace(0.3, 2.5, 12)]
    kind, coated = peer.MaterialType.MONOLITHIC, peer.CoatedSide.NEITHER
    return peer.ProductDataOpticalNBand(kind, thickness, spectrum, coated, 0, 0, emissivity, emissivity)


@pytest.mark.parametrize(("place", "angle_deg"), [(2, 45), (2, 0), (0, 60), (2, None), (0, None)])
def test_shgc_with_slats_or_a_sheet(place, angle_deg):
    glass, paint, cloth = (0.8, 0.075, 0.075), (0.0, 0.7, 0.7), (0.15, 0.6, 0.6)
    if angle_deg is None:
        ours = Solid(6e-4, 0.15, (0.85, 0.85), optics=Averages(cloth), openings=Openings(0.01, 0.01), scatters=True)
        pinholes = peer.PerforatedGeometry(0.01, 0.01, 1e-5, 1e-5, peer.PerforatedGeometry.Type.SQUARE)
        theirs = peer.create_perforated_screen(pinholes, grey(cloth, 6e-4, 0.85), peer.ProductDataThermal(0.15, 6e-4))
        theirs.thermal_data.opening_top = theirs.thermal_data.opening_bottom = 0.01
    else:
        ours = Solid(2e-4, 160, (0.85, 0.85), optics=Averages(paint), slats=Slats(0.025, 0.02, angle_deg))
        geometry = peer.VenetianGeometry(angle_deg, 0.025, 0.02, 0)
        theirs = peer.create_venetian_blind(geometry, grey(paint, 2e-4, 0.85), peer.ProductDataThermal(160, 2e-4))
    solids, layers = (
        [Solid(4e-3, optics=Averages(glass))] * 2,
        [
            peer.ProductDataOpticalAndThermal(grey(glass, 4e-3, 0.84), peer.ProductDataThermal(1, 4e-3))
            for _ in range(2)
        ],
    )
    solids.insert(place, ours)
    layers.insert(place, theirs)
    widths = (0.012, 0.03) if place else (0.03, 0.012)
    system = peer.GlazingSystem(
        layers,
        [peer.Layers.gap(width) for width in widths],
        environment=peer.nfrc_shgc_environments(),
        bsdf_hemisphere=peer.BSDFHemisphere.create(peer.BSDFBasisType.QUARTER),
    )
    rated = solar_ratings([Window(tuple(solids), tuple(map(Gap, widths)))], "hart")
    assert rated.shgc[0] == pytest.approx(system.shgc(), abs=0.01)

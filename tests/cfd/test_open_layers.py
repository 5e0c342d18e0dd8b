"""FiPy's flow round an open layer. The reference Nu are from a finite-element code on fitted meshes, at Pr 0.71."""

from dataclasses import replace

import numpy as np
import pytest

from cfd import Section, solve_window
from glazing import Gap, Gas, Openings, Slats, Solid, Window, parse_build_up

AIR, WALL = Gas().at(293.15), Solid(1e-3, 100)
K = float(AIR.conductivity)


def slotted(width, slot):
    return Solid(0.04 * width, 6 * K, openings=Openings(slot * width, slot * width))


def solve(rayleigh, height, layers, biot=None, resolution="standard"):
    """Return the result, and the width for which this is the Ra. `layers` gives the solids and gaps for it."""
    width = float((rayleigh / AIR.rayleigh(1, 1)) ** (1 / 3))
    solids, shares = layers(width)
    window = Window(
        solids, tuple(Gap(s * width) for s in shares), height * width, 90, 292.65, 293.65, gap_radiation=False
    )
    return solve_window(Section(window, 1e6, biot * K / width if biot else 1e6, True), resolution), width


def blind(angle):
    return lambda w: ((WALL, Solid(0.02 * w, 4000 * K, slats=Slats(0.6 * w, 0.5 * w, angle)), WALL), (0.49, 0.49))


def open_gap(slot):
    return lambda w: ((WALL, slotted(w, slot)), (0.96,))


@pytest.mark.parametrize(
    ("case", "reference", "tolerance"),
    [
        ((3e4, 12, lambda w: ((WALL, slotted(w, 0.2), WALL), (0.48, 0.48))), 2.093, 0.015),
        ((2e4, 6, blind(45)), 2.122, 0.025),
        pytest.param((2e4, 20, open_gap(0.2), 8), 2.448, 0.025, marks=pytest.mark.slow),
        pytest.param((2e4, 6, blind(0)), 2.087, 0.025, marks=pytest.mark.slow),
        pytest.param((2e4, 20, open_gap(0.05), 8), 1.621, 0.025, marks=pytest.mark.slow),
    ],
)
def test_against_finite_elements(case, reference, tolerance):
    result, width = solve(*case)
    assert result.u_value * width / K == pytest.approx(reference, rel=tolerance)
    assert abs(result.u_value - reference * K / width) <= result.u_value_uncertainty
    assert abs(result.heat_imbalance_pct) < 0.01 and result.solver == "fipy"
    assert result.evidence != "validated" and result.reason


def test_a_narrow_open_channel_has_the_developed_flow():
    """With both walls at one temperature, the flow is Ra/12 on the channel's own width, in units of α."""
    result, width = solve(
        40, 150, lambda w: ((WALL, Solid(0.04 * w, 1e-3, openings=Openings(2 * w, 2 * w))), (1,)), 1e-6, "draft"
    )
    fields = result.fields
    psi = fields.values["stream_function"][np.searchsorted(fields.y, 75 * width), fields.x < 1e-3 + 1.02 * width]
    # The drive acts over the whole height, and the friction along the sheet alone.
    assert np.ptp(psi) / AIR.diffusivity == pytest.approx(40 / 12, rel=0.05)


def test_closing_the_slots_gives_the_sealed_window():
    layers = parse_build_up("4-8-shade-8-4")
    pane, shade, _ = layers.solids
    sealed, ajar = (
        solve_window(Section(Window((pane, replace(shade, openings=slots), pane), layers.gaps, 0.3), 26, 3), "draft")
        for slots in (Openings(), Openings(1e-4, 1e-4))
    )
    assert ajar.u_value == pytest.approx(sealed.u_value, rel=0.005) and abs(ajar.heat_imbalance_pct) < 0.05


@pytest.mark.parametrize(
    ("keys", "reason"), [({"open_fraction": 0.05}, "holes"), ({"openings": Openings(left=0.01)}, "side gaps")]
)
def test_what_a_section_cannot_hold_gets_a_reason(keys, reason):
    result = solve_window(Section(Window((WALL, Solid(1e-3, **keys)), (Gap(0.03),)), 26, 3))
    assert result.status == "not-applicable" and reason in result.reason and result.u_value is None

"""Spacers and frames: ISO 10077-2's conduction model, and the same edges with the flow."""

from dataclasses import replace

import pytest

from cfd import Section, solve_edge, solve_window, whole_window
from glazing import Frame, Gap, Gas, InputError, Solid, Spacer, Species, Window, parse_build_up

UNIT = parse_build_up("4-20-4")
#: It conducts as the gas of the standard's case D.10 does, and is too viscous to move.
STILL = Gap(0.02, Gas.of(Species("still", (0.034, 0, 0), (1, 0, 0), (1000, 0, 0), 29)))


def test_iso_10077_2_case_d4():
    # The standard's 0.346, and an independent finite-volume solution on 0.25 mm cells.
    panel = solve_edge(Window((Solid(0.028, 0.035),), frame=Frame()), [])
    assert 0.11 * panel.u_frame + 0.19 * panel.u_glass == pytest.approx(0.34577, rel=2e-3)
    assert 20 * panel.temperature_factor == pytest.approx(15.03, abs=0.05)
    assert panel.psi == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("spacer", "psi", "factor"),
    [
        (Spacer(0.14), 0.026, 0.657),
        (Spacer(0.3), 0.034, 0.628),
        (Spacer(0.8), 0.049, 0.578),
        (Spacer(8), 0.074, 0.489),
        (Spacer(160, 0.01, wall=5e-4), 0.088, None),
    ],
)
def test_spacers_against_an_independent_solution(spacer, psi, factor):
    edge = solve_edge(Window(UNIT.solids, UNIT.gaps, spacer=spacer), [0.02 / 0.034])
    assert edge.psi == pytest.approx(psi, abs=0.002) and 0 < edge.psi_uncertainty < 0.001
    assert factor is None or edge.temperature_factor == pytest.approx(factor, abs=0.01)
    assert edge.factors[-1] == pytest.approx(1 - 0.13 * 1.3051, abs=1e-3)


def test_a_whole_windows_u_against_a_calculation_by_hand():
    # ISO 10077-1 with the independent values above: 1.2 m² at 1.3051, 0.5324 m² at 1.363, and 4.4 m at 0.034.
    window = Window(UNIT.solids, UNIT.gaps, spacer=Spacer(0.3), width=1.2)
    whole = whole_window(window, 1.3051, solve_edge(window, [0.02 / 0.034]))
    assert whole.u_value == pytest.approx(1.409, abs=0.005)


@pytest.mark.parametrize(
    ("panes", "spacer", "frame", "outdoor"),
    [(2, "aluminium", None, 273.15), (3, "foam", Frame(2.5, 0.07), 303.15), (2, "warm-edge", Frame.of("none"), 263.15)],
)
def test_still_gas_gives_the_conduction_model(panes, spacer, frame, outdoor):
    # The standard's edge stands alone, so the window is tall enough for its middle to feel neither edge.
    window = Window((UNIT.solids[0],) * panes, (STILL,) * (panes - 1), 1.2, 40, outdoor, 293.15, gap_radiation=False)
    window = replace(window, spacer=Spacer.of(spacer), frame=frame)
    standard = solve_edge(window, [0.02 / 0.034] * (panes - 1))
    result = solve_window(Section(window, 25, 1 / 0.13, films_include_radiation=True))
    # A trace of the edge reaches beyond its 190 mm.
    assert result.u_value == pytest.approx(standard.u_glass, rel=2e-3)
    # The standard's ψ holds that trace, and the simulation's U does.
    trace = (result.u_value - standard.u_glass) * window.height / 2
    for edge in result.edges:
        assert edge.psi + trace == pytest.approx(standard.psi, abs=edge.psi_uncertainty + standard.psi_uncertainty)
        assert (edge.u_frame, edge.u_edge) == pytest.approx((standard.u_frame, standard.u_edge), rel=0.01)
        assert edge.temperature_factor == pytest.approx(standard.temperature_factor, abs=0.01)


@pytest.mark.parametrize(
    ("text", "height", "method"),
    [
        ("4-12-4", 0.3, {"solver": "fipy"}),
        ("4-10-foil-10-4", 0.3, {}),
        ("4-50-4", 0.8, {"model": "rans"}),
        ("4-24-4", 0.25, {"model": "3d", "span": 2}),
    ],
)
def test_cold_gas_falls_to_the_sill_and_energy_closes(text, height, method):
    layers = parse_build_up(text)
    window = Window(layers.solids, layers.gaps, height, spacer=Spacer.of("stainless"))
    result = solve_window(Section(window, 26, 3, **method), "draft")
    sill, head = result.edges
    assert result.status == "ok" and abs(result.heat_imbalance_pct) < 0.1
    assert sill.psi > head.psi and sill.temperature_factor < head.temperature_factor
    assert result.coldest_height < 0.1


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"spacer": Spacer(0.3, 0.014)}, "under the sight line"),
        ({"frame": Frame()}, "needs a spacer"),
        ({"spacer": Spacer(0.3), "width": 0.05}, "width is 0.05"),
    ],
)
def test_impossible_edges_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        solve_edge(Window(UNIT.solids, UNIT.gaps, **settings), [0.5])

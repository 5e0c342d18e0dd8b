"""Whole windows, radiation and conduction."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cfd import Section, solve_window
from cfd.numerics.grid import overlap_matrix
from cfd.numerics.view_factors import view_factors
from correlations import solve_windows
from glazing import Window, parse_build_up
from workflows.papers.kedys.junction import verification_rows

edges = st.lists(st.floats(0.05, 1), min_size=1, max_size=6).map(lambda widths: np.cumsum([0, *widths]))


def simulate(text, resolution="draft", **settings):
    layers = parse_build_up(text)
    window = Window(layers.solids, layers.gaps, **settings)
    flat = solve_windows([window])
    return solve_window(Section(window, flat.outdoor_film[0], flat.indoor_film[0], model="2d"), resolution), flat


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("4", {}),
        ("4-6-4", {}),
        ("4-6-foil-6-4", {}),
        ("foil-6-4", {}),
        ("6-6Ar-4LE-8-screen", {"outdoor": 305.15, "indoor": 297.15, "tilt_deg": 30}),
        ("4-6-foil-6-4", {"gap_radiation": False}),
    ],
)
def test_still_gaps_agree_with_iso15099_and_conserve_energy(text, settings):
    result, flat = simulate(text, **settings)
    assert result.status == "ok"
    assert (result.u_value, result.u_centre) == pytest.approx((flat.u_value[0],) * 2, rel=0.01)
    assert result.surfaces == pytest.approx(flat.surfaces[0], abs=0.15)
    assert abs(result.heat_imbalance_pct) < 0.01


def test_u_value_from_lbnls_engine_with_a_transmitting_foil():
    assert simulate("4-12-foil-12-4")[0].u_value == pytest.approx(2.29625, rel=0.01)


def test_no_temperature_difference_still_has_a_u_value():
    result, flat = simulate("4-12-4", outdoor=294.15)
    assert result.u_value == pytest.approx(flat.u_value[0], rel=0.01)


def test_winter_chills_the_foot_of_the_inner_pane():
    result, _ = simulate("4-16-4", height=0.4)
    assert result.gaps[0].regime == "multicellular"
    assert result.coldest_height < 0.05
    assert result.coldest < result.surfaces[-1] - 1
    assert abs(result.heat_imbalance_pct) < 0.1
    # The gas sinks beside the outer pane, which is on the left.
    fields = result.fields
    assert fields.values["velocity"][:, np.searchsorted(fields.x, 0.006), 1].mean() < 0
    assert fields.values["temperature"][:, 0].max() < fields.values["temperature"][:, -1].min()


def test_facing_walls_have_hottels_view_factor():
    assert view_factors(np.array([0, 1.0]), np.array([0, 20.0]))[0, 1] == pytest.approx(np.sqrt(1 + 1 / 400) - 1 / 20)


@given(edges, edges)
def test_view_factors_sum_to_one_and_are_reciprocal(x, y):
    factors, areas = view_factors(x, y), np.concatenate([np.diff(y), np.diff(y), np.diff(x), np.diff(x)])
    assert factors.sum(axis=1) == pytest.approx(1)
    assert areas[:, None] * factors == pytest.approx((areas[:, None] * factors).T, abs=1e-12)


@given(edges, edges)
def test_mapping_between_grids_conserves_heat(a, b):
    a, b, flux = a / a[-1], b / b[-1], np.arange(len(a) - 1.0)
    assert (overlap_matrix(a, b) @ flux) @ np.diff(b) == pytest.approx(flux @ np.diff(a))


def test_iso_10211_cases_1_and_2():
    rows = verification_rows()
    assert len(rows) == 28 + 10
    assert [row.computed for row in rows] == pytest.approx([row.published for row in rows], abs=0.1)


@pytest.mark.parametrize(("text", "outdoor"), [("4-6-6-6-4", 305.15), ("6-5-foil-5-4", 294.15), ("8-6-4", 280.15)])
def test_sun_in_still_gaps_agrees_with_iso15099(text, outdoor):
    result, flat = simulate(text, solar=700, outdoor=outdoor, tilt_deg=60)
    assert result.status == "ok" and abs(result.heat_imbalance_pct) < 0.01
    assert result.surfaces == pytest.approx(flat.surfaces[0], abs=0.1)
    assert result.heat_flux == pytest.approx(flat.heat_flux[0], abs=0.5)
    assert [gap.tilt_deg for gap in result.gaps] == flat.tilt_deg[0].tolist()


def test_a_hot_middle_pane_drives_its_gaps_in_opposite_senses():
    result, _ = simulate("3-12-12-12-3", solar=900, outdoor=294.15, height=0.3)
    rising = result.fields.values["velocity"][..., 1].mean(axis=0)
    beside = np.interp([0.005, 0.013, 0.029, 0.037], result.fields.x, rising)
    assert np.sign(beside).tolist() == [-1, 1, 1, -1]
    assert result.hottest == pytest.approx(max(result.surfaces[2:4]), abs=0.1)


def test_a_hybrid_unit_simulates_its_gas_and_conducts_through_its_vacuum():
    result, flat = simulate("4-10Ar-4LE-0.2V-4LE")
    assert [gap.rayleigh > 0 for gap in result.gaps] == [True, False]
    assert result.u_value == pytest.approx(flat.u_value[0], rel=0.005)


def test_a_window_needs_no_films():
    unit = parse_build_up("4-6-4")
    result = solve_window(Window(unit.solids, unit.gaps), "draft")
    assert result.u_value == pytest.approx(3.1478, rel=1e-3)  # pywincalc; the air in so thin a gap is still
    assert result.evidence == "validated" and 0 < result.model_error_pct < result.gaps[0].model_error_pct

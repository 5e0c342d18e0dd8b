"""Cavities against published results. The bundled `benchmarks` study holds the full set; see test_reference."""

import numpy as np
import pytest

from cfd import Cavity, Fields, Radiation, solve_cavity
from cfd.solvers.rans.k_epsilon import CLOSURES, decay_damping
from cfd.solvers.selection import choose_closure
from glazing import InputError


@pytest.mark.parametrize(
    ("cavity", "published", "precision", "regime"),
    [
        (Cavity(1e4, 1), 2.24475, 1e-4, "single-cell"),  # Hortmann et al. 1990
        (Cavity(1e6, 1), 8.8252, 1e-4, "single-cell"),  # Le Quéré 1991
        (Cavity(1e5, 1, tilt_deg=0), 3.9103, 3e-4, "single-cell"),  # Ouertatani et al. 2008
        (Cavity(1e5, 1, tilt_deg=60), 4.6185, 1e-4, "single-cell"),  # FreeFem++
        (Cavity(1e4, 10, lids="linear"), 1.576, 5e-4, "single-cell"),  # FreeFem++
        (Cavity(3550, 40), 1.0630, 1e-4, "conduction"),  # FreeFem++
        (Cavity(0, 3), 1, 0, "conduction"),
        (Cavity(1e5, 4, tilt_deg=180), 1, 0, "conduction"),
        (Cavity(1500, 10, tilt_deg=0), 1, 0, "conduction"),
    ],
)
def test_steady_benchmarks_lie_within_a_small_uncertainty(cavity, published, precision, regime):
    result = solve_cavity(cavity)
    assert (result.status, result.regime, result.model) == ("ok", regime, "laminar")
    assert abs(result.nusselt - published) <= result.nusselt_uncertainty + precision
    assert result.nusselt_uncertainty < 1e-3 * published
    assert abs(result.heat_imbalance_pct) < 1e-4


def test_peak_velocities_of_de_vahl_davis():
    result = solve_cavity(Cavity(1e5, 1))
    assert (result.peak_u_centreline, result.peak_v_mid_height) == pytest.approx((34.73, 68.59), rel=0.01)


@pytest.mark.parametrize("prandtl", [0.71, 7])
def test_core_of_a_tall_slot_has_the_exact_cubic_profile(prandtl):
    result = solve_cavity(Cavity(1000, 30, prandtl))
    assert result.peak_v_mid_height == pytest.approx(1000 / (72 * np.sqrt(3)), rel=3e-3)
    assert result.nusselt_mid_height == pytest.approx(1, abs=1e-5)


def test_tall_gap_finds_its_cells_and_not_the_unstable_single_one():
    result = solve_cavity(Cavity(10102, 40))
    assert result.regime == "multicellular"
    assert 10 <= result.cells <= 17
    assert abs(result.nusselt - 1.292) < result.nusselt_uncertainty < 0.02  # Lartigue et al. 2000


def test_layer_heated_from_below_finds_its_rolls():
    result = solve_cavity(Cavity(5000, 10, tilt_deg=0, model="2d"), "draft")
    assert (result.regime, result.cells) == ("multicellular", 10)
    assert result.nusselt == pytest.approx(1.948, rel=0.1)  # Hollands et al. 1975, measured


def test_eight_to_one_cavity_oscillates():
    result = solve_cavity(Cavity(3.4e5, 8))  # Xin and Le Quéré 2002
    assert (result.regime, result.model) == ("unsteady", "laminar")
    assert abs(result.nusselt - 4.57946) < result.nusselt_uncertainty < 0.04
    assert result.period == pytest.approx(3.4115, rel=0.005)


def test_radiating_square():
    result = solve_cavity(Cavity(1e5, 1, radiation=Radiation(298.5, 288.5, 0.025 / 0.045, (0.8, 0.8, 0.8))))
    assert result.status == "ok"
    assert (result.nusselt, result.nusselt_radiative) == pytest.approx((4.189, 5.196), rel=0.005)  # Wang et al. 2006


def test_betts_and_bokharis_cavity():
    result = solve_cavity(Cavity(0.86e6, 28.6, lids="linear", model="2d"), "draft")
    assert (result.status, result.regime, result.closure) == ("ok", "turbulent", "jones-launder")
    assert result.nusselt == pytest.approx(5.85, rel=result.model_error_pct / 100) and result.model_error_pct < 8.1
    # Their value is the gradient at mid-height. RANS misses it by more than the model error of its mean, which is why
    # no local value has that evidence.
    assert 1.08 * 5.85 < result.nusselt_mid_height < 1.15 * 5.85


def test_turbulence_survives_the_start_of_the_iteration():
    result = solve_cavity(Cavity(2.8e5, 20, model="2d"), "draft")
    assert result.regime == "turbulent"
    assert result.nusselt == pytest.approx(0.0605 * 2.8e5 ** (1 / 3), rel=0.12)  # ElSherbiny et al. 1982


def test_decayed_turbulence_says_so_and_gives_the_laminar_answer():
    result = solve_cavity(Cavity(1e4, 10, model="rans"), "draft")
    assert (result.model, result.regime) == ("rans", "single-cell")
    assert "decayed" in result.reason
    assert result.nusselt == pytest.approx(1.6828, rel=1e-3)  # FreeFem++


def test_runaway_turbulence_fails_and_gives_no_number():
    # It settles on Nu over 200, where Hollands et al. 1975 measured 9.5.
    result = solve_cavity(Cavity(3e6, 10, tilt_deg=0, model="2d"), "draft")
    assert (result.status, result.nusselt) == ("failed", None)


def test_a_draft_of_a_steady_row_is_steady():
    result = solve_cavity(Cavity(10102, 40), "draft")
    assert (result.regime, result.steady, result.period) == ("multicellular", True, None)
    assert abs(result.nusselt - 1.292) < result.nusselt_uncertainty < 0.03  # Lartigue et al. 2000


def test_damping_functions():
    assert CLOSURES["launder-sharma"].viscosity_damping(np.array(50.0)) == pytest.approx(0.42741, abs=1e-5)
    assert decay_damping(np.array(1.0)) == pytest.approx(0.88964, abs=1e-5)


@pytest.mark.parametrize(
    ("rayleigh", "aspect_ratio", "is_turbulent"),
    [
        (1e8, 1, False),  # Le Quéré 1991
        (3.4e5, 8, False),  # Xin and Le Quéré 2002
        (17750, 40, False),  # Lartigue et al. 2000
        (8.6e5, 28.6, True),  # Betts and Bokhari 2000
        (1.58e9, 1, True),  # Ampofo and Karayiannis 2003
    ],
)
def test_2d_takes_a_turbulence_model_where_the_published_flow_is_turbulent(rayleigh, aspect_ratio, is_turbulent):
    assert (choose_closure("2d", rayleigh, aspect_ratio, 0.71, 90) is not None) == is_turbulent


def test_a_hopeless_case_fails_with_a_reason_and_no_number():
    result = solve_cavity(Cavity(1e15, 1))
    assert (result.status, result.nusselt) == ("failed", None)
    assert "1e+15" in result.reason


@pytest.mark.parametrize("bad", [{"rayleigh": -1}, {"rayleigh": np.nan}, {"aspect_ratio": 0}, {"lids": "open"}])
def test_impossible_cavities_are_named(bad):
    with pytest.raises(InputError, match=next(iter(bad))):
        Cavity(**{"rayleigh": 1e3, "aspect_ratio": 1} | bad)


def test_fields_survive_a_vtu_file(tmp_path):
    fields = solve_cavity(Cavity(1e3, 2), "draft").fields
    fields.write_vtu(tmp_path / "a.vtu")
    read = Fields.read_vtu(tmp_path / "a.vtu")
    assert read.y == pytest.approx(fields.y)
    for name, values in fields.values.items():
        assert read.values[name] == pytest.approx(values, rel=1e-6)
    # Warm gas rises along the hot wall.
    assert read.values["velocity"][len(read.y) // 2, 3, 1] > 0


def test_an_unsteady_flows_mean_fields_are_those_of_its_mean_heat_flow():
    result = solve_cavity(Cavity(2.5e4, 40, model="laminar"), "draft")
    theta, x = result.mean_fields.values["temperature"], result.mean_fields.x
    heat_flow = np.trapezoid((theta[:, 0] - theta[:, 1]) / x[1], result.mean_fields.y) / 40
    assert not result.steady and heat_flow == pytest.approx(result.grids[-1].value, rel=5e-3)
    assert np.abs(theta - result.fields.values["temperature"]).max() > 0.01

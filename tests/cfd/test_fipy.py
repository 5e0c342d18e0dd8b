"""The FiPy solver against published values and exact solutions, and beside the compiled one."""

import numpy as np
import pytest

from cfd import Cavity, Radiation, Section, solve_cavity, solve_window
from cfd.numerics.fipy_setup import fipy
from glazing import InputError, Window, parse_build_up


@pytest.mark.parametrize(
    ("settings", "published"),
    [
        ({"rayleigh": 1e6, "aspect_ratio": 1}, 8.8252),  # Le Quéré 1991
        ({"rayleigh": 1e5, "aspect_ratio": 1, "tilt_deg": 60}, 4.6185),  # FreeFem++
        ({"rayleigh": 1e4, "aspect_ratio": 10, "lids": "linear"}, 1.576),  # FreeFem++
    ],
)
def test_steady_benchmarks(settings, published):
    result = solve_cavity(Cavity(**settings, solver="fipy"))
    assert (result.status, result.solver, result.regime) == ("ok", "fipy", "single-cell")
    assert result.nusselt == pytest.approx(published, rel=1e-3)


def test_radiating_square():
    radiation = Radiation(298.5, 288.5, 0.025 / 0.021, (0.8, 0.8, 0.8))
    result = solve_cavity(Cavity(1e4, 1, radiation=radiation, solver="fipy"), "draft")
    assert (result.solver, result.steady) == ("fipy", True)
    assert (result.nusselt, result.nusselt_radiative) == pytest.approx((2.249, 2.401), rel=0.01)  # Wang et al. 2006


def test_a_row_of_cells_is_not_taken_for_the_unstable_single_cell():
    result = solve_cavity(Cavity(10102, 40, solver="fipy"), "draft")
    assert (result.status, result.regime) == ("ok", "multicellular")
    assert abs(result.nusselt - 1.292) < result.nusselt_uncertainty < 0.05  # Lartigue et al. 2000


def test_a_foil_window_by_both_solvers():
    layers = parse_build_up("4-8-foil-8-4")
    result = solve_window(Section(Window(layers.solids, layers.gaps), 26, 3, solver="both"), "draft")
    (other,) = result.others
    assert (result.solver, other.solver, other.status) == ("compiled", "fipy", "ok")
    assert abs(other.u_value - result.u_value) < result.u_value_uncertainty


def test_both_adds_nothing_to_turbulent_flow():
    assert solve_cavity(Cavity(1e6, 20, model="rans", solver="both"), "draft").others == []


def test_an_implicit_term_of_the_users_gives_the_fin_equations_solution():
    def cooling(gas):
        return {"heat": -fipy.ImplicitSourceTerm(4.0, var=gas.theta)}

    result = solve_cavity(Cavity(0, 1, solver="fipy"), "draft", extra_terms=cooling)
    assert result.nusselt == pytest.approx(2 / np.tanh(2), rel=1e-3)


@pytest.mark.parametrize(("solver", "message"), [("compiled", "needs a cavity with solver"), ("fipy", "no equation")])
def test_a_term_is_never_ignored(solver, message):
    with pytest.raises(InputError, match=message):
        solve_cavity(Cavity(1e3, 1, solver=solver), extra_terms=lambda gas: {"energy": 1.0})


def test_an_unsteady_flow_says_how_long_it_will_take_before_it_marches():
    def stop(sentence):
        raise KeyboardInterrupt(sentence)

    with pytest.raises(KeyboardInterrupt, match=r"marches in time: about \d+ min"):
        solve_cavity(Cavity(5e5, 8, solver="fipy"), "draft", progress=stop)

"""The 3-D solver against what is exact: steady rolls, growth rates, conservation, and the 2-D solver.

The rolls' Nu and the growth rates are from a Fourier-Legendre Galerkin solution of the same equations, at Pr 0.71.
Clever and Busse 1974 (J. Fluid Mech. 65:625) have Nu 2.116 for those at Ra 5000.
"""

import sys

import numpy as np
import pytest
from scipy.stats import binom

from cfd import Cavity, Radiation, Section, solve_cavity, solve_window
from cfd.fields import Snapshot
from cfd.numerics.grid import Axis, Grid
from cfd.solve import problem_of
from cfd.solvers.flow import Walls
from cfd.solvers.periodic3d import checkpoint, runge_kutta
from cfd.solvers.periodic3d.layout import THETA, U, V, W
from cfd.solvers.periodic3d.mesh import Box
from cfd.solvers.periodic3d.runge_kutta import Simulation
from cfd.solvers.planning import Physics
from glazing import InputError, Window, parse_build_up

ROLL_PAIR = 2.0158


def simulation(rayleigh, tilt, cells, height, span, endless=True, linear=False, threads=1, sides=False, plain=False):
    across, along, spanwise = cells
    x = (1 + np.tanh(1.1 * np.linspace(-1, 1, across + 1)) / np.tanh(1.1)) / 2
    y = np.linspace(0, 1, along + 1)
    grid = Grid(Axis(x), Axis(height * (y if endless else y - 0.08 * np.sin(2 * np.pi * y))))
    box = Box(grid, span, spanwise, linear, endless, sides)
    return Simulation(box, Physics(rayleigh, 0.71, tilt), Walls.isothermal(grid, linear), threads, plain)


def disturb(run, shape):
    """Add shape(y, z) sin(π x) to θ, with y and z as angles."""
    grid, cells = run.box.grid, run.box.cells_span
    y, z = 2 * np.pi * grid.y.centres[:, None, None] / grid.y.length, 2 * np.pi * np.arange(cells) / cells
    run.set_field(THETA, run.field(THETA)[1:-1, 1:-1] + shape(y, z) * np.sin(np.pi * grid.x.centres)[:, None])


def steady_nusselt(run, shape, time=150):
    disturb(run, shape)
    run.run(time)
    return run.run(1).mean.nusselt


def limit(coarse, fine, ratio):
    return fine + (fine - coarse) / (ratio**2 - 1)


@pytest.mark.parametrize(("rayleigh", "tilt"), [(5e3, 0), (1e4, 60)])
def test_rolls_have_the_exact_nusselt_number_at_second_order_and_at_any_tilt(rayleigh, tilt):
    values = [
        steady_nusselt(simulation(rayleigh, tilt, (n, 4, n), 0.8, ROLL_PAIR), lambda y, z: 0.1 * np.cos(z))
        for n in (16, 32, 48)
    ]
    errors = np.array(values) - 2.11026
    assert abs(errors[-1]) < 0.003 * 2.11026
    assert np.log(errors[:-1] / errors[1:]) / np.log([2, 1.5]) == pytest.approx([2, 2], abs=0.15)


def test_rolls_across_the_slope_are_the_same_as_those_along_the_span():
    run = simulation(5e3, 0, (48, 48, 1), ROLL_PAIR, 1)
    assert steady_nusselt(run, lambda y, z: 0.1 * np.cos(y), 80) == pytest.approx(2.11026, rel=0.003)


def test_cells_of_an_endless_slot():
    values = [
        steady_nusselt(simulation(8e3, 90, (n, n, 1), 2.5, 1), lambda y, z: 0.1 * np.cos(y), 300) for n in (24, 48)
    ]
    assert limit(*values, 2) == pytest.approx(1.09766, rel=0.001)


def bending_rate(rayleigh, cells):
    """Of two cells in a box of 4.5 × 4, in units of α / W²."""
    run = simulation(rayleigh, 90, (cells, 2 * cells, 16), 4.5, 4)
    flat = simulation(rayleigh, 90, (cells, cells, 1), 2.25, 1)
    steady_nusselt(flat, lambda y, z: 0.1 * np.cos(y), 500)
    for field in (U, V, THETA):
        run.set_field(field, np.tile(flat.field(field)[1:-1, 1:-1], (2, 1, 16)))
    run.pressure[:] = np.concatenate([flat.pressure[:-1], flat.pressure[1:]])
    disturb(run, lambda y, z: 1e-4 * np.cos(y + 0.4) * np.cos(z))
    amplitudes = []
    for time in (40, 20):
        run.run(time)
        amplitudes.append(np.linalg.norm(run.field(W)))
    return np.log(amplitudes[1] / amplitudes[0]) / (20 * run.physics.buoyancy_time)


@pytest.mark.slow
def test_the_cells_bend_from_the_known_onset_and_at_the_known_rate():
    # A grid shifts the whole curve in Ra, so it is the Ra of each exact rate that converges at second order.
    rayleighs, found = (6500, 7000, 7700), []
    for cells in (24, 36):
        curve = np.polynomial.Polynomial.fit([bending_rate(rayleigh, cells) for rayleigh in rayleighs], rayleighs, 2)
        found.append(curve(np.array([0, 3.641, 7.294])))
    assert limit(*found, 1.5) == pytest.approx([6056, 6400, 7000], rel=0.01)


@pytest.mark.parametrize("linear", [False, True])
def test_a_chaotic_flow_conserves_mass_and_heat(linear):
    run = simulation(3e4, 70, (12, 40, 16), 6, 3, endless=False, linear=linear)
    disturb(run, lambda y, z: 0.2 * np.sin(3 * y + 2 * z) + 0.1 * np.cos(z))
    run.run(30)
    records = [run.run(0.02) for _ in range(200)]
    for record in records[::40]:
        assert record.mean.heat_imbalance == pytest.approx(record.storage / record.mean.nusselt, abs=1e-3)
    u, v, w = (run.field(field) for field in (U, V, W))
    grid = run.box.grid
    divergence = np.diff(u, axis=1)[1:-1, :-1] / grid.x.widths[:, None] + (w - np.roll(w, 1, 2))[1:-1, 1:-1] * 16 / 3
    divergence += np.diff(v, axis=0)[:-1, 1:-1] / grid.y.widths[:, None, None]
    assert abs(w).max() > 0.05 and abs(divergence).max() < 1e-4


def test_the_step_is_limited_by_the_exact_decay_of_the_shortest_wave():
    # On equal cells that is 4 / h² in each direction.
    grid = Grid(Axis(np.linspace(0, 1, 13)), Axis(np.linspace(0, 5, 51)))
    assert Box(grid, 4, 16, fixed_lids=True).decay_rates == pytest.approx([4 / 0.1**2 + 4 / 0.25**2] * 2, rel=1e-5)


@pytest.mark.parametrize("kind", [{}, {"endless": False}, {"endless": False, "linear": True, "sides": True}])
def test_the_tuned_step_is_the_plain_one(kind):
    tuned, plain = (simulation(3e4, 50, (12, 14, 32), 2, 3, plain=plain, **kind) for plain in (False, True))
    disturb(tuned, lambda y, z: 0.2 * np.sin(y + 2 * z) + 0.1 * np.cos(z))
    tuned.run(8)
    plain.state[:], plain.pressure[:], plain.cfl_factor = tuned.state, tuned.pressure, tuned.cfl_factor
    nusselts = [run.run(1).mean.nusselt for run in (tuned, plain)]
    assert abs(tuned.field(W)).max() > 0.05 and nusselts[0] == pytest.approx(nusselts[1], rel=1e-5)
    assert abs(tuned.state - plain.state).max() < 1e-5


def test_plain_steps_stand_in_with_a_warning_if_the_kernels_fail(monkeypatch):
    monkeypatch.setitem(sys.modules, "cfd.solvers.periodic3d.kernels", None)
    monkeypatch.setattr(runge_kutta, "has_kernels", runge_kutta.has_kernels.__wrapped__)
    with pytest.warns(UserWarning, match="cannot compile the 3-D kernels"):
        run = simulation(1e4, 90, (12, 12, 1), 1, 1, endless=False, plain=None)
    assert steady_nusselt(run, lambda y, z: 0, 30) == pytest.approx(2.245, rel=0.03)  # de Vahl Davis 1983


@pytest.mark.parametrize("endless", [False, True])
def test_threads_do_not_change_a_single_bit(endless):
    states = []
    for threads in (1, 3):
        run = simulation(3e4, 45, (12, 20, 32), 4, 4, endless=endless, threads=threads)
        disturb(run, lambda y, z: 0.2 * np.sin(y + 2 * z))
        run.run(15)
        states.append(run.state)
    assert np.array_equal(*states)


@pytest.mark.parametrize(
    ("settings", "published"),
    [
        ({"rayleigh": 1e5, "aspect_ratio": 1, "tilt_deg": 60}, 4.6185),  # FreeFem++
        ({"rayleigh": 1e4, "aspect_ratio": 10, "lids": "linear"}, 1.576),  # FreeFem++
        ({"rayleigh": 0, "aspect_ratio": 2}, 1),
    ],
)
def test_one_cell_of_span_gives_the_2d_answer(settings, published):
    result = solve_cavity(Cavity(**settings, model="3d", span=0.01))
    assert (result.status, result.model, result.steady, result.grids[-1].cells_span) == ("ok", "3d", True, 1)
    assert abs(result.nusselt - published) <= result.nusselt_uncertainty < 0.03 * published
    coarse, fine = result.grids[1:]
    extrapolated = limit(
        coarse.value,
        fine.value,
        (fine.cells_along * fine.cells_across / coarse.cells_along / coarse.cells_across) ** 0.5,
    )
    assert extrapolated == pytest.approx(solve_cavity(Cavity(**settings, model="2d")).nusselt, rel=0.005)


@pytest.mark.parametrize(("rayleigh", "published"), [(1e4, 2.0542), (1e5, 4.3371)])
def test_a_cube_with_side_walls(rayleigh, published):
    result = solve_cavity(Cavity(rayleigh, 1, model="3d", span=1, sides="walls"))
    assert result.nusselt == pytest.approx(published, rel=0.005)  # Tric, Labrosse and Betrouni 2000
    assert abs(result.nusselt - published) < result.nusselt_uncertainty


def test_a_radiating_square():
    radiation = Radiation(298.5, 288.5, 0.025 / 0.045, (0.8, 0.8, 0.8))
    result = solve_cavity(Cavity(1e5, 1, radiation=radiation, model="3d", span=0.01))
    assert (result.nusselt, result.nusselt_radiative) == pytest.approx((4.189, 5.196), rel=0.01)  # Wang et al. 2006


def test_a_tall_gap_meets_the_measurements_where_2d_falls_short(tmp_path):
    result = solve_cavity(Cavity(2e4, 40), "draft")
    (flat,) = result.others
    assert (result.status, result.model, result.regime, flat.model) == ("ok", "3d", "unsteady", "laminar")
    assert abs(result.nusselt - 1.689) < result.nusselt_uncertainty < 0.1  # Wright 1996
    assert flat.nusselt < 0.93 * result.nusselt and abs(result.heat_imbalance_pct) < 0.1
    assert result.fields.values["velocity"].shape == (len(result.fields.y), len(result.fields.x), 2)
    result.snapshot.write_vtu(tmp_path / "a.vtu")
    read = Snapshot.read_vtu(tmp_path / "a.vtu")
    assert np.array_equal(read.values["velocity"], result.snapshot.values["velocity"])
    assert read.values["temperature"][:, [0, -1]].mean(axis=(0, 2)) == pytest.approx([1, 0])


def test_a_skylight_with_a_foil_closes_its_energy_balance():
    layers = parse_build_up("4-20-foil-8-4")
    section = Section(Window(layers.solids, layers.gaps, height=0.2, tilt_deg=30), 26, 3.5)
    result = solve_window(section, "draft")
    assert (result.status, [gap.model for gap in result.gaps]) == ("ok", ["3d", "laminar"])
    assert abs(result.heat_imbalance_pct) < 0.1 and result.others[0].model == "laminar"


@pytest.mark.parametrize("radiation", [None, Radiation(300, 280, 1.0, (0.9, 0.1, 0.9))])
def test_a_killed_run_goes_on_from_its_checkpoint(tmp_path, monkeypatch, radiation):
    monkeypatch.setattr(checkpoint, "SECONDS_BETWEEN_SAVES", 0)
    cavity, heard = Cavity(2e4, 5, tilt_deg=30, model="3d", span=3, radiation=radiation), []

    def kill(sentence):
        heard.append(sentence)
        if sum("run 3" in old for old in heard) == 4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve_cavity(cavity, "draft", progress=kill, checkpoint=tmp_path)
    run, intervals, all_intervals = Simulation.run, [], []
    whole = solve_cavity(cavity, "draft", progress=all_intervals.append)
    monkeypatch.setattr(Simulation, "run", lambda *given: intervals.append(1) or run(*given))
    resumed = solve_cavity(cavity, "draft", checkpoint=tmp_path)
    assert resumed.grids == whole.grids
    assert 0 < len(intervals) <= len(all_intervals) - len(heard)


def test_a_checkpoint_holds_no_trace_of_the_vector_width(tmp_path, monkeypatch):
    monkeypatch.setattr(checkpoint, "SECONDS_BETWEEN_SAVES", 0)
    checkpoint.Journal(simulation(1e4, 90, (12, 10, 32), 2, 4), tmp_path / "run.npz").run(0.1)
    with np.load(tmp_path / "run.npz") as file:
        assert (file["state"].shape, file["pressure"].shape) == ((4, 12, 14, 32), (12, 14, 32))


def test_too_wide_an_uncertainty_brings_a_finer_run(monkeypatch):
    cavity, said = Cavity(1e4, 1, model="3d", span=0.01), []
    plain = solve_cavity(cavity)
    monkeypatch.setattr("cfd.problem.WIDEST_3D_UNCERTAINTY", 1e-4)
    finer = solve_cavity(cavity, progress=said.append)
    assert finer.grids[-1].cells_across > plain.grids[-1].cells_across and any("finer" in line for line in said)


def test_a_run_that_is_cut_short_is_unconverged(monkeypatch):
    monkeypatch.setattr("cfd.solvers.time_averaging.WORK_LIMIT", 1)
    result = solve_cavity(Cavity(2e4, 30, model="laminar"), "draft")
    assert result.status == "unconverged" and "work limit" in result.reason


def test_a_case_too_large_is_refused_with_the_way_out():
    with pytest.raises(InputError, match=r"would need .* GB .* model: auto or 2d"):
        solve_cavity(Cavity(1e8, 100, model="3d"))
    assert problem_of(Cavity(1e8, 100)).forecast("standard").seconds < 60


#: Ra, A, Pr and tilt; and Nu by commit 06e0095 at `fine` with seed 1, which is longer, finer and wider than `standard`.
HOLD_OUTS = {
    (25000.0, 22, 0.67, 90): 1.9293,
    (12000.0, 6, 0.71, 45): 1.9189,
    (16000.0, 24, 0.71, 90): 1.6152,
    (15000.0, 7, 0.67, 20): 2.4984,
    (40000.0, 22, 0.71, 90): 2.2576,
    (30000.0, 6, 0.71, 50): 2.5065,
    (30000.0, 24, 0.71, 105): 1.8502,
    (25000.0, 7, 0.67, 65): 2.3349,
    (20000.0, 30, 0.67, 90): 1.7297,
    (100000.0, 16, 0.71, 90): 3.0546,
    (50000.0, 5, 0.71, 30): 2.9518,
    (20000.0, 6, 0.71, 0): 2.7048,
    (8000.0, 60, 0.67, 30): 2.0433,
    (15000.0, 45, 0.71, 45): 2.2284,
    (5000.0, 70, 0.71, 20): 1.8969,
    (11000.0, 50, 0.67, 10): 2.4043,
}


@pytest.mark.slow
@pytest.mark.parametrize("resolution", ["draft", "standard"])
def test_the_uncertainty_covers_a_fixed_yardstick_as_often_as_95_per_cent_allows(resolution):
    results = {groups: solve_cavity(Cavity(*groups, model="3d"), resolution) for groups in HOLD_OUTS}
    missed = [
        groups for groups, one in results.items() if abs(one.nusselt - HOLD_OUTS[groups]) > one.nusselt_uncertainty
    ]
    # Of sixteen true 95 % intervals, more than two miss one time in 23.
    assert len(missed) <= binom.ppf(0.95, len(HOLD_OUTS), 0.05) == 2, missed
    assert resolution == "draft" or all(one.nusselt_uncertainty <= 0.03 * one.nusselt for one in results.values())


@pytest.mark.slow
def test_seeds_of_a_level_layer_agree_as_their_uncertainties_say():
    runs = [solve_cavity(Cavity(3500, 12, tilt_deg=0, model="3d", seed=seed)) for seed in range(4)]
    mean = np.mean([run.nusselt for run in runs])
    assert all(abs(run.nusselt - mean) <= run.nusselt_uncertainty < 0.04 * mean for run in runs)


@pytest.mark.slow
def test_where_two_flows_last_the_measured_one_is_found():
    # ElSherbiny's fit at A = 20 gives 2.81 between conducting lids. The calm flow there is 7 % lower, and more.
    result = solve_cavity(Cavity(8.5e4, 20, lids="linear", model="3d"))
    assert result.nusselt == pytest.approx((1 + (0.064 * 8.5e4 ** (1 / 3)) ** 6.5) ** (1 / 6.5), rel=0.05)

"""The map's instant answers, and the correlation that is fitted to it."""

import itertools
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import panebench
from cfd import Evidence
from cfd.evidence.gaps import TWO_FLOWS_PCT
from correlations import CATALOGUE, correlation, solve_windows
from correlations.models import MODELS
from correlations.nusselt import fitted
from glazing import Window, parse_build_up
from workflows.judge.arrays import WindowArrays
from workflows.judge.cavities import is_independent
from workflows.judge.groups import Groups, place
from workflows.judge.map import fitting, kriging, lookup, two_flows
from workflows.judge.map.u_values import FromMap, u_referee
from workflows.study.cases import WindowCase
from workflows.tables.csv_files import read_table
from workflows.tables.kinds import CAVITIES, FIT_CONSTANTS

REFERENCE = Path(__file__).parents[2] / "results" / "reference"
OURS = CATALOGUE["panebench"]


def look_up(*groups, map_=None):
    return (map_ or lookup.shipped()).look_up(Groups(*np.broadcast_arrays(*map(np.atleast_1d, groups))))


def test_what_ships_is_the_committed_map_and_its_fit():
    assert lookup.SHIPPED.read_bytes() == (REFERENCE / "map" / "map.csv").read_bytes()
    assert read_table(REFERENCE / "map" / "fit_constants.csv", FIT_CONSTANTS)["fitted"] == pytest.approx(
        fitted.CONSTANTS + kriging.SCALES, rel=0.02
    )
    used = [point for point in lookup.shipped().points if not fitting.is_held_out(point)]
    assert fitting.fit_constants(used) == pytest.approx(fitted.CONSTANTS, rel=0.02)


def test_the_fit_recovers_the_constants_that_made_a_map():
    true = np.array(fitted.CONSTANTS) * np.resize([1.1, 0.9], len(fitted.CONSTANTS))
    points = [
        replace(point, nusselt=float(fitted.formula(true, point.rayleigh, point.aspect_ratio, point.tilt_deg)))
        for point in lookup.shipped().points
    ]
    assert fitting.fit_constants(points) == pytest.approx(true, rel=0.01)


def test_leaving_a_point_out_is_what_it_says():
    points = lookup.shipped().points
    for index in (40, 200, len(points) - 30):
        point, others = points[index], lookup.Map(points[:index] + points[index + 1 :])
        (predicted,) = look_up(*place(point), map_=others).nusselt
        assert 100 * (predicted / point.nusselt - 1) == pytest.approx(point.leave_one_out_pct, abs=1e-3)


def test_the_map_predicts_simulations_that_it_does_not_hold():
    runs = read_table(REFERENCE / "two-d" / "cavities.csv", CAVITIES).where(model="3d")
    mapped = look_up(*Groups.of(runs))
    covered = abs(mapped.nusselt - runs["nusselt"]) <= np.hypot(mapped.uncertainty, runs["nusselt_uncertainty"])
    inside = mapped.nusselt > 0
    assert inside.sum() > 25 and covered[inside].mean() >= 0.9


@pytest.mark.parametrize(
    ("aspect_ratio", "tilt"), [(5, 90), (14, 90), (40, 90), (150, 90), (60, 0), (60, 30), (60, 135)]
)
def test_the_map_has_no_hole_and_no_jump(aspect_ratio, tilt):
    span = np.geomspace(1e2, 2e6 if tilt == 90 else 4e5, 500)
    steps = np.diff(np.log(look_up(span, aspect_ratio, 0.68, tilt).nusselt))
    assert steps.min() > -0.002 and steps.max() < 0.04


def test_a_map_has_the_evidence_of_its_points():
    points = [
        replace(point, evidence=Evidence.LIMITED, model_error_pct=None) if point.rayleigh > 2e4 else point
        for point in lookup.shipped().points
    ]
    referee = look_up([2e3, 1e5], 40, 0.71, 90, map_=lookup.Map(points)).referee()
    assert referee.evidence.tolist() == ["validated", "model-limited"] and np.isnan(referee.margin[1])
    assert referee.judge(referee.value, 5).adequacy.tolist() == ["holds", "undecided"]
    at_rest = look_up([1e3, 1e5], 40, 0.71, [0, 180]).referee()
    assert (at_rest.value.tolist(), at_rest.margin.tolist()) == ([1, 1], [0, 0])


@pytest.mark.parametrize("model", ["iso15099", "en673", "krol"])
def test_the_maps_u_is_that_of_the_balance_solved_with_the_map(model):
    @correlation(citation="The map", limits={})
    def mapped(rayleigh, aspect_ratio, prandtl, tilt_deg):
        groups = (values.ravel() for values in (rayleigh.clip(100, 6e5), aspect_ratio, prandtl, tilt_deg))
        return look_up(*groups).nusselt.reshape(rayleigh.shape)

    units = map(parse_build_up, ("4-16-4", "4-16Ar-4LE", "4LE-18Ar-4-12Ar-4LE", "4-50-4"))
    windows = [Window(u.solids, u.gaps, 1.2, tilt) for u, tilt in itertools.product(units, (90, 30, 0, 140))]
    referee = u_referee(FromMap(), WindowArrays([WindowCase("", window) for window in windows]), MODELS[model])
    exact = solve_windows(windows, model, correlation=mapped).u_value
    assert referee.value == pytest.approx(exact, rel=2e-3)


def test_the_correlation_has_the_right_limits():
    assert OURS([0, 1700, 1e6], 40, 0.71, [90, 0, 180]).tolist() == [1, 1, 1] and OURS(1900, 40, 0.71, 0) > 1.02
    # An end effect is a fixed extra heat flow, so its share falls as 1/A. FreeFem++ gives 1.09286 at A = 40.
    short, tall = OURS(3000, [60, 120]) - 1
    assert short / tall == pytest.approx(2, rel=0.1) and OURS(5000, 40) == pytest.approx(1.09286, rel=0.025)
    assert not is_independent("panebench", "3d", "unsteady")


@given(st.floats(2, 6.3), st.floats(5, 150), st.floats(0, 179.9))
def test_the_correlation_rises_with_ra_and_has_no_jump(exponent, aspect_ratio, tilt):
    here, higher, tilted = OURS(10**exponent * np.array([1, 1.001, 1]), aspect_ratio, 0.71, [tilt, tilt, tilt + 0.01])
    assert 1 <= here <= higher < 1.005 * here and tilted == pytest.approx(here, rel=0.01)


def test_the_allowance_for_two_flows_is_the_largest_distance_that_was_seen():
    largest = max(two_flows.distances_pct().values())
    assert largest <= TWO_FLOWS_PCT <= largest + 1


def test_the_map_says_where_two_flows_last():
    near, far = (str(panebench.ranges(rayleigh=8e4, aspect_ratio=height)) for height in (19, 60))
    assert "can both last" in near and "can both last" not in far

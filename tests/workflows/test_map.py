"""The map's instant answers, and the correlation that is fitted to it."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from correlations import CATALOGUE, fitted, solve_windows
from glazing import Window, parse_build_up
from workflows.compare.cavities import GROUPS
from workflows.compare.evidence import is_independent
from workflows.map import fitting, kriging, lookup
from workflows.tables.csv_files import read_table

REFERENCE = Path(__file__).parents[2] / "results" / "reference"
OURS = CATALOGUE["panebench"]


def look_up(*groups):
    return lookup.shipped().look_up(dict(zip(GROUPS, groups, strict=True)))


def test_what_ships_is_the_committed_map_and_its_fit():
    assert lookup.SHIPPED.read_bytes() == (REFERENCE / "map" / "map.csv").read_bytes()
    assert [row["fitted"] for row in read_table(REFERENCE / "map" / "fit_constants.csv")] == pytest.approx(
        fitted.CONSTANTS + kriging.SCALES, rel=0.02
    )
    used = [point for point in lookup.shipped().points if not fitting.is_held_out(point)]
    assert fitting.fit_constants(used) == pytest.approx(fitted.CONSTANTS, rel=0.02)


def test_leaving_a_point_out_is_what_it_says():
    points = lookup.shipped().points
    for index in (40, 200, len(points) - 30):
        predicted = kriging.Kriging(points[:index] + points[index + 1 :]).predict(points[index]).nusselt
        assert 100 * (predicted / points[index]["nusselt"] - 1) == pytest.approx(
            points[index]["leave_one_out_pct"], abs=1e-3
        )


def test_the_map_predicts_simulations_that_it_does_not_hold():
    rows = [row for row in read_table(REFERENCE / "two-d" / "cavities.csv") if row["model"] == "3d"]
    pairs = [(row, found) for row in rows if (found := look_up(*(row[name] for name in GROUPS)))["map_nusselt"]]
    covered = [
        abs(found["map_nusselt"] - row["nusselt"])
        <= np.hypot(found["map_nusselt_uncertainty"], row["nusselt_uncertainty"])
        for row, found in pairs
    ]
    assert len(pairs) > 25 and np.mean(covered) >= 0.9


@pytest.mark.parametrize(
    ("aspect_ratio", "tilt"), [(5, 90), (14, 90), (40, 90), (150, 90), (60, 0), (60, 30), (60, 135)]
)
def test_the_map_has_no_hole_and_no_jump(aspect_ratio, tilt):
    span = np.geomspace(1e2, 2e6 if tilt == 90 else 4e5, 500)
    steps = np.diff(np.log([look_up(rayleigh, aspect_ratio, 0.68, tilt)["map_nusselt"] for rayleigh in span]))
    assert steps.min() > -0.002 and steps.max() < 0.04


def test_common_windows_get_a_validated_answer():
    kinds = "4-{0}-4", "4-{0}Ar-4LE", "4-{0}-4-{0}-4", "4LE-{0}Ar-4-{0}Ar-4LE"
    answered = []
    for kind, width, outdoor, tilt in itertools.product(kinds, (10, 14, 18, 24, 35, 50), (255.15, 273.15), (90, 30)):
        unit = parse_build_up(kind.format(width))
        solved = solve_windows([Window(unit.solids, unit.gaps, 1, tilt, outdoor)])
        found = [look_up(*groups) for groups in zip(*(getattr(solved, name)[0] for name in GROUPS), strict=True)]
        answered.append(all(gap["evidence"] == "validated" and gap["model_error_pct"] <= 7 for gap in found))
    assert np.mean(answered) >= 0.85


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

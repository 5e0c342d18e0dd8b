"""The layer balance with sun, and with special gaps."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st

from correlations import Films, solar_ratings, solve_windows
from glazing import Averages, Gap, Gas, Pillars, Solid, Species, Window, parse_build_up, read_glass, solar_optics

PANES = Solid(3.18e-3, emissivity=(0.84, 0.04657817)), Solid(3.048e-3)
GASES = {"air": "air", "Ar90": {"argon": 0.9, "air": 0.1}, "Kr90": {"krypton": 0.9, "air": 0.1}}


def test_lbnls_engine(outside_data):
    with (outside_data / "solar-engine-cases.csv").open() as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        names, gaps = ([part.split() for part in row[key].split("|") if part.strip()] for key in ("panes", "gaps"))
        solids = tuple(read_glass(outside_data / "glass" / n.lstrip("~"), n[0] == "~")[0] for (n,) in names)
        window = Window(solids, tuple(Gap(float(width) / 1e3, Gas.of(GASES[gas])) for width, gas in gaps))
        # At 60° the engine gives this clear coated pane the angular shape of bronze glass.
        allowed = (
            0.05
            if row["angle_deg"] != "0" and "LOW-E_5" in row["panes"]
            else 0.0004
            if row["angle_deg"] == "0"
            else 0.001
        )
        found = np.ravel(solar_ratings([window], angle_deg=float(row["angle_deg"])))
        assert found == pytest.approx([float(row[key]) for key in ("shgc", "tsol", "tvis")], abs=allowed), row["unit"]
    assert len(rows) == 24


def test_one_pane_by_hand():
    pane = Solid(0.01, optics=Averages((0.5, 0.1, 0.1)))
    # EN 410's single pane has no resistance of its own: q_i = α h_i / (h_e + h_i).
    assert solar_ratings([Window((pane,))], "en673").shgc == pytest.approx(0.5 + 0.4 * 7.7 / (25 + 7.7))
    inward = (1 / 25 + 0.005) / (1 / 25 + 0.01 + 1 / 7.7)
    # With no temperature difference at all.
    solved = solve_windows([Window((pane,), outdoor=294.15, solar=500)], films=Films("fixed", 25, 7.7))
    assert (-solved.heat_flux, solved.u_value) == pytest.approx((500 * 0.4 * inward, 1 / (1 / 25 + 0.01 + 1 / 7.7)))


@given(
    st.sampled_from(["6-16-4", "4-12-8-20Ar-4", "4-12-foil-12-6"]),
    st.floats(250, 320),
    st.floats(0, 1000),
    st.floats(0, 180),
)
def test_absorbed_sun_leaves_through_the_two_faces(text, outdoor, sun, tilt):
    layers = parse_build_up(text)
    window = Window(layers.solids, layers.gaps, 1, tilt, outdoor, solar=sun)
    lit, dark = (solve_windows([own], films=Films("fixed", 20, 8)) for own in (window, replace(window, solar=0)))
    leaving = 20 * (lit.surfaces[0, 0] - outdoor) + 8 * (lit.surfaces[0, -1] - window.indoor)
    assert lit.converged[0] and lit.u_value == pytest.approx(dark.u_value)
    assert leaving == pytest.approx(sun * solar_optics(layers.solids).absorptance.sum(), abs=1e-4)
    assert lit.heat_flux[0] == pytest.approx(8 * (window.indoor - lit.surfaces[0, -1]), abs=1e-4)


@pytest.mark.parametrize(
    ("gap", "u_value"),
    [
        (Gap(2e-4, pressure=0.1333), 0.30319),
        (Gap(2e-4, pressure=0.1333, pillars=Pillars(0.25e-3, 0.03, 20)), 0.74229),
        (Gap(0.016, pressure=8e4), 1.55483),
        (
            Gap(0.0127, Gas.of(Species("WINDOW's SF6", (0.013, 0, 0), (7.214e-7, 4.928e-8, 0), (418.6, 0, 0), 146.1))),
            2.3449,
        ),
    ],
)
def test_special_gaps_against_lbnls_engine(gap, u_value):
    assert solve_windows([Window(PANES, (gap,))]).u_value[0] == pytest.approx(u_value, rel=0.005)


def test_u_rises_without_a_jump_from_vacuum_to_ordinary_pressure():
    u_values = solve_windows([Window(PANES, (Gap(2e-4, pressure=p),)) for p in np.geomspace(1e-3, 1.1e5, 800)]).u_value
    assert np.diff(np.log(u_values)).min() >= 0 and np.diff(np.log(u_values)).max() < 0.02


@pytest.mark.parametrize("name", ["sf6", "co2"])
@pytest.mark.parametrize("kelvin", [243, 283, 333])
def test_heavy_gases_against_coolprop(name, kelvin):
    expected = [PropsSI(key, "T", kelvin, "P", 101325, name.upper()) for key in "LVCD"]
    found = Gas.of(name).at(kelvin)
    assert found[:3] == pytest.approx(expected[:3], rel=0.005) and found.density == pytest.approx(
        expected[3], rel=0.025
    )

"""Panes that bulge, against plate theory, the gas law and LBNL's engine."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from cfd import Section
from correlations import solar_ratings, solve_windows
from glazing import ZERO_CELSIUS, Gap, Gas, InputError, Sealing, Solid, Window, parse_build_up
from glazing.bulging import plate_factors


def unit(build_up, **more):
    layers = parse_build_up(build_up)
    return Window(layers.solids, layers.gaps, **{"sealing": Sealing()} | more)


def test_a_plates_deflection():
    mean, centre = plate_factors(np.array([1.0, 2.0, 0.01]), np.array([1.0, 1.0, 10.0]))
    # Timoshenko and Woinowsky-Krieger's table 8; and a beam, which a long plate is.
    assert centre[:2] == pytest.approx([0.00406, 0.01013], rel=1e-3)
    assert (mean[2], centre[2]) == pytest.approx((1e-8 / 120, 5e-8 / 384), rel=2e-3)


def test_the_engines_units(outside_data):
    for line in (outside_data / "deflection-engine-cases.jsonl").read_text().splitlines():
        case = json.loads(line)
        window = Window(
            tuple(Solid(s["thickness_mm"] / 1e3, s["conductivity"], tuple(s["emissivity"])) for s in case["solids"]),
            tuple(Gap(gap["width_mm"] / 1e3, Gas.of(gap["gas"]), case["pressure_pa"]) for gap in case["gaps"]),
            height=case["height_m"],
            width=case["width_m"],
            outdoor=case["outdoor_c"] + ZERO_CELSIUS,
            indoor=case["indoor_c"] + ZERO_CELSIUS,
            sealing=Sealing(case["sealed_at_c"] + ZERO_CELSIUS, case["sealed_at_pa"], case["pressure_pa"]),
        )
        solved = solve_windows([window])
        for ours, truth, gap in zip(1e3 * solved.mean_width[0], case["plate_mean_mm"], case["gaps"], strict=True):
            assert ours == pytest.approx(truth, abs=max(0.02 * abs(truth - gap["width_mm"]), 0.01)), case["id"]
        if len(case["gaps"]) == 1:
            assert solved.u_value[0] == pytest.approx(case["u_value"], rel=0.015), case["id"]


@given(
    st.sampled_from(["4-16Ar-4LE", "6-12-3-14Kr-4", "4-16-4-12-4-20-6", "4-14-foil-12-4", "4-12-blind-12-4"]),
    st.floats(0.3, 2.5),
    st.floats(-25, 40),
    st.floats(8e4, 1.04e5),
    st.sampled_from([0.0, 700.0]),
)
def test_each_unit_keeps_its_gas(build_up, width, outdoor_c, site, solar):
    assume(not solar or "LE" not in build_up)
    window = unit(
        build_up, width=width, outdoor=outdoor_c + ZERO_CELSIUS, sealing=Sealing(site_pressure=site), solar=solar
    )
    solved = solve_windows([window])
    faces = solved.surfaces[0]
    now = solved.gap_pressure[0] * solved.mean_width[0] / ((faces[1:-1:2] + faces[2::2]) / 2)
    sealed = np.array([gap.width for gap in window.gaps]) * 101325 / 293.15
    if "foil" in build_up or "blind" in build_up:
        assert solved.deflection[0, 1] == 0 and np.ptp(solved.gap_pressure[0]) < 1e-6
        assert now.sum() == pytest.approx(sealed.sum(), rel=1e-2 if "blind" in build_up else 1e-5)
    else:
        assert now == pytest.approx(sealed, rel=1e-5)


def test_a_unit_in_the_state_of_its_sealing_is_flat():
    window = unit("4-16-4-16-4", outdoor=293.15, indoor=293.15)
    solved, flat = solve_windows([window]), solve_windows([replace(window, sealing=None)])
    assert solved.centre_width[0] == pytest.approx([0.016, 0.016]) and np.isnan(flat.centre_width).all()
    assert solved.u_value == pytest.approx(flat.u_value)


@pytest.mark.parametrize("outside", ["shutter-60-", "shade-40-", "foil-20-"])
def test_a_layer_that_is_no_glass_holds_no_pressure(outside):
    solved = solve_windows([unit(f"{outside}4-16-4", sealing=Sealing(site_pressure=9e4))])
    assert solved.deflection[0, 0] == 0 and solved.mean_width[0, 1] > 0.0165
    assert solved.mean_width[0, 0] < parse_build_up(f"{outside}4").gaps[0].width


def test_a_vacuums_panes_bend_as_one():
    hybrid, solid = (unit(text, outdoor=263.15, indoor=263.15) for text in ("4-16-4-0.2V-4", "4-16-8"))
    assert solve_windows([hybrid]).mean_width[0] == pytest.approx([solve_windows([solid]).mean_width[0, 0], 2e-4])


def test_ratings_and_en_673_keep_the_panes_flat():
    sealed, flat = unit("4-8-4", sealing=Sealing(313.15)), unit("4-8-4", sealing=None)
    assert len(set(solve_windows([sealed, flat], "en673").u_value)) == len(set(solar_ratings([sealed, flat]).shgc)) == 1


def test_panes_that_touch_are_refused_and_a_simulation_takes_no_sealing():
    with pytest.raises(InputError, match="window 2: the panes of gap 1 touch"):
        solve_windows([unit("4-16-4"), unit("3-12-3", width=2.0, height=2.0, sealing=Sealing(343.15, 6e4))])
    with pytest.raises(InputError, match="flat panes"):
        Section(unit("4-16-4"))

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from correlations import CATALOGUE, Films, solve_windows
from correlations.standards import en673_declared
from glazing import STEFAN_BOLTZMANN, ZERO_CELSIUS, Gap, Gas, Solid, Window, parse_build_up
from glazing.films import iso15099_indoor


def window(text, **settings):
    layers = parse_build_up(text)
    return Window(layers.solids, layers.gaps, **settings)


@pytest.mark.parametrize(
    ("text", "tilt", "u_value", "surfaces"),
    [
        ("4", 90, 5.87861, [-10.179, -9.262]),
        ("4-16-4", 90, 2.72249, [-14.368, -13.943, 6.110, 6.534]),
        ("4-16Ar-4LE", 90, 1.45966, [-16.051, -15.823, 12.753, 12.980]),
        ("4-16Ar-4LE", 20, 2.00701, [-15.321, -15.008, 10.819, 11.132]),
        ("4-12-foil-12-4", 90, 2.29625, [-14.935, -14.577, -2.849, -2.845, 8.334, 8.693]),
    ],
)
def test_iso15099_against_lbnls_engine(text, tilt, u_value, surfaces):
    solved = solve_windows([window(text, tilt_deg=tilt)])
    assert solved.u_value[0] == pytest.approx(u_value, rel=1e-5)
    assert solved.surfaces[0] - ZERO_CELSIUS == pytest.approx(surfaces, abs=1e-3)


def test_all_120_engine_cases(outside_data):
    cases = [json.loads(line) for line in (outside_data / "window-engine-cases.jsonl").read_text().splitlines()]
    solved = solve_windows(
        [
            Window(
                tuple(
                    Solid(s["thickness_mm"] / 1e3, s["conductivity"], s["emissivity"], s["ir_transmittance"])
                    for s in c["solids"]
                ),
                tuple(Gap(g["width_mm"] / 1e3, Gas.of(g["gas"])) for g in c["gaps"]),
                *(
                    c["height_m"],
                    c["tilt_deg"],
                    c["outdoor_c"] + ZERO_CELSIUS,
                    c["indoor_c"] + ZERO_CELSIUS,
                    c["wind_m_s"],
                ),
            )
            for c in cases
        ]
    )
    assert solved.u_value == pytest.approx([case["u_value"] for case in cases], rel=2e-5)
    for case, faces in zip(cases, solved.surfaces - ZERO_CELSIUS, strict=True):
        assert faces[: len(case["surface_c"])] == pytest.approx(case["surface_c"], abs=1e-3)


def test_summer_reverses_the_tilt():
    # LBNL's engine omits the reversal and gives 3.021; the standard's rule gives 2.682.
    summer = window("4-28-4", tilt_deg=20, outdoor=305.15, indoor=297.15)
    assert solve_windows([summer]).u_value[0] == pytest.approx(2.682, abs=1e-3)


def test_indoor_film():
    films = iso15099_indoor(np.array(294.15), np.array(14.0), np.array(1.0), np.array([0, 45, 90, 180.0]))
    assert films == pytest.approx([3.8053, 3.4586, 2.8142, 1.0126], abs=1e-4)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("4", 5.751),
        ("4-16-4", 2.732),
        ("4-16Ar-4e0.03", 1.103),
        ("4e0.03-12Ar-4-12Ar-4e0.03", 0.708),
        ("4-20Ar-4e0.03-12-4", 0.897),
    ],
)
def test_en673_ignores_the_weather(text, expected):
    solved = solve_windows([window(text), window(text, outdoor=310, wind=0)], "en673")
    assert solved.u_value == pytest.approx([expected] * 2, abs=6e-4)


def test_en673_rounds_halves_up_and_refuses_a_foil():
    assert en673_declared([1.05, 1.149, 2.75]).tolist() == [1.1, 1.1, 2.8]
    solved = solve_windows([window("4-12-foil-12-4")], "en673")
    assert np.isnan(solved.u_value[0]) and not solved.applicable[0]


def test_krols_still_cells_are_resistances_in_series():
    solved = solve_windows([window("4-3-foil-3-4", outdoor=283.15, indoor=283.15)], "krol")
    assert solved.resistance[0] == pytest.approx(0.04 + 0.13 + 0.008 + 0.006 / 0.024846, rel=1e-4)


def test_fixed_films_and_parallel_plates():
    pane = Solid(1e-3, 1e4, (0.92, 0.92))
    held = Window((pane, pane), (Gap(1e-3),), outdoor=273.15, indoor=293.15)
    solved = solve_windows([held], films=Films("fixed", 1e6, 1e6))
    exchange = STEFAN_BOLTZMANN * (293.15**4 - 273.15**4) / (2 / 0.92 - 1)
    assert solved.heat_flux[0] * solved.radiation_share[0, 0] == pytest.approx(exchange, rel=2e-4)


@pytest.mark.parametrize("name", [name for name, item in CATALOGUE.items() if item.geometry == "cavity"])
def test_every_correlation_converges_across_its_kinks_and_jumps(name):
    low_e = parse_build_up("4-16Ar-4LE")
    windows = [Window(low_e.solids, (Gap(width, low_e.gaps[0].gas),)) for width in np.geomspace(0.004, 0.08, 1500)]
    solved = solve_windows(windows, correlation=name)
    assert solved.converged.all()
    # Away from a jump the balance uses the correlation's own value; on one it lies between the branches.
    sides = [CATALOGUE[name](solved.rayleigh * f, solved.aspect_ratio, solved.prandtl) for f in (0.9999, 1, 1.0001)]
    assert np.all(solved.nusselt >= np.min(sides, axis=0) - 1e-5) and np.all(
        solved.nusselt <= np.max(sides, axis=0) + 1e-5
    )


solids = st.builds(
    lambda d, k, tau, a, b: Solid(d, k, (a * (1 - tau), b * (1 - tau)), tau),
    *(st.floats(5e-5, 0.02), st.floats(0.1, 200), st.sampled_from([0, 0, 0.5, 0.9]), st.floats(0, 1), st.floats(0, 1)),
)
gaps = st.builds(
    Gap, st.floats(0.002, 0.1), st.sampled_from([Gas(), Gas.of("xenon"), Gas.of({"argon": 0.6, "krypton": 0.4})])
)


@given(
    st.lists(st.tuples(solids, gaps), min_size=1, max_size=12), st.floats(0, 180), st.sampled_from([240, 294.15, 320])
)
def test_any_stack_converges_alike_alone_or_in_company(layers, tilt, outdoor):
    stack = Window(tuple(s for s, _ in layers), tuple(g for _, g in layers[1:]), tilt_deg=tilt, outdoor=outdoor)
    alone, together = solve_windows([stack]), solve_windows([window("4-16-4"), stack, window("4-9-foil-9-4")])
    assert alone.converged[0] and alone.u_value[0] >= 0
    assert together.u_value[1] == pytest.approx(alone.u_value[0], rel=1e-5)
    assert np.all(np.abs(alone.surfaces - (outdoor + 294.15) / 2) <= abs(outdoor - 294.15) / 2 + 1e-9)


def test_no_difference_is_the_limit_of_a_small_one():
    values = solve_windows([window("4-16-foil-9-4", outdoor=294.15 - d) for d in (0, 1e-12)]).u_value
    assert values[0] == pytest.approx(values[1], rel=1e-3)

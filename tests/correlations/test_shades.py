"""The 1-D models of open layers, against LBNL's engine and sums done by hand."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from correlations import shutters, solar_ratings, solve_windows
from correlations.models import MODELS
from glazing import Gap, Gas, InputError, Openings, Slats, Solid, Window, parse_build_up, read_idf, solar_optics
from glazing.optics.slats import as_sheet, long_wave

PANE, SHEET = Solid(4e-3), Solid(0.6e-3, 0.15, (0.85, 0.85), openings=Openings(0.01, 0.01))


def unit(text, **keys):
    layers = parse_build_up(text)
    return Window(layers.solids, layers.gaps, **keys)


@pytest.mark.parametrize(
    ("solids", "gaps_mm", "u_value", "speed"),
    [
        ((PANE, PANE, SHEET), (12, 25), 2.27419, 0.1348),
        ((SHEET, PANE, PANE), (25, 12), 1.96886, 0.1194),
        ((PANE, SHEET, PANE), (12, 12), 2.01491, 0.1109),
    ],
)
def test_a_slotted_sheet_in_each_place(solids, gaps_mm, u_value, speed):
    """The first two are pywincalc 3.3.1's.

    The last solves the standard's equations as they stand. Their two gaps' heat differs as the densities do, by 1 % of
    the whole flux, and ours is the mean of the two.
    """
    solved = solve_windows([Window(solids, tuple(Gap(width / 1e3) for width in gaps_mm))])
    assert solved.u_value[0] == pytest.approx(u_value, rel=5e-3 if solids[1] is SHEET else 2e-5)
    assert np.nanmax(solved.air_speed) == pytest.approx(speed, abs=3e-4)


def engine_solid(keys):
    slats = "slat_width_mm" in keys and Slats(
        keys["slat_width_mm"] / 1e3, keys["pitch_mm"] / 1e3, keys["slat_angle_deg"]
    )
    own = keys["material"] if slats else keys
    return Solid(
        keys["thickness_mm"] / 1e3,
        keys["conductivity"],
        tuple(own["emissivity"]),
        own["ir_transmittance"],
        openings=Openings(*(keys.get(f"{side}_mm", 0) / 1e3 for side in ("top", "bottom", "left", "right"))),
        open_fraction=keys.get("open_fraction", 0),
        slats=slats or None,
    )


def test_the_engines_cases(outside_data):
    cases = [json.loads(line) for line in (outside_data / "shade-engine-cases.jsonl").read_text().splitlines()]
    for case in cases:
        (kind,) = (keys["kind"] for keys in case["solids"] if "kind" in keys)
        gaps = tuple(Gap(gap["width_mm"] / 1e3, Gas.of(gap["gas"])) for gap in case["gaps"])
        weather = case["outdoor_c"] + 273.15, case["indoor_c"] + 273.15, case["wind_m_s"]
        solids = tuple(map(engine_solid, case["solids"]))
        window = Window(solids, gaps, case["height_m"], case["tilt_deg"], *weather, width=case["width_m"])
        solved = solve_windows([window], "iso15099" if kind == "sheet" else "hart")
        allowed = 0.05 if case["quirks"] else 0.007 if kind == "venetian" else 0.001
        assert solved.converged[0] and solved.u_value[0] == pytest.approx(case["u_value"], rel=allowed), case["id"]
    assert len(cases) > 40


@pytest.mark.parametrize(
    ("angle", "emissivity", "expected"),
    [
        (0, 0.85, (0.3735, 0.5945)),
        (45, 0.85, (0.2499, 0.6846)),
        (-45, 0.05, (0.4380, 0.0603)),
        (75, 0.05, (0.1458, 0.0609)),
    ],
)
def test_slats_in_the_long_wave(angle, emissivity, expected):
    """From an independent program with the same five strips. LBNL's engine is within 0.016."""
    front, back, through = long_wave(Solid(2e-4, 160, (emissivity,) * 2, slats=Slats(0.025, 0.02, angle)))
    assert (through, front, back) == pytest.approx((*expected, expected[1]), abs=1e-4)


def test_slats_in_the_sun():
    sheet = as_sheet(Slats(0.025, 0.02, 45), 0, 0.7, 0.7)
    assert (sheet.beam, sheet.scattered[0], sheet.reflected[0]) == pytest.approx(
        (0.1178, 0.1299, 0.3799), abs=2e-3
    )  # LBNL


@given(st.floats(-90, 90), st.floats(0.3, 2), st.floats(0, 1))
def test_slats_that_absorb_nothing_lose_no_light(angle, pitch, passed):
    sheet = as_sheet(Slats(0.02, 0.02 * pitch, angle), passed, 1 - passed, 1 - passed)
    for side in (0, 1):
        assert sheet.beam + sheet.scattered[side] + sheet.reflected[side] == pytest.approx(1, abs=1e-5)
        assert sheet.diffuse_transmittance + sheet.diffuse_reflected[side] == pytest.approx(1, abs=1e-5)


@given(st.integers(0, 2), st.floats(1e-4, 0.1), st.floats(0, 0.5), st.floats(240, 320), st.floats(0, 180))
def test_an_open_layer_always_has_an_answer_and_tends_to_the_sealed_one(place, slot, holes, outdoor, tilt_deg):
    layers = [replace(SHEET, openings=Openings(slot, slot), open_fraction=holes), replace(SHEET, openings=Openings())]
    layers.append(replace(SHEET, openings=Openings(5e-5, 5e-5)))
    stacks = [(*(PANE,) * place, layer, *(PANE,) * (2 - place)) for layer in layers]
    solved = solve_windows([Window(solids, (Gap(0.02),) * 2, 1, tilt_deg, outdoor) for solids in stacks])
    assert solved.converged.all() and solved.u_value[2] == pytest.approx(solved.u_value[1], rel=0.01)


def test_the_reduced_slat_is_a_sealed_sheet_in_narrower_gaps():
    blind = unit("4-12-blind-12-4")
    front, back, through = long_wave(blind.solids[1])
    gap = Gap(0.0121 - 0.7 * 0.015 * np.cos(np.pi / 4) / 2)
    by_hand = Window((PANE, Solid(2e-4, 160, (front, back), through), PANE), (gap, gap))
    assert solve_windows([blind], "reduced-slat").u_value == pytest.approx(solve_windows([by_hand]).u_value, rel=1e-3)
    for model in ("reduced-slat", "en673", "krol"):
        assert not solve_windows([unit("4-16-4-40-shade")], model).applicable[0]


def test_a_shade_conserves_the_light_and_lowers_the_gain():
    for text in ("4-16-4-40-shade", "4-12-blind-12-4", "shade-40-4-16-4"):
        through, back, absorbed = solar_optics(unit(text).solids)
        assert through + back + absorbed.sum() == pytest.approx(1) and absorbed.min() > 0
    outside, inside, bare = solar_ratings([unit(t) for t in ("shade-40-4-16-4", "4-16-4-40-shade", "4-16-4")]).shgc
    assert outside < inside < bare


@pytest.mark.parametrize(
    ("slots_mm", "expected"),
    [
        ((15, 15, 15, 15), (1, 0.080)),
        ((8, 8, 8, 8), (2, 0.123)),
        ((4, 4, 4, 4), (3, 0.183)),
        ((2, 2, 2, 2), (4, 0.247)),
    ],
)
def test_a_shutters_class(slots_mm, expected):
    shutter = Solid(0.02, 0.15, openings=Openings(*np.array(slots_mm) / 1e3))
    assert shutters.shutter_class(Window((shutter, PANE), (Gap(0.06),))) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("4-5-blind-12-4", {}, "reach 5.27 mm into a gap of 5 mm"),
        ("4-12-blind-12-blind-12-4", {}, "two open layers in a row"),
        ("4-12Ar-blind-12-4", {}, "different gases"),
        ("4-30Ar-shade", {}, "only air would stay"),
        ("shade", {}, "no pane"),
        ("4-30-shade", {"height": 0.03}, "over half"),
    ],
)
def test_what_cannot_be_is_refused(text, keys, message):
    with pytest.raises(InputError, match=message):
        unit(text, **keys)


def test_weak_points_are_flagged():
    lone = Window((PANE, replace(SHEET, openings=Openings(0, 0.01))), (Gap(0.03),))
    closed = Window((PANE, Solid(2e-4, 160, slats=Slats(0.025, 0.02, 88))), (Gap(0.03),))
    assert "lone slot" in next(MODELS["iso15099"].weak_points(lone))
    assert "nearly closed" in " ".join(MODELS["hart"].weak_points(closed))
    assert not list(MODELS["iso15099"].weak_points(unit("4-16-4-40-shade")))


def test_energyplus_shading(tmp_path):
    (tmp_path / "m.idf").write_text(
        """WindowMaterial:Glazing,P,SpectralAverage,,0.004,.83,.07,.07,.9,.08,.08,0,.84,.84,1;
        WindowMaterial:Gas,G,Air,0.015;
        WindowMaterial:Shade,S,.2,.6,.2,.6,.85,0,0.001,0.1,0.04,0.25,,0,0,0.05;
        WindowMaterial:Blind,B,Horizontal,0.025,0.02,0.001,60,44,0,.7,.5,0,.7,.5,0,.7,.5,0,.7,.5,0,.9,.8;
        WindowMaterial:Screen,N,ModelAsDiffuse,.6,.6,.9,221,0.002,0.0004;
        Construction,In,P,S; Construction,Mid,P,G,B,G,P; Construction,Out,N,P;"""
    )
    indoor, between, outdoor = read_idf(tmp_path / "m.idf").values()
    assert (indoor.gaps[0].width, indoor.solids[1].openings) == (0.04, Openings(0.01, 0.02))
    assert between.solids[1].slats == Slats(0.025, 0.02, -30) and between.solids[1].emissivity == (0.9, 0.8)
    assert (outdoor.solids[0].open_fraction, outdoor.gaps[0].width) == pytest.approx((0.64, 0.025))

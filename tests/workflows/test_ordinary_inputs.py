"""Inputs as people give them. Each gets the right value, or the right question. U-values are pywincalc 3.3.1's."""

import openpyxl
import pytest

import panebench
from glazing import InputError
from workflows.cli import main
from workflows.run.bundled import load_study

window = panebench.window


@pytest.fixture
def load(tmp_path):
    def read(text, **files):
        for name, data in (files | {"s_yaml": text}).items():
            (tmp_path / name.replace("_", ".")).write_text(data, encoding="utf-8")
        return load_study(tmp_path / "s.yaml")

    return read


@pytest.mark.parametrize(
    ("build_up", "keys", "u_value"),
    [
        ("4-0.2V-4LE", {"pressure_pa": "85kPa"}, 0.719),
        ("4+4/16/4+4", {}, 2.631),
        ('1/8" + 3-1/2" + 1/8" + 3-1/2" + 1/8"', {}, 1.785),
        ('1/4" + 1/2" air + 1/4" + .060 PVB + 1/4"', {}, 2.573),
        ("6 Low-E (2) + 12 + 6", {}, 1.666),
        ("4/8+Ar/4/8+Ar/4LE", {}, 1.231),
        ("3-25-3 acrylic", {}, 2.777),
        ("4-16Ar-4LE", {"tilt_deg": "30°"}, 1.962),
        (None, {"solids": [{"thickness_mm": 4}] * 2, "gaps": [{"width_mm": 16, "gas": "argon 90%"}]}, 2.590),
    ],
)
def test_u_values(build_up, keys, u_value):
    assert window(build_up, **keys).u_value == pytest.approx(u_value, abs=2e-3)


def test_the_european_standards_own_rules():
    assert window("4-16SF6-4LE").models.en673.u_value == pytest.approx(2.168, abs=1e-3)
    assert window("19").models.en673.shgc == pytest.approx(0.6257, abs=2e-4)  # LBNL's IGUEN673


def test_a_little_sun_does_not_dry_a_wet_edge():
    dark, lit = (window("4-16-4", spacer="aluminium", indoor_humidity_pct=35, solar_w_m2=sun) for sun in (0, 1))
    assert lit.fogs and lit.fog_humidity_pct == pytest.approx(dark.fog_humidity_pct) == pytest.approx(22, abs=1)


def test_each_row_rates_its_own_gap_and_its_own_room_side():
    answer = window("4-16Ar-4LE", spacer="warm-edge")
    assert (answer.condensation_resistance, answer.models.en673.condensation_resistance) == pytest.approx(
        (59.5, 64), abs=1
    )
    assert answer.models.en673.coldest_c - answer.coldest_c == pytest.approx(0.75, abs=0.1)
    plain, hard, soft = (window(f"3LE-13Ar-{pane}", spacer="stainless") for pane in ("3", "3K#4", "3LE#4"))
    # NFRC 500's formula for the centre alone gives 55 and 50.
    assert hard.condensation_resistance <= 55 and soft.condensation_resistance <= 50 < plain.condensation_resistance
    assert soft.coldest_c < hard.coldest_c < plain.coldest_c - 1


def test_frames_and_sizes_as_the_trade_states_them():
    metal = window("6", frame={"u_value": 10.8, "width_mm": 57, "material": "metal"})
    assert metal.u_window == pytest.approx((metal.u_value + 0.241 * 10.8) / 1.241, abs=0.15)
    assert window("4-0.1V-4LE", frame="wood").u_window < 1.5
    edges = {"spacer": "warm-edge", "frame": {"u_value": 0.98, "width_mm": 104}}
    whole = window("4LE-18Ar-4-18Ar-4LE", overall_width_m="1230mm", overall_height_m="1480mm", **edges)
    assert whole.models.en673.u_window == pytest.approx(0.745, abs=2e-3) and whole.height_m == pytest.approx(1.272)
    assert "1.022 × 1.272 m of visible glass" in whole.assumptions[-1]
    with pytest.raises(InputError, match="not both"):
        window("4-16-4", width_m=1, overall_width_m=1.2, **edges)


@pytest.mark.parametrize(
    ("tilt_deg", "faces_c"),
    [
        (0, (0.7911, 0.9806, 14.5708, 14.7602)),
        (45, (1.1910, 1.3439, 15.4779, 15.6308)),
        (90, (3.1474, 3.2518, 17.0490, 17.1534)),
    ],
)
def test_a_cold_sky_against_pywincalc(tilt_deg, faces_c):
    panes = [{"thickness_mm": 4}, {"thickness_mm": 4, "emissivity": [0.03, 0.84]}]
    answer = window(
        None, solids=panes, gaps=[{"width_mm": 16}], outdoor_c=5, wind_m_s=0.5, sky_c=-20, tilt_deg=tilt_deg
    )
    assert answer.surface_c == pytest.approx(faces_c, abs=1e-3)


def test_dew_on_a_good_skylight_needs_a_clear_night():
    night = {"outdoor_c": 5, "wind_m_s": 0.5, "outdoor_humidity_pct": 90}
    skylight, wall, overhang = (window("4LE-12Kr-4-12Kr-4LE", sky_c="clear", tilt_deg=t, **night) for t in (0, 90, 180))
    cloudy = window("4LE-12Kr-4-12Kr-4LE", tilt_deg=180, **night)
    assert skylight.sky_c == pytest.approx(0.0553 * 278.15**1.5 - 273.15, abs=0.2)  # Swinbank's other form
    assert skylight.outdoor_surface_c < wall.outdoor_surface_c < overhang.outdoor_surface_c
    assert overhang.outdoor_surface_c == pytest.approx(cloudy.outdoor_surface_c)
    assert (skylight.fogs_outside, cloudy.fogs_outside) == (True, False)


@pytest.mark.parametrize("keys", [{}, {"films": "iso6946"}, {"outdoor_c": 22}])
def test_the_simulation_has_the_same_sky(keys):
    answer = window("4-6-4", sky_c=-30, height_m=0.5, cfd=True, resolution="draft", **keys)
    simulated = answer.models.cfd
    assert simulated.surface_c == pytest.approx(answer.surface_c, abs=0.03)
    assert (simulated.u_value, simulated.heat_flux) == pytest.approx((answer.u_value, answer.heat_flux), rel=4e-3)


@pytest.mark.parametrize("text", ["6mm Low-E #2 + 16mm 90% Argon + 6mm Clear", "3LE-13Ar-3LE #4", "6 #2 LE-12-6"])
def test_a_comment_does_not_cut_a_build_up(load, text):
    with pytest.raises(InputError, match="Put the whole build-up in quotes"):
        load(f"windows:\n  - build_up: {text}")
    assert load("title:\nwindows:\n  - build_up: 4-16-4LE  # 2 panes").windows


@pytest.mark.parametrize("table", ["note\n4-16-4e0,1", "note\n4-16Ar-6,8", "height_m,note\n4-16-4e0,1,1.2"])
def test_a_comma_does_not_cut_one(load, table):
    with pytest.raises(InputError, match="is one value, quote it"):
        load("windows: w.csv", w_csv=f"build_up,{table}")
    assert load("windows: w.csv", w_csv="build_up,note\n4-16-4,2 panes\n4-12-4,2024").windows


def test_a_workbook_is_read_as_it_shows(load, tmp_path):
    for name, rows, formats in (
        (
            "w",
            [["id", "build_up", "tilt_deg", "height_m", "outdoor_c"], ["a", "4", 30, 4.125, 10], ["b", "4"]],
            {"D2": '0" ft"', "E2": "0\\ \\°\\F"},
        ),
        ("r", [["id", "u_value", "uncertainty"], ["a", 2.8, 0.05], ["b", "0.48 Btu/(h ft2 F)"]], {"C2": "0%"}),
    ):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cell, code in formats.items():
            book.active[cell].number_format = code
        if name == "w":
            book.active.merge_cells("C2:C3")
        book.save(tmp_path / f"{name}.xlsx")
    study = load("windows: w.xlsx\nreferences: r.xlsx")
    first, second = (case.window for case in study.windows)
    assert (first.height, first.outdoor, second.tilt_deg) == pytest.approx((1.2573, 260.928, 30), abs=1e-3)
    assert (study.references[0].uncertainty, study.references[1].value) == pytest.approx((0.14, 2.726), abs=1e-3)


PANES = "gaps: [{width_mm: 16}], solids: [{thickness_mm: 4}, "


@pytest.mark.parametrize(
    ("entry", "warning"),
    [
        (PANES + "{thickness_mm: 4, emissivity: 0.03}]", "coats both faces"),
        (PANES + "{thickness_mm: 44.2}]", "laminate's code"),
        (PANES + "{thickness_mm: 0.25}]", "looks like inches"),
        (
            "build_up: 4-16-4, outdoor_film_w_m2k: 0.04, indoor_film_w_m2k: 0.13",
            "looks like a resistance; if so, write 25",
        ),
        ("build_up: 4-16-4, gap_mm: 0.5", "looks like inches"),
        ("build_up: 4, indoor_c: 71F, outdoor_c: 0", "outdoor_c: 0 is taken in °C"),
        ("idf: m.idf", "an IDF is in m"),
        (PANES + "{thickness_mm: 0.25, conductivity: 0.2}]", None),
        (PANES + "{thickness_mm: 4, emissivity: [0.03, 0.03]}]", None),
        ("build_up: 4-1mm air-4", None),
    ],
)
def test_a_likely_slip_runs_with_a_warning(load, entry, warning):
    model = "WindowMaterial:Glazing,P,SpectralAverage,,0.125,.83,.07,.07,.9,.08,.08,0,.84,.84,.9;Construction,C,P;"
    warnings = load(f"windows: [{{{entry}}}]", m_idf=model).warnings
    assert warning in warnings[0] if warning else not warnings


def test_other_programs_models(load):
    pane = "WindowMaterial:Glazing,P,SpectralAverage,,0.004,.83,.07,.07,.9,.08,.08,0,.84,.84,1;"
    thirds = "WindowMaterial:GasMixture,G,0.012,3,Air,0.333,Argon,0.333,Krypton,0.333;Construction,C,P,G,P;"
    assert load("windows: m.idf", m_idf=pane + thirds).windows[0].window.gaps[0].gas.fractions[0] == pytest.approx(
        1 / 3
    )
    with pytest.raises(InputError, match="export it as an IDF"):
        load("windows: m.osm", m_osm="OS:Version;")
    nan = '{"WindowMaterial:Gas": {"g": {"thickness": NaN}}, "Construction": {"c": {"outside_layer": "g"}}}'
    with pytest.raises(InputError, match="is not a number"):
        load("windows: m.epJSON", m_epJSON=nan)


def test_us_units_reach_every_value(capsys):
    assert window("4-16-4", solar_w_m2="248 Btu/h-ft2").solar_w_m2 == pytest.approx(782, abs=0.5)
    assert main(["window", "4", "--units", "ip", "--frame", "{u_value: 0.35, width_mm: 2.75in}"]) == 2
    assert "Give 0.35 its unit" in capsys.readouterr().err


def test_ids_that_the_font_lacks_get_numbers_and_a_key(tmp_path):
    windows = [{"id": "东窗", "build_up": "6+12A+6"}, {"id": "西窗", "build_up": "6Low-E+12A+6"}]
    results = panebench.run({"cfd": False, "windows": windows}, tmp_path)
    assert [label.get_text() for label in results.figure("answer").axes[0].get_yticklabels()] == ["case 1", "case 2"]
    assert "Key: case 1 is 东窗; case 2 is 西窗." in results.report.read_text(encoding="utf-8")

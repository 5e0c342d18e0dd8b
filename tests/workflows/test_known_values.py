"""Inputs that are easy to misread, each with its right value or message. EnergyPlus's values are of 25.2."""

import json
import subprocess
import sys
from contextlib import nullcontext

import jsonschema
import numpy as np
import pytest
import yaml

import cfd
import panebench
from correlations import CATALOGUE, solve_windows
from glazing import Gap, InputError, Solid, Window, parse_build_up, read_glass, solar_optics
from workflows.judge.study_tables import build_tables
from workflows.run.bundled import study_from_keys
from workflows.show.figures import sweeps
from workflows.show.topics import findings
from workflows.study.json_schema import study_schema

window = panebench.window
GLASS = """
WindowMaterial:Glazing,G,SpectralAverage,,0.004,0.82,0.075,0.075,0.9,0.08,0.08,0,0.84,0.84,1.0;
WindowMaterial:Glazing,LowE,SpectralAverage,,0.004,0.6,0.2,0.25,0.85,0.06,0.06,0,0.84,0.04,1.0;
WindowMaterial:Gas,A,Air,0.012;
"""


def blind(sizes, reflectance, rest):
    return f"WindowMaterial:Blind,B,Horizontal,{sizes},{f'0,{reflectance},{reflectance},' * 4}0,0.9,0.9,{rest};"


@pytest.fixture
def model(tmp_path):
    def write(text):
        (tmp_path / "m.idf").write_text(GLASS + text)
        return {"idf": tmp_path / "m.idf", "construction": "C"}

    return write


def tables_of(*windows):
    return build_tables(study_from_keys({"cfd": False, "windows": list(windows)}), {}, CATALOGUE)


def test_the_glass_behind_a_shade_fogs():
    unit = window("4-16Ar-4LE-40-shade", indoor_humidity_pct=65)
    assert unit.fogs and unit.coldest_c == pytest.approx(9.9, abs=0.1) and "stays dry" not in str(unit)
    simulated = window("4-25-shade", height_m=0.2, indoor_humidity_pct=50, cfd=True, resolution="draft").models.cfd
    assert simulated.fogs and simulated.coldest_c < simulated.surface_c[1] < simulated.dew_point_c


def test_frost_by_a_weather_stations_humidity():
    unit = window("4LE-12Kr-4-12Kr-4LE", outdoor_c=-10, wind_m_s=2, sky_c="clear", outdoor_humidity_pct=85)
    assert unit.fogs_outside and unit.outdoor_dew_point_c == pytest.approx(-10.74, abs=0.03)  # WMO-No. 8


def test_slats_have_edges(model):
    unit = window(**model(blind("0.09,0.075,0.012,90,221", 0.4, "0.1,0.5,0.5,0,0") + "Construction,C,B,G,A,G;"))
    assert unit.solar_transmittance == pytest.approx(0.597, abs=0.02)  # EnergyPlus
    assert unit.shgc < window(**model("Construction,C,G,A,G;")).shgc


def test_a_blind_does_not_widen_its_unit(model):
    text = blind("0.0125,0.01,0.001,45,160", 0.5, "0.05,0,0,0,0") + "WindowMaterial:Gas,H,Air,0.00635;"
    unit = window(**model(text + "Construction,C,LowE,H,B,H,G;"))
    assert sum(layer.thickness_mm for layer in unit.layers) == pytest.approx(8 + 12.7)
    assert unit.u_value == pytest.approx(1.905, rel=0.02)  # EnergyPlus


def test_a_resistance_entered_as_a_thin_shade(model):
    text = "WindowMaterial:Shade,S,0.05,0.5,0.05,0.5,0.9,0,0.0001,0.00016,0.05,0,0,0,0,0;Construction,C,G,A,S,A,G;"
    assert window(**model(text)).u_value == pytest.approx(0.85, rel=0.02)  # EnergyPlus


def test_a_shade_must_fit_the_studys_own_window(model):
    keys = model(
        "WindowMaterial:Shade,S,0.2,0.5,0.15,0.55,0.9,0,0.001,0.1,0.3,1,1,1,1,0;Construction,C,G,S;Construction,D,G;"
    )
    small, large = (
        study_from_keys({"windows": [{"idf": keys["idf"], "height_m": size, "width_m": size}]}) for size in (1, 3)
    )
    assert (len(small.windows), len(small.passed_over), len(large.windows)) == (1, 1, 2)


def test_what_a_model_file_leaves_out_or_has_wrong_is_named(model, tmp_path):
    unit = window(**model("Construction,C,G,A,G;WindowShadingControl,Always,Room,1,InteriorShade;"))
    assert "WindowShadingControl (m.idf, line 5) is not read" in unit.assumptions[0]
    with pytest.raises(InputError, match=r"B \(.*needs a gas layer on each side"):
        window(**model(blind("0.016,0.012,,45,", 0.5, "") + "Construction,C,G,A,B,G;"))
    (tmp_path / "m.epJSON").write_text('// mine\n{"Construction": {}}')
    with pytest.raises(InputError, match="JSON has no comments"):
        window(idf=tmp_path / "m.epJSON", construction="C")


def test_films_that_include_radiation():
    assert window("foil", films="iso6946").u_value == pytest.approx(1 / (0.17 + 0.05e-3 / 0.33))
    simulated = window("4-6-foil", films="iso6946", cfd=True, resolution="draft")
    assert (
        simulated.models.cfd.u_value == pytest.approx(simulated.u_value, rel=0.005)
        and "opaque" in simulated.warnings[0]
    )
    assert "emissivity of 0.04 does not lower it" in window("4-16-4LE#4", films="iso6946").warnings[0]


def test_a_rating_has_its_standards_conditions():
    assert "NFRC    2.729" in str(window("4-12-4", outdoor_c=2, wind_m_s=1, sky_c="clear"))  # pywincalc
    assert window("4-18Ar-4e0.03", pressure_pa="80kPa").models.en673.u_value_declared == 1.1
    assert [window("4-16Ar-4LE", tilt_deg=t).models.en673.in_range for t in (90, 90.1, 180)] == [True, False, True]


@pytest.mark.parametrize(
    ("build_up", "message"),
    [
        ("4-20-4 blind", "a place and a gap of its own"),
        ("4-16-4mm Al", "a place and a gap of its own"),
        ("insect screen-25-4", "open_fraction"),
        ("4-16-4-50-curtain", "material: shade"),
        ("4-16-4-50-cellular shade", "material: shade"),
    ],
)
def test_a_word_that_could_be_misread_gets_a_question(build_up, message):
    with pytest.raises(InputError, match=message):
        parse_build_up(build_up)


def test_words_for_layers_are_read_and_explained():
    assert parse_build_up("4-40-roller shade").solids == parse_build_up("4-40-shade").solids
    assert parse_build_up("4-40-Venetian blind").solids == parse_build_up("4-40-blind").solids
    for word, meaning in (("screen", "It is no mesh"), ("shutter", "sealed wooden board 20 mm")):
        typed = window(solids=[{"material": word}, {"thickness_mm": 4}], gaps=[{"width_mm": 25}])
        assert meaning in window(f"{word}-25-4").assumptions[0] and meaning in typed.assumptions[0]


def test_ordinary_values_are_taken():
    gaps = [{"width_mm": np.int64(16)}, {"width_mm": np.float32(50)}]
    panes = [
        {"thickness_mm": 4, "emissivity": np.array([0.84, 0.84])},
        {"thickness_mm": 4, "emissivity": ["84%", "84 %"]},
    ]
    assert window(solids=[*panes, {"material": "shade", "open_fraction": "5%"}], gaps=gaps).u_value == pytest.approx(
        2.428, abs=1e-3
    )
    assert window("4-16-4LE", gas="90% Ar").u_value == pytest.approx(1.460, abs=1e-3)  # pywincalc
    assert "cfd" in window("4-6-4", height_m=0.2, cfd=True, resolution=None).models
    assert tables_of({"build_up": "4-16-4", "sky_c": ["clear", -20]}).manifest.counts.windows == 2


@pytest.mark.parametrize(
    "call",
    [
        lambda: window("4", tilt_deg=True),
        lambda: window("4", cfd=True, resolution="best"),
        lambda: panebench.ranges(2e4),
        lambda: panebench.load(None),
        lambda: panebench.run(None),
        lambda: solve_windows(["4-16-4"]),
        lambda: solve_windows(Window((Solid(4e-3),))),
        lambda: solve_windows([Window((Solid(4e-3),))], films="iso6946"),
        lambda: Window("4-16-4"),
        lambda: parse_build_up(4),
        lambda: Solid("4"),
        lambda: Solid(4e-3, emissivity=0.84),
        lambda: Gap(0.012, "argon"),
        lambda: Window((Solid(4e-3),), frame="wood"),
        lambda: CATALOGUE["wright"]("high", 40),
        lambda: CATALOGUE["wright"]([1e3, 1e4, 1e5], [40, 50]),
        lambda: read_glass(None),
        lambda: solar_optics("4-16-4"),
        lambda: cfd.solve_cavity(1e4),
        lambda: cfd.solve_window("4-16-4"),
        lambda: cfd.Cavity("1e4", 1),
    ],
)
def test_misuse_from_python_is_an_input_error(call):
    with pytest.raises(InputError):
        call()


@pytest.mark.parametrize(
    ("text", "is_valid"),
    [
        ("{resolution: Draft, cavities: [{rayleigh: 1e4, aspect_ratio: 20, model: 3D}]}", True),
        ("windows: [{build_up: 4-16-4, spacer: Warm edge, radiation: No, sky_c: [clear, -20], height_m: 4ft}]", True),
        ("{resolution: [draft, fine], windows: [{build_up: 4}]}", False),
        ("{decimal_mark: comma, windows: [{build_up: 4}]}", False),
        *(
            (f"windows: [{{build_up: 4-16-4, {slip}}}]", False)
            for slip in ("films: iso6964", "spacer: warm", "radiation: banana", "height_m: tall")
        ),
    ],
)
def test_the_schema_agrees_with_the_reader(text, is_valid):
    schema, keys = study_schema(), yaml.safe_load(text)
    assert len(json.dumps(schema, indent=1)) < 60_000
    assert jsonschema.Draft7Validator(schema).is_valid(keys) == is_valid
    with nullcontext() if is_valid else pytest.raises(InputError):
        study_from_keys(keys)


def test_a_sweep_draws_every_line_with_its_conditions_and_stars_no_end():
    gases = [f"argon {share} + air {1 - share:.2f}" for share in (0.8, 0.85, 0.9)]
    tables = tables_of({"build_up": ["4-16-4e0.02", "4-16-4e0.03", "4-16-4e0.04"], "gas": gases, "gap_mm": [8, 9, 10]})
    (axes,) = next(sweeps.draw(tables)).figure.axes
    drawn = {line.get_label(): line.get_ydata().tolist() for line in axes.lines if line.get_label()[0] != "_"}
    assert drawn == {
        held: tables.sweeps.where(model="iso15099", held=held)["u_value"].tolist()
        for held in set(tables.sweeps["held"])
    }
    assert len(drawn) == 9 and "-18 °C outdoors, 21 °C indoors, tilt 90°" in axes.get_title()
    assert not [line for line in axes.lines if line.get_marker() == "*"]


def test_a_studys_findings_have_its_dew_and_its_shutter():
    shutter = {
        "solids": [{"material": "shutter", "openings_mm": {"top": 4}}, {"thickness_mm": 4}],
        "gaps": [{"width_mm": 60}],
    }
    tables = tables_of(shutter, {"build_up": "4-16-4", "outdoor_humidity_pct": 90, "sky_c": -30})
    said = " ".join(findings(tables))
    assert (
        "shutter is of class 4" in said
        and "Outdoor frost point" in said
        and "sky" not in " ".join(tables.manifest.assumptions)
    )


def test_without_posix_the_1d_studies_run_and_a_simulation_says_why_not(tmp_path):
    hide = "import os, signal, subprocess, sys; sys.modules['fcntl'] = None; del signal.SIGHUP, os.sched_getaffinity"
    (tmp_path / "s.yaml").write_text("cfd: false\nwindows: [{build_up: 4}]")
    for words, code, said in (
        ("run s.yaml --until tables", 0, "cannot be locked"),
        ("window 4-6-4 --cfd", 2, "use WSL"),
    ):
        script = f"{hide}; from workflows.cli import main; sys.exit(main({words.split()}))"
        done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, said in done.stderr) == (code, True), done.stderr

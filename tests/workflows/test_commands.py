import json
import re
import subprocess
import sys

import pytest

from workflows.cli import main
from workflows.run.bundled import load_study
from workflows.tables.kinds import CAVITIES


@pytest.fixture
def ask(capsys):
    def answer(line):
        assert main([*line.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)

    return answer


def test_cavity(ask):
    answer = ask("cavity --rayleigh 1e5 --aspect-ratio 1")
    assert set(CAVITIES.columns) <= set(answer)
    assert answer["nusselt"] == pytest.approx(4.52164, rel=1e-3)
    assert "berkovsky_polevikov_square" in [row["correlation"] for row in answer["correlations"] if row["in_range"]]


def test_window(ask):
    answer = ask("window 4-12-foil-12-4 --outdoor -18 --cfd --resolution draft")
    assert (answer["model"], answer["u_value"]) == ("iso15099", pytest.approx(2.29625, rel=1e-5))
    assert answer["models"]["cfd"]["u_value"] == pytest.approx(2.29625, rel=0.01)
    assert (answer["models"]["en673"]["status"], answer["models"]["en673"]["u_value"]) == ("not-applicable", None)
    assert [float(value) for value in answer["surfaces_c"].split()] == pytest.approx(answer["surface_c"], abs=1e-4)
    assert "transmittance" not in ask("window 4-16-4LE")["optics"]


def test_us_units_in_and_out(ask, capsys):
    answer = ask("window 4-16Ar-4LE --indoor 70F --outdoor 0F")
    assert answer["u_value"] == pytest.approx(1.458, abs=1e-3)  # pywincalc
    assert (answer["coldest_c"], answer["layers"][2]["coating"]) == (
        answer["indoor_surface_c"],
        "face 3, emissivity 0.04",
    )
    line = "window 4-16Ar-4LE --indoor 70F --outdoor -0F --height 3ft --units ip"
    assert main(line.split()) == 0
    text = capsys.readouterr().out
    assert "70 °F indoors, wind 12.3 mph, 3 ft high" in text and "face 3, emissivity 0.04" in text
    assert float(text.split("iso15099")[1].split()[0]) == pytest.approx(1.458 / 5.678, rel=0.01)


def test_ranges_answers_from_the_map_and_never_beyond_it(ask):
    answer = ask("ranges --rayleigh 1e4 --aspect-ratio 10")
    assert answer["map_method"] == "interpolation"
    assert abs(answer["map_nusselt"] - 1.6828) < answer["map_nusselt_uncertainty"] < 0.03  # FreeFem++
    for beyond in (
        "5e6 --aspect-ratio 40",
        "1e4 --aspect-ratio 2",
        "1e4 --aspect-ratio 6 --tilt 50",
        "1e4 --aspect-ratio 40 --prandtl 7",
    ):
        answer = ask(f"ranges --rayleigh {beyond}")
        assert answer["map_nusselt"] is None and answer["map_reason"]
    assert len(ask("ranges 4-16-4-12-4")["cases"]) == 2


@pytest.mark.parametrize(
    ("line", "printed"),
    [
        ("window 4-16Ar-4LE", r"iso15099 +1.460"),  # pywincalc
        ("window 4", r"iso15099 +5.879"),  # pywincalc
        ("window 4 --outdoor-film 25 --indoor-film 8", r"iso15099 +5.917"),  # 1 / (0.04 + 0.004 + 0.125)
        ("window 4 --films iso6946", r"iso15099 +5.747"),  # 1 / (0.04 + 0.004 + 0.13)
        ("window 4-12-4-0.2V-4 --solar 500 --pressure 80kPa", "Gap 2, 0.2 mm, evacuated"),
        ("window 4-16-4 --spacer foam --frame none --humidity 40 --units ip", "Dew point 44.4 °F"),  # 6.9 °C
        ("ranges shutter-60-4", "macgregor_emery .* OUT: Pr 0.7[0-9]* is below 1"),
        ("ranges cavities", "air-gap_mm10-height_m1: Ra [0-9]+, aspect ratio 100"),
        ("list", "ElSherbiny, Raithby and Hollands 1982"),
        ("cavity --gap-mm 6 --height-m 1 --hot-c 9 --cold-c -3", r"(?s)Nu 1.00.*iso15099 +1.000 .* holds"),
    ],
)
def test_text_output(line, printed, capsys):
    assert main(line.split()) == 0
    assert re.search(printed, capsys.readouterr().out)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("cavity --rayleigh -1e4 --aspect-ratio 1", "rayleigh is -10000"),
        ("window 4-16", "gap"),
        ("window 4 --indoor 293", "kelvin"),
        ("ranges", "give a"),
        ("window 4 --indoor 70 --outdoor 0", "Fahrenheit"),
        ("window 4 --outdoor 0 --units ip", "Give 0 its unit"),
        ("cavity --rayleigh 1e5 --aspect-ratio 40 --solver fipy", "laminar flow only"),
        ("window 4-60-4 --cfd --solver fipy", "laminar flow only"),
        ("window 4-6-4 --cfd --solver fipy --model rans", "cannot take model: rans"),
        ("run krool", "krool"),
        ("window 4-16-4LE --solar 500", "sun needs every layer's optics"),
        ("window 4-16-4 --spacer steel", "unknown spacer"),
        ("window 4-16-4 --spacer {conductivity:0.3}", "spacer"),
        ("window 4-16-4 --humidity 0.5", "write 50"),
        ("cavity --gap-mm 6 --height-m 1 --hot-c 9 --cold-c -3 --gas vacuum", "nothing flows"),
    ],
)
def test_bad_input_exits_with_2(line, message, capsys):
    assert main(line.split()) == 2
    assert message in capsys.readouterr().err


def test_init_writes_a_valid_study_and_overwrites_nothing(tmp_path):
    path = tmp_path / "mine.yaml"
    assert main(["init", str(path)]) == 0 and load_study(path).windows
    path.write_text("my work")
    assert main(["init", str(path)]) == 2 and path.read_text() == "my work"


@pytest.mark.parametrize("line", ["window 4-16-4", "ranges 4-16-4", "ranges cavities", "list"])
def test_quick_commands_import_nothing_heavy(line):
    code = f"import sys, workflows.cli as c; c.main({line.split()}); print(*{{m.split('.')[0] for m in sys.modules}})"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.splitlines()[-1]
    assert not {"fipy", "matplotlib", "snakemake", "numba", "scipy", "pandas", "rich"} & set(loaded.split())


def test_the_compiled_solver_does_not_import_fipy():
    code = "import sys, cfd; cfd.solve_cavity(cfd.Cavity(1e3, 1), 'draft'); sys.exit('fipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_whole_window_and_its_fog(ask):
    answer = ask("window 4-16Ar-4LE --spacer warm-edge --frame wood --width 1.2 --humidity 50")
    sill = answer["edges"][0]
    assert answer["u_window"] > max(answer["u_value"], sill["u_frame"]) and sill["psi_default"] == 0.06
    assert answer["fogs"] and 0 < sill["wet_height_mm"] < 63.5 and answer["coldest_c"] < answer["indoor_surface_c"] - 3
    at_onset = ask(f"window 4-16Ar-4LE --spacer warm-edge --humidity 50 --outdoor {answer['fog_outdoor_c']}")
    # The gap's resistance follows the weather a little, which the estimate of the onset leaves out.
    assert at_onset["coldest_c"] == pytest.approx(answer["dew_point_c"], abs=0.5)
    assert ask("window 4-16Ar-4LE")["u_window"] is None


def test_ratings_do_not_follow_the_weather(ask):
    winter, sunny = ask("window 4-16-4"), ask("window 4-16-4 --outdoor 5 --wind 1 --solar 400 --incidence 50")
    assert winter["shgc"] == sunny["shgc"] > winter["solar_transmittance"]
    assert ask("window 4-16-4LE")["shgc"] is None

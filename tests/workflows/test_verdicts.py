"""A verdict is on one quantity, and each of its sentences is true alone."""

import tomllib

import pytest
import yaml

import panebench
from cfd import solve_cavity
from correlations import CATALOGUE
from workflows.cli import main
from workflows.judge.even_gaps import gap_cavities
from workflows.judge.study_tables import build_tables
from workflows.run.bundled import study_from_keys
from workflows.show.report.citing import citable
from workflows.show.topics import answer

window = panebench.window


def judged(**keys):
    """A study's tables, with its gaps simulated but no whole section."""
    study = study_from_keys({"resolution": "draft"} | keys)
    return build_tables(study, {id_: solve_cavity(gap, "draft") for id_, gap in gap_cavities(study).items()}, CATALOGUE)


def test_the_verdict_does_not_move_with_the_way_in():
    keys = {"build_up": "4LE-14Ar-4-14Ar-4LE", "height_m": 0.6, "outdoor_c": 0, "resolution": "draft"}
    plain, simulated, framed = window(**keys), window(**keys, cfd=True), window(**keys, spacer="warm-edge")
    assert {(one.adequacy, one.referee_u_value) for one in (plain, simulated, framed)} == {("holds", plain.map_u_value)}
    # Ends that radiate past the coatings, and panes that are not evenly warm, add heat that no gap model claims.
    coupled = simulated.models.cfd
    assert coupled.centre_pct + coupled.centre_margin_pct < 0 < coupled.ends_pct - coupled.ends_margin_pct


def test_simulated_gaps_estimate_what_the_map_does():
    windows = [{"build_up": "4LE-14Ar-4-14Ar-4LE", "height_m": 0.6, "outdoor_c": 0}]
    row = judged(windows=windows, simulate="gaps").window_errors.one(model="iso15099")
    assert row.referee == "cfd" and row.referee_u_value == pytest.approx(row.map_u_value, rel=2e-3)


def test_a_simulation_decides_what_is_off_the_map_and_then_advises_no_other():
    keys = {"build_up": "4-25-4", "height_m": 0.1, "outdoor_c": 10}
    assert "a simulation could decide" in window(**keys).adequacy_reason
    simulated = window(**keys, cfd=True, resolution="draft")
    assert simulated.referee == "cfd" and simulated.adequacy != "undecided"
    assert "conditions: en673" in simulated.models.en673.adequacy_reason
    in_its_conditions = window("4-25-4", height_m=0.1, conditions="en673", cfd=True, resolution="draft")
    assert in_its_conditions.models.en673.referee == "cfd"


def test_a_model_with_its_own_conditions_says_how_far_it_is_in_these():
    unit = window("4-12-4")
    # pywincalc gives 2.729, which the map confirms; without radiation U is 1.643.
    assert (unit.models.krol.adequacy, unit.models.krol.error_here_pct) == ("holds", pytest.approx(-39.8, abs=1))
    assert unit.error_here_pct == unit.error_pct and 0 < unit.margin_pct < unit.confirmed_to_pct
    said = [line for line in str(unit).splitlines() if "holds" in line and ("Król" in line or "EN 673's" in line)]
    assert len(said) == 2 and all("own conditions" in line and "but at -18 / 21 °C" in line for line in said)


@pytest.mark.parametrize("build_up", ["4-16-4", "4-16Ar-4LE", "4LE-14Ar-4-14Ar-4LE#6"])
def test_en673s_conditions_put_15_k_over_the_gaps(build_up):
    unit = window(build_up, conditions="en673")
    faces, standard = unit.surface_c, unit.models.en673
    assert sum(faces[2::2]) - sum(faces[1:-1:2]) == pytest.approx(15, abs=0.02)
    assert (faces[1] + faces[-2]) / 2 == pytest.approx(283 - 273.15, abs=0.02)
    # The two standards' gas data differ a little.
    assert not standard.own_conditions and standard.error_here_pct == pytest.approx(standard.error_pct, abs=1)
    with pytest.raises(panebench.InputError, match="leave out outdoor_c"):
        window(build_up, conditions="nfrc", outdoor_c=0)


@pytest.mark.parametrize("build_up", ["4", "4-0.2V-4LE"])
def test_without_gas_there_is_nothing_to_judge(build_up):
    unit = window(build_up, tolerance_pct=0.1)
    assert (
        (unit.referee, unit.judged) == (None, "nothing") and "no convection" in str(unit) and "holds" not in str(unit)
    )


@pytest.mark.parametrize(
    ("build_up", "keys"),
    [("4-6-4", {}), ("4-12-4", {"height_m": 2.1}), ("4-8Kr-4LE", {"height_m": 1.48}), ("4-16-4", {"outdoor_c": 21})],
)
def test_tall_gaps_and_still_gas_are_on_the_map(build_up, keys):
    assert window(build_up, **keys).referee == "map"


@pytest.mark.parametrize(
    ("build_up", "sealed"), [("4-12-blind-12-4", [False, False]), ("4-16-4-40-shade", [True, False])]
)
def test_the_map_has_no_answer_for_an_open_gap(build_up, sealed):
    for gaps in (panebench.ranges(build_up).cases, window(build_up).gaps):
        assert [gap.map_nusselt is not None for gap in gaps] == sealed
    assert (window(build_up).judged, window(build_up).confirmed_to_pct) == ("whole section", None)


def test_a_measurement_judges_only_in_its_own_conditions(tmp_path):
    (tmp_path / "box.csv").write_text("id,u_value,uncertainty\nbare,1.25,0.02\nen,1.15,0.02")
    windows = [{"id": "bare", "build_up": "4-16Ar-4LE"}, {"id": "en", "build_up": "4-16Ar-4LE", "conditions": "en673"}]
    tables = judged(cfd=False, windows=windows, references=tmp_path / "box.csv", about="en673")
    assert [row.adequacy for row in tables.references.rows(model="en673")] == ["undecided", "holds"]
    sentences = answer(tables)
    assert "EN 673" in sentences[0] and all("assumed" in one for one in sentences if "against box" in one)


def test_the_headline_says_what_is_out_of_range():
    cavities = [{"rayleigh": [1e3, 1e4], "aspect_ratio": 1.5}]
    assert "all are outside its range" in answer(judged(cfd=False, cavities=cavities))[0]


def test_the_methods_say_what_was_run_and_ids_stay_text():
    windows = [{"id": r"a|b_$x^2$ & \end", "build_up": "4-8-4"}]
    by_map, simulated = (citable(judged(windows=windows, simulate=what)) for what in ("sections", "gaps"))
    assert "interpolated" in by_map.methods and "Boussinesq" not in by_map.methods + by_map.bibtex
    assert "1 simulation at draft resolution" in simulated.methods and "@misc{celik2008," in simulated.bibtex
    assert r"a\textbar{}b\_\$x\textasciicircum{}2\$ \& \textbackslash{}end & ISO 15099" in by_map.latex
    assert r"| a\|b\_\$x^2\$ \& \\end | ISO 15099 |" in by_map.markdown


def test_one_version(root, capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    stated = tomllib.loads((root / "pyproject.toml").read_text())["project"]["version"]
    cited = yaml.safe_load((root / "CITATION.cff").read_text())["version"]
    assert capsys.readouterr().out.split()[1] == panebench.__version__ == cited == stated


def test_a_model_that_holds_in_its_own_conditions_says_if_its_error_here_is_unknown():
    (sentence,) = (line for line in str(window("4-100-4")).splitlines() if "EN 673's gap model holds" in line)
    assert "its error at -18 / 21 °C is unknown" in sentence

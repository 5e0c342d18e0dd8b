"""The rule that says whether a model is good enough, and each of its three referees."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import panebench
from cfd import Cavity, Evidence, solve_cavity, solve_window
from correlations import CATALOGUE
from workflows.judge.adequacy import Referee
from workflows.judge.study_tables import build_tables
from workflows.run.bundled import study_from_keys
from workflows.run.jobs import study_jobs


@given(st.floats(-30, 30), st.floats(0, 10), st.floats(0.1, 20))
def test_a_decision_is_true_wherever_in_the_margin_the_truth_lies(error, margin, tolerance):
    adequacy = Referee.given(100, margin).judge(100 + error, tolerance).adequacy
    distances = [abs(error - margin * step / 50) for step in range(-50, 51)]
    if adequacy == "holds":
        assert max(distances) <= tolerance + 1e-9
    if adequacy == "fails":
        assert min(distances) > tolerance - 1e-9
    if adequacy == "undecided":
        assert min(distances) - margin / 50 - 1e-9 <= tolerance <= max(distances) + 1e-9
        assert Referee.given(100, 2 * margin).judge(100 + error, tolerance).adequacy == "undecided"


@pytest.mark.parametrize(
    ("referee", "remedy"),
    [
        (Referee.of("cfd", 100, 4, 0.5, Evidence.VALIDATED), "a finer run"),
        (Referee.of("map", 100, 4, 0.5, Evidence.VALIDATED), "a simulation"),
        (Referee.of("cfd", 100, 0.1, 4, Evidence.VALIDATED), "a measurement"),
        (Referee.of("cfd", 100, 0.1, 1, Evidence.LIMITED), "a 3-D simulation"),
        (Referee.of("cfd", 100, 0.1, None, Evidence.UNTESTED), "untested"),
        (Referee.given(100, None), "no uncertainty"),
        (Referee.given(100, 1).absent(True, "Ra is outside the map"), "outside the map; a simulation"),
    ],
)
def test_undecided_says_what_would_decide_it(referee, remedy):
    judgement = referee.judge(102, 5)
    assert judgement.adequacy == "undecided" and remedy in judgement.adequacy_reason[0]


def tables_of(**keys):
    study = study_from_keys({"resolution": "draft"} | keys)
    results = {
        id_: (solve_cavity if isinstance(job.case, Cavity) else solve_window)(job.case, "draft")
        for id_, job in study_jobs(study).items()
    }
    return build_tables(study, results, CATALOGUE)


def test_each_model_is_judged_in_its_own_conditions():
    tables = tables_of(windows=[{"id": "a", "build_up": "4-8-4", "height_m": 0.5}])
    iso, en, _ = tables.window_errors.rows()
    # Still air conducts, by every model.
    assert [(row.referee, row.adequacy) for row in (iso, en)] == [("map", "holds")] * 2
    assert (
        iso.referee_error_pct == pytest.approx(iso.error_pct, abs=iso.margin_pct) and en.verdict == "other-conditions"
    )
    assert abs(en.referee_error_pct) < 0.5 < abs(en.error_pct)


def test_the_map_judges_cavities_that_it_describes_and_no_others():
    cavities = [{"id": lids, "rayleigh": 1e4, "aspect_ratio": 10, "lids": lids} for lids in ("adiabatic", "linear")]
    adiabatic, linear = tables_of(cfd=False, cavities=cavities).errors.rows(correlation="en673")
    assert adiabatic.referee_nusselt == pytest.approx(1.6828, rel=0.01)  # FreeFem++
    assert (adiabatic.adequacy, adiabatic.error_pct, linear.adequacy) == ("fails", None, "undecided")


@pytest.mark.parametrize("order", [("adiabatic", "linear"), ("linear", "adiabatic")])
def test_a_reference_meets_every_cavity_that_it_could_mean(order, tmp_path):
    (tmp_path / "r.csv").write_text("id,rayleigh,aspect_ratio,nusselt,lids\nany,1e4,10,1.576,\nrig,1e4,10,1.576,linear")
    cavities = [{"id": lids, "rayleigh": 1e4, "aspect_ratio": 10, "lids": lids} for lids in order]
    rows = tables_of(cavities=cavities, references=tmp_path / "r.csv").references.rows(model="cfd")
    # FreeFem++ gives 1.6828 and 1.576.
    assert {(row.id, row.case): row.error_pct for row in rows} == pytest.approx(
        {("any", "adiabatic"): 6.8, ("any", "linear"): 0, ("rig", "linear"): 0}, abs=0.5
    )


def test_a_measured_u_is_a_referee_without_any_simulation(tmp_path):
    (tmp_path / "box.csv").write_text("id,u_value,uncertainty\na,2.70,0.05\na,3.1,0.05\na,2.8,0.1\na,2.72,")
    tables = tables_of(cfd=False, windows=[{"id": "a", "build_up": "4-16-4"}], references=tmp_path / "box.csv")
    rows = tables.references.rows(model="iso15099")  # pywincalc: 2.722
    assert [row.adequacy for row in rows] == ["holds", "fails", "undecided", "undecided"]


def test_the_tolerance_moves_the_verdict():
    answers = [panebench.window("4-16Ar-4LE", tolerance_pct=tolerance).models.en673 for tolerance in (1, 6, 15)]
    assert [answer.adequacy for answer in answers] == ["fails", "undecided", "holds"]
    assert answers[0].error_pct == pytest.approx(100 * (answers[0].u_value / answers[0].map_u_value - 1))


@pytest.mark.parametrize(
    ("cavity", "evidence"),
    [
        (Cavity(6e4, 40, model="2d"), "validated"),
        (Cavity(6e4, 40, model="launder-sharma"), "validated"),
        (Cavity(6e4, 40, model="jones-launder"), "untested"),
        (Cavity(5e5, 10, model="laminar"), "untested"),
        (Cavity(1e4, 10, model="laminar"), "validated"),
        (Cavity(2e4, 20, model="2d"), "model-limited"),
        (Cavity(2e4, 16, model="3d", span=1), "untested"),
        (Cavity(1e4, 5, prandtl=7), "untested"),
        # It matches other 2-D codes, but its real flow is 3-D.
        (Cavity(1e5, 1, tilt_deg=0), "model-limited"),
    ],
    ids=str,
)
def test_a_simulation_has_only_the_evidence_that_its_own_model_earned(cavity, evidence):
    result = solve_cavity(cavity, "draft")
    assert result.evidence == evidence and (evidence != "untested" or result.model_error_pct is None)

"""Uncertain inputs, panes that bulge and measurements, as a user meets them."""

import re
from pathlib import Path
from shutil import copytree

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import truncnorm

import panebench
from correlations import CATALOGUE, solve_windows
from glazing import Gap, Gas, Solid, Window
from workflows.judge import bows
from workflows.judge.study_tables import build_tables
from workflows.run.bundled import load_study
from workflows.run.jobs import study_jobs

ROOT = Path(__file__).parents[2]
ALL = {
    "gap_mm": 0.5,
    "thickness_mm": 0.2,
    "emissivity": 0.01,
    "fill_pct": 5,
    "outdoor_c": 1,
    "indoor_c": 1,
    "wind_m_s": 1,
}


def double(gap_mm=16, thickness_mm=4, emissivity=0.04, fill_pct=90, outdoor_c=-18, indoor_c=21, wind_m_s=5.5):
    solids = Solid(thickness_mm / 1e3), Solid(4e-3, emissivity=(emissivity, 0.84))
    gap = Gap(gap_mm / 1e3, Gas.of({"argon": fill_pct / 100, "air": 1 - fill_pct / 100}))
    return Window(solids, (gap,), outdoor=outdoor_c + 273.15, indoor=indoor_c + 273.15, wind=wind_m_s)


STATED = dict(zip(ALL, double.__defaults__, strict=True))


def tables_of(folder, text, **files):
    for name, content in {"s.yaml": text, **{f"{name}.csv": rows for name, rows in files.items()}}.items():
        (folder / name).write_text(content, encoding="utf-8")
    return build_tables(load_study(folder / "s.yaml"), {}, CATALOGUE)


@pytest.mark.parametrize("gap_mm", [8, 12, 16])
def test_each_sensitivity_is_that_of_lbnls_engine(root, monkeypatch, gap_mm):
    pytest.importorskip("pywincalc")
    monkeypatch.syspath_prepend(root)
    from benchmarks.stacks import by_pywincalc

    answer, stated = panebench.window(f"4-{gap_mm}Ar-4LE", uncertainty=ALL), STATED | {"gap_mm": gap_mm}
    rows = [row for row in answer.budget if row.place != "solid 2"]
    moved = [stated | {row.input: stated[row.input] + sign * row.half_width} for row in rows for sign in (-1, 1)]
    middle, *ends = by_pywincalc([double(**keys) for keys in (stated, *moved)])
    for row, low, high in zip(rows, ends[::2], ends[1::2], strict=True):
        theirs = 100 * np.array([low - middle, high - middle, (high - low) / 2]) / middle
        assert [row.change_down_pct, row.change_up_pct, row.change_pct] == pytest.approx(theirs, abs=0.2), row.input
    assert len(answer.budget) == 8 and sum(row.share_pct for row in answer.budget) == pytest.approx(100)


def test_films_in_series_have_the_exact_sensitivity():
    films = {"outdoor_film_w_m2k": 20, "indoor_film_w_m2k": 8}
    answer = panebench.window("4", **films, uncertainty={"indoor_film_pct": 1, "outdoor_film_pct": 2})
    exact = [answer.u_value / 8, 2 * answer.u_value / 20]
    assert [row.change_pct for row in answer.budget] == pytest.approx(exact, rel=1e-3)
    assert answer.u_value_input_uncertainty == pytest.approx(answer.u_value * np.hypot(*exact) / 100, rel=1e-3)
    assert answer.propagation == "linear"


@pytest.mark.parametrize(
    ("build_up", "stated", "half_widths"),
    [
        ("4-16Ar-4e0.02", {"emissivity": 0.02}, {"emissivity": 0.03}),
        ("4-16Ar98-4LE", {"fill_pct": 98}, {"fill_pct": 5, "thickness_mm": 0.01}),
        ("4-12Ar-4LE", {"gap_mm": 12}, {"gap_mm": 0.5}),
    ],
)
def test_near_a_bound_or_a_kink_the_interval_is_that_of_plain_sampling(build_up, stated, half_widths):
    stated, bounds = STATED | stated, {"emissivity": (0, 1), "fill_pct": (0, 100)}
    draws = {}
    for seed, (name, half_width) in enumerate(half_widths.items()):
        ends = (np.array(bounds.get(name, (0, 99))) - stated[name]) / (deviation := half_width / 1.96)
        draws[name] = truncnorm.rvs(*ends, stated[name], deviation, 6000, random_state=seed).tolist()
    windows = [double(**stated | dict(zip(draws, row, strict=True))) for row in zip(*draws.values(), strict=True)]
    sampled, answer = solve_windows(windows).u_value, panebench.window(build_up, uncertainty=half_widths)
    width = np.quantile(abs(sampled - answer.u_value), 0.95)
    assert answer.propagation == "monte-carlo" and answer.u_value_input_uncertainty == pytest.approx(width, rel=0.08)
    ends = [answer.u_value_input_low, answer.u_value_input_high]
    assert ends == pytest.approx(np.quantile(sampled, [0.025, 0.975]), abs=0.08 * width)


@settings(max_examples=20)
@given(
    st.sampled_from(["4", "4-12Ar-4LE", "4-12-foil-12-4", "4-0.2V-4LE", "4-12-blind-12-4", "shade-40-4-16-4LE#6"]),
    st.fixed_dictionaries(
        {"outdoor_c": st.integers(-25, 35)},
        optional={
            "sealed_at_c": st.just(25),
            "sky_c": st.just("clear"),
            "films": st.sampled_from(["iso6946", "smirnov"]),
            "pressure_pa": st.just("90kPa"),
            "tilt_deg": st.just(30),
        },
    ),
)
def test_uncertain_inputs_change_nothing_else(build_up, keys):
    plain, uncertain = panebench.window(build_up, **keys), panebench.window(build_up, **keys, uncertainty="typical")
    for one, other in zip((plain, *plain.models.values()), (uncertain, *uncertain.models.values()), strict=True):
        assert (one.u_value, one.adequacy, one.margin_pct) == (other.u_value, other.adequacy, other.margin_pct)
        assert one.u_value_input_uncertainty is None and not one.budget
        assert other.status != "ok" or 0 <= other.u_value_input_uncertainty < 0.15 * other.u_value


def test_a_table_a_study_and_python_give_one_answer(tmp_path):
    rows = (
        'id,build_up,sealed_at_c,uncertainty\na,3LE-8Ar-3-8Ar-3LE,20,\nb,4-12Ar-4LE,,"{gap_mm: 0.5}"\nc,4-16-4,,none\n'
    )
    windows = tables_of(tmp_path, "cfd: false\nuncertainty: typical\nwindows: w.csv\n", w=rows).windows
    first, second, third = windows.rows(model="iso15099")
    alone = panebench.window("3LE-8Ar-3-8Ar-3LE", sealed_at_c=20, uncertainty="typical")
    assert (first.u_value, first.u_value_input_uncertainty) == pytest.approx(
        (alone.u_value, alone.u_value_input_uncertainty)
    )
    kinked = panebench.window("4-12Ar-4LE", uncertainty={"gap_mm": "0.5 mm"})
    assert second.u_value_input_uncertainty == pytest.approx(kinked.u_value_input_uncertainty, rel=1e-4)
    assert third.u_value_input_uncertainty is None and third.centre_surface_c is None


def test_a_half_width_is_a_difference():
    budget = panebench.window("4", uncertainty="{outdoor_c: 9F, indoor_c: ±2 K}").budget
    assert {row.input: row.half_width for row in budget} == pytest.approx({"outdoor_c": 5, "indoor_c": 2})
    assert "emissivity has no effect" in " ".join(panebench.window("4", uncertainty={"emissivity": 0.01}).assumptions)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"uncertainty": {"gap_mm": -1}}, "uncertainty: gap_mm: .* at least 0"),
        ({"uncertainty": {"emisivity": 0.01}}, "uncertainty: unknown key 'emisivity'; did you mean 'emissivity'"),
        ({"uncertainty": 5}, "uncertainty: .* typical"),
        ({"sealed_at_c": 293.15}, "sealed_at_c: .* kelvin"),
        ({"sealed_at_pa": 1013}, "sealed_at_pa: .* 1013hPa"),
        ({"sealed_at_c": 20, "pressure_pa": 92}, "pressure_pa"),
        ({"sealed_at_pa": "55kPa", "height_m": 2, "width_m": 2}, "the panes of gap 1 touch"),
    ],
)
def test_a_bad_value_names_its_key(keys, message):
    with pytest.raises(panebench.InputError, match=message):
        panebench.window("4-16-4", **keys)


def test_the_centre_of_a_hollow_unit_fogs_first_and_a_large_deflection_is_doubted():
    unit = panebench.window("3-10Ar-3LE", sealed_at_pa="88kPa", height_m=1.5, width_m=1.5)
    assert unit.gaps[0].centre_width_mm < unit.gaps[0].mean_width_mm < 10
    assert unit.coldest_c == unit.centre_surface_c < unit.indoor_surface_c
    assert unit.adequacy == "undecided" and "over a third" in unit.adequacy_reason
    swollen = panebench.window("3-20-3", sealed_at_c=20, pressure_pa="75kPa", height_m=2, width_m=2)
    assert any("more than its thickness" in warning for warning in swollen.warnings) and not unit.warnings


def test_the_map_and_the_simulations_take_the_mean_widths(tmp_path):
    keys = {"sealed_at_c": 20, "solar_w_m2": 700}
    lit, dark = panebench.window("4-12-4", **keys), panebench.window("4-12-4", sealed_at_c=20)
    gap = dark.gaps[0]
    flat = panebench.window("4-12-4", gap_mm=gap.mean_width_mm, pressure_pa=gap.pressure_pa)
    assert (dark.u_value, dark.map_u_value) == pytest.approx((flat.u_value, flat.map_u_value), rel=1e-4)
    assert dark.margin_pct > flat.margin_pct and lit.u_value == dark.u_value
    (tmp_path / "s.yaml").write_text(f"windows: [{ {'build_up': '4-12-4', **keys} }]")
    (job,) = study_jobs(load_study(tmp_path / "s.yaml")).values()
    widths = [1e3 * section.window.gaps[0].width for section in (job.case, job.case.in_the_dark())]
    assert widths == pytest.approx([lit.gaps[0].mean_width_mm, gap.mean_width_mm], abs=1e-4) and widths[0] > widths[1]


def test_the_margin_allows_the_largest_error_that_a_bow_gave():
    rows = pd.read_csv(ROOT / "results" / "reference" / "bowed" / "bows.csv")
    per_bow = (rows.error_pct.abs() + rows.error_uncertainty_pct) / rows.bow.abs()
    for flows, pair in zip((rows.rayleigh < 5700, True), bows.ERROR_PER_BOW, strict=True):
        for side, stated in zip((rows.bow < 0, rows.bow > 0), pair, strict=True):
            assert per_bow[side & flows].max() <= stated <= 1.03 * per_bow[side & flows].max() + 0.1


def test_each_explanation_gives_the_measured_u(tmp_path):
    study = "cfd: false\nreferences: m.csv\nuncertainty: typical\nwindows: [{id: a, build_up: 4-16Ar-4LE}]\n"
    measured = "id,u_value,uncertainty\na,1.62,2%\na,1.48,2%\na,1.62,\na,9,1%\n"
    tables = tables_of(tmp_path, study, m=measured)
    far, near, unstated, absurd = tables.references.rows(model="iso15099")
    assert [row.explained for row in (far, near, unstated, absurd)] == [False, True, None, False]
    assert absurd.explanation == "no single input" and "states no uncertainty" in unstated.explanation
    assert all(row.explained is None for row in tables.references.rows(model="en673"))
    stated = panebench.window("4-16Ar-4LE", uncertainty="typical")
    parts = (
        2 * 1.48 / stated.referee_u_value,
        100 * stated.u_value_input_uncertainty / stated.u_value,
        stated.margin_pct,
    )
    assert near.joint_uncertainty_pct == pytest.approx(np.linalg.norm(parts))
    fill, emissivity = (re.search(rf"{name} of ([\d.]+)", far.explanation)[1] for name in ("fill", "emissivity"))
    for build_up in (f"4-16Ar{fill}-4LE", f"4-16Ar-4e{emissivity}"):
        assert panebench.window(build_up).referee_u_value == pytest.approx(1.62, rel=0.005)


def test_the_manuals_measurement(tmp_path):
    folder = copytree(ROOT / "examples" / "measurement", tmp_path / "m")
    results = panebench.run(folder / "study.yaml", tmp_path / "results", cores=1)
    page = " ".join((ROOT / "docs" / "real-units.md").read_text("utf-8").split())
    assert all(sentence in page for sentence in results.answer[:2])
    labels = [label.get_text() for label in results.figures["budget"].axes[0].get_yticklabels()]
    assert labels[:3] == ["model's error", "referee's margin", "all inputs together"] and "fill of gap 1" in labels

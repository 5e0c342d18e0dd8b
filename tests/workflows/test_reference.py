"""The committed results: that they meet their targets, still open, and equal a new run."""

import math
import shutil
from dataclasses import asdict, replace
from pathlib import Path

import pandas as pd
import pytest

from cfd import Cavity, solve_cavity, solve_window
from cfd.evidence import left_out
from cfd.evidence.gaps import assess
from cfd.solvers.planning import Physics, Plan
from cfd.solvers.selection import is_three_dimensional
from correlations import CATALOGUE
from panebench import window
from workflows.judge.study_tables import build_tables
from workflows.run import bundled
from workflows.run.jobs import study_jobs
from workflows.run.steps.drawing import publish
from workflows.tables import csv_files
from workflows.tables.kinds import TABLES

REFERENCE = Path(__file__).parents[2] / "results" / "reference"
COMPARED = {"cavities": "nusselt", "windows": "u_value", "claims": "computed"}
COMPARED |= {"sections": "l2d_w_mk", "seasons": "heat_loss_kwh_m2"}


def read_table(path):
    return csv_files.read_table(path, TABLES[path.stem]).rows()


def plan_of(row):
    return Plan(Physics(row.rayleigh, row.prandtl, row.tilt_deg), row.aspect_ratio)


def test_benchmarks_are_met_and_allow_only_for_printed_rounding():
    rows = read_table(REFERENCE / "benchmarks" / "benchmarks.csv")
    assert all(row.within_tolerance for row in rows)
    assert len({(row.id, row.quantity) for row in rows}) == len(rows)
    for case in bundled.load_study(bundled.files()["benchmarks"]).cavities:
        for item in case.published:
            assert item.precision <= 0.5001 * 10.0 ** -len(f"{item.value:g}".partition(".")[2]), case.id
    cavities = read_table(REFERENCE / "benchmarks" / "cavities.csv")
    assert all(row.nusselt_uncertainty < 0.005 * row.nusselt for row in cavities if row.cells == 1)


def pairs():
    """Each 2-D result of the study `two-d`, its distance from the 3-D one, and their joint uncertainty, in per cent."""
    rows = {row.id: row for row in read_table(REFERENCE / "two-d" / "cavities.csv")}
    for id_, two_d in rows.items():
        if id_.endswith("-2d"):
            resolved = rows[id_.removesuffix("2d") + "3d"]
            margin = math.hypot(two_d.nusselt_uncertainty, resolved.nusselt_uncertainty)
            yield two_d, 100 * abs(resolved.nusselt / two_d.nusselt - 1), 100 * margin / two_d.nusselt


def test_stated_model_errors_cover_the_distance_from_3d_flow():
    checked = 0
    for two_d, distance, margin in pairs():
        stated = assess(plan_of(two_d), turbulent=two_d.regime == "turbulent").model_error_pct
        if stated is not None:
            checked += 1
            assert distance <= stated + margin, two_d.id
    assert checked > 15


def test_auto_takes_3d_wherever_a_gap_is_over_2_per_cent_off_in_2d():
    for two_d, distance, margin in pairs():
        plan = Plan(Physics(two_d.rayleigh, two_d.prandtl, two_d.tilt_deg), two_d.aspect_ratio)
        assert is_three_dimensional(plan) or distance <= max(2, margin) or two_d.aspect_ratio < 5, two_d.id


@pytest.mark.parametrize(
    ("study", "ids"),
    [
        ("benchmarks", ["square-1e5", "tall-10-linear", "radiating-1e4-e0.8"]),
        ("cavities", ["air-gap_mm10-height_m1", "argon-gap_mm12-height_m0.5"]),
        ("turbulence", ["tall-ra90000"]),
        ("map", ["ra2500-a7", "ra5500-a25", "ra5000-a25-tilt_deg145"]),
        ("windows", ["narrow-foil"]),
        ("krol", ["printed-foil-spacing_mm16"]),
        ("edges", ["triple-foam"]),
    ],
)
def test_a_sample_of_the_committed_tables_is_what_the_code_gives(study, ids):
    whole = bundled.load_study(bundled.files()[study])
    kinds = {kind: tuple(case for case in getattr(whole, kind) if case.id in ids) for kind in ("cavities", "windows")}
    sample = replace(whole, paper=None, map=False, **kinds)
    results = {
        id_: (solve_cavity if isinstance(job.case, Cavity) else solve_window)(replace(job.case, solver="compiled"))
        for id_, job in study_jobs(sample).items()
    }
    assert sorted(results) == sorted(ids)
    tables, checked = build_tables(sample, results, CATALOGUE), 0
    for table, column in (("cavities", "nusselt"), ("windows", "u_value"), ("edges", "psi")):
        for new in map(asdict, getattr(tables, table).rows()):
            key, checked = [name for name in ("id", "model", "edge") if name in new], checked + 1
            (old,) = (
                row
                for row in map(asdict, read_table(REFERENCE / study / f"{table}.csv"))
                if all(row[k] == new[k] for k in key)
            )
            assert (new["status"], new["evidence"]) == (old["status"], old["evidence"])
            allowed = old[f"{column}_uncertainty"] or 0
            assert new.get(column) == (old[column] and pytest.approx(old[column], abs=allowed, rel=1e-5))
    assert checked >= len(ids)


def test_results_in_format_1_still_open(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "stored")
    publish(folder)
    assert {"nusselt.png", "fields.png", "window-fields.png"} <= {path.name for path in (folder / "figures").iterdir()}
    assert "2.2449" in (folder / "report.html").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in bundled.names() if name != "map"])
def test_a_new_run_equals_the_committed_tables(name, tmp_path_factory, panebench):
    folder = tmp_path_factory.getbasetemp()
    assert panebench(folder, "run", name, "--cores", "1", "--until", "tables").returncode == 0
    for table, column in COMPARED.items():
        if (path := REFERENCE / name / f"{table}.csv").is_file():
            tables = (map(asdict, read_table(file)) for file in (path, folder / "results" / name / path.name))
            for old, new in zip(*tables, strict=True):
                assert [new.get(key) for key in ("id", "status", "verdict")] == [
                    old.get(key) for key in ("id", "status", "verdict")
                ]
                # Chaotic flow differs between processors, so each side's uncertainty is allowed.
                allowed = math.hypot(*(row.get(f"{column}_uncertainty") or 0 for row in (old, new)))
                expected = pytest.approx(old[column] or 0, abs=allowed + 1e-6, rel=0.05 if table == "claims" else 1e-5)
                assert (new[column] or 0) == expected


def test_each_part_of_the_margin_is_the_largest_that_was_measured():
    rows = pd.read_csv(REFERENCE / "left-out" / "margin.csv")
    has_rolls, thin = rows.case.str.contains("rolls"), rows.rayleigh >= left_out.THIN_LAYERS_RAYLEIGH
    weak = rows.rayleigh <= left_out.WEAK_ROLLS_RAYLEIGH
    for part, where, stated in (
        ("side walls", ~thin, left_out.SIDE_WALLS[0]),
        ("side walls", thin, left_out.SIDE_WALLS[1]),
        ("properties", ~has_rolls, left_out.PROPERTIES[0]),
        ("properties", has_rolls, left_out.PROPERTIES[1]),
        ("glass", weak, left_out.ROLLS_ON_GLASS[0]),
        ("glass", ~weak, left_out.ROLLS_ON_GLASS[1]),
        ("foil", True, left_out.ROLLS_ON_FOIL),
        ("glass in time", True, left_out.EDDIES_ON_GLASS),
        ("foil in time", True, left_out.EDDIES_ON_FOIL),
    ):
        largest = rows.bound[(rows.part == part) & where].max()
        assert largest <= stated <= 1.03 * largest + 0.1, part


def test_the_margin_follows_a_windows_width_and_its_panes():
    wide, narrow = (window("4-16Ar-4LE", width_m=width).margin_pct for width in (2, 0.15))
    glass, foil = (window(f"4-20-{middle}-20-4", tilt_deg=30).margin_pct for middle in ("4", "foil"))
    assert narrow > 1.3 * wide and foil > 1.3 * glass


def test_no_further_validated_case_is_missed_by_every_laboratory():
    """A regression test, and no validation: some margins were widened on these very cases."""
    rows = pd.read_csv(REFERENCE / "three-d" / "benchmarks.csv").query("quantity == 'nusselt'")
    cavities = pd.read_csv(REFERENCE / "three-d" / "cavities.csv").set_index("id")
    explained = rows.groupby("id").explained.any()
    missed = [id_ for id_, met in explained.items() if not met and cavities.evidence[id_] == "validated"]
    # docs/verification.md reports these two as misses.
    assert len(explained) >= 30 and missed == ["one-cell-ra3500-a20", "one-cell-ra5000-a20"]


@pytest.mark.parametrize("study", ["three-d", "map"])
def test_the_committed_model_errors_are_those_of_todays_rule(study):
    for row in read_table(REFERENCE / study / "cavities.csv"):
        if row.status == "ok":
            plan = replace(plan_of(row), has_sides=row.id.startswith("betts"))
            span = 1e3 * (row.model == "3d")
            # No column says that a flow is nearly steady.
            allowed = [assess(plan, span=span, calm=calm) for calm in (row.steady, True)]
            assert (row.evidence, row.model_error_pct) in allowed, row.id


def test_the_readmes_headline_is_the_committed_maps(root):
    rows = pd.read_csv(REFERENCE / "map" / "map_units.csv").query("id == '4-16Ar-4LE'")
    readme = (root / "README.md").read_text(encoding="utf-8").replace("−", "-")
    assert rows.adequacy.tolist() == ["holds", "undecided"]
    assert all(f"{row.u_error_pct:+.1f} ± {row.margin_pct:.1f} %" in readme for row in rows.itertuples())
    answer = str(window("4-16Ar-4LE"))
    excerpt = readme.split("$ panebench window 4-16Ar-4LE\n")[1].split("```")[0]
    assert all(line in answer for line in excerpt.splitlines())

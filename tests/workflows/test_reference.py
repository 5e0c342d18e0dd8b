"""The committed results: that they meet their targets, still open, and equal a new run."""

import math
import shutil
from pathlib import Path

import pytest

from cfd import Cavity, solve_cavity
from workflows.map import lookup
from workflows.map.interpolation import interpolate
from workflows.report.publish import publish
from workflows.studies import bundled
from workflows.tables.csv_files import read_table

REFERENCE = Path(__file__).parents[2] / "results" / "reference"


def test_benchmarks_are_met_with_honest_uncertainties():
    rows = read_table(REFERENCE / "benchmarks" / "benchmarks.csv")
    assert all(row["within_tolerance"] for row in rows)
    covered = [row["covered"] for row in rows if row["quantity"] == "nusselt"]
    assert sum(covered) >= 0.9 * len(covered)
    cavities = read_table(REFERENCE / "benchmarks" / "cavities.csv")
    assert all(row["nusselt_uncertainty"] < 0.005 * row["nusselt"] for row in cavities if row["cells"] == 1)


@pytest.mark.parametrize("study", ["turbulence", "map"])
def test_stated_model_errors_cover_the_distance_from_measurements(study):
    from correlations import CATALOGUE
    from workflows.compare.evidence import cavity_evidence

    rows = [
        r for r in read_table(REFERENCE / study / "cavities.csv") if r["aspect_ratio"] >= 40 and r["tilt_deg"] == 90
    ]
    for row in (
        row for row in rows if 7.5e3 < row["rayleigh"] <= 1e6 and (row["rayleigh"] > 1.2e4 or row["aspect_ratio"] > 40)
    ):
        stated = cavity_evidence(
            row["rayleigh"], row["aspect_ratio"], 0.71, 90, row["regime"] == "turbulent"
        ).model_error_pct
        if stated is None:
            continue  # untested, so nothing is claimed
        measured = CATALOGUE["wright"](row["rayleigh"])
        assert abs(row["nusselt"] - measured) - row["nusselt_uncertainty"] <= stated / 100 * row["nusselt"], row["id"]


def test_the_shipped_map_is_the_committed_one():
    assert lookup.SHIPPED.read_bytes() == (REFERENCE / "map" / "map.csv").read_bytes()


@pytest.mark.parametrize("id_", ["ra1000-a5", "ra3200-a85", "ra60000-a7", "ra9500-a20", "ra70000-a60"])
def test_the_map_is_not_stale(id_):
    point = next(row for row in lookup.shipped_points() if row["id"] == id_)
    solved = solve_cavity(Cavity(point["rayleigh"], point["aspect_ratio"]))
    assert solved.regime == point["regime"]
    assert solved.nusselt == pytest.approx(point["nusselt"], abs=point["nusselt_uncertainty"])


def test_interpolation_is_exact_for_a_power_law_and_stops_at_the_hull():
    points = [
        {"rayleigh": r, "aspect_ratio": a, "nusselt": 1 + r**0.7 / a} for r in (1e2, 1e3, 1e4) for a in (5, 20, 80)
    ]
    assert interpolate(points, 2345, 33).nusselt == pytest.approx(1 + 2345**0.7 / 33)
    assert interpolate(points, 2345, 81) is None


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
    for table, column in (("cavities", "nusselt"), ("windows", "u_value"), ("claims", "computed")):
        if (path := REFERENCE / name / f"{table}.csv").is_file():
            for old, new in zip(read_table(path), read_table(folder / "results" / name / path.name), strict=True):
                assert [new.get(key) for key in ("id", "status", "verdict")] == [
                    old.get(key) for key in ("id", "status", "verdict")
                ]
                # Chaotic flow differs between processors, so each side's uncertainty is allowed.
                allowed = math.hypot(*(row[f"{column}_uncertainty"] or 0 for row in (old, new)))
                assert new[column] == pytest.approx(
                    old[column], abs=allowed + 1e-6, rel=0.05 if table == "claims" else 1e-5
                )

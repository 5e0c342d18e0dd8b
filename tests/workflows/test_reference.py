"""The committed results: that they meet their targets, still open, and equal a new run."""

import math
import shutil
from pathlib import Path

import pytest

from cfd import Cavity, solve_cavity
from cfd.solvers.planning import Physics, Plan
from cfd.solvers.selection import is_three_dimensional
from workflows.compare.cavities import GROUPS
from workflows.compare.evidence import cavity_evidence
from workflows.map import lookup
from workflows.map.interpolation import interpolate
from workflows.report.publish import publish
from workflows.studies import bundled
from workflows.tables.csv_files import read_table

REFERENCE = Path(__file__).parents[2] / "results" / "reference"


def test_benchmarks_are_met_and_allow_only_for_printed_rounding():
    rows = read_table(REFERENCE / "benchmarks" / "benchmarks.csv")
    assert all(row["within_tolerance"] for row in rows)
    assert len({(row["id"], row["quantity"]) for row in rows}) == len(rows)
    for case in bundled.load_study(bundled.files()["benchmarks"]).cavities:
        for item in case.published:
            assert item.precision <= 0.5001 * 10.0 ** -len(f"{item.value:g}".partition(".")[2]), case.id
    cavities = read_table(REFERENCE / "benchmarks" / "cavities.csv")
    assert all(row["nusselt_uncertainty"] < 0.005 * row["nusselt"] for row in cavities if row["cells"] == 1)


def pairs():
    """Each 2-D result of the study `two-d`, its distance from the 3-D one, and their joint uncertainty, in per cent."""
    rows = {row["id"]: row for row in read_table(REFERENCE / "two-d" / "cavities.csv")}
    for id_, flat in rows.items():
        if id_.endswith("-2d"):
            resolved = rows[id_.removesuffix("2d") + "3d"]
            margin = math.hypot(flat["nusselt_uncertainty"], resolved["nusselt_uncertainty"])
            yield flat, 100 * abs(resolved["nusselt"] / flat["nusselt"] - 1), 100 * margin / flat["nusselt"]


def test_stated_model_errors_cover_the_distance_from_3d_flow():
    checked = 0
    for flat, distance, margin in pairs():
        stated = cavity_evidence(*(flat[name] for name in GROUPS), flat["regime"] == "turbulent").model_error_pct
        if stated is not None:
            checked += 1
            assert distance <= stated + margin, flat["id"]
    assert checked > 15


def test_auto_takes_3d_wherever_a_gap_is_over_2_per_cent_off_in_2d():
    for flat, distance, margin in pairs():
        plan = Plan(Physics(flat["rayleigh"], flat["prandtl"], flat["tilt_deg"]), flat["aspect_ratio"])
        assert is_three_dimensional(plan) or distance <= max(2, margin) or flat["aspect_ratio"] < 5, flat["id"]


def test_the_shipped_map_is_the_committed_one():
    assert lookup.SHIPPED.read_bytes() == (REFERENCE / "map" / "map.csv").read_bytes()


@pytest.mark.parametrize("id_", ["ra1000-a5", "ra3200-a85", "ra60000-a7", "ra9500-a20", "ra70000-a60"])
def test_the_map_is_not_stale(id_):
    point = next(row for row in lookup.shipped_points() if row["id"] == id_)
    solved = solve_cavity(Cavity(point["rayleigh"], point["aspect_ratio"], model="2d"))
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

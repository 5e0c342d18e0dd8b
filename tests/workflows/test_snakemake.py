"""The habits of Snakemake's users, and the surroundings that a cluster brings."""

import errno
import fcntl
import json
import os
import shutil
import subprocess
import sys
import time

import jsonschema
import pandas as pd
import pytest
import yaml

import panebench as api
from cfd import Cavity
from cfd.cavity.isothermal import IsothermalCavity
from cfd.numerics import compiling
from workflows.cli import main
from workflows.run import bundled, execution
from workflows.run.jobs import make_job
from workflows.run.layout import Layout
from workflows.run.locks import lock


def snakemake(folder, *words):
    command = [sys.executable, "-m", "snakemake", *map(str, words), "--cores", "1"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


def test_the_example_module_runs_outside_the_checkout(tmp_path, root):
    folder = shutil.copytree(root / "examples" / "module", tmp_path / "mine")
    code, said = snakemake(folder, "--dry-run")
    assert code == 0 and "square" in said and "bench_tables" in said, said
    assert not (folder / "bench" / "widths").exists() and not (folder / "bench" / ".cache" / "lock").exists()
    code, said = snakemake(folder)
    assert code == 0 and (folder / "plots" / "width.png").stat().st_size > 5000, said
    assert not (folder / "results").exists()
    assert pd.read_csv(folder / "bench" / "widths" / "edges.csv").empty
    study = folder / "widths.yaml"
    study.write_text(study.read_text().replace("to: 24", "to: 26"))
    said = snakemake(folder, "--dry-run")[1]
    assert "bench_tables" in said and "widths.yaml" in said and "Simulating" not in said


def test_a_bundled_study_by_its_path_and_a_misspelt_key(tmp_path):
    code, said = snakemake(tmp_path, "results/kedys/claims.csv", "--dry-run", "-s", api.snakefile())
    assert code == 0 and "results/kedys/results.json" in said, said
    code, said = snakemake(tmp_path, "-s", api.snakefile(), "--config", "studdy=krol")
    assert code == 2 and "studdy" in said and "study" in said and not (tmp_path / "results").exists()


def test_results_from_the_future_are_not_served_as_current(tmp_path, panebench):
    surroundings = {"MPLBACKEND": "module://no_such_backend", "FIPY_SOLVERS": "petsc"}
    for build_up, u_value, target in (("4-16-4", 2.722, ["--until", "tables"]), ("4-6-4", 3.148, [])):  # pywincalc
        (tmp_path / "s.yaml").write_text(f"cfd: false\nwindows: [{{build_up: {build_up}}}]")
        words = "run", "--results", "out", *target, "--cores", "1", "--", "s.yaml"
        done = panebench(tmp_path, *words, env=os.environ | surroundings, timeout=200)
        assert done.returncode == 0, done.stderr
        assert api.load(tmp_path / "out" / "s").windows.u_value[0] == pytest.approx(u_value, abs=1e-3)
        for path in (tmp_path / "out").rglob("*"):
            os.utime(path, (time.time() + 9000,) * 2)
    assert "3.148" in (tmp_path / "out" / "s" / "report.html").read_text(encoding="utf-8")


def test_a_file_system_without_locks_gets_one_warning(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", refuse)
    said = []
    lock(tmp_path / "lock", "waiting", said.append).close()
    assert len(said) == 1 and str(tmp_path) in said[0]


def test_compiled_code_is_kept_apart_by_processor_and_by_source(tmp_path, monkeypatch):
    def double(x):
        return 2 * x

    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    source, folders = tmp_path / "simd.py", set()
    for text, features in (("a", "+avx2"), ("b", "+avx2"), ("b", "+avx512f")):
        source.write_text(text)
        monkeypatch.setattr(compiling, "processor_features", lambda features=features: features)
        folders.add(compiling.compiler([source])(double).stats.cache_path)
    assert len(folders) == 3 and all(folder.startswith(str(tmp_path)) for folder in folders)


def test_a_passing_fault_is_not_cached_and_a_result_keeps_its_versions(tmp_path, monkeypatch):
    def no_threads(*_):
        raise RuntimeError("can't start new thread")

    job, layout = make_job(Cavity(1e3, 1), "draft"), Layout(tmp_path)
    monkeypatch.setattr(execution, "ensure_compiled", lambda *_: None)
    with monkeypatch.context() as patch:
        patch.setattr(IsothermalCavity, "solve_once", no_threads)
        execution.run(job, layout)
    assert execution.read_result(job.key, layout).result.status == "failed" and not execution.is_sound(job.key, layout)
    with monkeypatch.context() as patch:
        patch.setattr(execution, "library_versions", lambda: {"numba": "0.1"})
        execution.run(job, layout)
    cached = execution.read_result(job.key, layout)
    assert (cached.result.status, cached.versions) == ("ok", {"numba": "0.1"})


def test_the_schema_takes_every_bundled_study_and_names_a_slip(tmp_path, capsys):
    assert main(["schema"]) == 0
    schema = json.loads(capsys.readouterr().out)
    assert main(["init", str(tmp_path / "s.yaml")]) == 0
    named = (tmp_path / "s.yaml").read_text(encoding="utf-8").splitlines()[0].partition("$schema=")[2]
    assert json.loads((tmp_path / named).read_text()) == schema
    for path in (*bundled.files().values(), tmp_path / "s.yaml"):
        jsonschema.validate(yaml.safe_load(path.read_bytes()), schema)
    for slip in ("resolution: best", "windows: [{buildup: 4-16-4}]", "windows: [{solids: [{slats: {angle: 3}}]}]"):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(yaml.safe_load(slip), schema)


MAKES_ITS_STUDY = """
import panebench

rule all:
    input: "out/made/windows.csv"

rule write_study:
    input: "gap.txt"
    output: "made.yaml", "units.csv"
    shell:
        "echo '{{cfd: false, windows: units.csv}}' > made.yaml;"
        "printf 'build_up\\\\n4-%s-4' $(cat gap.txt) > units.csv"

module bench:
    snakefile: panebench.snakefile()
    config: {"study": "made.yaml", "results": "out"}

use rule * from bench as bench_*
"""


def test_a_study_may_be_another_rules_output_and_the_users_first_rule_is_the_default(tmp_path):
    (tmp_path / "Snakefile").write_text(MAKES_ITS_STUDY)
    for gap, u_value in ((16, 2.722), (6, 3.148)):  # pywincalc
        (tmp_path / "gap.txt").write_text(str(gap))
        code, said = snakemake(tmp_path)
        assert code == 0 and not (tmp_path / "out" / "made" / "report.html").exists(), said
        assert api.load(tmp_path / "out" / "made").windows.u_value[0] == pytest.approx(u_value, abs=1e-3)


def test_what_is_damaged_or_outdated_is_made_again_and_a_date_changes_nothing(tmp_path, panebench):
    study, folder = tmp_path / "s.yaml", tmp_path / "results" / "s"
    study.write_text("resolution: draft\ncavities: [{rayleigh: 1e3, aspect_ratio: 1}]")

    def run():
        done = panebench(tmp_path, "run", "s.yaml", "--until", "tables", env=os.environ | {"SNAKEMAKE_PROFILE": "none"})
        assert done.returncode == 0 and api.load(folder).cavities.nusselt[0] == pytest.approx(1.1178, rel=1e-3)
        return done.stdout + done.stderr

    assert "SNAKEMAKE_PROFILE" in run() and not (folder / "junctions.csv").exists()
    (folder / "cavities.csv").write_text("")
    (folder / "report.html").write_text("of other inputs")
    assert "cavities.csv is not as it was written" in run() and not (folder / "report.html").exists()
    (field,) = (tmp_path / "results" / ".cache" / "cfd").glob("*.vtu")
    field.write_bytes(field.read_bytes()[:99])
    assert "1 of 1 simulation to run" in run()
    for path in (study, field.with_suffix(".json")):
        path.touch()
    assert "Nothing to be done" in run() and api.load(folder).junctions.empty


def test_a_table_that_is_asked_for_by_its_path_follows_an_edit_with_an_old_date(tmp_path, root):
    for build_up, u_value in (("4-16-4", 2.722), ("4-6-4", 3.148), ("4-16-4", 2.722)):  # pywincalc
        (tmp_path / "s.yaml").write_text(f"cfd: false\nwindows: [{{build_up: {build_up}}}]")
        os.utime(tmp_path / "s.yaml", (1e9, 1e9))
        code, said = snakemake(tmp_path, "results/s/windows.csv", "-s", root / "Snakefile", "--config", "study=s.yaml")
        assert code == 0 and api.load(tmp_path / "results" / "s").windows.u_value[0] == pytest.approx(
            u_value, abs=1e-3
        ), said

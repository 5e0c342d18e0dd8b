"""Whole runs, as a user starts them."""

import csv
import html
import json
import os
import resource
import shutil
import signal
import statistics
import subprocess
import sys
import time
from urllib.parse import unquote

import psutil
import pytest

IDS = ["=1+1", "<script>alert(1)</script>", "$x^$", "a; touch b", "../x"]
STUDY = f"""
name: my study
resolution: draft
cavities:
  - {{id: "{IDS[0]}", rayleigh: 1e4, aspect_ratio: 1, solver: both}}
  - {{id: "{IDS[1]}", rayleigh: 3e3, aspect_ratio: 20}}
  - {{id: "{IDS[2]}", rayleigh: 1e3, aspect_ratio: 20}}
  - {{id: "{IDS[3]}", rayleigh: 1e15, aspect_ratio: 20}}
windows:
  - {{id: "{IDS[4]}", solids: [{{file: pane.dat}}, {{thickness_mm: 4}}], gaps: [{{width_mm: 6}}]}}
  - {{id: width, build_up: 4-16Ar-4LE, gap_mm: [6, 12, 20], cfd: false}}
correlations: mine.py
references: fluent.csv
"""
PANE = "{ Thickness } 4\n{ Conductivity } 1\n{ IR Transmittance } TIR=0\n{ Emissivity, front back } Emis= 0.84 0.84\n"
MINE = '''
from correlations import correlation

@correlation(citation="Mine", limits={"rayleigh": (0, 5e3)})
def mine(rayleigh):
    """1 + Ra / 10000"""
    return 1 + rayleigh / 10000
'''
SMALL = "resolution: draft\nfields: false\ncavities: [{rayleigh: [1e3, 2e3, 3e3, 4e3, 5e3], aspect_ratio: 1}]\n"


def table(folder, name, study="my study"):
    with (folder / "results" / study / f"{name}.csv").open(encoding="utf-8") as file:
        return [{key: value for key, value in row.items() if key != "seconds"} for row in csv.DictReader(file)]


def simulations(folder):
    return {path.name: path.stat().st_mtime_ns for path in (folder / "results" / ".cache" / "cfd").glob("*.json")}


@pytest.fixture(scope="module")
def first_run(tmp_path_factory, panebench):
    folder = tmp_path_factory.mktemp("run") / "Fenêtre d'été"
    (folder / "workflows").mkdir(parents=True)
    files = {
        "s.yaml": STUDY,
        "pane.dat": PANE,
        "mine.py": MINE,
        "fluent.csv": "rayleigh,aspect_ratio,nusselt\n1e4,1,2.0\n",
    }
    for name, text in (files | dict.fromkeys(("cfd.py", "workflows/__init__.py"), "raise SystemExit('mine')")).items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder, panebench(folder, "run", "s.yaml")


@pytest.fixture
def copy(first_run, tmp_path):
    return shutil.copytree(first_run[0], tmp_path / "copy")


def test_a_failed_case_is_a_row_and_the_rest_finish(first_run):
    folder, done = first_run
    assert done.returncode == 1
    assert "a; touch b: failed" in done.stderr and "report.html" in done.stdout
    rows = table(folder, "cavities")
    assert [row["status"] for row in rows] == ["ok", "ok", "ok", "failed"]
    assert float(rows[0]["nusselt"]) == pytest.approx(2.24475, rel=1e-3)
    assert (rows[0]["evidence"], rows[3]["nusselt"]) == ("validated", "")
    assert [row["model"] for row in table(folder, "windows")][:4] == ["iso15099", "en673", "krol", "cfd"]


def test_fipys_run_is_a_row_beside_the_compiled_one(first_run):
    compiled, fipy, *rest = table(first_run[0], "solvers")
    assert [row["solver"] for row in (compiled, fipy, *rest)] == ["compiled", "fipy", *["compiled"] * 4]
    assert (float(fipy["nusselt"]), fipy["agrees"]) == (pytest.approx(2.24475, rel=1e-3), "true")
    assert "FiPy solved 1 steady case" in (first_run[0] / "results" / "my study" / "report.html").read_text("utf-8")


def test_errors_and_summary_follow_their_definitions(first_run):
    cfd = [float(row["nusselt"]) for row in table(first_run[0], "cavities")[:3]]
    expected = [100 * (mine / theirs - 1) for mine, theirs in zip((2, 1.3, 1.1), cfd, strict=True)]
    rows = [row for row in table(first_run[0], "errors") if row["correlation"] == "mine"]
    assert [float(row["error_pct"]) for row in rows[:3]] == pytest.approx(expected, rel=1e-5)
    assert ([row["in_range"] for row in rows], rows[3]["error_pct"]) == (["false", "true", "true", "false"], "")
    summary = table(first_run[0], "summary")[-1]
    inside = expected[1:]
    assert [float(summary[key]) for key in ("cases", "bias_pct", "scatter_pct", "worst_pct")] == pytest.approx(
        [2, statistics.mean(inside), statistics.stdev(inside), max(inside)], rel=1e-5
    )
    theirs = next(row for row in table(first_run[0], "references") if row["model"] == "cfd")
    assert float(theirs["error_pct"]) == pytest.approx(12.24, abs=0.1)
    assert table(first_run[0], "optima")[1]["best"] == "12"


def test_what_was_read_is_shown(first_run):
    first, gap, _ = table(first_run[0], "layers")[:3]
    assert [first[key] for key in ("kind", "thickness_mm", "emissivity_out", "source")] == [
        "solid",
        "4",
        "0.84",
        "pane.dat",
    ]
    assert (gap["position"], gap["gas"]) == ("2", "air")
    assert {(row["outdoor_c"], row["wind_m_s"]) for row in table(first_run[0], "windows")} == {("-18", "5.5")}
    page = (first_run[0] / "results" / "my study" / "report.html").read_text(encoding="utf-8")
    assert "face 3, emissivity 0.04" in page and "argon is taken as 90%" in page


def test_a_run_ends_whole_with_no_reader_and_no_home(tmp_path, panebench):
    (tmp_path / "s.yaml").write_text("cfd: false\nwindows: [{build_up: 4}]")
    # No one can make a folder inside a file, not even root.
    home = {key: value for key, value in os.environ.items() if not key.startswith("XDG_")}
    home |= {"HOME": str(tmp_path / "s.yaml"), "TMPDIR": str(tmp_path)}
    process = panebench(tmp_path, "run", "s.yaml", start=subprocess.Popen, env=home)
    process.stdout.close()
    process.stderr.close()
    assert process.wait() == 0 and (tmp_path / "results" / "index.html").is_file()


def test_a_closed_terminal_leaves_no_orphan(tmp_path, panebench):
    (tmp_path / "s.yaml").write_text("cavities: [{rayleigh: 1e5, aspect_ratio: 60}]")
    process = panebench(
        tmp_path,
        "run",
        "s.yaml",
        start=subprocess.Popen,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    )
    assert any("of one core" in line for line in process.stderr) and any("3-D run 1" in line for line in process.stderr)
    family = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(signal.SIGHUP)
    assert process.wait(30) == 130
    assert family and not [one for one in psutil.wait_procs(family, 10)[1] if one.status() != psutil.STATUS_ZOMBIE]


def test_ids_stay_text(first_run):
    folder = first_run[0]
    assert table(folder, "cavities")[0]["id"] == "'=1+1"
    page = (folder / "results" / "my study" / "report.html").read_text(encoding="utf-8")
    assert page.count("<script") == 1 and all(id_ in html.unescape(page) for id_ in IDS)
    assert {path.name for path in folder.iterdir()} <= {
        *["s.yaml", "pane.dat", "mine.py", "fluent.csv", "cfd.py", "workflows", "results", ".snakemake"]
    }
    assert {path.name for path in (folder / "results").iterdir()} == {
        ".cache",
        "my study",
        "index.html",
        "snakemake.log",
    }
    assert len(list((folder / "results" / "my study" / "fields").glob("*.vtu"))) == 4


PROBE = """<script>onload = () => {
  document.querySelectorAll("details").forEach((part) => part.open = true);
  const found = {images: [...document.images].filter((image) => image.naturalWidth).length};
  found.fits = document.documentElement.scrollWidth <= innerWidth;
  const table = document.getElementById("all") || document.getElementById("first"), rows = table.tBodies[0].rows;
  table.tHead.rows[0].cells[1].click();
  found.sorted = [...rows].map((row) => parseFloat(row.cells[1].textContent));
  const filter = document.querySelector("input");
  filter.value = WANTED;
  filter.dispatchEvent(new Event("input"));
  found.left = [...filter.nextElementSibling.querySelectorAll("tbody tr")].filter((row) => !row.hidden).length;
  const image = document.querySelector("img[data-marks]"), box = image.getBoundingClientRect();
  found.named = JSON.parse(image.dataset.marks).marks.slice(0, 9).map(([x, y]) => {
    const place = {clientX: box.left + box.width * x / 100, clientY: box.top + box.height * y / 100};
    image.dispatchEvent(new PointerEvent("pointermove", place));
    return document.getElementById("tip").textContent;
  });
  found.scripts = document.scripts.length;
  document.title = encodeURIComponent(JSON.stringify(found));
}</script>"""
needs_chromium = pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")


def in_a_phone(report, folder, wanted):
    """What the probe finds in a copy of the report that has no other file beside it."""
    page = report.read_text(encoding="utf-8").replace("</body>", PROBE.replace("WANTED", json.dumps(wanted)))
    (folder / "mailed.html").write_text(page, encoding="utf-8")
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
        " --disable-component-update --disable-sync --dump-dom --window-size=400,800"
    )
    command = [
        "chromium",
        *flags.split(),
        f"--user-data-dir={folder / 'profile'}",
        *["--no-sandbox"] * (os.geteuid() == 0),
    ]
    dom = subprocess.run(
        [*command, (folder / "mailed.html").as_uri()], capture_output=True, text=True, timeout=120
    ).stdout
    found = json.loads(unquote(dom.split("<title>")[1].split("</title>")[0]))
    assert found["images"] == page.count("<img") and found["fits"] and found["scripts"] == 2
    assert found["sorted"] == sorted(found["sorted"])
    return found


@needs_chromium
def test_report_opens_alone_in_a_browser(first_run, tmp_path):
    found = in_a_phone(first_run[0] / "results" / "my study" / "report.html", tmp_path, "<script>")
    assert (found["left"], found["named"][0]) == (2, IDS[4]) and found["images"] > 10


@needs_chromium
@pytest.mark.slow
def test_a_report_of_a_thousand_cases(tmp_path, panebench):
    rows = "".join(f"unit {number}.,4-{6 + number / 50}Ar-4LE\n" for number in range(1000))
    (tmp_path / "w.csv").write_text(f"id,build_up\n{rows}")
    (tmp_path / "s.yaml").write_text("cfd: false\nwindows: w.csv")
    assert "of 1,000 windows" in panebench(tmp_path, "run", "s.yaml").stdout
    found = in_a_phone(tmp_path / "results" / "s" / "report.html", tmp_path, "unit 987.")
    assert (len(found["sorted"]), found["left"], found["named"][0][:5]) == (2000, 2, "unit ")


def test_the_report_and_the_index_open_with_the_answer(first_run):
    results = first_run[0] / "results"
    page, index = (
        path.read_text(encoding="utf-8") for path in (results / "my study" / "report.html", results / "index.html")
    )
    verdict = "ISO 15099&#39;s gap model holds for"
    assert page.index(verdict) < page.index("EN 673&#39;s gap model") < page.index("<table") < page.index("<img")
    assert verdict in index and "my%20study/figures/answer.png" in index


def test_a_second_run_does_nothing(first_run, panebench):
    folder, report = first_run[0], first_run[0] / "results" / "my study" / "report.html"
    before = simulations(folder), report.stat().st_mtime_ns
    again = panebench(folder, "run", "s.yaml")
    assert (again.returncode, "Nothing to be done" in again.stdout) == (1, True)
    assert (simulations(folder), report.stat().st_mtime_ns) == before


def test_changes_redo_what_depends_on_them_and_no_more(copy, panebench):
    before = simulations(copy)
    (copy / "s.yaml").write_text(STUDY.replace(IDS[0], "renamed"), encoding="utf-8")
    (copy / "mine.py").write_text(MINE.replace("/ 10000\n", "/ 20000\n"))
    (copy / "pane.dat").write_text(PANE.replace("0.84 0.84", "0.84 0.1"))
    panebench(copy, "run", "s.yaml", "--until", "tables")
    after = simulations(copy)
    assert len(after) == len(before) + 1 and before.items() <= after.items()
    assert next(row for row in table(copy, "errors") if row["correlation"] == "mine")["nusselt"] == "1.5"
    assert table(copy, "cavities")[0]["id"] == "renamed"
    assert all(float(row["u_value"]) < 2.7 for row in table(copy, "windows")[:4])


def test_figures_and_ranges_need_no_cfd(copy, panebench):
    shutil.rmtree(copy / "results" / ".cache")
    shutil.rmtree(copy / "results" / "my study" / "figures")
    (copy / "results" / "my study" / "ranges.csv").unlink()
    assert panebench(copy, "run", "ranges", "s.yaml").returncode == 0
    assert table(copy, "ranges")[0]["reason"] == "A 1 is below 5"
    (copy / "mine.py").unlink()
    assert panebench(copy, "run", "figures", "s.yaml").returncode == 0
    drawn = {path.name for path in (copy / "results" / "my study" / "figures").iterdir()}
    assert {
        f"{name}.{kind}"
        for name in ("nusselt", "errors", "parity", "fields", "local-nusselt", "grid-convergence", "ranges", "sweeps")
        for kind in ("png", "pdf")
    } <= drawn
    assert not simulations(copy)


def test_bad_input_stops_before_any_job(tmp_path, panebench):
    (tmp_path / "s.yaml").write_text("cavities: [{rayleigh: -1, aspect_ratio: 1}]")
    done = panebench(tmp_path, "run", "cavities", "s.yaml")
    assert done.returncode == 2 and "s.yaml, line 1: rayleigh is -1" in done.stderr
    assert "run the study first" in panebench(tmp_path, "run", "figures", "cavities").stderr
    assert not (tmp_path / "results").exists()


def test_interrupted_full_and_doubled_runs_end_like_an_unbroken_one(tmp_path, panebench):
    clean, broken = tmp_path / "clean", tmp_path / "broken"
    for folder in (clean, broken):
        folder.mkdir()
        (folder / "s.yaml").write_text(SMALL)
    words = "run", "s.yaml", "--cores", "1", "--until", "tables"
    assert panebench(clean, *words).returncode == 0

    def no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (12_000, 12_000))

    full = panebench(broken, *words, preexec_fn=no_room)
    assert full.returncode == 1 and "Traceback" not in full.stderr
    for stop in (signal.SIGINT, signal.SIGKILL):
        finished = len(simulations(broken))
        process = panebench(
            broken,
            *words,
            start=subprocess.Popen,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        # The newest result may not yet be on Snakemake's books, and is then redone.
        while len(simulations(broken)) < finished + 2 and process.poll() is None:
            time.sleep(0.05)
        os.killpg(process.pid, stop)
        process.communicate()
        assert process.returncode != 0
    kept = simulations(broken)
    pair = [panebench(broken, *words, start=subprocess.Popen) for _ in range(2)]
    assert [process.communicate() and process.returncode for process in pair] == [0, 0]
    assert len(kept.items() & simulations(broken).items()) >= 2
    for name in ("cavities", "errors", "summary", "ranges"):
        assert table(broken, name, "s") == table(clean, name, "s")


def test_short_cases_share_processes_and_only_missing_ones_run(tmp_path, panebench):
    (tmp_path / "s.yaml").write_text(SMALL)
    words = "run", "s.yaml", "--until", "tables"
    assert panebench(tmp_path, *words).returncode == 0
    assert len(list((tmp_path / "results" / ".cache" / "logs").glob("batch-*"))) < len(simulations(tmp_path)) == 5
    assert float(table(tmp_path, "cavities", "s")[0]["nusselt"]) == pytest.approx(1.1178, rel=1e-3)
    before, written = simulations(tmp_path), (tmp_path / "results" / "s" / "cavities.csv").stat().st_mtime_ns
    assert panebench(tmp_path, *words).returncode == 0
    assert (tmp_path / "results" / "s" / "cavities.csv").stat().st_mtime_ns == written
    (tmp_path / "s.yaml").write_text(SMALL.replace("5e3]", "5e3, 6e3, 7e3, 8e3, 9e3, 1e4]"))
    assert panebench(tmp_path, *words).returncode == 0
    assert len(simulations(tmp_path)) == 10 and before.items() <= simulations(tmp_path).items()
    assert float(table(tmp_path, "cavities", "s")[-1]["nusselt"]) == pytest.approx(2.24475, rel=1e-3)


def test_bare_snakemake_with_its_own_options(tmp_path, root):
    (tmp_path / "s.yaml").write_text("cfd: false\nwindows: [{build_up: 4}]")

    def snakemake(*words):
        command = [
            sys.executable,
            "-m",
            "snakemake",
            "-s",
            root / "Snakefile",
            "--cores",
            "2",
            *words,
            "--config",
            "study=s.yaml",
        ]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    # Snakemake's lint wants a conda environment for each rule. The steps run in the Python that runs Snakemake.
    lints = {line.strip() for line in snakemake("--lint").stderr.splitlines() if line.strip().startswith("*")}
    assert lints == {"* Specify a conda environment or container for each rule.:"}
    for words in (["--dry-run"], ["ranges"], [], ["figures"], ["--report", "all.html"]):
        done = snakemake(*words)
        assert done.returncode == 0, done.stderr
    assert float(table(tmp_path, "windows", "s")[0]["u_value"]) == pytest.approx(5.87861, rel=1e-5)
    assert "Nothing to be done" in snakemake().stderr and (tmp_path / "all.html").stat().st_size


def test_a_step_that_is_asked_for_again_runs_again(tmp_path, panebench):
    for name in ("first", "second"):
        (tmp_path / "s.yaml").write_text(f"cavities: [{{id: {name}, rayleigh: 1e3, aspect_ratio: 20}}]")
        assert panebench(tmp_path, "run", "ranges", "s.yaml").returncode == 0
        assert {row["id"] for row in table(tmp_path, "ranges", "s")} == {name}

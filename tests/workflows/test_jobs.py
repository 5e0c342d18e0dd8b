"""What a simulation's key covers, and what it does not."""

import json
import subprocess
import sys
from shutil import copytree, ignore_patterns

import pytest

from cfd import Cavity, Section
from glazing import Gap, Openings, Solid, Window
from workflows.run.code import ROOT, files_run_by
from workflows.run.jobs import make_job

KEYS = """
import json
from cfd import Cavity, Section
from glazing import Gap, Openings, Solid, Window
from workflows.run.jobs import make_job
pane, shade = Solid(4e-3), Solid(1e-3, openings=Openings(0.01, 0.01))
cases = {
    "laminar": Cavity(1e3, 20),
    "rans": Cavity(1e6, 20, model="rans"),
    "sealed": Section(Window((pane, pane), (Gap(0.01),)), 26, 3),
    "open": Section(Window((pane, shade), (Gap(0.03),)), 26, 3),
}
print(json.dumps({name: make_job(case, "draft").key for name, case in cases.items()}))
"""
EVERY = {"laminar", "rans", "sealed", "open"}
STATEMENT, COMMENT = "\nEDITED = 1\n", "\n# A comment.\n"


def test_an_edit_changes_the_keys_of_the_jobs_that_run_it_and_no_others(root, tmp_path):
    for package in ("glazing", "correlations", "cfd", "workflows"):
        copytree(root / package, tmp_path / package, ignore=ignore_patterns("__pycache__"))

    def keys():
        return json.loads(subprocess.check_output([sys.executable, "-c", KEYS], cwd=tmp_path))

    before = keys()
    unrun = "cfd/evidence/gaps.py cfd/evidence/left_out.py cfd/section/conduction/edge.py glazing/readers/idf.py"
    for files, text, changed in (
        ("cfd/numerics/richardson.py", COMMENT, set()),
        (unrun, STATEMENT, set()),
        ("cfd/numerics/richardson.py", STATEMENT, EVERY),
        ("glazing/openings.py", STATEMENT, EVERY),
        ("cfd/solvers/rans/k_epsilon.py", STATEMENT, {"rans", "sealed"}),
        ("cfd/section/open/equations.py", STATEMENT, {"open"}),
    ):
        for file in files.split():
            (tmp_path / file).write_text((tmp_path / file).read_text() + text)
        after = keys()
        assert {name for name in EVERY if after[name] != before[name]} == changed, files
        before = after


@pytest.mark.parametrize(
    "case",
    ["Cavity(1e3, 2)", "Section(Window((Solid(4e-3),) * 2, (Gap(6e-3),), 0.1), 26, 3)"],
    ids=["cavity", "window"],
)
def test_every_function_that_a_job_calls_is_in_its_key(case):
    code = f"""
import sys
from cfd import Cavity, Section
from cfd.solve import problem_of
from cfd.solvers.planning import Controls
from glazing import Gap, Solid, Window
problem, called = problem_of({case}), set()
problem.simulate("draft", Controls())
sys.setprofile(lambda frame, *_: called.add(frame.f_code.co_filename))
problem.simulate("draft", Controls())
sys.setprofile(None)
print(*called, sep="\\n")
"""
    called = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    ours = {file for file in called if file.startswith((str(ROOT / "cfd"), str(ROOT / "glazing")))}
    covered = files_run_by(make_job(eval(case, {**globals(), "Cavity": Cavity}), "draft").modules)
    assert len(ours) > 10 and ours <= set(map(str, covered))


def test_a_wide_window_keeps_its_side_openings():
    shade = Solid(1e-3, openings=Openings(0.01, 0.01, 0.3, 0.3))
    window = Window((Solid(4e-3), shade), (Gap(0.03),), width=3.0)
    assert make_job(Section(window, 26, 3), "draft").case.window.width == 3

"""`import panebench`, as a notebook uses it."""

import asyncio
import json
from pathlib import Path

import matplotlib
import nbclient
import nbformat
import numpy as np
import pandas as pd
import pytest

import panebench
from workflows.cli import main


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    windows = pd.DataFrame({"id": ["window-north", "a1", "007"], "build_up": ["4-16-4", "4-12-4", "4-12-4-12-4"]})
    study = {
        "name": "mine",
        "cfd": False,
        "windows": windows,
        "cavities": {"rayleigh": np.array([1e3, 1e4]), "aspect_ratio": 10},
    }

    async def in_an_event_loop():
        return panebench.run(study, results=tmp_path_factory.mktemp("out") / "a b")

    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("cwd"))
        patch.setenv("MPLBACKEND", "module://no_such_backend")
        return asyncio.run(in_an_event_loop())


def test_tables_have_true_types(results):
    windows = results.windows
    assert windows.u_value[0] == pytest.approx(2.722, abs=1e-3) and windows.id.iloc[-1] == "007"  # pywincalc
    assert (windows.u_value.dtype, windows.in_range.dtype, windows.model.dtype) == (float, bool, "category")
    assert results.table("gaps").gap.max() == 2 and results.edges.empty and "psi" in results.edges
    with pytest.raises(panebench.InputError, match="did you mean 'windows'"):
        results.table("windws")


def test_users_ids_stay_and_made_up_ones_are_described(results):
    settings = dict(matplotlib.rcParams)
    labels = [
        [label.get_text() for label in results.figures[name].axes[0].get_yticklabels()]
        for name in ("answer", "answer-cavities")
    ]
    assert labels == [["window-north", "a1", "007"], ["Ra 10³, A 10", "Ra 10⁴, A 10"]]
    assert dict(matplotlib.rcParams) == settings and results.figure("answer")._repr_png_().startswith(b"\x89PNG")
    assert "window-north" in results._repr_html_() and "(Ra 10⁴, A 10)" in repr(results)


def test_format_1_loads_and_is_judged():
    old = panebench.load(Path(__file__).with_name("format-1"))
    assert old.cavities.nusselt[0] == pytest.approx(2.24475, rel=1e-3)
    assert old.window_errors.adequacy.tolist() == ["holds", "undecided", "undecided"]
    assert old.errors.set_index("correlation").adequacy["iso15099"] == "fails"  # 32 % too high


def test_the_library_and_the_command_give_one_answer(capsys):
    main(["window", "4-16Ar-4LE", "--tilt", "30", "--films", "iso6946", "--json"])
    printed, answer = json.loads(capsys.readouterr().out), panebench.window("4-16Ar-4LE", tilt_deg=30, films="iso6946")
    assert all(getattr(answer, key) == printed[key] for key in printed.keys() - {"surfaces_c", "models"})
    assert panebench.ranges(rayleigh=1e4, aspect_ratio=10).map_nusselt == pytest.approx(1.6828, rel=0.01)  # FreeFem++
    with pytest.raises(panebench.InputError, match="did you mean 'tilt_deg'"):
        panebench.window("4", tilt=30)


@pytest.mark.slow
def test_the_example_notebook_runs(root, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(root / "examples" / "adequacy.ipynb", 4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output for output in outputs) >= 2
    assert "from hot-box" in "".join(output.get("text/html", "") for output in outputs)

"""Every figure is drawn from small stored results, and the map's tables and fit are made from a small map."""

import pytest
import yaml

import panebench as api
from workflows import papers
from workflows.run import bundled

SMALL = """
resolution: draft
map: true
cavities:
  - {rayleigh: [1e2, 3e2, 6e2, 1e3, 1.5e3, 2e3, 3e3, 4e3], aspect_ratio: [5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20]}
  - {rayleigh: [1e2, 5e2, 1.5e3], aspect_ratio: [10, 20], tilt_deg: [45, 135]}
  - rayleigh: 1e4
    aspect_ratio: 5
    tilt_deg: 45
    published: {correlation: robinson, precision_pct: 4.5, tolerance_pct: 7}
windows:
  - {id: framed, build_up: 4-8-4, spacer: warm-edge, height_m: 0.4}
  - {id: slotted, build_up: 4-8-shade-8-4, height_m: 0.2}
"""


def drawn(folder):
    figures = {path.stem: path.stat().st_size for path in (folder / "figures").glob("*.png")}
    assert min(figures.values()) > 10_000 and all((folder / "figures" / f"{name}.pdf").is_file() for name in figures)
    return set(figures)


@pytest.mark.slow
def test_a_small_map_with_edges_a_shade_and_3d_flow(tmp_path, panebench):
    (tmp_path / "s.yaml").write_text(SMALL)
    done = panebench(tmp_path, "run", "s.yaml", "--cores", "1")
    assert done.returncode == 0, done.stderr
    expected = {
        "map-regimes",
        "map-errors",
        "map-tilt",
        "edge-surface",
        "three-d",
        "validation",
        "window-fields",
        "fields",
    }
    assert expected <= drawn(tmp_path / "results" / "s")
    results = api.load(tmp_path / "results" / "s")
    held_out = results.table("fit_scores").query("correlation == 'panebench' and against == 'held-out points'")
    assert len(results.table("map")) == 101 and held_out.points.item() > 10 and held_out.rms_pct.item() < 2.5
    assert set(results.windows.query("id == 'slotted' and status == 'ok'").model) == {"iso15099", "hart", "cfd"}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name != "worked-example")) for name in papers.folders()]
)
def test_a_papers_figures(tmp_path, name):
    study = yaml.safe_load(bundled.files()[name].read_bytes()) | {"cfd": False, "name": name}
    assert any(figure.startswith(name) for figure in drawn(api.run(study, tmp_path, cores=1).report.parent))

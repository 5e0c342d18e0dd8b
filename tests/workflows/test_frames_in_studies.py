"""Sections as a user runs them: in a study with windows, from the command line, and again after a change."""

import json

import ezdxf
import meshio
import pytest

import panebench as library

STUDY = """
resolution: draft
sections:
  - id: "=<b>$x"
    file: my frame.dxf
    materials: {Profil: pvc}
  - id: post
    position: jamb
    regions:
      - {material: pvc, polygon: [[0, 0], [20, 0], [20, 20], [0, 20]], holes: [[[2, 2], [18, 2], [18, 18], [2, 18]]]}
  - id: bar
    regions: [{conductivity: [0.1, 0.2], polygon: [[0, 0], [70, 0], [70, 80], [0, 80]]}]
windows:
  - {id: framed, build_up: 4-16Ar-4LE, spacer: warm-edge, frame: {section: "=<b>$x"}, cfd: false}
"""


def draw(path, wall=2, close=True):
    document = ezdxf.new(units=4)
    for inset in (0, wall):
        corners = [(inset, inset), (30 - inset, inset), (30 - inset, 50 - inset), (inset, 50 - inset)]
        document.modelspace().add_lwpolyline(corners, close=close, dxfattribs={"layer": "Profil"})
    document.saveas(path)


def test_a_study_sweeps_caches_and_follows_its_drawing(tmp_path, panebench):
    (tmp_path / "s.yaml").write_text(STUDY)
    draw(tmp_path / "my frame.dxf")
    done = panebench(tmp_path, "run", "s.yaml", "--cores", 1)
    assert done.returncode == 0, done.stderr
    results = library.load(folder := tmp_path / "results" / "s")
    sections = results.table("sections")
    by_rule = sections[sections.model == "iso10077"].set_index("id")
    bars = by_rule[by_rule.index.str.startswith("bar")]
    assert bars.u_frame.tolist() == pytest.approx([1 / (0.17 + 0.07 / k) for k in (0.1, 0.2)], rel=1e-6)
    flows = sections[sections.model == "cfd"].set_index("id")
    assert flows.status["=<b>$x"] == "ok" and "3-D" in flows.reason["post"]
    edges = results.table("edges")
    assert edges.u_frame.tolist() == pytest.approx([by_rule.u_frame["=<b>$x"]] * len(edges), rel=1e-3)
    assert "<b>$x" not in (folder / "report.html").read_text(encoding="utf-8")
    assert any("velocity" in meshio.read(path).point_data for path in (folder / "fields").glob("*.vtu"))

    def simulations():
        return {path: path.stat().st_mtime_ns for path in (tmp_path / "results" / ".cache" / "cfd").glob("*.json")}

    first = simulations()
    (tmp_path / "s.yaml").write_text(STUDY.replace("=<b>$x", "renamed"))
    assert panebench(tmp_path, "run", "s.yaml", "--cores", 1, "--until", "tables").returncode == 0
    assert simulations() == first and len(first) == 1
    draw(tmp_path / "my frame.dxf", wall=3)
    assert panebench(tmp_path, "run", "s.yaml", "--cores", 1, "--until", "tables").returncode == 0
    assert len(simulations()) == 2


def test_the_command_answers_with_a_picture(tmp_path, panebench):
    draw(tmp_path / "a.dxf")
    words = "section", "a.dxf", "--materials", "{profil: pvc}", "--resolution", "draft"
    done = panebench(tmp_path, *words, "--cfd", "--json", "--vtu", "a.vtu")
    answer = json.loads(done.stdout)
    flow = answer["models"]["cfd"]
    assert answer["error_pct"] == pytest.approx(100 * (answer["l2d_w_mk"] / flow["l2d_w_mk"] - 1), abs=1e-4)
    assert (tmp_path / answer["figure"]).stat().st_size > 10_000 and meshio.read(tmp_path / "a.vtu").cells
    # 1 W/(m² K) is 0.17611 Btu/(h ft² °F).
    assert (
        f"{0.17611 * answer['u_frame']:.3f}" in panebench(tmp_path, *words, "--units", "ip", "--figure", "none").stdout
    )


def test_a_fault_gets_its_coordinates_and_a_picture(tmp_path, panebench):
    draw(tmp_path / "a.dxf", close=False)
    done = panebench(tmp_path, "section", "a.dxf", "--materials", "{profil: pvc}")
    assert done.returncode == 2 and "is open at (0, 0) mm" in done.stderr and "Traceback" not in done.stderr
    assert (tmp_path / "panebench-fault.png").is_file()

"""Frame sections: conduction, the standards' rules and the flow, against values from elsewhere."""

import csv
from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import panebench
from cfd import Section, solve_edge, solve_window
from cfd.numerics.view_factors import shaded_view_factors
from cfd.section.conduction.blocks import Air
from cfd.section.conduction.frames import EdgeGeometry
from correlations.frame_cavities import sideways_nusselt, upward_nusselt
from glazing import Frame, Gap, Gas, Solid, Window
from glazing.frames import shapes

FOLDER = Path(__file__).parent / "sections"
EXPECTED = {row["id"]: row for row in csv.DictReader((FOLDER / "expected.csv").read_text().splitlines())}


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def airs(outside=0.04, inside=0.13, cold=0, warm=20):
    return [
        {"side": "outside", "temperature": cold, "resistance": outside},
        {"side": "inside", "temperature": warm, "resistance": inside},
    ]


def dark_cavity(width, height, rayleigh, **keys):
    """Solve air between two even walls that do not radiate, round 10 °C."""
    difference = rayleigh / float(Gas().at(283.15).rayleigh(1, width / 1e3))
    wall = {"conductivity": 1000, "emissivity": 0}
    regions = [
        {**wall, "polygon": box(-4, 0, 0, height)},
        {"cavity": "sealed", "polygon": box(0, 0, width, height)},
        {**wall, "polygon": box(width, 0, width + 4, height)},
    ]
    for bottom in (-4, height):
        regions.append({"conductivity": 1e-5, "emissivity": 0, "polygon": box(-4, bottom, width + 4, bottom + 4)})
    boundaries = airs(0, 0, 10 - difference / 2, 10 + difference / 2)
    return panebench.section(regions=regions, boundaries=boundaries, cfd=True, **keys).models["cfd"]


@given(st.lists(st.tuples(st.integers(1, 30), st.sampled_from([0.03, 0.17, 1.0, 160.0])), min_size=1, max_size=4))
@settings(max_examples=8)
def test_layers_in_series_are_exact(layers):
    edges = np.cumsum([0, *(mm for mm, _ in layers)]).tolist()
    regions = [{"conductivity": k, "polygon": box(edges[i], 0, edges[i + 1], 20)} for i, (_, k) in enumerate(layers)]
    answer = panebench.section(regions=regions, boundaries=airs(), resolution="draft")
    u_value = 1 / (0.17 + sum(mm / 1e3 / k for mm, k in layers))
    assert (answer.l2d_w_mk, answer.u_frame) == pytest.approx((0.02 * u_value, u_value), rel=1e-6)
    assert answer.temperature_factor == pytest.approx(1 - 0.13 * u_value, abs=1e-6)


def test_a_quarter_ring_conducts_by_the_logarithm_of_its_radii():
    turn = np.exp(1j * np.linspace(-np.pi / 4, np.pi / 4, 60))
    inner, outer = ([[z.real, z.imag] for z in radius * turn] for radius in (10, 40))
    boundaries = [air | {"path": path} for air, path in zip(airs(0, 0), (inner, outer), strict=True)]
    answer = panebench.section(regions=[{"conductivity": 2, "polygon": inner + outer[::-1]}], boundaries=boundaries)
    assert answer.l2d_w_mk == pytest.approx(2 * np.pi / 2 / np.log(4), rel=3e-4)


@pytest.mark.parametrize("name", EXPECTED)
def test_five_sections_against_an_independent_code(name):
    expected, answer = EXPECTED[name], panebench.section(FOLDER / f"{name}.yaml", cfd=True)
    rule, flow = answer.models["iso10077"], answer.models["cfd"]
    assert rule.l2d_w_mk == pytest.approx(float(expected["l2d_rule_1mm"]), rel=1e-3)
    assert rule.coldest_inside_c == pytest.approx(float(expected["coldest_inside_rule_c"]), abs=0.05)
    assert flow.l2d_w_mk == pytest.approx(float(expected["l2d_cfd_1mm"]), rel=0.01)
    assert flow.coldest_inside_c == pytest.approx(float(expected["coldest_inside_cfd_c"]), abs=0.2)
    assert (flow.status, flow.steady, flow.evidence) == ("ok", True, "untested") and flow.heat_imbalance_pct < 0.01
    assert rule.error_pct == pytest.approx(float(expected["rule_minus_cfd_percent"]), abs=0.5)
    assert rule.adequacy == "undecided" and rule.margin_pct > 0
    # The chambers' shares add up to the error.
    assert sum(one.l2d_share_pct for one in rule.cavities) == pytest.approx(rule.error_pct, rel=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPECTED)
def test_the_uncertainty_covers_a_finer_mesh(name):
    usual, fine = (panebench.section(FOLDER / f"{name}.yaml", cfd=True, resolution=r) for r in ("standard", "fine"))
    for model, row in usual.models.items():
        better = fine.models[model]
        assert abs(row.l2d_w_mk - better.l2d_w_mk) <= row.l2d_w_mk_uncertainty + better.l2d_w_mk_uncertainty


@pytest.mark.parametrize(
    ("rayleigh", "nusselt"), [(1e3, 1.118), (1e4, 2.243), pytest.param(1e5, 4.519, marks=pytest.mark.slow)]
)
def test_de_vahl_davis(rayleigh, nusselt):
    flow = dark_cavity(40, 40, rayleigh, resolution="fine" if rayleigh > 1e4 else "standard")
    assert flow.cavities[0].nusselt == pytest.approx(nusselt, rel=3e-3)
    assert flow.cavities[0].rayleigh == pytest.approx(rayleigh, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("rayleigh", "status"), [(2.5e5, "ok"), (3.7e5, "unconverged")])
def test_a_cavity_of_eight_to_one_is_unsteady_above_its_published_onset(rayleigh, status):
    # Xin and Le Quéré 2002 find the onset at Ra 3.06e5.
    assert dark_cavity(40, 320, rayleigh).status == status


@pytest.mark.parametrize(("rayleigh", "least", "most"), [(1500, 0.995, 1.005), (5000, 1.7, 2.12)])
def test_air_that_is_heated_from_below_turns_over_above_ra_1708(rayleigh, least, most):
    # Clever and Busse 1974 have Nu 2.11 at Ra 5000 without end walls, which can only lessen it.
    half = rayleigh / float(Gas().at(283.15).rayleigh(1, 0.02)) / 2
    regions = [{"conductivity": 1000, "emissivity": 0, "polygon": box(0, y, 80, y + 3)} for y in (-3, 20)]
    regions.append({"cavity": "sealed", "polygon": box(0, 0, 80, 20)})
    paths = [[0, 23], [80, 23], [80, 21]], [[0, -3], [80, -3], [80, -1]]
    boundaries = [air | {"path": path} for air, path in zip(airs(0, 0, 10 - half, 10 + half), paths, strict=True)]
    flow = panebench.section(regions=regions, boundaries=boundaries, cfd=True).models["cfd"]
    assert flow.status == "ok" and least < flow.cavities[0].nusselt < most


@pytest.mark.parametrize("emissivity", [0.84, 0.1])
def test_a_rectangle_agrees_with_the_windows_solver(emissivity):
    pane = Solid(0.004, 1.0, (emissivity, emissivity))
    window = Window((pane, pane), (Gap(0.025),), 0.06, outdoor=273.15, indoor=293.15)
    theirs = solve_window(Section(window, 25, 1 / 0.13, model="laminar", films_include_radiation=True))
    glass = {"conductivity": 1, "emissivity": emissivity}
    regions = [{**glass, "polygon": box(x, 0, x + 4, 60)} for x in (0, 29)]
    regions.append({"cavity": "sealed", "polygon": box(4, 0, 29, 60)})
    ours = panebench.section(regions=regions, boundaries=airs(), cfd=True).models["cfd"]
    assert ours.u_frame == pytest.approx(theirs.u_value, rel=5e-3)


def test_the_wood_frame_gives_the_same_on_either_mesh():
    window = Window((Solid(0.028, 0.035),), frame=Frame())
    regions, covered = [], shapely.Polygon()
    for block in EdgeGeometry.of(window, []).blocks()[::-1]:
        area = shapely.box(*np.round(1e3 * np.array([block.x, block.y]), 6)[::-1].T.ravel())
        parts, covered = shapes.polygons(area - covered), covered | area
        regions += [
            {
                "conductivity": block.fill,
                "polygon": [list(point) for point in part.exterior.coords],
                "holes": [[list(point) for point in hole.coords] for hole in part.interiors],
            }
            for part in parts
            if not isinstance(block.fill, Air)
        ]
    # ISO 10077-2's D.4, whose U the rectangles give too.
    assert panebench.section(regions=regions).u_frame == pytest.approx(solve_edge(window, []).u_frame, rel=5e-3)


@pytest.mark.parametrize(
    ("width", "height", "cold", "warm", "nusselt"),
    [
        (0.2756, 0.0703, 271.665, 275.531, 21.772090),
        (0.0161, 0.1932, 272.562, 276.106, 1.001952),
        (0.0756, 0.0675, 275.154, 278.772, 5.611770),
    ],
)
def test_iso_15099_against_lbnls_keffcavity(width, height, cold, warm, nusselt):
    rayleigh = Gas().at((cold + warm) / 2).rayleigh(warm - cold, width)
    assert sideways_nusselt(rayleigh, np.array(width / height)) == pytest.approx(nusselt, rel=1e-3)


@given(st.floats(1, 1e7), st.floats(0.01, 50))
def test_convection_never_lessens_conduction(rayleigh, ratio):
    rayleigh, ratio = np.array([rayleigh]), np.array([ratio])
    assert sideways_nusselt(rayleigh, ratio) >= 1 and upward_nusselt(rayleigh, ratio, np.array([0.71])) >= 1


def test_a_slightly_ventilated_square_by_hand():
    regions = [{"conductivity": 400, "polygon": box(x, 0, x + 1, 20)} for x in (0, 21)]
    regions.append({"cavity": "slightly-ventilated", "polygon": box(1, 0, 21, 20)})
    answer = panebench.section(regions=regions, boundaries=airs(), cfd=True)
    assert answer.cavities[0].conductivity == pytest.approx(2 * 0.02 * (1.57 + 2.11 * np.sqrt(2)), rel=1e-4)
    assert answer.models["cfd"].status == "not-applicable" and answer.error_pct is None


def test_a_throat_of_3_mm_is_split_by_one_standard_only():
    models = panebench.section(FOLDER / "throat.yaml").models
    assert [models[name].cavities[0].parts for name in ("iso10077", "iso15099")] == [1, 3]


def test_view_factors_round_an_obstacle_are_those_of_crossed_strings():
    # A unit square with a blade that stands on the middle of its floor, up to half its height.
    corners = np.array([0, 0.5 - 1e-9, 0.5 + 0.5j, 0.5 + 1e-9, 1, 1 + 1j, 1j])
    views = shaded_view_factors(corners, np.roll(corners, -1))
    assert views[6, 4] == pytest.approx((2 * np.sqrt(2) - 1 - np.sqrt(2)) / 2, abs=1e-3)
    assert views.sum(axis=1) == pytest.approx(1, abs=1e-3)
    exchange = abs(np.roll(corners, -1) - corners)[:, None] * views
    assert exchange == pytest.approx(exchange.T, abs=1e-3)


@pytest.mark.parametrize("number", [*range(1, 8), pytest.param(8, marks=pytest.mark.slow), 9, 10])
def test_the_ten_cases_of_iso_10077_2(outside_data, number):
    folder = outside_data / "frames" / "iso10077-2"
    row = list(csv.DictReader((folder / "expected.csv").read_text().splitlines()))[number - 1]
    answer = panebench.section(folder / f"D{number}.yaml", resolution="draft")
    assert answer.l2d_w_mk == pytest.approx(float(row["l2d_standard"]), rel=0.03)
    assert answer.frame_width_mm == pytest.approx(float(row["frame_width_mm"]), abs=0.5)


@pytest.mark.parametrize(
    ("name", "cma", "frame", "edge"),
    [
        ("sample-sill.thmz", None, 2.003613, 2.34569),
        ("sample-sill_CMA.thmx", "low-low", 1.304743, 0.794490),
        ("sample-jamb_CMA.thmx", "high-low", 1.621445, 2.702019),
    ],
)
def test_therms_stored_u_values(outside_data, name, cma, frame, edge):
    answer = panebench.section(outside_data / "frames" / "therm" / name, cma=cma, resolution="draft")
    ours = answer.models["iso15099"]
    assert (ours.u_frame, ours.u_edge) == pytest.approx((frame, edge), rel=0.05)

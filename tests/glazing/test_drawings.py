"""A frame's drawing as people hand it in: typed, as DXF, and as THERM's files. The tests write each file."""

import math
import zipfile

import ezdxf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from glazing import InputError
from glazing.frames import shapes
from glazing.frames.drawing import DrawingError
from workflows.study.sections import section_from_keys


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def case(**keys):
    return section_from_keys(keys, "draft")


def areas(**keys):
    found = {}
    for region in case(**keys).drawing.regions:
        found[region.fill.name] = found.get(region.fill.name, 0) + shapes.shape(region).area
    return found


def pvc(*corners, **keys):
    return {"material": "pvc", "polygon": box(*corners), **keys}


@pytest.fixture
def dxf(tmp_path):
    def write(draw, units=4, version="R2010", **options):
        document = ezdxf.new(version, units=units)
        draw(document.modelspace(), document)
        document.saveas(tmp_path / "frame.dxf", **options)
        return str(tmp_path / "frame.dxf")

    return write


def outline(space, points, layer="pvc", **keys):
    return space.add_lwpolyline(points, dxfattribs={"layer": layer}, **{"close": True} | keys)


def test_an_enclosed_void_is_a_cavity_and_is_said_to_be():
    one = case(regions=[pvc(0, 0, 30, 20, holes=[box(2, 2, 28, 18)])])
    assert [fill.cavity for fill in one.drawing.chambers.values()] == ["sealed"]
    assert any("void" in note and "(15, 10) mm" in note for note in one.assumptions)


@given(st.lists(st.floats(-1e-3, 1e-3), min_size=16, max_size=16))
@settings(max_examples=25)
def test_points_that_nearly_meet_are_snapped(noise):
    shifts = iter(noise)
    regions = [pvc(0, 0, 10, 20), pvc(10, 5, 30, 20)]
    for region in regions:
        region["polygon"] = [[x + next(shifts), y + next(shifts)] for x, y in region["polygon"]]
    assert areas(regions=regions) == pytest.approx({"pvc": 500}, abs=0.2)


@given(st.lists(st.lists(st.lists(st.integers(0, 6), min_size=2, max_size=2), min_size=3, max_size=6), max_size=3))
def test_any_polygons_are_a_drawing_or_get_a_message(polygons):
    regions = [{"material": "pvc", "polygon": [[5 * x, 5 * y] for x, y in points]} for points in polygons]
    try:
        drawing = case(regions=regions).drawing
    except InputError:
        return
    assert all(shapes.shape(region).is_valid for region in drawing.regions)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"regions": [pvc(0, 0, 12, 10), pvc(10, 0, 20, 10)]}, r"overlap by 20 mm² at \(11, 5\) mm"),
        ({"regions": [pvc(0, 0, 10, 10), pvc(11, 0, 15, 10)]}, "in 2 pieces, 1 mm apart"),
        ({"regions": [{"material": "pvc", "polygon": [[0, 0], [10, 10], [10, 0], [0, 10]]}]}, r"at \(5, 5\) mm"),
        (
            {
                "regions": [pvc(0, 0, 10, 10)],
                "boundaries": [{"side": "outside", "path": [[0, 0], [-2, 10]]}, {"side": "inside"}],
            },
            r"2 mm off the outline at \(-2, 10\) mm",
        ),
    ],
)
def test_a_fault_has_its_coordinates(keys, message):
    with pytest.raises(DrawingError, match=message):
        case(**keys)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"regions": [pvc(0, 0, 0.07, 0.1)]}, "Is it in mm"),
        ({"regions": [pvc(0, 0, 2900, 2900)]}, "the limit"),
        ({"regions": [pvc(0, 0, 9, 9)], "boundaries": [{"side": "inside"}]}, "give the outside a boundary"),
        ({"regions": [pvc(0, 0, 9, 9)], "boundaries": [{"side": "inside", "resistance": 7.7}]}, "write 0.13"),
        ({"regions": [pvc(0, 0, 9, 9, cavity="sealed")]}, "or else cavity"),
        ({"file": "a.thm"}, "saves its .thm as .thmx"),
    ],
)
def test_slips_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        case(**keys)


@pytest.mark.parametrize(("units", "mm"), [(4, 1), (1, 25.4), (6, 1000), (5, 10), (0, 1)])
@pytest.mark.parametrize("options", [{}, {"fmt": "bin"}])
def test_a_dxf_in_any_unit(dxf, units, mm, options):
    def draw(space, _):
        for corners in ((0, 0, 40, 30), (2, 2, 38, 28)):
            outline(space, box(*(value / mm for value in corners)), "PVC")

    assert areas(file=dxf(draw, units, **options)) == pytest.approx({"pvc": 264, "cavity": 936}, rel=1e-5)


def test_arcs_bulges_circles_and_loose_lines(dxf):
    def draw(space, _):
        outline(space, [(0, 0, 0), (40, 0, 1), (40, 20, 0), (0, 20, 0)], format="xyb")
        space.add_circle((30, 10), 5, dxfattribs={"layer": "steel"})
        space.add_line((0, 0), (0, 20.01), dxfattribs={"layer": "epdm"})
        space.add_arc((0, 10), 10, 90, 270, dxfattribs={"layer": "epdm"})

    expected = {"pvc": 800 + 25 * math.pi, "steel": 25 * math.pi, "epdm": 50 * math.pi}
    assert areas(file=dxf(draw)) == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("with_outlines", [False, True])
def test_a_hatch_with_an_island(dxf, with_outlines):
    def draw(space, _):
        hatch = space.add_hatch(dxfattribs={"layer": "Profil"})
        for ring in (box(0, 0, 40, 30), box(2, 2, 38, 28)):
            hatch.paths.add_polyline_path(ring)
            if with_outlines:
                outline(space, ring, "Profil")
        space.add_text("not a frame", dxfattribs={"layer": "notes"})

    assert areas(file=dxf(draw), materials={"profil": "pvc"}) == pytest.approx({"pvc": 264, "cavity": 936})


def test_blocks_that_are_nested_turned_mirrored_and_repeated(dxf):
    def draw(space, document):
        outline(document.blocks.new("bar"), box(0, 0, 10, 5), "0")
        document.blocks.new("pair").add_blockref("bar", (0, 0)).grid((2, 1), (5, 10))
        space.add_blockref("pair", (0, 0), {"layer": "wood", "xscale": 2, "yscale": 2})
        space.add_blockref("bar", (0, 0), {"layer": "epdm", "xscale": -1})
        space.add_blockref("bar", (25, 0), {"layer": "steel", "rotation": 90})

    assert areas(file=dxf(draw)) == pytest.approx({"wood": 400, "epdm": 50, "steel": 50})


def test_layers_named_outside_and_inside_are_the_boundaries(dxf):
    def draw(space, _):
        outline(space, box(0, 0, 40, 30))
        outline(space, [(0, 10), (0, 30)], "outside", close=False)
        space.add_line((40, 0), (40, 20), dxfattribs={"layer": "Inside"})

    paths = {one.side: sorted(one.path) for one in case(file=dxf(draw)).drawing.boundaries}
    assert paths == {"outside": [(0, 10), (0, 30)], "inside": [(40, 0), (40, 20)]}


def _holds_itself(space, document):
    document.blocks.new("loop").add_blockref("loop", (0, 0))
    space.add_blockref("loop", (0, 0))


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda space, _: outline(space, [*box(0, 0, 9, 9), [0, 1]], close=False), r"is open at \(0, 0\) mm"),
        (lambda space, _: outline(space, box(0, 0, 9, 9), "profile"), "'profile' has no material"),
        (lambda space, _: space.add_text("empty"), "no closed outline"),
        (lambda space, _: space.add_blockref("gone", (0, 0)), "gone|no closed outline"),
        (_holds_itself, "itself|damaged"),
    ],
)
def test_a_faulty_dxf_is_refused(dxf, draw, message):
    with pytest.raises(InputError, match=message):
        case(file=dxf(draw))


def test_a_dxf_that_is_cut_short_is_not_read_in_part(dxf, tmp_path):
    dxf(lambda space, _: outline(space, box(0, 0, 9, 9)))
    (path := tmp_path / "frame.dxf").write_bytes(path.read_bytes()[:-2000])
    with pytest.raises(InputError, match="cut short"):
        case(file=str(path))


def _points(corners):
    return "".join(f'<Point x="{x}" y="{y}"/>' for x, y in corners)


THMX = f"""<?xml version="1.0"?>
<THERM-XML xmlns="http://windows.lbl.gov"><CrossSectionType>Jamb</CrossSectionType>
<Materials><Material Name="Fir &amp; pine" Type="0" Conductivity="0.14" EmissivityFront="0.8"/>
<Material Name="Frame Cavity" Type="1" CavityModel="4"/></Materials>
<BoundaryConditions><BoundaryCondition Name="Out" H="25" Temperature="-18"/>
<BoundaryCondition Name="In" H="8" Temperature="21"/></BoundaryConditions>
<Polygons><Polygon Material="Fir &amp; pine" units="mm">{_points(box(0, 0, 30, 20))}</Polygon>
<Polygon Material="Frame Cavity" units="mm">{_points(box(30, 0, 40, 20))}</Polygon></Polygons>
<Boundaries><BCPolygon BC="Out">{_points([(0, 0), (0, 20)])}</BCPolygon>
<BCPolygon BC="In" UFactorTag="Frame">{_points([(40, 0), (40, 20)])}</BCPolygon></Boundaries></THERM-XML>"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_thmx_brings_its_materials_and_boundaries(tmp_path, encoding):
    (path := tmp_path / "a.THMX").write_text(THMX, encoding)
    drawing = case(file=str(path)).drawing
    assert [region.fill[1:] for region in drawing.regions] == [(0.14, 0.8, None), (0, 0.9, "sealed")]
    assert [(b.side, b.resistance, b.tag) for b in drawing.boundaries] == [
        ("outside", 0.04, None),
        ("inside", 0.125, "frame"),
    ]
    assert (drawing.position, drawing.difference) == ("jamb", pytest.approx(39))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<THERM-XML", '<!DOCTYPE a [<!ENTITY b "c">]><THERM-XML', "entities"),
        ("</THERM-XML>", "", "not whole XML"),
        ('Name="Frame Cavity"', 'Name="other"', "'Frame Cavity' is used, but not defined"),
        ('Conductivity="0.14"', 'Conductivity="nan"', "Conductivity"),
        ('H="8"', 'H="8" HeatFLux="50"', "heat flux"),
    ],
)
def test_a_faulty_thmx_is_refused(tmp_path, old, new, message):
    (path := tmp_path / "a.thmx").write_text(THMX.replace(old, new))
    with pytest.raises(InputError, match=message):
        case(file=str(path))


@pytest.mark.parametrize(("size", "message"), [(60_000_000, "over the limit"), (1, "no materials.xml")])
def test_a_thmz_that_is_huge_or_incomplete_is_refused(tmp_path, size, message):
    with zipfile.ZipFile(path := tmp_path / "a.thmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("Model.xml", b" " * size)
    with pytest.raises(InputError, match=message):
        case(file=str(path))

"""Build-ups, glass files and IDF files."""

import contextlib
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from correlations import solve_windows
from glazing import Gap, Gas, InputError, Slab, Solid, Window, parse_build_up, read_glass, read_idf
from glazing.readers import notation

OPTICS = """{ Units, Wavelength Units } SI Microns
{ Thickness } 5.5
{ Conductivity } 0.9
{ IR Transmittance } TIR=0
{ Emissivity, front back } Emis= 0.1 0.84
{ Product Name: Test™ }
0.300 0.1 0.1 0.1
"""
IGSDB = json.dumps(
    {
        "type": "glazing",
        "name": "Test",
        "measured_data": {
            "thickness": 5.5,
            "conductivity": 0.9,
            "tir_front": 0,
            "emissivity_front": 0.1,
            "emissivity_back": 0.84,
        },
    }
)
IDF = """! A comment; with a semicolon
Construction, Pair, pane, FILL, Pane;
WindowMaterial:Glazing, Pane, SpectralAverage, , .004, .8, .1, .1, .8, .1, .1, , , 0.1;
WindowMaterial:GasMixture, Fill, 0.016, 2, Argon, 0.9, Air, 0.1;
Material, Brick, Rough, 0.1, 0.9, 1900, 800;
Construction, Wall, Brick;
"""


def u_value(solids, gaps):
    return solve_windows([Window(tuple(solids), tuple(gaps))]).u_value[0]


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        *(
            (text, "4-16-4")
            for text in ("4/16/4", " 4 – 16 – 4 ", "4X16X4", "4×16×4", "4,0-16,0-4", "4mm-16 mm Air-4mm", "4m1-16-4M1")
        ),
        *(
            (text, "4-16Ar90-4e0.17#3")
            for text in ("4M1-16Ar-K4", "4М1-16Аr-К4", "СПО 4М1-Ar16-4К 1500х800х24", "4m1-16AR-k4")
        ),
        *(
            (text, "4-16Ar90-4e0.04#3")
            for text in ("4M1-Ar16-И4", "4-16 argon-4i", "4-16(90% Ar)-4 Low-E", "4-16Ar 90%-4LE")
        ),
        *((text, "4-10-4-10-4") for text in ("4M1x10x4M1x10x4M1", "4М1х10х4М1х10х4М1")),
        ('1/4" low-E #2 - 1/2" air - 1/4"', "6.35e0.04-12.7-6.35"),
        ("4x12Xex4", "4-12xenon90-4"),
        ("6Low-E+12A+6", "6e0.04#2-12-6"),
        ("¼in-½in-¼in", "6.35-12.7-6.35"),
        *((text, "44.1-16-44.1") for text in ("4+4/16/4+4", "4+4-16-4+4", "4.4.1-16-4.4.1", "44/1-16-44/1")),
        *(
            (text, "3.175-88.9-3.175")
            for text in ('1/8" + 3-1/2" + 1/8"', '1/8"-3-1/2"-1/8"', '1/8" - 3 1/2" - 1/8"', "1/8in x 3-1/2in x 1/8in")
        ),
        ('3-1/2"-3', "3-12.7-3"),
        ("4+8/4", "4-8-4"),
        *(
            (f'1/4" + 1/2" air + 1/4" + {film} PVB + 1/4"', "6.35-12.7-6.35+1.524PVB+6.35")
            for film in (".060", "60 mil")
        ),
        ("3/16Ar/4+0.38+4", "3-16Ar-44.1"),
        *(
            (text, "4-16Ar-4LE")
            for text in (
                "4/16 (10% air + 90% argon)/4LE",
                "4/16+Ar/4LE",
                "4/16/4LE argon",
                "4-16Ar-*4",
                "4/16Ar/:4",
                "4-16Ar-4LE (Ug 1.1)",
            )
        ),
        *(
            (text, "4-16-4")
            for text in (
                "4T-16-4T",
                "4ESG/16/4",
                "4 clear glass-16-4 float glass",
                "4-16-4 (24mm)",
                "4透明+16A+4透明",
                "4*16*4",
                "4 tempered-16 AS-4",
            )
        ),
        ("6.4mm laminated-16-4", "33.1-16-4"),
        ("4:/18/4/18/:4", "4LE-18-4-18-4LE"),
        *((text, "6LE#2-12-6") for text in ("6Low-E(2#)+12A+6", "6 Low-E (2) + 12 + 6")),
        ("СПД 4М1-12-4М1-12-К4 1500х800х36 М ГОСТ 24866-99", "4-12-4-12-K4"),
        *(
            (text, "33.1-16-4LE#3")
            for text in ("6.38-16-4LE", "6,38mm/16/4LE", "3+0.38+3+16A+4LE", "3+PVB+3-16-4LE#3", "6.4 lam-16-4LE")
        ),
    ],
)
def test_trade_spellings(text, plain):
    ours, theirs = parse_build_up(text), parse_build_up(plain)
    assert ours.gaps == theirs.gaps
    for solid, other in zip(ours.solids, theirs.solids, strict=True):
        assert (solid.thickness, solid.conductivity) == pytest.approx((other.thickness, other.conductivity))
        assert (solid.emissivity, solid.slab) == (other.emissivity, other.slab)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("6+1.52+6+12+6", 2.607), ("4/1.5/4", 5.498), ("6+0.76+6", 5.488), ("6+0.76PVB+6", 5.488), ("12.76", 5.488)],
)
def test_an_interlayer_is_no_air_gap(text, expected):
    unit = parse_build_up(text)
    assert u_value(unit.solids, unit.gaps) == pytest.approx(expected, abs=1e-3)  # pywincalc
    assert "laminate" in unit.assumptions[0]


def test_a_thin_gap_that_is_spelt_out_runs_with_a_note():
    unit = parse_build_up("4-1mm air-4")
    assert unit.gaps == (Gap(0.001),) and "ordinary pressure" in unit.assumptions[0]
    assert len(parse_build_up("4-16-0.7-16-4").solids) == 3


def test_what_a_build_up_means():
    unit = parse_build_up("44,2-18Kr-4LE#4-12-I4")
    assert [solid.thickness for solid in unit.solids] == pytest.approx([0.00876, 0.004, 0.004])
    assert [solid.emissivity for solid in unit.solids] == [(0.84, 0.84), (0.84, 0.04), (0.04, 0.84)]
    assert unit.gaps == (Gap(0.018, Gas.of({"krypton": 0.9, "air": 0.1})), Gap(0.012))
    assert any("90%" in note for note in unit.assumptions)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("4-16", "ends with a gap"),
        ("0.25-0.5-0.25", "looks like inches"),
        ("1/4-1/2-1/4", "fractions of an inch"),
        *((f"6-{gap}-6", "too thin for a gas gap") for gap in ("0.5", "0.75", "0.2", "1", "0.5Ar", "2mm")),
        ("4+V+4", "vacuum needs its width"),
        ("8 lam-16-4", "needs its films"),
        ("4GNP-16-4", "part 1"),
        ("4/16/4 Argon FE", "'fe' is no known mark"),
        *((text, "could be the unit's U") for text in ("4LE-16Ar-4-16Ar-4LE (0.6)", "4-16Ar-4LE(1.1)", "4-16-4 (0.7)")),
        ("4-16-4 (28mm)", "add up to 24 mm"),
        ("4+4+16+4+4", "a gap between laminates"),
        ("4-16Ne-4", "part 2"),
        ("4-0.016-4", "metres"),
        ("4--4", "part 2"),
        ("4-16Ar120-4", "part 2"),
        ("4-16-4e1.5", "emissivity"),
        ("4-16-4LE#2", "faces 3 and 4"),
        ("4" + "-6-4" * 12, "12 solids"),
    ],
)
def test_bad_build_ups_point_at_the_part(text, message):
    with pytest.raises(InputError, match=message):
        parse_build_up(text)


@settings(max_examples=600)
@given(
    st.lists(
        st.sampled_from([*'4016.,-/x#%"()+= ', "Ar", "air", "e", "LE", "foil", "M1", "И", "mm", "44.2"])
        | st.characters(),
        max_size=14,
    )
)
def test_any_text_is_a_build_up_or_our_error(parts):
    with contextlib.suppress(InputError):
        unit = parse_build_up("".join(parts))
        assert len(unit.solids) == len(unit.gaps) + 1


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text", [OPTICS, IGSDB, OPTICS.replace("front back } Emis= 0.1 0.84", "back front } Emis= 0.84 0.1")]
)
def test_glass_files(tmp_path, text, encoding):
    (tmp_path / "pane.xyz").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert read_glass(tmp_path / "pane.xyz")[0] == Solid(0.0055, 0.9, (0.1, 0.84))
    assert read_glass(tmp_path / "pane.xyz", flipped=True)[0].emissivity == (0.84, 0.1)


THERMAL_IR = {
    "transmittance_front_diffuse_diffuse": 0,
    "emissivity_front_hemispheric": 0.1,
    "emissivity_back_hemispheric": 0.84,
}
LONG_WAVE = {"tir_front": 0, "emissivity_front": 0.100000001490116, "emissivity_back": 0.839999973773956}


@pytest.mark.parametrize(
    "product",
    [
        {"measured_data": LONG_WAVE | {"thickness": 5.5, "bulk_properties_override": {"thermal_conductivity": 0.9}}},
        {
            "type": "GLAZING",
            "physical_properties": {"thickness": "5.5", "bulk_properties_override": {"conductivity": "0.9"}},
            "integrated_spectral_averages_summaries": [
                {
                    "calculation_standard": "CEN",
                    "summary_values": {"thermal_ir": {"emissivity_front_hemispheric": 0.2}},
                },
                {"calculation_standard": "NFRC", "summary_values": {"thermal_ir": THERMAL_IR}},
            ],
        },
    ],
)
def test_every_json_layout(tmp_path, product):
    (tmp_path / "pane.json").write_text(json.dumps(product))
    solid, notes = read_glass(tmp_path / "pane.json")
    assert solid == Solid(0.0055, 0.9, (0.1, 0.84)) and not any("conductivity" in note for note in notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OPTICS.replace("SI Microns", "IP Microns"), "units are 'IP'"),
        (IGSDB.replace('"name"', '"unit_system": "IP", "name"'), "unit_system is 'IP'"),
        (IGSDB.replace("5.5", "0.0055"), "looks like metres"),
        (IGSDB.replace('"glazing"', '"shading"'), "'Test' is of type 'shading'"),
    ],
)
def test_a_glass_file_that_would_be_misread_is_refused(tmp_path, text, message):
    (tmp_path / "pane").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_glass(tmp_path / "pane")


EPJSON = {
    "WindowMaterial:Glazing": {"Pane": {"thickness": 0.004, "back_side_infrared_hemispherical_emissivity": 0.1}},
    "WindowMaterial:GasMixture": {
        "Fill": {"thickness": 0.016, "number_of_gases_in_mixture": 2, "gas_1_type": "Argon", "gas_1_fraction": 0.9}
        | {"gas_2_type": "Air", "gas_2_fraction": 0.1}
    },
    "Construction": {"Pair": {"layer_3": "Pane", "layer_2": "Fill", "outside_layer": "Pane"}},
}


@pytest.mark.parametrize(
    "data", [json.dumps(EPJSON).encode(), b"! \x81\x00\xb3\xff\n" + IDF.encode(), IDF.encode("utf-16")]
)
def test_epjson_and_any_comment_read_like_a_clean_idf(tmp_path, data):
    (tmp_path / "clean").write_text(IDF)
    (tmp_path / "other").write_bytes(data)
    assert read_idf(tmp_path / "other")["Pair"].solids == read_idf(tmp_path / "clean")["Pair"].solids
    assert read_idf(tmp_path / "other")["Pair"].gaps == read_idf(tmp_path / "clean")["Pair"].gaps


def test_glazing_by_index_and_extinction(tmp_path):
    text = (
        "WindowMaterial:Glazing:RefractionExtinctionMethod, P, .004, 1.526, 29, 1.5, 10, 0, .8, 1;Construction, S, P;"
    )
    (tmp_path / "a.idf").write_text(text)
    assert read_idf(tmp_path / "a.idf")["S"].solids == (Solid(0.004, 1.0, (0.8, 0.8), 0, Slab(1.526, 29)),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (IDF.replace("FILL, Pane;", "FILL, Pane; north side"), "line 2: 'north side' starts no object"),
        (IDF.replace("FILL, Pane;", "FILL, Pane; north, big"), "line 2: .* runs into the next"),
        (IDF.replace("1900, 800;", "1900, 800"), "line 5: this Material runs into the next Construction"),
        (json.dumps(EPJSON).replace("emissivity", "emisivity"), "did you mean 'back_side"),
    ],
)
def test_a_model_in_which_an_object_would_be_lost_is_refused(tmp_path, text, message):
    (tmp_path / "a.idf").write_text(text)
    with pytest.raises(InputError, match=message):
        read_idf(tmp_path / "a.idf")


def test_idf_defaults_and_mixtures(tmp_path):
    (tmp_path / "a.idf").write_text(IDF)
    ((name, unit),) = read_idf(tmp_path / "a.idf").items()
    assert (name, unit.solids) == ("Pair", (Solid(0.004, 0.9, (0.84, 0.1)),) * 2)
    assert unit.gaps == (Gap(0.016, Gas.of({"argon": 0.9, "air": 0.1})),)


def test_an_upright_blind_is_refused_by_name(tmp_path):
    (tmp_path / "a.idf").write_text(IDF + "WindowMaterial:Blind, Slats, Vertical;\nConstruction, Shaded, Pane, Slats;")
    with pytest.raises(InputError, match=r"'Shaded'.*'Slats' \(WindowMaterial:Blind"):
        read_idf(tmp_path / "a.idf")
    assert list(read_idf(tmp_path / "a.idf", ["pair"])) == ["Pair"]


@settings(max_examples=400)
@given(
    st.sampled_from([OPTICS, IGSDB, IDF, json.dumps(EPJSON)]),
    st.integers(0, 250),
    st.integers(0, 12),
    st.binary(max_size=4) | st.sampled_from([b"[]", b"1e999", b";", b"null"]),
)
def test_a_damaged_file_is_read_or_gives_our_error(tmp_path_factory, text, at, cut, junk):
    path, data = tmp_path_factory.getbasetemp() / "damaged", text.encode()
    path.write_bytes(data[:at] + junk + data[at + cut :])
    try:
        assert read_idf(path) if "Construction" in text else read_glass(path)[0].thickness > 0
    except InputError as error:
        assert str(path) in str(error)


@pytest.mark.parametrize(
    ("outer", "inner", "flipped", "expected"),
    [
        ("CLEAR_3.DAT", "igsdb_v1_clear_3.json", False, 2.7296),
        ("CLEAR_3.DAT", "igsdb_v2_clear_3.json", False, 2.7296),
        ("CLEAR_6.DAT", "LOW-E_5.LOF", False, 1.8851),
        ("CLEAR_6.DAT", "LOW-E_5.LOF", True, 2.0099),
        ("CSR42_3.afg", "CLEAR_3.DAT", False, 1.6928),
    ],
)
def test_real_glass_against_pywincalc(outside_data, outer, inner, flipped, expected):
    panes = read_glass(outside_data / "glass" / outer)[0], read_glass(outside_data / "glass" / inner, flipped)[0]
    assert u_value(panes, [Gap(0.0127)]) == pytest.approx(expected, rel=0.002)


def test_every_real_product_is_read_or_asks_for_its_emissivity(outside_data):
    for path in (outside_data / "glass" / "more").iterdir():
        given = {"emissivity": (0.1, 0.84)} if path.suffix == ".oag" else None
        assert 1e-4 < read_glass(path, given=given)[0].thickness < 0.02


def test_energyplus_constructions_give_their_own_u_values(outside_data):
    path = outside_data / "glass" / "windows_extract.idf"
    printed = [float(value) for value in re.findall(r"^! U=([\d.]+)", path.read_text(), re.MULTILINE)]
    assert [u_value(unit.solids, unit.gaps) for unit in read_idf(path).values()] == pytest.approx(printed, rel=0.01)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('// exported\n{"thickness": 4}', "not valid JSON.*line 1"),
        ('[\n  {\n    "thickness": 4\n  }\n]', "a list of products"),
    ],
)
def test_json_in_a_wrapping_is_not_taken_for_optics_text(tmp_path, text, cause):
    (tmp_path / "pane.json").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_glass(tmp_path / "pane.json")


@given(st.from_regex(notation.PLAIN, fullmatch=True))
def test_the_plain_spelling_reads_as_any_other(text):
    def read(spelt):
        try:
            return parse_build_up(spelt)
        except InputError as error:
            return str(error).replace(repr(spelt), "", 1)

    assert read(text) == read(f" {text}")

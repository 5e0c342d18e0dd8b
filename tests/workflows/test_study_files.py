import datetime

import openpyxl
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st

from correlations import solve_windows
from glazing import InputError
from glazing.readers import energyplus
from workflows.run import bundled
from workflows.run.bundled import load_study
from workflows.run.jobs import study_jobs

CLEAN = "id,rayleigh,aspect_ratio,prandtl\ncafé,12000,20.5,0.7\n010,1e5,1,\n"


@pytest.fixture
def load(tmp_path):
    def read(text, **files):
        for name, data in files.items():
            (tmp_path / name.replace("_", ".")).write_bytes(data if isinstance(data, bytes) else data.encode())
        (tmp_path / "s.yaml").write_text(text, encoding="utf-8")
        return load_study(tmp_path / "s.yaml")

    return read


def groups(study):
    return [(c.id, c.cavity.rayleigh, c.cavity.aspect_ratio, c.cavity.prandtl) for c in study.cavities]


def test_yaml_keeps_ids_as_typed_and_reads_exponents(load):
    study = load("cavities: [{id: no, rayleigh: 1e5, aspect_ratio: 010}, {id: 010, rayleigh: 1.0e4, aspect_ratio: 1}]")
    assert groups(study) == [("no", 1e5, 10, 0.71), ("010", 1e4, 1, 0.71)]
    assert load("windows: [{build_up: 44.2}]").windows[0].window.solids[0].thickness == pytest.approx(0.00876)


def test_dimensions_give_the_rayleigh_number_of_coolprops_air(load):
    rho, cp, mu, k = (PropsSI(key, "T", 278.15, "P", 101325, "Air") for key in "DCVL")
    (case,) = load("cavities: [{gap_mm: 60, height_m: 1.2, hot_c: 20, cold_c: -10, gas: air}]").cavities
    assert (case.cavity.rayleigh, case.cavity.aspect_ratio) == pytest.approx(
        (9.807 / 278.15 * 30 * 0.06**3 * rho**2 * cp / (mu * k), 20), rel=0.025
    )


def test_sweeps(load):
    study = load("""
        model: both
        cavities: [{rayleigh: [2e3, 6e3], aspect_ratio: {from: 10, to: 40, count: 3, log: true}, model: auto}]
        windows:
          - {id: f, build_up: 4-10-foil-10-4, spacing_mm: 30, foil_position: [0.2, 0.5], model: auto}
          - {id: g, solids: [{thickness_mm: 4, emissivity: [0.8, 0.1]}, {material: glass}], gaps: [{width_mm: [6, 8]}]}
        """)
    assert [case.id for case in study.cavities][:4] == ["ra2000-a10", "ra2000-a20", "ra2000-a40", "ra6000-a10"]
    widths = {case.id: [round(gap.width * 1e3, 6) for gap in case.window.gaps] for case in study.windows}
    assert widths == {
        "f-foil_position0.2": [6, 24],
        "f-foil_position0.5": [15, 15],
        **{f"g-gap1_width_mm{width}-{model}": [width] for width in (6, 8) for model in ("laminar", "rans")},
    }
    assert study.windows[-1].window.solids[0].emissivity == (0.8, 0.1)


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
THOUSAND = "{from: 1, to: 1000, step: 1}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cavities:\n  - {id: a, rayleigh: -5, aspect_ratio: 1}", r"s.yaml, line 2 \(a\): rayleigh is -5"),
        ("cavities: [{raleigh: 5, aspect_ratio: 1}]", "unknown key 'raleigh'; did you mean 'rayleigh'"),
        ("cavitys: []", "did you mean 'cavities'"),
        (
            "cavities: [{id: a, rayleigh: 1, aspect_ratio: 1}]\nwindows: [{id: a, build_up: 4}]",
            "duplicate id 'a'.*line 1",
        ),
        ("cavities: [{rayleigh: 1, rayleigh: 2, aspect_ratio: 1}]", "'rayleigh' is given twice"),
        ("cavities: [{rayleigh: .nan, aspect_ratio: 1}]", "rayleigh"),
        ("cavities: [{rayleigh: 1, aspect_ratio: 1, gap_mm: 5}]", "either"),
        ("cavities: [{rayleigh: [], aspect_ratio: 1}]", "empty list"),
        ("cavities: [{gap_mm: 0.016, height_m: 1, hot_c: 9, cold_c: 0}]", "looks like metres"),
        ("windows: [{build_up: 4-16-4, indoor_c: 293.15}]", "looks like kelvin; if so, write 20"),
        (
            "windows: [{solids: [{thickness_mm: 1, emissivity: [0.5, 0.1], ir_transmittance: 0.8}]}]",
            "solids 1: the outdoor",
        ),
        ("windows: [{solids: [{thickness_mm: 4}, {thickness_mm: 4}]}]", "2 solids need 1 gaps, not 0"),
        ("windows: [{solids: [{thicknes_mm: 4}]}]", "solids 1: unknown key.*'thickness_mm'"),
        (
            "windows: [{solids: [{material: glass}, {material: glass}], gaps: [{width_mm: 9, gas: {argon: 0.8}}]}]",
            "gaps 1: gas fractions",
        ),
        ("windows: [{solids: [{file: none.dat}]}]", "none.dat: cannot be read"),
        ("name: Reference\nwindows: [{build_up: 4}]", "kept for the project"),
        ("name: ../x\nwindows: [{build_up: 4}]", "names a folder"),
        ("", "no cavities and no windows"),
        ("a: [1", "line .*not valid YAML"),
        ("title:\u00a0a\ncfd: false", "no-break space"),
        ("a: &a [*a]", "not defined above"),
        pytest.param("a: " + "[" * 50000, "nest", id="deep"),
        pytest.param(BOMB, "counting aliases", id="bomb"),
        (
            f"cavities: [{{rayleigh: {THOUSAND}, aspect_ratio: {THOUSAND}, prandtl: {THOUSAND}}}]",
            "1,000,000,000 more cases",
        ),
        ("paper: {name: krol, hieght_m: 2}", "paper: unknown key.*did you mean 'height_m'"),
        ("windows: [{build_up: 4, length_m: 1.2}]", "unknown key 'length_m'; choose from"),
        ("windows: [{build_up: 4, height_mm: 1200}]", "there is 'height_m', in another unit"),
        ("windows: [{build_up: 4, outdoor_f: 0}]", "there is 'outdoor_c', in another unit"),
        ("windows: [{build_up: 4, indoor_c: 70}]", "looks like Fahrenheit; write 70F"),
        ("windows: [{build_up: 4, height_m: 70F}]", "height_m: '70F' cannot be read"),
        ("windows: [{build_up: 4, outdoor_c: {from: 0F, to: 50, step: 5}}]", "a unit with all"),
        (
            "windows: [{solids: [{material: glass}, {material: glass}], gaps: [{width_mm: 9, pressure_pa: 0}]}]",
            "no pump reaches",
        ),
        ("cavities: [{gap_mm: 9, height_m: 1, hot_c: 9, cold_c: 0, gas: n2}]", "unknown gas 'n2'"),
        ("cavities: [{rayleigh: 1e5, aspect_ratio: 1, solver: fipy, model: 3d}]", "cannot take model: 3d"),
    ],
)
def test_bad_studies_name_the_place_and_the_cause(load, text, message):
    with pytest.raises(InputError, match=message) as caught:
        load(text)
    assert "s.yaml" in str(caught.value)


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.replace("\n", "\r\n").encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        ",id,rayleigh,aspect_ratio,prandtl\n0,café,12000,20.5,0.7\n1,010,1e5,1,\n",
        '"","id","rayleigh","aspect_ratio","prandtl"\n"1","café",12000,20.5,0.7\n"2","010",1e+05,1,NA\n',
        CLEAN.replace("prandtl", "prandtl,Remarks").replace("0.7", "0.7,as built"),
        (
            "My cases, spring\n\n ID ; Rayleigh ;Aspect Ratio; prandtl;;\n;;;\ncafé ; 12 000 ; 20,5"
            " ;0,7;;\n\n010;1,00E+05;1\n"
        ),
        'sep=,\nid,rayleigh,aspect_ratio,prandtl\n"café","12,000",20.5,0.7\n010,"100,000",1,',
    ],
)
def test_tables_as_spreadsheets_save_them(load, data):
    assert groups(load("cavities: t.csv", t_csv=data)) == [("café", 12000, 20.5, 0.7), ("010", 1e5, 1, 0.71)]


def test_cyrillic_code_page(load):
    (case,) = load("windows: t.csv", t_csv="id;build_up\nокно;4М1-16Ar-К4\n".encode("cp1251")).windows
    assert (case.id, case.window.solids[1].emissivity) == ("окно", (0.17, 0.84))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("rayleigh;aspect_ratio\n12,000;20\n", r"line 2: rayleigh: '12,000' could be 12.000 or 12000"),
        ("rayleigh;aspect_ratio\n12.000;20\n", "could be"),
        ("rayleigh,aspect_ratio\n12000,20,5\n", "line 2: a value stands under no column"),
        ("rayleigh,aspect_ratio,tilt\n1,2,3\n", "did you mean 'tilt_deg'"),
        ('id,rayleigh,aspect_ratio\n"a,1,2\nb,1,2\n', "not valid CSV"),
        ("rayleigh,aspect_ratio\n", "0 rows"),
        ("rayleigh;aspect_ratio\n1.2e4;1,253\n", "'1,253' could be"),
        ("rayleigh;aspect_ratio;prandtl\n500;1.253;0,7\n", "'1.253' could be"),
        ("rayleigh,aspect_ratio,note\n500,1,5,\n", "more cells than the header. If 1,5"),
        ("rayleigh,aspect_ratio,note\n500,1,5\n", "5 stands as a remark"),
        ("id,rayleigh,aspect_ratio\na,1,2\nTotal,1,2\n", "row of totals"),
        ("id,rayleigh,aspect_ratio\n双层玻璃窗,1,2\n".encode("gbk"), "code page is unclear"),
    ],
)
def test_ambiguous_or_broken_tables(load, data, message):
    with pytest.raises(InputError, match=message):
        load("cavities: t.csv", t_csv=data)


def test_decimal_mark_settles_an_ambiguity(load):
    assert groups(load("decimal_mark: ','\ncavities: t.csv", t_csv="rayleigh;aspect_ratio\n12.000;1,500\n"))[0][
        1:3
    ] == (12000, 1.5)


@pytest.mark.parametrize(("cell", "message"), [(1.125, None), ("=1+1", "formula"), (datetime.date(2020, 5, 1), "date")])
def test_xlsx(load, tmp_path, cell, message):
    book = openpyxl.Workbook()
    for row in (["Title", datetime.date(2020, 1, 1)], [], ["ID", "Rayleigh", "aspect_ratio"], [7, 1e4, cell]):
        book.active.append(row)
    book.save(tmp_path / "t.xlsx")
    if message:
        with pytest.raises(InputError, match=f"line 4.*{message}"):
            load("cavities: t.xlsx")
    else:
        assert groups(load("cavities: t.xlsx")) == [("7", 1e4, 1.125, 0.71)]


WORDS = (
    "cavities windows id rayleigh aspect_ratio build_up solids gaps width_mm thickness_mm emissivity gas from to step"
    " idf file paper name krol model both published scales references films << 1 4-9-4 1e999 -1 0 air ~"
)
values = st.recursive(
    st.sampled_from(WORDS.split()),
    lambda inner: (
        st.lists(inner, max_size=3).map(lambda v: f"[{', '.join(v)}]")
        | st.lists(st.tuples(st.sampled_from(WORDS.split()), inner), max_size=4).map(
            lambda v: "{" + ", ".join(f"{a}: {b}" for a, b in v) + "}"
        )
    ),
    max_leaves=8,
)
FRAMES = [
    "%s",
    "cavities: %s",
    "paper: %s",
    "cavities: [{rayleigh: %s, aspect_ratio: 1}]",
    "windows: [{build_up: 4-9-4, %s}]",
    "windows: [{solids: %s}]",
    "windows: [{build_up: %s}]",
    "windows: [{solids: [{material: foil, emissivity: %s}]}]",
]


@settings(max_examples=700)
@given(
    st.sampled_from(FRAMES),
    values | st.text(max_size=20),
    st.just(b"") | st.binary(max_size=5) | st.text('",;\n1.e', max_size=8).map(str.encode),
    st.integers(0, 60),
)
def test_any_study_or_table_loads_or_gives_our_error(tmp_path_factory, frame, value, junk, at):
    folder = tmp_path_factory.getbasetemp()
    (folder / "fuzz.csv").write_bytes(CLEAN.encode()[:at] + junk + CLEAN.encode()[at:])
    (folder / "fuzz.yaml").write_text("cavities: fuzz.csv" if junk else frame % value, encoding="utf-8")
    try:
        assert load_study(folder / "fuzz.yaml").name
    except InputError as error:
        assert "fuzz" in str(error) or "cannot be read" in str(error)


@pytest.mark.parametrize("name", bundled.names())
def test_bundled_studies_load(name):
    study = load_study(bundled.study_paths([name])[0])
    assert study.name == name and study.title
    assert study_jobs(study) or name in ("kedys", "season")


def test_jobs_follow_physics_and_not_names(load):
    study = load(
        "cavities: [{id: a, rayleigh: 1e3, aspect_ratio: 1}, {id: b, rayleigh: 1000.0, aspect_ratio: 1},"
        " {id: c, rayleigh: 1, aspect_ratio: 1e3}]\nwindows: [{id: d, build_up: 4-9-4}, {id: e, build_up: 4/9/4},"
        " {id: f, build_up: 4-9-4, wind_m_s: 1}]"
    )
    a, b, c, d, e, f = (job.key for job in study_jobs(study).values())
    assert a == b != c and d == e != f


PANE = "WindowMaterial:Glazing, Pane, SpectralAverage, , 0.004, .8, .07, .07, .9, .08, .08, 0, 0.84, 0.84, 1.0;\n"
FILL = "WindowMaterial:Gas, Fill, Air, 0.016;\n"
DOUBLE = "Construction, Double, Pane, Fill, Pane;\n"


def u_values(study):
    solved = solve_windows([case.window for case in study.windows])
    return dict(zip((case.id for case in study.windows), solved.u_value.round(2).tolist(), strict=True))


def test_a_building_model_runs_and_lists_what_it_passes_over(load):
    door = "WindowMaterial:SimpleGlazingSystem, Door glass, 2.0, 0.5;\nConstruction, Door, Door glass;\n"
    study = load("windows: [g.idf, m.idf]", g_idf=PANE + FILL, m_idf=DOUBLE + door + "Construction, Lost, Nothing;")
    assert u_values(study) == {"Double": 2.72}  # pywincalc
    assert ["'Door'" in study.passed_over[0], "'Nothing' is not defined" in study.passed_over[1]] == [True, True]
    assert study.windows[0].sources[0] == "Pane (g.idf, line 1)"


def test_two_versions_of_a_model_get_ids_apart_and_keep_their_own_materials(load):
    study = load(
        "windows: [a.idf, b.idf]", a_idf=PANE + FILL + DOUBLE, b_idf=PANE + FILL.replace("Air", "Argon") + DOUBLE
    )
    assert {case.id: str(case.window.gaps[0].gas) for case in study.windows} == {"a-Double": "air", "b-Double": "argon"}


def test_each_file_is_parsed_once(load, monkeypatch):
    calls, read = [], energyplus.read_items
    monkeypatch.setattr(energyplus, "read_items", lambda *given: calls.append(1) or read(*given))
    many = "".join(DOUBLE.replace("Double", f"D{number}") for number in range(30))
    assert (len(load("windows: m.idf", m_idf=PANE + FILL + many).windows), len(calls)) == (30, 1)


def test_the_encoding_reaches_every_file(tmp_path):
    files = {
        "s.yaml": "encoding: cp1250\nwindows: [{id: południe, build_up: 4}, m.idf, t.csv]",
        "m.idf": PANE + "Construction, Północ, Pane;",
        "t.csv": "id,build_up\nwschód ł,4\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_bytes(text.encode("cp1250"))
    assert [case.id for case in load_study(tmp_path / "s.yaml").windows] == ["południe", "Północ", "wschód ł"]


def test_bytes_in_a_studys_comment_do_not_matter_and_a_guessed_code_page_is_noted(tmp_path):
    (tmp_path / "s.yaml").write_bytes("# 双层玻璃窗\nwindows: [{build_up: 4}]  # 窗".encode("gbk"))
    assert load_study(tmp_path / "s.yaml").assumptions == ()
    (tmp_path / "s.yaml").write_bytes("windows: [{id: 'a #fenêtre', build_up: 4}]".encode("cp1252"))
    study = load_study(tmp_path / "s.yaml")
    assert study.windows[0].id == "a #fenêtre" and "read as cp1252" in study.assumptions[0]


def test_us_units_wherever_a_value_is_typed(load):
    study = load(
        """
        windows:
          - {solids: [{thickness_mm: 1/4in}, {thickness_mm: 0.25"}], gaps: [{width_mm: ½ inch}], height_m: 3 ft 6 in,
             indoor_c: 68 °F, outdoor_c: -4F, wind_m_s: 10 mph}
          - t.csv
          - {id: s, build_up: 4, outdoor_c: {from: 32F, to: 50F, step: 9F}}
        """,
        t_csv="build_up;indoor_c;height_m;radiation\n4;70,7F;1200mm;FALSCH\n",
    )
    first, second = (case.window for case in study.windows[:2])
    assert [solid.thickness for solid in first.solids] + [first.gaps[0].width] == pytest.approx(
        [0.00635] * 2 + [0.0127]
    )
    assert (first.height, first.indoor, first.outdoor, first.wind) == pytest.approx((1.0668, 293.15, 253.15, 4.4704))
    assert (second.indoor, second.height, second.gap_radiation) == (pytest.approx(294.65), 1.2, False)
    assert [case.swept["outdoor_c"] for case in study.windows[2:]] == pytest.approx([0, 5, 10])


@pytest.mark.parametrize("gas", ["argon 0,9 + air 0,1", "90% Ar + 10 % air", "Argon: 90% + air=0.1", "argon0.9+air.1"])
def test_a_gas_mixture_as_people_write_it(load, gas):
    (case,) = load("cavities: t.csv", t_csv=f"gap_mm;height_m;hot_c;cold_c;gas\n16;1;20;0;{gas}\n").cavities
    assert case.scales.gas == "argon 0.9 + air 0.1"


def test_a_thin_gap_given_by_its_width_runs_with_a_note(load):
    study = load("windows: [{build_up: 4-16-4, gap_mm: [0.2, 1.5, 6], cfd: false}]")
    assert len(study.windows) == 3 and sum("ordinary pressure" in note for note in study.assumptions) == 2


def test_the_study_completes_a_glass_file(load):
    pane = "{ Thickness } 6\n{ Conductivity } 1\n{ IR Transmittance } TIR=0\n{ Emissivity, front back }\n"
    study = load("windows: [{solids: [{file: p.dat, emissivity: [0.84, 0.04]}]}]", p_dat=pane)
    assert study.windows[0].window.solids[0].emissivity == (0.84, 0.04)
    with pytest.raises(InputError, match="gives no emissivity; add that beside the file"):
        load("windows: [{solids: [{file: p.dat}]}]")


def test_edges_sun_and_special_gaps_read_alike_from_yaml_and_tables(tmp_path):
    (tmp_path / "w.csv").write_text(
        "id,build_up,spacer,frame,width_m,indoor_humidity_pct,solar_w_m2,pressure_pa\n"
        'row,4-16-4,"{conductivity: 0.3, height_mm: 7}",Wood,120cm,50%,500,80 kPa\n'
    )
    (tmp_path / "s.yaml").write_text("""
cfd: false
windows:
  - w.csv
  - {build_up: 4-16-4, spacer: warm-edge, frame: wood, width_m: 1.2,
     indoor_humidity_pct: 50, solar_w_m2: 500, pressure_pa: 8e4}
  - solids: [{thickness_mm: 4, solar_transmittance: 0.6, solar_reflectance: [0.1, 0.2], flipped: true},
             {thickness_mm: 4}, {thickness_mm: 4}]
    gaps:
      - {width_mm: 0.2, gas: vacuum, pillars: {radius_mm: 0.25, pitch_mm: 30, conductivity: 20}}
      - {width_mm: 12, gas: {conductivity: 0.013, viscosity: [7.214e-7, 4.928e-8],
                             heat_capacity: 418.6, molar_mass: 146.1}}
    pressure_pa: 9e4
""")
    study = load_study(tmp_path / "s.yaml")
    row, entry, hybrid = (case.window for case in study.windows)
    assert row == entry and hybrid.solids[0].optics.solar == (0.6, 0.2, 0.1)
    assert [gap.pressure for gap in hybrid.gaps] == [0.1333, 9e4] and hybrid.gaps[1].gas.at(
        300
    ).conductivity == pytest.approx(0.013)
    assert any("accommodation coefficient of 0.79" in note for note in study.assumptions)

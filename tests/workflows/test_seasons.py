"""Seasons: weather files as they really come, and the hours against LBNL's engine and the library of single windows."""

import json
import subprocess
import sys
import zipfile
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import panebench as library
from correlations import CATALOGUE, solve_windows
from correlations.models import ISO_15099
from glazing import InputError, solar_optics
from workflows.judge.arrays import WindowArrays
from workflows.judge.map.u_values import FromMap, u_referee
from workflows.judge.study_tables import build_tables
from workflows.study.cases import Study
from workflows.study.windows import window_from_keys

HEADING = [
    "LOCATION,Zürich,-,CHE,invented,0,47.4,8.5,1.0,400",
    *[
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0",
    ],
    *["COMMENTS 1,", "COMMENTS 2,", "DATA PERIODS,1,1,Data,Sunday,1/1,12/31"],
]
COLUMNS = {"air": 6, "dew": 7, "humidity": 8, "infrared": 12, "level": 13, "direct": 14, "wind": 21, "cloud": 23}
YEAR = {"weather": "pvlib:723170TYA.CSV", "season": "03-20 to 03-22"}


def records(days=3, start="2001-01-10", **columns):
    """Return invented records. Each of `columns` is a value, or a mapping from an hour's index to one."""
    rows = []
    for index in range(24 * days):
        time, sun = datetime.fromisoformat(start) + timedelta(hours=index), 200 * (9 <= index % 24 < 16)
        row = [time.year, time.month, time.day, time.hour + 1, 60, "?", index % 24 / 2 - 6, -8, 80, 96000, 0, 0, 250]
        row += [sun, sun, sun / 2, 0, 0, 0, 0, 180, 1 + index % 5, 5, 5, *[0] * 11]
        for name, value in columns.items():
            row[COLUMNS[name]] = value.get(index, row[COLUMNS[name]]) if isinstance(value, dict) else value
        rows.append(",".join(map(str, row)))
    return rows


@pytest.fixture(scope="module")
def epw(tmp_path_factory):
    def write(rows=None, heading=HEADING, encoding="utf-8"):
        path = tmp_path_factory.mktemp("weather") / "site.epw"
        path.write_text("\n".join([*heading, *(records() if rows is None else rows), ""]), encoding)
        return str(path)

    return write


def case(build_up="4-12-4", **keys):
    return window_from_keys({"build_up": build_up, **keys})


def solved(*cases):
    hours = {}
    return build_tables(Study("", windows=cases), {}, CATALOGUE, hours.__setitem__), hours[cases[0].id]


def one_by_one(one, window=None, **more):
    weather = one.season.weather
    hours = zip(weather.air.tolist(), weather.sky.tolist(), weather.wind.tolist(), strict=True)
    return [replace(window or one.window, outdoor=air, sky=sky, wind=wind, **more) for air, sky, wind in hours]


def test_the_sky_is_the_infrareds_or_else_energyplus_formula(epw):
    assert case(weather=epw()).season.weather.sky == pytest.approx((250 / 5.670374e-8) ** 0.25, abs=0.01)
    # The example in EnergyPlus's Engineering Reference: a clear sky at 20 °C with a dew point of 10 °C has 340.6 W/m².
    one = case(weather=epw(records(air=20, dew=10, cloud=0, infrared=9999)))
    assert 5.6697e-8 * one.season.weather.sky**4 == pytest.approx(340.6, rel=3e-3)
    assert any("EnergyPlus" in note for note in one.assumptions)


def test_a_missing_humidity_follows_the_dew_point_over_water(epw):
    # The vapour pressures over water at -10 and 0 °C are 286.5 and 611.2 Pa.
    weather = case(weather=epw(records(air=0, dew=-10, humidity=999))).season.weather
    assert weather.humidity_pct == pytest.approx(100 * 286.5 / 611.2, rel=5e-3)


def test_the_suns_place_closes_the_files_own_radiation():
    weather = case(weather=YEAR["weather"]).season.weather
    beam = weather.direct * np.cos(np.radians(weather.zenith_deg)).clip(0)
    assert np.std(weather.global_level - weather.diffuse_level - beam) < 3
    level = weather.sun_on(0, 180)
    assert (level.beam + level.diffuse).sum() == pytest.approx(weather.global_level.sum(), rel=0.01)
    east, west = (weather.sun_on(90, azimuth).beam for azimuth in (90, 270))
    assert east[weather.hour > 13].sum() == west[weather.hour < 12].sum() == 0 < east.sum()


@pytest.mark.parametrize(("name", "code"), [("air", 99.9), ("wind", 999), ("level", 9999), ("air", ""), ("wind", 99.9)])
def test_a_short_gap_is_filled_and_a_long_one_refused(epw, name, code):
    clean = case(weather=epw()).season.weather
    one = case(weather=epw(records(**{name: {11: code, 12: code}})))
    for quantity in ("air", "wind", "global_level"):
        assert getattr(one.season.weather, quantity) == pytest.approx(getattr(clean, quantity))
    assert any("line 20" in note and "interpolated" in note for note in one.assumptions)
    path = epw(records(**{name: dict.fromkeys(range(33, 41), code)}))
    with pytest.raises(InputError, match=r"site.epw, line 42: .* missing for 8 hours"):
        case(weather=path)
    assert len(case(weather=path, season="01-10 to 01-10").season.weather.air) == 24


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (records(air={5: 273.15}), "line 14: the air temperature is '273.15'"),
        (records(wind={5: "calm"}), "line 14: the wind speed is 'calm'"),
        ([*records()[:9], *records()[8:]], "line 18 repeats"),
        ([*records(), *records()], "line 81 goes back in time"),
        ([*records()[:24], *records()[48:]], "line 33: .* missing for 24 hours"),
        ([*records()[:-1], records()[-1][:30]], "line 80 has .* cut short"),
        ([records()[0].replace("1,10", "13,10", 1)], "line 9: .* no date"),
        ([], "lacks its records"),
    ],
)
def test_a_faulty_file_is_refused_with_its_line(epw, rows, message):
    with pytest.raises(InputError, match=message):
        case(weather=epw(rows))


@given(st.integers(0, 71), st.integers(0, 34), st.text('0123456789-.,e;" x', max_size=5))
@settings(max_examples=25)
def test_any_cell_gives_a_sane_hour_or_a_message(epw, hour, column, text):
    cells = (rows := records())[hour].split(",")
    rows[hour] = ",".join([*cells[:column], text, *cells[column + 1 :]])
    try:
        weather = case(weather=epw(rows)).season.weather
    except InputError:
        return
    assert ((weather.air > 180) & (weather.air < 345) & (weather.sky > 150) & (weather.wind <= 60)).all()


def test_files_as_people_save_them(epw, tmp_path):
    clean = case(weather=epw()).season.weather
    with zipfile.ZipFile(archive := tmp_path / "site.zip", "w") as file:
        file.write(epw(), "folder/SITE.EPW")
        file.writestr("site.stat", "")
    quarters = [row.replace(",60,", f",{minute},", 1) for row in records() for minute in (15, 30, 45, 60)]
    european = [[row.replace(",", ";").replace(".", ",") + ";;" for row in rows] for rows in (records(), HEADING)]
    quoted = [row.replace("96000", '"96,000"') for row in records()]
    for path in (
        str(archive),
        epw(quoted),
        epw(encoding="latin-1"),
        epw(encoding="utf-16"),
        epw(quarters),
        epw(*european),
    ):
        weather = case(weather=path).season.weather
        assert (weather.site, weather.air.tolist()) == ("Zürich", clean.air.tolist())
        assert weather.zenith_deg.tolist() == clean.zenith_deg.tolist()


@pytest.mark.parametrize(
    ("days", "start", "season", "hours", "dates"),
    [
        (365, "2001-01-01", "10-01 to 04-30", 212 * 24, "10-01 to 04-30"),
        (366, "2004-01-01", "10-1 to 4-30", 213 * 24, "10-01 to 04-30"),
        (366, "2003-07-01", None, 366 * 24, "07-01 to 06-30"),
        (100, "2002-12-01", "12-30 to 02-29", 61 * 24, "12-30 to 02-28"),
        (366, "2004-02-01", None, 366 * 24, "02-01 to 01-31"),
    ],
)
def test_seasons_wrap_and_leap(epw, days, start, season, hours, dates):
    weather = case(weather=epw(records(days, start)), season=season).season.weather
    assert (len(weather.air), weather.dates) == (hours, dates)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"season": "01-01 to 01-31"}, "covers 01-10 to 01-12"),
        ({"season": "13-01 to 04-30"}, "month-day"),
        ({"closed": "night"}, "needs a shutter"),
        ({"conditions": "en673"}, "leave out weather"),
        ({"build_up": "screen-20Ar-4", "closed": "night"}, "only air"),
        ({"weather": None, "azimuth_deg": 90}, "needs weather"),
        ({"weather": "pvlib:../__init__.py"}, "choose from"),
    ],
)
def test_keys_that_cannot_be(epw, keys, message):
    with pytest.raises(InputError, match=message):
        case(**{"weather": epw()} | keys)


@pytest.mark.parametrize(
    "keys",
    [
        {"build_up": "4-16Ar-4LE", "tilt_deg": 30, "indoor_c": 8},
        {"build_up": "4-12-foil-12-4", "films": "smirnov"},
        {"build_up": "4-12-4-25-shade"},
        {"build_up": "4-16-4", "films": "iso6946", "tilt_deg": 0, "indoor_c": 8},
        {"build_up": "4-16-4", "sealed_at_c": 20, "spacer": "foam"},
    ],
)
def test_each_hour_is_that_hours_own_window(keys):
    tables, hours = solved(one := case(**keys | YEAR))
    windows = one_by_one(one)
    for row in tables.seasons.rows(status="ok"):
        expected = solve_windows(windows, row.model, films=one.films).heat_flux
        assert row.heat_loss_kwh_m2 == pytest.approx(expected.sum() / 1e3, rel=1e-5), row.model
    referee = u_referee(FromMap(), WindowArrays([replace(one, window=window) for window in windows]), ISO_15099)
    is_covered = ~np.isnan(hours["referee_loss_w_m2"])
    ours = hours["u_value"] * hours["referee_loss_w_m2"] / hours["heat_loss_w_m2"]
    assert ours[is_covered] == pytest.approx(referee.value[is_covered], rel=5e-4)
    if is_covered.all():
        margins = abs(hours["heat_loss_w_m2"]) * referee.margin / hours["u_value"]
        in_pct = 100 * margins.sum() / abs(hours["referee_loss_w_m2"].sum())
        assert tables.seasons.one(model="iso15099").margin_pct == pytest.approx(in_pct, rel=0.03)


@pytest.mark.parametrize(
    ("build_up", "tilt"), [("4-16Ar-4LE", 90), ("shutter-60-4-12-4", 90), ("screen-20-4-12-4", 45)]
)
def test_hour_by_hour_against_lbnls_engine(root, monkeypatch, build_up, tilt):
    pytest.importorskip("pywincalc")
    monkeypatch.syspath_prepend(root)
    from benchmarks.stacks import losses_by_pywincalc

    _, hours = solved(one := case(build_up, weather="pvlib:703165TY.csv", season="01-01 to 01-31", tilt_deg=tilt))
    assert hours["heat_loss_w_m2"][::19] == pytest.approx(losses_by_pywincalc(one_by_one(one)[::19]), rel=3e-3)


def test_a_night_shutter_is_there_only_in_the_dark():
    bare, closed = case(id="bare", **YEAR), case("shutter-60-4-12-4", closed="night", **YEAR)
    closed = replace(closed, season=replace(closed.season, weather=bare.season.weather))
    tables, _ = solved(bare, closed)
    first, second = tables.seasons.rows(model="iso15099")
    open_, shut = (solve_windows(one_by_one(one)).heat_flux for one in (bare, closed))
    table = pvlib.iotools.read_tmy3(Path(pvlib.__file__).parent / "data" / "723170TYA.CSV")[0]
    is_night = table.ghi.to_numpy()[24 * 78 : 24 * 81] == 0
    assert second.heat_loss_kwh_m2 == pytest.approx(np.where(is_night, shut, open_).sum() / 1e3)
    assert second.night_saving_kwh_m2 == pytest.approx(second.saving_kwh_m2) and second.against == "bare"
    assert second.saving_kwh_m2 == pytest.approx((open_ - shut)[is_night].sum() / 1e3)
    assert second.solar_gain_kwh_m2 == first.solar_gain_kwh_m2 > 0
    always = solved(case("shutter-60-4-12-4", **YEAR))[0].seasons.one(model="iso15099")
    assert always.solar_gain_kwh_m2 is None and "solid 1" in always.reason


def test_the_beams_gain_is_that_of_the_window_in_the_sun(epw):
    rows = [row.replace(",200,200,100.0,", ",0.001,600,0,") for row in records()]
    _, hours = solved(one := case(weather=epw(rows), azimuth_deg=200))
    angle = float(one.season.weather.sun_on(90, 200).incidence_deg[10])
    lit = one_by_one(one, solar=600 * np.cos(np.radians(angle)), incidence_deg=angle)[10]
    expected = solve_windows([lit]).solar_gain[0] + lit.solar * solar_optics(lit.solids, angle).transmittance
    assert hours["solar_gain_w_m2"][10] == pytest.approx(expected, rel=1e-3)


def test_dew_and_fog_by_hand(epw):
    # Saturated air under a cold sky wets a good unit. At -20 °C a single pane is far below 9.3 °C.
    night = {"level": 0, "direct": 0}
    wet = library.window("4LE-16Ar-4-16Ar-4LE", weather=epw(records(air=10, humidity=100, wind=0, **night)))
    cold = library.window("4", weather=epw(records(air=-20, infrared=230, **night)), indoor_humidity_pct=50)
    assert (wet.seasons[0].hours_dew_outside, wet.seasons[0].hours_fog_inside) == (72, None)
    assert (cold.seasons[0].hours_dew_outside, cold.seasons[0].hours_fog_inside) == (0, 72)
    assert cold.seasons[0].adequacy == "undecided" and cold.seasons[0].error_pct is None


def test_a_loss_off_the_map_is_counted_and_decides_nothing(epw):
    answer = library.window("4-150-4", weather=epw(records(air=dict.fromkeys(range(36), 20))))
    row = answer.seasons[0]
    assert 50 < row.uncovered_pct < 100 and row.adequacy == "undecided" and "does not cover" in repr(answer)


def test_a_study_writes_its_hours_and_follows_its_weather(tmp_path, panebench):
    study = "cfd: false\nwindows:\n  - {build_up: 4-12-4-20-screen, weather: my site.epw, closed: [always, night]}\n"
    (tmp_path / "s.yaml").write_text(study + "  - {id: ../=x, build_up: 4-12-4, weather: my site.epw}\n")
    losses = []
    for air, until in ((0, "tables"), (-10, "draw")):
        (tmp_path / "my site.epw").write_text("\n".join([*HEADING, *records(air=air)]), "utf-8")
        done = panebench(tmp_path, "run", "s.yaml", "--cores", 1, "--until", until)
        assert done.returncode == 0 and "mast" in done.stderr, done.stderr
        seasons = library.load(folder := tmp_path / "results" / "s").seasons
        losses.append(seasons[seasons.model == "iso15099"].heat_loss_kwh_m2.to_numpy())
    assert (losses[1] > losses[0]).all() and (np.diff(losses[1]) > 0).all()
    sums = [pd.read_csv(path).heat_loss_w_m2.sum() / 1e3 for path in (folder / "hours").glob("*.csv")]
    assert sorted(sums) == pytest.approx(losses[1], rel=1e-4)
    assert len(list((folder / "figures").glob("season-*.png"))) == 3
    words = "window", "4-12-4", "--weather", "my site.epw", "--json"
    assert json.loads(panebench(tmp_path, *words).stdout)["seasons"][0]["heat_loss_kwh_m2"] == pytest.approx(
        losses[1][2]
    )


def test_without_weather_nothing_imports_pvlib():
    code = "import panebench, sys; panebench.window('4-12-4'); sys.exit('pvlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

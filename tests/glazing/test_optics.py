"""Spectra: how they are read, and how panes combine."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from glazing import Averages, InputError, Solid, parse_build_up, read_glass, read_idf, solar_optics
from glazing.condensation import condensation_resistance, dew_point, fogging_humidity_pct

HEAD = "{ Units, Wavelength Units } SI Microns\n{ Thickness } 4\n{ Conductivity } 1\n{ IR Transmittance } TIR=0\n"
HEAD += "{ Emissivity, front back } Emis= 0.84 0.84\n"
MICRONS = np.linspace(0.3, 2.5, 111).round(3).tolist()
GREY = [(w, 0.6, 0.1, 0.2) for w in MICRONS]
shares = st.tuples(st.floats(0, 1), st.floats(0, 1), st.floats(0, 1), st.booleans())


def pane(tmp_path, rows):
    (tmp_path / "pane.dat").write_text(HEAD + "".join(" ".join(map(str, row)) + "\n" for row in rows))
    return read_glass(tmp_path / "pane.dat")[0]


def test_panes_combine_at_each_wavelength_and_not_as_averages(tmp_path):
    short, long = (pane(tmp_path, [(w, 0.9 * ((w < 0.7) == side), 0, 0) for w in MICRONS]) for side in (True, False))
    assert solar_optics([short]).transmittance + solar_optics([long]).transmittance == pytest.approx(0.9)
    assert solar_optics([short, long]).transmittance < 0.01
    assert solar_optics([short], 0, "nfrc-visible").transmittance == pytest.approx(0.9, abs=0.005)


def test_two_grey_panes_follow_the_series_of_reflections(tmp_path):
    typed = Solid(0.004, optics=Averages((0.6, 0.1, 0.2)))
    optics = solar_optics([pane(tmp_path, GREY), typed.flipped()])
    assert optics[:2] == pytest.approx((0.36 / (1 - 0.2 * 0.2), 0.1 + 0.36 * 0.2 / (1 - 0.2 * 0.2)))


def test_a_measured_slab_keeps_its_angular_behaviour():
    glass = parse_build_up("6").solids
    through, back, _ = solar_optics(glass)
    measured = Solid(0.006, optics=Averages((float(through), float(back), float(back))))
    angles = [0, 30, 60, 85, 90]
    assert solar_optics([measured], angles).transmittance == pytest.approx(solar_optics(glass, angles).transmittance)


@given(st.lists(shares, min_size=1, max_size=4), st.floats(0, 90))
def test_light_is_conserved_and_passes_alike_both_ways(values, angle):
    solids = [Solid(0.004, optics=Averages.of((t, a * (1 - t), b * (1 - t)), None, c)) for t, a, b, c in values]
    through, back, absorbed = solar_optics(solids, angle)
    assert through + back + absorbed.sum() == pytest.approx(1, abs=1e-6) and absorbed.min() > -1e-9
    assert solar_optics([solid.flipped() for solid in solids[::-1]], angle).transmittance == pytest.approx(
        through, abs=1e-6
    )


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([], "holds no spectrum"),
        (GREY[:30], "covers 300 to 880 nm"),
        (GREY[:10] + GREY[60:], "hole after 480 nm"),
        ([*GREY[:5], (0.4, 0.6, 0.5, 0.2), *GREY[6:]], "above 1 at 400 nm"),
        ([(w, 60, 10, 20) for w in MICRONS], "above 1"),
        ([(*row, 0, 0, 0, 0, 0) for row in GREY], "scatters"),
        ([*GREY, (0.5, 0.1)], "line 117 of its spectrum has 2 values"),
    ],
)
def test_a_bad_spectrum_is_named_and_the_pane_is_still_read(tmp_path, rows, reason):
    solid = pane(tmp_path, rows)
    assert solid == Solid(0.004)
    with pytest.raises(InputError, match=reason):
        solar_optics([solid])


def test_energyplus_spectra_averages_and_custom_gases(tmp_path):
    values = ",".join(str(value) for row in GREY for value in row)
    (tmp_path / "a.idf").write_text(
        f"MaterialProperty:GlazingSpectralData,data,{values};\nWindowMaterial:Glazing,measured,Spectral,Data,.004;\n"
        "WindowMaterial:Glazing,typed,SpectralAverage,,.004,.6,.1,.2,.7,.1,.1;\n"
        "WindowMaterial:Gas,mine,Custom,.012,.013,,,7.214e-7,4.928e-8,,418.6,,,146.1,1.1;\n"
        "Construction,unit,measured,mine,typed;"
    )
    names = "wavelength", "transmittance", "front_reflectance", "back_reflectance"
    data = {f"{name}_1": value for name, value in zip(names, GREY[0], strict=True)}
    data["extensions"] = [dict(zip(names, row, strict=True)) for row in GREY[1:]]
    glazing = {"optical_data_type": "Spectral", "window_glass_spectral_data_set_name": "data", "thickness": 0.004}
    model = {"MaterialProperty:GlazingSpectralData": {"data": data}, "WindowMaterial:Glazing": {"g": glazing}}
    (tmp_path / "a.epJSON").write_text(json.dumps(model | {"Construction": {"unit": {"outside_layer": "g"}}}))
    unit = read_idf(tmp_path / "a.idf")["unit"]
    for solid in (*unit.solids, *read_idf(tmp_path / "a.epJSON")["unit"].solids):
        assert solar_optics([solid.flipped()])[:2] == pytest.approx((0.6, 0.2))
    assert unit.gaps[0].gas.at(300)[:3] == pytest.approx((0.013, 7.214e-7 + 300 * 4.928e-8, 418.6))


def test_products_give_the_results_that_their_files_list(outside_data):
    checked = 0
    for path in (outside_data / "glass").rglob("*.json"):
        for listed in json.loads(path.read_bytes()).get("integrated_results_summary") or []:
            solids, checked = [read_glass(path)[0]], checked + 1
            found = [*solar_optics(solids)[:2], *solar_optics(solids, 0, "nfrc-visible")[:2]]
            assert found == pytest.approx([listed[key] for key in ("tfsol", "rfsol", "tfvis", "rfvis")], abs=1e-3)
    assert checked > 8


def test_dew_point_by_iso_13788():
    assert dew_point(293.15, 50) - 273.15 == pytest.approx(9.27, abs=0.005)


@given(st.floats(250, 320), st.floats(2, 99))
def test_a_surface_at_the_dew_point_fogs_at_that_humidity(air, humidity):
    assert fogging_humidity_pct(dew_point(air, humidity), air) == pytest.approx(humidity)


def test_condensation_resistance_by_hand():
    # Half of the glass is at 0 °C, and half is dry at every humidity.
    shortfall = 0.5 * (3.2 / 21.2 + 10.6 / 28.6 + 15.7 / 33.7) / 3
    found = condensation_resistance(np.array([18 / 39, 0.9]), np.ones(2))
    assert found == pytest.approx(100 * (1 - shortfall ** (1 / 3)))

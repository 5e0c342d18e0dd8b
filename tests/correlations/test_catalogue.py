import ht
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from correlations import CATALOGUE, correlation, iso6946_air_layer_resistance
from glazing import InputError

# Worked out separately from the printed formulas, at Pr 0.71: Ra, aspect ratio, tilt, Nu.
CHECKS = {
    "iso15099": [
        *(
            (5e3, 40, t, nu)
            for t, nu in ((0, 1.9481), (45, 1.3918), (60, 1.2071), (75, 1.1315), (90, 1.0559), (135, 1.0395))
        ),
        *(
            (1e5, 40, t, nu)
            for t, nu in ((0, 3.9944), (45, 3.6695), (60, 3.4762), (75, 3.3020), (90, 3.1277), (135, 2.5045))
        ),
    ],
    "en673": [(7413, 60, 90, 1.0344), (1e5, 60, 135, 1)],
    "wright": [(1e4, 40, 90, 1.2750), (5e4, 40, 90, 2.4666), (50001, 40, 90, 2.4824)],
    "elsherbiny": [(2e4, 20, 90, 1.6924), (1e5, 20, 90, 3.0024)],
    "zhao": [(1e4, 20, 90, 1.3961), (5e3, 40, 90, 1.0970)],
    "macgregor_emery": [(1e5, 20, 90, 3.0280)],
    "macgregor_emery_turbulent": [(1e7, 20, 90, 9.9104)],
    "berkovsky_polevikov_square": [(1e5, 1, 90, 4.7208)],
    "berkovsky_polevikov": [(1e5, 5, 90, 3.4475)],
    "holman": [(1e5, 20, 90, 2.5114), (1e6, 20, 90, 5.2332)],
    "holman_horizontal": [(5e3, 20, 0, 1.7801), (1e5, 20, 0, 3.7700), (1e6, 20, 0, 6.1)],
    "yin": [(1e5, 20, 90, 3.4419)],
    "jakob": [(1e5, 20, 90, 2.4998), (1e6, 20, 90, 5.2232)],
    "eckert_carlson_conduction": [(1e3, 20, 90, 1.0566)],
    "eckert_carlson": [(1e5, 20, 90, 3.0908)],
    "batchelor": [(1e3, 20, 90, 1.0694)],
    "mikheev": [(1e5, 20, 90, 3.2009)],
    "mikheev_two_piece": [(1e5, 20, 90, 3.3204), (1e7, 20, 90, 10.0475)],
    "hollands_horizontal": [(1e4, 40, 0, 2.3911)],
    "churchill_chu": [(1e9, 1, 90, 122.857)],
    "churchill_chu_laminar": [(1e8, 1, 90, 52.105)],
    "mcadams": [(1e8, 1, 90, 59.0)],
    "mikheev_plate": [(1e9, 1, 90, 135.0)],
    "eckert_jackson": [(1e10, 1, 90, 210.0)],
    "eckert_jackson_prandtl": [(1e10, 1, 90, 210.58)],
}


@pytest.mark.parametrize("name", CHECKS)
def test_check_values(name):
    rayleigh, aspect_ratio, tilt, expected = np.transpose(CHECKS[name])
    assert CATALOGUE[name](rayleigh, aspect_ratio, 0.71, tilt) == pytest.approx(expected, rel=6e-5)


@pytest.mark.parametrize("rayleigh", [1e5, 1e8, 3e10])
def test_against_ht(rayleigh):
    grashof = rayleigh / 0.71
    assert CATALOGUE["churchill_chu"](rayleigh) == pytest.approx(ht.Nu_vertical_plate_Churchill(0.71, grashof))
    assert CATALOGUE["mcadams"](rayleigh) == pytest.approx(
        ht.Nu_vertical_cylinder_McAdams_Weiss_Saunders(0.71, grashof)
    )
    turbulent = ht.Nu_vertical_cylinder_Kreith_Eckert(0.71, grashof, turbulent=True)
    assert CATALOGUE["eckert_jackson"](rayleigh) == pytest.approx(turbulent)


@pytest.mark.parametrize("rayleigh", [1e3, 3e3, 2e4, 1e6, 1e9])
@pytest.mark.parametrize("prandtl", [0.71, 6])
def test_enclosures_against_ht(rayleigh, prandtl):
    theirs = {
        "probert": ht.Nu_Nusselt_Rayleigh_Probert(prandtl, rayleigh / prandtl),
        "hollands_any_fluid": ht.Nu_Nusselt_Rayleigh_Hollands(prandtl, rayleigh / prandtl),
        "holling_herwig": ht.Nu_Nusselt_Rayleigh_Holling_Herwig(prandtl, rayleigh / prandtl),
        "vdi": ht.Nu_Nusselt_vertical_Thess(prandtl, rayleigh / prandtl, 10, 1),
    }
    assert {name: CATALOGUE[name](rayleigh, 10, prandtl) for name in theirs} == pytest.approx(theirs, rel=1e-6)


def test_the_tilted_ones_join_their_neighbours():
    level = CATALOGUE["hollands_horizontal"](5e4)
    assert [CATALOGUE[name](5e4, 6, 0.71, 0) for name in ("catton", "buchberg")] == pytest.approx([level] * 2, rel=0.02)
    assert CATALOGUE["catton"](5e4, 6, 0.71, 60) == pytest.approx(CATALOGUE["ayyaswamy_catton"](5e4, 6, 0.71, 60))
    assert CATALOGUE["catton"].in_range(5e4, 6, 0.71, [59, 61]).tolist() == [True, False]
    assert CATALOGUE["hollands_inclined"].in_range(2e4, 15, 0.71, 65)


@pytest.mark.parametrize("rayleigh", [1e3, 3e3, 1e4, 1e6])
def test_horizontal_layer_is_near_hts_later_form_of_hollands(rayleigh):
    assert CATALOGUE["hollands_horizontal"](rayleigh) == pytest.approx(
        ht.Nu_Nusselt_Rayleigh_Hollands(0.71, rayleigh / 0.71), rel=0.05
    )


@given(st.floats(0, 1e12), st.floats(0.5, 500), st.floats(0.3, 10), st.floats(0, 180))
def test_never_below_conduction_and_reasons_match_flags(rayleigh, aspect_ratio, prandtl, tilt):
    case = rayleigh, aspect_ratio, prandtl, tilt
    for item in CATALOGUE.values():
        assert np.isfinite(item.in_gap(*case))
        assert item.in_range(*case) == (item.violations(*case) == [""])
        assert item.formula and item.citation and item.range
        if item.geometry == "cavity":
            assert item(*case) >= 1 - 1e-9


def test_the_broken_limit_is_named():
    assert CATALOGUE["macgregor_emery"].violations(8.4e5, 20, 0.71) == ["Pr 0.71 is below 1"]
    assert CATALOGUE["iso15099"].violations(2e5, 40, 0.71, [45, 90]) == ["Ra 2e+05 is above 100000", ""]
    assert "open plate" in CATALOGUE["churchill_chu"].violations(1.9, 1000)[0]


def test_bad_arguments_are_refused():
    with pytest.raises(InputError, match="Ra ≥ 0"):
        CATALOGUE["wright"](-1)
    with pytest.raises(InputError, match="aspect ratio"):
        CATALOGUE["zhao"](1e4)
    with pytest.raises(InputError, match="unknown ra"):
        correlation(citation="", limits={})(lambda ra: ra)


def test_iso6946_air_layer():
    values = [float(iso6946_air_layer_resistance(0.025, 5, (0.9, 0.9), tilt_deg=tilt)) for tilt in (0, 90, 180)]
    assert values == pytest.approx([0.162, 0.183, 0.192], abs=6e-4)

"""Gases, optics and fogging."""

import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from hypothesis import given
from hypothesis import strategies as st

from glazing import Gas, InputError, Slab, Solid, hemispherical_optics, parse_build_up, solar_optics
from glazing.condensation import fogging_humidity_pct

GLASS = parse_build_up("4").solids


@pytest.mark.parametrize("name", ["air", "argon", "krypton", "xenon"])
@pytest.mark.parametrize("temperature", [260.0, 300.0])
def test_gases_against_coolprop(name, temperature):
    gas = Gas.of(name).at(temperature)
    # CoolProp has no transport data for the two heavy gases.
    pairs = [(gas.density, "D"), (gas.heat_capacity, "C")] + [(gas.conductivity, "L"), (gas.viscosity, "V")] * (
        name in ("air", "argon")
    )
    for value, key in pairs:
        assert value == pytest.approx(PropsSI(key, "T", temperature, "P", 101325, name.title()), rel=0.025)


def test_mixture_against_lbnls_engine():
    assert Gas.of({"argon": 0.9, "air": 0.1}).at(283.15)[:4] == pytest.approx(
        (0.017601, 2.12945e-5, 558.04, 1.67209), rel=3e-5
    )


@pytest.mark.parametrize("gas", ["neon", {"argon": 0.9}, {"argon": 90, "air": 10}, {"argon": 1.5, "air": -0.5}])
def test_impossible_gases(gas):
    with pytest.raises(InputError, match="gas"):
        Gas.of(gas)


def test_fogging_against_coolprop():
    expected = 100 * HAPropsSI("R", "T", 294.15, "D", 280.15, "P", 101325)
    assert fogging_humidity_pct(280.15, 294.15) == pytest.approx(expected, abs=0.1)
    assert np.isnan(fogging_humidity_pct(300, 294.15))


@pytest.mark.parametrize("plates", [1, 2, 7])
@pytest.mark.parametrize("angle", [0.01, 30, np.degrees(np.arctan(1.5)), 85])
def test_clear_plates_follow_fresnel_and_stokes(plates, angle):
    outside = np.radians(angle)
    inside = np.arcsin(np.sin(outside) / 1.5)
    faces = np.array([f(outside - inside) ** 2 / f(outside + inside) ** 2 for f in (np.sin, np.tan)])
    stokes = np.mean((1 - faces) / (1 + (2 * plates - 1) * faces))
    assert solar_optics([Solid(0.004, slab=Slab(1.5, 0))] * plates, angle).transmittance == pytest.approx(stokes)


def test_absorbing_plates():
    assert solar_optics(GLASS * 3, [0, 60, 90]).transmittance == pytest.approx([0.5519, 0.4509, 0], abs=1e-4)
    assert solar_optics(GLASS * 2).absorptance == pytest.approx([0.1157, 0.0894], abs=1e-4)
    assert hemispherical_optics(GLASS * 2)[:2] == pytest.approx((0.5814, 0.1942), abs=1e-4)


@given(st.lists(st.tuples(st.floats(1, 3), st.floats(0, 500)), min_size=1, max_size=8), st.floats(0, 90))
def test_light_is_conserved_and_reciprocal(slabs, angle):
    solids = [Solid(0.004, slab=Slab(*slab)) for slab in slabs]
    optics = solar_optics(solids, angle)
    assert optics.transmittance + optics.reflectance + optics.absorptance.sum() == pytest.approx(1)
    assert solar_optics(solids[::-1], angle).transmittance == pytest.approx(optics.transmittance)


def test_a_coating_has_no_solar_number():
    with pytest.raises(InputError, match="solid 2"):
        solar_optics(parse_build_up("4-16-4LE").solids)

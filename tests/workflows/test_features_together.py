"""Windows with every feature at random, and what physics demands of any of them."""

from contextlib import suppress

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import panebench

CORES = ["4", "4-16-4", "4-12Ar-4LE", "4-16-4LE#4", "4-12-foil-12-4", "4-0.2V-4LE", "4-12-blind-12-4", "4-16-foil"]
OUTSIDE = ["", "", "shade-40-", "blind-40-", "shutter-60-", "foil-20-"]
INSIDE = ["", "", "-40-shade", "-40-blind", "-25-screen"]
layers = st.tuples(*map(st.sampled_from, (OUTSIDE, CORES, INSIDE)))
weathers = st.fixed_dictionaries(
    {"outdoor_c": st.integers(-25, 35), "indoor_humidity_pct": st.integers(20, 90)},
    optional={
        "wind_m_s": st.integers(0, 12),
        "sky_c": st.just("clear"),
        "outdoor_humidity_pct": st.integers(40, 100),
        "films": st.sampled_from(["iso6946", "smirnov"]),
        "pressure_pa": st.just("80kPa"),
        "solar_w_m2": st.just(300),
    },
)
shapes = st.fixed_dictionaries(
    {"height_m": st.sampled_from([0.5, 1, 2]), "tilt_deg": st.sampled_from([90, 90, 30, 120])}
)


def solved(build_up, **keys):
    with suppress(panebench.InputError):
        return panebench.window(build_up, **keys)
    assume(False)


@settings(max_examples=settings().max_examples // 2)
@given(layers, shapes, weathers)
def test_what_holds_for_any_window(parts, shape, weather):
    unit = solved("".join(parts), **shape, **weather)
    assert unit.status == "ok" and unit.u_value > 0
    is_open = ["shade" in parts[side] or "blind" in parts[side] for side in (0, 2)]
    if weather.get("films") == "iso6946" and not any(is_open):
        assert unit.u_value < 1 / (0.04 + 0.10)
    # Air passes an open layer, and reaches both its faces and the glass behind it.
    indoors, outdoors = unit.surface_c[-3 if is_open[1] else -1 :], unit.surface_c[: 3 if is_open[0] else 1]
    assert unit.fogs == (min(indoors) < unit.dew_point_c)
    if "outdoor_humidity_pct" in weather:
        assert unit.fogs_outside == (min(outdoors) < unit.outdoor_dew_point_c)
    if unit.adequacy != "undecided":
        assert unit.judged == "gap model" and unit.margin_pct is not None

    rated = solved("".join(parts), **shape)
    for model, other in ((unit, rated), (unit.models.en673, rated.models.en673)):
        for name in ("shgc", "solar_transmittance", "u_value_rated", "u_value_declared"):
            assert model[name] == (other[name] and pytest.approx(other[name], rel=1e-6)), name
    if parts[0] and unit.solar_transmittance is not None:
        assert unit.solar_transmittance <= solved("".join(parts[1:]), **shape).solar_transmittance


@settings(max_examples=30)
@given(st.sampled_from(["4-12Ar-4LE", "4LE-12-4-12-4"]), shapes, st.integers(-25, 10))
def test_a_printed_assumption_has_an_effect(build_up, shape, outdoor_c):
    unit = solved(build_up, **shape, outdoor_c=outdoor_c, sky_c="clear")
    others = {
        "argon is taken": {"build_up": build_up.replace("Ar", "Ar80"), "sky_c": "clear"},
        "the coating of": {"build_up": build_up.replace("LE", "e0.1"), "sky_c": "clear"},
        "a clear sky is": {"build_up": build_up},
    }
    assert unit.assumptions
    for sentence in unit.assumptions:
        assert solved(**others[sentence[:14]], **shape, outdoor_c=outdoor_c).heat_flux != pytest.approx(unit.heat_flux)

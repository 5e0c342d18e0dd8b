"""Values that are possible, but far more likely to be in the wrong unit."""

from glazing import ZERO_CELSIUS, InputError


def celsius(value: float) -> float:
    if value > 170:
        raise InputError(f"{value:g} °C looks like kelvin; if so, write {value - ZERO_CELSIUS:.5g}")
    if value < -100:
        raise InputError(f"{value:g} °C is below -100 °C, where the gas data do not hold")
    return value


def _millimetres(value: float, least: float) -> float:
    if value <= 0:
        raise InputError(f"{value:g} mm must be above 0")
    if value < least:
        raise InputError(f"{value:g} mm looks like metres; if so, write {value * 1e3:g}")
    return value


def gap_mm(value: float) -> float:
    return _millimetres(value, 0.3)


def thickness_mm(value: float) -> float:
    return _millimetres(value, 0.0101)


def height_m(value: float) -> float:
    if value <= 0:
        raise InputError(f"{value:g} m must be above 0")
    if value > 30:
        raise InputError(f"{value:g} m looks like millimetres; if so, write {value / 1e3:g}")
    return value

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cfd.numerics.richardson import extrapolate, observed_order
from cfd.numerics.time_series import period, time_average

LEVELS = np.array([3, 4, 6])


def test_celiks_example():
    # Celik et al. 2008, J. Fluids Eng. 130:078001: p = 1.53, 6.1685 and a GCI of 2.2 %.
    values = [5.863, 5.972, 6.063]
    assert observed_order(LEVELS, values) == pytest.approx(1.534, abs=2e-3)
    value, uncertainty = extrapolate(LEVELS, values, smooth=False)
    assert (value, uncertainty / 6.063) == pytest.approx((6.1685, 0.0217), abs=3e-4)


@given(st.floats(-1, 1), st.floats(-0.3, 0.3), st.floats(-0.1, 0.1), st.booleans())
def test_uncertainty_covers_the_limit_of_a_series(second, third, fourth, smooth):
    values = 5 + second * (LEVELS**-2.0 + third * LEVELS**-3.0 + fourth * LEVELS**-4.0)
    value, uncertainty = extrapolate(LEVELS, values, smooth=smooth)
    assert abs(value - 5) <= uncertainty


def test_oscillating_grids_are_not_extrapolated():
    value, uncertainty = extrapolate(LEVELS, [1.30, 1.26, 1.28], smooth=False)
    assert value == 1.28
    assert uncertainty >= 0.04


def test_a_jump_on_the_finest_grid_is_not_extrapolated():
    # A cell more appears there. A finer grid still gives 1.543, so the series must not run on to 1.598.
    value, uncertainty = extrapolate([2, 3, 4], [1.5142, 1.5149, 1.5385], smooth=True)
    assert value == 1.5385 and uncertainty > 0.0243


def test_time_average_covers_the_mean_of_correlated_noise():
    random = np.random.default_rng(0)
    runs = [time_average(np.convolve(random.normal(size=4000), np.ones(50), "valid")) for _ in range(300)]
    assert np.mean([abs(mean) <= error for mean, error in runs]) > 0.9


def test_period_of_a_sine_and_of_noise():
    assert period(3 + np.sin(2 * np.pi * np.arange(3000) * 0.02 / 3.4), 0.02) == pytest.approx(3.4, rel=1e-4)
    assert period(np.random.default_rng(0).normal(size=3000), 0.02) is None

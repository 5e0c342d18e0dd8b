"""A bowed gap, against what is exact."""

import numpy as np
import pytest

from cfd import Cavity, solve_cavity
from glazing import InputError


def test_gas_at_rest_conducts_by_the_mean_of_one_over_the_width():
    widths = 1 - np.sin(np.linspace(0, np.pi, 10_001)) / 3
    result = solve_cavity(Cavity(0, 30, bow=-1 / 3), "draft")
    assert result.nusselt == pytest.approx(widths.mean() * (1 / widths).mean(), rel=1e-4)


def test_the_middle_of_a_tall_gap_has_the_parallel_flow_of_its_own_width():
    result = solve_cavity(Cavity(500, 100, bow=0.3), "draft")
    width = 1.3 / (1 + 0.6 / np.pi)
    # Batchelor 1954.
    assert result.peak_v_mid_height == pytest.approx(500 * width**2 / (72 * 3**0.5), rel=0.01)
    assert result.nusselt_mid_height == pytest.approx(1 / width, rel=1e-3) and abs(result.heat_imbalance_pct) < 1e-6


@pytest.mark.parametrize("other", [{"tilt_deg": 45}, {"model": "3d"}, {"bow": 0.7}, {"rayleigh": 1e5}])
def test_what_the_bowed_solver_cannot_take(other):
    with pytest.raises(InputError, match="bow"):
        Cavity(**{"rayleigh": 1e3, "aspect_ratio": 30, "bow": 0.1} | other)

"""The map's margin against fresh simulations of cases that were drawn at random."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from panebench import ranges

REFERENCE = Path(__file__).parents[2] / "results" / "reference"


@pytest.fixture(scope="module")
def cavities():
    return pd.read_csv(REFERENCE / "trial-cavities" / "cavities.csv")


def test_the_map_covers_cavities_that_it_does_not_hold(cavities):
    margin = np.hypot(cavities.map_nusselt * cavities.map_margin_pct / 100, cavities.nusselt_uncertainty)
    assert len(cavities) == 20 and cavities.aspect_ratio.between(150, 350).sum() == 8
    assert ((cavities.nusselt - cavities.map_nusselt).abs() <= margin).sum() >= 18


def test_the_margin_is_narrow_where_low_e_glazing_lies(cavities):
    assert cavities[cavities.id.str.startswith("band")].map_margin_pct.median() <= 2


def test_the_trial_is_of_the_map_that_ships(cavities):
    for row in cavities.itertuples():
        groups = {name: getattr(row, name) for name in ("rayleigh", "aspect_ratio", "prandtl", "tilt_deg")}
        assert ranges(**groups).map_nusselt == pytest.approx(row.map_nusselt, rel=1e-6)


def test_the_map_and_a_simulation_of_the_gaps_give_one_verdict():
    rows = pd.read_csv(REFERENCE / "trial-windows" / "window_errors.csv").query("model == 'iso15099'")
    assert len(rows) == 30 and set(rows.referee) == {"cfd"}
    difference = 100 * (rows.map_u_value / rows.referee_u_value - 1)
    assert (difference.abs() <= np.hypot(rows.map_margin_pct, rows.margin_pct)).sum() >= 27
    assert abs(difference.mean()) < 0.3
    by_map = 100 * (rows.u_value / rows.map_u_value - 1).abs()
    holds, fails = by_map + rows.map_margin_pct <= 5, by_map - rows.map_margin_pct > 5
    assert not ((holds & (rows.adequacy == "fails")) | (fails & (rows.adequacy == "holds"))).any()

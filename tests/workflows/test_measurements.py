"""The committed simulations beside each laboratory's measurements."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from workflows.judge.confirmation import KINDS, kind_of_flow
from workflows.judge.groups import Groups

FOLDER = Path(__file__).parents[2] / "results" / "reference" / "three-d"
#: Each laboratory's uncertainty in per cent, as the study `three-d` fixed it before any comparison.
LABORATORIES = {"Waterloo": 5.0, "NBS": 4.5, "Betts and Bokhari": 5.0}
#: Arnold's rule scales Waterloo's upright fit. It is 16 % from the simulation, and as far from NBS's measurements.
KNOWN_MISS = ("Waterloo", "heated from above")


def comparisons(bias_pct=0.0):
    """For each laboratory and kind of flow: the mean error of Nu, and the validation uncertainty, in per cent."""
    rows = pd.read_csv(FOLDER / "benchmarks.csv").merge(pd.read_csv(FOLDER / "cavities.csv"), on="id")
    places = kind_of_flow(Groups(*(rows[name].to_numpy(float) for name in Groups._fields)))
    laboratory = rows.source.str[:5].map({"Robin": "NBS", "Betts": "Betts and Bokhari"}).fillna("Waterloo")
    rows = rows.assign(
        laboratory=laboratory,
        kind=np.array(list(KINDS))[places],
        error=100 * (rows.computed * (1 + bias_pct / 100) / rows.published - 1),
        validation=np.hypot(laboratory.map(LABORATORIES), 100 * rows.uncertainty / rows.published),
    )
    return rows.groupby(["laboratory", "kind"])[["error", "validation"]].mean()


def misses(bias_pct):
    """Where the mean error exceeds the data's own uncertainty. No margin of ours has a part in this."""
    return {place for place, error in comparisons(bias_pct).error.items() if abs(error) > LABORATORIES[place[0]]}


@pytest.mark.parametrize("laboratory", LABORATORIES)
def test_each_laboratory_is_met_within_its_own_uncertainty(laboratory):
    assert len(comparisons().loc[laboratory])
    assert {place for place in misses(0) if place[0] == laboratory} == {KNOWN_MISS} & {(laboratory, KNOWN_MISS[1])}


@pytest.mark.parametrize("bias_pct", [-5, 5])
def test_a_bias_in_every_nu_would_be_seen(bias_pct):
    assert len(misses(bias_pct) - {KNOWN_MISS}) >= 2


def test_the_stated_confirmation_is_the_error_plus_the_validation_uncertainty():
    by_kind = comparisons().groupby("kind").mean()
    bounds = (by_kind.error.abs() + by_kind.validation).to_dict()
    assert {kind: bound for kind, (bound, _) in KINDS.items()} == pytest.approx(bounds, abs=0.06)

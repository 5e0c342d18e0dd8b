"""Each audit is fed wrong results, and its verdicts must change."""

from dataclasses import replace

import pytest

from cfd import CavityResult
from correlations import CATALOGUE
from workflows import papers
from workflows.judge.study_tables import build_tables
from workflows.papers.claims import at_most, within
from workflows.papers.kedys import junction
from workflows.run import bundled
from workflows.tables.table import Tables


def audited(name, results=None):
    """The paper's inputs, and its tables from the 1-D models and from these results."""
    study = bundled.load_study(bundled.files()[name])
    tables = build_tables(study, results or {}, CATALOGUE)
    tables.add(papers.audit(study.paper, tables))
    return study.paper, tables


def verdicts(tables):
    return {row.quantity: row.verdict for row in tables.claims.rows()}


def with_scaled(paper, tables, table, column, factor, **where):
    table = getattr(tables, table)
    chosen = [all(getattr(row, name) == value for name, value in where.items()) for row in table.rows()]
    table.set(chosen, **{column: table[column][chosen] * factor})
    return verdicts(Tables(papers.audit(paper, tables)))


@pytest.mark.parametrize(
    ("tolerance", "value", "uncertainty", "verdict"),
    [
        (within(0, 10), 7, 2, "reproduced"),
        (within(0, 10), 7, 17, "inconclusive"),
        (within(0, 10), 34, 25, "inconclusive"),
        (within(0, 10), -13, 2, "contradicted"),
        (at_most(1), -50, 40, "reproduced"),
    ],
)
def test_uncertainty_never_helps_a_claim(tolerance, value, uncertainty, verdict):
    assert tolerance.verdict(value, uncertainty) == verdict


def test_krol():
    paper, tables = audited("krol")
    claim = "Heat saved by the foil at 26 mm, %"
    assert verdicts(tables)[claim] == "holds-only-if"
    assert with_scaled(paper, tables, "sweeps", "u_value", 1.3, series="printed-foil")[claim] == "contradicted"


def test_smirnov():
    paper, tables = audited("smirnov")
    trend = tables.claims.one(quantity="Change in R from 10 to 60 K, %")
    assert (trend.verdict, trend.computed) == ("holds-only-if", pytest.approx(-22.5, abs=1))  # their formula 2
    claim = "Share of R in the gap between the screens, %"
    assert verdicts(tables)[claim] == "reproduced"
    assert with_scaled(paper, tables, "gaps", "resistance", 1.5)[claim] == "contradicted"


def simulated(nusselt, radiative, model_error_pct=1.0):
    numbers = {"nusselt_uncertainty": 1e-3, "nusselt_radiative_uncertainty": 1e-3, "peak_speed": 1.0, "span": 8.0}
    numbers |= {"evidence": "validated", "model_error_pct": model_error_pct}
    return CavityResult(status="ok", model="3d", steady=True, nusselt=nusselt, nusselt_radiative=radiative, **numbers)


@pytest.mark.parametrize(("nusselt", "verdict"), [(5.15, "reproduced"), (5.41, "inconclusive"), (7, "contradicted")])
def test_ficker(nusselt, verdict):
    # His 63.2 W/m² is Nu 5.15.
    tables = audited("ficker", {"shutter": simulated(nusselt, 9.7)})[1]
    assert verdicts(tables)["Convective flux against CFD, W/m²"] == verdict


@pytest.mark.parametrize("nusselt", [5.15, 7])
def test_an_unknown_model_error_decides_no_claim(nusselt):
    tables = audited("ficker", {"shutter": simulated(nusselt, 9.7, None)})[1]
    assert verdicts(tables)["Convective flux against CFD, W/m²"] == "inconclusive"


@pytest.mark.parametrize(("nusselt", "verdict"), [(1, "contradicted"), (1 + 23.28 / 526, "reproduced")])
def test_the_worked_example(nusselt, verdict):
    tables = audited("worked-example", {"gap": simulated(nusselt, 0.17, 0.0)})[1]
    assert verdicts(tables)["Heat convected across the gap, W"] == verdict


def test_kedys(monkeypatch):
    analyse = junction.analyse

    def wrong(*given):
        row, solution = analyse(*given)
        return replace(row, sum_ua_error_pct=10 * row.sum_ua_error_pct), solution

    monkeypatch.setattr("workflows.papers.kedys.audit.WALL_RESISTANCES", (2, 4))
    monkeypatch.setattr(junction, "verification_rows", list)
    claim = "Error of Σ U·A at their limiting ratio of 0.1, %"
    assert verdicts(audited("kedys")[1])[claim] == "holds-only-if"
    monkeypatch.setattr(junction, "analyse", wrong)
    assert verdicts(audited("kedys")[1])[claim] == "contradicted"

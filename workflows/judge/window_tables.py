"""From windows and their simulations to all of their tables. A study and `panebench window` share this path."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from cfd import SectionResult
from cfd.evidence.attach import with_evidence
from correlations import Correlation
from correlations.models import ISO_15099, Model
from workflows.judge import sun
from workflows.judge.adequacy import FINER_RUN, MEASUREMENT, NO_CONVECTION, ONLY_SEALED, SIMULATION, Referee
from workflows.judge.arrays import WindowArrays
from workflows.judge.bows import gap_errors_pct
from workflows.judge.budget import budget_table
from workflows.judge.edges import Edges
from workflows.judge.even_gaps import FromEvenGaps
from workflows.judge.layers import layer_table
from workflows.judge.map.u_values import TREND, FromMap, u_referee
from workflows.judge.windows import Solved, simulated, solve_by, solve_by_every_model
from workflows.study.cases import Study
from workflows.tables.kinds import BUDGET, EDGES, GAPS, JUDGED, SUN, WINDOW_ERRORS, WINDOWS
from workflows.tables.table import Table
from workflows.tables.vocabulary import Judged, RefereeKind, Status, Verdict


class _Referees(NamedTuple):
    """A model's referees, one for each window: the map's, and the best there is."""

    by_map: Referee
    best: Referee


def _referees(arrays: WindowArrays, model: Model, study: Study, even_gaps: Table, cfd: Table) -> _Referees:
    """Return the referees of a model's gaps; where a layer is open, the whole section's simulation stands in."""
    best = by_map = u_referee(FromMap(), arrays, model)
    if len(even_gaps):
        simulated = u_referee(FromEvenGaps(even_gaps, arrays.cases), arrays, model).but(kind=RefereeKind.CFD)
        was_run = np.isin(arrays.ids, even_gaps["id"]) & (simulated.remedy == SIMULATION)
        best = by_map.unless(was_run, simulated if study.simulate == "gaps" else by_map.or_surer(simulated))
        best.remedy[was_run] = None if study.resolution == "fine" else FINER_RUN
    is_open = arrays.is_open & (cfd["status"] == Status.OK)
    return _Referees(by_map, best.unless(is_open, Referee.simulated(cfd, "u_value").but(remedy=MEASUREMENT)))


def _errors(
    arrays: WindowArrays,
    solved: Solved,
    standard: Table,
    cfd: Table,
    own: _Referees,
    here: Referee,
    tolerance_pct: float,
) -> Table:
    """Judge a model's gaps in its own conditions, and set its U beside the truth in the window's weather, `here`.

    `standard`, `cfd` and the referees have a row for every window.
    """
    is_ok = solved.windows["status"] == Status.OK
    which, u_value = solved.which[is_ok], solved.windows["u_value"][is_ok]
    cfd, by_map, referee, here = cfd.take(which), own.by_map.take(which), own.best.take(which), here.take(which)
    table = Table(
        WINDOW_ERRORS,
        id=arrays.ids[which],
        model=solved.model.name,
        u_value=u_value,
        in_range=solved.windows["in_range"][is_ok],
        change_from_iso15099_pct=100 * (u_value / standard["u_value"][which] - 1),
        cfd_u_value=cfd["u_value"],
        cfd_uncertainty=cfd["u_value_uncertainty"],
        error_pct=100 * (u_value / cfd["u_value"] - 1),
        error_centre_pct=100 * (u_value / cfd["u_centre"] - 1),
        map_u_value=by_map.value,
        map_margin_pct=by_map.in_pct(by_map.margin),
        error_here_pct=100 * (u_value / here.value - 1),
        margin_here_pct=here.in_pct(here.margin),
        judged=Judged.GAP_MODEL,
        **referee.judge(u_value, tolerance_pct).columns(f"{JUDGED} confirmed_to_pct", referee_u_value="referee_value"),
    )
    table.set(referee.absence == NO_CONVECTION, judged=Judged.NOTHING).set(arrays.is_open[which], judged=Judged.SECTION)
    is_alike = np.array([arrays.cases[index].is_in_conditions_of(solved.model) for index in which.tolist()], dtype=bool)
    table.set(own_conditions=~is_alike)
    if (is_simulated := cfd["status"] == Status.OK).any():
        seen, rows = Referee.simulated(cfd, "u_value").judge(u_value, tolerance_pct), is_simulated & is_alike
        table.set(is_simulated, verdict=Verdict.OTHER_CONDITIONS)
        table.set(rows, significant=seen.significant[rows], verdict=seen.verdict[rows])
    return table


def _beyond_the_gap_model(cfd: Table, here: Referee) -> None:
    """Fill in how far the whole section's simulation is from the gap model's referee, in its middle and overall."""
    for name, quantity in (("centre", "u_centre"), ("ends", "u_value")):
        coupled = Referee.simulated(cfd, quantity)
        margin = 100 * np.hypot(coupled.margin, here.margin) / here.value
        cfd.set(**{f"{name}_pct": 100 * (coupled.value / here.value - 1), f"{name}_margin_pct": margin})
    # With a frame, U leaves the ends to ψ.
    cfd.set(cfd["u_window"] > 0, ends_pct=np.nan, ends_margin_pct=np.nan)


def _rated(arrays: WindowArrays, results: Mapping[str, SectionResult]) -> dict[int, SectionResult]:
    """Return the simulations with their evidence, by their window's place."""
    is_bowed = np.array([case.id in results and case.window.bulges for case in arrays.cases])
    bows = np.zeros(arrays.gap_width.shape)
    for has_sun in (False, True) if is_bowed.any() else ():
        solved = arrays.batch.solve(ISO_15099, TREND, is_bowed, has_sun=has_sun)
        bows = np.maximum(bows, gap_errors_pct(solved, arrays.gap_width, ~arrays.is_still))
    simulated = ((i, case) for i, case in enumerate(arrays.cases) if case.id in results)
    return {i: with_evidence(results[case.id], case.window, bows[i].tolist()) for i, case in simulated}


def window_tables(
    study: Study, results: Mapping[str, SectionResult], even_gaps: Table, catalogue: Mapping[str, Correlation]
) -> list[Table]:
    """Return the tables of a study's windows, from the simulations of their sections and of their gaps."""
    if not (cases := study.windows):
        return []
    arrays = WindowArrays(cases)
    edges = {index: Edges(case) for index, case in enumerate(cases) if case.window.has_edges}
    runs = _rated(arrays, results)
    by_models = list(solve_by_every_model(arrays, catalogue, edges))
    budget = [budget_table(arrays, one) for one in by_models]
    standard = by_models[0].windows
    cfd, cfd_gaps = simulated(arrays, runs, edges)
    for row in np.flatnonzero(np.isin(cfd_gaps["id"], by_models[0].gaps.having("mean_width_mm")["id"])).tolist():
        taken = by_models[0].gaps.one(id=cfd_gaps["id"][row], gap=cfd_gaps["gap"][row])
        cfd_gaps.set(row, mean_width_mm=taken.mean_width_mm, pressure_pa=taken.pressure_pa)

    is_ok = cfd["status"] == Status.OK
    by_window = Table(WINDOWS, id=arrays.ids).set(np.array(list(runs), dtype=int)[is_ok], **cfd.take(is_ok).filled)
    models = dict.fromkeys(one.model for one in by_models)
    referees = {model: _referees(arrays, model, study, even_gaps, by_window) for model in models}
    here = referees[ISO_15099].best
    _beyond_the_gap_model(cfd, here.absent(arrays.is_open, ONLY_SEALED).take(list(runs)))
    variants = [(name, solve_by(arrays, ISO_15099, catalogue[name])) for name in study.gap_correlations]
    errors = [
        _errors(arrays, one, standard, by_window, referees[one.model], here, study.tolerance_pct).set(correlation=name)
        for name, one in [*((None, one) for one in by_models), *variants]
    ]
    ids = arrays.ids.tolist()
    return [
        WINDOWS.joined([*(one.windows for one in by_models), cfd], ids),
        GAPS.joined([*(one.gaps for one in by_models), cfd_gaps], ids),
        WINDOW_ERRORS.joined(errors, ids),
        BUDGET.joined(budget, ids),
        EDGES.joined(edge.table(runs.get(index)) for index, edge in edges.items()),
        SUN.joined(sun.sun_table(standard.take([i]), by_window.take([i]), run) for i, run in runs.items()),
        layer_table(arrays),
        sun.optics_table(cases),
    ]

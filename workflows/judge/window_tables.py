"""From windows and their simulations to all of their tables. A study and `panebench window` share this path."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from cfd import SectionResult
from cfd.evidence.attach import with_evidence
from correlations import Correlation
from correlations.models import ISO_15099
from workflows.judge import sun
from workflows.judge.adequacy import Referee
from workflows.judge.arrays import WindowArrays
from workflows.judge.edges import Edges
from workflows.judge.layers import layer_table
from workflows.judge.map.lookup import shipped
from workflows.judge.map.u_values import u_referee
from workflows.judge.windows import Solved, simulated, solve_by, solve_by_every_model
from workflows.study.cases import WindowCase
from workflows.tables.kinds import EDGES, GAPS, JUDGED, SUN, WINDOW_ERRORS, WINDOWS
from workflows.tables.table import Table
from workflows.tables.vocabulary import Status, Verdict


def _errors(
    arrays: WindowArrays, solved: Solved, standard: Table, cfd: Table, by_map: Referee, tolerance_pct: float
) -> Table:
    """Judge a model by the simulation where the two have the same conditions, and else by the map.

    `standard`, `cfd` and `by_map` have a row for every window.
    """
    is_ok = solved.windows["status"] == Status.OK
    which, u_value = solved.which[is_ok], solved.windows["u_value"][is_ok]
    cfd, by_map = cfd.take(which), by_map.take(which)
    is_simulated = cfd["status"] == Status.OK
    is_alike = is_simulated.copy()
    for row in np.flatnonzero(is_simulated):
        is_alike[row] = solved.model.shares_conditions(arrays.cases[which[row]].window, arrays.cases[which[row]].films)
    comparison = by_map.unless(is_alike, Referee.simulated(cfd, "u_value")).judge(u_value, tolerance_pct)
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
        **comparison.columns(JUDGED, referee_u_value="referee_value"),
    )
    table.set(is_simulated, verdict=Verdict.OTHER_CONDITIONS)
    return table.set(is_alike, significant=comparison.significant[is_alike], verdict=comparison.verdict[is_alike])


def window_tables(
    cases: Sequence[WindowCase],
    results: Mapping[str, SectionResult],
    catalogue: Mapping[str, Correlation],
    tolerance_pct: float,
    gap_correlations: Sequence[str] = (),
) -> list[Table]:
    """Return the windows' tables. `gap_correlations` are tried in ISO 15099's balance, in place of its own."""
    if not cases:
        return []
    arrays = WindowArrays(cases)
    edges = {index: Edges(case) for index, case in enumerate(cases) if case.window.has_edges}
    runs = {i: with_evidence(results[case.id], case.window) for i, case in enumerate(cases) if case.id in results}
    by_models = list(solve_by_every_model(arrays, catalogue, edges))
    standard = by_models[0].windows
    cfd, cfd_gaps = simulated(arrays, runs, edges)

    is_ok = cfd["status"] == Status.OK
    by_window = Table(WINDOWS, id=arrays.ids).set(np.array(list(runs), dtype=int)[is_ok], **cfd.take(is_ok).filled)
    by_map = {model: u_referee(shipped(), arrays, model) for model in dict.fromkeys(one.model for one in by_models)}
    variants = [(name, solve_by(arrays, ISO_15099, catalogue[name])) for name in gap_correlations]
    errors = [
        _errors(arrays, one, standard, by_window, by_map[one.model], tolerance_pct).set(correlation=name)
        for name, one in [*((None, one) for one in by_models), *variants]
    ]
    ids = arrays.ids.tolist()
    return [
        WINDOWS.joined([*(one.windows for one in by_models), cfd], ids),
        GAPS.joined([*(one.gaps for one in by_models), cfd_gaps], ids),
        WINDOW_ERRORS.joined(errors, ids),
        EDGES.joined(edge.table(runs.get(index)) for index, edge in edges.items()),
        SUN.joined(sun.sun_table(standard.take([i]), by_window.take([i]), run) for i, run in runs.items()),
        layer_table(arrays),
        sun.optics_table(cases),
    ]

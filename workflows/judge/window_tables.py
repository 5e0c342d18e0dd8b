"""From windows and their simulations to all of their rows. A study and `panebench window` share this path."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from cfd import SectionResult
from cfd.evidence.attach import with_evidence
from correlations import Correlation
from workflows.judge import edges, layers, sun, windows
from workflows.judge.adequacy import ONLY_SEALED, Referee
from workflows.judge.map.lookup import shipped
from workflows.judge.map.u_values import map_referees
from workflows.judge.window_errors import error_row
from workflows.judge.windows import Solved
from workflows.study.cases import WindowCase
from workflows.tables.row import Row
from workflows.tables.rows import EdgeRow, LayerRow, OpticsRow, SunRow, WindowErrorRow
from workflows.tables.vocabulary import Status, WindowModel


class WindowRows(NamedTuple):
    """All that is known of one window."""

    models: dict[WindowModel, Solved]
    #: Each 1-D model's U with the map's Nu in its gaps.
    by_map: dict[WindowModel, Referee]
    errors: list[WindowErrorRow]
    edges: list[EdgeRow]
    sun: list[SunRow]
    layers: list[LayerRow]
    optics: OpticsRow

    def every_row(self) -> Iterator[Row]:
        for solved in self.models.values():
            yield solved.row
            yield from solved.gaps
        yield from (*self.errors, *self.edges, *self.sun, *self.layers, self.optics)


def window_rows(
    cases: Sequence[WindowCase],
    results: Mapping[str, SectionResult],
    catalogue: Mapping[str, Correlation],
    tolerance_pct: float,
    gap_correlations: Sequence[str] = (),
) -> Iterator[WindowRows]:
    """Yield each window's rows. `gap_correlations` are tried in ISO 15099's balance, in place of its own."""
    if not cases:
        return
    solved = windows.solve_by_every_model(cases, catalogue)
    referees = {model: map_referees(shipped(), cases, model) for model in solved}
    shaded = windows.solve_by_shade_models(cases, catalogue)
    variants = {name: windows.solve_by(cases, WindowModel.ISO, catalogue[name]) for name in gap_correlations}
    for index, (case, optics) in enumerate(zip(cases, sun.optics_rows(cases), strict=True)):
        models = {model: rows[index] for model, rows in solved.items()}
        by_map = {model: rows[index] for model, rows in referees.items()}
        standard = models[WindowModel.ISO].row
        if case.window.open_layers:
            models |= shaded[case.id]
            by_map = dict.fromkeys(models, Referee.absent(ONLY_SEALED))
            windows.add_shutter_rule(case.window, standard)
        candidates: list[tuple[str | None, Solved]] = [(None, one) for one in models.values()]
        candidates += [(name, rows[index]) for name, rows in variants.items()]
        cfd = None
        if result := results.get(case.id):
            result = with_evidence(result, case.window)
            models[WindowModel.CFD] = windows.simulated(case, result)
            cfd = models[WindowModel.CFD].row
        errors = []
        for name, (row, _) in candidates:
            if row.status == Status.OK:
                errors.append(error_row(case, row, standard, cfd, by_map[row.model], tolerance_pct))
                errors[-1].correlation = name
        yield WindowRows(
            models,
            by_map,
            errors,
            edges.add_edges(case, models, result, catalogue) if case.window.has_edges else [],
            sun.sun_rows(standard, cfd, result) if cfd and result and case.window.solar else [],
            list(layers.layer_rows(case)),
            optics,
        )

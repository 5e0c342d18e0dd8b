"""Each 1-D model's U against its referee: the window_errors table."""

from __future__ import annotations

from workflows.judge.adequacy import Referee
from workflows.study.cases import WindowCase
from workflows.tables.rows import WindowErrorRow, WindowRow
from workflows.tables.vocabulary import Status, Verdict, WindowModel


def shares_conditions(case: WindowCase, model: WindowModel) -> bool:
    """Return whether a model has the simulation's weather, films and radiation, so that only the gaps differ."""
    if model == WindowModel.KROL:
        return case.films.include_radiation and not case.window.gap_radiation
    return model != WindowModel.EN


def error_row(
    case: WindowCase,
    row: WindowRow,
    standard: WindowRow,
    cfd: WindowRow | None,
    by_map: Referee,
    tolerance_pct: float,
) -> WindowErrorRow:
    """Judge a 1-D row by the simulation if the two have the same conditions, and else by the map."""
    error = WindowErrorRow(case.id, row.model, None, row.u_value, row.in_range)
    error.change_from_iso15099_pct = 100 * (row.u_value / standard.u_value - 1)
    referee = by_map
    if cfd and cfd.status == Status.OK:
        error.cfd_u_value = cfd.u_value
        error.cfd_uncertainty = cfd.u_value_uncertainty
        error.error_pct = 100 * (row.u_value / cfd.u_value - 1)
        error.error_centre_pct = 100 * (row.u_value / cfd.u_centre - 1)
        error.verdict = Verdict.OTHER_CONDITIONS
        if shares_conditions(case, row.model):
            referee = cfd.referee
            error.significant, error.verdict = referee.verdict(row.u_value)
    error.judge(referee, tolerance_pct)
    return error

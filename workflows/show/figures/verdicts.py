"""The rows that a study's answer rests on."""

from __future__ import annotations

from cfd import Evidence
from workflows.judge.cavities import FITTED_TO_OUR_CFD
from workflows.tables.rows import CavityRow, ErrorRow, SummaryRow, WindowErrorRow
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import Status, WindowModel


def window_verdicts(stored: Stored, standard: WindowModel) -> list[WindowErrorRow]:
    return stored.rows(WindowErrorRow, model=standard, correlation=None)


def cavity_verdicts(stored: Stored, standard: WindowModel) -> list[ErrorRow]:
    return stored.rows(ErrorRow, correlation=standard)


def best_correlations(stored: Stored) -> list[SummaryRow]:
    """Return the published correlations that are in range for half of the validated cavities or more, nearest first."""
    validated = len(stored.rows(CavityRow, status=Status.OK, evidence=Evidence.VALIDATED))
    published = [row for row in stored.rows(SummaryRow) if row.correlation != FITTED_TO_OUR_CFD]
    judged = [row for row in published if 2 * row.validated_cases >= max(validated, 1)]
    return sorted(judged, key=lambda row: row.validated_bias_pct**2 + (row.validated_scatter_pct or 0) ** 2)

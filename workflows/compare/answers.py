"""Whether ISO 15099 holds, case by case, from a study's stored tables."""

from __future__ import annotations

from workflows.compare.evidence import FITTED_TO_OUR_CFD, VALIDATED
from workflows.tables.columns import Row
from workflows.tables.names import names
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import Status

STANDARD = "iso15099"


def _row(stored: Stored, cfd: Row, quantity: str, standard: float, error: Row) -> Row:
    uncertainty = cfd[f"{quantity}_uncertainty"]
    return {
        "id": cfd["id"],
        "name": names(stored).case(cfd["id"]),
        "quantity": quantity,
        "standard": standard,
        "cfd": cfd[quantity],
        "uncertainty": uncertainty,
        # The numerical uncertainty and the model's own error together.
        "margin_pct": 100 * uncertainty / cfd[quantity] + (cfd["model_error_pct"] or 0),
        "evidence": cfd["evidence"],
        "rayleigh": cfd.get("rayleigh"),
    } | {key: error[key] for key in ("error_pct", "verdict", "in_range")}


def window_answers(stored: Stored) -> list[Row]:
    errors = {row["id"]: row for row in stored.table("window_errors", model=STANDARD, correlation=None)}
    rows = [row for row in stored.table("windows", model="cfd", status=Status.OK) if row["id"] in errors]
    return [_row(stored, row, "u_value", errors[row["id"]]["u_value"], errors[row["id"]]) for row in rows]


def cavity_answers(stored: Stored) -> list[Row]:
    errors = {row["id"]: row for row in stored.table("errors", correlation=STANDARD) if row["error_pct"] is not None}
    rows = [row for row in stored.table("cavities", status=Status.OK) if row["id"] in errors]
    return [_row(stored, row, "nusselt", errors[row["id"]]["nusselt"], errors[row["id"]]) for row in rows]


def best_correlations(stored: Stored) -> list[Row]:
    """Rows of the summary, nearest first: those in range for at least half of the validated cavities."""
    validated = len(stored.table("cavities", status=Status.OK, evidence=VALIDATED))
    published = [row for row in stored.table("summary") if row["correlation"] != FITTED_TO_OUR_CFD]
    judged = [row for row in published if 2 * row["validated_cases"] >= max(validated, 1)]
    return sorted(judged, key=lambda row: row["validated_bias_pct"] ** 2 + (row["validated_scatter_pct"] or 0) ** 2)

"""Every simulation of a case, beside the one to believe: the solvers table."""

from __future__ import annotations

import math

from cfd import CavityResult, SectionResult
from workflows.tables.columns import Row, complete
from workflows.tables.vocabulary import Status


def _value(result: CavityResult | SectionResult) -> tuple[str, float | None, float | None]:
    if isinstance(result, CavityResult):
        return "nusselt", result.nusselt, result.nusselt_uncertainty
    return "u_value", result.u_value, result.u_value_uncertainty


def solver_rows(id_: str, believed: CavityResult | SectionResult) -> list[Row]:
    """The believed result comes first. Another `agrees` if the two are within their joint numerical uncertainty."""
    rows, (_, reference, margin) = [], _value(believed)
    for result in (believed, *believed.others):
        quantity, value, uncertainty = _value(result)
        row = {"id": id_, quantity: value, "uncertainty": uncertainty}
        row |= {name: getattr(result, name) for name in ("solver", "model", "status", "seconds", "reason")}
        if result is not believed and value and reference and result.status == believed.status == Status.OK:
            row["difference_pct"] = 100 * (value / reference - 1)
            row["agrees"] = abs(value - reference) <= math.hypot(uncertainty or 0, margin or 0)
        rows.append(complete("solvers", row))
    return rows

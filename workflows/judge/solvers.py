"""Every simulation of a case, beside the one to believe: the solvers table."""

from __future__ import annotations

import math

from cfd import CavityResult, SectionResult
from workflows.tables.kinds import SOLVERS
from workflows.tables.table import Row
from workflows.tables.vocabulary import Status


def _compared(result: CavityResult | SectionResult) -> tuple[float | None, float | None]:
    """Return what tells two flows apart, with its uncertainty. U is that without sun, so in sun it is the heat flux."""
    if isinstance(result, CavityResult):
        return result.nusselt, result.nusselt_uncertainty
    if result.unlit_gaps:
        return result.heat_flux, result.heat_flux_uncertainty
    return result.u_value, result.u_value_uncertainty


def solver_rows(id_: str, believed: CavityResult | SectionResult) -> list[Row]:
    """Return a row for each simulation of a case: FiPy's is set against the 2-D one, and that against the 3-D one."""
    rows = []
    results = [believed, *believed.others]
    for before, result in zip([believed, *results], results, strict=False):
        row = SOLVERS.row(
            id_, result.solver, result.model, status=Status(result.status), seconds=result.seconds, reason=result.reason
        )
        if isinstance(result, CavityResult):
            row.nusselt = result.nusselt
            row.uncertainty = result.nusselt_uncertainty
        else:
            row.u_value = result.u_value
            row.uncertainty = result.u_value_uncertainty
            row.heat_flux = result.heat_flux if result.unlit_gaps else None
        value, uncertainty = _compared(result)
        reference, reference_uncertainty = _compared(before)
        if result is not believed and value and reference and result.status == before.status == Status.OK:
            row.difference_pct = 100 * (value / reference - 1)
            row.agrees = abs(value - reference) <= math.hypot(uncertainty or 0, reference_uncertainty or 0)
        rows.append(row)
    return rows

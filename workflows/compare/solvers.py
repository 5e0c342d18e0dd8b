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
    """The believed result comes first. FiPy's is set against the compiled solver's 2-D one, and that against the 3-D.

    Two results `agree` within their joint numerical uncertainty.
    """
    rows, results = [], [believed, *believed.others]
    for before, result in zip([believed, *results], results, strict=False):
        _, reference, margin = _value(before)
        quantity, value, uncertainty = _value(result)
        row = {"id": id_, quantity: value, "uncertainty": uncertainty}
        row |= {name: getattr(result, name) for name in ("solver", "model", "status", "seconds", "reason")}
        if isinstance(result, SectionResult) and isinstance(before, SectionResult) and result.unlit_gaps:
            # U is that without the sun, so the flows are told apart by the sunlit heat flux.
            (value, uncertainty), (reference, margin) = (
                (r.heat_flux, r.heat_flux_uncertainty) for r in (result, before)
            )
            row["heat_flux"] = value
        if result is not believed and value and reference and result.status == before.status == Status.OK:
            row["difference_pct"] = 100 * (value / reference - 1)
            row["agrees"] = abs(value - reference) <= math.hypot(uncertainty or 0, margin or 0)
        rows.append(complete("solvers", row))
    return rows

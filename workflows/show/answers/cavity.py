"""One cavity: its simulation, with every correlation judged by it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from cfd import Cavity, CavityResult
from cfd.cases import Method
from correlations import CATALOGUE
from glazing import InputError
from workflows.judge.cavities import cavity_row, error_rows
from workflows.judge.groups import Point
from workflows.judge.solvers import solver_rows
from workflows.show.answers import text
from workflows.show.answers.advice import Judged
from workflows.show.answers.record import Answer, record
from workflows.study import plausibility, values
from workflows.study.cases import METHOD_KEYS, CavityCase
from workflows.tables.rows import CavityRow, SolverRow

NUMBERS = ("rayleigh", "aspect_ratio", "prandtl", "tilt_deg")


def cavity_from_keys(keys: Mapping[str, Any]) -> CavityCase:
    """Return the cavity that has a study's keys. One given by its groups alone needs no import of pydantic."""
    if keys.keys() - {*NUMBERS, "lids", *METHOD_KEYS}:
        from workflows.study.cavities import cavity_case
        from workflows.study.schema import CavityKeys
        from workflows.study.validation import validate

        valid = validate(CavityKeys, dict(keys))
        return cavity_case("cavity", valid, Method.of(valid), CATALOGUE)
    if "rayleigh" not in keys or "aspect_ratio" not in keys:
        raise InputError("give --rayleigh and --aspect-ratio, or --gap-mm, --height-m, --hot-c and --cold-c")
    given = dict(keys)
    for name in given.keys() & NUMBERS:
        try:
            given[name] = values.number(plausibility.tilt_deg(given[name]) if name == "tilt_deg" else given[name])
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return CavityCase("cavity", Cavity(**given))


def _lines(row: CavityRow, solvers: list[SolverRow], judged: list[Judged], tolerance_pct: float) -> Iterator[str]:
    yield text.describe_groups(row)
    if row.nusselt is not None:
        flow = f"{row.regime}, {row.closure or row.model}, by the {row.solver} solver"
        yield f"Nu {row.nusselt:.5g} ± {row.nusselt_uncertainty:.2g}: {flow}"
        yield f"Evidence: {text.describe_evidence(row.evidence, row.model_error_pct)}"
        yield from text.other_solvers(solvers)
    yield f"Status: {row.status}, after {row.seconds:.1f} s" + (f"; {row.reason}\n" if row.reason else "\n")
    yield from text.correlation_lines(judged, tolerance_pct)


def cavity_answer(case: CavityCase, result: CavityResult, tolerance_pct: float) -> Answer:
    row = cavity_row(case, result)
    solvers = solver_rows(case.id, result)
    errors = error_rows([case], [row], CATALOGUE, tolerance_pct)
    reasons = [item.violations(*Point.of(row.id, row)[1:])[0] for item in CATALOGUE.values()]
    pairs = list(zip(errors, reasons, strict=True))
    judged = [
        Judged(
            row.id,
            e.correlation,
            e.in_range,
            reason,
            e.nusselt,
            e.verdict,
            e.referee_error_pct,
            e.margin_pct,
            e.adequacy,
            e.adequacy_reason,
        )
        for e, reason in pairs
    ]
    correlations = [record(error, reason=reason) for error, reason in pairs]
    keys = record(row, correlations=correlations, solvers=solvers, tolerance_pct=tolerance_pct)
    return Answer(keys, "\n".join(_lines(row, solvers, judged, tolerance_pct)))

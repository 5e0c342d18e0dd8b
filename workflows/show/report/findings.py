"""A study's findings in sentences."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

import pandas as pd

from cfd import Evidence
from cfd.results import Regime
from workflows.judge.cavities import FITTED_TO_OUR_CFD
from workflows.show.console import count, span
from workflows.show.figures.names import names, quantity_words
from workflows.show.figures.verdicts import best_correlations
from workflows.show.units import SI, Units
from workflows.tables.rows import (
    BenchmarkRow,
    CavityRow,
    ClaimRow,
    ErrorRow,
    FitScoreRow,
    MapRow,
    OpticsRow,
    OptimumRow,
    ProfileErrorRow,
    ProfileRow,
    ReferenceRow,
    SolverRow,
    WindowRow,
)
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import Adequacy, Finding, Status


def _correlations(stored: Stored) -> Iterator[str]:
    """Yield which correlations hold wherever they apply, and which fail most often."""
    errors = stored.frame(ErrorRow)
    inside = errors[errors.in_range.fillna(False).astype(bool) & (errors.correlation != FITTED_TO_OUR_CFD)]
    counts = pd.crosstab(inside.correlation, inside.adequacy).reindex(columns=list(Adequacy), fill_value=0)
    counts = counts.assign(cases=counts.sum(axis=1))
    for verb, order in (("holds", ["holds", "cases"]), ("fails", ["fails", "cases"])):
        leading = counts[counts[verb] > 0].sort_values(order, ascending=[False, True]).head(3)
        words = [
            f"{names(stored).correlation(str(name))} ({number} of {cases})"
            for name, number, cases in zip(leading.index, leading[verb], leading.cases, strict=True)
        ]
        if words:
            tolerance = f"{stored.manifest.tolerance_pct:g} %"
            yield f"In their ranges, these correlations most often {verb[:-1]} at {tolerance}: {', '.join(words)}."


def _cavities(stored: Stored) -> Iterator[str]:
    solved = stored.rows(CavityRow, status=Status.OK)
    if not solved:
        return
    regimes, evidence = Counter(row.regime for row in solved), Counter(row.evidence for row in solved)
    largest = max(100 * row.nusselt_uncertainty / row.nusselt for row in solved)
    kinds = ", ".join(f"{number} {regime}" for regime, number in regimes.most_common())
    yield (
        f"{count(len(solved), 'cavity', 'cavities')} converged ({kinds}). The largest numerical uncertainty in Nu is"
        f" {largest:.2g} %."
    )
    judged = best_correlations(stored)
    if judged and evidence[Evidence.VALIDATED] >= 3:
        words = [
            f"{names(stored).correlation(row.correlation)} ({row.validated_bias_pct:+z.1f} % on average"
            f" and {row.validated_worst_pct:.1f}"
            f" % at worst, over {count(row.validated_cases, 'case')})"
            for row in judged
        ]
        furthest = f", and the furthest is {words[-1]}" if len(judged) > 1 else ""
        yield (
            "Of the correlations in range for most of the validated cases, the nearest to the CFD by RMS is"
            f" {words[0]}{furthest}."
        )
        if any(row.lids == "adiabatic" for row in solved):
            yield (
                "Adiabatic lids add a few per cent to Nu in short gaps, against the conducting lids of the experiments "
                "behind ISO 15099. Set lids: linear to compare like with like."
            )
    if evidence[Evidence.LIMITED]:
        yield (
            f"In {count(evidence[Evidence.LIMITED], 'case')} the CFD is 2-D, and known to depart from resolved flow."
            " There a difference is not held against a correlation."
        )
    if untested := evidence[Evidence.UNTESTED]:
        yield f"In {count(untested, 'case')} the CFD is untested, so a difference may come from either side."
    if regimes[Regime.TURBULENT]:
        yield (
            "The turbulence model was checked against the measurements to which ISO 15099, Wright,"
            " ElSherbiny and Shewen"
            " were fitted. Agreement with those four is no independent proof of either side."
        )
    if decayed := [row for row in solved if row.model == "rans" and row.regime != Regime.TURBULENT]:
        yield f"In {count(len(decayed), 'case')} the turbulence decayed, and the laminar solution is reported."


def _checks(stored: Stored) -> Iterator[str]:
    if rows := [row for row in stored.rows(BenchmarkRow) if row.within_tolerance is not None]:
        missed = [row for row in rows if not row.within_tolerance]
        yield f"{len(rows) - len(missed)} of {count(len(rows), 'published value')} are met within their tolerance."
        for row in missed[:10]:
            if row.error_pct is not None:
                yield (
                    f"{names(stored).case(row.id)} misses {row.source or 'its value'} by"
                    f" {row.error_pct:+z.1f} % in"
                    f" {row.quantity}; the tolerance is {row.tolerance_pct:g} %."
                )
    for quantity, unit in (("temperature", "K"), ("velocity", "m/s")):
        if errors := [row.rms_error for row in stored.rows(ProfileErrorRow, quantity=quantity)]:
            yield (
                f"Over {count(len(errors), f'measured {quantity} profile')} the RMS error is {min(errors):.2g} to"
                f" {max(errors):.2g} {unit}."
            )
    if stored.rows(ProfileRow) and not stored.rows(ProfileErrorRow):
        yield "No measured profiles were found, so ours are drawn alone. Name their folder in measured_profiles."
    for source in dict.fromkeys(row.reference for row in stored.rows(ReferenceRow)):
        if errors := [abs(row.error_pct) for row in stored.rows(ReferenceRow, reference=source, model="cfd")]:
            yield f"The CFD is within {max(errors):.1f} % of {source}, over {count(len(errors), 'shared case')}."


def _windows(stored: Stored, units: Units) -> Iterator[str]:
    if values := [row.u_value for row in stored.rows(WindowRow, model="iso15099", status=Status.OK)]:
        between = span([units.u_value.of(value) for value in values], ".3g")
        yield f"By ISO 15099, U is {between} {units.u_value.name} for {count(len(values), 'window')}."
    if gains := [row.shgc for row in stored.rows(WindowRow, model="iso15099") if row.shgc is not None]:
        yield f"By NFRC's method and spectrum, SHGC is {span(gains, '.2f')} for {count(len(gains), 'window')}."
    unusable = [row for row in stored.rows(OpticsRow, status=Status.UNKNOWN) if "no optical data" not in row.reason]
    for row in list({row.reason: row for row in unusable}.values())[:5]:
        yield f"{names(stored).case(row.id)} has no SHGC, because {row.reason}."
    if foggy := [row for row in stored.rows(WindowRow, model="cfd", status=Status.OK) if row.fog_humidity_pct]:
        first = min(foggy, key=lambda row: row.fog_humidity_pct)
        yield (
            f"The first to fog is {names(stored).case(first.id)}: at {first.fog_humidity_pct:.0f} %"
            " indoor humidity, on glass at"
            f" {units.temperature.text(first.coldest_c, '.1f')}."
            + ("" if first.u_window else " A spacer would lower both.")
        )
    for optimum in stored.rows(OptimumRow, model="iso15099", at_end_of_sweep=False)[:3]:
        held = f" ({optimum.held})" if optimum.held else ""
        yield (
            f"For {optimum.series}{held}, ISO 15099's U is lowest at {quantity_words(optimum.key)}"
            f" {optimum.best:g}, and within 1 % of"
            f" that from {optimum.near_from:g} to {optimum.near_to:g}."
        )


def _solvers(stored: Stored) -> Iterator[str]:
    beside = [row for row in stored.rows(SolverRow) if row.difference_pct is not None]
    if two_d := [row for row in beside if row.solver != "fipy"]:
        worst = max(two_d, key=lambda row: abs(row.difference_pct))
        misses = [row.difference_pct for row in two_d]
        yield (
            f"In {count(len(two_d), 'case')} the flow is 3-D, and was resolved. A 2-D simulation misses"
            f" the heat flow there by {span(misses, '+z.1f')} %, most in {names(stored).case(worst.id)}."
        )
    checks = [row for row in beside if row.solver == "fipy"]
    if checks:
        worst = max(checks, key=lambda row: abs(row.difference_pct))
        apart = [names(stored).case(row.id) for row in checks if not row.agrees]
        yield (
            f"FiPy solved {count(len(checks), 'steady case')} as well. It is at most"
            f" {abs(worst.difference_pct):.2g} % from the compiled solver, and "
            + (
                f"beyond their uncertainties in {'; '.join(apart[:10])}."
                if apart
                else "always within their uncertainties."
            )
        )


def _map(stored: Stored) -> Iterator[str]:
    if errors := [abs(row.leave_one_out_pct) for row in stored.rows(MapRow) if row.leave_one_out_pct is not None]:
        rms = math.sqrt(sum(error**2 for error in errors) / len(errors))
        yield (
            f"Leaving one point out, the map predicts it within {rms:.2f} % RMS and {max(errors):.1f} % at worst"
            f" ({len(errors)} points)."
        )
    for row in stored.rows(FitScoreRow, correlation="panebench", against="held-out points"):
        yield (
            f"The correlation fitted to the map is within {row.rms_pct:.1f} % RMS and {row.worst_pct:.1f} % at"
            f" worst of the {row.points:.0f} points that were held out."
        )


def _claim(row: ClaimRow) -> str:
    printed = f"{row.printed:g}" if isinstance(row.printed, float) else f"'{row.printed}'"
    return f"{row.quantity}: printed {printed}, computed {row.computed:.3g}; {row.verdict}. {row.note}"


def findings(stored: Stored, units: Units = SI) -> list[str]:
    """Return what there is to say beyond the answer."""
    faults = Finding.HOLDS_ONLY_IF, Finding.CONTRADICTED, Finding.MISPRINT
    sentences = [_claim(row) for row in stored.rows(ClaimRow) if row.verdict in faults]
    if passed_over := stored.manifest.passed_over:
        sentences.insert(
            0, f"{count(len(passed_over), 'construction')} could not be modelled, and the report lists why."
        )
    return [
        *sentences,
        *_correlations(stored),
        *_checks(stored),
        *_map(stored),
        *_cavities(stored),
        *_windows(stored, units),
        *_solvers(stored),
    ]

"""A study's findings in sentences. A correlation is judged only where the CFD is validated."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

from cfd.results import Regime
from workflows.compare.evidence import LIMITED, UNTESTED, VALIDATED
from workflows.report.units import SI, Units
from workflows.tables.columns import Row
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import Finding, Status, Verdict


def count(number: float, noun: str, plural: str = "") -> str:
    return f"{number:,.0f} {noun if number == 1 else plural or noun + 's'}"


def _cavities(stored: Stored) -> Iterator[str]:
    solved = stored.table("cavities", status=Status.OK)
    if not solved:
        return
    regimes, evidence = Counter(row["regime"] for row in solved), Counter(row["evidence"] for row in solved)
    largest = max(100 * row["nusselt_uncertainty"] / row["nusselt"] for row in solved)
    kinds = ", ".join(f"{number} {regime}" for regime, number in regimes.most_common())
    yield (
        f"{count(len(solved), 'cavity', 'cavities')} converged ({kinds}). The largest numerical uncertainty in Nu is"
        f" {largest:.2g} %."
    )
    judged = [row for row in stored.table("summary") if 2 * row["validated_cases"] >= max(evidence[VALIDATED], 1)]
    judged.sort(key=lambda row: math.hypot(row["validated_bias_pct"], row["validated_scatter_pct"] or 0))
    if judged and evidence[VALIDATED] >= 3:
        words = [
            f"{row['correlation']} ({row['validated_bias_pct']:+z.1f} % on average and {row['validated_worst_pct']:.1f}"
            f" % at worst, over {count(row['validated_cases'], 'case')})"
            for row in judged
        ]
        furthest = f", and the furthest is {words[-1]}" if len(judged) > 1 else ""
        yield (
            "Of the correlations in range for most of the validated cases, the nearest to the CFD by RMS is"
            f" {words[0]}{furthest}."
        )
        if any(row["lids"] == "adiabatic" for row in solved):
            yield (
                "Adiabatic lids add a few per cent to Nu in short gaps, against the conducting lids of the experiments "
                "behind iso15099 and elsherbiny. Set lids: linear to compare like with like."
            )
    if evidence[LIMITED]:
        yield (
            f"In {count(evidence[LIMITED], 'case')} the CFD is 2-D, and known to depart from resolved flow. There a"
            " difference is not held against a correlation."
        )
    if evidence[UNTESTED]:
        yield f"In {count(evidence[UNTESTED], 'case')} the CFD is untested, so a difference may come from either side."
    if regimes[Regime.TURBULENT]:
        yield (
            "The turbulence model was checked against the measurements to which iso15099, wright, elsherbiny and shewen"
            " were fitted. Agreement with those four is no independent proof of either side."
        )
    if decayed := [row for row in solved if row["model"] == "rans" and row["regime"] != Regime.TURBULENT]:
        yield f"In {count(len(decayed), 'case')} the turbulence decayed, and the laminar solution is reported."


def _checks(stored: Stored) -> Iterator[str]:
    if rows := [row for row in stored.table("benchmarks") if row["within_tolerance"] is not None]:
        missed = [row for row in rows if not row["within_tolerance"]]
        yield f"{len(rows) - len(missed)} of {count(len(rows), 'published value')} are met within their tolerance."
        for row in missed[:10]:
            if row["error_pct"] is not None:
                yield (
                    f"{row['id']} misses {row['source'] or 'its value'} by {row['error_pct']:+z.1f} % in"
                    f" {row['quantity']}; the tolerance is {row['tolerance_pct']:g} %."
                )
    for quantity, unit in (("temperature", "K"), ("velocity", "m/s")):
        if errors := [row["rms_error"] for row in stored.table("profile_errors", quantity=quantity)]:
            yield (
                f"Over {count(len(errors), f'measured {quantity} profile')} the RMS error is {min(errors):.2g} to"
                f" {max(errors):.2g} {unit}."
            )
    if stored.table("profiles") and not stored.table("profile_errors"):
        yield "No measured profiles were found, so ours are drawn alone. Name their folder in measured_profiles."
    for source in dict.fromkeys(row["reference"] for row in stored.table("references")):
        if errors := [abs(row["error_pct"]) for row in stored.table("references", reference=source, model="cfd")]:
            yield f"The CFD is within {max(errors):.1f} % of {source}, over {count(len(errors), 'shared case')}."


def _windows(stored: Stored, units: Units) -> Iterator[str]:
    if values := [row["u_value"] for row in stored.table("windows", model="iso15099", status=Status.OK)]:
        low, high = units.u_value.of(min(values)), units.u_value.of(max(values))
        span = f"{low:.3g}" + f" to {high:.3g}" * (len(values) > 1)
        yield f"By ISO 15099, U is {span} {units.u_value.name} for {count(len(values), 'window')}."
    compared = [r for r in stored.table("window_errors", model="iso15099", correlation=None) if r.get("verdict")]
    for weak, ending in ((False, "."), (True, ", which is not held against the standard.")):
        if errors := [row["error_pct"] for row in compared if (row["verdict"] in Verdict.CFD_IN_DOUBT) == weak]:
            span = f"{min(errors):+z.1f}" + f" to {max(errors):+z.1f}" * (len(errors) > 1)
            yield (
                f"In {count(len(errors), 'window')} where the CFD is {'not ' * weak}validated, ISO 15099 differs from"
                f" its mean U by {span} %{ending}"
            )
    if foggy := [row for row in stored.table("windows", model="cfd", status=Status.OK) if row["fog_humidity_pct"]]:
        first = min(foggy, key=lambda row: row["fog_humidity_pct"])
        yield (
            f"{first['id']} fogs first: at {first['fog_humidity_pct']:.0f} % indoor humidity, on glass at"
            f" {units.temperature.text(first['coldest_c'], '.1f')}. A spacer would lower both."
        )
    for row in stored.table("optima", model="iso15099", at_end_of_sweep=False)[:3]:
        held = f" ({row['held']})" if row["held"] else ""
        yield (
            f"For {row['series']}{held}, ISO 15099's U is lowest at {row['key']} = {row['best']:g}, and within 1 % of"
            f" that from {row['near_from']:g} to {row['near_to']:g}."
        )


def _solvers(stored: Stored) -> Iterator[str]:
    beside = [row for row in stored.table("solvers") if row["difference_pct"] is not None]
    if flat := [row for row in beside if row["solver"] != "fipy"]:
        worst, misses = max(flat, key=lambda row: abs(row["difference_pct"])), [row["difference_pct"] for row in flat]
        span = f"{min(misses):+z.1f}" + f" to {max(misses):+z.1f}" * (len(flat) > 1)
        yield (
            f"In {count(len(flat), 'case')} the flow is 3-D, and was resolved. A 2-D simulation misses"
            f" the heat flow there by {span} %, most in {worst['id']}."
        )
    checks = [row for row in beside if row["solver"] == "fipy"]
    if checks:
        worst = max(checks, key=lambda row: abs(row["difference_pct"]))
        apart = [row["id"] for row in checks if not row["agrees"]]
        yield (
            f"FiPy solved {count(len(checks), 'steady case')} as well. It is at most"
            f" {abs(worst['difference_pct']):.2g} % from the compiled solver ({worst['id']}), and "
            + (
                f"beyond their uncertainties in {', '.join(apart[:10])}."
                if apart
                else "always within their uncertainties."
            )
        )


def _map(stored: Stored) -> Iterator[str]:
    for name, laminar in (("laminar", True), ("turbulent", False)):
        rows = [row for row in stored.table("map") if (row["closure"] == "laminar") == laminar]
        if errors := [abs(row["leave_one_out_pct"]) for row in rows if row["leave_one_out_pct"] is not None]:
            rms = math.sqrt(sum(error**2 for error in errors) / len(errors))
            yield (
                f"Leaving one {name} point out, the map predicts it within {rms:.2f} % RMS and {max(errors):.1f} % at"
                f" worst ({len(errors)} points)."
            )


def _claim(row: Row) -> str:
    printed = f"{row['printed']:g}" if isinstance(row["printed"], float) else f"'{row['printed']}'"
    return f"{row['quantity']}: printed {printed}, computed {row['computed']:.3g}; {row['verdict']}. {row['note']}"


def findings(stored: Stored, units: Units = SI) -> list[str]:
    sentences = []
    if problems := stored.manifest["problems"]:
        sentences.append(
            f"{count(len(problems), 'case')} failed or did not converge, and no statistic counts"
            f" {'it' if len(problems) == 1 else 'them'}."
        )
    if passed_over := stored.manifest.get("passed_over"):
        sentences.append(f"{count(len(passed_over), 'construction')} could not be modelled, and the report lists why.")
    if claims := stored.table("claims"):
        verdicts = ", ".join(
            f"{number} {verdict}" for verdict, number in Counter(r["verdict"] for r in claims).most_common()
        )
        sentences.append(f"Of {count(len(claims), 'claim')} in {claims[0]['source']}: {verdicts}.")
        sentences += [
            _claim(row)
            for row in claims
            if row["verdict"] in (Finding.HOLDS_ONLY_IF, Finding.CONTRADICTED, Finding.MISPRINT)
        ]
    sentences += [*_checks(stored), *_map(stored), *_cavities(stored), *_windows(stored, units), *_solvers(stored)]
    if not stored.manifest["counts"]["simulations"] and not claims:
        sentences.append("No CFD was run: these are the 1-D models and the range checks alone.")
    return sentences

"""Cavities beside the correlations, and beside published and measured values."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from cfd import Evidence
from cfd.solvers.regime import Regime
from workflows.judge.cavities import FITTED_TO_OUR_CFD, best_correlations
from workflows.show.console import count
from workflows.show.topics.topic import MOST_LISTED, Shown, Topic
from workflows.tables.vocabulary import Adequacy, Status


class Cavities(Topic):
    figures = ("comparison",)

    def _correlations(self) -> Iterator[str]:
        """Yield which correlations most often hold where they apply, and which fail."""
        inside = self.stored.errors.where(in_range=True)
        cases = Counter(inside["correlation"])
        for adequacy in (Adequacy.HOLDS, Adequacy.FAILS):
            counts = Counter(inside.where(adequacy=adequacy)["correlation"])
            leading = sorted(
                (-number, cases[name], name) for name, number in counts.items() if name != FITTED_TO_OUR_CFD
            )
            if words := [f"{self.names.correlation(name)} ({-n} of {of})" for n, of, name in leading[:MOST_LISTED]]:
                verb = f"{adequacy[:-1]} at {self.stored.manifest.tolerance_pct:g} %"
                yield f"In their ranges, these correlations most often {verb}: {', '.join(words)}."

    def findings(self) -> Iterator[str]:
        yield from self._correlations()
        solved = self.stored.cavities.rows(status=Status.OK)
        if not solved:
            return
        regimes, evidence = Counter(row.regime for row in solved), Counter(row.evidence for row in solved)
        largest = max(100 * row.nusselt_uncertainty / row.nusselt for row in solved)
        kinds = ", ".join(f"{number} {regime}" for regime, number in regimes.most_common())
        yield (
            f"{count(len(solved), 'cavity', 'cavities')} converged ({kinds}). The largest numerical uncertainty in Nu"
            " is"
            f" {largest:.2g} %."
        )
        judged = best_correlations(self.stored)
        if judged and evidence[Evidence.VALIDATED] >= 3:
            words = [
                f"{self.names.correlation(row.correlation)} ({row.validated_bias_pct:+z.1f} % on average"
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
                    "Adiabatic lids add a few per cent to Nu in short gaps, against the conducting lids of the"
                    " experiments "
                    "behind ISO 15099. Set lids: linear to compare like with like."
                )
        if evidence[Evidence.LIMITED]:
            yield (
                f"In {count(evidence[Evidence.LIMITED], 'case')} the CFD is 2-D, and known to depart from resolved"
                " flow."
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

    def tables(self) -> Iterator[Shown]:
        yield Shown(
            self.stored.cavities,
            "Cavities",
            "id rayleigh aspect_ratio prandtl tilt_deg nusselt nusselt_uncertainty nusselt_mid_height"
            " nusselt_radiative regime model evidence model_error_pct status seconds",
        )
        summary = self.stored.summary
        yield Shown(
            summary.take([any((row.cases, row.outside_cases, row.holds, row.fails)) for row in summary.rows()]),
            "Correlations against the CFD: in range, in range where it is validated, and out of range where it is",
        )


class Checks(Topic):
    def findings(self) -> Iterator[str]:
        if rows := [row for row in self.stored.benchmarks.rows() if row.within_tolerance is not None]:
            missed = [row for row in rows if not row.within_tolerance]
            yield f"{len(rows) - len(missed)} of {count(len(rows), 'published value')} are met within their tolerance."
            for row in missed[:10]:
                if row.error_pct is not None:
                    yield (
                        f"{self.names.case(row.id)} misses {row.source or 'its value'} by"
                        f" {row.error_pct:+z.1f} % in"
                        f" {row.quantity}; the tolerance is {row.tolerance_pct:g} %."
                    )
        for quantity, unit in (("temperature", "K"), ("velocity", "m/s")):
            if errors := [row.rms_error for row in self.stored.profile_errors.rows(quantity=quantity)]:
                yield (
                    f"Over {count(len(errors), f'measured {quantity} profile')} the RMS error is {min(errors):.2g} to"
                    f" {max(errors):.2g} {unit}."
                )
        if self.stored.profiles.rows() and not self.stored.profile_errors.rows():
            yield "No measured profiles were found, so ours are drawn alone. Name their folder in measured_profiles."
        for source in dict.fromkeys(row.reference for row in self.stored.references.rows()):
            if errors := [abs(row.error_pct) for row in self.stored.references.rows(reference=source, model="cfd")]:
                yield f"The CFD is within {max(errors):.1f} % of {source}, over {count(len(errors), 'shared case')}."

    def tables(self) -> Iterator[Shown]:
        yield Shown(self.stored.benchmarks, "Published beside computed")
        yield Shown(
            self.stored.references,
            "Against the study's own references",
            "reference id case model adequacy reference_value value uncertainty error_pct margin_pct in_range",
        )
        yield Shown(self.stored.profile_errors, "Against measured profiles")

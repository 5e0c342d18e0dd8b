"""Where each standard holds, where it fails, and where that is undecided."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from statistics import mode

import numpy as np

from correlations.models import KROL
from workflows.judge.adequacy import NO_CONVECTION
from workflows.judge.verdicts import verdicts
from workflows.show.console import count, span, with_margin, with_reason
from workflows.show.names import scientific
from workflows.show.topics.topic import MOST_LISTED, Shown, Topic
from workflows.tables.table import Row, Table, Tables
from workflows.tables.vocabulary import ISO, MODEL_TITLES, STANDARDS, Adequacy, Judged, RefereeKind

ADEQUACY_WORDS = {Adequacy.HOLDS: "holds to", Adequacy.FAILS: "fails at", Adequacy.UNDECIDED: "is undecided at"}


def on_standards(tables: Tables) -> Table:
    """Return each standard's verdict for every window, cavity and reference."""
    return verdicts(tables).take([model in STANDARDS for model in verdicts(tables)["model"].tolist()])


def _subject(row: Row) -> str:
    """Return what a verdict is on, as in `ISO 15099's gap model`."""
    judged = {Judged.GAP_MODEL: "gap model", Judged.SECTION: "U for the whole section with its open layer"}
    owner = MODEL_TITLES[row.model].removesuffix("'s model")
    return f"{owner}'s {judged.get(row.judged, row.quantity)}"


class Verdict(Topic):
    figures = ("answer",)

    def _conditions(self, row: Row) -> str:
        """Return in what conditions one window was judged."""
        if row.own_conditions and not row.source:
            return "in the model's own conditions"
        window, celsius = self.stored.windows.one(id=row.id, model=ISO), self.units.temperature
        airs = f"at {celsius.number(window.outdoor_c, '.3g')} / {celsius.text(window.indoor_c, '.3g')}"
        return f"{airs}, which was assumed" if row.weather_assumed else airs

    def _weather(self, rows: Table) -> str:
        """Return the range of the air temperatures at which several windows were judged."""
        windows, celsius = self.stored.windows.where(model=ISO), self.units.temperature
        ids = set(rows["id"])
        windows = windows.take([id_ in ids for id_ in windows["id"]])
        outdoor, indoor = (span(map(celsius.of, windows[key]), ".3g") for key in ("outdoor_c", "indoor_c"))
        return f"at {outdoor} {celsius.name} outdoors and {indoor} {celsius.name} indoors"

    def alone(self, row: Row) -> str:
        """Return the verdict on one case, which is true if it is quoted alone."""
        name = self.names.case(row.id)
        where = f"For {name} {self._conditions(row)}" if row.quantity == "U" else f"For {name}"
        verdict = f"{ADEQUACY_WORDS[row.adequacy]} {self.stored.manifest.tolerance_pct:g} %"
        text = f"{where}, {_subject(row)} {verdict}" + (", outside its range" if row.in_range is False else "")
        if row.referee:
            referee = row.source or ("the map" if row.referee == RefereeKind.MAP else "the simulation")
            error = with_margin(row.referee_error_pct, row.margin_pct)
            is_gaps = row.judged == Judged.GAP_MODEL
            text += (
                f": its U is {error} % from that with {referee}'s Nu"
                if is_gaps
                else f": it is {error} % from {referee}"
            )
        if row.own_conditions and row.error_here_pct is not None:
            here = with_margin(row.error_here_pct, row.margin_here_pct)
            text += f"; but {self._conditions(replace(row, own_conditions=False))} its U is {here} % from the referee's"
        elif row.own_conditions and row.referee and not row.source:
            text += f"; but its error {self._conditions(replace(row, own_conditions=False))} is unknown"
        return with_reason(text, row.adequacy_reason)

    def _where(self, rows: Table) -> str:
        if len(rows) <= MOST_LISTED:
            return "; ".join(map(self.names.case, rows["id"]))
        places = []
        if not np.isnan(rows["width_mm"]).any():
            places.append(f"gaps of {span(rows['width_mm'], '.3g')} mm")
        if not np.isnan(rayleigh := rows["rayleigh"]).any():
            low, high = (scientific(float(f"{value:.2g}")) for value in (rayleigh.min(), rayleigh.max()))
            places.append(f"Ra {low}" if low == high else f"Ra {low} to {high}")
        return ", ".join(places) or f"such as {self.names.case(rows['id'][0])}"

    def _why_undecided(self, rows: Table) -> str:
        # A reason outside the map holds the gap's own numbers, so reasons are counted by their remedy.
        remedies = [re.sub(r"[\d.e+]{2,}|\d", "", reason) for reason in rows["adequacy_reason"]]
        first = remedies.index(mode(remedies))
        example = f", as in {self.names.case(rows['id'][first])}" if len(set(rows["adequacy_reason"])) > 1 else ""
        return f" Where it is undecided{example}, {rows['adequacy_reason'][first]}."

    def _summed_up(self, rows: Table) -> str:
        first = rows.take([0]).one()
        noun = ("value",) if first.source else ("window",) if first.quantity == "U" else ("cavity", "cavities")
        holds, fails, undecided = (rows.where(adequacy=adequacy) for adequacy in Adequacy)
        clauses: list[str] = []
        for verb, chosen in (("holds", holds), ("fails", fails), ("is undecided", undecided)):
            if len(chosen):
                total = "" if clauses else f" of {count(len(rows), *noun)}"
                clauses.append(f"{verb} for {len(chosen):,}{total} ({self._where(chosen)})")
        listed = " and ".join([", ".join(clauses[:-1]), clauses[-1]] if len(clauses) > 1 else clauses)
        against = f" against {first.source}" if first.source else ""
        text = f"At a tolerance of {self.stored.manifest.tolerance_pct:g} %{against},"
        own = " in the model's own conditions," if first.own_conditions and not first.source else ""
        weather = f" {self._weather(rows)}," if first.quantity == "U" and not own else ""
        text += f"{own}{weather} {_subject(first)} {listed}"
        if outside := len(rows.where(in_range=False)):
            text += f"; {'all are' if outside == len(rows) else f'{outside:,} of them'} outside its range"
        if assumed := len(rows.where(weather_assumed=True)):
            text += f"; for {assumed:,} no weather was given, and NFRC's winter is assumed"
        if own and len(here := rows.having("error_here_pct")["error_here_pct"]):
            text += f"; but in the study's weather its U is {span(here, '+z.0f')} % from the referee's"
        if own and (unknown := len(rows) - len(here)):
            text += f"; for {unknown:,} its error in the study's weather is unknown"
        text += "."
        if len(fails):
            worst = fails.take([abs(fails["referee_error_pct"]).argmax()]).one()
            side = "high" if worst.referee_error_pct > 0 else "low"
            size = f"{abs(worst.referee_error_pct):.1f} ± {worst.margin_pct:.1f} % too {side}"
            text += f" Where it fails most, for {self.names.case(worst.id)},{own} {first.quantity} is {size}."
        return text + (self._why_undecided(undecided) if len(undecided) else "")

    def _confirmation(self, rows: Table) -> Iterator[str]:
        for quantity in dict.fromkeys(rows.having("referee")["quantity"]):
            refereed = rows.where(quantity=quantity).having("referee")
            confirmed = refereed.having("confirmed_to_pct")["confirmed_to_pct"]
            if len(confirmed):
                lacking = f" For {len(refereed) - len(confirmed):,} there are none." * (len(confirmed) < len(refereed))
                yield (
                    f"The margin is against resolved simulation; measurements confirm the referee's {quantity} to"
                    f" {span(confirmed, '.1f')} %.{lacking}"
                )
            elif "confirmed_to_pct" in rows.filled:
                yield f"No measurement confirms the referee's {quantity} here."

    def answer(self) -> Iterator[str]:
        judged = on_standards(self.stored)
        standards = sorted(STANDARDS, key=lambda name: name != self.stored.manifest.about)
        for source, quantity in dict.fromkeys(zip(judged["source"], judged["quantity"], strict=True)):
            for standard in standards:
                rows = judged.where(source=source, quantity=quantity, model=standard)
                # Against a reference, the conditions go into the reason.
                apart = rows["own_conditions"] if not source else [None] * len(rows)
                for kind, own in dict.fromkeys(zip(rows["judged"], apart, strict=True)):
                    alike = rows if source else rows.where(judged=kind, own_conditions=own)
                    if kind != Judged.NOTHING:
                        yield self.alone(alike.one()) if len(alike) == 1 else self._summed_up(alike)
        yield from self.about(
            judged.where(judged=Judged.NOTHING, model=ISO).rows(), lambda _: f"No gas flows, so {NO_CONVECTION}."
        )
        yield from self._confirmation(judged.where(model=standards[0], source=None))
        if (problems := self.stored.manifest.problems) and not self.is_one_case:
            those = "it" if len(problems) == 1 else "them"
            yield f"{count(len(problems), 'case')} failed or did not converge, and no statistic counts {those}."

    def findings(self) -> Iterator[str]:
        if self.is_one_case:
            yield from map(self.alone, verdicts(self.stored).where(model=KROL.name, judged=Judged.GAP_MODEL).rows())
        if passed_over := self.stored.manifest.passed_over:
            yield f"{count(len(passed_over), 'construction')} could not be modelled, and the report lists why."

    def tables(self) -> Iterator[Shown]:
        yield Shown(
            self.stored.window_errors,
            "Errors in U",
            "id model correlation u_value adequacy referee referee_u_value referee_error_pct margin_pct"
            " confirmed_to_pct error_here_pct judged change_from_iso15099_pct in_range adequacy_reason",
        )
        yield Shown(self.stored.even_gaps, "Gaps that were simulated between even walls")

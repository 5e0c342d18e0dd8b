"""Where each standard holds, where it fails, and where that is undecided."""

from __future__ import annotations

import re
from collections.abc import Iterator
from statistics import mode

import numpy as np

from workflows.judge.verdicts import verdicts
from workflows.show.console import count, span, with_margin
from workflows.show.names import scientific
from workflows.show.topics.topic import MOST_LISTED, Shown, Topic
from workflows.tables.table import Row, Table, Tables
from workflows.tables.vocabulary import STANDARDS, Adequacy, RefereeKind

ADEQUACY_WORDS = {Adequacy.HOLDS: "holds to", Adequacy.FAILS: "fails at", Adequacy.UNDECIDED: "is undecided at"}


def on_standards(tables: Tables) -> Table:
    """Return each standard's verdict for every window, cavity and reference."""
    return verdicts(tables).take([model in STANDARDS for model in verdicts(tables)["model"].tolist()])


class Verdict(Topic):
    figures = ("answer",)

    def _alone(self, row: Row) -> str:
        tolerance = f"{self.stored.manifest.tolerance_pct:g} %"
        text = f"{STANDARDS[row.model]}'s {row.quantity} {ADEQUACY_WORDS[row.adequacy]} {tolerance}"
        if row.referee:
            referee = "map" if row.referee == RefereeKind.MAP else "simulation"
            text += f": it is {with_margin(row.referee_error_pct, row.margin_pct)} % from the {referee}"
        return f"{text}." + (f" {reason[0].upper()}{reason[1:]}." if (reason := row.adequacy_reason) else "")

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
        text += f" {STANDARDS[first.model]}'s {first.quantity} {listed}."
        if len(fails):
            worst = fails.take([abs(fails["referee_error_pct"]).argmax()]).one()
            side = "high" if worst.referee_error_pct > 0 else "low"
            size = f"{abs(worst.referee_error_pct):.1f} ± {worst.margin_pct:.1f} % too {side}"
            text += (
                f" It is {size}." if len(fails) == 1 else f" At worst it is {size}, for {self.names.case(worst.id)}."
            )
        return text + (self._why_undecided(undecided) if len(undecided) else "")

    def answer(self) -> Iterator[str]:
        judged = on_standards(self.stored)
        for source, quantity in dict.fromkeys(zip(judged["source"], judged["quantity"], strict=True)):
            for standard in STANDARDS:
                if len(rows := judged.where(source=source, quantity=quantity, model=standard)):
                    yield self._alone(rows.one()) if self.is_one_case and not source else self._summed_up(rows)
        if (problems := self.stored.manifest.problems) and not self.is_one_case:
            those = "it" if len(problems) == 1 else "them"
            yield f"{count(len(problems), 'case')} failed or did not converge, and no statistic counts {those}."

    def findings(self) -> Iterator[str]:
        if passed_over := self.stored.manifest.passed_over:
            yield f"{count(len(passed_over), 'construction')} could not be modelled, and the report lists why."

    def tables(self) -> Iterator[Shown]:
        yield Shown(
            self.stored.window_errors,
            "Errors in U",
            "id model correlation u_value adequacy referee referee_u_value referee_error_pct margin_pct"
            " change_from_iso15099_pct in_range adequacy_reason",
        )

"""The sentences that a report opens with: does the 1-D model hold?"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

from workflows.compare.answers import STANDARD, cavity_answers, window_answers
from workflows.report.units import SI, Units
from workflows.tables.columns import Row
from workflows.tables.names import names
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import Status, Verdict

VERDICTS = {
    Verdict.WITHIN_ERROR: "holds",
    Verdict.DIFFERS: "differs",
    Verdict.CFD_WEAKER: "not judged: the simulation is 2-D",
    Verdict.CFD_UNTESTED: "not judged: the simulation is untested",
}


def count(number: float, noun: str, plural: str = "") -> str:
    return f"{number:,.0f} {noun if number == 1 else plural or noun + 's'}"


def span(values: list[float], form: str) -> str:
    low, high = (format(value, form) for value in (min(values), max(values)))
    return low if low == high else f"{low} to {high}"


def _against_cfd(rows: list[Row], noun: str, quantity: str) -> str:
    holding, differing = ([row for row in rows if row["verdict"] == v] for v in (Verdict.WITHIN_ERROR, Verdict.DIFFERS))
    judged, every = len(holding) + len(differing), count(len(rows), noun)
    if not judged:
        return (
            f"The simulation is not validated for {'this' if len(rows) == 1 else 'these'}"
            f" {every.removeprefix('1 ')}, so it cannot judge ISO 15099."
        )
    rest = f" The simulation is not validated for {len(rows) - judged} more." * (judged < len(rows))
    those = count(judged, noun) if rest else {1: f"the {noun}", 2: f"both {noun}s"}.get(judged, f"all {every}")
    # Rounded up, since it is given as a bound.
    largest = math.ceil(10 * max(abs(row["error_pct"]) for row in holding + differing)) / 10
    if not differing:
        return (
            f"ISO 15099 holds for {those}: its {quantity} is within {largest:.1f} % of the simulation's, and"
            f" inside its error.{rest}"
        )
    worst = max(differing, key=lambda row: abs(row["error_pct"]))
    size = f"{abs(worst['error_pct']):.1f} % too {'high' if worst['error_pct'] > 0 else 'low'}"
    if judged == 1:
        return f"ISO 15099's {quantity} is {size} for {worst['name']}, which is beyond the simulation's error.{rest}"
    if not holding:
        return (
            f"ISO 15099's {quantity} differs from the simulation's by more than its error for {those}. At worst it"
            f" is {size} ({worst['name']}).{rest}"
        )
    return (
        f"ISO 15099 holds for {len(holding):,} of {count(judged, noun)}. Elsewhere its {quantity} is beyond the"
        f" simulation's error, and at worst {size} ({worst['name']}).{rest}"
    )


def _without_cfd(stored: Stored) -> Iterator[str]:
    ranges = stored.table("ranges", correlation=STANDARD) if stored.table("cavities") else []
    rows, noun = (ranges, "gap") if ranges else (stored.table("windows", model=STANDARD), "window")
    if rows:
        inside = sum(bool(row["in_range"]) for row in rows)
        yield (
            f"Nothing was simulated, so ISO 15099 was not tested. It is within the range of its correlations for"
            f" {inside:,} of {count(len(rows), noun)}."
        )


def _edges(stored: Stored, units: Units) -> Iterator[str]:
    standard = {row["id"]: row for row in stored.table("edges", model="conduction", edge="sill")}
    if sills := stored.table("edges", model="cfd", edge="sill", status=Status.OK):
        heads = stored.table("edges", model="cfd", edge="head", status=Status.OK)
        colder = [units.temperature.factor * (standard[row["id"]]["coldest_c"] - row["coldest_c"]) for row in sills]
        sill, head = (
            span([units.psi.of(row["psi"] - standard[row["id"]]["psi"]) for row in rows], "+z.3f")
            for rows in (sills, heads)
        )
        yield (
            f"With the flow, the sill is {span(colder, 'z.1f')} {units.temperature.name.replace('°C', 'K')}"
            " colder than by"
            f" ISO 10077-2. Its ψ changes by {sill} {units.psi.name}, and the head's by {head}. No"
            " measurement backs this."
        )
    elif standard:
        yield (
            f"By ISO 10077-2, ψ is {span([units.psi.of(r['psi']) for r in standard.values()], '.3f')} {units.psi.name}."
        )


def _sun(stored: Stored, units: Units) -> Iterator[str]:
    if flux := stored.table("sun", quantity="inward heat flux"):
        hottest = [units.temperature.factor * row["difference"] for row in stored.table("sun", quantity="hottest pane")]
        yield (
            f"In the sun, ISO 15099's inward heat flux is"
            f" {span([units.heat_flux.of(row['difference']) for row in flux], '+z.1f')} {units.heat_flux.name} from the"
            f" simulation's, and its hottest pane {span(hottest, '+z.1f')} {units.temperature.name.replace('°C', 'K')}."
        )


def answer(stored: Stored, units: Units = SI) -> list[str]:
    sentences = []
    if claims := stored.table("claims"):
        verdicts = Counter(row["verdict"].replace("holds-only-if", "true only under a premise") for row in claims)
        listed = ", ".join(f"{number} {verdict}" for verdict, number in verdicts.most_common())
        sentences.append(f"Of {count(len(claims), 'claim')} in {claims[0]['source']}: {listed}.")
    for rows, noun, quantity in ((window_answers(stored), "window", "U"), (cavity_answers(stored), "gap", "Nu")):
        sentences += [_against_cfd(rows, noun, quantity)] if rows else []
    if not stored.manifest["counts"]["simulations"] and not claims:
        sentences += _without_cfd(stored)
    if problems := stored.manifest["problems"]:
        those = "it" if len(problems) == 1 else "them"
        sentences.append(f"{count(len(problems), 'case')} failed or did not converge, and no statistic counts {those}.")
    return [*sentences, *_edges(stored, units), *_sun(stored, units)]


def _unsimulated(stored: Stored) -> list[Row]:
    return [
        {"id": row["id"], "quantity": "u_value", "standard": row["u_value"], "in_range": row["in_range"]}
        for row in stored.table("windows", model=STANDARD, status=Status.OK)
    ]


def answer_table(stored: Stored) -> list[Row]:
    """Each simulated case; or, with no simulation, each window."""
    rows = window_answers(stored) + cavity_answers(stored) or _unsimulated(stored)
    for row in rows:
        row["name"], described = names(stored).case(row["id"]), names(stored).description(row["id"])
        row["description"] = described * (described != row["name"])
        row["words"] = VERDICTS.get(row.get("verdict", ""), "not simulated")
        if row.get("verdict") == Verdict.DIFFERS:
            row["words"] = (
                f"{'too' if abs(row['error_pct']) >= 1 else 'slightly'} {'high' if row['error_pct'] > 0 else 'low'}"
            )
    return rows

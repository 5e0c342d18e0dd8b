"""The sentences that a report opens with: where each standard holds, where it fails, and where that is undecided."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from workflows.show.console import count, span
from workflows.show.figures.names import names, scientific
from workflows.show.units import SI, Units
from workflows.tables.rows import (
    CavityRow,
    ClaimRow,
    EdgeRow,
    ErrorRow,
    GapRow,
    ReferenceRow,
    SunRow,
    WindowErrorRow,
)
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import STANDARDS, Adequacy, Finding, Status, WindowModel

#: More cases than this are described by their gaps, not listed.
MOST_LISTED = 3
_JUDGED = ["id", "standard", "quantity", "value", "in_range", "referee", "truth", "error_pct", "margin_pct"]
_JUDGED += ["adequacy", "adequacy_reason", "width_mm", "rayleigh", "source"]


def _windows(stored: Stored) -> pd.DataFrame:
    errors = stored.frame(WindowErrorRow)
    gaps = stored.frame(GapRow)
    widest = gaps[gaps.model == WindowModel.ISO].groupby("id")[["width_mm", "rayleigh"]].max()
    rows = errors[errors.correlation.isna()].join(widest, on="id")
    return rows.assign(
        standard=rows.model,
        quantity="U",
        value=rows.u_value,
        truth=rows.referee_u_value,
        error_pct=rows.referee_error_pct,
    )


def _cavities(stored: Stored) -> pd.DataFrame:
    errors = stored.frame(ErrorRow)
    rows = errors[errors.correlation.isin(STANDARDS)].merge(
        stored.frame(CavityRow)[["id", "gap_mm", "rayleigh"]], on="id"
    )
    return rows.assign(
        standard=rows.correlation,
        quantity="Nu",
        value=rows.nusselt,
        truth=rows.referee_nusselt,
        error_pct=rows.referee_error_pct,
        width_mm=rows.gap_mm,
    )


def _references(stored: Stored) -> pd.DataFrame:
    rows = stored.frame(ReferenceRow)
    return rows.assign(
        standard=rows.model,
        quantity=rows.quantity.map({"u_value": "U", "nusselt": "Nu"}),
        referee=rows.reference,
        truth=rows.reference_value,
        source=rows.reference,
    )


def answer_frame(stored: Stored) -> pd.DataFrame:
    """Return each standard's adequacy for every window, cavity and reference. `source` names a reference's file."""
    parts = [part(stored).reindex(columns=_JUDGED).astype(object) for part in (_windows, _cavities, _references)]
    rows = pd.concat(parts, ignore_index=True)
    rows = rows[rows.standard.isin(STANDARDS)]
    numbers = dict.fromkeys(["value", "truth", "error_pct", "margin_pct", "width_mm", "rayleigh"], float)
    return rows.astype(numbers).assign(name=rows.id.map(names(stored).case), source=rows.source.fillna(""))


def _where(rows: pd.DataFrame) -> str:
    if len(rows) <= MOST_LISTED:
        return "; ".join(rows.name)
    places = []
    if rows.width_mm.notna().all():
        places.append(f"gaps of {span(rows.width_mm, '.3g')} mm")
    if rows.rayleigh.notna().all():
        low, high = (scientific(float(f"{value:.2g}")) for value in (rows.rayleigh.min(), rows.rayleigh.max()))
        places.append(f"Ra {low}" if low == high else f"Ra {low} to {high}")
    return ", ".join(places) or f"such as {rows.name.iloc[0]}"


def _sentence(standard: str, quantity: str, source: str, rows: pd.DataFrame, tolerance_pct: float) -> str:
    noun = ("window", "windows") if quantity == "U" else ("cavity", "cavities")
    holds, fails, undecided = (rows[rows.adequacy == adequacy] for adequacy in Adequacy)
    clauses: list[str] = []
    for verb, chosen in (("holds", holds), ("fails", fails), ("is undecided", undecided)):
        if len(chosen):
            total = "" if clauses else f" of {count(len(rows), *(('value',) if source else noun))}"
            clauses.append(f"{verb} for {len(chosen):,}{total} ({_where(chosen)})")
    listed = " and ".join([", ".join(clauses[:-1]), clauses[-1]] if len(clauses) > 1 else clauses)
    against = f" against {source}" if source else ""
    text = f"At a tolerance of {tolerance_pct:g} %{against}, {STANDARDS[WindowModel(standard)]}'s {quantity} {listed}."
    if len(fails):
        worst = fails.iloc[fails.error_pct.abs().argmax()]
        size = f"{abs(worst.error_pct):.1f} ± {worst.margin_pct:.1f} % too {'high' if worst.error_pct > 0 else 'low'}"
        text += f" It is {size}." if len(fails) == 1 else f" At worst it is {size}, for {worst['name']}."
    if len(undecided):
        # A reason outside the map holds the gap's own numbers, so reasons are counted by their remedy.
        remedies = undecided.adequacy_reason.str.replace(r"[\d.e+]{2,}|\d", "", regex=True)
        commonest = undecided.adequacy_reason[remedies == remedies.mode().iloc[0]]
        share = "" if commonest.nunique() == 1 and len(commonest) == len(undecided) else ", as in"
        example = f"{share} {undecided.name[commonest.index[0]]}" if share else ""
        text += f" Where it is undecided{example}, {commonest.iloc[0]}."
    return text


def _edges(stored: Stored, units: Units) -> Iterator[str]:
    standard = {row.id: row for row in stored.rows(EdgeRow, model="conduction", edge="sill")}
    if sills := stored.rows(EdgeRow, model=WindowModel.CFD, edge="sill", status=Status.OK):
        heads = stored.rows(EdgeRow, model=WindowModel.CFD, edge="head", status=Status.OK)
        colder = [units.temperature.factor * (standard[row.id].coldest_c - row.coldest_c) for row in sills]
        sill, head = (
            span([units.psi.of(r.psi - standard[r.id].psi) for r in rows], "+z.3f") for rows in (sills, heads)
        )
        yield (
            f"With the flow, the sill is {span(colder, 'z.1f')} {units.temperature.name.replace('°C', 'K')} colder than"
            f" by ISO 10077-2. Its ψ changes by {sill} {units.psi.name}, and the head's by {head}. No measurement backs"
            " this."
        )
    elif standard:
        yield f"By ISO 10077-2, ψ is {span([units.psi.of(r.psi) for r in standard.values()], '.3f')} {units.psi.name}."


def _sun(stored: Stored, units: Units) -> Iterator[str]:
    if flux := stored.rows(SunRow, quantity="inward heat flux"):
        hottest = [units.temperature.factor * row.difference for row in stored.rows(SunRow, quantity="hottest pane")]
        yield (
            f"In the sun, ISO 15099's inward heat flux is"
            f" {span([units.heat_flux.of(row.difference) for row in flux], '+z.1f')} {units.heat_flux.name} from the"
            f" simulation's, and its hottest pane {span(hottest, '+z.1f')} {units.temperature.name.replace('°C', 'K')}."
        )


def answer(stored: Stored, units: Units = SI) -> list[str]:
    """Return the study's answer in sentences, with the standards' adequacy first."""
    sentences = []
    judged = answer_frame(stored)
    for (source, quantity), rows in judged.groupby(["source", "quantity"], sort=False):
        for standard in STANDARDS:
            if len(chosen := rows[rows.standard == standard]):
                sentences.append(_sentence(standard, str(quantity), str(source), chosen, stored.manifest.tolerance_pct))
    if claims := stored.rows(ClaimRow):
        verdicts = Counter(row.verdict.replace(Finding.HOLDS_ONLY_IF, "true only under a premise") for row in claims)
        listed = ", ".join(f"{number} {verdict}" for verdict, number in verdicts.most_common())
        sentences.append(f"Of {count(len(claims), 'claim')} in {claims[0].source}: {listed}.")
    if problems := stored.manifest.problems:
        those = "it" if len(problems) == 1 else "them"
        sentences.append(f"{count(len(problems), 'case')} failed or did not converge, and no statistic counts {those}.")
    return [*sentences, *_edges(stored, units), *_sun(stored, units)]

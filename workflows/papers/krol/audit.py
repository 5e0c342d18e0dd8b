"""Król 2009: its claims beside the computed values."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from correlations.models import KROL
from glazing import solar_optics
from glazing.materials import MATERIALS
from workflows.papers.claims import Claims, at_least, at_most, between, margin_of, relative_margin, within
from workflows.papers.krol.cases import SETTINGS, case_id
from workflows.papers.krol.inputs import Inputs
from workflows.papers.krol.kinds import SAVINGS, TRANSMITTANCES
from workflows.tables.kinds import GAPS
from workflows.tables.table import Row, Table, Tables
from workflows.tables.vocabulary import CFD, ISO, Status

#: Her temperature difference may lie anywhere from 20 to 60 K, where 40 is assumed.
UNKNOWN_DIFFERENCE = 0.5


def _savings(inputs: Inputs, tables: Tables) -> Iterator[Row]:
    """Yield the heat flux without and with the foil, at each spacing."""
    swept = {(row.series, row.model, row.value): row for row in tables.sweeps.rows(key="spacing_mm")}
    difference = inputs.indoor_c - inputs.outdoor_c
    for (series, model, spacing), foil in sorted(swept.items()):
        setting, _, kind = series.partition("-")
        plain = swept.get((f"{setting}-plain", model, spacing))
        if kind not in ("foil", "opaque") or not plain or model not in (SETTINGS.get(setting), CFD):
            continue
        ratio = foil.u_value / plain.u_value
        fluxes = plain.u_value * difference, foil.u_value * difference
        row = SAVINGS.row(setting if kind == "foil" else kind, model, spacing, *fluxes, 100 * (1 - ratio))
        if model == CFD:
            row.plain_flux_uncertainty = plain.u_value_uncertainty * abs(difference)
            row.foil_flux_uncertainty = foil.u_value_uncertainty * abs(difference)
            row.plain_evidence = plain.evidence
            row.foil_evidence = foil.evidence
            errors = plain.u_value_uncertainty / plain.u_value, foil.u_value_uncertainty / foil.u_value
            row.saving_pct_uncertainty = 100 * ratio * math.hypot(*errors)
        yield row


def _optics(inputs: Inputs) -> list[Row]:
    pane = replace(MATERIALS["glass"], thickness=inputs.pane_mm / 1e3)
    angles = np.arange(91.0)
    plain = solar_optics([pane, pane], angles).transmittance
    foil = solar_optics([pane, MATERIALS["foil"], pane], angles).transmittance
    return [TRANSMITTANCES.row(*values) for values in np.transpose([angles, plain, foil]).tolist()]


def _saving_claims(claims: Claims, savings: Table) -> None:
    printed, real = (savings.rows(setting=setting, model=model) for setting, model in SETTINGS.items())
    no_radiation = "the gaps exchange no radiation"
    at_26 = [next(row.saving_pct for row in rows if row.spacing_mm == 26) for rows in (printed, real)]
    claims.check(
        "Heat saved by the foil at 26 mm, %",
        "almost 50",
        at_26[0],
        within(50, 5),
        "That is for real polyethylene, by ISO 15099.",
        otherwise=(at_26[1], no_radiation),
    )
    best, real_best = (max(rows, key=lambda row: row.saving_pct) for rows in (printed, real))
    plateau = [row.spacing_mm for row in printed if row.saving_pct > best.saving_pct - 1]
    note = (
        f"The saving peaks at {best.saving_pct:.1f} % and is within a point of that from {plateau[0]:g} to"
        f" {plateau[-1]:g} mm. With radiation it peaks at {real_best.saving_pct:.1f} %."
    )
    otherwise = real_best.spacing_mm, no_radiation
    claims.check("Spacing with the greatest saving, mm", 29, best.spacing_mm, within(29, 3), note, otherwise=otherwise)


def _model_claims(inputs: Inputs, claims: Claims, tables: Tables) -> None:
    errors: dict[str, list[float]] = {"plain": [], "foil": []}
    margins = []
    for kind, spacing in itertools.product(errors, inputs.cfd_spacings_mm):
        id_ = case_id(f"printed-{kind}", spacing)
        quantity = f"Her model against CFD, {kind}, {spacing:g} mm, %"
        if not (cfd := tables.windows.first(id=id_, model=CFD, status=Status.OK)):
            claims.check(quantity, "adequate", None, within(0, 10))
            continue
        error = tables.window_errors.one(id=id_, model=KROL.name).error_pct
        errors[kind].append(abs(error))
        margins.append(100 * relative_margin(cfd, "u_value"))
        note = f"The CFD is {cfd.evidence}; the uncertainty here includes its model error."
        claims.check(quantity, "adequate", error, within(0, 10), note, uncertainty=margins[-1])
    difference = margin = None
    note = ""
    if all(errors.values()):
        plain, foil = (float(np.mean(values)) for values in errors.values())
        difference = foil - plain
        margin = 2 * float(np.mean(margins))
        note = f"Against our CFD it is {foil:.1f} % with the foil and {plain:.1f} % without. Hers was FLUENT in 2-D."
    quantity = "Her model's mean error with the foil, less that without, points"
    claims.check(quantity, "bigger consistency without foil", difference, at_least(0), note, uncertainty=margin)


def _simulated_gaps(tables: Tables, kind: str, spacing_mm: float) -> list[Row]:
    return tables.gaps.rows(id=case_id(f"printed-{kind}", spacing_mm), model=CFD, status=Status.OK)


def _flow_claims(claims: Claims, tables: Tables) -> None:
    for kind, printed in (("plain", 0.18), ("foil", 0.02)):
        fastest = max(_simulated_gaps(tables, kind, 16), key=lambda gap: gap.peak_speed_m_s, default=GAPS.row())
        note = (
            f"In the mean flow; the CFD's speed is {fastest.speed_evidence} here. Speed follows the temperature"
            f" difference, which she does not give, so {UNKNOWN_DIFFERENCE:.0%} is allowed for that."
        )
        speed = fastest.peak_speed_m_s
        margin = speed and margin_of(fastest, "peak_speed_m_s", "speed_model_error_pct") + UNKNOWN_DIFFERENCE * speed
        claims.near(f"Peak speed at 16 mm, {kind}, m/s", printed, speed, 25, note, uncertainty=margin)
    for kind, quantity, words, tolerance in (
        ("foil", "Nu in the 11 mm cells", "convection is not significant", at_most(1.1)),
        ("plain", "Nu in the plain 22 mm gap", "obvious convection", at_least(1.5)),
    ):
        gap = max(_simulated_gaps(tables, kind, 22), key=lambda gap: gap.nusselt, default=GAPS.row())
        note = f"By CFD in the liveliest gap, which is {gap.evidence}; the uncertainty includes its model error."
        claims.check(quantity, words, gap.nusselt, tolerance, note, uncertainty=margin_of(gap))


def _layer_claims(claims: Claims, tables: Tables) -> None:
    foil, bare = (tables.windows.one(id=case_id(f"printed-{kind}", 22), model=KROL.name) for kind in ("foil", "plain"))
    warming = foil.indoor_surface_c - bare.indoor_surface_c
    claims.check("Warming of the inner pane by the foil at 22 mm, K", "above 0", warming, at_least(0), "By her model.")
    faces = tables.windows.one(id=foil.id, model=ISO).surfaces_c
    note = "With the foil's own resistance in the balance."
    claims.check("Temperature drop through the foil, K", "negligible", abs(faces[3] - faces[2]), at_most(0.1), note)
    width_mm = tables.gaps.one(id=case_id("printed-foil", 30), model=KROL.name).width_mm
    claims.near("Width of the cells at 30 mm spacing, mm", 14, width_mm, 10, "She says 'about 30 mm'.")


def _solar_claims(claims: Claims, optics: list[Row], tables: Tables) -> None:
    normal, oblique = optics[0], optics[60]
    note = (
        f"Head-on it falls from {normal.plain:.3f} to {normal.foil:.3f}; at 60°, from {oblique.plain:.3f} to"
        f" {oblique.foil:.3f}."
    )
    lost = 100 * (normal.plain - normal.foil)
    claims.check("Solar transmittance lost to the foil, points", "several", lost, between(2, 9), note)
    plain, foil = (tables.windows.one(id=case_id(f"real-{kind}", 26), model=ISO).shgc for kind in ("plain", "foil"))
    if plain and foil:
        note = f"She gives the transmittance alone. By ISO 15099 at 26 mm, SHGC falls from {plain:.3f} to {foil:.3f}."
        claims.check("Solar heat gain lost to the foil, points", "several", 100 * (plain - foil), between(2, 9), note)


def audit(inputs: Inputs, tables: Tables) -> list[Row]:
    claims = Claims("Król 2009")
    savings = list(_savings(inputs, tables))
    optics = _optics(inputs)
    _saving_claims(claims, SAVINGS.table(savings))
    _model_claims(inputs, claims, tables)
    _flow_claims(claims, tables)
    _layer_claims(claims, tables)
    _solar_claims(claims, optics, tables)
    claims.untestable("Share of a building's heat loss through its windows, %", 30, "It depends on the building.")
    claims.untestable("Change of the foil with age", "none", "It rests on makers' tests, which are not given.")
    return [*claims.rows, *savings, *optics]

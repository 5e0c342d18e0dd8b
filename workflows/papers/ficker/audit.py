"""Ficker 2020: its claims beside the computed values."""

from __future__ import annotations

import numpy as np

from correlations import CATALOGUE
from glazing import ZERO_CELSIUS, Gas
from workflows.papers.claims import Claims, at_least, at_most, between, margin_of, relative_margin, within, within_pct
from workflows.papers.ficker.cases import SLOT_MM
from workflows.papers.ficker.inputs import Inputs
from workflows.papers.ficker.kinds import TEMPERATURES
from workflows.tables.table import Row, Tables
from workflows.tables.vocabulary import ISO, Status

STEFAN_BOLTZMANN = 5.67e-8
HIS_CORRELATION = CATALOGUE["macgregor_emery"]


def _radiant(inputs: Inputs, hot_c: float, cold_c: float) -> float:
    hot, cold = hot_c + ZERO_CELSIUS, cold_c + ZERO_CELSIUS
    return (
        STEFAN_BOLTZMANN
        * (hot + cold)
        * (hot**2 + cold**2)
        / (1 / inputs.glass_emissivity + 1 / inputs.shutter_emissivity - 1)
    )


def _with_temperature(inputs: Inputs) -> list[Row]:
    """Return his formula 19 with the shutter alone moved, and with both walls moved together."""
    rows = []
    reach = 2 / 3 * (inputs.hot_c - inputs.cold_c)
    for series, follows in (("shutter alone", 0), ("both walls", 1)):
        for shift in np.linspace(-reach, reach, 21).tolist():
            hot = inputs.hot_c + follows * shift
            cold = inputs.cold_c + shift
            air = Gas().at((hot + cold) / 2 + ZERO_CELSIUS)
            width = inputs.gap_mm / 1e3
            nusselt = HIS_CORRELATION(air.rayleigh(hot - cold, width), inputs.aspect_ratio, air.prandtl)
            convective = float(nusselt * air.conductivity / width)
            radiant = _radiant(inputs, hot, cold)
            rows.append(TEMPERATURES.row(series, hot, cold, convective, radiant, 1 / (convective + radiant)))
    return rows


def _temperature_claims(inputs: Inputs, claims: Claims, rows: list[Row]) -> None:
    def swing(name: str, series: str) -> float:
        values = [getattr(row, name) for row in rows if row.series == series]
        return 100 * float(np.ptp(values) / np.mean(values))

    note = (
        f"Its spread as both walls move, and the shutter goes from {rows[0].cold_c:g} to {rows[-1].cold_c:g}"
        " °C. Strong is taken as 15 % or more."
    )
    premise = "the glass follows the shutter, so that their difference stays fixed"
    for name, quantity, printed, tolerance in (
        ("h_convective", "the convective coefficient", "weak", at_most(15)),
        ("h_radiant", "the radiant coefficient", "strong", at_least(15)),
        ("resistance", "the resistance", "strong", at_least(15)),
    ):
        claims.check(
            f"Dependence of {quantity} on temperature, %",
            printed,
            swing(name, "both walls"),
            tolerance,
            note,
            otherwise=(swing(name, "shutter alone"), premise),
        )


def _simulated_claims(inputs: Inputs, claims: Claims, tables: Tables, conductance: float) -> None:
    flux = flux_margin = resistance = resistance_margin = None
    note = ""
    if cfd := tables.cavities.first(id="shutter", status=Status.OK):
        note = f"By CFD with radiation, which is {cfd.evidence}; the uncertainty includes its model error."
        flux = cfd.nusselt * conductance * (inputs.hot_c - inputs.cold_c)
        flux_margin = flux * relative_margin(cfd)
        resistance = 1 / (conductance * (cfd.nusselt + cfd.nusselt_radiative))
        resistance_margin = resistance**2 * conductance * (margin_of(cfd) + cfd.nusselt_radiative_uncertainty)
    claims.near("Convective flux against CFD, W/m²", 63.2, flux, 5, note, uncertainty=flux_margin)
    claims.near("Resistance against CFD, m² K/W", 0.165, resistance, 5, note, uncertainty=resistance_margin)
    shut = tables.windows.one(id="shutter-closed", model=ISO)
    bare = tables.windows.one(id="shutter-open", model=ISO)
    gap = tables.gaps.one(id="shutter-closed", model=ISO, gap=1)
    note = (
        f"By ISO 15099, behind triple glazing. His premise is glass at {inputs.hot_c:g} °C, but there it is at"
        f" {shut.surfaces_c[2]:.1f} °C. Closing the shutter takes U from {bare.u_value:.2f} to"
        f" {shut.u_value:.2f} W/(m² K)."
    )
    in_place = (gap.resistance, "the glass is as warm as the room")
    claims.check(
        "The cavity's resistance in the whole assembly, m² K/W",
        0.165,
        1 / _coefficients(inputs, conductance)[2],
        within_pct(0.165, 5),
        note,
        otherwise=in_place,
    )


def _leak_claim(claims: Claims, tables: Tables) -> None:
    bare, shut, leaking = (
        tables.windows.one(id=f"shutter-{state}", model=ISO) for state in ("open", "closed", "leaking")
    )
    kept = 100 * (leaking.resistance - bare.resistance) / (shut.resistance - bare.resistance)
    note = (
        f"By ISO 15099's ventilated gap, with slots of {SLOT_MM} mm all round, U is {leaking.u_value:.3f} in place of"
        f" {shut.u_value:.3f} W/(m² K). Wind would take more."
    )
    quantity = "Share of the shutter's added resistance that is kept, %"
    claims.check(
        quantity, "a closed cavity", 100, at_least(95), note, otherwise=(kept, "no air passes round the shutter")
    )


def _coefficients(inputs: Inputs, conductance: float) -> tuple[float, float, float]:
    convective = conductance * float(HIS_CORRELATION(inputs.rayleigh, inputs.aspect_ratio, inputs.prandtl))
    radiant = _radiant(inputs, inputs.hot_c, inputs.cold_c)
    return convective, radiant, convective + radiant


def audit(inputs: Inputs, tables: Tables) -> list[Row]:
    claims = Claims("Ficker 2020")
    temperatures = _with_temperature(inputs)
    conductance = inputs.conductivity * 1e3 / inputs.gap_mm
    difference = inputs.hot_c - inputs.cold_c
    area = inputs.height_m * inputs.width_m
    convective, radiant, total = _coefficients(inputs, conductance)
    for quantity, printed, computed in (
        ("Aspect ratio", 20, inputs.aspect_ratio),
        ("Rayleigh number", 8.3756e5, inputs.rayleigh),
        ("Prandtl number, as ν/α", 0.7127, inputs.kinematic_viscosity / inputs.diffusivity),
        ("Convective flux, W/m²", 63.2, convective * difference),
        ("Radiant flux, W/m²", 118.6, radiant * difference),
        ("Convective heat flow, W", 60.7, convective * difference * area),
        ("Radiant heat flow, W", 113.9, radiant * difference * area),
        ("Resistance, m² K/W", 0.165, 1 / total),
    ):
        claims.near(quantity, printed, computed, 0.5, "By his own formulas.")
    claims.check("Radiation over convection", "almost 2", radiant / convective, within(2, 0.2), "By his own formulas.")
    claims.check(
        "Resistance with convection alone, over the true one",
        "strongly overestimated",
        total / convective,
        at_least(1.5),
        "By his own formulas.",
    )
    standard = tables.errors.one(id="shutter", correlation="iso15099").nusselt
    (reason,) = HIS_CORRELATION.violations(inputs.rayleigh, inputs.aspect_ratio, inputs.prandtl)
    note = (
        f"Range check: {reason or 'it applies'}. It was fitted to liquids, and gives Nu"
        f" {convective / conductance:.2f} where ISO 15099 gives {standard:.2f}."
    )
    claims.check("Prandtl number, against his correlation's range", "1 to 2e5", inputs.prandtl, between(1, 2e5), note)
    _temperature_claims(inputs, claims, temperatures)
    _simulated_claims(inputs, claims, tables, conductance)
    _leak_claim(claims, tables)
    return [*claims.rows, *temperatures]

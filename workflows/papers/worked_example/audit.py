"""The worked example: its claims beside the computed values."""

from __future__ import annotations

import numpy as np

from correlations import CATALOGUE
from glazing import ZERO_CELSIUS
from workflows.papers.claims import Claims, at_least, margin_of, within, within_pct
from workflows.papers.worked_example.inputs import Inputs
from workflows.tables.table import Row, Tables
from workflows.tables.vocabulary import ISO, Status

STEFAN_BOLTZMANN = 5.670e-8
#: The figures that its later steps start from.
PRINTED_NUSSELT, PRINTED_AIR_C = 110.61, 12.0


def audit(inputs: Inputs, tables: Tables) -> list[Row]:
    from scipy.optimize import minimize_scalar

    claims = Claims("the worked example")
    plate = CATALOGUE["churchill_chu"]
    difference, hot, cold = inputs.hot_c - inputs.cold_c, inputs.hot_c + ZERO_CELSIUS, inputs.cold_c + ZERO_CELSIUS
    conducted = inputs.conductivity * difference * inputs.area_m2 * 1e3 / inputs.gap_mm
    gap = tables.cavities.one(id="gap")
    cfd = gap if gap.status == Status.OK else None
    standard = tables.gaps.one(id="panes", model=ISO)
    flow = tables.windows.one(id="panes", model="iso15099").heat_flux * inputs.area_m2
    note = f"Still air conducts. With ISO 15099's colder air it is {flow * standard.conduction_share:.0f} W."
    claims.check("Heat conducted across the gap, W", 0, conducted, within(0, 1), note)

    def plate_nusselt(air_c: float) -> float:
        return float(plate(inputs.rayleigh(air_c, abs(inputs.hot_c - air_c), inputs.height_m), prandtl=inputs.prandtl))

    airs = inputs.cold_c + difference * (np.arange(400) + 0.5) / 400
    mean = float(np.mean([plate_nusselt(air) for air in airs]))
    closed = float(tables.errors.one(id="gap", correlation="iso15099").nusselt)
    note = f"Its step as printed. At its {PRINTED_AIR_C:g} °C the formula gives {plate_nusselt(PRINTED_AIR_C):.1f}."
    claims.near("Mean Nu by Churchill and Chu", PRINTED_NUSSELT, mean, 1, note)
    matching = float(
        minimize_scalar(lambda air: abs(plate_nusselt(air) - PRINTED_NUSSELT), bounds=(airs[0], airs[-1])).x
    )
    claims.check(
        "Air temperature at that Nu, °C",
        PRINTED_AIR_C,
        matching,
        within(PRINTED_AIR_C, 1),
        "Its step as printed, read off a plot. The air in the gap is in fact at the panes' mean temperature.",
    )
    rayleigh = inputs.rayleigh(PRINTED_AIR_C, abs(inputs.hot_c - PRINTED_AIR_C), inputs.height_m)
    first = (0.825 + 0.387 * rayleigh**0.25 / (1 + (0.492 / inputs.prandtl) ** (4 / 9)) ** 0.25) ** 2
    slip = (
        within_pct(PRINTED_NUSSELT, 5),
        "Its list of equations has 1/4, 4/9 and 1/4 where its solution rightly has 1/6, 9/16 and 8/27.",
    )
    right = plate_nusselt(PRINTED_AIR_C)
    claims.formula("Nu by the first printing of the formula", "its list of equations", first, right, 1, corrected=slip)
    film = PRINTED_NUSSELT * inputs.conductivity / inputs.height_m
    claims.near("Film coefficient from its Nu, W/(m² K)", 2.91, film, 0.5, "The arithmetic is right.")
    (reason,) = plate.violations(gap.rayleigh, gap.aspect_ratio, inputs.prandtl)
    note = (
        f"Range check: Churchill and Chu's formula is {reason}. The gap's Ra is {gap.rayleigh:.2f}; a layer"
        " needs some 1000 before its air stirs."
    )
    claims.check("Rayleigh number of the gap", "natural convection", gap.rayleigh, at_least(1000), note)
    note = (
        f"By CFD, beyond conduction; ISO 15099 gives Nu {closed:.4f}. Its own steps give"
        f" {film * inputs.area_m2 * (inputs.hot_c - PRINTED_AIR_C):.2f} W."
    )
    spread = margin_of(cfd) * conducted if cfd else None
    claims.near(
        "Heat convected across the gap, W",
        23.28,
        (cfd.nusselt - 1) * conducted if cfd else None,
        5,
        note,
        uncertainty=spread,
    )

    exchange = inputs.area_m2 * STEFAN_BOLTZMANN * (hot**4 - cold**4) / (2 / inputs.emissivity - 1)
    note = f"The CFD, with view factors, gives {cfd.nusselt_radiative * conducted:.2f} W." if cfd else ""
    claims.near("Radiant exchange between the panes, W", 87.83, exchange, 0.5, note)
    absorptance = 1 - inputs.reflectance - inputs.transmittance
    claims.check(
        "Absorptance of the glass",
        0.08,
        absorptance,
        within(0.08, 0.005),
        otherwise=(inputs.emissivity, "the radiation is sunlight, not long-wave"),
    )
    note = f"The net exchange is already what the cold pane absorbs. Its own steps give {exchange * absorptance:.2f} W."
    claims.near("Radiation absorbed by the cold pane, W", 7.03, flow * standard.radiation_share, 5, note)
    total = (cfd.nusselt + cfd.nusselt_radiative) * conducted if cfd else flow
    note = f"By {'CFD with its air data' if cfd else 'ISO 15099'}; ISO 15099 with its own gives {flow:.0f} W."
    claims.check("Total heat flow, W", "0 + 23.28 + 7.03", total, within_pct(30.31, 5), note, uncertainty=spread)
    return list(claims.rows)

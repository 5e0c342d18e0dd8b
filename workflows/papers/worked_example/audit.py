"""The inputs, the cases that they give, and the claims."""

from __future__ import annotations

import numpy as np

from correlations import CATALOGUE
from glazing import ZERO_CELSIUS
from workflows.inputs.validation import Celsius, GapMm, HeightM, Number, Positive
from workflows.papers.claims import Claims, Entry, Paper, at_least, pick, within, within_pct
from workflows.tables.columns import Tables

GRAVITY, STEFAN_BOLTZMANN = 9.8, 5.670e-8
#: The figures that its later steps start from.
PRINTED_NUSSELT, PRINTED_AIR_C = 110.61, 12.0


class Inputs(Paper):
    gap_mm: GapMm = 1.0
    height_m: HeightM = 1.0
    area_m2: Positive = 1.0
    hot_c: Celsius = 20.0
    cold_c: Celsius = 0.0
    emissivity: Positive = 0.92
    transmittance: Number = 0.9
    reflectance: Number = 0.02
    conductivity: Positive = 0.0263
    kinematic_viscosity: Positive = 15.89e-6
    diffusivity: Positive = 22.5e-6

    @property
    def prandtl(self) -> float:
        return self.kinematic_viscosity / self.diffusivity

    def rayleigh(self, air_c: float, difference: float, length: float) -> float:
        return GRAVITY / (air_c + ZERO_CELSIUS) * difference * length**3 / (self.kinematic_viscosity * self.diffusivity)

    def cavities(self) -> list[Entry]:
        rayleigh = self.rayleigh((self.hot_c + self.cold_c) / 2, self.hot_c - self.cold_c, self.gap_mm / 1e3)
        scales = self.model_dump(include={"gap_mm", "hot_c", "cold_c", "conductivity"})
        groups = {"rayleigh": rayleigh, "aspect_ratio": self.height_m * 1e3 / self.gap_mm, "prandtl": self.prandtl}
        return [{"id": "gap", "scales": scales, "emissivity": self.emissivity, **groups}]

    def windows(self) -> list[Entry]:
        # Films and panes without resistance hold the faces at the given temperatures.
        pane = {"thickness_mm": 1, "conductivity": 1e4, "emissivity": self.emissivity}
        held = {
            "outdoor_c": f"{self.cold_c}C",
            "indoor_c": f"{self.hot_c}C",
            "outdoor_film_w_m2k": 1e6,
            "indoor_film_w_m2k": 1e6,
        }
        return [
            {
                "id": "panes",
                "solids": [pane, pane],
                "gaps": [{"width_mm": self.gap_mm}],
                "height_m": self.height_m,
                "cfd": False,
                **held,
            }
        ]

    def assumptions(self) -> list[str]:
        return [
            f"The text gives an area but no height: {self.height_m:g} m is assumed, as its own h implies.",
            (
                "It does not say over what range it averages Nu: from the cold pane's temperature to the warm one's is"
                " assumed."
            ),
            (
                "Its air data are for 300 K. The cavity uses them; the 1-D window uses ISO 15099's at the gap's"
                " temperature."
            ),
        ]

    def audit(self, tables: Tables) -> Tables:
        from scipy.optimize import minimize_scalar

        claims, plate = Claims("the worked example"), CATALOGUE["churchill_chu"]
        difference, hot, cold = self.hot_c - self.cold_c, self.hot_c + ZERO_CELSIUS, self.cold_c + ZERO_CELSIUS
        conducted = self.conductivity * difference * self.area_m2 * 1e3 / self.gap_mm
        gap = next(row for row in tables["cavities"] if row["id"] == "gap")
        cfd, flat = pick([gap]), pick(tables["gaps"], id="panes", model="iso15099")
        flow = pick(tables["windows"], id="panes", model="iso15099")["heat_flux"] * self.area_m2
        note = f"Still air conducts. With ISO 15099's colder air it is {flow * flat['conduction_share']:.0f} W."
        claims.check("Heat conducted across the gap, W", 0, conducted, within(0, 1), note)

        def plate_nusselt(air_c: float) -> float:
            return float(plate(self.rayleigh(air_c, abs(self.hot_c - air_c), self.height_m), prandtl=self.prandtl))

        airs = self.cold_c + difference * (np.arange(400) + 0.5) / 400
        mean = float(np.mean([plate_nusselt(air) for air in airs]))
        closed = float(pick(tables["errors"], id="gap", correlation="iso15099")["nusselt"])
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
        rayleigh = self.rayleigh(PRINTED_AIR_C, abs(self.hot_c - PRINTED_AIR_C), self.height_m)
        first = (0.825 + 0.387 * rayleigh**0.25 / (1 + (0.492 / self.prandtl) ** (4 / 9)) ** 0.25) ** 2
        slip = (
            within_pct(PRINTED_NUSSELT, 5),
            "Its list of equations has 1/4, 4/9 and 1/4 where its solution rightly has 1/6, 9/16 and 8/27.",
        )
        right = plate_nusselt(PRINTED_AIR_C)
        claims.formula(
            "Nu by the first printing of the formula", "its list of equations", first, right, 1, corrected=slip
        )
        film = PRINTED_NUSSELT * self.conductivity / self.height_m
        claims.near("Film coefficient from its Nu, W/(m² K)", 2.91, film, 0.5, "The arithmetic is right.")
        (reason,) = plate.violations(gap["rayleigh"], gap["aspect_ratio"], self.prandtl)
        note = (
            f"Range check: Churchill and Chu's formula is {reason}. The gap's Ra is {gap['rayleigh']:.2f}; a layer"
            " needs some 1000 before its air stirs."
        )
        claims.check("Rayleigh number of the gap", "natural convection", gap["rayleigh"], at_least(1000), note)
        note = (
            f"By CFD, beyond conduction; ISO 15099 gives Nu {closed:.4f}. Its own steps give"
            f" {film * self.area_m2 * (self.hot_c - PRINTED_AIR_C):.2f} W."
        )
        spread = cfd["nusselt_uncertainty"] * conducted if cfd else None
        claims.near(
            "Heat convected across the gap, W",
            23.28,
            (cfd["nusselt"] - 1) * conducted if cfd else None,
            5,
            note,
            uncertainty=spread,
        )

        exchange = self.area_m2 * STEFAN_BOLTZMANN * (hot**4 - cold**4) / (2 / self.emissivity - 1)
        note = f"The CFD, with view factors, gives {cfd['nusselt_radiative'] * conducted:.2f} W." if cfd else ""
        claims.near("Radiant exchange between the panes, W", 87.83, exchange, 0.5, note)
        absorptance = 1 - self.reflectance - self.transmittance
        claims.check(
            "Absorptance of the glass",
            0.08,
            absorptance,
            within(0.08, 0.005),
            otherwise=(self.emissivity, "the radiation is sunlight, not long-wave"),
        )
        note = (
            "The net exchange is already what the cold pane absorbs. Its own steps give"
            f" {exchange * absorptance:.2f} W."
        )
        claims.near("Radiation absorbed by the cold pane, W", 7.03, flow * flat["radiation_share"], 5, note)
        total = (cfd["nusselt"] + cfd["nusselt_radiative"]) * conducted if cfd else flow
        note = f"By {'CFD with its air data' if cfd else 'ISO 15099'}; ISO 15099 with its own gives {flow:.0f} W."
        claims.check("Total heat flow, W", "0 + 23.28 + 7.03", total, within_pct(30.31, 5), note, uncertainty=spread)
        return {"claims": claims.rows}

"""The inputs, the cases that they give, and the claims."""

from __future__ import annotations

import numpy as np

from correlations import CATALOGUE
from glazing import ZERO_CELSIUS, Gas
from workflows.inputs.validation import Celsius, GapMm, HeightM, LengthM, Positive, Speed, ThicknessMm
from workflows.papers.claims import Claims, Entry, Paper, at_least, at_most, between, pick, within, within_pct
from workflows.tables.columns import Row, Tables

GRAVITY, STEFAN_BOLTZMANN = 9.81, 5.67e-8
HIS_CORRELATION = CATALOGUE["macgregor_emery"]


class Inputs(Paper):
    height_m: HeightM = 1.2
    gap_mm: GapMm = 60.0
    width_m: LengthM = 0.8
    hot_c: Celsius = 20.0
    cold_c: Celsius = -10.0
    glass_emissivity: Positive = 0.92
    shutter_emissivity: Positive = 0.87
    kinematic_viscosity: Positive = 13.932e-6
    diffusivity: Positive = 19.596e-6
    prandtl: Positive = 0.7127
    conductivity: Positive = 0.02454
    pane_mm: ThicknessMm = 4.0
    glazing_gap_mm: GapMm = 12.0
    shutter_mm: ThicknessMm = 20.0
    wind_m_s: Speed = 5.5

    @property
    def aspect_ratio(self) -> float:
        return self.height_m * 1e3 / self.gap_mm

    @property
    def rayleigh(self) -> float:
        mean = round((self.hot_c + self.cold_c) / 2 + ZERO_CELSIUS)  # he rounds it to 278 K
        buoyancy = GRAVITY / mean * (self.hot_c - self.cold_c) * (self.gap_mm / 1e3) ** 3
        return buoyancy / (self.kinematic_viscosity * self.diffusivity)

    def cavities(self) -> list[Entry]:
        bare = {"rayleigh": self.rayleigh, "aspect_ratio": self.aspect_ratio, "prandtl": self.prandtl}
        bare["scales"] = self.model_dump(include={"gap_mm", "hot_c", "cold_c", "conductivity"})  # type: ignore[assignment]
        emissivity = {
            "emissivity": [self.glass_emissivity, self.shutter_emissivity],
            "lid_emissivity": self.shutter_emissivity,
        }
        return [{"id": "shutter", **bare, **emissivity}, {"id": "shutter-no-radiation", **bare}]

    def windows(self) -> list[Entry]:
        weather = {
            "height_m": self.height_m,
            "outdoor_c": f"{self.cold_c}C",
            "indoor_c": f"{self.hot_c}C",
            "wind_m_s": self.wind_m_s,
        }
        panes: list[Entry] = [{"thickness_mm": self.pane_mm, "emissivity": self.glass_emissivity}] * 3
        gaps = [{"width_mm": self.glazing_gap_mm}] * 2
        shutter = {"material": "shutter", "thickness_mm": self.shutter_mm, "emissivity": self.shutter_emissivity}
        return [
            weather | {"id": "shutter-open", "solids": panes, "gaps": gaps},
            weather | {"id": "shutter-closed", "solids": [shutter, *panes], "gaps": [{"width_mm": self.gap_mm}, *gaps]},
        ]

    def assumptions(self) -> list[str]:
        return [
            (
                f"The paper does not describe the window or the shutter's board. Three {self.pane_mm:g} mm panes with "
                f"{self.glazing_gap_mm:g} mm of air, and {self.shutter_mm:g} mm of wood at 0.15 W/(m K), are assumed."
            ),
            (
                "For the whole assembly his two temperatures are taken as the air's, with ISO 15099's films at"
                f" {self.wind_m_s:g} m/s."
            ),
            "The cavity is sealed, and its top and bottom are adiabatic wood.",
            "He gives air's properties at 278 K alone. At other temperatures ISO 15099's are used.",
        ]

    def _radiant(self, hot_c: float, cold_c: float) -> float:
        hot, cold = hot_c + ZERO_CELSIUS, cold_c + ZERO_CELSIUS
        return (
            STEFAN_BOLTZMANN
            * (hot + cold)
            * (hot**2 + cold**2)
            / (1 / self.glass_emissivity + 1 / self.shutter_emissivity - 1)
        )

    def _with_temperature(self) -> list[Row]:
        """His formula 19: with the shutter alone moved, and with both walls moved together."""
        rows, reach = [], 2 / 3 * (self.hot_c - self.cold_c)
        for series, follows in (("shutter alone", 0), ("both walls", 1)):
            for shift in np.linspace(-reach, reach, 21).tolist():
                hot, cold = self.hot_c + follows * shift, self.cold_c + shift
                air, width = Gas().at((hot + cold) / 2 + ZERO_CELSIUS), self.gap_mm / 1e3
                nusselt = HIS_CORRELATION(air.rayleigh(hot - cold, width), self.aspect_ratio, air.prandtl)
                convective, radiant = float(nusselt * air.conductivity / width), self._radiant(hot, cold)
                row = {"series": series, "hot_c": hot, "cold_c": cold, "h_convective": convective, "h_radiant": radiant}
                rows.append(row | {"resistance": 1 / (convective + radiant)})
        return rows

    def _temperature_claims(self, claims: Claims, rows: list[Row]) -> None:
        def swing(name: str, series: str) -> float:
            values = [row[name] for row in rows if row["series"] == series]
            return 100 * float(np.ptp(values) / np.mean(values))

        note = (
            f"Its spread as both walls move, and the shutter goes from {rows[0]['cold_c']:g} to {rows[-1]['cold_c']:g}"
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

    def _simulated_claims(self, claims: Claims, tables: Tables, conductance: float) -> None:
        cfd, difference = pick(tables["cavities"], id="shutter"), self.hot_c - self.cold_c
        error = cfd["nusselt_uncertainty"] + cfd["nusselt"] * (cfd["model_error_pct"] or 0) / 100 if cfd else 0.0
        note = f"By CFD with radiation, which is {cfd.get('evidence')}; the uncertainty includes its model error."
        unit = conductance * difference
        claims.near(
            "Convective flux against CFD, W/m²",
            63.2,
            cfd["nusselt"] * unit if cfd else None,
            5,
            note,
            uncertainty=error * unit if cfd else None,
        )
        resistance = 1 / (conductance * (cfd["nusselt"] + cfd["nusselt_radiative"])) if cfd else None
        spread = resistance and resistance**2 * conductance * (error + cfd["nusselt_radiative_uncertainty"])
        claims.near("Resistance against CFD, m² K/W", 0.165, resistance, 5, note, uncertainty=spread)
        shut, bare = (pick(tables["windows"], id=f"shutter-{state}", model="iso15099") for state in ("closed", "open"))
        gap = pick(tables["gaps"], id="shutter-closed", model="iso15099", gap=1)
        note = (
            f"By ISO 15099, behind triple glazing. His premise is glass at {self.hot_c:g} °C, but there it is at"
            f" {shut['surfaces_c'][2]:.1f} °C. Closing the shutter takes U from {bare['u_value']:.2f} to"
            f" {shut['u_value']:.2f} W/(m² K)."
        )
        in_place = (gap["resistance"], "the glass is as warm as the room")
        claims.check(
            "The cavity's resistance in the whole assembly, m² K/W",
            0.165,
            1 / self._coefficients(conductance)[2],
            within_pct(0.165, 5),
            note,
            otherwise=in_place,
        )

    def _coefficients(self, conductance: float) -> tuple[float, float, float]:
        convective = conductance * float(HIS_CORRELATION(self.rayleigh, self.aspect_ratio, self.prandtl))
        radiant = self._radiant(self.hot_c, self.cold_c)
        return convective, radiant, convective + radiant

    def audit(self, tables: Tables) -> Tables:
        claims, temperatures = Claims("Ficker 2020"), self._with_temperature()
        conductance, difference, area = (
            self.conductivity * 1e3 / self.gap_mm,
            self.hot_c - self.cold_c,
            self.height_m * self.width_m,
        )
        convective, radiant, total = self._coefficients(conductance)
        for quantity, printed, computed in (
            ("Aspect ratio", 20, self.aspect_ratio),
            ("Rayleigh number", 8.3756e5, self.rayleigh),
            ("Prandtl number, as ν/α", 0.7127, self.kinematic_viscosity / self.diffusivity),
            ("Convective flux, W/m²", 63.2, convective * difference),
            ("Radiant flux, W/m²", 118.6, radiant * difference),
            ("Convective heat flow, W", 60.7, convective * difference * area),
            ("Radiant heat flow, W", 113.9, radiant * difference * area),
            ("Resistance, m² K/W", 0.165, 1 / total),
        ):
            claims.near(quantity, printed, computed, 0.5, "By his own formulas.")
        claims.check(
            "Radiation over convection", "almost 2", radiant / convective, within(2, 0.2), "By his own formulas."
        )
        claims.check(
            "Resistance with convection alone, over the true one",
            "strongly overestimated",
            total / convective,
            at_least(1.5),
            "By his own formulas.",
        )
        standard = pick(tables["errors"], id="shutter", correlation="iso15099")["nusselt"]
        (reason,) = HIS_CORRELATION.violations(self.rayleigh, self.aspect_ratio, self.prandtl)
        note = (
            f"Range check: {reason or 'it applies'}. It was fitted to liquids, and gives Nu"
            f" {convective / conductance:.2f} where ISO 15099 gives {standard:.2f}."
        )
        claims.check("Prandtl number, against his correlation's range", "1 to 2e5", self.prandtl, between(1, 2e5), note)
        self._temperature_claims(claims, temperatures)
        self._simulated_claims(claims, tables, conductance)
        return {"claims": claims.rows, "ficker_temperature": temperatures}

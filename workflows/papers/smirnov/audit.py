"""The inputs, the cases that they give, and the claims."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import Field

from correlations.films import smirnov_indoor, smirnov_outdoor
from glazing import BuildUp, Gap, parse_build_up
from glazing.materials import MATERIALS
from workflows.inputs.validation import Celsius, GapMm, HeightM, Listed, Number, Positive
from workflows.papers.claims import Claims, Entry, Paper, at_least, at_most, between, pick, within
from workflows.tables.columns import Row, Tables
from workflows.tables.vocabulary import Status

DIFFERENCES, WINDS, INDOOR_SPEEDS = (
    (10.0, 15.0, 20.0, 30.0, 40.0, 50.0, 60.0),
    (1.0, 2.0, 3.0, 4.0, 5.0),
    (0.5, 1.0, 2.0),
)
#: Their formulas are for this arrangement, and their measurements for this wind.
THEIRS, CHAMBER_WIND, USUAL_DIFFERENCE = "2-outside", 3.0, 40.0
BAND_PCT = 3.0


def their_resistance(difference: float, wind: float, indoor_speed: float | None = None) -> float:
    """Their formulas 2 and 3."""
    return 0.749 + 1 / smirnov_indoor(indoor_speed) + 14.1 / (difference + 17.6) + 1 / smirnov_outdoor(wind)


def fit(rows: list[Row]) -> Row:
    """R = a + b / (ΔT + c), plus their terms for the wind and for forced indoor air, by least squares."""
    from scipy.optimize import minimize_scalar

    difference, resistance = (np.array([row[name] for row in rows]) for name in ("difference_k", "resistance"))
    films = [
        1 / smirnov_outdoor(r["wind_m_s"]) + (1 / smirnov_indoor(r["indoor_air_m_s"]) if r["indoor_air_m_s"] else 0)
        for r in rows
    ]

    def fitted(c: float) -> Row:
        basis = np.column_stack([np.ones(len(rows)), 1 / (difference + c)])
        a, b = np.linalg.lstsq(basis, resistance - films)[0].tolist()
        residuals = 100 * ((basis @ [a, b] + films) / resistance - 1)
        rms, worst = float(np.sqrt(np.mean(residuals**2))), float(abs(residuals).max())
        return {"a": a, "b": b, "c": c, "rms_pct": rms, "worst_pct": worst, "points": len(rows)}

    # A straight line is the limit of large c, so c has a bound.
    best = minimize_scalar(lambda log_c: fitted(10**log_c)["rms_pct"], bounds=(0, 3), options={"xatol": 1e-6})
    return fitted(round(10 ** float(best.x), 1))


class Inputs(Paper):
    build_up: str = "4M1x10x4M1x10x4M1"
    screen_emissivity: Annotated[Number, Field(ge=0, le=1)] = 0.05
    screen_gap_mm: GapMm = 10.0
    indoor_c: Celsius = 20.0
    height_m: HeightM = 1.0
    cfd_differences_k: Annotated[list[Positive], Listed, Field(min_length=1)] = [10.0, 20.0, 40.0, 60.0]

    def _arrangements(self) -> Iterator[tuple[str, Entry]]:
        unit = parse_build_up(self.build_up)
        panes, gaps = unit.solids, unit.gaps
        yield "none", {"build_up": BuildUp(panes, gaps)}
        screen = replace(MATERIALS["screen"], emissivity=(self.screen_emissivity, self.screen_emissivity))
        gap = Gap(self.screen_gap_mm / 1e3)
        places = {"outside": 0, "inside": len(panes)} | ({"between": 1} if gaps else {})
        for (place, at), count in itertools.product(places.items(), (1, 2, 3)):
            solids = panes[:at] + (screen,) * count + panes[at:]
            yield f"{count}-{place}", {"build_up": BuildUp(solids, gaps[:at] + (gap,) * count + gaps[at:])}

    def _cases(self) -> Iterator[tuple[Row, Entry]]:
        """What marks each case, and its entry."""
        films = [("iso15099", None), ("smirnov", None), *(("smirnov", speed) for speed in INDOOR_SPEEDS)]
        differences = sorted({*DIFFERENCES, *self.cfd_differences_k})
        for (series, layers), (film, speed), wind, difference in itertools.product(
            self._arrangements(), films, WINDS, differences
        ):
            if film == "smirnov" and wind not in (WINDS[0], CHAMBER_WIND, WINDS[-1]):
                continue
            simulated = difference in self.cfd_differences_k if series == THEIRS else difference == USUAL_DIFFERENCE
            tail = "" if film == "iso15099" else f"-indoor{speed or 0:g}"
            marks = {"id": f"{series}-dt{difference:g}-wind{wind:g}{tail}", "series": series, "films": film}
            marks |= {"difference_k": difference, "wind_m_s": wind, "indoor_air_m_s": speed}  # type: ignore[dict-item]
            entry = {name: marks[name] for name in ("id", "films", "wind_m_s", "indoor_air_m_s")}
            weather = {"indoor_c": self.indoor_c, "outdoor_c": self.indoor_c - difference, "height_m": self.height_m}
            yield marks, layers | entry | weather | {"cfd": simulated and film == "iso15099" and wind == CHAMBER_WIND}

    def windows(self) -> list[Entry]:
        return [entry for _, entry in self._cases()]

    def assumptions(self) -> list[str]:
        return [
            (
                "The paper gives no emissivity, thickness or height: the screens have emissivity"
                f" {self.screen_emissivity:g} and are 0.5 mm thick, the glass has 0.84, and the window is"
                f" {self.height_m:g} m high."
            ),
            "Every gap is sealed. Real screens may leak.",
            (
                "It does not print its gap or film correlations. ISO 15099's are used, and its own film terms where the"
                " id says indoor."
            ),
            (
                "It does not say where screens go between the panes: they are put in the outer gap, each with a gap of"
                " its own."
            ),
            (
                f"It gives no conditions for its gap resistances: {USUAL_DIFFERENCE:g} K and {CHAMBER_WIND:g} m/s are"
                " assumed."
            ),
        ]

    def _resistances(self, tables: Tables) -> list[Row]:
        solved = {(row["id"], row["model"]): row for row in tables["windows"] if row["status"] == Status.OK}
        rows = []
        for marks, _ in self._cases():
            row = marks | {"resistance": solved[marks["id"], "iso15099"]["resistance"], "their_resistance": None}
            if marks["series"] == THEIRS:
                row["their_resistance"] = their_resistance(
                    marks["difference_k"], marks["wind_m_s"], marks["indoor_air_m_s"]
                )
            if cfd := solved.get((marks["id"], "cfd")):
                # Their R is that of the central zone.
                row |= {"cfd_resistance": 1 / cfd["u_centre"], "evidence": cfd["evidence"]}
                row["cfd_resistance_uncertainty"] = cfd["u_centre_uncertainty"] / cfd["u_centre"] ** 2
            rows.append(row)
        return rows

    def _resistance_claims(self, claims: Claims, rows: list[Row]) -> None:
        def case(
            difference: float, wind: float = CHAMBER_WIND, series: str = THEIRS, speed: float | None = None
        ) -> Row:
            return pick(rows, series=series, difference_k=difference, wind_m_s=wind, indoor_air_m_s=speed)

        for difference in self.cfd_differences_k:
            row = case(difference)
            note = (
                f"By CFD, in the central zone; ISO 15099 gives {row['resistance']:.3f}."
                if "evidence" in row
                else "By ISO 15099."
            )
            claims.formula(
                f"R by formula 2 at {difference:g} K and 3 m/s, m² K/W",
                "formula 2",
                row["their_resistance"],
                row.get("cfd_resistance", row["resistance"]),
                BAND_PCT,
                f"{note} The gaps are taken as sealed.",
                uncertainty=row.get("cfd_resistance_uncertainty"),
            )
        for difference in (20.0, 40.0):
            row = case(difference, speed=1.0)
            claims.formula(
                f"R by formula 3 at {difference:g} K, 3 m/s and 1 m/s indoors, m² K/W",
                "formula 3",
                row["their_resistance"],
                row["resistance"],
                BAND_PCT,
                "By ISO 15099's balance with their films.",
            )
        first, last = case(min(self.cfd_differences_k)), case(max(self.cfd_differences_k))
        theirs, standard = (100 * (last[name] / first[name] - 1) for name in ("their_resistance", "resistance"))
        simulated = (
            100 * (last["cfd_resistance"] / first["cfd_resistance"] - 1)
            if "evidence" in first and "evidence" in last
            else None
        )
        note = (
            f"It gives {theirs:+.1f} %. Ours is by CFD of sealed gaps; ISO 15099 gives {standard:+.1f} %."
            " Colder gas conducts less and radiates less."
            " They report measurements that follow their trend; air leaking round the screens could do that, and is"
            " not simulated."
        )
        claims.check(
            f"Change in R from {first['difference_k']:g} to {last['difference_k']:g} K, %",
            "formula 2",
            simulated,
            at_most(0),
            note,
        )
        by_difference = abs(case(DIFFERENCES[-1])["resistance"] - case(DIFFERENCES[0])["resistance"])
        by_wind = case(USUAL_DIFFERENCE, WINDS[0])["resistance"] - case(USUAL_DIFFERENCE, WINDS[-1])["resistance"]
        claims.check(
            "Change in R with temperature, over that with wind",
            "above 1",
            by_difference / abs(by_wind),
            at_least(1),
            "By ISO 15099, over 10 to 60 K and 1 to 5 m/s.",
        )
        claims.check("R at 1 m/s less R at 5 m/s, m² K/W", "above 0", by_wind, at_least(0), "By ISO 15099.")
        bare = [case(difference, series="none")["resistance"] for difference in DIFFERENCES]
        claims.check(
            "Spread of the bare unit's R about its mean, 10 to 60 K, ± %",
            "constant",
            50 * float(np.ptp(bare) / np.mean(bare)),
            at_most(4),
            "By ISO 15099. The tolerance is their measurement error.",
        )

    def _gap_claims(self, claims: Claims, tables: Tables) -> None:
        id_ = f"{THEIRS}-dt{USUAL_DIFFERENCE:g}-wind{CHAMBER_WIND:g}"
        total = pick(tables["windows"], id=id_, model="iso15099")["resistance"]
        for number, name, resistance, share, radiant in (
            (2, "glass and screen", 0.34, 30, 8),
            (1, "the screens", 0.36, 31, 5),
        ):
            gap, cfd = (pick(tables["gaps"], id=id_, model=model, gap=number) for model in ("iso15099", "cfd"))
            note = "By ISO 15099" + (f"; the CFD gives {cfd['resistance']:.3f}." if cfd else ".")
            claims.near(
                f"Resistance of the gap between {name}, m² K/W",
                resistance,
                gap["resistance"],
                10,
                f"{note} Their conditions are not given.",
            )
            claims.check(
                f"Share of R in the gap between {name}, %",
                share,
                100 * gap["resistance"] / total,
                within(share, 3),
                "By ISO 15099.",
            )
            claims.check(
                f"Radiant share in the gap between {name}, %",
                radiant,
                100 * gap["radiation_share"],
                within(radiant, 2),
                "By ISO 15099. It goes as the assumed emissivity.",
            )
        for series, printed in (("none", "2 to 4"), (THEIRS, "2 to 3")):
            cfd = pick(tables["windows"], id=id_.replace(THEIRS, series), model="cfd")
            note = (
                "They put it down to aluminium spacers, and describe neither those nor the frame. The computed figure"
                " is what convection alone does."
            )
            claims.untestable(
                f"Cooling of the edge zone, screens: {series}, K",
                printed,
                note,
                cfd["indoor_surface_c"] - cfd["coldest_c"] if cfd else None,
            )

    def audit(self, tables: Tables) -> Tables:
        claims, rows = Claims("Smirnov et al."), self._resistances(tables)
        self._resistance_claims(claims, rows)
        self._gap_claims(claims, tables)
        fits = []
        for series, _ in self._arrangements():
            own = [row for row in rows if row["series"] == series]
            fits.append(
                {"series": series, "indoor_air": "natural"} | fit([row for row in own if row["films"] == "iso15099"])
            )
            fits.append({"series": series, "indoor_air": "forced"} | fit([row for row in own if row["indoor_air_m_s"]]))
        ours = pick(fits, series=THEIRS, indoor_air="natural")
        note = (
            f"Fitted to ISO 15099, their form has a = {ours['a']:.3f}, b = {ours['b']:.3g} and c = {ours['c']:g}; they"
            " have 0.889, 14.1 and 17.6."
        )
        claims.check(
            "Worst residual of a formula of their form, %", BAND_PCT, ours["worst_pct"], between(0, BAND_PCT), note
        )
        claims.untestable(
            "Error of the measured resistances, %",
            4,
            "The measured points are in a figure that the text does not hold.",
        )
        claims.untestable(
            "Discrepancy in surface temperatures, K", "0.04 to 0.18", "It is that of their own program's iteration."
        )
        claims.untestable(
            "Shares of energy use, and legal targets, in the introduction",
            "several",
            "They are quoted statistics, not results.",
        )
        return {"claims": claims.rows, "smirnov_resistance": rows, "smirnov_fits": fits}

"""Smirnov, Tyutikov and Zakharov: its claims beside the computed values."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from correlations import correlation, solve_windows
from correlations.films import smirnov_indoor, smirnov_outdoor
from glazing import Array
from workflows.papers.claims import Claims, at_least, at_most, between, relative_margin, within
from workflows.papers.smirnov.cases import (
    DIFFERENCES,
    LEAKING,
    SLOT_MM,
    THEIRS,
    WINDS,
    Trial,
    arrangements,
    trials,
    window,
)
from workflows.papers.smirnov.inputs import CHAMBER_WIND, USUAL_DIFFERENCE, Inputs
from workflows.papers.smirnov.kinds import FITS, RESISTANCES
from workflows.tables.table import Row, Table, Tables
from workflows.tables.vocabulary import CFD, ISO, Status

#: What they state for their formulas, and for their measurements.
BAND_PCT, MEASURING_ERROR_PCT = 3.0, 4.0


def their_resistance(difference: float, wind: float, indoor_speed: float | None = None) -> float:
    """Return R by their formulas 2 and 3, in m² K/W."""
    return 0.749 + 1 / smirnov_indoor(indoor_speed) + 14.1 / (difference + 17.6) + 1 / smirnov_outdoor(wind)


def fit(rows: list[Row], indoor_air: str) -> Row:
    """Fit R = a + b / (ΔT + c), plus their terms for the wind and for forced indoor air, by least squares."""
    from scipy.optimize import minimize_scalar

    difference = np.array([row.difference_k for row in rows])
    resistance = np.array([row.resistance for row in rows])
    films = [
        1 / smirnov_outdoor(r.wind_m_s) + (1 / smirnov_indoor(r.indoor_air_m_s) if r.indoor_air_m_s else 0)
        for r in rows
    ]

    def fitted(c: float) -> Row:
        basis = np.column_stack([np.ones(len(rows)), 1 / (difference + c)])
        a, b = np.linalg.lstsq(basis, resistance - films)[0].tolist()
        residuals = 100 * ((basis @ [a, b] + films) / resistance - 1)
        rms = float(np.sqrt(np.mean(residuals**2)))
        return FITS.row(rows[0].series, indoor_air, a, b, c, rms, float(abs(residuals).max()), len(rows))

    # A straight line is the limit of large c, so c has a bound.
    best = minimize_scalar(lambda log_c: fitted(10**log_c).rms_pct, bounds=(0, 3), options={"xatol": 1e-6})
    return fitted(round(10 ** float(best.x), 1))


@correlation(citation="Mikheev's formula, without its lower limit of Ra 1e3", limits={"rayleigh": (1e3, 1e10)})
def mikheev_at_every_ra(rayleigh: Array) -> Array:
    """0.18 Ra^(1/4), even where that is under 1"""
    return 0.18 * rayleigh**0.25


def _by_mikheev(inputs: Inputs) -> dict[Trial, float]:
    """Return R for each trial of their arrangement with their films, with Mikheev's formula in every gap."""
    chosen = [trial for trial in trials(inputs) if trial.series == THEIRS and trial.films.kind == "smirnov"]
    layers = arrangements(inputs)[THEIRS]
    windows = [window(inputs, layers, trial) for trial in chosen]
    solved = solve_windows(windows, correlation=mikheev_at_every_ra, films=[trial.films for trial in chosen])
    return dict(zip(chosen, solved.resistance.tolist(), strict=True))


def _trend_claims(inputs: Inputs, claims: Claims, resistances: Table, tables: Tables) -> None:
    """Judge their fall of R with ΔT, which sealed gaps do not show and Mikheev's formula below its range does."""
    weather = {"series": THEIRS, "wind_m_s": CHAMBER_WIND, "indoor_air_m_s": None}
    rows = resistances.rows(films="smirnov", **weather)
    ends = min(inputs.cfd_differences_k), max(inputs.cfd_differences_k)
    first, last = (resistances.one(films="smirnov", difference_k=k, **weather) for k in ends)
    cold, warm = (resistances.one(films="iso15099", difference_k=k, **weather) for k in ends)
    theirs = 100 * (last.their_resistance / first.their_resistance - 1)
    sealed = 100 * (last.resistance / first.resistance - 1)
    note = (
        f"Their formula gives {theirs:+.1f} %. The premise is an inference: the paper names no correlation."
        " Below Ra 950 that formula has Nu under 1, less heat than still air conducts, which is impossible."
    )
    if cold.evidence and warm.evidence:
        ratio = warm.cfd_resistance / cold.cfd_resistance
        margin = 100 * ratio * (_margin(cold, tables) + _margin(warm, tables))
        note += f" The CFD of sealed gaps gives {100 * (ratio - 1):+.1f} ± {margin:.1f} %."
    premise = "Mikheev's Nu = 0.18 Ra^0.25 is used below its range, in place of ISO 15099's"
    claims.check(
        f"Change in R from {ends[0]:g} to {ends[1]:g} K, %",
        "formula 2",
        100 * (last.mikheev_resistance / first.mikheev_resistance - 1),
        within(round(theirs, 1), BAND_PCT),
        note,
        otherwise=(sealed, premise),
    )
    worst, worst_sealed = 100 * np.abs(
        [(r.mikheev_resistance / r.their_resistance - 1, r.resistance / r.their_resistance - 1) for r in rows]
    ).max(axis=0)
    claims.check(
        "Largest distance of R from formula 2, with their films, %",
        "formula 2",
        float(worst),
        at_most(MEASURING_ERROR_PCT),
        "The same inference gives their level too. The tolerance is their measurement error.",
        otherwise=(float(worst_sealed), premise),
    )


def _resistances(inputs: Inputs, tables: Tables) -> Iterator[Row]:
    by_mikheev = _by_mikheev(inputs)
    for trial in trials(inputs):
        weather = trial.difference_k, trial.wind_m_s, trial.films.indoor_air_speed
        standard = tables.windows.one(id=trial.id, model=ISO)
        row = RESISTANCES.row(trial.id, trial.series, trial.films.kind, *weather, standard.resistance)
        row.their_resistance = their_resistance(*weather) if trial.series == THEIRS else None
        row.mikheev_resistance = by_mikheev.get(trial)
        if cfd := tables.windows.first(id=trial.id, model=CFD, status=Status.OK):
            # Their R is that of the central zone.
            row.cfd_resistance = 1 / cfd.u_centre
            row.cfd_resistance_uncertainty = cfd.u_centre_uncertainty / cfd.u_centre**2
            row.evidence = cfd.evidence
        yield row


def _margin(row: Row, tables: Tables) -> float:
    """Return the margin of a simulated resistance, relative to it."""
    return relative_margin(tables.windows.one(id=row.id, model=CFD), "u_centre")


def _resistance_claims(inputs: Inputs, claims: Claims, resistances: Table, tables: Tables) -> None:
    def case(difference: float, wind: float = CHAMBER_WIND, series: str = THEIRS, speed: float | None = None) -> Row:
        return resistances.one(series=series, difference_k=difference, wind_m_s=wind, indoor_air_m_s=speed)

    for difference in inputs.cfd_differences_k:
        row = case(difference)
        note = (
            f"By CFD, in the central zone; ISO 15099 gives {row.resistance:.3f}." if row.evidence else "By ISO 15099."
        )
        claims.formula(
            f"R by formula 2 at {difference:g} K and 3 m/s, m² K/W",
            "formula 2",
            row.their_resistance,
            row.cfd_resistance or row.resistance,
            BAND_PCT,
            f"{note} The gaps are taken as sealed.",
            uncertainty=row.cfd_resistance and row.cfd_resistance * _margin(row, tables),
        )
    for difference in (20.0, 40.0):
        row = case(difference, speed=1.0)
        claims.formula(
            f"R by formula 3 at {difference:g} K, 3 m/s and 1 m/s indoors, m² K/W",
            "formula 3",
            row.their_resistance,
            row.resistance,
            BAND_PCT,
            "By ISO 15099's balance with their films.",
        )
    by_difference = abs(case(DIFFERENCES[-1]).resistance - case(DIFFERENCES[0]).resistance)
    by_wind = case(USUAL_DIFFERENCE, WINDS[0]).resistance - case(USUAL_DIFFERENCE, WINDS[-1]).resistance
    claims.check(
        "Change in R with temperature, over that with wind",
        "above 1",
        by_difference / abs(by_wind),
        at_least(1),
        "By ISO 15099, over 10 to 60 K and 1 to 5 m/s.",
    )
    claims.check("R at 1 m/s less R at 5 m/s, m² K/W", "above 0", by_wind, at_least(0), "By ISO 15099.")
    bare = [case(difference, series="none").resistance for difference in DIFFERENCES]
    claims.check(
        "Spread of the bare unit's R about its mean, 10 to 60 K, ± %",
        "constant",
        50 * float(np.ptp(bare) / np.mean(bare)),
        at_most(4),
        "By ISO 15099. The tolerance is their measurement error.",
    )


def _gap_claims(claims: Claims, tables: Tables) -> None:
    id_ = f"{THEIRS}-dt{USUAL_DIFFERENCE:g}-wind{CHAMBER_WIND:g}"
    total = tables.windows.one(id=id_, model=ISO).resistance
    for number, name, resistance, share, radiant in (
        (2, "glass and screen", 0.34, 30, 8),
        (1, "the screens", 0.36, 31, 5),
    ):
        gap = tables.gaps.one(id=id_, model=ISO, gap=number)
        cfd = tables.gaps.first(id=id_, model=CFD, gap=number, status=Status.OK)
        note = "By ISO 15099" + (f"; the CFD gives {cfd.resistance:.3f}." if cfd else ".")
        claims.near(
            f"Resistance of the gap between {name}, m² K/W",
            resistance,
            gap.resistance,
            10,
            f"{note} Their conditions are not given.",
        )
        claims.check(
            f"Share of R in the gap between {name}, %",
            share,
            100 * gap.resistance / total,
            within(share, 3),
            "By ISO 15099.",
        )
        claims.check(
            f"Radiant share in the gap between {name}, %",
            radiant,
            100 * gap.radiation_share,
            within(radiant, 2),
            "By ISO 15099. It goes as the assumed emissivity.",
        )
    for series, printed in (("none", "2 to 4"), (THEIRS, "2 to 3")):
        simulated = tables.windows.first(id=id_.replace(THEIRS, series), model=CFD, status=Status.OK)
        note = (
            "They put it down to aluminium spacers, and describe neither those nor the frame. The computed figure"
            " is what convection alone does."
        )
        claims.untestable(
            f"Cooling of the edge zone, screens: {series}, K",
            printed,
            note,
            simulated.indoor_surface_c - simulated.coldest_c if simulated else None,
        )


def _leak_claim(claims: Claims, tables: Tables) -> None:
    sealed, leaking = (
        [tables.windows.one(id=Trial(series, k).id, model=ISO).resistance for k in (DIFFERENCES[0], DIFFERENCES[-1])]
        for series in (THEIRS, LEAKING)
    )
    note = (
        f"By ISO 15099's ventilated gap, with slots of {SLOT_MM} mm round the outer screen, R changes by"
        f" {100 * (leaking[1] / leaking[0] - 1):+.1f} % from {DIFFERENCES[0]:g} to {DIFFERENCES[-1]:g} K, and sealed by"
        f" {100 * (sealed[1] / sealed[0] - 1):+.1f} %. They do not say how tight their screens were."
    )
    claims.untestable(
        "Resistance that a leaking screen loses, %", "not given", note, 100 * (1 - leaking[1] / sealed[1])
    )


def audit(inputs: Inputs, tables: Tables) -> list[Row]:
    claims = Claims("Smirnov et al.")
    rows = list(_resistances(inputs, tables))
    resistances = RESISTANCES.table(rows)
    _resistance_claims(inputs, claims, resistances, tables)
    _trend_claims(inputs, claims, resistances, tables)
    _gap_claims(claims, tables)
    _leak_claim(claims, tables)
    fits = []
    for series in arrangements(inputs):
        fits.append(fit(resistances.rows(series=series, films="iso15099"), "natural"))
        fits.append(fit([row for row in rows if row.series == series and row.indoor_air_m_s], "forced"))
    ours = FITS.table(fits).one(series=THEIRS, indoor_air="natural")
    note = (
        f"Fitted to ISO 15099, their form has a = {ours.a:.3f}, b = {ours.b:.3g} and c = {ours.c:g}; they"
        " have 0.889, 14.1 and 17.6."
    )
    claims.check("Worst residual of a formula of their form, %", BAND_PCT, ours.worst_pct, between(0, BAND_PCT), note)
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
    return [*claims.rows, *rows, *fits]

"""Smirnov's screens: R against temperature and wind, and the arrangements side by side."""

from __future__ import annotations

import numpy as np

from workflows.papers.smirnov.audit import BAND_PCT
from workflows.papers.smirnov.cases import THEIRS
from workflows.papers.smirnov.inputs import CHAMBER_WIND, USUAL_DIFFERENCE
from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, R_LABEL, Drawing, Drawings, Simulated
from workflows.tables.stored import Stored
from workflows.tables.table import Row

DIFFERENCE = "Temperature difference, K"


def _simulated(rows: list[Row], key: str) -> list[Simulated]:
    return [
        Simulated(getattr(row, key), row.cfd_resistance, row.cfd_resistance_uncertainty, row.evidence, row.id)
        for row in rows
        if row.evidence
    ]


def _against_theirs(stored: Stored) -> Drawing:
    figure, grid = style.panels(3, 3, (3.4, 3.1), sharey=True)
    views: tuple[tuple[str, str, str, dict[str, float | str]], ...] = (
        ("difference_k", DIFFERENCE, "Still indoor air, wind 3 m/s", {"wind_m_s": CHAMBER_WIND, "films": "iso15099"}),
        ("wind_m_s", "Wind, m/s", "Still indoor air, 40 K", {"difference_k": USUAL_DIFFERENCE, "films": "iso15099"}),
        ("difference_k", DIFFERENCE, "Indoor air 1 m/s, wind 3 m/s", {"wind_m_s": CHAMBER_WIND, "indoor_air_m_s": 1.0}),
    )
    for axes, (key, label, title, held) in zip(grid, views, strict=True):
        rows = stored.smirnov_resistance.rows(series=THEIRS, **held)
        x = [getattr(row, key) for row in rows]
        theirs = np.array([row.their_resistance for row in rows])
        axes.fill_between(
            x, theirs * (1 - BAND_PCT / 100), theirs * (1 + BAND_PCT / 100), color=COLOURS[1], alpha=0.2, linewidth=0
        )
        axes.plot(x, theirs, color=COLOURS[1], label="their formula, ±3 %")
        axes.plot(x, [row.resistance for row in rows], color=COLOURS[0], label="ISO 15099's balance")
        style.cfd_points(axes, _simulated(rows, key), label="CFD")
        axes.set(xlabel=label, title=title)
    grid[0].set_ylabel(R_LABEL)
    style.shared_legend(figure)
    return Drawing(
        "smirnov", "Two screens outside: their formulas beside the 1-D model and the CFD of sealed gaps.", figure
    )


def _trend(stored: Stored) -> Drawings:
    rows = stored.smirnov_resistance.rows(series=THEIRS, wind_m_s=CHAMBER_WIND, films="smirnov", indoor_air_m_s=None)
    if rows[0].mikheev_resistance is None:
        return  # results that were stored without it
    figure, axes = style.single(6.2, 4.0)
    x = [row.difference_k for row in rows]
    theirs = np.array([row.their_resistance for row in rows])
    band = theirs * (1 - BAND_PCT / 100), theirs * (1 + BAND_PCT / 100)
    axes.fill_between(x, *band, color=COLOURS[1], alpha=0.2, linewidth=0)
    axes.plot(x, theirs, color=COLOURS[1], label="their formula, ±3 %")
    axes.plot(x, [row.mikheev_resistance for row in rows], "s--", color=COLOURS[2], label="Mikheev, below his range")
    axes.plot(x, [row.resistance for row in rows], "o-", color=COLOURS[0], label="ISO 15099, sealed")
    axes.set(xlabel=DIFFERENCE, ylabel=R_LABEL)
    style.shared_legend(figure, 2)
    caption = (
        "Their trend is that of Mikheev's formula where it gives Nu under 1. That they used it so is an inference."
    )
    yield Drawing("smirnov-trend", caption, figure)


def draw(stored: Stored) -> Drawings:
    yield from _trend(stored)
    yield _against_theirs(stored)
    figure, grid = style.panels(3, 3, (3.4, 3.1), sharey=True)
    for axes, place in zip(grid, ("outside", "between", "inside"), strict=True):
        for count, colour in enumerate(COLOURS[:4]):
            rows = stored.smirnov_resistance.rows(
                series=f"{count}-{place}" if count else "none",
                wind_m_s=CHAMBER_WIND,
                films="iso15099",
            )
            axes.plot(
                [row.difference_k for row in rows],
                [row.resistance for row in rows],
                color=colour,
                label=f"{count} screen" if count == 1 else f"{count} screens",
            )
            style.cfd_points(axes, _simulated(rows, "difference_k"), colour)
        axes.set(xlabel=DIFFERENCE, title=f"Screens {place}")
    grid[0].set(ylabel=R_LABEL, ylim=(0, None))
    style.shared_legend(figure, 6, style.evidence_handles({row.evidence for row in stored.windows.rows(model="cfd")}))
    yield Drawing("smirnov-arrangements", "Every arrangement at 3 m/s, by ISO 15099 (lines) and CFD (marks).", figure)

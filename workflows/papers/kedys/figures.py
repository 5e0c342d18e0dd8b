"""Kedys and Barkauskas's junction: its field, and the error of Σ U·A."""

from __future__ import annotations

import numpy as np

from workflows.figures import style
from workflows.figures.style import COLOURS, MARKERS, Drawing, Drawings, column
from workflows.papers.kedys.audit import CRITERION, WALLS
from workflows.tables.stored import Stored


def _fields(stored: Stored) -> Drawing:
    figure, grid = style.panels(2, 2, (4.8, 2.3), sharey=True)
    inputs = stored.manifest["paper"]
    for axes, wall in zip(grid, WALLS, strict=True):
        rows = stored.table("junction_field", wall=wall)
        x, y = (np.unique(column(rows, name)) for name in ("x_m", "y_m"))
        temperature, heat = (
            np.array(column(rows, name), dtype=float).reshape(len(y), len(x))
            for name in ("temperature_c", "heat_function")
        )
        bands = axes.contourf(
            x,
            y,
            temperature,
            np.linspace(inputs["outdoor_c"], inputs["indoor_c"], 17),
            cmap="RdBu_r",
            corner_mask=False,
        )
        lines = np.arange(np.nanmin(heat) + 1, np.nanmax(heat), (inputs["indoor_c"] - inputs["outdoor_c"]) / 20)
        axes.contour(x, y, heat, lines, colors="black", linewidths=0.4, corner_mask=False)
        axes.set(
            aspect="equal",
            xlim=(-0.25, 0.9),
            ylim=(-0.03, y[-1] - 0.17),
            xlabel="Distance from the reveal, m",
            title=f"{wall.capitalize()} wall, R = 4 m² K/W",
        )
    grid[0].set_ylabel("From outdoors, m")
    figure.colorbar(bands, ax=grid, label="Temperature, °C", shrink=0.8)
    return Drawing(
        "kedys-fields", "Isotherms, and heat-flow lines at equal steps of heat flow. The window is on the left.", figure
    )


def draw(stored: Stored) -> Drawings:
    figure, (left, middle, right) = style.panels(3, 3, (3.5, 3.0))
    for wall, colour, marker in zip(WALLS, COLOURS, MARKERS, strict=False):
        rows, face = stored.table("junctions", wall=wall), stored.table("junction_surface", wall=wall)
        ratios = column(rows, "u_ratio")
        left.plot(ratios, column(rows, "sum_ua_error_pct"), marker=marker, color=colour, label=f"{wall} wall")
        middle.errorbar(ratios, column(rows, "psi"), column(rows, "psi_uncertainty"), marker=marker, color=colour)
        right.plot(column(face, "x_m"), column(face, "temperature_c"), color=colour)
    for axes, label in ((left, "Error of Σ U·A, %"), (middle, "Linear transmittance ψ, W/(m K)")):
        axes.axvline(CRITERION, color="0.4", linestyle=":", label="their criterion")
        style.log_axis(axes, "x", 0.85 * min(ratios), 1.15 * max(ratios))
        axes.set(xlabel="U of the wall / U of the window", ylabel=label)
    right.axvline(
        stored.manifest["paper"]["solid_wall_m"] / 2,
        color="0.4",
        linestyle="--",
        label="half the solid wall's thickness",
    )
    right.set(xlabel="Distance from the reveal, m", ylabel="Indoor face at R = 4, °C")
    style.shared_legend(figure)
    yield Drawing(
        "kedys",
        "The error of Σ U·A and its cause, by 2-D conduction, and how far the window's influence reaches.",
        figure,
    )
    yield _fields(stored)

"""Kedys and Barkauskas's junction: its field, and the error of Σ U·A."""

from __future__ import annotations

import numpy as np

from workflows import papers
from workflows.papers.kedys.audit import CRITERION, WALLS
from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, MARKERS, Drawing, Drawings
from workflows.tables.stored import Stored


def _fields(stored: Stored) -> Drawing:
    figure, grid = style.panels(2, 2, (4.8, 2.3), sharey=True)
    inputs = papers.stored_inputs(stored.manifest.paper or {})
    for axes, wall in zip(grid, WALLS, strict=True):
        rows = stored.junction_field.rows(wall=wall)
        x, y = np.unique([row.x_m for row in rows]), np.unique([row.y_m for row in rows])
        values = np.array([(row.temperature_c, row.heat_function) for row in rows], dtype=float)
        temperature, heat = values.T.reshape(2, len(y), len(x))
        bands = axes.contourf(
            x,
            y,
            temperature,
            np.linspace(inputs.outdoor_c, inputs.indoor_c, 17),
            cmap="RdBu_r",
            corner_mask=False,
        )
        lines = np.arange(np.nanmin(heat) + 1, np.nanmax(heat), (inputs.indoor_c - inputs.outdoor_c) / 20)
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
        rows, face = stored.junctions.rows(wall=wall), stored.junction_surface.rows(wall=wall)
        ratios = [row.u_ratio for row in rows]
        left.plot(ratios, [row.sum_ua_error_pct for row in rows], marker=marker, color=colour, label=f"{wall} wall")
        middle.errorbar(
            ratios, [row.psi for row in rows], [row.psi_uncertainty for row in rows], marker=marker, color=colour
        )
        right.plot([row.x_m for row in face], [row.temperature_c for row in face], color=colour)
    for axes, label in ((left, "Error of Σ U·A, %"), (middle, "Linear transmittance ψ, W/(m K)")):
        axes.axvline(CRITERION, color="0.4", linestyle=":", label="their criterion")
        style.log_axis(axes, "x", 0.85 * min(ratios), 1.15 * max(ratios))
        axes.set(xlabel="U of the wall / U of the window", ylabel=label)
    right.axvline(
        papers.stored_inputs(stored.manifest.paper or {}).solid_wall_m / 2,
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

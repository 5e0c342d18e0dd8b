"""Edges: the frame and spacer with their isotherms, and the indoor face from sill to head."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from glazing import Array
from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, Drawing, Drawings
from workflows.show.names import names
from workflows.tables.manifest import EdgeDrawing, EdgeProfiles
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import ISO, Status

MOST_FACES = 8
#: So much of the glass is drawn beyond the sight line, in mm.
SHOWN_GLASS = 60


def _celsius(row: Row, factors: ArrayLike) -> Array:
    return np.asarray(row.outdoor_c + (row.indoor_c - row.outdoor_c) * np.array(factors))


def _title(stored: Stored, row: Row) -> str:
    return style.wrapped(names(stored).drawn(row.id), 30)


def _outline(axes: Axes, drawing: EdgeDrawing) -> None:
    """Draw a line along every border between two materials."""
    x = 1e3 * (np.array(drawing.x) - drawing.sight)
    y = 1e3 * np.array(drawing.y)
    fills = np.zeros((len(x) - 1, len(y) - 1))
    for x0, x1, y0, y1, conductivity in np.nan_to_num(np.array(drawing.blocks, dtype=float)):
        rows = slice(*np.searchsorted(x[1:] + x[:-1], 2e3 * (np.array([x0, x1]) - drawing.sight)))
        fills[rows, slice(*np.searchsorted(y[1:] + y[:-1], [2e3 * y0, 2e3 * y1]))] = conductivity
    i, j = np.nonzero(np.diff(fills, axis=0))
    axes.hlines(x[i + 1], y[j], y[j + 1], color="0.15", linewidth=0.6)
    i, j = np.nonzero(np.diff(fills, axis=1))
    axes.vlines(y[j + 1], x[i], x[i + 1], color="0.15", linewidth=0.6)


def _isotherms(stored: Stored, cases: list[tuple[Row, EdgeDrawing]]) -> Drawing:
    figure, grid = style.panels(len(cases), 4, (2.5, 3.9), sharey=True)
    airs = [air for row, _ in cases for air in (row.outdoor_c, row.indoor_c)]
    levels = style.temperature_levels(min(airs), max(airs))
    for axes, (row, drawing) in zip(grid, cases, strict=True):
        x = 1e3 * np.array(drawing.y)
        y = 1e3 * (np.array(drawing.x) - drawing.sight)
        celsius = np.ma.masked_where(np.array(drawing.factors) < 0, _celsius(row, drawing.factors)).T
        bands = axes.contourf(x, y, celsius, levels, cmap="RdBu_r", corner_mask=False)
        bands.set_rasterized(True)
        if (dew := row.dew_point_c) is not None and celsius.min() < dew < celsius.max():
            axes.contour(x, y, celsius, [dew], colors=[COLOURS[2]], linewidths=1.5, corner_mask=False)
            axes.plot([], [], color=COLOURS[2], label="dew point")
        _outline(axes, drawing)
        psi = stored.edges.rows(id=row.id, model="conduction")[0].psi
        axes.set(aspect="equal", ylim=(y[0], SHOWN_GLASS), xlabel="From outdoors, mm")
        axes.set_title(f"{_title(stored, row)}\nψ {psi:.3f} W/(m K)", fontsize=7.5)
    figure.supylabel("Above the sight line, mm")
    figure.colorbar(bands, ax=grid, label="Temperature, °C", shrink=0.6)
    style.shared_legend(figure)
    return Drawing("edges", "The sill by ISO 10077-2, where the gas is a solid. Outdoors is on the left.", figure, True)


def _faces(stored: Stored, cases: list[tuple[Row, EdgeProfiles]]) -> Drawing:
    figure, grid = style.panels(len(cases), 4, (2.6, 3.0))
    for axes, (row, edges) in zip(grid, cases, strict=True):
        height = row.height_m
        lines = [("ISO 10077-2", edges.conduction, edges.conduction, {"color": COLOURS[0], "linestyle": "--"})]
        if edges.sill and edges.head and stored.windows.rows(id=row.id, model="cfd", status=Status.OK):
            lines.append(("with the flow", edges.sill, edges.head, {"color": "black"}))
        for label, sill, head, look in lines:
            y, factors = np.concatenate([sill, [height - np.array(head[0][::-1]), head[1][::-1]]], axis=1)
            near = np.concatenate([sill[0], head[0][::-1]]) <= height / 2
            axes.plot(_celsius(row, factors[near]), y[near], label=label, **look)  # type: ignore[arg-type]
        if row.dew_point_c is not None:
            axes.axvline(row.dew_point_c, color=COLOURS[2], label="dew point")
        axes.set_ylim(0, height)
        axes.set_title(_title(stored, row), fontsize=7.5)
    figure.supxlabel("The glass's indoor face, °C")
    figure.supylabel("Above the sill's sight line, m")
    style.shared_legend(figure)
    caption = "The indoor face from sill to head, without sun. Glass to the left of the dew point is wet."
    return Drawing("edge-surface", caption, figure, prominent=True)


def draw(stored: Stored) -> Drawings:
    rows = stored.windows.rows(model=ISO)
    drawn = [(row, edges) for row in rows if (edges := stored.details(row.id).edges) and edges.drawing][:MOST_FACES]
    if drawn:
        left_out = style.sampled(len(drawn), len(set(stored.edges["id"])), "windows with edges")
        for one in (
            _faces(stored, drawn),
            _isotherms(stored, [(row, edges.drawing) for row, edges in drawn if edges.drawing]),
        ):
            yield one._replace(caption=one.caption + left_out)

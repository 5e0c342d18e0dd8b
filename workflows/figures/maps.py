"""A map's figures: regimes, each correlation's error, and the best correlation for each region."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch, Rectangle
from matplotlib.tri import Triangulation

from cfd.results import Regime
from workflows.compare.evidence import LIMITED, VALIDATED
from workflows.figures import style
from workflows.figures.ranges import range_only
from workflows.figures.style import COLOURS, MARKERS, Drawing, Drawings, column, plain
from workflows.tables.columns import Row
from workflows.tables.stored import Stored

REGIMES = (Regime.CONDUCTION, Regime.SINGLE_CELL, Regime.MULTICELLULAR, Regime.UNSTEADY, Regime.TURBULENT)
X_LABEL, Y_LABEL = "Rayleigh number on the gap's width", "Aspect ratio"
HATCH = Patch(facecolor="none", hatch="////", edgecolor="0.35", linewidth=0, label="CFD model-limited")


def _frame(axes: Axes, points: list[Row], margin: float, hatched: bool = True) -> None:
    x, y = column(points, "rayleigh"), column(points, "aspect_ratio")
    if hatched:
        limited = [float(row["evidence"] == LIMITED) for row in points]
        shade = axes.tricontourf(_mesh(points), limited, [0.5, 1.5], colors="none", hatches=["////"])
        shade.set(edgecolor="0.35", linewidth=0)
    style.log_axis(axes, "x", min(x) / margin**2, max(x) * margin**2)
    style.log_axis(axes, "y", min(y) / margin, max(y) * margin)


def _mesh(points: list[Row]) -> Triangulation:
    """Triangles made in the logarithms."""
    x, y = np.array(column(points, "rayleigh")), np.array(column(points, "aspect_ratio"))
    triangles = Triangulation(np.log(x), np.log(y)).triangles
    return Triangulation(x, y, triangles)


def _regimes(stored: Stored, points: list[Row]) -> Drawing:
    figure, axes = style.single(8.5, 5.4)
    for index, regime in enumerate(REGIMES):
        rows = [row for row in points if row["regime"] == regime]
        axes.plot(
            column(rows, "rayleigh"), column(rows, "aspect_ratio"), MARKERS[index], color=COLOURS[index], label=regime
        )
    units = stored.table("map_units", model="iso15099")
    for number, unit in enumerate(units, 1):
        box = {"boxstyle": "circle,pad=0.15", "facecolor": "white"}
        axes.text(
            unit["rayleigh"],
            unit["aspect_ratio"],
            str(number),
            ha="center",
            va="center",
            bbox=box,
            fontsize=8,
            zorder=9,
            clip_on=True,
        )
    names = "\n".join(f"{number}  {unit['id']}" for number, unit in enumerate(units, 1))
    axes.text(1.01, 1, f"Outer gap, 1 m high,\n−18 / 21 °C:\n\n{names}", transform=axes.transAxes, va="top", fontsize=8)
    _frame(axes, points, 1.15)
    axes.set(xlabel=X_LABEL, ylabel=Y_LABEL)
    style.shared_legend(figure, 6, [HATCH])
    return Drawing(
        "map-regimes", "The regime that each simulation found in a vertical air gap, with common units.", figure
    )


def _errors(stored: Stored, points: list[Row]) -> Drawing:
    x, y = (np.geomspace(min(column(points, n)), max(column(points, n)), 200) for n in ("rayleigh", "aspect_ratio"))
    ranges = [range_only(item) for item in stored.manifest["correlations"] if item["geometry"] == "cavity"]
    ranges = [item for item in ranges if item.in_range(x, y[:, None]).any() or item.in_range(x, y[:, None], 1.0).any()]
    errors = {(row["id"], row["correlation"]): row["error_pct"] for row in stored.table("errors")}
    figure, grid = style.panels(len(ranges), 4, (2.8, 2.0), sharex=True, sharey=True)
    levels, mesh = [-40, -20, -10, -5, -2, 2, 5, 10, 20, 40], _mesh(points)
    shades = style.matplotlib.colormaps["RdBu_r"](np.linspace(0, 1, len(levels) + 1))
    for axes, item in zip(grid, ranges, strict=True):
        values = [errors[point["id"], item.name] or 0 for point in points]
        bands = axes.tricontourf(mesh, values, levels, colors=shades, extend="both")
        inside = np.pad(item.in_range(x[1:-1], y[1:-1, None]), 1).astype(float)
        if inside.any():
            axes.contour(x, y, inside, [0.5], colors="black", linewidths=1.5)
        _frame(axes, points, 1.04)
        axes.set_title(plain(item.name, 30) + ("" if inside.any() else " (not for air)"))
    figure.colorbar(bands, ax=grid, label="(correlation − CFD) / CFD, %", shrink=0.5, ticks=levels)
    figure.supxlabel(X_LABEL)
    figure.supylabel(Y_LABEL)
    style.shared_legend(figure, 2, [HATCH, Patch(fill=False, linewidth=1.5, label="stated range")])
    return Drawing(
        "map-errors",
        "Each correlation's difference from the CFD. In the hatched band the CFD is the weaker side.",
        figure,
    )


def _best(stored: Stored, points: list[Row]) -> Drawing:
    figure, axes = style.single(10, 5)
    winners = stored.table("map_regions", rank=1)
    names = list(dict.fromkeys(column(winners, "correlation")))
    for row in winners:
        x0, x1, y0, y1 = (row[f"{name}_{end}"] for name in ("rayleigh", "aspect_ratio") for end in ("from", "to"))
        colour = COLOURS[names.index(row["correlation"]) % 6]
        axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, facecolor=colour, alpha=0.3))
        text = f"{plain(row['correlation'], 26)}\n{row['rms_pct']:.1f} % RMS" + f"\nCFD {row['evidence']}" * (
            row["evidence"] != VALIDATED
        )
        axes.text(
            np.sqrt(x0 * x1),
            np.sqrt(y0 * y1),
            text,
            ha="center",
            va="center",
            fontsize=7.5,
            rotation=90 * (x1 / x0 < 8),
        )
    _frame(axes, points, 1.05, hatched=False)
    axes.set(xlabel=X_LABEL, ylabel=Y_LABEL)
    caption = (
        "The in-range correlation nearest to the CFD in each region. Where the CFD is not validated, nearest need not"
        " mean best."
    )
    return Drawing("map-best", caption, figure)


def draw(stored: Stored) -> Drawings:
    points = stored.table("map")
    if all(len(set(column(points, name))) > 2 for name in ("rayleigh", "aspect_ratio")):
        yield from (_regimes(stored, points), _errors(stored, points), _best(stored, points))

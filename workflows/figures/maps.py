"""A map's figures: regimes, each correlation's error, and the best correlation for each region."""

from __future__ import annotations

from statistics import mode
from textwrap import fill

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import from_levels_and_colors
from matplotlib.patches import Patch, Rectangle
from matplotlib.tri import LinearTriInterpolator, Triangulation

from cfd.results import Regime
from workflows.compare.evidence import VALIDATED
from workflows.figures import style
from workflows.figures.ranges import range_only
from workflows.figures.style import COLOURS, MARKERS, Drawing, Drawings, column, plain
from workflows.tables.columns import Row
from workflows.tables.names import names
from workflows.tables.stored import Stored

REGIMES = (Regime.CONDUCTION, Regime.SINGLE_CELL, Regime.MULTICELLULAR, Regime.UNSTEADY, Regime.TURBULENT)
X_LABEL, Y_LABEL = "Rayleigh number on the gap's width", "Aspect ratio"
TALL = 15
LEVELS = [-40, -20, -10, -5, -2, 2, 5, 10, 20, 40]
SHADES = colormaps["RdBu_r"](np.linspace(0, 1, len(LEVELS) + 1))


def _frame(axes: Axes, points: list[Row], margin: float) -> None:
    x, y = column(points, "rayleigh"), column(points, "aspect_ratio")
    style.log_axis(axes, "x", min(x) / margin**2, max(x) * margin**2)
    style.log_axis(axes, "y", min(y) / margin, max(y) * margin)


def _regimes(stored: Stored, points: list[Row]) -> Drawing:
    figure, axes = style.single(8.5, 5.4)
    for index, regime in enumerate(REGIMES):
        if not (rows := [row for row in points if row["regime"] == regime]):
            continue
        style.name_marks(axes, column(rows, "rayleigh"), column(rows, "aspect_ratio"), column(rows, "id"))
        axes.plot(
            column(rows, "rayleigh"), column(rows, "aspect_ratio"), MARKERS[index], color=COLOURS[index], label=regime
        )
    units = [row for row in stored.table("map_units", model="iso15099") if row.get("tilt_deg", 90) == 90]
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
    listed = "\n".join(f"{number}  {unit['id']}" for number, unit in enumerate(units, 1))
    axes.text(
        1.01, 1, f"Outer gap, 1 m high,\n−18 / 21 °C:\n\n{listed}", transform=axes.transAxes, va="top", fontsize=8
    )
    _frame(axes, points, 1.15)
    axes.set(xlabel=X_LABEL, ylabel=Y_LABEL)
    style.shared_legend(figure, 6)
    return Drawing(
        "map-regimes",
        "The regime that each simulation found in a vertical air gap, with common units.",
        figure,
        prominent=True,
    )


def _errors(stored: Stored, points: list[Row]) -> Drawing:
    x, y = (np.geomspace(min(column(points, n)), max(column(points, n)), 200) for n in ("rayleigh", "aspect_ratio"))
    ranges = [range_only(item) for item in stored.manifest["correlations"] if item["geometry"] == "cavity"]
    ranges = [item for item in ranges if item.in_range(x, y[:, None]).any() or item.in_range(x, y[:, None], 1.0).any()]
    errors = {(row["id"], row["correlation"]): row["error_pct"] for row in stored.table("errors")}
    figure, grid = style.panels(len(ranges), 4, (2.8, 2.0), sharex=True, sharey=True)
    mesh = Triangulation(np.log(column(points, "rayleigh")), np.log(column(points, "aspect_ratio")))
    for axes, item in zip(grid, ranges, strict=True):
        values = [errors[point["id"], item.name] or 0 for point in points]
        surface = LinearTriInterpolator(mesh, values)(*np.meshgrid(np.log(x), np.log(y)))
        bands = axes.contourf(x, y, surface, LEVELS, colors=SHADES, extend="both")
        inside = np.pad(item.in_range(x[1:-1], y[1:-1, None]), 1).astype(float)
        if inside.any():
            axes.contour(x, y, inside, [0.5], colors="black", linewidths=1.5)
        _frame(axes, points, 1.04)
        title = plain(names(stored).correlation(item.name), 40) + ("" if inside.any() else " (not for air)")
        axes.set_title(fill(title, 32))
    figure.colorbar(bands, ax=grid, label="(correlation − CFD) / CFD, %", shrink=0.5, ticks=LEVELS)
    figure.supxlabel(X_LABEL)
    figure.supylabel(Y_LABEL)
    style.shared_legend(figure, 2, [Patch(fill=False, linewidth=1.5, label="stated range")])
    return Drawing(
        "map-errors",
        "Each correlation's difference from the CFD. The gaps are upright; the blank corner has no points.",
        figure,
        prominent=True,
    )


def _best(stored: Stored, points: list[Row]) -> Drawing:
    figure, axes = style.single(10, 5)
    winners = stored.table("map_regions", rank=1)
    distinct = list(dict.fromkeys(column(winners, "correlation")))
    for row in winners:
        x0, x1, y0, y1 = (row[f"{name}_{end}"] for name in ("rayleigh", "aspect_ratio") for end in ("from", "to"))
        colour = COLOURS[distinct.index(row["correlation"]) % 6]
        axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, facecolor=colour, alpha=0.3))
        text = (
            f"{plain(names(stored).correlation(row['correlation']), 30)}\n{row['rms_pct']:.1f} % RMS"
            + f"\nCFD {row['evidence']}" * (row["evidence"] != VALIDATED)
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
    _frame(axes, points, 1.05)
    axes.set(xlabel=X_LABEL, ylabel=Y_LABEL)
    caption = (
        "The in-range correlation nearest to the CFD in each region. Where the CFD is not validated, nearest need not"
        " mean best."
    )
    return Drawing("map-best", caption, figure)


def _tilted(stored: Stored, points: list[Row]) -> Drawing:
    shown = [name for name in ("iso15099", "en673", "panebench") if stored.table("errors", correlation=name)]
    figure, grid = style.panels(len(shown), 3, (3.6, 3.8), sharex=True, sharey=True)
    x, y = column(points, "rayleigh"), column(points, "tilt_deg")
    colours, norm = from_levels_and_colors(LEVELS, list(SHADES), extend="both")
    for axes, name in zip(grid, shown, strict=True):
        errors = {row["id"]: row["error_pct"] or 0 for row in stored.table("errors", correlation=name)}
        marks = axes.scatter(
            x, y, 34, [errors[row["id"]] for row in points], cmap=colours, norm=norm, edgecolors="0.4", linewidths=0.4
        )
        style.name_marks(axes, x, y, column(points, "id"))
        style.log_axis(axes, "x", min(x) / 1.5, max(x) * 1.5)
        axes.set(title=names(stored).correlation(name), yticks=range(0, 181, 30))
    figure.colorbar(marks, ax=grid, label="(correlation − CFD) / CFD, %", shrink=0.8, ticks=LEVELS)
    figure.supxlabel(X_LABEL)
    grid[0].set_ylabel("Tilt; at 0° the hot wall is below")
    caption = f"Each correlation's difference from the CFD over Ra and tilt, in gaps of aspect ratio {TALL} and more."
    return Drawing("map-tilt", caption, figure, prominent=True)


def draw(stored: Stored) -> Drawings:
    usual = mode(column(stored.table("map"), "prandtl") or [0])
    points = stored.table("map", prandtl=usual)
    # The tallest of several points at one place is drawn last.
    tall = sorted((row for row in points if row["aspect_ratio"] >= TALL), key=lambda row: row["aspect_ratio"])
    if len({row.get("tilt_deg") for row in tall}) > 2:
        yield _tilted(stored, tall)
    points = [row for row in points if row.get("tilt_deg", 90) == 90]
    if all(len(set(column(points, name))) > 2 for name in ("rayleigh", "aspect_ratio")):
        yield from (_regimes(stored, points), _errors(stored, points), _best(stored, points))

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

from cfd import Evidence
from cfd.solvers.regime import Regime
from workflows.judge.groups import Groups
from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, MARKERS, Drawing, Drawings, plain
from workflows.show.names import names
from workflows.tables.stored import Stored
from workflows.tables.table import Row

REGIMES = (Regime.CONDUCTION, Regime.SINGLE_CELL, Regime.MULTICELLULAR, Regime.UNSTEADY, Regime.TURBULENT)
X_LABEL, Y_LABEL = "Rayleigh number on the gap's width", "Aspect ratio"
TALL = 15
LEVELS = [-40, -20, -10, -5, -2, 2, 5, 10, 20, 40]
SHADES = colormaps["RdBu_r"](np.linspace(0, 1, len(LEVELS) + 1))


def _frame(axes: Axes, points: list[Row], margin: float) -> None:
    x, y = [row.rayleigh for row in points], [row.aspect_ratio for row in points]
    style.log_axis(axes, "x", min(x) / margin**2, max(x) * margin**2)
    style.log_axis(axes, "y", min(y) / margin, max(y) * margin)


def _regimes(stored: Stored, points: list[Row]) -> Drawing:
    figure, axes = style.single(8.5, 5.4)
    for index, regime in enumerate(REGIMES):
        if not (rows := [row for row in points if row.regime == regime]):
            continue
        style.name_marks(
            axes, [row.rayleigh for row in rows], [row.aspect_ratio for row in rows], [row.id for row in rows]
        )
        axes.plot(
            [row.rayleigh for row in rows],
            [row.aspect_ratio for row in rows],
            MARKERS[index],
            color=COLOURS[index],
            label=regime,
        )
    units = [row for row in stored.map_units.rows(model="iso15099") if row.tilt_deg in (90, None)]
    for number, unit in enumerate(units, 1):
        box = {"boxstyle": "circle,pad=0.15", "facecolor": "white"}
        axes.text(
            unit.rayleigh,
            unit.aspect_ratio,
            str(number),
            ha="center",
            va="center",
            bbox=box,
            fontsize=8,
            zorder=9,
            clip_on=True,
        )
    listed = "\n".join(f"{number}  {unit.id}" for number, unit in enumerate(units, 1))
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
    groups = Groups.of(points)
    x, y = (np.geomspace(values.min(), values.max(), 200) for values in (groups.rayleigh, groups.aspect_ratio))
    ranges = [item for item in stored.manifest.correlations if item.geometry == "cavity"]
    ranges = [
        item
        for item in ranges
        if item.validity.contains(x, y[:, None]).any() or item.validity.contains(x, y[:, None], 1.0).any()
    ]
    errors = {(row.id, row.correlation): row.error_pct for row in stored.errors.rows()}
    figure, grid = style.panels(len(ranges), 4, (2.8, 2.0), sharex=True, sharey=True)
    mesh = Triangulation(np.log([row.rayleigh for row in points]), np.log([row.aspect_ratio for row in points]))
    # A long, thin triangle would colour a region that has no point.
    spans = np.ptp(mesh.x[mesh.triangles], axis=1)
    mesh.set_mask(spans > max(np.log(30), 2 * np.median(spans)))
    for axes, item in zip(grid, ranges, strict=True):
        values = [errors[point.id, item.name] or 0 for point in points]
        surface = LinearTriInterpolator(mesh, values)(*np.meshgrid(np.log(x), np.log(y)))
        bands = axes.contourf(x, y, surface, LEVELS, colors=SHADES, extend="both")
        inside = np.pad(item.validity.contains(x[1:-1], y[1:-1, None]), 1).astype(float)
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
    winners = stored.map_regions.rows(rank=1)
    distinct = list(dict.fromkeys([row.correlation for row in winners]))
    for row in winners:
        x0, x1, y0, y1 = row.rayleigh_from, row.rayleigh_to, row.aspect_ratio_from, row.aspect_ratio_to
        colour = COLOURS[distinct.index(row.correlation) % 6]
        axes.add_patch(Rectangle((x0, y0), x1 - x0, y1 - y0, facecolor=colour, alpha=0.3))
        text = (
            f"{plain(names(stored).correlation(row.correlation), 30)}\n{row.rms_pct:.1f} % RMS"
            + ("" if row.holds is None else f"\nholds for {row.holds} of {row.cases}")
            + ("" if row.evidence == Evidence.VALIDATED else f"\nCFD {row.evidence}")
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
    shown = [name for name in ("iso15099", "en673", "panebench") if stored.errors.rows(correlation=name)]
    figure, grid = style.panels(len(shown), 3, (3.6, 3.8), sharex=True, sharey=True)
    x, y = [row.rayleigh for row in points], [row.tilt_deg for row in points]
    colours, norm = from_levels_and_colors(LEVELS, list(SHADES), extend="both")
    for axes, name in zip(grid, shown, strict=True):
        errors = {row.id: row.error_pct or 0 for row in stored.errors.rows(correlation=name)}
        marks = axes.scatter(
            x, y, 34, [errors[row.id] for row in points], cmap=colours, norm=norm, edgecolors="0.4", linewidths=0.4
        )
        style.name_marks(axes, x, y, [row.id for row in points])
        style.log_axis(axes, "x", min(x) / 1.5, max(x) * 1.5)
        axes.set(title=names(stored).correlation(name), yticks=range(0, 181, 30))
    figure.colorbar(marks, ax=grid, label="(correlation − CFD) / CFD, %", shrink=0.8, ticks=LEVELS)
    figure.supxlabel(X_LABEL)
    grid[0].set_ylabel("Tilt; at 0° the hot wall is below")
    caption = f"Each correlation's difference from the CFD over Ra and tilt, in gaps of aspect ratio {TALL} and more."
    return Drawing("map-tilt", caption, figure, prominent=True)


def draw(stored: Stored) -> Drawings:
    usual = mode([row.prandtl for row in stored.map.rows()] or [0])
    points = stored.map.rows(prandtl=usual)
    # The tallest of several points at one place is drawn last.
    tall = sorted((row for row in points if row.aspect_ratio >= TALL), key=lambda row: row.aspect_ratio)
    if len({row.tilt_deg for row in tall}) > 2:
        yield _tilted(stored, tall)
    points = [row for row in points if row.tilt_deg in (90, None)]
    if len({row.rayleigh for row in points}) > 2 and len({row.aspect_ratio for row in points}) > 2:
        yield from (_regimes(stored, points), _errors(stored, points), _best(stored, points))

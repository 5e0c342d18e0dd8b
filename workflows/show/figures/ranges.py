"""The chart of each correlation's range, with the study's cases on it."""

from __future__ import annotations

import numpy as np
from matplotlib.patches import Patch

from workflows.judge.groups import Groups
from workflows.judge.ranges import points_of
from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, Drawing, Drawings, plain
from workflows.show.names import correlation_name
from workflows.tables.manifest import DescribedCorrelation
from workflows.tables.stored import Stored
from workflows.tables.table import Table

RANGE_COLOUR = "#CDE6F5"
#: More would only hide each other in so small a panel.
MOST_POINTS = 400


def chart(every: Table, described: list[DescribedCorrelation]) -> Drawing:
    correlations = [item for item in described if item.geometry == "cavity"]
    titles = {item.name: correlation_name(item) for item in described}
    points = every.take(style.spread(range(len(every)), MOST_POINTS))
    rayleigh, aspect, prandtl, tilt = Groups.of(points)
    shown = np.maximum(rayleigh, 1e-1)
    x = np.geomspace(min(1e2, shown.min() / 3), max(1e7, shown.max() * 3), 240)
    y = np.geomspace(min(0.8, aspect.min() / 1.5), max(200, aspect.max() * 1.5), 160)
    usual = float(np.median(prandtl)), float(np.quantile(tilt, 0.5, method="nearest"))
    figure, grid = style.panels(len(correlations), 5, (2.2, 1.7), sharex=True, sharey=True)
    # First, or each panel would scale all the others again.
    style.log_axis(grid[0], "x", x[0], x[-1])
    style.log_axis(grid[0], "y", y[0], y[-1])
    for axes, item in zip(grid, correlations, strict=True):
        region = item.validity.contains(x, y[:, None], *usual)
        if region.any():
            axes.contourf(x, y, region.astype(float), [0.5, 1.5], colors=[RANGE_COLOUR])
        else:
            needs = [str(limit) for limit in item.validity.limits if limit.quantity in ("prandtl", "tilt_deg")]
            axes.text(0.04, 0.05, "needs " + "\n".join(needs), transform=axes.transAxes, fontsize=7)
        inside = item.validity.contains(rayleigh, aspect, prandtl, tilt)
        axes.plot(shown[inside], aspect[inside], "o", markersize=2.5, color=COLOURS[0], label="case in range")
        axes.plot(shown[~inside], aspect[~inside], "x", markersize=3, color=COLOURS[1], label="case out of range")
        axes.set_title(plain(titles[item.name], 38), fontsize=7.5)
        style.name_marks(axes, shown.tolist(), aspect.tolist(), points.cells("id"))
    # The panels are all alike, and measuring them for a layout would take longer than drawing them.
    figure.set_layout_engine(None)
    width, height = figure.get_size_inches()
    figure.subplots_adjust(0.75 / width, 0.65 / height, 1 - 0.2 / width, 1 - 0.6 / height, wspace=0.1, hspace=0.22)
    figure.supxlabel("Rayleigh number on the gap's width")
    figure.supylabel("Aspect ratio")
    style.shared_legend(
        figure, 3, [Patch(color=RANGE_COLOUR, label=f"range at Pr {usual[0]:.2f} and tilt {usual[1]:g}°")]
    )
    caption = (
        f"Where each correlation applies. Up to {MOST_POINTS} cases are shown, each judged at its own Pr and tilt."
    )
    return Drawing("ranges", caption, figure)


def draw(stored: Stored) -> Drawings:
    if len(points := points_of(stored.cavities, stored.gaps)):
        yield chart(points, stored.manifest.correlations)

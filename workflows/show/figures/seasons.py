"""A season's loss by month, its hours beside the correlations' ranges, and its dew by hour and day."""

from __future__ import annotations

import calendar

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from workflows.show.figures import style
from workflows.show.figures.ranges import RANGE_COLOUR
from workflows.show.figures.style import COLOURS, MARKERS, Drawing, Drawings, plain
from workflows.show.names import correlation_name, names
from workflows.tables.stored import Stored
from workflows.tables.table import Row, Table
from workflows.tables.vocabulary import ISO, Status

MOST_WINDOWS, MOST_GAPS = 8, 8


def _months(stored: Stored, rows: list[Row]) -> Drawing:
    figure, axes = style.single(7.5)
    order = list(
        dict.fromkeys(month.month for row in rows for month in stored.season_months.rows(id=row.id, model=ISO))
    )
    for row, marker in zip(rows, MARKERS, strict=False):
        months = sorted(
            (order.index(one.month), one.heat_loss_kwh_m2) for one in stored.season_months.rows(id=row.id, model=ISO)
        )
        label = f"{plain(names(stored).drawn(row.id), 34)}: {row.heat_loss_kwh_m2:.0f} kWh/m²"
        axes.plot(*np.transpose(months), marker=marker, label=label)
    axes.axhline(0, color="black", linewidth=0.6)
    axes.set_xticks(range(len(order)), [calendar.month_abbr[month] for month in order])
    axes.set_ylabel("Heat loss, kWh/m² a month")
    style.shared_legend(figure, 3)
    return Drawing("season-months", "The loss through the centre of the glass by ISO 15099, without sun.", figure, True)


def _ranges(stored: Stored, hours: dict[str, Table]) -> Drawings:
    gaps: dict[tuple, tuple[Row, np.ndarray]] = {}
    for id_, table in hours.items():
        for gap in stored.gaps.rows(id=id_, model=ISO, evacuated=False):
            rayleigh = np.array([values[gap.gap - 1] for values in table["rayleigh"]])
            gaps.setdefault((gap.width_mm, gap.gas, gap.aspect_ratio, gap.tilt_deg), (gap, rayleigh[rayleigh >= 0]))
    if not (shown := [(gap, ra.clip(10)) for gap, ra in gaps.values() if len(ra)][:MOST_GAPS]):
        return
    x = np.geomspace(10, max(1e7, 2 * max(ra.max() for _, ra in shown)), 241)
    items = [
        item
        for item in stored.manifest.correlations
        if any(item.validity.contains(x, gap.aspect_ratio, gap.prandtl, gap.tilt_deg).any() for gap, _ in shown)
    ]
    figure, grid = style.panels(len(shown), 4, (3.0, 1.4 + 0.15 * len(items)), sharey=True)
    for axes, (gap, rayleigh) in zip(grid, shown, strict=True):
        others = gap.aspect_ratio, gap.prandtl, gap.tilt_deg
        inside = np.array([item.validity.contains(np.sqrt(x[1:] * x[:-1]), *others) for item in items])
        places = -np.arange(len(items) + 1)
        axes.pcolormesh(
            x, places, inside, cmap=ListedColormap(["white", RANGE_COLOUR]), vmin=0, vmax=1, rasterized=True
        )
        axes.hlines(places, x[0], x[-1], "white", linewidth=1.5)
        counts = np.histogram(rayleigh, x[::3])[0]
        axes.stairs(4 * counts / counts.max(), x[::3], fill=True, color=COLOURS[1])
        axes.vlines([rayleigh.min(), rayleigh.max()], places[-1], 0, COLOURS[1], linewidth=0.7)
        for place, item in zip(places, items, strict=False):
            share = f"{item.validity.contains(rayleigh, *others).mean():.0%}".replace("%", " %")
            axes.text(
                0.995, place - 0.55, share, transform=axes.get_yaxis_transform(), ha="right", va="center", size=6.5
            )
        style.log_axis(axes, "x", x[0], x[-1])
        axes.set_yticks([2, *places[1:] + 0.5], ["hours", *(plain(correlation_name(one), 36) for one in items)], size=7)
        axes.set_title(
            f"{plain(gap.id, 26)}, gap {gap.gap}: {gap.width_mm:g} mm\n{plain(gap.gas)}, A = {gap.aspect_ratio:.3g}"
        )
    figure.supxlabel("Rayleigh number on the gap's width")
    style.shared_legend(figure, 2, [Patch(color=COLOURS[1], label="hours"), Patch(color=RANGE_COLOUR, label="range")])
    caption = (
        "Each gap's hours by their Ra, over each correlation's range at that gap's aspect ratio and tilt, with the"
        " share of the hours that are in it. Of gaps that are alike in width and gas, the first is shown."
        " A correlation that applies to none of them at any Ra is left out."
    )
    yield Drawing("season-ranges", caption, figure)


def _dew(stored: Stored, hours: dict[str, Table]) -> Drawing:
    figure, grid = style.panels(len(hours), 2, (4.6, 1.7), sharey=True)
    colours = {"dry": "0.96", "dew outside": COLOURS[0], "fog inside": COLOURS[1], "both": "black"}
    for axes, (id_, table) in zip(grid, hours.items(), strict=True):
        month, date, hour = (table[name].astype(int) for name in ("month", "day", "hour"))
        day = np.cumsum(np.diff(date, prepend=date[0]) != 0)
        state = np.full((24, day[-1] + 1), np.nan)
        state[hour - 1, day] = table["fogs_outside"].astype(bool) + 2 * table["fogs"].astype(bool)
        look = {"cmap": ListedColormap(list(colours.values())), "vmin": 0, "vmax": 3, "interpolation": "nearest"}
        axes.imshow(state, aspect="auto", origin="lower", extent=(0, day[-1] + 1, 0, 24), **look)  # type: ignore[arg-type]
        starts = np.flatnonzero(np.diff(month, prepend=0))
        axes.set_xticks(
            day[starts], [f"{date[k]} {calendar.month_abbr[month[k]]}" for k in starts], size=7 - len(starts) // 9
        )
        axes.set(yticks=range(0, 25, 6), title=plain(names(stored).drawn(id_)))
    figure.supylabel("Hour of the day")
    style.shared_legend(figure, 4, [Patch(color=colour, label=label) for label, colour in colours.items()])
    return Drawing(
        "season-dew", "The hours in which the middle of a face is below its air's dew point, by ISO 15099.", figure
    )


def draw(stored: Stored) -> Drawings:
    if not (rows := stored.seasons.rows(model=ISO, status=Status.OK)):
        return
    shown = style.spread(rows, MOST_WINDOWS)
    hours = {row.id: table for row in shown if (table := stored.hours_of(row.id)) is not None}
    for one in (_months(stored, shown), *_ranges(stored, hours), *([_dew(stored, hours)] if hours else [])):
        yield one._replace(caption=one.caption + style.sampled(len(shown), len(rows), "windows"))

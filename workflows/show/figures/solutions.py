"""The simulations themselves: fields, local Nu, grid convergence and profiles."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.contour import QuadContourSet

from cfd import Fields
from cfd.solvers.regime import Regime
from glazing import Array
from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, Drawing, Drawings, plain
from workflows.show.names import names, scientific
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import Status

CASES_ON_A_PAGE, MOST_FIELDS, MOST_LINES = 6, 12, 12


def contours(axes: Axes, x: Array, y: Array, temperature: Array, psi: Array | None, levels: Array) -> QuadContourSet:
    """Draw isotherms as bands of colour, with streamlines in black."""
    bands = axes.contourf(x, y, np.clip(temperature, levels[0], levels[-1]), levels, cmap="RdBu_r")
    bands.set_rasterized(True)
    if psi is not None and (peak := np.abs(psi).max()) > 0:
        shares = np.array([0.12, 0.4, 0.65, 0.82, 0.92, 0.975])
        wanted = peak * np.concatenate([-shares[::-1], shares])
        axes.contour(x, y, psi, wanted[(wanted > psi.min()) & (wanted < psi.max())], colors="black", linewidths=0.45)
    axes.spines[:].set_visible(True)
    return bands


def middle_rows(y: Array, length: float) -> slice:
    """Return the rows that cover `length` about mid-height."""
    first, last = np.searchsorted(y, [(y[-1] - length) / 2, (y[-1] + length) / 2])
    return slice(max(first - 1, 0), last + 1)


def _cavity_page(stored: Stored, cases: list[tuple[Row, Fields]], page: int) -> Drawing:
    tall = any(row.aspect_ratio > 10 for row, _ in cases)
    if tall:
        figure, grid = style.panels(2 * len(cases), 2 * CASES_ON_A_PAGE, (1.15 if len(cases) > 2 else 1.5, 5.0))
    else:
        figure, grid = style.panels(len(cases), 3, (3.0, 3.1))
    for index, (row, fields) in enumerate(cases):
        theta = fields.values["temperature"]
        psi = fields.values["stream_function"] * (row.peak_speed > 1e-3)
        views = (
            [(grid[2 * index], slice(None)), (grid[2 * index + 1], middle_rows(fields.y, 7))]
            if tall
            else [(grid[index], slice(None))]
        )
        for view, (axes, rows) in enumerate(views):
            bands = contours(axes, fields.x, fields.y[rows], theta[rows], psi[rows], np.linspace(0, 1, 11))
            axes.set(xticks=[0, 1], xlabel="x / W", aspect="auto" if tall and not view else "equal")
            axes.tick_params(labelsize=7)
            if view:
                axes.set_title("to scale", fontsize=7)
                axes.set_ylim(fields.y[-1] / 2 - 3.5, fields.y[-1] / 2 + 3.5)
        name = (
            f"{plain(names(stored).drawn(row.id), 30)}\nRa {scientific(row.rayleigh)}, A"
            f" {row.aspect_ratio:.4g}\n{row.regime}"
        )
        tilt = "" if row.tilt_deg == 90 else f", tilt {row.tilt_deg:g}°"
        views[0][0].set_title(name + tilt, loc="left", fontsize=8).set_in_layout(not tall or index == 0)
    grid[0].set_ylabel("y / W")
    figure.colorbar(bands, ax=grid, label="(T − cold) / (hot − cold)", shrink=0.6)
    caption = "Isotherms and streamlines, in the cavity's own frame with the hot wall on the left."
    if any(row.model == "3d" for row, _ in cases):
        caption += " A 3-D flow is shown as its mean over span and time."
    if tall:
        caption += " Each whole cavity is stretched sideways, with its middle to scale beside it."
    caption += style.sampled(len(cases), len(stored.cavities), "cavities")
    return Drawing(style.paged("fields", page), caption, figure)


def _local_nusselt(stored: Stored, rows: list[Row]) -> Drawing:
    figure, grid = style.panels(len(rows), 6, (1.9, 2.9), sharey=True)
    for axes, row in zip(grid, rows, strict=True):
        details = stored.details(row.id)
        axes.plot(details.local_nusselt, details.heights, linewidth=1, label="local")
        axes.axvline(row.nusselt, color=COLOURS[1], linestyle=":", label="mean")
        axes.set(xlim=(0, None), ylim=(0, 1))
        axes.set_title(
            f"{plain(names(stored).drawn(row.id), 30)}\nRa {scientific(row.rayleigh)}, A {row.aspect_ratio:.4g}",
            fontsize=7.5,
        )
    figure.supxlabel("Local Nusselt number on the hot wall")
    figure.supylabel("y / H")
    style.shared_legend(figure)
    caption = "Heat flux along the hot wall, on the finest grid and averaged over time."
    return Drawing("local-nusselt", caption + style.sampled(len(rows), len(stored.cavities), "cavities"), figure)


def _convergence(stored: Stored, values: list[tuple[str, float, float]], symbol: str, name: str) -> Drawing:
    """Draw each grid's value against the reported one. `values` holds each case's id, value and uncertainty."""
    total, values = len(values), style.spread(values, MOST_LINES)
    figure, grid = style.panels(len(values), 4, (2.6, 2.0), sharex=True)
    for axes, (id_, value, uncertainty) in zip(grid, values, strict=True):
        grids = stored.details(id_).grids
        percent = 100 / value
        spacing = (grids[-1].cells_along / np.array([row.cells_along for row in grids])) ** 2
        changes = percent * np.array([row.value for row in grids]) - 100
        errors = percent * np.array([row.error for row in grids])
        axes.errorbar(spacing, changes, errors, fmt="o-", capsize=2, label="one grid")
        axes.errorbar(0, 0, percent * uncertainty, fmt="s", capsize=3, label="reported, with its uncertainty")
        axes.set_title(plain(names(stored).drawn(id_), 40), fontsize=7.5, pad=10)
    figure.supxlabel("(cell size / finest cell size)²")
    figure.supylabel(f"{symbol} against the reported value, %")
    style.shared_legend(figure)
    caption = "Grid convergence. In 2-D, second order is a straight line to the reported value."
    caption += " In 3-D the finest run is reported, and the coarse grid has two spans."
    return Drawing(name, caption + style.sampled(len(values), total, "simulations"), figure)


def _profiles(stored: Stored, id_: str, number: int) -> Drawing:
    figure, grid = style.panels(2, 2, (4.2, 4.6))
    for axes, quantity, unit in zip(grid, ("temperature", "velocity"), ("°C", "m/s"), strict=True):
        rows = stored.profiles.rows(id=id_, quantity=quantity)
        heights = sorted({row.height for row in rows})
        step = float(f"{np.ptp([row.value for row in rows]) / 3:.1g}")
        for index, height in enumerate(heights):
            for source, look in (("cfd", "-"), ("measured", "o")):
                if line := [row for row in rows if row.height == height and row.source == source]:
                    values = np.array([row.value for row in line]) + index * step
                    label = "CFD" if source == "cfd" else source
                    axes.plot(
                        [row.x_mm for row in line],
                        values,
                        look,
                        color=COLOURS[source != "cfd"],
                        markersize=2.2,
                        label=label,
                    )
                    if source == "cfd":
                        axes.annotate(f" {height:g} H", (line[-1].x_mm, values[-1]), fontsize=7, va="center")
        axes.margins(x=0.1)
        axes.set(xlabel="Distance from the cold wall, mm", title=plain(id_))
        axes.set_ylabel(
            f"{'Upward velocity' if quantity == 'velocity' else 'Temperature'}, {unit}; each height raised by {step:g}"
        )
    style.shared_legend(figure)
    return Drawing(f"profiles-{number}", f"Mean profiles across {id_}, at several heights.", figure)


def _unlike(solved: list[Row]) -> list[Row]:
    """Return unlike cases, liveliest first. Alike is one regime and shape, and Nu - 1 within a factor of two."""
    kinds = {}
    for row in sorted(solved, key=lambda row: row.nusselt):
        stirring = 0 if row.regime == Regime.CONDUCTION else round(np.log2(max(row.nusselt - 1, 0.02)))
        kinds[row.regime, row.model, row.tilt_deg, row.aspect_ratio > 10, stirring] = row
    return style.spread(sorted(kinds.values(), key=lambda row: -row.nusselt), MOST_FIELDS)


def draw(stored: Stored) -> Drawings:
    solved = sorted(stored.cavities.rows(status=Status.OK), key=lambda row: (row.aspect_ratio > 10, row.rayleigh))
    cases = [(row, fields) for row in _unlike(solved) if (fields := stored.fields(row.id))]
    page = 0
    for tall in (False, True):
        group = [case for case in cases if (case[0].aspect_ratio > 10) == tall]
        for first in range(0, len(group), CASES_ON_A_PAGE):
            yield _cavity_page(stored, group[first : first + CASES_ON_A_PAGE], page := page + 1)
    if solved:
        yield _local_nusselt(stored, style.spread(solved, MOST_LINES))
        values = [(row.id, row.nusselt, row.nusselt_uncertainty) for row in solved if stored.details(row.id).grids]
        yield _convergence(stored, values, "Nu", "grid-convergence")
    if windows := stored.windows.rows(model="cfd", status=Status.OK):
        values = [(row.id, row.u_value, row.u_value_uncertainty) for row in windows]
        yield _convergence(stored, values, "U", "window-grid-convergence")
    for number, id_ in enumerate(dict.fromkeys([row.id for row in stored.profiles.rows()]), 1):
        yield _profiles(stored, id_, number)

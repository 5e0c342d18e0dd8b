"""Cavities against the correlations: Nu against Ra, the errors, parity, and the benchmarks."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm

from cfd import Evidence
from workflows.judge.cavities import best_correlations
from workflows.show.console import span
from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, MARKERS, Drawing, Drawings, Simulated, plain
from workflows.show.names import names as plain_names
from workflows.tables.manifest import DescribedCorrelation
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import ISO, STANDARDS, Status

RAYLEIGH = "Rayleigh number on the gap's width"
#: Upright, these repeat ISO 15099's curve.
ALIKE = ("wright", "arnold")
#: Errors are drawn up to this many per cent.
WIDEST = 60
EVIDENCE = "Filled marks are validated CFD; open ones are model-limited (triangles) or untested (squares)."
#: A published value whose joint uncertainty is above this is taken for a measurement.
LEAST_MEASURED_PCT = 4


def _suits(described: DescribedCorrelation, tilt: float) -> bool:
    return all(low <= tilt <= high for quantity, low, high, _ in described.limits if quantity == "tilt_deg")


class _AtOneTilt:
    """What the two figures of Nu against Ra share: the curves, the simulations and the user's references."""

    def __init__(self, stored: Stored, tilt: float) -> None:
        self.stored = stored
        self.tilt = tilt
        self.curves = stored.curves.rows(tilt_deg=tilt)
        self.solved = [row for row in stored.cavities.rows(tilt_deg=tilt, status=Status.OK) if row.rayleigh > 0]
        self.references = stored.references.rows(model=ISO, quantity="nusselt", tilt_deg=tilt)
        self.aspects = sorted({row.aspect_ratio for row in self.curves})
        self.users = [item.name for item in stored.manifest.correlations if item.users]

    def draw_curve(self, axes: Axes, name: str, aspect: float, **look: object) -> None:
        rows = self.stored.curves.rows(tilt_deg=self.tilt, correlation=name, aspect_ratio=aspect)
        x, y = [row.rayleigh for row in rows], [row.nusselt for row in rows]
        style.ranged_line(axes, x, y, [row.in_range for row in rows], **look)

    def draw_references(self, axes: Axes) -> None:
        for index, source in enumerate(dict.fromkeys(row.reference for row in self.references)):
            rows = [row for row in self.references if row.reference == source]
            axes.errorbar(
                [row.rayleigh for row in rows],
                [row.reference_value for row in rows],
                [row.reference_uncertainty or 0 for row in rows],
                fmt="x+1234"[index % 6],
                color=COLOURS[1],
                markersize=7,
                label=plain(source),
                zorder=6,
            )

    def set_limits(self, axes: Axes) -> None:
        x = [row.rayleigh for row in self.curves]
        x += [row.rayleigh * factor for row in self.references for factor in (0.8, 1.2) if row.rayleigh]
        y = [row.nusselt for row in self.solved] + [row.reference_value for row in self.references]
        y = y or [row.nusselt for row in self.curves if row.correlation == ISO]
        style.log_axis(axes, "x", min(x), max(x))
        style.log_axis(axes, "y", 0.93 * min(*y, 1.0 if min(y) < 2.5 else 0.7 * min(y)), 1.35 * max(y))


def _by_aspect_ratio(view: _AtOneTilt, tail: str) -> Drawing:
    # Each mark stands beside the curves of the aspect ratio nearest to its own.
    nearest = [min(view.aspects, key=lambda aspect: abs(np.log(aspect / row.aspect_ratio))) for row in view.solved]
    shown = sorted(set(nearest)) or view.aspects
    figure, grid = style.panels(len(shown), 3, (9.5 / max(len(shown), 1.5), 3.8), sharex=True, sharey=True)
    best = [row.correlation for row in best_correlations(view.stored) if row.correlation not in ALIKE]
    chosen = list(dict.fromkeys([*STANDARDS, *view.users, *best]))[: max(4, min(2 + len(view.users), 6))]
    for axes, aspect in zip(grid, shown, strict=True):
        for name, colour in zip(chosen, COLOURS, strict=False):
            view.draw_curve(axes, name, aspect, color=colour, label=plain(plain_names(view.stored).correlation(name)))
        near = [row for row, other in zip(view.solved, nearest, strict=True) if other == aspect]
        points = [Simulated(row.rayleigh, row.nusselt, row.nusselt_uncertainty, row.evidence, row.id) for row in near]
        style.cfd_points(axes, points, label="CFD")
        view.draw_references(axes)
        marks = span([row.aspect_ratio for row in near] or [aspect], ".3g")
        others = f" (marks: {marks})" if " to " in marks else ""
        axes.set_title(f"Aspect ratio {aspect:.3g}{others}, tilt {view.tilt:g}°")
    view.set_limits(grid[0])
    figure.supxlabel(RAYLEIGH)
    grid[0].set_ylabel("Nusselt number")
    style.shared_legend(figure, 5)
    caption = f"Nu by the standards and the nearest correlations, dashed outside their range. {EVIDENCE}"
    caption += style.sampled(
        len(view.solved) or len(view.stored.cavities.where(tilt_deg=view.tilt)), len(view.stored.cavities), "cavities"
    )
    return Drawing(f"nusselt{tail}", caption, figure, prominent=not tail)


def _by_correlation(view: _AtOneTilt, tail: str) -> Drawing:
    described = view.stored.manifest.correlations
    names = [item.name for item in described if item.geometry == "cavity" and (item.users or _suits(item, view.tilt))]
    figure, grid = style.panels(len(names), 5, (2.2, 1.9), sharex=True, sharey=True)
    norm = LogNorm(view.aspects[0] / 1.01, view.aspects[-1] * 1.01)
    shade = ScalarMappable(norm, ListedColormap(colormaps["viridis"](np.linspace(0, 0.8, 64))))
    x, y = [row.rayleigh for row in view.solved], [row.nusselt for row in view.solved]
    colours = shade.to_rgba(np.array([row.aspect_ratio for row in view.solved], dtype=float))
    is_validated = np.array([row.evidence == Evidence.VALIDATED for row in view.solved], dtype=bool)
    for axes, name in zip(grid, names, strict=True):
        for aspect in view.aspects:
            view.draw_curve(axes, name, aspect, color=shade.to_rgba(np.array(aspect)))
        axes.errorbar(x, y, [row.nusselt_uncertainty for row in view.solved], fmt="none", color="0.3", elinewidth=0.6)
        faces = np.where(is_validated[:, None], colours, 1.0)
        axes.scatter(x, y, s=12, facecolors=faces, edgecolors=list(colours), zorder=4)
        style.name_marks(axes, x, y, [row.id for row in view.solved])
        view.draw_references(axes)
        axes.set_title(style.wrapped(plain_names(view.stored).correlation(name), 30), fontsize=7.5)
    view.set_limits(grid[0])
    figure.supxlabel(RAYLEIGH)
    figure.supylabel("Nusselt number")
    bar = figure.colorbar(shade, ax=grid, label="Aspect ratio", shrink=0.5, ticks=view.aspects, format="%.3g")
    bar.minorticks_off()
    caption = "Each correlation, dashed outside its range, with the CFD. Open marks: CFD not validated."
    return Drawing(f"nusselt-by-correlation{tail}", caption, figure)


def _errors(stored: Stored, errors: dict[str, list[Row]]) -> Drawing:
    figure, axes = style.single(7, 1.4 + 0.3 * len(errors))
    style.tolerance_band(axes, stored.manifest.tolerance_pct)
    # Each cavity has its own height within a correlation's line, so that the bars stand apart.
    marks = [
        (line + 0.7 * ((index + 0.5) / len(rows) - 0.5), row)
        for line, rows in enumerate(errors.values())
        for index, row in enumerate(rows)
    ]
    inside = [(place, row) for place, row in marks if row.in_range]
    style.judged_points(axes, [place for place, _ in inside], [row for _, row in inside])
    if outside := [
        (np.clip(row.referee_error_pct, -WIDEST, WIDEST), place) for place, row in marks if not row.in_range
    ]:
        axes.plot(*zip(*outside, strict=True), "|", markersize=3, color="0.6", label="out of range")
    low, high = axes.get_xlim()
    axes.set_yticks(range(len(errors)), [plain(plain_names(stored).correlation(name)) for name in errors])
    axes.set(xlabel="Error in Nu, %", ylim=(len(errors) - 0.4, -0.6))
    axes.set_xlim(max(low, -1.03 * WIDEST), min(high, 1.03 * WIDEST))
    axes.grid(color="0.92")
    style.shared_legend(figure, 5)
    caption = f"Each correlation's error in each cavity, up to {WIDEST} %, with the referee's margin as a bar."
    caption += style.sampled(len(errors[ISO]), len(stored.cavities), "cavities")
    return Drawing("errors", caption, figure)


def _parity(stored: Stored, errors: dict[str, list[Row]]) -> Drawings:
    cavities = {row.id: row for row in stored.cavities.rows(status=Status.OK)}
    simulated = {name: [row for row in rows if row.id in cavities] for name, rows in errors.items()}
    if not simulated[ISO]:
        return
    inside = {name: chosen for name, rows in simulated.items() if (chosen := [row for row in rows if row.in_range])}
    title = "In-range cases only." if inside else "No correlation is in range here."
    inside = inside or {ISO: simulated[ISO]}
    values = [value for rows in inside.values() for row in rows for value in (row.nusselt, cavities[row.id].nusselt)]
    ends = np.array([0.93 * min(values), 1.08 * max(values)])
    tolerance = stored.manifest.tolerance_pct
    figure, grid = style.panels(len(inside), 5, (2.1, 2.1), sharex=True, sharey=True)
    for axes, (name, rows) in zip(grid, inside.items(), strict=True):
        band = (1 - tolerance / 100) * ends, (1 + tolerance / 100) * ends
        axes.fill_between(ends, *band, color=style.BAND_COLOUR, label=f"tolerance, ±{tolerance:g} %")
        axes.plot(ends, ends, color="0.4", linewidth=0.7)
        points = [Simulated(cavities[r.id].nusselt, r.nusselt, None, cavities[r.id].evidence, r.id) for r in rows]
        style.cfd_points(axes, points, COLOURS[0], "CFD")
        axes.set_title(style.wrapped(plain_names(stored).correlation(name), 30), fontsize=7.5)
    for which in "xy":
        style.log_axis(grid[0], which, *ends)
    figure.supxlabel("Nu by CFD")
    figure.supylabel("Nu by the correlation")
    style.shared_legend(figure)
    yield Drawing("parity", f"Correlation against CFD. {title}", figure)


def _benchmarks(rows: list[Row]) -> Drawing:
    figure, axes = style.single(7, 1.3 + 0.17 * len(rows))
    places = np.arange(len(rows))
    axes.axvspan(-1, 1, color="0.92", label="within tolerance")
    errors = [row.error_pct / row.tolerance_pct for row in rows]
    bars = [100 * (row.uncertainty or 0) / row.published / row.tolerance_pct for row in rows]
    axes.errorbar(errors, places, xerr=bars, fmt=MARKERS[0], capsize=2, label="computed, with its uncertainty")
    style.name_marks(axes, errors, places.tolist(), [row.id for row in rows])
    labels = [f"{plain(row.id, 30)}: {row.quantity} (±{row.tolerance_pct:g} %)" for row in rows]
    axes.set_yticks(places, labels, fontsize=7)
    axes.set(xlabel="(computed − published) / tolerance", ylim=(len(rows) - 0.3, -0.7))
    style.shared_legend(figure)
    return Drawing(
        "benchmarks", "Computed against published values, in units of each one's tolerance.", figure, prominent=True
    )


def _validation(stored: Stored, rows: list[Row]) -> Drawing:
    cavities = {row.id: row for row in stored.cavities.rows()}
    tilts = sorted({cavities[row.id].tilt_deg for row in rows})[:12]
    sources = list(dict.fromkeys(row.source for row in rows))
    figure, panels = style.panels(len(tilts), 4, (2.7, 2.3), sharey=True)
    for axes, tilt in zip(panels, tilts, strict=True):
        here = [row for row in rows if cavities[row.id].tilt_deg == tilt]
        for index, source in enumerate(sources):
            if of_source := [row for row in here if row.source == source]:
                # Each source is nudged aside, so that the bars of one case do not hide each other.
                x = [cavities[row.id].rayleigh * 1.04 ** (index % 4) for row in of_source]
                y = [row.error_pct for row in of_source]
                look: dict[str, Any] = {
                    "fmt": MARKERS[index % len(MARKERS)],
                    "color": f"C{index}",
                    "label": plain(source or "Published"),
                }
                axes.errorbar(x, y, [row.joint_uncertainty_pct for row in of_source], elinewidth=0.7, **look)
                style.name_marks(axes, x, y, [row.id for row in of_source])
        rayleighs = [cavities[row.id].rayleigh for row in here]
        style.log_axis(axes, "x", min(rayleighs) / 1.6, max(rayleighs) * 1.8)
        axes.axhline(0, color="black", linewidth=0.8)
        axes.set(title=f"Tilt {tilt:g}°", xlabel="Ra")
    figure.supylabel("Simulated − measured Nu, %", fontsize="medium")
    style.shared_legend(figure)
    caption = "Against measurements. A bar is the joint uncertainty of both sides; one that misses 0 is not explained."
    return Drawing("validation", caption, figure, prominent=True)


def draw(stored: Stored) -> Drawings:
    for index, tilt in enumerate(dict.fromkeys([row.tilt_deg for row in stored.curves.rows()])):
        view = _AtOneTilt(stored, tilt)
        tail = f"-tilt{tilt:g}" if index else ""
        yield from (_by_aspect_ratio(view, tail), _by_correlation(view, tail))
    tilts = {row.tilt_deg for row in stored.cavities.rows()}
    suited = [
        item.name
        for item in stored.manifest.correlations
        if item.geometry == "cavity" and (item.users or any(_suits(item, tilt) for tilt in tilts))
    ]
    errors = {
        name: style.spread(
            [row for row in stored.errors.rows(correlation=name) if row.referee_error_pct is not None], 500
        )
        for name in (*STANDARDS, *(row.correlation for row in best_correlations(stored)), *suited)
    }
    if errors[ISO]:
        yield _errors(stored, errors)
        yield from _parity(stored, errors)
    if rows := [row for row in stored.benchmarks.rows() if row.error_pct is not None]:
        drawing = _benchmarks(rows[:100])
        yield drawing._replace(caption=drawing.caption + style.sampled(100, len(rows), "values"))
        if measured := [row for row in rows if (row.joint_uncertainty_pct or 0) > LEAST_MEASURED_PCT]:
            yield _validation(stored, measured)

"""Cavities against the correlations: Nu against Ra, the errors, parity, and the benchmarks."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm

from workflows.compare.answers import best_correlations
from workflows.compare.evidence import VALIDATED
from workflows.figures import style
from workflows.figures.style import COLOURS, MARKERS, Drawing, Drawings, column, plain
from workflows.tables.columns import Row
from workflows.tables.names import names as plain_names
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import Status, Verdict

RAYLEIGH = "Rayleigh number on the gap's width"
#: Upright, these repeat ISO 15099's curve.
ALIKE = ("wright", "arnold")
EVIDENCE = "Filled marks are validated CFD; open ones are model-limited (triangles) or untested (squares)."


def _curve(axes: Axes, rows: list[Row], **look: object) -> None:
    style.ranged_line(axes, column(rows, "rayleigh"), column(rows, "nusselt"), column(rows, "in_range"), **look)


def _frame(axes: Axes, curves: list[Row], points: list[Row]) -> None:
    values = column(points, "nusselt") or [row["nusselt"] for row in curves if row["correlation"] == "iso15099"]
    style.log_axis(axes, "x", min(column(curves, "rayleigh")), max(column(curves, "rayleigh")))
    style.log_axis(axes, "y", 0.93 * min(*values, 1.0 if min(values) < 2.5 else 0.7 * min(values)), 1.35 * max(values))


def _suits(described: dict[str, Any], tilt: float) -> bool:
    return all(low <= tilt <= high for quantity, low, high, _ in described["limits"] if quantity == "tilt_deg")


def _nusselt(stored: Stored, tilt: float, tail: str) -> Drawings:
    curves, solved = stored.table("curves", tilt_deg=tilt), stored.table("cavities", tilt_deg=tilt, status=Status.OK)
    solved = [row for row in solved if row["rayleigh"] > 0]
    aspects, names = sorted(set(column(curves, "aspect_ratio"))), list(dict.fromkeys(column(curves, "correlation")))
    theirs = stored.table("references", model="iso15099", quantity="nusselt", tilt_deg=tilt)
    words = plain_names(stored).correlation
    lines: dict[tuple[str, float], list[Row]] = {}
    for row in curves:
        lines.setdefault((row["correlation"], row["aspect_ratio"]), []).append(row)

    def references(axes: Axes) -> None:
        for index, source in enumerate(dict.fromkeys(column(theirs, "reference"))):
            rows = [row for row in theirs if row["reference"] == source]
            x, y, error = (
                [row[name] or 0 for row in rows] for name in ("rayleigh", "reference_value", "reference_uncertainty")
            )
            axes.errorbar(
                x, y, error, fmt="x+1234"[index % 6], color=COLOURS[1], markersize=7, label=plain(source), zorder=6
            )

    framed = solved + [{"nusselt": row["reference_value"]} for row in theirs]
    reach = curves + [
        curves[0] | {"rayleigh": row["rayleigh"] * f} for row in theirs for f in (0.8, 1.2) if row["rayleigh"]
    ]
    # Each mark stands beside the curves of the aspect ratio nearest to its own.
    nearest = [min(aspects, key=lambda aspect: abs(np.log(aspect / row["aspect_ratio"]))) for row in solved]
    shown = sorted(set(nearest)) or aspects
    figure, grid = style.panels(len(shown), 3, (9.5 / max(len(shown), 1.5), 3.8), sharex=True, sharey=True)
    own = [item["name"] for item in stored.manifest["correlations"] if item["users"]]
    best = [row["correlation"] for row in best_correlations(stored) if row["correlation"] not in ALIKE]
    chosen = list(dict.fromkeys(["iso15099", "en673", *own, *best]))[: max(4, min(2 + len(own), 6))]
    for axes, aspect in zip(grid, shown, strict=True):
        for name, colour in zip(chosen, COLOURS, strict=False):
            _curve(axes, lines.get((name, aspect), []), color=colour, label=plain(words(name)))
        near = [row for row, other in zip(solved, nearest, strict=True) if other == aspect]
        style.cfd_points(axes, near, "rayleigh", "nusselt", label="CFD")
        references(axes)
        _frame(axes, reach, framed)
        low, high = (f"{pick(column(near, 'aspect_ratio') or [aspect]):.3g}" for pick in (min, max))
        axes.set_title(
            f"Aspect ratio {aspect:.3g}" + f" (marks: {low} to {high})" * (low != high) + f", tilt {tilt:g}°"
        )
    figure.supxlabel(RAYLEIGH)
    grid[0].set_ylabel("Nusselt number")
    style.shared_legend(figure, 5)
    caption = f"Nu by the standards and the nearest correlations, dashed outside their range. {EVIDENCE}"
    yield Drawing(f"nusselt{tail}", caption, figure, prominent=not tail)

    suited = [item["name"] for item in stored.manifest["correlations"] if _suits(item, tilt)]
    names = [name for name in names if name in own or name in suited]
    figure, grid = style.panels(len(names), 5, (2.2, 1.9), sharex=True, sharey=True)
    shade = ScalarMappable(
        LogNorm(aspects[0] / 1.01, aspects[-1] * 1.01), ListedColormap(colormaps["viridis"](np.linspace(0, 0.8, 64)))
    )
    for axes, name in zip(grid, names, strict=True):
        for aspect in aspects:
            _curve(axes, lines[name, aspect], color=shade.to_rgba(np.array(aspect)))
        x, y, error, aspect_ratio = (
            column(solved, key) for key in ("rayleigh", "nusselt", "nusselt_uncertainty", "aspect_ratio")
        )
        colours = shade.to_rgba(np.array(aspect_ratio, dtype=float))
        faces = np.where(np.array([row["evidence"] == VALIDATED for row in solved], dtype=bool)[:, None], colours, 1.0)
        axes.errorbar(x, y, error, fmt="none", color="0.3", elinewidth=0.6)
        axes.scatter(x, y, s=12, facecolors=faces, edgecolors=list(colours), zorder=4)
        style.name_marks(axes, x, y, column(solved, "id"))
        references(axes)
        _frame(axes, reach, framed)
        axes.set_title(plain(words(name), 38), fontsize=7.5)
    figure.supxlabel(RAYLEIGH)
    figure.supylabel("Nusselt number")
    figure.colorbar(shade, ax=grid, label="Aspect ratio", shrink=0.5, ticks=aspects, format="%.3g").minorticks_off()
    caption = "Each correlation, dashed outside its range, with the CFD. Open marks: CFD not validated."
    yield Drawing(f"nusselt-by-correlation{tail}", caption, figure)


def _errors(stored: Stored, errors: dict[str, list[Row]]) -> Drawing:
    figure, axes = style.single(7, 1.4 + 0.24 * len(errors))
    limit = 60
    for label, offset, marker, colour, face, verdicts in (
        ("out of range", 0.22, "|", "0.6", "none", None),
        ("in range, CFD not validated", -0.2, "^", COLOURS[1], "none", Verdict.CFD_IN_DOUBT),
        ("in range, CFD validated", 0.0, "o", COLOURS[0], COLOURS[0], (Verdict.WITHIN_ERROR, Verdict.DIFFERS)),
    ):
        marks = [
            (float(np.clip(row["error_pct"], -limit, limit)), place + offset, row["id"])
            for place, rows in enumerate(errors.values())
            for row in rows
            if (row["in_range"] and row["verdict"] in verdicts if verdicts else not row["in_range"])
        ]
        if marks:
            x, y, ids = zip(*marks, strict=True)
            style.name_marks(axes, x, y, ids)
            axes.plot(x, y, marker, markersize=4, color=colour, markerfacecolor=face, label=label)
    axes.axvline(0, color="black", linewidth=0.8)
    axes.set_yticks(range(len(errors)), [plain(plain_names(stored).correlation(name)) for name in errors])
    axes.set(xlabel=f"(correlation − CFD) / CFD, %; held at ±{limit} beyond", ylim=(len(errors) - 0.4, -0.6))
    axes.grid(color="0.92")
    style.shared_legend(figure, 3)
    return Drawing(
        "errors",
        "Each correlation's difference from the CFD, with one mark for each cavity: the standards, then the nearest.",
        figure,
    )


def _parity(stored: Stored, errors: dict[str, list[Row]]) -> Drawings:
    cavities = {row["id"]: row for row in stored.table("cavities", status=Status.OK)}
    inside = {name: [row for row in rows if row["in_range"]] for name, rows in errors.items()}
    inside = {name: rows for name, rows in inside.items() if rows}
    title = "In-range cases only." if inside else "No correlation is in range here."
    inside = inside or {"iso15099": errors["iso15099"]}
    values = [
        value for rows in inside.values() for row in rows for value in (row["nusselt"], cavities[row["id"]]["nusselt"])
    ]
    span = np.array([0.93 * min(values), 1.08 * max(values)])
    figure, grid = style.panels(len(inside), 5, (2.1, 2.1), sharex=True, sharey=True)
    for axes, (name, rows) in zip(grid, inside.items(), strict=True):
        axes.fill_between(span, 0.9 * span, 1.1 * span, color="0.92", label="±10 %")
        axes.plot(span, span, color="0.4", linewidth=0.7)
        pairs = [
            {
                "id": r["id"],
                "x": cavities[r["id"]]["nusselt"],
                "y": r["nusselt"],
                "evidence": cavities[r["id"]]["evidence"],
            }
            for r in rows
        ]
        style.cfd_points(axes, pairs, "x", "y", COLOURS[0], "CFD")
        for which in "xy":
            style.log_axis(axes, which, *span)
        axes.set_title(plain(plain_names(stored).correlation(name), 36), fontsize=7.5)
    figure.supxlabel("Nu by CFD")
    figure.supylabel("Nu by the correlation")
    style.shared_legend(figure)
    yield Drawing("parity", f"Correlation against CFD. {title}", figure)


def _benchmarks(rows: list[Row]) -> Drawing:
    figure, axes = style.single(7, 1.3 + 0.17 * len(rows))
    places = np.arange(len(rows))
    axes.axvspan(-1, 1, color="0.92", label="within tolerance")
    errors = [row["error_pct"] / row["tolerance_pct"] for row in rows]
    bars = [100 * (row["uncertainty"] or 0) / row["published"] / row["tolerance_pct"] for row in rows]
    axes.errorbar(errors, places, xerr=bars, fmt=MARKERS[0], capsize=2, label="computed, with its uncertainty")
    style.name_marks(axes, errors, places.tolist(), column(rows, "id"))
    labels = [f"{plain(row['id'], 30)}: {row['quantity']} (±{row['tolerance_pct']:g} %)" for row in rows]
    axes.set_yticks(places, labels, fontsize=7)
    axes.set(xlabel="(computed − published) / tolerance", ylim=(len(rows) - 0.3, -0.7))
    style.shared_legend(figure)
    return Drawing(
        "benchmarks", "Computed against published values, in units of each one's tolerance.", figure, prominent=True
    )


def draw(stored: Stored) -> Drawings:
    for index, tilt in enumerate(dict.fromkeys(column(stored.table("curves"), "tilt_deg"))):
        yield from _nusselt(stored, tilt, f"-tilt{tilt:g}" if index else "")
    tilts, nearest = set(column(stored.table("cavities"), "tilt_deg")), column(best_correlations(stored), "correlation")
    suited = [
        item["name"]
        for item in stored.manifest["correlations"]
        if item["geometry"] == "cavity" and (item["users"] or any(_suits(item, tilt) for tilt in tilts))
    ]
    errors: dict[str, list[Row]] = {name: [] for name in ("iso15099", "en673", *nearest, *suited)}
    for row in stored.table("errors"):
        if row["error_pct"] is not None and row["correlation"] in errors:
            errors[row["correlation"]].append(row)
    if errors["iso15099"]:
        yield _errors(stored, errors)
        yield from _parity(stored, errors)
    if rows := [row for row in stored.table("benchmarks") if row["error_pct"] is not None]:
        yield _benchmarks(rows[:100])

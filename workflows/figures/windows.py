"""Whole windows: U by every model, sections, fields, the indoor surface and sweeps."""

from __future__ import annotations

import itertools

import numpy as np
from matplotlib.axes import Axes
from matplotlib.contour import QuadContourSet

from cfd import Fields
from glazing import ZERO_CELSIUS, Array
from workflows.compare.optima import lines
from workflows.figures import style
from workflows.figures.solutions import contours, middle_rows
from workflows.figures.style import (
    COLOURS,
    MARKERS,
    MODEL_COLOURS,
    MODEL_NAMES,
    U_LABEL,
    Drawing,
    Drawings,
    column,
    plain,
)
from workflows.tables.columns import Row
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import Status, Verdict

MOST_ROWS, MOST_PANELS = 30, 12


def face_positions_mm(stored: Stored, id_: str) -> Array:
    details = stored.details(id_)
    layers = itertools.chain(*itertools.zip_longest(details["thicknesses"], details["widths"]))
    return 1e3 * np.cumsum([0, *list(layers)[:-1]])


def _u_values(stored: Stored, ids: list[str]) -> Drawing:
    figure, (left, right) = style.panels(2, 2, (4.4, 0.9 + 0.28 * len(ids)), sharey=True)
    for index, (model, colour) in enumerate(MODEL_COLOURS.items()):
        rows = [row for row in stored.table("windows", model=model, status=Status.OK) if row["id"] in ids]
        places = [ids.index(row["id"]) + 0.12 * (index - 1.5) for row in rows]
        errors = [row["u_value_uncertainty"] or 0 for row in rows]
        if rows:
            left.errorbar(
                column(rows, "u_value"), places, xerr=errors, fmt=MARKERS[index], color=colour, label=MODEL_NAMES[model]
            )
    compared = [row for row in stored.table("window_errors", model="iso15099") if row["id"] in ids]
    simulated = any(row.get("error_pct") is not None for row in compared)
    key = "error_pct" if simulated else "change_from_iso15099_pct"
    for row in compared:
        place = ids.index(row["id"])
        if row.get(key) is not None and row["correlation"]:
            if row["in_range"]:
                right.plot(row[key], place, "|", color="0.55", markersize=8, label="other gap correlations, in range")
        elif row.get(key) is not None:
            weak = row["verdict"] in Verdict.CFD_IN_DOUBT
            look: Row = {"marker": "^", "markerfacecolor": "white"} if weak else {"marker": "o"}
            label = f"ISO 15099; CFD {'not ' * weak}validated"
            right.errorbar(
                row[key],
                place,
                xerr=100 * row["cfd_uncertainty"] / row["cfd_u_value"],
                color=COLOURS[0],
                linestyle="",
                label=label,
                zorder=4,
                **look,
            )
    right.axvline(0, color="black", linewidth=0.8)
    right.set_xlabel(f"Difference in U from {'the CFD' if simulated else 'ISO 15099'}, %")
    left.set_yticks(range(len(ids)), [plain(id_, 36) for id_ in ids])
    left.set(xlabel=U_LABEL, xlim=(0, None), ylim=(len(ids) - 0.5, -0.5))
    for axes in (left, right):
        axes.grid(color="0.92")
    if not compared:
        right.remove()
    style.shared_legend(figure)
    caption = "U by each model. EN 673 uses its own mild conditions, and Król's model has no radiation across the gaps."
    return Drawing("u-values", caption, figure)


def _sections(stored: Stored, ids: list[str]) -> Drawing:
    figure, grid = style.panels(len(ids), 4, (2.7, 2.3))
    for axes, id_ in zip(grid, ids, strict=True):
        faces = face_positions_mm(stored, id_)
        for start, end in faces.reshape(-1, 2):
            axes.axvspan(start, end, color="0.85", linewidth=0.8)
        for row in stored.table("windows", id=id_, model="iso15099", status=Status.OK):
            axes.plot(
                faces,
                row["surfaces_c"],
                "o--",
                markersize=3,
                linewidth=0.9,
                label="ISO 15099",
            )
        if stored.table("windows", id=id_, model="cfd", status=Status.OK) and (fields := stored.fields(id_)):
            middle = fields.values["temperature"][middle_rows(fields.y, fields.y[-1] / 3)].mean(axis=0)
            axes.plot(1e3 * fields.x, middle - ZERO_CELSIUS, color="black", linewidth=1, label="CFD, middle third")
        axes.set_title(plain(id_, 34), fontsize=8)
    figure.supxlabel("Distance from the outdoor face, mm")
    figure.supylabel("Temperature, °C")
    style.shared_legend(figure)
    return Drawing("sections", "Temperature through each window. Solids are grey.", figure)


def window_field(
    axes: Axes, fields: Fields, faces_mm: Array, rows: slice, levels: Array, streamlines: bool = True
) -> QuadContourSet:
    x, y, psi = 1e3 * fields.x, 1e3 * fields.y[rows], fields.values["stream_function"][rows]
    moving = streamlines and np.abs(fields.values["velocity"]).max() > 1e-6
    bands = contours(axes, x, y, fields.values["temperature"][rows] - ZERO_CELSIUS, psi if moving else None, levels)
    axes.vlines(faces_mm, y[0], y[-1], color="0.25", linewidth=0.6)
    axes.set_xlabel("x, mm")
    axes.tick_params(labelsize=7)
    return bands


def _fields(stored: Stored, cases: list[tuple[str, Fields]], page: int) -> Drawing:
    figure, grid = style.panels(2 * len(cases), 8, (1.5, 5.0))
    every = np.concatenate([fields.values["temperature"].ravel() for _, fields in cases]) - ZERO_CELSIUS
    levels = style.temperature_levels(every.min(), every.max())
    for index, (id_, fields) in enumerate(cases):
        faces = face_positions_mm(stored, id_)
        bands = window_field(grid[2 * index], fields, faces, slice(None), levels)
        window_field(grid[2 * index + 1], fields, faces, middle_rows(fields.y, 4.5 * fields.x[-1]), levels)
        grid[2 * index].set_title(plain(id_, 36) + "\n", loc="left", fontsize=8).set_in_layout(index == 0)
        grid[2 * index + 1].set_aspect("equal")
        grid[2 * index + 1].set_title("to scale", fontsize=7)
    grid[0].set_ylabel("y, mm")
    figure.colorbar(bands, ax=grid, label="Temperature, °C", shrink=0.6)
    caption = (
        "Isotherms and streamlines, with outdoors on the left: each whole section stretched, and its middle to scale."
    )
    return Drawing("window-fields" + f"-{page}" * (page > 1), caption, figure)


def _indoor_surface(stored: Stored, rows: list[Row]) -> Drawing:
    figure, grid = style.panels(len(rows), 6, (2.0, 2.9), sharey=True)
    for axes, row in zip(grid, rows, strict=True):
        details = stored.details(row["id"])
        axes.plot(np.array(details["indoor_surface_k"]) - ZERO_CELSIUS, details["heights"], color="black", label="CFD")
        for flat in stored.table("windows", id=row["id"], model="iso15099", status=Status.OK):
            axes.axvline(flat["indoor_surface_c"], linestyle="--", label="ISO 15099")
        fog = f"\nfogs at {row['fog_humidity_pct']:.0f} % humidity" if row["fog_humidity_pct"] else ""
        axes.set_title(plain(row["id"], 28) + fog, fontsize=7.5)
    figure.supxlabel("Indoor surface temperature, °C")
    figure.supylabel("y / H")
    style.shared_legend(figure)
    return Drawing(
        "indoor-surface",
        "The indoor face along its height. The edges are adiabatic: a spacer would chill them more.",
        figure,
    )


def _key_label(key: str) -> str:
    """gap_mm becomes Gap, mm."""
    for ending, unit in (
        ("_mm", "mm"),
        ("_m_s", "m/s"),
        ("_m", "m"),
        ("_c", "°C"),
        ("_deg", "degrees"),
        ("_w_m2k", "W/(m² K)"),
    ):
        if key.endswith(ending):
            key = f"{key.removesuffix(ending)}, {unit}"
    return plain(key[0].upper() + key[1:].replace("_", " "))


def _sweeps(stored: Stored) -> Drawings:
    found = lines(stored.table("sweeps"))
    plots = list(dict.fromkeys(name[:2] for name in found))
    for first in range(0, min(len(plots), 2 * MOST_PANELS), MOST_PANELS):
        figure, grid = style.panels(len(plots[first : first + MOST_PANELS]), 3, (3.8, 3.0))
        for axes, (series, key) in zip(grid, plots[first:], strict=False):
            held = list(dict.fromkeys(name[2] for name in found if name[:2] == (series, key)))[:6]
            for index, others in enumerate(held):
                for model in ("iso15099", "en673", "cfd") if len(held) == 1 else ("iso15099", "cfd"):
                    rows = [
                        r
                        for r in stored.table("sweeps", series=series, key=key, model=model)
                        if (r["held"] or "") == others
                    ]
                    rows.sort(key=lambda row: row["value"])
                    colour = MODEL_COLOURS[model] if len(held) == 1 else COLOURS[index]
                    if model == "cfd":
                        style.cfd_points(axes, rows, "value", "u_value", colour)
                    elif rows:
                        label = MODEL_NAMES[model] if len(held) == 1 else plain(others, 30)
                        style.ranged_line(
                            axes,
                            *(column(rows, c) for c in ("value", "u_value", "in_range")),
                            color=colour,
                            label=label,
                        )
                        for best in stored.table("optima", series=series, key=key, model=model, held=others or None):
                            axes.plot(best["best"], best["u_value"], "*", color=colour, markersize=10)
            axes.set(xlabel=_key_label(key), ylabel=U_LABEL, title=plain(series))
            if axes.get_legend_handles_labels()[0]:
                axes.legend(fontsize=7)
        if handles := style.evidence_handles(stored.table("sweeps", model="cfd")):
            figure.legend(handles=handles, loc="outside upper center", ncols=3)
        caption = "U along each sweep, by ISO 15099 unless named. A star marks the lowest; dashes, a gap out of range."
        yield Drawing("sweeps" + "-2" * bool(first), caption, figure)


def draw(stored: Stored) -> Drawings:
    simulated, swept = stored.table("windows", model="cfd", status=Status.OK), set(column(stored.table("sweeps"), "id"))
    standard = stored.table("windows", model="iso15099")
    apart = [row for row in standard if row["id"] not in swept]
    chosen = simulated + [row for row in apart if row["id"] not in set(column(simulated, "id"))] or standard
    if not chosen:
        return
    yield _u_values(stored, column(style.spread(chosen, MOST_ROWS), "id"))
    if ids := [row["id"] for row in style.spread(chosen, MOST_PANELS) if "widths" in stored.details(row["id"])]:
        yield _sections(stored, ids)
    cases = [
        (row["id"], fields) for row in style.spread(simulated, MOST_PANELS) if (fields := stored.fields(row["id"]))
    ]
    for first in range(0, len(cases), 4):
        yield _fields(stored, cases[first : first + 4], first // 4 + 1)
    if simulated:
        yield _indoor_surface(stored, style.spread(simulated, MOST_PANELS))
    yield from _sweeps(stored)

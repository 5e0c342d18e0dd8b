"""Whole windows: which to show, their sections, fields and indoor surface."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.contour import QuadContourSet

from cfd import Fields
from glazing import ZERO_CELSIUS, Array
from glazing.layers import COATED_BELOW
from workflows.judge.verdicts import verdicts
from workflows.show.figures import style, u_values
from workflows.show.figures.solutions import contours, middle_rows
from workflows.show.figures.style import (
    COLOURS,
    Drawing,
    Drawings,
    plain,
)
from workflows.show.names import names
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import Status

MOST_PANELS = 12


def face_positions_mm(stored: Stored, id_: str) -> Array:
    details = stored.details(id_)
    layers = itertools.chain(*itertools.zip_longest(details.thicknesses, details.widths))
    return 1e3 * np.cumsum([0, *list(layers)[:-1]])


def _draw_layers(axes: Axes, layers: list[Row], faces: Array) -> None:
    for start, end in faces.reshape(-1, 2):
        axes.axvspan(start, end, facecolor="#D5E6EE", edgecolor="0.45", linewidth=0.6)
    for layer, start, end in zip(layers, faces[:-1], faces[1:], strict=False):
        if layer.kind == "gap":
            gas = "vacuum" if (layer.pressure_pa or 1e5) < 100 else layer.gas.split(" + ")[0]
            look: dict[str, Any] = {"ha": "center", "va": "top", "fontsize": 7, "transform": axes.get_xaxis_transform()}
            axes.text(
                (start + end) / 2, 0.98, plain(f"{end - start:.3g} mm {gas}", 24), rotation=90, color="0.3", **look
            )
        for place, emissivity in ((start, layer.emissivity_out), (end, layer.emissivity_in)):
            if layer.coating and emissivity < COATED_BELOW:
                axes.axvline(place, color=COLOURS[1], linewidth=2, label="low-emissivity face")


def _sections(stored: Stored, ids: list[str], page: int) -> Drawing:
    figure, grid = style.panels(len(ids), 4, (2.7, 2.3), sharex=True)
    margin = 0.15 * max(face_positions_mm(stored, id_)[-1] for id_ in ids)
    for axes, id_ in zip(grid, ids, strict=True):
        faces = face_positions_mm(stored, id_)
        _draw_layers(axes, stored.layers.rows(id=id_), faces)
        for row in stored.windows.rows(id=id_, model="iso15099", status=Status.OK):
            x = [-margin, *faces, faces[-1] + margin]
            celsius = [row.outdoor_c, *row.surfaces_c, row.indoor_c]
            axes.plot(x, np.array(celsius, dtype=float), "o--", markersize=3, linewidth=0.9, label="ISO 15099")
        if stored.windows.rows(id=id_, model="cfd", status=Status.OK) and stored.details(id_).section_profile:
            across, kelvin = np.array(stored.details(id_).section_profile)
            axes.plot(1e3 * across, kelvin - ZERO_CELSIUS, color="black", linewidth=1, label="CFD, middle third")
        axes.set_title(style.wrapped(names(stored).drawn(id_), 36), fontsize=7.5)
    figure.supxlabel("Distance from the outdoor face, mm")
    figure.supylabel("Temperature, °C")
    style.shared_legend(figure)
    caption = "Each window to one scale, with the temperature through it. The first and last marks are the two airs."
    caption += style.sampled(len(ids), stored.manifest.counts.windows, "windows")
    return Drawing(style.paged("sections", page), caption, figure, prominent=page == 1)


def window_field(
    axes: Axes, fields: Fields, faces_mm: Array, rows: slice, levels: Array, streamlines: bool = True
) -> QuadContourSet:
    x = 1e3 * fields.x
    y = 1e3 * fields.y[rows]
    psi = fields.values["stream_function"][rows]
    moving = streamlines and np.abs(fields.values["velocity"]).max() > 1e-6
    bands = contours(axes, x, y, fields.values["temperature"][rows] - ZERO_CELSIUS, psi if moving else None, levels)
    if (solid := fields.values.get("solid")) is None:
        axes.vlines(faces_mm, y[0], y[-1], color="0.25", linewidth=0.6)
    else:
        axes.contour(x, y, solid[rows], [0.5], colors="black", linewidths=0.7)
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
        # Round an open layer, it is at the foot that the gas turns or passes a slot.
        length = 4.5 * np.ptp(fields.x)
        is_open = "solid" in fields.values
        rows = slice(np.searchsorted(fields.y, length)) if is_open else middle_rows(fields.y, length)
        window_field(grid[2 * index + 1], fields, faces, rows, levels)
        grid[2 * index].set_title(
            style.wrapped(names(stored).drawn(id_), 36) + "\n", loc="left", fontsize=8
        ).set_in_layout(index == 0)
        grid[2 * index + 1].set_aspect("equal")
        grid[2 * index + 1].set_title("its foot, to scale" if is_open else "to scale", fontsize=7)
    grid[0].set_ylabel("y, mm")
    figure.colorbar(bands, ax=grid, label="Temperature, °C", shrink=0.6)
    caption = "Isotherms and streamlines, with outdoors on the left: each whole section stretched, and a part to scale."
    caption += style.sampled(len(cases), len(stored.windows.where(model="cfd")), "simulations")
    return Drawing(style.paged("window-fields", page), caption, figure)


def _indoor_surface(stored: Stored, rows: list[Row]) -> Drawing:
    figure, grid = style.panels(len(rows), 6, (2.0, 2.9), sharey=True)
    for axes, row in zip(grid, rows, strict=True):
        details = stored.details(row.id)
        axes.plot(np.array(details.indoor_surface_k) - ZERO_CELSIUS, details.heights, color="black", label="CFD")
        for standard in stored.windows.rows(id=row.id, model="iso15099", status=Status.OK):
            # With a frame the coldest point is the edge's; and format 1 has none for a 1-D model.
            has_coldest = standard.coldest_c is not None and not standard.u_window
            axes.axvline(
                standard.coldest_c if has_coldest else standard.indoor_surface_c, linestyle="--", label="ISO 15099"
            )
        fog = f"\nfogs at {row.fog_humidity_pct:.0f} % humidity" if row.fog_humidity_pct else ""
        axes.set_title(style.wrapped(names(stored).drawn(row.id), 28) + fog, fontsize=7.5)
    figure.supxlabel("Indoor surface temperature, °C")
    figure.supylabel("y / H")
    style.shared_legend(figure)
    return Drawing(
        "indoor-surface",
        "The coldest face that room air reaches. Without a spacer the edges are adiabatic, and real ones are colder."
        + style.sampled(len(rows), len(stored.windows.where(model="cfd")), "simulations"),
        figure,
    )


def draw(stored: Stored) -> Drawings:
    simulated = stored.windows.rows(model="cfd", status=Status.OK)
    swept = {row.id for row in stored.sweeps.rows()}
    standard = stored.windows.rows(model="iso15099")
    shown_elsewhere = swept | {row.id for row in simulated}
    chosen = simulated + [row for row in standard if row.id not in shown_elsewhere] or standard
    if not chosen:
        return
    yield u_values.by_model(stored, [row.id for row in style.spread(chosen, u_values.MOST_ROWS)])
    if theirs := verdicts(stored).having("source").rows(quantity="U"):
        yield u_values.beside_references(stored, theirs)
    ids = [row.id for row in style.spread(chosen, 3 * MOST_PANELS) if stored.details(row.id).thicknesses]
    for first in range(0, len(ids), MOST_PANELS):
        yield _sections(stored, ids[first : first + MOST_PANELS], first // MOST_PANELS + 1)
    if not simulated:
        return
    stirring = {row.id: row.nusselt for row in sorted(stored.gaps.rows(model="cfd"), key=lambda gap: gap.nusselt)}
    liveliest = sorted(simulated, key=lambda row: -stirring.get(row.id, 0))
    cases = [(row.id, fields) for row in style.spread(liveliest, 8) if (fields := stored.fields(row.id))]
    for first in range(0, len(cases), 4):
        yield _fields(stored, cases[first : first + 4], first // 4 + 1)
    yield _indoor_surface(stored, style.spread(simulated, MOST_PANELS))

"""Frames: the drawing, its isotherms, its heat flux and streamlines; and each rule's error."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.tri import Triangulation

from cfd.fields import TriangleFields
from correlations.frame_cavities import RULES
from glazing import ZERO_CELSIUS
from glazing.frames.drawing import DrawingError
from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, Drawing, Drawings
from workflows.tables.files import file_stem
from workflows.tables.manifest import RegionOutline, SectionOutline
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import CFD

MOST_ERRORS = 40
_MODEL_COLOURS = dict(zip([*RULES, CFD], [COLOURS[2], COLOURS[0], "black"], strict=True))
_AIR = {"sealed": "white", "slightly-ventilated": "#DDF0FA"}
_SIDES = {"outside": COLOURS[0], "inside": COLOURS[1]}
#: Up to each conductivity, as frame designers colour them: insulation, wood, plastics, rubber, glass and metals.
_SOLIDS = (
    (0.1, ("#F7EBA8", "#F5D0DA", "#E2F0CB")),
    (0.15, ("#DDB27C", "#C9985B", "#E8CFA8")),
    (0.2, ("#D8D4C8", "#B98B5E", "#C2BBA8")),
    (0.28, ("#3F3F3F", "#66574B", "#55606B")),
    (0.7, ("#6E9B6A", "#8E7CA8", "#A8694F")),
    (3.0, ("#A5DDE6", "#7FC4CF")),
    (np.inf, ("#8F9BB0", "#5E6F8F", "#B4BCCB")),
)


def _patch(region: RegionOutline, **look: Any) -> PathPatch:
    rings = [Path([*ring, ring[0]], closed=True) for ring in region.rings]
    return PathPatch(Path.make_compound_path(*rings), edgecolor="0.1", linewidth=0.4, **look)


def _materials(axes: Axes, outline: SectionOutline) -> list[Patch | Line2D]:
    """Draw the regions, the chambers' numbers and the boundaries, and return their legend."""
    colours: dict[str, str] = {}
    for region in outline.regions:
        if region.name not in colours:
            shades = next(shades for most, shades in _SOLIDS if region.conductivity <= most)
            unused = [shade for shade in shades if shade not in colours.values()]
            colours[region.name] = _AIR.get(region.name) or (unused or shades)[0]
        axes.add_patch(_patch(region, facecolor=colours[region.name]))
    for number, (x, y) in outline.chambers.items():
        axes.text(x, y, str(number), ha="center", va="center", fontsize=7, clip_on=True)
    for side, path in outline.boundaries:
        axes.plot(*np.transpose(path), color=_SIDES[side], linewidth=1.6)
    named = [Patch(facecolor=c, edgecolor="0.1", linewidth=0.4, label=style.plain(n, 26)) for n, c in colours.items()]
    return [*named[:14], *(Line2D([], [], color=colour, label=side) for side, colour in _SIDES.items())]


def _fields(grid: Sequence[Axes], fields: TriangleFields) -> None:
    figure = grid[0].figure
    mesh = Triangulation(1e3 * fields.points[:, 0], 1e3 * fields.points[:, 1], fields.triangles)
    celsius = fields.at_points["temperature"] - ZERO_CELSIUS
    levels = style.temperature_levels(celsius.min(), celsius.max())
    bands = grid[0].tricontourf(mesh, celsius, levels, cmap="RdBu_r")
    bands.set_rasterized(True)
    grid[0].tricontour(mesh, celsius, levels, colors="0.25", linewidths=0.3)
    figure.colorbar(bands, ax=grid[0], location="bottom", label="Temperature, °C", shrink=0.85, pad=0.02)

    flux = np.hypot(*fields.in_cells["heat_flux"].T)
    is_flowing = "stream_function" in fields.at_points
    speed = np.hypot(*fields.at_points["velocity"].T) if is_flowing else np.zeros(len(celsius))
    in_flow = np.isin(chamber := fields.in_cells["chamber"], chamber[speed[fields.triangles].max(axis=1) > 0])
    high = max(np.percentile(flux[~in_flow], 99.5) if not in_flow.all() else 1, 1e-3)
    norm = LogNorm(min(high / 30, max(np.percentile(flux, 10), high / 1e3)), high)
    solids = Triangulation(mesh.x, mesh.y, fields.triangles, mask=in_flow)
    cells = grid[1].tripcolor(solids, facecolors=flux.clip(norm.vmin), norm=norm, cmap="YlOrRd")
    cells.set_rasterized(True)
    bar = figure.colorbar(cells, ax=grid[1], location="bottom", label="Heat flux, W/m²", shrink=0.85, pad=0.02)
    style.log_axis(bar.ax, "x", norm.vmin or 1, high)
    for number in np.unique(chamber[in_flow]):
        within = fields.triangles[chamber == number]
        stream = fields.at_points["stream_function"]
        # Slower air moves no heat, and its streamlines would only be noise.
        if speed[within].max() > 1e-3:
            lines = np.linspace(stream[within].min(), stream[within].max(), 8)[1:-1]
            part = Triangulation(mesh.x, mesh.y, within)
            grid[1].tricontour(part, stream, lines, colors=[COLOURS[0]], linewidths=0.5)


def picture(stored: Stored, id_: str, outline: SectionOutline, fields: TriangleFields | None) -> Drawing:
    """Return one section's drawing, with its fields beside it if there are any."""
    (left, bottom, right, top), count = outline.view, 3 if fields else 1
    height = float(np.clip(3.4 * (top - bottom) / (right - left), 1.2, 6.5))
    width = float(np.clip(height * (right - left) / (top - bottom), 2.6, 3.4))
    figure, grid = style.panels(count, 3, (width + 0.3, height + 1.3), sharex=True, sharey=True)
    legend = _materials(grid[0], outline)
    by = "with the flow" if fields and "velocity" in fields.at_points else "by ISO 10077-2's rule"
    titles = ["Materials and chambers, mm", f"Isotherms {by}", "Heat flux" + " and streamlines" * ("flow" in by)]
    if fields:
        _fields(grid[1:], fields)
    for axes, title in zip(grid, titles, strict=False):
        for region in outline.regions if axes is not grid[0] else ():
            axes.add_patch(_patch(region, facecolor="none"))
        axes.set(aspect="equal", xlim=(left, right), ylim=(bottom, top), title=title)
    figure.legend(handles=legend, loc="outside lower center", ncols=6 if fields else 3)
    rated = ", ".join(f"{row.u_frame:.2f} by {row.model}" for row in stored.sections.having("u_frame").rows(id=id_))
    figure.suptitle(f"{style.plain(id_)}\nThe frame's U in W/(m² K): {rated}\n", fontsize=9)
    caption = f"The section {id_}, with outdoors on the left." + " The flux is that in the solids." * ("flow" in by)
    return Drawing(f"section-{file_stem(id_)}", caption, figure, prominent=True)


def fault(error: DrawingError) -> style.Figure:
    """Return a drawing's lines with the place of its fault: whole, and close up."""
    figure, grid = style.panels(2, 2, (4.0, 4.0))
    for axes in grid:
        for line in error.lines:
            axes.plot(*np.transpose(line), linewidth=0.7)
        axes.plot(*error.point, "o", color="red", markersize=16, markerfacecolor="none", markeredgewidth=1.5)
        axes.set(aspect="equal", xlabel="x, mm", ylabel="y, mm")
    x, y = error.point
    grid[1].set(xlim=(x - 6, x + 6), ylim=(y - 6, y + 6))
    figure.suptitle(style.plain(str(error).rpartition(": ")[2], 110), fontsize=9)
    return figure


def _errors(stored: Stored) -> Drawing:
    errors = stored.section_errors.having("error_pct")
    ids = style.spread(list(dict.fromkeys(errors["id"])), MOST_ERRORS)
    figure, grid = style.panels(2, 2, (4.0, 1.0 + 0.3 * len(ids)), sharey=True)
    for axes, prefix, title in zip(grid, ("", "u_frame_"), ("L2D", "the frame's U"), strict=True):
        style.tolerance_band(axes, stored.manifest.tolerance_pct)
        for shift, marker, rule in zip((-0.13, 0.13), "os", RULES.values(), strict=True):
            rows = [row for row in errors.rows(model=rule.name) if row.id in ids]
            values, margins = ([getattr(r, f"{prefix}{name}_pct") for r in rows] for name in ("error", "margin"))
            places = [ids.index(row.id) + shift for row in rows]
            look = {"color": _MODEL_COLOURS[rule.name], "markerfacecolor": "white", "label": rule.title}
            axes.errorbar(values, places, xerr=margins, fmt=marker, **look)  # type: ignore[arg-type]
        axes.set_xlabel(f"Error in {title}, %")
    grid[0].set_yticks(range(len(ids)), [style.plain(id_, 34) for id_ in ids])
    grid[0].set_ylim(len(ids) - 0.5, -0.5)
    style.shared_legend(figure)
    caption = "Each rule against flow and radiation in the chambers. The bars are numerical; no measurement backs them."
    caption += style.sampled(len(ids), len(set(errors["id"])), "sections")
    return Drawing("answer-sections", caption, figure, prominent=True)


def _chambers(stored: Stored, ids: list[str]) -> Drawing:
    figure, grid = style.panels(len(ids), 3, (3.3, 2.3))
    for axes, id_ in zip(grid, ids, strict=True):
        chambers = stored.section_cavities.where(id=id_, kind="sealed")
        numbers = list(dict.fromkeys(chambers["cavity"]))
        for place, (model, colour) in enumerate(_MODEL_COLOURS.items()):
            its = chambers.where(model=model)
            x = np.array([numbers.index(number) for number in its["cavity"]]) + 0.27 * (place - 1)
            label = RULES[model].title if model in RULES else "flow and radiation, untested"
            axes.bar(x, its["conductivity"], 0.27, yerr=its["conductivity_uncertainty"], color=colour, label=label)
        axes.set_xticks(range(len(numbers)), numbers, fontsize=7)
        axes.set_title(style.plain(id_))
    figure.supxlabel("Chamber")
    figure.supylabel("Equivalent conductivity, W/(m K)")
    style.shared_legend(figure)
    return Drawing("section-chambers", "Each sealed chamber by the rules and by the simulation.", figure, True)


def draw(stored: Stored) -> Drawings:
    drawn = {id_: one.outline for id_ in dict.fromkeys(stored.sections["id"]) if (one := stored.details(id_)).outline}
    if len(stored.section_errors.having("error_pct")):
        yield _errors(stored)
    if ids := [id_ for id_ in drawn if stored.section_cavities.first(id=id_, model=CFD)]:
        yield _chambers(stored, ids)
    left_out = style.sampled(len(drawn), stored.manifest.counts.sections, "sections").replace("It shows", "There are")
    for id_, outline in drawn.items():
        drawing = picture(stored, id_, outline, stored.section_fields(id_))
        yield drawing._replace(caption=drawing.caption + left_out)

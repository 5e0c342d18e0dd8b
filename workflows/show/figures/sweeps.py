"""U along each sweep."""

from __future__ import annotations

from matplotlib.axes import Axes

from workflows.judge.optima import lines
from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, MODEL_COLOURS, U_LABEL, Drawing, Drawings, Simulated, plain
from workflows.show.names import names, quantity_words
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import CFD, EN, ISO

MOST_PAGES, MOST_PANELS = 2, 12
#: With the colours, these tell the lines of one panel apart.
MARKS = ("", "s", "^")
MOST_LINES = len(COLOURS) * len(MARKS)


def _draw_line(axes: Axes, stored: Stored, rows: list[Row], colour: str, **look: str) -> None:
    first = rows[0]
    if first.model == CFD:
        style.cfd_points(
            axes, [Simulated(r.value, r.u_value, r.u_value_uncertainty, r.evidence, r.id) for r in rows], colour
        )
        return
    x, y, inside = ([getattr(row, name) for row in rows] for name in ("value", "u_value", "in_range"))
    style.ranged_line(axes, x, y, inside, color=colour, markersize=3, **look)
    which = {"series": first.series, "key": first.key, "model": first.model, "held": first.held or None}
    for best in stored.optima.rows(**which, at_end_of_sweep=False):
        axes.plot(best.best, best.u_value, "*", color=colour, markersize=10)


def _draw_panel(axes: Axes, stored: Stored, series: str, key: str, every: list[str]) -> None:
    points = stored.sweeps.where(series=series, key=key)
    for index, held in enumerate(every[:MOST_LINES]):
        for model in (ISO, EN, CFD) if len(every) == 1 else (ISO, CFD):
            rows = sorted(
                (row for row in points.rows(model=model) if (row.held or "") == held), key=lambda row: row.value
            )
            if rows and len(every) == 1:
                _draw_line(axes, stored, rows, MODEL_COLOURS[model], label=style.MODEL_LABELS[model])
            elif rows:
                mark, colour = divmod(index, len(COLOURS))
                _draw_line(axes, stored, rows, COLOURS[colour], label=plain(held, 60), marker=MARKS[mark])
    left_out = f"; {MOST_LINES} of {len(every)} lines" if len(every) > MOST_LINES else ""
    title = f"{plain(series)}{left_out}\n{names(stored).shared_conditions(points.cells('id'))}"
    axes.set(xlabel=plain(quantity_words(key)), ylabel=U_LABEL, title=title)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize=6.5, loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=1 + (len(every) > 12))


def draw(stored: Stored) -> Drawings:
    panels: dict[tuple[str, str], list[str]] = {}
    for series, key, held, model in lines(stored.sweeps.rows()):
        if model == ISO:
            panels.setdefault((series, key), []).append(held)
    shown = list(panels.items())[: MOST_PAGES * MOST_PANELS]
    for first in range(0, len(shown), MOST_PANELS):
        page = shown[first : first + MOST_PANELS]
        legend_lines = min(max(2, *(len(every) for _, every in page)), 12)
        figure, grid = style.panels(len(page), 3, (4.2, 3.1 + 0.15 * legend_lines))
        for axes, ((series, key), every) in zip(grid, page, strict=True):
            _draw_panel(axes, stored, series, key, every)
        if handles := style.evidence_handles({row.evidence for row in stored.sweeps.rows(model=CFD)}):
            figure.legend(handles=handles, loc="outside upper center", ncols=3)
        caption = (
            "U along each sweep, by ISO 15099 unless named. A star marks a true lowest; dashes, a gap out of range."
        )
        caption += style.sampled(len(shown), len(panels), "sweeps")
        yield Drawing(style.paged("sweeps", first // MOST_PANELS + 1), caption, figure, prominent=not first)

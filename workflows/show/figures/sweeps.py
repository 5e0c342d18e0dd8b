"""U along each sweep."""

from __future__ import annotations

from workflows.judge.optima import lines
from workflows.show.figures import style
from workflows.show.figures.style import (
    COLOURS,
    MODEL_COLOURS,
    U_LABEL,
    Drawing,
    Drawings,
    Simulated,
    plain,
)
from workflows.show.names import quantity_words
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import MODEL_TITLES

MOST_PANELS = 12


def draw(stored: Stored) -> Drawings:
    swept_lines = lines(stored.sweeps.rows())
    plots = list(dict.fromkeys(name[:2] for name in swept_lines))
    for first in range(0, min(len(plots), 2 * MOST_PANELS), MOST_PANELS):
        figure, grid = style.panels(len(plots[first : first + MOST_PANELS]), 3, (3.8, 3.0))
        for axes, (series, key) in zip(grid, plots[first:], strict=False):
            held = list(dict.fromkeys(name[2] for name in swept_lines if name[:2] == (series, key)))[:6]
            for index, others in enumerate(held):
                for model in ("iso15099", "en673", "cfd") if len(held) == 1 else ("iso15099", "cfd"):
                    rows = [
                        r for r in stored.sweeps.rows(series=series, key=key, model=model) if (r.held or "") == others
                    ]
                    rows.sort(key=lambda row: row.value)
                    colour = MODEL_COLOURS[model] if len(held) == 1 else COLOURS[index]
                    if model == "cfd":
                        points = [Simulated(r.value, r.u_value, r.u_value_uncertainty, r.evidence, r.id) for r in rows]
                        style.cfd_points(axes, points, colour)
                    elif rows:
                        label = MODEL_TITLES[model] if len(held) == 1 else plain(others, 30)
                        style.ranged_line(
                            axes,
                            [row.value for row in rows],
                            [row.u_value for row in rows],
                            [row.in_range for row in rows],
                            color=colour,
                            label=label,
                        )
                        for best in stored.optima.rows(series=series, key=key, model=model, held=others or None):
                            axes.plot(best.best, best.u_value, "*", color=colour, markersize=10)
            axes.set(xlabel=plain(quantity_words(key)), ylabel=U_LABEL, title=plain(series))
            if axes.get_legend_handles_labels()[0]:
                axes.legend(fontsize=7)
        if handles := style.evidence_handles({row.evidence for row in stored.sweeps.rows(model="cfd")}):
            figure.legend(handles=handles, loc="outside upper center", ncols=3)
        caption = "U along each sweep, by ISO 15099 unless named. A star marks the lowest; dashes, a gap out of range."
        yield Drawing("sweeps-2" if first else "sweeps", caption, figure, prominent=not first)

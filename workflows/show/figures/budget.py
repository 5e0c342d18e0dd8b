"""Which matters most in a window's U: its uncertain inputs, the referee's margin, or the model's error."""

from __future__ import annotations

from matplotlib.axes import Axes

from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, Drawing, Drawings
from workflows.show.names import input_words, names
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import MODEL_TITLES

MOST_WINDOWS, MOST_INPUTS = 6, 8


def _panel(axes: Axes, stored: Stored, window: Row) -> None:
    inputs = stored.budget.rows(id=window.id, model=window.model)[:MOST_INPUTS]
    error = stored.window_errors.one(id=window.id, model=window.model, correlation=None)
    ends = [100 * (end / window.u_value - 1) for end in (window.u_value_input_low, window.u_value_input_high)]
    bars = [
        ("the model's error", [error.referee_error_pct] if error.referee else [], COLOURS[1]),
        ("the referee's margin", [-error.margin_pct, error.margin_pct] if error.margin_pct is not None else [], "0.6"),
        ("all inputs together", ends, COLOURS[0]),
        *((input_words(row), [row.change_down_pct, row.change_up_pct], COLOURS[5]) for row in inputs),
    ]
    axes.use_sticky_edges = False
    for place, (_, reach, colour) in enumerate(bars):
        if reach:
            axes.barh(place, max(0, *reach) - min(0, *reach), 0.7, min(0, *reach), color=colour)
        else:
            axes.text(0, place, " unknown", va="center", fontsize=8)
    axes.axvline(0, color="black", linewidth=0.6)
    axes.set_yticks(range(len(bars)), [label.removeprefix("the ") for label, *_ in bars])
    weather = "in its own conditions" if error.own_conditions else names(stored).shared_conditions([window.id])
    title = f"{style.plain(names(stored).drawn(window.id), 50)}\n{weather}"
    axes.set(ylim=(len(bars) - 0.4, -0.6), title=title, xlabel=f"Change in {MODEL_TITLES[window.model]}'s U, %")


def draw(stored: Stored) -> Drawings:
    every = stored.windows.having("u_value_input_uncertainty").where(model=stored.manifest.about)
    if not len(every):
        return
    windows = every.take(style.spread(range(len(every)), MOST_WINDOWS)).rows()
    figure, grid = style.panels(len(windows), 2, (4.8, 3.0))
    for axes, window in zip(grid, windows, strict=True):
        _panel(axes, stored, window)
    caption = (
        "The gap model's error and its referee's margin, beside what the inputs give at 95 %. Each input's bar reaches"
        f" to U with that input a half-width lower and higher; up to {MOST_INPUTS} are shown, the largest first."
    )
    yield Drawing("budget", caption + style.sampled(len(windows), len(every), "windows"), figure, prominent=True)

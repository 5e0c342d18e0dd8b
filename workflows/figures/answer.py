"""The figure that shows the answer: ISO 15099's distance from the simulation, beside the simulation's own error."""

from __future__ import annotations

import numpy as np

from workflows.compare.answers import cavity_answers, window_answers
from workflows.figures import style
from workflows.figures.style import COLOURS, Drawing, Drawings, column, plain
from workflows.tables.columns import Row
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import Verdict

#: More cases than this are drawn as a cloud, without their names.
MOST_NAMED = 30
KINDS = (
    ("holds", (Verdict.WITHIN_ERROR,), "o", COLOURS[0], COLOURS[0]),
    ("differs", (Verdict.DIFFERS,), "D", COLOURS[1], COLOURS[1]),
    ("not judged", Verdict.CFD_IN_DOUBT, "^", "0.3", "white"),
)


def _drawing(rows: list[Row], name: str, symbol: str) -> Drawing:
    errors, margins = np.array(column(rows, "error_pct")), np.array(column(rows, "margin_pct"))
    label, band = (
        f"ISO 15099's {symbol} against the simulation's, %",
        {"color": "0.85", "label": "the simulation's error"},
    )
    if len(rows) <= MOST_NAMED:
        figure, axes = style.single(7.5, 1.3 + 0.25 * len(rows))
        x, y = errors, np.arange(len(rows), dtype=float)
        axes.barh(y, 2 * margins, 0.7, -margins, color=band["color"], label=band["label"])
        axes.set_yticks(y, [plain(row["name"], 72) for row in rows])
        reach = 1.1 * max(np.abs(errors).max(), margins.max(), 1)
        axes.set(xlabel=label, ylim=(len(rows) - 0.4, -0.6), xlim=(-reach, reach))
        axes.axvline(0, color="black", linewidth=0.8)
    else:
        figure, axes = style.single(7.5, 4.2)
        x, y = np.maximum(column(rows, "cfd" if symbol == "U" else "rayleigh"), 1e-2), errors
        axes.vlines(x, -margins, margins, colors=band["color"], label=band["label"], linewidth=3, zorder=0)
        style.log_axis(axes, "x", x.min() / 1.2, x.max() * 1.2)
        axes.set(xlabel=style.U_LABEL if symbol == "U" else "Rayleigh number on the gap's width", ylabel=label)
        axes.axhline(0, color="black", linewidth=0.8)
    for words, verdicts, marker, colour, face in KINDS:
        if (own := np.isin(column(rows, "verdict"), verdicts)).any():
            size = 5.5 if len(rows) <= MOST_NAMED else 3.5
            axes.plot(x[own], y[own], marker, color=colour, markerfacecolor=face, markersize=size, label=words)
    style.name_marks(axes, x.tolist(), y.tolist(), column(rows, "id"))
    style.shared_legend(figure)
    caption = "A mark inside the grey bar agrees with the simulation. The bar adds its numerical and its model error."
    return Drawing(name, caption, figure, prominent=True)


def draw(stored: Stored) -> Drawings:
    if windows := window_answers(stored):
        yield _drawing(windows, "answer", "U")
    if cavities := cavity_answers(stored):
        yield _drawing(cavities, "answer-cavities" if windows else "answer", "Nu")

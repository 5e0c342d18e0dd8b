"""The worked example's printed heat flows beside the right ones."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, Drawing, Drawings
from workflows.tables.stored import Stored

PARTS = {
    "Conduction": "Heat conducted across the gap, W",
    "Convection": "Heat convected across the gap, W",
    "Radiation": "Radiation absorbed by the cold pane, W",
    "Total": "Total heat flow, W",
}


def draw(stored: Stored) -> Drawings:
    figure, axes = style.single(5.5, 3.5)
    rows = [stored.claims.rows(quantity=quantity)[0] for quantity in PARTS.values()]
    # The text prints no total. It is the sum of its parts.
    rows[-1] = replace(rows[-1], printed=sum(float(row.printed) for row in rows[:-1]))
    for offset, name, colour in ((-0.2, "printed", COLOURS[1]), (0.2, "computed", COLOURS[0])):
        values = np.array([getattr(row, name) for row in rows], dtype=float)
        axes.bar_label(axes.bar(np.arange(len(rows)) + offset, values, 0.4, color=colour, label=name), fmt="%.1f")
    axes.set_xticks(range(len(PARTS)), list(PARTS))
    axes.set_ylabel("Heat flow, W")
    style.shared_legend(figure)
    yield Drawing("worked-example", "Heat across the gap: as printed, and as computed.", figure)

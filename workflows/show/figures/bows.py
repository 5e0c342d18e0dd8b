"""The error of taking a bowed gap as flat, at its mean width."""

from __future__ import annotations

from itertools import cycle

from workflows.show.figures import style
from workflows.show.figures.style import MARKERS, Drawing, Drawings
from workflows.tables.stored import Stored


def draw(stored: Stored) -> Drawings:
    if not len(bows := stored.bows):
        return
    figure, axes = style.single()
    lines = dict.fromkeys(zip(bows["rayleigh"].tolist(), bows["aspect_ratio"].tolist(), strict=True))
    for (rayleigh, aspect_ratio), marker in zip(lines, cycle(MARKERS)):
        rows = bows.rows(rayleigh=rayleigh, aspect_ratio=aspect_ratio)
        x, y, errors = zip(
            *sorted([(0, 0, 0), *((r.bow, r.error_pct, r.error_uncertainty_pct) for r in rows)]), strict=True
        )
        axes.errorbar(x, y, errors, marker=marker, capsize=2, label=f"Ra {rayleigh:g}, A {aspect_ratio:g}")
        style.name_marks(axes, [r.bow for r in rows], [r.error_pct for r in rows], [r.id for r in rows])
    axes.axhline(0, color="black", linewidth=0.6)
    axes.set(
        xlabel="Bow: width half-way up / width at the ends − 1", ylabel="Error in Nu from taking the mean width, %"
    )
    style.shared_legend(figure, 3)
    caption = "A flat gap's Nu against that of a bowed one with the same mean width: upright, in 2-D, by FiPy."
    yield Drawing("bows", f"{caption} The bars are the numerical uncertainty.", figure, prominent=True)

"""U by every model, and beside the study's own values."""

from __future__ import annotations

from correlations.models import KROL
from workflows.show.figures import style
from workflows.show.figures.style import (
    MARKERS,
    MODEL_COLOURS,
    U_LABEL,
    Drawing,
    plain,
)
from workflows.show.names import names
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import ISO, MODEL_TITLES, Status

MOST_ROWS = 30


def by_model(stored: Stored, ids: list[str]) -> Drawing:
    figure, (left, right) = style.panels(2, 2, (4.4, 0.9 + 0.28 * len(ids)), sharey=True)
    for index, (model, colour) in enumerate(MODEL_COLOURS.items()):
        rows = [row for id_ in ids for row in stored.windows.rows(id=id_, model=model) if row.status == Status.OK]
        places = [ids.index(row.id) + 0.1 * (index - 2) for row in rows]
        errors = [row.u_value_uncertainty or 0 for row in rows]
        style.name_marks(left, [row.u_value for row in rows], places, [row.id for row in rows])
        if rows:
            left.errorbar(
                [row.u_value for row in rows],
                places,
                xerr=errors,
                fmt=MARKERS[index % len(MARKERS)],
                color=colour,
                label=style.MODEL_LABELS[model],
            )
    variants = [row for id_ in ids for row in stored.window_errors.rows(id=id_, model=ISO)]
    compared = [row for row in variants if row.referee and not row.correlation]
    style.tolerance_band(right, stored.manifest.tolerance_pct)
    style.judged_points(right, [ids.index(row.id) for row in compared], compared)
    if others := [row for row in variants if row.referee and row.correlation and row.in_range]:
        x, y = [row.referee_error_pct for row in others], [ids.index(row.id) for row in others]
        right.plot(x, y, "|", color="0.55", markersize=8, label="other gap correlations, in range")
    right.set_xlabel("Error of ISO 15099's gap model in U, %")
    left.set_yticks(range(len(ids)), [plain(names(stored).drawn(id_), 50) for id_ in ids])
    left.set_title(names(stored).shared_conditions(ids))
    left.set(xlabel=U_LABEL, xlim=(0, 1.04 * left.get_xlim()[1]), ylim=(len(ids) - 0.5, -0.5))
    for axes in (left, right):
        axes.grid(color="0.92")
    if not compared:
        right.remove()
    style.shared_legend(figure)
    caption = "U by each model. EN 673 uses its own mild conditions, and Król's model has no radiation across the gaps."
    caption += style.sampled(len(ids), stored.manifest.counts.windows, "windows")
    return Drawing("u-values", caption, figure, prominent=not stored.manifest.counts.simulations)


def beside_references(stored: Stored, rows: list[Row]) -> Drawing:
    """Draw each model's error from the user's own U-values, with their uncertainty as the bar."""
    every = list(dict.fromkeys((row.id, row.source, row.truth) for row in rows))
    cases = every[:MOST_ROWS]
    models = [model for model in MODEL_TITLES if model != KROL.name and any(row.model == model for row in rows)]
    figure, grid = style.panels(
        len(models), 3, (9 / max(len(models), 1.5), 1.1 + 0.3 * len(cases)), sharex=True, sharey=True
    )
    for axes, model in zip(grid, models, strict=True):
        shown = [row for row in rows if row.model == model and (row.id, row.source, row.truth) in cases]
        style.tolerance_band(axes, stored.manifest.tolerance_pct)
        style.judged_points(axes, [cases.index((row.id, row.source, row.truth)) for row in shown], shown)
        axes.set(title=style.MODEL_LABELS[model], xlabel="Error in U, %", ylim=(len(cases) - 0.5, -0.5))
    labels = [plain(f"{names(stored).drawn(id_)} ({source}: {value:g})", 60) for id_, source, value in cases]
    grid[0].set_yticks(range(len(cases)), labels)
    style.shared_legend(figure)
    caption = "Each model against the study's own U-values. The bar is their stated uncertainty."
    caption += style.sampled(len(cases), len(every), "values")
    return Drawing("references", caption, figure, prominent=True)

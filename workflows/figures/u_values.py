"""U by every model, and beside the study's own values."""

from __future__ import annotations

from workflows.figures import style
from workflows.figures.style import (
    COLOURS,
    MARKERS,
    MODEL_COLOURS,
    MODEL_NAMES,
    U_LABEL,
    Drawing,
    column,
    plain,
)
from workflows.tables.columns import Row
from workflows.tables.names import names
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import Status, Verdict

MOST_ROWS = 30


def by_model(stored: Stored, ids: list[str]) -> Drawing:
    figure, (left, right) = style.panels(2, 2, (4.4, 0.9 + 0.28 * len(ids)), sharey=True)
    for index, (model, colour) in enumerate(MODEL_COLOURS.items()):
        rows = [row for row in stored.table("windows", model=model, status=Status.OK) if row["id"] in ids]
        places = [ids.index(row["id"]) + 0.12 * (index - 1.5) for row in rows]
        errors = [row["u_value_uncertainty"] or 0 for row in rows]
        style.name_marks(left, column(rows, "u_value"), places, column(rows, "id"))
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
            style.name_marks(right, [row[key]], [place], [row["id"]])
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
    left.set_yticks(range(len(ids)), [plain(names(stored).case(id_), 50) for id_ in ids])
    left.set(xlabel=U_LABEL, xlim=(0, None), ylim=(len(ids) - 0.5, -0.5))
    for axes in (left, right):
        axes.grid(color="0.92")
    if not compared:
        right.remove()
    style.shared_legend(figure)
    caption = "U by each model. EN 673 uses its own mild conditions, and Król's model has no radiation across the gaps."
    return Drawing("u-values", caption, figure, prominent=not simulated)


def beside_references(stored: Stored, rows: list[Row]) -> Drawing:
    ids = list(dict.fromkeys(column(rows, "id")))[:MOST_ROWS]
    figure, axes = style.single(6.5, 1.5 + 0.45 * len(ids))
    sets = [
        (MODEL_NAMES[model], stored.table("windows", model=model, status=Status.OK), "u_value", "u_value_uncertainty")
        for model in ("iso15099", "cfd")
    ] + [
        (plain(source), [row for row in rows if row["reference"] == source], "reference_value", "reference_uncertainty")
        for source in dict.fromkeys(column(rows, "reference"))
    ]
    for index, (label, found, value, uncertainty) in enumerate(sets):
        if own := [row for row in found if row["id"] in ids]:
            y = [ids.index(row["id"]) + 0.6 * (index + 0.5) / len(sets) - 0.3 for row in own]
            errors = [(row[uncertainty] or 0) + (row.get("model_error_pct") or 0) * row[value] / 100 for row in own]
            colour = (COLOURS[0], "black", *COLOURS[1:])[index % 9]
            axes.errorbar(
                column(own, value), y, xerr=errors, fmt=MARKERS[index % 8], color=colour, capsize=2, label=label
            )
            style.name_marks(axes, column(own, value), y, column(own, "id"))
    axes.set_yticks(range(len(ids)), [plain(names(stored).case(id_), 50) for id_ in ids])
    axes.set(xlabel=U_LABEL, ylim=(len(ids) - 0.5, -0.5))
    style.shared_legend(figure)
    return Drawing(
        "references",
        "The study's own U-values beside the standard and the simulation, with its whole error.",
        figure,
        True,
    )

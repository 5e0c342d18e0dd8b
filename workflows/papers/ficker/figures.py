"""Ficker's shutter: the correlations beside the CFD, and the effect of temperature."""

from __future__ import annotations

from workflows.papers.claims import margin_of
from workflows.show.figures import style
from workflows.show.figures.style import COLOURS, R_LABEL, Drawing, Drawings, plain
from workflows.show.names import names
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import Status


def draw(stored: Stored) -> Drawings:
    rows = [row for row in stored.errors.rows(id="shutter") if row.in_range or row.correlation == "macgregor_emery"]
    rows.sort(key=lambda row: row.nusselt)
    figure, (left, middle, right) = style.panels(3, 3, (3.7, 3.3))
    for place, row in enumerate(rows):
        left.plot(row.nusselt, place, "o" if row.in_range else "X", color=COLOURS[not row.in_range], markersize=6)
    for cfd in stored.cavities.rows(id="shutter", status=Status.OK):
        value, numerical = cfd.nusselt, cfd.nusselt_uncertainty
        for spread, shade, label in (
            (margin_of(cfd) if cfd.model_error_pct is not None else 0, "0.92", "CFD, with its whole margin"),
            (numerical, "0.7", "CFD, numerical uncertainty"),
        ):
            left.axvspan(value - spread, value + spread, color=shade, zorder=0, label=label)
    labels = [
        plain(names(stored).correlation(row.correlation)) + ("" if row.in_range else "\n(his; out of range)")
        for row in rows
    ]
    left.set_yticks(range(len(rows)), labels)
    left.set_xlabel("Convective Nusselt number")
    for series, line in (("shutter alone", "-"), ("both walls", "--")):
        moved = stored.ficker_temperature.rows(series=series)
        for name, colour in (("convective", COLOURS[0]), ("radiant", COLOURS[1])):
            middle.plot(
                [row.cold_c for row in moved],
                [getattr(row, f"h_{name}") for row in moved],
                line,
                color=colour,
                label=f"{name}, moving {series}",
            )
        right.plot(
            [row.cold_c for row in moved],
            [row.resistance for row in moved],
            line,
            color="black",
            label=f"R, moving {series}",
        )
    middle.set(xlabel="Shutter's temperature, °C", ylabel="h, W/(m² K)", ylim=(0, None))
    right.set(xlabel="Shutter's temperature, °C", ylabel=R_LABEL)
    style.shared_legend(figure)
    yield Drawing(
        "ficker", "The shutter's cavity: correlations beside the CFD, and his formulas against temperature.", figure
    )

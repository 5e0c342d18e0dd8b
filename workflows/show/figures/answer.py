"""The figure that shows the answer: each standard's error, with the tolerance as a band and the margin as a bar."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from workflows.judge.verdicts import verdicts as all_verdicts
from workflows.show.figures import style
from workflows.show.figures.style import Drawing, Drawings, plain
from workflows.show.names import names
from workflows.tables.stored import Stored
from workflows.tables.table import Row
from workflows.tables.vocabulary import ISO, STANDARDS

#: More cases than the first are drawn as a cloud, without their names. Of more than the second, a sample is drawn.
MOST_NAMED, MOST_DRAWN = 30, 2000
CAPTION = (
    "A model holds where its whole bar lies in the band, and fails where none of it does. The bar is the referee's"
    " margin. A window's error is that of the gap model, in the standard's own conditions: EN 673 has 15 K over the"
    " gaps."
)

Verdicts = Mapping[str, Sequence[Row]]


def _title(standard: str, rows: Sequence[Row]) -> str:
    return STANDARDS[standard] + (", in its own conditions" if any(row.own_conditions for row in rows) else "")


def _by_name(stored: Stored, verdicts: Verdicts, ids: list[str], symbol: str) -> style.Figure:
    figure, grid = style.panels(len(verdicts), 2, (4.6, 1.0 + 0.25 * len(ids)), sharex=True, sharey=True)
    for axes, (standard, rows) in zip(grid, verdicts.items(), strict=True):
        style.tolerance_band(axes, stored.manifest.tolerance_pct)
        style.judged_points(axes, [ids.index(row.id) for row in rows], rows)
        axes.set(title=_title(standard, rows), xlabel=f"Error in {symbol}, %", ylim=(len(ids) - 0.4, -0.6))
    grid[0].set_yticks(range(len(ids)), [plain(names(stored).drawn(id_), 60) for id_ in ids])
    return figure


def _cloud(stored: Stored, verdicts: Verdicts, symbol: str) -> style.Figure:
    if symbol == "U":
        standard = stored.windows["model"] == ISO
        places = dict(zip(*(stored.windows.cells(name, standard) for name in ("id", "u_value")), strict=True))
    else:
        places = {row.id: max(row.rayleigh, 1e-2) for row in stored.cavities.rows()}
    figure, grid = style.panels(len(verdicts), 2, (4.6, 3.6), sharex=True, sharey=True)
    for axes, (standard, every) in zip(grid, verdicts.items(), strict=True):
        rows = style.spread(every, MOST_DRAWN)
        style.tolerance_band(axes, stored.manifest.tolerance_pct, upright=False)
        style.judged_points(axes, [places[row.id] for row in rows], rows, upright=False)
        style.log_axis(axes, "x", min(places.values()) / 1.1, max(places.values()) * 1.1)
        axes.set_title(_title(standard, rows))
    grid[0].set_ylabel(f"Error in {symbol}, %")
    figure.supxlabel(f"ISO 15099's {style.U_LABEL}" if symbol == "U" else "Rayleigh number on the gap's width")
    return figure


def draw(stored: Stored) -> Drawings:
    name = "answer"
    standards = sorted(STANDARDS, key=lambda standard: standard != stored.manifest.about)
    for symbol in ("U", "Nu"):
        every = all_verdicts(stored).where(quantity=symbol, source=None)
        refereed, total = every.having("referee"), len(set(every["id"]))
        judged = {standard: refereed.rows(model=standard) for standard in standards}
        if verdicts := {standard: rows for standard, rows in judged.items() if rows}:
            ids = list(dict.fromkeys(row.id for rows in verdicts.values() for row in rows))
            figure = (
                _by_name(stored, verdicts, ids, symbol) if len(ids) <= MOST_NAMED else _cloud(stored, verdicts, symbol)
            )
            style.shared_legend(figure)
            yield Drawing(
                name, CAPTION + style.sampled(min(len(ids), MOST_DRAWN), total, "cases"), figure, prominent=True
            )
            name = "answer-cavities"

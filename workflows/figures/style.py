"""The look of every figure, and the marks that several of them share."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from glazing import Array
from workflows.compare.evidence import LIMITED, UNTESTED, VALIDATED
from workflows.tables.columns import Row
from workflows.tables.names import scientific

#: Okabe and Ito's palette, which stays distinct under colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
MARKERS = "osD^vP*X"
MODEL_NAMES = {"iso15099": "ISO 15099", "en673": "EN 673", "krol": "Król's model", "cfd": "CFD"}
MODEL_COLOURS = {"iso15099": COLOURS[0], "en673": COLOURS[2], "krol": COLOURS[1], "cfd": "black"}
EVIDENCE_MARKERS = {VALIDATED: "o", LIMITED: "^", UNTESTED: "s"}
U_LABEL, R_LABEL = "U, W/(m² K)", "R, m² K/W"
_MARKS: WeakKeyDictionary[Axes, list[tuple[float, float, str]]] = WeakKeyDictionary()

matplotlib.rcParams.update(
    {
        "font.size": 9,
        "axes.titlesize": 8.5,
        "figure.labelsize": 10,
        "legend.fontsize": 8,
        "legend.frameon": False,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.prop_cycle": cycler(color=COLOURS),
        "axes.formatter.useoffset": False,
        "lines.linewidth": 1.3,
        "lines.markersize": 4.5,
        "contour.negative_linestyle": "solid",
        "savefig.dpi": 150,
        "pdf.fonttype": 42,
    }
)


class Drawing(NamedTuple):
    name: str
    caption: str
    figure: Figure
    #: False: the report folds it away.
    prominent: bool = False


Drawings = Iterator[Drawing]


def plain(text: str, width: int = 44) -> str:
    """A user's text as a label: never mathematics, never hidden from a legend, never endless."""
    text = text if len(text) <= width else f"{text[: width // 2 - 1]}…{text[-width // 2 :]}"
    return " " * text.startswith("_") + text.replace("$", r"\$")


def wrapped(text: str, width: int) -> str:
    """As `plain`, on up to two lines."""
    return "\n".join(plain(line) for line in textwrap.wrap(text, width, max_lines=2, placeholder="…"))


def name_marks(axes: Axes, x: Sequence[float], y: Sequence[float], ids: Sequence[str]) -> None:
    """In the report, pointing at one of these places names its case."""
    _MARKS.setdefault(axes, []).extend(zip(x, y, ids, strict=True))


def named_marks(figure: Figure) -> list[tuple[float, float, str]]:
    """Once it is laid out: each mark's place in per cent from the top left corner, and its case."""
    found = []
    for axes in figure.axes:
        if marks := _MARKS.get(axes):
            places = (axes.transData - figure.transFigure).transform([mark[:2] for mark in marks])
            found += [(100 * x, 100 - 100 * y, mark[2]) for (x, y), mark in zip(places.tolist(), marks, strict=True)]
    return [mark for mark in found if 0 <= mark[0] <= 100 and 0 <= mark[1] <= 100]


def temperature_levels(low: float, high: float) -> Array:
    return np.asarray(MaxNLocator(24, steps=[1, 2, 5, 10]).tick_values(low, high + 1e-3))


def panels(count: int, columns: int, size: tuple[float, float], **shared: Any) -> tuple[Figure, list[Axes]]:
    """`count` axes, each about `size` inches."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(max(size[0] * columns, 4.5), size[1] * rows + 0.6), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **shared).ravel())
    for spare in range(count, len(axes)):
        axes[spare].remove()
        axes[spare - columns].tick_params(labelbottom=True)
    return figure, axes[:count]


def single(width: float = 6.5, height: float = 4.0) -> tuple[Figure, Axes]:
    figure, (axes,) = panels(1, 1, (width, height - 0.6))
    return figure, axes


def log_axis(axes: Axes, which: str, low: float, high: float) -> None:
    """A logarithmic axis with plain labels, which are also far quicker to draw than typeset ones."""
    axes.set(**{f"{which}scale": "log", f"{which}lim": (low, high)})
    axis, ratio = getattr(axes, f"{which}axis"), high / low

    steps = (
        (1,) if ratio > (30 if low > 50 else 300) else (1, 2, 5) if ratio > 8 or low > 500 else (1, 1.5, 2, 3, 4, 6, 8)
    )
    axis.set_major_locator(LogLocator(subs=steps, numticks=6 if ratio > 1e5 else 12))
    axis.set_major_formatter(FuncFormatter(lambda value, _: scientific(value)))
    axis.set_minor_locator(NullLocator())


def ranged_line(axes: Axes, x: Sequence[float], y: Sequence[float], inside: Sequence[bool], **style: Any) -> None:
    """Solid within the correlation's range, and dashed outside it."""
    axes.plot(x, y, "--", linewidth=0.8, color=style["color"])
    axes.plot(x, np.where(np.array(inside, dtype=bool), y, np.nan), **style)


def cfd_points(
    axes: Axes, rows: Sequence[Row], x: str, y: str, colour: Any = "black", label: str | None = None
) -> None:
    """With error bars. Filled where the CFD is validated, and open where it is not."""
    named = [row for row in rows if "id" in row]
    name_marks(axes, column(named, x), column(named, y), column(named, "id"))
    for evidence, marker in EVIDENCE_MARKERS.items():
        if own := [row for row in rows if row["evidence"] == evidence]:
            axes.errorbar(
                column(own, x),
                column(own, y),
                [row.get(f"{y}_uncertainty") or 0 for row in own],
                fmt=marker,
                color=colour,
                markerfacecolor=colour if evidence == VALIDATED else "white",
                elinewidth=0.8,
                capsize=2,
                zorder=5,
                label=label and f"{label}, {evidence}",
            )


def evidence_handles(rows: Sequence[Row]) -> list[Line2D]:
    return [
        Line2D([], [], marker=marker, linestyle="", color="black", label=f"CFD, {evidence}")
        if evidence == VALIDATED
        else Line2D(
            [], [], marker=marker, linestyle="", color="black", markerfacecolor="white", label=f"CFD, {evidence}"
        )
        for evidence, marker in EVIDENCE_MARKERS.items()
        if any(row.get("evidence") == evidence for row in rows)
    ]


def shared_legend(figure: Figure, columns: int = 4, extra: Sequence[Any] = ()) -> None:
    entries = {
        label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    entries |= {handle.get_label(): handle for handle in extra}
    if entries:
        figure.legend(entries.values(), entries.keys(), loc="outside upper center", ncols=columns)


def spread(rows: Sequence[Row], most: int) -> list[Row]:
    """At most `most` rows, evenly picked."""
    return [
        rows[index] for index in sorted(set(np.linspace(0, len(rows) - 1, min(most, len(rows))).round().astype(int)))
    ]


def column(rows: Sequence[Row], name: str) -> list[Any]:
    return [row[name] for row in rows]

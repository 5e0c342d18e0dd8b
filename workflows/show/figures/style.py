"""The look of every figure, and the marks that several of them share."""

from __future__ import annotations

import io
import math
import textwrap
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager
from itertools import cycle
from typing import Any, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

import matplotlib
import matplotlib.figure
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.lines import Line2D
from matplotlib.rcsetup import cycler
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from cfd import Evidence
from correlations.models import KROL
from glazing import Array
from workflows.show.font import can_draw
from workflows.show.names import scientific
from workflows.tables.table import Row
from workflows.tables.vocabulary import CFD, EN, MODEL_TITLES, Adequacy

#: Okabe and Ito's palette, which stays distinct under colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
MARKERS = "osD^vP*X"
MODEL_COLOURS = dict(zip(MODEL_TITLES, cycle(COLOURS[index] for index in (0, 2, 1, 3, 4, 5, 7)))) | {CFD: "black"}
MODEL_LABELS = MODEL_TITLES | {EN: "EN 673, at its own 15 K", KROL.name: "Król's model, without radiation"}
EVIDENCE_MARKERS = {Evidence.VALIDATED: "o", Evidence.LIMITED: "^", Evidence.UNTESTED: "s"}
#: The marker, its colour and its face. Shape alone tells them apart, too.
ADEQUACY_MARKS = {
    Adequacy.HOLDS: ("o", COLOURS[0], COLOURS[0]),
    Adequacy.FAILS: ("X", COLOURS[1], COLOURS[1]),
    Adequacy.UNDECIDED: ("^", "0.35", "white"),
}
MOST_WITH_ALL_TICKS = 6
BAND_COLOUR = "#DDEEDD"
U_LABEL, R_LABEL = "U, W/(m² K)", "R, m² K/W"
T = TypeVar("T")
_MARKS: WeakKeyDictionary[Axes, list[tuple[float, float, str]]] = WeakKeyDictionary()

_SETTINGS: Any = {
    "font.family": "DejaVu Sans",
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
    # Otherwise every draw measures all of a panel's ticks, to place its title.
    "axes.titley": 1.0,
}


def look() -> AbstractContextManager[None]:
    """Return the context in which figures are made. Outside it, a notebook's own settings stay as they are."""
    return matplotlib.rc_context(_SETTINGS)


class Figure(matplotlib.figure.Figure):
    """A figure that keeps its look when it is saved later, and shows itself in a notebook."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with look():
            super().savefig(*arguments, **options)

    def fix_layout(self) -> None:
        """Lay the figure out once and for all. Most of Matplotlib's time goes on measuring ticks over and over."""
        for axes in self.axes:
            # A spine lies within its own ticks' extent, and an empty label needs no place.
            for spine in axes.spines.values():
                spine.set_in_layout(False)
            for axis in (axes.xaxis, axes.yaxis):
                if not axis.get_label_text():
                    axis.set_label_coords(0.5, 0.5)
        if engine := self.get_layout_engine():
            self.set_dpi(_SETTINGS["savefig.dpi"])
            engine.execute(self)
        with matplotlib.rc_context({"figure.autolayout": False, "figure.constrained_layout.use": False}):
            self.set_layout_engine(None)

    def _repr_png_(self) -> bytes:
        self.savefig(file := io.BytesIO(), format="png", dpi=100)
        return file.getvalue()


class Drawing(NamedTuple):
    name: str
    caption: str
    figure: Figure
    #: False: the report folds it away.
    prominent: bool = False


Drawings = Iterator[Drawing]


def plain(text: str, width: int = 44) -> str:
    """Return a user's text as a label: never mathematics, never hidden from a legend, never endless."""
    if not can_draw(text):
        text = "".join(letter if can_draw(letter) else f"<{ord(letter):X}>" for letter in text)
    text = text if len(text) <= width else f"{text[: width // 2 - 1]}…{text[-width // 2 :]}"
    return (f" {text}" if text.startswith("_") else text).replace("$", r"\$")


def wrapped(text: str, width: int) -> str:
    """Return a user's text as a label on up to two lines."""
    return "\n".join(plain(line) for line in textwrap.wrap(text, width, max_lines=2, placeholder="…"))


def name_marks(axes: Axes, x: Sequence[float], y: Sequence[float], ids: Sequence[str]) -> None:
    """Name the cases at these places, so that pointing at one in the report shows it."""
    _MARKS.setdefault(axes, []).extend(zip(x, y, ids, strict=True))


def named_marks(figure: Figure) -> list[tuple[float, float, str]]:
    """Return each mark of a laid-out figure: its place in per cent from the top left, and its case."""
    named = []
    for axes in figure.axes:
        if marks := _MARKS.get(axes):
            places = (axes.transData - figure.transFigure).transform([mark[:2] for mark in marks])
            named += [(100 * x, 100 - 100 * y, mark[2]) for (x, y), mark in zip(places.tolist(), marks, strict=True)]
    return [mark for mark in named if 0 <= mark[0] <= 100 and 0 <= mark[1] <= 100]


def texts(artist: Artist) -> Iterator[str]:
    """Yield the words of a figure that has been drawn. `findobj` would first make every tick of a hidden axis."""
    if isinstance(artist, Text):
        yield artist.get_text()
    for child in [artist.label, *artist.majorTicks] if isinstance(artist, Axis) else artist.get_children():
        yield from texts(child)


def temperature_levels(low: float, high: float) -> Array:
    return np.asarray(MaxNLocator(24, steps=[1, 2, 5, 10]).tick_values(low, high + 1e-3))


def panels(count: int, columns: int, size: tuple[float, float], **shared: Any) -> tuple[Figure, list[Axes]]:
    """Return a figure with `count` axes, each about `size` inches."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(max(size[0] * columns, 4.5), size[1] * rows + 0.6), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **shared).ravel())
    # Ticks take a third of the time to draw many small panels, so those without labels are left out.
    for index, one in enumerate(axes[:count] if count > MOST_WITH_ALL_TICKS else ()):
        if shared.get("sharex") and index + columns < count:
            one.tick_params(bottom=False)
        if shared.get("sharey") and index % columns:
            one.tick_params(left=False)
    for spare in range(count, len(axes)):
        axes[spare].remove()
        axes[spare - columns].tick_params(labelbottom=True)
    return figure, axes[:count]


def paged(name: str, page: int) -> str:
    """Return a figure's name on this page, counted from 1: fields, fields-2, and so on."""
    return name if page == 1 else f"{name}-{page}"


def single(width: float = 6.5, height: float = 4.0) -> tuple[Figure, Axes]:
    figure, (axes,) = panels(1, 1, (width, height - 0.6))
    return figure, axes


def log_axis(axes: Axes, which: str, low: float, high: float) -> None:
    """Make an axis logarithmic with plain labels, which are far quicker to draw than typeset ones."""
    axes.set(**{f"{which}scale": "log", f"{which}lim": (low, high)})
    axis = getattr(axes, f"{which}axis")
    ratio = high / low

    steps = (
        (1,) if ratio > (60 if low > 50 else 300) else (1, 2, 5) if ratio > 8 or low > 500 else (1, 1.5, 2, 3, 4, 6, 8)
    )
    axis.set_major_locator(LogLocator(subs=steps, numticks=6 if ratio > 1e5 else 12))
    axis.set_major_formatter(FuncFormatter(lambda value, _: scientific(value)))
    axis.set_minor_locator(NullLocator())


def ranged_line(axes: Axes, x: Sequence[float], y: Sequence[float], inside: Sequence[bool], **style: Any) -> None:
    """Draw a correlation's curve: solid within its range, and dashed outside it."""
    axes.plot(x, y, "--", linewidth=0.8, color=style["color"])
    axes.plot(x, np.where(np.array(inside, dtype=bool), y, np.nan), **style)


class Simulated(NamedTuple):
    """A simulated value, as a mark."""

    x: float
    y: float
    uncertainty: float | None
    evidence: Evidence | None
    id: str | None = None


def cfd_points(axes: Axes, points: Sequence[Simulated], colour: Any = "black", label: str | None = None) -> None:
    """Draw simulated values with their numerical error bars: filled where validated, and open where not."""
    named = [point for point in points if point.id]
    name_marks(axes, [p.x for p in named], [p.y for p in named], [p.id or "" for p in named])
    for evidence, marker in EVIDENCE_MARKERS.items():
        if alike := [point for point in points if point.evidence == evidence]:
            axes.errorbar(
                [point.x for point in alike],
                [point.y for point in alike],
                [point.uncertainty or 0 for point in alike],
                fmt=marker,
                color=colour,
                markerfacecolor=colour if evidence == Evidence.VALIDATED else "white",
                elinewidth=0.8,
                capsize=2,
                zorder=5,
                label=label and f"{label}, {evidence}",
            )


def evidence_handles(shown: Collection[Evidence | None]) -> list[Line2D]:
    """Return a legend's entry for each kind of evidence that is shown."""
    return [
        Line2D(
            [],
            [],
            marker=marker,
            linestyle="",
            color="black",
            markerfacecolor="black" if evidence == Evidence.VALIDATED else "white",
            label=f"CFD, {evidence}",
        )
        for evidence, marker in EVIDENCE_MARKERS.items()
        if evidence in shown
    ]


def tolerance_band(axes: Axes, tolerance_pct: float, upright: bool = True) -> None:
    """Shade the errors that are within the tolerance: along x if the band is upright, and else along y."""
    shade, line = (axes.axvspan, axes.axvline) if upright else (axes.axhspan, axes.axhline)
    shade(-tolerance_pct, tolerance_pct, color=BAND_COLOUR, zorder=0, label=f"tolerance, ±{tolerance_pct:g} %")
    line(0, color="black", linewidth=0.6)


def judged_points(axes: Axes, places: Sequence[float], rows: Sequence[Row], upright: bool = True) -> None:
    """Draw each error with its margin as a bar, and its adequacy as the mark. `upright` is as for the band."""
    for adequacy, (marker, colour, face) in ADEQUACY_MARKS.items():
        alike = [(place, row) for place, row in zip(places, rows, strict=True) if row.adequacy == adequacy]
        if not (alike := [(place, row) for place, row in alike if row.referee_error_pct is not None]):
            continue
        along = np.array([place for place, _ in alike])
        errors = np.array([row.referee_error_pct for _, row in alike])
        margins = np.array([row.margin_pct or 0 for _, row in alike])
        is_crowded = len(rows) > 60
        bars = axes.hlines if upright else axes.vlines
        bars(along, errors - margins, errors + margins, colour, linewidth=0.4 if is_crowded else 1, alpha=0.8)
        x, y = (errors, along) if upright else (along, errors)
        size = 2.5 if is_crowded else 5
        axes.plot(x, y, marker, color=colour, markerfacecolor=face, markersize=size, label=adequacy, zorder=4)
        name_marks(axes, x.tolist(), y.tolist(), [row.id for _, row in alike])


def shared_legend(figure: Figure, columns: int = 4, extra: Sequence[Any] = ()) -> None:
    entries = {
        label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    entries |= {handle.get_label(): handle for handle in extra}
    if entries:
        figure.legend(entries.values(), entries.keys(), loc="outside upper center", ncols=columns)


def sampled(shown: int, total: int, noun: str) -> str:
    """Return the sentence with which a caption says what its figure leaves out; empty if that is nothing."""
    return f" It shows {shown:,} of {total:,} {noun}; the tables have them all." if shown < total else ""


def spread(rows: Sequence[T], most: int) -> list[T]:
    """Return at most `most` rows, evenly picked."""
    return [
        rows[index] for index in sorted(set(np.linspace(0, len(rows) - 1, min(most, len(rows))).round().astype(int)))
    ]

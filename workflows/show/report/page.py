"""The HTML report, one file with its figures inside."""

from __future__ import annotations

import base64
from collections.abc import Iterator, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

from workflows.judge.groups import Groups
from workflows.judge.ranges import points_of
from workflows.show.names import correlation_name, names, quantity_words
from workflows.show.report.citing import citable
from workflows.show.report.index import Abstract, render
from workflows.show.topics.topic import Shown, Topic
from workflows.show.topics.verdict import on_standards
from workflows.tables.files import write_text
from workflows.tables.manifest import DescribedCorrelation
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import CFD, EDITIONS, MODEL_TITLES, Adequacy

FIRST_ROWS, MOST_ROWS = 10, 4000


class Saved(NamedTuple):
    """A figure that is in the study's folder."""

    name: str
    caption: str
    prominent: bool
    #: In per cent from the top left corner, with the id of each.
    marks: list[tuple[float, float, str]]


class _Table(NamedTuple):
    name: str
    heading: str
    columns: list[str]
    #: HTML, with every text escaped.
    body: str
    shown: int
    total: int


class _RangeWarning(NamedTuple):
    item: DescribedCorrelation
    title: str
    outside: int
    total: int
    example: str


def _cell(value: Any, digits: int) -> str:
    if isinstance(value, float):
        rounded = float(f"{value:.{digits}g}")
        text = f"{rounded:.0f}" if 1e4 <= abs(value) < 1e6 else f"{rounded:z.5g}"
        return f'<td class="number">{text}</td>'
    if isinstance(value, list):
        return f"<td>{' '.join(f'{number:.5g}' for number in value)}</td>"
    if isinstance(value, bool):
        return f"<td>{str(value).lower()}</td>"
    if isinstance(value, int):
        return f'<td class="number">{value}</td>'
    return f"<td>{escape(value) if isinstance(value, str) else ''}</td>"


def _table(stored: Stored, shown: Shown) -> _Table:
    table = shown.table
    order = np.arange(len(table))
    if "id" in table.kind.columns:
        # Where there is CFD, the windows that have it come first.
        simulated = set(stored.windows.where(model=CFD)["id"])
        order = np.argsort([id_ not in simulated for id_ in table["id"].tolist()], kind="stable")
    wanted = {name: table.cells(name, order[:MOST_ROWS]) for name in shown.columns.split() or table.kind.columns}
    columns = {
        name: [_cell(value, 3 if name.endswith(("_pct", "uncertainty", "seconds")) else 6) for value in values]
        for name, values in wanted.items()
        if any(value is not None for value in values)
    }
    body = "\n".join(f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns.values(), strict=True))
    return _Table(table.kind.name, shown.heading, list(columns), body, min(len(table), MOST_ROWS), len(table))


def _range_warnings(stored: Stored) -> Iterator[_RangeWarning]:
    # Checking the points again is far quicker than reading ranges.csv, which can have a million rows.
    points = points_of(stored.cavities, stored.gaps)
    groups = Groups.of(points)
    for item in stored.manifest.correlations if len(points) else ():
        outside = np.flatnonzero(~item.validity.contains(*groups))
        reasons = item.validity.violations(*(values[outside[:1]] for values in groups))
        example = f"{points['id'][outside[0]]}: {reasons[0]}" if reasons else ""
        yield _RangeWarning(item, correlation_name(item), len(outside), len(points), example)


def _figure(stored: Stored, saved: Saved) -> dict[str, Any]:
    data = base64.b64encode((stored.folder / "figures" / f"{saved.name}.png").read_bytes()).decode()
    ids = list(dict.fromkeys(id_ for *_, id_ in saved.marks))
    places = {id_: index for index, id_ in enumerate(ids)}
    marks = {
        "names": [name if (name := names(stored).case(id_)) == id_ else f"{name} ({id_})" for id_ in ids],
        "marks": [(round(x, 2), round(y, 2), places[id_]) for x, y, id_ in saved.marks],
    }
    return saved._asdict() | {"data": data, "marks": marks if ids else None}


def write_report(stored: Stored, topics: Sequence[Topic], figures: list[Saved]) -> None:
    judged = on_standards(stored)
    shown = [_figure(stored, saved) for saved in figures]
    # A long study leads with the cases that fail, and then with those that are furthest off.
    by_concern = np.lexsort(
        [
            -abs(judged["referee_error_pct"]),
            judged["adequacy"] != Adequacy.FAILS,
            judged["model"] != stored.manifest.about,
        ]
    )
    is_short = len(judged) <= FIRST_ROWS + 4
    in_order = np.argsort(judged["model"] != stored.manifest.about, kind="stable")
    # A paper's report leads with its claims and its own figures, which come first.
    first = [] if stored.manifest.paper else judged.take(in_order if is_short else by_concern[:FIRST_ROWS]).rows()
    lead = (stored.manifest.paper or {}).get("name", "answer")
    # The index shows a paper's, a map's or an edge's own figure before the general one.
    own = [saved.name for saved in figures if saved.name.startswith(("map", "edge")) and not stored.manifest.paper]
    abstract = Abstract.of(stored)._replace(figure=next(iter([*own, *(saved.name for saved in figures)]), ""))
    files = citable(stored).files()
    for name, text in files.items():
        write_text(stored.folder / name, text)
    page = render(
        "report.html",
        study=stored.manifest,
        editions=EDITIONS,
        titles=MODEL_TITLES,
        words=quantity_words,
        names=names(stored),
        abstract=abstract,
        citable=files,
        first_rows=first,
        all_rows=[] if len(first) == len(judged) else judged.take(slice(MOST_ROWS)).rows(),
        leading=[figure for figure in shown if figure["name"].startswith(lead)],
        figures=[figure for figure in shown if not figure["name"].startswith(lead)],
        tables=[_table(stored, one) for topic in topics for one in topic.tables() if len(one.table)],
        correlations=list(_range_warnings(stored)),
    )
    abstract.write(stored.folder)
    write_text(stored.folder / "report.html", page)

"""The HTML report, one file with its figures inside."""

from __future__ import annotations

import base64
from html import escape
from typing import Any, NamedTuple

import pandas as pd

from workflows import papers
from workflows.show.figures.names import correlation_name, names, quantity_words
from workflows.show.report.answer import answer, answer_frame
from workflows.show.report.findings import findings
from workflows.show.report.index import MOST_FINDINGS, Abstract, render
from workflows.tables.files import write_text
from workflows.tables.manifest import DescribedCorrelation
from workflows.tables.row import Row
from workflows.tables.rows import TABLES, EdgeRow, MapRow, RangeRow, WindowRow
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import EDITIONS, STANDARDS, Adequacy, WindowModel

FIRST_ROWS, MOST_ROWS = 10, 4000
#: The tables that the report shows: a heading, and the columns; none means all.
SHOWN = {
    "claims": ("Claims", "quantity printed computed computed_uncertainty tolerance verdict note"),
    "benchmarks": ("Published beside computed", ""),
    "cavities": (
        "Cavities",
        (
            "id rayleigh aspect_ratio prandtl tilt_deg nusselt nusselt_uncertainty nusselt_mid_height nusselt_radiative"
            " regime model evidence model_error_pct status seconds"
        ),
    ),
    "summary": (
        (
            "Correlations against the CFD: in range, in range where it is validated, and out of range where it is"
            " validated"
        ),
        "",
    ),
    "map_regions": ("Correlations by region", ""),
    "fit_scores": ("The fitted correlation, and the interpolation, on points that they did not see", ""),
    "fit_constants": ("Their constants", ""),
    "map_units": ("What the standards' correlations do to U", ""),
    "window_errors": (
        "Errors in U",
        (
            "id model correlation u_value adequacy referee referee_u_value referee_error_pct margin_pct"
            " change_from_iso15099_pct in_range adequacy_reason"
        ),
    ),
    "windows": (
        "Windows",
        (
            "id model u_value u_value_uncertainty u_centre heat_flux indoor_surface_c coldest_c fog_humidity_pct"
            " u_window u_window_uncertainty shgc solar_transmittance visible_transmittance hottest_c dew_point_c fogs"
            " fog_outdoor_c condensation_resistance evidence status outdoor_c indoor_c wind_m_s height_m tilt_deg"
        ),
    ),
    "edges": ("Edges", ""),
    "sun": ("In the sun: ISO 15099 beside the simulation", ""),
    "optics": ("Sun and light, head-on and diffuse", ""),
    "layers": ("The layers as they were read, from outdoors", ""),
    "solvers": ("Every simulation, and how far it is from the one before it in its case", ""),
    "optima": ("Lowest U in each sweep", ""),
    "references": (
        "Against the study's own references",
        "reference id case model adequacy reference_value value uncertainty error_pct margin_pct in_range",
    ),
    "profile_errors": ("Against measured profiles", ""),
    **{name: (kind.heading, "") for name, kind in papers.tables().items() if kind.heading},
}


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
        text = "" if value != value else f"{rounded:.0f}" if 1e4 <= abs(value) < 1e6 else f"{rounded:z.5g}"
        return f'<td class="number">{text}</td>'
    if isinstance(value, list):
        return f"<td>{' '.join(f'{number:.5g}' for number in value)}</td>"
    if isinstance(value, bool):
        return f"<td>{str(value).lower()}</td>"
    if isinstance(value, int):
        return f'<td class="number">{value}</td>'
    return f"<td>{escape(value) if isinstance(value, str) else ''}</td>"


def _table(stored: Stored, kind: type[Row]) -> _Table | None:
    rows = stored.frame(kind)
    heading, wanted = SHOWN[kind.table]
    if kind.table == "summary":
        rows = rows[rows[["cases", "outside_cases", "holds", "fails"]].sum(axis=1) > 0]
    if rows.empty or (kind.table == "solvers" and rows.id.is_unique):
        return None
    if "id" in rows:
        # Where there is CFD, the windows that have it come first.
        simulated = {row.id for row in stored.rows(WindowRow, model=WindowModel.CFD)}
        rows = rows.sort_values("id", key=lambda ids: ~ids.isin(simulated), kind="stable")
    shown = rows[wanted.split() or list(rows.columns)].head(MOST_ROWS).dropna(axis=1, how="all")
    columns = [
        [_cell(value, 3 if name.endswith(("_pct", "uncertainty", "seconds")) else 6) for value in shown[name].tolist()]
        for name in shown.columns
    ]
    body = "\n".join(f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns, strict=True))
    return _Table(kind.table, heading, list(shown.columns), body, len(shown), len(rows))


def _range_warnings(stored: Stored) -> list[_RangeWarning]:
    ranges = stored.frame(RangeRow)
    if ranges.empty:
        return []
    total = ranges.correlation.value_counts()
    outside = ranges[~ranges.in_range]
    counts = outside.correlation.value_counts()
    first = outside.drop_duplicates("correlation")
    examples = dict(zip(first.correlation, first.id + ": " + first.reason, strict=True))
    return [
        _RangeWarning(
            item, correlation_name(item), counts.get(item.name, 0), total.get(item.name, 0), examples.get(item.name, "")
        )
        for item in stored.manifest.correlations
    ]


def _figure(stored: Stored, saved: Saved) -> dict[str, Any]:
    data = base64.b64encode((stored.folder / "figures" / f"{saved.name}.png").read_bytes()).decode()
    ids = list(dict.fromkeys(id_ for *_, id_ in saved.marks))
    places = {id_: index for index, id_ in enumerate(ids)}
    marks = {
        "names": [name if (name := names(stored).case(id_)) == id_ else f"{name} ({id_})" for id_ in ids],
        "marks": [(round(x, 2), round(y, 2), places[id_]) for x, y, id_ in saved.marks],
    }
    return saved._asdict() | {"data": data, "marks": marks if ids else None}


def _records(stored: Stored, rows: pd.DataFrame) -> list[dict[Any, Any]]:
    rows = rows.assign(description=rows.id.map(names(stored).description), standard=rows.standard.map(STANDARDS))
    return rows.astype(object).mask(rows.isna()).replace({float("nan"): None}).to_dict("records")


def write_report(stored: Stored, figures: list[Saved]) -> None:
    judged = answer_frame(stored)
    shown = [_figure(stored, saved) for saved in figures]
    # A long study leads with the cases that fail, and then with those that are furthest off.
    by_concern = judged.assign(fails=judged.adequacy == Adequacy.FAILS, size=judged.error_pct.abs())
    is_short = len(judged) <= FIRST_ROWS + 4
    first = judged if is_short else by_concern.sort_values(["fails", "size"], ascending=False).head(FIRST_ROWS)
    sentences = answer(stored)
    further = findings(stored)
    kinds = TABLES | papers.tables()
    page = render(
        "report.html",
        study=stored.manifest,
        editions=EDITIONS,
        words=quantity_words,
        answer=sentences,
        first_rows=_records(stored, first),
        all_rows=[] if is_short else _records(stored, judged.head(MOST_ROWS)),
        findings=further,
        leading=[figure for figure, saved in zip(shown, figures, strict=True) if saved.name.startswith("answer")],
        figures=[figure for figure, saved in zip(shown, figures, strict=True) if not saved.name.startswith("answer")],
        tables=[table for name in SHOWN if (table := _table(stored, kinds[name]))],
        correlations=_range_warnings(stored),
    )
    # The index shows a paper's, a map's or an edge's own figure before the general one.
    is_special = bool(stored.manifest.paper or len(stored.frame(MapRow)) or len(stored.frame(EdgeRow)))
    main = next((saved.name for saved in figures if not (is_special and saved.name.startswith("answer"))), "")
    Abstract(stored.manifest.title, sentences, main, further[:MOST_FINDINGS]).write(stored.folder)
    write_text(stored.folder / "report.html", page)

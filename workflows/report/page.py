"""The HTML report, one file with its figures inside, and the index of a results folder."""

from __future__ import annotations

import base64
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

import jinja2

from glazing import InputError
from workflows import papers
from workflows.report.answer import answer, answer_table
from workflows.report.findings import findings
from workflows.tables.files import RESULTS, write_if_changed, write_text
from workflows.tables.names import correlation_name, names, quantity_words
from workflows.tables.stored import MANIFEST, Stored

FIRST_ROWS, MOST_ROWS = 10, 4000
#: Holds the name of the figure that stands for the study.
MAIN_FIGURE = "figures/.main"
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
            "id model correlation u_value cfd_u_value cfd_uncertainty error_pct error_centre_pct"
            " change_from_iso15099_pct in_range verdict"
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
        "reference id model reference_value value uncertainty error_pct in_range",
    ),
    "profile_errors": ("Against measured profiles", ""),
    **{name: (heading, "") for name, heading in papers.tables().items() if heading},
}


class Saved(NamedTuple):
    """A figure that is in the study's folder."""

    name: str
    caption: str
    prominent: bool
    #: In per cent from the top left corner, with the id of each.
    marks: list[tuple[float, float, str]]


def _shown(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e6 else f"{value:.5g}"
    if isinstance(value, list):
        return " ".join(map(_shown, value))
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _render(template: str, **values: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.filters |= {"shown": _shown, "words": quantity_words}
    return environment.get_template(template).render(values)


def _table(stored: Stored, name: str) -> dict[str, Any] | None:
    rows, (heading, wanted) = stored.table(name), SHOWN[name]
    if name == "summary":
        rows = [row for row in rows if row["cases"] or row["outside_cases"]]
    if name == "solvers" and len({row["id"] for row in rows}) == len(rows):
        return None
    # Where there is CFD, the windows that have it come first.
    simulated = {row["id"] for row in stored.table("windows", model="cfd")}
    shown = sorted(
        rows, key=lambda row: (row.get("id") not in simulated, name == "window_errors" and bool(row["correlation"]))
    )[:MOST_ROWS]
    if not shown:
        return None
    columns = [key for key in wanted.split() or rows[0] if any(row.get(key) is not None for row in shown)]
    shown = [
        {
            key: float(f"{v:.3g}") if isinstance(v, float) and key.endswith(("_pct", "uncertainty", "seconds")) else v
            for key, v in row.items()
        }
        for row in shown
    ]
    return {"name": name, "heading": heading, "columns": columns, "rows": shown, "total": len(rows)}


def _range_warnings(stored: Stored) -> list[dict[str, Any]]:
    total, outside, example = Counter[str](), Counter[str](), dict[str, str]()
    for row in stored.table("ranges"):
        total[row["correlation"]] += 1
        if not row["in_range"]:
            outside[row["correlation"]] += 1
            example.setdefault(row["correlation"], f"{row['id']}: {row['reason']}")
    return [
        item
        | {
            "title": correlation_name(item),
            "outside": outside[item["name"]],
            "total": total[item["name"]],
            "example": example.get(item["name"], ""),
        }
        for item in stored.manifest["correlations"]
        if total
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


def write_report(stored: Stored, figures: list[Saved]) -> None:
    rows, shown = answer_table(stored), [_figure(stored, saved) for saved in figures]
    # A long study leads with the cases that are furthest off.
    first = (
        rows
        if len(rows) <= FIRST_ROWS + 4
        else sorted(rows, key=lambda row: -abs(row.get("error_pct", 0)))[:FIRST_ROWS]
    )
    page = _render(
        "report.html",
        study={"passed_over": []} | stored.manifest,
        answer=answer(stored),
        first_rows=first,
        all_rows=rows[:MOST_ROWS] if first is not rows else [],
        findings=findings(stored),
        leading=[figure for figure in shown if figure["name"].startswith("answer")],
        figures=[figure for figure in shown if not figure["name"].startswith("answer")],
        tables=[table for name in SHOWN if (table := _table(stored, name))],
        correlations=_range_warnings(stored),
    )
    # The index shows a paper's, a map's or an edge's own figure before the general one.
    own = bool(stored.manifest["paper"] or stored.table("map") or stored.table("edges"))
    main = [saved.name for saved in figures if not (own and saved.name.startswith("answer"))]
    write_text(stored.folder / MAIN_FIGURE, "".join(main[:1]))
    write_text(stored.folder / "report.html", page)


def write_index() -> Path:
    """List every study in `results/` that has a report."""
    studies = []
    for manifest in sorted(RESULTS.glob(f"*/{MANIFEST}")):
        try:
            if (manifest.parent / "report.html").is_file():
                stored = Stored(manifest.parent)
                main = "".join(path.read_text() for path in manifest.parent.glob(MAIN_FIGURE))
                studies.append(
                    stored.manifest | {"folder": manifest.parent.name, "answer": answer(stored), "main": main}
                )
        except (InputError, OSError):
            continue  # a study that is half-way through a rerun is listed once that ends
    write_if_changed(RESULTS / "index.html", _render("index.html", studies=studies))
    return RESULTS / "index.html"

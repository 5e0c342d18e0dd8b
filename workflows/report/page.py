"""The HTML report, one file with its figures inside, and the index of a results folder."""

from __future__ import annotations

import base64
from collections import Counter
from pathlib import Path
from typing import Any

import jinja2

from glazing import InputError
from workflows import papers
from workflows.report.findings import findings
from workflows.tables.files import RESULTS, write_if_changed, write_text
from workflows.tables.stored import MANIFEST, Stored

MOST_ROWS = 300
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
            " evidence status outdoor_c indoor_c wind_m_s height_m tilt_deg"
        ),
    ),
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


def _shown(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 1e4 <= abs(value) < 1e6 else f"{value:.5g}"
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _render(template: str, **values: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.filters["shown"] = _shown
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
            "outside": outside[item["name"]],
            "total": total[item["name"]],
            "example": example.get(item["name"], ""),
        }
        for item in stored.manifest["correlations"]
        if total
    ]


def write_report(stored: Stored, captions: dict[str, str]) -> None:
    figures = [
        {
            "name": name,
            "caption": caption,
            "data": base64.b64encode((stored.folder / "figures" / f"{name}.png").read_bytes()).decode(),
        }
        for name, caption in captions.items()
    ]
    page = _render(
        "report.html",
        study={"passed_over": []} | stored.manifest,
        findings=findings(stored),
        figures=figures,
        tables=[table for name in SHOWN if (table := _table(stored, name))],
        correlations=_range_warnings(stored),
    )
    write_text(stored.folder / "report.html", page)


def write_index() -> Path:
    """List every study in `results/` that has a report."""
    studies = []
    for manifest in sorted(RESULTS.glob(f"*/{MANIFEST}")):
        try:
            if (manifest.parent / "report.html").is_file():
                stored = Stored(manifest.parent)
                studies.append(stored.manifest | {"folder": manifest.parent.name, "findings": findings(stored)[:3]})
        except (InputError, OSError):
            continue  # a study that is half-way through a rerun is listed once that ends
    write_if_changed(RESULTS / "index.html", _render("index.html", studies=studies))
    return RESULTS / "index.html"

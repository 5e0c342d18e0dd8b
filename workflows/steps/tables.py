"""From a study and its CFD results to the study's folder: tables, fields and the manifest."""

from __future__ import annotations

import json
import platform
import shutil
from collections.abc import Mapping
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cfd import CavityResult, Fields, SectionResult
from correlations import Correlation
from workflows import papers
from workflows.compare import cavities, edges, layers, optima, ranges, references, solvers, sun, windows
from workflows.inputs.extras import load_catalogue
from workflows.inputs.model import Study
from workflows.jobs.execution import read_result
from workflows.jobs.keys import result_path, snapshot_path
from workflows.jobs.staging import Plan
from workflows.map.tables import map_tables
from workflows.tables.columns import ALWAYS_WRITTEN, COLUMNS, Row, Tables
from workflows.tables.csv_files import write_columns, write_table
from workflows.tables.files import file_stem, replacing, write_text
from workflows.tables.stored import FORMAT_VERSION, MANIFEST
from workflows.tables.vocabulary import Status

Results = Mapping[str, CavityResult | SectionResult]
#: So many windows have their edge's profiles kept, and so many its drawing.
MOST_EDGES, MOST_EDGE_DRAWINGS = 200, 8
PACKAGES = ("panebench", "fipy", "numpy", "scipy", "numba", "snakemake")


def _cavity_tables(study: Study, results: Results, catalogue: Mapping[str, Correlation]) -> Tables:
    solved = {id_: result for id_, result in results.items() if isinstance(result, CavityResult)}
    rows = [cavities.cavity_row(case, solved.get(case.id)) for case in study.cavities]
    errors = cavities.error_rows(rows, catalogue)
    return {
        "cavities": rows,
        "errors": errors,
        "summary": cavities.summary_rows(rows, errors, catalogue),
        "benchmarks": cavities.benchmark_rows(study.cavities, rows),
        "curves": cavities.curve_rows(rows, catalogue),
    }


def _section(results: Results, id_: str) -> SectionResult | None:
    return result if isinstance(result := results.get(id_), SectionResult) else None


def _window_tables(study: Study, results: Results, catalogue: Mapping[str, Correlation]) -> Tables:
    rows, gaps = windows.one_dimensional_rows(study.windows, catalogue)
    for case in study.windows:
        if result := _section(results, case.id):
            row, own_gaps = windows.cfd_rows(case, result)
            rows.append(row)
            gaps += own_gaps
    special: dict[str, list[Row]] = {
        case.id: [] for case in study.windows if case.window.has_edges or case.window.solar
    }
    for row in (row for row in rows if row["id"] in special):
        special[row["id"]].append(row)
    edge_rows, sun_rows = [], []
    for case in (case for case in study.windows if case.id in special):
        own, section = special[case.id], _section(results, case.id)
        edge_rows += edges.add_edges(case, own, section) if case.window.has_edges else []
        sun_rows += sun.sun_rows(case, own[0], own[-1], section) if section else []
    variants = [
        row | {"correlation": name}
        for name in study.gap_correlations
        for row in windows.model_rows(study.windows, "iso15099", catalogue[name])[0]
    ]
    order = {case.id: index for index, case in enumerate(study.windows)}
    sweeps = optima.sweep_rows(study.windows, rows)
    tables = {"windows": rows, "gaps": gaps, "window_errors": windows.error_rows(study.windows, rows, variants)}
    return {name: sorted(table, key=lambda row: order[row["id"]]) for name, table in tables.items()} | {
        "optics": sun.optics_rows(study.windows),
        "edges": edge_rows,
        "sun": sun_rows,
        "layers": [row for case in study.windows for row in layers.layer_rows(case)],
        "sweeps": sweeps,
        "optima": optima.optimum_rows(sweeps),
    }


def build_tables(study: Study, results: Results, catalogue: Mapping[str, Correlation]) -> Tables:
    tables = _cavity_tables(study, results, catalogue) | _window_tables(study, results, catalogue)
    tables["references"] = references.reference_rows(study.references, tables["cavities"], tables["windows"], catalogue)
    tables["solvers"] = [row for id_, result in results.items() for row in solvers.solver_rows(id_, result)]
    if study.map:
        tables |= map_tables(tables, catalogue)
    if study.paper:
        tables |= papers.read_inputs(study.paper).audit(tables)
    return tables


def _details(result: CavityResult | SectionResult) -> dict[str, Any]:
    profile = result.local_nusselt if isinstance(result, CavityResult) else result.indoor_surface
    return {
        "grids": [asdict(grid) for grid in result.grids],
        "heights": [round(value, 6) for value in result.heights],
        "local_nusselt" if isinstance(result, CavityResult) else "indoor_surface_k": [
            round(value, 5) for value in profile
        ],
    }


def _copy_fields(plan: Plan, folder: Path, details: dict[str, dict[str, Any]]) -> None:
    manifest = folder / "fields" / ".written"
    for name in manifest.read_text().split() if manifest.is_file() else []:
        (folder / "fields" / Path(name).name).unlink(missing_ok=True)
    names = []
    for id_, key in plan.keys.items():
        fields, copy = result_path(key).with_suffix(".vtu"), Path("fields") / f"{file_stem(id_)}.vtu"
        # A file stem has no plus sign, so no id can take a snapshot's name.
        for kind, source, target in (
            ("fields", fields, copy),
            ("snapshot", snapshot_path(fields), copy.with_stem(f"{copy.stem}+3d")),
        ):
            if plan.study.fields and source.is_file():
                names.append(target.name)
                details[id_][kind] = target.as_posix()
                with replacing(folder / target) as temporary:
                    shutil.copyfile(source, temporary)
    if names:
        write_text(manifest, "\n".join(names))


def write_results(plan: Plan, folder: Path) -> None:
    study, catalogue = plan.study, load_catalogue(plan.study.correlation_files, plan.study.encoding)
    results = {id_: read_result(result_path(key)) for id_, key in plan.keys.items()}
    tables = build_tables(study, results, catalogue)
    details = {id_: _details(result) for id_, result in results.items()}
    for index, window in enumerate(study.windows):
        if window.id in details or index < 1000:
            solids, gaps = window.window.solids, window.window.gaps
            details.setdefault(window.id, {}).update(
                thicknesses=[solid.thickness for solid in solids],
                widths=[gap.width for gap in gaps],
                traits=layers.traits(window.window),
            )
    framed = sorted((case for case in study.windows if case.window.has_edges), key=lambda case: case.id not in results)
    for index, window in enumerate(framed[:MOST_EDGES]):
        own = edges.edge_details(window.window, _section(results, window.id), index < MOST_EDGE_DRAWINGS)
        details.setdefault(window.id, {})["edges"] = own
    for case in study.cavities:
        if case.profiles is not None and case.id in results and results[case.id].status == Status.OK:
            found = references.profile_rows(case, Fields.read_vtu(result_path(plan.keys[case.id]).with_suffix(".vtu")))
            for name, rows in zip(("profiles", "profile_errors"), found, strict=True):
                tables.setdefault(name, []).extend(rows)
    _copy_fields(plan, folder, details)

    # A rerun removes the tables that no longer apply.
    every = list(dict.fromkeys([*COLUMNS, *papers.tables(), *tables]))
    written = [name for name in every if name in ALWAYS_WRITTEN or tables.get(name)]
    for name in every:
        if name == "ranges":
            points = tables["cavities"] + ranges.gap_points(tables["gaps"])
            write_columns(folder / "ranges.csv", ranges.range_columns(points, catalogue))
        elif name in written:
            write_table(folder / f"{name}.csv", tables.get(name, []))
        else:
            (folder / f"{name}.csv").unlink(missing_ok=True)
    manifest = {
        "format_version": FORMAT_VERSION,
        **{
            key: getattr(study, key)
            for key in ("name", "title", "resolution", "paper", "assumptions", "passed_over", "text", "files")
        },
        "versions": {"python": platform.python_version()} | {name: version(name) for name in PACKAGES},
        "solver": plan.solver,
        "tables": written,
        "counts": {"cavities": len(study.cavities), "windows": len(study.windows), "simulations": len(results)},
        "problems": [
            {key: row.get(key) for key in ("id", "model", "status", "reason")}
            for row in tables["cavities"] + tables["windows"]
            if row["status"] in Status.PROBLEMS
        ],
        "correlations": ranges.describe_catalogue(catalogue),
        "cases": details,
    }
    write_text(folder / MANIFEST, json.dumps(manifest, allow_nan=False))

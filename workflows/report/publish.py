"""Draw a study's figures and write its report, from its stored results alone."""

from __future__ import annotations

import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from workflows import papers
from workflows.compare import ranges as range_tables
from workflows.figures import comparison, maps, ranges, resolved, solutions, windows
from workflows.figures.style import Drawing, Drawings
from workflows.inputs.model import Study
from workflows.report.page import write_report
from workflows.tables.csv_files import write_columns
from workflows.tables.files import replacing
from workflows.tables.stored import Stored


def save(drawing: Drawing, folder: Path) -> None:
    for kind, metadata in (("png", None), ("pdf", {"CreationDate": None})):
        with replacing(folder / "figures" / f"{drawing.name}.{kind}") as temporary, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            drawing.figure.savefig(temporary, format=kind, metadata=metadata)
        # The layout takes most of the time, and is the same for both.
        drawing.figure.set_layout_engine("none")


def drawings(stored: Stored) -> Drawings:
    if paper := stored.manifest["paper"]:
        yield from papers.module(paper["name"], "figures").draw(stored)
    for module in (maps, windows, comparison, resolved, solutions):
        yield from module.draw(stored)
    if points := stored.table("cavities") + range_tables.gap_points(stored.table("gaps")):
        yield ranges.draw(points, stored.manifest["correlations"])


def _save_share(folder: Path, worker: int, workers: int) -> dict[str, str]:
    """Returns every figure's caption. Each worker builds them all: saving is the slow part, and they do not pickle."""
    captions = {}
    for index, drawing in enumerate(drawings(Stored(folder))):
        if index % workers == worker:
            save(drawing, folder)
        captions[drawing.name] = drawing.caption
    return captions


def publish(folder: Path, workers: int = 1) -> None:
    stored = Stored(folder)
    (folder / "figures").mkdir(exist_ok=True)
    with ProcessPoolExecutor(max(workers - 1, 1)) as pool:
        helpers = [pool.submit(_save_share, folder, worker, workers) for worker in range(1, workers)]
        captions = _save_share(folder, 0, workers)
        for helper in helpers:
            helper.result()
    write_report(stored, captions)


def publish_ranges(study: Study, folder: Path) -> None:
    from workflows.inputs.extras import load_catalogue

    catalogue, points = load_catalogue(study.correlation_files, study.encoding), range_tables.study_points(study)
    write_columns(folder / "ranges.csv", range_tables.range_columns(points, catalogue))
    if points:
        save(ranges.draw(points, range_tables.describe_catalogue(catalogue)), folder)

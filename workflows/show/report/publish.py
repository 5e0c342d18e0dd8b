"""Draw a study's figures and write its report, from its stored results alone."""

from __future__ import annotations

import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

from matplotlib.text import Text

from workflows import papers
from workflows.judge import ranges as range_tables
from workflows.run.plans import DRAWN, drawing_digest
from workflows.show.figures import answer, comparison, edges, maps, ranges, resolved, solutions, sweeps, windows
from workflows.show.figures.names import names
from workflows.show.figures.style import Drawing, Drawings, look, named_marks
from workflows.show.report.page import Saved, write_report
from workflows.study.cases import Study
from workflows.tables.csv_files import write_columns
from workflows.tables.files import replacing, write_text
from workflows.tables.manifest import DescribedCorrelation
from workflows.tables.stored import Stored


@cache
def _embed_glyphs_only() -> None:
    """Keep fontTools from trimming a font's layout rules for each PDF, which has every glyph placed already."""
    from fontTools.subset import Options

    # Matplotlib has no option for this. If the list ever goes, only the time is lost.
    getattr(Options, "_drop_tables_default", []).extend(["GDEF", "GPOS", "GSUB", "MATH", "kern"])


def save(drawing: Drawing, folder: Path) -> None:
    options: dict[str, Any] = {
        "png": {"pil_kwargs": {"compress_level": 3}},
        "pdf": {"metadata": {"CreationDate": None}},
    }
    _embed_glyphs_only()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        drawing.figure.fix_layout()
        for kind in options:
            with replacing(folder / "figures" / f"{drawing.name}.{kind}") as temporary:
                drawing.figure.savefig(temporary, format=kind, **options[kind])


def drawings(stored: Stored) -> Drawings:
    yield from answer.draw(stored)
    if paper := stored.manifest.paper:
        yield from (one._replace(prominent=True) for one in papers.module(paper["name"], "figures").draw(stored))
    for module in (maps, edges, windows, sweeps, comparison, resolved, solutions):
        yield from module.draw(stored)
    if points := range_tables.table_points(stored):
        yield ranges.draw(points, stored.manifest.correlations)


def _save_share(folder: Path, worker: int, workers: int) -> dict[int, Saved]:
    """Save one worker's share of the figures. Each builds them all, since figures do not pickle."""
    stored = Stored(folder)
    saved = {}
    with look():
        for index, drawing in enumerate(drawings(stored)):
            if index % workers == worker:
                save(drawing, folder)
                key = names(stored).key(" ".join(text.get_text() for text in drawing.figure.findobj(Text)))
                saved[index] = Saved(
                    drawing.name, drawing.caption + key, drawing.prominent, named_marks(drawing.figure)
                )
    return saved


def publish(folder: Path, workers: int = 1) -> None:
    stored = Stored(folder)
    (folder / "figures").mkdir(exist_ok=True)
    with ProcessPoolExecutor(max(workers - 1, 1)) as pool:
        helpers = [pool.submit(_save_share, folder, worker, workers) for worker in range(1, workers)]
        saved = _save_share(folder, 0, workers)
        for helper in helpers:
            saved |= helper.result()
    write_report(stored, [saved[index] for index in sorted(saved)])
    write_text(folder / DRAWN, drawing_digest(stored.manifest.digest))


def publish_ranges(study: Study, folder: Path) -> None:
    from workflows.study.extras import load_catalogue

    catalogue = load_catalogue(study.correlation_files, study.encoding)
    points = range_tables.study_points(study)
    write_columns(folder / "ranges.csv", range_tables.range_columns(points, catalogue))
    if points:
        with look():
            save(ranges.draw(points, [DescribedCorrelation.of(item) for item in catalogue.values()]), folder)

"""Draw a study's figures and write its report, from its stored results alone."""

from __future__ import annotations

import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

from workflows.judge.ranges import range_table, study_points
from workflows.judge.verdicts import open_results
from workflows.papers.topic import all_topics, drawings
from workflows.run.plans import StudyPlan
from workflows.show.figures import ranges
from workflows.show.figures.style import Drawing, look, named_marks, texts
from workflows.show.names import names
from workflows.show.report.page import Saved, write_report
from workflows.study.extras import load_catalogue
from workflows.tables.csv_files import write_table
from workflows.tables.files import replacing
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


def _save_share(source: Stored | Path, worker: int, workers: int) -> dict[int, Saved]:
    """Save one worker's share of the figures. Each builds them all, since figures do not pickle."""
    stored = open_results(source) if isinstance(source, Path) else source
    saved = {}
    with look():
        for index, drawing in enumerate(drawings(stored)):
            if index % workers == worker:
                save(drawing, stored.folder)
                key = names(stored).key(" ".join(texts(drawing.figure)))
                saved[index] = Saved(
                    drawing.name, drawing.caption + key, drawing.prominent, named_marks(drawing.figure)
                )
    return saved


def publish(folder: Path, workers: int = 1) -> None:
    stored = open_results(folder)
    with ProcessPoolExecutor(max(workers - 1, 1)) as pool:
        helpers = [pool.submit(_save_share, folder, worker, workers) for worker in range(1, workers)]
        saved = _save_share(stored, 0, workers)
        for helper in helpers:
            saved |= helper.result()
    write_report(stored, all_topics(stored), [saved[index] for index in sorted(saved)])


def publish_ranges(stored_plan: Path) -> None:
    plan, layout = StudyPlan.read(stored_plan)
    study, folder = plan.study, layout.root / plan.study.name
    catalogue = load_catalogue(study.correlation_files, study.encoding)
    write_table(folder / "ranges.csv", range_table(points := study_points(study), catalogue))
    if len(points):
        with look():
            save(ranges.chart(points, [DescribedCorrelation.of(item) for item in catalogue.values()]), folder)

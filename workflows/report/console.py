"""Text for the terminal."""

from __future__ import annotations

import re
import sys
import textwrap
from collections.abc import Sequence
from typing import Any

from workflows.report.units import SI, Units
from workflows.tables.files import RESULTS
from workflows.tables.stored import Stored

MOST_LISTED = 20


def safe(text: str) -> str:
    """A user's text cannot steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)


def number(value: Any, form: str = ".4g") -> str:
    return "-" if value is None else format(value, form)


def duration(seconds: float) -> str:
    return f"{seconds / 60:.0f} min" if seconds > 90 else f"{seconds:.0f} s"


def is_news(sentence: str, before: str) -> bool:
    """False if only its numbers have changed."""
    return re.sub(r"\d+", "", sentence) != re.sub(r"\d+", "", before)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, cells)) for cells in zip(header, *rows, strict=True)]
    for cells in (header, *rows):
        print(safe("  " + "  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True)).rstrip()))


def conclude_run(names: Sequence[str], units: Units = SI) -> int:
    """Write the index and print each study's summary. Returns the number of cases that failed or did not converge."""
    from workflows.report.answer import answer, count
    from workflows.report.findings import findings
    from workflows.report.page import write_index

    problems = []
    for name in names:
        stored = Stored(RESULTS / name)
        report = RESULTS / name / "report.html"
        # Snakemake's --until can stop a run short of the report.
        print(f"\n{name}: {report if report.is_file() else report.parent}")
        for sentence in [*answer(stored, units), *findings(stored, units)[:2]] if report.is_file() else []:
            print(textwrap.fill(safe(sentence), 110, initial_indent="  - ", subsequent_indent="    "))
        passed_over = stored.manifest.get("passed_over", [])
        for reason in passed_over[:MOST_LISTED]:
            print(f"  Passed over: {safe(reason)}")
        if passed_over[MOST_LISTED:]:
            print(f"  The report lists {len(passed_over) - MOST_LISTED} more.")
        problems += [f"{name}, {row['id']}: {row['status']}: {row['reason']}" for row in stored.manifest["problems"]]
    print(f"\nAll reports: {write_index()}", flush=True)
    if problems:
        print(
            f"\n{count(len(problems), 'case')} failed or did not converge:",
            *map(safe, problems[:MOST_LISTED]),
            sep="\n  ",
            file=sys.stderr,
        )
    return len(problems)

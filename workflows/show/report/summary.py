"""What the terminal says at the end of a run."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from pathlib import Path

from workflows.show.console import count, safe, say
from workflows.show.report.index import Abstract, write_index
from workflows.show.units import SI, Units
from workflows.tables.manifest import Manifest

MOST_LISTED = 20


def conclude_run(root: Path, names: Sequence[str], units: Units = SI) -> int:
    """Write the index and print each study's answer. Returns the number of cases that failed or did not converge."""
    problems = []
    for name in names:
        manifest = Manifest.read(root / name)
        report = root / name / "report.html"
        # Snakemake's --until can stop a run short of the report.
        print(f"\n{name}: {report if report.is_file() else report.parent}")
        if report.is_file():
            abstract = Abstract.read(root / name, units)
            for sentence in [*abstract.answer, *abstract.findings]:
                print(textwrap.fill(safe(sentence), 110, initial_indent="  - ", subsequent_indent="    "))
        passed_over = manifest.passed_over
        for reason in passed_over[:MOST_LISTED]:
            print(f"  Skipped: {safe(reason)}")
        if passed_over[MOST_LISTED:]:
            print(f"  The report lists {len(passed_over) - MOST_LISTED} more.")
        problems += [f"{name}, {row.id}: {row.status}: {row.reason}" for row in manifest.problems]
    print(f"\nAll reports: {write_index(root)}", flush=True)
    if problems:
        say("\n  ".join([f"\n{count(len(problems), 'case')} failed or did not converge:", *problems[:MOST_LISTED]]))
    return len(problems)

"""Remove a study's results once their inputs have changed. Files that a user put beside them stay."""

import json
import shutil
from contextlib import suppress
from pathlib import Path

from workflows.tables.files import CASE_FILES, CITABLE_FILES, MANIFEST


def clear_results(folder: Path) -> None:
    names = [MANIFEST, "report.html", "fit_constants.csv", "fit_scores.csv", *CITABLE_FILES]
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        manifest = json.loads((folder / MANIFEST).read_bytes())
        names += [Path(f"{name}.csv").name for name in manifest["tables"]]
        for case in manifest["cases"].values():
            names += [f"{place}/{Path(case[kind]).name}" for kind, place in CASE_FILES.items() if kind in case]
    for name in names:
        (folder / name).unlink(missing_ok=True)
    shutil.rmtree(folder / "figures", ignore_errors=True)

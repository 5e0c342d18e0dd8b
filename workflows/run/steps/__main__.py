"""What the rules run: `python -m workflows.run.steps STEP PATH [ARGUMENT...]`. Each step imports only what it needs."""

import os
import pickle
import sys
from pathlib import Path
from typing import Any

from workflows.run.layout import Layout
from workflows.run.process import prepare_process
from workflows.run.steps.clearing import clear_results
from workflows.tables.files import write_text


def simulate(output: Path) -> None:
    from workflows.run.execution import run

    layout = Layout.around(output)
    jobs = pickle.loads(layout.task(output.stem).read_bytes()).jobs.values()
    # If none is missing, the user has forced this batch.
    for job in [job for job in jobs if not layout.result(job.key).is_file()] or jobs:
        run(job, layout)
    if len(jobs) > 1:
        write_text(output, "")


def adopt_plan(token: Path) -> None:
    """Make this plan the study's: remove the others, and all that was made from one."""
    layout, study = Layout.around(token), token.parent.name
    for other in (*token.parent.glob("*"), *layout.plan(study, "").parent.glob("*")):
        if other.stem != token.name:
            other.unlink(missing_ok=True)
    clear_results(layout.root / study)
    os.utime(layout.request(study, token.name), (0, 0))
    write_text(token, "")


def fit(folder: Path) -> None:
    from workflows.judge.map.fitting import fit_tables
    from workflows.tables.csv_files import read_table, write_table
    from workflows.tables.kinds import FIT_TABLES, MAP

    tables = fit_tables(read_table(folder / "map.csv", MAP).rows())
    for kind in FIT_TABLES:
        write_table(folder / f"{kind.name}.csv", getattr(tables, kind.name))


def main(step: str, path: Path, arguments: list[str]) -> None:
    if step == "cfd":
        simulate(path)
    elif step == "plan":
        adopt_plan(path)
    elif step == "fit":
        fit(path.parent)
    elif step in ("draw", "ranges"):
        from workflows.run.steps import drawing

        drawing.publish(path, workers=int(arguments[0])) if step == "draw" else drawing.publish_ranges(path)
    else:
        from workflows.run.steps import results

        steps: dict[str, Any] = {
            "tables": results.write_results,
            "fields": results.restore_fields,
            "paper-table": results.paper_table,
        }
        steps[step](path, *arguments)


if __name__ == "__main__":
    prepare_process()
    try:
        main(sys.argv[1], Path(sys.argv[2]), sys.argv[3:])
    except ValueError as error:
        from glazing import InputError

        if not isinstance(error, InputError):
            raise
        sys.exit(f"panebench: {error}")

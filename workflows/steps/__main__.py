"""What the rules run: `python -m workflows.steps STEP ARGUMENT...`. Each step imports only what it needs."""

import sys
from pathlib import Path

from glazing import InputError
from workflows.cli import calm_garbage_collector


def main(step: str, arguments: list[str]) -> None:
    paths = [Path(argument) for argument in arguments]
    if step == "cfd":
        from workflows.jobs.execution import run
        from workflows.jobs.keys import result_path
        from workflows.jobs.staging import read_job

        for path in paths:
            run(read_job(path), result_path(path.stem))
    elif step == "tables":
        from workflows.jobs.staging import read_plan
        from workflows.steps.tables import write_results

        write_results(read_plan(paths[0]), paths[1].parent)
    elif step == "fit":
        from workflows.map.fitting import fit_tables
        from workflows.tables.csv_files import write_table
        from workflows.tables.stored import Stored

        for name, rows in fit_tables(Stored(paths[0].parent).table("map")).items():
            write_table(paths[0].with_name(f"{name}.csv"), rows)
    elif step == "draw":
        from workflows.report.publish import publish

        publish(paths[0].parent, workers=int(arguments[1]))
    elif step == "ranges":
        from workflows.jobs.staging import read_plan
        from workflows.report.publish import publish_ranges

        publish_ranges(read_plan(paths[0]).study, paths[1])
    else:
        raise ValueError(f"unknown step {step!r}")


if __name__ == "__main__":
    calm_garbage_collector()
    try:
        main(sys.argv[1], sys.argv[2:])
    except InputError as error:
        sys.exit(f"panebench: {error}")

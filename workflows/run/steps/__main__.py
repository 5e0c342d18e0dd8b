"""What the rules run: `python -m workflows.run.steps STEP PATH [ARGUMENT...]`. Each step imports only what it needs."""

import pickle
import sys
from pathlib import Path

from workflows.cli.command import prepare_process

prepare_process()

from glazing import InputError  # noqa: E402
from workflows.run.layout import Layout  # noqa: E402


def simulate(marker: Path, keys: list[str], again: bool) -> None:
    from workflows.run.execution import run

    layout = Layout.around(marker)
    for key in keys:
        if again or not layout.result(key).is_file():
            run(pickle.loads(layout.job(key).read_bytes()), key, layout)
    marker.parent.mkdir(parents=True, exist_ok=True)
    marker.touch()


def fit(folder: Path) -> None:
    from workflows.judge.map.fitting import fit_tables
    from workflows.tables.csv_files import read_table, write_table
    from workflows.tables.rows import FIT_TABLES, MapRow

    tables = fit_tables(read_table(folder / "map.csv", MapRow))
    for kind in FIT_TABLES:
        write_table(folder / f"{kind.table}.csv", kind, tables.rows(kind))


def main(step: str, path: Path, arguments: list[str]) -> None:
    if step in ("cfd", "cfd-again"):
        simulate(path, arguments, again=step == "cfd-again")
    elif step == "tables":
        from workflows.run.steps.results import write_results

        write_results(path.parent)
    elif step in ("field", "fields"):
        from workflows.run.steps.results import restore_fields

        restore_fields(path if step == "fields" else path.parent, path.name if step == "field" else None)
    elif step == "fit":
        fit(path.parent)
    elif step == "draw":
        from workflows.show.report.publish import publish

        publish(path.parent, workers=int(arguments[0]))
    elif step == "ranges":
        from workflows.run.plans import StudyPlan
        from workflows.show.report.publish import publish_ranges

        study = StudyPlan.read(path).study
        publish_ranges(study, Layout.around(path).root / study.name)
    else:
        raise ValueError(f"unknown step {step!r}")


if __name__ == "__main__":
    try:
        main(sys.argv[1], Path(sys.argv[2]), sys.argv[3:])
    except InputError as error:
        sys.exit(f"panebench: {error}")

"""`panebench window`."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from cfd.cases import Resolution
from correlations import CATALOGUE
from workflows.cli.command import flags_of, given
from workflows.judge.study_tables import build_tables
from workflows.show.answers.record import Answer, print_answer
from workflows.show.answers.window import window_answer
from workflows.show.units import SI, SYSTEMS, Units
from workflows.study import values
from workflows.study.cases import Study, WindowCase
from workflows.study.window_keys import WindowKeys
from workflows.study.windows import window_from_keys
from workflows.tables.vocabulary import PROBLEMS


def ask(case: WindowCase, resolution: Resolution | None, tolerance_pct: Any, units: Units = SI) -> Answer:
    """Return a window's answer. With a resolution it is simulated too; without, the map is the referee."""
    study = Study("", windows=(case,), tolerance_pct=values.tolerance_pct(tolerance_pct))
    results = {}
    if resolution:
        from workflows.run.direct import simulate
        from workflows.run.jobs import study_jobs

        study = replace(study, resolution=resolution)
        results = {id_: simulate(job) for id_, job in study_jobs(study).items()}
    return window_answer(case, build_tables(study, results, CATALOGUE), units)


def main(arguments: Namespace) -> int:
    keys = given(arguments, WindowKeys.KEYS.keys() - {"cfd"})
    case = window_from_keys(keys, lambda name: flags_of(WindowKeys, name)[0])
    answer = ask(case, arguments.resolution if arguments.cfd else None, arguments.tolerance, SYSTEMS[arguments.units])
    print_answer(answer, arguments.json)
    return int(any(row.status in PROBLEMS for row in (answer, *answer.models.values(), *answer.seasons)))

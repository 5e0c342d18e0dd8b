"""`panebench window`."""

from argparse import Namespace

from workflows.cli.command import flags_of, given
from workflows.show.answers.record import print_answer
from workflows.show.answers.window import window_answer
from workflows.show.units import SYSTEMS
from workflows.study import values
from workflows.study.window_keys import WindowKeys
from workflows.study.windows import window_from_keys
from workflows.tables.vocabulary import Status


def main(arguments: Namespace) -> int:
    case = window_from_keys(
        given(arguments, WindowKeys.KEYS.keys() - {"cfd"}), lambda name: flags_of(WindowKeys, name)[0]
    )
    resolution = arguments.resolution if arguments.cfd else None
    answer = window_answer(case, resolution, values.tolerance_pct(arguments.tolerance), SYSTEMS[arguments.units])
    print_answer(answer, arguments.json)
    return int(any(Status(row.status).is_problem for row in (answer, *answer.models.values())))

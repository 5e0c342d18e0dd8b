"""`panebench ranges`."""

from argparse import Namespace

from workflows.cli.command import given
from workflows.show.answers.ranges import CAVITY_KEYS, ranges_answer
from workflows.show.answers.record import print_answer
from workflows.study.window_keys import WindowKeys


def main(arguments: Namespace) -> int:
    keys = given(arguments, {*CAVITY_KEYS, *WindowKeys.KEYS})
    print_answer(ranges_answer(arguments.subject, keys, arguments.tolerance), arguments.json)
    return 0

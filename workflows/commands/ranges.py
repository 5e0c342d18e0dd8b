"""`panebench ranges`."""

from argparse import Namespace

from workflows.answers.ranges import CAVITY_KEYS, ranges_answer
from workflows.answers.record import print_answer
from workflows.cli import given
from workflows.inputs.window_keys import KEYS


def main(arguments: Namespace) -> int:
    keys = given(arguments, {*CAVITY_KEYS, *KEYS})
    print_answer(ranges_answer(arguments.subject, keys, arguments.tolerance), arguments.json)
    return 0

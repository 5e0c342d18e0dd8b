"""`panebench schema`."""

import json
from argparse import Namespace

from workflows.study.json_schema import study_schema


def schema_text() -> str:
    return json.dumps(study_schema(), indent=1) + "\n"


def main(_: Namespace) -> int:
    print(schema_text(), end="")
    return 0

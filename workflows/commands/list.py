"""`panebench list`."""

from argparse import Namespace

from correlations import CATALOGUE
from workflows.console import table_lines
from workflows.inputs.document import parse_yaml
from workflows.studies import bundled


def main(_: Namespace) -> int:
    print(f"Studies. `run` does the default ones, and `run full` all but {', '.join(bundled.LONG)}.")
    studies = [
        (name, "default" if name in bundled.DEFAULT else "", parse_yaml(path.read_text("utf-8"), name)["title"])
        for name, path in bundled.files().items()
    ]
    print(*table_lines(("name", "", ""), studies), sep="\n")
    print("\nCorrelations. A star marks constants that no second source has confirmed.")
    for item in CATALOGUE.values():
        print(
            f"  {item.name}{'' if item.confirmed_by else ' *'} ({item.geometry}): {item.citation}\n      {item.range}"
        )
    return 0

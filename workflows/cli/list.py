"""`panebench list`."""

from argparse import Namespace

from correlations import CATALOGUE
from correlations.frame_cavities import RULES
from workflows.run import bundled
from workflows.show.console import table_lines
from workflows.study.document import parse_yaml
from workflows.tables.vocabulary import EDITIONS


def main(_: Namespace) -> int:
    print(f"Studies. `run` does the default ones, and `run full` all but {', '.join(bundled.LONG)}.")
    titles = [parse_yaml(path.read_text("utf-8"), name)["title"] for name, path in bundled.files().items()]
    marks = ["default" if name in bundled.DEFAULT else "" for name in bundled.names()]
    print(*table_lines({"name": bundled.names(), "": marks, "title": titles}), sep="\n")
    print(f"\n{EDITIONS}\n\nCorrelations. No original paper was read beyond its first page.")
    for item in CATALOGUE.values():
        doi = f", doi:{item.doi}" if item.doi else ""
        print(f"  {item.name} ({item.geometry}): {item.citation}{doi}\n      {item.range}\n      {item.provenance}")
    print("\nRules for a frame's cavities. No standard's text was read.")
    for rule in RULES.values():
        print(f"  {rule.name}: {rule.citation}\n      {rule.range}\n      {rule.provenance}")
    return 0

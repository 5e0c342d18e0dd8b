"""`panebench init` and `panebench list`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from correlations import CATALOGUE
from glazing import InputError
from workflows.inputs.document import parse_yaml
from workflows.report.console import print_table
from workflows.studies import bundled


def _init(path: Path, source: str | None) -> None:
    if source is not None and source not in bundled.names():
        raise InputError(f"--from: {source!r} is not one of {', '.join(bundled.names())}")
    template = bundled.files()[source] if source else Path(__file__).with_name("template.yaml")
    path = path if path.suffix else path.with_suffix(".yaml")
    try:
        with path.open("xb") as file:
            file.write(template.read_bytes())
    except FileExistsError:
        raise InputError(f"{path} exists already, and was left as it is; name another file") from None
    except FileNotFoundError:
        raise InputError(f"there is no folder {path.parent}") from None
    print(f"Wrote {path}. Edit it, then: panebench run {path}")


def _list() -> None:
    print(f"Studies. `run` does the default ones, and `run full` all but {', '.join(bundled.LONG)}.")
    titles = {name: parse_yaml(path.read_text("utf-8"), name)["title"] for name, path in bundled.files().items()}
    print_table(
        ("name", "", ""), [(name, "default" * (name in bundled.DEFAULT), title) for name, title in titles.items()]
    )
    print("\nCorrelations. A star marks constants that no second source has confirmed.")
    for item in CATALOGUE.values():
        print(
            f"  {item.name}{'' if item.confirmed_by else ' *'} ({item.geometry}): {item.citation}\n      {item.range}"
        )


def main(arguments: Namespace) -> int:
    if arguments.command == "init":
        _init(Path(arguments.path), arguments.source)
    else:
        _list()
    return 0

"""`panebench init`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from glazing import InputError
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


def main(arguments: Namespace) -> int:
    _init(Path(arguments.path), arguments.source)
    return 0

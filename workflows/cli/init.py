"""`panebench init`."""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from glazing import InputError
from workflows.cli.schema import schema_text
from workflows.run import bundled

SCHEMA_FILE = "panebench.schema.json"


def _init(path: Path, source: str | None) -> None:
    if source is not None and source not in bundled.names():
        raise InputError(f"--from: {source!r} is not one of {', '.join(bundled.names())}")
    template = bundled.files()[source] if source else Path(__file__).with_name("template.yaml")
    path = path if path.suffix else path.with_suffix(".yaml")
    try:
        with path.open("xb") as file:
            file.write(f"# yaml-language-server: $schema={SCHEMA_FILE}\n".encode() + template.read_bytes())
    except FileExistsError:
        raise InputError(f"{path} exists already, and was left as it is; name another file") from None
    except FileNotFoundError:
        raise InputError(f"there is no folder {path.parent}") from None
    if not (beside := path.with_name(SCHEMA_FILE)).exists():
        beside.write_text(schema_text(), encoding="utf-8")
    print(f"Wrote {path}, and {SCHEMA_FILE} for your editor. Edit the first, then: panebench run {path}")


def main(arguments: Namespace) -> int:
    _init(Path(arguments.path), arguments.source)
    return 0

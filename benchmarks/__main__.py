"""`python -m benchmarks [--against COMMIT] [NAME]...` times panebench beside its peers. Let nothing else run."""

import argparse
import compileall
import os
import platform
import tempfile
from importlib import import_module
from pathlib import Path

from workflows.run.process import THREAD_SETTINGS, prepare_process

MODULES = {
    **dict.fromkeys(("square", "tall", "turbulent"), "cavities"),
    **dict.fromkeys(("resolved", "threads", "window", "edges"), "resolved"),
    "step": "steps",
    **dict.fromkeys(("seasons", "stacks"), "stacks"),
    "solar": "solar",
    "frames": "frames",
    **dict.fromkeys(("cores", "sweep", "idle", "start"), "workflow"),
}
AGAINST_A_COMMIT = "compiling", "double", "triple", "tables", "many", "default", "drawing"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(MODULES)}; default: all")
    parser.add_argument(
        "--against", metavar="COMMIT", help=f"the peer; the names are then {', '.join(AGAINST_A_COMMIT)}"
    )
    parser.add_argument("--repeats", type=int, default=3, help="of a command against a commit; the best counts")
    arguments = parser.parse_args()
    known = list(AGAINST_A_COMMIT if arguments.against else MODULES)
    if unknown := set(names := arguments.names or known) - set(known):
        parser.error(f"unknown: {', '.join(unknown)}; choose from {', '.join(known)}")
    os.environ.update(dict.fromkeys(THREAD_SETTINGS, "1"))
    prepare_process()
    # As pip does, but not in a checkout. Where Python may not write bytecode, each start would compile it anew.
    for package in ("cfd", "correlations", "glazing", "workflows"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    with tempfile.TemporaryDirectory() as folder:
        comparison = arguments.against and import_module("benchmarks.commits").Comparison(
            arguments.against, arguments.repeats, Path(folder)
        )
        for name in names:
            if allowed:
                os.sched_setaffinity(0, allowed if name in ("cores", "threads", "default") else {min(allowed)})
            getattr(comparison or import_module(f"benchmarks.{MODULES[name]}"), name)()


main()

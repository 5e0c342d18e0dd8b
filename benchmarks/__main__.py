"""`python -m benchmarks [NAME]...` times panebench beside its peers. Let nothing else run meanwhile."""

import argparse
import compileall
import os
import platform
from importlib import import_module
from pathlib import Path

from workflows.run.process import THREAD_SETTINGS, prepare_process

MODULES = {
    **dict.fromkeys(("square", "tall", "turbulent"), "cavities"),
    **dict.fromkeys(("resolved", "threads", "window", "edges"), "resolved"),
    "step": "steps",
    "stacks": "stacks",
    "solar": "solar",
    **dict.fromkeys(("cores", "sweep", "idle", "start"), "workflow"),
    **dict.fromkeys(("upright", "skylight", "triple", "widths", "tables", "many", "default", "drawing"), "released"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(MODULES)}; default: all")
    names = parser.parse_args().names or list(MODULES)
    if unknown := set(names) - set(MODULES):
        parser.error(f"unknown: {', '.join(unknown)}")
    os.environ.update(dict.fromkeys(THREAD_SETTINGS, "1"))
    prepare_process()
    # As pip does, but not in a checkout. Where Python may not write bytecode, each start would compile it anew.
    for package in ("cfd", "correlations", "glazing", "workflows"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
    for name in names:
        if allowed:
            os.sched_setaffinity(0, allowed if name in ("cores", "threads", "default") else {min(allowed)})
        getattr(import_module(f"benchmarks.{MODULES[name]}"), name)()


main()

"""The `panebench` command. Each subcommand is imported only when it runs, so that the quick ones start at once."""

from __future__ import annotations

import argparse
import atexit
import gc
import os
import re
import sys
from importlib import import_module
from typing import get_args

THREAD_SETTINGS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def calm_garbage_collector() -> None:
    """Imports and tables make millions of lasting objects, which the default threshold scans again and again."""
    gc.set_threshold(2_000_000)
    # The last collection, as Python exits, would take longer than a steady cavity.
    atexit.register(gc.freeze)


def _number(text: str) -> float:
    try:
        return float(text.replace("−", "-"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number; use a decimal point") from None


def _cavity_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rayleigh", type=_number, metavar="R", help="based on the gap's width")
    parser.add_argument("--aspect-ratio", type=_number, metavar="A", help="height over width")
    parser.add_argument("--prandtl", type=_number, metavar="P", help="default 0.71")


def _window_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--outdoor", dest="outdoor_c", metavar="C", help="°C, default -18; or as 0F")
    parser.add_argument("--indoor", dest="indoor_c", metavar="C", help="°C, default 21; or as 70F")
    parser.add_argument("--wind", dest="wind_m_s", metavar="M_S", help="m/s, default 5.5; or as 12mph")
    parser.add_argument("--height", dest="height_m", metavar="M", help="m, default 1; or as 4ft")
    parser.add_argument(
        "--solar", "--solar-w-m2", dest="solar_w_m2", metavar="W_M2", help="sun on the glass, default 0"
    )
    parser.add_argument("--incidence", "--incidence-deg", dest="incidence_deg", type=_number, metavar="DEG")


def _edge_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--spacer", help="aluminium, stainless, warm-edge, foam, or '{conductivity: 0.3, height_mm: 7}'"
    )
    parser.add_argument("--frame", help="wood (default with a spacer), none, or '{u_value: 1.1, width_mm: 90}'")
    parser.add_argument("--width", "--width-m", dest="width_m", metavar="M", help="of the glass, default 1")
    parser.add_argument(
        "--humidity", "--indoor-humidity", "--indoor-humidity-pct", dest="indoor_humidity_pct", metavar="PCT"
    )


def _parser() -> argparse.ArgumentParser:
    # NumPy comes with these, and must not be imported before its threads are set.
    from cfd.cases import Lids, Model, Resolution, Solver

    parser = argparse.ArgumentParser(
        prog="panebench", description="Simulations of window cavities beside the 1-D models."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser(
        "run",
        help="run studies, redraw their figures or check their ranges",
        usage="panebench run [STUDY.yaml | NAME | full | figures | ranges]... [--units ip] [Snakemake options]",
        description="With no study, runs the default ones. `figures` and `ranges` run no CFD. Results go to results/. "
        "Other options go to Snakemake, such as --cores 1, --dry-run or --profile slurm.",
    )
    cavity = commands.add_parser("cavity", help="simulate one cavity, with the correlations beside it")
    _cavity_options(cavity)
    for flag, text in (
        ("--gap-mm", "in place of Ra, A and Pr"),
        ("--height-m", None),
        ("--hot-c", None),
        ("--cold-c", None),
    ):
        cavity.add_argument(flag, help=text)
    cavity.add_argument("--gas", help="air (default), argon, krypton, xenon, sf6, co2, or 'argon 0.9 + air 0.1'")
    cavity.add_argument("--lids", choices=get_args(Lids))
    cavity.add_argument("--vtu", metavar="FILE", help="write the fields here, and a 3-D snapshot beside them")
    window = commands.add_parser("window", help="one window by every 1-D model, and by CFD if asked")
    window.add_argument("build_up", metavar="BUILD_UP", help="from outdoors, such as 4-16Ar-4LE")
    _window_options(window)
    _edge_options(window)
    window.add_argument("--cfd", action="store_true", help="simulate the whole section too")
    ranges = commands.add_parser("ranges", help="which correlations apply, and how far off they are likely to be")
    ranges.add_argument("subject", nargs="?", metavar="STUDY.yaml | BUILD_UP")
    _cavity_options(ranges)
    _window_options(ranges)
    for command in (cavity, window):
        command.add_argument("--resolution", choices=get_args(Resolution), default="standard")
        command.add_argument("--model", choices=get_args(Model), help="the flow model, default auto")
        command.add_argument("--solver", choices=get_args(Solver), help="of 2-D laminar flow, default compiled")
        command.add_argument("--span", type=_number, metavar="WIDTHS", help="the period of a 3-D run")
        command.add_argument("--seed", type=int, metavar="N", help="of the noise that a march starts from, default 0")
    for command in (cavity, window, ranges):
        command.add_argument(
            "--tilt", dest="tilt_deg", type=_number, metavar="DEG", help="from the horizontal, default 90"
        )
        command.add_argument("--pressure", "--pressure-pa", dest="pressure_pa", metavar="PA", help="or as 80kPa")
        command.add_argument("--units", choices=("si", "ip"), default="si", type=str.lower, help="of the printed text")
        command.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    init = commands.add_parser("init", help="write a commented study to start from")
    init.add_argument("path", nargs="?", default="study.yaml")
    init.add_argument("--from", dest="source", metavar="NAME", help="copy this bundled study instead")
    commands.add_parser("list", help="show the bundled studies and the correlations")
    return parser


def _joined(words: list[str]) -> list[str]:
    """argparse takes -1e4 for an option, so a negative number is joined to the flag before it."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1].startswith("--") and re.match(r"-\.?\d", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _require_units(arguments: argparse.Namespace) -> None:
    """Who asks for US units may well mean them in a bare number too."""
    from glazing import InputError
    from glazing.readers.units import is_bare, unit_of

    for name, value in vars(arguments).items():
        if getattr(arguments, "units", None) == "ip" and unit_of(name) not in (None, "_pct") and is_bare(value):
            raise InputError(f"--units ip sets only what is printed. Give {value} its unit, as in 70F, 4ft or 12mph")


def main(argv: list[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    # The matrices are too small for threads to pay.
    for name in THREAD_SETTINGS:
        os.environ.setdefault(name, "1")
    calm_garbage_collector()
    for stream in (sys.stdout, sys.stderr):
        getattr(stream, "reconfigure", lambda errors: None)(errors="replace")
    if words[:1] == ["run"] and not {"-h", "--help"} & set(words):
        arguments = argparse.Namespace(command="run", words=words[1:])
    else:
        arguments = _parser().parse_args(_joined(words))

    from glazing import InputError
    from workflows.report.console import safe

    try:
        _require_units(arguments)
        module = "starting" if arguments.command in ("init", "list") else arguments.command
        return int(import_module(f"workflows.commands.{module}").main(arguments))
    except InputError as error:
        print(f"panebench: {safe(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\npanebench: interrupted. Finished cases are kept; the same command carries on.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:
        print(f"panebench: {error}. Finished cases are kept; once that is mended, run it again.", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())

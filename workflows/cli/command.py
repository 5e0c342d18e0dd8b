"""The `panebench` command. Each subcommand is imported only when it runs, so that the quick ones start at once."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Collection
from importlib import import_module
from typing import TYPE_CHECKING, Any, get_args

from workflows.run.process import prepare_process

if TYPE_CHECKING:
    from workflows.study.keys import Keys

FAULT_PICTURE = "panebench-fault.png"


def given(arguments: argparse.Namespace, keys: Collection[str]) -> dict[str, Any]:
    """Return those of these keys that the command line gave."""
    return {name: value for name, value in vars(arguments).items() if name in keys and value is not None}


def flags_of(keys: type[Keys], name: str) -> list[str]:
    """Return a key's flags, with the shortest first."""
    return [*(keys.KEYS[name].flags or ()), "--" + name.replace("_", "-")]


def _add_flags(parser: argparse.ArgumentParser, keys: type[Keys], names: Collection[str]) -> None:
    for name, key in keys.KEYS.items():
        if name in names and key.flags is not None:
            parser.add_argument(*flags_of(keys, name), dest=name, metavar="VALUE", help=key.help.replace("%", "%%"))


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version  # late, as it would slow every other command

        print(f"panebench {version('panebench')}")
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    # NumPy comes with these, and must not be imported before its threads are set.
    from cfd.cases import Resolution
    from workflows.study.cases import DEFAULT_TOLERANCE_PCT
    from workflows.study.section_keys import SectionKeys
    from workflows.study.study_keys import CavityKeys
    from workflows.study.window_keys import MethodKeys, WindowKeys

    parser = argparse.ArgumentParser(
        prog="panebench", description="Simulations of window cavities beside the 1-D models."
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser(
        "run",
        help="run studies, redraw their figures or check their ranges",
        usage="panebench run [STUDY.yaml | NAME | full | figures | ranges]... "
        "[--tolerance PCT] [--results FOLDER] [--units ip] [Snakemake options]",
        description="With no study, runs the default ones. `figures` and `ranges` run no CFD. Results go to results/, "
        "or to the folder that --results names. --tolerance replaces the studies' tolerance_pct. "
        "Other options go to Snakemake, such as --cores 1, --dry-run or --profile slurm.",
    )
    cavity = commands.add_parser("cavity", help="simulate one cavity, with the correlations beside it")
    _add_flags(cavity, CavityKeys, CavityKeys.KEYS)
    cavity.add_argument("--vtu", metavar="FILE", help="write the fields here, and a 3-D snapshot beside them")
    window = commands.add_parser("window", help="one window by every 1-D model, and by CFD if asked")
    window.add_argument("build_up", metavar="BUILD_UP", help="from outdoors, such as 4-16Ar-4LE")
    _add_flags(window, WindowKeys, WindowKeys.KEYS)
    window.add_argument("--cfd", action="store_true", help="simulate the whole section too")
    section = commands.add_parser("section", help="one frame by the standards' cavity rules, and by CFD if asked")
    section.add_argument("file", metavar="FILE", help="a DXF drawing, THERM's .thmx or .thmz, or a study")
    _add_flags(section, SectionKeys, SectionKeys.KEYS)
    section.add_argument("--cfd", action="store_true", help="simulate the flow in its chambers too")
    section.add_argument("--figure", metavar="FILE", help="the picture, by default NAME-section.png; or none")
    section.add_argument("--vtu", metavar="FILE", help="write the fields here")
    ranges = commands.add_parser("ranges", help="which correlations apply, and how far off they are likely to be")
    ranges.add_argument("subject", nargs="?", metavar="STUDY.yaml | BUILD_UP")
    _add_flags(ranges, CavityKeys, ("rayleigh", "aspect_ratio", "prandtl"))
    _add_flags(ranges, WindowKeys, WindowKeys.KEYS.keys() - MethodKeys.KEYS.keys())
    for command in (cavity, window, section):
        command.add_argument("--resolution", choices=get_args(Resolution), default="standard")
    for command in (cavity, window, section, ranges):
        command.add_argument(
            "--tolerance",
            "--tolerance-pct",
            metavar="PCT",
            default=None if command is ranges else DEFAULT_TOLERANCE_PCT,
            help=f"a model holds if it is surely within this of the truth, default {DEFAULT_TOLERANCE_PCT:g}",
        )
        command.add_argument("--units", choices=("si", "ip"), default="si", type=str.lower, help="of the printed text")
        command.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    init = commands.add_parser("init", help="write a commented study to start from")
    init.add_argument("path", nargs="?", default="study.yaml")
    init.add_argument("--from", dest="source", metavar="NAME", help="copy this bundled study instead")
    commands.add_parser("list", help="show the bundled studies and the correlations")
    commands.add_parser("schema", help="print the study file's JSON Schema, for editors")
    return parser


def _joined(words: list[str]) -> list[str]:
    """Join each negative number to the flag before it, since argparse would take -1e4 for an option."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1].startswith("--") and re.match(r"-\.?\d", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _require_units(arguments: argparse.Namespace) -> None:
    """With `--units ip`, refuse numbers that have no unit."""
    from glazing import InputError
    from glazing.readers.units import is_bare, unit_of

    if getattr(arguments, "units", None) != "ip":
        return
    typed = list(vars(arguments).items())
    for part in ("frame", "spacer"):
        typed += re.findall(r"(\w+)\s*:\s*([^,}]+)", getattr(arguments, part, None) or "")
    for name, value in typed:
        if (unit_of(name) not in (None, "_pct", "_deg") or name in ("u_value", "conductivity")) and is_bare(value):
            examples = "70F, 4ft, 12mph or 0.35 Btu/h-ft2-F"
            raise InputError(f"--units ip sets only what is printed. Give {value} its unit, as in {examples}")


def _picture_of(error: BaseException | None) -> str:
    """Draw where a drawing is at fault, if that is the error's cause. Return the sentence that names the picture."""
    from glazing.frames.drawing import DrawingError

    while error and not isinstance(error, DrawingError):
        error = error.__context__
    if not isinstance(error, DrawingError):
        return ""
    from workflows.show.figures import sections, style

    try:
        with style.look():
            sections.fault(error).savefig(FAULT_PICTURE)
    except OSError:
        return ""
    return f". {FAULT_PICTURE} shows the place."


def main(argv: list[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    prepare_process()
    for stream in (sys.stdout, sys.stderr):
        getattr(stream, "reconfigure", lambda errors: None)(errors="replace")
    if words[:1] == ["run"] and not {"-h", "--help"} & set(words):
        arguments = argparse.Namespace(command="run", words=words[1:])
    else:
        arguments = _parser().parse_args(_joined(words))

    from glazing import InputError
    from workflows.show.console import safe

    try:
        _require_units(arguments)
        return int(import_module(f"workflows.cli.{arguments.command}").main(arguments))
    except InputError as error:
        print(f"panebench: {safe(str(error))}{_picture_of(error)}", file=sys.stderr)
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

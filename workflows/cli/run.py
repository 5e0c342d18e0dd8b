"""`panebench run`: check the studies, hand them to Snakemake, show progress and sum up."""

from __future__ import annotations

import os
import re
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from glazing import InputError
from workflows.cli import signals
from workflows.run import bundled
from workflows.run.launch import PACKAGE, Launch, RunError
from workflows.run.layout import DEFAULT_RESULTS, checked_layout
from workflows.run.plans import plan_studies
from workflows.show.console import count, say
from workflows.show.units import SYSTEMS
from workflows.study import values
from workflows.study.keys import unknown_key
from workflows.tables.csv_files import read_table
from workflows.tables.files import MANIFEST
from workflows.tables.kinds import RANGES
from workflows.tables.manifest import Manifest

STEPS = ("figures", "ranges")
#: With these, Snakemake's own output is the answer.
INFORMATIVE = re.compile(
    r"-n\w*|-\w*n|-[SDlv]|--(l[cip]|dry-?run|lint|report|dag|rulegraph|filegraph|d3dag|(detailed-)?summary|list.*"
    r"|unlock|version|delete-.*|containerize|print-compilation|archive|cleanup-.*)(=.*)?"
)
#: Snakemake options whose value could be taken for a study.
TAKE_NAMES = (
    "--configfile",
    "--configfiles",
    "--until",
    "-U",
    "--forcerun",
    "-R",
    "--profile",
    "--report",
    "--omit-from",
)


def _slurm_profile() -> str:
    """Return the profile `slurm` of the user or the site, where Snakemake would find one; or else ours."""
    homes = [
        os.environ.get("XDG_CONFIG_HOME") or "~/.config",
        *os.environ.get("XDG_CONFIG_DIRS", "/etc/xdg").split(":"),
    ]
    folders = [Path(), *(Path(os.path.expanduser(home), "snakemake") for home in homes)]
    return "slurm" if any((folder / "slurm").is_dir() for folder in folders) else str(PACKAGE / "profiles" / "slurm")


def _split(words: list[str]) -> tuple[list[str], list[str], dict[str, str]]:
    """Return the studies and steps, Snakemake's options, and the config that stands among those."""
    end = words.index("--") if "--" in words else len(words)
    targets = []
    options = list[str]()
    config = {}
    in_config = False
    for previous, word in zip(["", *words], words[:end], strict=False):
        is_known = word in (*STEPS, "full", *bundled.names()) or word.lower().endswith((".yaml", ".yml"))
        word = word.removeprefix("--config=")
        in_config = word in ("--config", "-C") or (
            "=" in word and not word.startswith("-") and (in_config or word not in words)
        )
        if in_config:
            key, _, value = word.partition("=")
            if key == "study":
                targets.append(value)
            elif key == "results":
                config[key] = value
            elif value:
                raise InputError(f"--config: {unknown_key(key, ['study', 'results'])}")
        elif not word.startswith("-") and (not options or (is_known and previous not in TAKE_NAMES)):
            targets.append(word)
        elif (previous, word) == ("--profile", "slurm") or word == "--profile=slurm":
            options.append(word.replace("slurm", _slurm_profile()))
        elif word.split("=")[0] in ("-d", "--directory", "-s", "--snakefile"):
            raise InputError(f"{word} is not supported; --results names the folder for the results")
        else:
            options.append(word)
    return targets + words[end + 1 :], options, config


def _sum_up_ranges(folder: Path) -> None:
    ranges = read_table(folder / "ranges.csv", RANGES)
    chart = f" and {folder / 'figures' / 'ranges.png'}" if len(ranges) else ""
    uses = f"{ranges['in_range'].sum()} of {len(ranges)} uses of a correlation are in range"
    print(f"{folder.name}: {count(len(set(ranges['id'])), 'gap')}; {uses}.")
    print(f"  Each broken limit: {folder / 'ranges.csv'}{chart}")


def _launch(words: list[str], chosen: Namespace) -> Launch:
    targets, options, config = _split(words)
    layout = checked_layout(config.get("results", DEFAULT_RESULTS) if chosen.results is None else chosen.results)
    steps = [step for step in STEPS if step in targets]
    paths = bundled.study_paths([target for target in targets if target not in STEPS])
    launch = Launch(layout, steps=steps, options=options)
    if steps == ["figures"]:
        if chosen.tolerance is not None:
            raise InputError("--tolerance changes the tables, so give it to a run without `figures`")
        # Only the names are read, so stored results outlive the files that they came from.
        every = sorted(path.parent.name for path in layout.root.glob(f"*/{MANIFEST}")) if targets == steps else []
        launch.stored_names = every or [bundled.study_name(path) for path in paths]
    else:
        overrides = {} if chosen.tolerance is None else {"tolerance_pct": values.tolerance_pct(chosen.tolerance)}
        launch.plans = plan_studies((str(path), replace(bundled.load_study(path), **overrides)) for path in paths)  # type: ignore[arg-type]
    return launch


def main(arguments: Namespace) -> int:
    parser = ArgumentParser(prog="panebench run", add_help=False, allow_abbrev=False)
    parser.add_argument("--units", choices=SYSTEMS, default="si", type=str.lower)
    parser.add_argument("--results")
    parser.add_argument("--tolerance", "--tolerance-pct")
    end = arguments.words.index("--") if "--" in arguments.words else len(arguments.words)
    chosen, words = parser.parse_known_args(arguments.words[:end])
    launch = _launch(words + arguments.words[end:], chosen)
    root, names = launch.layout.root, launch.names
    for name in names if "figures" in launch.steps else []:
        Manifest.read(root / name)
    signals.prepare()
    if any(INFORMATIVE.fullmatch(option) for option in launch.options) and "--report-after-run" not in launch.options:
        return launch.look()
    try:
        has_changed = launch.run()
    except RunError as error:
        say(f"panebench: {error}")
        return 2 if error.status == 2 else 1
    if not launch.steps and not has_changed:
        print("Nothing to be done: the results are up to date.")
    for name in names if "ranges" in launch.steps else []:
        _sum_up_ranges(root / name)
    if launch.steps == ["ranges"]:
        return 0
    from workflows.show.report.summary import conclude_run

    problems = conclude_run(root, names, SYSTEMS[chosen.units])
    return int(bool(problems and not launch.steps))

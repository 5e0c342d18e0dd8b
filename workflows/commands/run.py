"""`panebench run`: check the studies, hand them to Snakemake, show progress and sum up."""

from __future__ import annotations

import os
import re
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any

import workflows
from glazing import InputError
from workflows.commands import progress, surroundings
from workflows.jobs import staging
from workflows.jobs.execution import usable_cores
from workflows.jobs.keys import result_path
from workflows.report import console
from workflows.report.answer import count
from workflows.report.units import SYSTEMS
from workflows.studies import bundled
from workflows.tables.csv_files import read_table
from workflows.tables.files import CACHE, RESULTS
from workflows.tables.stored import MANIFEST, Stored

PACKAGE = Path(workflows.__file__).parent
LOG = RESULTS / "snakemake.log"
JOB_LOGS = CACHE / "logs"
STEPS = ("figures", "ranges")
#: With these, Snakemake's own output is the answer.
INFORMATIVE = re.compile(
    r"-n\w*|-\w*n|--(dry-?run|lint|report|dag|rulegraph|filegraph|d3dag|(detailed-)?summary|list.*|unlock|version|delete-.*)(=.*)?"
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


def _split(words: list[str]) -> tuple[list[str], list[str]]:
    """Into studies and steps, and Snakemake's options."""
    targets, options = [], list[str]()
    for previous, word in zip(["", *words], words, strict=False):
        known = word in (*STEPS, "full", *bundled.names()) or word.lower().endswith((".yaml", ".yml"))
        if word.startswith("study=") and options:
            targets.append(word.removeprefix("study="))
            options.append("named=true")
        elif not word.startswith("-") and (not options or (known and previous not in TAKE_NAMES)):
            targets.append(word)
        elif (previous, word) == ("--profile", "slurm") and not Path(word).is_dir():
            options.append(str(PACKAGE / "profiles" / "slurm"))
        elif word.split("=")[0] in ("-d", "--directory", "-s", "--snakefile"):
            raise InputError(f"{word} is not supported: run the command in the folder that is to hold results/")
        else:
            options.append(word)
    return targets, options


def _command(steps: list[str], options: list[str]) -> list[str]:
    staged = "staged=true"
    options = [*options]
    # A second --config would replace the first.
    if flag := next((flag for flag in ("--config", "-C") if flag in options), None):
        options.insert(options.index(flag) + 1, staged)
    else:
        options += ["--config", staged]
    settings = ["--workflow-profile", str(PACKAGE / "profiles" / "default")]
    if not any(re.match(r"--cores|--jobs|--profile|--executor|-[cj]", option) for option in options):
        settings += ["--cores", str(usable_cores())]
    return [
        sys.executable,
        "-m",
        "snakemake",
        *steps,
        "--snakefile",
        str(PACKAGE / "rules" / "main.smk"),
        *settings,
        *options,
    ]


def _written_at(paths: Iterable[Path]) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in paths if path.is_file()}


def _explain_failure(old_logs: dict[Path, int]) -> None:
    """A job's log holds only its errors."""
    logs = [log for log, when in _written_at(JOB_LOGS.glob("*.log")).items() if old_logs.get(log) != when]
    lines = [line for log in logs for line in log.read_text(errors="replace").splitlines()[-1:]]
    for line in list(dict.fromkeys(lines))[:5] or LOG.read_text(errors="replace").splitlines()[-8:]:
        print(f"  {console.safe(line)[:300]}", file=sys.stderr)
    print(
        f"panebench: the run did not finish; see {LOG}. Finished cases are kept, and the same command carries on.",
        file=sys.stderr,
    )


def _sum_up_ranges(names: list[str]) -> None:
    for name in names:
        rows = read_table(RESULTS / name / "ranges.csv")
        cases, apply = {row["id"] for row in rows}, [row for row in rows if row["in_range"]]
        chart = f" and {RESULTS / name / 'figures' / 'ranges.png'}" * bool(rows)
        print(f"{name}: {count(len(cases), 'gap')}; {len(apply)} of {len(rows)} uses of a correlation are in range.")
        print(f"  Each broken limit: {RESULTS / name / 'ranges.csv'}{chart}")


def _execute(command: list[str], staged: dict[str, Any], steps: list[str], lock: IO[str]) -> int:
    jobs = {} if steps else staged["jobs"]
    pending = {key: job for key, job in jobs.items() if not result_path(key).is_file()}
    if not steps:
        work = sum(job["seconds"] for job in pending.values())
        cost = f", about {console.duration(work)} of one core" * (work > 10)
        waiting = f"{len(pending)} of {count(len(jobs), 'simulation')} to run"
        print(f"{', '.join(staged['studies'])}: {waiting}{cost}.", file=sys.stderr)
    with LOG.open("wb") as log:
        # Snakemake inherits the lock, so that it holds even if this process alone is killed.
        process = subprocess.Popen(command, stdout=log, stderr=log, stdin=subprocess.DEVNULL, pass_fds=[lock.fileno()])
    try:
        progress.follow(process, pending, len(jobs), usable_cores())
    except BaseException:
        surroundings.stop(process)
        raise
    return process.returncode


def main(arguments: Namespace) -> int:
    own = ArgumentParser(prog="panebench run", add_help=False, allow_abbrev=False)
    own.add_argument("--units", choices=SYSTEMS, default="si", type=str.lower)
    chosen, words = own.parse_known_args(arguments.words)
    targets, options = _split(words)
    steps = [step for step in STEPS if step in targets]
    paths = bundled.study_paths([target for target in targets if target not in STEPS])
    notes: list[str] = []
    if steps == ["figures"]:
        names = staging.stored_names(paths, every=targets == steps)
    else:
        prepared = staging.prepare(paths)
        names = [study.name for study, _ in prepared]
        notes = [f"{study.name}: {note}" for study, _ in prepared if not study.paper for note in study.assumptions[:5]]
    for name in names if "figures" in steps else []:
        Stored(RESULTS / name)
    surroundings.prepare()
    for note in notes:
        print(console.safe(note), file=sys.stderr)
    with staging.lock_folder() as lock:
        staged = staging.stage_drawing(names) if steps == ["figures"] else staging.stage(prepared)
        # Cluster jobs start Python anew; this keeps the user's own cfd.py or workflows/ out of their import path.
        os.environ["PYTHONSAFEPATH"] = "1"
        command = _command(steps, options)
        if any(INFORMATIVE.fullmatch(option) for option in options):
            return subprocess.run(command, check=False).returncode
        outputs = [RESULTS / name / file for name in names for file in (MANIFEST, "report.html")]
        old_outputs, old_logs = _written_at(outputs), _written_at(JOB_LOGS.glob("*.log"))
        if status := _execute(command, staged, steps, lock):
            _explain_failure(old_logs)
            return 2 if status == 2 else 1
        if not steps and old_outputs and _written_at(outputs) == old_outputs:
            print("Nothing to be done: the results are up to date.")
        if "ranges" in steps:
            _sum_up_ranges(names)
        problems = console.conclude_run(names, SYSTEMS[chosen.units]) if steps != ["ranges"] else 0
        return int(bool(problems and not steps))

"""Hand studies to Snakemake and follow it. `panebench run` and `panebench.run` share this."""

from __future__ import annotations

import atexit
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import workflows
from workflows.run import progress
from workflows.run.execution import usable_cores
from workflows.run.layout import Layout
from workflows.run.locks import lock
from workflows.run.plans import PLANNED_VARIABLE, StudyPlan
from workflows.run.process import CHILD_SETTINGS
from workflows.show.console import count, duration, safe, say
from workflows.tables.files import MANIFEST

PACKAGE = Path(workflows.__file__).parent
MOST_NOTES = 5


class RunError(RuntimeError):
    """Snakemake did not finish. The message holds what its jobs said."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


@dataclass
class Launch:
    layout: Layout
    plans: Sequence[StudyPlan] = ()
    #: `figures` or `ranges`, in place of the whole run; and the studies to redraw, if they have no plans.
    steps: Sequence[str] = ()
    stored_names: Sequence[str] = ()
    #: Snakemake's own.
    options: Sequence[str] = ()

    @property
    def names(self) -> list[str]:
        return list(self.stored_names) or [plan.study.name for plan in self.plans]

    def _command(self) -> list[str]:
        results = f"results={json.dumps(str(self.layout.root), ensure_ascii=False)}"
        options = [*self.options, "--config", results]
        settings = ["--snakefile", str(PACKAGE / "rules" / "main.smk")]
        settings += ["--workflow-profile", str(PACKAGE / "profiles" / "default")]
        if not any(re.match(r"--cores|--jobs|--profile|--executor|-[cj]", option) for option in options):
            settings += ["--cores", str(usable_cores())]
        return [sys.executable, "-m", "snakemake", *self.steps, *settings, *options]

    def _prepare(self) -> dict[str, str]:
        """Store the plans, and return Snakemake's environment."""
        digests = dict.fromkeys(self.stored_names, "") | {
            p.study.name: p.prepare(self.layout).digest for p in self.plans
        }
        environment = os.environ | CHILD_SETTINGS | {PLANNED_VARIABLE: json.dumps({str(self.layout.root): digests})}
        if environment.pop("SNAKEMAKE_PROFILE", None) and not any(
            word.startswith("--profile") for word in self.options
        ):
            say("SNAKEMAKE_PROFILE is set, and is ignored here. To use that profile, name it with --profile.")
        # Cluster jobs start Python anew. The safe path keeps the user's own cfd.py or workflows/ from being imported.
        return environment | {"PYTHONSAFEPATH": "1"}

    def _announce(self) -> None:
        for study in (plan.study for plan in self.plans):
            for note in () if study.paper else study.assumptions[:MOST_NOTES]:
                say(f"{study.name}: {note}")
            for warning in study.warnings[: 4 * MOST_NOTES]:
                say(f"Warning: {warning}")

    def look(self) -> int:
        """Run Snakemake with options that only show something, such as --dry-run. It takes no lock."""
        self._announce()
        return subprocess.run(self._command(), env=self._prepare(), check=False).returncode

    def _execute(self, held: IO[str]) -> int:
        environment = self._prepare()
        shutil.rmtree(self.layout.progress, ignore_errors=True)
        jobs = {job.key: progress.Pending(id_, job.seconds) for plan in self.plans for id_, job in plan.jobs.items()}
        pending = {key: jobs[key] for key in jobs.keys() - self.layout.finished() if not self.steps}
        if not self.steps:
            work = sum(job.seconds for job in pending.values())
            cost = f", about {duration(work)} of one core" if work > 10 else ""
            say(f"{', '.join(self.names)}: {len(pending)} of {count(len(jobs), 'simulation')} to run{cost}.")
        with self.layout.log.open("wb") as log:
            # Snakemake inherits the lock, so that it holds even if this process alone is killed.
            process = subprocess.Popen(
                self._command(),
                stdout=log,
                stderr=log,
                stdin=subprocess.DEVNULL,
                pass_fds=[held.fileno()] if os.name == "posix" else [],
                env=environment,
            )
        try:
            progress.follow(process, pending, len(jobs), usable_cores(), self.layout)
        except BaseException:
            _stop(process)
            raise
        return process.returncode

    def _failure(self, old_logs: dict[Path, int]) -> str:
        logs = [log for log, when in _dates(self.layout.job_logs.glob("*.log")).items() if old_logs.get(log) != when]
        # A job's log holds only its errors.
        lines = list(dict.fromkeys(line for log in logs for line in log.read_text(errors="replace").splitlines()[-1:]))
        lines = lines[:5] or self.layout.log.read_text(errors="replace").splitlines()[-8:]
        advice = "Finished cases are kept, and the same command carries on."
        quoted = "".join(f"\n  {safe(line)[:300]}" for line in lines)
        return f"the run did not finish; see {self.layout.log}. {advice}{quoted}"

    def run(self) -> bool:
        """Bring the results up to date, and return whether any had to change. Raises `RunError` if the run breaks."""
        self._announce()
        with _locked(self.layout) as held:
            outputs = [self.layout.root / name / file for name in self.names for file in (MANIFEST, "report.html")]
            old_outputs = _dates(outputs)
            old_logs = _dates(self.layout.job_logs.glob("*.log"))
            if status := self._execute(held):
                raise RunError(self._failure(old_logs), status)
            return not old_outputs or _dates(outputs) != old_outputs


def _locked(layout: Layout) -> IO[str]:
    return lock(layout.cache / "lock", f"Another run is using {layout.root}/. Waiting for it to finish.", say)


def hold_lock(layout: Layout) -> None:
    """Under bare Snakemake, lock the results folder for as long as the process lasts."""
    atexit.register(_locked(layout).close)


def conclude(layout: Layout, names: Sequence[str]) -> None:
    """Under bare Snakemake, end as `panebench run` does."""
    from workflows.show.report.summary import conclude_run

    if (done := [name for name in names if (layout.root / name / MANIFEST).is_file()]) and conclude_run(
        layout.root, done
    ):
        sys.exit(1)


def _dates(paths: Iterable[Path]) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in paths if path.is_file()}


def _stop(snakemake: subprocess.Popen[bytes]) -> None:
    """Stop Snakemake and its child jobs. It is asked first, so that it cancels those on a cluster."""
    import psutil

    with suppress(psutil.Error):
        jobs = psutil.Process(snakemake.pid).children(recursive=True)
        snakemake.send_signal(signal.SIGINT)
        for job in jobs:
            with suppress(psutil.Error):
                job.terminate()
    snakemake.wait()

"""Hand studies to Snakemake and follow it. `panebench run` and `panebench.run` share this."""

from __future__ import annotations

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import workflows
from workflows.cli.command import CHILD_SETTINGS
from workflows.run import progress
from workflows.run.execution import usable_cores
from workflows.run.layout import Layout
from workflows.run.locks import lock
from workflows.run.plans import StudyPlan
from workflows.run.staging import STAGED_VARIABLE, Staged, StagedStudy, stage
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

    def _stage(self) -> Staged:
        if not self.plans:
            return Staged({name: StagedStudy() for name in self.stored_names})
        is_forced = any(re.fullmatch(r"-[a-z]*F[a-z]*|--forceall|(--forcerun=)?cfd_\w+", word) for word in self.options)
        return stage(self.plans, self.layout, everything=is_forced)

    def _command(self) -> list[str]:
        results = f"results={json.dumps(str(self.layout.root), ensure_ascii=False)}"
        options = [*self.options, "--config", results]
        settings = ["--snakefile", str(PACKAGE / "rules" / "main.smk")]
        settings += ["--workflow-profile", str(PACKAGE / "profiles" / "default")]
        if not any(re.match(r"--cores|--jobs|--profile|--executor|-[cj]", option) for option in options):
            settings += ["--cores", str(usable_cores())]
        return [sys.executable, "-m", "snakemake", *self.steps, *settings, *options]

    @staticmethod
    def _environment(staged: Path) -> dict[str, str]:
        # Cluster jobs start Python anew. The safe path keeps the user's own cfd.py or workflows/ from being imported.
        return os.environ | CHILD_SETTINGS | {"PYTHONSAFEPATH": "1", STAGED_VARIABLE: str(staged.resolve())}

    def _announce(self) -> None:
        for study in (plan.study for plan in self.plans):
            for note in () if study.paper else study.assumptions[:MOST_NOTES]:
                say(f"{study.name}: {note}")
            for warning in study.warnings[: 4 * MOST_NOTES]:
                say(f"Warning: {warning}")

    def look(self) -> int:
        """Run Snakemake with options that only show something, such as --dry-run. It takes no lock."""
        self._announce()
        with tempfile.TemporaryDirectory() as folder:
            self._stage().write(staged := Path(folder, "staged.json"))
            return subprocess.run(self._command(), env=self._environment(staged), check=False).returncode

    def _execute(self, staged: Staged, held: IO[str]) -> int:
        finished = self.layout.finished()
        pending = {
            key: progress.Pending(id_, seconds)
            for task in ([] if self.steps else staged.tasks.values())
            for key, id_, seconds in zip(task.keys, task.ids, task.seconds, strict=True)
            if key not in finished
        }
        total = len({job.key for plan in self.plans for job in plan.jobs.values()})
        if not self.steps:
            work = sum(job.seconds for job in pending.values())
            cost = f", about {duration(work)} of one core" if work > 10 else ""
            say(f"{', '.join(staged.studies)}: {len(pending)} of {count(total, 'simulation')} to run{cost}.")
        with self.layout.log.open("wb") as log:
            # Snakemake inherits the lock, so that it holds even if this process alone is killed.
            process = subprocess.Popen(
                self._command(),
                stdout=log,
                stderr=log,
                stdin=subprocess.DEVNULL,
                pass_fds=[held.fileno()],
                env=self._environment(self.layout.staged),
            )
        try:
            progress.follow(process, pending, total, usable_cores(), self.layout)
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
        waiting = f"Another run is using {self.layout.root}/. Waiting for it to finish."
        with lock(self.layout.cache / "lock", waiting, say) as held:
            staged = self._stage()
            staged.commit(self.plans, self.layout)
            outputs = [self.layout.root / name / file for name in staged.studies for file in (MANIFEST, "report.html")]
            old_outputs = _dates(outputs)
            old_logs = _dates(self.layout.job_logs.glob("*.log"))
            if status := self._execute(staged, held):
                raise RunError(self._failure(old_logs), status)
            return not old_outputs or _dates(outputs) != old_outputs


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

"""What a run shows while its jobs work. It is all read from the files that they write."""

from __future__ import annotations

import subprocess
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from workflows.run.layout import Layout
from workflows.show.console import duration, is_reworded, safe

#: Seconds between lines where they cannot be overwritten, as in a log file or a notebook.
PAUSE = 10


class Pending(NamedTuple):
    """A simulation that is still to run, and its forecast."""

    id: str
    seconds: float


def _latest_words(pending: Mapping[str, Pending], layout: Layout) -> dict[str, str]:
    words = {}
    for path in layout.progress.glob("*.txt"):
        with suppress(OSError, KeyError):  # the job may have ended meanwhile
            words[pending[path.stem].id] = path.read_text(encoding="utf-8")
    return words


def _seconds_left(forecasts: list[float], work: float, elapsed: float, cores: int) -> float:
    """Return the remaining forecast, scaled by the pace so far. That counts for more as more of the work is done."""
    left = sum(forecasts)
    under_way = min(left, sum(sorted(forecasts)[-cores:]) / 2, elapsed * cores)
    pace = (elapsed + 0.3 * work / cores) / (1.3 * work - left + under_way)
    return (left - under_way) * pace + 1


def _has_ended(process: subprocess.Popen[bytes]) -> bool:
    with suppress(subprocess.TimeoutExpired):
        process.wait(0.25)
    return process.returncode is not None


def follow(
    process: subprocess.Popen[bytes], pending: Mapping[str, Pending], total: int, cores: int, layout: Layout
) -> None:
    """Show the simulations' progress until the process ends. `pending` is by the jobs' keys."""
    if not (work := sum(job.seconds for job in pending.values())):
        process.wait()
        return
    console = Console(stderr=True, force_jupyter=False, markup=False, highlight=False, emoji=False, soft_wrap=True)
    columns = BarColumn(), TextColumn("{task.description}"), TimeElapsedColumn()
    start = time.monotonic()
    said: dict[str, tuple[str, float]] = {}
    shown = ""
    shown_at = -float(PAUSE)
    with Progress(*columns, console=console, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=work)
        while not _has_ended(process):
            elapsed = time.monotonic() - start
            finished = layout.finished()
            pending = {key: job for key, job in pending.items() if key not in finished}
            for id_, sentence in _latest_words(pending, layout).items():
                before, when = said.get(id_, ("", 0.0))
                if is_reworded(sentence, before) or (sentence != before and elapsed - when >= 3 * PAUSE):
                    console.print(safe(f"  {id_}: {sentence}"))
                    said[id_] = sentence, elapsed
            forecasts = [job.seconds for job in pending.values()]
            done = f"{total - len(pending)} of {total} cases done"
            line = f"{done}; writing tables and figures"
            if pending:
                line = f"{done}, about {duration(_seconds_left(forecasts, work, elapsed, cores))} left"
            bar.update(task, completed=work - sum(forecasts), description=line)
            if not console.is_terminal and done != shown and (elapsed - shown_at > PAUSE or not pending):
                console.print(line)
                shown, shown_at = done, elapsed

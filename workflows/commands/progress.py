"""What `panebench run` shows while its jobs run. It is all read from the files that they write."""

from __future__ import annotations

import subprocess
import sys
import time
from contextlib import suppress
from typing import Any

from workflows.jobs.execution import PROGRESS
from workflows.jobs.keys import result_path
from workflows.report.console import duration, is_news, safe

#: Seconds between lines where they cannot be overwritten, as in a log file.
PAUSE = 10


def _latest_words(pending: dict[str, Any]) -> dict[str, str]:
    words = {}
    for path in PROGRESS.glob("*.txt"):
        with suppress(OSError, KeyError):  # the job may have ended meanwhile
            words[pending[path.stem]["id"]] = path.read_text(encoding="utf-8")
    return words


def follow(process: subprocess.Popen[bytes], pending: dict[str, Any], total: int, cores: int) -> None:
    """Until the process ends. `pending` holds the id and the forecast seconds of each job that is still to run."""
    start, work, live = time.monotonic(), sum(job["seconds"] for job in pending.values()), sys.stderr.isatty()
    shown, last_shown, said = "", -float(PAUSE), dict[str, tuple[str, float]]()
    while True:
        try:
            process.wait(0.25)
            break
        except subprocess.TimeoutExpired:
            if not work:
                continue
        finished = {path.stem for path in result_path("").parent.glob("*.json")}
        pending = {key: job for key, job in pending.items() if key not in finished}
        elapsed, left = time.monotonic() - start, sum(job["seconds"] for job in pending.values())
        for id_, sentence in _latest_words(pending).items():
            before, when = said.get(id_, ("", 0.0))
            if is_news(sentence, before) or (sentence != before and elapsed - when >= 3 * PAUSE):
                print(("\r" * live + safe(f"  {id_}: {sentence}")).ljust(60), file=sys.stderr, flush=True)
                said[id_] = sentence, elapsed
        # The forecast is scaled by the pace so far, which counts for more as more of the work is done.
        under_way = min(left, sum(sorted(job["seconds"] for job in pending.values())[-cores:]) / 2, elapsed * cores)
        pace = (elapsed + 0.3 * work / cores) / (1.3 * work - left + under_way)
        done = f"{total - len(pending)} of {total} cases done"
        line = (
            f"{done}, about {duration((left - under_way) * pace + 1)} left"
            if pending
            else f"{done}; writing tables and figures"
        )
        if live:
            print(f"\r{line:<60}", end="", file=sys.stderr, flush=True)
        elif done != shown and (elapsed - last_shown > PAUSE or not pending):
            print(line, file=sys.stderr, flush=True)
            shown, last_shown = done, elapsed
    if live and work:
        print(file=sys.stderr)

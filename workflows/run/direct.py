"""One simulation for a direct command: on every core, with a forecast, progress and a checkpoint."""

from __future__ import annotations

import sys
import time

from cfd.numerics.caches import cache_home
from cfd.results import Simulation
from workflows.run import execution
from workflows.run.jobs import Job
from workflows.show.console import duration, is_reworded

#: A run that is forecast to take longer than this says so, and then speaks at most this often.
QUIET_SECONDS = 10
#: More gain little on grids of this size.
MOST_THREADS = 4


def simulate(job: Job) -> Simulation:
    said, said_at = "", 0.0

    def say(sentence: str) -> None:
        nonlocal said, said_at
        if is_reworded(sentence, said) or time.monotonic() - said_at > QUIET_SECONDS:
            print(sentence, file=sys.stderr, flush=True)
            said = sentence
            said_at = time.monotonic()

    if job.seconds > QUIET_SECONDS:
        print(f"This will take about {duration(job.seconds)} of one core.", file=sys.stderr, flush=True)
    return execution.solve(job, say, cache_home() / "panebench", min(execution.usable_cores(), MOST_THREADS))

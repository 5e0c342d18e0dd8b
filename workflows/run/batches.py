"""Which jobs share a process. Short simulations do, because starting the solver takes longer than most of them."""

from __future__ import annotations

import math
from collections.abc import Mapping

from workflows.run.jobs import Job

MOST_JOBS, MOST_SECONDS = 20, 10.0
#: Fewer batches would leave cores idle. No more jobs than this run singly.
FEWEST = 4


def make_batches(jobs: Mapping[str, Job]) -> list[list[str]]:
    """Return the keys of these jobs, grouped by process. A long job is alone in its group."""
    short = sorted((key for key, job in jobs.items() if job.size == "short"), key=lambda key: jobs[key].seconds)
    count = math.ceil(max(FEWEST, len(short) / MOST_JOBS, sum(jobs[key].seconds for key in short) / MOST_SECONDS))
    # Dealt in turn, so that the batches take about as long as each other.
    batches = [short[first::count] for first in range(min(count, len(short)))]
    return batches + [[key] for key, job in jobs.items() if job.size != "short"]

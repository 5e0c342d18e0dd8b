"""Short simulations share a process, because starting the solver takes longer than most of them.

A batch's Snakemake output is only a marker. Its results are then not discarded with it if it is interrupted.
"""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterable

from workflows.jobs.keys import Job, result_path

MOST_JOBS, MOST_SECONDS = 20, 10.0
#: Fewer batches would leave cores idle. No more jobs than this run singly.
FEWEST = 4


def make_batches(jobs: Iterable[Job]) -> dict[str, list[str]]:
    """The keys of the short jobs that are still to run, by the name of their batch."""
    waiting = {job.key: job.seconds for job in jobs if job.size == "short" and not result_path(job.key).is_file()}
    if len(waiting) <= FEWEST:
        return {}
    keys = sorted(waiting, key=waiting.__getitem__)
    count = math.ceil(max(FEWEST, len(keys) / MOST_JOBS, sum(waiting.values()) / MOST_SECONDS))
    # Dealt in turn, so that the batches take about as long as each other.
    batches = [keys[first::count] for first in range(count)]
    return {hashlib.sha256(" ".join(batch).encode()).hexdigest()[:20]: batch for batch in batches}

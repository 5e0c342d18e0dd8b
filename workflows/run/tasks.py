"""Which jobs share a process. Short simulations do, because starting the solver takes longer than most of them."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from workflows.run.jobs import Job
from workflows.show.console import safe

MOST_JOBS, MOST_SECONDS = 20, 10.0
#: Fewer batches would leave cores idle. No more jobs than this run singly.
FEWEST = 4


@dataclass(frozen=True)
class Task:
    """The simulations that one process runs, by the ids of their cases."""

    jobs: dict[str, Job]

    @property
    def name(self) -> str:
        """A lone job's key, or a name for the batch that changes with its jobs."""
        keys = [job.key for job in self.jobs.values()]
        return keys[0] if len(keys) == 1 else f"batch-{hashlib.sha256(' '.join(keys).encode()).hexdigest()[:20]}"

    @property
    def ids(self) -> str:
        return ", ".join(map(safe, self.jobs))

    @property
    def megabytes(self) -> int:
        return 600 + round(max(job.megabytes for job in self.jobs.values()))

    @property
    def minutes(self) -> int:
        """Ten times its forecast, and time to start."""
        return 5 + math.ceil(sum(job.seconds for job in self.jobs.values()) / 6)


def make_tasks(jobs: Mapping[str, Job]) -> Iterator[Task]:
    """Yield the tasks for a study's jobs. Cases of the same physics share one job, and a long job runs alone."""
    distinct = list({job.key: (id_, job) for id_, job in jobs.items()}.values())
    short = sorted(
        (pair for pair in distinct if pair[1].size == "short"), key=lambda pair: (pair[1].seconds, pair[1].key)
    )
    count = math.ceil(max(FEWEST, len(short) / MOST_JOBS, sum(job.seconds for _, job in short) / MOST_SECONDS))
    # Dealt in turn, so that the batches take about as long as each other.
    yield from (Task(dict(short[first::count])) for first in range(min(count, len(short))))
    yield from (Task({id_: job}) for id_, job in distinct if job.size != "short")

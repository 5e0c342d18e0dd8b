"""A study with its jobs, and the hashes that say whether its results are those of today's inputs and code."""

from __future__ import annotations

import hashlib
import json
import pickle
import uuid
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import workflows
from workflows.run.code import fingerprint
from workflows.run.jobs import Job
from workflows.run.layout import Layout
from workflows.study.cases import Study
from workflows.tables.files import replacing

DRAWING_CODE = {"figures", "report", "figures.py"}
#: In a study's folder: the `drawing_digest` of its figures and report.
DRAWN = "figures/.drawn"


@cache
def _code_digest(drawing: bool) -> str:
    digest = hashlib.sha256()
    for package in ("workflows", "correlations", "glazing", "cfd"):
        root = Path(workflows.__file__).parents[1] / package
        for file in sorted(root.rglob("*")):
            is_drawing = bool(DRAWING_CODE.intersection(file.relative_to(root).parts))
            if file.suffix in (".py", ".html", ".css", ".js", ".csv") and is_drawing == drawing:
                digest.update(file.read_bytes())
    return digest.hexdigest()


def drawing_digest(tables_digest: str) -> str:
    """Return a hash of the tables and of the code that draws them."""
    return hashlib.sha256((tables_digest + _code_digest(drawing=True)).encode()).hexdigest()[:20]


@dataclass(frozen=True)
class StudyPlan:
    study: Study
    #: By the id of the case.
    jobs: dict[str, Job]
    solver: str
    #: A hash of all that the tables depend on.
    digest: str

    @classmethod
    def of(cls, study: Study, jobs: dict[str, Job]) -> StudyPlan:
        keys = {id_: job.key for id_, job in jobs.items()}
        content = [_code_digest(drawing=False), study.name, study.text, study.files, study.tolerance_pct, keys]
        digest = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:20]
        return cls(
            study,
            jobs,
            fingerprint(*sorted({name for job in jobs.values() for name in job.modules})) if jobs else "not used",
            digest,
        )

    def write(self, layout: Layout) -> None:
        """Store it for the steps, pickled so that windows share their layers and spectra."""
        with replacing(layout.plan(self.study.name)) as temporary:
            # With the tail, Snakemake's checksums cannot take it for a plan that has been carried out.
            temporary.write_bytes(pickle.dumps(self) + uuid.uuid4().bytes)

    @staticmethod
    def read(path: Path) -> StudyPlan:
        """Return a stored plan. Every run writes it anew before it is read."""
        plan: StudyPlan = pickle.loads(path.read_bytes())
        return plan

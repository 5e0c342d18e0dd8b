"""Where things lie in a results folder."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass
from pathlib import Path

DEFAULT_RESULTS = "results"


@dataclass(frozen=True)
class Layout:
    root: Path = Path(DEFAULT_RESULTS)

    @classmethod
    def around(cls, cached: Path) -> Layout:
        """Return the layout of the folder in whose cache this path lies."""
        return cls(next(folder for folder in cached.parents if folder.name == ".cache").parent)

    @property
    def cache(self) -> Path:
        return self.root / ".cache"

    @property
    def log(self) -> Path:
        return self.root / "snakemake.log"

    @property
    def job_logs(self) -> Path:
        return self.cache / "logs"

    @property
    def progress(self) -> Path:
        """The folder in which each long job keeps its latest word."""
        return self.cache / "progress"

    def token(self, study: str, digest: str) -> Path:
        """Return the empty file that the tables depend on. Its name is the hash of all that they are made from."""
        return self.cache / "plans" / study / digest

    @property
    def _planned(self) -> Path:
        """Where plans wait for their steps: among Snakemake's own files, so that a dry run makes no results folder."""
        return Path(".snakemake", "panebench", hashlib.sha256(bytes(self.root.resolve())).hexdigest()[:12])

    def plan(self, study: str, digest: str) -> Path:
        return self._planned / "plans" / study / f"{digest}.pickle"

    def outline(self, study: str, digest: str) -> Path:
        return self.plan(study, digest).with_suffix(".json")

    def request(self, study: str, digest: str) -> Path:
        """Return the file that asks for a missing token. Snakemake makes a missing file only if an input is newer."""
        return self.plan(study, digest).with_suffix(".request")

    def task(self, name: str) -> Path:
        return self._planned / "tasks" / f"{name}.pickle"

    def result(self, key: str) -> Path:
        """Return where a finished simulation is kept, with its fields beside it; or the mark of a finished batch."""
        return self.cache / ("batches" if key.startswith("batch") else "cfd") / f"{key}.json"

    def fields(self, key: str, kind: str = "") -> Path:
        """Return where a simulation's VTU file is kept. `kind` is `.mean` or `.3d` for its other two."""
        return self.cache / "cfd" / f"{key}{kind}.vtu"

    def rule_fields(self, study: str, stem: str) -> Path:
        """Return where a section's fields by a rule are kept, from which they can be restored."""
        return self.cache / "rules" / study / f"{stem}.vtu"

    def finished(self) -> set[str]:
        """Return the keys of the simulations that are done."""
        return {path.stem for path in (self.cache / "cfd").glob("*.json")}


def checked_layout(root: str | Path) -> Layout:
    """Return the layout of a results folder that a user names."""
    from glazing import InputError  # late, as the lightest steps need no NumPy

    path = Path(root).expanduser()
    if not str(root).strip() or {"{", "}"} & set(str(path)):
        raise InputError(f"results: {str(root)!r} cannot be used; name a folder with no curly brackets in its path")
    if path.exists() and not path.is_dir():
        raise InputError(f"results: {path} is a file, not a folder")
    return Layout(path)

"""Where things lie in a results folder."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from glazing import InputError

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

    @property
    def staged(self) -> Path:
        """The file that tells the Snakefile, and cluster jobs, about the present run."""
        return self.cache / "staged.json"

    def plan(self, study: str) -> Path:
        return self.cache / "plans" / f"{study}.pickle"

    def job(self, key: str) -> Path:
        return self.cache / "jobs" / f"{key}.json"

    def result(self, key: str) -> Path:
        """Return where a finished simulation is kept. Its fields lie beside it."""
        return self.cache / "cfd" / f"{key}.json"

    def fault(self, key: str) -> Path:
        """Return where a result is kept that a passing fault spoilt. The next run tries that job again."""
        return self.cache / "faults" / f"{key}.json"

    def fields(self, key: str, kind: str = "") -> Path:
        """Return where a simulation's VTU file is kept. `kind` is `.mean` or `.3d` for its other two."""
        return self.cache / "cfd" / f"{key}{kind}.vtu"

    def finished(self) -> set[str]:
        """Return the keys of the simulations that are done."""
        return {path.stem for path in (self.cache / "cfd").glob("*.json")}


def checked_layout(root: str | Path) -> Layout:
    """Return the layout of a results folder that a user names."""
    path = Path(root).expanduser()
    if not str(root).strip() or {"{", "}"} & set(str(path)):
        raise InputError(f"results: {str(root)!r} cannot be used; name a folder with no curly brackets in its path")
    if path.exists() and not path.is_dir():
        raise InputError(f"results: {path} is a file, not a folder")
    return Layout(path)

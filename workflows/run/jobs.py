"""CFD jobs, keyed by their physics, their resolution and a fingerprint of the solver."""

from __future__ import annotations

import ast
import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import cfd
import glazing
from cfd import Cavity, Section
from cfd.cases import Resolution
from cfd.solve import forecast
from glazing import InputError

#: Modules of `cfd` that no job runs.
NOT_IN_JOBS = ("conduction/edge.py", "conduction/fields.py", "conduction/whole_window.py")
MAX_MEGABYTES = 15_000
#: Without side walls every window is solved at this width, in m. Its own bears only on its model error.
SOLVED_WIDTH = 1.0


def _without_docstrings(tree: ast.Module) -> ast.Module:
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef) and ast.get_docstring(node, False) is not None:
            node.body = node.body[1:]
    return tree


def fingerprint(files: Iterable[Path]) -> str:
    """Return a hash that changes with the code, but not with its comments, docstrings or layout."""
    digest = hashlib.sha256()
    for file in sorted(files):
        digest.update(ast.dump(_without_docstrings(ast.parse(file.read_bytes()))).encode())
    return digest.hexdigest()[:16]


@cache
def solver_fingerprint() -> str:
    solvers = [file for file in Path(cfd.__file__).parent.rglob("*.py") if not file.as_posix().endswith(NOT_IN_JOBS)]
    folder = Path(glazing.__file__).parent
    named = [
        folder / f"{name}.py" for name in ("basics", "edges", "gases", "layers", "spectra", "films", "sensitivity")
    ]
    return fingerprint([*solvers, *named, *(folder / "optics").glob("*.py")])


@dataclass(frozen=True)
class Job:
    """Either a cavity or a section. `seconds` and `megabytes` are rough forecasts, for scheduling and limits."""

    resolution: Resolution
    cavity: Cavity | None
    section: Section | None
    seconds: float
    megabytes: float
    solvers: tuple[str, ...]

    @property
    def size(self) -> str:
        return "short" if self.seconds < 4 else "medium" if self.seconds < 15 else "long"

    @cached_property
    def key(self) -> str:
        physics = asdict(self.cavity or self.section)  # type: ignore[arg-type]
        # Ten digits, so that round-off in a unit conversion or on another processor makes no new job.
        rounded = json.loads(
            json.dumps(physics), parse_float=lambda v: f"{float(v):.10g}", parse_int=lambda v: f"{int(v):.10g}"
        )
        digest = hashlib.sha256(json.dumps([solver_fingerprint(), self.resolution, rounded]).encode()).hexdigest()
        return f"{self.size}-{digest[:20]}"


def make_job(case: Cavity | Section, resolution: Resolution) -> Job:
    """Return the job that simulates a case. Raises `InputError` if the case cannot be run as it is."""
    if isinstance(case, Section):
        # What the CFD does not use makes no new job. The wind is in the film already.
        width = case.window.width if case.sides == "walls" else SOLVED_WIDTH
        window = replace(case.window, wind=0.0, width=width, indoor_humidity_pct=None, outdoor_humidity_pct=None)
        if not window.solar:
            solids = tuple(replace(solid, slab=None, optics=None, visible_slab=None) for solid in window.solids)
            window = replace(window, solids=solids, incidence_deg=0.0)
        case = replace(case, window=window)
    seconds, megabytes, solvers = forecast(case, resolution)
    if megabytes > MAX_MEGABYTES:
        needed, limit = megabytes / 1e3, MAX_MEGABYTES / 1e3
        raise InputError(f"CFD would need {needed:.0f} GB, over the limit of {limit:.0f}; use a lower resolution")
    cavity, section = (case, None) if isinstance(case, Cavity) else (None, case)
    return Job(resolution, cavity, section, seconds, megabytes, solvers)

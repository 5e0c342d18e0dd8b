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
from cfd.cases import Resolution, choose_closure
from glazing import Window
from workflows.results.files import CACHE

#: Modules of `cfd` that no job runs.
NOT_IN_JOBS = ("plain_fipy.py", "conduction.py")


def fingerprint(files: Iterable[Path]) -> str:
    """Changes with the code, but not with its comments or layout."""
    digest = hashlib.sha256()
    for file in sorted(files):
        digest.update(ast.dump(ast.parse(file.read_bytes())).encode())
    return digest.hexdigest()[:16]


@cache
def solver_fingerprint() -> str:
    own = [file for file in Path(cfd.__file__).parent.rglob("*.py") if file.name not in NOT_IN_JOBS]
    return fingerprint(
        [*own, *(Path(glazing.__file__).with_name(f"{name}.py") for name in ("basics", "gases", "layers"))]
    )


@dataclass(frozen=True)
class Job:
    """Either a cavity or a section. `seconds` and `cells` are rough forecasts, for scheduling and limits."""

    resolution: Resolution
    cavity: Cavity | None
    section: Section | None
    seconds: float
    cells: float

    @property
    def size(self) -> str:
        return "short" if self.seconds < 3 else "medium" if self.seconds < 15 else "long"

    @cached_property
    def key(self) -> str:
        physics = asdict(self.cavity or self.section)  # type: ignore[arg-type]
        # Ten digits, so that round-off in a unit conversion or on another processor makes no new job.
        rounded = json.loads(
            json.dumps(physics), parse_float=lambda v: f"{float(v):.10g}", parse_int=lambda v: f"{int(v):.10g}"
        )
        digest = hashlib.sha256(json.dumps([solver_fingerprint(), self.resolution, rounded]).encode()).hexdigest()
        return f"{self.size}-{digest[:20]}"


def result_path(key: str) -> Path:
    """The fields lie beside it, as .vtu."""
    return CACHE / "cfd" / f"{key}.json"


def _forecast(cavity: Cavity) -> tuple[float, float]:
    """The solver's seconds and cells at standard resolution."""
    ra, height = cavity.rayleigh, cavity.aspect_ratio
    if ra > 1e11:
        return 0.0, 0.0  # the solver refuses it at once
    if choose_closure(cavity.model, ra, height, cavity.prandtl, cavity.tilt_deg):
        return (15.0 if ra < 3.5e4 else 2.0), 8000.0
    if ra < 1400 or (cavity.tilt_deg >= 90 and ra < 6400 * cavity.prandtl):
        return 0.1, 2500.0
    if height < 12:
        return 0.1 + min(ra * height**3 / 4e7, 30), 2500.0 * max(1.0, height / 3)
    cells = 400 * height * max(1.0, (ra / 6e4) ** 0.25)
    return cells / 5000 * max(0.3, min((ra / 1e4) ** 1.5, 12)), cells


_SCALE = {"draft": 4 / 6, "standard": 1.0, "fine": 1.5}


def _job(resolution: Resolution, cavity: Cavity | None, section: Section | None, gaps: list[Cavity]) -> Job:
    forecasts, scale = [_forecast(gap) for gap in gaps], _SCALE[resolution]
    coupling = 2 if section or (cavity and cavity.radiation) else 1
    seconds = coupling * scale**3 * sum(seconds for seconds, _ in forecasts)
    return Job(resolution, cavity, section, seconds, scale**2 * sum(cells for _, cells in forecasts))


def cavity_job(cavity: Cavity, resolution: Resolution) -> Job:
    return _job(resolution, cavity, None, [cavity])


def section_job(section: Section, rayleighs: Iterable[float], resolution: Resolution) -> Job:
    """`rayleighs` are the 1-D model's, and serve the forecast alone."""
    old = section.window
    # The CFD uses neither solar optics nor the wind, which is in the film already.
    window: Window = replace(old, solids=tuple(replace(solid, slab=None) for solid in old.solids), wind=0.0)
    gaps = [
        Cavity(ra, window.height / gap.width, 0.71, window.heat_flow_tilt_deg, model=section.model)
        for gap, ra in zip(window.gaps, rayleighs, strict=False)
    ]
    return _job(resolution, None, replace(section, window=window), gaps)

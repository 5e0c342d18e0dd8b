"""CFD jobs, keyed by their physics, their resolution and the code that they run."""

from __future__ import annotations

import hashlib
import json
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from importlib.util import find_spec

from cfd import Cavity, Section
from cfd.cases import Resolution
from cfd.solve import problem_of
from cfd.solvers.registry import SOLVERS
from correlations import solve_windows
from correlations.windows import as_bulged
from glazing import InputError
from glazing.frames.drawing import FrameDrawing
from workflows.judge.even_gaps import gap_cavities
from workflows.run.code import fingerprint
from workflows.study.cases import Study, WindowCase
from workflows.study.values import at

MAX_JOBS, MAX_MEGABYTES = 10_000, 15_000
#: A sealed window without side walls is solved at this width, in m. Its own bears only on its model error.
SOLVED_WIDTH = 1.0


@dataclass(frozen=True)
class Job:
    """One simulation. `seconds` and `megabytes` are rough forecasts, for scheduling and limits."""

    resolution: Resolution
    case: Cavity | Section | FrameDrawing
    seconds: float
    megabytes: float
    solvers: tuple[str, ...]

    @property
    def size(self) -> str:
        return "short" if self.seconds < 4 else "medium" if self.seconds < 15 else "long"

    @property
    def modules(self) -> list[str]:
        """Its problem's module, and those that the registry imports for each solver that it may run."""
        problem = problem_of(self.case)
        solvers = sorted(SOLVERS[name] for name in problem.possible_solvers(self.solvers))
        return [type(problem).__module__, *(f"{solver}.{part}" for solver in solvers for part in ("grids", "solver"))]

    @cached_property
    def key(self) -> str:
        # Ten digits, so that round-off in a unit conversion or on another processor makes no new job.
        physics = json.loads(
            json.dumps(asdict(self.case)),
            parse_float=lambda v: f"{float(v):.10g}",
            parse_int=lambda v: f"{int(v):.10g}",
        )
        digest = hashlib.sha256(json.dumps([fingerprint(*self.modules), self.resolution, physics]).encode())
        return f"{self.size}-{digest.hexdigest()[:20]}"


def _essentials(section: Section) -> Section:
    """Return a section without what the CFD does not use, so that this makes no new job."""
    window = section.window
    width = window.width if section.sides == "walls" or window.open_layers else SOLVED_WIDTH
    # The wind is in the film already.
    window = replace(window, wind=0.0, width=width, indoor_humidity_pct=None, outdoor_humidity_pct=None)
    if not window.solar:
        solids = tuple(replace(solid, slab=None, optics=None, visible_slab=None) for solid in window.solids)
        window = replace(window, solids=solids, incidence_deg=0.0)
    return replace(section, window=window)


def make_job(case: Cavity | Section | FrameDrawing, resolution: Resolution, id_: str = "") -> Job:
    """Return the job that simulates a case. Raises `InputError` if the case cannot be run as it is."""
    if not find_spec("fcntl"):
        raise InputError("simulations need Linux or macOS; on Windows use WSL. With cfd: false the 1-D models run here")
    with at(id_):
        case = _essentials(case) if isinstance(case, Section) else case
        job = Job(resolution, case, *problem_of(case).forecast(resolution))
        if job.megabytes > MAX_MEGABYTES:
            needed, limit = job.megabytes / 1e3, MAX_MEGABYTES / 1e3
            raise InputError(f"CFD would need {needed:.0f} GB, over the limit of {limit:.0f}; use a lower resolution")
    return job


def window_jobs(cases: list[WindowCase], resolution: Resolution) -> list[Job]:
    """Return each window's job. It gets the films of ISO 15099's solution, so that the two differ in the gaps alone."""
    films = [case.films for case in cases]
    sunlit = solve_windows([case.window for case in cases], films=films)
    solved = solve_windows([replace(case.window, solar=0.0) for case in cases], films=films)
    jobs = []
    for row, case in enumerate(cases):
        coefficients = solved.outdoor_film[row], solved.indoor_film[row], sunlit.indoor_film[row]
        outdoor, indoor, in_sun = (float(f"{film:.5g}") for film in coefficients)
        window = as_bulged(case.window, sunlit, row)
        section = Section(window, outdoor, indoor, case.films.include_radiation, **asdict(case.method))
        if window.solar:
            unlit_gaps = as_bulged(case.window, solved, row).gaps if case.window.bulges else None
            section = replace(section, sunlit_indoor_film=in_sun, unlit_gaps=unlit_gaps)
        jobs.append(make_job(section, resolution, case.id))
    return jobs


def study_jobs(study: Study) -> dict[str, Job]:
    """Return a study's simulations, by the id of the case or of a window's gap."""
    if not study.cfd:
        return {}
    windows = [case for case in study.windows if case.cfd and (study.simulate != "gaps" or case.window.open_layers)]
    if (count := len(study.cavities) + len(windows)) > MAX_JOBS:
        raise InputError(f"{count:,} CFD cases are over the limit of {MAX_JOBS:,}; split the study, or set cfd: false")
    jobs = {case.id: make_job(case.cavity, case.resolution or study.resolution, case.id) for case in study.cavities}
    jobs |= zip((case.id for case in windows), window_jobs(windows, study.resolution), strict=True)
    for case in study.sections:
        from workflows.judge.sections import for_flow, why_no_flow  # late, as it brings the mesher

        if case.cfd and not why_no_flow(case.drawing):
            jobs[case.id] = make_job(for_flow(case.drawing), study.resolution, case.id)
    for id_, cavity in gap_cavities(study).items():
        if id_ in jobs:
            raise InputError(f"the id {id_!r} is needed for a window's gap; give that case another")
        jobs[id_] = make_job(cavity, study.resolution, id_)
    return jobs

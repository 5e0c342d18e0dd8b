"""The CFD jobs that a study needs."""

from __future__ import annotations

from dataclasses import asdict, replace

from cfd import Cavity, Section
from cfd.cases import Resolution
from correlations import solve_windows
from glazing import InputError
from workflows.run.jobs import Job, make_job
from workflows.study.cases import Study, WindowCase

MAX_JOBS = 10_000


def _job(id_: str, case: Cavity | Section, resolution: Resolution) -> Job:
    try:
        return make_job(case, resolution)
    except InputError as error:
        raise InputError(f"{id_}: {error}") from None


def window_jobs(cases: list[WindowCase], resolution: Resolution) -> list[Job]:
    """Return each window's job. It gets the films of ISO 15099's solution, so that the two differ in the gaps alone."""
    films = [case.films for case in cases]
    sunlit = solve_windows([case.window for case in cases], films=films)
    solved = solve_windows([replace(case.window, solar=0.0) for case in cases], films=films)
    jobs = []
    for row, case in enumerate(cases):
        coefficients = solved.outdoor_film[row], solved.indoor_film[row], sunlit.indoor_film[row]
        outdoor, indoor, in_sun = (float(f"{film:.5g}") for film in coefficients)
        section = Section(case.window, outdoor, indoor, case.films.include_radiation, **asdict(case.method))
        section = replace(section, sunlit_indoor_film=in_sun) if case.window.solar else section
        jobs.append(_job(case.id, section, resolution))
    return jobs


def study_jobs(study: Study) -> dict[str, Job]:
    """Return a study's simulations, by the id of the case."""
    if not study.cfd:
        return {}
    windows = [case for case in study.windows if case.cfd]
    if (count := len(study.cavities) + len(windows)) > MAX_JOBS:
        raise InputError(f"{count:,} CFD cases are over the limit of {MAX_JOBS:,}; split the study, or set cfd: false")
    jobs = {case.id: _job(case.id, case.cavity, study.resolution) for case in study.cavities}
    jobs |= zip((case.id for case in windows), window_jobs(windows, study.resolution), strict=True)
    return jobs

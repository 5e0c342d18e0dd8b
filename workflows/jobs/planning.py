"""The CFD jobs that a study needs."""

from __future__ import annotations

from cfd import Section
from cfd.cases import Resolution
from correlations import solve_windows
from glazing import InputError
from workflows.jobs.keys import Job, cavity_job, section_job
from workflows.study.model import Study, WindowCase

MAX_JOBS, MAX_CELLS = 10_000, 1_500_000


def require_affordable(id_: str, job: Job) -> Job:
    if job.cells > MAX_CELLS:
        raise InputError(f"{id_}: CFD would need about {job.cells:,.0f} cells, over the limit of {MAX_CELLS:,}")
    return job


def window_jobs(cases: list[WindowCase], resolution: Resolution) -> list[Job]:
    """The CFD gets the films of the ISO 15099 solution, so that the two differ in the gaps alone."""
    solved = solve_windows([case.window for case in cases], films=[case.films for case in cases])
    jobs = []
    for row, case in enumerate(cases):
        outdoor, indoor = (float(f"{film[row]:.5g}") for film in (solved.outdoor_film, solved.indoor_film))
        section = Section(case.window, outdoor, indoor, case.films.include_radiation, case.model)
        jobs.append(section_job(section, solved.rayleigh[row].tolist(), resolution))
    return jobs


def study_jobs(study: Study) -> dict[str, Job]:
    """By the id of the case."""
    if not study.cfd:
        return {}
    windows = [case for case in study.windows if case.cfd]
    if (count := len(study.cavities) + len(windows)) > MAX_JOBS:
        raise InputError(f"{count:,} CFD cases are over the limit of {MAX_JOBS:,}; split the study, or set cfd: false")
    jobs = {case.id: cavity_job(case.cavity, study.resolution) for case in study.cavities}
    jobs |= zip((case.id for case in windows), window_jobs(windows, study.resolution), strict=True)
    return {id_: require_affordable(id_, job) for id_, job in jobs.items()}

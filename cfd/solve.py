"""The entry points. They import the solvers late, time them, and turn a divergence into a result."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from cfd.cases import Cavity, ExtraTerms, Resolution, Section, require_choice
from cfd.results import CavityResult, SectionResult, Status
from cfd.solvers import registry
from cfd.solvers.planning import Physics, Plan
from cfd.solvers.selection import Request
from cfd.window import stack
from glazing import InputError

R = TypeVar("R", CavityResult, SectionResult)
#: A gap takes about this many times as long in a window's energy balance as between isothermal walls.
COUPLING_COST = 2


class Forecast(NamedTuple):
    """What a case will cost on one core, roughly. `cells` counts its finest grids."""

    seconds: float
    cells: int


def _request(case: Cavity | Section, resolution: Resolution) -> Request:
    require_choice("resolution", resolution, Resolution)
    return Request(resolution, case.model, "fipy" if case.solver == "fipy" else "compiled", case.seed)


def _fipy_check(request: Request) -> Request:
    return replace(request, model="laminar", solver="fipy", known_steady=True)


def _plans(case: Cavity | Section, request: Request) -> list[Plan]:
    if isinstance(case, Cavity) and not case.radiation:
        physics = Physics(float(case.rayleigh), float(case.prandtl), float(case.tilt_deg))
        return [request.plan(physics, float(case.aspect_ratio))]
    layers = stack.cavity_stack(case) if isinstance(case, Cavity) else stack.window_stack(case)
    return stack.gap_plans(layers, stack.rough_faces(layers), request)


def forecast(case: Cavity | Section, resolution: Resolution) -> Forecast:
    """From the solvers' own grids. Raises `InputError` if the case's solver cannot take it."""
    request = _request(case, resolution)
    plans = _plans(case, request)
    if case.solver == "both" and all(plan.solver == "compiled" for plan in plans):
        plans += _plans(case, _fipy_check(request))
    try:
        seconds, cells = sum(map(registry.seconds, plans)), sum(registry.grids(plan)[-1].cells for plan in plans)
    except OverflowError:
        return Forecast(0.0, 0)  # it fails at once
    return Forecast(seconds * (1 if isinstance(case, Cavity) and not case.radiation else COUPLING_COST), cells)


def _simulate(case: Cavity | Section, request: Request, kind: type[R], **settings: Any) -> R:
    from cfd.cavity import isothermal
    from cfd.solvers.interface import Controls

    start, controls = time.perf_counter(), Controls(**{key: value for key, value in settings.items() if value})
    result: Any
    try:
        # Trial steps may overflow; the solvers test their outcome.
        with np.errstate(all="ignore"):
            if isinstance(case, Cavity) and not case.radiation:
                result = isothermal.solve(_plans(case, request)[0], case.lids == "linear", controls)
            else:
                from cfd.window.section import solve_radiating_cavity, solve_section

                solve: Any = solve_section if isinstance(case, Section) else solve_radiating_cavity
                result = solve(case, request, controls)
    except (ArithmeticError, np.linalg.LinAlgError, RuntimeError) as error:
        result = kind(status=Status.FAILED, reason=str(error), solver=request.solver)
    return replace(result, seconds=time.perf_counter() - start)


def _solve(case: Cavity | Section, resolution: Resolution, kind: type[R], **settings: Any) -> R:
    request = _request(case, resolution)
    result, others = _simulate(case, request, kind, **settings), []
    if case.solver == "both" and result.is_steady_and_laminar:
        others.append(_simulate(case, _fipy_check(request), kind, **settings))
    return replace(result, others=[replace(other, fields=None) for other in others])


def solve_cavity(
    cavity: Cavity,
    resolution: Resolution = "standard",
    *,
    extra_terms: ExtraTerms | None = None,
    progress: Callable[[str], None] | None = None,
) -> CavityResult:
    """Simulate natural convection in a cavity on three grids, and give Nu with its uncertainty.

    Parameters
    ----------
    cavity
        The case.
    resolution
        `draft`, `standard` or `fine`.
    extra_terms
        For `solver="fipy"`: a function of the gas's FiPy variables (`mesh`, `theta`, `psi`, `omega`, `velocity`). It
        returns `{"heat": term}`, `{"vorticity": term}` or both, to be added to ∂θ/∂t and ∂ω/∂t. Lengths are in gap
        widths W, time is in W²/α, and θ runs from 1 at the hot wall to 0 at the cold one.
    progress
        Is called with a sentence when a long run starts, and as it goes on.

    Returns
    -------
    CavityResult
        Check its `status` before using its numbers.

    References
    ----------
    docs/method.md has the equations. The grid uncertainty follows Celik et al. 2008, J. Fluids Eng. 130:078001.
    """
    if extra_terms and (cavity.solver != "fipy" or cavity.radiation):
        raise InputError('extra_terms needs a cavity with solver="fipy" and no radiation')
    return _solve(cavity, resolution, CavityResult, extra_terms=extra_terms, progress=progress)


def solve_window(
    section: Section, resolution: Resolution = "standard", *, progress: Callable[[str], None] | None = None
) -> SectionResult:
    """Simulate a whole window's section: conduction in its solids, radiation, and the flow in every gap.

    Parameters
    ----------
    section
        The window and its films.
    resolution, progress
        As for `solve_cavity`.

    Returns
    -------
    SectionResult
        U in W/(m² K) and temperatures in K, with their uncertainties. Check its `status` before using them.

    References
    ----------
    docs/method.md has the energy balance. Gas properties follow ISO 15099:2003.
    """
    return _solve(section, resolution, SectionResult, progress=progress)

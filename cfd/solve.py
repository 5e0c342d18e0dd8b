"""The entry points. They import the solvers late, time them, and turn a divergence into a result."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from cfd.cases import Cavity, ExtraTerms, Resolution, Section, require_choice
from cfd.evidence.windows import for_window
from cfd.results import CavityResult, EdgeResult, SectionResult, Status
from cfd.section.open.layout import SectionGrid, why_not_simulated
from cfd.section.sealed import stack
from cfd.section.sealed.indoor_film import with_indoor_film
from cfd.solvers import registry
from cfd.solvers.planning import LEVELS, Physics, Plan
from cfd.solvers.selection import Request, is_affordable
from glazing import InputError, Window

if TYPE_CHECKING:
    from cfd.solvers.interface import Controls

R = TypeVar("R", CavityResult, SectionResult)
#: A gap takes about this many times as long in a window's energy balance as between isothermal walls.
COUPLING_COST = 2
#: Rerun at `fine` if a 3-D Nu's relative uncertainty at `standard` exceeds the first, and a window's U's the second.
WIDEST_3D_UNCERTAINTY, WIDEST_U_UNCERTAINTY = 0.03, 0.015
#: No one asked for that rerun, so it is made only if it is forecast at less than this.
LONGEST_RERUN_SECONDS = 300
#: A time average that ends less sure than this is of a flow in bursts, whose rerun would take many times its forecast.
SLOW_AVERAGE_ERROR = 0.01


class Forecast(NamedTuple):
    """What a case will cost on one core, roughly."""

    seconds: float
    megabytes: float
    #: Those that it runs, in their order.
    solvers: tuple[str, ...]


def _request(case: Cavity | Section, resolution: Resolution) -> Request:
    require_choice("resolution", resolution, Resolution)
    return Request(
        resolution,
        case.model,
        "compiled" if case.solver == "both" else case.solver,
        case.seed,
        case.span,
        has_sides=case.sides == "walls",
        width_per_height=case.window.width / case.window.height if isinstance(case, Section) else None,
    )


def _check_in_2d(case: Cavity | Section, request: Request) -> Request:
    """Return the 2-D run beside a 3-D one. It has only to show several per cent, so a slow march is a step coarser."""
    planar = replace(request, model="2d", has_sides=False)
    if any(plan.solver == "compiled" and plan.surely_has_cells for plan in _plans(case, planar)):
        return replace(planar, resolution="standard" if request.resolution == "fine" else "draft")
    return planar


def _fipy_check(request: Request) -> Request:
    return replace(request, model="laminar", solver="fipy", known_steady=True, has_sides=False)


def _plans(case: Cavity | Section, request: Request) -> list[Plan]:
    if isinstance(case, Cavity) and not case.radiation:
        physics = Physics(float(case.rayleigh), float(case.prandtl), float(case.tilt_deg))
        return [request.plan(physics, float(case.aspect_ratio))]
    if isinstance(case, Cavity):
        stacks = [stack.cavity_stack(case)]
    else:
        stacks = [stack.window_stack(case.in_the_dark())]
        if case.window.solar:
            stacks.append(stack.window_stack(case))
    return [plan for layers in stacks for plan in stack.gap_plans(layers, stack.rough_faces(layers), request)]


def _forecast_open(section: Section, resolution: Resolution) -> Forecast:
    if why_not_simulated(section):
        return Forecast(0.0, 0, ())
    layouts = [SectionGrid.of(section.window, level) for level in LEVELS[resolution]]
    # A sealed gap beside the open ones may need any solver.
    is_alone = len(section.window.gaps) == len(section.window.gaps_beside(section.window.open_layers[0]))
    seconds = 3 * layouts[0].seconds + sum(layout.seconds for layout in layouts) + (0 if is_alone else 15)
    return Forecast(seconds, layouts[-1].megabytes, () if is_alone else ("compiled", "3d"))


def _solve_open(section: Section, request: Request, controls: Controls) -> SectionResult:
    from cfd.section.open.section import solve_open_section

    if reason := why_not_simulated(section):
        return SectionResult(status=Status.NOT_APPLICABLE, reason=reason, solver="fipy")

    def solve_sealed(cavity: Cavity, resolution: Resolution) -> CavityResult:
        return _simulate(cavity, _request(cavity, resolution), CavityResult, **vars(controls))

    return solve_open_section(section, request.resolution, solve_sealed, controls.progress)


def forecast(case: Cavity | Section, resolution: Resolution) -> Forecast:
    """Return the time and memory that a case will take. Raises `InputError` if its solver cannot take it."""
    if isinstance(case, Section) and case.window.open_layers:
        return _forecast_open(case, resolution)
    request = _request(case, resolution)
    plans = _plans(case, request)
    runs = [plans]
    if case.model == "auto" and any(plan.solver == "3d" for plan in plans):
        runs.append(_plans(case, _check_in_2d(case, request)))
    if case.solver == "both" and all(plan.solver == "compiled" for plan in runs[-1]):
        runs.append(_plans(case, _fipy_check(request)))
    try:
        seconds = sum(registry.seconds(plan) for run in runs for plan in run)
        megabytes = max(sum(map(registry.megabytes, run)) for run in runs)
    except OverflowError:
        return Forecast(0.0, 0, ())  # it fails at once
    seconds *= 1 if isinstance(case, Cavity) and not case.radiation else COUPLING_COST
    return Forecast(seconds, megabytes, tuple(dict.fromkeys(plan.solver for run in runs for plan in run)))


def _simulate(case: Cavity | Section, request: Request, kind: type[R], **settings: Any) -> R:
    from cfd.cavity import isothermal
    from cfd.solvers.interface import Controls

    start = time.perf_counter()
    controls = Controls(**{key: value for key, value in settings.items() if value})
    result: Any
    try:
        # Trial steps may overflow; the solvers test their outcome.
        with np.errstate(all="ignore"):
            if isinstance(case, Cavity) and not case.radiation:
                result = isothermal.solve(_plans(case, request)[0], case.lids == "linear", controls)
            elif isinstance(case, Section) and case.window.open_layers:
                result = _solve_open(case, request, controls)
            else:
                from cfd.section.sealed.section import solve_radiating_cavity, solve_section

                solve: Any = solve_section if isinstance(case, Section) else solve_radiating_cavity
                result = solve(case, request, controls)
    except (ArithmeticError, np.linalg.LinAlgError, RuntimeError, MemoryError) as error:
        # SuperLU reports a singular matrix as a RuntimeError. Any other is the machine's fault, not the case's.
        may_pass = isinstance(error, RuntimeError | MemoryError) and "singular" not in str(error)
        reason = str(error) or type(error).__name__
        result = kind(status=Status.FAILED, reason=reason, solver=request.solver, may_pass=may_pass)
    return replace(result, seconds=time.perf_counter() - start)


def _needs_more_work(case: Cavity | Section, request: Request, result: CavityResult | SectionResult) -> bool:
    """Return whether to run again at `fine`. Near a change of regime the three runs of `standard` can disagree."""
    gaps: Sequence[Any] = result.gaps + result.unlit_gaps if isinstance(result, SectionResult) else [result]
    if request.resolution != "standard" or not any(
        gap.model == "3d" and gap.nusselt_uncertainty > WIDEST_3D_UNCERTAINTY * gap.nusselt for gap in gaps
    ):
        return False
    if result.grids[-1].error > SLOW_AVERAGE_ERROR * abs(result.grids[-1].value):
        return False
    # A window is wanted for its U, of which the flow is only a part.
    if isinstance(result, SectionResult) and (result.u_value_uncertainty or 0) <= WIDEST_U_UNCERTAINTY * (
        result.u_value or 0
    ):
        return False
    plans = _plans(case, request)
    finer = [replace(plan, resolution="fine") for plan in plans if plan.solver == "3d"]
    return all(is_affordable(plan, LONGEST_RERUN_SECONDS) for plan in finer)


def _solve(case: Cavity | Section, resolution: Resolution, kind: type[R], **settings: Any) -> R:
    request = _request(case, resolution)
    result = _simulate(case, request, kind, **settings)
    if isinstance(case, Section) and case.window.open_layers:
        return result
    if _needs_more_work(case, request, result):
        finer = replace(request, resolution="fine")
        if settings["progress"]:
            settings["progress"](
                f"Nu is over {100 * WIDEST_3D_UNCERTAINTY:g} % uncertain, so finer and wider runs follow: about"
                f" {forecast(case, 'fine').seconds / 60:.0f} min of one core."
            )
        better = _simulate(case, finer, kind, **settings)
        kept = better if better.status == Status.OK else result
        result = replace(kept, seconds=result.seconds + better.seconds, may_pass=better.may_pass)
    others: list[R] = []
    if case.model == "auto" and result.model == "3d":
        others.append(_simulate(case, _check_in_2d(case, request), kind, **settings))
    if case.solver == "both" and (others[0] if others else result).is_steady_and_laminar:
        others.append(_simulate(case, _fipy_check(request), kind, **settings))
    return replace(
        result,
        others=[replace(other, fields=None, mean_fields=None) for other in others],
        may_pass=result.may_pass or any(other.may_pass for other in others),
    )


def solve_cavity(
    cavity: Cavity,
    resolution: Resolution = "standard",
    *,
    extra_terms: ExtraTerms | None = None,
    progress: Callable[[str], None] | None = None,
    threads: int = 1,
    checkpoint: Path | None = None,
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
    threads
        For a 3-D run. They do not change its result.
    checkpoint
        A folder in which a 3-D run is kept, and from which the same call goes on after a kill. Remove it afterwards.

    Returns
    -------
    CavityResult
        Nu with its uncertainty, `evidence` and `model_error_pct`. Check its `status` before using them.
        Where `auto` takes 3-D, the 2-D result is in its `others`.

    References
    ----------
    docs/method.md has the equations. The grid uncertainty follows Celik et al. 2008, J. Fluids Eng. 130:078001.
    """
    if extra_terms and (cavity.solver != "fipy" or cavity.radiation):
        raise InputError('extra_terms needs a cavity with solver="fipy" and no radiation')
    return _solve(
        cavity,
        resolution,
        CavityResult,
        extra_terms=extra_terms,
        progress=progress,
        threads=threads,
        checkpoint=checkpoint and Path(checkpoint),
    )


def solve_window(
    section: Section | Window,
    resolution: Resolution = "standard",
    *,
    progress: Callable[[str], None] | None = None,
    threads: int = 1,
    checkpoint: Path | None = None,
) -> SectionResult:
    """Simulate a whole window's section: conduction in its solids, radiation, and the flow in every gap.

    Parameters
    ----------
    section
        A window, which gets ISO 15099's films; or a `Section`, which can state others. With sun
        it is simulated twice, since U is defined without.
    resolution, progress, threads, checkpoint
        As for `solve_cavity`.

    Returns
    -------
    SectionResult
        U in W/(m² K) and temperatures in K, with their uncertainties, `evidence` and `model_error_pct`.
        Check its `status` before using them.

    References
    ----------
    docs/method.md has the energy balance. Gas properties follow ISO 15099:2003.
    """
    section = Section(section) if isinstance(section, Window) else section
    if section.indoor_film is None:
        request = _request(section, "draft")
        section = with_indoor_film(section, lambda trial: _simulate(trial, request, SectionResult, threads=threads))
    result = _solve(
        section,
        resolution,
        SectionResult,
        progress=progress,
        threads=threads,
        checkpoint=checkpoint and Path(checkpoint),
    )
    return for_window(result, section.window)


def solve_edge(window: Window, gap_resistances: Sequence[float], glass_film: float | None = None) -> EdgeResult:
    """Solve the edge of the glass by conduction alone, on three grids, with the standard's surface resistances.

    Parameters
    ----------
    window
        With its spacer and frame. Its weather and size do not count.
    gap_resistances
        Of each gap in m² K/W, radiation included; the standard takes those of EN 673.
    glass_film
        The surface resistance of the glass's indoor face in m² K/W, for its temperatures where it is coated. The
        standard's ψ needs None, which is 0.13.

    Returns
    -------
    EdgeResult
        The same for sill, head and jambs.

    References
    ----------
    ISO 10077-2:2012. docs/edges.md has the drawings.
    """
    from cfd.section.conduction import edge, frames

    if not window.has_edges or len(gap_resistances) != len(window.gaps) or not all(r > 0 for r in gap_resistances):
        raise InputError("an edge needs a window with a spacer or a frame, and a positive resistance for each gap")
    return edge.solve(replace(frames.EdgeGeometry.of(window, list(gap_resistances)), glass_film=glass_film))

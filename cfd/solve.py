"""The entry points: each simulates a case, and gives the result its evidence."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from cfd.cases import Cavity, ExtraTerms, Resolution, Section
from cfd.cavity.isothermal import IsothermalCavity
from cfd.evidence.attach import with_evidence
from cfd.frame.problem import FlowingFrame
from cfd.problem import Problem
from cfd.results import CavityResult, EdgeResult, SectionResult
from cfd.section.open.problem import OpenWindow
from cfd.section.sealed.indoor_film import with_indoor_film
from cfd.section.sealed.problems import RadiatingCavity, SealedWindow
from cfd.solvers.planning import Controls
from glazing import InputError, Window
from glazing.basics import require_kind
from glazing.frames.drawing import FrameDrawing


def problem_of(case: Cavity | Section | FrameDrawing) -> Problem[Any, Any]:
    """Return a case as the kind of problem that it is."""
    if isinstance(case, FrameDrawing):
        return FlowingFrame(case)
    if isinstance(case, Cavity):
        return RadiatingCavity(case) if case.radiation else IsothermalCavity(case)
    return OpenWindow(case) if case.window.open_layers else SealedWindow(case)


def _controls(progress: Callable[[str], None] | None, threads: int, checkpoint: Path | None) -> Controls:
    return Controls(progress or (lambda _: None), threads=threads or 1, checkpoint=checkpoint and Path(checkpoint))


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
    require_kind("cavity", cavity, Cavity)
    problem = problem_of(cavity)
    if extra_terms and (cavity.solver != "fipy" or cavity.radiation):
        raise InputError('extra_terms needs a cavity with solver="fipy" and no radiation')
    controls = replace(_controls(progress, threads, checkpoint), extra_terms=extra_terms)
    result: CavityResult = problem.simulate(resolution, controls)
    return with_evidence(result, cavity)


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
    require_kind("section", section, Section, Window)
    section = Section(section) if isinstance(section, Window) else section
    request = problem_of(section).request("draft")
    if section.indoor_film is None:
        section = with_indoor_film(section, lambda trial: problem_of(trial).attempt(request, Controls(threads=threads)))
    result: SectionResult = problem_of(section).simulate(resolution, _controls(progress, threads, checkpoint))
    return with_evidence(result, section)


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

    require_kind("window", window, Window)
    if not window.has_edges or len(gap_resistances) != len(window.gaps) or not all(r > 0 for r in gap_resistances):
        raise InputError("an edge needs a window with a spacer or a frame, and a positive resistance for each gap")
    return edge.solve(replace(frames.EdgeGeometry.of(window, list(gap_resistances)), glass_film=glass_film))

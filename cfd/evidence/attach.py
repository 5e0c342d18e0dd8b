"""Give a result its evidence and model errors. A window's width bears on them, though its simulation has none."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from cfd.cases import Cavity, Section
from cfd.evidence import left_out
from cfd.evidence.gaps import assess_record, assess_speed, weakest
from cfd.results import CavityResult, Evidence, GapResult, SectionResult
from glazing import Window

Gap = TypeVar("Gap", CavityResult, GapResult)
R = TypeVar("R", bound=CavityResult | SectionResult)


def _as_cavity(gap: Gap) -> Gap:
    """Return a gap with the evidence that it has between isothermal walls."""
    if gap.record is None:
        return gap
    of_nusselt = assess_record(gap.record)
    of_speed = assess_speed(of_nusselt, gap.record)
    return replace(
        gap,
        evidence=of_nusselt.evidence,
        model_error_pct=of_nusselt.model_error_pct,
        speed_evidence=of_speed.evidence,
        speed_model_error_pct=of_speed.model_error_pct,
    )


def _in_window(gaps: list[GapResult], window: Window, bows_pct: Sequence[float]) -> list[GapResult]:
    rated = []
    for g, gap in enumerate(map(_as_cavity, gaps)):
        if (as_cavity := gap.model_error_pct) is not None:
            thickness, conductivity = zip(
                *((s.thickness, s.conductivity) for s in window.solids[g : g + 2]), strict=True
            )
            around = left_out.Surroundings.of(thickness, conductivity, window.gaps[g].width, window.width)
            around = around._replace(width=left_out.CAVITY_WIDTH) if gap.has_sides else around
            groups = left_out.Forcing(gap.rayleigh, gap.prandtl, gap.tilt_deg)
            error = math.hypot(left_out.in_window_pct(as_cavity, groups, *around), *bows_pct[g : g + 1])
            gap = replace(
                gap, model_error_pct=round(error, 2) if error < math.inf else None, cavity_error_pct=as_cavity
            )
        rated.append(gap)
    return rated


def _model_error(gaps: list[GapResult], quantity: str, scale: float = 1.0) -> float | None:
    """Return the sum of what the gaps' model errors do to one quantity of `Sensitivity`. None: one is unknown."""
    if any(gap.model_error_pct is None for gap in gaps):
        return None
    return scale * float(sum((gap.model_error_pct or 0) / 100 * getattr(gap.sensitivity, quantity) for gap in gaps))


def _sealed(result: SectionResult, window: Window, bows_pct: Sequence[float]) -> SectionResult:
    gaps, unlit = _in_window(result.gaps, window, bows_pct), _in_window(result.unlit_gaps, window, bows_pct)
    return replace(
        result,
        gaps=gaps,
        unlit_gaps=unlit,
        evidence=weakest(gap.evidence for gap in gaps + unlit),
        model_error_pct=_model_error(unlit or gaps, "u_value", scale=100),
        temperature_evidence=weakest(gap.evidence for gap in gaps),
        temperature_model_error=_model_error(gaps, "temperature"),
        heat_flux_model_error=_model_error(gaps, "heat_flux"),
    )


def _open(result: SectionResult) -> SectionResult:
    """Rate a window with an open layer, which no measurement or 3-D run stands behind."""
    evidence = Evidence.LIMITED if result.doubts else Evidence.UNTESTED
    gaps = [
        replace(gap, **assess_record(gap.record)._asdict()) if gap.record else replace(gap, evidence=evidence)
        for gap in result.gaps
    ]
    return replace(result, gaps=gaps, evidence=evidence, temperature_evidence=evidence)


def with_evidence(result: R, case: Cavity | Section | Window, bows_pct: Sequence[float] = ()) -> R:
    """Return a simulation, and the others beside it, with today's evidence for this case.

    `bows_pct` is what each gap's Nu may miss because its panes were taken as flat.
    """
    rated: CavityResult | SectionResult = result
    if isinstance(result, CavityResult):
        rated = _as_cavity(result)
    elif isinstance(result, SectionResult) and result.surfaces and not isinstance(case, Cavity):
        window = case.window if isinstance(case, Section) else case
        rated = _open(result) if window.open_layers else _sealed(result, window, bows_pct)
    return replace(rated, others=[with_evidence(other, case, bows_pct) for other in result.others])  # type: ignore[return-value,arg-type]

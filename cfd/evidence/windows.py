"""A window's model errors, from those of its gaps. Its width bears on them, though the simulation has none."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from cfd.evidence import left_out
from cfd.results import GapResult, SectionResult
from glazing import Window


def _in_window(gaps: Sequence[GapResult], window: Window) -> list[GapResult]:
    rated = []
    for g, gap in enumerate(gaps):
        if gap.cavity_error_pct is not None:
            around = left_out.Surroundings.of(window.solids[g : g + 2], window.gaps[g].width, window.width)
            around = around._replace(width=left_out.CAVITY_WIDTH) if gap.has_sides else around
            groups = left_out.Forcing(gap.rayleigh, gap.prandtl, gap.tilt_deg)
            gap = replace(
                gap, model_error_pct=round(float(left_out.in_window_pct(gap.cavity_error_pct, groups, *around)), 2)
            )
        rated.append(gap)
    return rated


def _growth(old: Sequence[GapResult], new: Sequence[GapResult], weights: Sequence[float]) -> float:
    """Return the factor by which the gaps' errors have grown, each weighted by the share that its gas carries."""
    before, after = (
        sum(
            abs(weight * (1 - gap.radiant_share)) * (gap.model_error_pct or 0)
            for gap, weight in zip(gaps, weights, strict=True)
        )
        for gaps in (old, new)
    )
    return after / before if before else 1.0


def for_window(result: SectionResult, window: Window) -> SectionResult:
    """Return the result with the model errors that this window's width and panes call for."""
    gaps, unlit = _in_window(result.gaps, window), _in_window(result.unlit_gaps, window)
    differences = [warm - cold for cold, warm in zip(result.surfaces[1:-1:2], result.surfaces[2::2], strict=True)]
    of_temperatures = _growth(result.gaps, gaps, differences)
    of_u = _growth(result.unlit_gaps, unlit, [gap.resistance for gap in unlit]) if unlit else of_temperatures
    return replace(
        result,
        gaps=gaps,
        unlit_gaps=unlit,
        model_error_pct=result.model_error_pct and of_u * result.model_error_pct,
        temperature_model_error=result.temperature_model_error and of_temperatures * result.temperature_model_error,
        heat_flux_model_error=result.heat_flux_model_error and of_temperatures * result.heat_flux_model_error,
    )

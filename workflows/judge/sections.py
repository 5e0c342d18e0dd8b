"""A frame's section by each standard's rule, and each rule against the flow: the three tables of sections."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import numpy as np

from cfd.fields import TriangleFields
from cfd.results import ChamberResult, Evidence, FrameResult
from correlations.frame_cavities import RULES, CavityRule, iso10077
from glazing import ZERO_CELSIUS, InputError
from glazing.frames.drawing import Fill, FrameDrawing
from glazing.frames.infill import infill_of
from workflows.judge.adequacy import Referee
from workflows.study.cases import SectionCase, Study
from workflows.study.sections import by_rule
from workflows.tables.kinds import JUDGED, SECTION_CAVITIES, SECTION_ERRORS, SECTIONS
from workflows.tables.table import Row
from workflows.tables.vocabulary import CFD, RefereeKind, Status


def why_no_flow(drawing: FrameDrawing) -> str | None:
    """Return why a section's flow cannot be simulated, if so."""
    if not any(fill.cavity == "sealed" for fill in drawing.chambers.values()):
        return "it has no sealed chamber, so there is no flow to referee"
    return "a jamb's flow is 3-D, so it is not refereed" if drawing.position == "jamb" else None


def for_flow(drawing: FrameDrawing) -> FrameDrawing:
    """Return what is simulated: a drawing without names, whose ventilated cavities are ISO 10077-2's solids."""
    from cfd.frame.solve import hollows_of
    from glazing.frames.throats import split

    if any(fill.cavity != "sealed" for fill in drawing.chambers.values()):
        drawing = split(drawing, RULES["iso10077"].throat_mm, RULES["iso10077"].splits_slots)
        conductivities = iter(iso10077(hollows_of(drawing)).conductivity.tolist())
    else:
        conductivities = iter([0.0] * len(drawing.regions))
    regions = []
    for region in drawing.regions:
        as_solid = Fill("", float(f"{next(conductivities):.8g}")) if region.fill.cavity else region.fill
        regions.append(
            replace(region, fill=(region.fill if region.fill.cavity == "sealed" else as_solid)._replace(name=""))
        )
    return replace(drawing, regions=tuple(regions))


def _section_row(case: SectionCase, model: str, result: FrameResult) -> Row:
    drawing, infill = case.drawing, infill_of(case.drawing)
    row = SECTIONS.row(case.id, model, status=Status(result.status), reason=result.reason or None)
    row.position, row.u_frame_basis, row.frame_width_mm = drawing.position, infill.basis, infill.frame_width
    row.outdoor_c, row.indoor_c = (round(drawing.air(side) - ZERO_CELSIUS, 9) for side in ("outside", "inside"))
    row.seconds = result.seconds or None
    if result.coldest is not None and result.coldest_uncertainty is not None:
        for name in ("u_frame", "u_frame_uncertainty", "u_edge", "u_edge_uncertainty", "heat_imbalance_pct", "steady"):
            setattr(row, name, getattr(result, name))
        row.l2d_w_mk, row.l2d_w_mk_uncertainty = result.l2d, result.l2d_uncertainty
        row.coldest_inside_c, row.coldest_uncertainty_k = result.coldest - ZERO_CELSIUS, result.coldest_uncertainty
        if drawing.difference > 0:
            row.temperature_factor = (result.coldest - drawing.air("outside")) / drawing.difference
            row.temperature_factor_uncertainty = result.coldest_uncertainty / drawing.difference
        row.triangles, row.peak_speed_m_s = result.grids[-1].cells_across, result.peak_speed
        row.evidence = Evidence.UNTESTED if model == CFD else None
    return row


def _chamber_row(case: SectionCase, model: str, chamber: ChamberResult) -> Row:
    return SECTION_CAVITIES.row(
        case.id,
        model,
        chamber.number,
        case.drawing.chambers[chamber.number].cavity,
        1e3 * chamber.width,
        1e3 * chamber.height,
        chamber.rayleigh,
        chamber.nusselt,
        chamber.conductivity,
        chamber.conductivity_uncertainty,
        chamber.nusselt_uncertainty,
    )


def _by_rule(case: SectionCase, rule: CavityRule, study: Study) -> tuple[FrameResult, list[Row]]:
    start = time.perf_counter()
    try:
        result, hollows, numbers = by_rule(case.drawing, rule, study.resolution)
    except (ArithmeticError, InputError, RuntimeError) as error:
        return FrameResult(status=Status.FAILED, reason=str(error)), []
    rows = [_chamber_row(case, rule.name, chamber) for chamber in result.chambers]
    equivalent = rule.solve(hollows) if rows else None
    for row in rows if equivalent else ():
        assert equivalent
        parts = np.flatnonzero(np.equal(numbers, row.cavity))
        largest = parts[(hollows.width * hollows.height)[parts].argmax()]
        row.parts, row.direction = len(parts), str(equivalent.direction[largest])
        row.rayleigh, row.nusselt = float(equivalent.rayleigh[largest]), float(equivalent.nusselt[largest])
        row.reason = "; ".join(filter(None, dict.fromkeys(equivalent.violation[parts].tolist()))) or None
        row.in_range = row.reason is None
    return replace(result, seconds=time.perf_counter() - start), rows


def _blame(rows: list[Row], rule: FrameResult, flow: FrameResult) -> float:
    """Set each chamber against the simulated one. Return what the ventilated ones add to L2D's error, in per cent."""
    ventilated = 0.0
    for row, ours, theirs in zip(rows, rule.chambers, flow.chambers, strict=True):
        # The mean of the two slopes of L2D, which is exact for resistances in series.
        share = (
            100 * (ours.conductivity - theirs.conductivity) * math.sqrt(ours.weight * theirs.weight) / (flow.l2d or 1)
        )
        if row.kind == "sealed":
            row.cfd_conductivity, row.l2d_share_pct = theirs.conductivity, share
            row.error_pct = 100 * (ours.conductivity / theirs.conductivity - 1) if theirs.conductivity > 0 else None
        else:
            ventilated += abs(share)
    return ventilated


def _error_row(rule: Row, flow: Row, chambers: list[Row], ventilated_pct: float, tolerance_pct: float) -> Row:
    row = SECTION_ERRORS.row(rule.id, rule.model, rule.l2d_w_mk, all(one.in_range for one in chambers))
    row.u_frame = rule.u_frame
    if flow.status != Status.OK or rule.status != Status.OK:
        row.adequacy, row.adequacy_reason = "undecided", flow.reason or rule.reason or "the flow was not simulated"
        return row
    # Both are solved on meshes. The ventilated cavities are a rule's on both sides, so their difference is no error.
    unrefereed = ventilated_pct / 100 * flow.l2d_w_mk
    in_l2d, in_u = (
        Referee.of(
            RefereeKind.CFD,
            getattr(flow, name),
            math.hypot(*(getattr(one, f"{name}_uncertainty") for one in (flow, rule))),
            unrefereed * scale,
            Evidence.UNTESTED,
        ).judge([getattr(rule, name)], tolerance_pct)
        for name, scale in (("l2d_w_mk", 1), ("u_frame", 1e3 / rule.frame_width_mm))
    )
    for name, values in in_l2d.columns(f"significant verdict {JUDGED}", error_pct="referee_error_pct").items():
        setattr(row, name, values.item())
    row.cfd_l2d_w_mk, row.cfd_uncertainty, row.cfd_u_frame = flow.l2d_w_mk, flow.l2d_w_mk_uncertainty, flow.u_frame
    row.u_frame_error_pct, row.u_frame_margin_pct = in_u.referee_error_pct.item(), in_u.margin_pct.item()
    row.coldest_error_k = rule.coldest_inside_c - flow.coldest_inside_c
    if blamed := [one for one in chambers if one.l2d_share_pct is not None]:
        row.worst_cavity = max(blamed, key=lambda one: abs(one.l2d_share_pct)).cavity
    return row


def section_rows(
    study: Study, flows: Mapping[str, FrameResult], keep: Callable[[str, TriangleFields], None]
) -> Iterator[Row]:
    """Yield the rows of all three tables. `keep` is given each section's fields by ISO 10077-2."""
    for case in study.sections:
        reason = why_no_flow(case.drawing)
        flow = flows.get(case.id) or FrameResult(
            status=Status.NOT_APPLICABLE if reason else Status.NOT_RUN, reason=reason or ""
        )
        simulated = _section_row(case, CFD, flow)
        for rule in RULES.values():
            result, chambers = _by_rule(case, rule, study)
            if result.fields and rule.solve is iso10077:
                keep(case.id, result.fields)
            ventilated = _blame(chambers, result, flow) if flow.status == result.status == Status.OK else 0.0
            row = _section_row(case, rule.name, result)
            yield from (row, *chambers, _error_row(row, simulated, chambers, ventilated, study.tolerance_pct))
        if study.cfd and case.cfd:
            yield simulated
            yield from (_chamber_row(case, CFD, chamber) for chamber in flow.chambers if chamber.nusselt is not None)

"""Windows by every model: the windows and gaps tables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cfd import SectionResult
from cfd.results import GapResult, Regime
from correlations import Correlation, WindowResults, shades, solar_ratings, solve_windows
from correlations.standards import en673_declared
from correlations.windows import MODELS
from glazing import ZERO_CELSIUS, Gap, Window
from glazing.condensation import dew_point, fogging_humidity_pct, fogging_outdoor
from workflows.judge.layers import gas_name
from workflows.study.cases import WindowCase
from workflows.tables.rows import EdgeRow, GapRow, WindowRow
from workflows.tables.vocabulary import SHADE_MODELS, STANDARDS, Status, WindowModel

NOT_COVERED = "EN 673 does not cover layers that transmit long-wave radiation, or a vacuum"
NO_RULE = "this model has no rule for an open layer"


class Solved(NamedTuple):
    """One window by one model."""

    row: WindowRow
    gaps: list[GapRow]


@lru_cache(maxsize=8192)
def _celsius(kelvin: float) -> float:
    return round(kelvin - ZERO_CELSIUS, 9)


def _conditions(case: WindowCase, model: WindowModel) -> WindowRow:
    window = case.window
    row = WindowRow(case.id, model)
    row.outdoor_c = _celsius(window.outdoor)
    row.indoor_c = _celsius(window.indoor)
    row.wind_m_s = float(window.wind)
    row.height_m = float(window.height)
    row.tilt_deg = float(window.tilt_deg)
    row.sky_c = window.sky and _celsius(window.sky)
    if window.solar and model != WindowModel.EN:
        row.solar_w_m2 = float(window.solar)
        row.incidence_deg = float(window.incidence_deg)
    return row


def set_dew(row: WindowRow | EdgeRow, window: Window, coldest: float) -> None:
    """Fill in whether the glass fogs at the window's humidity. `coldest` is its indoor face's coldest point, in K."""
    if window.indoor_humidity_pct is None:
        return
    dew = dew_point(window.indoor, window.indoor_humidity_pct)
    row.dew_point_c = dew - ZERO_CELSIUS
    row.fogs = coldest < dew
    if window.outdoor < window.indoor and not window.solar and window.sky is None:
        begins = fogging_outdoor((coldest - window.outdoor) / (window.indoor - window.outdoor), window.indoor, dew)
        row.fog_outdoor_c = begins and begins - ZERO_CELSIUS


def set_coldest(row: WindowRow, window: Window, coldest: float) -> None:
    """Fill in the coldest point of the glass's indoor face, given in K, and the humidity that fogs it."""
    row.coldest_c = coldest - ZERO_CELSIUS
    row.fog_humidity_pct = (
        fogging_humidity_pct(coldest, window.indoor) if window.outdoor < window.indoor or window.sky else None
    )
    row.indoor_humidity_pct = window.indoor_humidity_pct
    set_dew(row, window, coldest)


def _set_surfaces(row: WindowRow, window: Window, kelvin: Sequence[float], coldest: float) -> None:
    row.surfaces_c = [value - ZERO_CELSIUS for value in kelvin]
    row.indoor_surface_c = row.surfaces_c[-1]
    row.outdoor_surface_c = row.surfaces_c[0]
    if window.outdoor_humidity_pct is not None:
        row.outdoor_humidity_pct = window.outdoor_humidity_pct
        row.outdoor_dew_point_c = dew_point(window.outdoor, window.outdoor_humidity_pct) - ZERO_CELSIUS
        row.fogs_outside = row.outdoor_surface_c < row.outdoor_dew_point_c
    row.hottest_c = max(row.surfaces_c) if window.solar else None
    set_coldest(row, window, coldest)


def _gap_rows(
    cases: Sequence[WindowCase], model: WindowModel, correlation: Correlation, solved: WindowResults
) -> list[list[GapRow]]:
    present = ~np.isnan(solved.aspect_ratio)
    groups = [values[present] for values in (solved.rayleigh, solved.aspect_ratio, solved.prandtl, solved.tilt_deg)]
    heat = solved.nusselt, solved.conduction_share, solved.convection_share, solved.radiation_share
    numbers = np.array([*groups, *(values[present] for values in heat), solved.gap_resistance[present]]).T.tolist()
    gaps: list[list[GapRow]] = [[] for _ in cases]
    for (index, g), values, violation in zip(
        np.argwhere(present).tolist(), numbers, correlation.violations(*groups), strict=True
    ):
        gap = cases[index].window.gaps[g]
        row = GapRow(cases[index].id, model, g + 1, gap.width * 1e3, gas_name(gap.gas), *values)
        if cases[index].window.open_layers and not np.isnan(speed := solved.air_speed[index, g]):
            row.air_speed_m_s = float(speed)
            row.conduction_share = row.convection_share = row.radiation_share = None
        row.correlation = correlation.name
        row.reason = "" if gap.is_still else violation
        row.in_range = not row.reason
        gaps[index].append(row)
    return gaps


def solve_by(cases: Sequence[WindowCase], model: WindowModel, correlation: Correlation) -> list[Solved]:
    """Return each window by one 1-D model, with this correlation in its gaps."""
    solved = solve_windows([c.window for c in cases], model, correlation=correlation, films=[c.films for c in cases])
    u_values, fluxes, surfaces = solved.u_value.tolist(), solved.heat_flux.tolist(), solved.surfaces.tolist()
    declared = en673_declared(solved.u_value).tolist()
    results = []
    for index, (case, gaps) in enumerate(zip(cases, _gap_rows(cases, model, correlation, solved), strict=True)):
        row = _conditions(case, model)
        results.append(Solved(row, gaps))
        if not solved.applicable[index]:
            row.status = Status.NOT_APPLICABLE
            row.reason = NO_RULE if case.window.open_layers else NOT_COVERED
            continue
        row.status = Status.OK if solved.converged[index] else Status.UNCONVERGED
        row.u_value = u_values[index]
        row.resistance = 1 / row.u_value
        row.heat_flux = fluxes[index]
        faces = surfaces[index][: 2 * len(case.window.solids)]
        _set_surfaces(row, case.window, faces, faces[-1])
        if model == WindowModel.EN:
            row.u_value_declared = declared[index]
        outside = [gap for gap in gaps if gap.reason]
        row.in_range = not outside
        if outside:
            row.reason = f"gap {outside[0].gap} is outside {correlation.name}'s range: {outside[0].reason}"
        if case.window.open_layers and (weak := list(shades.weak_points(model, case.window))):
            row.in_range = False
            row.reason = "; ".join(filter(None, [*weak, row.reason]))
    return results


def solve_by_shade_models(
    cases: Sequence[WindowCase], catalogue: Mapping[str, Correlation]
) -> dict[str, dict[WindowModel, Solved]]:
    """Return, by id, each window that has an open layer by those further models that apply to it."""
    by_id: dict[str, dict[WindowModel, Solved]] = {}
    for model in SHADE_MODELS:
        if covered := [case for case in cases if case.window.open_layers and shades.applies(model, case.window)]:
            results = solve_by(covered, model, catalogue[MODELS[model]])
            _rate_for_sun(covered, model, results)
            for case, solved in zip(covered, results, strict=True):
                by_id.setdefault(case.id, {})[model] = solved
    return by_id


def add_shutter_rule(window: Window, row: WindowRow) -> None:
    """Fill in what ISO 10077-1 adds for an outdoor shutter, to the U that EN 673 gives without it."""
    if rule := shades.shutter_class(window):
        row.shutter_class, row.shutter_resistance = rule
        bare = solve_windows([replace(window, solids=window.solids[1:], gaps=window.gaps[1:])], WindowModel.EN)
        row.u_with_shutter = float(1 / (bare.resistance[0] + row.shutter_resistance)) if bare.applicable[0] else None


def _rate_for_sun(cases: Sequence[WindowCase], model: WindowModel, results: Sequence[Solved]) -> None:
    ratings = solar_ratings([case.window for case in cases], model)
    for (row, _), values in zip(results, np.transpose(ratings).tolist(), strict=True):
        row.shgc, row.solar_transmittance, row.visible_transmittance = (v if v == v else None for v in values)


def solve_by_every_model(
    cases: Sequence[WindowCase], catalogue: Mapping[str, Correlation]
) -> dict[WindowModel, list[Solved]]:
    """Return every window by each 1-D model, in the order of the cases."""
    results = {model: solve_by(cases, model, catalogue[model]) for model in STANDARDS}
    for model, solved in results.items():
        _rate_for_sun(cases, model, solved)
    chosen = [case.krol_correlation or MODELS[WindowModel.KROL] for case in cases]
    by_correlation = {}
    for name in set(chosen):
        group = [case for case, choice in zip(cases, chosen, strict=True) if choice == name]
        by_correlation[name] = iter(solve_by(group, WindowModel.KROL, catalogue[name]))
    return results | {WindowModel.KROL: [next(by_correlation[name]) for name in chosen]}


def _cfd_gap_row(id_: str, number: int, gap: Gap, solved: GapResult, status: Status) -> GapRow:
    by_gas = 1 - solved.radiant_share
    return GapRow(
        id_,
        WindowModel.CFD,
        number,
        gap.width * 1e3,
        gas_name(gap.gas),
        solved.rayleigh,
        solved.aspect_ratio,
        solved.prandtl,
        solved.tilt_deg,
        solved.nusselt,
        conduction_share=by_gas / solved.nusselt,
        convection_share=by_gas - by_gas / solved.nusselt,
        radiation_share=solved.radiant_share,
        resistance=solved.resistance,
        nusselt_uncertainty=solved.nusselt_uncertainty,
        regime=Regime(solved.regime),
        flow_model=solved.model,
        closure=solved.closure,
        evidence=solved.evidence,
        peak_speed_m_s=solved.peak_speed,
        status=status,
        model_error_pct=solved.model_error_pct,
        peak_speed_m_s_uncertainty=solved.peak_speed_uncertainty,
        speed_evidence=solved.speed_evidence,
        speed_model_error_pct=solved.speed_model_error_pct,
    )


def simulated(case: WindowCase, result: SectionResult) -> Solved:
    """Return a window's rows from its simulation."""
    window = case.window
    row = _conditions(case, WindowModel.CFD)
    row.status = Status(result.status)
    row.reason = result.reason
    row.seconds = result.seconds
    row.solver = result.solver
    if result.u_value is None or result.coldest is None:
        return Solved(row, [])
    row.u_value = result.u_value
    row.u_value_uncertainty = result.u_value_uncertainty
    row.u_centre = result.u_centre
    row.u_centre_uncertainty = result.u_centre_uncertainty
    row.resistance = 1 / result.u_value
    has_sources = window.solar or window.sky is not None
    row.heat_flux = result.heat_flux if has_sources else result.u_value * (window.indoor - window.outdoor)
    row.heat_flux_uncertainty = result.heat_flux_uncertainty
    row.heat_imbalance_pct = result.heat_imbalance_pct
    row.evidence = result.evidence
    row.model_error_pct = result.model_error_pct
    _set_surfaces(row, window, result.surfaces, result.coldest)
    row.coldest_uncertainty_k = result.coldest_uncertainty
    row.coldest_height_m = (result.coldest_height or 0) * window.height
    if window.solar:
        row.hottest_c = (result.hottest or 0) - ZERO_CELSIUS
        row.hottest_uncertainty_k = result.hottest_uncertainty
    pairs = enumerate(zip(window.gaps, result.gaps, strict=True), 1)
    return Solved(row, [_cfd_gap_row(case.id, number, gap, solved, row.status) for number, (gap, solved) in pairs])

"""Edges by conduction and with the flow: the edges table, the whole window's U, and condensation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from cfd import EdgeResult, SectionResult, WholeWindow, solve_edge, whole_window
from cfd.section.conduction.frames import SurfaceResistances
from cfd.section.conduction.whole_window import kelvin, wet_length
from correlations import Correlation, Films, solve_windows
from correlations.standards import en673_indoor_film
from glazing import ZERO_CELSIUS, Gap, Solid, Window
from glazing.condensation import dew_point
from glazing.edges import default_psi
from glazing.films import iso15099_outdoor, without_sky
from glazing.layers import COATED_BELOW
from workflows.judge.windows import Solved, set_coldest, set_dew
from workflows.study.cases import WindowCase
from workflows.tables.rows import EdgeRow, WindowRow
from workflows.tables.vocabulary import Status, WindowModel

EDGES = ("sill", "head", "jamb")
#: For ISO 10077-1's default ψ, a unit is low-e if a face in a gap has an emissivity of at most this.
LOW_E = 0.2


@lru_cache(maxsize=4096)
def _resistances(solids: tuple[Solid, ...], gaps: tuple[Gap, ...], tilt_deg: float, radiation: bool) -> list[float]:
    unit = Window(solids, gaps, 1.0, tilt_deg, ZERO_CELSIUS, ZERO_CELSIUS + 20, gap_radiation=radiation)
    if not radiation or not (solved := solve_windows([unit], "en673")).applicable[0]:
        solved = solve_windows([unit], films=Films("fixed", *(1 / resistance for resistance in SurfaceResistances())))
    return list(solved.gap_resistance[0].tolist())


def gap_resistances(window: Window) -> list[float]:
    """Return the gaps' resistances by EN 673; where that does not apply, by ISO 15099 between 0 and 20 °C."""
    return _resistances(window.solids, window.gaps, window.tilt_deg, window.gap_radiation)


def _coldest_glass(window: Window, edge: EdgeResult) -> float:
    return float(kelvin(window, edge.factors).min())


def _edge_row(case: WindowCase, model: str, name: str, edge: EdgeResult) -> EdgeRow:
    window = case.window
    inner_faces = [value + solid.ir_transmittance for solid in window.solids for value in solid.emissivity][1:-1]
    row = EdgeRow(
        case.id,
        model,
        name,
        edge.psi,
        coldest_c=float(kelvin(window, [edge.temperature_factor, *edge.factors]).min()) - ZERO_CELSIUS,
        temperature_factor=edge.temperature_factor,
        status=Status.OK,
        psi_uncertainty=edge.psi_uncertainty,
        coldest_uncertainty_k=edge.temperature_factor_uncertainty * abs(window.indoor - window.outdoor),
        psi_default=default_psi(window.spacer, window.edge_frame, min(inner_faces, default=1) <= LOW_E),
        u_edge=edge.u_edge,
        u_edge_uncertainty=edge.u_edge_uncertainty,
        u_glass=edge.u_glass,
        u_frame=edge.u_frame,
    )
    if window.indoor_humidity_pct is not None:
        set_dew(row, window, _coldest_glass(window, edge))
        dew = dew_point(window.indoor, window.indoor_humidity_pct)
        row.wet_height_mm = 1e3 * wet_length(window, edge, dew, window.width if name == "jamb" else window.height)
    return row


def _no_surer_than(edge: EdgeResult, standard: EdgeResult) -> EdgeResult:
    """Widen a simulated edge's errors to the standard's: at the singular sight line three grids can agree by chance."""
    return replace(
        edge,
        psi_uncertainty=max(edge.psi_uncertainty, standard.psi_uncertainty),
        temperature_factor_uncertainty=max(
            edge.temperature_factor_uncertainty, standard.temperature_factor_uncertainty
        ),
    )


def _simulated_rows(case: WindowCase, result: SectionResult, edges: list[EdgeResult]) -> Iterator[EdgeRow]:
    for index, name in enumerate(EDGES[:2]):
        row = EdgeRow(case.id, WindowModel.CFD, name)
        if edges:
            row = _edge_row(case, WindowModel.CFD, name, edges[index])
            row.evidence = edges[index].evidence
        row.status = Status(result.status)
        row.reason = result.reason
        yield row


def _glass_film(case: WindowCase, model: WindowModel) -> float | None:
    """Return the resistance of the glass's indoor face, or None where it is ISO 10077-2's."""
    if model != WindowModel.EN and case.films.kind == "fixed":
        return 1 / case.films.combined(case.window)[1]
    solid = case.window.solids[-1]
    is_coated = solid.emissivity[1] + solid.ir_transmittance < COATED_BELOW
    return float(1 / en673_indoor_film(np.array(solid.emissivity[1]))) if is_coated else None


def _edge_by(
    case: WindowCase, model: WindowModel, window: Window, correlation: Correlation
) -> tuple[EdgeResult, float]:
    """Return the edge with a model's own gaps in this weather, and the temperature factor of the glass's middle."""
    # The factor is the share of the resistance that lies outside the face, so any small difference gives it.
    if abs(window.indoor - window.outdoor) < 0.01:
        return _edge_by(case, model, replace(window, outdoor=window.indoor - 0.02), correlation)
    solved = solve_windows([window], model, correlation=correlation, films=case.films)
    factor = (solved.surfaces[0, -1] - window.outdoor) / (window.indoor - window.outdoor)
    return solve_edge(window, solved.gap_resistance[0].tolist(), _glass_film(case, model)), float(factor)


def _set_whole_window(row: WindowRow, window: Window, whole: WholeWindow) -> None:
    row.width_m = float(window.width)
    row.overall_width_m = window.overall_width
    row.overall_height_m = window.overall_height
    row.u_window = whole.u_value
    row.u_window_uncertainty = whole.u_value_uncertainty


def _rate_1d(case: WindowCase, row: WindowRow, dark: Window, standard: EdgeResult, correlation: Correlation) -> None:
    """Fill in a 1-D row. Its U takes the standard's ψ, and its fog and its rating the edge with its own gaps."""
    _set_whole_window(row, case.window, whole_window(dark, row.u_value, standard))
    edge, centre = _edge_by(case, row.model, dark, correlation)
    # The frame shades the edge, so the sun is not counted on to dry it.
    set_coldest(row, case.window, min(row.coldest_c + ZERO_CELSIUS, _coldest_glass(dark, edge)))
    winter = replace(dark, outdoor=Window.outdoor, indoor=Window.indoor, wind=Window.wind)
    if winter != dark:
        edge, centre = _edge_by(case, row.model, winter, correlation)
    row.condensation_resistance = whole_window(winter, row.u_value, edge, centre_factor=centre).condensation_resistance


def add_edges(
    case: WindowCase,
    models: Mapping[WindowModel, Solved],
    result: SectionResult | None,
    catalogue: Mapping[str, Correlation],
) -> list[EdgeRow]:
    """Fill in each model's whole-window columns, and return the window's rows of the edges table."""
    window = case.window
    film = case.films.combined(window)[0] if case.films.include_radiation else iso15099_outdoor(np.array(window.wind))
    dark = without_sky(replace(window, solar=0.0), float(film), case.films.include_radiation)
    standard = solve_edge(window, gap_resistances(window))
    simulated = [_no_surer_than(edge, standard) for edge in (result.edges if result else [])]
    for model, (row, gaps) in models.items():
        if row.u_value and model != WindowModel.CFD:
            _rate_1d(case, row, dark, standard, catalogue[gaps[0].correlation if gaps else WindowModel.ISO])
        elif row.u_value:
            sill, head = simulated
            whole = whole_window(window, row.u_value, standard, sill, head, row.u_value_uncertainty)
            _set_whole_window(row, window, whole)
            jamb, _ = _edge_by(case, WindowModel.ISO, dark, catalogue[WindowModel.ISO])
            row.condensation_resistance = whole_window(window, row.u_value, jamb, sill, head).condensation_resistance
            least = sill.temperature_factor_uncertainty * abs(window.indoor - window.outdoor)
            row.coldest_uncertainty_k = max(row.coldest_uncertainty_k, least)
    in_the_dark = replace(case, window=dark)
    rows = [_edge_row(in_the_dark, "conduction", name, conduction_edge(case)) for name in EDGES]
    return rows + (list(_simulated_rows(in_the_dark, result, simulated)) if result else [])


def conduction_edge(case: WindowCase) -> EdgeResult:
    """Return ISO 10077-2's edge. Its temperatures follow a coating on the room side, which its ψ does not."""
    resistances = gap_resistances(case.window)
    standard = solve_edge(case.window, resistances)
    coated = solve_edge(case.window, resistances, _glass_film(case, WindowModel.EN))
    kept = ("psi", "psi_uncertainty", "u_edge", "u_edge_uncertainty", "u_frame", "u_glass")
    return replace(coated, **{name: getattr(standard, name) for name in kept})

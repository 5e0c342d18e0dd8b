"""Edges by conduction and with the flow: the edges table, the whole window's U, and condensation."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from cfd import EdgeResult, SectionResult, solve_edge, whole_window
from cfd.conduction.frames import Films
from cfd.conduction.whole_window import kelvin, wet_length
from correlations import Films as WindowFilms
from correlations import solve_windows
from glazing import ZERO_CELSIUS, Gap, Solid, Window
from glazing.condensation import dew_point
from glazing.edges import default_psi
from workflows.compare.windows import Solved, set_coldest, set_dew
from workflows.inputs.cases import WindowCase
from workflows.tables.rows import EdgeRow
from workflows.vocabulary import Status, WindowModel

EDGES = ("sill", "head", "jamb")
#: For ISO 10077-1's default ψ, a unit is low-e if a face in a gap has an emissivity of at most this.
LOW_E = 0.2


@lru_cache(maxsize=4096)
def _resistances(solids: tuple[Solid, ...], gaps: tuple[Gap, ...], tilt_deg: float, radiation: bool) -> list[float]:
    unit = Window(solids, gaps, 1.0, tilt_deg, ZERO_CELSIUS, ZERO_CELSIUS + 20, gap_radiation=radiation)
    if not radiation or not (solved := solve_windows([unit], "en673")).applicable[0]:
        solved = solve_windows([unit], films=WindowFilms("fixed", *(1 / resistance for resistance in Films())))
    return list(solved.gap_resistance[0].tolist())


def gap_resistances(window: Window) -> list[float]:
    """By EN 673; where that does not apply, by ISO 15099 between 0 and 20 °C."""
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
        set_dew(row, replace(window, solar=0.0), _coldest_glass(window, edge))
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


def add_edges(case: WindowCase, models: Mapping[WindowModel, Solved], result: SectionResult | None) -> list[EdgeRow]:
    """Fill in each model's whole-window columns, and return the window's rows of the edges table."""
    window = case.window
    standard = solve_edge(window, gap_resistances(window))
    simulated = [_no_surer_than(edge, standard) for edge in (result.edges if result else [])]
    for model, (row, _) in models.items():
        if not row.u_value:
            continue
        sill, head = simulated if model == WindowModel.CFD else (standard, standard)
        whole = whole_window(window, row.u_value, standard, sill, head, row.u_value_uncertainty or 0)
        row.width_m = float(window.width)
        row.u_window, row.u_window_uncertainty, row.condensation_resistance = whole
        if model == WindowModel.CFD:
            least = sill.temperature_factor_uncertainty * abs(window.indoor - window.outdoor)
            row.coldest_uncertainty_k = max(row.coldest_uncertainty_k, least)
        elif not window.solar:
            set_coldest(row, window, min(row.coldest_c + ZERO_CELSIUS, _coldest_glass(window, standard)))
    rows = [_edge_row(case, "conduction", name, standard) for name in EDGES]
    return rows + (list(_simulated_rows(case, result, simulated)) if result else [])

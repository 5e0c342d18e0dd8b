"""Edges by conduction and with the flow: the edges table, the whole window's U, and condensation."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from cfd import EdgeResult, SectionResult, solve_edge
from cfd.conduction.frames import EDGE_OF_GLASS, Films
from correlations import Films as WindowFilms
from correlations import solve_windows
from glazing import ZERO_CELSIUS, Array, Gap, Solid, Window
from glazing.condensation import condensation_resistance, dew_point
from glazing.edges import default_psi
from workflows.compare.evidence import UNTESTED
from workflows.compare.windows import fog_columns
from workflows.inputs.model import WindowCase
from workflows.tables.columns import Row
from workflows.tables.vocabulary import Status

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


def _kelvin(window: Window, factors: Sequence[float]) -> Array:
    return window.outdoor + (window.indoor - window.outdoor) * np.array(factors)


def _wet_height(window: Window, edge: EdgeResult, dew: float, across: float) -> float:
    """How far from the sight line the glass stays wet. `across` is the distance to the opposite one."""
    margin = _kelvin(window, edge.factors) - dew
    if not (dry := np.flatnonzero(margin >= 0)).size:
        return across
    last = slice(max(dry[0] - 1, 0), dry[0] + 1)
    return float(np.interp(0, margin[last], edge.distances[last]))


def _edge_row(case: WindowCase, model: str, name: str, edge: EdgeResult) -> Row:
    window = case.window
    inner_faces = [value + solid.ir_transmittance for solid in window.solids for value in solid.emissivity][1:-1]
    coldest = float(_kelvin(window, [edge.temperature_factor, *edge.factors]).min())
    row = {"id": case.id, "model": model, "edge": name, "status": Status.OK, "coldest_c": coldest - ZERO_CELSIUS}
    copied = ("psi", "psi_uncertainty", "temperature_factor", "u_edge", "u_edge_uncertainty", "u_glass", "u_frame")
    row |= {column: getattr(edge, column) for column in copied}
    row["coldest_uncertainty_k"] = edge.temperature_factor_uncertainty * abs(window.indoor - window.outdoor)
    row["psi_default"] = default_psi(window.spacer, window.edge_frame, min(inner_faces, default=1) <= LOW_E)
    if window.indoor_humidity_pct is not None:
        fog = fog_columns(replace(window, solar=0.0), _coldest_glass(window, [edge]))
        row |= {column: fog.get(column) for column in ("dew_point_c", "fogs", "fog_outdoor_c")}
        dew, across = (
            dew_point(window.indoor, window.indoor_humidity_pct),
            window.width if name == "jamb" else window.height,
        )
        row["wet_height_mm"] = 1e3 * _wet_height(window, edge, dew, across)
    return row


def _coldest_glass(window: Window, edges: Sequence[EdgeResult]) -> float:
    return min(float(_kelvin(window, edge.factors).min()) for edge in edges)


def _condensation_resistance(window: Window, sill: EdgeResult, head: EdgeResult, jamb: EdgeResult) -> float:
    """NFRC 500's for the glass: the lower of its edge band's and its centre's."""
    points = (np.arange(200) + 0.5) / 200
    band, centre = EDGE_OF_GLASS * points, EDGE_OF_GLASS + (window.height / 2 - EDGE_OF_GLASS) * points
    lengths = (sill, window.width), (head, window.width), (jamb, window.height), (jamb, window.height)
    regions = (
        [(np.interp(band, edge.distances, edge.factors), length - 2 * band) for edge, length in lengths],
        [(np.interp(centre, edge.distances, edge.factors), np.ones_like(centre)) for edge in (sill, head)],
    )
    return min(condensation_resistance(*map(np.concatenate, zip(*region, strict=True))) for region in regions)


def _whole_window(window: Window, row: Row, sill: EdgeResult, head: EdgeResult, jamb: EdgeResult) -> Row:
    """By ISO 10077-1, with this row's U for the glass."""
    width, height, frame = window.width, window.height, window.edge_frame.width
    glass, whole = width * height, (width + 2 * frame) * (height + 2 * frame)
    lengths = (sill, width), (head, width), (jamb, 2 * height)
    loss = glass * row["u_value"] + (whole - glass) * sill.u_frame + sum(edge.psi * length for edge, length in lengths)
    error = math.hypot(glass * (row.get("u_value_uncertainty") or 0), sum(e.psi_uncertainty * n for e, n in lengths))
    return {
        "width_m": float(width),
        "u_window": loss / whole,
        "u_window_uncertainty": error / whole,
        "condensation_resistance": _condensation_resistance(window, sill, head, jamb),
    }


def add_edges(case: WindowCase, rows: Sequence[Row], result: SectionResult | None) -> list[Row]:
    """Give its rows of the windows table what its edges bring, and return its rows of the edges table."""
    window, standard = case.window, solve_edge(case.window, gap_resistances(case.window))
    # At the sight line's singular corner three grids can agree by chance, so the standard's error is the least.
    least = {name: getattr(standard, name) for name in ("psi_uncertainty", "temperature_factor_uncertainty")}
    simulated = [
        replace(edge, **{name: max(getattr(edge, name), value) for name, value in least.items()})
        for edge in (result.edges if result else [])
    ]
    for row in (row for row in rows if row.get("u_value")):
        sill, head = simulated if row["model"] == "cfd" else (standard, standard)
        row |= _whole_window(window, row, sill, head, standard)
        if row["model"] == "cfd":
            kelvin = sill.temperature_factor_uncertainty * abs(window.indoor - window.outdoor)
            row["coldest_uncertainty_k"] = max(row["coldest_uncertainty_k"], kelvin)
        elif not window.solar:
            row |= fog_columns(window, min(row["coldest_c"] + ZERO_CELSIUS, _coldest_glass(window, [standard])))
    edges = [_edge_row(case, "conduction", name, standard) for name in EDGES]
    for index, name in enumerate(EDGES[:2] if result else ()):
        assert result is not None
        row = (
            _edge_row(case, "cfd", name, simulated[index])
            if simulated
            else {"id": case.id, "model": "cfd", "edge": name}
        )
        edges.append(
            row | {"status": result.status, "reason": result.reason, "evidence": UNTESTED if simulated else None}
        )
    return edges


def edge_details(window: Window, result: SectionResult | None, with_drawing: bool) -> Row:
    """For the figures: each model's indoor face, and the conduction model's temperature factors, in m."""
    from cfd.conduction.edge import solutions
    from cfd.conduction.frames import Drawing

    edges = {"conduction": solve_edge(window, gap_resistances(window))}
    edges |= zip(EDGES, result.edges if result else [], strict=False)
    details: Row = {name: np.round([edge.distances, edge.factors], 5).tolist() for name, edge in edges.items()}
    if with_drawing:
        drawing = Drawing.of(window, gap_resistances(window))
        solution = solutions(drawing)[1]
        details["drawing"] = {
            "x": solution.x.round(6).tolist(),
            "y": solution.y.round(6).tolist(),
            "factors": np.nan_to_num(solution.temperature, nan=-1).round(3).tolist(),
            "blocks": [[*b.x, *b.y, b.fill if isinstance(b.fill, float | int) else None] for b in drawing.blocks()],
            "sight": drawing.frame.width,
        }
    return details

"""Edges by conduction and with the flow: the edges table, the whole window's U, and condensation."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from cfd import EdgeResult, SectionResult, WholeWindow, solve_edge, whole_window
from cfd.section.conduction.frames import SurfaceResistances
from cfd.section.conduction.whole_window import kelvin, no_surer_than, wet_length, with_temperatures_of
from correlations import Correlation, Films, solve_windows
from correlations.models import EN_673, ISO_15099, Model
from correlations.standards import en673_indoor_film
from glazing import ZERO_CELSIUS, Array, Gap, Solid, Window
from glazing.condensation import dew_point, fogging_outdoor
from glazing.edges import default_psi
from glazing.films import iso15099_outdoor, without_sky
from glazing.layers import COATED_BELOW
from workflows.study.cases import WindowCase
from workflows.tables.kinds import EDGES
from workflows.tables.table import Table
from workflows.tables.vocabulary import CFD, Status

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


def dew_columns(outdoor: Any, indoor: Any, humidity_pct: Any, coldest: Array, is_linear: Any) -> dict[str, Any]:
    """Return whether glass at `coldest` K fogs. `is_linear`: it follows the two airs alone, with no sun or sky."""
    dew = dew_point(indoor, humidity_pct)
    difference = np.where((outdoor < indoor) & is_linear, indoor - outdoor, np.nan)
    return {
        "dew_point_c": dew - ZERO_CELSIUS,
        "fogs": np.where(np.isnan(dew), None, coldest < dew),  # type: ignore[call-overload]
        "fog_outdoor_c": fogging_outdoor((coldest - outdoor) / difference, indoor, dew) - ZERO_CELSIUS,
    }


class Edges:
    """One window's edges. The frame shades them, so the sun is not counted on to dry them; and they do not bulge."""

    def __init__(self, case: WindowCase) -> None:
        self._case = case
        window, films = case.window, case.films
        film = films.combined(window)[0] if films.include_radiation else iso15099_outdoor(np.array(window.wind))
        self._dark = without_sky(replace(window, solar=0.0, sealing=None), float(film), films.include_radiation)
        resistances = gap_resistances(window)
        self._standard = solve_edge(window, resistances)
        #: By ISO 10077-2.
        self.conduction = with_temperatures_of(
            self._standard, solve_edge(window, resistances, self._glass_film(EN_673))
        )

    def _glass_film(self, model: Model) -> float | None:
        """Return the resistance of the glass's indoor face, or None where it is ISO 10077-2's."""
        window, films = self._case.window, self._case.films
        if model.has_weather and films.kind == "fixed":
            return 1 / films.combined(window)[1]
        solid = window.solids[-1]
        is_coated = solid.emissivity[1] + solid.ir_transmittance < COATED_BELOW
        return float(1 / en673_indoor_film(np.array(solid.emissivity[1]))) if is_coated else None

    def _edge_by(self, model: Model, window: Window, correlation: Correlation | None) -> tuple[EdgeResult, float]:
        """Return the edge with a model's own gaps in this weather, and the temperature factor of the glass's middle."""
        # The factor is the share of the resistance that lies outside the face, so any small difference gives it.
        if abs(window.indoor - window.outdoor) < 0.01:
            window = replace(window, outdoor=window.indoor - 0.02)
        solved = solve_windows([window], model.name, correlation=correlation, films=self._case.films)
        factor = (solved.surfaces[0, -1] - window.outdoor) / (window.indoor - window.outdoor)
        return solve_edge(window, solved.gap_resistance[0].tolist(), self._glass_film(model)), float(factor)

    def _columns(self, for_u: WholeWindow, for_fog: WholeWindow) -> dict[str, float]:
        window = self._case.window
        return {
            "width_m": window.width,
            "overall_width_m": window.overall_width,
            "overall_height_m": window.overall_height,
            "u_window": for_u.u_value,
            "u_window_uncertainty": for_u.u_value_uncertainty,
            "condensation_resistance": for_fog.condensation_resistance,
        }

    def by_model(self, model: Model, correlation: Correlation, u_value: float) -> tuple[dict[str, float], float]:
        """Return a 1-D model's whole-window columns, and the edge's coldest glass in K.

        Its U takes the standard's ψ. Its fog and its rating take the edge with its own gaps.
        """
        edge, centre = self._edge_by(model, self._dark, correlation)
        coldest = float(kelvin(self._dark, edge.factors).min())
        winter = replace(self._dark, outdoor=Window.outdoor, indoor=Window.indoor, wind=Window.wind)
        if winter != self._dark:
            edge, centre = self._edge_by(model, winter, correlation)
        for_fog = whole_window(winter, u_value, edge, centre_factor=centre)
        return self._columns(whole_window(self._dark, u_value, self._standard), for_fog), coldest

    def by_simulation(self, result: SectionResult) -> dict[str, float]:
        """Return the simulation's whole-window columns. It has no jambs, so they are the standards'."""
        window, u_value = self._case.window, result.u_value or 0.0
        sill, head = (no_surer_than(edge, self._standard) for edge in result.edges)
        for_u = whole_window(window, u_value, self._standard, sill, head, result.u_value_uncertainty or 0.0)
        for_fog = whole_window(window, u_value, self._edge_by(ISO_15099, self._dark, None)[0], sill, head)
        least = sill.temperature_factor_uncertainty * abs(window.indoor - window.outdoor)
        return self._columns(for_u, for_fog) | {"coldest_uncertainty_k": max(result.coldest_uncertainty or 0, least)}

    def _table(self, model: str, edges: Mapping[str, EdgeResult]) -> Table:
        window = self._dark
        inner_faces = [value + solid.ir_transmittance for solid in window.solids for value in solid.emissivity][1:-1]
        fields = EDGES.columns.keys() & EdgeResult.__dataclass_fields__.keys() - (
            {"evidence"} if model != CFD else set()
        )
        table = Table(
            EDGES,
            edge=list(edges),
            id=self._case.id,
            model=model,
            status=Status.OK,
            psi_default=default_psi(window.spacer, window.edge_frame, min(inner_faces, default=1) <= LOW_E),
            **{name: [getattr(edge, name) for edge in edges.values()] for name in fields},
        )
        glass = np.array([kelvin(window, edge.factors).min() for edge in edges.values()])
        errors = np.array([edge.temperature_factor_uncertainty for edge in edges.values()])
        table.set(coldest_c=np.minimum(glass, kelvin(window, table.cells("temperature_factor"))) - ZERO_CELSIUS)
        table.set(coldest_uncertainty_k=errors * abs(window.indoor - window.outdoor))
        if (humidity := window.indoor_humidity_pct) is not None:
            dew = float(dew_point(window.indoor, humidity))
            across = {"sill": window.height, "head": window.height, "jamb": window.width}
            table.set(wet_height_mm=[1e3 * wet_length(window, edge, dew, across[name]) for name, edge in edges.items()])
            table.set(**dew_columns(window.outdoor, window.indoor, humidity, glass, is_linear=True))
        return table

    def table(self, result: SectionResult | None) -> Table:
        """Return the edges by conduction, and with the flow if the window was simulated."""
        conduction = self._table("conduction", dict.fromkeys(("sill", "head", "jamb"), self.conduction))
        if result is None:
            return conduction
        simulated = Table(EDGES, edge=["sill", "head"], id=self._case.id, model=CFD)
        if edges := [no_surer_than(edge, self._standard) for edge in result.edges]:
            simulated = self._table(CFD, dict(zip(simulated["edge"], edges, strict=True)))
        return EDGES.joined([conduction, simulated.set(status=result.status, reason=result.reason)])

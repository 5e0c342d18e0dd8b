"""Windows by every model: the windows and gaps tables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cfd import SectionResult
from cfd.results import GapResult
from correlations import Correlation, WindowResults, solar_ratings, solve_windows
from correlations.models import EN_673, ISO_15099, MODELS, Model
from correlations.shutters import shutter_rule
from correlations.solar import as_rated, is_at_altitude
from correlations.standards import en673_declared
from glazing import ZERO_CELSIUS, Array, Window
from glazing.condensation import dew_point, fogging_humidity_pct
from workflows.judge.arrays import WindowArrays
from workflows.judge.bows import gap_errors_pct
from workflows.judge.edges import Edges, dew_columns
from workflows.judge.groups import Groups
from workflows.tables.kinds import GAPS, WINDOWS
from workflows.tables.table import Table
from workflows.tables.vocabulary import CFD, Status

NO_RULE = "this model has no rule for an open layer"
Index = NDArray[np.intp]


class Solved(NamedTuple):
    """Some of the windows, by one model with one correlation."""

    model: Model
    #: Their places among all the windows.
    which: Index
    windows: Table
    gaps: Table
    correlation: Correlation


def _conditions(arrays: WindowArrays, which: Index, model: str, has_sun: bool = True) -> Table:
    table = Table(WINDOWS, id=arrays.ids[which], model=model, wind_m_s=arrays["wind"][which])
    table.set(**{f"{air}_c": (arrays[air][which] - ZERO_CELSIUS).round(9) for air in ("outdoor", "indoor", "sky")})
    is_lit = (arrays["solar"][which] > 0) & has_sun
    table.set(is_lit, solar_w_m2=arrays["solar"][which[is_lit]], incidence_deg=arrays["incidence_deg"][which[is_lit]])
    return table.set(height_m=arrays["height"][which], tilt_deg=arrays["tilt_deg"][which])


def _surface_columns(arrays: WindowArrays, which: Index, faces: Array, coldest: Array, least: Array) -> dict[str, Any]:
    """Return all that follows from the faces' means, the coldest point that room air reaches, and each face's least."""
    outdoor, indoor, solar, sky = (arrays[name][which] for name in ("outdoor", "indoor", "solar", "sky"))
    humidity, outdoor_humidity = arrays["indoor_humidity_pct"][which], arrays["outdoor_humidity_pct"][which]
    celsius, counts = faces - ZERO_CELSIUS, np.sum(~np.isnan(faces), axis=1)
    outdoor_dew = dew_point(outdoor, outdoor_humidity, over_water=True)
    outermost = arrays.coldest_in_air(least, which, is_indoors=False)
    return dew_columns(outdoor, indoor, humidity, coldest, (solar == 0) & np.isnan(sky)) | {
        "surfaces_c": [row[:count] for row, count in zip(celsius.tolist(), counts.tolist(), strict=True)],
        "outdoor_surface_c": celsius[:, 0],
        "indoor_surface_c": celsius[np.arange(len(which)), counts - 1],
        "hottest_c": np.where(solar > 0, np.fmax.reduce(celsius, axis=1), np.nan),
        "coldest_c": coldest - ZERO_CELSIUS,
        "fog_humidity_pct": np.where((outdoor < indoor) | (sky > 0), fogging_humidity_pct(coldest, indoor), np.nan),
        "indoor_humidity_pct": humidity,
        "outdoor_humidity_pct": outdoor_humidity,
        "outdoor_dew_point_c": outdoor_dew - ZERO_CELSIUS,
        "fogs_outside": np.where(np.isnan(outdoor_dew), None, outermost < outdoor_dew),  # type: ignore[call-overload]
    }


def _gap_table(arrays: WindowArrays, model: str, gaps: tuple[Index, ...], **columns: Any) -> Table:
    """Return a table of the gaps at these indices, [window, gap]."""
    known = {"gap": gaps[1] + 1, "width_mm": 1e3 * arrays.gap_width[gaps], "gas": arrays.gas[gaps]}
    known["evacuated"] = arrays.is_still[gaps]
    return Table(GAPS, id=arrays.ids[gaps[0]], model=model, **known, **columns)


def _gaps_in_range(
    arrays: WindowArrays, model: Model, correlation: Correlation, solved: WindowResults
) -> tuple[Table, NDArray[Any]]:
    """Return the gaps' table, and for each window why it is out of the model's range, if it is."""
    present = np.nonzero(~np.isnan(solved.aspect_ratio))
    columns = {name: getattr(solved, name)[present] for name in GAPS.columns.keys() & vars(solved).keys()}
    gaps = _gap_table(arrays, model.name, present, **columns, resistance=solved.gap_resistance[present])
    if not np.isnan(solved.mean_width).all():
        widths = {f"{name}_mm": 1e3 * getattr(solved, name)[present] for name in ("mean_width", "centre_width")}
        errors = gap_errors_pct(solved, arrays.gap_width, ~np.isnan(solved.rayleigh) & ~arrays.is_still)[present]
        errors[np.isinf(errors) | np.isnan(widths["mean_width_mm"])] = np.nan
        gaps.set(**widths, pressure_pa=solved.gap_pressure[present], bow_error_pct=errors)
    broken = np.array(correlation.violations(*Groups.of(gaps)), dtype=object)
    broken[arrays.is_still[present]] = ""
    is_out = broken.astype(bool)
    gaps.set(air_speed_m_s=solved.air_speed[present], correlation=correlation.name, reason=broken, in_range=~is_out)
    reasons = np.full(len(arrays.ids), None)
    for index, g, limits in zip(*(part[is_out][::-1].tolist() for part in (*present, broken)), strict=True):
        reasons[index] = f"gap {g + 1} is outside {correlation.name}'s range: {limits}"
    for index in np.flatnonzero(arrays.is_open & solved.applicable).tolist():
        reasons[index] = (
            "; ".join(filter(None, [*model.weak_points(arrays.cases[index].window), reasons[index]])) or None
        )
    return gaps, reasons


def solve_by(
    arrays: WindowArrays,
    model: Model,
    correlation: Correlation,
    chosen: NDArray[np.bool_] | None = None,
    edges: Mapping[int, Edges] | None = None,
) -> Solved:
    """Return the chosen windows, or all, by one 1-D model. Those that have `edges` are rated as whole windows too."""
    solved = arrays.batch.solve(model, correlation, chosen)
    which = np.arange(len(arrays.ids)) if chosen is None else np.flatnonzero(chosen)
    gaps, reasons = _gaps_in_range(arrays, model, correlation, solved)
    table = _conditions(arrays, which, model.name, model.has_weather)
    table.set(status=Status.NOT_APPLICABLE, reason=model.not_covered).set(arrays.is_open[which], reason=NO_RULE)

    # Where the panes bulge inwards, their centre is the first to fog.
    least = np.fmin(solved.surfaces, solved.centre_surfaces)
    coldest = arrays.coldest_in_air(least, np.arange(len(arrays.ids)), is_indoors=True)
    for index, edge in (edges or {}).items():
        if solved.applicable[index]:
            whole, at_edge = edge.by_model(model, correlation, float(solved.u_value[index]))
            table.set(np.searchsorted(which, index), **whole)
            coldest[index] = min(coldest[index], at_edge)
    rows, done = solved.applicable[which], np.flatnonzero(solved.applicable)
    table.set(rows, u_value=solved.u_value[done], resistance=solved.resistance[done], heat_flux=solved.heat_flux[done])
    table.set(rows, **_surface_columns(arrays, done, solved.surfaces[done], coldest[done], least[done]))
    if len(bulged := np.flatnonzero(~np.isnan(solved.centre_surfaces[:, 0]))):
        centres = solved.centre_surfaces[bulged]
        indoor = centres[np.arange(len(bulged)), np.sum(~np.isnan(centres), axis=1) - 1]
        table.set(np.searchsorted(which, bulged), centre_surface_c=indoor - ZERO_CELSIUS)
    table.set(rows, status=Status.UNCONVERGED, reason=reasons[done], in_range=~reasons[done].astype(bool))
    table.set(solved.converged[which], status=Status.OK)
    return Solved(model, which, table, gaps, correlation)


def _choices(arrays: WindowArrays, model: Model) -> dict[str, NDArray[np.bool_]]:
    """Return the windows that a model is asked for, by the name of their gap correlation."""
    if model.is_for_shades:
        chosen = np.array([case.is_solved_by(model) for case in arrays.cases])
        return {model.correlation: chosen} if chosen.any() else {}
    names = [case.correlation_of(model) for case in arrays.cases]
    return {name: np.array(names, dtype=object) == name for name in dict.fromkeys(names)}


def _rate(table: Table, windows: Sequence[Window], model: Model) -> None:
    """Fill in U in the standard's conditions: EN 673's always, and NFRC's beside a SHGC."""
    if model is EN_673:
        table.set(u_value_rated=table["u_value"])
        again = [row for row, window in enumerate(windows) if any(map(is_at_altitude, window.gaps))]
    else:
        again = np.flatnonzero(~np.isnan(table["shgc"])).tolist()
    table.set(again, u_value_rated=solve_windows([as_rated(windows[row]) for row in again], model.name).u_value)
    if model is EN_673:
        table.set(u_value_declared=en673_declared(table["u_value_rated"]))


def solve_by_every_model(
    arrays: WindowArrays, catalogue: Mapping[str, Correlation], edges: Mapping[int, Edges]
) -> Iterator[Solved]:
    """Yield the windows by each 1-D model, with its ratings for the sun. ISO 15099 comes first."""
    for model in MODELS.values():
        for name, chosen in _choices(arrays, model).items():
            solved = solve_by(arrays, model, catalogue[name], chosen, edges)
            if model.optics:
                windows = [arrays.cases[index].window for index in solved.which]
                _rate(solved.windows.set(**solar_ratings(windows, model.name)._asdict()), windows, model)
            for index in np.flatnonzero(arrays.is_open).tolist() if model is ISO_15099 else ():
                if rule := shutter_rule(arrays.cases[index].window):
                    solved.windows.set(index, **rule._asdict())
            yield solved


def simulated(
    arrays: WindowArrays, results: Mapping[int, SectionResult], edges: Mapping[int, Edges]
) -> tuple[Table, Table]:
    """Return the windows' and the gaps' table from the simulations, which are given by their window's place."""
    which = np.array(list(results), dtype=int)

    def read(name: str) -> list[Any]:
        return [getattr(result, name) for result in results.values()]

    table = _conditions(arrays, which, CFD)
    # A column that has the name of a result's field is that field.
    table.set(**{name: read(name) for name in WINDOWS.columns.keys() & SectionResult.__dataclass_fields__.keys()})
    rows = ~np.isnan(table["u_value"])
    faces = np.full((len(which), 2 * arrays.thickness.shape[1]), np.nan)
    for row, surfaces in zip(faces, read("surfaces"), strict=True):
        row[: len(surfaces)] = surfaces
    coldest, height, hottest = (np.array(read(name), dtype=float) for name in ("coldest", "coldest_height", "hottest"))
    table.set(rows, **_surface_columns(arrays, which[rows], faces[rows], coldest[rows], faces[rows]))
    is_lit = arrays["solar"][which] > 0
    by_u_value = table["u_value"] * (arrays["indoor"] - arrays["outdoor"])[which]
    table.set(
        resistance=1 / table["u_value"],
        heat_flux=np.where(is_lit | (arrays["sky"][which] > 0), table["heat_flux"], by_u_value),
        coldest_uncertainty_k=read("coldest_uncertainty"),
        coldest_height_m=height * table["height_m"],
        hottest_c=np.where(is_lit, hottest - ZERO_CELSIUS, np.nan),
        hottest_uncertainty_k=np.where(is_lit, np.array(read("hottest_uncertainty"), dtype=float), np.nan),
    )
    for row, (index, result) in enumerate(results.items()):
        if index in edges and result.u_value:
            table.set(row, **edges[index].by_simulation(result))
    return table, _simulated_gaps(arrays, results)


def _simulated_gaps(arrays: WindowArrays, results: Mapping[int, SectionResult]) -> Table:
    places = [(index, g) for index, result in results.items() for g in range(len(result.gaps))]
    renamed = {"flow_model": "model", "radiation_share": "radiant_share", "peak_speed_m_s": "peak_speed"}
    renamed["peak_speed_m_s_uncertainty"] = "peak_speed_uncertainty"
    names = {name: name for name in GAPS.columns.keys() & GapResult.__dataclass_fields__.keys() - {"model"}} | renamed
    columns = {column: [getattr(results[i].gaps[g], name) for i, g in places] for column, name in names.items()}
    gaps = _gap_table(arrays, CFD, tuple(np.array(places, dtype=int).reshape(-1, 2).T), **columns)
    by_gas = 1 - gaps["radiation_share"]
    gaps.set(conduction_share=by_gas / gaps["nusselt"], convection_share=by_gas - by_gas / gaps["nusselt"])
    return gaps.set(status=[results[index].status for index, _ in places])

"""A window's gaps, simulated between even walls: the referee of its gap model where the map cannot decide."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cfd import Cavity, CavityResult, Evidence
from cfd.cases import ASPECT_RATIOS, Method
from cfd.evidence.attach import with_evidence
from cfd.evidence.gaps import assess
from cfd.solvers.planning import Physics, Plan
from cfd.solvers.selection import SHORTEST_WITH_ROLLS, is_affordable
from correlations import CATALOGUE
from correlations.models import EN_673, ISO_15099
from glazing import Array
from workflows.judge.adequacy import SIMULATION
from workflows.judge.arrays import WindowArrays
from workflows.judge.groups import Groups, place
from workflows.judge.map.lookup import EVIDENCE_BY_RANK, MapValues
from workflows.judge.map.u_values import TREND, FromMap, u_referee
from workflows.judge.windows import solve_by
from workflows.study.cases import Study, WindowCase
from workflows.tables.kinds import EVEN_GAPS
from workflows.tables.table import Row, Table
from workflows.tables.vocabulary import Adequacy, Status

#: A simulation stands for a gap whose ln Ra is within this of its own. The trend carries its Nu over that distance.
FURTHEST = 0.15
#: The bound on the error of the trend's slope, ∂ Nu / ∂ ln Ra, as a share of Nu − 1.
SLOPE_ERROR = 0.3
#: A gap whose 2-D model error is above this, in per cent, is resolved in 3-D.
MOST_2D_ERROR_PCT = 1.5


def gap_id(window_id: str, gap: int) -> str:
    return f"{window_id}/gap{gap}"


def _flow_model(method: Method, plan: Plan) -> str:
    if method.model != "auto":
        return method.model
    error = assess(plan).model_error_pct
    can_resolve = plan.aspect_ratio >= SHORTEST_WITH_ROLLS and is_affordable(replace(plan, solver="3d"))
    return "3d" if can_resolve and (error is None or error > MOST_2D_ERROR_PCT) else "2d"


def _undecided(arrays: WindowArrays, tolerance_pct: float) -> NDArray[np.bool_]:
    """Return the windows for which a simulation could decide what the map cannot."""
    wanted = np.zeros(len(arrays.ids), dtype=bool)
    for model in (ISO_15099, EN_673):
        u_value = solve_by(arrays, model, CATALOGUE[model.correlation]).windows["u_value"]
        referee = u_referee(FromMap(), arrays, model)
        wanted |= (referee.judge(u_value, tolerance_pct).adequacy == Adequacy.UNDECIDED) & (
            referee.remedy == SIMULATION
        )
    return wanted


def gap_cavities(study: Study) -> dict[str, Cavity]:
    """Return the gaps that a study has to simulate, at the Ra of their window's own weather."""
    if not (cases := [case for case in study.windows if study.cfd and case.cfd and not case.window.open_layers]):
        return {}
    arrays = WindowArrays(cases)
    wanted = _undecided(arrays, study.tolerance_pct) | (study.simulate == "gaps")
    solved = arrays.batch.solve(ISO_15099, TREND, wanted, has_sun=False)
    cavities = {}
    for index, g in np.argwhere(~np.isnan(solved.rayleigh) & ~arrays.is_still).tolist():
        # Rounded, so that a small change of the window makes no new job.
        rayleigh, prandtl = (float(f"{values[index, g]:.3g}") for values in (solved.rayleigh, solved.prandtl))
        aspect_ratio, tilt_deg, method = solved.aspect_ratio[index, g], solved.tilt_deg[index, g], cases[index].method
        if ASPECT_RATIOS[0] <= aspect_ratio <= ASPECT_RATIOS[1]:
            model = _flow_model(method, Plan(Physics(rayleigh, prandtl, tilt_deg), aspect_ratio))
            groups = rayleigh, float(aspect_ratio), prandtl, float(tilt_deg)
            cavities[gap_id(cases[index].id, g + 1)] = Cavity(*groups, model=model, seed=method.seed)  # type: ignore[arg-type]
    return cavities


def even_gap_table(study: Study, results: Mapping[str, CavityResult]) -> Table:
    def rows() -> Iterator[Row]:
        for id_, cavity in gap_cavities(study).items():
            if id_ in results:
                result = vars(with_evidence(results[id_], cavity))
                window, _, gap = id_.rpartition("/gap")
                shared = {name: result[name] for name in EVEN_GAPS.columns.keys() & result.keys()}
                yield EVEN_GAPS.row(window, int(gap), *place(cavity), **shared)

    return EVEN_GAPS.table(rows() if results else [])


class FromEvenGaps:
    """The simulated gaps as a source of Nu, for `u_referee`."""

    def __init__(self, table: Table, cases: Sequence[WindowCase]) -> None:
        self._table, self._ids = table.where(status=Status.OK), [case.id for case in cases]

    def look_up(self, groups: Groups, gaps: NDArray[np.bool_]) -> MapValues:
        """Return Nu for the gaps that are true in this array, indexed [window, gap], at their present groups."""
        rows = [self._table.first(id=self._ids[index], gap=g + 1) for index, g in np.argwhere(gaps).tolist()]
        runs = EVEN_GAPS.table(row or EVEN_GAPS.row(evidence=Evidence.UNTESTED) for row in rows)
        ratio = runs["nusselt"] / TREND(*(np.nan_to_num(values, nan=1) for values in Groups.of(runs)))
        distance = abs(np.log((groups.rayleigh + 1) / (runs["rayleigh"] + 1)))
        is_near = (distance <= FURTHEST) & (groups.tilt_deg == runs["tilt_deg"])
        nusselt = np.where(is_near, ratio * TREND(*groups), np.nan)
        # A Nu that is off the trend moves the gap's Ra too, by less than half as much.
        carried = SLOPE_ERROR * (distance + abs(np.log(ratio)) / 2) * (nusselt - 1)
        rank = np.array([EVIDENCE_BY_RANK.index(label) for label in runs["evidence"]], dtype=float)
        reasons = np.full(len(rows), None)
        reasons[~is_near] = "no simulation has converged"
        errors = (
            np.hypot(runs["nusselt_uncertainty"], carried),
            rank,
            np.nan_to_num(runs["model_error_pct"], nan=np.inf),
        )
        return MapValues(nusselt, *errors, 0 * rank, 0 * rank, reasons)

    def mean(self, groups: Groups, gaps: NDArray[np.bool_]) -> Array:
        return self.look_up(groups, gaps).nusselt

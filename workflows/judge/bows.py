"""How good a bowed gap's mean width is: what the study `bowed` finds, and what the margin allows for it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cfd.evidence.left_out import Forcing
from correlations import CATALOGUE, WindowResults
from glazing import Array
from workflows.judge.groups import Groups
from workflows.tables.kinds import BOWS
from workflows.tables.table import Table
from workflows.tables.vocabulary import Status

#: The largest error of Nu in that study, with its uncertainty, in per cent for a bow of 1: inwards, and outwards.
#: The first pair is for gaps under the onset of cells, and the second for all. A test holds them to its table.
ERROR_PER_BOW = (19.9, 8.8), (19.9, 15.9)
#: No larger bow has been solved.
LARGEST_BOW = 0.34


def _by_strips_pct(groups: Groups, bow: Array) -> Array:
    """Return how Nu changes if each part of a bulging pane has that of a flat gap of its own width."""
    points, weights = np.polynomial.legendre.leggauss(4)
    rise = np.cos(np.pi / 4 * (points + 1))
    shape, shares = np.outer(rise, rise).reshape(-1, 1), np.outer(weights, weights).ravel() / 4
    widths = (1 + bow * shape) / (1 + bow * (shares @ shape))
    trend = CATALOGUE["panebench"]
    local = trend(groups.rayleigh * widths**3, groups.aspect_ratio / widths, groups.prandtl, groups.tilt_deg)
    return np.asarray(100 * (shares @ (local / widths) / trend(*groups) - 1))


def allowed_pct(groups: Groups, bow: Array) -> Array:
    """Return the bound on the error of Nu from taking the mean width. It is infinite where none is known.

    The study has upright 2-D flow. Where rolls or chaos set in, the strips show more.
    """
    has_cells = Forcing(groups.rayleigh, groups.prandtl, groups.tilt_deg).has_cells
    by_study = abs(bow) * np.array(ERROR_PER_BOW)[has_cells.astype(int), (bow > 0).astype(int)]
    by_strips = abs(_by_strips_pct(groups, np.clip(bow, -LARGEST_BOW, LARGEST_BOW)))
    return np.where(abs(bow) > LARGEST_BOW, np.inf, np.maximum(by_study, by_strips))


def gap_errors_pct(solved: WindowResults, flat_width: Array, gaps: NDArray[np.bool_]) -> Array:
    """Return that bound for these gaps of some solved windows, indexed [window, gap]; 0 for all others."""
    errors = np.zeros(gaps.shape)
    if (bowed := gaps & ~np.isnan(solved.centre_width)).any():
        groups = Groups(*(getattr(solved, name)[bowed] for name in Groups._fields))
        errors[bowed] = allowed_pct(groups, solved.centre_width[bowed] / flat_width[bowed] - 1)
    return errors


def bow_table(cavities: Table) -> Table:
    """Return each bowed cavity beside the one that is alike but for a bow of 0."""
    solved, rows = cavities.where(status=Status.OK), []
    for row in solved.having("bow").rows():
        flat = solved.first(bow=0.0, **{name: getattr(row, name) for name in Groups._fields})
        if flat and row.bow:
            pair = BOWS.row(**{name: getattr(row, name, None) for name in BOWS.columns})
            uncertainty = 100 * np.hypot(flat.nusselt_uncertainty, row.nusselt_uncertainty) / row.nusselt
            error = 100 * (flat.nusselt / row.nusselt - 1)
            allowed = float(allowed_pct(Groups.of([row]), np.array([row.bow]))[0])
            pair = replace(pair, flat_nusselt=flat.nusselt, error_pct=error, error_uncertainty_pct=uncertainty)
            rows.append(replace(pair, allowed_pct=allowed if np.isfinite(allowed) else None))
    return BOWS.table(rows)

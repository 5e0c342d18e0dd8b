"""Reading a solution: its cells, regime and peak speeds."""

from __future__ import annotations

import numpy as np

from cfd.flow import Flow
from cfd.grid import interpolation_matrix
from cfd.rans import has_decayed
from cfd.settling import Solution
from glazing import Array


def _middle(values: Array, positions: Array) -> Array:
    """Interpolate along the first axis to the middle of `positions`."""
    centre = np.array([(positions[0] + positions[-1]) / 2])
    return np.asarray((interpolation_matrix(positions, centre) @ values)[0])


def count_cells(flow: Flow) -> int:
    """The counter-rotating rolls, or else the cells in the row of a tall gap."""
    signed = np.take_along_axis(flow.psi, np.abs(flow.psi).argmax(axis=1)[:, None], axis=1)[:, 0]
    strength = np.abs(signed)
    if strength.max() < 1e-3:
        return 0
    rolls = 1 + np.count_nonzero(np.diff(np.sign(signed[strength > 0.25 * strength.max()])))
    # The stratified core of a short cavity has shallow peaks that are not cells.
    if rolls > 1 or flow.grid.y.length < 10:
        return int(rolls)
    prominence = 0.01 * strength.max()
    count, rising, extreme = 0, True, 0.0
    for value in [*strength, 0.0]:
        if (value > extreme) == rising:
            extreme = value
        elif abs(value - extreme) > prominence:
            count, rising, extreme = count + rising, not rising, value
    return count


def regime(solution: Solution) -> str:
    flow, cells = solution.flow, count_cells(solution.last)
    if flow.turbulence is not None and not has_decayed(flow):
        return "turbulent"
    # A row of cells that drifts or merges now and then is still a row of cells.
    row = cells >= 4 and solution.fluctuation < 0.01
    if not solution.steady and not row:
        return "unsteady"
    if cells >= (2 if flow.grid.y.length < 10 else 3):
        return "multicellular"
    # Conduction, after Eckert and Carlson: a straight profile at mid-height, whatever the ends do.
    profile = _middle(flow.theta_with_walls(), flow.grid.y.nodes)
    straight = profile[0] + (profile[-1] - profile[0]) * flow.grid.x.nodes
    return "conduction" if np.abs(profile - straight).max() < 0.01 * abs(profile[0] - profile[-1]) else "single-cell"


def mid_height_nusselt(flow: Flow) -> float:
    return float(_middle(flow.wall_flux()[0], flow.grid.y.centres))


def _peak(values: Array, positions: Array) -> float:
    """Top of the parabola through the largest value and its neighbours."""
    top = int(np.clip(np.abs(values).argmax(), 1, len(values) - 2))
    a, b, c = np.polyfit(positions[top - 1 : top + 2] - positions[top], np.abs(values[top - 1 : top + 2]), 2)
    return float(c - b**2 / (4 * a)) if a < 0 else float(np.abs(values).max())


def peak_speeds(flow: Flow) -> Array:
    """The peak speed anywhere, the peak u on the line x = 1/2 and the peak v at mid-height."""
    x, y = flow.grid.x, flow.grid.y
    u, v = flow.velocity()
    speed = np.hypot(u, v)
    row, column = np.unravel_index(speed.argmax(), speed.shape)
    anywhere = _peak(speed[row], x.centres) + _peak(speed[:, column], y.centres) - speed.max()
    return np.array([anywhere, _peak(_middle(u.T, x.centres), y.centres), _peak(_middle(v, y.centres), x.centres)])

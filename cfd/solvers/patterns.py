"""Reading a solution: its cells and its regime."""

from __future__ import annotations

import numpy as np

from cfd.numerics.grid import at_middle
from cfd.solvers.flow import Flow
from cfd.solvers.interface import Solution
from cfd.solvers.regime import Regime


def count_cells(flow: Flow) -> int:
    """Return the counter-rotating rolls, or else the cells in the row of a tall gap."""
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
            count = count + rising
            rising = not rising
            extreme = value
    return count


def regime(solution: Solution) -> str:
    if solution.regime:
        return solution.regime
    flow = solution.flow
    cells = count_cells(solution.last)
    if flow.is_turbulent:
        return Regime.TURBULENT
    # A row of cells that drifts or merges now and then is still a row of cells.
    row = cells >= 4 and solution.fluctuation < 0.01
    if not solution.steady and not row:
        return Regime.UNSTEADY
    if cells >= (2 if flow.grid.y.length < 10 else 3):
        return Regime.MULTICELLULAR
    # Conduction, after Eckert and Carlson: a straight profile at mid-height, whatever the ends do.
    profile = at_middle(flow.theta_with_walls(), flow.grid.y.nodes)
    straight = profile[0] + (profile[-1] - profile[0]) * flow.grid.x.nodes
    return (
        Regime.CONDUCTION
        if np.abs(profile - straight).max() < 0.01 * abs(profile[0] - profile[-1])
        else Regime.SINGLE_CELL
    )

"""What is read from a flow: its fields, its peak speeds and its Nu at mid-height."""

from __future__ import annotations

import numpy as np

from cfd.fields import Fields
from cfd.numerics.grid import at_middle
from cfd.solvers.flow import Flow, zero_padded
from glazing import Array


def flow_fields(flow: Flow) -> Fields:
    values = {
        "temperature": flow.theta_with_walls(),
        "stream_function": zero_padded(flow.psi),
        "velocity": np.stack([zero_padded(component) for component in flow.velocity()], axis=-1),
    }
    if flow.turbulence is not None:
        values["eddy_viscosity_ratio"] = zero_padded(flow.turbulence.viscosity) / flow.physics.prandtl
    return Fields(flow.grid.x.nodes, flow.grid.y.nodes, values)


def mid_height_nusselt(flow: Flow) -> float:
    """Return the local Nu half-way up. A straight line's error would come and go with the parity of the cells."""
    offsets = flow.grid.y.centres - flow.grid.y.length / 2
    nearest = np.argsort(abs(offsets))[:4]
    return float(np.polyfit(offsets[nearest], flow.wall_flux()[0][nearest], 3)[-1])


def _peak(values: Array, positions: Array) -> float:
    """Return the top of the parabola through the largest value and its neighbours."""
    top = int(np.clip(np.abs(values).argmax(), 1, len(values) - 2))
    a, b, c = np.polyfit(positions[top - 1 : top + 2] - positions[top], np.abs(values[top - 1 : top + 2]), 2)
    return float(c - b**2 / (4 * a)) if a < 0 else float(np.abs(values).max())


def peak_speeds(flow: Flow) -> Array:
    """Return the peak speed anywhere, the peak u on the line x = 1/2 and the peak v at mid-height."""
    x, y = flow.grid.x, flow.grid.y
    u, v = flow.velocity()
    speed = np.hypot(u, v)
    row, column = np.unravel_index(speed.argmax(), speed.shape)
    anywhere = _peak(speed[row], x.centres) + _peak(speed[:, column], y.centres) - speed.max()
    return np.array([anywhere, _peak(at_middle(u.T, x.centres), y.centres), _peak(at_middle(v, y.centres), x.centres)])

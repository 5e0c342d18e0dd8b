"""How a 3-D state lies in memory, and the tables that a time step reads.

u, v and w lie on a cell's east, north and front faces, and θ at its centre. A state is indexed
[y, block, x, field, lane], and x and y have a wall node at each end. The span's cells are dealt to the blocks in turn,
so that a cell's neighbours lie in its own lane of the blocks beside it.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cfd.numerics.compiling import Single, processor_features

#: As many as the processor's registers hold. `grids.BLOCK` is a multiple of either.
LANES = 16 if "+avx512f" in processor_features() else 8
U, V, W, THETA, FIELDS = range(5)
#: The stages of a step all begin at its start, and cover these shares of it (Jameson, Schmidt and Turkel 1981).
STAGES = (1 / 4, 1 / 3, 1 / 2, 1.0)
#: Slabs that are kept of each stage: the stencil's three.
KEPT = 3

#: For a cell and its upper face. `share` is the cell's own part of the volume round that face, and `growth` the
#: next cell's width over its own.
#: The links are those of the second derivative: of a velocity along the wall, of the one normal to it, and of θ.
METRIC = np.dtype(
    [
        (name, np.float32)
        for name in (
            *("per_width", "half_per_width", "per_distance", "share", "growth", "is_open"),
            *("lower", "upper", "face_lower", "face_upper", "theta_lower", "theta_upper"),
        )
    ]
)


class Metrics(NamedTuple):
    #: METRIC at every node.
    x: Any
    y: Any
    per_dz: np.float32
    blocks: int
    #: True if y is periodic too.
    endless: bool
    #: The pressure equation's eigenvectors across the gap and along the span, whose cells are in the order of memory.
    to_x_modes: Single
    to_z_modes: Single
    from_x_modes: Single
    from_z_modes: Single
    #: Along the span: 1 where a cell's front face is open, then the same for its back face. A side wall has 0.
    open_faces: Single


class Step(NamedTuple):
    duration: np.float32
    viscosity: np.float32
    diffusivity: np.float32
    #: The acceleration for a unit of θ.
    buoyancy_x: np.float32
    buoyancy_y: np.float32
    #: The tridiagonal factors of the diffusion across the gap: [stage, x, field, (1 / pivot, lower, upper)].
    factors: Single


def unblocked(values: Single) -> Single:
    """Return a copy indexed [y, x, z] of an array indexed [y, block, x, lane]."""
    return np.moveaxis(values, 1, -1).copy().reshape(len(values), values.shape[2], -1)


def blocked(values: NDArray[np.floating], blocks: int) -> NDArray[np.floating]:
    """Return a view indexed [y, block, x, lane] of an array indexed [y, x, z]."""
    return np.moveaxis(values.reshape(*values.shape[:2], -1, blocks), -1, 1)


def memory_order(blocks: int) -> NDArray[np.intp]:
    """Return the span's cells in the order in which they lie in memory."""
    return np.arange(blocks * LANES).reshape(LANES, blocks).T.ravel()

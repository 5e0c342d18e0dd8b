"""The frame and the spacer at a section's sill and head, as conductances between the unknowns of its balance."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from cfd.conduction.blocks import Air, Block, cell_edges, paint
from cfd.conduction.frames import CORNER, CORNER_FACTOR, EdgeGeometry, frame_u_value
from cfd.conduction.network import Contact, Network
from cfd.numerics.grid import Axis
from cfd.window.stack import Stack
from glazing import Array

#: The smallest cell at level 1, in m. The levels of a window's grids start from 2.
SMALLEST = 0.012


def solid_faces(geometry: EdgeGeometry, gas_faces: Array, level: int) -> Array:
    """Return the solids' cell faces: the gas's, but near each end faces that follow the sight line."""
    sight, height = geometry.frame.width - geometry.gas_from, gas_faces[-1]
    near = cell_edges([0, max(sight, 0), sight + CORNER + (0 if geometry.frame.width else CORNER)], level, SMALLEST / 2)
    clear = near[-1] + (near[-1] - near[-2]) / 2
    return np.concatenate([near, gas_faces[(gas_faces > clear) & (gas_faces < height - clear)], height - near[::-1]])


class Ends:
    """The sill is at y = 0. The head is its mirror image, so one network serves both."""

    def __init__(
        self,
        stack: Stack,
        y: Axis,
        nodes: Sequence[NDArray[np.intp]],
        lids: Sequence[NDArray[np.intp]],
        gas_faces: Sequence[Array],
        size: int,
        level: int,
    ) -> None:
        """Build the ends. `nodes` and `lids` number each solid's and each gap's unknowns."""
        geometry, order = stack.edges, stack.order
        assert geometry is not None
        self._stack, self._y, self.geometry = stack, y, geometry
        #: The sight line's y. With no frame it lies at the glass's edge, below the gas.
        self.sight = geometry.frame.width - geometry.gas_from
        distances = np.minimum(y.centres, y.length - y.centres) - self.sight
        in_corner = (distances < CORNER) & bool(geometry.frame.width)
        self.visible = (distances > 0).astype(float)
        #: The share of its film that each cell of the hot and of the cold face has.
        self.exposure = [self.visible, self.visible / np.where(in_corner, CORNER_FACTOR, 1)][::order]

        # The solids' unknowns lie half a cell above the cut.
        sizes, resistances, feet = [], [], []
        for s, (solid, own) in enumerate(zip(stack.solids, nodes, strict=True)):
            sizes.append(np.convolve(np.full(len(own) - 1, solid.thickness / (len(own) - 1)), [0.5, 0.5]))
            resistances.append(np.full(len(own), y.widths[0] / 2 / solid.conductivity))
            feet.append(own[:, [0, -1]].T)
            if s < len(lids):
                sizes.append(np.diff(gas_faces[s]))
                resistances.append(0 * sizes[-1])
                feet.append(lids[s].reshape(2, -1))
        across = geometry.faces[0] + np.cumsum([0, *np.concatenate(sizes)[::order]])
        contacts = [Contact("x", geometry.gas_from, across, np.concatenate(resistances)[::order])]
        ports = [np.concatenate(feet, axis=1)[:, ::order]]
        if covered := int(np.sum(distances < 0)) // 2:
            for position, face in zip(geometry.faces, (nodes[0][0], nodes[-1][-1])[::order], strict=True):
                contacts.append(Contact("y", position, geometry.gas_from + y.faces[: covered + 1], np.zeros(covered)))
                ports.append(np.array([face[:covered], face[::-1][:covered]]))
        #: For each end, its ports among the unknowns followed by the hot and the cold air.
        self._ports = np.concatenate([*ports, np.tile([size, size + 1][::order], (2, 1))], axis=1)

        length = max(CORNER, CORNER - self.sight)
        cut = Block((geometry.gas_from, geometry.frame.width + length), geometry.faces, Air(0.0, np.inf))
        self._network = Network(paint([*geometry.blocks(length), cut], level, SMALLEST), contacts)
        self.u_frame = frame_u_value(geometry.with_panel(), level, SMALLEST)
        count = self._ports.shape[1]
        rows, columns = np.repeat(self._ports, count, axis=1).ravel(), np.tile(self._ports, count).ravel()
        values = np.tile(self._network.conductance.ravel(), 2)
        matrix = sp.csr_array((values, (rows, columns)), shape=(size + 2, size + 2))
        #: The heat that each unknown gives to the ends: from their excess over the cold air, and from the hot air's.
        self.conductance, self.from_hot_air = matrix[:size, :size], matrix[:size, [size]].toarray().ravel()
        self._indoor_face = (nodes[0][0], nodes[-1][-1])[::order][1]

    def _at_ports(self, temperature: Array) -> Array:
        hot, cold = self._stack.hot.temperature, self._stack.cold.temperature
        return np.append(temperature, [hot, cold])[self._ports] - cold

    def flows(self, temperature: Array) -> Array:
        """Return the ends' heat flows towards the cold side in W/m, indexed [hot or cold surface, end]."""
        given = (self._network.conductance[-2:] @ self._at_ports(temperature).T)[:: self._stack.order]
        return np.asarray(given * [[1], [-1]])

    def surfaces(self, temperature: Array) -> Array:
        """Return the temperatures of the sill's and of the head's own indoor surface."""
        return self._at_ports(temperature) @ self._network.surface.T + self._stack.cold.temperature

    def glass_face(self, temperature: Array) -> tuple[Array, Array]:
        """Return heights from the sill's sight line to the head's, and the indoor face's temperature at each."""
        heights, face, top = (
            self._y.centres - self.sight,
            temperature[self._indoor_face],
            self._y.length - 2 * self.sight,
        )
        if not self.geometry.frame.width and len(x := self._network.surface_x):
            sill, head = self.surfaces(temperature)
            heights, face = np.concatenate([x, heights, top - x[::-1]]), np.concatenate([sill, face, head[::-1]])
        shown = np.concatenate([[0], heights[(heights > 0) & (heights < top)], [top]])
        return shown, np.interp(shown, heights, face)

"""The frame and the spacer at a section's sill and head, as conductances between the unknowns of its balance."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from cfd.section.conduction.blocks import Air, Block
from cfd.section.conduction.frames import CORNER, CORNER_FACTOR, EdgeGeometry, frame_u_value
from cfd.section.conduction.network import Contact, Network
from cfd.section.sealed.stack import Stack, mirrored
from cfd.section.sealed.unknowns import SMALLEST, Unknowns
from glazing import Array


class _Ports(NamedTuple):
    """A line along which the frame and spacer meet the stack, and the unknowns there, indexed [sill or head, port]."""

    contact: Contact
    numbers: NDArray[np.intp]


def _along_cut(stack: Stack, unknowns: Unknowns, geometry: EdgeGeometry) -> _Ports:
    """Return the ports where the gas begins: the foot of every solid, and the end wall of every gap."""
    widths, resistances, numbers = [], [], []
    for s, (solid, nodes) in enumerate(zip(stack.solids, unknowns.nodes, strict=True)):
        widths.append(unknowns.node_widths[s])
        # The solids' unknowns lie half a cell above the cut.
        resistances.append(np.full(len(nodes), unknowns.y.widths[0] / 2 / solid.conductivity))
        numbers.append(nodes[:, [0, -1]].T)
        if s < len(unknowns.lids):
            widths.append(np.diff(unknowns.gas_x[s]))
            resistances.append(np.zeros_like(widths[-1]))
            numbers.append(unknowns.lids[s])
    # The frame is drawn from outdoors.
    width, resistance, number = (
        mirrored(np.concatenate(parts, axis=-1), stack.is_hot_indoors) for parts in (widths, resistances, numbers)
    )
    return _Ports(Contact(0, geometry.gas_from, geometry.faces[0] + np.cumsum([0, *width]), resistance), number)


def _under_frame(stack: Stack, unknowns: Unknowns, geometry: EdgeGeometry, cells: int) -> list[_Ports]:
    """Return the ports on the two exposed faces, of which the frame covers this many cells at each end."""
    edges = geometry.gas_from + unknowns.y.faces[: cells + 1]
    return [
        _Ports(Contact(1, position, edges, np.zeros(cells)), np.array([face[:cells], face[::-1][:cells]]))
        for position, face in zip(geometry.faces, stack.from_outdoors(unknowns.exposed), strict=True)
        if cells
    ]


class Ends:
    """The sill is at y = 0. The head is its mirror image, so one network serves both."""

    def __init__(self, stack: Stack, unknowns: Unknowns, geometry: EdgeGeometry, level: int) -> None:
        self._stack = stack
        self._y = unknowns.y
        self._indoor_face = stack.indoors(unknowns.exposed)
        self.geometry = geometry
        self.u_frame = frame_u_value(geometry.with_panel(), level, SMALLEST)
        #: The sight line's y. With no frame it lies at the glass's edge, below the gas.
        self.sight = geometry.frame.width - geometry.gas_from
        beyond_sight = np.minimum(self._y.centres, self._y.length - self._y.centres) - self.sight
        in_corner = (beyond_sight < CORNER) & bool(geometry.frame.width)
        self.visible = (beyond_sight > 0).astype(float)
        #: The share of its film that each cell of the hot and of the cold face has. Indoor corners are sheltered.
        self.exposure = stack.from_hot_side([self.visible, self.visible / np.where(in_corner, CORNER_FACTOR, 1)])

        covered_cells = int(np.sum(beyond_sight < 0)) // 2
        lines = [_along_cut(stack, unknowns, geometry), *_under_frame(stack, unknowns, geometry, covered_cells)]
        length = max(CORNER, CORNER - self.sight)
        cut = Block((geometry.gas_from, geometry.frame.width + length), geometry.faces, Air(0.0, np.inf))
        self._network = Network([*geometry.blocks(length), cut], level, SMALLEST, [line.contact for line in lines])

        size = unknowns.size
        hot_air = size
        cold_air = size + 1
        airs = np.tile(stack.from_outdoors([hot_air, cold_air]), (2, 1))
        #: For each end, its ports' numbers among the unknowns and the two airs.
        self._ports = np.concatenate([*(line.numbers for line in lines), airs], axis=1)
        matrix = self._scattered(size + 2)
        #: The heat that each unknown gives to the ends: from their excess over the cold air, and from the hot air's.
        self.conductance = matrix[:size, :size]
        self.from_hot_air = matrix[:size, [hot_air]].toarray().ravel()

    def _scattered(self, size: int) -> sp.csr_array:
        """Return the network's conductances, once for each end, between their ports' numbers."""
        count = self._ports.shape[1]
        places = np.repeat(self._ports, count, axis=1).ravel(), np.tile(self._ports, count).ravel()
        return sp.csr_array((np.tile(self._network.conductance.ravel(), 2), places), shape=(size, size))

    def _at_ports(self, temperature: Array) -> Array:
        hot, cold = self._stack.hot.temperature, self._stack.cold.temperature
        return np.append(temperature, [hot, cold])[self._ports] - cold

    def flows(self, temperature: Array) -> Array:
        """Return the ends' heat flows towards the cold side in W/m, indexed [hot or cold surface, end]."""
        from_airs = self._network.conductance[-2:] @ self._at_ports(temperature).T
        from_hot, from_cold = self._stack.from_hot_side(list(from_airs))
        return np.array([from_hot, -from_cold])

    def surfaces(self, temperature: Array) -> Array:
        """Return the temperatures of the sill's and of the head's own indoor surface."""
        return self._at_ports(temperature) @ self._network.surface.T + self._stack.cold.temperature

    def glass_face(self, temperature: Array) -> tuple[Array, Array]:
        """Return heights from the sill's sight line to the head's, and the indoor face's temperature at each."""
        heights = self._y.centres - self.sight
        face = temperature[self._indoor_face]
        top = self._y.length - 2 * self.sight
        if not self.geometry.frame.width and len(x := self._network.surface_x):
            sill, head = self.surfaces(temperature)
            heights, face = np.concatenate([x, heights, top - x[::-1]]), np.concatenate([sill, face, head[::-1]])
        shown = np.concatenate([[0], heights[(heights > 0) & (heights < top)], [top]])
        return shown, np.interp(shown, heights, face)

"""The grid of a section with one open layer, and what each of its cells holds. Nothing heavy is imported here.

x runs from outdoors and y from the sill, in m. A row of insulation closes each end. A gap that is open to the air
beyond the window gets a strip of that air, and a wall behind it.
"""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cfd.cases import Section
from cfd.numerics.spacing import Spacing
from glazing import Array, Window

#: What a cell holds, where it is not one of the window's layers. Solids are 0, 2, 4... and gaps 1, 3, 5...
INSULATION, AMBIENT, BETWEEN = -1, -2, -3
#: The strip of air, in widths of the gap.
STRIP = 3
#: A pane's cells: a skin at each face, which radiates and takes the film, and the core.
PANE_CELLS = np.array([0.02, 0.96, 0.02])
#: A blind's finest standard grid has at most this many cells across its gaps, and about this many in all.
CELLS_ACROSS, MOST_CELLS = 48, 60_000


def why_not_simulated(section: Section) -> str | None:
    """Return why a section cannot hold this window's open layers, or None if it can."""
    window = section.window
    layer = window.open_layers[0]
    solid = window.solids[layer]
    is_between = len(window.gaps_beside(layer)) == 2
    for is_beyond, reason in (
        (len(window.open_layers) > 1, "only one open layer can be simulated"),
        (solid.open_fraction, "a section cannot hold holes"),
        (solid.openings.left or solid.openings.right, "a section cannot hold side gaps"),
        (solid.slats and not is_between, "slats are simulated only between panes"),
        (window.solar, "an open layer is simulated only without sun"),
        (window.sky is not None and layer == 0, "an open outdoor layer is simulated only without a cold sky"),
        (
            section.model not in ("auto", "2d", "laminar") or section.sides == "walls",
            "an open layer is simulated in 2-D, as laminar",
        ),
    ):
        if is_beyond:
            return reason
    return None


def _widths(length: float, wall: float, core: float, level: int, least: int = 1) -> Array:
    """Return cell sizes that shrink to `wall` at both ends. The sizes are those of level 6."""
    spacing = Spacing(length, wall, 0.25, core)
    return np.diff(spacing.faces(level * max(round(spacing.count / 6), least)))


def _even(length: float, size: float, level: int) -> Array:
    count = level * max(round(length / size / 6), 1)
    return np.full(count, length / count)


@dataclass(frozen=True, eq=False)
class SectionGrid:
    window: Window
    #: The cells' edges.
    x: Array
    y: Array
    #: What each cell holds, indexed [y, x]. A slot's gas is BETWEEN the two gaps.
    holds: NDArray[np.intp]
    #: The edges of the rows that radiate as one, as indices into `y`.
    bands: NDArray[np.intp]

    @property
    def layer(self) -> int:
        return self.window.open_layers[0]

    @property
    def is_flowing(self) -> NDArray[np.bool_]:
        return np.isin(self.holds, [AMBIENT, BETWEEN, max(2 * self.layer - 1, 1), 2 * self.layer + 1])

    @property
    def megabytes(self) -> float:
        """The memory that the banded LU factors take."""
        return 8e-6 * 3 * self.holds.size * 9 * self.holds.shape[1]

    @property
    def seconds(self) -> float:
        return 6 * self.holds.size * (4e-5 + 6e-9 * self.holds.shape[1] ** 2)

    @classmethod
    def of(cls, window: Window, level: int) -> SectionGrid:
        layer = window.open_layers[0]
        columns: list[tuple[int, Array]] = []
        for index, solid in enumerate(window.solids):
            columns.append((2 * index, solid.thickness * PANE_CELLS))
            if index < len(window.gaps):
                columns.append((2 * index + 1, np.array([window.gaps[index].width])))
        return (_blind if window.solids[layer].slats else _sheet)(window, columns, level)


def _painted(columns: list[tuple[int, Array]], rows: Array) -> tuple[Array, Array, NDArray[np.intp]]:
    x = np.cumsum([0, *np.concatenate([widths for _, widths in columns])])
    y = np.cumsum([0, rows[0], *rows, rows[-1]]) - rows[0]
    holds = np.tile(np.concatenate([np.full(len(widths), kind) for kind, widths in columns]), (len(y) - 1, 1))
    holds[[0, -1]] = INSULATION
    return x, y, holds


def _sheet(window: Window, columns: list[tuple[int, Array]], level: int) -> SectionGrid:
    layer = window.open_layers[0]
    solid = window.solids[layer]
    gap = max(gap.width for gap in window.gaps_beside(layer))
    bottom, top = solid.openings.bottom, solid.openings.top
    wall = min(gap / 30, min(slot for slot in (bottom, top) if slot) / 6)
    for place in (2 * layer - 1, 2 * layer + 1):
        if 0 < place < len(columns):
            width = float(columns[place][1][0])
            columns[place] = place, _widths(width, min(wall, width / 30), width / 10, level)
    if solid.thickness > gap / 10:
        core = _widths(0.96 * solid.thickness, wall, math.inf, level)
        columns[2 * layer] = 2 * layer, np.array([0.02 * solid.thickness, *core, 0.02 * solid.thickness])
    spacing = Spacing(2 * STRIP * gap, wall, 0.5, gap / 2)
    strip = np.diff(spacing.faces(2 * level * max(round(spacing.count / 12), 2)))
    strip = strip[: len(strip) // 2]
    if layer == 0:
        columns[:0] = [(INSULATION, strip[-1:]), (AMBIENT, strip[::-1])]
    elif layer == len(window.gaps):
        columns += [(AMBIENT, strip), (INSULATION, strip[-1:])]
    below, above = (_widths(slot, wall, gap / 3, level, 2) if slot else np.zeros(0) for slot in (bottom, top))
    x, y, holds = _painted(
        columns, np.concatenate([below, _widths(window.height - bottom - top, wall, gap / 3, level), above])
    )
    for rows in (holds[1 : 1 + len(below)], holds[len(holds) - 1 - len(above) : -1]):
        rows[rows == 2 * layer] = BETWEEN
    ends = np.unique([1, 1 + len(below), len(holds) - 1 - len(above), len(holds) - 1])
    stride = math.ceil(len(holds) / (20 * level))
    bands = [
        np.linspace(low, high, math.ceil((high - low) / stride) + 1).round() for low, high in itertools.pairwise(ends)
    ]
    return SectionGrid(window, x, y, holds, np.unique(np.concatenate(bands)).astype(np.intp))


def _blind(window: Window, columns: list[tuple[int, Array]], level: int) -> SectionGrid:
    layer = window.open_layers[0]
    solid = window.solids[layer]
    outer, inner = (gap.width for gap in window.gaps_beside(layer))
    slats, slots = solid.slats, solid.openings
    assert slats is not None
    total = outer + solid.thickness + inner
    depth = slats.depth(solid.thickness)
    size = min(max(total / CELLS_ACROSS, math.sqrt(total * window.height / MOST_CELLS)), slats.pitch / 12)
    outer, inner = (gap + (solid.thickness - depth) / 2 for gap in (outer, inner))
    columns[2 * layer - 1 : 2 * layer + 2] = [
        (2 * layer - 1, _even(outer, size, level)),
        (BETWEEN, _even(depth, size, level) if depth > size else np.array([depth])),
        (2 * layer + 1, _even(inner, size, level)),
    ]
    # Each slat lies in the middle of its pitch, and all have the same staircase.
    count = math.floor((window.height - slots.top - slots.bottom) / slats.pitch + 1e-6)
    spare = (window.height - slots.top - slots.bottom - count * slats.pitch) / 2
    pitch = _even(slats.pitch, size, level)
    below, above = (
        np.zeros(0) if end < 1e-6 else _even(end, size, level) if end > 3 * size else np.array([end])
        for end in (slots.bottom + spare, slots.top + spare)
    )
    x, y, holds = _painted(columns, np.concatenate([below, np.tile(pitch, count), above]))

    (within,) = np.nonzero(holds[1] == BETWEEN)
    across = (x[within] + x[within + 1] - x[within[0]] - x[within[-1] + 1]) / 2
    up = (y[1:] + y[:-1])[:, None] / 2 - slots.bottom - spare - 1e-9
    sin = math.copysign(slats.sin, slats.angle_deg)
    cos = slats.cos
    # A slat is thickened until its cells join by their sides, or the gas would leak through their corners.
    half = max(solid.thickness, depth / len(within) * slats.sin + pitch[0] * cos) / 2
    reach = math.ceil(slats.width / slats.pitch)
    is_slat = np.zeros((len(holds), len(within)), dtype=bool)
    for shift in range(-reach, reach + 1):
        number = np.floor(up / slats.pitch) + shift
        above_it = up - (number + 0.5) * slats.pitch
        is_near = (abs(above_it * cos + across * sin) < half) & (abs(across * cos - above_it * sin) <= slats.width / 2)
        is_slat |= is_near & (number >= 0) & (number < count)
    holds[1:-1, within] = np.where(is_slat[1:-1], 2 * layer, BETWEEN)
    pitches = 1 + len(below) + len(pitch) * np.arange(count + 1)
    # An end that is lower than half a pitch radiates with the slat beside it.
    ends = [edge for edge, cells in ((pitches[0], below), (pitches[-1], above)) if cells.sum() > slats.pitch / 2]
    return SectionGrid(window, x, y, holds, np.unique([1, *ends, *pitches[1:-1], len(holds) - 1]))

"""What a gap's solver is asked to do, and the grids that it answers with. Nothing heavy is imported here."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from cfd.cases import ExtraTerms, Resolution
from cfd.numerics.spacing import Spacing

#: Cell counts on the three grids, as multiples of a sixth of the finest standard grid's.
LEVELS: dict[Resolution, tuple[int, int, int]] = {"draft": (2, 3, 4), "standard": (3, 4, 6), "fine": (4, 6, 9)}
#: The error of a 2-D time average, relative to the mean, at which averaging stops.
TIME_TOLERANCE: dict[Resolution, float] = {"draft": 5e-3, "standard": 2e-3, "fine": 1e-3}
#: Onset of rolls between rigid plates, and the Grashof number of cells in a vertical slot.
ROLL_ONSET_RAYLEIGH, CELL_ONSET_GRASHOF = 1708.0, 8038.0


@dataclass(frozen=True)
class Physics:
    rayleigh: float
    prandtl: float
    tilt_deg: float

    @property
    def up(self) -> tuple[float, float]:
        """The unit vector against gravity; exact at right angles."""
        tilt = math.radians(self.tilt_deg)
        return round(math.cos(tilt), 15), round(math.sin(tilt), 15)

    @property
    def buoyancy_time(self) -> float:
        """The time W / sqrt(g β ΔT W), as a share of the diffusion time W²/α. It is at most a tenth."""
        return 1 / math.sqrt(max(self.rayleigh * self.prandtl, 100.0))


class GridPlan(NamedTuple):
    """A grid before it is built."""

    across: Spacing
    along: Spacing
    cells_across: int
    cells_along: int
    #: Proportional to the cells along a side.
    level: int
    cells_span: int = 1
    #: The period of a 3-D grid; 0 for a 2-D one.
    span: float = 0.0

    @classmethod
    def at_level(cls, across: Spacing, along: Spacing, level: int) -> GridPlan:
        """Return the grid of this level, from the spacings that level 6 has."""
        cells_across, cells_along = (level * max(4, round(spacing.count / 6)) for spacing in (across, along))
        return cls(across, along, cells_across, cells_along, level)

    @property
    def cells(self) -> int:
        return self.cells_across * self.cells_along * self.cells_span


@dataclass(frozen=True)
class Plan:
    physics: Physics
    aspect_ratio: float
    resolution: Resolution = "standard"
    #: A key of `registry.SOLVERS`.
    solver: str = "compiled"
    #: The turbulence closure that was chosen. It stays if the turbulence decays and a laminar solver takes over.
    closure: str | None = None
    #: Of the noise that a march starts from.
    seed: int = 0
    #: True if another solver has found the flow steady already.
    known_steady: bool = False
    #: The period of a 3-D run, if the user sets it.
    span: float | None = None
    #: True if the user named the 2-D flow model, in place of the one that `2d` takes.
    is_forced: bool = False
    #: True if a 3-D run's span ends at walls.
    has_sides: bool = False
    #: As a `Cavity`'s.
    bow: float | None = None

    @property
    def boundary_layer(self) -> float:
        """The scale of its thickness, in gap widths."""
        return min(0.25, max(self.physics.rayleigh, 1.0) ** -0.25)

    @property
    def roll_forcing(self) -> float:
        """The heating from below, as a multiple of that at which rolls set in."""
        return self.physics.rayleigh * self.physics.up[0] / ROLL_ONSET_RAYLEIGH

    @property
    def cell_forcing(self) -> float:
        """The shear between the rising and falling streams, as a multiple of that at which cells set in."""
        return self.physics.rayleigh * self.physics.up[1] / min(self.physics.prandtl, 10) / CELL_ONSET_GRASHOF

    @property
    def may_have_cells(self) -> bool:
        return max(self.roll_forcing, 0) + self.cell_forcing > 0.8

    @property
    def surely_has_cells(self) -> bool:
        """True where looking for a single steady cell would only waste time."""
        gas_slot = self.physics.prandtl < 1 and self.aspect_ratio >= 25 and self.physics.tilt_deg <= 90
        return (gas_slot and self.cell_forcing > 1.3) or (self.starts_with_rolls and self.aspect_ratio > 3)

    @property
    def starts_with_rolls(self) -> bool:
        return self.roll_forcing > 1 and self.physics.tilt_deg < 10


@dataclass(frozen=True)
class Controls:
    """How to run, apart from what to solve."""

    #: Is told what a long run is doing.
    progress: Callable[[str], None] = lambda _: None
    extra_terms: ExtraTerms | None = None
    threads: int = 1
    #: A folder in which a long run is kept.
    checkpoint: Path | None = None

"""The choice of model and grids from the case alone. docs/method.md gives the reasons."""

from __future__ import annotations

import math
from dataclasses import dataclass

from cfd.cases import Model, Resolution, choose_closure
from cfd.flow import Physics
from cfd.grid import Grid, Spacing, make_axes

#: Cell counts on the three grids, as multiples of a sixth of the finest standard grid's.
LEVELS: dict[Resolution, tuple[int, int, int]] = {"draft": (2, 3, 4), "standard": (3, 4, 6), "fine": (4, 6, 9)}
#: The error of a time average, relative to the mean, at which averaging stops.
TIME_TOLERANCE: dict[Resolution, float] = {"draft": 5e-3, "standard": 2e-3, "fine": 1e-3}
#: Onset of rolls between rigid plates, and the Grashof number of cells in a vertical slot.
ROLL_ONSET_RAYLEIGH, CELL_ONSET_GRASHOF = 1708.0, 8038.0
MAX_RAYLEIGH_LAMINAR, MAX_RAYLEIGH_RANS = 2e9, 1e11


@dataclass(frozen=True)
class Plan:
    physics: Physics
    aspect_ratio: float
    #: The turbulence closure; None is laminar.
    closure: str | None

    @classmethod
    def of(cls, physics: Physics, aspect_ratio: float, model: Model) -> Plan:
        closure = choose_closure(model, physics.rayleigh, aspect_ratio, physics.prandtl, physics.tilt_deg)
        if physics.rayleigh > (limit := MAX_RAYLEIGH_RANS if closure else MAX_RAYLEIGH_LAMINAR):
            kind = "turbulent" if closure else "laminar"
            raise OverflowError(
                f"no grid here can resolve {kind} flow at Ra {physics.rayleigh:.3g}; the limit is {limit:g}"
            )
        return cls(physics, aspect_ratio, closure)

    @property
    def roll_forcing(self) -> float:
        """Heating from below, relative to the onset of rolls."""
        return self.physics.rayleigh * self.physics.up[0] / ROLL_ONSET_RAYLEIGH

    @property
    def cell_forcing(self) -> float:
        """Shear between the rising and falling streams, relative to the onset of cells."""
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

    def spacings(self) -> tuple[Spacing, Spacing]:
        """Cell sizes of the finest standard grid, across the gap and along it."""
        layer = min(0.25, max(self.physics.rayleigh, 1.0) ** -0.25)
        height = self.aspect_ratio
        if self.closure:
            return Spacing(1, 0.12 * layer, 0.16, 1 / 16), Spacing(height, 0.25 * layer, 0.14, height / 44)
        if height < 12:
            # Too coarse a core makes a fast flow oscillate where the true one is steady.
            step = min(1.0, max(0.5, (3e6 / max(self.physics.rayleigh, 1.0)) ** 0.125))
            core = step * min(height, 1 + height / 40) / 16
            return Spacing(1, 0.18 * layer, 0.2 * step, step / 16), Spacing(height, 0.24 * layer, 0.2 * step, core)
        # The cells of a tall gap are a little over two widths long, and rolls one width, all the way up.
        along = height / 30
        if self.may_have_cells:
            along = 0.09 if self.roll_forcing < 1 else 0.075
            along *= min(1.0, 4 * math.sqrt(layer))
        return Spacing(1, 0.3 * layer, 0.25, 1 / 14), Spacing(height, 0.4 * layer, 0.25, along)

    def grids(self, *levels: int) -> list[Grid]:
        spacings = self.spacings()
        axes = make_axes(*(s.faces(level * max(4, round(s.count / 6))) for level in levels for s in spacings))
        return [Grid(x, y) for x, y in zip(axes[::2], axes[1::2], strict=True)]

"""The junction of a wall and a window in plan, by 2-D conduction; and ISO 10211's check of that solver."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cfd.numerics.richardson import extrapolate
from cfd.section.conduction.blocks import Air, Block
from cfd.section.conduction.fields import Rectangles
from glazing import Array, InputError
from workflows.papers.kedys.formulas import heat_loss_coefficient
from workflows.papers.kedys.kinds import JUNCTIONS, VERIFICATION
from workflows.tables.table import Row

LEVELS = (1, 2, 4)
WINDOW_THICKNESS = 0.024
#: The window's influence ends where it moves the wall's indoor face by less than this, in K.
INFLUENCE = 0.1


@dataclass(frozen=True)
class Junction:
    """x runs along the wall from the reveal, with the window at negative x; y runs from the outdoor face inwards."""

    #: (thickness, conductivity), from outdoors.
    layers: Sequence[tuple[float, float]]
    window_resistance: float
    #: From the wall's indoor face to the window's middle.
    window_depth: float
    wall_length: float
    window_length: float
    indoors: Air
    outdoors: Air
    #: (x, depth from the indoor face, conductivity) of further rectangles.
    extras: Sequence[tuple[tuple[float, float], tuple[float, float], float]] = ()

    @property
    def thickness(self) -> float:
        return sum(thickness for thickness, _ in self.layers)

    @property
    def wall_resistance(self) -> float:
        return self.indoors.resistance + self.outdoors.resistance + sum(d / k for d, k in self.layers)

    def blocks(self) -> list[Block]:
        whole = (-self.window_length, self.wall_length)
        middle = self.thickness - self.window_depth
        of_layers = self.window_resistance - self.indoors.resistance - self.outdoors.resistance
        if of_layers <= 0 or not 0 < middle < self.thickness:
            raise InputError("the window needs a resistance above that of the two films, and a place within the wall")
        blocks = [
            Block(whole, (-0.2, middle), self.outdoors),
            Block(whole, (middle, self.thickness + 0.2), self.indoors),
        ]
        edges = np.cumsum([0, *(thickness for thickness, _ in self.layers)]).tolist()
        blocks += [Block((0, self.wall_length), (edges[i], edges[i + 1]), k) for i, (_, k) in enumerate(self.layers)]
        blocks.append(
            Block(
                (whole[0], 0),
                (middle - WINDOW_THICKNESS / 2, middle + WINDOW_THICKNESS / 2),
                WINDOW_THICKNESS / of_layers,
            )
        )
        return blocks + [
            Block(x, (self.thickness - far, self.thickness - near), k) for x, (near, far), k in self.extras
        ]

    def indoor_face(self, solution: Rectangles) -> tuple[Array, Array]:
        row = int(np.abs(solution.y - self.thickness).argmin())
        return solution.x[solution.x >= 0], solution.temperature[row, solution.x >= 0]


def analyse(junction: Junction) -> tuple[Row, Rectangles]:
    solutions = [Rectangles(junction.blocks(), level) for level in LEVELS]
    difference = junction.indoors.temperature - junction.outdoors.temperature
    coupling = extrapolate(LEVELS, [s.heat_flow / difference for s in solutions], smooth=False)
    parts = (
        (1 / junction.wall_resistance, junction.wall_length),
        (1 / junction.window_resistance, junction.window_length),
    )
    summed = heat_loss_coefficient(parts)
    x, face = junction.indoor_face(solutions[-1])
    # The largest departure at or beyond each point falls with x, so it can be inverted.
    departure = np.maximum.accumulate(np.abs(face - face[-1])[::-1])
    reach = float(np.interp(INFLUENCE, departure, x[::-1]))
    near = np.linspace(0, junction.thickness / 2, 200)
    drops = junction.indoors.temperature - np.array([np.interp(near, x, face).mean(), face[-1]])
    return JUNCTIONS.row(
        wall_resistance=junction.wall_resistance,
        u_ratio=junction.window_resistance / junction.wall_resistance,
        wall_thickness_m=junction.thickness,
        psi=coupling.value - summed,
        psi_uncertainty=coupling.uncertainty,
        sum_ua_error_pct=100 * (summed / coupling.value - 1),
        reach_m=reach,
        near_flux_ratio=float(drops[0] / drops[1]),
        far_surface_c=float(face[-1]),
    ), solutions[-1]


def verification_rows() -> list[Row]:
    """Solve ISO 10211's cases 1 and 2, which allow 0.1 K and 0.1 W/m."""
    warm, cold = Air(20.0, 0.0), Air(0.0, 0.0)
    column = Rectangles(
        [Block((-0.1, 0.5), (-0.1, 1), cold), Block((0, 0.5), (1, 1.1), warm), Block((0, 0.5), (0, 1), 1.0)], 6
    )
    odd = np.pi * np.arange(1, 200, 2)
    checks = []
    for x, y in ((i / 8, j / 8) for i in range(1, 5) for j in range(1, 8)):
        exact = 80 * float(np.sum(np.sin(odd * x) * np.sinh(odd * y) / (odd * np.sinh(odd))))
        checks.append((1, f"T at ({x:g}, {y:g}), °C", exact, column.at(x, y)))

    warm, cold = Air(20.0, 0.11), Air(0.0, 0.06)
    parts_mm: list[tuple[float, float, float, float | Air]] = [
        *(
            (500, -10, 0, warm),
            (500, 47.5, 57.5, cold),
            (500, 0, 41.5, 0.029),
            (500, 41.5, 47.5, 1.15),
            (15, 36.5, 41.5, 0.12),
        ),
        *((500, 0, 1.5, 230.0), (1.5, 0, 36.5, 230.0), (15, 35, 36.5, 230.0)),
    ]
    roof = Rectangles([Block((0, x / 1e3), (low / 1e3, high / 1e3), fill) for x, low, high, fill in parts_mm])
    points = (
        (0, 47.5, 7.1),
        (500, 47.5, 0.8),
        (0, 41.5, 7.9),
        (15, 41.5, 6.3),
        (500, 41.5, 0.8),
        (0, 36.5, 16.4),
        (15, 36.5, 16.3),
        (0, 0, 16.8),
        (500, 0, 18.3),
    )
    checks += [
        (2, f"T at {name}, °C", value, roof.at(x / 1e3, y / 1e3))
        for name, (x, y, value) in zip("ABCDEFGHI", points, strict=True)
    ]
    checks.append((2, "heat flow, W/m", 9.5, roof.heat_flow))
    return [VERIFICATION.row(*check, within_tolerance=abs(check[3] - check[2]) <= 0.1) for check in checks]

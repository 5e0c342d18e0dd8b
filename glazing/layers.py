"""Solids, gaps and whole windows, in SI units. Layers run from outdoors to indoors."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

from glazing.basics import (
    STEFAN_BOLTZMANN,
    ZERO_CELSIUS,
    InputError,
    as_numbers,
    require_between,
    require_each,
    require_fields,
)
from glazing.edges import Frame, Spacer
from glazing.gases import PRESSURE, Gas
from glazing.openings import SEALED, Openings, Slats
from glazing.spectra import Averages, Spectrum

MAX_SOLIDS = 12
GLASS_EMISSIVITY = 0.84
#: A solid up to this thick, in m, counts as a foil.
FOIL_THICKNESS = 5e-4
#: Bare glass, plastics and paint lie above this emissivity.
COATED_BELOW = 0.8
#: Below this pressure, in Pa, a gap is evacuated: its gas cannot move enough to matter.
EVACUATED_BELOW = 100.0
#: Wherever a window is made or used, the air lies between these, in Pa.
AIR_PRESSURES = 3e4, 1.5e5


@dataclass(frozen=True)
class Slab:
    """Solar optics of an uncoated slab: its refractive index, and its extinction coefficient in 1/m."""

    refractive_index: float
    extinction: float

    def __post_init__(self) -> None:
        require_between("refractive_index", self.refractive_index, 1, 5)
        require_between("extinction", self.extinction, 0, 1e9, " /m")


@dataclass(frozen=True)
class Solid:
    """A pane, foil, screen or shutter. `emissivity` is (outdoor face, indoor face), hemispherical."""

    thickness: float
    conductivity: float = 1.0
    emissivity: tuple[float, float] = (GLASS_EMISSIVITY, GLASS_EMISSIVITY)
    ir_transmittance: float = 0.0
    #: Its solar optics, unless it has `optics`. With neither, they are unknown.
    slab: Slab | None = None
    #: Its optics at normal incidence, or why a file's cannot be used. These two take no part in comparisons.
    optics: Spectrum | Averages | str | None = field(default=None, compare=False, repr=False)
    visible_slab: Slab | None = field(default=None, compare=False, repr=False)
    openings: Openings = SEALED
    #: The share of its face that is holes. Its other properties stay the whole layer's.
    open_fraction: float = 0.0
    #: With slats, its other properties are those of one slat.
    slats: Slats | None = None
    #: True if it scatters the light that it passes and reflects, as a cloth does. Slats and holes imply it.
    scatters: bool = False

    def __post_init__(self) -> None:
        require_fields(self)
        if (faces := as_numbers("emissivity", self.emissivity)).shape != (2,):
            raise InputError(
                f"emissivity is {self.emissivity}, but must be a pair: the outdoor face's and the indoor one's"
            )
        if not isinstance(self.emissivity, tuple):
            object.__setattr__(self, "emissivity", tuple(faces.tolist()))
        require_between("open_fraction", self.open_fraction, 0, 0.95)
        if self.slats and self.open_fraction:
            raise InputError("give slats or an open_fraction, not both")
        if self.slats and self.thickness > min(self.slats.pitch, self.slats.width) / 2:
            raise InputError(
                f"a thickness of {1e3 * self.thickness:g} mm is too much for {self.slats}; it is one slat's"
            )
        require_between("thickness", self.thickness * 1e3, 1e-3, 1000, " mm")
        require_between("conductivity", self.conductivity, 1e-6, 1e4, " W/(m K)")
        require_between("ir_transmittance", self.ir_transmittance, 0, 1)
        for face, value in zip(("outdoor", "indoor"), self.emissivity, strict=True):
            require_between(f"the {face} face's emissivity", value, 0, 1)
            if value + self.ir_transmittance > 1 + 1e-12:
                raise InputError(
                    f"the {face} face's emissivity {value:g} plus ir_transmittance {self.ir_transmittance:g} exceeds 1"
                )

    @property
    def is_coated(self) -> bool:
        """True if a face has a low emissivity. A foil that lets the radiation through is not coated."""
        return min(self.emissivity) + self.ir_transmittance < COATED_BELOW

    @property
    def is_open(self) -> bool:
        """True if gas can pass it."""
        return bool(self.slats or self.open_fraction or self.openings)

    @property
    def is_scattering(self) -> bool:
        return bool(self.scatters or self.slats or self.open_fraction)

    def flipped(self) -> Solid:
        """Return the same solid with its back outdoors."""
        optics = self.optics.flipped() if isinstance(self.optics, Spectrum | Averages) else self.optics
        slats = self.slats and replace(self.slats, angle_deg=-self.slats.angle_deg)
        return replace(self, emissivity=(self.emissivity[1], self.emissivity[0]), optics=optics, slats=slats)


@dataclass(frozen=True)
class Pillars:
    """Cylinders on a square grid, which hold an evacuated gap open. Sizes are in m, the conductivity in W/(m K)."""

    radius: float
    pitch: float
    conductivity: float

    def __post_init__(self) -> None:
        require_fields(self)
        require_between("the pillars' radius", self.radius * 1e3, 0.01, 5, " mm")
        # Closer than this, their spreading resistances overlap.
        require_between("the pillars' pitch", self.pitch * 1e3, 10 * self.radius * 1e3, 500, " mm")
        require_between("the pillars' conductivity", self.conductivity, 1e-3, 1e4, " W/(m K)")


@dataclass(frozen=True)
class Gap:
    """The gas between two solids. Its width is in m, and its pressure in Pa."""

    width: float
    gas: Gas = Gas()
    pressure: float = PRESSURE
    pillars: Pillars | None = None

    def __post_init__(self) -> None:
        require_fields(self)
        require_between("gap width", self.width * 1e3, 0.1 if self.pressure > 1e3 else 0.02, 2000, " mm")
        require_between("pressure", self.pressure, 0, 3e5, " Pa")
        if self.pressure == 0:
            raise InputError("pressure is 0 Pa, which no pump reaches; a good vacuum has 0.001")
        if self.pillars and self.width > 3e-3:
            raise InputError(f"pillars need a gap of at most 3 mm, in which nothing flows, not {1e3 * self.width:g} mm")
        if self.is_still and self.width > 0.2:
            raise InputError(f"an evacuated gap is at most 200 mm wide, not {1e3 * self.width:g} mm")

    @property
    def is_still(self) -> bool:
        """True if it is no more than a conductance."""
        return self.pressure < EVACUATED_BELOW or self.pillars is not None

    def pillar_conductance(self, first: Solid, second: Solid) -> float:
        """Return the pillars' conductance between these panes, in W/(m² K), by Collins and Simko 1998."""
        if self.pillars is None:
            return 0.0
        radius = self.pillars.radius
        spreading = (1 / first.conductivity + 1 / second.conductivity) / (4 * radius)
        return 1 / (
            self.pillars.pitch**2 * (spreading + self.width / (self.pillars.conductivity * math.pi * radius**2))
        )


@dataclass(frozen=True)
class Sealing:
    """The gas's state when a unit was sealed with flat panes, in K and Pa; and the air's pressure round it now."""

    temperature: float = ZERO_CELSIUS + 20
    pressure: float = PRESSURE
    site_pressure: float = PRESSURE

    def __post_init__(self) -> None:
        require_fields(self)
        require_between("the temperature at sealing", self.temperature - ZERO_CELSIUS, -50, 100, " °C")
        require_between("the pressure at sealing", self.pressure, *AIR_PRESSURES, " Pa")
        require_between("the pressure round a sealed unit", self.site_pressure, *AIR_PRESSURES, " Pa")


@dataclass(frozen=True)
class Window:
    """A stack and its weather, with temperatures in kelvin. The defaults are NFRC 100's winter.

    Parameters
    ----------
    solids, gaps
        From outdoors.
    height, width
        Of the glass between its sight lines, in m. The width counts with edges, side openings, side walls or bulging.
    tilt_deg
        From the horizontal. At 0 the indoor side is below.
    wind
        Its speed, in m/s.
    gap_radiation
        False removes long-wave exchange across the gaps.
    spacer, frame
        With neither, the edges are adiabatic. A spacer alone gets the wood frame.
    solar, incidence_deg
        The sun's irradiance on the plane of the glass in W/m², and its angle from the normal.
    indoor_humidity_pct
        Relative, for the dew point.
    sky
        The sky's radiant temperature. None: the outdoor air's, which the ground always has.
    outdoor_humidity_pct
        Relative, for dew on the outdoor face.
    sealing
        With it the panes bulge, and the gaps' widths are those at their edges. None: they stay flat.
    """

    solids: tuple[Solid, ...]
    gaps: tuple[Gap, ...] = ()
    height: float = 1.0
    tilt_deg: float = 90.0
    outdoor: float = ZERO_CELSIUS - 18
    indoor: float = ZERO_CELSIUS + 21
    wind: float = 5.5
    gap_radiation: bool = True
    spacer: Spacer | None = None
    frame: Frame | None = None
    width: float = 1.0
    indoor_humidity_pct: float | None = None
    solar: float = 0.0
    incidence_deg: float = 0.0
    sky: float | None = None
    outdoor_humidity_pct: float | None = None
    sealing: Sealing | None = None

    def __post_init__(self) -> None:
        require_each("solids", self.solids, Solid)
        require_each("gaps", self.gaps, Gap)
        require_between("the number of solids", len(self.solids), 1, MAX_SOLIDS)
        if len(self.gaps) != len(self.solids) - 1:
            raise InputError(f"{len(self.solids)} solids need {len(self.solids) - 1} gaps, not {len(self.gaps)}")
        require_between("height", self.height, 0.01, 30, " m")
        require_between("tilt", self.tilt_deg, 0, 180, "°")
        require_between("the outdoor temperature", self.outdoor - ZERO_CELSIUS, -100, 200, " °C")
        require_between("the indoor temperature", self.indoor - ZERO_CELSIUS, -100, 200, " °C")
        require_between("wind speed", self.wind, 0, 60, " m/s")
        require_between("width", self.width, 0.01, 30, " m")
        require_between("the sun's irradiance", self.solar, 0, 2000, " W/m²")
        require_between("the angle of incidence", self.incidence_deg, 0, 90, "°")
        if self.indoor_humidity_pct is not None:
            require_between("the indoor humidity", self.indoor_humidity_pct, 1.01, 100, " %")
        if self.outdoor_humidity_pct is not None:
            require_between("the outdoor humidity", self.outdoor_humidity_pct, 1.01, 100, " %")
        if self.sky is not None:
            require_between("the sky's temperature", self.sky - ZERO_CELSIUS, -150, 200, " °C")
        if self.spacer or self.frame or self.sealing:
            require_fields(self)
        if self.spacer or self.frame:
            self._require_edges()
        for index in self.open_layers:
            try:
                self._require_room(index)
            except InputError as error:
                raise InputError(f"solid {index + 1} is open, but {error}") from None

    def _require_room(self, index: int) -> None:
        solid = self.solids[index]
        beside = self.gaps_beside(index)
        if not beside:
            raise InputError("there is no pane behind it")
        if index + 1 in self.open_layers:
            raise InputError("so is the next, and no model has a rule for two open layers in a row; seal one of them")
        if self.has_edges:
            raise InputError("a spacer or a frame is modelled only round a sealed unit; rate that unit by itself")
        if any(gap.is_still for gap in beside):
            raise InputError("a vacuum lies beside it")
        if len({(gap.gas, gap.pressure) for gap in beside}) > 1:
            raise InputError("the gaps on its two sides hold different gases, or have different pressures")
        if len(beside) == 1 and beside[0].gas != Gas():
            raise InputError(f"its gap holds {beside[0].gas}, where only air would stay")
        slots = solid.openings
        for names, both, size in (
            ("top and bottom", slots.top + slots.bottom, self.height),
            ("left and right", slots.left + slots.right, self.width),
        ):
            if both > size / 2:
                raise InputError(
                    f"its {names} openings take {1e3 * both:g} mm of its {1e3 * size:g}, which is over half"
                )
        if solid.slats:
            reach = (solid.slats.depth(solid.thickness) - solid.thickness) / 2
            room = min(gap.width for gap in beside)
            if reach >= room:
                raise InputError(f"its {solid.slats} reach {1e3 * reach:.3g} mm into a gap of {1e3 * room:g} mm")
            if solid.slats.pitch > self.height - slots.top - slots.bottom:
                raise InputError("its slats' pitch is more than its height")

    @cached_property
    def open_layers(self) -> tuple[int, ...]:
        """The indices of the solids that gas can pass."""
        return tuple(index for index, solid in enumerate(self.solids) if solid.is_open)

    def faces_in_air(self, is_indoors: bool) -> list[int]:
        """Return the faces that the indoor or the outdoor air reaches, counted from 0. It passes an open layer."""
        count = 3 if self.solids[-1 if is_indoors else 0].is_open else 1
        return [2 * len(self.solids) - 1 - face if is_indoors else face for face in range(count)]

    def gaps_beside(self, solid: int) -> tuple[Gap, ...]:
        return tuple(self.gaps[max(solid - 1, 0) : solid + 1])

    def _require_edges(self) -> None:
        spacer, bite = self.spacer, self.edge_frame.bite
        if spacer and not self.gaps:
            raise InputError("one pane has no spacer")
        if not spacer and not all(gap.is_still for gap in self.gaps):
            raise InputError("a frame round a sealed unit needs a spacer")
        for name, size in (("height", self.height), ("width", self.width)):
            require_between(f"with edges, the glass's {name}", size, 0.2, 30, " m")
        if spacer and bite and spacer.height + spacer.sealant > bite + 1e-12:
            raise InputError(
                f"the spacer and its sealant are {1e3 * (spacer.height + spacer.sealant):g} mm high, but only"
                f" {1e3 * bite:g} mm of the glass lie under the sight line"
            )
        if spacer and any(gap.width <= 2.5 * spacer.wall and not gap.is_still for gap in self.gaps):
            raise InputError(f"a gap is too thin for a spacer with two walls of {1e3 * spacer.wall:g} mm")
        thickness = sum(solid.thickness for solid in self.solids) + sum(gap.width for gap in self.gaps)
        require_between("with edges, the unit's thickness", 1e3 * thickness, 2, 150, " mm")

    @property
    def bulges(self) -> bool:
        return bool(self.sealing and self.gaps)

    @property
    def has_edges(self) -> bool:
        return bool(self.spacer or self.frame)

    @property
    def edge_frame(self) -> Frame:
        """The frame that it has, if it has edges."""
        return self.frame or Frame()

    @property
    def overall_width(self) -> float:
        """The size in m with the frame, if the window has one."""
        return self.width + (2 * self.edge_frame.width if self.has_edges else 0)

    @property
    def overall_height(self) -> float:
        """The size in m with the frame, if the window has one."""
        return self.height + (2 * self.edge_frame.width if self.has_edges else 0)

    @property
    def sky_share(self) -> float:
        """The share of the outdoor face's view that is sky: 1 for a level skylight, and 1/2 in a wall."""
        return (1 + math.cos(math.radians(self.tilt_deg))) / 2

    @property
    def sky_deficit(self) -> float:
        """How much less long-wave radiation arrives than from surroundings at the air's temperature, in W/m²."""
        return 0.0 if self.sky is None else self.sky_share * STEFAN_BOLTZMANN * (self.outdoor**4 - self.sky**4)

    @property
    def heat_flow_tilt_deg(self) -> float:
        """The gaps' tilt as cavities, whose hot wall is below at 0."""
        return self.tilt_deg if self.indoor >= self.outdoor else 180 - self.tilt_deg

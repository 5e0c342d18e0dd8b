"""A study after validation: frozen cases in SI units."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, TypeAlias

from cfd import Cavity
from cfd.cases import Method, Resolution
from correlations import Films
from correlations.models import KROL, Model
from glazing import Window
from glazing.frames.drawing import FrameDrawing
from glazing.weather import Weather

DEFAULT_TOLERANCE_PCT = 5.0
#: The values that a sweep gave to one case, by the name of the key.
Swept: TypeAlias = dict[str, float | str]


@dataclass(frozen=True)
class Scales:
    """The dimensions behind a cavity's Ra: its width in m, wall temperatures in K and gas conductivity."""

    width: float
    hot: float
    cold: float
    conductivity: float
    gas: str


@dataclass(frozen=True)
class Published:
    """A value to check a column of `cavities.csv` against: a number, or that of a correlation."""

    quantity: str
    value: float
    #: The half-width of the value's own error.
    precision: float
    tolerance_pct: float
    source: str


@dataclass(frozen=True)
class Profile:
    """Measurements across a cavity at `height` (a share of it): K or m/s, against m from the cold wall."""

    quantity: str
    height: float
    positions: tuple[float, ...]
    values: tuple[float, ...]


@dataclass(frozen=True)
class CavityCase:
    id: str
    cavity: Cavity
    scales: Scales | None = None
    published: tuple[Published, ...] = ()
    #: None: no profiles are wanted. Empty: ours are drawn, with no measurements.
    profiles: tuple[Profile, ...] | None = None
    #: In place of the study's.
    resolution: Resolution | None = None

    @property
    def is_like_the_map(self) -> bool:
        """True if its groups alone describe it, as they do a map's points."""
        return self.cavity.lids == "adiabatic" and self.cavity.radiation is None and self.cavity.bow is None


@dataclass(frozen=True)
class Season:
    weather: Weather
    #: Where the window faces, clockwise from north.
    azimuth_deg: float
    #: The solids that are there only in hours with no global radiation.
    at_night: tuple[int, ...] = ()


@dataclass(frozen=True)
class WindowCase:
    id: str
    window: Window
    films: Films = Films()
    method: Method = field(default_factory=Method)
    cfd: bool = True
    krol_correlation: str | None = None
    #: The entry that a sweep came from.
    series: str = ""
    swept: Swept = field(default_factory=dict)
    #: Where each solid and gap came from.
    sources: tuple[str, ...] = ()
    #: What its keys left open, and what was taken for it.
    assumptions: tuple[str, ...] = ()
    #: Inputs that are more likely slips than meant.
    warnings: tuple[str, ...] = ()
    #: The standard whose weather and films it was given, if any.
    conditions: str | None = None
    is_weather_assumed: bool = False
    #: Half-widths at 95 %, by the kind of input. None: the inputs are taken as exact.
    uncertainty: dict[str, float] | None = None
    season: Season | None = None

    def is_solved_by(self, model: Model) -> bool:
        """Return whether a 1-D model gets a row for this window. One for shades does only where it has a rule."""
        return not model.is_for_shades or (bool(self.window.open_layers) and model.has_rule_for(self.window))

    def correlation_of(self, model: Model) -> str:
        """Return the name of the correlation that a 1-D model takes for this window's gaps."""
        return (model is KROL and self.krol_correlation) or model.correlation

    def is_in_conditions_of(self, model: Model) -> bool:
        """Return whether a 1-D model solves this window in the conditions that a simulation or a measurement has."""
        return self.conditions == model.name or model.shares_conditions(self.window, self.films)


@dataclass(frozen=True)
class SectionCase:
    id: str
    drawing: FrameDrawing
    cfd: bool = True
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    swept: Swept = field(default_factory=dict)


@dataclass(frozen=True)
class Reference:
    """One row of the user's own evidence: Nu for a cavity, or U for the window `id`."""

    source: str
    id: str
    value: float
    uncertainty: float | None
    cavity: Cavity | None
    #: The end walls that it had, if it says.
    lids: str | None = None


@dataclass(frozen=True)
class Study:
    name: str
    title: str = ""
    resolution: Resolution = "standard"
    cfd: bool = True
    fields: bool = True
    map: bool = False
    cavities: tuple[CavityCase, ...] = ()
    windows: tuple[WindowCase, ...] = ()
    gap_correlations: tuple[str, ...] = ()
    correlation_files: tuple[str, ...] = ()
    references: tuple[Reference, ...] = ()
    paper: dict[str, Any] | None = None
    assumptions: tuple[str, ...] = ()
    #: Each construction of a building model that cannot be modelled, with the reason.
    passed_over: tuple[str, ...] = ()
    encoding: str | None = None
    #: For provenance: the study file's text, and the SHA-256 of each file that it names.
    text: str = ""
    files: dict[str, str] = field(default_factory=dict)
    tolerance_pct: float = DEFAULT_TOLERANCE_PCT
    #: The ids that a sweep or the reader made up, each with the part that the user wrote.
    made_up: dict[str, str] = field(default_factory=dict)
    #: Inputs that are more likely slips than meant.
    warnings: tuple[str, ...] = ()
    #: Where the study file and the files that it names lie.
    paths: tuple[str, ...] = ()
    about: str = "iso15099"
    #: `sections`, or `gaps` for the windows' gaps alone.
    simulate: str = "sections"
    sections: tuple[SectionCase, ...] = ()

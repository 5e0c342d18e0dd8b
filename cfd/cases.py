"""What can be asked of the solvers. Nothing heavy is imported here."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, Literal, get_args

from glazing import Gap, InputError, Window
from glazing.basics import require_between, require_fields, require_kind

Resolution = Literal["draft", "standard", "fine"]
Model = Literal["auto", "3d", "2d", "laminar", "rans", "launder-sharma", "jones-launder"]
Solver = Literal["compiled", "fipy", "both"]
#: From a gap's FiPy variables to the terms that its `heat` or `vorticity` equation is to gain.
ExtraTerms = Callable[[Any], Mapping[str, Any]]
Sides = Literal["periodic", "walls"]
Lids = Literal["adiabatic", "linear"]

#: The aspect ratios that the solver accepts.
ASPECT_RATIOS = (0.1, 2000.0)


def require_choice(name: str, value: str, choices: object) -> None:
    if value not in get_args(choices):
        raise InputError(f"{name} is {value!r}; choose from {', '.join(get_args(choices))}")


@dataclass(frozen=True)
class Method:
    """How a case is simulated: the arguments that `Cavity` and `Section` share."""

    model: Model = "auto"
    solver: Solver = "compiled"
    seed: int = 0
    span: float | None = None
    sides: Sides = "periodic"

    @classmethod
    def of(cls, *sources: object) -> Method:
        """Return the method that these cases or sets of keys give. A later one overrides an earlier one."""
        given = [(name, getattr(source, name)) for source in sources for name in cls.__dataclass_fields__]
        return cls(**{name: value for name, value in given if value is not None})


def _require_method(case: Cavity | Section) -> None:
    require_choice("model", case.model, Model)
    require_choice("solver", case.solver, Solver)
    if not isinstance(case.seed, Integral) or case.seed < 0:
        raise InputError(f"seed is {case.seed!r}, but must be a whole number from 0")
    if case.span is not None:
        require_between("span", case.span, 0.01, 200, " gap widths")
    require_choice("sides", case.sides, Sides)
    if case.sides == "walls" and (case.model not in ("auto", "3d") or case.solver == "fipy"):
        raise InputError("sides: walls needs 3-D flow, so model must be auto or 3d, and the solver not fipy")
    if case.solver == "fipy" and case.model not in ("auto", "2d", "laminar"):
        raise InputError(f"solver: fipy solves 2-D laminar flow only, so it cannot take model: {case.model}")


@dataclass(frozen=True)
class Radiation:
    """Grey, diffuse walls round a transparent gas.

    Parameters
    ----------
    hot, cold
        The walls' temperatures, K.
    conductance
        The gas's conductivity over the gap's width, W/(m² K).
    emissivity
        Of the hot wall, the cold wall and the lids.
    """

    hot: float
    cold: float
    conductance: float
    emissivity: tuple[float, float, float]

    def __post_init__(self) -> None:
        require_fields(self)
        if not (self.hot > self.cold > 0 and self.conductance > 0):
            raise InputError("radiation needs a hot wall warmer than the cold one, and a positive conductance")
        for value in self.emissivity:
            require_between("emissivity", value, 0, 1)


@dataclass(frozen=True)
class Cavity:
    """A rectangle of gas between two isothermal walls.

    Parameters
    ----------
    rayleigh
        g β ΔT W³ / (ν α), on the gap's width W.
    aspect_ratio
        Height over width.
    prandtl
        ν / α.
    tilt_deg
        From the horizontal, in degrees. At 0 the hot wall is below.
    lids
        `adiabatic`, or `linear` for ends whose temperature runs straight from wall to wall.
    model
        The flow model; docs/method.md says what `auto` takes.
    radiation
        None: the walls exchange no radiation.
    solver
        Who solves the 2-D laminar equations. With `both`, a steady flow's result has FiPy's in its `others`.
    seed
        Of the noise that a time march starts from.
    span
        The period of a 3-D run along the window's width, in gap widths. None: wide enough for the flow.
    sides
        `periodic`, or `walls` for adiabatic no-slip sides. The run is then 3-D, and `span` is the real width.
    bow
        How much wider the gap is half-way up than at its ends, as a share of that at its ends; below 0, narrower.
        W is then its mean width. FiPy solves it, as upright laminar 2-D flow.
    """

    rayleigh: float
    aspect_ratio: float
    prandtl: float = 0.71
    tilt_deg: float = 90.0
    lids: Lids = "adiabatic"
    model: Model = "auto"
    radiation: Radiation | None = None
    solver: Solver = "compiled"
    seed: int = 0
    span: float | None = None
    sides: Sides = "periodic"
    bow: float | None = None

    def __post_init__(self) -> None:
        if self.sides == "walls" and not self.span:
            raise InputError("sides: walls needs the cavity's span, its real width in gap widths")
        require_between("rayleigh", self.rayleigh, 0, 1e30)
        require_between("aspect_ratio", self.aspect_ratio, *ASPECT_RATIOS)
        require_between("prandtl", self.prandtl, 0.1, 100)
        require_between("tilt_deg", self.tilt_deg, 0, 180)
        require_choice("lids", self.lids, Lids)
        _require_method(self)
        if self.radiation and self.lids != "adiabatic":
            raise InputError("a cavity with radiation needs adiabatic lids")
        if self.bow is not None:
            require_between("bow", self.bow, -0.5, 0.5)
            require_between("a bowed gap's rayleigh", self.rayleigh, 0, 2e4 * min(self.prandtl / 0.71, 1))
            require_between("a bowed gap's aspect_ratio", self.aspect_ratio, 20, 200)
            is_plain = (self.tilt_deg, self.lids, self.sides, self.radiation) == (90, "adiabatic", "periodic", None)
            if not is_plain or self.model not in ("auto", "2d", "laminar"):
                raise InputError("a bowed gap is upright, 2-D and laminar, with adiabatic lids and no radiation")


@dataclass(frozen=True)
class Section:
    """A whole window's vertical section. Its edges are adiabatic, unless the window has a spacer or a frame.

    Parameters
    ----------
    window
        Its layers, size and weather.
    outdoor_film, indoor_film
        Surface coefficients, W/(m² K). None: ISO 15099's convective ones, for the window's wind and its indoor face.
    films_include_radiation
        If true, the exposed faces exchange no further radiation with their surroundings.
    model, solver, seed, span
        As for a `Cavity`. Each gap gets its own model under `auto`.
    sunlit_indoor_film
        The indoor film with the window's sun, if it differs from that without.
    sides
        `periodic`, or `walls` for adiabatic no-slip sides. Each gap is then 3-D, and as wide as the window.
    unlit_gaps
        The window's gaps without its sun, if its panes then bulge otherwise.
    """

    window: Window
    outdoor_film: float | None = None
    indoor_film: float | None = None
    films_include_radiation: bool = False
    model: Model = "auto"
    solver: Solver = "compiled"
    seed: int = 0
    span: float | None = None
    sunlit_indoor_film: float | None = None
    sides: Sides = "periodic"
    unlit_gaps: tuple[Gap, ...] | None = None

    def __post_init__(self) -> None:
        require_kind("window", self.window, Window)
        if self.window.bulges:
            raise InputError(
                "a section has flat panes. Give it the mean widths that solve_windows finds, and no sealing; a study"
                " and panebench.window do so"
            )
        if self.sides == "walls" and self.span:
            raise InputError("with sides: walls a window's span is its width; give width_m, and no span")
        _require_method(self)
        require_between("sunlit_indoor_film", self.sunlit_indoor_film or 0, 0, 1e9)
        require_between("outdoor_film", self.outdoor_film or 0, 0, 1e9)
        require_between("indoor_film", self.indoor_film or 0, 0, 1e9)
        if self.films_include_radiation and None in (self.outdoor_film, self.indoor_film):
            raise InputError("films that include radiation must both be given")
        if self.window.sky is not None and self.window.solids[0].ir_transmittance:
            raise InputError(
                "the simulation takes a sky only behind an outer layer that is opaque to long-wave radiation"
            )
        for number, gap in enumerate(self.window.gaps, 1):
            if not gap.is_still:
                require_between(
                    f"for CFD, height over width of gap {number}", self.window.height / gap.width, *ASPECT_RATIOS
                )

    def in_the_dark(self) -> Section:
        window = replace(self.window, solar=0.0, gaps=self.unlit_gaps or self.window.gaps)
        return replace(self, window=window, sunlit_indoor_film=None, unlit_gaps=None)

"""`results.json`: a study's inputs and provenance, and what its cases have beyond their rows."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cfd.results import GridValue
from correlations import CATALOGUE, Correlation
from correlations.nusselt.definition import Limit, Range
from glazing import InputError
from workflows.study.cases import DEFAULT_TOLERANCE_PCT
from workflows.tables.files import MANIFEST, write_text

FORMAT_VERSION = 1


@dataclass
class DescribedCorrelation:
    """A correlation as data, so that figures and reports need not run a user's code again."""

    name: str
    formula: str
    citation: str
    range: str
    confirmed_by: str
    geometry: str
    #: True if it is from the user's own file.
    users: bool
    limits: list[tuple[str, float, float, tuple[float, float]]]
    doi: str = ""
    provenance: str = ""

    @classmethod
    def of(cls, item: Correlation) -> DescribedCorrelation:
        limits = [(limit.quantity, limit.low, min(limit.high, 1e300), limit.tilts) for limit in item.limits]
        described = item.name, item.formula, item.citation, item.range, item.confirmed_by, item.geometry
        return cls(*described, item.name not in CATALOGUE, limits, item.doi, item.provenance)

    @property
    def validity(self) -> Range:
        return Range(tuple(Limit(*limit) for limit in self.limits), self.geometry == "cavity")


@dataclass
class EdgeDrawing:
    """The conduction model's mesh in m, its temperature factors, and its blocks as x0, x1, y0, y1, conductivity."""

    x: list[float]
    y: list[float]
    factors: list[list[float]]
    blocks: list[list[float | None]]
    sight: float


@dataclass
class EdgeProfiles:
    """An edge's profiles: distances from the sight line in m, and the temperature factor at each."""

    conduction: list[list[float]]
    sill: list[list[float]] | None = None
    head: list[list[float]] | None = None
    drawing: EdgeDrawing | None = None


@dataclass
class RegionOutline:
    """A region of a frame: its material, and its polygon and holes in mm."""

    name: str
    conductivity: float
    rings: list[list[list[float]]]


@dataclass
class SectionOutline:
    """A frame's drawing in mm: a point in each chamber, each boundary's side and path, and the box that is shown."""

    regions: list[RegionOutline]
    chambers: dict[int, list[float]]
    boundaries: list[tuple[str, list[list[float]]]]
    view: list[float]


@dataclass
class CaseDetails:
    grids: list[GridValue] = field(default_factory=list)
    #: Shares of the height, and a cavity's or a window's profile along it.
    heights: list[float] = field(default_factory=list)
    local_nusselt: list[float] = field(default_factory=list)
    indoor_surface_k: list[float] = field(default_factory=list)
    #: Distances from the outdoor face in m, and the temperature in K, averaged over time and the middle third.
    section_profile: list[list[float]] = field(default_factory=list)
    #: Of a window's solids and gaps, in m.
    thicknesses: list[float] = field(default_factory=list)
    widths: list[float] = field(default_factory=list)
    #: What sets a window apart that no table shows.
    traits: list[str] = field(default_factory=list)
    edges: EdgeProfiles | None = None
    #: Paths within the study's folder.
    fields: str | None = None
    snapshot: str | None = None
    #: Of the libraries that simulated it.
    versions: dict[str, str] = field(default_factory=dict)
    outline: SectionOutline | None = None
    #: The path of a section's fields by ISO 10077-2's rule.
    rule_fields: str | None = None
    #: The path of a window's hours.
    hours: str | None = None


@dataclass
class Problem:
    id: str
    model: str | None
    status: str
    reason: str | None


@dataclass
class Counts:
    cavities: int
    windows: int
    simulations: int
    sections: int = 0


@dataclass
class Manifest:
    format_version: int
    name: str
    title: str = ""
    resolution: str = ""
    paper: dict[str, Any] | None = None
    assumptions: list[str] = field(default_factory=list)
    text: str = ""
    files: dict[str, str] = field(default_factory=dict)
    versions: dict[str, str] = field(default_factory=dict)
    solver: str = ""
    tables: list[str] = field(default_factory=list)
    counts: Counts = field(default_factory=lambda: Counts(0, 0, 0))
    problems: list[Problem] = field(default_factory=list)
    correlations: list[DescribedCorrelation] = field(default_factory=list)
    cases: dict[str, CaseDetails] = field(default_factory=dict)
    passed_over: list[str] = field(default_factory=list)
    tolerance_pct: float = DEFAULT_TOLERANCE_PCT
    #: The ids that a sweep or the reader made up, each with the part that the user wrote.
    made_up: dict[str, str] = field(default_factory=dict)
    #: Inputs that are more likely slips than meant.
    warnings: list[str] = field(default_factory=list)
    #: A hash of the inputs and the code that made the tables.
    digest: str = ""
    #: The CRC-32 of each table's file, by which a damaged one is found.
    checksums: dict[str, int] = field(default_factory=dict)
    #: The standard that the study is about.
    about: str = "iso15099"
    #: What a sweep gave each window, by its id and the key's name.
    swept: dict[str, dict[str, float | str]] = field(default_factory=dict)

    def write(self, path: Path) -> None:
        # Most cases have few of the details.
        cases = {id_: {name: value for name, value in vars(one).items() if value} for id_, one in self.cases.items()}
        write_text(path, json.dumps(vars(self) | {"cases": cases}, allow_nan=False, default=vars))

    @classmethod
    def read(cls, folder: Path) -> Manifest:
        from pydantic import TypeAdapter

        try:
            data = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
            if (version := data["format_version"]) <= FORMAT_VERSION:
                return TypeAdapter(Manifest).validate_python(data)
        except (FileNotFoundError, NotADirectoryError):
            raise InputError(f"{folder} holds no results yet; run the study first") from None
        except (ValueError, KeyError, TypeError) as error:
            cause = str(error).splitlines()[0]
            raise InputError(f"{folder / MANIFEST} is damaged ({cause}); delete it and run the study again") from None
        raise InputError(f"{folder} was written by a newer panebench, in format {version}")

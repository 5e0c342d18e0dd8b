"""The keys of a study file, of its cavities and of its references."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, Self

from cfd.cases import Lids, Resolution
from glazing import InputError
from glazing.readers.units import is_bare
from workflows.study import parts
from workflows.study import values as v
from workflows.study.cases import DEFAULT_TOLERANCE_PCT
from workflows.study.keys import REQUIRED, Keys, Value, key
from workflows.study.section_keys import SectionKeys
from workflows.study.uncertainty import UNCERTAINTY
from workflows.study.window_keys import MethodKeys, WindowKeys

_QUANTITIES = "nusselt", "nusselt_mid_height", "nusselt_radiative", "period", "peak_u_centreline", "peak_v_mid_height"


class ScalesKeys(Keys):
    """The dimensions behind a given Ra."""

    gap_mm: float = key(v.GAP_MM, "The gap's width", REQUIRED)
    hot_c: float = key(v.CELSIUS, "The hot wall", REQUIRED)
    cold_c: float = key(v.CELSIUS, "The cold wall", REQUIRED)
    conductivity: float | None = key(v.POSITIVE, "Of the gas, in W/(m K); by default that of air")


class PublishedKeys(Keys):
    """A value to check a cavity's result against."""

    quantity: str = key(v.choice(*_QUANTITIES), "The column of cavities.csv to check", "nusselt")
    value: float | None = key(v.POSITIVE, "The published number")
    correlation: str | None = key(v.TEXT, "A correlation that gives it, or robinson for that measured curve")
    precision: float = key(v.NOT_NEGATIVE, "Its own uncertainty, as a half-width", 0.0)
    precision_pct: float = key(v.NOT_NEGATIVE, "The same in per cent", 0.0)
    tolerance_pct: float = key(v.POSITIVE, "What counts as agreement", REQUIRED)
    source: str = key(v.TEXT, "Who published it", "")


def _series(value: Any) -> str:
    if not re.fullmatch(r"\w+", name := v.text(value)):
        raise v.refusal("one word of letters and digits", value)
    return name


class CavityKeys(MethodKeys):
    """Gas between isothermal walls, given by Ra and its aspect ratio or by its dimensions."""

    id: str | None = key(v.ID, "The cavity's name in tables and figures", flags=None, sweeps=False)
    rayleigh: float | None = key(v.NUMBER, "Ra on the gap's width")
    aspect_ratio: float | None = key(v.NUMBER, "Height over width")
    prandtl: float | None = key(v.NUMBER, "ν / α, 0.71 by default")
    gap_mm: float | None = key(v.GAP_MM, "The width, in place of Ra, A and Pr")
    height_m: float | None = key(v.HEIGHT_M, "The height, with gap_mm")
    hot_c: float | None = key(v.CELSIUS, "The hot wall, with gap_mm")
    cold_c: float | None = key(v.CELSIUS, "The cold wall, with gap_mm")
    gas: Any = key(parts.GAS, parts.GASES)
    pressure_pa: float | None = key(v.PRESSURE, "Of the gas; or as 80kPa", flags=("--pressure",))
    tilt_deg: float = key(v.ANGLE, "From the horizontal; at 0 the hot wall is below", 90.0, ("--tilt",))
    lids: Lids = key(v.choice(Lids), "The gap's ends: insulated, or with a linear temperature", "adiabatic")
    emissivity: tuple[float, float] | None = key(v.pair(v.FRACTION), "Of the hot and the cold wall", flags=None)
    lid_emissivity: float | None = key(v.FRACTION, "Of the ends; by default the walls' mean", flags=None)
    scales: ScalesKeys | None = key(v.nested(ScalesKeys), "The dimensions behind a given Ra", flags=None)
    profiles: str | None = key(Value(_series, "text"), "Draws mean profiles; it names the measured files", flags=None)
    resolution: Resolution | None = key(v.choice(Resolution), "In place of the study's", flags=None)
    published: list[PublishedKeys] = key(v.listed(v.nested(PublishedKeys)), "Values to check", (), None, sweeps=False)
    bow: float | None = key(v.FRACTION, "How much wider half-way up than at its ends; Ra and A are on the mean width")


class ReferenceKeys(Keys):
    """A row of your own measured or simulated values."""

    id: str | None = key(v.ID, "A window of the study, for a U; or a cavity, in place of its groups")
    rayleigh: float | None = key(v.NUMBER, "For a Nu")
    aspect_ratio: float | None = key(v.NUMBER, "For a Nu")
    prandtl: float = key(v.NUMBER, "For a Nu", 0.71)
    tilt_deg: float = key(v.ANGLE, "For a Nu", 90.0)
    lids: str | None = key(v.choice(Lids), "The ends that it had")
    nusselt: float | None = key(v.POSITIVE, "The value, for a cavity")
    u_value: float | None = key(v.FILM, "The value, for a window")
    uncertainty: Any = key(v.ANY, "Its 95 % half-width, in its unit or as 3%")

    def check(self, entry: Mapping[str, Any], called: Callable[[str], str]) -> None:
        if (given := self.uncertainty) is None:
            return
        if is_bare(given) and "btu" in str(entry.get("u_value")).lower():
            raise InputError(f"uncertainty {given} stands beside a U in Btu; give it its unit too, or write it in %")
        with v.at("uncertainty"):
            if str(given).endswith("%"):
                self.uncertainty = (self.u_value or self.nusselt or 0) * v.NOT_NEGATIVE.read(given[:-1]) / 100
            else:
                self.uncertainty = v.NOT_NEGATIVE.read(
                    v.FILM.read(given) if self.u_value and not is_bare(given) else given
                )


class ProfileKeys(Keys):
    """Where measured profiles lie. The folder alone may stand for these keys."""

    folder: list[str] = key(v.listed(v.TEXT), "One must exist; of several, the first that does, if any", REQUIRED)
    leave_out_mm: dict[str, list[float]] | None = key(v.mapping(v.listed(v.NUMBER)), "Points to leave out, by file")

    @classmethod
    def read(cls, entry: Any, called: Callable[[str], str] = str) -> Self:
        return super().read(entry if isinstance(entry, dict) else {"folder": entry}, called)


def _cases(keys: type[Keys]) -> Value:
    """Return the kind that lists cases, or the files that hold them. They are read once their sweeps are expanded."""
    return Value(v.ANY.read, "text", keys=keys, is_list=True)


class StudyKeys(MethodKeys):
    """The top level of a study file."""

    name: str | None = key(v.TEXT, "The results' folder; by default the file's name")
    title: str = key(v.TEXT, "The report's heading", "")
    resolution: Resolution = key(v.choice(Resolution), "draft to explore, standard to publish", "standard")
    tolerance_pct: float = key(
        Value(v.tolerance_pct), "A model holds if it is surely within this of the truth", DEFAULT_TOLERANCE_PCT
    )
    cfd: bool = key(v.FLAG, "false runs the 1-D models and the map alone", True)
    about: str = key(v.choice("iso15099", "en673"), "The standard that the report leads with", "iso15099")
    simulate: str = key(
        v.choice("sections", "gaps"), "Windows whole, or only their gaps between even walls", "sections"
    )
    fields: bool = key(v.FLAG, "false keeps no VTK files", True)
    map: bool = key(v.FLAG, "true makes a map of the cavities, and fits a correlation to it", False)
    cavities: Any = key(_cases(CavityKeys), "Entries, or the path of a CSV or xlsx table")
    windows: Any = key(_cases(WindowKeys), "Entries, or the path of a table or of an EnergyPlus model")
    sections: Any = key(_cases(SectionKeys), "Frames: entries, or the path of a DXF or THERM file")
    gap_correlations: list[str] = key(v.listed(v.WORD), "Correlations to try in ISO 15099's balance, or all", ())
    correlations: list[str] = key(v.listed(v.TEXT), "Python files with your own correlations", ())
    references: list[str] = key(v.listed(v.TEXT), "Tables of your own measured or simulated values", ())
    measured_profiles: ProfileKeys | None = key(
        Value(ProfileKeys.read, "any"), "The folder of Betts and Bokhari's files"
    )
    paper: dict[str, Any] | None = key(v.mapping(v.ANY), "The inputs of a bundled paper's audit")
    encoding: str | None = key(v.TEXT, "The code page of files that are not Unicode")
    decimal_mark: str | None = key(v.choice(".", ","), "Of the tables' numbers, where that is ambiguous")
    uncertainty: Any = key(UNCERTAINTY, "Of the inputs of every window that states none: typical, or half-widths")


class PaperKeys(Keys):
    """The base of a paper's inputs, as a study's `paper` key gives them. Its `study.yaml` describes them."""

    name: str = key(v.TEXT, "The paper's folder", REQUIRED)

    def assumptions(self) -> list[str]:
        """Return a sentence for every input that the paper leaves out."""
        raise NotImplementedError

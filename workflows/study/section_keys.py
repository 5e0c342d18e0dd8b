"""The keys of a frame's section, of its regions and of its boundaries."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from glazing import ZERO_CELSIUS, InputError
from glazing.frames import drawing
from glazing.frames.drawing import FRAME_MATERIALS, NAMED_FILLS, Boundary, CavityKind, Fill, Position, Region, Side
from workflows.study import values as v
from workflows.study.keys import REQUIRED, Keys, Value, key
from workflows.study.parts import parsed

IGNORE = "ignore"


def _point(value: Any) -> tuple[float, float]:
    if len(numbers := v.listed(v.NUMBER).read(value)) != 2 or max(map(abs, numbers)) > 1e9:
        raise v.refusal("a point [x, y] in mm", value)
    return numbers[0], numbers[1]


def _line(least: int) -> Value:
    return Value(lambda value: tuple(v.listed(Value(_point), least, drawing.MOST_POINTS).read(value)), "any")


class FillKeys(Keys):
    """What a region, or a layer of a DXF drawing, is made of."""

    material: str | None = key(v.choice(*FRAME_MATERIALS), "Typical values, which the other keys change")
    conductivity: float | None = key(v.CONDUCTIVITY, "In W/(m K)")
    emissivity: float | None = key(v.FRACTION, "Of its faces; 0.9 by default, and 0.3 for a named metal")
    cavity: CavityKind | None = key(v.choice(CavityKind), "Makes it air")
    name: str | None = key(v.ID, "In figures", sweeps=False)

    def check(self, entry: Mapping[str, Any], called: Callable[[str], str]) -> None:
        if bool(self.cavity) == (self.material is not None or self.conductivity is not None):
            raise InputError("give either a material or a conductivity, or else cavity")
        if self.cavity and self.emissivity is not None:
            raise InputError("a cavity's walls have the emissivity of the solids behind them; give it to those")

    def fill(self, name: str = "") -> Fill:
        typical = NAMED_FILLS.get(self.cavity or self.material or "") or Fill(name or f"{self.conductivity:g} W/(m K)")
        given = {key: getattr(self, key) for key in ("name", "conductivity", "emissivity")}
        return typical._replace(**{key: value for key, value in given.items() if value is not None})


class RegionKeys(FillKeys):
    """An area of a section."""

    polygon: Any = key(_line(3), "Its corners, as [x, y] in mm", REQUIRED, sweeps=False)
    holes: Any = key(v.listed(_line(3)), "The polygons that are cut out of it", (), sweeps=False)

    def built(self) -> Region:
        return Region(self.fill(), self.polygon, tuple(self.holes))


class BoundaryKeys(Keys):
    """A stretch of a section's outline that faces the air."""

    side: Side = key(v.choice(Side), "Which air", REQUIRED, sweeps=False)
    temperature: float | None = key(v.CELSIUS, "In °C; by default 0 outside and 20 inside")
    resistance: float | None = key(
        v.NOT_NEGATIVE, "In m² K/W; by default 0.04 outside, and 0.13 inside with 0.20 in corners"
    )
    path: Any = key(_line(2), "Its corners along the outline; by default that whole side", (), sweeps=False)
    radiation: Any = key(
        v.choice("open", "enclosure"), "Adds radiation to the resistance; in an enclosure the section also sees itself"
    )

    def built(self) -> Boundary:
        kelvin, resistance = drawing.STANDARD_AIR[self.side]
        kelvin = kelvin if self.temperature is None else self.temperature + ZERO_CELSIUS
        resistance = resistance if self.resistance is None else self.resistance
        if resistance > 2:
            raise InputError(f"a resistance of {resistance:g} looks like a film; if so, write {1 / resistance:.3g}")
        return Boundary(self.side, kelvin, resistance, self.path, self.radiation)


def _layer(value: Any) -> FillKeys | None:
    if isinstance(value, str):
        if (name := v.choice(*NAMED_FILLS, IGNORE).read(value)) == IGNORE:
            return None
        fill = NAMED_FILLS[name]
        value = {"cavity": fill.cavity} if fill.cavity else {"material": fill.name}
    return FillKeys.read(value)


_BOUNDARIES = v.listed(v.nested(BoundaryKeys))


class SectionKeys(Keys):
    """A frame's cross-section, in mm: x runs from outdoors to indoors, and y upwards."""

    id: str | None = key(v.ID, "The section's name in tables and figures", sweeps=False)
    regions: list[RegionKeys] | None = key(v.listed(v.nested(RegionKeys), 1), "Its solids and cavities", flags=None)
    boundaries: list[BoundaryKeys] | None = key(
        _BOUNDARIES._replace(read=lambda value: _BOUNDARIES.read(parsed(value))),
        "Where it meets the air; the rest of its outline is adiabatic",
    )
    file: str | None = key(v.TEXT, "A DXF drawing, or THERM's .thmx or .thmz", flags=None)
    materials: dict[str, FillKeys | None] | None = key(
        Value(lambda value: v.mapping(Value(_layer)).read(parsed(value)), "any"),
        "For each DXF layer: a material, a region's keys, or ignore; as {profile: pvc, seal: {conductivity: 0.25}}",
    )
    unit: str | None = key(v.choice("mm", "cm", "m", "in", "ft"), "Of a DXF, in place of the one that it names")
    cma: str | None = key(
        v.choice("low-low", "low-high", "high-low", "high-high"), "Of a THERM file for CMA: its glazing and its spacer"
    )
    position: Position | None = key(v.choice(Position), "Gravity is along −y, but in a jamb along the profile")
    frame_width_mm: float | None = key(v.THICKNESS_MM, "For the frame's U; by default as seen from inside")
    cfd: bool = key(v.FLAG, "false leaves this section to the rules", True, flags=None)

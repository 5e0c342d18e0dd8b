"""The units in which the terminal shows a value. Stored tables and JSON stay in SI."""

from __future__ import annotations

from typing import NamedTuple

from glazing.readers.units import BTU_COEFFICIENT, FOOT, INCH, MILE_PER_HOUR


class Unit(NamedTuple):
    name: str
    factor: float = 1.0
    offset: float = 0.0

    @property
    def difference(self) -> Unit:
        """The unit of a difference between two such values."""
        return Unit(self.name.replace("°C", "K"), self.factor)

    def of(self, value: float) -> float:
        return self.factor * value + self.offset

    def number(self, value: float | None, form: str) -> str:
        return "-" if value is None else format(self.of(value), f"z{form}")

    def text(self, value: float, form: str = ".4g") -> str:
        return f"{self.number(value, form)} {self.name}"


class Units(NamedTuple):
    """The units of printed text. Each converts from the unit that the tables have."""

    temperature: Unit
    u_value: Unit
    resistance: Unit
    heat_flux: Unit
    speed: Unit
    height: Unit
    thickness: Unit
    psi: Unit
    energy: Unit


SI = Units(*map(Unit, ("°C", "W/(m² K)", "m² K/W", "W/m²", "m/s", "m", "mm", "W/(m K)", "kWh/m²")))
IP = Units(
    Unit("°F", 1.8, 32),
    Unit("Btu/(h ft² °F)", 1 / BTU_COEFFICIENT),
    Unit("h ft² °F/Btu", BTU_COEFFICIENT),
    Unit("Btu/(h ft²)", 1.8 / BTU_COEFFICIENT),
    Unit("mph", 1 / MILE_PER_HOUR),
    Unit("ft", 1 / FOOT),
    Unit("in", 1e-3 / INCH),
    Unit("Btu/(h ft °F)", 1 / (BTU_COEFFICIENT * FOOT)),
    Unit("kBtu/ft²", 1.8 / BTU_COEFFICIENT),
)
SYSTEMS = {"si": SI, "ip": IP}

"""Solar heat gain, and ISO 15099 beside the simulation in the sun."""

from collections.abc import Iterator

from correlations.models import MODELS
from glazing.optics.weightings import WEIGHTINGS
from workflows.show.console import count, number, span, table_lines
from workflows.show.topics.topic import Shown, Topic
from workflows.tables.table import Row
from workflows.tables.vocabulary import EN, ISO, Status


class Sun(Topic):
    def answer(self) -> Iterator[str]:
        if len(self.stored.sun) and not self.is_one_case:
            flux, kelvin = self.units.heat_flux, self.units.temperature.difference
            inward, hottest = (self.stored.sun.where(unit=unit)["difference"] for unit in ("W/m²", "°C"))
            yield (
                f"In the sun, ISO 15099's inward heat flux is {span(map(flux.of, inward), '+z.1f')} {flux.name} from"
                " the"
                f" simulation's, and its hottest pane {span(map(kelvin.of, hottest), '+z.1f')} {kelvin.name}."
            )

    def _beside(self, row: Row) -> str:
        unit = self.units.temperature if row.unit == "°C" else self.units.heat_flux
        return (
            f"{row.quantity.capitalize()}: {unit.text(row.iso15099, '.1f')} by ISO 15099, and"
            f" {unit.of(row.cfd):.1f} ± {unit.factor * row.cfd_uncertainty:.2g} by CFD; {row.verdict}."
        )

    def findings(self) -> Iterator[str]:
        standard = self.stored.windows.where(model=ISO)
        if len(gains := standard.having("shgc")["shgc"]) and not self.is_one_case:
            yield f"By NFRC's method and spectrum, SHGC is {span(gains, '.2f')} for {count(len(gains), 'window')}."
        unknown = {row.reason: row for row in self.stored.optics.rows(status=Status.UNKNOWN)}
        if (lacking := len(self.stored.optics.where(status=Status.UNKNOWN))) > len(unknown):
            yield f"There is no SHGC for {count(lacking, 'window')}."
        # Data that cannot be used come before data that were never given.
        yield from self.about(
            sorted(unknown.values(), key=lambda row: "no optical data" in row.reason),
            lambda row: f"No SHGC: {row.reason}. In a study, a layer can have a glass file or averages.",
        )
        yield from self.about(
            standard.having("solar_w_m2").rows(),
            lambda row: (
                f"The fluxes and faces are in {self.units.heat_flux.text(row.solar_w_m2)} of sun; U is without it."
            ),
        )
        yield from self.about(self.stored.sun.rows(), self._beside)

    def tables(self) -> Iterator[Shown]:
        yield Shown(self.stored.sun, "In the sun: ISO 15099 beside the simulation")
        yield Shown(self.stored.optics, "Sun and light, head-on and diffuse")

    def terminal_table(self) -> Iterator[str]:
        rows = [self.stored.windows.one(model=model) for model in (ISO, EN)]
        if rows[0].shgc is not None:
            yield from table_lines(
                {
                    "rating": ["NFRC", "EN"],
                    f"U, {self.units.u_value.name}": [
                        self.units.u_value.number(row.u_value_rated, ".3f") for row in rows
                    ],
                    "SHGC or g": [number(row.shgc, ".3f") for row in rows],
                    "solar transmittance": [number(row.solar_transmittance, ".3f") for row in rows],
                    "visible": [number(row.visible_transmittance, ".3f") for row in rows],
                    "spectrum": [WEIGHTINGS[f"{MODELS[row.model].optics}-solar"] for row in rows],
                }
            )

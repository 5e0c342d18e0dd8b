"""Fog on the glass, indoors and outdoors."""

from collections.abc import Iterator

from correlations.models import EN_673, KROL
from workflows.show.topics.topic import Topic
from workflows.tables.table import Row
from workflows.tables.vocabulary import CFD, ISO, Status


class Dew(Topic):
    def _by_whom(self, row: Row, column: str, verb: str = "fogs") -> str:
        """Return by which of the models that take the window's own weather a face fogs."""
        rows = [other for other in self.stored.windows.rows(id=row.id) if other.model not in (EN_673.name, KROL.name)]
        models = " and ".join(other.model for other in rows if getattr(other, column))
        return f"{verb} by {models}." if models else "stays dry."

    def _limit(self, row: Row) -> str:
        place = "edge" if row.u_window else "middle"
        return f"By ISO 15099 the {place} of the glass fogs at {row.fog_humidity_pct:.0f} % indoor humidity."

    def _simulated(self, row: Row) -> str:
        celsius = self.units.temperature
        coldest = f"{celsius.of(row.coldest_c):z.1f} ± {celsius.factor * (row.coldest_uncertainty_k or 0):.1g}"
        fog = f", which fogs at {row.fog_humidity_pct:.0f} % indoor humidity" if row.fog_humidity_pct else ""
        edges = "" if row.u_window else " The edges are adiabatic, and a spacer would make them colder."
        return f"Coldest indoor point by CFD: {coldest} {celsius.name}{fog}.{edges}"

    def _indoors(self, row: Row) -> str:
        celsius = self.units.temperature
        text = f"Dew point {celsius.text(row.dew_point_c, '.1f')}: the glass {self._by_whom(row, 'fogs')}"
        if row.fog_outdoor_c is not None:
            text += f" By iso15099, fog begins at {celsius.text(row.fog_outdoor_c, '.0f')} outdoors."
        return text

    def _outdoors(self, row: Row) -> str:
        celsius = self.units.temperature
        point, verb = ("frost", "frosts over") if row.outdoor_dew_point_c < 0 else ("dew", "fogs")
        return (
            f"Outdoor {point} point {celsius.text(row.outdoor_dew_point_c, '.1f')}: the outdoor face, at"
            f" {celsius.text(row.outdoor_surface_c, '.1f')}, {self._by_whom(row, 'fogs_outside', verb)}"
        )

    def findings(self) -> Iterator[str]:
        """Yield each kind of sentence for the windows that are nearest to fog first."""
        standard, simulated = (self.stored.windows.where(model=model, status=Status.OK) for model in (ISO, CFD))
        for table, needed, order, say in (
            (standard, "fog_humidity_pct", standard["fog_humidity_pct"], self._limit),
            (simulated, "coldest_c", simulated["fog_humidity_pct"], self._simulated),
            (standard, "dew_point_c", standard["coldest_c"] - standard["dew_point_c"], self._indoors),
            (
                standard,
                "outdoor_dew_point_c",
                standard["outdoor_surface_c"] - standard["outdoor_dew_point_c"],
                self._outdoors,
            ),
        ):
            yield from self.about(table.take(order.argsort(kind="stable")).having(needed).rows(), say)

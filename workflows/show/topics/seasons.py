"""Seasons: the heat that each window loses, what it saves, and how far to trust that."""

from collections.abc import Callable, Iterator

from workflows.show.console import count, number, table_lines, with_margin, with_reason
from workflows.show.topics.topic import Shown, Topic
from workflows.show.topics.verdict import ADEQUACY_WORDS
from workflows.tables.table import Row
from workflows.tables.vocabulary import ISO, Status

#: So many windows each get their own sentences.
MOST_TOLD = 8


class Seasons(Topic):
    figures = ("seasons",)

    @property
    def _standard(self) -> list[Row]:
        return self.stored.seasons.rows(model=ISO, status=Status.OK)

    def _each(self, rows: list[Row], say: Callable[[Row], str]) -> Iterator[str]:
        for part in [[row] for row in rows] if len(rows) <= MOST_TOLD else [rows]:
            yield from self.about(part, say)

    def _saving(self, saving: float, margin: float | None, of: float) -> str:
        energy = self.units.energy
        doubt = "" if margin is None else f" ± {max(energy.of(margin), 0.1):.1f}"
        text = f"{'saves' if saving >= 0 else 'loses another'} {energy.of(abs(saving)):.1f}{doubt} {energy.name}"
        text += f", or {100 * abs(saving) / of:.0f} %" if of > abs(saving) / 10 else ""
        return text + ", by a margin that the map cannot tell" * (margin is None)

    def _at_night(self, row: Row) -> str:
        saving = row.night_saving_kwh_m2
        how_much = self._saving(saving, row.night_saving_margin_kwh_m2, row.heat_loss_kwh_m2 + saving)
        return f"Closing it for {count(row.hours_closed, 'night hour')} {how_much}."

    def _loss(self, row: Row) -> str:
        energy = self.units.energy
        gain = "" if row.solar_gain_kwh_m2 is None else f", and gains {energy.of(row.solar_gain_kwh_m2):.1f} of sun"
        text = (
            f"At {row.site} from {row.season}, with {self.units.temperature.text(row.indoor_c, '.3g')} indoors, the"
            f" centre of the glass loses {energy.text(row.heat_loss_kwh_m2, '.1f')} by ISO 15099{gain}."
            f" For that loss its gap model {ADEQUACY_WORDS[row.adequacy]} {self.stored.manifest.tolerance_pct:g} %"
        )
        if row.error_pct is not None:
            where = "in the hours that the map covers " * bool(row.uncovered_pct)
            text += f": {where}it is {with_margin(row.error_pct, row.margin_pct)} % from that with the map's Nu"
        if row.uncovered_pct is not None and "does not cover" not in (row.adequacy_reason or ""):
            share = f"all but {row.uncovered_pct:.2g} % of the loss" if row.uncovered_pct else "every hour"
            text += f"; the map covers {share}"
        return with_reason(text, row.adequacy_reason)

    def _against(self, row: Row) -> str:
        how_much = self._saving(row.saving_kwh_m2, row.saving_margin_kwh_m2, row.heat_loss_kwh_m2 + row.saving_kwh_m2)
        return f"Against {self.names.case(row.against)} it {how_much}."

    def answer(self) -> Iterator[str]:
        rows = self._standard
        yield from self._each([row for row in rows if row.against is None], self._loss)
        yield from self._each([row for row in rows if row.night_saving_kwh_m2 is not None], self._at_night)
        if rows:
            yield (
                "A season's margins are those of the convection in the gaps. They leave out the surface films, any leak"
                " that was not given, and that the file's wind is a mast's, at 10 m."
                " No whole window has been compared with a measurement."
            )

    def _summed_up(self, rows: list[Row]) -> Iterator[str]:
        verdicts = [row.adequacy for row in rows]
        told = ", and ".join(
            f"{ADEQUACY_WORDS[one].rpartition(' ')[0]} for {verdicts.count(one):,}" for one in dict.fromkeys(verdicts)
        )
        worst = max(row.uncovered_pct or 0 for row in rows)
        covered = f"all but at most {worst:.3g} % of a loss" if worst else "every hour"
        yield (
            f"For the losses of {count(len(rows), 'season')}, at {self.stored.manifest.tolerance_pct:g} %, ISO 15099's"
            f" gap model {told}. The map covers {covered}."
        )

    def findings(self) -> Iterator[str]:
        rows = self._standard
        yield from self._each([row for row in rows if row.against], self._against)
        yield from self._summed_up(rows) if len(rows) > 1 else ()
        for column, what in (
            ("hours_out_of_range", "ISO 15099 is out of its range"),
            ("hours_dew_outside", "Dew or frost lies outside"),
            ("hours_fog_inside", "The centre fogs inside"),
        ):
            if some := sorted((row for row in rows if getattr(row, column)), key=lambda row: -getattr(row, column)):
                most = "" if self.is_one_case else f" for {self.names.case(some[0].id)}, which is the most"
                dark = ", counted without the sun" * (some[0].reason is not None and column != "hours_out_of_range")
                yield f"{what} in {getattr(some[0], column):,} of {some[0].hours:,} hours{most}{dark}."
        yield from self.about([row for row in rows if row.reason], lambda row: f"The season has no gain: {row.reason}.")
        unsolved = [row for row in self.stored.seasons.rows(model=ISO) if row.status != Status.OK]
        yield from self.about(unsolved, lambda row: f"The season is {row.status}: {row.reason}.")

    def tables(self) -> Iterator[Shown]:
        yield Shown(self.stored.seasons, "Seasons")

    def terminal_table(self) -> Iterator[str]:
        if rows := self.stored.seasons.rows(status=Status.OK):
            energy = self.units.energy
            columns = {
                "season by": [row.model for row in rows],
                f"loss, {energy.name}": [energy.number(row.heat_loss_kwh_m2, ".1f") for row in rows],
                "gain": [energy.number(row.solar_gain_kwh_m2, ".1f") for row in rows],
                "error here, %": [number(row.error_here_pct, "+z.1f") for row in rows],
                "hours out of range": [number(row.hours_out_of_range, ",") for row in rows],
                "of dew": [number(row.hours_dew_outside, ",") for row in rows],
                "of fog": [number(row.hours_fog_inside, ",") for row in rows],
            }
            yield from table_lines(columns)

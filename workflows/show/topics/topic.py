"""What a topic is."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from workflows.show.console import count
from workflows.show.names import names
from workflows.show.units import SI, Units
from workflows.tables.stored import Stored
from workflows.tables.table import Row, Table

if TYPE_CHECKING:
    from workflows.show.figures.style import Drawings

#: More cases than this are summed up, not listed.
MOST_LISTED = 3


class Shown(NamedTuple):
    """A table of the report. With no columns named, it has all that hold a value."""

    table: Table
    heading: str
    columns: str = ""


class Topic:
    """One subject of a study: its sentences, its tables and its figures. Each is empty where it does not apply."""

    #: The modules of `show/figures` that draw it. They are imported late, as the terminal needs no Matplotlib.
    figures: tuple[str, ...] = ()

    def __init__(self, stored: Stored, units: Units = SI) -> None:
        self.stored, self.units, self.names = stored, units, names(stored)
        counts = stored.manifest.counts
        self.is_one_case = counts.windows + counts.cavities + counts.sections == 1

    def answer(self) -> Iterable[str]:
        """Return its share of the sentences that a report opens with."""
        return ()

    def findings(self) -> Iterable[str]:
        """Return the sentences that follow the answer."""
        return ()

    def tables(self) -> Iterable[Shown]:
        return ()

    def terminal_table(self) -> Iterable[str]:
        """Return the lines that stand for its tables in the answer for one window."""
        return ()

    def draw(self) -> Drawings:
        for name in self.figures:
            yield from import_module(f"workflows.show.figures.{name}").draw(self.stored)

    def about(self, rows: Sequence[Row], say: Callable[[Row], str]) -> Iterator[str]:
        """Yield a sentence for each row, after its case's name if there are several. Of many, only the first."""
        if len(rows) > MOST_LISTED and not self.is_one_case:
            rest = f"The table {rows[0].of_kind.name}.csv has {count(len(rows) - 1, 'more row')} of this kind."
            yield f"{self.names.case(rows[0].id)}: {say(rows[0])} {rest}"
        else:
            yield from (say(row) if self.is_one_case else f"{self.names.case(row.id)}: {say(row)}" for row in rows)

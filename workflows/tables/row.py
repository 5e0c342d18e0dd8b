"""What a row of any table is, the kinds of value that it holds, and a study's tables in memory."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import Annotated, Any, ClassVar, TypeAlias, TypeVar, get_args

# An empty cell is None. `| Any` says so, and still lets mypy check every use of a filled one.
Number: TypeAlias = Annotated[float | Any, float]
Count: TypeAlias = Annotated[int | Any, int]
Flag: TypeAlias = Annotated[bool | Any, bool]
Text: TypeAlias = Annotated[str | Any, str]
Numbers: TypeAlias = Annotated[list[float] | Any, list]
NumberOrText: TypeAlias = Annotated[float | str | Any, object]

#: The decimals of the columns that hold a list of numbers. In a file, spaces separate them.
LIST_DECIMALS = {"surfaces_c": 4, "absorptance": 5}


@dataclass
class Row:
    """A row of a table. A subclass's fields are the columns, in order, and their comments the manual's."""

    #: The file's name, without `.csv`.
    table: ClassVar[str]
    #: For a paper's table: its heading in the report, if it is shown there.
    heading: ClassVar[str] = ""


R = TypeVar("R", bound=Row)


def columns(kind: type[Row]) -> dict[str, type]:
    """Return each column's type: float, int, bool, str, list, a `StrEnum`, or object for numbers and text mixed."""
    types: dict[str, Any] = {}
    for column in fields(kind):
        plain = getattr(column.type, "__metadata__", None) or get_args(column.type) or [column.type]
        types[column.name] = plain[0]
    return types


def joined(column: str, values: list[float]) -> str:
    """Return a list of numbers as one cell's text."""
    return (f"%.{LIST_DECIMALS[column]}f " * len(values) % tuple(values))[:-1]


class Tables:
    """The rows of a study, by their class."""

    def __init__(self, rows: Iterable[Row] = ()) -> None:
        self._rows: dict[type[Row], list[Any]] = {}
        self._indexes: dict[tuple[object, ...], dict[object, list[int]]] = {}
        self.add(rows)

    def add(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self._rows.setdefault(type(row), []).append(row)
        self._indexes.clear()

    def _column(self, kind: type[Row], name: str) -> Iterable[Any]:
        return map(attrgetter(name), self._rows.get(kind, []))

    def _at(self, kind: type[R], positions: list[int] | None) -> list[R]:
        """Return the rows at these positions in their table; with None, all of them."""
        rows = self._rows.get(kind, [])
        return list(rows) if positions is None else [rows[position] for position in positions]

    def rows(self, kind: type[R], **equal: object) -> list[R]:
        """Return the rows of one table whose columns have these values. An unknown column is an error."""
        if not equal:
            return self._at(kind, None)
        if (index := self._indexes.get((kind, *equal))) is None:
            if unknown := equal.keys() - columns(kind).keys():
                raise KeyError(f"{kind.table} has no column {min(unknown)!r}")
            index = self._indexes[kind, *equal] = defaultdict(list)
            for position, key in enumerate(zip(*(self._column(kind, name) for name in equal), strict=True)):
                index[key].append(position)
        return self._at(kind, index.get(tuple(equal.values()), []))

    def one(self, kind: type[R], **equal: object) -> R:
        """Return the first row with these values, which must exist."""
        return self.rows(kind, **equal)[0]

    def first(self, kind: type[R], **equal: object) -> R | None:
        """Return the first row with these values, or None."""
        return next(iter(self.rows(kind, **equal)), None)

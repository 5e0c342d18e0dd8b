"""A kind of table, a table of that kind as whole arrays, and a study's tables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import make_dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from workflows.tables.columns import Column, shared

#: Every kind that has been declared, by its name.
KINDS: dict[str, Kind] = {}
#: Up to so many rows are quicker to read cell by cell.
FEW_ROWS = 8


class Row:
    """A row, with its columns as attributes. An empty cell is None."""

    __slots__ = ()
    of_kind: ClassVar[Kind]
    if TYPE_CHECKING:
        __dataclass_fields__: ClassVar[dict[str, Any]]

        def __getattr__(self, name: str) -> Any: ...
        def __setattr__(self, name: str, value: Any) -> None: ...


class Kind:
    """The declaration of a table: its own columns, and between them the names of shared ones. New columns go last."""

    def __init__(self, name: str, description: str, *parts: Column | str) -> None:
        self.name, self.description = name, description
        columns = (one for part in parts for one in (map(shared, part.split()) if isinstance(part, str) else [part]))
        self.columns = {column.name: column for column in columns}
        KINDS[name] = self

    @cached_property
    def row(self) -> Any:
        """The class of its rows, which takes the columns in order or by name."""
        cells = [(name, Any, None) for name in self.columns]
        return make_dataclass("Row", cells, bases=(Row,), namespace={"of_kind": self}, slots=True)

    def table(self, rows: Iterable[Row]) -> Table:
        rows = list(rows)
        return Table(self, **{name: [getattr(row, name) for row in rows] for name in self.columns})

    def joined(self, tables: Iterable[Table], ids: Sequence[str] | None = None) -> Table:
        """Return several tables as one. With `ids`, each case's rows stand together, in that order."""
        tables = list(tables)
        names = {name for table in tables for name in table.filled}
        whole = Table(self, **{name: np.concatenate([table[name] for table in tables]) for name in names})
        if ids is None:
            return whole
        places = dict(zip(ids, range(len(ids)), strict=True))
        return whole.take(np.argsort([places[id_] for id_ in whole["id"].tolist()], kind="stable"))


def _is_one(values: Any) -> bool:
    return not isinstance(values, list | tuple) and not np.ndim(values)


class Table:
    """Columns of one length. Numbers are floats, and NaN where empty; all else are objects, and None where empty."""

    def __init__(self, kind: Kind, /, **columns: Any) -> None:
        """Take each column as a sequence, or as one value for every row."""
        self.kind = kind
        self._length = next((len(values) for values in columns.values() if not _is_one(values)), 0)
        #: The columns that have been set.
        self.filled: dict[str, NDArray[Any]] = {}
        self._indexes: dict[tuple[str, ...], dict[Any, list[int]]] = {}
        self.set(**columns)

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self.kind.columns:
            raise KeyError(f"{self.kind.name} has no column {name!r}")
        if name in self.filled:
            return self.filled[name]
        return np.full(len(self), np.nan if self.kind.columns[name].type is float else None)

    def set(self, where: Any = slice(None), /, **columns: Any) -> Table:
        """Fill in these columns, in all rows or in those that `where` indexes."""
        for name, values in columns.items():
            array = self.filled[name] = self[name]
            is_objects = array.dtype == object and isinstance(values, list | tuple)
            array[where] = np.fromiter(values, object, len(values)) if is_objects else values
        self._indexes.clear()
        return self

    def take(self, which: Any) -> Table:
        return Table(self.kind, **{name: values[which] for name, values in self.filled.items()})

    def where(self, **equal: object) -> Table:
        """Return the rows whose columns have these values, as a table."""
        return self.take(np.logical_and.reduce([self[name] == np.array(v, object) for name, v in equal.items()]))

    def having(self, name: str) -> Table:
        """Return the rows in which this column holds a value."""
        return self.take(np.array([cell is not None for cell in self.cells(name)], dtype=bool))

    def cells(self, name: str, which: Any = slice(None)) -> list[Any]:
        """Return a column as plain values, with None where it is empty."""
        values: list[Any] = self[name][which].tolist()
        return [None if value != value else value for value in values] if self[name].dtype == float else values

    def _row(self, place: int) -> Row:
        cells = {name: values.item(place) for name, values in self.filled.items()}
        row: Row = self.kind.row(**{name: cell for name, cell in cells.items() if cell == cell})
        return row

    def rows(self, **equal: object) -> list[Row]:
        """Return the rows whose columns have these values. They are copies."""
        if equal and tuple(equal) not in self._indexes:
            index = defaultdict(list)
            for position, key in enumerate(zip(*map(self.cells, equal), strict=True)):
                index[key].append(position)
            self._indexes[tuple(equal)] = index
        places = self._indexes[tuple(equal)].get(tuple(equal.values()), []) if equal else range(len(self))
        if len(places) <= FEW_ROWS:
            return [self._row(place) for place in places]
        which = np.array(places)
        empty = [None] * len(which)
        return list(
            map(self.kind.row, *(self.cells(n, which) if n in self.filled else empty for n in self.kind.columns))
        )

    def one(self, **equal: object) -> Row:
        """Return the first row with these values, which must exist."""
        return self.rows(**equal)[0]

    def first(self, **equal: object) -> Row | None:
        """Return the first row with these values, or None."""
        return next(iter(self.rows(**equal)), None)


class Tables:
    """A study's tables. Each is an attribute, such as `windows`, and has no rows until it is given some."""

    def __init__(self, parts: Iterable[Table | Row] = ()) -> None:
        self._tables: dict[str, Table] = {}
        self.add(parts)

    def add(self, parts: Iterable[Table | Row]) -> None:
        """Take whole tables, and the rows of others."""
        rows: Mapping[Kind, list[Row]] = defaultdict(list)
        for part in parts:
            if isinstance(part, Table):
                self._tables[part.kind.name] = part
            else:
                rows[part.of_kind].append(part)
        self._tables |= {kind.name: kind.table(its_rows) for kind, its_rows in rows.items()}

    def _load(self, kind: Kind) -> Table:
        return Table(kind)

    def __getattr__(self, name: str) -> Table:
        if name not in KINDS:
            raise AttributeError(f"there is no table {name!r}")
        if name not in self._tables:
            self._tables[name] = self._load(KINDS[name])
        return self._tables[name]

"""A study's folder of results, as figures, reports and notebooks read it. They read nothing else."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import starmap
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from cfd.fields import Fields, Snapshot
from workflows.judge.adequacy import Referee
from workflows.tables.csv_files import read_table
from workflows.tables.frames import as_cells, read_frame, with_rows
from workflows.tables.manifest import CaseDetails, Manifest
from workflows.tables.row import R, Row, Tables, columns
from workflows.tables.rows import FIT_TABLES, CavityRow, ErrorRow, ReferenceRow, WindowErrorRow, WindowRow
from workflows.tables.vocabulary import Verdict, WindowModel

JUDGED = (ErrorRow, WindowErrorRow, ReferenceRow)


class Stored(Tables):
    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.folder = folder
        self.manifest = Manifest.read(folder)
        self._frames: dict[type[Row], pd.DataFrame] = {}
        self._cells: dict[type[Row], NDArray[np.object_]] = {}

    def _path(self, kind: type[Row]) -> Path | None:
        path = self.folder / f"{kind.table}.csv"
        return path if kind.table in self.manifest.tables or (kind in FIT_TABLES and path.is_file()) else None

    def _values(self, kind: type[Row]) -> NDArray[np.object_]:
        """Return a table's cells, indexed [row, column]. Few rows of a long table are ever made from them."""
        if kind not in self._cells:
            self._cells[kind] = as_cells(self.frame(kind), kind)
        return self._cells[kind]

    def _column(self, kind: type[Row], name: str) -> Iterable[Any]:
        return list(self._values(kind).T[list(columns(kind)).index(name)])

    def _at(self, kind: type[R], positions: list[int] | None) -> list[R]:
        cells = self._values(kind)
        return list(starmap(kind, (cells if positions is None else cells[positions]).tolist()))

    def _judge_older_rows(self, rows: Sequence[Any]) -> None:
        """Fill in the adequacy of results that were stored without it, from the referees that they hold."""
        tolerance = self.manifest.tolerance_pct
        for row in rows:
            if isinstance(row, ReferenceRow):
                row.judge(tolerance)
            elif row.verdict is None or row.verdict == Verdict.OTHER_CONDITIONS:
                row.judge(Referee.absent("these results hold no referee for it"), tolerance)
            elif isinstance(row, ErrorRow):
                row.judge(self.one(CavityRow, id=row.id).referee, tolerance)
            else:
                row.judge(self.one(WindowRow, id=row.id, model=WindowModel.CFD).referee, tolerance)

    def frame(self, kind: type[Row]) -> pd.DataFrame:
        """Return a table as a DataFrame, for joins and groupings. It is shared, so do not change it."""
        if kind not in self._frames:
            path = self._path(kind)
            if path and kind in JUDGED and not self.manifest.digest:
                self._judge_older_rows(rows := read_table(path, kind))
                self._frames[kind] = with_rows(rows, kind)
            else:
                self._frames[kind] = read_frame(path, kind)
        return self._frames[kind]

    def details(self, id_: str) -> CaseDetails:
        return self.manifest.cases.get(id_) or CaseDetails()

    def fields(self, id_: str) -> Fields | None:
        name = self.details(id_).fields
        return Fields.read_vtu(self.folder / name) if name and (self.folder / name).is_file() else None

    def snapshot(self, id_: str) -> Snapshot | None:
        name = self.details(id_).snapshot
        return Snapshot.read_vtu(self.folder / name) if name and (self.folder / name).is_file() else None

"""A study's folder of results, as figures and reports read it. They read nothing else."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

from cfd.fields import Fields, Snapshot
from glazing import InputError
from workflows.tables.columns import FIT_TABLES, Row
from workflows.tables.csv_files import read_table

FORMAT_VERSION = 1
MANIFEST = "results.json"


class Stored:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        try:
            self.manifest: dict[str, Any] = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
        except FileNotFoundError:
            raise InputError(f"{folder} holds no results yet; run the study first") from None
        except ValueError as error:
            raise InputError(f"{folder / MANIFEST} is damaged ({error}); delete it and run the study again") from None
        if self.manifest["format_version"] > FORMAT_VERSION:
            raise InputError(f"{folder} was written by a newer panebench, in format {self.manifest['format_version']}")
        self._tables: dict[str, list[Row]] = {}

    def table(self, name: str, **equal: Any) -> list[Row]:
        """The rows whose columns have these values; none if the study has no such table."""
        if name not in self._tables:
            listed = name in self.manifest["tables"] or (name in FIT_TABLES and (self.folder / f"{name}.csv").is_file())
            self._tables[name] = read_table(self.folder / f"{name}.csv") if listed else []
        rows = self._tables[name]
        for key, value in equal.items():
            rows = [row for row in rows if row.get(key) == value]
        return list(rows)

    def details(self, id_: str) -> dict[str, Any]:
        """What a case has beyond its row: profiles, the values on each grid, the name of its fields."""
        return dict(self.manifest["cases"].get(id_, {}))

    def fields(self, id_: str) -> Fields | None:
        name = self.details(id_).get("fields")
        return Fields.read_vtu(self.folder / name) if name and (self.folder / name).is_file() else None

    def snapshot(self, id_: str) -> Snapshot | None:
        name = self.details(id_).get("snapshot")
        return Snapshot.read_vtu(self.folder / name) if name and (self.folder / name).is_file() else None

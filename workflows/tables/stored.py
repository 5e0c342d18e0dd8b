"""A study's results, as topics, figures and notebooks read them. They read nothing else."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from cfd.fields import Fields, Snapshot, TriangleFields
from workflows.tables.csv_files import read_table
from workflows.tables.kinds import FIT_TABLES, HOURS
from workflows.tables.manifest import CaseDetails, Manifest
from workflows.tables.table import Kind, Row, Table, Tables


class Stored(Tables):
    """The tables are those given, or else those that the manifest lists in the folder, read when first used."""

    def __init__(self, manifest: Manifest, folder: Path = Path(), parts: Iterable[Table | Row] = ()) -> None:
        super().__init__(parts)
        self.manifest, self.folder = manifest, folder

    def _load(self, kind: Kind) -> Table:
        path = self.folder / f"{kind.name}.csv"
        is_fitted = kind in FIT_TABLES and self.manifest.tables and path.is_file()
        return read_table(path, kind) if kind.name in self.manifest.tables or is_fitted else Table(kind)

    def details(self, id_: str) -> CaseDetails:
        return self.manifest.cases.get(id_) or CaseDetails()

    def fields(self, id_: str) -> Fields | None:
        name = self.details(id_).fields
        return Fields.read_vtu(self.folder / name) if name and (self.folder / name).is_file() else None

    def snapshot(self, id_: str) -> Snapshot | None:
        name = self.details(id_).snapshot
        return Snapshot.read_vtu(self.folder / name) if name and (self.folder / name).is_file() else None

    def hours_of(self, id_: str) -> Table | None:
        name = self.details(id_).hours
        return read_table(self.folder / name, HOURS) if name and (self.folder / name).is_file() else None

    def section_fields(self, id_: str) -> TriangleFields | None:
        """Return a frame's fields with its flow, or else by ISO 10077-2's rule."""
        name = self.details(id_).fields or self.details(id_).rule_fields
        return TriangleFields.read_vtu(self.folder / name) if name and (self.folder / name).is_file() else None

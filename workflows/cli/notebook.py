"""A study's results as a notebook sees them."""

from __future__ import annotations

import html
import warnings
from collections.abc import Mapping
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from glazing import InputError
from workflows import papers
from workflows.judge.verdicts import open_results
from workflows.papers.topic import drawings
from workflows.run import bundled
from workflows.run.layout import checked_layout
from workflows.show.console import count
from workflows.show.names import names
from workflows.show.topics import answer, findings
from workflows.show.topics.verdict import on_standards
from workflows.study.keys import unknown_key
from workflows.tables.kinds import TABLES
from workflows.tables.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class UnknownNameError(InputError, KeyError):
    """A table or a figure that the results do not have."""

    def __str__(self) -> str:
        return str(self.args[0])


def as_frame(table: Table) -> pd.DataFrame:
    """Return a table with true numbers, booleans and categories."""
    columns = {}
    for name, column in table.kind.columns.items():
        cells = table.cells(name)
        dtype: Any = {float: "float64", int: "Int64", bool: "boolean", str: "string"}.get(column.type, object)
        if issubclass(column.type, StrEnum):
            cells, dtype = [cell and str(cell) for cell in cells], pd.CategoricalDtype(list(map(str, column.type)))
        # A column of flags with no empty cell can index a frame, and be negated, in every version of pandas.
        columns[name] = pd.Series(cells, dtype=bool if column.type is bool and cells and None not in cells else dtype)
    return pd.DataFrame(columns)


class Results:
    """A study's tables, answer and figures. Each table is an attribute, such as `windows`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()
        self._stored = open_results(self.folder)
        # All at once, so that a later run of the same study cannot mix its tables with these.
        self._tables: dict[str, Table] = {name: getattr(self._stored, name) for name in TABLES | papers.tables()}
        self.name = self._stored.manifest.name
        self.tolerance_pct = self._stored.manifest.tolerance_pct
        #: The sentences that the report opens with, and those that follow.
        self.answer = answer(self._stored)
        self.findings = findings(self._stored)

    @property
    def tables(self) -> list[str]:
        """The names of the tables that have rows."""
        return [name for name, table in self._tables.items() if len(table)]

    @property
    def report(self) -> Path:
        return self.folder / "report.html"

    def table(self, name: str) -> pd.DataFrame:
        """Return a copy of one table. One that does not apply to this study has its columns and no rows.

        The tables of windows and of sections also get a column for each key that was swept.
        """
        if name not in self._tables:
            raise UnknownNameError(unknown_key(name, list(self._tables)).replace("unknown key", "unknown table"))
        frame = as_frame(self._tables[name])
        if name in ("windows", "window_errors", "sections", "section_errors") and (
            swept := self._stored.manifest.swept
        ):
            ids = set(frame.id)
            values = pd.DataFrame.from_dict({id_: one for id_, one in swept.items() if id_ in ids}, orient="index")
            frame = frame.join(values.drop(columns=frame.columns, errors="ignore"), on="id")
        return frame

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self.table(name)
        except UnknownNameError as error:
            raise AttributeError(str(error)) from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._tables]

    @cached_property
    def figures(self) -> dict[str, Figure]:
        """The report's figures by name, drawn anew so that they can be changed and saved."""
        from workflows.show.figures.style import look

        with look():
            return {drawing.name: drawing.figure for drawing in drawings(self._stored)}

    def figure(self, name: str) -> Figure:
        if name not in self.figures:
            raise UnknownNameError(f"unknown figure {name!r}; choose from {', '.join(self.figures)}")
        return self.figures[name]

    def __repr__(self) -> str:
        return "\n".join([f"{self.name}: {self.folder}", *self.answer, f"Tables: {', '.join(self.tables)}"])

    def _repr_html_(self) -> str:
        title = html.escape(self._stored.manifest.title or self.name)
        sentences = "".join(f"<p>{html.escape(sentence)}</p>" for sentence in self.answer)
        judged = as_frame(on_standards(self._stored))
        shown = judged[["id", "model", "value", "referee", "referee_error_pct", "margin_pct", "adequacy"]]
        table = shown.assign(id=judged.id.map(names(self._stored).case)).to_html(
            max_rows=12, index=False, na_rep="", float_format="{:.3g}".format
        )
        return f"<h3>{title}</h3>{sentences}{table}<p>Tables: {', '.join(self.tables)}</p>"


def run(study: str | Path | Mapping[str, Any], results: str | Path, cores: int | None) -> Results:
    """Run one study in another process, which leaves a notebook's event loop and its settings alone."""
    from workflows.run.launch import Launch
    from workflows.run.plans import plan_studies
    from workflows.show.report.index import write_index

    layout = checked_layout(results)
    if cores is not None and not (isinstance(cores, int) and cores >= 1):
        raise InputError(f"cores is {cores!r}, but must be a whole number from 1")
    if isinstance(study, Mapping):
        loaded = "the study", bundled.study_from_keys(study)
    elif len(paths := bundled.study_paths([str(study)])) == 1:
        loaded = str(paths[0]), bundled.load_study(paths[0])
    else:
        raise InputError(f"{study!r} is several studies; run them one by one")
    Launch(layout, plan_studies([loaded]), options=["--cores", str(cores)] if cores else []).run()
    write_index(layout.root)
    done = Results(layout.root / loaded[1].name)
    if problems := done._stored.manifest.problems:
        listed = ", ".join(problem.id for problem in problems[:10])
        warnings.warn(f"{count(len(problems), 'case')} failed or did not converge: {listed}", stacklevel=3)
    return done

"""Stored results with their verdicts: those of older releases filled in, and all of them in one shape."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from workflows.judge import references
from workflows.judge.adequacy import Referee
from workflows.tables.columns import Column
from workflows.tables.kinds import JUDGED
from workflows.tables.manifest import Manifest
from workflows.tables.stored import Stored
from workflows.tables.table import Kind, Table, Tables
from workflows.tables.vocabulary import CFD, Verdict

VERDICTS = Kind(
    "verdicts",
    "Any model's value for any case, against its referee.",
    "id",
    Column("model", "A 1-D model, or a correlation", str),
    Column("quantity", "U or Nu", str),
    Column("value", "By the model"),
    Column("truth", "The referee's value"),
    Column("source", "The file of the user's own value, if that is the referee", str),
    f"in_range {JUDGED} rayleigh",
    Column("width_mm", "Of the widest gap"),
    "judged confirmed_to_pct own_conditions error_here_pct margin_here_pct weather_assumed",
)


def _places(ids: np.ndarray, table: Table) -> list[int]:
    """Return the row of a table that has each id; one beyond its last, where none has."""
    rows = {id_: row for row, id_ in enumerate(table["id"])}
    return [rows.get(id_, len(table)) for id_ in ids]


def _judge_older(errors: Table, simulations: Table, quantity: str, tolerance_pct: float) -> None:
    padded = simulations.kind.joined([simulations, Table(simulations.kind, id=[""])])
    referee = Referee.simulated(padded.take(_places(errors["id"], simulations)), quantity)
    has_none = ~errors["verdict"].astype(bool) | (errors["verdict"] == Verdict.OTHER_CONDITIONS)
    comparison = referee.absent(has_none, "these results hold no referee for it").judge(errors[quantity], tolerance_pct)
    errors.set(**comparison.columns(JUDGED, **{f"referee_{quantity}": "referee_value"}))


def open_results(folder: Path) -> Stored:
    """Return a study's stored results. If they were stored without adequacy, it comes from the referees they hold."""
    stored = Stored(Manifest.read(folder), folder)
    if not stored.manifest.digest:
        tolerance_pct = stored.manifest.tolerance_pct
        _judge_older(stored.errors, stored.cavities, "nusselt", tolerance_pct)
        _judge_older(stored.window_errors, stored.windows.where(model=CFD), "u_value", tolerance_pct)
        references.judged(stored.references, tolerance_pct)
    return stored


def _view(table: Table, **renamed: str) -> Table:
    names = {name: name for name in VERDICTS.columns.keys() & table.filled.keys()} | renamed
    return Table(VERDICTS, **{name: table[column] for name, column in names.items()})


def _with_widest(view: Table, gaps: Table, width: str) -> Table:
    """Fill in the largest width and Ra among each case's gaps."""
    places, rows = (np.array(_places(table["id"], gaps), dtype=int) for table in (gaps, view))
    for name, column in (("width_mm", width), ("rayleigh", "rayleigh")):
        np.fmax.at(largest := np.full(len(gaps) + 1, np.nan), places, gaps[column])
        view.set(**{name: largest[rows]})
    return view


def verdicts(tables: Tables) -> Table:
    """Return the verdicts on the windows, on the cavities and against the references."""
    if not len(tables.verdicts):
        windows = _view(tables.window_errors.where(correlation=None), value="u_value", truth="referee_u_value")
        cavities = _view(tables.errors, model="correlation", value="nusselt", truth="referee_nusselt")
        own = {"referee": "reference", "source": "reference", "referee_error_pct": "error_pct"}
        theirs = _view(tables.references, truth="reference_value", **own)
        by_model = [
            _with_widest(windows.set(quantity="U").where(model=model), tables.gaps.where(model=model), "width_mm")
            for model in dict.fromkeys(windows["model"])
        ]
        parts = [
            VERDICTS.joined(by_model, list(dict.fromkeys(windows["id"]))),
            _with_widest(cavities.set(quantity="Nu"), tables.cavities, "gap_mm"),
            theirs.set(quantity=["U" if name == "u_value" else "Nu" for name in theirs["quantity"]], rayleigh=None),
        ]
        tables.add([VERDICTS.joined(parts)])
    return tables.verdicts

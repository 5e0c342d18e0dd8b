"""The audited papers, one in each folder. A new one needs no line elsewhere.

`study.yaml` holds a paper's inputs, and `inputs.py` their keys, as `Inputs`. `cases.py` has `cases`, which builds the
cavities and windows to solve. `audit.py` has `audit`, which turns their results into claims. `kinds.py` has the
paper's own tables, if any, and `figures.py` has `draw`.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from glazing import InputError
from workflows.study.cases import CavityCase, WindowCase
from workflows.study.study_keys import PaperKeys
from workflows.tables.table import Kind, Row, Tables


@cache
def folders() -> dict[str, Path]:
    return {
        path.parent.name.replace("_", "-"): path.parent for path in sorted(Path(__file__).parent.glob("*/audit.py"))
    }


def module(paper: str, part: str) -> ModuleType:
    return import_module(f"{__name__}.{folders()[paper].name}.{part}")


@cache
def tables(paper: str | None = None) -> dict[str, Kind]:
    """Return one paper's own tables by name, or every paper's."""
    chosen = [name for name, folder in folders().items() if paper in (None, name) and (folder / "kinds.py").is_file()]
    declared = (item for name in chosen for item in vars(module(name, "kinds")).values())
    return {kind.name: kind for kind in declared if isinstance(kind, Kind)}


def read_inputs(entry: dict[str, Any]) -> PaperKeys:
    """Return the inputs that a study's `paper` key gives."""
    if (name := entry.get("name")) not in list(folders()):
        raise InputError(f"name is {name!r}; choose from {', '.join(folders())}")
    inputs: type[PaperKeys] = module(str(name), "inputs").Inputs
    return inputs.read(entry)


def read_paper(entry: dict[str, Any]) -> tuple[PaperKeys, list[CavityCase | WindowCase]]:
    """Return a paper's inputs, and the cases that its audit needs."""
    inputs = read_inputs(entry)
    has_cases = (folders()[inputs.name] / "cases.py").is_file()
    return inputs, list(module(inputs.name, "cases").cases(inputs)) if has_cases else []


def stored_inputs(values: dict[str, Any]) -> Any:
    """Return a paper's inputs from their stored values. Those were checked when they were read, and get no question."""
    return module(values["name"], "inputs").Inputs(**values)


def audit(values: dict[str, Any], results: Tables) -> list[Row]:
    """Return a paper's claims, and the rows of its own tables."""
    inputs = stored_inputs(values)
    rows: Iterator[Row] = module(inputs.name, "audit").audit(inputs, results)
    return list(rows)

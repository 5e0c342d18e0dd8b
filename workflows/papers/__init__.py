"""The audited papers, one in each folder. A new one needs no line elsewhere.

`study.yaml` holds its inputs. `audit.py` has `Inputs`, which turns them into ordinary cases and their results into
claims. `figures.py` has `draw`. `__init__.py` has `TABLES`: those that it adds, each with its heading in the report,
or None if it is not shown there.
"""

from __future__ import annotations

from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from glazing import InputError

if TYPE_CHECKING:
    from workflows.papers.claims import Paper


@cache
def folders() -> dict[str, Path]:
    return {
        path.parent.name.replace("_", "-"): path.parent for path in sorted(Path(__file__).parent.glob("*/audit.py"))
    }


def module(paper: str, part: str) -> ModuleType:
    return import_module(f"{__name__}.{folders()[paper].name}.{part}")


def tables() -> dict[str, str | None]:
    """Of every paper."""
    packages = (import_module(f"{__name__}.{folder.name}") for folder in folders().values())
    return {name: heading for package in packages for name, heading in package.TABLES.items()}


def read_inputs(entry: dict[str, Any]) -> Paper:
    from workflows.inputs.validation import validate

    if entry.get("name") not in list(folders()):
        raise InputError(f"name is {entry.get('name')!r}; choose from {', '.join(folders())}")
    inputs: type[Paper] = module(entry["name"], "audit").Inputs
    return validate(inputs, entry)

"""The audited papers. Each turns its inputs into ordinary cases, and their results into claims."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from glazing import InputError

if TYPE_CHECKING:
    from workflows.papers.claims import Paper

NAMES = ("krol", "ficker", "smirnov", "kedys", "worked-example")
#: The tables that papers add to a study's own.
TABLES = (
    *("krol_saving", "krol_optics", "ficker_temperature", "smirnov_resistance", "smirnov_fits"),
    *("junctions", "junction_field", "junction_surface", "iso10211"),
)


def module_name(paper: str) -> str:
    return paper.replace("-", "_")


def read_inputs(entry: dict[str, Any]) -> Paper:
    from workflows.study.schema import validate

    if entry.get("name") not in NAMES:
        raise InputError(f"name is {entry.get('name')!r}; choose from {', '.join(NAMES)}")
    inputs: type[Paper] = import_module(f"workflows.papers.{module_name(entry['name'])}").Inputs
    return validate(inputs, entry)

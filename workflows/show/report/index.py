"""Each study's abstract, and the index of a results folder that lists them."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import jinja2

from glazing import InputError
from workflows.judge.verdicts import open_results
from workflows.show import topics
from workflows.show.units import SI, Units
from workflows.tables.files import MANIFEST, write_if_changed, write_text
from workflows.tables.stored import Stored

#: In a study's folder. It spares the index and the terminal from opening the tables.
ABSTRACT = "figures/.entry"


class Abstract(NamedTuple):
    title: str
    answer: list[str]
    #: The figure that stands for the study.
    figure: str = ""
    findings: Sequence[str] = ()

    def write(self, folder: Path) -> None:
        write_text(folder / ABSTRACT, json.dumps(self))

    @classmethod
    def of(cls, stored: Stored, units: Units = SI) -> Abstract:
        return cls(stored.manifest.title, topics.answer(stored, units), "", topics.findings(stored, units))

    @classmethod
    def read(cls, folder: Path, units: Units = SI) -> Abstract:
        """Return a study's abstract: the one that was stored with its report, if that is in these units."""
        path = folder / ABSTRACT
        return (
            cls(*json.loads(path.read_text()))
            if units is SI and path.is_file()
            else cls.of(open_results(folder), units)
        )


def render(template: str, **values: Any) -> str:
    """Return a page of HTML, with every text in `values` escaped."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=jinja2.StrictUndefined
    )
    return environment.get_template(template).render(values)


def write_index(root: Path) -> Path:
    """List every study in a results folder that has a report, and return the list's path."""
    studies = []
    for manifest in sorted(root.glob(f"*/{MANIFEST}")):
        try:
            if (manifest.parent / "report.html").is_file():
                studies.append(Abstract.read(manifest.parent)._asdict() | {"folder": manifest.parent.name})
        except (InputError, OSError, ValueError):
            continue  # a study that is half-way through a rerun is listed once that ends
    write_if_changed(root / "index.html", render("index.html", studies=studies))
    return root / "index.html"
